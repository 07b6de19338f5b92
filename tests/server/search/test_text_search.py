import pytest

import courses_in_languages
from documents import PROSE, pdf
from idisc.errors import QueryError
from idisc.maps.loading import load
from idisc.search.text import pattern_search
from topicmaps import courses

NOTES = """# Programming

## Iteration

Iteration repeats a step. Iteration ends when nothing is left, as **recursion** does.

<!-- The answer is a walrus. -->

## Streams

An iterator gives the next item.

A `for` loop asks it for one <b>item</b> after the other, and 1 &lt; 2.

```python
window = deque(maxlen=3)
```

## Recursion

A function may call itself, in a loop of sorts.
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("course") / "notes.md"
    path.write_text(NOTES, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def notes(path):
    return load(path)


def names(queries, words, **page):
    return [hit["name"] for hit in queries.find(words, **page)["results"]]


def marked(hit):
    return [hit["snippet"][start:end] for start, end in hit["marks"]]


def linking(folder, links, **files):
    for name, content in files.items():
        (folder / name.replace("_", ".")).write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
    lines = [f'[{id_} = "{id_}"] {{{id_}, notes, "{href}"}}' for id_, href in links.items()]
    (folder / "map.ltm").write_text("\n".join(lines))
    return load(folder / "map.ltm")


@pytest.mark.parametrize("language", courses_in_languages.COURSES)
def test_typos_inflections_accents_and_questions_are_forgiven(tmp_path, language):
    queries = load(courses_in_languages.write(tmp_path, language))
    text, asked = courses_in_languages.COURSES[language]
    for words in asked:
        best = queries.find(words)["results"][0]
        assert best["snippet"] == text.rpartition("\n")[2] and best["marks"], words


def test_a_hit_quotes_its_passage_as_text_and_opens_there(notes):
    [hit] = notes.find("asking")["results"]
    assert hit["snippet"] == "A for loop asks it for one item after the other, and 1 < 2."
    assert marked(hit) == ["asks"]
    file, _, anchor = hit["href"].removeprefix("files/").partition("#")
    assert f'<p id="{anchor}">A <code>for'.encode() in notes.material(file)


def test_code_is_searched_but_not_a_comment_or_the_pages_own_frame(notes):
    assert names(notes, "maxlen") == ["Streams"]
    assert names(notes, "walrus") == names(notes, "sans-serif") == []


def test_a_section_comes_before_the_term_of_its_name(notes):
    assert names(notes, "recursion")[0] == "Recursion"
    assert "recursion" in names(notes, "recursion")
    assert [hit["name"] for hit in notes.search("recursion")["results"]] == ["Recursion", "recursion"]


def test_the_form_that_was_typed_comes_before_others_of_its_stem(tmp_path):
    queries = linking(
        tmp_path, {"a": "a.txt", "b": "b.txt"}, a_txt="An iteration", b_txt="Here is an iterator"
    )
    assert names(queries, "iterator") == ["b", "a"]


def test_a_function_word_counts_alone_and_beside_its_neighbour(notes):
    assert names(notes, "for") == ["Streams"]
    assert names(notes, "for loop") == ["Streams", "Recursion"]


def test_the_verb_of_a_question_counts_little_unless_it_is_the_subject(tmp_path):
    queries = linking(
        tmp_path, {"a": "a.txt", "b": "b.txt"}, a_txt="A sample, a sample", b_txt="The mean of a large sample"
    )
    assert names(queries, "sample mean")[0] == names(queries, "what is the mean")[0] == "b"
    assert names(queries, "what do we mean by sample")[0] == "a"


def test_of_function_words_alone_the_last_is_asked_for(notes):
    assert names(notes, "what is a for") == ["Streams"]


def test_the_place_where_two_chinese_words_meet_is_no_rare_word(tmp_path):
    sections = {"论文": "实现协作", "协程的概念": "协程。" * 6 + "实现。" * 6, "协程": "协程很小。"}
    (tmp_path / "os.md").write_text(
        "# 课\n" + "".join(f"## {title}\n{text}\n" for title, text in sections.items()), encoding="utf-8"
    )
    queries = load(tmp_path / "os.md")
    assert names(queries, "如何实现协程")[0] == "协程的概念"
    assert names(queries, "什么是协程")[0] == "协程"


def test_the_reply_says_what_a_typo_was_taken_for_and_otherwise_suggests(notes):
    assert notes.find("next itme")["corrected"] == "next item"
    assert notes.find("next item")["corrected"] is None
    nothing = notes.find("wyndew")
    assert (nothing["total"], nothing["suggestions"]) == (0, ["window"])
    assert "Iteration" in notes.find("qqqq")["suggestions"]


@pytest.mark.parametrize(
    "typed", ["", " ", '"', "*", "AND OR NOT (", "\0", "\ud800", "//", "a:b ^c", "ﷺ", "ͅ"]
)
def test_signs_are_no_syntax(notes, typed):
    assert notes.find(typed, limit=0)["results"] == []


def test_hits_come_in_pages(notes):
    assert names(notes, "loop", limit=1) + names(notes, "loop", offset=1) == names(notes, "loop")
    assert notes.find("loop", limit=1)["total"] == 2


def test_a_long_passage_is_cut_around_the_words(draft):
    draft.occurrence(
        "rose", "Thorns first. " + "Filler goes here. " * 30 + "Große thorns and hips. " + "More. " * 50
    )
    [hit] = draft.queries().find("thorn hip")["results"]
    assert hit["snippet"].startswith("…") and hit["snippet"].endswith("More.…") and len(hit["snippet"]) < 165
    assert (marked(hit), hit["href"]) == (["thorns", "hips"], None)
    assert marked(draft.queries().find("/grosse t.+?s/")["results"][0]) == ["Große thorns"]


def test_a_pattern_between_slashes_runs_over_each_passage(notes):
    assert names(notes, r"/\bloop\b/") == ["Streams", "Recursion"]
    assert marked(notes.find(r"/\w+=\d/")["results"][0]) == ["maxlen=3"]
    assert names(notes, "/^a function/") == ["Recursion"]
    assert names(notes, r"/next item\.\sA/") == []
    assert names(notes, "/deque(/") == ["Streams"]


def test_a_pattern_is_bounded(notes, monkeypatch):
    with pytest.raises(QueryError, match="Look-ahead"):
        notes.find("/(?=a)/")
    monkeypatch.setattr(pattern_search, "TIME_LIMIT_S", -1)
    with pytest.raises(QueryError, match="too long"):
        notes.find("/a.*b/")


def test_a_built_map_is_searched_with_its_material(path, notes, tmp_path):
    courses.save(courses.build(path), tmp_path / "built.xtm")
    assert load(tmp_path / "built.xtm").find("loop") == notes.find("loop")


def test_a_page_is_shared_out_by_the_links_to_it(tmp_path):
    page = """<meta charset="latin1"><nav>menu</nav><script>secret()</script><p hidden>secret</p><p>Café</p>
        <h2><a name="two"></a>Two</h2><p>second</p><div id="box"><p>boxed</p></div><p>after</p>"""
    links = {"one": "a.html", "two": "a.html#two", "box": "a.html#box"}
    queries = linking(tmp_path, links, a_html=page.encode("latin-1"))
    assert [names(queries, each) for each in ("cafe", "second", "boxed", "after", "secret", "menu")] == [
        *(["one"], ["two"], ["box"], ["two"], [], [])
    ]
    assert queries.find("second")["results"][0]["href"] == "files/a.html#two"


def test_only_files_that_are_served_are_searched_and_a_damaged_one_is_passed_over(tmp_path):
    (tmp_path / "outside.txt").write_text("secret")
    (folder := tmp_path / "map").mkdir()
    links = {"a": "../outside.txt", "b": ".hidden.txt", "c": "broken.pdf", "d": "open.txt"}
    queries = linking(
        folder, links, _hidden_txt="secret", unlinked_txt="secret", broken_pdf="%", open_txt="public"
    )
    assert (names(queries, "secret"), names(queries, "public")) == ([], ["d"])


def test_a_pdf_is_divided_at_its_headings_and_opens_at_the_page(tmp_path):
    pages = [
        [
            (18, "Lenses"),
            (11, PROSE),
            (11, "A magnifier is convex"),
            (18, "Mirrors"),
            (11, "Silver reflects"),
        ],
        [(11, "A periscope has two of them")],
    ]
    (tmp_path / "optics.pdf").write_bytes(pdf(pages, [("Lenses", 0, None), ("Mirrors", 0, None)]))
    queries = load(tmp_path / "optics.pdf")
    hits = [queries.find(each)["results"][0] for each in ("magnifier", "silver", "periscope")]
    assert [(hit["name"], hit["href"].partition("#")[2]) for hit in hits] == [
        *(("Lenses", "page=1"), ("Mirrors", "page=1"), ("Mirrors", "page=2"))
    ]


def test_a_course_that_the_last_release_built_is_searched(real_data):
    queries = load(real_data.parent / "released/82de81b/optics.xtm")
    assert names(queries, "duckling") == ["Lenses"]
