"""Pictures and 3D models of one view of a map."""

from collections.abc import Iterable
from pathlib import Path

from idisc.disc.colours import Theme
from idisc.export.pictures import fonts
from idisc.export.pictures.content import gather
from idisc.export.pictures.flat import png, svg
from idisc.export.pictures.flat.layout import lay_out
from idisc.export.pictures.marks import Label
from idisc.export.pictures.models import gltf, vrml
from idisc.export.pictures.models.model import Model
from idisc.export.view import View
from idisc.queries import MapQueries
from topicmaps.atomic import replacing

_SIZE = 1920, 1080
_FLAT = {".png": png.encode, ".svg": svg.encode}
_MODELS = {".gltf": gltf.text, ".glb": gltf.binary, ".wrl": vrml.text}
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
    suffix, content = out.suffix.lower(), gather(queries, view, theme, title)
    warnings = list(content.warnings)
    if suffix in _FLAT:
        picture = lay_out(content, size or _SIZE)
        data, labels = _FLAT[suffix](picture), picture.marks.labels
    else:
        model = Model(content)
        data, labels = _MODELS[suffix](model), [name.label for name in model.names]
        warnings += ["A 3D model has no size in pixels, so --size is ignored."] if size else []
    with replacing(out) as file:
        file.write(data)
    return warnings + ([] if suffix in _KEEP_TEXT else _missing_letters(labels))


def _missing_letters(labels: Iterable[Label]) -> list[str]:
    missing = sorted(filter(fonts.lacks, {letter for label in labels for letter in "".join(label.lines)}))
    if not missing:
        return []
    return [
        f"No installed font has {' '.join(missing[:8])}{' …' * (len(missing) > 8)}, so they appear as boxes. "
        f"Install one, such as fonts-noto-cjk or fonts-noto-core, or export as .svg."
    ]
