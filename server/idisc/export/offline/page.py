"""The HTML page of an export, and the scripts that go with it."""

import json
from base64 import b64encode
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template

from idisc.errors import QueryError
from idisc.export.offline.parts import Parts, pack_bytes

_STATIC = Path(str(files("idisc"))) / "web" / "static"
# Those for students. An author's tools need a server, and stay out of an export.
_FEATURES = ("guidance", "reader")
_FRAMES = {"text/html": "frame-page", "application/pdf": "frame-pdf"}


def script(name: str, suffix: str = ".js") -> bytes:
    try:
        return (_STATIC / "bundle" / f"i-disc-{name}{suffix}").read_bytes()
    except FileNotFoundError:
        raise QueryError(
            "The viewer is not built. In the checkout's viewer/, run: npm ci && npm run build"
        ) from None


def matcher() -> Parts:
    """The worker that runs patterns. It is a part, because a page from file:// cannot load a worker."""
    return {"matcher": pack_bytes(script("matcher"))}


def features(names: Iterable[str] = _FEATURES) -> dict[str, bytes]:
    """The scripts that the viewer loads on demand, by the name of their part."""
    translations = [path.stem.removeprefix("i-disc-") for path in _STATIC.glob("bundle/i-disc-locale-*.js")]
    return {f"feature-{name}": script(name) for name in [*names, *sorted(translations)]}


def frames(media_types: Iterable[str]) -> dict[str, bytes]:
    """The pages in which the reading pane shows these types of file. That for PDFs is large."""
    return {
        name: script(name, ".html")
        for name in sorted({_FRAMES[each] for each in media_types if each in _FRAMES})
    }


def render(title: str, index: dict[str, object], scripts: str, outline: str) -> bytes:
    """`outline` shows where no script runs."""
    # No text of the map's can end the element.
    packed = json.dumps(index, separators=(",", ":")).replace("<", "\\u003c")
    body = _template("viewer.html").substitute(outline=outline, index=packed, scripts=scripts)
    return document(title, body)


def document(title: str, body: str) -> bytes:
    icon = b64encode((_STATIC / "icon.svg").read_bytes()).decode()
    return (
        _template("page.html").substitute(title=escape(title), icon=icon, body=body).encode(errors="replace")
    )


def _template(name: str) -> Template:
    return Template(files(__package__).joinpath(name).read_text("utf-8"))
