"""Stand-ins for the classes and packages that hide text or declare boxes, written in the LaTeX that is read.

`\\HiddenUnless{environments}{flag}` keeps their bodies in a box of the same name while the flag is false.
`\\HideUpTo{commands}` hides all up to one of those, or to the end of the group.
`\\DefineFromOption{macro}{key}{options}` defines a macro as one value of a list of options.
"""

KERNEL = r"""
\def\@gobble#1{} \def\@gobbletwo#1#2{} \def\@firstofone#1{#1} \def\@empty{} \def\empty{}
\def\@firstoftwo#1#2{#1} \def\@secondoftwo#1#2{#2} \def\AtBeginDocument#1{#1} \def\AtEndPreamble#1{#1}
\def\AtEndOfPackage#1{#1} \def\AtEndOfClass#1{#1} \def\csdef#1{\expandafter\def\csname#1\endcsname}
\NewDocumentCommand\DeclareMathOperator{smm}{\def#2{\operatorname{#3}}}
\def\DeclarePairedDelimiter#1#2#3{\NewDocumentCommand#1{som}{\left#2##3\right#3}}
\def\specialcomment#1#2#3{\newenvironment{#1}{#2}{#3}\includecomment{#1}}
\def\newmdtheoremenv{\DropOptions\newtheorem} \def\mdtheorem{\DropOptions\newtheorem}
\def\spnewtheorem{\newtheorem} \NewDocumentCommand\DropOptions{mo}{#1}
\newcommand\newmdenv[2][]{\newenvironment{#2}[1][]{\begin{block}{}}{\end{block}}}
\newcommand\newtcbtheorem[5][]{\newtheorem{#2-box}{#3}\newtheorem*{#2-plain}{#3}
  \newenvironment{#2}[3][]{\begin{#2-box}[##2]\label{#5:##3}}{\end{#2-box}}
  \newenvironment{#2*}[2][]{\begin{#2-plain}[##2]}{\end{#2-plain}}}
\NewDocumentCommand\note{d<>od<>m}{} \NewDocumentCommand\againframe{d<>oom}{}
\newcommand\todo[2][]{} \newcommand\missingfigure[2][]{} \def\pdfpcnote#1{} \def\pdfnote#1{}
\newcommand\AtBeginSection[2][]{} \let\AtBeginSubsection\AtBeginSection \def\AtBeginPart#1{}
\let\AtBeginSubsubsection\AtBeginSection \def\AtBeginLecture#1{}
\def\hypertarget#1#2{\label{#1}#2} \def\includesvg{\includegraphics} \def\pgfimage{\includegraphics}
\def\epsfbox{\includegraphics} \def\epsffile{\includegraphics}
\def\epsfig#1{\DefineFromOption{epsfile}{file}{#1}\includegraphics{\epsfile}}
\newcommand\pgfdeclareimage[3][]{\csdef{image #2}{\includegraphics[#1]{#3}}}
\def\pgfuseimage#1{\csname image #1\endcsname}
"""

_BLANK = r"\_\_\_\_\_"
_SOLUTION = r"\newtheorem*{solution}{Solution}"
_EXERCISE_SHEETS = rf"""{_SOLUTION} \newif\ifprintsolution \HiddenUnless{{solution}}{{ifprintsolution}}
\NewDocumentCommand\blank{{som}}{{\ifprintsolution#3\else{_BLANK}\fi}}
\NewDocumentCommand\printsolutions{{so}}{{\usebox{{solution}}}} \let\printallsolutions\printsolutions
\def\PrintSolutionsTF#1#2{{\ifprintsolution#1\else#2\fi}} \let\IfSolutionPrintTF\PrintSolutionsTF
\def\PrintSolutionsT#1{{\ifprintsolution#1\fi}} \let\IfSolutionPrintT\PrintSolutionsT
\def\PrintSolutionsF#1{{\ifprintsolution\else#1\fi}} \let\IfSolutionPrintF\PrintSolutionsF
"""
_GLOSSARIES = r"""\def\newglossaryentry#1#2{\DefineFromOption{entry #1}{name}{#2}}
\def\longnewglossaryentry#1#2#3{\newglossaryentry{#1}{#2}} \newcommand\loadglsentries[2][]{\input{#2}}
\newcommand\newacronym[4][]{\csdef{entry #2}{#3}\csdef{long #2}{#4}} \let\newabbreviation\newacronym
\def\glsentryname#1{\ifcsdef{entry #1}{\csname entry #1\endcsname}{#1}}
\NewDocumentCommand\gls{som}{\glsentryname{#3}\index{\glsentryname{#3}}} \let\Gls\gls \let\acrshort\gls
\NewDocumentCommand\glspl{som}{\gls{#3}s} \let\Glspl\glspl \def\acrlong#1{\csname long #1\endcsname}
\def\acrfull#1{\acrlong{#1} (\gls{#1})} \newcommand\glslink[3][]{#3} \let\glsdisp\glslink
"""
_EXAM_SOLUTIONS = ("solution", "solutionorbox", "solutionorlines", "solutionordottedlines", "solutionorgrid")

PACKAGES = {
    "beamer": _SOLUTION,
    "beamerarticle": _SOLUTION,
    "llncs": _SOLUTION,
    "exam": rf"""\newif\ifprintanswers \DeclareOption{{answers}}{{\printanswerstrue}} \ProcessOptions
        \def\printanswers{{\printanswerstrue}} \def\noprintanswers{{\printanswersfalse}}
        \newtheorem*{{answer-box}}{{Solution}}
        \def\titledquestion#1{{\question\textbf{{#1}} \DropOptions{{}}}}
        \def\CorrectChoice{{\choice\ifprintanswers ✓ \fi}} \let\correctchoice\CorrectChoice
        \NewDocumentCommand\fillin{{O{{}}o}}{{\ifprintanswers\underline{{#1}}\else{_BLANK}\fi}}
        \newcommand\answerline[1][]{{\fillin[#1]}}
        \def\fillwithlines#1{{}} \let\fillwithdottedlines\fillwithlines \let\makeemptybox\fillwithlines
        \newenvironment{{solutionbox}}[1]{{\begin{{answer-box}}}}{{\end{{answer-box}}}}"""
    + "".join(
        rf"\newenvironment{{{name}}}[1][]{{\begin{{answer-box}}}}{{\end{{answer-box}}}}"
        for name in _EXAM_SOLUTIONS
    )
    + rf"\HiddenUnless{{solutionbox,{','.join(_EXAM_SOLUTIONS)}}}{{ifprintanswers}}",
    "exsheets": _EXERCISE_SHEETS + r"\newtheorem{question-box}{Exercise}"
    r"\NewDocumentEnvironment{question}{og}{\begin{question-box}}{\end{question-box}}",
    "xsim": _EXERCISE_SHEETS + r"\newtheorem{exercise-box}{Exercise}"
    r"\newenvironment{exercise}[1][]{\begin{exercise-box}}{\end{exercise-box}}",
    "exercise": r"""\newif\ifanswers \answerstrue \DeclareOption{noanswer}{\answersfalse\def\shipoutAnswer{}}
        \def\shipoutAnswer{\usebox{Answer}} \DeclareOption{answerdelayed}{\answersfalse} \ProcessOptions
        \newtheorem{exercise-box}{Exercise} \newtheorem*{answer-box}{Answer}
        \newenvironment{Exercise}[1][]{\begin{exercise-box}}{\end{exercise-box}}
        \newenvironment{Answer}[1][]{\begin{answer-box}}{\end{answer-box}} \HiddenUnless{Answer}{ifanswers}
        \newcommand\Exercise[1][]{\paragraph{Exercise}} \def\Question{\par} \def\subQuestion{\par}
        \newcommand\Answer[1][]{\ifanswers\paragraph{Answer}\else\HideUpTo{Exercise}\fi}""",
    "answers": r"""\newif\ifanswers \DeclareOption{nosolutionfiles}{\answerstrue} \ProcessOptions
        \def\Newassociation#1#2#3{\newtheorem*{#1}{#2}\HiddenUnless{#1}{ifanswers}
          \newenvironment{#2}[1]{\paragraph{##1}}{}}
        \HiddenUnless{Filesave}{iffalse} \def\Writetofile#1#2{} \def\Closesolutionfile#1{}
        \NewDocumentCommand\Opensolutionfile{mo}{} \def\Readsolutionfile#1{}""",
    "probsoln": _SOLUTION
    + r"""\newif\ifshowanswers \DeclareOption{answers}{\showanswerstrue} \ProcessOptions
        \def\showanswers{\showanswerstrue} \def\hideanswers{\showanswersfalse}
        \HiddenUnless{onlysolution,solution}{ifshowanswers}
        \NewDocumentEnvironment{defproblem}{oomo}{\begin{lrbox}{#3}}{\end{lrbox}}
        \NewDocumentCommand\newproblem{soommg}{\sbox{#4}{#5\IfValueT{#6}{\begin{solution}#6\end{solution}}}}
        \newcommand\useproblem[2][]{\usebox{#2}} \def\correctitem{\item} \def\incorrectitem{\item}""",
    **dict.fromkeys(("glossaries", "glossaries-extra"), _GLOSSARIES),
    "optional": r"\def\opt#1#2{\@ifpackagewith{optional}{#1}{#2}{}}",
    "changes": r"""\newcommand\deleted[2][]{} \newcommand\replaced[3][]{#2} \newcommand\added[2][]{#2}
        \newcommand\comment[2][]{}""",
    "fixme": r"""\newcommand\fxnote[2][]{} \let\fxwarning\fxnote \let\fxerror\fxnote \let\fxfatal\fxnote
        \let\fixme\fxnote \HiddenUnless{anfxnote,anfxwarning,anfxerror,anfxfatal}{iffalse}""",
    "pdfcomment": r"\newcommand\pdfcomment[2][]{} \let\pdfmargincomment\pdfcomment",
    "censor": r"\def\censor#1{████} \let\blackout\censor \let\xblackout\censor \let\censorbox\censor",
    # A copy of one of these in the course would replace the commands that are obeyed here.
    **dict.fromkeys(("comment", "version", "versions", "verbatim", "ifthen", "etoolbox", "environ"), ""),
    **dict.fromkeys(("todonotes", "import", "subfiles", "xparse", "listings", "fancyvrb", "hyperref"), ""),
}
