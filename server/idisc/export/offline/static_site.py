"""The files of an export that is loaded in parts, for a folder or a SCORM package."""

from hashlib import sha256
from pathlib import Path

from idisc.export.offline import contents, course_files, page
from idisc.export.offline.outline import PICTURE, WHOLE, Outline
from idisc.export.offline.parts import pack_bytes
from idisc.queries import MapQueries

Files = dict[str, bytes | Path]
"""By POSIX path."""

ENTRANCE = "index.html"
_COPIED_TYPES = ("text/html", "text/css", "application/pdf", "image/")
_COPY_MOST_BYTES = 30_000_000


def _needs_copy(file: course_files.File) -> bool:
    """From a disk, the reading pane can play a recording, but read no other file."""
    return file.type.startswith(_COPIED_TYPES) and file.size_bytes() <= _COPY_MOST_BYTES


def build(queries: MapQueries, view: str, *, scorm: bool, score: bool = True) -> tuple[Files, list[str]]:
    packed = contents.gather(queries, view)
    own = course_files.gather(queries)
    # A package is read from a portal, where the reading pane can fetch the files themselves.
    copied = [] if scorm else [path for path, file in own.items() if _needs_copy(file)]
    copies = {f"file-{number}": pack_bytes(own[path].read()) for number, path in enumerate(copied)}
    # Scripts, because they are the only thing that a page from file:// may load.
    scripts = {
        f"{name}.js": f'iDiscPart("{name}","{part}")\n'.encode()
        for name, part in (packed.parts | page.matcher() | copies).items()
    }
    scripts["viewer.js"] = page.script("offline")
    scripts |= {f"{name}.js": script for name, script in page.features().items()}
    frames = page.frames(file.type for file in own.values())
    scripts |= {f"{name}.html": frame for name, frame in frames.items()}
    outline, stored = Outline(queries, view), {path: file.stored for path, file in own.items()}
    scripts |= {PICTURE: outline.picture(), WHOLE: page.document(outline.title, outline.whole(stored))}
    # Named by its content, so that no cache mixes the parts of two exports.
    data = f"data/{sha256(b''.join(scripts.values())).hexdigest()[:12]}/"

    renamed = [[path, file.stored] for path, file in own.items() if file.stored != path]
    index = packed.index | {
        "data": data,
        "renamed": renamed,
        "copies": [[path, own[path].type] for path in copied],
        "scorm": scorm,
        "score": score,
    }
    loader = f'<script src="{data}viewer.js"></script>'
    entrance = page.render(queries.summary()["title"], index, loader, outline.entrance(data, stored))
    files: Files = {ENTRANCE: entrance}
    files |= {data + name: script for name, script in scripts.items()}
    files |= {f"files/{file.stored}": file.content for file in own.values()}
    return files, packed.warnings
