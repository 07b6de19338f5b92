"""The tags of Liquid and Jinja, as Jekyll, GitBook, MkDocs' macros and MyST's substitutions use them."""

import re
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from textwrap import dedent

from topicmaps.courses.readers.markdown.attributes import parse_attributes
from topicmaps.courses.readers.markdown.preprocess.code import mask_code, masked, unmasked
from topicmaps.courses.readers.markdown.preprocess.expressions import UNKNOWN, as_text, holds, value_of
from topicmaps.courses.readers.markdown.preprocess.includes import read_included
from topicmaps.courses.readers.markdown.preprocess.shortcodes import shortcode
from topicmaps.courses.readers.markdown.source import Source

_MOST_STEPS = 50_000
_DEEPEST = 40
_RAW = re.compile(r"\{%-?\s*raw\s*-?%\}(.*?)\{%-?\s*endraw\s*-?%\}", re.S)
_COMMENT = re.compile(r"(?<!\{)\{%-?\s*(end)?comment\b[^%]*%\}")
_TAG = re.compile(
    r"(?<!\{)\{%(?P<left>-?)\s*(?P<name>[\w#]+)(?P<rest>(?:[^%]|(?<!\{)%(?!\})){0,5000}?)(?P<right>-?)%\}"
    r"|\{\{-?\s*(?P<value>[A-Za-z_'\"][^{}\n]{0,500}?)\s*-?\}\}"
)
_CALL = re.compile(r"\{\{\s*([A-Za-z_]\w+)\((.{0,50000}?)\)\s*\}\}", re.S)
_BRANCHES = ("elsif", "elif", "else", "when")
_ALWAYS_PAIRED = ("if", "unless", "case", "for", "capture")


@dataclass
class _Tag:
    name: str
    rest: str = ""
    line: int = 1
    content: list["_Tag | str"] = field(default_factory=list)
    paired: bool = False


def expand_liquid(text: str, source: Source, chain: tuple[Path, ...]) -> str:
    """`text` has its code masked."""
    return _Template(source, chain, [_MOST_STEPS]).expand(text)


def _without_comments(text: str) -> str:
    kept, depth, at = [], 0, 0
    for match in _COMMENT.finditer(text):
        kept.append("\n" * text.count("\n", at, match.start()) if depth else text[at : match.start()])
        depth, at = max(depth + (-1 if match[1] else 1), 0), match.end()
    return "".join(kept) + ("" if depth else text[at:])


def _parse(text: str) -> list[_Tag | str]:
    text = _without_comments(_RAW.sub(lambda match: masked(match[1]), text))
    ended = set(re.findall(r"\{%-?\s*end_?(\w+)", text))
    stack, at, line = [_Tag("")], 0, 1
    for match in _TAG.finditer(text):
        line += text.count("\n", at, match.start())
        before, name, at = text[at : match.start()], match["name"], match.end()
        stack[-1].content.append(before.rstrip() if match["left"] else before)
        if not name:
            stack[-1].content.append(_Tag("", match[0], line, [match["value"]]))
        elif name.startswith("end"):
            opened = [index for index, tag in enumerate(stack) if index and tag.name == name[3:].lstrip("_")]
            del stack[opened[-1] if opened else len(stack) :]
        else:
            tag = _Tag(
                name, unmasked(match["rest"]).strip(), line, paired=name in ended or name in _ALWAYS_PAIRED
            )
            stack[-1].content.append(tag)
            if tag.paired:
                stack.append(tag)
        line += match[0].count("\n")
    stack[-1].content.append(text[at:])
    return stack[0].content


def _has_words(content: list[_Tag | str], depth: int = 0) -> bool:
    return any(
        bool(re.search(r"\w", re.sub(r"<[^<>]*>", "", each)))
        if isinstance(each, str)
        else each.name.startswith("include")
        or (each.name != "capture" and depth < _DEEPEST and _has_words(each.content, depth + 1))
        for each in content
    )


@dataclass
class _Template:
    source: Source
    chain: tuple[Path, ...]
    steps: list[int]
    """What is left of a budget that loops and includes share."""

    def expand(self, text: str) -> str:
        if "macros" in str(self.source.setting("plugins")) or '"""' in text:
            text = _CALL.sub(self._call, text)
        return self._render(_parse(text), 0)

    def _call(self, match: re.Match[str]) -> str:
        """A function of the author's own, which may show its text or keep it back."""
        if len(match[2].split()) > 3:
            line = match.string.count("\n", 0, match.start()) + 1
            self.source.warn_of_guess(f"{match[1]}(…)", line, self.chain[-1])
        return "\n" * match[0].count("\n")

    def _render(self, content: list[_Tag | str], depth: int) -> str:
        self.steps[0] -= 1 + sum(len(each) // 100 if isinstance(each, str) else 1 for each in content)
        if depth > _DEEPEST or (self.steps[0] < 0 and (depth or len(self.chain) > 1)):
            self.source.warn("The template's loops and includes are too long, and were cut short.")
            return ""
        return "".join(each if isinstance(each, str) else self._tag(each, depth + 1) for each in content)

    def _tag(self, tag: _Tag, depth: int) -> str:
        source = self.source
        match tag.name:
            case "":
                expression = str(tag.content[0])
                value = value_of(expression, source)
                if value is not UNKNOWN and (value is not None or len(expression) > 2):
                    return as_text(value)
                # Elsewhere double braces may be a formula's, or the text's subject.
                return (
                    ""
                    if re.match(r"(site|page|include)\.|.*\|", expression) or self._is_template(tag)
                    else tag.rest
                )
            case "if" | "unless" | "case":
                return self._render(self._branch(tag), depth)
            case "for":
                return self._loop(tag, depth)
            case "assign" | "set" if not tag.paired:
                name, _, expression = tag.rest.partition("=")
                source.variables[name.strip()] = value_of(expression, source)
            case "capture" | "set":
                source.variables[tag.rest] = self._render(tag.content, depth)
            case "link" | "post_url":
                return "/" + ("_posts/" * (tag.name == "post_url")) + tag.rest.strip("\"'")
            case "include" | "include_relative" | "include_cached" | "include_absolute":
                return self._include(tag)
            case "macro" | "#" | "import" | "from" | "extends":
                pass
            case _:
                inner = self._render(tag.content, depth) if tag.paired else None
                return shortcode(tag.name, tag.rest, inner, source, tag.line)
        return ""

    def _is_template(self, tag: _Tag) -> bool:
        spaced = bool(re.fullmatch(r"\{\{ +[\w.]{2,}(\(.*\))? +\}\}", tag.rest))
        return spaced and (
            "jekyll" in self.source.dialects or "macros" in str(self.source.setting("plugins"))
        )

    def _branch(self, tag: _Tag) -> list[_Tag | str]:
        branches = [_Tag(tag.name, tag.rest, tag.line)]
        for each in tag.content:
            if isinstance(each, _Tag) and each.name in _BRANCHES:
                branches.append(_Tag(each.name, each.rest, each.line))
            else:
                branches[-1].content.append(each)
        undecided = None
        for branch in branches[tag.name == "case" :]:
            condition = branch.rest
            if branch.name == "when":
                condition = " or ".join(f"{tag.rest} == {each}" for each in re.split(r",| or ", branch.rest))
            answer = True if branch.name == "else" else holds(condition, self.source)
            undecided = undecided or (branch if answer is None else None)
            # Either branch may be the one with the solution, so neither is shown on a guess.
            if undecided and _has_words(branch.content):
                self.source.warn_of_guess(undecided.rest, undecided.line, self.chain[-1])
                return []
            if answer is not None and answer != (branch.name == "unless"):
                return [] if undecided else branch.content
        return []

    def _loop(self, tag: _Tag, depth: int) -> str:
        head = re.match(r"(\w+)\s+in\s+(\S+)", tag.rest)
        items = value_of(head[2], self.source) if head else None
        if not head or not isinstance(items, list | dict):
            # A list of the site's pages is navigation, which the disc replaces.
            if items is UNKNOWN and _has_words(tag.content) and not re.search(r"\.url\b", repr(tag.content)):
                self.source.warn_of_guess(f"for {tag.rest}", tag.line, self.chain[-1])
            return ""
        parts = []
        for index, item in enumerate(
            [list(pair) for pair in items.items()] if isinstance(items, dict) else items
        ):
            place = {
                "index": index + 1,
                "index0": index,
                "first": index == 0,
                "last": index == len(items) - 1,
            }
            self.source.variables |= {head[1]: item, "forloop": place, "loop": place}
            parts.append(self._render(tag.content, depth))
        return "".join(parts)

    def _include(self, tag: _Tag) -> str:
        source = self.source
        rest = re.sub(r"\{\{(.*?)\}\}", lambda match: as_text(value_of(match[1], source)), tag.rest)
        name, *others = rest.split(maxsplit=1) or [""]
        name = name.strip("\"'")
        given = {
            key: value_of(value, source)
            for key, value in re.findall(r"""([\w-]+)\s*=\s*("[^"]*"|'[^']*'|\S+)""", "".join(others))
        }
        is_markup = name.endswith((".html", ".liquid", ".svg")) or "." not in name
        found = read_included(
            name, source, self.chain, tag.line, quiet=is_markup, top_first=tag.name != "include_relative"
        )
        if not found:
            # It comes with the site's theme, but its arguments tell what it shows.
            attributes = " ".join(f'{key}="{escape(as_text(value))}"' for key, value in given.items())
            content = parse_attributes(attributes).first("content", "text") or None
            return (
                shortcode(Path(name).stem, attributes, content, source, tag.line)
                if is_markup and given
                else ""
            )
        path, text = found
        outer, source.variables["include"] = source.variables.get("include"), given
        text = mask_code(text, source) if not is_markup else text
        text = _Template(source, (*self.chain, path), self.steps).expand(text)
        source.variables["include"] = outer
        return re.sub(r"(?m)^[ \t]+(?=<)", "", dedent(text)).strip() if is_markup else text.rstrip("\n")
