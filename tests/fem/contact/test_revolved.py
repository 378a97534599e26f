"""Contact in harmonics round an axis, against Coulomb's law and against a solid mesh."""

from dataclasses import dataclass

import numpy as np
import pytest

import fem
from fem.contact.interfaces import Contact, bonded
from fem.contact.model import ContactModel
from fem.contact.revolved import RevolvedModel
from fem.contact.summing import summed
from geometry.cad.sketch import Drawing, labelled_outline
from geometry.meshing.revolve import revolve
from geometry.parts.part import Part

STEEL, ROUND = fem.Isotropic(200e9, 0.3), fem.Axisymmetric()
ROUGH = Contact("upper", "lower", 0.7)
PRESSED = 0, -1e-4, 0


@dataclass(frozen=True)
class Tubes(Part):
    """A tube of 1 m radius on a low ring, so that a push at its top also lifts one side."""

    bore: float = 50
    main_size = 1.0

    def draw(self, gmsh):
        regions = {}
        for y, (below, above) in (0, ("ground", "lower")), (20, ("upper", "top")):
            end = 200 if y else 20
            corners = [(self.bore, y), (100, y), (100, end), (self.bore, end)]
            labelled_outline(gmsh, list(zip(corners, ["", below, "", above], strict=True)), regions)
        return Drawing(regions, 25)


@pytest.fixture(scope="module")
def section():
    return Tubes().mesh()


def tubes(section, top=None, contact=ROUGH, angles=12, formulation=ROUND):
    bodies = {
        "ground": fem.Problem(STEEL, [fem.Fixed("ground")], [], formulation),
        "top": fem.Problem(STEEL, [top or fem.Fixed("top", None, PRESSED)], [], formulation),
    }
    return RevolvedModel(fem.Mesh.from_meshio(section), bodies, [contact], angles)


def test_a_tube_slides_at_coulombs_force_and_remembers_it(section):
    model = tubes(section)
    forth = model.step({"top": 2.0})
    back = model.step({"top": 1.0}, after=forth)
    for step, sign in (forth, -1), (back, 1):
        force = step.interfaces["upper"].forces.sum(axis=0)
        assert force[0] == pytest.approx(sign * 0.7 * force[1], rel=1e-4)


def test_harmonics_and_a_solid_agree_as_the_faces_lift_and_slide(section):
    shift, mirror = 4e-4, fem.Symmetry("mirror")
    model = tubes(section)
    step = model.step({"top": shift})
    mesh = fem.Mesh.from_meshio(revolve(section, 8))
    bodies = {
        "ground": fem.Problem(STEEL, [fem.Fixed("ground"), mirror], []),
        "top": fem.Problem(STEEL, [fem.Fixed("top", None, (shift, -1e-4, 0)), mirror], []),
    }
    solid = ContactModel(mesh, bodies, [ROUGH]).solve()
    ours, theirs = step.interfaces["upper"], solid.interfaces["upper"]
    assert ours.gaps.max() > 1e-6
    assert 0.2 < np.mean(ours.slips > 1e-9) < 1
    # Tetrahedra and harmonics approximate the same section differently, to about 1 % here.
    assert ours.forces.sum(axis=0)[:2] == pytest.approx(theirs.forces.sum(axis=0)[:2], rel=0.01)

    found = summed(model.solutions(step), model.nodes, np.linspace(0, np.pi, 17))
    top, nodes = solid.bodies["top"], solid.nodes["top"]
    assert np.abs(found.displacement[nodes] - top.displacement).max() < 0.02 * shift
    inner = np.abs(top.mesh.points[:, 1] - 1.1) < 0.5  # away from the singular edges
    differences = (found.stress[nodes] - top.stress)[inner]
    assert np.abs(differences).max() < 0.05 * np.abs(top.stress[inner]).max()


def test_the_same_input_gives_the_same_digits(section):
    first, second = (tubes(section).step({"top": 3e-4}).settled.forces for _ in range(2))
    assert np.array_equal(first, second)


def test_forces_that_the_bodies_do_not_balance_are_refused(section):
    model = tubes(section)
    step = model.step({"top": 3e-4})
    wrong = step.settled._replace(forces=1.001 * step.settled.forces)
    with pytest.raises(fem.SolverError, match="residual"):
        model.solutions(step._replace(settled=wrong))


def test_what_the_harmonics_cannot_model_is_named(section):
    with pytest.raises(fem.ModelError, match="thin bore"):
        tubes(Tubes(bore=0).mesh())
    with pytest.raises(fem.ModelError, match="angles is 1"):
        tubes(section, angles=1)
    with pytest.raises(fem.ModelError, match="Axisymmetric"):
        tubes(section, formulation=fem.Axisymmetric(1))
    with pytest.raises(fem.ModelError, match="torsion"):
        tubes(section, fem.Fixed("top", None, (0, 0, 1e-4)))
    with pytest.raises(fem.ModelError, match="no contact can open"):
        tubes(section, contact=bonded("upper", "lower"))
    with pytest.raises(fem.ModelError, match="shifted, but not held"):
        tubes(section, fem.Fixed("top", "y", PRESSED)).step({"top": 1e-4})
