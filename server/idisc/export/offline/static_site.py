"""The files of an export that is loaded in parts, for a folder or a SCORM package."""

from hashlib import sha256
from pathlib import Path

from idisc.export.offline import contents, course_files, page
from idisc.queries import MapQueries

Files = dict[str, bytes | Path]
"""By POSIX path."""

ENTRANCE = "index.html"


def build(queries: MapQueries, view: str, *, scorm: bool) -> tuple[Files, list[str]]:
    packed = contents.gather(queries, view)
    # Scripts, because they are the only thing that a page from file:// may load.
    scripts = {
        f"{name}.js": f'iDiscPart("{name}","{part}")\n'.encode()
        for name, part in (packed.parts | page.matcher()).items()
    }
    scripts["viewer.js"] = page.script("offline")
    scripts |= {f"{name}.js": script for name, script in page.features().items()}
    # Named by its content, so that no cache mixes the parts of two exports.
    data = f"data/{sha256(b''.join(scripts.values())).hexdigest()[:12]}/"

    own = course_files.gather(queries)
    renamed = [[path, file.stored] for path, file in own.items() if file.stored != path]
    index = packed.index | {"data": data, "renamed": renamed, "scorm": scorm}
    loader = f'<script src="{data}viewer.js"></script>'
    files: Files = {ENTRANCE: page.render(queries.summary()["title"], index, loader)}
    files |= {data + name: script for name, script in scripts.items()}
    files |= {f"files/{file.stored}": file.content for file in own.values()}
    return files, packed.warnings
