"""PNG: the labels over a frame that VTK draws or, where there is no GL, over the vector disc."""

import asyncio
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import resvg_py
from PIL import Image

from idisc.export.pictures import fonts, svg
from idisc.export.pictures.marks import Label
from idisc.export.pictures.slide import Slide
from idisc.render import gl
from idisc.render.request import MOST_SAMPLES
from idisc.render.shot import Shot
from idisc.render.solids import Solids
from idisc.render.worker import Failed, Worker

_OVERSAMPLING = 2
_MOST_SAMPLES = 4 * MOST_SAMPLES
"""Beyond this, a window takes gigabytes and the vector disc is as good."""


def picture(slide: Slide) -> bytes:
    frame, camera = _frame(slide), slide.eye.camera
    if frame:
        marks = svg.document(slide.pixels, (camera.width, camera.height), slide.marks)
        image = Image.alpha_composite(_opened(frame), _opened(rasterised(marks, slide.marks.labels)))
    else:
        image = _opened(rasterised(svg.picture(slide), slide.marks.labels))
    written = BytesIO()
    image.convert("RGB").save(written, "PNG")
    return written.getvalue()


def rasterised(document: bytes, labels: Iterable[Label]) -> bytes:
    """As PNG, in the very fonts in which the labels were measured."""
    faces = {fonts.usual()} | {
        face
        for label in labels
        for line in label.lines
        for face, _ in fonts.runs(line, label.font.weight, label.font.italic)
    }
    return resvg_py.svg_to_bytes(
        document.decode(),
        skip_system_fonts=True,
        font_files=sorted({face.path for face in faces}),
        sans_serif_family=fonts.usual().family,
    )


def _opened(png: bytes) -> Image.Image:
    return Image.open(BytesIO(png)).convert("RGBA")


def _frame(slide: Slide) -> bytes | None:
    if slide.pixels[0] * slide.pixels[1] * _OVERSAMPLING**2 > _MOST_SAMPLES:
        return None
    emphasis = slide.subject.emphasis
    disc = Solids.at_rest(emphasis.disc.drawing, emphasis.theme)
    highlights = Solids.of(emphasis.prisms, emphasis.colours)
    eye = slide.eye
    shot = Shot(
        eye.camera, eye.turn, emphasis.theme, disc, highlights, slide.pixels, _OVERSAMPLING, "lossless"
    )

    async def draw() -> bytes:
        worker = await Worker.start(gl.find())
        frame = await worker.draw(shot)
        await worker.stop()
        return frame

    try:
        # On a thread of its own, since the caller's may have an event loop running.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(asyncio.run, draw()).result()
    except Failed:
        return None
