"""The bolt, nut and plates as elastic bodies, under preload and then a transverse load."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

import fem
from fem.contact.interfaces import Contact, bonded
from fem.contact.model import ContactModel, ContactSolution
from fem.elasticity.formulations import Formulation
from fem.elasticity.loads import Load
from fem.refinement.series import Reading
from geometry.parts.bolts import Bolt
from models.fasteners.loosening import Beam
from notchwork.kinds.fasteners.common import peak_in, tooth_shares

TRIAL_STRAIN = 1e-5
"""That of the bolt, in the solve that finds how far to tighten it."""

_BENDING_STRESS = 100e6  # nominal, in the shank [Pa]

_BODIES = "upper_cut", "lower_cut", "face", "lower_rim", "upper_rim"
_FACES = ("head", "seat"), ("face", "base"), ("hole_flanks", "bolt_flanks")
# The plates slide freely on each other: their friction only adds a constant to the load.
_PLATES = Contact("upper_side", "lower_side", closed=True)


class Setup(NamedTuple):
    """What the FEM models need to know of a joint.

    Attributes:
        part: The bolt, nut and plates.
        beam: The bolt as a beam, with the modulus of all parts.
        poissons_ratio: That of all parts.
        head_friction: Coefficient of friction under the head and the nut.
        thread_friction: Coefficient of friction on the flanks.
        preload: Axial force in the bolt [N].
    """

    part: Bolt
    beam: Beam
    poissons_ratio: float
    head_friction: float
    thread_friction: float
    preload: float

    def bodies(self, formulation: Formulation, **loads: Sequence[Load]) -> dict[str, "fem.Problem"]:
        """The problem of each body, with its `loads`. Bodies are named by one of their regions.

        They are the bolt's two halves, the nut, the lower plate and the upper plate. The lower
        plate's rim is held, and the upper one's may slide.
        """
        material = fem.Isotropic(self.beam.modulus, self.poissons_ratio)
        is_solid = formulation.dimension == 3
        mirror = [fem.Symmetry("mirror")] if is_solid else []
        held = {
            "lower_rim": [fem.Fixed("lower_rim")],
            "upper_rim": [fem.Fixed("upper_rim", "xy" if is_solid else "y")],
        }
        return {
            name: fem.Problem(
                material, [*mirror, *held.get(name, ())], loads.get(name, ()), formulation
            )
            for name in _BODIES
        }

    def contacts(self, *, with_backs: bool = False) -> list[Contact]:
        """The faces that touch; `with_backs` of the teeth, which a bolt that slides may reach."""
        frictions = self.head_friction, self.head_friction, self.thread_friction
        faces = [Contact(*pair, friction) for pair, friction in zip(_FACES, frictions, strict=True)]
        if with_backs:
            faces.append(Contact("hole_backs", "bolt_backs", self.thread_friction))
        return [*faces, _PLATES, bonded("upper_cut", "lower_cut")]


def _work(solution: "fem.Solution", load: Load) -> float:
    """A `load` times its displacement in the `solution`. For a unit load, how far it has moved."""
    forces = load.forces(solution.mesh, solution.problem.formulation)
    return float(np.vdot(forces, solution.displacement))


def _preloaded(mesh: "fem.Mesh", setup: Setup) -> ContactSolution:
    """Tighten the bolt by closing a gap between its halves."""
    model = ContactModel(mesh, setup.bodies(fem.Axisymmetric()), setup.contacts())
    gap = TRIAL_STRAIN * setup.beam.length
    gap *= setup.preload / model.solve(gaps={"upper_cut": gap}).interfaces["head"].pressing.sum()
    return model.solve(gaps={"upper_cut": gap}, afresh=True)


def _tension(mesh: "fem.Mesh", setup: Setup) -> tuple[ContactSolution, dict[str, Reading]]:
    """Solve for the preload alone, and read the first tooth's share and each Kt."""
    solved = _preloaded(mesh, setup)
    screw = setup.part.thread
    flanks = solved.interfaces["hole_flanks"]
    shares = tooth_shares([flanks], screw.pitch, setup.part.teeth, setup.preload)
    shank_stress = setup.preload / setup.beam.areas[0]
    thread_stress = setup.preload / screw.stress_area
    return solved, {
        "fem_first_thread_share": Reading(float(shares[0])),
        "head_kt_tension": peak_in(solved, "upper_cut", "fillet", shank_stress),
        "root_kt_tension": peak_in(solved, "lower_cut", "bolt_roots", thread_stress),
    }


def _bending(mesh: "fem.Mesh", setup: Setup) -> tuple[ContactSolution, dict[str, Reading]]:
    """Bend both halves of the bolt by a moment at the cut, and read their compliances and each Kt.

    A compliance is the angle by which a half turns beyond a plain beam, for each unit of moment.
    """
    beam = setup.beam
    shank_modulus = np.pi * beam.thread.diameter**3 / 32
    thread_modulus = (4 * beam.thread.stress_area / np.pi) ** 1.5 * np.pi / 32
    moment = _BENDING_STRESS * shank_modulus
    loads = {
        "upper_cut": fem.Resultant("upper_cut", moment=(0, 0, -moment)),
        "lower_cut": fem.Resultant("lower_cut", moment=(0, 0, moment)),
    }
    bodies = setup.bodies(
        fem.Axisymmetric(harmonic=1), **{name: [load] for name, load in loads.items()}
    )
    bodies["upper_rim"] = replace(bodies["upper_rim"], supports=[fem.Fixed("upper_rim")])
    solved = ContactModel(mesh, bodies, [*(bonded(*pair) for pair in _FACES), _PLATES]).solve()
    on_rigid_plate = fem.solve(
        solved.bodies["upper_cut"].mesh, replace(bodies["upper_cut"], supports=[fem.Fixed("head")])
    )
    half_shank = beam.shank_length / 2 / (beam.modulus * beam.inertias[0])
    free_thread = beam.free_thread_length / (beam.modulus * beam.inertias[1])

    def tilt(solution: "fem.Solution", cut: str) -> float:
        return _work(solution, loads[cut]) / moment**2 - half_shank

    return solved, {
        "fem_head_compliance": Reading(tilt(solved.bodies["upper_cut"], "upper_cut")),
        "bare_head_compliance": Reading(tilt(on_rigid_plate, "upper_cut")),
        "fem_nut_compliance": Reading(tilt(solved.bodies["lower_cut"], "lower_cut") - free_thread),
        "head_kt_bending": peak_in(solved, "upper_cut", "fillet", moment / shank_modulus),
        "root_kt_bending": peak_in(solved, "lower_cut", "bolt_roots", moment / thread_modulus),
    }


def sheared(mesh: "fem.Mesh", setup: Setup) -> ContactSolution:
    """Push the upper plate sideways by 1 N, with all faces of bolt and nut closed and stuck."""
    bodies = setup.bodies(
        fem.Axisymmetric(harmonic=1), upper_rim=[fem.Resultant("upper_rim", (1, 0, 0))]
    )
    ties = [bonded(*pair) for pair in (*_FACES, ("upper_cut", "lower_cut"))]
    return ContactModel(mesh, bodies, [*ties, _PLATES]).solve()


def analyse_section(
    setup: Setup, mesh: "fem.Mesh"
) -> tuple[dict[str, ContactSolution], dict[str, Reading]]:
    """Solve the axisymmetric `mesh` in tension, bending and shear.

    Returns:
        The solutions in tension and in bending, and all readings by the names of their results.
    """
    pulled, tension = _tension(mesh, setup)
    bent, bending = _bending(mesh, setup)
    upper_plate = sheared(mesh, setup).bodies["upper_rim"]
    compliance = _work(upper_plate, fem.Resultant("upper_rim", (1, 0, 0)))
    slip = Reading(2 * setup.head_friction * setup.preload * compliance)
    return {"tension": pulled, "bending": bent}, {"fem_critical_slip": slip} | bending | tension
