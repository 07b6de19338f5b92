"""Finds the terms that notes define: in glossaries, in definition lists and in bold type."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from topicmaps.courses.concepts.names import term_key
from topicmaps.courses.notes.note import Note
from topicmaps.courses.outline import Evidence, Mention
from topicmaps.courses.pages.prose import HEADINGS, Element, around, outside_code, plain
from topicmaps.courses.text import excerpt, sentence_at, slug, unused

_MOST_WORDS = 5
_LABELS = re.compile(
    r"(notes?|nb|warning|caution|tips?|hints?|important|remember|examples?|exercises?|solutions?|answers?|proof"
    r"|questions?|q|a|step|figure|fig|table|listing|theorem|lemma|definition|remark|summary|todo|problem|task"
    r"|goals?|objectives?|reading|due|deadline|date|authors?|source|see also|update|part|chapter|week|option"
    r"|hinweis|achtung|beispiel|aufgabe|lösung|remarque|attention|exemple|nota|ejemplo)( [\d.]+\w?)?"
)
# Bold type that starts with one of these is emphasis.
_EMPHASIS = re.compile(
    r"(not|no|never|always|must|should|can|cannot|can't|do|does|don't|doesn't|did|is|isn't|are|was|will|won't|may"
    r"|all|any|every|each|both|only|very|much|more|most|less|same|none|nothing|exactly|really|before|after|if|when"
    r"|and|or|but|you|your|we|our|it|its|this|that|these|those|what|why|how|which|please|be|in|on|at|to|with"
    r"|without|yes|one|two|three|once|too|also|here|now|make|use|click|read|depending|at least"
    r"|nicht|nie|immer|kein\w*|nur|alle|sehr|pas|jamais|toujours|nunca|siempre)( .*)?"
    r"|\w{4,}(?<!mb)(?<!pp)(?<!oma)(?<!ami)ly|first|last|new|different|true|false|wrong|right|required|optional"
)
_BEFORE_EMPHASIS = re.compile(
    r"\b(to|must|should|will|can|not|you|we|click|press|select|very|is|are|be) $", re.I
)
_DEFINING = re.compile(
    r"\b(called|termed|known as|referred to as|said to be|call (this|it|these|them)) (an? |the )?$"
)
_AFTER_DEFINITION = re.compile(r" (is|are|if|when|means|refers)\b")
_BOX_LABEL = re.compile(r"(?i)^(d[eé]fini\w+|определение|定义|定義)[\s\d.:–—-]*")
_ABBREVIATED = re.compile(r"(.+?) \(([A-Z][A-Za-z]?[A-Z][A-Z0-9]*s?)\)")
# Chinese and Japanese give a term's English name in brackets.
_TRANSLATED = re.compile(r"(.*[\u3040-\u9fff]) ?[（(]([A-Za-z][^（）()]*)[）)]")
_SEPARATOR = r"\s*[:–—]\s*|\s+--?\s+"


@dataclass
class Definition:
    mention: Mention
    element: Element
    run_in: bool = False
    """It leads a paragraph as a label would."""


def find_definitions(notes: list[Note]) -> tuple[list[Definition], dict[str, str]]:
    """The definitions, and for each anchor made for one, the link to its section."""
    found = [(note, each) for note in notes for each in in_note(note)]
    listed = {term_key(each.mention.name) for _, each in found if each.mention.evidence is Evidence.GLOSSARY}
    # "Running time:" at the head of a paragraph in every chapter is a label, not a definition.
    labels = Counter(term_key(each.mention.name) for _, each in found if each.run_in)
    definitions, sections = [], {}
    taken = {note: {element.get("id") for element in note.page.body.iterfind(".//*[@id]")} for note in notes}
    for note, each in found:
        key = term_key(each.mention.name)
        if each.run_in and labels[key] >= 3 and key not in listed:
            continue
        anchored = next(iter(each.element.xpath("descendant-or-self::*[@id]")), None)
        if anchored is None:
            anchored = each.element
            anchored.set("id", unused(f"term-{slug(each.mention.name)}", taken[note]))
            sections[note.page.link(anchored.get("id"))] = each.mention.unit.link
        each.mention.link = note.page.link(anchored.get("id"))
        definitions.append(each)
    return definitions, sections


def in_note(note: Note) -> Iterator[Definition]:
    headed = _headed_entries(note)
    boxed = _named_in_boxes(note)
    by_headings = {note.units[heading] for heading in headed}
    for element in outside_code(note.page.body, "dt", "strong", "b", "dfn", "li", "p", "tr", *HEADINGS):
        unit = note.units.get(element)
        if unit is None:
            continue
        entry = None
        if element.tag == "dt":
            entry = plain(element), _block_text(next(element.itersiblings("dd"), None))
        elif element in headed:
            entry = plain(element), _block_text(element.getnext())
        elif unit.glossary and unit not in by_headings:
            entry = _glossary_entry(element)
        elif not unit.glossary and element.tag in ("strong", "b", "dfn"):
            if bold := _bold(element, is_meant=element.tag == "dfn" or element in boxed):
                name, sentence, aliases, run_in = bold
                # Nobody translates a word that is merely stressed.
                label = _label(name, plain(element))
                is_meant = element.tag == "dfn" or element in boxed or label
                evidence = Evidence.DEFINITION if is_meant else Evidence.EMPHASIS
                mention = Mention(name, unit, evidence, "", sentence, aliases, label=label)
                yield Definition(mention, element, run_in)
        elif element in boxed:
            entry = boxed[element], " ".join(plain(each) for each in element.itersiblings("p"))
        if entry and entry[0] and len(entry[0]) <= 80:
            name, aliases = _split_name(entry[0].rstrip(":"))
            listed = unit.glossary or any(
                "glossary" in each.classes for each in element.iterancestors("dl", "div")
            )
            evidence = Evidence.GLOSSARY if listed else Evidence.DEFINITION
            mention = Mention(
                name, unit, evidence, "", excerpt(entry[1]), aliases, label=_label(name, entry[0])
            )
            yield Definition(mention, element)


def _named_in_boxes(note: Note) -> dict[Element, str]:
    """What a box for a definition defines: its bold words, or else its title."""
    found: dict[Element, str] = {}
    for box in note.page.body.find_class("definition"):
        bold = [each for each in box.iter("strong", "b", "dfn") if _bold(each, is_meant=True)]
        found |= dict.fromkeys(bold, "")
        if not bold and len(box) and (box[0].tag in HEADINGS or "title" in box[0].classes):
            name = _BOX_LABEL.sub("", plain(box[0]))
            name = name[1:-1] if name.startswith("(") and name.endswith(")") else name
            if 0 < len(name.split()) <= _MOST_WORDS:
                found[box[0]] = name
    return found


def _headed_entries(note: Note) -> set[Element]:
    """In a glossary without lists, the headings that have text of their own are its terms."""
    headings = set()
    for heading in note.page.body.iter(*HEADINGS):
        unit, following = note.units.get(heading), heading.getnext()
        if unit is None or not unit.glossary or following is None or following.tag != "p":
            continue
        opens_unit = heading.tag == "h1" or plain(heading) == unit.title or plain(heading) in unit.aliases
        bold_led = len(following) > 0 and following[0].tag == "strong" and not (following.text or "").strip()
        if not opens_unit and len(plain(heading)) > 1 and not bold_led:
            headings.add(heading)
    return headings


def _block_text(element: Element | None) -> str:
    return "" if element is None else plain(element) or " ".join(plain(each) for each in element.iter("p"))


def _glossary_entry(element: Element) -> tuple[str, str] | None:
    if element.tag == "tr":
        cells = element.findall("td")
        return (plain(cells[0]), plain(cells[1])) if len(cells) > 1 else None
    if element.tag not in ("li", "p") or next(element.iterancestors("dd"), None) is not None:
        return None
    text = plain(element)
    lead = next((child for child in element if plain(child)), None)
    if lead is not None and lead.tag in ("strong", "b", "em") and text.startswith(plain(lead)):
        rest = re.sub(rf"^({_SEPARATOR}|\.\s)", "", text.removeprefix(plain(lead))).strip()
        return plain(lead).rstrip(".:"), rest or _block_text(
            element.getnext() if element.tag == "p" else None
        )
    parts = re.split(_SEPARATOR, text, maxsplit=1)
    if (
        len(parts) == 2
        and parts[1]
        and len(parts[0].split()) <= _MOST_WORDS
        and not parts[1].startswith("//")
    ):
        return parts[0], parts[1]
    return None


def _split_name(text: str) -> tuple[str, list[str]]:
    """ "depth-first search (DFS)" is a name and an abbreviation; "tree (graph theory)" is one name."""
    match = _ABBREVIATED.fullmatch(text) or _TRANSLATED.fullmatch(text)
    return (match[1], [match[2]]) if match else (text, [])


def _label(name: str, written: str) -> str:
    """The English name is part of the id, though not of the name that is shown."""
    match = _TRANSLATED.match(written[max(written.find(name), 0) :])
    return match[0] if match and match[1] == name and not _ABBREVIATED.fullmatch(match[0]) else ""


def _bold(element: Element, *, is_meant: bool) -> tuple[str, str, list[str], bool] | None:
    if (
        next(element.iterancestors("dt", "th", "summary", "strong", "figcaption", *HEADINGS), None)
        is not None
    ):
        return None
    written = plain(element)
    text, offset = around(element)
    before, after = text[:offset], text[offset + len(written) :]
    name, aliases = _split_name(written.rstrip(":.,;：。，；").strip("\"“”'‘’ 「」『』《》«»„"))
    lowered = name.casefold().replace("’", "'")
    if not 1 < len(name) <= 60 or len(name.split()) > _MOST_WORDS or not re.search(r"[^\W\d]", name):
        return None
    inside_word = re.search(r"[a-zA-Z]$", before) or re.match(r"(?!s\b)[a-zA-Z]", after)
    if inside_word or re.search(r"[?!,;=]|[.:] ", name) or not (before + after).strip(" .:"):
        return None
    run_in = not before and bool(written.endswith((":", ".", "：")) or re.match(_SEPARATOR, after))
    if _LABELS.fullmatch(lowered) and not before:
        return None
    if not is_meant and not _DEFINING.search(before):
        emphasised = _BEFORE_EMPHASIS.search(before) and not _AFTER_DEFINITION.match(after)
        if (
            emphasised
            or _EMPHASIS.fullmatch(lowered)
            or (not before and written.endswith(".") and " " in name)
        ):
            return None
    if abbreviation := re.match(r" \(([A-Z]{2,6})s?\)", after):
        aliases.append(abbreviation[1])
    name = re.sub(r"^(an?|the) (?=\S)", "", name, flags=re.IGNORECASE)
    return name, excerpt(text) if run_in else sentence_at(text, offset), aliases, run_in
