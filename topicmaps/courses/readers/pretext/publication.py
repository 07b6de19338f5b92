"""What an edition of a PreTeXt book shows: its version, and which hints, answers and solutions."""

import re
from pathlib import Path

from lxml import etree

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.pretext.source import FOR_TEACHERS, Target, parse_file, targets
from topicmaps.courses.readers.xml_trees import replace

PROJECTS = ("project", "activity", "exploration", "investigation")
_KINDS = {"exercises": "divisional", "worksheet": "worksheet", "reading-questions": "reading"}
_NEVER_SHOWN = (
    *(
        "todo",
        "comment",
        "instructor",
        "instructor-note",
        "speakernote",
        "author-note",
        "notation",
        "docinfo",
    ),
    # How an interactive exercise is set up and marked.
    *("feedback", "tests", "setup", "evaluation", "pg-code", "pg-macros", "blocks", "matches", "cardsort"),
    *("matching", "stdin", "postamble", "preamble"),
)


class Publication:
    def __init__(self, main: Path, folder: Folder) -> None:
        self._main, self._folder = main, folder
        places = [place for place in main.parents[:3] if place.is_relative_to(folder.root)]
        editions = [target for place in places for target in targets(place, folder) if target.source == main]
        usual = [
            path
            for place in places
            for pattern in (
                "publication/publication.*",
                "publication.*",
                "publi*/publi*",
                "publi*/web*",
                "publi*/html*",
            )
            for path in sorted(place.glob(pattern))
            if path.suffix in (".ptx", ".xml") and not FOR_TEACHERS.search(path.name)
        ]
        self._file = folder.find([editions[0].publication] if editions else usual)
        self._root = parse_file(self._file, folder) if self._file else etree.Element("publication")
        self._settings = self._older_settings(editions[0]) if editions else {}
        self._also = (
            []
            if self._file
            else [parse_file(path, folder) for each in editions if (path := folder.find([each.publication]))]
        )

    def _older_settings(self, target: Target) -> dict[str, str]:
        """Before publication files, these were parameters of a stylesheet."""
        sheet = self._folder.find([target.stylesheet]) if target.stylesheet else None
        text = re.sub(r"(?s)<!--.*?-->", "", self._folder.text(sheet)) if sheet else ""
        return dict(re.findall(r"name=\"(exercise\.[\w.]+)\"\s+select=\"'(\w+)'\"", text)) | target.settings

    def value(self, path: str, attribute: str, default: str = "") -> str:
        """Another edition's says where the pictures are, if this one's file is missing."""
        found = (root.find(path) for root in (self._root, *self._also))
        return next((each.get(attribute, default) for each in found if each is not None), default)

    def remove_unpublished(self, root: etree._Element) -> None:
        version = self._root.find("source/version[@include]")
        included = None if version is None else version.get("include", "").split()
        guessed: set[str] = set()
        for element in list(root.iter(etree.Element)):
            component = element.get("component")
            if component is not None and included is None and FOR_TEACHERS.search(component):
                guessed.add(f'the component "{component}"')
            elif (
                element.tag in ("hint", "answer", "solution")
                and (kind := _kind_of_exercise(element))
                and not self._shows(kind, element.tag)
            ):
                guessed.update(["answers and solutions"] if self._file is None else [])
            elif not (
                element.tag in _NEVER_SHOWN
                or (component is not None and included is not None and component not in included)
                or (element.tag == "commentary" and (component is None or included is None))
                or (element.tag == "datafile" and element.get("hide") == "yes")
            ):
                continue
            replace(element)
        if guessed:
            message = f"No publication file says whether students see {', '.join(sorted(guessed))}."
            self._folder.warn(
                f"{message} This is left out. Name the project's folder with --folder.", self._main
            )

    def _shows(self, kind: str, part: str) -> bool:
        element = self._root.find(f"common/exercise-{kind}")
        stated = None if element is None else element.get(part)
        stated = (
            stated
            or self._settings.get(f"exercise.{kind}.{part}")
            or self._settings.get(f"exercise.text.{part}")
        )
        # PreTeXt's own default is to show all.
        return stated == "yes" if stated else self._file is not None or part == "hint"


def _kind_of_exercise(part: etree._Element) -> str:
    """Nothing for the solution of an example, which is always shown."""
    holder = next(part.iterancestors("exercise", "example", "question", "problem", *PROJECTS), None)
    if holder is None or holder.tag in PROJECTS:
        return "inline" if holder is None else "project"
    if holder.tag != "exercise":
        return ""
    return next((_KINDS[str(each.tag)] for each in holder.iterancestors(*_KINDS)), "inline")
