import io

import pytest
from PIL import Image

from topicmaps import TopicMapError

NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "style", "draw", "text", "table", "svg", "fo", "presentation", "xlink")
)
STYLES = """
    <style:style style:name="off">
    <style:drawing-page-properties presentation:visibility="hidden"/></style:style>
    <style:style style:name="bold"><style:text-properties fo:font-weight="bold"/></style:style>
    <style:style style:name="cut">
    <style:graphic-properties fo:clip="rect(0in, 0.5in, 0in, 0in)"/></style:style>
    <style:default-style><style:text-properties fo:language="de"/></style:default-style>
    <draw:layer draw:name="drafts" draw:display="none"/>"""


def frame(content, top=5, more=""):
    return f'<draw:frame svg:y="{top}cm" svg:width="9cm" svg:height="2cm" {more}>{content}</draw:frame>'


def text(words, top=5, more=""):
    return frame(f"<draw:text-box><text:p>{words}</text:p></draw:text-box>", top, more)


def page(title, content="", top=1, more=""):
    heading = text(title, top, 'presentation:class="title"')
    return f'<draw:page draw:name="{title}" {more}>{heading}{content}</draw:page>'


def document(*pages):
    return (
        f"<office:document {NAMESPACES}><office:automatic-styles>{STYLES}</office:automatic-styles>"
        f"<office:body><office:presentation>{''.join(pages)}</office:presentation></office:body></office:document>"
    )


@pytest.fixture
def odp(build, zipped):
    return lambda *pages, files=None: build(
        {"a.odp": zipped({"content.xml": document(*pages), **(files or {})})}, "a.odp"
    )


@pytest.mark.parametrize("packed", [True, False])
def test_the_cover_gives_the_title_and_bare_slides_open_sections(build, odp, packed):
    jump = text('See <text:a xlink:href="#Lenses">lenses</text:a>')
    pages = [
        page("Optics", top=8),
        page("Rays", top=8),
        page("Lenses", text("Convex")),
        page("Mirrors", jump),
    ]
    course = odp(*pages) if packed else build({"a.fodp": document(*pages)}, "a.fodp")
    assert (course.title, course.tree()) == ("Optics", [("Rays", ["Lenses", "Mirrors"])])
    assert (course.references, course.dead_links()) == ({("Mirrors", "Lenses")}, set())
    assert b'lang="de"' in course.files["a.html"]


def test_lists_tables_formulas_and_pictures_are_shown(odp):
    photograph = io.BytesIO()
    Image.new("RGB", (100, 40)).save(photograph, "JPEG", dpi=(100, 100))
    items = """<draw:text-box><text:list><text:list-item><text:p>The <text:span text:style-name="bold">focal
        length</text:span></text:p></text:list-item></text:list></draw:text-box>"""
    cells = "<table:table><table:table-row><table:table-cell><text:p>Cell</text:p></table:table-cell>"
    content = frame(items) + frame(f"{cells}</table:table-row></table:table>")
    content += frame('<draw:object xlink:href="./Object 1"/><draw:image xlink:href="./Replacement"/>')
    content += frame('<draw:image xlink:href="Pictures/a.jpg"/>', more='draw:style-name="cut"')
    formula = '<m:math xmlns:m="m"><m:msup><m:mi>x</m:mi><m:mn>2</m:mn></m:msup></m:math>'
    course = odp(
        page("Lenses", content),
        files={"Object 1/content.xml": formula, "Pictures/a.jpg": photograph.getvalue()},
    )
    shown = course.page("a.html")
    assert [" ".join(each.split()) for each in shown.xpath(".//li/strong/text() | .//td/text()")] == [
        "focal length",
        "Cell",
    ]
    assert course.excerpt("Lenses") == "x²"
    assert Image.open(io.BytesIO(course.files[shown.find(".//img").get("src")])).size == (50, 40)


def test_hidden_slides_and_shapes_notes_and_comments_are_not_published(odp):
    content = text("SECRET", top=40) + text("SECRET", more='draw:display="none"')
    content += (
        text("SECRET", more='draw:layer="drafts"')
        + f"<presentation:notes>{text('SECRET')}</presentation:notes>"
    )
    content += text("Convex<office:annotation><text:p>SECRET</text:p></office:annotation> glass")
    course = odp(page("Lenses", content), page("SECRET", more='draw:style-name="off"'))
    assert (course.tree(), course.excerpt("Lenses")) == (["Lenses"], "Convex glass")
    assert b"SECRET" not in course.files["a.html"]
    assert course.warnings == ["Hidden slides are left out until you show them: slide 2."]


@pytest.mark.parametrize(("content", "message"), [("<a>", "damaged"), ("<a/>", "not an OpenDocument")])
def test_an_unusable_file_is_refused_with_a_remedy(build, zipped, content, message):
    with pytest.raises(TopicMapError, match=message):
        build({"a.odp": zipped({"content.xml": content})}, "a.odp")
