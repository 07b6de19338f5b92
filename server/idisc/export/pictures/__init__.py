"""Pictures and 3D models of one view of a map."""

from collections.abc import Iterable
from pathlib import Path

from idisc.disc.colours import Theme
from idisc.export.pictures import fonts, gltf, png, svg, vrml
from idisc.export.pictures.marks import Label
from idisc.export.pictures.model import Model
from idisc.export.pictures.slide import slide
from idisc.export.pictures.subject import subject
from idisc.export.view import View
from idisc.queries import MapQueries
from topicmaps.atomic import replacing

_SIZE = 1920, 1080
_FLAT = {".png": png.picture, ".svg": svg.picture}
_SOLID = {".gltf": gltf.text, ".glb": gltf.binary, ".wrl": vrml.text}
_KEEP_TEXT = (".svg", ".wrl")


def write(
    queries: MapQueries,
    out: Path,
    view: View,
    *,
    size: tuple[int, int] | None = None,
    theme: Theme = "light",
    title: str | None = None,
) -> list[str]:
    """Write in the format that the extension names. Gives warnings."""
    suffix, shown = out.suffix.lower(), subject(queries, view, theme, title)
    warnings = [f"The search for “{shown.search}” finds nothing."] if shown.search and not shown.found else []
    if suffix in _FLAT:
        flat = slide(shown, size or _SIZE)
        content, labels = _FLAT[suffix](flat), flat.marks.labels
    else:
        model = Model(shown)
        content, labels = _SOLID[suffix](model), list(model.names.values())
        warnings += ["A 3D model has no size in pixels, so --size is ignored."] if size else []
    with replacing(out) as file:
        file.write(content)
    return warnings + ([] if suffix in _KEEP_TEXT else _missing_letters(labels))


def _missing_letters(labels: Iterable[Label]) -> list[str]:
    missing = sorted(filter(fonts.lacks, {letter for label in labels for letter in "".join(label.lines)}))
    if not missing:
        return []
    return [
        f"No installed font has {' '.join(missing[:8])}{' …' * (len(missing) > 8)}, so they appear as boxes. "
        f"Install one, such as fonts-noto-cjk or fonts-noto-core, or export as .svg."
    ]
