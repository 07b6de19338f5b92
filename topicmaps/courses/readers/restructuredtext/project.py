"""A Sphinx project's settings. `conf.py` is a program, so its plain values are read and nothing is run."""

import ast
import operator
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.macros import Macros

_LONGEST_VALUE = 200_000
_SUFFIXES = (".rst", ".rest", ".md", ".ipynb")


class UnknownValueError(Exception):
    """Only running the program would tell."""


@dataclass
class Project:
    top: Path
    """The folder of the root document, from which names that start with a slash are counted."""
    file: Path | None = None
    values: dict[str, Any] = field(default_factory=dict)
    tags: set[str] = field(default_factory=set)
    doubtful: set[str] = field(default_factory=set)
    """Settings that depend on a condition."""
    excluded: set[Path] = field(default_factory=set)
    """Files that are no documents. A document may still include them."""
    told: set[str] = field(default_factory=set)
    """The warnings that are given once for the whole project."""
    macros: Macros = field(default_factory=Macros)
    parsed: dict[Path, Any] = field(default_factory=dict)
    """Documents that were read for their toctrees, and wait to be made pages."""

    def text(self, *names: str) -> str:
        return next((self.values[name] for name in names if isinstance(self.values.get(name), str)), "")

    def texts(self, name: str) -> list[str]:
        value = self.values.get(name)
        return [
            each for each in (value if isinstance(value, list | dict) else [value]) if isinstance(each, str)
        ]

    def suffixes(self) -> list[str]:
        return list(dict.fromkeys([*self.texts("source_suffix"), *_SUFFIXES]))

    def root_candidates(self, top: Path) -> list[Path]:
        names = filter(None, (self.text("root_doc", "master_doc"), "index", "contents"))
        return [top / f"{name}{suffix}" for name in names for suffix in self.suffixes()]


_PROJECTS: WeakKeyDictionary[Folder, dict[Path, Project]] = WeakKeyDictionary()


def project_in(directory: Path, folder: Folder) -> Project:
    """The project of the nearest `conf.py` in or above a directory, or else one without settings."""
    known = _PROJECTS.setdefault(folder, {})
    for place in (directory, *directory.parents):
        if place in known:
            return known[place]
        if (
            place.is_relative_to(folder.root)
            and (place / "conf.py").is_file()
            and folder.holds(place / "conf.py")
        ):
            return known.setdefault(place, _read(place / "conf.py", folder))
    return known.setdefault(directory, Project(directory))


def _read(file: Path, folder: Folder) -> Project:
    project = Project(file.parent, file)
    for statement in _statements(folder.text(file)):
        _apply(statement, project, certain=True)
    tops = [file.parent / name for name in ("", "_sources", "source", "src")]
    project.top = next(
        (top for top in tops if any(map(Path.is_file, project.root_candidates(top)))), file.parent
    )
    for name in ("mathjax_config", "mathjax2_config", "mathjax3_config", "mathjax4_config"):
        for macro, meaning in _member(_member(project.values.get(name), "tex"), "macros").items():
            body, count = (*meaning, 0)[:2] if isinstance(meaning, list) and meaning else (meaning, 0)
            project.macros.define(str(macro), str(body), count=count if isinstance(count, int) else 0)
    project.macros.learn(project.text("imgmath_latex_preamble", "pngmath_latex_preamble", "latex_preamble"))
    return project


def _member(table: Any, key: str) -> dict[Any, Any]:
    members = table.items() if isinstance(table, dict) else ()
    return next(
        (value for name, value in members if str(name).lower() == key and isinstance(value, dict)), {}
    )


def _statements(text: str) -> Iterator[ast.stmt]:
    """Old projects are written in Python 2, where most statements still parse by themselves."""
    if (whole := _parse(text)) is not None:
        yield from whole
        return
    for piece in re.split(r"(?m)^(?=[a-z]\w* *\+?=|print\b|def )", re.sub(r"\bur(?=['\"])", "r", text)):
        yield from _parse(piece) or ()


def _parse(text: str) -> list[ast.stmt] | None:
    with (
        warnings.catch_warnings(action="ignore"),
        suppress(SyntaxError, ValueError, RecursionError, MemoryError),
    ):
        return ast.parse(text).body
    return None


def _apply(statement: ast.stmt, project: Project, *, certain: bool) -> None:
    match statement:
        case ast.Assign([ast.Name(name), *_], value) | ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
            _set(project, name, value, certain=certain, adding=False)
        case ast.AugAssign(ast.Name(name), ast.Add(), value) | ast.Expr(
            ast.Call(ast.Attribute(ast.Name(name), "extend"), [value])
        ):
            _set(project, name, value, certain=certain, adding=True)
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "append"), [value])):
            _set(project, name, ast.List([value]), certain=certain, adding=True)
        case ast.Expr(ast.Call(ast.Attribute(ast.Name("tags"), "add"), [ast.Constant(str(tag))])) if certain:
            project.tags.add(tag)
        case ast.Expr(ast.Call(ast.Attribute(_, "add_config_value"), [ast.Constant(str(name)), value, *_])):
            if name not in project.values and name not in project.doubtful:
                _set(project, name, value, certain=True, adding=False)
        case ast.If(test, body, orelse):
            try:
                branch = body if evaluate(test, project.values) else orelse
            except UnknownValueError:
                branch, certain = body + orelse, False
            for inner in branch:
                _apply(inner, project, certain=certain)
        case ast.FunctionDef("setup", _, body) | ast.Try(body):
            for inner in body:
                _apply(inner, project, certain=certain and isinstance(statement, ast.Try))


def _set(project: Project, name: str, expression: ast.expr, *, certain: bool, adding: bool) -> None:
    old: Any = project.values.get(name)
    try:
        value = evaluate(expression, project.values)
    except UnknownValueError:
        project.doubtful.add(name)
        if not adding and not isinstance(old, list):
            project.values.pop(name, None)
        return
    if not certain or (isinstance(value, list) and None in value):
        project.doubtful.add(name)
    # What any branch excludes stays out.
    if (adding or not certain) and isinstance(old, list | str) and type(value) is type(old):
        if len(old) + len(value) < _LONGEST_VALUE and (adding or isinstance(old, list)):
            project.values[name] = operator.add(old, value)
    elif certain or isinstance(value, list):
        project.values[name] = value
    else:
        project.values.pop(name, None)


def evaluate(node: ast.expr | str, values: dict[str, Any]) -> Any:
    """The value of constants, known names, sums, comparisons and logic."""
    match _parse(node.strip()) if isinstance(node, str) else node:
        case [ast.Expr(inner)]:
            return evaluate(inner, values)
        case ast.Constant(value):
            return value
        case ast.Name(name) if name in values:
            return values[name]
        case ast.List(items) | ast.Tuple(items) | ast.Set(items):
            return [_or_none(item, values) for item in items]
        case ast.Dict(keys, items):
            pairs = zip(keys, items, strict=True)
            return {key.value: _or_none(item, values) for key, item in pairs if isinstance(key, ast.Constant)}
        case ast.FormattedValue(inner):
            if isinstance(value := evaluate(inner, values), str | int | float):
                return str(value)
        case ast.JoinedStr(parts):
            return "".join(evaluate(part, values) for part in parts)[:_LONGEST_VALUE]
        case ast.BinOp(left, ast.Add(), right):
            with suppress(TypeError):
                return (evaluate(left, values) + evaluate(right, values))[:_LONGEST_VALUE]
        case ast.UnaryOp(ast.Not(), inner):
            return not evaluate(inner, values)
        case ast.BoolOp(joint, parts):
            return (all if isinstance(joint, ast.And) else any)(evaluate(part, values) for part in parts)
        case ast.Compare(left, [ast.Eq() | ast.Is() | ast.NotEq() | ast.IsNot() as relation], [right]):
            return (evaluate(left, values) == evaluate(right, values)) == isinstance(
                relation, ast.Eq | ast.Is
            )
        case ast.Compare(left, [ast.In() | ast.NotIn() as membership], [right]):
            with suppress(TypeError):
                return (evaluate(left, values) in evaluate(right, values)) == isinstance(membership, ast.In)
    raise UnknownValueError


def _or_none(node: ast.expr, values: dict[str, Any]) -> Any:
    try:
        return evaluate(node, values)
    except UnknownValueError:
        return None
