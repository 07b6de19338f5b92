import json

from documents import pdf
from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.registry import is_latex_main

PAGE = "<html><body><h1>{0}</h1><p>" + "Light bends where two media meet. " * 30 + "</p></body></html>"


def notebook(*texts):
    cells = [{"cell_type": "markdown", "source": text.splitlines(True)} for text in texts]
    return json.dumps({"nbformat": 4, "metadata": {}, "cells": cells}, indent=1)


def lectures(place, *names):
    return {f"{place}/{name}.md": f"# {name.title()} of {place}" for name in names}


def reasons(course):
    return dict(course.course.left_out)


TERMS = {
    **lectures("Spring2021", "a", "b", "c"),
    **lectures("Fall2020", "a", "b", "c"),
    **lectures("Fall2021", "a", "b", "c", "d"),
    **lectures("Workshop", "a", "b", "d"),
}


def test_of_a_course_that_is_kept_for_each_term_the_latest_is_read(build):
    course = build({**TERMS, "Fall2021/README.md": "# Warning"})
    assert course.tree() == [f"{name} of Fall2021" for name in "ABCD"]
    assert {"Spring2021", "Fall2020", "Workshop"} < reasons(course).keys()
    assert any("another term" in warning for warning in course.warnings)


def test_another_term_can_be_asked_for(build):
    assert "Fall2020/a.md" in build(TERMS, include=["Fall2020"]).course.read


def test_years_that_are_subjects_and_the_days_of_lectures_are_all_read(build):
    files = lectures("1914", "causes", "fronts", "home") | lectures("1939", "pact", "blitz", "home")
    for day in ("2021-03-01", "2021-03-08"):
        files |= lectures(day, "notes", "reading", "tasks")
    assert len(build(files).course.read) == 12


def test_a_site_that_is_built_beside_its_sources_does_not_repeat_them(build):
    files = {"index.md": "# Optics", "docs/index.html": PAGE.format("Optics")}
    for name in ("lenses", "rays"):
        files |= {f"{name}/index.md": f"# {name.title()}", f"docs/{name}/index.html": PAGE.format(name)}
    assert build(files).tree() == ["Lenses", "Rays"]


def test_notebooks_that_repeat_the_pages_of_a_site_are_no_part(build):
    files = {
        "source/conf.py": "project = 'Optics'",
        "source/index.rst": ".. toctree::\n\n   rays\n   waves\n",
    }
    for name in ("rays", "waves"):
        files |= {f"source/{name}.rst": f"{name.title()}\n=====\n", f"nb/{name}.ipynb": notebook(f"# {name}")}
    assert build(files).tree() == ["Rays", "Waves"]


def test_latex_that_only_binds_the_notebooks_for_print_is_passed_over(build):
    binding = r"\documentclass{book}\begin{document}\input{rays}\input{waves}\end{document}"
    course = build({"all.tex": binding, "rays.ipynb": notebook("# Rays"), "waves.ipynb": notebook("# Waves")})
    assert (course.tree(), course.warnings) == (["Rays", "Waves"], [])


def test_a_journals_article_about_the_course_is_no_chapter(build):
    paper = "---\ntitle: A course\naffiliations:\n- name: A school\n---\n# Summary"
    assert build({"paper/paper.md": paper, "a.md": "# Rays", "b.md": "# Waves"}).tree() == ["Rays", "Waves"]


def test_a_built_site_beside_the_folder_of_its_sources_needs_no_warning(build):
    files = {"source/conf.py": "project = 'Optics'", "source/index.rst": ".. toctree::\n\n   rays\n"}
    files |= {"source/rays.rst": "Rays\n====\n"} | {f"docs/{name}.html": PAGE for name in ("index", "rays")}
    course = build(files)
    assert (course.warnings, list(reasons(course))) == ([], ["docs"])


def test_of_blank_and_completed_versions_the_blank_are_read(build):
    course = build(lectures("blank", "a", "b", "c") | lectures("completed", "a", "b", "c"))
    assert course.tree() == [f"{name} of blank" for name in "ABC"]
    assert reasons(course) == {"completed": "its name suggests solutions"}


def test_a_file_that_was_downloaded_twice_is_read_once(build):
    files = {"a.md": "# Rays", "a (1).md": "# Rays", "b.md": "# Waves", "b (2).md": "# More waves"}
    assert sorted(build(files).tree()) == ["More waves", "Rays", "Waves"]


def test_notebooks_that_a_script_would_copy_into_the_book_are_found(build):
    files = {"jb/_toc.yml": "root: index\nchapters:\n- file: waves\n- file: rays", "jb/index.md": "# Optics"}
    files |= {f"notebooks/{name}.ipynb": notebook(f"# {name.title()}") for name in ("rays", "waves")}
    files["solutions/rays.ipynb"] = notebook("# Answers")
    assert build(files).tree() == ["Waves", "Rays"]


def test_a_page_that_is_made_from_a_readme_does_not_repeat_it(build):
    files = {"rays/README.md": "# Rays\n\n## Light bends", "rays/index.html": PAGE.format("Rays")}
    assert build({**files, "waves.md": "# Waves"}).tree() == [("Rays", ["Light bends"]), "Waves"]


def test_notebooks_follow_their_contents_page_and_their_latex_exports_stay_out(build):
    files = {"nb/00-TableOfContents.ipynb": notebook("# All\n\n1. [W](waves.ipynb)\n2. [R](rays.ipynb)")}
    for name in ("rays", "waves"):
        files[f"nb/{name}.ipynb"] = notebook(f"# {name.title()}")
        files[f"latex/{name}.tex"] = r"\documentclass{article}\begin{document}\section{A}B\end{document}"
    assert build(files).tree() == ["Waves", "Rays"]


def test_pandocs_template_is_no_chapter(build):
    template = r"\documentclass{book}\begin{document}\section{Title}$body$\end{document}"
    assert build({"common/pdf.tex": template, "a.md": "# Rays", "b.md": "# Waves"}).tree() == [
        "Rays",
        "Waves",
    ]


def test_of_a_lecture_that_is_kept_with_and_without_pauses_one_is_read(build):
    text = "\n\n".join(f"This is sentence number {at} of a lecture on rays." for at in range(30))
    files = {"1-rays.md": f"# Rays\n{text}", "1-rays-nopause.md": f"# Rays again\n{text}"}
    course = build({**files, "1-rays-more.md": f"# More\n{text[:700]}"})
    assert (course.tree(), list(reasons(course))) == (["Rays", "More"], ["1-rays-nopause.md"])


def test_an_old_version_of_a_file_or_a_folder_is_not_read(build):
    files = lectures("text", "a", "a_old", "b") | lectures("text_v1", "a", "b")
    assert build(files).tree() == ["A of text", "B of text"]


def test_of_each_season_the_latest_year_is_read_whatever_it_holds(build):
    files = (
        lectures("2020-fall", "a", "b") | lectures("2021-fall", "c", "d") | lectures("2021-spring", "e", "f")
    )
    assert {path.partition("/")[0] for path in build(files).course.read} == {"2021-fall", "2021-spring"}


def test_the_book_that_is_printed_from_the_notes_is_no_chapter(build):
    files = {f"{name}.md": f"# {name}" for name in "ABCDE"}
    course = build({**files, "notes.pdf": pdf([[], []], [("A", 0, None), ("B", 1, None)])})
    assert (course.tree(), list(reasons(course))) == (list("ABCDE"), ["notes.pdf"])


def test_an_edition_that_only_takes_in_a_preamble_and_a_text_is_the_book(build):
    files = {"preamble.tex": r"\documentclass{book}\begin{document}", "end.tex": r"\end{document}"}
    files["text.tex"] = "".join(rf"\chapter{{{name}}} Text." for name in "ABC")
    edition = "\\input{preamble}\n\\input{text}\n\\input{end}"
    assert build({**files, "print.tex": edition, "screen.tex": edition}).tree() == list("ABC")


def test_a_notebook_may_have_its_title_in_bold_above_its_sections(build):
    course = build({"a.ipynb": notebook("**Chapter 1: Rays**", "# Data", "# Plots"), "b.md": "# Waves"})
    assert course.tree() == [("Chapter 1: Rays", ["Data", "Plots"]), "Waves"]


def test_english_is_read_though_a_language_beside_it_is_not_known(build):
    files = {}
    for tag in ("de", "en", "fr", "th"):
        files |= lectures(tag, "a", "b", "c")
    assert build(files).tree() == [f"{name} of en" for name in "ABC"]


def test_two_of_many_notebooks_that_share_a_title_keep_it(build):
    files = {f"{name}.ipynb": notebook(f"# {name}") for name in "ABCDE"}
    files |= {f"{name}.ipynb": notebook("# Rays", f"## Step {name}") for name in "xy"}
    assert build(files).tree()[5:] == [("Rays (X)", ["Step x"]), ("Rays (Y)", ["Step y"])]


def test_a_heading_that_holds_all_others_is_a_notebooks_title_wherever_it_stands(build):
    course = build({"a.ipynb": notebook("Set up.", "## Rays", "### Shadows"), "b.md": "# Waves"})
    assert course.tree() == [("Rays", ["Shadows"]), "Waves"]


def test_of_bookdowns_settings_for_several_editions_the_drafts_are_not_read(build):
    files = {
        "index.Rmd": "---\ntitle: T\n---\n",
        "_output.yml": "",
        **{f"{at}.Rmd": f"# {at}" for at in "ABC"},
    }
    files["_bookdown_draft.yml"] = "rmd_files: [index.Rmd, A.Rmd, B.Rmd, C.Rmd]"
    files["_bookdown_final.yml"] = "rmd_files: [index.Rmd, B.Rmd, A.Rmd]"
    assert build(files).tree() == ["B", "A"]


def test_a_theme_for_the_readme_does_not_make_a_site_of_a_book(build):
    chapters = "".join(rf"\chapter{{{name}}} Text." for name in "ABC")
    book = rf"\documentclass{{book}}\begin{{document}}{chapters}\end{{document}}"
    files = {"_config.yml": "theme: minima", "book/book.tex": book, "examples/a.ipynb": notebook("# Toy")}
    assert build(files).tree() == list("ABC")


def test_a_note_that_joins_all_the_others_is_not_read(build):
    files = {f"text/{name}.md": f"# {name}\n\nThis is all that there is to say of {name}." for name in "ABCD"}
    course = build({**files, "all.md": "\n\n".join(files.values())})
    assert (course.tree(), list(reasons(course))) == (list("ABCD"), ["all.md"])


def test_a_pdf_that_a_notebooks_code_opens_is_its_data(build):
    files = {"a.ipynb": notebook("# Files", "`open('sample.pdf')`"), "b.md": "# Waves"}
    assert build({**files, "sample.pdf": pdf([[], []], [("A", 0, None)])}).tree() == ["Files", "Waves"]


def test_solutions_are_known_though_they_have_a_number_of_their_own(build):
    names = ["1-Guess the colour", "2-Guess the colour - Solution", "3-Light and shade homework solutions"]
    course = build({f"{name}.md": f"# {name[2:]}" for name in [*names, "4-Exact solutions"]})
    assert course.tree() == ["Guess the colour", "Exact solutions"]


def test_notebooks_that_are_titled_as_the_pages_of_a_site_are_no_part(build):
    files = {"source/conf.py": "project = 'Optics'", "source/index.rst": ".. toctree::\n\n   a\n   b\n"}
    for name, title in (("a", "Rays"), ("b", "Waves")):
        files |= {f"source/{name}.rst": f"{title}\n=====\n", f"nb/{title}-1.ipynb": notebook(f"# {title}")}
    assert build(files).tree() == ["Rays", "Waves"]


def test_an_index_notebook_with_the_contents_is_no_chapter_and_names_one_that_has_its_title(build):
    links = "## Contents\n- [Rays](1.ipynb)\n- [B](2.ipynb)\n- [C](3.ipynb)"
    files = {f"{at}.ipynb": notebook(f"# {title}") for at, title in enumerate(["Optics", "B", "C"], 1)}
    course = build({**files, "Index.ipynb": notebook("# Optics", links, "## Needs", "## Thanks")})
    assert (course.title, course.tree()) == ("Optics", ["Rays", "B", "C"])


def test_many_examples_do_not_outweigh_a_book(build):
    chapters = "".join(rf"\chapter{{{name}}} Text." for name in "ABC")
    book = rf"\documentclass{{book}}\begin{{document}}{chapters}\end{{document}}"
    assert build({"book.tex": book, **lectures("examples", *"abcdefgh")}).tree() == list("ABC")


def test_a_notebooks_export_to_latex_is_not_read_again(build):
    files = {}
    for name in ("Rays", "Waves"):
        cell = f'{{"cell_type": "markdown", "metadata": {{}}, "source": "# {name}"}}'
        files[f"{name}.ipynb"] = f'{{"nbformat": 4, "metadata": {{}}, "cells": [{cell}]}}'
        files[f"tex/{name}.tex"] = (
            r"\documentclass{article}\definecolor{incolor}{rgb}{0,0,1}"
            rf"\begin{{document}}\section{{{name}}}Text.\end{{document}}"
        )
    assert build(files).tree() == ["Rays", "Waves"]


def test_a_preamble_outside_the_course_makes_no_file_a_book(tmp_path):
    (tmp_path / "course").mkdir()
    (tmp_path / "preamble.tex").write_text(r"\documentclass{book}\begin{document}")
    edition = tmp_path / "course" / "print.tex"
    edition.write_text("\\input{../preamble}\n\\input{text}")
    assert is_latex_main(edition, Folder(tmp_path).holds)
    assert not is_latex_main(edition, Folder(edition.parent).holds)
