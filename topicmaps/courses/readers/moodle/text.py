"""The fields of a backup: numbers, and texts in Moodle's formats and in several languages."""

import re
from html import escape

from topicmaps.courses.pages.prose import parse
from topicmaps.courses.readers.portals.package import Xml, text_of
from topicmaps.courses.text import tidy

_MARKED = re.compile(r"(?is)\{\s*mlang\s+([\w, -]+?)\s*\}(.*?)\{\s*mlang\s*\}")
_SPAN = re.compile(
    r"""(?is)<(?:span(?=[^<>]*\bclass=["']multilang["'])|lang)\b[^<>]*?\blang=["']([\w-]+)["'][^<>]*>"""
    r"((?:(?!</?span\b|</lang>).|<span\b[^<>]*>(?:(?!</?span\b).)*+</span>)*+)</(?:span|lang)>"
)
_BLOCK = re.compile(r"(?i)<(p|div|br|ul|ol|table|h\d)\b")


def number(element: Xml | None, path: str) -> int:
    text = text_of(element, path)
    return int(text) if re.fullmatch("[0-9]{1,18}", text) else 0


def field(element: Xml | None, path: str) -> str:
    text = "" if element is None else element.findtext(path) or ""
    return "" if text == "$@NULL@$" else text


class Texts:
    def __init__(self, language: str) -> None:
        self.language = _tag(language)
        """The course's own or, failing that, the first that a text in several languages offers."""

    def title(self, element: Xml | None, path: str = "name") -> str:
        text = self._in_one_language(field(element, path))
        return tidy(parse(text).text_content() if re.search(r"</\w+>|<br\b|&#?\w+;", text) else text)

    def markup(self, element: Xml | None, path: str) -> str:
        text = self._in_one_language(field(element, path))
        match field(element, f"{path}format"):
            case "2":
                return escape(text).replace("\n", "<br>")
            case "4":
                from markdown_it import MarkdownIt

                return str(MarkdownIt("commonmark").enable("table").render(text))
            case "0" if not _BLOCK.search(text):
                return text.strip().replace("\n", "<br>")
        return text

    def _in_one_language(self, text: str) -> str:
        for pattern, sign in ((_MARKED, "mlang"), (_SPAN, "lang")):
            groups: list[list[re.Match[str]]] = []
            for match in pattern.finditer(text) if sign in text else ():
                # Translations stand side by side, and a language that comes again starts the next text.
                gap = (
                    re.sub(r"</?(p|br)\b[^<>]*>|&nbsp;", "", text[groups[-1][-1].end() : match.start()])
                    if groups
                    else "-"
                )
                if gap.strip() or any(each[1] == match[1] for each in groups[-1]):
                    groups.append([])
                groups[-1].append(match)
            for group, chosen in reversed([(group, self._choose(group)) for group in groups]):
                text = text[: group[0].start()] + chosen + text[group[-1].end() :]
        return text

    def _choose(self, group: list[re.Match[str]]) -> str:
        by_tag = {_tag(tag): match[2] for match in group for tag in match[1].split(",")}
        self.language = self.language or next((tag for tag in by_tag if tag != "other"), "")
        for tag in (self.language, self.language.partition("-")[0], "other"):
            if tag in by_tag:
                return by_tag[tag]
        # Marked on its own, it is one of translations that stand apart, such as a paragraph each.
        return "" if len(group) == 1 and group[0].re is _MARKED else group[0][2]


def _tag(code: str) -> str:
    """Moodle's "pt_br" is a region, and its "de_du" a manner of address."""
    language, _, region = code.strip().lower().replace("-", "_").partition("_")
    return f"{language}-{region}" if len(region) == 2 and region not in ("du", "wp") else language
