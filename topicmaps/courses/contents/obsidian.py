"""What Obsidian keeps in a vault beside the notes, and what it hides from their readers."""

import json
import re
from pathlib import Path

_CODE = r"^[ >]*(?P<fence>`{3,}|~{3,})[^`\n]*\n.*?(?:^[ >]*(?P=fence)|\Z)|``[^\n]+?``|`[^`\n]+`"
_ANY_COMMENT = re.compile(rf"{_CODE}|(?P<comment>%%.*?%%)", re.M | re.S)
# Elsewhere "%%" within a line is more likely R's remainder, or a format string.
_BLOCK_COMMENT = re.compile(rf"{_CODE}|(?P<comment>^%%(?=\s).*?%%[ \t]*$)", re.M | re.S)
_TEMPLATE_SETTINGS = {"templates.json": "folder", "plugins/templater-obsidian/data.json": "templates_folder"}


def vault_of(path: Path) -> Path | None:
    return next((folder for folder in path.parents if (folder / ".obsidian").is_dir()), None)


def is_equipment(path: Path) -> bool:
    """A drawing that is stored as Markdown, or the folder of templates."""
    if path.name.endswith(".excalidraw.md"):
        return True
    vault = vault_of(path) if path.is_dir() else None
    return vault is not None and any(
        path == vault / _setting(vault / ".obsidian" / file, key).strip("/")
        for file, key in _TEMPLATE_SETTINGS.items()
    )


def _setting(file: Path, key: str) -> str:
    try:
        return str(json.loads(file.read_bytes())[key])
    except (OSError, ValueError, LookupError, TypeError):
        return ""


def without_comments(text: str, *, in_vault: bool) -> str:
    """Every line keeps its number."""
    if "%%" not in text:
        return text
    pattern = _ANY_COMMENT if in_vault else _BLOCK_COMMENT
    return pattern.sub(lambda match: "\n" * match[0].count("\n") if match["comment"] else match[0], text)
