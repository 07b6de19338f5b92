import re
from io import BytesIO

import pypandoc
import pytest
from pptx import Presentation

from topicmaps import TopicMapError
from topicmaps.courses import archive
from topicmaps.courses.vocabulary import ATTACHMENT


def item(key, title, *children, resource=None):
    reference = f' identifierref="{resource}"' if resource else ""
    return f'<item identifier="{key}"{reference}><title>{title}</title>{"".join(children)}</item>'


def manifest(items, resources, version="1"):
    listed = "".join(
        f'<resource identifier="{key}" type="{kind}"><file href="{href}"/></resource>'
        for key, (kind, href) in resources.items()
    )
    return f"""<?xml version="1.0"?><manifest
        xmlns="http://www.imsglobal.org/xsd/imsccv1p{version}/imscp_v1p1">
        <metadata><lom xmlns="urn:lom"><general>
        <title><string>Optics</string></title></general></lom></metadata>
        <organizations><organization>
        <item identifier="root">{"".join(items)}</item></organization></organizations>
        <resources>{listed}</resources></manifest>"""


def meta(tag, key, **fields):
    return (
        f'<{tag} identifier="{key}">'
        + "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())
        + f"</{tag}>"
    )


CANVAS = {
    "imsmanifest.xml": manifest(
        [
            item(
                "m1",
                "Rays",
                item("h", "Read"),
                item("i1", "Lenses", resource="r1"),
                item("i2", "Key", resource="r2"),
            ),
            item(
                "m2",
                "Waves",
                item("i3", "Talk", resource="r3"),
                item("i4", "Site", resource="r4"),
                item("i5", "Quiz", resource="r5"),
            ),
        ],
        {
            "r1": ("webcontent", "wiki_content/lenses.html"),
            "r2": ("webcontent", "wiki_content/key.html"),
            "r3": ("imsdt_xmlv1p1", "r3.xml"),
            "r4": ("imswl_xmlv1p3", "r4.xml"),
            "r5": ("imsqti_xmlv1p2/imscc_xmlv1p1/assessment", "r5/quiz.xml"),
        },
        "3",
    ),
    "course_settings/module_meta.xml": "<modules>"
    + meta("item", "h", content_type="ContextModuleSubHeader")
    + meta("item", "i2", workflow_state="unpublished")
    + meta("module", "m2", prerequisites="<prerequisite><identifierref>m1</identifierref></prerequisite>")
    + "</modules>",
    "wiki_content/lenses.html": """<html><body><p>They focus.</p>
        <img src="%24IMS-CC-FILEBASE%24/a%20b.png?x=1">
        <a href="$CANVAS_OBJECT_REFERENCE$/discussion_topics/r3">talk</a>
        <a href="$WIKI_REFERENCE$/pages/key">key</a>
        <a href="$IMS-CC-FILEBASE$/sheet.pdf">sheet</a>
        <iframe src="https://example.org/film"></iframe></body></html>""",
    "wiki_content/key.html": "<p>Classified</p>",
    "web_resources/a b.png": "png",
    "web_resources/sheet.pdf": "pdf",
    "web_resources/unused.pdf": "pdf",
    "r3.xml": (
        '<topic><text texttype="text/html">&lt;a href="$WIKI_REFERENCE$/pages/lenses"&gt;Why?'
        "&lt;/a&gt;</text></topic>"
    ),
    "r4.xml": '<webLink><url href="https://example.org/?a=1&amp;b=2"/></webLink>',
    "r5/quiz.xml": "<questestinterop><mattext>Classified</mattext></questestinterop>",
}


def test_a_canvas_export_gives_modules_items_and_their_material(build, zipped):
    course = build({"c.imscc": zipped(CANVAS)}, "c.imscc")
    assert course.title == "Optics"
    assert course.tree() == [("Rays", [("Read", ["Lenses"])]), ("Waves", ["Talk", "Site", "Quiz"])]
    assert (course.requires, course.references) == (
        {("Waves", "Rays")},
        {("Lenses", "Talk"), ("Talk", "Lenses")},
    )
    assert (course.link("Site"), course.link("Lenses", ATTACHMENT)) == (
        "https://example.org/?a=1&b=2",
        "web_resources/sheet.pdf",
    )
    assert "https://example.org/film" in course.page("wiki_content/lenses.html").xpath(".//a/@href")
    assert "web_resources/a b.png" in course.files
    assert not course.dead_links()


def test_what_students_may_not_see_is_left_out(build, zipped):
    course = build({"c.imscc": zipped(CANVAS)}, "c.imscc")
    assert not any(b"Classified" in content for content in course.files.values())
    assert "web_resources/unused.pdf" not in course.files
    assert "unpublished" in course.warnings[0]


def test_an_unpacked_cartridge_gives_the_same_course(build, zipped):
    assert build(CANVAS).tree() == build({"c.imscc": zipped(CANVAS)}, "c.imscc").tree()


def test_a_moodle_export_has_numbered_sections_and_untitled_indents(build, zipped):
    items = [item("s0", "0", item("indent", "", item("i", "Page", resource="r"))), item("s1", "1")]
    files = {
        "imsmanifest.xml": manifest(items, {"r": ("webcontent", "i_1/page.html")}),
        "i_1/page.html": '<p>Hi</p><img src="$IMS-CC-FILEBASE$../i_2/p.png">',
        "i_2/p.png": "png",
    }
    course = build({"c.imscc": zipped(files)}, "c.imscc")
    assert (course.tree(), course.warnings) == ([("Section 0", ["Page"])], [])
    assert course.page("i_1/page.html").xpath(".//img/@src") == ["../i_2/p.png"]


def test_without_items_the_pages_are_the_chapters(build, zipped):
    files = {
        "imsmanifest.xml": manifest([], {"r": ("webcontent", "p.html")}),
        "p.html": "<title>Only</title><p>x",
    }
    course = build({"c.imscc": zipped(files)}, "c.imscc")
    assert course.tree() == ["Only"]
    assert "no modules" in course.warnings[0]


def test_an_archive_cannot_reach_outside_itself(build, zipped, folder):
    (folder / "secret.html").write_text("Classified")
    resources = {"a": ("webcontent", "../evil.html"), "b": ("webcontent", f"{folder}/secret.html")}
    text = manifest([item("a", "A&x;", resource="a"), item("b", "B", resource="b")], resources)
    text = text.replace("?>", f'?><!DOCTYPE m [<!ENTITY x SYSTEM "{(folder / "secret.html").as_uri()}">]>')
    course = build({"c.imscc": zipped({"imsmanifest.xml": text, "../evil.html": "x"})}, "c.imscc")
    assert (course.tree(), course.files) == (["A", "B"], {})
    assert "outside the archive" in course.warnings[0]


def test_unpacking_stops_at_the_limits(build, zipped, monkeypatch):
    files = {**CANVAS, "wiki_content/lenses.html": " " * 9_000_000}
    with pytest.raises(TopicMapError, match="limit of 300 times"):
        build({"c.imscc": zipped(files)}, "c.imscc")
    monkeypatch.setattr(archive, "UNPACKED_BYTES", 1000)
    with pytest.raises(TopicMapError, match="for the whole archive"):
        build({"c.imscc": zipped(CANVAS)}, "c.imscc")


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a.txt": ""}, r"no imsmanifest\.xml"),
        ({"imsmanifest.xml": "<manifest>"}, "not well-formed"),
        ({"imsmanifest.xml": manifest([], {})}, "no published modules"),
    ],
)
def test_an_unusable_cartridge_is_refused(build, zipped, files, message):
    with pytest.raises(TopicMapError, match=message):
        build({"c.imscc": zipped(files)}, "c.imscc")


def test_formulas_for_mathjax_and_titles_escaped_twice_become_readable(build):
    items = [item("m", "1", item("i", "Mean &amp;amp; mode", resource="r"))]
    page = r'<p title="\(x\)">Take \(x^2 &lt; 4\), not <code>\(y\)</code>.</p>'
    course = build({"imsmanifest.xml": manifest(items, {"r": ("webcontent", "p.html")}), "p.html": page})
    assert course.excerpt("Mean & mode") == r"Take x² < 4, not \(y\)."


ROLE = "<metadata><lom><intendedEndUserRole><value>{}</value></intendedEndUserRole></lom></metadata>"
KEY = '<resource identifier="k" type="{}" href="{}">{}</resource>'
PAGE = KEY.format("webcontent", "key.html", "")
FILE = KEY.format("webcontent", "web_resources/keys/key.pdf", "")
TASK = KEY.format("associatedcontent", "key.html", '<file href="settings.xml"/>')
TALK = KEY.format("imsdt_xmlv1p1", "talk.xml", '<dependency identifierref="s"/>') + (
    '<resource identifier="s" type="associatedcontent" href="settings.xml"/>'
)
FUTURE, PAST = "2999-01-01T00:00:00", "2001-01-01T00:00:00"


def files_meta(text):
    return {"course_settings/files_meta.xml": f"<fileMeta>{text}</fileMeta>"}


def with_key(resource, files, listed=True):
    items = [item("m", "Rays", item("i", "Lenses", resource="r"), item("j", "Key", resource="k") * listed)]
    links = ("$CANVAS_OBJECT_REFERENCE$/assignments/k", re.search('href="(.*?)"', resource)[1])
    return {
        "imsmanifest.xml": manifest(items, {"r": ("webcontent", "p.html")}).replace(
            "</resources>", f"{resource}</resources>"
        ),
        "p.html": "".join(f'<p><a href="{link}">the key</a></p>' for link in links) + "<p hidden>SECRET</p>",
        "key.html": "<p>SECRET</p>",
        "talk.xml": "<topic><text>SECRET</text></topic>",
        "web_resources/keys/key.pdf": "SECRET",
        **files,
    }


def leaks(course):
    contents = (each if isinstance(each, bytes) else each.read_bytes() for each in course.files.values())
    return any(b"SECRET" in content for content in contents)


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize(
    ("resource", "files"),
    [
        (KEY.format("webcontent", "key.html", ROLE.format("Instructor")), {}),
        (PAGE, {"key.html": "<head><meta content='unpublished' name='workflow_state'></head>SECRET"}),
        (PAGE, {"key.html": f'<head><meta name="unlock_at" content="{FUTURE}"></head>SECRET'}),
        (TASK, {"settings.xml": meta("assignment", "k", workflow_state="unpublished")}),
        (TASK, {"settings.xml": meta("assignment", "k", only_visible_to_overrides="true")}),
        (TASK, {"settings.xml": meta("quiz", "k", available="false")}),
        (TASK, {"settings.xml": "<assignment"}),
        (TALK, {"settings.xml": meta("topicMeta", "s", delayed_post_at=FUTURE)}),
        (TALK, {"settings.xml": meta("topicMeta", "s", assignment=f"<unlock_at>{FUTURE}</unlock_at>")}),
        (FILE, files_meta(meta("file", "k", locked="true"))),
        (FILE, files_meta(meta("file", "k", hidden="true"))),
        (FILE, files_meta(meta("file", "k", lock_at=PAST))),
        (FILE, files_meta('<folder path="keys"><locked>true</locked></folder>')),
    ],
)
def test_hidden_material_is_neither_an_item_nor_pulled_in_by_a_link(build, zipped, resource, files, listed):
    course = build({"c.imscc": zipped(with_key(resource, files, listed))}, "c.imscc")
    assert (course.tree(), leaks(course)) == ([("Rays", ["Lenses"])], False)
    assert [(each.text, each.get("href")) for each in course.page("p.html").iter("a")] == [
        ("the key", None)
    ] * 2


@pytest.mark.parametrize("fields", [{"unlock_at": FUTURE}, {"locked": "true"}])
def test_a_locked_item_takes_its_page_with_it(build, fields):
    course = build(with_key(PAGE, {"course_settings/module_meta.xml": meta("item", "j", **fields)}))
    assert (course.tree(), leaks(course)) == ([("Rays", ["Lenses"])], False)


@pytest.mark.parametrize(
    ("resource", "files"),
    [
        (KEY.format("webcontent", "key.html", ROLE.format("Instructor") + ROLE.format("Learner")), {}),
        (TASK, {"settings.xml": meta("assignment", "k", unlock_at=PAST, lock_at=PAST)}),
        (TALK, {"settings.xml": meta("topicMeta", "s", locked="true")}),
    ],
)
def test_what_has_opened_or_is_only_closed_for_replies_stays(build, resource, files):
    assert build(with_key(resource, files)).tree() == [("Rays", ["Lenses", "Key"])]


def test_a_page_shows_pictures_of_an_unlisted_folder_but_never_a_quiz(build):
    course = build(
        {
            **CANVAS,
            **files_meta('<folder path="media"><hidden>true</hidden></folder>'),
            "wiki_content/lenses.html": '<img src="$IMS-CC-FILEBASE$/media/a.png">'
            '<a href="../r5/quiz.xml">q</a><a href="../non_cc_assessments/q.xml.qti">q</a>',
            "web_resources/media/a.png": "png",
            "non_cc_assessments/q.xml.qti": "SECRET",
            "r5/quiz.xml": "<questestinterop><mattext>SECRET</mattext></questestinterop>",
        }
    )
    assert ("web_resources/media/a.png" in course.files, leaks(course)) == (True, False)


def test_a_deck_gives_its_slides_and_stays_the_file_that_was_published(build, zipped):
    deck = Presentation()
    for title in ("Refraction", "Reflection"):
        slide = deck.slides.add_slide(deck.slide_layouts[1])
        slide.shapes.title.text, slide.placeholders[1].text = title, f"{title} turns a ray."
        slide.notes_slide.notes_text_frame.text = "SECRET"
    deck.save(saved := BytesIO())
    items = [item("m", "Rays", item("i", "Slides", resource="r"))]
    files = {"imsmanifest.xml": manifest(items, {"r": ("webcontent", "d.pptx")}), "d.pptx": saved.getvalue()}
    course = build({"c.imscc": zipped(files)}, "c.imscc")
    assert course.ids[:4] == ["rays", "rays.slides", "rays.slides.refraction", "rays.slides.reflection"]
    assert course.files.pop(course.link("Slides")) == saved.getvalue()
    assert not leaks(course)


def test_a_file_that_was_renamed_when_windows_unpacked_it_is_found(build):
    items = [item("m", "Rays", item("i", "Task", resource="r"))]
    course = build(
        {"imsmanifest.xml": manifest(items, {"r": ("webcontent", "a|b.html")}), "a_b.html": "<p>Do."}
    )
    assert course.excerpt("Task") == "Do."


def test_a_word_file_gives_its_sections_and_their_text(build, zipped, tmp_path):
    text = "# Refraction\n\nIt bends a ray.\n\n# Reflection\n\nIt turns a ray back.\n"
    pypandoc.convert_text(text, "docx", "md", outputfile=tmp_path / "d.docx")
    items = [item("m", "Rays", item("i", "Notes", resource="r"))]
    files = {"imsmanifest.xml": manifest(items, {"r": ("webcontent", "d.docx")})}
    course = build({"c.imscc": zipped(files | {"d.docx": (tmp_path / "d.docx").read_bytes()})}, "c.imscc")
    assert course.tree() == [("Rays", [("Notes", ["Refraction", "Reflection"])])]
    assert (course.link("Notes"), course.excerpt("Reflection")) == ("d.docx", "It turns a ray back.")
    assert not course.dead_links()
