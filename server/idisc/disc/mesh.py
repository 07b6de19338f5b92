"""Triangles for ring sectors, built with VTK, and their form on the wire.

Light is baked in as a shade per point, so every renderer draws the same picture without lamps.
The viewer builds its highlights to the same recipe (viewer/src/render/prisms.ts).
"""

from base64 import b64encode
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkAppendPolyData, vtkTriangleFilter
from vtkmodules.vtkFiltersModeling import vtkLinearExtrusionFilter

from idisc import replies
from idisc.disc.prisms import Prism

STEP_RADIANS = 0.045
WALL_SHADE = 0.84
FOOT_SHADE = 0.72
_UNITS_PER_RADIUS = 8192


def build(prisms: Sequence[Prism]) -> vtkPolyData:
    """Outward-facing triangles with the point arrays "tint" and "shade". Undersides are left out."""
    table = np.array(prisms, dtype=float).reshape(-1, len(Prism._fields))
    start, end, inner, outer, bottom, top, tint, closed, shade = table.T
    steps = np.maximum(1, np.ceil((end - start) / STEP_RADIANS)).astype(int)
    first = np.cumsum(steps + 1) - (steps + 1)
    owner = np.repeat(np.arange(len(table)), steps + 1)
    step = np.arange(len(owner)) - first[owner]
    angle = start[owner] + (end - start)[owner] * step / steps[owner]

    # Point 2i lies on the inner edge and point 2i + 1 on the outer one.
    radius = np.column_stack([inner[owner], outer[owner]]).ravel()
    owner, angle = np.repeat(owner, 2), np.repeat(angle, 2)
    points = np.column_stack([radius * np.sin(angle), radius * np.cos(angle), top[owner]])
    at = 2 * np.flatnonzero(step < steps[owner[::2]])
    tops = _polydata(points, tint[owner], shade[owner])
    tops.SetPolys(_cells(np.column_stack([at, at + 2, at + 3, at, at + 3, at + 1]).reshape(-1, 3)))

    walled = (top > bottom)[owner]
    at = at[walled[at]]
    ends = (closed > 0) & (top > bottom)
    head, tail = 2 * first[ends], 2 * (first + steps)[ends]
    outline = _polydata(points, tint[owner], shade[owner] * WALL_SHADE)
    edges = [(at + 1, at + 3), (at + 2, at), (head, head + 1), (tail + 1, tail)]
    outline.SetLines(_cells(np.concatenate([np.column_stack(edge) for edge in edges])))

    parts = vtkAppendPolyData()
    parts.AddInputData(tops)
    if len(at):
        parts.AddInputData(_walls(outline, bottom[owner]))
    triangles = vtkTriangleFilter()
    triangles.SetInputConnection(parts.GetOutputPort())
    triangles.Update()
    result: vtkPolyData = triangles.GetOutput()
    return result


def encode(mesh: vtkPolyData) -> replies.Mesh:
    """Base64 of little-endian arrays. Coordinates and indices are differences, which compress well.

    `points` holds int16 in 1/8192 of the radius: all x, then all y, then all z. Each axis is differenced
    three times: along an edge (lag 2), from slot to slot (lag 4), and from the tops to the walls' two copies
    of them (a third of the points). `triangles` and `tints` are uint16, and `shades` is uint8 with 255 for
    full light.
    """
    if not mesh.GetNumberOfPoints():
        return {"points": "", "triangles": "", "tints": "", "shades": ""}
    points = np.rint(vtk_to_numpy(mesh.GetPoints().GetData()).T * _UNITS_PER_RADIUS).astype(int)
    for lag in (2, 4, points.shape[1] // 3):
        points[:, lag:] = points[:, lag:] - points[:, :-lag]
    triangles = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray())
    data = mesh.GetPointData()
    return {
        "points": _base64(points.astype("<i2")),
        "triangles": _base64(np.diff(triangles, prepend=0).astype("<u2")),
        "tints": _base64(vtk_to_numpy(data.GetArray("tint")).astype("<u2")),
        "shades": _base64(np.rint(vtk_to_numpy(data.GetArray("shade")) * 255).astype("u1")),
    }


def _base64(array: NDArray[Any]) -> str:
    return b64encode(array.tobytes()).decode()


def _walls(outline: vtkPolyData, bottoms: NDArray[np.float64]) -> vtkPolyData:
    extrusion = vtkLinearExtrusionFilter()
    extrusion.SetInputData(outline)
    extrusion.SetExtrusionTypeToVectorExtrusion()
    extrusion.SetVector(0, 0, -1)
    extrusion.CappingOff()
    extrusion.Update()
    walls: vtkPolyData = extrusion.GetOutput()
    # The filter puts the swept copy of every point after the originals, all at one depth.
    feet = slice(len(bottoms), None)
    vtk_to_numpy(walls.GetPoints().GetData())[feet, 2] = bottoms
    vtk_to_numpy(walls.GetPointData().GetArray("shade"))[feet] *= FOOT_SHADE / WALL_SHADE
    return walls


def _polydata(
    points: NDArray[np.float64], tints: NDArray[np.float64], shades: NDArray[np.float64]
) -> vtkPolyData:
    result = vtkPolyData()
    result.SetPoints(vtkPoints())
    result.GetPoints().SetData(numpy_to_vtk(points.astype(np.float32), deep=True))
    for name, values in (("tint", tints.astype(np.int32)), ("shade", shades.astype(np.float32))):
        array = numpy_to_vtk(values, deep=True)
        array.SetName(name)
        result.GetPointData().AddArray(array)
    return result


def _cells(corners: NDArray[Any]) -> vtkCellArray:
    cells = vtkCellArray()
    cells.SetData(corners.shape[1], numpy_to_vtkIdTypeArray(corners.astype(np.int64).ravel(), deep=True))
    return cells
