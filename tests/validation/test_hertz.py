"""Hertz's sphere and cylinder on a flat, and Cattaneo and Mindlin's partial slip."""

import math
from dataclasses import dataclass

import numpy as np
import pytest

import fem
from fem.contact.interfaces import Contact
from fem.contact.model import ContactModel
from fem.contact.revolved import RevolvedModel
from geometry.cad.sketch import Arc, Drawing, Grading, labelled_outline
from geometry.meshing.revolve import revolve
from geometry.parts.part import Part

STEEL, ALLOY = fem.Isotropic(210e9, 0.3), fem.Isotropic(70e9, 0.33)
HALF_WIDTH = 0.02  # of the contact, on a radius of 1 m; Hertz's own error is of that order, squared


@dataclass(frozen=True)
class BallOnBlock(Part):
    """A ball's lower half on a block, whole or from the axis on. The two meshes do not match."""

    whole: bool = False
    main_size = 1.0

    def draw(self, gmsh):
        regions = {}
        left = -100 if self.whole else 0
        rise = 100 - math.sqrt(100**2 - 6**2)
        ball = [
            ((left, 100), "top"),
            (Arc((-6, rise), (0, 100)), "") if left else ((0, 0), "ball_axis"),
        ]
        ball += [(Arc((6, rise), (0, 100)), "ball"), (Arc((100, 100), (0, 100)), "")]
        block = [
            ((left, 0), "block_axis"),
            ((0.07 * left, 0), ""),
            ((7, 0), "flat"),
            ((100, 0), ""),
        ]
        block += [((100, -100), ""), ((left, -100), "bottom")]
        for steps in ball, block:
            labelled_outline(gmsh, steps, regions)
        return Drawing(regions, 30)

    def graded(self):
        start = -0.025 if self.whole else 0
        line = np.column_stack([np.linspace(start, 0.025, 100), np.zeros(100)])
        return fem.Mesh.from_meshio(self.mesh(0.4, [(line, HALF_WIDTH / 30)]))


def peak_pressure(face, power):
    """Of the Hertzian pressure with the same force and second moment, and its half-width."""
    force = face.pressing.sum()
    mean_square = face.pressing @ face.points[:, 0] ** 2 / force
    width = math.sqrt(mean_square * (2.5 if power == 3 else 4))
    return force / (2 / 3 * math.pi * width**2 if power == 3 else math.pi / 2 * width), width


def test_sphere():
    modulus, round_ = 1 / (0.91 / 210e9 + (1 - 0.33**2) / 70e9), fem.Axisymmetric()
    force = 4 * modulus * HALF_WIDTH**3 / 3
    bodies = {
        "top": fem.Problem(STEEL, [], [fem.Resultant("top", (0, -force, 0))], round_),
        "bottom": fem.Problem(ALLOY, [fem.Fixed("bottom")], [], round_),
    }
    solved = ContactModel(BallOnBlock().graded(), bodies, [Contact("ball", "flat")]).solve()
    face, expected = solved.interfaces["ball"], 3 * force / (2 * math.pi * HALF_WIDTH**2)
    assert peak_pressure(face, 3) == pytest.approx((expected, HALF_WIDTH), rel=0.02)
    assert face.points[face.pressing > 1e-6 * force, 0].max() == pytest.approx(HALF_WIDTH, rel=0.02)
    assert solved.bodies["bottom"].peak("block_axis", "von_mises").value == pytest.approx(
        0.605 * expected, rel=0.02
    )


def test_cylinder_with_partial_slip():
    modulus = 210e9 / 0.91 / 2
    friction = 0.3
    plane = fem.PlaneStrain()
    bodies = {"bottom": fem.Problem(STEEL, [fem.Fixed("bottom")], [], plane)}

    def pushed(x, y):
        return {"top": fem.Problem(STEEL, [fem.Fixed("top", displacement=(x, y))], [], plane)}

    model = ContactModel(
        BallOnBlock(True).graded(), bodies | pushed(0, -8e-4), [Contact("ball", "flat", friction)]
    )
    face = model.solve().interfaces["ball"]
    force = face.pressing.sum()
    width = math.sqrt(4 * force / (math.pi * modulus))
    assert peak_pressure(face, 2) == pytest.approx((2 * force / (math.pi * width), width), rel=0.02)

    face = model.solve(pushed(2.5e-4, -8e-4)).interfaces["ball"]
    share = -face.forces[:, 0].sum() / (friction * face.pressing.sum())
    assert 0.3 < share < 0.9
    shear = np.sqrt(np.maximum((face.forces**2).sum(axis=1) - face.pressing**2, 0))
    stuck = face.points[
        (face.pressing > 1e-6 * force) & (shear < 0.999 * friction * face.pressing), 0
    ]
    # Each edge of the stuck zone is known to a node's spacing, 2.5 % of its half-width.
    assert np.ptp(stuck) / 2 == pytest.approx(width * math.sqrt(1 - share), rel=0.05)


@dataclass(frozen=True)
class TwoBalls(Part):
    """The facing halves of two balls of radius 1 m, with a thin bore, to be revolved."""

    main_size = 1.0

    def draw(self, gmsh):
        regions = {}
        bore, cap = 0.02, 4
        for side, name, back in (1, "upper", "top"), (-1, "lower", "bottom"):
            centre = 0, 100 * side

            def on_ball(x, side=side):
                return x, side * (100 - math.sqrt(100**2 - x**2))

            steps = [((bore, 100 * side), back), (on_ball(bore), f"{name}_bore")]
            steps += [(Arc(on_ball(cap), centre), name), (Arc((100, 100 * side), centre), "")]
            labelled_outline(gmsh, steps, regions)
        return Drawing(regions, 60, [Grading(regions["upper"] + regions["lower"], 0.3)])


def hertz_force(contact_radius):
    """The force that presses two steel balls of radius 1 m together so far."""
    return 4 * (210e9 / 0.91 / 2) * contact_radius**3 / (3 * 0.5)


def spread(face):
    """The radius of the Hertzian pressure with the same second moment as that on a `face`."""
    squares = face.points[:, 0] ** 2 + face.points[:, 2] ** 2
    return math.sqrt(2.5 * (face.pressing @ squares) / face.pressing.sum())


def test_spheres_in_3d():
    force, mirror = hertz_force(HALF_WIDTH), fem.Symmetry("mirror")
    load = fem.Traction("top", (0, -force / math.pi, 0))
    bodies = {
        "top": fem.Problem(STEEL, [mirror, fem.Fixed("top", "x")], [load]),
        "bottom": fem.Problem(STEEL, [mirror, fem.Fixed("bottom")], []),
    }
    mesh = fem.Mesh.from_meshio(revolve(TwoBalls().mesh(), 4))
    face = ContactModel(mesh, bodies, [Contact("upper", "lower")]).solve().interfaces["upper"]
    assert 2 * face.pressing.sum() == pytest.approx(force, rel=0.002)  # parabolas over 45°
    # The peak pressure goes with the inverse square, and so is within 2 %.
    assert spread(face) == pytest.approx(HALF_WIDTH, rel=0.01)


def test_revolved_spheres_with_partial_slip():
    friction, round_ = 0.3, fem.Axisymmetric()
    approach = 2 * HALF_WIDTH**2
    bodies = {
        "top": fem.Problem(STEEL, [fem.Fixed("top", displacement=(0, -approach, 0))], [], round_),
        "bottom": fem.Problem(STEEL, [fem.Fixed("bottom")], [], round_),
    }
    section = fem.Mesh.from_meshio(TwoBalls().mesh(0.5))
    model = RevolvedModel(section, bodies, [Contact("upper", "lower", friction)], 6)
    pressed = model.step()
    face = pressed.interfaces["upper"]
    force, radius = 2 * face.pressing.sum(), spread(face)
    assert force == pytest.approx(hertz_force(radius), rel=0.02)

    sliding = 3 * friction * force * (2 - 0.3) / (8 * (210e9 / 2.6) * radius)  # Mindlin's shift
    shifted = model.step({"top": sliding / 2}, after=pressed)
    model.solutions(shifted)  # which checks each harmonic's equilibrium
    face = shifted.interfaces["upper"]
    shear = face._replace(pressing=-face.forces[:, 0])
    share = 2 * shear.pressing.sum() / (friction * force)
    assert 0.5 < share < 1 - 0.5**1.5  # that of half-spaces, which do not bend as the balls do
    # Cattaneo's shear is Hertz's pressure times μ, less a smaller one on the stuck circle.
    stuck = (1 - share) ** (1 / 3)
    assert spread(shear) == pytest.approx(radius * math.sqrt((1 - stuck**5) / share), rel=0.01)
