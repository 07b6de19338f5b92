"""glTF 2.0 in one file, as text or binary. VTK's own exporter has neither names nor unlit materials."""

import json
import struct
from base64 import b64encode
from dataclasses import replace
from math import cos, sin
from typing import Any

import numpy as np
from numpy.typing import NDArray

from idisc.disc.prisms import Prism
from idisc.export.pictures.flat import png, svg
from idisc.export.pictures.flat.vector_disc import top_of
from idisc.export.pictures.marks import Marks
from idisc.export.pictures.models.model import EYE, FIELD_OF_VIEW, PLAN_SIDE, VIEW, Model, Part

_TEXTURE_SIDE = 4096
_UNLIT = "KHR_materials_unlit"
_FLOAT, _UNSIGNED_INT = 5126, 5125
_VERTICES, _INDICES = 34962, 34963
_TRILINEAR = {"magFilter": 9729, "minFilter": 9987}


def text(model: Model) -> bytes:
    document, data = _Writer(model).finish()
    document["buffers"][0]["uri"] = "data:application/octet-stream;base64," + b64encode(data).decode()
    return json.dumps(document, separators=(",", ":")).encode()


def binary(model: Model) -> bytes:
    document, data = _Writer(model).finish()
    head = json.dumps(document, separators=(",", ":")).encode()
    head += b" " * (-len(head) % 4)
    chunks = struct.pack("<I4s", len(head), b"JSON") + head + struct.pack("<I4s", len(data), b"BIN") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def _linear(colours: NDArray[np.uint8]) -> NDArray[np.float64]:
    encoded = colours / 255
    return np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


class _Writer:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._data = bytearray()
        self._lists: dict[str, list[dict[str, Any]]] = {}

    def finish(self) -> tuple[dict[str, Any], bytes]:
        solid = self._material("Disc")
        for part in self._model.parts:
            self._part(part, solid)
        if self._model.names:
            self._names()
        self._camera()
        scene = {"name": self._model.content.title, "nodes": list(range(len(self._lists["nodes"])))}
        document = {
            "asset": {"version": "2.0", "generator": "i-Disc"},
            "extensionsUsed": [_UNLIT],
            "scene": 0,
            "scenes": [scene],
            "buffers": [{"byteLength": len(self._data)}],
        }
        return document | self._lists, bytes(self._data)

    def _add(self, kind: str, **fields: Any) -> int:
        self._lists.setdefault(kind, []).append(fields)
        return len(self._lists[kind]) - 1

    def _view(self, data: bytes, **more: int) -> int:
        offset = len(self._data)
        self._data += data + bytes(-len(data) % 4)
        return self._add("bufferViews", buffer=0, byteOffset=offset, byteLength=len(data), **more)

    def _vertices(self, values: NDArray[Any]) -> int:
        array = values.astype("<f4")
        return self._add(
            "accessors",
            bufferView=self._view(array.tobytes(), target=_VERTICES),
            componentType=_FLOAT,
            count=len(array),
            type=f"VEC{array.shape[1]}",
            min=array.min(0).tolist(),
            max=array.max(0).tolist(),
        )

    def _material(self, name: str, surface: dict[str, Any] | None = None) -> int:
        # Matt, for the programs that do not know the extension.
        matt = {"metallicFactor": 0, "roughnessFactor": 1} | (surface or {})
        return self._add("materials", name=name, pbrMetallicRoughness=matt, extensions={_UNLIT: {}})

    def _mesh(self, name: str, triangles: NDArray[Any], material: int, **vertices: NDArray[Any]) -> int:
        view = self._view(triangles.astype("<u4").tobytes(), target=_INDICES)
        indices = self._add(
            "accessors", bufferView=view, componentType=_UNSIGNED_INT, count=triangles.size, type="SCALAR"
        )
        attributes = {key: self._vertices(values) for key, values in vertices.items()}
        primitive = {"attributes": attributes, "indices": indices, "material": material}
        return self._add("meshes", name=name, primitives=[primitive])

    def _part(self, part: Part, material: int) -> None:
        mesh = self._mesh(
            part.name, part.triangles, material, POSITION=part.points, COLOR_0=_linear(part.colours)
        )
        self._add("nodes", name=part.name, mesh=mesh, **({"extras": {"id": part.id}} if part.id else {}))

    def _names(self) -> None:
        """glTF has no text. The plan is a texture, of which a patch lies on each named segment.

        It is opaque, since some readers show what is clear as black.
        """
        model, drawing = self._model, self._model.content.drawing
        grounds = []
        for name in model.names:
            slot = drawing.slots[name.segment]
            band = drawing.rings[slot.ring]
            top = Prism(slot.start, slot.end, band.inner, band.outer, band.top, band.top, 0)
            grounds.append(top_of(top, name.ground, model.plan))
        labels = [name.label for name in model.names]
        # Each colour runs a little over its edge, where it has no neighbour.
        margins = [replace(ground, colour=ground.fill, width=8) for ground in grounds]
        plan = svg.document((_TEXTURE_SIDE,) * 2, (PLAN_SIDE,) * 2, Marks(margins + grounds, labels))
        image = self._add("images", bufferView=self._view(png.rasterised(plan, labels)), mimeType="image/png")
        texture = self._add("textures", source=image, sampler=self._add("samplers", **_TRILINEAR))
        material = self._material("Names", {"baseColorTexture": {"index": texture}})
        vertices = {
            "POSITION": np.concatenate([name.corners for name in model.names]),
            "TEXCOORD_0": np.concatenate([name.on_plan for name in model.names]) / PLAN_SIDE,
        }
        triangles = np.add.outer(4 * np.arange(len(labels)), [[0, 1, 2], [0, 2, 3]])
        self._add("nodes", name="Names", mesh=self._mesh("Names", triangles, material, **vertices))

    def _camera(self) -> None:
        perspective = {"yfov": FIELD_OF_VIEW, "znear": 0.1, "zfar": 20}
        self._add(
            "nodes",
            name="Camera",
            camera=self._add("cameras", type="perspective", perspective=perspective),
            translation=EYE,
            rotation=[-sin(VIEW.elevation / 2), 0, 0, cos(VIEW.elevation / 2)],
        )
