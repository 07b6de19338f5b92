"""VTK's off-screen window. It draws as the viewer's viewer/src/render/webgl.ts does."""

from collections import OrderedDict
from io import BytesIO
from math import atan, cos, degrees, pi, sin
from typing import Any

import vtkmodules.vtkRenderingOpenGL2  # noqa: F401 (provides the classes below with their GL)
from PIL import Image
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkRenderingCore import vtkActor, vtkPolyDataMapper, vtkRenderer, vtkRenderWindow

from idisc.disc.camera import DISTANCE, Camera
from idisc.disc.colours import BACKGROUND
from idisc.render.request import Encoding, FrameSpec
from idisc.render.solids import Solids, channels

_DISCS_KEPT = 32
_ENCODINGS: dict[Encoding, dict[str, Any]] = {
    "rough": {"format": "JPEG", "quality": 72},
    "sharp": {"format": "JPEG", "quality": 93, "subsampling": 0},
    "lossless": {"format": "PNG", "compress_level": 2},
}


def actor(solids: Solids) -> vtkActor:
    mapper = vtkPolyDataMapper()
    mapper.SetColorModeToDirectScalars()
    if solids:
        mapper.SetInputData(solids.triangles())
    result = vtkActor()
    result.SetMapper(mapper)
    result.ForceOpaqueOn()
    result.GetProperty().LightingOff()
    result.GetProperty().BackfaceCullingOn()
    return result


def aim(renderer: vtkRenderer, camera: Camera, turn: float) -> None:
    """The disc stands still and the eye goes round it, so that turning uploads nothing."""
    eye = renderer.GetActiveCamera()
    level, direction = DISTANCE * cos(camera.elevation), pi - turn
    eye.SetPosition(level * sin(direction), level * cos(direction), DISTANCE * sin(camera.elevation))
    eye.SetViewUp(0, 0, 1)
    eye.SetViewAngle(2 * degrees(atan(camera.height / 2 / camera.focal)))
    eye.SetWindowCenter(1 - 2 * camera.x / camera.width, 2 * camera.y / camera.height - 1)
    eye.SetClippingRange(DISTANCE - 1.3, DISTANCE + 1.3)


class Window:
    def __init__(self) -> None:
        self._renderer = vtkRenderer()
        self._window = vtkRenderWindow()
        self._window.SetOffScreenRendering(True)
        self._window.SetMultiSamples(0)
        self._window.AddRenderer(self._renderer)
        self._window.SetSize(2, 2)
        self._window.Render()
        self._pixels = vtkUnsignedCharArray()
        self._discs: OrderedDict[Solids, vtkActor] = OrderedDict()
        self._highlights = Solids(), self._add(Solids())

    def draw(self, spec: FrameSpec) -> bytes:
        self._show(spec.disc, spec.highlights)
        self._renderer.SetBackground(*(channel / 255 for channel in channels(BACKGROUND[spec.theme])))
        aim(self._renderer, spec.camera, spec.turn)
        width, height = (side * spec.oversampling for side in spec.pixels)
        self._window.SetSize(width, height)
        self._window.Render()
        self._window.GetRGBACharPixelData(0, 0, width - 1, height - 1, 1, self._pixels, 0)
        # GL's rows run upwards.
        pixels = vtk_to_numpy(self._pixels)
        picture = Image.frombuffer("RGBX", (width, height), pixels, "raw", "RGBX", 0, -1)
        if spec.oversampling > 1:
            picture = picture.reduce(spec.oversampling)
        if spec.encoding == "lossless":
            picture = picture.convert("RGB")
        encoded = BytesIO()
        picture.save(encoded, **_ENCODINGS[spec.encoding])
        return encoded.getvalue()

    def _show(self, disc: Solids, highlights: Solids) -> None:
        # Hidden and not removed, since removing an actor frees its buffers.
        if disc not in self._discs:
            self._discs[disc] = self._add(disc)
        self._discs.move_to_end(disc)
        if len(self._discs) > _DISCS_KEPT:
            self._renderer.RemoveActor(self._discs.popitem(last=False)[1])
        for solids, kept in self._discs.items():
            kept.SetVisibility(bool(disc) and solids == disc)
        uploaded, raised = self._highlights
        if highlights and highlights != uploaded:
            raised.GetMapper().SetInputDataObject(highlights.triangles())
            self._highlights = highlights, raised
        raised.SetVisibility(bool(highlights))

    def _add(self, solids: Solids) -> vtkActor:
        added = actor(solids)
        self._renderer.AddActor(added)
        return added
