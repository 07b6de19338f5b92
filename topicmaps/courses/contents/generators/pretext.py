"""A PreTeXt project, whose main file takes in all its chapters."""

from pathlib import Path

from topicmaps.courses.contents.entries import Contents, Entry
from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.registry import reader_of


def find(directory: Path, folder: Folder) -> Contents | None:
    reader = reader_of(directory / "project.ptx")
    main = reader.imported().main_file(directory, folder) if reader else None
    return Contents(directory, [Entry(main)], book=main) if main else None
