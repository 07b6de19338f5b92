"""What Obsidian keeps in a vault beside the notes, and what it hides from their readers."""

import json
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import front_of
from topicmaps.courses.readers.registry import files_below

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


def hide_unpublished(directory: Path, folder: Folder) -> None:
    """Where some notes of a vault are marked for publishing, the others are not published."""
    notes = list(files_below(directory, (".md",))) if vault_of(directory / "note") else []
    for key in ("dg-publish", "publish"):
        marked = {note for note in notes if str(front_of(note).get(key)).lower() == "true"}
        if marked and not any(str(front_of(note).get(key)).lower() == "false" for note in notes):
            for note in notes:
                if note not in marked:
                    folder.hide(note, f"other notes say {key}: true, and this does not")
            if len(marked) < len(notes):
                message = f"Only the notes that say {key}: true are read. Mark others so, or use --include."
                folder.warn(message, directory, code="left-out")
            return
