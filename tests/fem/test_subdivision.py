"""A mesh whose every edge is halved."""

import numpy as np
import pytest
from shapes import STEEL, Ring

import fem
from fem.subdivision import subdivided


def test_the_pieces_keep_the_shape_and_the_regions_and_come_closer_to_lames_stress():
    coarse = fem.Mesh.from_meshio(Ring((0.3, 0.3), (0.6, 0.6), 0.3).mesh())
    fine = subdivided(coarse)
    assert len(fine.cells) == len(fine.region("body").cells) == 8 * len(coarse.cells)
    assert len(fine.boundary) == 4 * len(coarse.boundary)
    assert len(fine.nodes("waist")) == 2 * len(coarse.nodes("waist")) - 1
    areas = [mesh.surface("inner").areas.sum() for mesh in (coarse, fine)]
    assert areas[1] == pytest.approx(areas[0], rel=1e-6)  # the quadrature's error

    planes = [fem.Symmetry(face) for face in ("x0", "y0", "bottom")]
    problem = fem.Problem(STEEL, planes, [fem.Pressure("inner", 3e6)])
    before, after = (
        np.abs(fem.solve(mesh, problem).measure("principal", mesh.nodes("inner")) / 5e6 - 1).max()
        for mesh in (coarse, fine)
    )
    assert after < before / 2  # in theory a quarter
