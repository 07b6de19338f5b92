"""The packed source, run in Node, against the queries that it stands in for."""

import json
import random
import subprocess
from base64 import b64decode
from functools import cache
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

import courses_in_languages
import optics
from idisc.errors import QueryError
from idisc.export import offline
from idisc.maps.loading import load
from meshes import points_of

HERE = Path(__file__).parent
ESBUILD = HERE.parents[3] / "viewer" / "node_modules" / ".bin" / "esbuild"
PAGE = {"limit": 50, "offset": 0}
WORDS = "Bohème Straße heap queue tree Ørsted C++ Œuvre sort Σίσυφος 東京 l’été a.b İzmir ﬁle x–y 😀".split()  # noqa: SIM905
PATTERNS = [
    *(
        "",
        " ",
        "tree",
        "TREE",
        "e",
        "boheme",
        "STRASSE",
        "orsted",
        "σισυφοσ",
        "東",
        "l'ete",
        "file",
        "😀",
        "p q",
    ),
    *(
        "^heap",
        "sort$",
        "heap|queue",
        "^.$",
        "[éè]",
        "[^a-z ]",
        "[à-ü]m",
        "ß+",
        r"\d{3}",
        r"\btree\b",
        "a|",
        ".*",
    ),
    *(
        r"\Qa.b\E",
        r"\Qc++",
        r"\Aheap",
        r"sort\Z",
        r"\p{Greek}",
        r"\pL\pN",
        "[[:digit:]]",
        "(?-i)TREE",
        "(?s:e.s)",
    ),
    *(
        r"\x{e9}",
        r"\101",
        r"e\ns",
        r"\S\s\S",
        "(?P<n>a)",
        "(?<n>a)",
        "(?P<n>a)(?P<n>e)",
        "[]a]",
        "x{2",
        "^😀.?",
    ),
    *(
        "C++",
        "(",
        "[a",
        "*",
        "a{2,1}",
        "a{1001}",
        "\\",
        r"\C",
        "a)(b",
        r"\y",
        "(a+)+$",
        "((a{100}){100}){100}",
    ),
    *(
        "(?=a)",
        "(?<!a)b",
        r"(a)\1",
        r"\k<a>",
        "(?>a)",
        "(?(1)a)",
        "a" * 1001,
        "[a-z]{999}" * 30,
        "tree\tsort",
    ),
]


def library():
    """A map in LTM, large enough for ranges, with translations, scopes and associations of any arity."""
    pick = random.Random(1)
    lines = [
        '@"utf-8"',
        '[de = "Deutsch" @"http://www.topicmaps.org/xtm/1.0/language.xtm#de"]',
        '[book = "Book" = "Buch" / de] [shelf = "Shelf" = "Regal" / de] [draft = "Draft"] [nameless : book]',
        '[cites = "Citation" = "cites" / citer = "cited by" / cited] [note = "Note" = "Notiz" / de]',
        *(f'[s{n} : shelf = "Shelf {n}" = "Regal {9 - n}" / de]' for n in range(9)),
        "compares(b1 : one, b1 : other, b2 : judge) lost(b3 : one) cites(b4 : citer, b4 : cited)",
    ]
    for n in range(1150):
        name = " ".join(pick.sample(WORDS, pick.randint(1, 3)))
        german = f' = "{pick.choice(WORDS)} {n}" / de' if n % 3 == 0 else ""
        lines.append(f'[b{n} : book = "{name}"{german}] located-in(b{n} : part, s{n % 9} : whole)')
        if n % 4 == 0:
            lines.append(f"cites(b{n} : citer, b{pick.randrange(20)} : cited)" + " / draft de" * (n % 8 == 0))
        if n % 50 == 0:
            lines.append(f"{{b{n}, note, [[{pick.choice(WORDS)} again]]}} / draft de")
    return "\n".join(lines)


class Pair:
    """A served map and its export."""

    def __init__(self, queries, folder, script):
        self.queries, self._page, self._script = queries, folder / "map.html", script
        offline.write(queries, self._page)
        index = self._page.read_text("utf-8").partition('id="index">')[2].partition("</script>")[0]
        self.presentations = json.loads(index)["presentations"]

    def replies(self, questions):
        done = subprocess.run(
            ["node", self._script, self._page], input=json.dumps(questions).encode(), capture_output=True
        )
        assert done.returncode == 0, done.stderr.decode()
        return json.loads(done.stdout)

    def both(self, questions):
        """Each question with the export's reply and the server's."""
        assert questions
        return zip(questions, self.replies(questions), map(self._expected, questions), strict=True)

    def ids(self, presentation, most, keep=lambda size: True):
        guide = self.queries.guide(self.queries.presentation(**presentation))
        ids = [id_ for id_, size in zip(guide["ids"], guide["sizes"], strict=True) if keep(size)]
        return random.Random(0).sample(ids, min(most, len(ids)))

    def _expected(self, question):
        method, *rest = question
        page = rest.pop() if method in ("topic", "search", "find") else {}
        presentation = self.queries.presentation(**rest.pop())
        if method == "pulls":
            rest = ["\n".join(*rest)]
        root = {"root": rest.pop()} if method == "search" else {}
        try:
            reply = getattr(self.queries, method)(*rest, presentation=presentation, **root, **page)
            return json.loads(json.dumps(reply))
        except QueryError as error:
            return {"error": str(error), "code": error.code}


@pytest.fixture(scope="module")
def paired(tmp_path_factory):
    script = tmp_path_factory.mktemp("ask") / "ask.mjs"
    subprocess.run(
        [ESBUILD, HERE / "ask.ts", "--bundle", "--format=esm", "--platform=node", f"--outfile={script}"],
        check=True,
    )
    pair_of = cache(lambda path: Pair(load(path), tmp_path_factory.mktemp("export"), script))
    pair_of.script = script
    return pair_of


@pytest.fixture(scope="module")
def books(paired, tmp_path_factory):
    path = tmp_path_factory.mktemp("library") / "library.ltm"
    path.write_text(library(), encoding="utf-8")
    return paired(path)


@pytest.fixture(scope="module")
def found_concepts(paired, tmp_path_factory):
    return paired(optics.write(tmp_path_factory.mktemp("optics")))


@pytest.fixture(params=["library", "example", "xmltools-tm.xtm"])
def pair(request, paired):
    if request.param == "library":
        return request.getfixturevalue("books")
    if request.param == "example":
        return paired(Path(str(files("idisc"))) / "example" / "algorithms")
    return paired(request.getfixturevalue("real_data") / "maps" / request.param)


def assert_same_paths(pair, presentation, arrange=list):
    """Returns how many topics have a path."""
    [shown] = pair.replies([["paths", presentation]])
    for id_, path in shown.items():
        answered = pair.queries.prerequisites(id_, pair.queries.presentation(**presentation))["results"]
        assert arrange(each["id"] for each in answered) == arrange(path), id_
    return sum(map(bool, shown.values()))


def test_the_viewer_shows_the_prerequisites_that_the_api_answers(paired):
    pair = paired(Path(str(files("idisc"))) / "example" / "algorithms")
    assert assert_same_paths(pair, pair.presentations[0]) > 225
    # Where a parent only sorts topics, the viewer orders the steps so that their line on the disc is short.
    assert all(assert_same_paths(pair, other, sorted) for other in pair.presentations[1:])


def test_they_agree_wherever_in_a_course_a_prerequisite_is_stated(paired, draft, tmp_path):
    chance, finished = random.Random(1), []

    def teach(key, within):
        draft.teach(key, within, chance.sample(finished, min(len(finished), chance.choice((0, 0, 1, 2)))))
        for part in "abc" if len(key) < 4 else "":
            teach(key + part, key)
        finished.append(key)

    for chapter in "abc":
        teach(chapter, None)
    assert assert_same_paths(Pair(draft.queries(), tmp_path, paired.script), {}) > 50


def test_the_text_is_searched_as_on_a_server(paired):
    pair = paired(Path(str(files("idisc"))) / "example" / "algorithms")
    asked = [
        *(
            "recurson",
            "how do I sort a linked list?",
            "hash tables",
            "Dijkstar",
            "pivo",
            "while",
            "the",
            "😀",
            "",
        ),
        *(
            "zzzz",
            "quiiiiksort",
            "/pivot|median/",
            r"/\bO\(n.?\)/",
            "/heap (/",
            "/(?=a)/",
            "/^$/",
            "a" * 1001,
        ),
    ]
    for question, ours, servers in pair.both(
        [["find", each, {}, {"limit": 500, "offset": 0}] for each in asked]
    ):
        # The two libraries measure a text's length differently, so the order may differ further down.
        hits, expected = ({hit["id"]: hit for hit in each.pop("results", [])} for each in (ours, servers))
        assert (ours, hits) == (servers, expected), question
        assert question[1] == "the" or list(hits)[:1] == list(expected)[:1], question


@pytest.mark.parametrize("language", courses_in_languages.COURSES)
def test_an_export_searches_the_text_in_each_language(paired, tmp_path, language):
    queries = load(courses_in_languages.write(tmp_path, language))
    asked = courses_in_languages.COURSES[language][1]
    replies = Pair(queries, tmp_path, paired.script).replies([["find", each, {}, PAGE] for each in asked])
    for words, reply in zip(asked, replies, strict=True):
        assert reply["results"][0] == queries.find(words)["results"][0], words


def surface(mesh):
    """For each tint: its triangles' number, area, vector area, and moments of place and shade."""
    read = lambda name, type_: np.frombuffer(b64decode(mesh[name]), type_)  # noqa: E731
    points = points_of(mesh)
    corners = read("triangles", "<u2").cumsum(dtype=np.uint16).reshape(-1, 3)
    one, two, three = points[corners.T]
    normals = np.cross(two - one, three - one) / 2
    areas = np.linalg.norm(normals, axis=1)
    shades = read("shades", "u1")[corners].mean(axis=1) / 255
    weighed = [areas, *normals.T, *((one + two + three).T * areas / 3), shades * areas]
    tints = read("tints", "<u2")[corners[:, 0]]
    return len(corners), np.array([np.bincount(tints, each) for each in weighed])


def test_scenes_are_the_servers(pair):
    questions = [
        ["scene", root, presentation]
        for presentation in pair.presentations
        for root in (None, "no such", *pair.ids(presentation, 6, lambda size: size > 1))
    ]
    for question, packed, expected in pair.both(questions):
        if "mesh" in expected:
            (count, sums), (expected_count, expected_sums) = (
                surface(packed.pop("mesh")),
                surface(expected.pop("mesh")),
            )
            assert count == pytest.approx(expected_count, rel=0.01), question
            np.testing.assert_allclose(sums, expected_sums, atol=0.002, err_msg=str(question))
        assert packed == expected, question


def test_topics_are_the_servers_page_by_page(pair):
    questions = [
        ["topic", id_, presentation, page]
        for presentation in pair.presentations
        for id_ in (
            "no such",
            "b1",
            "b3",
            "b4",
            "b50",
            "nameless",
            *pair.ids(presentation, 100),
            *pair.ids(presentation, 20, lambda size: size > 1),
        )
        for page in (PAGE, {"limit": 3, "offset": 2})
    ]
    for question, packed, expected in pair.both(questions):
        assert packed == expected, question


def test_what_was_found_in_the_text_is_marked_alike(found_concepts):
    guide = found_concepts.queries.guide()
    assert guide["found"]
    questions = [["guide", {}], ["scene", None, {}], ["scene", "lenses", {}]]
    questions += [["search", "l", None, {}, PAGE]]
    for question, packed, expected in found_concepts.both(
        questions + [["topic", id_, {}, PAGE] for id_ in guide["ids"]]
    ):
        assert packed | {"mesh": None} == expected | {"mesh": None}, question


def test_guides_are_the_servers(pair):
    for question, packed, expected in pair.both(
        [["guide", presentation] for presentation in pair.presentations]
    ):
        assert packed == expected, question


def test_searches_have_the_same_hits_order_counts_and_messages(pair):
    first, last = pair.presentations[0], pair.presentations[-1]
    [branch] = pair.ids(last, 1, lambda size: size > 20)
    questions = [
        ["search", pattern, *where]
        for pattern in PATTERNS
        for where in ((None, first, PAGE), (branch, last, {"limit": 5, "offset": 3}))
    ]
    for question, packed, expected in pair.both(questions):
        assert packed == expected, question


def test_random_patterns_are_read_alike(books):
    pick = random.Random(2)
    pieces = [*"aeésS1 ^$.*+?|()[]{}-,:\\ßQEdbpL", "(?", "(?i)", "[^", "{2}", r"\w", "[:alpha:]", "\u0301"]
    patterns = ["".join(pick.choices(pieces, k=pick.randint(1, 6))) for _ in range(600)]
    questions = [["search", pattern, None, {}, {"limit": 3, "offset": 0}] for pattern in patterns]
    assert [question[1] for question, packed, expected in books.both(questions) if packed != expected] == []


def test_similar_topics_are_the_servers(pair):
    presentation = pair.presentations[-1]
    drifts = []
    for question, packed, expected in pair.both(
        [["similar", id_, presentation] for id_ in pair.ids(presentation, 80)]
    ):
        places = [[(node.pop("x"), node.pop("y")) for node in each["nodes"]] for each in (packed, expected)]
        scores = [
            [*(result.pop("score") for result in each["results"]), *(edge.pop() for edge in each["edges"])]
            for each in (packed, expected)
        ]
        assert packed == expected, question
        assert scores[0] == pytest.approx(scores[1], abs=1.1e-4), question
        drifts.append(np.abs(np.subtract(*places)).max(initial=0))
    # Springs that are nearly in balance magnify a difference in the last digit.
    assert np.quantile(drifts, 0.9) < 0.01


def test_the_pulls_of_pinned_topics_are_the_servers(pair):
    presentation = pair.presentations[-1]
    ids = pair.ids(presentation, 60)
    groups = [ids[at : at + size] for at in range(0, 48, 4) for size in (2, 3)] + [ids[:12], ["absent"]]
    for question, packed, expected in pair.both([["pulls", group, presentation] for group in groups]):
        pulls = [[node.pop("pulls") for node in each.get("nodes", [])] for each in (packed, expected)]
        assert packed == expected, question
        assert np.allclose(*pulls, atol=1.1e-4), question


def test_the_library_has_every_arrangement_in_both_languages(books):
    assert {presentation["lang"] for presentation in books.presentations} == {"und", "de"}
    assert len(books.presentations) == 2 * len(books.queries.scene()["map"]["arrangements"]) > 2


def test_a_browsers_languages_and_an_unknown_arrangement_are_read_alike(books):
    wishes = [{"lang": "fr-CH,de-AT,en"}, {"lang": "en-GB,de"}, {"lang": "fr"}, {"by": "gone"}]
    for question, packed, expected in books.both([["topic", "book", wish, PAGE] for wish in wishes]):
        assert packed == expected, question


def test_a_topic_without_children_opens_as_its_parents_branch(books):
    [scene] = books.replies([["scene", "b1", {}]])
    assert scene["root"] == books.queries.topic("b1")["trail"][-1]["id"]


@pytest.mark.parametrize("text", ["", "[alone]"])
def test_an_empty_or_tiny_map_is_answered_alike(paired, tmp_path, text):
    (tmp_path / "tiny.ltm").write_text(f"/* tiny */ {text}")
    questions = [
        ["guide", {}],
        ["search", "a.", None, {}, PAGE],
        ["similar", "alone", {}],
        ["scene", None, {}],
    ]
    for question, packed, expected in paired(tmp_path / "tiny.ltm").both(questions):
        assert packed | {"mesh": None} == expected | {"mesh": None}, question
