"""Looks over a case's supports and loads for what would make its results misleading."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from geometry.meshing.surface import faces_of
from notchwork.core.notices import Code, Notice
from notchwork.inputs.errors import InputError
from notchwork.kinds.solid.entries import ALONG_NORMALS, Load, Support
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.loading import axis_of
from notchwork.kinds.solid.regions import Regions

_NEGLIGIBLE = 1e-3  # of a force


def loads_on_supports(case: SolidCase, regions: Regions) -> Iterator[str]:
    """A sentence for each load of a `case` that goes, in part, straight into a rigid support.

    Raises:
        InputError: By their `regions`, a load acts where the part is held along all three axes.
    """
    for (i, load), (j, support) in product(enumerate(case.loads, 1), enumerate(case.supports, 1)):
        if support.stiffness:
            continue
        for member in regions.groups.get(f"loads[{i}]", []):
            holder = _holder(member, regions.groups[f"supports[{j}]"], regions)
            if holder is None:
                continue
            place = _in_words(member, regions)
            if support.hold == "xyz":
                raise InputError(
                    f"loads[{i}] acts on {place}, which a support holds fast, so that the "
                    "part would not feel it; move one of them"
                )
            if _pushes_against(load, support, holder, regions):
                held = "its normal" if support.hold in ALONG_NORMALS else " and ".join(support.hold)
                yield (
                    f"loads[{i}] acts on {place}, which supports[{j}] holds along {held}; "
                    "the part does not feel what acts that way"
                )
                break


def _holder(member: str, held: list[str], regions: Regions) -> str | None:
    """Which of the `held` members is the loaded `member`, or contains it."""
    if member in held or member.isdigit():
        return member if member in held else None
    if member in regions.rings:
        ring = regions.rings[member]
        rivals = {name: regions.rings[name] for name in held if name in regions.rings}
        same_hole = [name for name, rival in rivals.items() if rival[:2] == ring[:2]]
        return next((name for name in [*ring.faces, *same_hole] if name in held), None)
    faces = set(faces_of(member))
    for name in held:
        if name.isdigit() and int(name) in faces:
            return name
        if name.startswith("edge") and member.startswith("vertex") and set(faces_of(name)) < faces:
            return name
    return None


def _in_words(member: str, regions: Regions) -> str:
    if member in regions.rings:
        return f"a washer's ring on face {regions.face(member).number}"
    return f"face {member}" if member.isdigit() else member


def _pushes_against(load: Load, support: Support, holder: str, regions: Regions) -> bool:
    """Whether a `load` has a part along the directions in which a `support` holds the `holder`."""
    if load.pressure or load.moment or load.at or load.bearing:
        return True
    force = np.array(load.force or (0.0, 0.0, 0.0))
    if support.hold not in ALONG_NORMALS:
        return any(force["xyz".index(axis)] for axis in support.hold)
    face = regions.face(holder)
    axis = axis_of(face)
    held = axis.across(force) if axis else force @ np.array(face.shape.axis)
    return bool(np.linalg.norm(held) > _NEGLIGIBLE * np.linalg.norm(force))


def plain_forces_in_holes(case: SolidCase, regions: Regions) -> Iterator[Notice]:
    """A warning for each `force` of a `case` that acts across a hole, by these `regions`."""
    for index, load in enumerate(case.loads, 1):
        if not (load.force and load.faces):
            continue
        force = np.array(load.force)
        for face in regions.faces(f"loads[{index}]"):
            axis = axis_of(face) if face.role == "hole" else None
            if axis and np.linalg.norm(axis.across(force)) > _NEGLIGIBLE * np.linalg.norm(force):
                yield Notice(
                    Code.MODEL_LIMIT,
                    f"loads[{index}].force is spread evenly round the hole of face {face.number}, "
                    "so that it pulls on one half. A pin presses on the other half only, which "
                    "gives about twice the stress at the hole (2.1 times in a lug). For a pin, a "
                    "bolt or a bearing, write bearing in place of force",
                )
                break
