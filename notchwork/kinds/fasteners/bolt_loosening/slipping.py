"""The joint in three dimensions: tightened, and then pushed sideways until its head slips."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import meshio
import numpy as np

import fem
from fem.arrays import Indices
from fem.contact.revolved import RevolvedModel, Step
from fem.errors import LimitError
from fem.refinement.series import Reading, Refinement, Spot, refine
from geometry.parts.bolts import Bolt
from notchwork.kinds.fasteners.bolt_loosening.contact import TRIAL_STRAIN, Setup

RESULT = "contact_critical_slip"

SLIPPING = 0.98
"""The share of its friction at which the head counts as slipping. It nears 1 only slowly."""

_COARSENESS = 1.4  # the size of the first section's elements over those of its drawing
_FIRST_ANGLES = 6
_MOST_ANGLES = 48
_FIRST_STEPS = 10
_MOST_STEPS = 640
# The shares of the tolerance that the angles and the steps may take. The mesh gets the rest.
_ANGLES_SHARE = 0.2
_STEPS_SHARE = 0.3
_LANDING = 5e-4  # of the displacement: how closely the last step ends where the head slips
_MOST_TILT = 0.2  # of the bolt [rad]; far beyond what any hole allows, or small strains


class Resolution(NamedTuple):
    """How finely the model is divided, apart from its mesh.

    Attributes:
        angles: At how many angles round half the joint the faces obey the contact law.
        steps: How many load steps take the plates to the `expected` displacement.
        expected: A guess of the plates' displacement [m] at which the head slips.
    """

    angles: int
    steps: int
    expected: float


class LoadPath(NamedTuple):
    """The joint on its way to slipping.

    Attributes:
        section: The mesh.
        nodes: For each body, the numbers of its nodes in that mesh.
        last: The contacts as the head slips.
        harmonics: Each body's solution then, in each harmonic.
        displacements: That of the plates at each step [m].
        loads: The transverse load on the bolt at each step [N].
    """

    section: "fem.Mesh"
    nodes: Mapping[str, Indices]
    last: Step
    harmonics: list[dict[str, "fem.Solution"]]
    displacements: list[float]
    loads: list[float]


class _Point(NamedTuple):
    """A `step` of the plates to a `displacement` [m], and the share of the friction `used`."""

    displacement: float
    step: Step
    used: float


def section_mesh(part: Bolt, scale: float = 1.0, _: Sequence[Spot] = ()) -> meshio.Mesh:
    """Mesh the section of the `part`, with all element sizes multiplied by `scale`."""
    return replace(part, to_revolve=True).mesh(_COARSENESS * scale)


def revolved_model(setup: Setup, section: "fem.Mesh", angles: int) -> RevolvedModel:
    """The joint on its `section`, at so many `angles`. The rims of both plates are rigid."""
    bodies = setup.bodies(fem.Axisymmetric())
    bodies["upper_rim"] = replace(bodies["upper_rim"], supports=[fem.Fixed("upper_rim")])
    return RevolvedModel(section, bodies, setup.contacts(with_backs=True), angles)


def tightened(setup: Setup, model: RevolvedModel) -> Step:
    """Close a gap between the bolt's halves, of the width that gives the preload."""
    gap = TRIAL_STRAIN * setup.beam.length
    trial = model.step(gaps={"upper_cut": gap})
    factor = setup.preload / (2 * float(trial.interfaces["head"].pressing.sum()))
    return model.step(gaps={"upper_cut": factor * gap}, guess=factor * trial.settled.pushes)


def push_until_slip(setup: Setup, section: "fem.Mesh", resolution: Resolution) -> LoadPath:
    """Move the upper plate in steps, until the face under the head slips.

    Raises:
        SolverError: If the bolt only tilts, and its head never slips.
    """
    model = revolved_model(setup, section, resolution.angles)
    path = [_Point(0.0, tightened(setup, model), 0.0)]

    def pushed(displacement: float, nearby: _Point) -> _Point:
        """One step on from the path's end, guessed from there and from a `nearby` point."""
        start = path[-1]
        guess = start.step.settled.pushes
        if nearby is not start:
            share = (displacement - start.displacement) / (nearby.displacement - start.displacement)
            guess = guess + share * (nearby.step.settled.pushes - guess)
        shifts = {"upper_rim": displacement}
        step = model.step(shifts, start.step.gaps, after=start.step, guess=guess)
        head = step.interfaces["head"]
        used = float(head.forces[:, 0].sum() / (setup.head_friction * head.pressing.sum()))
        return _Point(displacement, step, used)

    while True:
        reached = path[-1].displacement
        if reached > _MOST_TILT * (setup.beam.length + setup.part.thread.diameter):
            raise fem.SolverError(
                "in the 3D model the bolt tilts on the edges of its head and nut, and neither "
                "slips, as with a long grip and a high head_friction; set contact_3d = false"
            )
        length = max(resolution.expected, reached) / resolution.steps
        point = pushed(reached + length, path[-2:][0])
        if point.used >= SLIPPING:
            break
        path.append(point)
    path.append(_landed(pushed, path[-1], point))

    last = path[-1].step
    loads = [2 * float(own.step.interfaces["head"].forces[:, 0].sum()) for own in path[1:]]
    displacements = [own.displacement for own in path]
    return LoadPath(section, model.nodes, last, model.solutions(last), displacements, [0.0, *loads])


def _landed(pushed: Callable[[float, _Point], _Point], short: _Point, beyond: _Point) -> _Point:
    """Shorten the last step, which leads from `short` to `beyond`, until the head just slips.

    The curve bends sharply there, so that a straight line between two steps gives too much slip.
    """
    closeness = _LANDING * beyond.displacement
    while (width := beyond.displacement - short.displacement) > closeness:
        # That line's guess is rarely short, so aim a little short of it, to close in on both sides.
        share = (SLIPPING - short.used) / (beyond.used - short.used)
        point = pushed(short.displacement + min(max(share - 0.1, 0.1), 0.8) * width, beyond)
        if point.used < SLIPPING:
            short = point
        else:
            beyond = point
    return beyond


def converge(
    setup: Setup,
    closed_slip: float,
    *,
    tolerance: float,
    limits: "fem.Limits",
    progress: Callable[[str], None],
) -> Refinement[LoadPath]:
    """Find the critical slip, with an error that counts the angles, the steps and the mesh.

    Few angles and long steps give too much slip, and a coarse mesh too little. Refined together,
    they would hide each other, so each is refined on its own and their errors are added.

    Args:
        setup: The joint.
        closed_slip: Its critical slip with closed faces [m], from peak to peak.
        tolerance: The relative error wanted.
        limits: Caps on the size of the model.
        progress: Is called with a line of text at each stage.
    """
    first = fem.Mesh.from_meshio(section_mesh(setup.part))
    most_angles = min(_MOST_ANGLES, int(limits.most_unknowns(2) / (3 * len(first.points))) - 1)
    angles = max(2, min(_FIRST_ANGLES, most_angles))
    if excess := limits.excess(3 * (angles + 1) * len(first.points), 2):
        raise LimitError(f"the first 3D model needs {excess.text}", excess.reason)

    def push(section: "fem.Mesh", resolution: Resolution) -> LoadPath:
        progress(f"3D contact: {resolution.angles} angles and {resolution.steps} load steps")
        return push_until_slip(setup, section, resolution)

    rough = push(first, Resolution(2 + angles // 4, _FIRST_STEPS // 3, closed_slip / 2))
    resolution = Resolution(angles, _FIRST_STEPS, rough.displacements[-1])
    path = push(first, resolution)
    other_errors = 0.0
    for name, share, most in (
        ("steps", _STEPS_SHARE, _MOST_STEPS),
        ("angles", _ANGLES_SHARE, most_angles),
    ):
        # The error of either falls to half or less when they are doubled, so the change bounds it.
        change = np.inf
        while change > share * tolerance and 2 * getattr(resolution, name) <= most:
            resolution = resolution._replace(**{name: 2 * getattr(resolution, name)})
            before, path = path.displacements[-1], push(first, resolution)
            change = abs(before / path.displacements[-1] - 1)
        other_errors += change

    solved = [path]

    def analyse(section: "fem.Mesh") -> tuple[LoadPath, dict[str, Reading]]:
        found = solved.pop() if solved else push(section, resolution)  # the first mesh is done
        return found, {RESULT: Reading(2 * found.displacements[-1])}

    analysis = refine(
        partial(section_mesh, setup.part),
        analyse,
        tolerance=max(tolerance - other_errors, (1 - _STEPS_SHARE - _ANGLES_SHARE) * tolerance),
        limits=limits,
        progress=progress,
        components=3 * (resolution.angles + 1),
    )
    return _with_other_errors(analysis, other_errors, tolerance)


def _with_other_errors(
    analysis: Refinement[LoadPath], other_errors: float, tolerance: float
) -> Refinement[LoadPath]:
    """Add relative `other_errors` to the mesh's in an `analysis`, and judge it by the sum."""
    estimate = analysis.estimates[RESULT]
    is_known = estimate.error is not None and np.isfinite(other_errors)
    error = (estimate.error or 0.0) + other_errors
    is_settled = is_known and error <= tolerance
    estimate = replace(
        estimate,
        error=error if is_known else None,
        status="converged" if is_settled else "unsettled",
    )
    stopped = analysis.stopped
    if not (stopped or is_settled):
        stopped = "more angles or load steps still change it"
    return replace(analysis, estimates={RESULT: estimate}, stopped=stopped)
