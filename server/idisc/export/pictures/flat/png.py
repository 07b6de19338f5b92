"""PNG: the labels over a frame that VTK draws or, where there is no GL, over the vector disc."""

import asyncio
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import resvg_py
from PIL import Image

from idisc.export.pictures import fonts
from idisc.export.pictures.flat import svg
from idisc.export.pictures.flat.layout import Picture
from idisc.export.pictures.marks import Label
from idisc.render import gl
from idisc.render.request import MOST_SAMPLES, FrameSpec
from idisc.render.solids import Solids
from idisc.render.worker import Failed, Worker

_OVERSAMPLING = 2
_MOST_SAMPLES = 4 * MOST_SAMPLES
"""Beyond this, a window takes gigabytes and the vector disc is as good."""


def encode(picture: Picture) -> bytes:
    frame, camera = _frame(picture), picture.layout.camera
    if frame:
        marks = svg.document(picture.pixels, (camera.width, camera.height), picture.marks)
        image = Image.alpha_composite(_opened(frame), _opened(rasterised(marks, picture.marks.labels)))
    else:
        image = _opened(rasterised(svg.encode(picture), picture.marks.labels))
    written = BytesIO()
    image.convert("RGB").save(written, "PNG")
    return written.getvalue()


def rasterised(document: bytes, labels: Iterable[Label]) -> bytes:
    """As PNG, in the very fonts in which the labels were measured."""
    faces = {fonts.usual()} | {
        face
        for label in labels
        for line in label.lines
        for face, _ in fonts.spans(line, label.font.weight, label.font.italic)
    }
    return resvg_py.svg_to_bytes(
        document.decode(),
        skip_system_fonts=True,
        font_files=sorted({face.path for face in faces}),
        sans_serif_family=fonts.usual().family,
    )


def _opened(png: bytes) -> Image.Image:
    return Image.open(BytesIO(png)).convert("RGBA")


def _frame(picture: Picture) -> bytes | None:
    if picture.pixels[0] * picture.pixels[1] * _OVERSAMPLING**2 > _MOST_SAMPLES:
        return None
    layout, theme = picture.layout, picture.content.theme
    disc = Solids.at_rest(picture.content.drawing, theme)
    highlights = Solids.of(
        [each.prism for each in layout.highlights], [each.colour for each in layout.highlights]
    )
    spec = FrameSpec(
        layout.camera, layout.turn, theme, disc, highlights, picture.pixels, _OVERSAMPLING, "lossless"
    )

    async def draw() -> bytes:
        worker = await Worker.start(gl.find())
        frame = await worker.draw(spec)
        await worker.stop()
        return frame

    try:
        # On a thread of its own, since the caller's may have an event loop running.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(asyncio.run, draw()).result()
    except Failed:
        return None
