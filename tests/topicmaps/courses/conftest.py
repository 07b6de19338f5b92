import io
import posixpath
import zipfile
from functools import cached_property
from textwrap import dedent
from urllib.parse import unquote

import pytest
from lxml import html

from topicmaps import courses, psi


class Built:
    """A course, seen by the names of its topics."""

    def __init__(self, course):
        self.course = course
        self.map = course.topic_map
        self.title = self.map.reifier.names[0].value
        self.topics = [topic for topic in self.map.topics if not topic.id.startswith("_")]
        self.ids = [topic.id for topic in self.topics]
        self.warnings = [problem.message for problem in self.map.warnings]
        self.terms = [name(topic) for topic in self.topics if is_a(topic.types[0], psi.TERM)]
        self.requires = self.pairs(psi.REQUIRES)
        self.references = self.pairs(psi.CROSS_REFERENCE)
        self.uses = self.pairs(psi.USES)
        self.parents = {part: whole for whole, part in self._players(psi.CONTAINS)}

    def _players(self, kind):
        found = [each for each in self.map.associations if is_a(each.type, kind)]
        return [tuple(role.player for role in each.roles) for each in found]

    def pairs(self, kind):
        return {(name(first), name(second)) for first, second in self._players(kind)}

    def tree(self, parent=None):
        """A leaf is its name; any other topic is a pair of its name and its children."""
        children = [topic for topic in self.topics if self.parents.get(topic) is parent]
        return [(name(topic), below) if (below := self.tree(topic)) else name(topic) for topic in children]

    def topic(self, wanted):
        [topic] = [topic for topic in self.topics if name(topic) == wanted]
        return topic

    def parent(self, wanted):
        return name(self.parents[self.topic(wanted)])

    def aliases(self, wanted):
        return [each.value for each in self.topic(wanted).names[1:]]

    def values(self, wanted, kind):
        return [each.value for each in self.topic(wanted).occurrences if is_a(each.type, kind)]

    def excerpt(self, wanted):
        return self.values(wanted, psi.DESCRIPTION)[0]

    def link(self, wanted, kind=psi.MATERIAL):
        return self.values(wanted, kind)[0].rpartition("-material/")[2]

    @cached_property
    def files(self):
        return {key.partition("/")[2]: content for key, content in self.course.files.items()}

    @property
    def published(self):
        """All that a student can get, as one text."""
        files = [each if isinstance(each, bytes) else each.read_bytes() for each in self.files.values()]
        for data in [each for each in files if each.startswith(b"PK")]:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                files += map(archive.read, archive.namelist())
        values = [each.value for topic in self.map.topics for each in (*topic.names, *topic.occurrences)]
        return " ".join([*values, *self.warnings, *(each.decode(errors="replace") for each in files)])

    def page(self, file):
        return html.fromstring(self.files[file].decode()).find(".//main")

    def dead_links(self):
        """Links of topics and of pages that lead to no file or to no anchor."""
        pages = {
            key: html.fromstring(data.decode()) for key, data in self.files.items() if key.endswith(".html")
        }
        anchors = {key: set(page.xpath("//@id")) for key, page in pages.items()}
        values = [each.value for topic in self.map.topics for each in topic.occurrences]
        links = {value.partition("-material/")[2] for value in values if value.startswith("file:")}
        for key, page in pages.items():
            for href in page.xpath("//@href | //@src"):
                if href.startswith("#"):
                    links.add(key + href)
                elif not href.startswith(("http", "mailto:", "data:")):
                    links.add(posixpath.normpath(posixpath.join(posixpath.dirname(key), href)))
        return {
            link
            for link in links
            for file, _, anchor in [map(unquote, link.partition("#"))]
            if file not in self.files or (anchor and file in pages and anchor not in anchors[file])
        }


def name(topic):
    return topic.names[0].value


def is_a(topic, identifier):
    return identifier in topic.subject_identifiers


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "notes"
    path.mkdir()
    return path


@pytest.fixture
def write(folder):
    def write(files):
        for key, content in files.items():
            (folder / key).parent.mkdir(parents=True, exist_ok=True)
            (folder / key).write_bytes(
                content if isinstance(content, bytes) else dedent(content).lstrip("\n").encode()
            )
        return folder

    return write


@pytest.fixture
def build(write):
    """Writes files, and builds the folder or the one named."""
    return lambda files, source="", **options: Built(
        courses.build(write(files) / source, **{"concepts": "marked", **options})
    )


@pytest.fixture
def built():
    return Built


@pytest.fixture
def zipped(tmp_path):
    def zipped(files):
        with zipfile.ZipFile(tmp_path / "packed", "w", zipfile.ZIP_DEFLATED) as archive:
            for key, content in files.items():
                archive.writestr(key, content)
        return (tmp_path / "packed").read_bytes()

    return zipped
