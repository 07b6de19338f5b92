"""Runestone's exercises, as a student sees them before answering: no marks, feedback or hidden tests."""

import re
from collections.abc import Callable
from html import escape

from docutils import nodes

from topicmaps.courses.readers.restructuredtext.context import Call, Nodes, raw, target


def _line(call: Call, pattern: str) -> int | None:
    return next((at for at, line in enumerate(call.content) if re.fullmatch(pattern, line.strip())), None)


def _program(call: Call) -> Nodes:
    start = _line(call, "~{4,}")
    task = call.parse(call.content[:start]) if start is not None else []
    code = "\n".join(call.content[0 if start is None else start + 1 :])
    code = re.split(r"(?m)^ *={4,} *$", re.split(r"(?m)^ *\^{4,} *$", code)[-1])[0].strip("\n")
    return [*target(call.argument), *task, *(call.listing(code, "python") if code.strip() else [])]


def _question(call: Call) -> Nodes:
    if call.name == "clickablearea":
        inside = call.listing(re.sub(r":(click-(in)?correct|endclick):", "", call.text), "")
    else:
        # After the rule stands the solution, in its right order.
        inside = call.parse(call.content[: _line(call, "-{5,}") or 0] if "parsons" in call.name else None)
    # Runestone takes a question's text for HTML.
    for text in [text for each in inside for text in each.findall(nodes.Text) if "<br>" in text]:
        text.parent.replace(text, nodes.Text(text.replace("<br>", " ")))
    choices = [value for key, value in call.options.items() if key.startswith("answer_")]
    lists = [each for each in inside if isinstance(each, nodes.bullet_list)]
    if choices:
        items = [
            nodes.list_item("", *([raw(each)] if re.search("</|<br|&\\w+;", each) else call.inline(each)))
            for each in choices
        ]
        inside.append(nodes.bullet_list("", *items))
    elif call.name == "mchoice" and lists:
        for feedback in list(lists[-1].findall(nodes.bullet_list, include_self=False)):
            feedback.parent.remove(feedback)
    elif call.name == "fillintheblank":
        inside = [each for each in inside if each not in lists[-1:]]
    return [*target(call.argument), *call.box("exercise", call.options.get("question", ""), inside)]


def _video(call: Call) -> Nodes:
    sites = {"youtube": "https://www.youtube.com/watch?v=", "vimeo": "https://vimeo.com/"}
    address = call.argument if "://" in call.argument else sites.get(call.name, "") + call.argument
    return [raw(f'<p class="title"><a href="{escape(address)}">Video</a></p>')] if "://" in address else []


DIRECTIVES: dict[str, Callable[[Call], Nodes]] = {
    **dict.fromkeys(("activecode", "actex", "codelens", "livecode"), _program),
    **dict.fromkeys(
        ("mchoice", "mchoicemf", "mchoicema", "fillintheblank", "shortanswer", "poll"), _question
    ),
    **dict.fromkeys(("parsonsprob", "hparsons", "dragndrop", "clickablearea"), _question),
    **dict.fromkeys(("youtube", "vimeo", "video"), _video),
    **dict.fromkeys(("timed", "question", "tabbed", "blank"), Call.parse),
    **dict.fromkeys(("qnum", "disqus", "selectquestion", "showeval", "animation", "groupsub"), lambda _: []),
    "reveal": lambda call: call.box("solution", call.options.get("showtitle", "Show"), folded=True),
    "datafile": lambda call: [] if "hide" in call.options else call.listing(call.text, "text"),
}
