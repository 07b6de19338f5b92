"""Coloured prisms, in a form that is cheap to send to a worker and to recognise there."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkPolyData

from idisc.disc import mesh
from idisc.disc.colours import Theme
from idisc.disc.drawing import Drawing
from idisc.disc.prisms import Prism
from idisc.errors import QueryError

_HANDLE_TINTS = 2


def channels(colour: str) -> tuple[int, ...]:
    """Red, green and blue of #rrggbb."""
    return tuple(bytes.fromhex(colour[1:]))


@dataclass(frozen=True, slots=True)
class Solids:
    table: bytes = b""
    """A row of doubles for each prism."""
    colours: bytes = b""
    """Red, green and blue for each tint."""

    @classmethod
    def of(cls, prisms: ArrayLike, colours: Sequence[str]) -> Solids:
        return cls(np.array(prisms, float).tobytes(), bytes.fromhex("".join(each[1:] for each in colours)))

    @classmethod
    def at_rest(cls, drawing: Drawing, theme: Theme) -> Solids:
        return cls.of(drawing.prisms(), [tint.rest(theme) for tint in drawing.tints])

    @classmethod
    def by_segment(cls, drawing: Drawing, theme: Theme) -> Solids:
        """The disc at rest, with a tint of its own for each segment, so that it can be `coloured`."""
        slots = [replace(slot, tint=_HANDLE_TINTS + at) for at, slot in enumerate(drawing.slots)]
        tints = drawing.tints[:_HANDLE_TINTS] + [drawing.tints[slot.tint] for slot in drawing.slots]
        return cls.at_rest(replace(drawing, slots=slots, tints=tints), theme)

    def coloured(self, colours: bytes) -> Solids:
        """With other colours for all segments. The handle keeps its own."""
        result = self.colours[: 3 * _HANDLE_TINTS] + colours
        if len(result) != len(self.colours):
            raise QueryError("A frame needs one colour for each segment. Reload the page.")
        return Solids(self.table, result)

    def __bool__(self) -> bool:
        return bool(self.table)

    def triangles(self) -> vtkPolyData:
        """The mesh, with the light baked into its RGB scalars."""
        rows: NDArray[np.float64] = np.frombuffer(self.table).reshape(-1, len(Prism._fields))
        result = mesh.build(rows)  # type: ignore[arg-type]
        data = result.GetPointData()
        tints, shades = (vtk_to_numpy(data.GetArray(name)) for name in ("tint", "shade"))
        palette = np.frombuffer(self.colours, np.uint8).reshape(-1, 3)
        lit = np.rint(palette[tints] * shades[:, None]).astype(np.uint8)
        data.SetScalars(numpy_to_vtk(lit, deep=True))
        return result
