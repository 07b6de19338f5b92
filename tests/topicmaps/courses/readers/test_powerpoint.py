import io
import zipfile

import pytest
from PIL import Image
from pptx import Presentation
from pptx.chart.data import CategoryChartData
from pptx.util import Cm, Pt

from documents import deck, pdf
from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.powerpoint import is_private

OFFICE = "http://schemas.openxmlformats.org"
SLIDE = "ppt/slides/slide1.xml"


def test_a_decks_sections_hold_its_slides(build):
    slides = [(0, "Optics", "A course"), (1, "Lenses", "Convex\nConcave <b>"), (1, "Lenses (2)", "More")]
    slides += [(1, "Hidden", "Private"), (1, "Slits", "")]
    course = build(
        {"a.pptx": deck(slides, [("Default Section", [0]), ("Rays", [1, 2, 3]), ("Waves", [4])])}, "a.pptx"
    )
    assert (course.title, course.tree()) == ("Optics", [("Rays", ["Lenses"]), ("Waves", ["Slits"])])
    assert (course.link("Slits"), course.excerpt("Lenses")) == (
        "a.html#slide-5",
        "Convex · Concave <b> · More",
    )
    assert b"Private" not in course.files["a.html"]
    assert course.warnings == ["Hidden slides are left out until you show them: slide 4."]
    assert not course.dead_links()


def test_without_sections_header_slides_divide_a_deck(build):
    slides = [(1, "Welcome", ""), (2, "Rays", ""), (1, "Lenses", ""), (2, "Waves", ""), (1, "Slits", "")]
    assert build({"a.pptx": deck(slides)}, "a.pptx").tree() == [
        "Welcome",
        ("Rays", ["Lenses"]),
        ("Waves", ["Slits"]),
    ]


def drawn(*drawings):
    """A deck with a blank slide for each function, which draws on its shapes."""
    presentation = Presentation()
    for draw in drawings:
        draw(presentation.slides.add_slide(presentation.slide_layouts[6]).shapes)
    file = io.BytesIO()
    presentation.save(file)
    return file.getvalue()


def box(shapes, text, top=5, left=1, size=18):
    shape = shapes.add_textbox(Cm(left), Cm(top), Cm(10), Cm(2))
    shape.text_frame.text = text
    shape.text_frame.paragraphs[0].runs[0].font.size = Pt(size)
    return shape


def changed(zipped, data, changes, added=None):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    for name, (old, new) in changes.items():
        assert old.encode() in files[name]
        files[name] = files[name].replace(old.encode(), new.encode())
    return zipped(files | (added or {}))


def test_a_text_with_an_equation_is_kept_whole(build, zipped):
    run = "<m:r><m:t>{}</m:t></m:r>".format
    equation = f"""<a14:m xmlns:a14="a14" xmlns:m="{OFFICE}/officeDocument/2006/math"><m:oMath>{run("𝑛=")}
        <m:f><m:num><m:sSub><m:e>{run("c")}</m:e><m:sub>{run(0)}</m:sub></m:sSub></m:num>
        <m:den><m:rad><m:deg/><m:e>{run("ε")}</m:e></m:rad></m:den></m:f></m:oMath></a14:m>"""
    shape = f"""<mc:AlternateContent xmlns:mc="{OFFICE}/markup-compatibility/2006"><mc:Choice Requires="a14">
        <p:sp><p:nvSpPr><p:cNvPr id="9" name=""/></p:nvSpPr><p:txBody><a:p><a:r><a:t>The index </a:t></a:r>
        {equation}</a:p></p:txBody></p:sp></mc:Choice><mc:Fallback/></mc:AlternateContent></p:spTree>"""
    data = changed(zipped, deck([(1, "Refraction", "")]), {SLIDE: ("</p:spTree>", shape)})
    course = build({"a.pptx": data}, "a.pptx")
    assert course.excerpt("Refraction") == "The index n = (c₀)/(√ε)"
    assert len(course.page("a.html").xpath(".//math//mfrac//msqrt")) == 1


def test_groups_tables_charts_and_smart_art_keep_their_text(build, zipped):
    def draw(shapes):
        box(shapes, "Small print", top=0.2, size=9), box(shapes, "Lenses", top=1, size=30)
        box(shapes.add_group_shape().shapes, "Grouped")
        shapes.add_table(1, 1, 0, Cm(8), Cm(5), Cm(1)).table.cell(0, 0).text = "Cell"
        data = CategoryChartData()
        data.categories = ["a"]
        data.add_series("b", [1])
        shapes.add_chart(51, 0, Cm(10), Cm(5), Cm(2), data).chart.chart_title.text_frame.text = "Charted"

    point = '<pt modelId="{0}"><t><p><r><t>{0}</t></r></p></t></pt>'.format
    model = f"""<dataModel><pt modelId="0" type="doc"/>{point("Leaf")}{point("Stem")}
        <cxn srcId="0" destId="Stem"/><cxn srcId="Stem" destId="Leaf"/></dataModel>"""
    frame = """<p:graphicFrame><p:nv><p:cNvPr/></p:nv><p:xfrm><a:off x="0" y="6000000"/></p:xfrm>
        <relIds r:dm="art"/></p:graphicFrame></p:spTree>"""
    relation = '<Relationship Id="art" Type="diagramData" Target="../art.xml"/></Relationships>'
    changes = {
        SLIDE: ("</p:spTree>", frame),
        "ppt/slides/_rels/slide1.xml.rels": ("</Relationships>", relation),
    }
    course = build({"a.ppsx": changed(zipped, drawn(draw), changes, {"ppt/art.xml": model})}, "a.ppsx")
    assert course.tree() == ["Lenses"]
    texts = course.page("a.html").xpath(".//p/text() | .//td/text() | .//li/text()")
    assert texts == ["Small print", "Grouped", "Cell", "Charted", "Stem", "Leaf"]


def test_hidden_shapes_things_off_the_slide_and_cropped_edges_are_not_published(build, folder):
    photograph = io.BytesIO()
    Image.new("RGB", (100, 40)).save(photograph, "PNG")

    def draw(shapes):
        box(shapes, "Lenses", top=1), box(shapes, "SECRET", left=40), box(shapes, "SECRET", top=-3)
        box(shapes, "SECRET").element.find(".//{*}cNvPr").set("hidden", "1")
        shapes.add_picture(photograph, 0, Cm(5)).crop_right = 0.25

    course = build({"a.pptx": drawn(draw)}, "a.pptx")
    assert b"SECRET" not in course.files["a.html"]
    [picture] = [data for name, data in course.files.items() if name != "a.html"]
    assert Image.open(io.BytesIO(picture)).size == (75, 40)
    assert is_private(folder / "a.pptx", Folder(folder))


def test_a_deck_is_private_if_it_has_notes(write):
    folder = write(
        {"notes.pptx": deck([(1, "A", "b")]), "plain.pptx": drawn(lambda shapes: box(shapes, "A"))}
    )
    assert [is_private(folder / name, Folder(folder)) for name in ("notes.pptx", "plain.pptx")] == [
        True,
        False,
    ]


def test_a_cover_made_of_text_boxes_gives_the_title_but_not_the_id(build):
    slides = drawn(
        lambda shapes: box(shapes, "Optics", top=7, size=40), lambda shapes: box(shapes, "Rays", 1)
    )
    course = build({"week one.pptx": slides, "z.pptx": deck([(1, "Slits", "")])})
    assert (course.tree()[0], course.topic("Rays").id) == (("Optics", ["Rays"]), "week-one.rays")


def test_a_damaged_slide_costs_only_itself(build, zipped):
    data = deck([(1, "Rays", ""), (1, "Waves", "")])
    changes = {SLIDE: ("</p:sld>", ""), "ppt/slides/slide2.xml": ("Waves", "Wa\x01ves")}
    course = build({"a.pptx": changed(zipped, data, changes)}, "a.pptx")
    assert (course.tree(), course.warnings[0][:18]) == (["Waves"], "Slide 1 is damaged")


LECTURE = deck(
    [(1, "Lenses", "They bend"), (1, "Hidden", "Exam answers"), (1, "Mirrors", "They reflect")],
    [("Refraction", [0, 1]), ("Reflection", [2])],
)
LENSES, MIRRORS = [(24, "Lenses"), (14, "They bend")], [(24, "Mirrors"), (14, "They reflect")]


def test_a_deck_gives_the_sections_and_its_export_the_pages(build):
    course = build({"a.pptx": LECTURE, "a.pdf": pdf([LENSES, MIRRORS], size=(800, 600))})
    assert course.tree() == [("Refraction", ["Lenses"]), ("Reflection", ["Mirrors"])]
    assert (course.link("Mirrors"), course.dead_links()) == ("a.pdf#page=2", set())


@pytest.mark.parametrize(
    "pages",
    [[LENSES, [(24, "Hidden"), (14, "Exam answers")], MIRRORS], [[*LENSES, (10, "Private")], MIRRORS]],
    ids=["hidden slide", "notes"],
)
def test_an_export_that_shows_what_the_deck_hides_is_not_published(build, pages):
    course = build({"a.pptx": LECTURE, "a.pdf": pdf(pages)})
    assert (list(course.files), course.link("Mirrors")) == (["a.html"], "a.html#slide-3")
    assert any("that its deck hides" in warning for warning in course.warnings)
