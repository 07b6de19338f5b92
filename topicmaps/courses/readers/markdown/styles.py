"""The author's own stylesheets for a note, whose rules may hide its solutions."""

from collections.abc import Iterator
from typing import Any

from topicmaps.courses.readers.markdown.project import listed, quiet_text
from topicmaps.courses.readers.markdown.source import Source

_KEYS = ("css", "extra_css", "additional-css", "html_css_files")
_DEEPEST = 4


def stylesheets(source: Source) -> list[str]:
    if source.folder is None:
        return []
    root = source.project.root
    docs = root / str(source.setting("docs_dir") or "docs")
    paths = [
        *(source.path.parent / name for name in _named_in(source.front)),
        *(
            place / name
            for name in _named_in(source.project.settings)
            for place in (root, docs, root / "_static")
        ),
    ]
    return [*(quiet_text(path, source.folder) for path in paths), *source.styles]


def _named_in(settings: Any, depth: int = 0) -> Iterator[str]:
    for key, value in settings.items() if isinstance(settings, dict) and depth <= _DEEPEST else ():
        if key in _KEYS:
            yield from (name.lstrip("/") for name in listed(value) if isinstance(name, str))
        else:
            yield from _named_in(value, depth + 1)
