"""Peaks that converge by higher orders, against exact values and against quadratic meshes."""

import numpy as np
import pytest
from shapes import STEEL, Ring

import fem
import geometry
from fem.refinement.indicators import concavity
from fem.refinement.watched import converge_solid
from geometry.parts.yoke import YokeInStrips

TUBE = Ring((0.3, 0.3), (0.6, 0.6), 0.3)
PLANES = [fem.Symmetry(face) for face in ("x0", "y0", "bottom")]
BORE = {"hoop": fem.Watch(fem.Problem(STEEL, PLANES, [fem.Pressure("inner", 3e6)]), "inner")}
LAME = 3e6 * (0.6**2 + 0.3**2) / (0.6**2 - 0.3**2)


def converged(mesher, watches, tolerance=0.01, limits=None):
    limits = limits or fem.Limits()
    return converge_solid(mesher, watches, {}, tolerance=tolerance, limits=limits, progress=id)


@pytest.mark.parametrize(("tolerance", "most_meshes"), [(0.01, 1), (0.001, 3)])
def test_lames_hoop_stress_lies_within_the_stated_error(tolerance, most_meshes):
    analysis = converged(lambda scale, spots: TUBE.mesh(0.8 * scale, spots), BORE, tolerance)
    hoop = analysis.estimates["hoop"]
    assert abs(hoop.value / LAME - 1) <= hoop.error <= tolerance
    assert len(hoop.history) == len(analysis.unknowns) <= most_meshes + 2
    assert list(analysis.unknowns[-3:]) == sorted(analysis.unknowns[-3:])
    # The picture shows the peak that is reported, also if that lies between two nodes.
    assert analysis.finest["hoop"].peak("inner").value == pytest.approx(hoop.value, rel=1e-6)


def test_higher_orders_that_would_pass_the_cap_are_left_out():
    cap = 2 * TUBE.mesh().points.size
    analysis = converged(TUBE.mesh, BORE, limits=fem.Limits(cap))
    hoop = analysis.estimates["hoop"]
    assert max(analysis.unknowns) <= cap
    assert abs(hoop.value / LAME - 1) <= hoop.error


def test_a_half_turn_ties_the_modes_as_it_does_the_nodes():
    coupling = geometry.Coupling(0.25, 0.075, 0.02, 0.14, 0.04, 0.05)
    load = fem.TorquePressure("flat", lambda at: np.maximum(at[..., 2] - 0.05, 0) * at[..., 1], 2e4)
    problem = fem.Problem(STEEL, [fem.HalfTurn("cut"), fem.Fixed("back")], [load])
    watches = {name: fem.Watch(problem, name) for name in ("root", "hole")}
    by_orders = converged(coupling.mesh, watches)
    by_meshes = fem.converge(coupling.mesh, watches, tolerance=0.005)
    for name, ours in by_orders.estimates.items():
        theirs = by_meshes.estimates[name]
        assert abs(ours.value / theirs.value - 1) <= ours.error + theirs.error


def test_a_yoke_in_strips_is_the_same_yoke_with_its_fillet_resolved_all_along():
    yoke = geometry.Yoke(0.25, 0.135, 0.003, 0.07, 0.015, 0.09, 0.075)
    plain, strips, again = (
        fem.Mesh.from_meshio(part.mesh()) for part in (yoke, YokeInStrips(yoke), YokeInStrips(yoke))
    )
    np.testing.assert_array_equal(strips.points, again.points)
    assert concavity(strips)[strips.nodes("groove")].max() < 0.45  # a quarter turn in four: 0.39
    # A quarter of the torus of radius 3 mm about a circle of 79.5 mm, for half a turn (Pappus).
    area = np.pi * (np.pi / 2 * 0.003) * (0.0795 + 2 * 0.003 / np.pi)
    assert strips.surface("groove").areas.sum() == pytest.approx(area, rel=1e-3)
    assert len(strips.points) < 2 * len(plain.points)
