"""Slides in Markdown: of Marp, reveal.js, remark, Slidev and Quarto."""

import re

from topicmaps.courses.readers.markdown.project import is_on, listed, parse_settings, quiet_text
from topicmaps.courses.readers.markdown.source import Source

_FORMATS = re.compile(r"revealjs|beamer|pptx|powerpoint|ioslides|slidy|xaringan")
_KEYS = {"paginate", "headingdivider", "revealoptions", "slideoptions", "highlighttheme", "verticalseparator"}
_KEYS |= {"drawings", "highlighter", "mdc", "colorschema"}
_THEMES = {
    "black",
    "white",
    "league",
    "beige",
    "night",
    "serif",
    "simple",
    "solarized",
    "moon",
    "sky",
    "blood",
}
_THEMES |= {"gaia", "uncover", "seriph"}
_SIGNS = re.compile(
    r"<!--\s*(\.slide:|\.element:|_class:|_paginate:)|^\?\?\?[ \t]*$"
    r"|^class: .*\b(middle|center)\b|<v-clicks?>",
    re.M,
)
_SEPARATOR = re.compile(r"(?m)^(-{3,4}|<!--[hvs]-->)[ \t]*$")
_NOTES = re.compile(r"(?ims)^(?:\?\?\?[ \t]*$|notes?:).*?(?=^--[ \t]*$|\Z)")
_REMARK_NOTES = re.compile(r"(?ms)^\?\?\?.*")
_PROPERTIES = re.compile(
    r"\A\s*?(?:^(?:name|class|layout|template|count|exclude|background-[\w-]+):.*(?:\n|\Z))+", re.M
)
_SLIDEV_SETTINGS = re.compile(r"\n[a-z][\w-]*:.*\n(?:(?:[a-z][\w-]*:|[ \t]+\S).*\n)*")
_HIDDEN = re.compile(
    r"<!--\s*(\.slide:[^>]*visibility=\"?hidden|_class:[^>]*\b(hidden|hide|skip)\b|_hide:\s*true)"
)
_DIVIDER = re.compile(r"(?m)^(<!--\s*_)?(class|layout):.*\b(inverse|lead|section|chapter|part|divider)\b")
_CONTENT_CLASS = re.compile(r"(?<![\w\])])((?:\.[A-Za-z][\w-]*)+)\[|[\[\]]")


def is_deck(text: str, source: Source) -> bool:
    front = source.front
    if "marp" in front:
        return is_on(front["marp"])
    formats = listed(source.setting("format") or front.get("output") or front.get("outputs"))[:1]
    names = [next(iter(each), "") if isinstance(each, dict) else str(each) for each in formats]
    if any(_FORMATS.search(name) or name == "Reveal" for name in names) or front.get("type") in (
        "slide",
        "slides",
    ):
        return True
    if not _SEPARATOR.search(text):
        return False
    if _KEYS & front.keys() - {"paginate"} or is_on(front.get("paginate")) or _SIGNS.search(text):
        return True
    if source.project.generator in ("marp", "reveal"):
        return source.path.stem.lower() != "readme"
    place = "/".join(source.path.parts[-2:]).lower()
    named = re.search("slide|deck|talk|present|folien|diapo", f"{place} {source.text('layout')}")
    if source.text("theme") in _THEMES or (named and "theme" in front) or _is_shown_by_a_page(text, source):
        return True
    notes = list(_NOTES.finditer(text))
    slides = _SEPARATOR.split(text)[::2]
    headed = all(re.match(r"\s*(#|<!--|\Z)", slide) for slide in slides)
    if notes and (named or (headed and sum(bool(re.search(r"(?mi)^notes?:$", each)) for each in slides) > 1)):
        source.warn(
            'This looks like slides for reveal.js, so what follows "Note:" on a slide is left out as speaker '
            'notes. If it is not, write "marp: false" in its front matter.',
            text.count("\n", 0, notes[0].start()) + 1,
        )
        return True
    return False


def _is_shown_by_a_page(text: str, source: Source) -> bool:
    """reveal.js and remark are told of their Markdown by a web page beside it, or above it."""
    if not source.folder or not _NOTES.search(text):
        return False
    pages = [page for place in source.path.parents[:2] for page in sorted(place.glob("*.html"))[:30]]
    shows = re.compile(rf"(data-markdown=|sourceUrl:\s*)[\"'][^\"']*{re.escape(source.path.name)}")
    return any(shows.search(quiet_text(page, source.folder)) for page in pages)


def without_speaker_notes(text: str, source: Source) -> str:
    """Also without hidden slides and the slides' settings. `text` has its code masked."""
    has_properties = re.search(r"(?m)^class: ", text) and not re.search(r"(?m)^---\n(\w+:.*\n)+---$", text)
    is_remark = bool("xaringan" in str(source.front.get("output")) or "\n???" in text or has_properties)
    if "pandoc" in source.dialects and not is_remark:
        return text
    # In Marp and Slidev, notes are comments, and "Note:" is text.
    has_notes = "marp" not in source.front and "marp" not in source.dialects
    if divider := re.search(r"(?m)^(?:<!--)?\s*headingDivider: *(\d)", text):
        source.front.setdefault("headingdivider", divider[1])
    slides: list[str] = []
    skip, settings_before = False, ""
    for slide in _SEPARATOR.split(text)[::2]:
        lines = slide.count("\n")
        divides, settings_before = _DIVIDER.search(settings_before + slide), ""
        if slides and _SLIDEV_SETTINGS.fullmatch(slide) and not is_remark:
            settings, settings_before, divides = parse_settings(slide), slide, None
            settings = settings if isinstance(settings, dict) else {}
            skip = is_on(settings.get("hide")) or is_on(settings.get("disabled"))
            slide = f"\n{{{{< include {settings['src']} >}}}}" if "src" in settings and not skip else ""
        elif skip or _HIDDEN.search(slide):
            slide, skip = "", False
        elif is_remark:
            slide = _remark(slide, source)
        elif has_notes:
            slide = _NOTES.sub("\n", slide)
        slide = re.sub(r"(?m)^--[ \t]*$", "" if is_remark else "***", slide)
        # Slidev's slots, animations, icons and code from files.
        slide = re.sub(r"(?m)^::\w+::[ \t]*$|</?v-[\w-]+[^<>]*>|<\w+:[\w-]+[^<>]*/>", "", slide)
        slide = re.sub(r"(?m)^<<< +@?([^\s#]+).*", _code_from_file, slide)
        if divides and len(re.findall(r"(?m)^\s*[^\s<\ufdd0]", slide)) == 1:
            slide = re.sub(r"(?m)^(#+ )", rf"\1{source.stash('<span data-divider></span>')}", slide)
        slides.append(slide + "\n" * (lines - slide.count("\n")))
    return "***".join(slides)


def _code_from_file(match: re.Match[str]) -> str:
    """The rest of a file is not for the slide that shows one region of it."""
    region = re.search(r"#(\S+)", match[0])
    options = f":start-after: #region {region[1]}\n:end-before: #endregion\n" if region else ""
    return f"```{{literalinclude}} {match[1]}\n{options}```"


def _remark(slide: str, source: Source) -> str:
    properties = _PROPERTIES.match(slide)
    if properties and re.search(r"(?m)^exclude: *true", properties[0]):
        return ""
    steps = re.split(r"(?m)^--[ \t]*$", _PROPERTIES.sub("\n", slide))
    text = "".join(_REMARK_NOTES.sub("", step) for step in steps)
    closings: list[str] = []

    def bracket(match: re.Match[str]) -> str:
        if match[0] == "]":
            return closings.pop() if closings else "]"
        if not match[1]:
            closings.append("]")
            return "["
        tag = "div" if text[match.end() : match.end() + 20].lstrip(" ").startswith("\n") else "span"
        closings.append(source.stash(f"</{tag}>"))
        return source.stash(f'<{tag} class="{match[1].replace(".", " ").strip()}">')

    return _CONTENT_CLASS.sub(bracket, text)
