"""The export that is one HTML file."""

from pathlib import Path

from idisc.errors import QueryError
from idisc.export.offline import contents, course_files, page
from idisc.export.offline.outline import Outline
from idisc.export.offline.parts import Parts, pack_bytes
from idisc.queries import MapQueries
from topicmaps.atomic import replacing

_MB = 1_000_000
_UNWIELDY_BYTES = 10 * _MB
_MATERIAL_MOST_BYTES = 150 * _MB
"""A browser holds the whole file in memory, once for each tab."""
_REMEDY = "A folder (-o NAME/) or a SCORM package (-o NAME.zip) loads only what is looked at."

# Run as an element, not by eval, which more portals forbid.
_UNPACK = """<script>
{
  const packed = atob(document.getElementById("part-viewer").text);
  const bytes = new Uint8Array(packed.length).map((_, at) => packed.charCodeAt(at));
  new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text()
    .then((text) => document.body.append(Object.assign(document.createElement("script"), { text })));
}
</script>"""


def as_scripts(parts: Parts) -> str:
    """With the viewer, which they start."""
    parts = parts | page.matcher() | {"viewer": pack_bytes(page.script("offline"))}
    blocks = [f'<script type="text/plain" id="part-{name}">{part}</script>' for name, part in parts.items()]
    return "\n".join([*blocks, _UNPACK])


def write(queries: MapQueries, out: Path, view: str) -> list[str]:
    files = course_files.gather(queries)
    sizes = {path: file.size_bytes() for path, file in files.items()}
    if sum(sizes.values()) > _MATERIAL_MOST_BYTES:
        largest = max(sizes, key=sizes.__getitem__)
        raise QueryError(
            f"The material is {sum(sizes.values()) / _MB:.0f} MB, too much for one file; "
            f"{largest} alone is {sizes[largest] / _MB:.0f} MB. {_REMEDY}"
        )

    packed = contents.gather(queries, view)
    on_demand = page.features() | page.frames(file.type for file in files.values())
    parts = packed.parts | {name: pack_bytes(content) for name, content in on_demand.items()}
    parts |= {f"file-{number}": pack_bytes(file.read()) for number, file in enumerate(files.values())}
    index = packed.index | {"files": [[path, file.type] for path, file in files.items()]}
    scripts = as_scripts(parts)
    outline = Outline(queries, view).in_one_file(len(scripts))
    text = page.render(queries.summary()["title"], index, scripts, outline)
    with replacing(out) as stream:
        stream.write(text)

    if len(text) < _UNWIELDY_BYTES:
        return packed.warnings
    size = f"{out.name} is {len(text) / _MB:.0f} MB, and all of it is read before the disc shows. {_REMEDY}"
    return [*packed.warnings, size]
