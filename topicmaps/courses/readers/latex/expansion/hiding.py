"""What keeps text off the page: excluded environments, boxes that are never used, and Beamer's overlays."""

import re

from topicmaps.courses.readers.latex.commands import FORMULAS
from topicmaps.courses.readers.latex.expansion.macros import Macros
from topicmaps.courses.readers.latex.expansion.scopes import Scopes
from topicmaps.courses.readers.latex.expansion.stream import Commands, Stream, each, in_braces, words
from topicmaps.courses.readers.latex.tokens import Token, source_of

_SOLUTIONS = {
    *("solution", "solutions", "soln", "sol", "answer", "answers", "loesung", "losung", "musterloesung"),
    *("corrige", "correction", "reponse", "solucion", "soluzione", "instructornote", "teachernote"),
}


class Hiding:
    def __init__(
        self, stream: Stream, scopes: Scopes, macros: Macros, options: dict[str, list[str]], has_handout: bool
    ) -> None:
        """If the author makes a handout too, what that lacks is not for students."""
        self._options, self._has_handout = options, has_handout
        self.hidden_frames: list[int] = []
        self._stream, self._scopes, self._macros = stream, scopes, macros
        self._boxes: dict[str, list[Token]] = {}
        self._frames = 0
        self._guessed: set[str] = set()

    def commands(self) -> Commands:
        return {
            **each("excludecomment excludeversion includecomment includeversion markversion", self._version),
            **each("SetupExSheets xsimsetup", self._set_up),
            **each("setbox sbox savebox", self._fill_box),
            **each("usebox box copy unvbox unhbox unvcopy unhcopy", self._use_box),
            **each("only uncover visible invisible onslide action alt temporal", self._overlaid),
            **each("item frame includegraphics section subsection", self._unless_off_slides),
            "HiddenUnless": self._hide_unless,
            "HideUpTo": lambda token: self._scopes.divert(token, stops=words(self._stream.argument())),
            "DeclareExerciseType": self._exercise_type,
            "processifversion": self._if_version,
            "comment": self._comment,
            "mode": self._switch_mode,
        }

    def passes_over(self, token: Token) -> bool:
        """Obeys the begin or end of a version. That is no group, and an excluded one is not even expanded."""
        state = self._macros.hidden.get(token.text)
        if state == "iffalse" and token.kind == "begin":
            ahead = self._stream.ahead
            for index in range(len(ahead) - 1, -1, -1):
                if ahead[index].kind == "eof":
                    break
                if ahead[index][:2] == ("end", token.text):
                    self._scopes.diverted.append(ahead[:index:-1])
                    del ahead[index:]
                    return True
        return state == "iftrue" and f"begin {token.text}" not in self._macros.known

    def begin(self, token: Token) -> None:
        """An environment has begun."""
        name, stream = token.text, self._stream
        overlay = [] if name.rstrip("*") in FORMULAS else stream.peek_overlay()
        if name == "frame":
            self._begin_frame(overlay)
        if name == "lrbox":
            self._scopes.divert(token, self._new_box())
        elif name in self._macros.hidden:
            options = source_of(stream.peek_between("[", "]"))
            shown = self._macros.flags.get(self._macros.hidden[name], False)
            if own := re.search(r"\bprint\s*(?:=\s*(\w+))?\s*[,\]]", options):
                shown = own[1] != "false"
            if not shown:
                # Some packages print all solutions later.
                self._scopes.divert(token, self._boxes.setdefault(name, []))
        elif not self._shows(overlay) or (name == "invisibleenv" and not overlay) or self.seems_hidden(token):
            self._scopes.divert(token)

    def seems_hidden(self, token: Token) -> bool:
        """A solution whose definition is not in the course may well be switched off there."""
        name = token.text
        if name.lower() not in _SOLUTIONS or f"begin {name}" in self._macros.known or token.depth < 0:
            return False
        if name in self._macros.known or (token.kind == "command" and not self._stream.next_is("{")):
            return False
        if name not in self._guessed and not self._scopes.open_diversions:
            self._guessed.add(name)
            written = f"\\{name}" if token.kind == "command" else f'The environment "{name}"'
            self._stream.warn(
                f"{written} is defined nowhere in the course. It seems to hold solutions, and is left out. "
                "To show it, put the class or package that defines it beside the document.",
                token,
            )
        return True

    # Versions and solutions

    def _version(self, token: Token) -> None:
        name = self._stream.name()
        self._macros.hidden[name] = "iffalse" if token.text.startswith("exclude") else "iftrue"
        # "comment" is passed over unread, as it need not hold valid LaTeX, until the author includes it.
        if not token.text.startswith("exclude") and self._stream.listings.get(name) is False:
            del self._stream.listings[name]

    def _if_version(self, _token: Token) -> None:
        name, body = self._stream.name(), self._stream.argument()
        self._stream.push(body if self._macros.hidden.get(name) == "iftrue" else [])

    def _hide_unless(self, _token: Token) -> None:
        names, flag = words(self._stream.argument()), self._stream.name()
        self._macros.hidden |= dict.fromkeys(names, flag)

    def _set_up(self, _token: Token) -> None:
        module, settings = source_of(self._stream.optional() or []), self._stream.name()
        settings = re.sub(
            r"(\w+)\s*=\s*\{([^{}]*)\}", lambda at: at[2].replace("print", f"{at[1]}/print"), settings
        )
        for name, value in re.findall(r"(?:(\w+)\s*/\s*)?\bprint\s*(?:=\s*(\w+))?\s*(?:,|$)", settings):
            self._scopes.assign(self._macros.flags, f"ifprint{name or module}", value != "false")

    def _exercise_type(self, _token: Token) -> None:
        self._stream.argument()
        if name := re.search(r"solution-env\s*=\s*(\w+)", self._stream.name()):
            self._macros.hidden[name[1]] = f"ifprint{name[1]}"

    def _comment(self, token: Token) -> None:
        if self._stream.braced() is None:
            self._scopes.divert(token, stops=("endcomment",))

    # Boxes

    def _box_name(self) -> str:
        return self._stream.match("[0-9]+") or self._stream.name()

    def _new_box(self) -> list[Token]:
        name = self._box_name()
        self._boxes[name] = []
        return self._boxes[name]

    def _fill_box(self, token: Token) -> None:
        stream, box = self._stream, self._new_box()
        stream.match("=")
        # Over the box's kind and size, to its opening.
        for _ in range(12):
            if (opener := stream.token()) is None or opener.kind == "par":
                return
            if opener.is_sign("{") or opener[:2] == ("command", "bgroup"):
                self._scopes.enter("{")
                self._scopes.divert(token, box)
                return
            if opener.text in ("box", "copy", "lastbox", "vsplit"):
                return

    def _use_box(self, token: Token) -> None:
        box = self._boxes.pop(self._box_name(), [])
        closed = box[-1:] and box[-1].is_sign("}")
        self._scopes.output += in_braces(box[:-1], token) if closed else list(box)

    # Beamer

    def mode(self) -> str:
        if "beamerarticle" in self._options:
            return "article"
        return "handout" if "handout" in self._options.get("", []) else "beamer"

    def _shows(self, overlay: list[Token]) -> bool:
        """Whether a specification such as <2-|handout:0> leaves any slide in this mode."""
        if not overlay:
            return True
        current = self.mode()
        entries = [entry.replace(" ", "").rpartition(":") for entry in source_of(overlay[1:-1]).split("|")]
        ours = {current, "all", *["presentation"] * (current != "article")}
        named = {slides for mode, _, slides in entries if not mode and slides.isalpha()}
        if named and len(named) == len(entries):
            return not ours.isdisjoint(named)
        own = [slides for mode, _, slides in entries if mode == current]
        own = own or [slides for mode, _, slides in entries if mode in ours or not (mode or "@" in slides)]
        return "0" not in own and not (self._has_handout and ("handout", ":", "0") in entries)

    def _begin_frame(self, overlay: list[Token]) -> None:
        self._frames += 1
        if not self._shows(overlay):
            self.hidden_frames.append(self._frames)

    def _unless_off_slides(self, token: Token) -> None:
        stream = self._stream
        overlay = stream.overlay()
        if token.text == "frame":
            self._begin_frame(overlay)
        if self._shows(overlay):
            self._scopes.output.append(token)
        elif token.text == "item":
            self._scopes.divert(token, stops=("item",))
        else:
            while stream.optional() is not None:
                pass
            self._scopes.diverted.append([token, *in_braces(stream.argument(), token)])

    def _overlaid(self, token: Token) -> None:
        stream, name = self._stream, token.text
        stream.match("[*+]")
        overlay = stream.overlay()
        if name == "onslide" and not stream.next_is("{"):
            if not self._shows(overlay):
                self._scopes.divert(token, stops=("onslide",))
            return
        texts = [stream.argument() for _ in range({"alt": 2, "temporal": 3}.get(name, 1))]
        overlay = overlay or stream.overlay()
        shown = self._shows(overlay)
        if name == "invisible":
            shown = source_of(overlay) not in ("", "<1->", "<->")
        text = texts[name == "temporal"] if shown else texts[-1] if len(texts) > 1 else []
        self._scopes.diverted += [each for each in texts if each is not text]
        if name == "only" and (successor := self._next_alternative()) is not None:
            # Texts that replace each other stand side by side here, unless one only adds a style.
            is_repeated = _letters(text).strip() and _letters(text) in _letters(successor)
            text = [] if is_repeated else [*text, token._replace(kind="space", text=" ")]
        divides = any(each.text in ("item", "&", "\\") for each in text)
        stream.push(text if divides or name in ("only", "alt") else in_braces(text, token))

    def _next_alternative(self) -> list[Token] | None:
        """The text of an \\only that follows at once, which stays to be read."""
        stream = self._stream
        coming = [token for token in stream.ahead[-2:] if token.kind != "space"]
        if not coming or coming[-1][:2] != ("command", "only"):
            return None
        stream.skip_spaces()
        command, overlay, text = stream.ahead.pop(), stream.overlay(), stream.argument()
        stream.push([command, *overlay, *in_braces(text, command)])
        return text if overlay and self._shows(overlay) else []

    def _switch_mode(self, token: Token) -> None:
        if self._stream.star():
            self._scopes.output += [token._replace(text="OnlyFrames")] * (self.mode() != "article")
            return
        overlay = self._stream.overlay()
        body, shown = self._stream.braced(), self._shows(overlay)
        if body is not None:
            (self._stream.push if shown else self._scopes.diverted.append)(body)
        elif shown:
            self._scopes.output.append(token._replace(text="AlsoOutsideFrames"))
        else:
            self._scopes.divert(token, stops=("mode",))


def _letters(tokens: list[Token]) -> str:
    return f" {' '.join(token.text for token in tokens if token.kind == 'text')} "
