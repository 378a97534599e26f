"""The bolt, nut and plates as elastic bodies, under preload and then a transverse load."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import meshio
import numpy as np

import fem
from fem.contact.interfaces import Contact, bonded
from fem.contact.model import ContactModel, ContactSolution
from fem.elasticity.formulations import Formulation
from fem.elasticity.loads import Load
from fem.elasticity.supports import Support
from fem.refinement.series import Reading, Spot
from geometry.meshing.revolve import revolve
from geometry.parts.bolts import Bolt
from models.fasteners.loosening import Beam
from notchwork.kinds.fasteners.common import peak_in, tooth_shares

# The load nears μw F only slowly as the last patch of a face lets go, so slip counts from here on.
_SLIPPING = 0.98
_MOST_STEPS = 40
_PAIRS = ("head", "seat"), ("face", "base"), ("hole_flanks", "bolt_flanks")
_PLATES = Contact("upper_side", "lower_side", closed=True)  # their friction only adds to the load


class Setup(NamedTuple):
    """The parts, their beam, Poisson's ratio, the frictions and the preload [N]."""

    part: Bolt
    beam: Beam
    poissons_ratio: float
    head_friction: float
    thread_friction: float
    preload: float

    def bodies(self, formulation: Formulation, **loads: Sequence[Load]) -> dict[str, "fem.Problem"]:
        """Each body by a region of it. The lower plate's rim is held; the upper one may slide."""
        material = fem.Isotropic(self.beam.modulus, self.poissons_ratio)
        mirror = [fem.Symmetry("mirror")] if formulation.dimension == 3 else []
        solid, held = formulation.dimension == 3, {"lower_rim": [fem.Fixed("lower_rim")]}
        held["upper_rim"] = [fem.Fixed("upper_rim", "xy" if solid else "y")]
        return {
            name: fem.Problem(
                material, [*mirror, *held.get(name, ())], loads.get(name, ()), formulation
            )
            for name in ("upper_cut", "lower_cut", "face", "lower_rim", "upper_rim")
        }


def _travel(solution: "fem.Solution", load: Load) -> float:
    """The work of a load over the displacement, which for a unit load is how far it has moved."""
    return float(
        np.vdot(load.forces(solution.mesh, solution.problem.formulation), solution.displacement)
    )


def _preloaded(
    mesh: "fem.Mesh", setup: Setup, formulation: Formulation
) -> tuple[ContactModel, ContactSolution, float]:
    """The model with friction, tightened by an interference at the cut, and that interference."""
    frictions = setup.head_friction, setup.head_friction, setup.thread_friction
    contacts = [Contact(*pair, friction) for pair, friction in zip(_PAIRS, frictions, strict=True)]
    if mesh.dimension == 3:  # a bolt that slides in its nut may cross the clearance
        contacts.append(Contact("hole_backs", "bolt_backs", setup.thread_friction))
    model = ContactModel(
        mesh, setup.bodies(formulation), [*contacts, _PLATES, bonded("upper_cut", "lower_cut")]
    )
    wanted = setup.preload / (2 if mesh.dimension == 3 else 1)
    overlap = 1e-5 * setup.beam.length  # a positive gap that is held shut pulls the halves together
    overlap *= wanted / model.solve(gaps={"upper_cut": overlap}).interfaces["head"].pressing.sum()
    return model, model.solve(gaps={"upper_cut": overlap}, afresh=True), overlap


def _tension(mesh: "fem.Mesh", setup: Setup) -> tuple[ContactSolution, dict[str, Reading]]:
    solved, part = _preloaded(mesh, setup, fem.Axisymmetric())[1], setup.part
    shares = tooth_shares(
        [solved.interfaces["hole_flanks"]], part.thread.pitch, part.teeth, setup.preload
    )
    return solved, {
        "fem_first_thread_share": Reading(float(shares[0])),
        "head_kt_tension": peak_in(
            solved, "upper_cut", "fillet", setup.preload / setup.beam.areas[0]
        ),
        "root_kt_tension": peak_in(
            solved, "lower_cut", "bolt_roots", setup.preload / part.thread.stress_area
        ),
    }


def _bending(mesh: "fem.Mesh", setup: Setup) -> tuple[ContactSolution, dict[str, Reading]]:
    """Both halves under a moment at the cut; what they turn beyond the beam is a compliance."""
    beam, harmonic = setup.beam, fem.Axisymmetric(harmonic=1)
    modulus = np.pi * beam.thread.diameter**3 / 32
    moment = 100e6 * modulus
    loads = {
        n: fem.Resultant(n, moment=(0, 0, s * moment))
        for n, s in (("upper_cut", -1), ("lower_cut", 1))
    }
    bodies = setup.bodies(harmonic, **{name: [load] for name, load in loads.items()})
    bodies["upper_rim"] = replace(bodies["upper_rim"], supports=[fem.Fixed("upper_rim")])
    solved = ContactModel(mesh, bodies, [*(bonded(*pair) for pair in _PAIRS), _PLATES]).solve()
    alone = fem.solve(
        solved.bodies["upper_cut"].mesh, replace(bodies["upper_cut"], supports=[fem.Fixed("head")])
    )

    def tilt(solution: "fem.Solution", cut: str) -> float:
        return _travel(solution, loads[cut]) / moment**2 - beam.shank_length / 2 / (
            beam.modulus * beam.inertias[0]
        )

    threaded = beam.free_thread_length / (beam.modulus * beam.inertias[1])
    core = (4 * beam.thread.stress_area / np.pi) ** 1.5 * np.pi / 32
    return solved, {
        "fem_head_compliance": Reading(tilt(solved.bodies["upper_cut"], "upper_cut")),
        "bare_head_compliance": Reading(tilt(alone, "upper_cut")),
        "fem_nut_compliance": Reading(tilt(solved.bodies["lower_cut"], "lower_cut") - threaded),
        "head_kt_bending": peak_in(solved, "upper_cut", "fillet", moment / modulus),
        "root_kt_bending": peak_in(solved, "lower_cut", "bolt_roots", moment / core),
    }


def sheared(mesh: "fem.Mesh", setup: Setup) -> ContactSolution:
    """The plates pushed apart by 1 N, with all faces closed and stuck."""
    bodies = setup.bodies(
        fem.Axisymmetric(harmonic=1), upper_rim=[fem.Resultant("upper_rim", (1, 0, 0))]
    )
    ties = [bonded(*pair) for pair in (*_PAIRS, ("upper_cut", "lower_cut"))]
    return ContactModel(mesh, bodies, [*ties, _PLATES]).solve()


def harmonic(
    setup: Setup, mesh: "fem.Mesh"
) -> tuple[dict[str, ContactSolution], dict[str, Reading]]:
    """Everything that a section gives."""
    (pulled, tension), (bent, bending) = _tension(mesh, setup), _bending(mesh, setup)
    compliance = _travel(
        sheared(mesh, setup).bodies["upper_rim"], fem.Resultant("upper_rim", (1, 0, 0))
    )
    slip = Reading(2 * setup.head_friction * setup.preload * compliance)
    return {"tension": pulled, "bending": bent}, {"fem_critical_slip": slip} | bending | tension


def solid_mesh(part: Bolt, scale: float, _: Sequence[Spot] = ()) -> meshio.Mesh:
    """Half the joint in 3D."""
    return revolve(replace(part, to_revolve=True).mesh(2.4 * scale), round(4 / scale**0.5))


class Path(NamedTuple):
    """The last solution, and at each step the plates' displacement [m] and the bolt's load [N]."""

    solved: ContactSolution
    slips: list[float]
    loads: list[float]


def solid(setup: Setup, mesh: "fem.Mesh") -> tuple[Path, dict[str, Reading]]:
    """The half model, whose faces and flanks lift and slide until a bearing face slips."""
    model, solved, overlap = _preloaded(mesh, setup, fem.Solid())
    plate, beam = setup.bodies(fem.Solid())["upper_rim"], setup.beam
    # A first step well inside the elastic range: a tenth of what the head's friction can give.
    step = 0.1 * float(beam.critical_slip(setup.preload, setup.head_friction, 0.0, 0.0)) / 2
    slips, loads, used = [0.0], [0.0], [0.0]
    while used[-1] < _SLIPPING:
        if len(slips) > _MOST_STEPS:
            raise fem.SolverError(
                f"no bearing face slipped in {_MOST_STEPS} steps; check the frictions"
            )
        slips.append(slips[-1] + step)
        supports: list[Support] = [
            fem.Symmetry("mirror"),
            fem.Fixed("upper_rim", "xy", (slips[-1], 0, 0)),
        ]
        solved = model.solve(
            {"upper_rim": replace(plate, supports=supports)}, {"upper_cut": overlap}
        )
        head = solved.interfaces["head"]
        loads.append(2 * float(head.forces[:, 0].sum()))
        used.append(loads[-1] / (2 * setup.head_friction * float(head.pressing.sum())))
        # The next step aims at a further 15 % of the friction, and at 4 % near the end.
        aim = 0.15 if used[-1] < 0.8 else 0.04
        step *= min(aim / max(used[-1] - used[-2], 1e-9), 3.0)
    critical = float(np.interp(_SLIPPING, used[-2:], slips[-2:]))
    return Path(solved, slips, loads), {"contact_critical_slip": Reading(2 * critical)}
