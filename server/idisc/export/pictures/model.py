"""The disc as named 3D parts, for glTF and VRML. Both have y upwards, and the front towards z."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import cos, pi, sin

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkTriangleFilter, vtkTubeFilter

from idisc.disc.camera import DISTANCE, Camera
from idisc.disc.layout import HANDLE
from idisc.disc.mesh import Prism
from idisc.export.pictures.arcs import Curve, along, family
from idisc.export.pictures.inscriptions import inscriptions
from idisc.export.pictures.marks import Label
from idisc.export.pictures.space import Eye, Spot
from idisc.export.pictures.subject import Subject
from idisc.export.pictures.text import tidy
from idisc.render.solids import Solids, channels

PLAN_SIDE = 1300
"""Names are laid out on a plan of the disc, seen from straight above, that has this many units a side."""
VIEW = Camera.fit(1280, 720)
LIFT = 0.0015
"""Of a name above its segment."""

_CURVE_STEPS = 24
_ARC_RADIUS, _FAMILY_RADIUS = 0.003, 0.0012


@dataclass(frozen=True, slots=True)
class Part:
    name: str
    id: str | None
    """The topic's, if it is one."""
    points: NDArray[np.float64]
    triangles: NDArray[np.int64]
    colours: NDArray[np.uint8]


class Model:
    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        emphasis = subject.emphasis
        focal = PLAN_SIDE / 2 * DISTANCE / 0.9
        self.plan = Eye(
            Camera(PLAN_SIDE, PLAN_SIDE, pi / 2, focal, PLAN_SIDE / 2, PLAN_SIDE / 2), subject.turn
        )
        self.names: dict[int, Label] = {
            index: replace(inscription.label, colour=emphasis.ink(index))
            for index, inscription in inscriptions(emphasis.disc, self.plan).items()
        }
        """By segment, on the plan."""
        self.parts = [*self._solids(), *self._arcs()]

    def placed(
        self, points: NDArray[np.float64] | Sequence[tuple[float, float, float]]
    ) -> NDArray[np.float64]:
        """From the disc's coordinates to the model's."""
        x, y, z = np.asarray(points, float).T
        sine, cosine = sin(self.subject.turn), cos(self.subject.turn)
        return np.column_stack([x * cosine + y * sine, z, x * sine - y * cosine])

    def name_spot(self, index: int) -> Spot:
        box, emphasis = self.names[index].box, self.subject.emphasis
        spot = self.plan.spot(box.x, box.y, emphasis.disc.band(index).top)
        return spot._replace(height=emphasis.tip(index).height + LIFT)

    def _part(self, name: str, id_: str | None, mesh: vtkPolyData, colour: str | None = None) -> Part:
        points = self.placed(vtk_to_numpy(mesh.GetPoints().GetData()))
        triangles = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 3)
        if colour:
            colours = np.tile(np.array(channels(colour), np.uint8), (len(points), 1))
        else:
            colours = vtk_to_numpy(mesh.GetPointData().GetScalars())
        used, renumbered = np.unique(triangles, return_inverse=True)
        return Part(name, id_, points[used], renumbered.reshape(-1, 3), colours[used])

    def _solids(self) -> Iterable[Part]:
        emphasis = self.subject.emphasis
        disc = emphasis.disc
        colours = [tint.rest(emphasis.theme) for tint in disc.drawing.tints]

        def part(name: str, id_: str | None, prisms: Sequence[Prism], palette: Sequence[str]) -> Part:
            # A model is also seen from below and from the side.
            closed = [prism._replace(closed=prism.end - prism.start < 2 * pi) for prism in prisms]
            return _floored(self._part(name, id_, Solids.of(closed, palette).triangles()))

        rest = disc.drawing.prisms()
        yield part("Handle", None, [prism for prism in rest if prism.inner >= HANDLE.inner], colours)
        rest = [prism for prism in rest if prism.inner < HANDLE.inner]
        for index, segment in enumerate(disc.segments):
            own, rest = rest[: 1 + segment.folded], rest[1 + segment.folded :]
            raised = emphasis.raised.get(index)
            prisms, palette = ([raised.prism], emphasis.colours) if raised else (own, colours)
            yield part(tidy(segment.name), segment.id, prisms, palette)
        if rest:
            yield part("Aprons", None, rest, colours)
        if markers := emphasis.prisms[len(emphasis.raised) :]:
            yield part("Markers", None, markers, emphasis.colours)

    def _arcs(self) -> Iterable[Part]:
        emphasis = self.subject.emphasis
        by_type: dict[int, list[Curve]] = defaultdict(list)
        for arc in self.subject.arcs:
            by_type[arc.link.type] += arc.curves
        for type_, curves in by_type.items():
            name = tidy(emphasis.disc.scene["types"][type_]["name"])
            yield self._part(f"Arcs: {name}", None, _tubes(curves, _ARC_RADIUS), emphasis.inks.line(type_)[0])
        if curves := list(family(emphasis)):
            yield self._part(
                "Arcs: parent and child", None, _tubes(curves, _FAMILY_RADIUS), emphasis.inks.faint
            )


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


def _tubes(curves: Sequence[Curve], radius: float) -> vtkPolyData:
    lines = vtkCellArray()
    points: list[list[float]] = []
    for curve in curves:
        axes = list(zip(*(spot.xyz for spot in curve), strict=True))
        lines.InsertNextCell(_CURVE_STEPS + 1, range(len(points), len(points) + _CURVE_STEPS + 1))
        points += [[along(axis, step / _CURVE_STEPS) for axis in axes] for step in range(_CURVE_STEPS + 1)]
    paths = vtkPolyData()
    paths.SetPoints(vtkPoints())
    paths.GetPoints().SetData(numpy_to_vtk(np.array(points), deep=True))
    paths.SetLines(lines)
    tubes, triangles = vtkTubeFilter(), vtkTriangleFilter()
    tubes.SetInputData(paths)
    tubes.SetRadius(radius)
    tubes.SetNumberOfSides(6)
    triangles.SetInputConnection(tubes.GetOutputPort())
    triangles.Update()
    result: vtkPolyData = triangles.GetOutput()
    return result
