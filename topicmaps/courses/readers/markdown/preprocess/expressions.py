"""The values and conditions of Liquid and Jinja, as far as the course's own files decide them."""

import re
from collections.abc import Callable
from typing import Any

from topicmaps.courses.readers.markdown.project import is_on, lookup, parse_settings, quiet_text
from topicmaps.courses.readers.markdown.source import Source

UNKNOWN: Any = object()
"""What only the generator knows, such as the time of the build or the list of all pages."""
_MOST_NESTED = 4
_STRING = r""""[^"]*"|'[^']*'"""
_PATH = re.compile(rf"[A-Za-z_][\w-]*(?:\.[\w-]+|\[(?:{_STRING}|[\w.]+)\])*")
_COMPARISON = re.compile(rf"((?:{_STRING}|[^\"'])+?)\s*(==|!=|<=|>=|<|>| contains | in )\s*(.+)", re.S)
_COMPUTED = {
    "time",
    "pages",
    "posts",
    "documents",
    "static_files",
    "categories",
    "tags",
    "github",
    "html_pages",
}
_COMPUTED |= {"collections", "date", "path", "name", "next", "previous", "content", "url", "dir", "excerpt"}
# Addresses are resolved within the course, so whatever leads to the site's root is empty.
_ROOTS = {
    "site.baseurl",
    "site.url",
    "site.github.url",
    "page.root",
    "relative_root_path",
    "base_url",
    "base_path",
}
_UNCHANGED = {
    "relative_url",
    "absolute_url",
    "url",
    "markdownify",
    "escape",
    "strip",
    "safe",
    "date",
    "uri_escape",
}
_FILTERS: dict[str, Callable[..., Any]] = {
    "append": lambda text, other: text + other,
    "prepend": lambda text, other: other + text,
    "remove": lambda text, other: text.replace(other, ""),
    "replace": lambda text, old, new: text.replace(old, new[:1000]) if old else text,
    "slice": lambda text, start, length=1: text[int(start) :][: int(length)],
    "split": str.split,
    **dict.fromkeys(("upcase", "upper"), str.upper),
    **dict.fromkeys(("downcase", "lower"), str.lower),
}


def _split(text: str, separator: str) -> list[str]:
    parts = [""]
    for piece in re.split(f"({_STRING}|{separator})", text):
        if re.fullmatch(separator, piece):
            parts.append("")
        else:
            parts[-1] += piece
    return [part.strip() for part in parts]


def as_text(value: Any) -> str:
    return (
        str(value).lower()
        if isinstance(value, bool)
        else str(value)[:100_000]
        if isinstance(value, str | int | float)
        else ""
    )


def value_of(expression: str, source: Source, depth: int = 0) -> Any:
    first, *filters = _split(expression, r"\|")
    value = _operand(first, source)
    if isinstance(value, str) and "myst" in source.dialects and depth < 2 and _PATH.fullmatch(first):
        # One of MyST's substitutions may use another.
        value = re.sub(
            r"\{\{([^{}]*)\}\}",
            lambda match: as_text(value_of(match[1].strip(), source, depth + 1)) or match[0],
            value,
            count=_MOST_NESTED,
        )
    for each in filters:
        name, argument = re.split(r"[:(]|$", each.rstrip(")"), maxsplit=1)
        others = [_operand(each, source) for each in _split(argument, ",") if each]
        if name == "default":
            value = others[0] if others and value in (None, "") else value
        elif name in _FILTERS and UNKNOWN not in (value, *others):
            try:
                value = _FILTERS[name](*map(as_text, (value, *others)))
            except (TypeError, ValueError):
                value = UNKNOWN
        elif name not in _UNCHANGED:
            value = UNKNOWN
    return value


def _operand(text: str, source: Source) -> Any:
    if re.fullmatch(_STRING, text):
        return text[1:-1]
    if re.fullmatch(r"(?i)-?\d+(\.\d+)?|true|false", text):
        return text.lower()
    if text in ("nil", "null", "none", "None", "empty", "blank"):
        return None
    if text in _ROOTS:
        return ""
    if not _PATH.fullmatch(text):
        return UNKNOWN
    steps = [
        key or as_text(_operand(index, source))
        for key, index in re.findall(rf"([\w-]+)|\[({_STRING}|[\w.]+)\]", text)
    ]
    value, steps = _root(steps, source)
    for step in steps:
        if isinstance(value, list):
            places = {"first": 0, "last": -1}
            at = places.get(step, int(step[:6]) if step.isdecimal() else len(value))
            value = len(value) if step == "size" else value[at] if value and at < len(value) else None
        elif value is not UNKNOWN:
            value = value.get(step, value.get(step.lower())) if isinstance(value, dict) else None
    return value


def _root(steps: list[str], source: Source) -> tuple[Any, list[str]]:
    """The value at which a variable's path starts, and the steps from there."""
    name, second, project = steps[0], "".join(steps[1:2]), source.project
    if name in source.variables:
        return source.variables[name], steps[1:]
    if name == "page":
        known = second.lower() in source.front or second not in _COMPUTED
        return source.front if known else UNKNOWN, steps[2 if second == "meta" else 1 :]
    if name == "site" and second == "data":
        return _data(steps[2:], source)
    if name in ("site", "config"):
        computed = second in _COMPUTED or second in (project.settings.get("collections") or ())
        return project.settings if project.settings and not computed else UNKNOWN, steps[1:]
    if steps == ["jekyll", "environment"]:
        return "production", []
    places = (
        "myst.substitutions",
        "substitutions",
        "parse.myst_substitutions",
        "sphinx.config.myst_substitutions",
        "extra",
    )
    for values in (*map(source.setting, places), source.front if "mkdocs" in source.dialects else None):
        if isinstance(values, dict) and lookup(values, name) is not None:
            return values, steps
    return None if "jekyll" in source.dialects else UNKNOWN, []


def _data(steps: list[str], source: Source) -> tuple[Any, list[str]]:
    for suffix in (".yml", ".yaml", ".json") if steps and source.folder else ():
        path = source.project.root / "_data" / (steps[0] + suffix)
        if source.folder and not source.folder.is_hidden(path) and (text := quiet_text(path, source.folder)):
            if path not in source.project.data:
                source.project.data[path] = parse_settings(text)
            return source.project.data[path], steps[1:]
    return UNKNOWN, []


def holds(condition: str, source: Source) -> bool | None:
    """None if it cannot be told."""
    for word, decisive in (("or", True), ("and", False)):
        if len(parts := _split(condition, rf"\s{word}\s")) > 1:
            answers = [holds(part, source) for part in parts]
            return decisive if decisive in answers else None if None in answers else not decisive
    if negated := re.fullmatch(r"(?s)not\s+(?!not\b)(.+)", condition.strip()):
        answer = holds(negated[1], source)
        return None if answer is None else not answer
    match = _COMPARISON.fullmatch(condition[:500])
    values = [value_of(each, source) for each in (match.group(1, 3) if match else [condition])]
    if any(value is UNKNOWN for value in values):
        return None
    if not match:
        return is_on(values[0])
    sign = match[2].strip()
    first, second = reversed(values) if sign == "in" else values
    if sign in ("contains", "in"):
        return as_text(second) in (first if isinstance(first, list | dict) else as_text(first))
    left, right = (
        as_text(each) if not isinstance(each, list | dict) or not each else repr(type(each))
        for each in (first, second)
    )
    if sign in ("==", "!="):
        return (left == right) == (sign == "==")
    try:
        difference = float(left) - float(right)
    except ValueError:
        return None
    return {"<": difference < 0, ">": difference > 0, "<=": difference <= 0, ">=": difference >= 0}[sign]
