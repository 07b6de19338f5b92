import pytest

from documents import PROSE, pdf
from topicmaps import TopicMapError


@pytest.fixture
def latex(build):
    def latex(body, preamble="", files=None):
        main = (
            f"\\documentclass{{book}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}"
            f"\n\\chapter{{After}}"
        )
        return build({"main.tex": main, **(files or {})}, "main.tex")

    return latex


def test_parts_chapters_and_sections_nest_across_included_files(latex):
    course = latex(
        r"\chapter*{Acknowledgments}\part{P}\include{ch/one} \input two_b \chapter*{Notes}",
        r"\title{The \emph{Book}\thanks{To all}}",
        {
            "ch/one.tex": r"\chapter[Short]{One}\section{A}Text.\input{ch/deep.tex}",
            "ch/deep.tex": r"\subsection*{B}",
            "two_b.tex": r"\chapter{Two}",
        },
    )
    assert course.title == "The Book"
    assert course.tree() == [("P", [("One", [("A", ["B"])]), "Two", "Notes"])]
    assert (course.link("B"), course.excerpt("A"), course.warnings) == ("one.html#b", "Text.", [])


@pytest.mark.parametrize(
    ("written", "title"),
    [
        (r"G\"odel, Erd\H{o}s \& Vorono\u{\i}", "Gödel, Erdős & Voronoĭ"),
        (r"``Fast'' sorts---in $O(n^2 \log n)$", "“Fast” sorts—in O(n² log n)"),
        (r"{\tt a\_b} and \verb|c%d|~\ldots\footnote{Aside.}", "a_b and c%d …"),
        (r"\texorpdfstring{$\alpha$}{alpha}-\textcolor{red}{beta}\\ 50\%\label{x}", "α-beta 50%"),
        ("Two % comment\n  lines", "Two lines"),
        ("#List#: #a%b#", "List: a%b"),
    ],
)
def test_titles_come_out_as_readable_text(latex, written, title):
    assert latex(f"\\section{{{written}}}").tree() == [title]


def test_comments_listings_and_dead_branches_are_not_content(latex):
    body = r"""
        \section{Real} % \section{No}
        \begin{verbatim}\section{No}\end{verbatim} \begin{comment}\section{No}\end{comment}
        \begin{py}\section{No}\end{py} \iffalse \ifx\a\b \fi \section{No} \else \section{Else} \fi
        \ifdraft \section{No} \fi $a \iff b$"""
    course = latex(body, r"\newif\ifdraft \usepackage{own}", {"own.sty": r"\lstnewenvironment{py}{}{}"})
    assert course.tree() == ["Real", "Else"]


def test_index_entries_become_terms(latex):
    course = latex(r"""
        \section{A} Unrelated. A heap\index{heap} is a tree. \index{heap!binary}\index{binary heap}
        \index{alpha@$\alpha$|(}\index{pile|see{heap}}\index{queue|seealso{heap}}\index{height!of a tree}
        \index{heap!skew}\index{wow"!}\index{stack}
        \section{B} \index{heap}\index{alpha@$\alpha$|)}\index{stack|textbf}""")
    assert course.tree() == [
        ("A", ["heap", "binary heap", "α", "queue", "height of a tree", "heap, skew", "wow!"]),
        ("B", ["stack"]),
    ]
    assert (course.aliases("heap"), course.excerpt("heap")) == (["pile"], "A heap is a tree.")
    assert course.uses == {("B", "heap"), ("A", "stack")}
    assert course.references == {("binary heap", "heap"), ("heap, skew", "heap"), ("queue", "heap")}


def test_without_an_index_definitions_give_the_terms(latex):
    assert latex(r"\section{A}\begin{definition}A \emph{group} is a set.\end{definition}").terms == ["group"]


def test_references_lead_to_the_section_that_holds_the_label(latex):
    course = latex(
        r"""\chapter{One}\section{A}\label{sec:a} \begin{thm}\label{t}True.\end{thm}
        \section{B}\begin{equation}x \label{e}\end{equation}
        \chapter{Two} \ref{sec:a}; \cref{t}; \eqref{e}; \hyperref[t]{this}; \ref{gone}""",
        r"\newtheorem{thm}{Theorem}[chapter]",
    )
    assert course.references == {("Two", "A"), ("Two", "B")}
    assert course.page("two.html").find("p").text_content() == "1.1; Theorem 1.1; (1.1); this; ?"
    assert (course.topic("A").id, course.dead_links()) == ("sec-a", set())
    assert [warning.line for warning in course.map.warnings] == [5]


def test_the_authors_wrappers_are_expanded(latex):
    preamble = r"""
        \newcommand{\topic}[2][misc]{\section{#2}\label{#1:s}} \def\term#1{\emph{#1}\index{#1}}
        \newcommand\see[1]{\ref{#1:s}} \let\idx\index \NewDocumentCommand{\load}{m}{\input{parts/#1}}
        \newenvironment{unit}[1]{\chapter{#1}}{} \let\old\section \renewcommand{\section}{\newpage\old}"""
    course = latex(
        r"\begin{unit}{U}\topic[a]{A}\term{x-ray}\load{b}\end{unit}",
        preamble,
        {"parts/b.tex": r"\topic{B}\see{a}\idx{y}"},
    )
    assert course.tree() == [("U", [("A", ["x-ray"]), ("B", ["y"])])]
    assert course.references == {("B", "A")}


def test_frames_are_leaves_and_continued_ones_count_once(latex):
    course = latex(r"""
        \frame{\titlepage} \begin{frame}{Outline}\tableofcontents\end{frame} \section{S}
        \begin{frame}[fragile]{First}{Subtitle}
        \begin{itemize}[<+->]\item<2-> One \item Two\end{itemize}\end{frame}
        \begin{frame}{First (cont.)}More \note{Private}\end{frame}
        \begin{frame}<1>\frametitle{Second}\only<2>{Shown}\end{frame} \frame{\frametitle{Third}Text}
        \begin{frame}{Fourth}\end{frame}""")
    assert course.tree() == [("S", ["First", "Second", "Third", "Fourth"])]
    assert (course.excerpt("Second"), course.link("Second")) == ("Shown", "main.html#second")
    assert b"Private" not in course.files["main.html"]


def test_includes_that_are_missing_circular_or_outside_are_warnings(latex, folder):
    (folder.parent / "secret.tex").write_text(r"\section{Classified}")
    course = latex(
        f"\\section{{A}}\n\\input{{gone}}\n\\input{{main}}\n\\input{{../secret}}"
        f"\n\\input{{{folder.parent}/secret}}"
    )
    assert course.tree() == ["A"]
    assert [warning.line for warning in course.map.warnings] == [4, 5, 6, 7]
    assert "outside" in course.warnings[2]


def test_a_macro_that_never_ends_is_given_up(latex):
    course = latex(r"\section{A}\a\section{B}", r"\def\a{\b\b}\def\b{\a\a}")
    assert course.tree() == ["A", "B"]
    assert "without end" in course.warnings[0]


def test_an_unbalanced_dollar_or_brace_does_not_swallow_the_book(latex):
    assert latex("\\section{A} costs $5\n\n\\section{B} {open \\section{C} }} \\section{D}").tree() == list(
        "ABCD"
    )


def test_text_within_a_formula_may_hold_a_formula(latex):
    [math] = latex(r"\section{A} \[ 1 \text{ if $x<2$} \]").page("main.html").iter("math")
    assert "".join(math.text_content().split()) == "1ifx<2"


def test_a_declared_encoding_and_german_shorthands_are_read(build):
    text = (
        "\\documentclass{article}\n\\usepackage[latin1]{inputenc}"
        '\n\\usepackage[ngerman]{babel}\n\\begin{document}\\section{Grö"se "Ubung}'
    )
    course = build({"a.tex": text.encode("latin-1")})
    assert (course.tree(), course.warnings) == (["Größe Übung"], [])


def test_in_a_folder_each_document_is_a_lecture(build):
    deck = r"\documentclass{beamer}\title{%s}\begin{document}\begin{frame}{%s}x\end{frame}\end{document}"
    course = build({"l10.tex": deck % ("Ten", "T"), "l2.tex": deck % ("Two", "S"), "README.md": "# Hi"})
    assert course.tree() == [("Two", ["S"]), ("Ten", ["T"])]


def test_a_document_without_content_is_refused(latex):
    with pytest.raises(TopicMapError, match="no chapters"):
        latex("")


def test_hidden_frames_stay_private_and_a_frame_may_borrow_its_sections_name(build):
    deck = r"""
        \documentclass{beamer}\begin{document}\section{Rays}
        \begin{frame}<0>{Answers} Private \end{frame}
        \frame<presentation:0>[plain]{\frametitle{Spare} Private}
        \begin{frame}<handout:0>{\secname: a demonstration} Live \end{frame}
        \begin{frame}<10>{Lenses} Convex \end{frame}
        \end{document}"""
    course = build({"a.tex": deck}, "a.tex")
    assert course.tree() == [("Rays", ["Rays: a demonstration", "Lenses"])]
    assert b"Private" not in course.files["a.html"]
    assert course.warnings == ["Hidden slides are left out until you show them: frame 1, frame 2."]


def test_pdf_figures_are_shown_and_one_that_cannot_be_is_not_called_absent(latex):
    course = latex(
        r"\section{A}\includegraphics[width=.5\textwidth]{ray}\includegraphics[page=2]{ray.pdf}"
        r"\includegraphics{old}\includegraphics{gone}",
        r"\graphicspath{{figures/}}",
        {"figures/ray.pdf": pdf([[(10, "Ray")], []], size=(90, 90)), "figures/old.eps": "%!PS"},
    )
    pictures = [(each.get("src"), each.get("width")) for each in course.page("main.html").iter("img")]
    assert pictures == [("figures/ray.pdf.png", "340"), ("figures/ray.pdf-2.png", "120")]
    assert course.files["figures/ray.pdf.png"].startswith(b"\x89PNG")
    assert '"gone" is not in' in course.warnings[0]
    assert '"old" is in a format' in course.warnings[1]


def test_a_listing_from_a_file_shows_only_the_lines_that_the_author_chose(latex):
    course = latex(
        r"\section{A}\lstinputlisting[firstline=2,lastline=3]{a.py} \code{a_b}"
        "\n\\begin{shown}\n\\section{No}\n\\end{shown}",
        r"\newcommand{\code}{\lstinline}\newenvironment{shown}{\verbatim}{\endverbatim}",
        {"a.py": "one\ntwo\nthree\nsolution\n"},
    )
    code = [each.text_content() for each in course.page("main.html").iter("code")]
    assert (code, course.tree()) == (["two\nthree", "a_b", "\\section{No}"], ["A"])


def test_boxes_of_tcolorbox_and_thmtools_have_their_titles(latex):
    course = latex(
        r"\section{A}\begin{hint}{Look}x\end{hint}\begin{law}{Snell}{s}y\end{law}"
        r"\begin{thm}z\end{thm} \ref{law:s}",
        r"\newtcolorbox{hint}[1]{colback=red,title={Hint, #1}}\newtcbtheorem{law}{Law}{colback=red}{law}"
        r"\declaretheorem[name=Satz]{thm}",
    )
    titles = [each.text_content() for each in course.page("main.html").find_class("title")]
    assert (titles, course.warnings) == (["Hint, Look", "Law 1 (Snell)", "Satz 1"], [])


def test_entries_of_a_glossary_are_terms_under_their_names(latex):
    course = latex(
        r"\section{A} The \gls{fl} of an \gls{slr}.",
        r"\usepackage[french]{babel}\usepackage{glossaries}\newacronym{slr}{SLR}{single-lens reflex}"
        r"\newglossaryentry{fl}{name={focal length},description={A distance}}",
    )
    assert (course.excerpt("A"), course.terms) == ("The focal length of an SLR.", ["focal length", "SLR"])
    assert b'lang="fr"' in course.files["main.html"]


def test_a_subfile_takes_the_macros_of_its_main_file_whichever_is_read(build):
    files = {
        "main.tex": r"\documentclass{book}\def\on{Lenses}\begin{document}\subfile{a}\part{B}\end{document}",
        "a.tex": r"\documentclass[main]{subfiles}\def\x{}\begin{document}\section{\on}\end{document} Draft",
    }
    assert (build(files, "main.tex").tree(), build(files, "a.tex").tree()) == (["Lenses", "B"], ["Lenses"])


def test_beamer_has_parts_links_between_frames_and_items_that_overlays_repeat(build):
    deck = r"""\documentclass{beamer}\newcommand<>{\mark}[1]{\alert#2{#1}}
        \AtBeginSection[]{\begin{frame}{Overview}x\end{frame}}
        \begin{document}\part{Rays}\section{Lenses}
        \begin{frame}[label=thin]{Thin}{Convex}
        \begin{itemize}\only<1>{\item Focus}\only<2>{\item \mark<2>{Focus}}\end{itemize}\end{frame}
        \againframe<2>{thin} \begin{frame}{Thick}\hyperlink{thin<2>}{Back}
        \only<1>{48}\only<2>{\textcolor{red}{48}} \only<1>{in}\only<2>{out}\end{frame}\end{document}"""
    course = build({"a.tex": deck}, "a.tex")
    assert course.tree() == [("Rays", [("Lenses", ["Thin", "Thick"])])]
    assert course.excerpt("Thick") == "Back 48 in out"
    assert (course.references, len(course.page("a.html").findall(".//li"))) == ({("Thick", "Thin")}, 1)


def test_decks_in_subfolders_are_the_lectures_and_their_figures_are_not(build):
    deck = r"""\documentclass{beamer}\title{%s}\begin{document}
        \begin{frame}{Plot}\includegraphics{figures/plot}\end{frame}\end{document}"""
    files = {f"week{number}/slides.tex": deck % title for number, title in ((1, "Lenses"), (2, "Mirrors"))}
    files |= {f"week{number}/figures/plot.pdf": pdf([[(10, PROSE)]]) for number in (1, 2)}
    course = build(files)
    assert course.tree() == [("Lenses", ["Plot"]), ("Mirrors", ["Plot"])]
    assert (course.warnings, course.dead_links()) == ([], set())


def test_files_above_the_document_are_read_once_the_courses_folder_is_named(build, folder):
    deck = r"""\documentclass{beamer}\input{../style}\begin{document}
        \begin{frame}{\lens{} formula}\includegraphics{../lens}\end{frame}\end{document}"""
    files = {"week1/slides.tex": deck, "style.tex": r"\newcommand{\lens}{Thin lens}", "lens.png": b"\x89PNG"}
    assert "--folder" in build(files, "week1/slides.tex").warnings[0]
    course = build(files, "week1/slides.tex", folder=folder)
    assert (course.tree(), course.warnings, "lens.png" in course.files) == (["Thin lens formula"], [], True)


def test_a_macro_may_set_its_argument_as_inline_code(latex):
    course = latex(r"\section{A}\index{print@\code{my\_print}}", r"\newcommand{\code}[1]{\lstinline!#1!}")
    assert course.terms == ["my_print"]


def test_verbatim_code_may_begin_with_a_bracket(build):
    body = "\\section{Lists}\n\\begin{verbatim}\n[10, 20]\n['a']\n\\end{verbatim}"
    course = build({"a.tex": f"\\documentclass{{article}}\\begin{{document}}{body}\\end{{document}}"})
    assert course.page("a.html").find(".//pre").text_content().strip() == "[10, 20]\n['a']"


def test_a_listing_may_have_its_label_among_its_options(build):
    body = r"""\section{Loops}\begin{lstlisting}[caption=A loop,label={lst:a_loop}]
    pass\end{lstlisting}\lstinputlisting[label=lst:b]{b.py}\section{Use}\ref{lst:a_loop}, \ref{lst:b}"""
    course = build(
        {"a.tex": rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}", "b.py": "1"}
    )
    assert (course.warnings, course.references) == ([], {("Use", "Loops")})
    assert course.ids == ["loops", "use"]


def test_a_section_may_be_written_as_an_environment(latex):
    course = latex(
        r"\chapter{One}\begin{section}{A}\label{a}Text.\begin{subsection}{B}More.\end{subsection}\end{section}"
    )
    assert course.tree() == [("One", [("A", ["B"])])]
    assert course.excerpt("B") == "More."


def test_chapters_that_make_would_copy_are_read_where_they_lie(latex):
    files = {"one.tex": r"\chapter{One}", "two.tex": r"\chapter{Two}"}
    course = latex(r"\input{latex.out/two}\input{latex.out/one}\input{answers/one}", files=files)
    assert course.tree() == ["Two", "One"]
