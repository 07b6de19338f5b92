from urllib.parse import urljoin

import pytest

from idisc.errors import NotFound
from topicmaps import psi


@pytest.fixture
def linking(tmp_path, new_draft):
    """Makes a map whose one topic has these links, in a folder with some files in and around it."""
    folder = tmp_path / "my maps"
    (folder / "slides").mkdir(parents=True)
    for name in ("slides/03 ü.pdf", "unlisted.txt", ".env", "../secret.txt"):
        (folder / name).write_text("content")
    (folder / "escape.txt").symlink_to(tmp_path / "secret.txt")
    (folder / "loop").symlink_to(folder / "loop")

    def make(*links, **options):
        draft = new_draft((folder / "map.xtm").as_uri())
        for link in links:
            draft.occurrence("a", urljoin(draft.map.base, link), "slides", psi.ANY_URI)
        return draft.queries(**options)

    return make


def test_a_relative_link_opens_the_file_and_keeps_its_fragment(linking):
    queries = linking("slides/03%20%C3%BC.pdf#page=4", "https://example.org/a?b#c")
    assert [each["href"] for each in queries.topic("a")["occurrences"]] == [
        "files/slides/03%20%C3%BC.pdf#page=4",
        "https://example.org/a?b#c",
    ]
    assert queries.materials() == ["slides/03 ü.pdf"]
    assert queries.material("slides/03 ü.pdf").read_text() == "content"


@pytest.mark.parametrize(
    "link",
    [
        *(
            "javascript:alert(1)",
            "JaVa\tScript:alert(1)",
            "data:text/html,x",
            "vbscript:x",
            "file://host/share",
        ),
        *(
            "../secret.txt",
            "%2e%2e/secret.txt",
            "escape.txt",
            ".env",
            "absent.pdf",
            "slides",
            "loop",
            "a%00b",
        ),
    ],
)
def test_an_unsafe_or_unservable_link_comes_as_a_value(linking, tmp_path, link):
    queries = linking(link)
    [occurrence] = queries.topic("a")["occurrences"]
    assert "href" not in occurrence
    assert str(tmp_path) not in occurrence["value"]
    assert queries.materials() == []
    with pytest.raises(NotFound):
        queries.material(link)


@pytest.mark.parametrize("path", ["unlisted.txt", "slides/../unlisted.txt", "", "/slides/03 ü.pdf"])
def test_only_what_the_map_refers_to_is_served(linking, path):
    with pytest.raises(NotFound):
        linking("slides/03 ü.pdf").material(path)


def test_a_course_serves_its_own_pages_and_nothing_from_the_folder(linking):
    queries = linking("pages/a.html#top", "unlisted.txt", packed={"pages/a.html": b"<p>"})
    assert [each.get("href") for each in queries.topic("a")["occurrences"]] == [
        "files/pages/a.html#top",
        None,
    ]
    assert queries.material("pages/a.html") == b"<p>"


def test_check_tells_missing_from_outside_and_hidden(linking):
    warnings = linking("absent.pdf", "escape.txt", "../secret.txt", ".env", "slides/03 ü.pdf").check_report()[
        "warnings"
    ]
    headings = {each["message"].partition(":")[0] for each in warnings}
    assert headings == {
        "Unconnected topics (1)",
        "Missing material (1)",
        "Material outside the map's folder is not served (2)",
        "Material in hidden files is not served (1)",
    }
