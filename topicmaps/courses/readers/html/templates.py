"""A page that is the source of a generated site, with front matter and Liquid's tags."""

import re
from pathlib import Path
from typing import Any

from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import split_front_matter


def without_template(text: str, path: Path, folder: Folder) -> tuple[dict[str, Any], str, str]:
    """What depends on a condition or a loop stays out, as only the generator could tell."""
    front, head, rest = split_front_matter(text, path, folder)
    shown, depth = [], 0
    for piece in re.split(r"(?s)(\{%.{0,2000}?%\}|\{\{.{0,500}?\}\})", rest):
        if tag := re.match(r"\{%-?\s*(end)?(comment|if|unless|case|for|capture)\b", piece):
            depth = max(depth + (-1 if tag[1] else 1), 0)
        elif not depth and not piece.startswith(("{%", "{{")):
            shown.append(piece)
    return front, head, "".join(shown)
