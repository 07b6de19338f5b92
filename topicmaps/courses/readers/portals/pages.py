"""The HTML that a portal's editor wrote."""

import re
from html import unescape

from topicmaps.courses.pages.formula import formula
from topicmaps.courses.pages.hidden import remove_hidden
from topicmaps.courses.pages.prose import Element, parse

WEB = re.compile(r"(?i)https?://[^\s\[\]/]")
_FORMULA = re.compile(r"\\\(([^<>]{1,2000}?)\\\)|\\\[([^<>]{1,2000}?)\\\]|\$\$([^<>]{1,2000}?)\$\$")
_UNTOUCHED = r"(?is:<(?P<tag>pre|code|script|style)\b.*?(?:</(?P=tag)>|\Z))|<[^<>]*>"
_CHARSET = re.compile(rb"(?i)charset=[\"']?(iso-8859-\d\b|windows-125\d|shift_jis|gbk|big5|euc-kr)")


def body_of(markup: str) -> Element:
    """Without what it hides, and with the formulas that Moodle and Canvas leave as TeX for MathJax."""

    def convert(match: re.Match[str]) -> str:
        tex = match[1] or match[2] or match[3]
        return formula(unescape(tex), not match[1]) if tex else match[0]

    body = parse(re.sub(f"{_FORMULA.pattern}|{_UNTOUCHED}", convert, markup))
    remove_hidden(body)
    return body


def declared_encoding(data: bytes) -> str | None:
    declared = _CHARSET.search(data[:2000])
    return declared[1].decode() if declared else None


def addresses(body: Element) -> list[tuple[Element, str]]:
    """Each element that links to something or embeds it, with the attribute that says what."""
    elements = body.xpath(".//*[@href or @src][not(self::script or self::link)]")
    return [(each, "href" if each.get("href") is not None else "src") for each in elements]


def unlink(element: Element, attribute: str) -> None:
    """A link becomes text, and what was embedded goes."""
    if attribute == "src":
        element.drop_tree()
    else:
        # Canvas repeats the file's name in further attributes.
        for name in set(element.attrib) - {"id", "name"}:
            del element.attrib[name]
