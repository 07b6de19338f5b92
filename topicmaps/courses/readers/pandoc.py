"""Runs pandoc on bytes that it is handed, so that it reads no file, fetches nothing and cannot run away."""

import subprocess
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from topicmaps.courses import clock
from topicmaps.courses.pages.prose import Element, parse
from topicmaps.errors import TopicMapError

_SECONDS = 120
_HEAP_MEGABYTES = 1500
_OUT_OF_MEMORY = 251


@cache
def _program() -> str:
    """The copy in pypandoc's wheel. pypandoc itself would look for others, and sets no limits."""
    package = find_spec("pypandoc")
    found = Path(package.origin).parent.glob("files/pandoc*") if package and package.origin else ()
    return next((str(path) for path in found if path.stem == "pandoc"), "pandoc")


def convert(data: bytes, source: str, target: str, file: Path, *options: str) -> bytes:
    command = [_program(), "+RTS", f"-M{_HEAP_MEGABYTES}m", "-RTS", "--sandbox", "--quiet"]
    command += [f"--from={source}", f"--to={target}", "--output=-", *options]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        clock.ran_out()
        message = f"Reading this took more than the limit of {_SECONDS} seconds. Split the document."
        raise TopicMapError(message, str(file)) from None
    except OSError:
        message = "Reading this needs pandoc, which cannot be started. Run: pip install pypandoc-binary"
        raise TopicMapError(message, str(file)) from None
    if done.returncode == _OUT_OF_MEMORY:
        message = f"Reading this needs more than the limit of {_HEAP_MEGABYTES} MB. Split the document."
        raise TopicMapError(message, str(file))
    if done.returncode:
        reason = " ".join(done.stderr.decode(errors="replace").split())[:200]
        raise TopicMapError(
            f"The document cannot be read ({reason}). Correct it, or save it again.", str(file)
        )
    return done.stdout


def to_body(data: bytes, source: str, file: Path) -> Element:
    options = ["--mathml", "--wrap=none", "--syntax-highlighting=none", "--track-changes=accept"]
    body = parse(convert(data, source, "html5", file, *options).decode())
    for notes in body.find_class("footnotes"):
        for item in notes.iter("li"):
            item.classes.add("footnote-item")
    for link in body.find_class("footnote-back"):
        link.set("class", "footnote-backref")
    return body
