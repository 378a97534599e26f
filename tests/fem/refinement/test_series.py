import pytest
from shapes import STEEL, Box, Notch, Strip

import fem
from fem.errors import Stop

MIRRORS = [fem.Symmetry("x0"), fem.Symmetry("y0")]
PULLED = fem.Problem(STEEL, MIRRORS, [fem.Pressure("end", -1.0)], fem.PlaneStress())
HOLE = {"kt": fem.Watch(PULLED, "hole")}


@pytest.mark.parametrize("degrees", [30, 90, 160])
def test_a_sharp_notch_is_singular_and_has_no_value(degrees):
    analysis = fem.converge(Notch(degrees).mesh, {"peak": fem.Watch(PULLED, "body")})
    peak = analysis.estimates["peak"]
    assert peak.status == "singular"
    assert peak.value is None
    assert peak.error is None
    assert peak.location == pytest.approx([0.8, 0], abs=0.01)
    assert not analysis.converged


@pytest.mark.parametrize("depth", [0, 1])
def test_a_point_load_is_singular(depth):
    force = fem.PointForce("corner", (1.0, 1.0, 0.0)[: 2 + depth])
    problem = fem.Problem(
        STEEL, [fem.Fixed("x0")], [force], fem.Solid() if depth else fem.PlaneStress()
    )
    peak = fem.converge(Box(1, 1, depth).mesh, {"peak": fem.Watch(problem, "x1")}).estimates["peak"]
    assert peak.status == "singular"


@pytest.mark.parametrize(
    ("limits", "reason"),
    [(fem.Limits(unknowns=1500), "above the cap of 1,500"), (fem.Limits(memory=1.3e7), "GB")],
)
def test_caps_stop_refinement_and_keep_what_was_computed(limits, reason):
    analysis = fem.converge(Strip(0.3).mesh, HOLE, tolerance=1e-4, limits=limits)
    assert reason in analysis.stopped
    assert max(analysis.unknowns) <= 1500
    assert analysis.estimates["kt"].status == "unsettled"
    assert analysis.estimates["kt"].value == pytest.approx(3.36, rel=0.03)  # Howland; coarse mesh


def test_a_first_mesh_above_the_cap_is_not_solved():
    with pytest.raises(fem.SolverError, match="mesh 1 needs"):
        fem.converge(Strip(0.3).mesh, HOLE, limits=fem.Limits(unknowns=10))


def test_a_later_failure_keeps_the_last_mesh():
    def mesher(scale, spots):
        if spots:
            raise RuntimeError("Gmsh failed")
        return Strip(0.3).mesh(scale)

    analysis = fem.converge(mesher, HOLE)
    assert analysis.stopped == "Gmsh failed"
    assert analysis.stop_reason is Stop.FAILED
    assert analysis.estimates["kt"].error is None
    assert not analysis.converged


@pytest.mark.parametrize("spike", [0.0, 0.02])
def test_meshes_that_agree_do_not_hide_a_node_that_stands_out(spike):
    def analyse(mesh):
        nodes = mesh.nodes("z1")
        values = 1 - ((mesh.points[nodes, :2] - 0.5) ** 2).sum(axis=1)
        values /= values.max()
        values[values.argmax()] += spike
        return None, {"peak": fem.Reading(values.max(), nodes, values)}

    box = Box(1, 1, 0.2).mesh(0.5)
    peak = fem.refine(lambda *_: box, analyse).estimates["peak"]
    assert peak.status == ("unsettled" if spike else "converged")
    assert spike <= peak.error <= 2 * spike + 1e-9  # round-off of an exact fit
