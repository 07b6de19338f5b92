"""The files of an export that is loaded in parts, for a folder or a SCORM package."""

from hashlib import sha256
from pathlib import Path

from idisc.atlas import Atlas
from idisc.export.offline import contents, material, page

Files = dict[str, bytes | Path]
"""By POSIX path."""

ENTRANCE = "index.html"


def build(atlas: Atlas, view: str, *, scorm: bool) -> tuple[Files, list[str]]:
    packed = contents.gather(atlas, view)
    # Scripts, because they are the only thing that a page from file:// may load.
    scripts = {
        f"{name}.js": f'iDiscPart("{name}","{part}")\n'.encode()
        for name, part in (packed.parts | page.matcher()).items()
    }
    scripts["viewer.js"] = page.script("offline")
    # Named by its content, so that no cache mixes the parts of two exports.
    data = f"data/{sha256(b''.join(scripts.values())).hexdigest()[:12]}/"

    own = material.gather(atlas)
    renamed = [[path, file.stored] for path, file in own.items() if file.stored != path]
    index = packed.index | {"data": data, "renamed": renamed, "scorm": scorm}
    loader = f'<script src="{data}viewer.js"></script>'
    files: Files = {ENTRANCE: page.render(atlas.summary()["title"], index, loader)}
    files |= {data + name: script for name, script in scripts.items()}
    files |= {f"files/{file.stored}": file.content for file in own.values()}
    return files, packed.warnings
