"""What directives and roles work with: the document being read, and one use of a directive."""

import os
import re
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.statemachine import StringList

from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.code import code_block
from topicmaps.courses.pages.formula import formula
from topicmaps.courses.readers.restructuredtext.project import Project

Nodes = list[nodes.Node]
_OPTION = re.compile(r"\s*:([\w-]+):(?:\s+(.*)|$)")


@dataclass
class Source:
    path: Path
    folder: Folder
    project: Project
    language: str = "python"
    """Of code blocks that name none."""
    roles: dict[str, str] = field(default_factory=dict)
    """The author's roles with those they are based on. The default role has no name."""
    included: list[Path] = field(default_factory=list)

    def formula(self, tex: str, *, display: bool = False) -> str:
        macros = self.project.macros
        return formula(macros.expand(macros.learn(tex)), display)

    def locate(self, name: str) -> Path:
        place = self.project.top if name.startswith("/") else self.path.parent
        return Path(os.path.normpath(place / name.replace("\\", "/").lstrip("/")))

    def has_document(self, name: str) -> bool:
        path = self.locate(name)
        return bool(self.folder.find(Path(f"{path}{ending}") for ending in ("", *self.project.suffixes())))

    def address(self, name: str) -> str:
        return Path(os.path.relpath(self.locate(name), self.path.parent)).as_posix()


def raw(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")


def target(label: str) -> Nodes:
    return [raw(f'<div class="target" id="{escape(label)}"></div>')] if label else []


@dataclass
class Call:
    """Its parts are told apart leniently, because extensions add options that docutils would refuse."""

    name: str
    argument: str
    options: dict[str, str]
    content: StringList
    offset: int
    source: Source
    state: Any

    @classmethod
    def of(
        cls, name: str, block: StringList, offset: int, source: Source, state: Any, *, bare: bool
    ) -> "Call":
        """A `bare` directive has no argument, so its text may start on the first line."""
        end = next((at for at, line in enumerate(block) if at and not line.strip()), len(block))
        # A tab's content may follow its title without an empty line.
        is_tight = name.endswith(("tab", "tab-item")) and end > 1 and block[1].lstrip().startswith(".. ")
        end = 1 if is_tight else end
        start = next((at for at in range(end) if _OPTION.match(block[at])), end)
        options: dict[str, str] = {}
        for line in block[start:end]:
            if option := _OPTION.match(line):
                key = option[1]
            options[key] = (option[2] or "") if option else f"{options[key]} {line.strip()}"
        argument = "\n".join(block[:start]).strip()
        if bare and argument:
            return cls(name, "", options, block[:start] + block[end:], offset, source, state)
        end -= is_tight
        content = block[end + 1 :]
        content.disconnect()
        content.trim_left(
            min((len(line) - len(line.lstrip()) for line in content if line.strip()), default=0)
        )
        return cls(name, argument, options, content, offset + end + 1, source, state)

    @property
    def text(self) -> str:
        return "\n".join(self.content).strip("\n")

    @property
    def label(self) -> str:
        return self.options.get("name") or self.options.get("label", "")

    def parse(self, content: StringList | None = None) -> Nodes:
        holder = nodes.container()
        self.state.nested_parse(self.content if content is None else content, self.offset, holder)
        return list(holder.children)

    def insert(self, lines: list[str], file: Path | None = None) -> Nodes:
        """Has the lines read as if they stood in the directive's place, so that they may hold headings."""
        self.state.state_machine.insert_input(["", *lines, ""], str(file or self.source.path))
        return []

    def inline(self, text: str) -> Nodes:
        found: Nodes = self.state.inline_text(text, self.offset)[0]
        return found

    def box(self, kind: str, title: str, inside: Nodes | None = None, *, folded: bool = False) -> Nodes:
        tag, caption = ("details", "summary") if folded else ("div", "p")
        identity = f' id="{escape(self.label)}"' if self.label else ""
        heading = (
            [raw(f'<{caption} class="title">'), *self.inline(title), raw(f"</{caption}>")] if title else []
        )
        inside = self.parse() if inside is None else inside
        return [raw(f'<{tag} class="aside {escape(kind)}"{identity}>'), *heading, *inside, raw(f"</{tag}>")]

    def listing(self, code: str, language: str) -> Nodes:
        caption = self.options.get("caption")
        heading = [nodes.rubric("", "", *self.inline(caption))] if caption else []
        language = self.options.get("language") or language or self.source.language
        return [*target(self.label), *heading, raw(code_block(code, language))]

    def warn(self, message: str, *, once: bool = False) -> None:
        if not once or message not in self.source.project.told:
            self.source.project.told.add(message)
            file, line = self.state.state_machine.get_source_and_line()
            self.source.folder.warn(message, Path(file or self.source.path), line)

    def read(self, name: str) -> tuple[Path, str] | None:
        """The text of a file that the directive names, if that is in the course's folder."""
        folder, wanted = self.source.folder, self.source.locate(name)
        beside = Path(self.state.state_machine.get_source_and_line()[0] or self.source.path).parent / name
        path = wanted if wanted in self.source.project.excluded else folder.find([wanted, beside])
        if path is None and not folder.hides([wanted]):
            self.warn(
                f'"{name}" is included here but is not in the course\'s folder. Add it, or correct the name.'
            )
        return (path, folder.text(path)) if path else None
