"""Formulas with the author's macros, and the labels by which the text refers to them."""

import re

from topicmaps.courses.pages.formula import formula
from topicmaps.courses.readers.markdown.attributes import identity
from topicmaps.courses.readers.markdown.source import Source

_LABEL = re.compile(r"\(\\?#(eq:[\w/-]+)\)|\\label\{([^{}]*)\}")


def inline(tex: str, source: Source) -> str:
    return formula(source.macros.expand(tex).strip())


def displayed(tex: str, source: Source, label: str = "", tag: str = "div") -> str:
    labels = [label] * bool(label) + [first or second for first, second in _LABEL.findall(tex)]
    markup = formula(source.macros.expand(_LABEL.sub("", re.sub(r"(?<!\\)%.*\n", "\n", tex))).strip(), True)
    for each in labels[1:]:
        markup += f'<span{identity(each)} data-kind="Equation"></span>'
    named = f'{identity(labels[0])} data-kind="Equation"' if labels else ""
    return f'<{tag} class="math block"{named}>{markup}</{tag}>' if markup else ""
