"""What LaTeX's own commands and environments mean for a reader."""

import unicodedata
from functools import cache

from pylatexenc.latex2text import get_default_latex_context_db


def _counts(**names: str) -> dict[str, int]:
    numbers = {"none": 0, "one": 1, "two": 2, "three": 3}
    return {name: numbers[count] for count, listed in names.items() for name in listed.split()}


LEVELS = {"part": -1, "lecture": 0, "chapter": 0, "section": 1, "subsection": 2, "subsubsection": 3}
UNNUMBERED = {"addpart": "part", "addchap": "chapter", "addsec": "section"}
REFERENCES = {
    *("ref", "eqref", "pageref", "autoref", "Autoref", "nameref", "vref", "Vref", "vpageref"),
    *("cref", "Cref", "cpageref", "Cpageref", "labelcref", "fullref", "subref", "crefrange", "Crefrange"),
}
CITATIONS = {"cite", "citep", "citet", "parencite", "textcite", "autocite", "footcite", "citeauthor"}
STYLES = {
    **dict.fromkeys(("emph", "textit", "textsl"), "em"),
    **dict.fromkeys(("textbf", "alert", "structure"), "strong"),
    **dict.fromkeys(("texttt", "path", "nolinkurl"), "code"),
    **{"underline": "u", "textsuperscript": "sup", "textsubscript": "sub", "sout": "s", "enquote": "q"},
}
SWITCHES = {
    **dict.fromkeys(("em", "it", "itshape", "sl", "slshape"), "em"),
    **dict.fromkeys(("bf", "bfseries"), "strong"),
    **dict.fromkeys(("tt", "ttfamily"), "code"),
}
# How many arguments of each hold no text for the reader. Any further one is read as text.
SILENT = _counts(
    none="item maketitle titlepage tableofcontents printindex printbibliography hline toprule midrule "
    "bottomrule centering noindent protect relax pause makebox mbox "
    "framebox fbox text textrm textsf textsc textup textnormal linebreak pagebreak nopagebreak "
    "footnotemark xspace",
    one="vspace hspace pagestyle thispagestyle pagenumbering bibliography bibliographystyle "
    "addbibresource author date institute thanks color colorbox scalebox "
    "rotatebox raisebox parbox cline cmidrule hyphenation lstset tikzset tikz "
    "usetikzlibrary graphicspath fancyhead fancyfoot fancyhf markright chaptermark sectionmark "
    "newlength newsavebox nocite phantom hphantom vphantom "
    "logo titlegraphic usecolortheme usefonttheme usebackgroundtemplate "
    "widthof value roman Roman alph "
    "Alph pgfplotsset tcbset sisetup setminted urlstyle setbeamersize "
    "setbeamercovered mathversion fontfamily fontseries "
    "fontshape fontencoding setstretch CJKfamily zihao pgfkeys addvspace needspace Needspace "
    "lhead chead rhead lfoot cfoot rfoot ctexset setlist metroset pagecolor arrayrulecolor nomenclature "
    "column captionsetup geometry theoremstyle enlargethispage "
    "linespread selectlanguage foreignlanguage includepdf rowcolor "
    "cellcolor usebeamerfont usebeamercolor bibitem glsadd ding",
    two="setlength addtolength addtocontents markboth rule fontsize resizebox "
    "multicolumn multirow fcolorbox setbeamercolor setbeamerfont setbeamertemplate newglossaryentry "
    "numberwithin colorlet settowidth settoheight fancypagestyle pdfbookmark",
    three="addcontentsline definecolor xdefinecolor rowcolors newacronym addtobeamertemplate",
)
FORMULAS = {"equation", "displaymath", "align", "alignat", "flalign", "gather", "multline", "eqnarray"}
LISTS = {
    **dict.fromkeys(("itemize", "compactitem", "list", "thebibliography"), "ul"),
    **dict.fromkeys(("enumerate", "compactenum", "inparaenum"), "ol"),
    **dict.fromkeys(("questions", "parts", "subparts", "subsubparts", "choices", "oneparchoices"), "ol"),
    **dict.fromkeys(("checkboxes", "oneparcheckboxes"), "ul"),
    **dict.fromkeys(("description", "compactdesc"), "dl"),
}
# What begins an item, where that is not \item.
ITEMS = {
    **{
        name: (name[:-1], f"bonus{name[:-1]}", "item")
        for name in ("questions", "parts", "subparts", "subsubparts")
    },
    **dict.fromkeys(("choices", "oneparchoices", "checkboxes", "oneparcheckboxes"), ("choice", "item")),
    "thebibliography": ("bibitem",),
}
TABLES = {"tabular": 1, "longtable": 1, "tabularx": 2, "tabulary": 2, "tabular*": 2, "tblr": 1}
FLOATS = {
    **dict.fromkeys(("figure", "wrapfigure", "marginfigure", "sidewaysfigure"), "Figure"),
    **dict.fromkeys(("table", "wraptable", "margintable"), "Table"),
    **{"algorithm": "Algorithm", "listing": "Listing"},
}
DRAWINGS = {"tikzpicture", "picture", "pspicture", "tikzcd", "circuitikz", "forest", "pgfpicture"}
THEOREMS = {
    *(
        "theorem",
        "lemma",
        "corollary",
        "proposition",
        "definition",
        "example",
        "examples",
        "exercise",
        "remark",
    ),
    *("proof", "abstract", "problem", "solution", "fact"),
}
BLOCKS = {"block", "alertblock", "exampleblock", "beamerboxesrounded"}
FRAMED = {"tcolorbox", "mdframed", "framed", "shaded"}
SILENT_IN_ENVIRONMENT = _counts(
    one="minipage column multicols subfigure subtable thebibliography spacing otherlanguage adjustbox "
    "alignat beamercolorbox textblock varwidth addmargin",
    two="wrapfigure wraptable list adjustwidth overlayarea CJK",
)
PROTECTED = {
    *LEVELS, *REFERENCES, *STYLES, "label", "index", "item", "caption", "frametitle", "title", "input",
    "include", "begin", "end", "paragraph", "footnote", "cite", "url", "href", "maketitle",
    "includegraphics", "par", "\\", "appendix", "frontmatter", "mainmatter", "backmatter",
    "tableofcontents", "else", "fi", "[", "]", "(", ")",
} - {"eqref", "alert", "structure", "path", "lecture", "fullref", "subref", "Autoref"}  # fmt: skip
PROTECTED_ENVIRONMENTS = {"document", "frame", *FORMULAS, *LISTS, *FLOATS} - ITEMS.keys()

_NAMES_BY_LANGUAGE = {
    "en": "english american british USenglish UKenglish",
    "de": "german ngerman austrian naustrian",
    "fr": "french francais frenchb",
    "pt": "portuguese portuges brazil brazilian",
    "zh": "chinese ctex ctexart ctexbook ctexrep ctexbeamer",
    "ja": "japanese luatexja jsarticle jsbook ltjsarticle ltjsbook",
    "ko": "korean kotex",
    "pl": "polish polski",
    **{"es": "spanish", "it": "italian", "nl": "dutch", "ru": "russian", "uk": "ukrainian", "el": "greek"},
    **{"cs": "czech", "sk": "slovak", "sv": "swedish", "da": "danish", "nb": "norsk", "fi": "finnish"},
    **{"hu": "magyar", "ro": "romanian", "tr": "turkish", "ca": "catalan", "he": "hebrew", "ar": "arabic"},
}
LANGUAGES = {name: code for code, names in _NAMES_BY_LANGUAGE.items() for name in names.split()}
"""By babel's name for each, or by that of a package or class that is made for it."""

_ACCENTS = dict(
    zip(
        "`'^~=u.\"rHvdckb",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328\u0331",
        strict=True,
    )
)
ACCENTS = frozenset(_ACCENTS)
_SYMBOLS = {
    **dict.fromkeys((" ", ",", ";", ":", "quad", "qquad", "enspace", "hfill", "space", "and"), " "),
    **dict.fromkeys(("-", "/", "!", "@", "today"), ""),
    **{sign: sign for sign in "%&#$_{}"},
    **{"LaTeX": "LaTeX", "TeX": "TeX", "LaTeXe": "LaTeX2e", "textbackslash": "\\", "S": "§", "P": "¶"},
    **{"textsection": "§", "textless": "<", "textgreater": ">", "textbar": "|", "textunderscore": "_"},
    **{"slash": "/", "glqq": "„", "grqq": "“", "dots": "…", "ldots": "…", "textasciitilde": "~"},
    **{
        "og": "« ",
        "fg": " »",
        "flqq": "«",
        "frqq": "»",
        "euro": "€",
        "BibTeX": "BibTeX",
        "XeLaTeX": "XeLaTeX",
    },
}


def accented(accent: str, letters: str) -> str:
    if not letters:
        return accent if accent in "^~" else ""
    base = {"ı": "i", "ȷ": "j"}.get(letters[0], letters[0])
    return unicodedata.normalize("NFC", base + _ACCENTS[accent]) + letters[1:]


@cache
def symbol(name: str) -> str | None:
    """The characters that a command without arguments stands for."""
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    text = getattr(_context().get_macro_spec(name), "simplify_repl", None)
    return text if isinstance(text, str) and text.strip() and "%" not in text else None


_context = cache(get_default_latex_context_db)
