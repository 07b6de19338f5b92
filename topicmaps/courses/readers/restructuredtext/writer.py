"""docutils' tree as the HTML that all notes share."""

import re
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.transforms import references
from docutils.writers.html5_polyglot import HTMLTranslator

from topicmaps.courses.pages.code import code_block
from topicmaps.courses.readers.restructuredtext.context import Source, raw

_TRANSFORMS = (
    references.Substitutions,
    references.AnonymousHyperlinks,
    references.IndirectHyperlinks,
    references.Footnotes,
    references.ExternalTargets,
    references.InternalTargets,
)


def to_markup(document: nodes.document, source: Source) -> str:
    # Sphinx's citations hold for the whole project.
    for cited in list(document.findall(nodes.citation_reference)):
        name = escape(cited.astext())
        cited.parent.replace(
            cited, raw(f'<a class="citation footnote" data-ref="{name}" data-optional>[{name}]</a>')
        )
    for transform in _TRANSFORMS:
        transform(document).apply()
    translator = _Translator(document, source)
    document.walkabout(translator)
    return "".join(translator.fragment)


def with_dashes(text: str) -> str:
    """As Sphinx sets them. An option such as --help keeps its hyphens."""
    return re.sub(r"(?<!-)(---(?!-)|(?<=\w)--(?!-)|--(?![\w-]))", lambda match: "–—"[len(match[0]) - 2], text)


class _Translator(HTMLTranslator):  # type: ignore[misc]
    def __init__(self, document: nodes.document, source: Source) -> None:
        super().__init__(document)
        self._source = source
        self._depth = 0

    def _write(self, markup: str) -> None:
        self.body.append(markup)
        raise nodes.SkipNode

    def visit_raw(self, node: Any) -> None:
        self._write(node.astext())

    def visit_Text(self, node: Any) -> None:
        text = node.astext()
        is_code = isinstance(node.parent, nodes.FixedTextElement | nodes.option_string)
        self.body.append(escape(text if is_code else with_dashes(text)))

    def visit_comment(self, node: Any, *_: Any) -> None:
        self._write("")

    def unknown_visit(self, node: Any) -> None:
        self._write("")

    def visit_section(self, node: Any) -> None:
        self._depth += 1

    def depart_section(self, node: Any) -> None:
        self._depth -= 1

    def visit_title(self, node: Any) -> None:
        if not isinstance(node.parent, nodes.section):
            super().visit_title(node)
            return
        tag = f"h{min(self._depth, 6)}"
        names = [name for name in node.parent["ids"] if not re.fullmatch(r"(id|section-)\d+", name)]
        self.body.append(
            f'<{tag} id="{names[0]}">' if names and not node.next_node(nodes.raw) else f"<{tag}>"
        )
        self.context.append(f"</{tag}>\n")

    def visit_rubric(self, node: Any) -> None:
        self.body.append('<p class="title">')

    def visit_target(self, node: Any) -> None:
        names = node["names"] + node["dupnames"]
        if not node.children and names and not any(key in node for key in ("refuri", "refid", "refname")):
            self._write(f'<div class="target" id="{escape(names[0])}"></div>')
        self.context.append("")

    def visit_reference(self, node: Any) -> None:
        if "refuri" in node:
            self.body.append(f'<a href="{escape(node["refuri"])}">')
        else:
            self.body.append(
                f'<a data-ref="{escape(node.get("name") or node.get("refid", ""))}" data-optional>'
            )

    def visit_literal(self, node: Any) -> None:
        self._write(f"<code>{escape(node.astext())}</code>")

    def visit_literal_block(self, node: Any) -> None:
        if all(isinstance(child, nodes.Text) for child in node.children):
            self._write(code_block(node.astext(), self._source.language))
        super().visit_literal_block(node)

    def visit_doctest_block(self, node: Any) -> None:
        self._write(code_block(node.astext(), "pycon"))

    def visit_field_name(self, node: Any) -> None:
        """A field is a label, and as `dt` would be a term."""
        self._write(f'<div class="title">{escape(node.astext())}</div>')

    def visit_term(self, node: Any) -> None:
        """An indented line after a sentence makes a definition list too."""
        text = node.astext().strip()
        self.context.append("div" if text.endswith((":", ".", "?")) or len(text.split()) > 6 else "dt")
        self.body.append(f"<{self.context[-1]}>")

    def depart_term(self, node: Any) -> None:
        self.body.append(f"</{self.context.pop()}>")

    def visit_classifier(self, node: Any) -> None:
        self._write(f"<div>{escape(node.astext())}</div>")

    def visit_definition(self, node: Any) -> None:
        self.body.append("<dd>")

    def depart_definition(self, node: Any) -> None:
        self.body.append("</dd>")

    def visit_citation(self, node: Any) -> None:
        self.body.append(f'<div class="target" id="{escape(node.children[0].astext())}"></div>')
        super().visit_citation(node)

    def visit_problematic(self, node: Any) -> None:
        text = node.astext()
        self._write("____" if text == "|blank|" else escape(text.strip("|`_") if len(text) > 2 else text))

    def visit_system_message(self, node: Any) -> None:
        lost = next((child.astext() for child in node.children if isinstance(child, nodes.literal_block)), "")
        if lost and node["level"] > 2:
            reason = node.children[0].astext().partition("\n")[0].rstrip(".:")
            file = Path(node.get("source") or self._source.path)
            self._source.folder.warn(f"This is not valid reStructuredText: {reason}.", file, node.get("line"))
            self._write("" if lost.lstrip().startswith("..") else code_block(lost))
        self._write("")
