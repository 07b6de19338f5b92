"""The labelled disc beside the outline."""

from base64 import b64encode
from dataclasses import replace
from io import BytesIO

from PIL import Image

from idisc.disc.colours import Theme
from idisc.export.outline import PICTURE_SIZE
from idisc.export.pictures import fonts
from idisc.export.pictures.content import gather
from idisc.export.pictures.flat import png, svg
from idisc.export.pictures.flat.layout import Picture, lay_out
from idisc.export.view import View
from idisc.queries import MapQueries, Presentation

_RASTER_SIZE = 1200, 900


def as_svg(queries: MapQueries, presentation: Presentation, theme: Theme = "light") -> bytes:
    return svg.encode(_laid_out(queries, presentation, theme))


def as_address(queries: MapQueries, presentation: Presentation) -> str:
    """As a data address, which nothing compresses. WebP then takes a third of the room."""
    laid_out = _laid_out(queries, presentation, "light")
    labels = laid_out.marks.labels
    if any(fonts.lacks(letter) for label in labels for letter in "".join(label.lines)):
        # The reader's browser may have a font for it.
        return "data:image/svg+xml;base64," + b64encode(svg.encode(laid_out)).decode()
    finer = replace(laid_out, pixels=_RASTER_SIZE)
    written = BytesIO()
    Image.open(BytesIO(png.rasterised(svg.encode(finer), labels))).convert("RGB").save(written, "WEBP")
    return "data:image/webp;base64," + b64encode(written.getvalue()).decode()


def _laid_out(queries: MapQueries, presentation: Presentation, theme: Theme) -> Picture:
    return lay_out(gather(queries, View(presentation=presentation), theme, title=""), PICTURE_SIZE)
