from base64 import b64decode
from math import pi

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy

from idisc.disc import mesh
from idisc.disc.drawing import draw
from idisc.disc.slice_node import SliceNode
from meshes import points_of

QUARTER = mesh.Prism(0, pi / 2, 0.5, 1.0, 0.0, 0.1, tint=3)


def corners(solid):
    points = vtk_to_numpy(solid.GetPoints().GetData())
    return points[vtk_to_numpy(solid.GetPolys().GetConnectivityArray()).reshape(-1, 3)]


def test_the_faces_point_outwards_and_enclose_the_sector():
    # Signed volumes from the origin add up only if they do. The missing underside lies in z = 0.
    volume = np.linalg.det(corners(mesh.build([QUARTER]))).sum() / 6
    assert volume == pytest.approx(pi / 4 * (1 - 0.25) * 0.1, rel=0.001)


def test_a_flat_prism_has_no_walls():
    assert np.allclose(corners(mesh.build([QUARTER._replace(bottom=0.1)]))[:, :, 2], 0.1)


def test_the_wire_form_gives_back_the_triangles_and_their_tints():
    solid = mesh.build([QUARTER, QUARTER._replace(start=3, end=6, tint=4)])
    wire = {name: b64decode(text) for name, text in mesh.encode(solid).items()}
    points = points_of(mesh.encode(solid))
    triangles = np.frombuffer(wire["triangles"], "<u2").cumsum(dtype="u2").reshape(-1, 3)
    assert np.allclose(points[triangles], corners(solid), atol=1e-4)
    assert set(np.frombuffer(wire["tints"], "<u2")) == {3, 4}


def test_the_largest_disc_has_few_enough_points_for_the_wire_form():
    nodes = []
    for branch in range(300):
        for ring in range(5):
            parent = len(nodes) - 1 if ring else -1
            nodes.append(SliceNode(str(len(nodes)), "", "topic", parent, ring, 9 - ring, ring == 4, branch))
    assert mesh.build(draw(nodes, opened=False).prisms()).GetNumberOfPoints() < 2**16
