import json
import tarfile
from hashlib import sha1
from html import escape
from io import BytesIO

import pytest

from topicmaps import TopicMapError
from topicmaps.courses.readers.portals import package
from topicmaps.courses.vocabulary import ATTACHMENT

FUTURE, PAST = 32_000_000_000, 1_000_000_000


def xml(tag, key="", inner="", **fields):
    written = "".join(f"<{name}>{escape(str(value))}</{name}>" for name, value in fields.items())
    return f'<{tag} id="{key}">{written}{inner}</{tag}>'


class Backup:
    """An activity's module, instance and context have one and the same number."""

    def __init__(self, **course):
        self.files = {"course/course.xml": xml("course", fullname="Optics", **course)}
        self._sections, self._activities, self._stored = [], [], []
        self.section("Rays")

    def section(self, name, **fields):
        key = len(self._sections) + 1
        self._sections.append(xml("section", sectionid=key, directory=f"sections/{key}"))
        self.files[f"sections/{key}/section.xml"] = xml("section", key, number=key, name=name, **fields)
        return key

    def add(self, kind, name, inner="", settings=None, **fields):
        key = len(self._activities) + 1
        place, section = f"activities/{key}", len(self._sections)
        listed = xml(
            "activity", moduleid=key, sectionid=section, modulename=kind, title=name, directory=place
        )
        self._activities.append(listed)
        self.files[f"{place}/module.xml"] = xml("module", key, **(settings or {}))
        content = xml(kind, key, inner, name=name, **fields)
        self.files[f"{place}/{kind}.xml"] = f'<activity contextid="{key}">{content}</activity>'
        return key

    def store(self, context, area, path, content, item=0):
        digest, (place, _, name) = sha1(content.encode()).hexdigest(), f"/{path}".rpartition("/")
        self.files[f"files/{digest[:2]}/{digest}"] = content
        component, area = area.split("/")
        where = {"contextid": context, "component": component, "filearea": area, "itemid": item}
        self._stored.append(xml("file", contenthash=digest, filepath=f"{place}/", filename=name, **where))

    def unpacked(self):
        lists = xml("sections", inner="".join(self._sections))
        lists += xml("activities", inner="".join(self._activities))
        information = xml("information", inner=f"<contents>{lists}</contents>", original_course_id=7)
        return self.files | {
            "moodle_backup.xml": xml("moodle_backup", inner=information),
            "files.xml": xml("files", inner="".join(self._stored)),
        }


def tarred(files):
    with tarfile.open(fileobj=(packed := BytesIO()), mode="w:gz") as archive:
        for name, text in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(text.encode())
            archive.addfile(member, BytesIO(text.encode()))
    return packed.getvalue()


@pytest.fixture
def restore(build):
    """Builds a backup, and sees to it that nothing secret is in the course."""

    def restore(backup):
        course = build({"c.mbz": tarred(backup.unpacked())}, "c.mbz")
        said = [each.value for topic in course.map.topics for each in (*topic.names, *topic.occurrences)]
        assert "SECRET" not in str([said, course.files, course.warnings])
        assert not course.dead_links()
        return course

    return restore


def chapters(*each):
    listed = (xml("chapter", at, pagenum=at, **fields) for at, fields in enumerate(each, 1))
    return f"<chapters>{''.join(listed)}</chapters>"


def test_a_backup_reads_alike_as_tar_as_zip_and_unpacked(build, zipped, restore):
    backup = Backup()
    page = backup.add(
        "page", "Lenses", content='<p>They focus.</p><img src="@@PLUGINFILE@@/a%20b.png?time=1">'
    )
    backup.store(page, "mod_page/content", "a b.png", "png")
    backup.add("url", "Film", externalurl="https://example.org/film")
    backup.section("$@NULL@$")
    backup.section("$@NULL@$")
    backup.store(backup.add("resource", "Sheet"), "mod_resource/content", "sheet.txt", "text")
    for course in (
        restore(backup),
        build({"z.mbz": zipped(backup.unpacked())}, "z.mbz"),
        build(backup.unpacked()),
    ):
        assert (course.title, course.warnings) == ("Optics", [])
        assert course.tree() == [("Rays", ["Lenses", "Film"]), ("Section 3", ["Sheet"])]
        assert (course.excerpt("Lenses"), course.link("Film")) == ("They focus.", "https://example.org/film")
        assert course.link("Sheet") == "section-3/sheet/sheet.txt"
        assert course.page("rays/lenses.html").xpath(".//img/@src") == ["lenses/a%20b.png"]


def test_books_lessons_and_folders_give_their_parts(restore):
    backup = Backup()
    parts = chapters(
        {"title": "Glass"},
        {"title": "Flint", "subchapter": 1},
        {"title": "SECRET", "hidden": 1},
        {"title": "SECRET too", "subchapter": 1},
        {"title": "Water"},
    )
    backup.add("book", "Media", parts)
    pages = (
        xml("page", 1, prevpageid=3, qtype=20, title="Second"),
        xml("page", 2, prevpageid=0, nextpageid=3, qtype=20, title="First"),
        xml(
            "page", 3, xml("answer", answer_text="SECRET"), prevpageid=2, nextpageid=1, qtype=3, title="Why?"
        ),
    )
    backup.add("lesson", "Steps", f"<pages>{''.join(pages)}</pages>")
    folder = backup.add("folder", "Sheets")
    for path in ("old/prisms.txt", "lenses.txt", "photo.png"):
        backup.store(folder, "mod_folder/content", path, path)
    [(_, units)] = restore(backup).tree()
    assert units == [
        ("Media", [("Glass", ["Flint"]), "Water"]),
        ("Steps", ["First", "Second"]),
        ("Sheets", ["Lenses", ("Old", ["Prisms"])]),
    ]


def test_subsections_and_headings_divide_a_section_and_labels_are_its_text(restore):
    backup = Backup()
    backup.add("label", "", intro="<p>Light goes straight.</p>")
    backup.add("label", "", intro="<h4>Read:</h4>")
    backup.add("page", "Lenses")
    backup.add("label", "", intro="SECRET", settings={"visible": 0})
    backup.section("Waves")
    shown, hidden = (
        backup.add("subsection", "Slits"),
        backup.add("subsection", "SECRET", settings={"visible": 0}),
    )
    for key, name in ((shown, "Slits"), (hidden, "SECRET")):
        backup.section(name, component="mod_subsection", itemid=key)
        backup.add("page", f"On {name}")
    course = restore(backup)
    assert course.tree() == [("Rays", [("Read", ["Lenses"])]), ("Waves", [("Slits", ["On Slits"])])]
    assert course.excerpt("Rays") == "Light goes straight."


def restricted(operator, *conditions):
    return {"availability": json.dumps({"op": operator, "c": conditions})}


OPENED, GROUP = {"type": "date", "d": ">=", "t": PAST}, {"type": "group", "id": 1}


@pytest.mark.parametrize(
    "settings",
    [
        {"visible": 0},
        {"visibleoncoursepage": 0},
        {"availablefrom": FUTURE},
        {"availability": "{"},
        restricted("&", {"type": "date", "d": ">=", "t": FUTURE}),
        restricted("&", OPENED, GROUP),
        restricted("!&", OPENED),
        restricted("!|", GROUP),
    ],
)
def test_what_is_hidden_or_restricted_stays_out_and_a_link_to_it_is_text(restore, settings):
    backup = Backup()
    links = ("$@PAGEVIEWBYID*2@$", "$@PLUGINFILEBYCONTEXT*2@$/mod_page/content/1/k.txt", "$@PAGEVIEWBYID*3@$")
    backup.add("page", "Lenses", content="".join(f'<a href="{link}">key</a>' for link in links))
    backup.store(backup.add("page", "SECRET", settings=settings), "mod_page/content", "k.txt", "SECRET")
    backup.section("SECRET section", summary="SECRET", **settings)
    backup.add("page", "SECRET page")
    course = restore(backup)
    assert course.tree() == [("Rays", ["Lenses"])]
    assert [each.get("href") for each in course.page("rays/lenses.html").iter("a")] == [None] * 3
    assert "2 hidden" in course.warnings[0]


@pytest.mark.parametrize(
    "settings", [restricted("&"), restricted("&", OPENED), restricted("|", GROUP, OPENED)]
)
def test_a_restriction_that_everybody_meets_hides_nothing(restore, settings):
    backup = Backup()
    backup.add("page", "Lenses", settings=settings)
    assert restore(backup).tree() == [("Rays", ["Lenses"])]


def test_no_data_of_users_is_published(restore):
    backup = Backup()
    posts = xml("discussion", inner=xml("post", message="SECRET"), name="SECRET")
    forum = backup.add(
        "forum", "Talk", posts, intro='Ask. <a href="$@PLUGINFILEBYCONTEXT*1@$/mod_forum/post/0/a">a</a>'
    )
    backup.store(forum, "mod_forum/post", "a", "SECRET")
    task = backup.add("assign", "Essay", xml("submission", text="SECRET"), intro="Write.", activity="SECRET")
    backup.store(task, "assignsubmission_file/submission_files", "mine.txt", "SECRET essay")
    backup.store(task, "mod_assign/introattachment", "task.txt", "The task")
    backup.add("assign", "Exam", intro="SECRET", allowsubmissionsfromdate=FUTURE, alwaysshowdescription=0)
    backup.add(
        "quiz", "Test", xml("feedback", feedbacktext="SECRET"), intro="Ten minutes.", password="SECRET"
    )
    backup.add("lesson", "SECRET", usepassword=1)
    backup.files |= {"users.xml": "<users>SECRET</users>", "questions.xml": "<q>SECRET</q>"}
    course = restore(backup)
    assert course.tree() == [("Rays", ["Talk", "Essay", "Exam", "Test"])]
    assert (course.excerpt("Test"), course.link("Essay", ATTACHMENT)) == (
        "Ten minutes.",
        "rays/essay/task.txt",
    )


def test_the_teachers_glossary_entries_are_terms(restore):
    backup = Backup()
    backup.add("page", "Lenses", content="<p>A lens has a focal length.</p>")
    entries = (
        xml("entry", 1, concept="Focal length", definition="A distance.", teacherentry=1, approved=1),
        xml("entry", 2, concept="SECRET", definition="SECRET", teacherentry=0, approved=1),
    )
    backup.add("glossary", "Words", f"<entries>{''.join(entries)}</entries>")
    course = restore(backup)
    assert (course.parent("Focal length"), course.excerpt("Focal length")) == ("Lenses", "A distance.")


def test_links_within_the_course_are_cross_references(restore):
    backup = Backup()
    links = ("$@BOOKVIEWBYIDCH*2*2@$", "$@BOOKVIEWBYID*2@$&amp;chapterid=1", "$@COURSEVIEWBYID*7@$#section-2")
    backup.add("page", "Lenses", content="".join(f'<a href="{link}">see</a>' for link in links))
    backup.section("Waves")
    backup.add("book", "Media", chapters({"title": "Glass"}, {"title": "Water"}))
    assert restore(backup).references == {("Lenses", "Water"), ("Lenses", "Glass"), ("Lenses", "Waves")}


@pytest.mark.parametrize(
    "text",
    [
        "{mlang en}Lenses{mlang} {mlang de}Linsen{mlang}",
        '<span lang="en" class="multilang">Lenses</span><span class="multilang" lang="de">Linsen</span>',
    ],
)
def test_a_text_in_several_languages_is_read_in_that_of_the_course(restore, text):
    backup = Backup(lang="de_du")
    backup.add("page", text, content=f"<p>{text}: {text}</p>")
    course = restore(backup)
    assert course.excerpt("Linsen") == "Linsen: Linsen"
    assert b'<html lang="de">' in course.files["rays/linsen.html"]


def test_a_damaged_activity_costs_only_itself(restore):
    backup = Backup()
    backup.add("page", "Lenses")
    backup.files[f"activities/{backup.add('page', 'Mirrors')}/module.xml"] = "<module"
    course = restore(backup)
    assert (course.tree(), "activities/2/module.xml" in course.warnings[0]) == ([("Rays", ["Lenses"])], True)


def test_a_tar_archive_is_unpacked_within_limits_and_nowhere_else(build, tmp_path, monkeypatch):
    files = Backup().unpacked() | {str(tmp_path / "escaped"): "x"}
    assert build({"c.mbz": tarred(files)}, "c.mbz").tree() == ["Rays"]
    assert not (tmp_path / "escaped").exists()
    with pytest.raises(TopicMapError, match="cut short"):
        build({"c.mbz": tarred(files)[:150]}, "c.mbz")
    monkeypatch.setattr(package, "TAR_BYTES", 50_000)
    with pytest.raises(TopicMapError, match="exceed the limit"):
        build({"c.mbz": tarred(files | {"large": " " * 100_000})}, "c.mbz")


def test_an_address_in_another_moodle_is_not_taken_for_an_activity_here(restore):
    backup = Backup()
    backup.add("page", "Lenses")
    backup.add("url", "Elsewhere", externalurl="https://example.org/mod/page/view.php?id=1")
    backup.add("url", "Again", externalurl="$@PAGEVIEWBYID*1@$")
    course = restore(backup)
    assert (course.link("Elsewhere")[:19], course.link("Again")) == (
        "https://example.org",
        "rays/lenses.html",
    )
