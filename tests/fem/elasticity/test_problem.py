import numpy as np
import pytest
import skfem
from shapes import STEEL, WOOD_LIKE, Box, Ring, reference_mesh
from skfem.models.elasticity import lame_parameters, linear_elasticity

import fem
from fem.elasticity import section_system, solid_system

CANTILEVER = fem.Problem(STEEL, [fem.Fixed("z0")], [fem.Resultant("z1", force=(1000, 0, 0))])


def test_equals_scikit_fems_own_vector_form():
    mesh = fem.Mesh.from_meshio(Ring((1, 1), (2, 2), 0.8).mesh())
    problem = fem.Problem(STEEL, [fem.Fixed("x0")], [fem.Pressure("top", 1e6)])
    ours = fem.solve(mesh, problem)
    curved = skfem.MeshTet2(mesh.points.T.copy(), mesh.cells.T.copy())
    basis = skfem.Basis(curved, skfem.ElementVector(skfem.ElementTetP2()), intorder=5)
    matrix = linear_elasticity(*lame_parameters(210e9, 0.3)).assemble(basis)
    places = np.empty((len(mesh.points), 3), dtype=int)
    places[mesh.cells] = basis.element_dofs.T.reshape(-1, 10, 3)
    load = np.zeros(basis.N)
    load[places] = ours.applied
    theirs = skfem.solve(*skfem.condense(matrix, load, D=places[mesh.nodes("x0")].ravel()))[places]
    error = np.abs(ours.displacement - theirs).max()
    assert error < 1e-7 * np.abs(theirs).max()  # CG stops at 1e-8


def test_half_turn_equals_the_whole_part():
    half = reference_mesh("roll-coupling")
    points = np.vstack([half.points, half.points * [-1, -1, 1]])
    _, first, number = np.unique(
        points.round(7) + 0, axis=0, return_index=True, return_inverse=True
    )

    def both(cells):
        return number[np.vstack([cells, cells + len(half.points)])]

    regions = {
        n: half.regions[n]._replace(cells=both(half.regions[n].cells)) for n in ("back", "flat")
    }
    whole = fem.Mesh(points[first], both(half.cells), regions)
    load = fem.Pressure("flat", 1e6)
    full = fem.solve(whole, fem.Problem(STEEL, [fem.Fixed("back")], [load])).displacement
    tied = fem.solve(half, fem.Problem(STEEL, [fem.Fixed("back"), fem.HalfTurn("cut")], [load]))
    assert (
        np.abs(full[number[: len(half.points)]] - tied.displacement).max()
        < 1e-6 * np.abs(full).max()
    )


@pytest.mark.parametrize(
    ("material", "length", "modulus"),
    [(fem.Isotropic(210e9, 0.49), 2, 210e9), (WOOD_LIKE, 2, 7e9), (STEEL, 10, 210e9)],
    ids=["nearly incompressible", "orthotropic", "slender"],
)
def test_hard_cases_converge_to_beam_theory(material, length, modulus):
    problem = fem.Problem(material, CANTILEVER.supports, CANTILEVER.loads)
    solution = fem.solve(Box(0.1, 0.1, length).mesh(0.6), problem)
    tip = solution.displacement[solution.mesh.nodes("z1"), 0].mean()
    # Shear and the clamp's hold on the section each add or take up to a depth over the length.
    assert tip == pytest.approx(1000 * length**3 / (3 * modulus * 0.1**4 / 12), rel=0.05 / length)
    assert solution.reactions.sum(axis=0) == pytest.approx([-1000, 0, 0], abs=0.01)


def test_an_unfinished_solve_is_refused(monkeypatch):
    monkeypatch.setattr(solid_system, "_TOLERANCE", 1e-2)
    with pytest.raises(fem.SolverError, match="residual is"):
        fem.solve(Box(1, 1, 3).mesh(), CANTILEVER)


def test_a_stiffness_that_does_not_balance_is_refused(monkeypatch):
    sound = section_system.assemble

    def grounded(*arguments):
        matrix = sound(*arguments)
        matrix.setdiag(1.001 * matrix.diagonal())
        return matrix

    monkeypatch.setattr(section_system, "assemble", grounded)
    problem = fem.Problem(STEEL, [fem.Fixed("x0")], [fem.Pressure("x1", 1.0)], fem.PlaneStrain())
    with pytest.raises(fem.SolverError, match="imbalance"):
        fem.solve(Box(2, 1).mesh(), problem)


@pytest.mark.parametrize(
    ("supports", "loads", "message"),
    [
        ([fem.Symmetry("z0")], [], "slide along x and slide along y and turn about z"),
        ([fem.Fixed("nowhere")], [], "no region 'nowhere'"),
        ([fem.Fixed("z0", "xq")], [], "axes is 'xq'"),
        ([fem.Symmetry("surface")], [], "not a plane"),
        ([fem.HalfTurn("y0")], [], "does not repeat"),
        ([fem.Fixed("z0")], [fem.Pressure("corner", 1.0)], "not a face"),
        ([fem.Fixed("z0")], [fem.Pressure("z1", float("nan"))], "not a finite number"),
        ([fem.Fixed("z0")], [fem.TorquePressure("z1", 1.0, 1.0)], "no torque"),
    ],
)
def test_bad_models_are_named(supports, loads, message):
    with pytest.raises(fem.ModelError, match=message):
        fem.solve(Box(1, 1, 1).mesh(), fem.Problem(STEEL, supports, loads))
