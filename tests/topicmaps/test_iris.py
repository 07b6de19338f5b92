from pathlib import PureWindowsPath

import pytest

from topicmaps import iris

BASE = "file:///home/ann/my%20maps/map.xtm"


@pytest.mark.parametrize(
    "reference",
    ["", "#t", "a.pdf#page=4", "s/a%23b.pdf", "../up.pdf", "./a:b", "./", "?q", "file:///etc/x", "urn:x"],
)
def test_a_resolved_reference_shortens_to_itself(reference):
    assert iris.relative(BASE, iris.resolve(BASE, reference)) == reference


def test_only_escapes_without_meaning_are_dropped():
    assert iris.normal("http://e.org/K%c3%b6ln%20%2f%25%FF") == "http://e.org/Köln %2F%25%FF"


@pytest.mark.parametrize("iri", ["http://example.org/a", "file://host/a", "file:////host/a", "file:///a%00"])
def test_only_plain_local_files_have_a_path(iri):
    assert iris.local_path(iri) is None


@pytest.mark.parametrize(
    ("base", "expected"),
    [("http://host]/a/b", "http://host]/a/c"), ("urn:a", "urn:c"), ("x://h/a", "x://h/c")],
)
def test_an_odd_base_still_gives_an_absolute_iri(base, expected):
    assert iris.resolve(base, "c") == expected


def test_brackets_are_escaped_except_around_a_host():
    assert iris.escaped("http://[::1]/a[1] b") == "http://[::1]/a%5B1%5D%20b"


def test_a_map_on_a_network_drive_reaches_the_files_of_that_drive_only():
    base = "file://Campus/share/my%20maps/map.xtm"
    link = iris.resolve(base, "week%201/a.pdf")
    assert PureWindowsPath(str(iris.local_path(link, base))) == PureWindowsPath(
        r"\\campus\share\my maps\week 1\a.pdf"
    )
    assert iris.relative_path(base, link) == "week 1/a.pdf"
    assert iris.relative(base, link) == "week%201/a.pdf"
    for other in ("file://other/share/a.pdf", "file:////other/share/a.pdf", "file:///%5Cother/share/a.pdf"):
        assert iris.local_path(other, base) is iris.relative_path(base, other) is None
    assert iris.relative_path(base, "file:///C:/share/a.pdf") is None
