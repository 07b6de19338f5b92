"""docutils' parser with Sphinx's directives and roles.

docutils keeps its directives in tables that the whole process shares, and has no hook for unknown ones.
So its states are extended instead, and other users of docutils in the process notice nothing.
"""

import copy
import re
from functools import cache
from typing import Any

from docutils import frontend, nodes, utils
from docutils.parsers.rst import Parser, states
from docutils.statemachine import string2lines
from docutils.writers import html5_polyglot

from topicmaps.courses.readers.restructuredtext import directives, roles
from topicmaps.courses.readers.restructuredtext.context import Call, Nodes, Source, raw

_NEVER = 5
"""A level that no message of docutils reaches."""


class _Directives:
    document: Any
    state_machine: Any

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.nested_sm_kwargs = {"state_classes": _STATES, "initial_state": "Body"}

    @property
    def nested_sm_cache(self) -> list[Any]:
        """docutils' own holds machines without these states, and is shared between threads."""
        machines: list[Any] = self.document.settings.idle_machines
        return machines

    def run_directive(
        self, directive: Any, match: re.Match[str], name: str, presets: Any
    ) -> tuple[Nodes, bool]:
        if name.lower() not in directives.BUILT_IN:
            return self.unknown_directive(name)
        result: tuple[Nodes, bool] = super().run_directive(directive, match, name, presets)  # type: ignore[misc]
        return result

    def unknown_directive(self, name: str) -> tuple[Nodes, bool]:
        start = re.match(r".*?:: *", self.state_machine.line)
        block, _, offset, ends_blank = self.state_machine.get_first_known_indented(
            start.end() if start else 0, strip_top=False
        )
        name, source = name.lower(), self.document.settings.course_source
        return directives.run(
            Call.of(name, block, offset, source, self, bare=name in directives.BARE)
        ), ends_blank


_STATES = tuple(type(each.__name__, (_Directives, each), {}) for each in states.state_classes)


@cache
def _settings() -> Any:
    settings = frontend.get_default_settings(Parser, html5_polyglot.Writer)
    vars(settings).update(
        report_level=_NEVER,
        halt_level=_NEVER,
        warning_stream=False,
        file_insertion_enabled=False,
        line_length_limit=1_000_000,
        stylesheet_path=[],
        embed_stylesheet=False,
        compact_lists=False,
        footnote_references="superscript",
    )
    return settings


def parse(text: str, source: Source, *, before: str = "", after: str = "") -> nodes.document:
    settings = copy.copy(_settings())
    settings.course_source, settings.idle_machines = source, []
    document = utils.new_document(str(source.path), settings)
    inliner: Any = states.Inliner()
    inliner.interpreted = lambda _written, text, role, _line: ([raw(roles.render(role, text, source))], [])
    for part in filter(None, (before, f"{text}\n\n{after}")):
        machine = states.RSTStateMachine(state_classes=_STATES, initial_state="Body")
        machine.run(string2lines(part, convert_whitespace=True), document, inliner=inliner)
    return document
