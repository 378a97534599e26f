from dataclasses import dataclass, replace

import numpy as np
import pytest

import fem
from fem.contact.interfaces import Contact, bonded
from fem.contact.model import ContactModel
from geometry.cad.sketch import Drawing, labelled_outline
from geometry.meshing.revolve import revolve
from geometry.parts.part import Part

STEEL = fem.Isotropic(200e9, 0.3)


@dataclass(frozen=True)
class Stack(Part):
    """Two blocks, 1 m wide and 0.25 m high, from x = 1 m on."""

    main_size = 1.0

    def draw(self, gmsh):
        regions = {}
        for y, (below, above) in (0, ("ground", "lower")), (25, ("upper", "top")):
            corners = [(100, y), (200, y), (200, y + 25), (100, y + 25)]
            labelled_outline(gmsh, list(zip(corners, ["", below, "", above], strict=True)), regions)
        return Drawing(regions, 12.5)


def model(contact, supports=(), loads=(), formulation=None, mesh=None):
    formulation = formulation or fem.PlaneStrain()
    mirror = [fem.Symmetry("mirror")] if mesh else []
    bodies = {
        "ground": fem.Problem(STEEL, [fem.Fixed("ground"), *mirror], [], formulation),
        "top": fem.Problem(STEEL, [*supports, *mirror], loads, formulation),
    }
    return ContactModel(fem.Mesh.from_meshio(mesh or Stack().mesh()), bodies, [contact])


def dragged(x):
    supports = [fem.Fixed("top", "x", (x, 0))]
    return {"top": fem.Problem(STEEL, supports, [fem.Pressure("top", 1e6)], fem.PlaneStrain())}


def test_a_dragged_block_slides_at_coulombs_force_and_remembers_it():
    start = dragged(0)["top"]
    block = model(Contact("upper", "lower", 0.3), start.supports, start.loads)

    def drag(x, **options):
        return -block.solve(dragged(x), **options).interfaces["upper"].forces[:, 0].sum()

    assert drag(1e-3) == pytest.approx(0.3e6, rel=1e-6)
    assert drag(0.5e-3) == pytest.approx(-0.3e6, rel=1e-6)  # on the way back
    assert drag(0.5e-3, afresh=True) == pytest.approx(0.3e6, rel=1e-6)


def test_a_block_slides_in_3d():
    supports = [fem.Fixed("top", "x", (1e-2, 0, 0))]
    ring = model(
        Contact("upper", "lower", 0.3),
        supports,
        [fem.Pressure("top", 1e6)],
        fem.Solid(),
        revolve(Stack().mesh(2), 4),
    )
    force = ring.solve().interfaces["upper"].forces.sum(axis=0)
    assert force[1] == pytest.approx(1e6 * 1.5 * np.pi, rel=0.002)  # parabolas over 45°
    assert force[0] == pytest.approx(-0.3 * force[1], rel=1e-4)


def test_faces_part_under_tension_unless_bonded():
    pulled = [fem.Fixed("top", displacement=(0, 1e-4))]
    free, tied = (
        model(c, pulled).solve().interfaces["upper"]
        for c in (Contact("upper", "lower"), bonded("upper", "lower"))
    )
    assert free.gaps == pytest.approx(1e-4)
    assert np.abs(free.forces).max() < 1e-6 * -tied.pressing.sum()
    # Between the moduli of plane strain and of full confinement.
    assert 220e9 < -tied.pressing.sum() / 2e-4 < 270e9


def test_a_load_that_friction_cannot_hold_is_refused():
    with pytest.raises(fem.SolverError):
        model(Contact("upper", "lower", 0.1), loads=[fem.Traction("top", (5e5, -1e6))]).solve()


def test_changed_supports_are_refused_and_leave_the_model_usable():
    start = dragged(1e-3)["top"]
    block = model(Contact("upper", "lower", 0.3), start.supports, start.loads)
    with pytest.raises(fem.ModelError, match="supports have changed"):
        block.solve({"top": replace(start, supports=[fem.Fixed("top")])})
    assert block.solve().interfaces["upper"].pressing.sum() == pytest.approx(1e6, rel=1e-6)


def test_bad_contacts_are_named():
    with pytest.raises(fem.ModelError, match="friction is -1"):
        Contact("upper", "lower", -1)
    with pytest.raises(fem.ModelError, match="harmonic bending needs closed"):
        model(Contact("upper", "lower"), formulation=fem.Axisymmetric(1))
    twist = [fem.Resultant("top", moment=(0, 1, 0))]
    with pytest.raises(fem.ModelError, match="cannot carry torsion"):
        model(Contact("upper", "lower"), loads=twist, formulation=fem.Axisymmetric()).solve()


def test_a_solid_slides_back_parts_and_refuses_what_friction_cannot_hold():
    mesh, mirror = revolve(Stack().mesh(4), 2), fem.Symmetry("mirror")

    def top(*supports, load=(0, -1e6, 0)):
        return fem.Problem(STEEL, [*supports, mirror], [fem.Traction("top", load)])

    def force(model, problem):
        return model.solve({"top": problem}).interfaces["upper"].forces.sum(axis=0)

    rough = Contact("upper", "lower", 0.3)
    ring = model(rough, [fem.Fixed("top", "x")], [], fem.Solid(), mesh)
    forth, back = (force(ring, top(fem.Fixed("top", "x", (x, 0, 0)))) for x in (0.1, 0.099))
    assert forth[0] == pytest.approx(-0.3 * forth[1], rel=1e-4)
    assert back[0] == pytest.approx(0.3 * back[1], rel=1e-4)

    lifted = model(rough, [fem.Fixed("top", displacement=(0, 1e-4, 0))], [], fem.Solid(), mesh)
    assert lifted.solve().interfaces["upper"].gaps == pytest.approx(1e-4, rel=1e-5)

    with pytest.raises(fem.SolverError):
        force(model(rough, [], [], fem.Solid(), mesh), top(load=(5e5, -1e6, 0)))
