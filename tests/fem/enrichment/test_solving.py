"""Elements of third and fourth order, against exact solutions that they must reproduce."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from shapes import STEEL, WOOD_LIKE, Box, Ring

import fem
from fem.elasticity import stress
from fem.elasticity.body_loads import BodyLoad
from fem.elasticity.loads import SurfaceLoad
from fem.elements import quadrature
from fem.enrichment import facets, system
from fem.refinement.solving import Level

# The modes' equations are solved to 5e-4 of what the quadratic elements leave, which is itself
# some per cent of the stress on these coarse meshes; the worst node has ten times the mean.
SOLVER_ERROR = 1e-3


def quartic(points):
    """A displacement [m] that is zero on the plane x = 0."""
    x, y, z = np.moveaxis(points, -1, 0)
    return 1e-4 * x[..., None] * np.stack([y**3 + x * y * z, x**3 - z**2 * y, y * x**2 + z**3], -1)


def stress_of(field, material, points):
    """The exact stress vectors, by derivatives from a complex step."""
    gradient = np.stack([field(points + 1e-30j * axis).imag / 1e-30 for axis in np.eye(3)], -1)
    return fem.Solid().strain(None, gradient, None) @ fem.Solid().elasticity(material)


def tensors(vectors):
    return vectors[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]


@dataclass(frozen=True)
class ExactTraction(SurfaceLoad):
    material: object

    def traction(self, mesh, formulation, at):
        exact = tensors(stress_of(quartic, self.material, at.points))
        return (exact @ at.normals[..., None])[..., 0]


@dataclass(frozen=True)
class ExactBodyForce(BodyLoad):
    material: object

    def per_mass(self, points):
        def along(axis):
            step = 1e-4 * np.eye(3)[axis]
            ahead, behind = (stress_of(quartic, self.material, points + s) for s in (step, -step))
            return tensors(ahead - behind)[..., axis] / 2e-4

        return -sum(map(along, range(3)))


def manufactured(material):
    loads = [ExactTraction(face, material) for face in ("x1", "y0", "y1", "z0", "z1")]
    return fem.Problem(material, [fem.Fixed("x0")], [*loads, ExactBodyForce("body", 1.0, material)])


def raised(mesh, problem, orders=4):
    """The quadratic solution, and the one whose corners have these orders."""
    level = Level(mesh, {"only": problem})
    orders = np.broadcast_to(orders, len(mesh.points))
    return level.indicators["only"].solution, level.raised(orders, level.modes(orders))["only"]


@pytest.fixture(scope="module")
def box():
    return fem.Mesh.from_meshio(Box(1, 0.8, 0.6).mesh(1.5))


@pytest.fixture(scope="module")
def tube():
    return fem.Mesh.from_meshio(Ring((0.3, 0.3), (0.6, 0.6), 0.3).mesh(0.8))


def gap(found, exact):
    return np.abs(found - exact).max() / np.abs(exact).max()


@pytest.mark.parametrize("material", [STEEL, WOOD_LIKE])
def test_a_quartic_displacement_is_exact_at_fourth_order_only(box, material, monkeypatch):
    monkeypatch.setattr(system, "_TOLERANCES", (1e-8, 1e-8))
    rule = quadrature(2, 8)  # exact for this traction, which is one degree above the usual rule
    monkeypatch.setattr(facets, "_gauss_rule", lambda: facets.facet_rule(rule.points, rule.weights))
    quadratic, found = raised(box, manufactured(material))
    exact = stress_of(quartic, material, box.points)
    is_exact = 1e-5  # the limit of the solver's check of its own residual
    assert gap(found.solution.stress, exact) < is_exact
    assert gap(found.solution.displacement, quartic(box.points)) < is_exact
    cubic = gap(found.solution.recovered.cubic, exact)
    assert 10 * is_exact < cubic < gap(quadratic.stress, exact) / 4


def test_orders_that_change_from_node_to_node_leave_a_uniform_stress_uniform(tube):
    mirrors = [fem.Symmetry("x0"), fem.Symmetry("y0"), fem.Symmetry("bottom")]
    problem = fem.Problem(STEEL, mirrors, [fem.Pressure(f, 1e6) for f in ("inner", "outer", "top")])
    orders = np.random.default_rng(0).choice([2, 3, 4], len(tube.points), p=[0.2, 0.2, 0.6])
    _, found = raised(tube, problem, orders)
    assert len(found.solution.recovered.nodes)
    assert gap(found.solution.stress, np.array([-1e6, -1e6, -1e6, 0, 0, 0])) < SOLVER_ERROR


@pytest.mark.parametrize("degrees", [0, 35])
def test_lames_tube_between_planes_at_any_angle(tube, degrees):
    turn = Rotation.from_rotvec(np.radians(degrees) * np.array([0.6, 0, 0.8]))
    mesh = replace(tube, points=np.ascontiguousarray(turn.apply(tube.points)))
    planes = [fem.Frictionless(face) for face in ("x0", "y0", "bottom")]
    quadratic, found = raised(mesh, fem.Problem(STEEL, planes, [fem.Pressure("inner", 3e6)]))
    bore = mesh.nodes("inner")
    hoop = 3e6 * (0.6**2 + 0.3**2) / (0.6**2 - 0.3**2)
    # Edges that bend by 0.39 rad leave 0.23 %, as `orders` estimates; twice that at the worst node.
    assert gap(found.solution.measure("principal", bore), hoop) < 0.005
    assert gap(quadratic.measure("principal", bore), hoop) > 0.015


def test_a_blocked_expansion_gives_its_exact_stress(tube):
    planes = [fem.Symmetry(face) for face in ("x0", "y0", "bottom", "top")]
    heated = fem.Problem(STEEL, planes, [], expansions=[fem.Expansion("body", (1e-3,) * 3)])
    _, found = raised(tube, heated)
    assert gap(found.solution.stress, np.array([0, 0, -210e6, 0, 0, 0])) < SOLVER_ERROR


def test_no_mode_is_added_on_a_spring_which_would_not_feel_it(box):
    bed = fem.Elastic([fem.Fixed("z0")], 1e12)
    level = Level(box, {"only": fem.Problem(STEEL, [bed], [fem.Pressure("z1", 1e6)])})
    modes = level.modes(np.full(len(box.points), 4))
    assert not np.isin(modes.parents, box.nodes("z0")).any()
    assert np.isin(modes.parents, box.nodes("z1")).any()
    assert not level.readable[box.nodes("z0")].any()


def test_modes_that_are_not_in_balance_are_refused(box, monkeypatch):
    monkeypatch.setattr(system, "_TOLERANCES", (0.9, 0.9))
    with pytest.raises(fem.SolverError, match="higher order keep"):
        raised(box, manufactured(STEEL))


def test_the_closed_form_gives_the_extreme_eigenvalues():
    vectors = np.random.default_rng(0).normal(size=(200, 6))
    vectors[:3] = [0] * 6, [2, 2, 2, 0, 0, 0], [5, 5, 0, 0, 0, 0]
    values = np.linalg.eigvalsh(tensors(vectors))
    # At a double root, round-off enters by its square root.
    np.testing.assert_allclose(stress.extreme_principal(vectors), values.T[[2, 0]], atol=1e-7)
