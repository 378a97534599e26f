"""The contact analysis of a bolt in a tapped hole."""

from typing import NamedTuple

import numpy as np

import fem
from fem.arrays import Floats
from fem.contact.interfaces import Contact
from fem.contact.model import ContactModel, ContactSolution
from fem.refinement.series import Reading, Refinement
from geometry.parts.joints import Joint
from models.materials import STAINLESS
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.common import peak_in, tooth_shares

_TRIAL_INTERFERENCE = 1e-4  # of the thread's diameter


class Setup(NamedTuple):
    """What the analysis needs.

    Attributes:
        joint: The geometry.
        bolt, clamped, tapped: The materials of the three parts. An insert is of stainless steel.
        thread_friction: Coefficient of friction on the flanks.
        head_friction: Coefficient of friction under the head and between the parts.
        preload: The force in the bolt [N].
    """

    joint: Joint
    bolt: "fem.Isotropic"
    clamped: "fem.Isotropic"
    tapped: "fem.Isotropic | fem.Orthotropic"
    thread_friction: float
    head_friction: float
    preload: float


class Tightened(NamedTuple):
    """The solution, each tooth's share of the preload, and the joint's load factor."""

    solved: ContactSolution
    shares: Floats
    load_factor: float


def tighten(mesh: "fem.Mesh", setup: Setup) -> Tightened:
    """Preload the joint of `setup` on `mesh`, by an interference under the head."""
    joint = setup.joint
    axisymmetric = fem.Axisymmetric()
    # Each body is named after one of its regions: the bolt, the clamped part, the tapped part.
    bodies = {
        "head": fem.Problem(setup.bolt, [], [], axisymmetric),
        "seat": fem.Problem(
            setup.clamped, [fem.Fixed("rim", "z"), fem.Fixed("anchor", "y")], [], axisymmetric
        ),
        "face": fem.Problem(setup.tapped, [], [], axisymmetric),
    }
    contacts = [
        Contact("head", "seat", setup.head_friction),
        Contact("face", "base", setup.head_friction),
    ]
    if joint.insert:
        wire = fem.Isotropic(STAINLESS.modulus, STAINLESS.poissons_ratio)
        bodies["coil_flanks"] = fem.Problem(wire, [], [], axisymmetric)
        contacts += [
            Contact("bolt_flanks", "coil_flanks", setup.thread_friction),
            Contact("hole_backs", "coil_backs", setup.thread_friction),
        ]
    mating_flanks = "coil_fronts" if joint.insert else "bolt_flanks"
    contacts.append(Contact("hole_flanks", mating_flanks, setup.thread_friction))
    model = ContactModel(mesh, bodies, contacts)

    # With no gaps to close, everything is proportional to the interference.
    trial = _TRIAL_INTERFERENCE * joint.thread.diameter
    trial_preload = model.solve(gaps={"head": -trial}).interfaces["head"].pressing.sum()
    interference = trial * setup.preload / trial_preload
    solved = model.solve(gaps={"head": -interference}, afresh=True)
    flanks = [face for name, face in solved.interfaces.items() if name.startswith("hole")]
    shares = tooth_shares(flanks, joint.thread.pitch, joint.teeth, setup.preload)
    # The clamped part's compression is the work of the contact forces on it, over the preload.
    clamped = solved.bodies["seat"]
    compression = float(np.vdot(clamped.applied[:, 1], clamped.displacement[:, 1])) / setup.preload
    return Tightened(solved, shares, compression / interference)


def converge(setup: Setup, sheet: Sheet) -> Refinement[Tightened]:
    """Refine until the root's Kt, the load factor and each tooth's share have settled."""

    def analyse(mesh: "fem.Mesh") -> tuple[Tightened, dict[str, Reading]]:
        found = tighten(mesh, setup)
        largest = float(found.shares.max())
        nominal = setup.preload / setup.joint.thread.stress_area
        return found, {
            "kt": peak_in(found.solved, "head", "bolt_roots", nominal),
            "fem_load_factor": Reading(found.load_factor),
            "first_share": Reading(float(found.shares[0])),
            "largest_share": Reading(largest),
            **{
                f"tooth {n}": Reading(share, size=largest)
                for n, share in enumerate(found.shares.tolist())
            },
        }

    return sheet.solver.refine(setup.joint, analyse)
