"""The series that refines a solid by the estimated error of its peaks."""

import threading
from functools import partial

import numpy as np
import pytest
from shapes import STEEL, Box

import fem
from fem.elasticity import stress
from fem.errors import Stop
from fem.refinement import adaptive
from fem.refinement.adaptive import adapt
from fem.refinement.goals import Goal
from fem.refinement.hills import hills_of
from fem.refinement.indicators import Elements
from fem.refinement.size_map import GENTLE, SizeMap
from fem.refinement.solving import Level

PRINCIPAL = partial(stress.measure, name="principal")
MIRRORS = [fem.Symmetry("x0"), fem.Symmetry("y0"), fem.Symmetry("z0")]
BOX = Box(1, 1, 0.3)
PULLED = {"moved": fem.Problem(STEEL, MIRRORS, [fem.Pressure("x1", -1e6)])}
BUMP = fem.Pressure("x1", lambda at: -1e6 * np.exp(-30 * at[..., 1] ** 2))
UNEVEN = {"moved": fem.Problem(STEEL, MIRRORS, [BUMP])}


def on_end(solutions):
    mesh = solutions["moved"].mesh
    nowhere = np.zeros(len(mesh.points), dtype=bool)
    return {"peak": Goal("moved", mesh.nodes("x1"), PRINCIPAL, nowhere, nowhere, 0.1)}


def test_a_uniform_stress_has_no_error_and_is_hardly_refined():
    analysis = adapt(BOX.mesh, PULLED, on_end)
    peak = analysis.estimates["peak"]
    assert analysis.converged
    assert peak.value == pytest.approx(1e6, rel=1e-5)  # the iterative solver's error
    assert peak.error < 1e-5
    assert len(analysis.unknowns) == 3


def test_no_solve_begins_while_another_thread_loads_the_solver():
    mesh, is_solving = BOX.mesh(), threading.Event()

    def note(step):
        if "solving" in step:
            is_solving.set()

    arguments = lambda *_: mesh, PULLED, on_end
    solver = threading.Thread(target=adapt, args=arguments, kwargs={"progress": note})
    with adaptive._LOADING:
        solver.start()
        assert not is_solving.wait(0.5)
    solver.join()
    assert is_solving.is_set()


def test_the_adjoint_load_is_the_derivative_of_the_stress():
    mesh = fem.Mesh.from_meshio(BOX.mesh())
    found = Level(mesh, PULLED).indicators["moved"]
    corners = np.unique(mesh.ends[mesh.nodes("x1")])
    load = found._load_of_mean(corners, np.tile(np.eye(6)[0], (len(corners), 1)))
    assert (load * found.solution.displacement).sum() == pytest.approx(1e6, rel=1e-5)


def test_a_cap_cuts_the_steps_down_and_leaves_an_error():
    first = BOX.mesh().points.size
    limits = fem.Limits(unknowns=3 * first)
    analysis = adapt(BOX.mesh, UNEVEN, on_end, tolerance=1e-4, limits=limits)
    peak = analysis.estimates["peak"]
    assert analysis.stop_reason is Stop.TOO_MANY_UNKNOWNS
    assert 1.5 * first < max(analysis.unknowns) <= 3 * first
    assert peak.status == "unsettled"
    # The load itself is the largest stress on the face: Flamant's tangential one is no larger.
    assert abs(1 - 1e6 / peak.value) <= peak.error < 0.5


@pytest.mark.parametrize(
    ("failure", "reason"), [(RuntimeError, Stop.FAILED), (MemoryError, Stop.OUT_OF_MEMORY)]
)
def test_a_later_failure_keeps_the_last_mesh(failure, reason):
    def mesher(scale, spots):
        if spots:
            raise failure
        return BOX.mesh(scale)

    analysis = adapt(mesher, UNEVEN, on_end, tolerance=1e-5)
    assert analysis.stop_reason is reason
    assert analysis.estimates["peak"].status == "unsettled"
    assert analysis.estimates["peak"].error > 0


def test_the_size_map_predicts_the_mesh_that_it_gives():
    mesh = fem.Mesh.from_meshio(BOX.mesh(0.5))
    elements = Elements(mesh, np.zeros(len(mesh.cells), dtype=int), np.eye(6)[None])
    empty = SizeMap(mesh.extent)
    finer = empty.refined(elements, {GENTLE: np.where(mesh.points[:, 0] > 0.8, 0.4, 1)})
    growth = len(BOX.mesh(0.5, finer.spots).cells_dict["tetra10"]) / len(mesh.cells)
    assert growth > 2
    # A step that comes out too large is meshed again, so the prediction need only be rough.
    assert finer.growth_over(empty, elements) == pytest.approx(growth, rel=0.5)


def test_ripples_on_a_ridge_are_one_hill_and_a_deep_valley_parts_two():
    x = np.linspace(0, 10, 401)
    ripples = 1 + 0.03 * np.random.default_rng(1).uniform(-1, 1, len(x))
    heights = ripples * np.interp(x, [0, 1, 5, 6, 8, 10], [0, 10, 10, 2, 7, 0])
    line = np.column_stack([np.arange(400), np.arange(1, 401)])
    summits, summit_of = hills_of(line, heights)
    assert len(summits) == 2
    assert 1 <= x[summits[0]] <= 5
    assert x[summits[1]] == pytest.approx(8, abs=0.2)
    assert (summit_of[x < 5.8] == summits[0]).all()
    assert (summit_of[x > 6.2] == summits[1]).all()
