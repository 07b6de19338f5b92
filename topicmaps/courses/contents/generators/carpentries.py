"""The Carpentries, in the Workbench and in the older Jekyll layout."""

from pathlib import Path

from topicmaps.courses.contents.entries import Contents, Entry, listed_page
from topicmaps.courses.contents.generators.settings import inside, items, load_table, text
from topicmaps.courses.contents.plain import Plain
from topicmaps.courses.folder import Folder
from topicmaps.courses.left_out import EQUIPMENT


def find(directory: Path, folder: Folder) -> Contents | None:
    file, settings = load_table(directory, folder, "config.yaml", "config.yml", "_config.yml")
    place = inside(directory / "episodes", folder) or inside(directory / "_episodes", folder)
    if place is None or not settings:
        return None
    for name in ("instructors", "_extras/guide.md"):
        if (directory / name).exists():
            folder.hide(directory / name, "the lesson keeps it for instructors")
    for name in ("profiles", "site", "bin"):
        if (directory / name).is_dir():
            folder.leave_out(directory / name, EQUIPMENT)
    names = items(settings, "episodes") or items(settings, "episode_order")
    episodes = [Entry(listed_page(str(name), place, folder, file)) for name in names]
    return Contents(
        directory,
        episodes or Plain(folder, place).below(place),
        text(settings, "title"),
        text(settings, "lang"),
        "flat folders" if place.name == "_episodes" else "flat",
        settings=settings,
    )
