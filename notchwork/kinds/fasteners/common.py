"""What the kinds with threads share: the thread's keys, and the reading of contact results."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import AfterValidator, BeforeValidator

import fem
from fem.arrays import Floats
from models.fasteners import classes
from models.fasteners.stripping import ORDINARY_CLEARANCE
from models.fasteners.threads import Thread, thread
from notchwork.core.schema import Length, MeshedCase, Quantity, assumed, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.numerals import normalise
from notchwork.inputs.units import format_quantity

if TYPE_CHECKING:
    from fem.contact.model import ContactSolution, Interface
    from fem.refinement.series import Reading

KW_UNIT = "1/(N*m)"
Friction = Annotated[float, Quantity("", "0.15", 0.01, 1)]
BoltClass = Annotated[str, BeforeValidator(lambda name: classes.class_named(normalise(str(name))))]
_BALANCE = 1e-5  # by which the teeth's shares may miss a sum of 1
_EDGES = (
    "Where a contact ends at an edge, the stress is singular: a picture may show more there than "
    "at its marked peaks, and more on every finer mesh."
)


def diameter_of(case: dict[str, Any]) -> float:
    """The major diameter [m] of the thread among the keys of `case` that are read so far."""
    return thread(case["thread"]).diameter


def doubts_of_class(name: str, screw: Thread) -> list[str]:
    """Why a bolt with the thread `screw` may lack the strength of the class `name`, if it may."""
    if classes.is_defined(name, screw.diameter):
        return []
    smallest, largest = (format_quantity(size, "m") for size in classes.sizes(name))
    return [f"bolt_class {name} is defined only for diameters of {smallest} to {largest}"]


class ThreadCase(MeshedCase):
    """The keys of a thread."""

    thread: Annotated[str, AfterValidator(lambda text: thread(normalise(text)).name)] = key(
        'Thread of the bolt, such as "M8", "M8x1-6H/6g" or "1/4-20 UNC"'
    )
    clearance: Length = assumed(
        "Amount by which the bolt's thread diameters are smaller than the hole's",
        "0.1 × pitch",
        lambda case: ORDINARY_CLEARANCE * thread(case["thread"]).pitch,
    )
    root_radius: Length = assumed(
        "Radius at the roots of the bolt's thread",
        "0.144 × pitch",
        lambda case: thread(case["thread"]).height / 6,
    )

    @property
    def screw(self) -> Thread:
        """The thread's dimensions."""
        return thread(self.thread)


def tooth_shares(faces: Sequence["Interface"], pitch: float, teeth: int, preload: float) -> Floats:
    """Each tapped tooth's share of the preload, from the loaded face on.

    Args:
        faces: The solved contacts on the tapped teeth. The loaded face lies at y = 0.
        pitch: The thread's pitch [m].
        teeth: The number of teeth.
        preload: The force in the bolt [N].
    """
    shares = np.zeros(teeth)
    for face in faces:
        np.add.at(shares, (-face.points[:, 1] // pitch).astype(int), face.forces[:, 1] / preload)
    if abs(shares.sum() - 1) > _BALANCE:
        raise fem.SolverError(f"the teeth carry {shares.sum():.4f} of the preload, and not all")
    return shares


def peak_in(solved: "ContactSolution", body: str, region: str, per: float) -> "Reading":
    """The largest principal stress in a `region` of a solved `body`, divided by `per` [Pa]."""
    from fem.refinement.series import Reading  # imported here for a quick start without FEM

    nodes = solved.bodies[body].mesh.nodes(region)
    values = solved.bodies[body].measure("principal", nodes) / per
    return Reading(float(values.max()), solved.nodes[body][nodes], values)


def show_bodies(
    sheet: Sheet,
    name: str,
    title: str,
    solved: "ContactSolution",
    marks: Sequence[str],
    captions: Mapping[str, str] | None = None,
) -> None:
    """Add the stress field of all bodies.

    Args:
        sheet: Takes the field.
        name: The stem of its files.
        title: The heading of its pictures.
        solved: The solution.
        marks: Names of the results whose peaks are marked.
        captions: What to call the body on which a region lies, if not as in a plain joint.
    """
    from notchwork.core.fields import BODY_ARRAY, stress_field  # meshio is slow to load

    # A body is named after the first of these regions that lies on it.
    name_by_region = captions or {
        "bolt_roots": "Bolt",
        "head": "Bolt",
        "coil_flanks": "Wire insert",
        "upper_rim": "Upper plate",
        "lower_rim": "Lower plate",
        "seat": "Clamped part",
        "face": "Nut" if "lower_rim" in solved.mesh.regions else "Tapped part",
    }
    numbers: dict[str, int] = {}
    body_of_node = np.empty(len(solved.mesh.points))
    for body, solution in solved.bodies.items():
        names = (text for region, text in name_by_region.items() if region in solution.mesh.regions)
        body_of_node[solved.nodes[body]] = numbers.setdefault(next(names, body), len(numbers))

    fields = [stress_field(title, solution, marks) for solution in solved.bodies.values()]
    order = np.argsort(np.concatenate(list(solved.nodes.values())))
    arrays = {n: np.concatenate([f.arrays[n] for f in fields])[order] for n in fields[0].arrays}
    arrays[BODY_ARRAY] = body_of_node
    whole = replace(fields[0], mesh=solved.mesh, arrays=arrays, problem=None, bodies=list(numbers))
    sheet.exhibits.add_field(name, whole)
    if _EDGES not in sheet.notes:
        sheet.note(_EDGES)
