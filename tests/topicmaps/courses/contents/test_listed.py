import pytest

from documents import deck, pdf

TEXT = "\n\nLight bends where two media meet." * 5
HANDOUT = pdf([[], []], [("One", 0, None), ("Two", 1, None)])
NAMES = ("waves", "rays", "lenses", "mirrors", "prisms", "slits")
TITLES = [name.title() for name in NAMES]


def notes(*names, place=""):
    return {f"{place}{name}.md": f"# {name.lstrip('0123456789-').title()}{TEXT}" for name in names}


def links(*names, place="", indent=""):
    return "".join(f"{indent}- [{name.title()}]({place}{name}.md)\n" for name in names)


def titles(course):
    return [each if isinstance(each, str) else each[0] for each in course.tree()]


@pytest.mark.parametrize(
    "listing",
    [
        f"## Contents\n### Light\n{links(*NAMES[:3])}### Glass\n{links(*NAMES[3:])}",
        f"- Light\n{links(*NAMES[:3], indent='  ')}- Glass\n{links(*NAMES[3:], indent='  ')}",
        f"**Light**\n\n{links(*NAMES[:3])}\n**Glass**\n\n{links(*NAMES[3:])}",
    ],
    ids=["headings", "nested", "bold"],
)
def test_a_readmes_list_gives_the_parts_and_changes_no_id(build, listing):
    before = build(notes(*NAMES)).ids
    course = build({"README.md": f"# Optics\n\n{listing}"})
    assert course.tree() == [("Light", TITLES[:3]), ("Glass", TITLES[3:])]
    assert set(before) < set(course.ids)


def test_a_note_that_the_readme_nests_below_another_keeps_its_id(build):
    listing = "".join(links(NAMES[at]) + links(*NAMES[at + 1 : at + 3], indent="  ") for at in (0, 3))
    course = build({**notes(*NAMES), "README.md": listing})
    assert course.tree() == [("Waves", TITLES[1:3]), ("Mirrors", TITLES[4:])]
    assert course.ids == list(NAMES)


def test_a_heading_that_the_readme_hides_names_no_part(build):
    listing = f"## Light\n{links(*NAMES[:3])}<!--\n## Secret\n-->\n{links(*NAMES[3:])}"
    course = build({**notes(*NAMES), "README.md": listing})
    assert (course.tree(), "Secret" in course.published) == (TITLES, False)


def test_what_lies_about_beside_the_listed_lectures_is_left_out_with_a_warning(build):
    files = {**notes(*NAMES, place="docs/"), "README.md": links(*NAMES, place="docs/")}
    files |= {"docs/url.md": "# URL", "website/README.md": "# Building", "papers/young.pdf": HANDOUT}
    course = build(files)
    assert course.tree() == TITLES
    assert "(3 files or folders)" in course.warnings[0]
    assert "papers/young.pdf" in build(files, include=["papers"]).course.read


def test_a_lecture_that_the_readme_has_yet_to_list_is_read(build):
    assert build({**notes(*NAMES, "gratings"), "README.md": links(*NAMES)}).tree() == [*TITLES, "Gratings"]


def test_a_numbered_lecture_that_the_readme_skips_keeps_its_place(build):
    numbered = [f"{at}-{name}" for at, name in enumerate(NAMES)]
    listing = f"## Light\n{links(*numbered[:2])}## Glass\n{links(*numbered[3:])}"
    course = build({**notes(*numbered), "README.md": listing})
    assert course.tree() == [("Light", TITLES[:3]), ("Glass", TITLES[3:])]


def test_exercises_follow_the_lectures_though_the_readme_does_not_list_them(build):
    course = build({**notes(*NAMES), **notes("a", "b", place="homework/"), "README.md": links(*NAMES)})
    assert course.tree() == [*TITLES, ("Homework", ["A", "B"])]


def test_a_schedule_names_the_pdfs_and_their_ids_stay_those_of_the_files(build):
    files = {f"slides/l{at}.pdf": HANDOUT for at in range(3)}
    before = build(files).ids
    rows = "".join(f"| May {at} | {TITLES[at]} | [slides](slides/l{at}.pdf) |\n" for at in range(3))
    course = build({"README.md": f"| Date | Topic | |\n|-|-|-|\n{rows}"})
    assert (titles(course), course.ids) == (TITLES[:3], before)


def test_a_page_of_the_same_name_on_another_site_lists_nothing(build):
    listing = "- [Slits](https://example.org/slits.html)\n" + links(*NAMES[:5])
    assert build({**notes(*NAMES), "README.md": listing}).tree() == TITLES


def test_a_contents_page_is_no_chapter_and_its_folder_no_part(build):
    course = build({**notes(*NAMES, place="book/"), "book/index.md": f"# All\n\n{links(*NAMES)}"})
    assert (course.tree(), course.ids) == (TITLES, [f"all.{name}" for name in NAMES])


def test_a_part_does_not_take_the_id_of_a_note_of_the_same_name(build):
    course = build(
        {**notes(*NAMES), "README.md": f"## Rays\n{links(*NAMES[:3])}## Glass\n{links(*NAMES[3:])}"}
    )
    assert course.ids[:4] == ["part-rays", *NAMES[:3]]


def test_a_contents_page_that_also_teaches_is_the_first_chapter(build):
    page = f"# Start\n\n{links(*NAMES)}{TEXT * 30}"
    assert build({**notes(*NAMES, place="book/"), "book/README.md": page}).tree() == ["Start", *TITLES]


def test_a_folder_for_each_lecture_makes_no_ring(build):
    files = {f"{at}_day/{name}.md": f"# {name.title()}" for at, name in enumerate(NAMES)}
    assert build(files).tree() == TITLES


def test_a_numbered_series_keeps_its_preface_and_loses_the_readmes_of_tools(build):
    files = notes(*(f"{at}-{name}" for at, name in enumerate(NAMES)))
    course = build({**files, "preface.md": "# Preface", "deploy/README.md": f"# Deploying{TEXT}"})
    assert sorted(course.tree()) == sorted([*TITLES, "Preface"])


def test_a_folder_that_is_named_after_a_language_is_a_translation_only_if_it_repeats_the_others(build):
    files = notes(*NAMES) | notes(*NAMES[:3], place="French/") | notes("verbs", "nouns", place="Spanish/")
    assert titles(build(files)) == ["Lenses", "Mirrors", "Prisms", "Rays", "Slits", "Spanish", "Waves"]


def test_a_library_that_an_example_needs_is_no_chapter(build):
    library = {f"1/fmt/{name}": "# Fmt" for name in ("LICENSE", "CMakeLists.txt", "doc/api.md")}
    assert build({**library, "1/rays.md": "# Rays", "1/waves.md": "# Waves"}).tree() == ["Rays", "Waves"]


def test_old_slides_are_old_but_old_english_is_a_subject(build):
    files = notes("a", "b", place="old_slides/") | notes("c", "d", place="Old English/") | notes("e")
    assert titles(build(files)) == ["E", "Old English"]


def test_a_numbered_note_is_one_chapter_and_its_further_titles_keep_their_ids(build):
    course = build({"1.md": "# Rays\n\n# Shadows", "2.md": "# Waves", "3.md": "# Slits"})
    assert course.tree() == [("Rays", ["Shadows"]), "Waves", "Slits"]
    assert course.topic("Shadows").id == "shadows"


def test_an_example_that_a_lecture_prints_is_no_lecture(build):
    document = r"\documentclass{article}\begin{document}%s\end{document}"
    lecture = r"\section{Lists}\lstinputlisting{tiny.tex}" + TEXT * 3 + r"\section{Tables}"
    course = build({"lesson.tex": document % lecture, "tiny.tex": document % "Hello"})
    assert course.tree() == ["Lists", "Tables"]


def test_web_pages_without_an_index_follow_the_page_that_links_to_them(build):
    page = "<html><body>{}<h1>{}</h1><p>" + TEXT * 5 + "</p></body></html>"
    menu = "".join(f'<a href="{name}.html">{name}</a>' for name in NAMES[1:])
    files = {f"{name}.html": page.format(menu * (name == "waves"), name.title()) for name in NAMES}
    assert build(files).tree() == TITLES


def test_hugos_menus_give_the_order(build):
    settings = 'title = "Optics"\n[[menu.main]]\nurl = "/waves/"\nweight = 1\n'
    rays = "---\ntitle: Rays\nmenu:\n  main:\n    weight: 2\n---\nText."
    files = {"hugo.toml": settings, "content/rays.md": rays, **notes("waves", "lenses", place="content/")}
    assert build(files).tree() == TITLES[:3]


def test_a_section_that_holds_every_slide_makes_no_ring_and_changes_no_id(build):
    course = build({"a.pptx": deck([(1, "Rays", ""), (1, "Waves", "")], sections=[("All", [0, 1])])})
    assert (course.tree(), course.ids) == (["Rays", "Waves"], ["all.rays", "all.waves"])


def test_files_numbered_by_chapter_and_section_are_nested_and_keep_their_ids(build):
    course = build({f"0{at // 3}.0{at % 3}.md": f"# {title}" for at, title in enumerate(TITLES)})
    assert course.tree() == [("Waves", TITLES[1:3]), ("Mirrors", TITLES[4:])]
    assert course.ids == list(NAMES)


def test_a_folder_of_notes_beside_a_numbered_series_is_read(build):
    files = notes(*(f"{at}-{name}" for at, name in enumerate(NAMES))) | notes("a", "b", "c", place="colour/")
    assert titles(build(files)) == [*TITLES, "Colour"]


def test_a_summarys_own_heading_is_no_part(build):
    assert build({**notes(*NAMES), "SUMMARY.md": f"### Summary\n\n{links(*NAMES)}"}).tree() == TITLES


def test_an_appendix_that_the_readme_forgets_follows_the_one_that_it_lists(build):
    listed = [*(f"{at}-{name}" for at, name in enumerate(NAMES)), "appa"]
    assert build({**notes(*listed, "appb"), "README.md": links(*listed)}).tree() == [*TITLES, "Appa", "Appb"]


def test_a_note_that_only_names_the_contents_is_no_chapter(build):
    assert build({**notes(*"abcd"), "summary.md": "## Sumário\n\n- A\n- B"}).tree() == list("ABCD")


def test_the_numbers_in_titles_give_the_order_of_files_that_have_none(build):
    files = {f"{name}.md": f"# Lecture {at}: {name}" for at, name in enumerate(NAMES)}
    assert build(files).tree() == [f"Lecture {at}: {name}" for at, name in enumerate(NAMES)]


def test_pages_titled_as_parts_hold_the_chapters_after_them_and_a_contents_page_is_none(build):
    names = ["Part I", "1. Rays", "2. Waves", "Part II", "3. Lenses", "Afterword"]
    files = {f"content/{at}.md": f"---\ntitle: {name}\n---\nText." for at, name in enumerate(names)}
    files["content/toc.md"] = "---\ntitle: Contents\n---\n" + links(*"012345")
    course = build({**files, "hugo.toml": 'title = "Optics"'})
    assert course.tree() == [("Part I", names[1:3]), ("Part II", ["3. Lenses"]), "Afterword"]
    assert course.topic("1. Rays").id == "rays"


def test_slides_with_a_readme_are_one_part_after_the_book_and_lose_its_name(build):
    document = r"\documentclass{%s}\title{%s}\begin{document}%s\end{document}"
    files = {"book.tex": document % ("book", "Optics", r"\chapter{A}a\chapter{B}b\chapter{C}c")}
    for at, title in enumerate(TITLES):
        files[f"slides/{at}.tex"] = document % ("beamer", f"Optics: {title}", "Text.")
    assert build({**files, "slides/README.md": "# About"}).tree() == [*"ABC", ("Slides", TITLES)]


def test_a_short_list_leaves_out_only_odds_and_ends(build):
    files = notes(*NAMES[:3]) | notes("a", place="misc/") | notes("b", place="colour/")
    assert titles(build({**files, "README.md": links(*NAMES[:3])})) == [*TITLES[:3], "Colour"]


def test_a_scripts_placeholder_for_the_chapters_number_is_no_part_of_its_title(build):
    assert build({"a.md": "# %chapter%. Rays", "b.md": "# 100% of waves"}).tree() == ["Rays", "100% of waves"]


def test_a_list_of_nearly_everything_leaves_out_even_a_numbered_folder(build):
    listed = [f"{at}-{name}" for at in range(3) for name in NAMES]
    course = build({**notes(*listed), **notes("1", "2", "3", place="promo/"), "README.md": links(*listed)})
    assert course.course.read[1:] == tuple(f"{name}.md" for name in listed)


def test_a_note_that_the_books_list_of_files_omits_is_left_out(build):
    listing = "".join(f"- {name}.md: {name}\n" for name in NAMES[:5])
    assert build({"chapters.yml": listing, **notes(*NAMES, place="docs/")}).tree() == TITLES[:5]


def test_a_listed_series_is_the_course_however_much_lies_beside_it(build):
    series = [f"{at}-{name}" for at, name in enumerate(NAMES, 1)]
    others = notes("cleaning", "census", *(f"{letter}ase" for letter in "bcdfghjklv"))
    assert build({"README.md": links(*series), **notes(*series), **others}).tree() == TITLES


def test_a_books_list_of_files_orders_and_names_its_folders(build):
    listing = "- z/: Light\n- z/waves.md: W\n- z/rays.md: R\n- a/: Glass\n- a/prisms.md: P\n- a/lenses.md: L"
    files = notes("waves", "rays", place="docs/z/") | notes("prisms", "lenses", place="docs/a/")
    course = build({"chapters.yml": listing, **files})
    assert course.tree() == [("Light", ["Waves", "Rays"]), ("Glass", ["Prisms", "Lenses"])]


def test_a_heading_that_is_indented_into_the_list_still_begins_a_part(build):
    listing = f"# Optics\n### Light\n{links(*NAMES[:3])}  - More\n\n\t### Glass\n\n{links(*NAMES[3:])}"
    course = build({"README.md": listing, **notes(*NAMES)})
    assert course.tree() == [("Light", TITLES[:3]), ("Glass", TITLES[3:])]


def test_a_lecture_in_two_decks_names_them_both(build):
    listing = (
        "- Rays [[slides](l1.pdf)]\n- Waves. [[slides-1](l2.pdf)] [[slides-2](l3.pdf)].\n- [Slits](l4.pdf)"
    )
    course = build({"README.md": listing, **{f"l{at}.pdf": HANDOUT for at in range(1, 5)}})
    assert titles(course) == ["Rays", "Waves", "Waves (2)", "Slits"]


def test_the_files_in_one_row_of_a_schedule_follow_one_another(build):
    rows = "".join(
        f"| [{a}]({a}.md) | [{b}]({b}.md) |\n" for a, b in zip(NAMES[::2], NAMES[1::2], strict=True)
    )
    assert build({"README.md": f"| Lecture | Lab |\n|-|-|\n{rows}", **notes(*NAMES)}).tree() == TITLES


def test_a_template_for_reports_is_no_part_of_a_listed_course(build):
    files = notes(*NAMES) | notes("proposal", "report", "marks", place="report-template/")
    assert build({"README.md": links(*NAMES), **files}).tree() == TITLES


def test_a_long_subject_stays_with_the_number_that_links_to_its_lecture(build):
    subject = "Model Evaluation 2: Resampling Methods and Confidence Intervals"
    listing = "".join(f"- [Lecture {at}](l{at}.pdf): {subject}\n" for at in range(1, 4))
    course = build({"README.md": listing, **{f"l{at}.pdf": HANDOUT for at in range(1, 4)}})
    assert titles(course)[0] == f"Lecture 1: {subject}"
