"""The disc as named 3D parts, for glTF and VRML. Both have y upwards, and the front towards z."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import atan, cos, pi, sin

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkTriangleFilter, vtkTubeFilter

from idisc.disc.camera import DISTANCE, Camera
from idisc.disc.prisms import Prism
from idisc.disc.rings import HANDLE
from idisc.export.pictures import geometry
from idisc.export.pictures.content import Content, one_line
from idisc.export.pictures.marks import Label
from idisc.render.solids import Solids, channels

PLAN_SIDE = 1300
"""Names are laid out on a plan of the disc, seen from straight above, that has this many units a side."""
VIEW = Camera.fit(1280, 720)
EYE = 0, DISTANCE * sin(VIEW.elevation), DISTANCE * cos(VIEW.elevation)
FIELD_OF_VIEW = 2.3 * atan(VIEW.height / 2 / VIEW.focal)

Point = Sequence[float]


@dataclass(frozen=True, slots=True)
class Part:
    name: str
    id: str | None
    """The topic's, if it is one."""
    points: NDArray[np.float64]
    triangles: NDArray[np.int64]
    colours: NDArray[np.uint8]


@dataclass(frozen=True, slots=True)
class Name:
    """A segment's label, laid out on the plan."""

    segment: int
    label: Label
    ground: str
    """The colour of the segment."""
    on_plan: list[Point]
    """The corners of the label's box."""
    corners: NDArray[np.float64]
    centre: NDArray[np.float64]
    """`corners` and `centre` are in the model's coordinates."""


class Model:
    def __init__(self, content: Content) -> None:
        self.content = content
        self.plan = geometry.lay_out("model", content, PLAN_SIDE)
        self.names = [
            Name(
                each["index"],
                geometry.read_label(each["label"]),
                each["ground"],
                each["onPlan"],
                self._placed(each["corners"]),
                self._placed([each["centre"]])[0],
            )
            for each in self.plan.details["names"]
        ]
        arcs = [
            self._part(f"Arcs: {each['name']}", None, _tubes(each["lines"], each["radius"]), each["colour"])
            for each in self.plan.details["tubes"]
        ]
        self.parts = [*self._prisms(), *arcs]

    def _placed(self, points: NDArray[np.float64] | Sequence[Point]) -> NDArray[np.float64]:
        """From the disc's coordinates to the model's."""
        x, y, z = np.asarray(points, float).T
        sine, cosine = sin(self.plan.turn), cos(self.plan.turn)
        return np.column_stack([x * cosine + y * sine, z, x * sine - y * cosine])

    def _part(self, name: str, id_: str | None, mesh: vtkPolyData, colour: str | None = None) -> Part:
        points = self._placed(vtk_to_numpy(mesh.GetPoints().GetData()))
        triangles = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 3)
        if colour:
            colours = np.tile(np.array(channels(colour), np.uint8), (len(points), 1))
        else:
            colours = vtk_to_numpy(mesh.GetPointData().GetScalars())
        used, renumbered = np.unique(triangles, return_inverse=True)
        return Part(name, id_, points[used], renumbered.reshape(-1, 3), colours[used])

    def _prisms(self) -> Iterable[Part]:
        drawing, highlights = self.content.drawing, self.plan.highlights
        colours = [tint.rest(self.content.theme) for tint in drawing.tints]
        highlight_colours = [each.colour for each in highlights]
        highlighted = {each.segment: each.prism for each in highlights}

        def part(name: str, id_: str | None, prisms: Sequence[Prism], palette: Sequence[str]) -> Part:
            # A model is also seen from below and from the side.
            closed = [prism._replace(closed=prism.end - prism.start < 2 * pi) for prism in prisms]
            return _floored(self._part(name, id_, Solids.of(closed, palette).triangles()))

        rest = drawing.prisms()
        yield part("Handle", None, [prism for prism in rest if prism.inner >= HANDLE.inner], colours)
        rest = [prism for prism in rest if prism.inner < HANDLE.inner]
        for index, segment in enumerate(drawing.nodes):
            own, rest = rest[: 1 + segment.folded], rest[1 + segment.folded :]
            prisms, palette = (
                ([highlighted[index]], highlight_colours) if index in highlighted else (own, colours)
            )
            yield part(one_line(segment.name), segment.id, prisms, palette)
        if rest:
            yield part("Aprons", None, rest, colours)
        if markers := [each.prism for each in highlights if each.segment is None]:
            yield part("Markers", None, markers, highlight_colours)


def _floored(part: Part) -> Part:
    """With an underside: its tops again, turned over and lowered to its feet."""
    heights = part.points[:, 1]
    tops = part.triangles[np.ptp(heights[part.triangles], axis=1) == 0]
    used, renumbered = np.unique(tops, return_inverse=True)
    points = part.points[used]
    points[:, 1] = np.minimum(heights.min(), points[:, 1] - 0.001)
    return replace(
        part,
        points=np.concatenate([part.points, points]),
        triangles=np.concatenate([part.triangles, renumbered.reshape(-1, 3)[:, ::-1] + len(part.points)]),
        colours=np.concatenate([part.colours, (part.colours[used] * 0.66).astype(np.uint8)]),
    )


def _tubes(curves: Sequence[Sequence[Point]], radius: float) -> vtkPolyData:
    lines = vtkCellArray()
    points: list[Point] = []
    for curve in curves:
        lines.InsertNextCell(len(curve), range(len(points), len(points) + len(curve)))
        points += curve
    paths = vtkPolyData()
    paths.SetPoints(vtkPoints())
    paths.GetPoints().SetData(numpy_to_vtk(np.array(points, float), deep=True))
    paths.SetLines(lines)
    tubes, triangles = vtkTubeFilter(), vtkTriangleFilter()
    tubes.SetInputData(paths)
    tubes.SetRadius(radius)
    tubes.SetNumberOfSides(6)
    triangles.SetInputConnection(tubes.GetOutputPort())
    triangles.Update()
    result: vtkPolyData = triangles.GetOutput()
    return result
