"""Frictionless and elastic supports, free bodies, and loads on bores, edges and volumes."""

import math
from dataclasses import dataclass, replace

import calculix
import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from shapes import STEEL, WOOD_LIKE, Box, Plain, Ring, planes

import fem
from fem.elasticity.materials import VOIGT
from fem.mesh import Region
from geometry.cad.sketch import Drawing, select

E, NU = 210e9, 0.3
EXACT = 1e-5  # quadratic elements hold these fields exactly; the iterative solver's error is left
COARSE = 0.01  # the default tolerance of a run, which one coarse mesh of a smooth field meets
TILT = Rotation.from_rotvec([0.3, -0.5, 0.8]).as_matrix()
Z = fem.Axis((0, 0, 0), (0, 0, 1))
INNER, OUTER, LENGTH = 0.5, 1.0, 0.2


@dataclass(frozen=True)
class Tube(Plain):
    def draw(self, gmsh):
        occ = gmsh.model.occ
        outer, inner = (
            [(3, occ.addCylinder(0, 0, 0, 0, 0, self.cad(LENGTH), self.cad(radius)))]
            for radius in (OUTER, INNER)
        )
        occ.cut(outer, inner)
        regions = planes(gmsh, 2, z0=(2, 0), z1=(2, self.cad(LENGTH)))
        for name, radius in ("bore", INNER), ("rim", OUTER):
            regions[name] = select(gmsh, 2, lambda x, y, z, r=radius: np.hypot(x, y) - self.cad(r))
        return Drawing(regions, 14)


@pytest.fixture(scope="module")
def tube():
    return fem.Mesh.from_meshio(Tube().mesh())


@pytest.fixture(scope="module")
def bar():
    return fem.Mesh.from_meshio(Box(1, 0.4, 0.2).mesh(1.5))


@pytest.fixture(scope="module")
def layers():
    """A quarter ring, whose upper half is the region `upper`."""
    mesh = fem.Mesh.from_meshio(Ring((1, 1), (2, 2), 0.6).mesh())
    upper = Region(3, mesh.cells[mesh.points[mesh.cells, 2].mean(axis=1) > 0])
    return replace(mesh, regions={**mesh.regions, "upper": upper})


def tilted(mesh):
    return replace(mesh, points=mesh.points @ TILT.T)


def radial_movement(solution, face, axis=Z):
    nodes = solution.mesh.nodes(face)
    return (solution.displacement[nodes] * axis.radial(solution.mesh.points[nodes])).sum(axis=1)


def test_frictionless_planes_at_any_angle_leave_a_bar_in_pure_tension(bar):
    supports = [fem.Frictionless(face) for face in ("x0", "y0", "z0")]
    solution = fem.solve(tilted(bar), fem.Problem(STEEL, supports, [fem.Pressure("x1", -1e8)]))
    along = TILT[:, 0]
    assert np.abs(solution.stress[:, VOIGT] - 1e8 * np.outer(along, along)).max() < EXACT * 1e8
    exact = bar.points * [1, -NU, -NU] * 1e8 / E
    assert np.abs(solution.displacement @ TILT - exact).max() < EXACT * exact.max()
    assert solution.reactions.sum(axis=0) == pytest.approx(-8e6 * along, rel=EXACT)


def bore_growth(pressure, bed):
    """Lamé, in plane strain: u = A r + B / r, with springs of `bed` [N/m³] on the rim."""
    shear = E / (2 * (1 + NU))
    bulk = shear / (1 - 2 * NU)

    def radial_stress(r):
        return np.array([2 * bulk, -2 * shear / r**2])

    rim = radial_stress(OUTER) / bed + [OUTER, 1 / OUTER]
    a, b = np.linalg.solve([radial_stress(INNER), rim], [-pressure, 0])
    return a * INNER + b / INNER


@pytest.mark.parametrize("bed", [math.inf, 3e11], ids=["rigid sleeve", "elastic sleeve"])
def test_a_tube_in_a_sleeve_follows_lame(tube, bed):
    axis = fem.Axis((0, 0, 0), tuple(TILT[:, 2]))
    sleeve = fem.Frictionless("rim", axis)
    if bed < math.inf:
        sleeve = fem.Elastic([sleeve], bed * math.pi * OUTER * LENGTH)  # half the area resists
    supports = [sleeve, fem.Frictionless("z0"), fem.Frictionless("z1")]
    problem = fem.Problem(STEEL, supports, [fem.Pressure("bore", 1e8)], floating=True)
    solution = fem.solve(tilted(tube), problem)
    growth = bore_growth(1e8, bed)
    assert radial_movement(solution, "bore", axis) == pytest.approx(growth, rel=COARSE)


def test_a_pin_lets_the_part_turn(tube):
    supports = [fem.Frictionless("bore", Z), fem.Frictionless("z0")]
    torque = fem.Resultant("rim", moment=(0, 0, 500))
    with pytest.raises(fem.ModelError, match="free to turn about z; add a support"):
        fem.solve(tube, fem.Problem(STEEL, supports, [torque]))
    with pytest.raises(fem.ModelError, match=r"turn about z; .* moment of \(0, 0, 500\) N·m"):
        fem.solve(tube, fem.Problem(STEEL, supports, [torque], floating=True))


def test_springs_under_a_bar_add_their_travel_to_its_own(bar):
    springs = fem.Elastic([fem.Fixed("x0", "x")], 4e9)
    problem = fem.Problem(STEEL, [springs], [fem.Pressure("x1", 1e8)], floating=True)
    solution = fem.solve(bar, problem)
    exact = -8e6 / 4e9 - 1e8 / E * bar.points[:, 0]
    assert solution.displacement[:, 0] == pytest.approx(exact, rel=EXACT)
    assert np.abs(solution.stress - [-1e8, 0, 0, 0, 0, 0]).max() < EXACT * 1e8
    assert solution.reactions.sum(axis=0) == pytest.approx([8e6, 0, 0], abs=EXACT * 8e6)


def test_soft_springs_in_a_bore_have_their_stiffness_across_the_axis(tube):
    springs = fem.Elastic([fem.Frictionless("bore", Z)], 1e6)
    problem = fem.Problem(STEEL, [springs], [fem.Bearing("rim", Z, (600, 800, 0))], floating=True)
    moved = fem.solve(tube, problem).displacement.mean(axis=0)
    # The tube is some 10,000 times as stiff as the springs.
    assert moved == pytest.approx([6e-4, 8e-4, 0], abs=1e-6)


def test_balanced_loads_need_no_support(bar):
    loads = [fem.Pressure("x0", -1e8), fem.Resultant("x1", (8e6, 0, 0))]
    solution = fem.solve(bar, fem.Problem(STEEL, [], loads, floating=True))
    assert np.abs(solution.stress - [1e8, 0, 0, 0, 0, 0]).max() < EXACT * 1e8
    assert np.abs(solution.reactions).max() < EXACT * 8e6
    ends = [solution.displacement[bar.nodes(end), 0].mean() for end in ("x0", "x1")]
    assert ends == pytest.approx([-0.5e8 / E, 0.5e8 / E], rel=EXACT)


@pytest.mark.parametrize(("pull", "is_solved"), [(8.008e6, True), (8.08e6, False)])
def test_loads_may_miss_a_balance_by_their_rounding_only(bar, pull, is_solved):
    loads = [fem.Pressure("x0", -1e8), fem.Resultant("x1", (pull, 0, 0))]
    problem = fem.Problem(STEEL, [], loads, floating=True)
    if is_solved:
        assert fem.solve(bar, problem).stress[:, 0] == pytest.approx(1e8, rel=2e-3)
    else:
        with pytest.raises(fem.ModelError, match=r"leave a force of \(8e\+04, 0, 0\) N"):
            fem.solve(bar, problem)


@pytest.mark.parametrize(("face", "radius", "side"), [("bore", INNER, 1), ("rim", OUTER, -1)])
def test_a_bearing_load_is_a_cosine_on_the_half_that_it_pushes(tube, face, radius, side):
    surface = tube.surface(face)
    load = fem.Bearing(face, Z, (0, 1e4, 0))
    pressure = -(load.traction(tube, fem.Solid(), surface) * surface.normals).sum(axis=-1)
    crest = 4e4 / (math.pi * 2 * radius * LENGTH)
    exact = crest * np.maximum(side * surface.points[..., 1] / radius, 0)
    assert np.abs(pressure - exact).max() < 1e-3 * crest  # the facets are not quite round
    assert load.forces(tube, fem.Solid()).sum(axis=0) == pytest.approx([0, 1e4, 0], abs=1e-5)


def test_a_bearing_load_on_part_of_a_hole_keeps_its_resultant_or_is_refused(layers):
    def total(force, **options):
        return fem.Bearing("inner", Z, force, **options).forces(layers, fem.Solid()).sum(axis=0)

    assert total((800, 600, 0)) == pytest.approx([800, 600, 0], abs=1e-5)
    # Over a quarter circle, ∫ cos θ sin θ is 1/2 and ∫ cos² θ is π/4.
    assert total((1e3, 0, 0), halved=True) == pytest.approx([1e3, 2e3 / math.pi, 0], rel=1e-3)
    for force in (-800, -600, 0), (1e3, 0, 0):
        with pytest.raises(fem.ModelError, match="do not reach round"):
            total(force)
    with pytest.raises(fem.ModelError, match="along the cylinder's axis"):
        total((800, 600, 50))


def test_a_remote_force_brings_its_moment(bar):
    lever = fem.Resultant("x1", (0, 100, 0), (7, 0, 0), at=(3, 0.2, 0.6))
    reactions = fem.solve(bar, fem.Problem(STEEL, [fem.Fixed("x0")], [lever])).reactions
    assert -np.cross(bar.points, reactions).sum(axis=0) == pytest.approx([-53, 0, 300], abs=1e-3)


def test_a_force_on_an_arc_acts_at_its_centroid(layers):
    forces = fem.EdgeForce("waist", (0, 0, 10)).forces(layers, fem.Solid())[:, 2]
    assert forces.sum() == pytest.approx(10)
    centroid = forces @ layers.points / 10
    assert centroid == pytest.approx([4 / math.pi, 4 / math.pi, 0], abs=1e-4)  # for the facets


def test_a_bar_that_hangs_by_its_end_carries_its_weight(bar):
    loads = [fem.Weight("body", 7850, (9.81, 0, 0)), fem.Pressure("x0", -7850 * 9.81)]
    solution = fem.solve(bar, fem.Problem(STEEL, [], loads, floating=True))
    exact = 7850 * 9.81 * (1 - bar.points[:, 0])
    assert np.abs(solution.stress[:, 0] - exact).max() < EXACT * exact.max()


def test_heat_stresses_a_bar_only_where_it_is_held(bar):
    heat = [fem.Expansion("body", (1e-3, 1e-3, 1e-3))]
    free = fem.Problem(STEEL, [], [], expansions=heat, floating=True)
    assert not fem.solve(bar, free).stress.any()
    held = fem.solve(bar, replace(free, supports=[fem.Fixed("x0", "x"), fem.Fixed("x1", "x")]))
    assert np.abs(held.stress - [-1e-3 * E, 0, 0, 0, 0, 0]).max() < EXACT * 1e-3 * E
    assert held.reactions[bar.nodes("x0"), 0].sum() == pytest.approx(0.08e-3 * E, rel=EXACT)


def test_each_of_two_bonded_layers_keeps_its_own_stress(layers):
    """With one Poisson's ratio, both layers take the strain of their rims in all their plane."""
    stretch = [fem.Fixed(rim, "xy", lambda points: 1e-3 * points) for rim in ("inner", "outer")]
    supports = [*stretch, fem.Symmetry("x0"), fem.Symmetry("y0"), fem.Symmetry("bottom")]
    problem = fem.Problem(STEEL, supports, [], materials={"upper": fem.Isotropic(E / 3, NU)})
    solution = fem.solve(layers, problem)
    heights, steel = layers.points[:, 2], 1e-3 * E / (1 - NU)
    joined = np.where(heights > 1e-9, steel / 3, steel)
    assert solution.stress[:, 0] == pytest.approx(joined, rel=EXACT)
    own = np.where(heights > -1e-9, steel / 3, steel)
    assert solution.stress_in("upper")[:, 0] == pytest.approx(own, rel=EXACT)


def test_the_range_is_the_difference_of_two_load_cases(tube):
    supports = [fem.Fixed("rim")]
    push = fem.Problem(STEEL, supports, [fem.Bearing("bore", Z, (1e7, 0, 0))])
    loads = [fem.Bearing("bore", Z, (-4e6, 0, 0)), fem.Rotation("body", 7850, Z, 100)]
    loads.append(fem.Pressure("z1", 1e7))
    pull = fem.Problem(STEEL, supports, loads, expansions=[fem.Expansion("body", (1e-4,) * 3)])
    first, second, between = (fem.solve(tube, p).stress for p in (push, pull, push.minus(pull)))
    assert np.abs(between - (first - second)).max() < EXACT * np.abs(between).max()


def test_what_a_deck_or_a_section_cannot_hold_is_refused(bar, tmp_path):
    springs = [fem.Elastic([fem.Fixed("x0")], 1e9)]
    with pytest.raises(fem.ModelError, match="deck cannot hold an elastic support"):
        fem.write_deck(tmp_path / "bar.inp", bar, fem.Problem(STEEL, springs, []))
    section = fem.Mesh.from_meshio(Box(2, 1).mesh())
    plain = fem.Problem(STEEL, [fem.Fixed("x0")], [], fem.PlaneStrain())
    for change in (
        {"supports": springs},
        {"supports": [fem.Frictionless("x0")]},
        {"floating": True},
        {"materials": {"body": WOOD_LIKE}},
        {"expansions": [fem.Expansion("body", (1e-3,) * 3)]},
        {"loads": [fem.Weight("body", 7850, (0, -9.81, 0))]},
    ):
        with pytest.raises(fem.ModelError, match="3D"):
            fem.solve(section, replace(plain, **change))


def gap_to_calculix(deck, solution):
    """The largest difference of a displacement, over the largest displacement."""
    theirs = calculix.solve(deck)["DISP"]
    return np.abs(theirs - solution.displacement).max() / np.abs(theirs).max()


# CalculiX integrates curved cells with 4 points, and we with 14.
QUADRATURE = 2e-3


def test_a_radial_support_weight_and_rotation_equal_those_of_calculix(tube, tmp_path):
    """CalculiX gets its own cylindrical axes and body loads; only the mesh is ours."""
    spin = fem.Axis((0.2, 0, 0), (0, 0, 1))
    loads = [fem.Weight("body", 7850, (0, 0, -900)), fem.Rotation("body", 7850, spin, 100)]
    problem = fem.Problem(STEEL, [fem.Fixed("rim"), fem.Frictionless("bore", Z)], loads)
    deck = tmp_path / "tube.inp"
    fem.write_deck(deck, tube, fem.Problem(STEEL, [fem.Fixed("rim")], []))
    text = deck.read_text().replace("*SOLID SECTION", "*DENSITY\n7850.\n*SOLID SECTION")
    text = text.replace("*STEP", "*TRANSFORM, NSET=N_BORE, TYPE=C\n0,0,0,0,0,1\n*STEP")
    own = "N_BORE,1,1\n*DLOAD\nBODY,GRAV,900.,0,0,-1\nBODY,CENTRIF,1.e4,0.2,0,0,0,0,1\n*NODE FILE"
    deck.write_text(text.replace("*NODE FILE", own))
    assert gap_to_calculix(deck, fem.solve(tube, problem)) < QUADRATURE


def test_a_deck_holds_slanting_supports_two_materials_and_heat(layers, tmp_path):
    mesh = tilted(layers)
    problem = fem.Problem(
        STEEL,
        [fem.Frictionless("x0"), fem.Frictionless("y0"), fem.Fixed("waist", "z")],
        [fem.Pressure("inner", 1e7)],
        materials={"upper": WOOD_LIKE},
        expansions=[fem.Expansion("upper", (1e-3, 2e-3, 3e-3))],
    )
    fem.write_deck(tmp_path / "layers.inp", mesh, problem)
    assert gap_to_calculix(tmp_path / "layers.inp", fem.solve(mesh, problem)) < QUADRATURE
