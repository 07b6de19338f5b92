"""The cells of a notebook, from JSON in formats 3 and 4 or from a script."""

import json
import re
from pathlib import Path
from typing import Any

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.markdown.chunks import cell_metadata
from topicmaps.courses.readers.markdown.project import lookup
from topicmaps.courses.readers.markdown.source import RESERVED
from topicmaps.courses.text import printable
from topicmaps.errors import TopicMapError

_TERMINAL_CODES = re.compile(r"^.*\r(?!\n|\Z)|\x1b\[[0-9;?]*[A-Za-z]", re.M)
_CELL_MARK = re.compile(r"(?m)^# ?%%(?:[ \t]+(.*))?$")
_SCRIPT_HEAD = re.compile(r"\A(?:#[^\n]*\n)??# ---\n(?:#.*\n)*?# ---\n")

Cell = dict[str, Any]


def open_notebook(path: Path, folder: Folder) -> tuple[dict[str, Any], list[Cell], bool]:
    """Its metadata, its cells, and whether it is from the time when "#Title" made a heading."""
    if path.suffix.lower() != ".ipynb":
        return {"kernelspec": {"language": path.suffix[1:]}}, _script_cells(folder.text(path)), False
    remedy = "Open it in Jupyter, and save it again."
    try:
        notebook = json.loads(folder.text(path), strict=False)
    except json.JSONDecodeError as error:
        raise TopicMapError(
            f"This notebook is damaged ({error.msg}). {remedy}", str(path), error.lineno
        ) from None
    except RecursionError:
        notebook = None
    sheets = notebook.get("worksheets", [notebook]) if isinstance(notebook, dict) else None
    if not isinstance(sheets, list) or not all(isinstance(lookup(sheet, "cells"), list) for sheet in sheets):
        raise TopicMapError(f"This is not a notebook: it has no cells. {remedy}", str(path))
    found = [cell for sheet in sheets for cell in sheet["cells"] if isinstance(cell, dict)]
    for cell in found:
        cell["metadata"] = mapping(cell.get("metadata"))
        cell["source"] = text_of(cell.get("source") or cell.get("input"))
    return (
        mapping(notebook.get("metadata")),
        found,
        "worksheets" in notebook or notebook.get("nbformat_minor") == 0,
    )


def mapping(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def text_of(value: Any) -> str:
    text = "".join(map(str, value)) if isinstance(value, list) else value if isinstance(value, str) else ""
    return printable(
        RESERVED.sub("", _TERMINAL_CODES.sub("", text) if "\x1b" in text or "\r" in text else text)
    ).replace("\r", "")


def _script_cells(script: str) -> list[Cell]:
    """jupytext's percent format, in which "# %%" starts a cell and text is a comment."""
    head = _SCRIPT_HEAD.match(script)
    parts = ["", *_CELL_MARK.split(script[head.end() if head else 0 :])]
    found: list[Cell] = []
    for mark, text in zip(parts[::2], parts[1::2], strict=True):
        kind = re.search(r"\[(markdown|md|raw)\]", mark or "")
        if kind:
            quoted = re.fullmatch(r"(?s)\s*r?(\"{3}|'{3})(.*)\1\s*", text)
            text = quoted[2] if quoted else re.sub(r"(?m)^# ?", "", text)
        cell_type = "code" if not kind else "raw" if kind[1] == "raw" else "markdown"
        found.append(
            {"cell_type": cell_type, "source": text.strip("\n"), "metadata": cell_metadata(mark or "")}
        )
    return found
