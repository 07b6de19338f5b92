import pytest

import topicmaps


@pytest.fixture
def document(build):
    def document(preamble, body, kind="{article}", files=None):
        main = (
            f"\\documentclass{kind}\n{preamble}\n\\begin{{document}}\n\\section{{Rays}} Before.\n\n"
            f"{body}\n\nAfter.\n\\end{{document}}\nSECRET"
        )
        return build({"main.tex": main, **(files or {})}, "main.tex")

    return document


def published(course, tmp_path):
    topicmaps.write(course.map, tmp_path / "map.xtm")
    pages = (course.page(name).text_content() for name in course.files if name.endswith(".html"))
    return " ".join([(tmp_path / "map.xtm").read_text("utf-8"), *pages, *course.warnings])


SOLUTION = r"\begin{solution}SECRET \index{SECRET} \subsection{SECRET}\end{solution} Shown"
SOL = SOLUTION.replace("solution", "sol")
QUESTIONS = r"""\begin{questions}\question[2] Shown \fillin[SECRET][2cm] \answerline[SECRET]
    \begin{parts}\part One \begin{solutionorlines}[1in]SECRET\end{solutionorlines}\end{parts}
    \begin{solutionbox}{2cm}SECRET\end{solutionbox}\end{questions}"""
HIDDEN = {
    "exam": ("", SOLUTION + QUESTIONS, "{exam}"),
    "noprintanswers": (r"\noprintanswers", SOLUTION, "[answers]{exam}"),
    "answers in one group": ("", r"{\printanswers} " + SOLUTION, "{exam}"),
    "own solution in exam": (r"\newenvironment{sol}{\begin{solution}}{\end{solution}}", SOL, "{exam}"),
    "comment": (r"\usepackage{comment}\excludecomment{sol}", SOL),
    "versions": (r"\excludeversion{sol}", SOL + r"\processifversion{sol}{SECRET}"),
    "definitions in versions": (
        r"""\excludecomment{tutor}\includecomment{class}\newcommand\a[1]{#1}
        \begin{class}\renewcommand\a[1]{}\end{class}\begin{tutor}\def\b{}\end{tutor}""",
        r"\a{SECRET}\ifdefined\b SECRET\fi Shown",
    ),
    "answers": (r"\usepackage{answers}\Newassociation{sol}{Solution}{ans}", SOL),
    "exsheets": (r"\usepackage{exsheets}", SOLUTION + r"\blank{SECRET}"),
    "xsim": (r"\usepackage{xsim}\xsimsetup{solution/print=false}", SOLUTION),
    "xsim type": (r"\usepackage{xsim}\DeclareExerciseType{q}{exercise-env=q, solution-env = sol}", SOL),
    "exercise": (
        r"\usepackage[noanswer]{exercise}",
        r"\begin{Answer}SECRET\end{Answer}\shipoutAnswer"
        r"\begin{ExerciseList}\Exercise One \Answer SECRET \Exercise Shown\end{ExerciseList}",
    ),
    "probsoln": (r"\usepackage{probsoln}", r"\begin{onlysolution}SECRET\end{onlysolution} Shown"),
    "optional": (r"\usepackage[student]{optional}", r"\opt{teacher}{SECRET}\opt{all,student}{Shown}"),
    "notes": (r"\usepackage{fixme}", r"\todo[inline]{SECRET}\fxnote{SECRET}\note<2>[item]{SECRET} Shown"),
    "newif": (r"\newif\ifsol", r"\ifsol SECRET \ifpdf\else\fi SECRET\else Shown\fi"),
    "let": (r"\let\ifsol\iffalse", r"\ifsol SECRET\fi \unless\ifsol Shown\fi"),
    "ifthen": (
        r"\newboolean{a}\newboolean{b}\setboolean{a}{true}\def\who{student}",
        r"\ifthenelse{\boolean{a} \AND \(\boolean{b} \OR \equal{\who}{tutor}\)}{SECRET}{Shown}",
    ),
    "toggle": (r"\newtoggle{a}\newbool{b}\booltrue{b}", r"\iftoggle{a}{SECRET}{}\notbool{b}{SECRET}{Shown}"),
    "ifdefined": ("", r"\ifdefined\a SECRET\fi \ifdef{\a}{SECRET}{}\ifx\a\undefined Shown\else SECRET\fi"),
    "csname": ("", r"\expandafter\ifx\csname a\endcsname\relax Shown\else SECRET\fi"),
    "number": (
        r"\def\a{0}\newcounter{b}\setcounter{b}{2}",
        r"\ifnum\a=1 SECRET\fi \if\a1 SECRET\fi \ifcase\value{b}SECRET\or SECRET\or Shown\else SECRET\fi",
    ),
    "empty macro": (r"\newcommand{\a}[1]{#1}\renewcommand{\a}[1]{\@empty\v@space}", r"\a{SECRET} Shown"),
    "gobble": (
        r"\newif\if@a\def\a{\if@a\expandafter\@firstofone\else\expandafter\@gobble\fi}",
        r"\a{SECRET} Shown",
    ),
    "shown in one group": (r"\newcommand\a[1]{}", r"{\renewcommand\a[1]{#1}\a{Shown}} \a{SECRET}"),
    "delimited": (r"\long\def\a#1\b{}", r"\a SECRET \b Shown"),
    "phantom": ("", r"\underline{\phantom{SECRET}} $\phantom{SECRET}$ Shown"),
    "box": (r"\newenvironment{sol}{\setbox0=\vbox\bgroup}{\egroup}", SOL),
    "lrbox": (r"\newenvironment{sol}{\begin{lrbox}{\a}}{\end{lrbox}}", SOL),
    "as comment": (r"\newif\ifa\newenvironment{sol}{\ifa\else\expandafter\comment\fi}{\endcomment}", SOL),
    "let comment": (r"\newtheorem{sol}{Solution}\let\sol\comment\let\endsol\endcomment", SOL),
    "iffalse environment": (r"\newenvironment{sol}{\iffalse}{\fi}", SOL),
    "environ": (r"\newif\ifa\NewEnviron{sol}{\ifa\BODY\fi}", SOL),
    "xparse": (r"\NewDocumentEnvironment{sol}{o +b}{\IfValueT{#1}{#2}}{}", SOL),
    "overlays": (
        "",
        r"""\begin{frame}{A}\only<0>{SECRET}\only<article>{SECRET}\alt<0>{SECRET}{Shown}\invisible{SECRET}
        \begin{itemize}\item<0> SECRET \item b\end{itemize}\begin{block}<0>{SECRET}\end{block}\end{frame}""",
        "{beamer}",
    ),
    "modes": ("", r"\mode<article>{SECRET}\mode<handout> SECRET \mode<all> Shown", "{beamer}"),
    "between frames": ("", r"\mode* SECRET \begin{frame}{A}Shown\end{frame} SECRET \mode<all>", "{beamer}"),
    "handout": ("", r"\only<handout:0>{SECRET}\only<0|handout:1>{Shown}", "[handout]{beamer}"),
}


@pytest.mark.parametrize("case", HIDDEN.values(), ids=HIDDEN)
def test_what_the_author_switched_off_is_not_published(document, tmp_path, case):
    course = document(*case)
    text = published(course, tmp_path)
    assert "SECRET" not in text
    assert [word in course.page("main.html").text_content() for word in ("Shown", "After")] == [True, True]
    assert course.warnings == []


ANSWER = r"\begin{solution}Answered\end{solution}"
SHOWN = {
    "exam": ("", ANSWER, "[answers]{exam}"),
    "printanswers": (r"\printanswers", r"\fillin[Answered]", "{exam}"),
    "beamer": ("", ANSWER, "{beamer}"),
    "theorem": (r"\newtheorem{solution}{Solution}", ANSWER),
    "comment": ("%\\excludecomment{solution}\n\\specialcomment{solution}{}{}", ANSWER),
    "exsheets": (r"\usepackage{exsheets}\SetupExSheets[solution]{print=true}", ANSWER),
    "printed later": (r"\usepackage{xsim}", ANSWER + r"\printsolutions"),
    "used box": (r"\newenvironment{solution}{\begin{lrbox}{\a}}{\end{lrbox}\usebox{\a}}", ANSWER),
    "environ": (r"\newif\ifa\atrue\NewEnviron{solution}{\ifa\BODY\fi}", ANSWER),
    "global": (r"\newif\ifa", r"{\global\atrue}\ifa Answered\fi"),
}


@pytest.mark.parametrize("case", SHOWN.values(), ids=SHOWN)
def test_what_the_author_switched_on_is_published(document, case):
    course = document(*case)
    assert ("Answered" in course.page("main.html").text_content(), course.warnings) == (True, [])


def test_an_exam_is_a_list_in_which_the_correct_choice_looks_like_the_others(document):
    body = r"""\begin{questions}\question[3] Which? \begin{parts}\part First
        \begin{choices}\choice Red \CorrectChoice Blue\end{choices}\end{parts}\end{questions}"""
    course = document("", body, "{exam}")
    choices = course.page("main.html").xpath("ol/li/ol/li/ol/li")
    assert ([each.text_content().strip() for each in choices], course.tree()) == (["Red", "Blue"], ["Rays"])


@pytest.mark.parametrize(("options", "shown"), [("", False), ("[key]", True)])
def test_an_option_of_the_authors_package_counts_only_if_it_is_given(document, options, shown):
    package = r"\newif\if@key\DeclareOption{key}{\@keytrue}\ProcessOptions\def\key#1{\if@key#1\fi\v@space}"
    course = document(rf"\usepackage{options}{{own}}", r"\key{Answered}", files={"texmf/own.sty": package})
    assert ("Answered" in course.page("main.html").text_content()) == shown


@pytest.mark.parametrize(
    "body",
    [SOLUTION, r"\answer{SECRET}", r"\ifteacher SECRET\fi", r"\ifnosolutions\else SECRET\fi"],
)
def test_what_seems_to_be_a_solution_and_cannot_be_decided_is_left_out_with_a_warning(
    document, tmp_path, body
):
    course = document(r"\usepackage{elsewhere}", body)
    assert "SECRET" not in published(course, tmp_path)
    assert [warning.line for warning in course.map.warnings] == [6]


def test_any_other_guess_takes_the_first_branch_and_warns_once(document):
    course = document("", r"\iflong First\else Second\fi \iflong again\fi \ifdim\width>2pt wide\fi")
    assert course.page("main.html").xpath("p")[1].text_content() == "Firstagain wide"
    assert len(course.warnings) == 1
    assert "\\iflong, and it was taken as true" in course.warnings[0]


def test_includeonly_leaves_out_the_other_files_and_references_to_them_become_text(document):
    files = {"one.tex": r"\section{One} See \ref{two}.", "two.tex": r"\section{Two}\label{two}"}
    course = document(r"\includeonly{one}", r"\include{one}\include{two}", files=files)
    assert (course.tree(), course.warnings) == (["Rays", "One"], [])


def test_frames_that_the_handout_lacks_are_hidden_where_there_is_a_handout(document, tmp_path):
    body = r"\begin{frame}<handout:0>{SECRET}\end{frame}"
    course = document("", body, "{beamer}", {"main-handout.pdf": b"%PDF"})
    assert "SECRET" not in published(course, tmp_path)
    assert course.warnings == ["Hidden slides are left out until you show them: frame 1."]


def test_an_end_of_the_document_in_an_included_file_ends_it_all(document):
    course = document("", r"\input{a}\section{Draft}", files={"a.tex": r"\section{A}\end{document}"})
    assert course.tree() == ["Rays", "A"]


@pytest.mark.parametrize("body", [r"\iffalse SECRET", r"\begin{sol} SECRET"])
def test_hiding_that_never_ends_hides_the_rest_and_says_so(document, tmp_path, body):
    course = document(r"\excludecomment{sol}", body)
    assert "SECRET" not in published(course, tmp_path)
    assert "hides the rest" in course.warnings[0]


def test_white_text_on_white_paper_is_left_out_with_a_warning(document, tmp_path):
    course = document("", r"The answer is \textcolor{white}{SECRET}.")
    assert "SECRET" not in published(course, tmp_path)
    assert any("White text" in warning for warning in course.warnings)
    assert "Shown" in published(document("", r"\colorbox{blue}{\textcolor{white}{Shown}}"), tmp_path)
