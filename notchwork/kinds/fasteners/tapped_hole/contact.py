"""The contact analysis of a bolt in a tapped hole."""

from typing import NamedTuple

import numpy as np

import fem
from fem.arrays import Floats
from fem.contact.interfaces import Contact
from fem.contact.model import ContactModel, ContactSolution
from fem.refinement.series import Reading, Refinement
from geometry.parts.joints import Joint
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.common import peak_in, tooth_shares

_WIRE = 193e9, 0.3  # stainless steel


class Setup(NamedTuple):
    """The joint, its materials, the friction in thread and on faces, and its preload [N]."""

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
    """Preload the joint, by an interference under the head."""
    joint, round_, grip = setup.joint, fem.Axisymmetric(), setup.thread_friction
    bodies = {
        "head": fem.Problem(setup.bolt, [], [], round_),
        "seat": fem.Problem(
            setup.clamped, [fem.Fixed("rim", "z"), fem.Fixed("anchor", "y")], [], round_
        ),
        "face": fem.Problem(setup.tapped, [], [], round_),
    }
    contacts = [
        Contact("head", "seat", setup.head_friction),
        Contact("face", "base", setup.head_friction),
    ]
    if joint.insert:
        bodies["coil_flanks"] = fem.Problem(fem.Isotropic(*_WIRE), [], [], round_)
        contacts += [
            Contact("bolt_flanks", "coil_flanks", grip),
            Contact("hole_backs", "coil_backs", grip),
        ]
    contacts.append(Contact("hole_flanks", "coil_fronts" if joint.insert else "bolt_flanks", grip))
    model = ContactModel(mesh, bodies, contacts)

    # With no gaps to close, everything is proportional to the interference.
    trial = 1e-4 * joint.thread.diameter
    interference = (
        trial * setup.preload / model.solve(gaps={"head": -trial}).interfaces["head"].pressing.sum()
    )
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
        top = float(found.shares.max())
        nominal = setup.preload / setup.joint.thread.stress_area
        return found, {
            "kt": peak_in(found.solved, "head", "bolt_roots", nominal),
            "fem_load_factor": Reading(found.load_factor),
            "first_share": Reading(float(found.shares[0])),
            "largest_share": Reading(top),
            **{
                f"tooth {n}": Reading(share, size=top)
                for n, share in enumerate(found.shares.tolist())
            },
        }

    return sheet.solver.refine(setup.joint, analyse)
