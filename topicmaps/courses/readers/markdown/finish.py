"""What the dialects mean across blocks, done on the HTML: hidden sections, boxes, captions and numbers."""

import re
from collections import Counter
from itertools import takewhile

from lxml import html

from topicmaps.courses.pages.hidden import obey_styles, remove_hidden
from topicmaps.courses.pages.prose import HEADINGS, Element, plain
from topicmaps.courses.readers.markdown.attributes import Attributes, is_hidden, parse_attributes
from topicmaps.courses.readers.markdown.boxes import FOLDED, LABELLED, THEOREMS, kind_among, label_of
from topicmaps.courses.readers.markdown.project import stylesheets_in
from topicmaps.courses.readers.markdown.source import Source

_ALERT = re.compile(r"\[!([\w-]+)\]([+-]?)[ \t]*(.*)\n?")
_TASK = re.compile(r"\[([ xX])\] ")
_BADGE = re.compile(
    r"colab-badge|colab_logo|mybinder\.org/(static/images/)?badge|open-in-kaggle|studiolab\.svg|launch-in-deepnote"
    r"|nbviewer_badge|gradient-badge"
)
_BACKGROUND = re.compile(r"(^|\s)(bg|center|left|right|fit|contain|cover|vertical|\d+%|[a-z-]+:\S+)(?=\s|$)")
_CAPTION = re.compile(r"(?:Table)?:\s+(?:\(\\?#(tab:[\w-]+)\)\s*)?")


def finish(body: Element, source: Source) -> None:
    _gather_gated(body)
    for marker in body.xpath(".//*[@data-attributes]"):
        _apply_attributes(marker, source)
    _remove_hidden(body, source)
    for box in body.find_class("admonition"):
        _admonition(box)
    for quote in list(body.iter("blockquote")):
        _alert(quote, source)
    for heading in list(body.iter(*HEADINGS)):
        _tidy_heading(heading)
    for item in body.iter("li"):
        first = item[0] if len(item) and item[0].tag == "p" and not (item.text or "").strip() else item
        if task := _TASK.match(first.text or ""):
            first.text = ("☐ " if task[1] == " " else "☑ ") + first.text[task.end() :]
    for picture in list(body.iter("img")):
        _picture(picture, source)
    for table in list(body.iter("table")) if "pandoc" in source.dialects else ():
        _caption_table(table)
    for holder in body.xpath("//div[@data-list-table]"):
        _list_table(holder)
    for box in body.find_class("aside"):
        _title_box(box)
    _remove_unused_footnotes(body)
    _number(body)


def _element(tag: str, text: str = "", **attributes: str) -> Element:
    element = html.Element(tag, attributes)
    element.text = text
    return element


def section_of(heading: Element) -> list[Element]:
    """What follows a heading, up to the next of its rank."""
    return list(
        takewhile(lambda each: each.tag not in HEADINGS or each.tag > heading.tag, heading.itersiblings())
    )


def _gather_gated(body: Element) -> None:
    """MyST's `solution-start` and `solution-end` enclose what stands between them."""
    for gate in reversed(body.xpath(".//div[@data-gate='start' or @data-gate='hidden']")):
        inside = list(takewhile(lambda each: each.get("data-gate") != "end", gate.itersiblings()))
        if (end := (inside or [gate])[-1].getnext()) is not None:
            end.drop_tree()
        if gate.get("data-gate") == "hidden":
            gate.extend(inside)
        elif inside:
            inside[0].extend(inside[1:])
        gate.drop_tree()


def _apply_attributes(marker: Element, source: Source) -> None:
    written, whose = marker.attrib.pop("data-attributes"), marker.get("data-for")
    attributes, element = parse_attributes(written), marker
    if whose:
        before, after = marker.getprevious(), marker.getnext()
        # Below a list item's text, they stand within the item.
        element = after if whose == "next" else before if whose == "previous" else marker.getparent()
        if element is None and whose == "previous":
            element = marker.getparent() if (marker.getparent().text or "").strip() else after
        marker.drop_tree()
    if element is None or element.tag == "body":
        return
    if is_hidden(attributes, source) or attributes.words == ["toc"]:
        element.set("hidden", "")
    if attributes.id:
        element.set("id", attributes.id)
    element.set("data-class", " ".join(attributes.classes))
    kind = kind_among([name.removesuffix("-title") for name in attributes.classes])
    if kind and element.tag in ("blockquote", "p", "div"):
        element.set("class", f"aside {kind}")
        if element.tag == "blockquote" and kind in FOLDED:
            element.tag = "div"


def _remove_hidden(body: Element, source: Source) -> None:
    own = stylesheets_in(source.front, [source.path.parent], source.folder) if source.folder else []
    sheets = [*own, *source.project.stylesheets, *source.styles]
    sheets += [style.text or "" for style in body.iter("style")]
    obey_styles(body, "\n".join(sheets))
    for heading in body.xpath(".//*[@data-hidden-section]"):
        for each in (heading, *section_of(heading)):
            each.set("hidden", "")
    for element in body.xpath(".//div[@class] | .//span[@class][not(parent::code)] | .//section[@class]"):
        classes = [name for name in element.classes if name != "aside"]
        speaking = "notes" in classes and not source.dialects.isdisjoint({"deck", "pandoc"})
        if speaking or is_hidden(Attributes(classes=classes, values=dict(element.attrib)), source):
            element.set("hidden", "")
    remove_hidden(body)


def _remove_unused_footnotes(body: Element) -> None:
    """A footnote is hidden with the text that calls it."""
    for section in body.xpath("section[@class='footnotes']"):
        while unused := [
            item
            for called in [set(body.xpath(".//sup[@class='footnote-ref']/a/@href"))]
            for item in section.xpath("ol/li")
            if f"#{item.get('id')}" not in called
        ]:
            for item in unused:
                item.drop_tree()


def _admonition(box: Element) -> None:
    names = [name for name in box.classes if "collapsible" not in name and name != "admonition"]
    if "collapsible-closed" in box.classes:
        box.tag = "details"
    box.set("class", " ".join(["aside", *names]))
    for title in box.find_class("admonition-title"):
        title.set("class", "title")
        if not plain(title) and not len(title):
            title.drop_tree()


def _alert(quote: Element, source: Source) -> None:
    first = quote.find("p")
    if first is None or not (alert := _ALERT.match(first.text or "")):
        return
    if is_hidden(Attributes(classes=[alert[1]]), source):
        quote.drop_tree()
        return
    title = _element("p", alert[3], **{"class": "title"})
    first.text = first.text[alert.end() :]
    # The title runs to the end of its line, through any emphasis or formula.
    for child in list(first) if not alert[0].endswith("\n") else ():
        child.tail, ended, first.text = (child.tail or "").partition("\n")
        title.append(child)
        if ended:
            break
    if not title.text and not len(title):
        title.text = alert[1].capitalize()
    quote.set("class", f"aside {alert[1].lower()}")
    quote.insert(0, title)
    if alert[2] == "-":
        quote.tag = "details"


def _tidy_heading(heading: Element) -> None:
    if len(heading):
        for link in heading.find_class("anchor-link") + heading.find_class("headerlink"):
            link.drop_tree()
        for block in heading.xpath(".//p | .//div | .//center"):
            block.drop_tag()
        if not heading.get("id") and (anchor := heading.find("a[@name]")) is not None:
            heading.set("id", anchor.attrib.pop("name"))
    tabs = section_of(heading) if heading.get("data-tabset") is not None else []
    parent = heading.getparent()
    if parent is not None and parent.get("class") == "tabs":
        tabs = [heading]
    for tab in tabs:
        if tab.tag in HEADINGS:
            tab.tag = "p"
            tab.set("class", "title")


def _picture(picture: Element, source: Source) -> None:
    holder = picture.getparent()
    if _BADGE.search(picture.get("src", "")[:300]):
        (holder if holder.tag == "a" and holder.getparent() is not None else picture).drop_tree()
        return
    if "deck" in source.dialects and "pandoc" not in source.dialects:
        picture.set("alt", _BACKGROUND.sub("", picture.get("alt", "")).strip())
    alone = holder.tag == "p" and len(holder) == 1 and not f"{holder.text or ''}{picture.tail or ''}".strip()
    if (
        alone
        and "pandoc" in source.dialects
        and picture.get("alt")
        and picture.get("data-uncaptioned") is None
    ):
        holder.tag = "figure"
        holder.append(_element("figcaption", picture.get("alt")))
        if label := picture.attrib.pop("id", ""):
            holder.attrib.update({"id": label, "data-kind": "Figure"})


def _caption_table(table: Element) -> None:
    for caption in (table.getprevious(), table.getnext()):
        if caption is not None and caption.tag == "p" and (lead := _CAPTION.match(caption.text or "")):
            figure = _element("figure", **{"data-kind": "Table"})
            if label := lead[1] or caption.attrib.pop("id", ""):
                figure.set("id", label)
            caption.tag, caption.text = "figcaption", caption.text[lead.end() :]
            table.addprevious(figure)
            figure.extend([table, caption])
            return


def _list_table(holder: Element) -> None:
    for rows in holder.findall("ul"):
        rows.tag = "table"
        for index, row in enumerate(rows.findall("li")):
            row.tag = "tr"
            for cells in row.findall("ul"):
                for cell in cells.findall("li"):
                    cell.tag = "th" if index < int(holder.get("data-list-table")) else "td"
                cells.drop_tag()


def _title_box(box: Element) -> None:
    kind = box.get("class").split()[-1]
    first = box[0] if len(box) and not (box.text or "").strip() else None
    titled = first is not None and (first.tag in (*HEADINGS, "summary") or "title" in first.classes)
    if box.tag == "div" and kind in FOLDED:
        box.tag = "details"
    if not titled and box.tag != "p" and (box.tag == "details" or kind in LABELLED):
        first = _element("p", label_of(kind if kind != "aside" else "details"), **{"class": "title"})
        first.tail, box.text = box.text, None
        box.insert(0, first)
    if box.tag == "details" and first is not None:
        first.tag = "summary"
        first.attrib.pop("class", None)
    elif kind in THEOREMS.values() and box.get("id"):
        box.set("data-kind", label_of(kind))


def _number(body: Element) -> None:
    """What has a label is numbered within its note, so that a reference has something to say."""
    counts: Counter[str] = Counter()
    for element in body.xpath(".//*[@data-kind][@id]"):
        kind = element.get("data-kind")
        counts[kind] += 1
        number = str(counts[kind])
        name = f"({number})" if kind == "Equation" else f"{kind} {number}"
        element.attrib.update({"data-number": number, "data-name": name})
        title = next(iter(element.xpath("figcaption/p[1] | p[@class='title']")), element.find("figcaption"))
        if kind == "Equation":
            element.append(_element("span", name, **{"class": "number tag"}))
        elif title is not None and title.get("class") == "title" and (title.text or "").startswith(kind):
            title.text = name + title.text[len(kind) :]
        elif title is not None:
            mark = _element("span", f"{name}. ", **{"class": "number"})
            mark.tail, title.text = title.text, None
            title.insert(0, mark)
