"""The contact analysis of a bolt and its stack: tightened, then loaded, and then pulled open."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

import fem
from fem.contact.interfaces import Contact
from fem.contact.model import ContactModel, ContactSolution
from fem.refinement.series import Reading
from geometry.parts.stacks import StackedJoint
from models.laminate import Constants
from notchwork.kinds.fasteners.common import peak_in
from notchwork.kinds.fasteners.tapped_part import about_the_axis

BOLT = "above_0"
"""The name of the bolt's body, and of the contact under its head."""

_TRIAL_INTERFERENCE = 1e-4  # of the thread's diameter
_LOAD_SHARE = 0.5  # of the preload; the load factor is the mean one up to this load


class Setup(NamedTuple):
    """What the analysis needs.

    Attributes:
        part: The geometry.
        materials: Those of the bolt, of each layer, and of the nut or the tapped part.
        thread_friction: Coefficient of friction on the flanks.
        head_friction: Coefficient of friction under the head and the nut.
        plate_friction: Coefficient of friction on all other faces.
        preload: The force in the bolt [N].
    """

    part: StackedJoint
    materials: list[Constants]
    thread_friction: float
    head_friction: float
    plate_friction: float
    preload: float


def body_names(part: StackedJoint) -> list[str]:
    """A region on the bolt of the `part`, on each of its layers, and on its nut or block."""
    return [BOLT, *(f"below_{number}" for number in range(len(part.layers) + 1))]


def analyse(setup: Setup, mesh: "fem.Mesh") -> tuple[ContactSolution, dict[str, Reading]]:
    """Solve the joint of `setup` on `mesh`.

    Returns:
        The solution at the preload, and the readings by the names of their results.
    """
    part, preload = setup.part, setup.preload
    bodies = _bodies(setup)
    model = ContactModel(mesh, bodies, _contacts(setup))

    # With no gaps to close, everything is proportional to the interference under the head.
    trial = _TRIAL_INTERFERENCE * part.thread.diameter
    interference = trial * preload / _bolt_force(model.solve(gaps={BOLT: -trial}))
    tightened = model.solve(gaps={BOLT: -interference}, afresh=True)
    # The stack's compression is the work of the axial contact forces on it, over the preload.
    layers = [tightened.bodies[name] for name in body_names(part)[1:-1]]
    work = sum(np.vdot(layer.applied[:, 1], layer.displacement[:, 1]) for layer in layers)
    plate_compliance = float(work) / preload**2

    load = _LOAD_SHARE * preload
    loaded = model.solve(_pulled(part, bodies, load), {BOLT: -interference})
    # A joint without preload opens in proportion to its load. One with preload has just opened
    # when that opening has grown to the interference.
    opened = model.solve(afresh=True)
    inner = range(1, len(part.layers) + part.is_tapped)
    opening = sum(float(opened.interfaces[f"above_{number}"].gaps.min()) for number in inner)
    return tightened, {
        "fem_bolt_compliance": Reading(interference / preload - plate_compliance),
        "fem_plate_compliance": Reading(plate_compliance),
        "fem_load_factor": Reading((_bolt_force(loaded) - preload) / load),
        "fem_opening_ratio": Reading(load * interference / opening / preload),
        "kt": peak_in(tightened, BOLT, "first_roots", preload / part.thread.stress_area),
    }


def _bolt_force(solved: ContactSolution) -> float:
    return float(solved.interfaces[BOLT].pressing.sum())


def _bodies(setup: Setup) -> dict[str, "fem.Problem"]:
    """Each body without loads. A block stands on a rigid floor; else one point is held."""
    names = body_names(setup.part)
    supports = {names[1]: [fem.Fixed("anchor", "yz")]}
    if setup.part.is_tapped:
        supports = {names[-1]: [fem.Fixed("floor", "yz")]}
    return {
        name: fem.Problem(about_the_axis(material), supports.get(name, []), [], fem.Axisymmetric())
        for name, material in zip(names, setup.materials, strict=True)
    }


def _contacts(setup: Setup) -> list[Contact]:
    last = len(setup.part.layers)
    bearing_faces = {0} if setup.part.is_tapped else {0, last}
    faces = [
        Contact(
            f"above_{number}",
            f"below_{number}",
            setup.head_friction if number in bearing_faces else setup.plate_friction,
        )
        for number in range(last + 1)
    ]
    return [*faces, Contact("hole_flanks", "bolt_flanks", setup.thread_friction)]


def _pulled(
    part: StackedJoint, bodies: dict[str, "fem.Problem"], load: float
) -> dict[str, "fem.Problem"]:
    """The outer layers, pulled apart by a `load` [N] on the faces under the head and any nut."""
    last = len(part.layers)
    pulls = {"below_0": fem.Resultant("below_0", (0, load, 0))}
    if not part.is_tapped:
        pulls[f"below_{last - 1}"] = fem.Resultant(f"above_{last}", (0, -load, 0))
    return {name: replace(bodies[name], loads=[pull]) for name, pull in pulls.items()}
