"""Writes the viewer's types of the replies, from the server's. `npm run types` runs it."""

import ast
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "server/idisc/replies"
TARGET = ROOT / "viewer/src/data/replies.ts"

_HEAD = "// Generated from server/idisc/replies by scripts/generate_viewer_types.py. Do not edit."
_SCALARS = {"str": "string", "int": "number", "float": "number", "bool": "boolean"}


def typescript() -> str:
    """The syntax tree is read, since the comments on fields do not exist at run time."""
    blocks = [_HEAD]
    statements = [
        node
        for module in sorted(SOURCE.glob("*.py"))
        for node in ast.parse(module.read_text("utf-8")).body[1:]
    ]
    for node, comment in _commented(statements, ""):
        match node:
            case ast.ClassDef(name=name, bases=bases, body=body):
                fields = [
                    note + _field(ast.unparse(each.target), each.annotation)
                    for each, note in _commented(body, "  ")
                    if isinstance(each, ast.AnnAssign)
                ]
                blocks.append(_comment(ast.get_docstring(node), "") + _interface(name, bases, fields))
            case ast.Assign([ast.Name(name)], ast.Call(args=[_, ast.Dict(keys, values)])):
                fields = [
                    _field(ast.literal_eval(key), value) for key, value in zip(keys, values, strict=True)
                ]
                blocks.append(comment + _interface(name, [], fields))
            case ast.Assign([ast.Name(name)], value):
                blocks.append(f"{comment}export type {name} = {_type(value)};")
    return "\n\n".join(blocks) + "\n"


def _commented(body: list[ast.stmt], indent: str) -> Iterator[tuple[ast.stmt, str]]:
    """Each statement, with the string that follows it as a comment."""
    for node, after in zip(body, [*body[1:], None], strict=True):
        yield node, _comment(ast.literal_eval(after.value) if isinstance(after, ast.Expr) else None, indent)


def _comment(text: str | None, indent: str) -> str:
    lines = (text or "").strip().splitlines()
    if len(lines) < 2:
        return "".join(f"{indent}/** {line} */\n" for line in lines)
    middle = "".join(f"{indent} * {line.strip()}".rstrip() + "\n" for line in lines)
    return f"{indent}/**\n{middle}{indent} */\n"


def _interface(name: str, bases: list[ast.expr], fields: list[str]) -> str:
    parents = ", ".join(each for each in map(ast.unparse, bases) if each != "TypedDict")
    return f"export interface {name}{parents and ' extends '}{parents} {{\n{''.join(fields)}}}"


def _field(name: str, annotation: ast.expr) -> str:
    match annotation:
        case ast.Subscript(ast.Name("NotRequired"), inner):
            return f"  {name}?: {_type(inner)};\n"
    return f"  {name}: {_type(annotation)};\n"


def _type(node: ast.expr) -> str:
    match node:
        case ast.Name(name):
            return _SCALARS.get(name, name)
        case ast.Constant(value):
            return "null" if value is None else f'"{value}"' if isinstance(value, str) else str(value)
        case ast.BinOp(left, ast.BitOr(), right):
            return f"{_type(left)} | {_type(right)}"
        case ast.Subscript(ast.Name("Literal"), values):
            return " | ".join(map(_type, values.elts if isinstance(values, ast.Tuple) else [values]))
        case ast.Subscript(ast.Name("list"), item):
            return f"({_type(item)})[]" if " | " in _type(item) else f"{_type(item)}[]"
        case ast.Subscript(ast.Name("tuple"), ast.Tuple(items)):
            return f"[{', '.join(map(_type, items))}]"
        case ast.Subscript(ast.Name("dict"), ast.Tuple([key, value])):
            return f"Record<{_type(key)}, {_type(value)}>"
    raise SystemExit(f"{SOURCE}, line {node.lineno}: {ast.unparse(node)} has no translation yet.")


if __name__ == "__main__":
    TARGET.write_text(typescript(), "utf-8", newline="\n")
