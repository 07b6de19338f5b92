"""Takes everything that could run out of a source's HTML and SVG."""

import re

import nh3
from lxml import etree

_MATHML = {
    *(
        "math",
        "mi",
        "mn",
        "mo",
        "ms",
        "mtext",
        "mspace",
        "mrow",
        "mfrac",
        "msqrt",
        "mroot",
        "mstyle",
        "mpadded",
    ),
    *(
        "mphantom",
        "menclose",
        "msub",
        "msup",
        "msubsup",
        "munder",
        "mover",
        "munderover",
        "mtable",
        "mtr",
        "mtd",
    ),
    *("semantics", "annotation", "mmultiscripts", "mprescripts"),
}
_MATHML_ATTRIBUTES = {
    *("display", "displaystyle", "mathvariant", "stretchy", "fence", "form", "accent", "linethickness"),
    *("columnalign", "width", "lspace", "rspace", "minsize", "maxsize", "movablelimits", "scriptlevel"),
}
_CLEANER = nh3.Cleaner(
    tags=(nh3.ALLOWED_TAGS | _MATHML | {"section", "tfoot", "video", "audio", "source"})
    - {"area", "map", "nav", "header", "footer", "article"},
    clean_content_tags={"script", "style", "title", "template", "noscript", "svg"},
    attributes={
        "*": {"id", "class", "title", "lang", "dir"},
        "a": {"href"},
        "img": {"src", "alt", "width", "height"},
        "ol": {"start", "type"},
        "details": {"open"},
        "source": {"src", "type"},
        **{tag: {"src", "controls"} for tag in ("video", "audio")},
        **{tag: {"colspan", "rowspan", "scope", "style"} for tag in ("td", "th")},
        **dict.fromkeys(_MATHML, _MATHML_ATTRIBUTES),
    },
    tag_attribute_values={
        **{tag: {"tabindex": {"0"}} for tag in ("pre", "table", "math")},
        **{f"h{level}": {"aria-level": set("123456")} for level in range(1, 7)},
    },
    filter_style_properties={"text-align"},
    url_schemes={"http", "https", "mailto", "data"},
    attribute_filter=lambda tag, name, value: None if _is_foreign_data(tag, name, value) else value,
)
_ACTIVE_SVG = {"script", "iframe", "embed", "object", "handler", "set", "animate", "form", "meta", "base"}


def _is_foreign_data(tag: str, name: str, value: str) -> bool:
    address = re.sub(r"[\x00-\x20]", "", value[:200]).lower()
    if name not in ("href", "src") or not (address.startswith("data:") or not address):
        return False
    return tag != "img" or not address.startswith("data:image/")


def _is_switched_off(element: etree._Element, used: set[str]) -> bool:
    """As a layer with the answers is. What another shape refers to is drawn there."""
    is_off = element.get("display") == "none" or re.search(r"display\s*:\s*none", element.get("style", ""))
    return bool(is_off) and used.isdisjoint(each.get("id") for each in element.iter(etree.Element))


def clean_html(markup: str) -> str:
    return _CLEANER.clean(markup)


def clean_svg(data: bytes) -> bytes | None:
    """An SVG file runs its scripts when it is opened by itself. None if it is not SVG."""
    try:
        root = etree.fromstring(
            data, etree.XMLParser(resolve_entities="internal", remove_pis=True, remove_comments=True)
        )
    except etree.XMLSyntaxError:
        return None
    if root.tag.rpartition("}")[2] != "svg":
        return None
    used = {name.decode(errors="replace") for name in re.findall(rb"#([^\s\"')]+)", data)}
    for element in list(root.iter(etree.Element)):
        is_active = element.tag.rpartition("}")[2].lower() in _ACTIVE_SVG
        if is_active or (element is not root and _is_switched_off(element, used)):
            element.getparent().remove(element)
        for key, value in element.items():
            name = key.rpartition("}")[2].lower()
            leads_away = name in ("href", "src") and not re.match(r"#|https?://|data:image/", value)
            if name.startswith("on") or leads_away:
                del element.attrib[key]
    cleaned: bytes = etree.tostring(root)
    return cleaned
