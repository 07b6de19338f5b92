"""PreTeXt's elements as the HTML that all notes share. One that is not known keeps its text."""

import re
from collections.abc import Callable
from html import escape
from textwrap import dedent

from lxml import etree

from topicmaps.courses.notes.index import mark
from topicmaps.courses.pages.code import code_block
from topicmaps.courses.pages.formula import formula
from topicmaps.courses.pages.macros import Macros
from topicmaps.courses.pages.prose import parse, plain
from topicmaps.courses.readers.index_entries import index_entry
from topicmaps.courses.readers.pretext.names import DIVISIONS, NUMBERED_BLOCKS, Names
from topicmaps.courses.readers.pretext.source import XML

_TAGS = {
    **dict.fromkeys(("em", "foreign", "pubtitle", "booktitle", "taxon", "journal"), "em"),
    **dict.fromkeys(("c", "tag", "tage", "attr"), "code"),
    **dict.fromkeys(("alert", "b"), "mark"),
    **dict.fromkeys(("choices", "ul"), "ul"),
    **{"term": "dfn", "delete": "del", "insert": "ins", "stale": "s", "choice": "li", "tabular": "table"},
    **{"row": "tr", "attribution": "p", "defined-term": "div", "line": "div", "biblio": "p"},
    **{name: name for name in ("kbd", "blockquote", "ol", "sub", "sup")},
}
_SIGNS = {
    **{
        "mdash": "—",
        "ndash": "–",
        "nbsp": "\xa0",
        "ellipsis": "…",
        "lq": "“",
        "rq": "”",
        "lsq": "‘",
        "rsq": "’",
    },
    **{"ie": "i.e.", "eg": "e.g.", "etc": "etc.", "vs": "vs.", "etal": "et al.", "ca": "ca.", "nb": "NB"},
    **{"tex": "TeX", "latex": "LaTeX", "pretext": "PreTeXt", "webwork": "WeBWorK", "copyright": "©"},
    **{"times": "×", "degree": "°", "minus": "−", "plusminus": "±", "midpoint": "·", "trademark": "™"},
    **{
        "ampersand": "&",
        "less": "<",
        "greater": ">",
        "dollar": "$",
        "percent": "%",
        "hash": "#",
        "tilde": "~",
    },
    **{"underscore": "_", "backslash": "\\", "lbrace": "{", "rbrace": "}", "lbracket": "[", "rbracket": "]"},
    **{"fillin": "_____", "var": "_____", "registered": "®", "prime": "′", "solidus": "/", "asterisk": "*"},
}
_PAIRS = {"q": "“”", "sq": "‘’", "articletitle": "“”", "braces": "{}", "brackets": "[]", "angles": "⟨⟩"}
_BOXES = (
    *NUMBERED_BLOCKS,
    "assemblage",
    "aside",
    "biographical",
    "historical",
    "objectives",
    "outcomes",
    "proof",
)
_BREAKS = (
    "ol",
    "ul",
    "dl",
    "cd",
    "pre",
    "program",
    "console",
    "blockquote",
    "figure",
    "tabular",
    "sidebyside",
)
_APART = (
    "title",
    "shorttitle",
    "subtitle",
    "caption",
    "creator",
    "col",
    "description",
    "shortdescription",
    "plaintitle",
    "response",
)
DRAWINGS = ("latex-image", "latex-image-code", "asymptote", "sageplot", "prefigure", "mermaid")
_MACROS = r"\newcommand{\amp}{&}\newcommand{\lt}{<}\newcommand{\gt}{>}\newcommand{\sfrac}[2]{{#1}/{#2}}"


class Markup:
    def __init__(
        self,
        names: Names,
        macros: str,
        anchors: dict[etree._Element, str],
        picture: Callable[[etree._Element], str],
    ) -> None:
        self._names, self._anchors, self._picture = names, anchors, picture
        self._macros = Macros(_MACROS + macros)
        self._labelled = {
            key: each for each in anchors for key in (each.get("label"), each.get(f"{XML}id")) if key
        }
        self._writers: dict[str, Callable[[etree._Element], str]] = {
            **dict.fromkeys(_BOXES, self._box),
            **dict.fromkeys(("hint", "answer", "solution"), self._folded),
            **dict.fromkeys(("figure", "table", "listing"), self._figure),
            **dict.fromkeys(("m", "me", "men", "md", "mdn"), self._formula),
            **dict.fromkeys(("program", "sage", "console", "cd", "pre"), self._code),
            **dict.fromkeys(("interactive", "video", "audio"), self._medium),
            **dict.fromkeys(("idx", "index"), self._index),
            **dict.fromkeys(("li", "gi", "task", "case"), self._item),
            "p": self._paragraph,
            "xref": self._reference,
            "url": self._url,
            "image": self._image,
            "cell": lambda each: f'<td colspan="{escape(each.get("colspan", "1"))}">{self.inside(each)}</td>',
            "fn": lambda each: f' <span class="sidenote">({self.inside(each).strip()})</span>',
            "quantity": self._quantity,
        }

    def inside(self, element: etree._Element) -> str:
        return escape(element.text or "") + "".join(
            self.write(child) + escape(child.tail or "") for child in element
        )

    def title(self, element: etree._Element) -> str:
        title = element.find("title")
        return (
            "" if title is None else self.inside(title).replace("<div>", " ").replace("</div>", " ").strip()
        )

    def write(self, element: etree._Element) -> str:
        tag = etree.QName(element).localname
        if tag in _APART or tag in DRAWINGS:
            return ""
        if writer := self._writers.get(tag):
            return writer(element)
        if tag in _SIGNS and (tag == "var" or not (len(element) or element.text)):
            is_prose = tag != "webwork" or element.getparent().tag != "exercise"
            return escape(_SIGNS[tag]) if is_prose else ""
        if tag == "webwork" and element.find("*") is None:
            # Its text is a program that holds the answers.
            return ""
        if tag in _PAIRS:
            return _PAIRS[tag][0] + self.inside(element) + _PAIRS[tag][1]
        if tag in _TAGS:
            return (
                f"<{_TAGS[tag]}{self._id(element)}>{self.title(element)}{self.inside(element)}</{_TAGS[tag]}>"
            )
        return self._target(element) + _caption("p", self.title(element)) + self.inside(element)

    def _id(self, element: etree._Element) -> str:
        return f' id="{escape(self._anchors[element])}"' if element in self._anchors else ""

    def _target(self, element: etree._Element) -> str:
        return f"<span{identity}></span>" if (identity := self._id(element)) else ""

    def _paragraph(self, element: etree._Element) -> str:
        """In HTML a list cannot stand inside a paragraph."""
        parts = [f"<p{self._id(element)}>", escape(element.text or "")]
        for child in element:
            parts += [
                f"</p>{self.write(child)}<p>" if child.tag in _BREAKS else self.write(child),
                escape(child.tail or ""),
            ]
        return "".join(parts) + "</p>"

    def _box(self, element: etree._Element) -> str:
        name = "" if element.tag in ("assemblage", "aside") else escape(self._names.full(element))
        title = _caption("p", ": ".join(filter(None, (name, self.title(element)))))
        return f'<div class="aside {element.tag}"{self._id(element)}>{title}{self.inside(element)}</div>'

    def _folded(self, element: etree._Element) -> str:
        title = _caption("summary", self.title(element) or escape(self._names.kind(element)))
        return f'<details class="aside solution"{self._id(element)}>{title}{self.inside(element)}</details>'

    def _figure(self, element: etree._Element) -> str:
        caption = element.find("caption")
        words = self.title(element) if caption is None else self.inside(caption)
        number = f'<span class="number">{escape(self._names.full(element))}</span> '
        # A figure is centred, which does not suit code.
        tag, below = ("div", "p") if element.tag == "listing" else ("figure", "figcaption")
        return f"<{tag}{self._id(element)}>{self.inside(element)}<{below}>{number}{words}</{below}></{tag}>"

    def _item(self, element: etree._Element) -> str:
        holder, title = element.getparent(), self.title(element)
        if element.tag == "gi":
            return (
                f'<dl class="glossary"><dt{self._id(element)}>{title}</dt>'
                f"<dd>{self.inside(element)}</dd></dl>"
            )
        content = _caption("p", title) + self.inside(element)
        if element.tag == "task":
            start = sum(1 for _ in element.itersiblings("task", preceding=True)) + 1
            return f'<ol type="a" start="{start}"><li{self._id(element)}>{content}</li></ol>'
        tag = "div" if holder.tag == "dl" or element.tag == "case" else "li"
        return f"<{tag}{self._id(element)}>{content}</{tag}>"

    def _tex(self, element: etree._Element) -> str:
        blanks = (r"\square " * (child.tag in ("fillin", "var")) + (child.tail or "") for child in element)
        return (element.text or "") + "".join(blanks)

    def _formula(self, element: etree._Element) -> str:
        def written(tex: str) -> str:
            return formula(self._macros.expand(self._macros.learn(tex)), element.tag != "m")

        parts = [self._target(each) for each in (element, *element.iterchildren("mrow"))]
        if element.find("mrow") is None:
            return "".join(parts) + written(self._tex(element))
        rows: list[str] = []
        for child in (*element, None):
            if child is not None and child.tag == "mrow":
                rows.append(self._tex(child))
            elif child is None or child.tag == "intertext":
                parts.append(
                    written(r"\begin{aligned}" + r" \\ ".join(rows) + r"\end{aligned}") if rows else ""
                )
                parts.append("" if child is None else self.inside(child))
                rows = []
        return "".join(parts)

    def _code(self, element: etree._Element) -> str:
        pieces = list(element.iterchildren("code", "input", "output", "cline")) or [element]
        code = "\n".join(dedent("".join(each.itertext())).strip("\n").rstrip() for each in pieces)
        language = "python" if element.tag == "sage" else element.get("language", "")
        return self._target(element) + (code_block(code, language) if code.strip() else "")

    def _medium(self, element: etree._Element) -> str:
        """A page runs no script, so what remains is a link and the instructions."""
        sites = {
            "youtube": "www.youtube.com/watch?v=",
            "vimeo": "vimeo.com/",
            "geogebra": "www.geogebra.org/m/",
            "desmos": "www.desmos.com/calculator/",
        }
        links = [f"https://{site}{key}" for name, site in sites.items() if (key := element.get(name))]
        shown = [f'<p class="title"><a href="{escape(link)}">{escape(link)}</a></p>' for link in links]
        return self._target(element) + "".join(
            [*shown, *map(self.inside, element.iterchildren("instructions"))]
        )

    def _index(self, element: etree._Element) -> str:
        levels = list(element.iterchildren("h", "main", "sub")) or [element]
        pointer = next(element.iterchildren("see", "seealso"), None)
        see = "" if pointer is None else self.text(self.inside(pointer))
        also = pointer is not None and pointer.tag == "seealso"
        is_defining = next(element.iterancestors("definition"), None) is not None
        entry = index_entry(
            [self.text(self.inside(each)) for each in levels], main=is_defining, see=see, also=also
        )
        return mark(entry) if entry and element.get("start") is None else ""

    @staticmethod
    def text(markup: str) -> str:
        return plain(parse(markup))

    def _reference(self, element: etree._Element) -> str:
        own, links = self.inside(element).strip(), []
        for label in re.split(r"[\s,]+", (element.get("ref") or element.get("first") or "").strip()):
            target = self._labelled.get(label)
            if target is None:
                links.append(own or "?")
                continue
            number, style = self._names.numbers.get(target, ""), element.get("text", "")
            title = target.findtext("title") or ""
            if target.tag == "biblio":
                words = f"[{number}]"
            elif target.tag in ("me", "men", "md", "mdn", "mrow"):
                words = f"({number or '∗'})"
            elif own:
                words = own if style in ("custom", "title") else f"{own} {number}".strip()
            elif title.strip() and (style == "title" or not number or target.tag in DIVISIONS):
                words = escape(title)
            else:
                words = (
                    number
                    if style in ("global", "local", "hybrid") and number
                    else escape(self._names.full(target))
                )
            kind = ' class="footnote"' if target.tag == "biblio" else ""
            links.append(f'<a data-ref="{escape(self._anchors[target])}"{kind}>{words}</a>')
        return ", ".join(links)

    def _url(self, element: etree._Element) -> str:
        address = element.get("href", "")
        words = self.inside(element).strip() or escape(element.get("visual") or address)
        return (
            f'<a href="{escape(address)}">{words}</a>' if re.match(r"https?://|mailto:", address) else words
        )

    def _image(self, element: etree._Element) -> str:
        described = next(element.iterchildren("shortdescription", "description"), None)
        words = escape(" ".join("".join(described.itertext()).split())) if described is not None else ""
        if address := self._picture(element):
            return f'<img{self._id(element)} src="{escape(address)}" alt="{words}">'
        return f'<span class="missing"{self._id(element)}>{words or "picture"}</span>'

    def _quantity(self, element: etree._Element) -> str:
        parts = [
            self.inside(each)
            if each.tag == "mag"
            else "/ " * (each.tag == "per")
            + escape(each.get("prefix", "") + each.get("base", ""))
            + (f"<sup>{escape(power)}</sup>" if (power := each.get("exp")) else "")
            for each in element
        ]
        return " ".join(parts)


def _caption(tag: str, markup: str) -> str:
    return f'<{tag} class="title">{markup}</{tag}>' if markup else ""
