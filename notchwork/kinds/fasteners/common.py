"""What the kinds with threads share: their keys, materials and the reading of contact results."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

import fem
from fem.arrays import Floats
from models import laminate
from models.fasteners.threads import Thread, thread
from notchwork.core.notices import Code
from notchwork.core.schema import Length, MeshedCase, Modulus, Quantity, Table, assumed, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.numerals import normalise

if TYPE_CHECKING:
    from fem.contact.model import ContactSolution, Interface
    from fem.refinement.series import Reading

KW_UNIT = "1/(N*m)"
Friction = Annotated[float, Quantity("", "0.15", 0.01, 1)]
_Poisson = Annotated[float, Quantity("", "0.3", 0, 0.9)]
_EDGES = (
    "Where a contact ends at an edge, the stress is singular: a picture may show more there than "
    "at its marked peaks, and more on every finer mesh."
)
_METALS = {
    "steel": (206e9, 0.3),
    "stainless": (193e9, 0.3),
    "aluminium": (70e9, 0.33),
    "titanium": (114e9, 0.34),
}


def diameter_of(case: dict[str, Any]) -> float:
    """The thread's diameter, for the default of a later key."""
    return thread(case["thread"]).diameter


class ThreadCase(MeshedCase):
    """The keys of a thread."""

    thread: Annotated[str, AfterValidator(lambda text: thread(normalise(text)).name)] = key(
        'such as "M8", "M8x1" or "1/4-20"'
    )
    clearance: Length = assumed(
        "by which the bolt's diameters are below the hole's",
        "0.1 P",
        lambda case: 0.1 * thread(case["thread"]).pitch,
    )
    root_radius: Length = assumed(
        "of the bolt's thread", "H/6 = 0.144 P", lambda case: thread(case["thread"]).height / 6
    )

    @property
    def screw(self) -> Thread:
        """The thread's dimensions."""
        return thread(self.thread)


class Ply(Table):
    """A ply's constants; 3 is the direction through the thickness."""

    e1: Modulus
    e2: Modulus
    e3: Modulus
    g12: Modulus
    g13: Modulus
    g23: Modulus
    nu12: _Poisson
    nu13: _Poisson
    nu23: _Poisson

    @model_validator(mode="after")
    def _stable(self) -> Self:
        if np.linalg.eigvalsh(laminate.Constants(**vars(self)).compliance())[0] <= 0:
            raise InputError("these constants give a negative strain energy; check the ratios nu")
        return self


class TappedCase(ThreadCase):
    """The keys of a thread and of the part that it is tapped in."""

    material: Literal[
        "cfrp-plain-weave", "laminate", "steel", "stainless", "aluminium", "titanium"
    ] = key(
        'also "steel", "stainless", "aluminium", "titanium", or "laminate" with a ply',
        "cfrp-plain-weave",
    )
    ply: Ply | None = key("a table of e1, e2, e3, g12, g13, g23, nu12, nu13 and nu23", None)
    layup: (
        Annotated[
            tuple[Annotated[float, Quantity("rad", "45 deg", -3.2, 3.2)], ...],
            Field(min_length=1, max_length=200),
        ]
        | None
    ) = key('the angles of a laminate\'s plies; by default ["45 deg", "0 deg"]', None)
    stiffness_factor: Annotated[float, Quantity("", "1", 0.05, 20)] = key(
        "multiplies the tapped part's moduli, to see how much rests on them", 1.0
    )

    @model_validator(mode="after")
    def _ply_fits_material(self) -> Self:
        if (self.material == "laminate") != (self.ply is not None):
            raise InputError('material = "laminate" and ply go together; give both or neither')
        if self.layup and self.material in _METALS:
            raise InputError(f"layup is given, but material is {self.material}; remove one")
        return self

    @property
    def family(self) -> str:
        """Whether the tapped part is a metal or a laminate."""
        return "metal" if self.material in _METALS else "laminate"


def tapped_constants(case: TappedCase, sheet: Sheet) -> laminate.Constants:
    """The tapped part's constants, isotropic in its plane. Says where they are doubtful."""
    if case.material in _METALS:
        found = laminate.isotropic(*_METALS[case.material])
    else:
        ply = laminate.Constants(**vars(case.ply)) if case.ply else laminate.WOVEN_CFRP
        found = laminate.round_average(ply)
        if not case.ply:
            sheet.note(
                "The ply's elastic constants are stand-ins, not those of IMS60/133; to give yours, "
                'set material = "laminate" and ply.'
            )
        if (stray := laminate.anisotropy(ply, case.layup or (np.pi / 4, 0))) > 0.05:
            sheet.warn(
                Code.MODEL_LIMIT,
                f"layup: its modulus strays {100 * stray:.0f} % from the round average that the "
                "axisymmetric model uses, so the load is not even round the hole",
            )
    return laminate.Constants._make([*(case.stiffness_factor * m for m in found[:6]), *found[6:]])


def about_the_axis(c: laminate.Constants) -> "fem.Orthotropic":
    """A material whose thickness lies along y."""
    return fem.Orthotropic(
        c.e1, c.e3, c.e2, c.nu13, c.nu12, c.nu23 * c.e3 / c.e2, c.g13, c.g12, c.g23
    )


def tooth_shares(faces: Sequence["Interface"], pitch: float, teeth: int, preload: float) -> Floats:
    """Each tapped tooth's share of the preload, from the loaded face on."""
    shares = np.zeros(teeth)
    for face in faces:
        np.add.at(shares, (-face.points[:, 1] // pitch).astype(int), face.forces[:, 1] / preload)
    if abs(shares.sum() - 1) > 1e-5:
        raise fem.SolverError(f"the teeth carry {shares.sum():.4f} of the preload, and not all")
    return shares


def peak_in(solved: "ContactSolution", body: str, region: str, per: float) -> "Reading":
    """The largest principal stress in a body's region, over a nominal stress."""
    from fem.refinement.series import Reading

    nodes = solved.bodies[body].mesh.nodes(region)
    values = solved.bodies[body].measure("principal", nodes) / per
    return Reading(float(values.max()), solved.nodes[body][nodes], values)


def show_bodies(
    sheet: Sheet, name: str, title: str, solved: "ContactSolution", marks: Sequence[str]
) -> None:
    """Add the stress field of all bodies, with these results' peaks marked on it."""
    from notchwork.core.fields import BODY_ARRAY, stress_field  # meshio is slow to load

    # A body is named after the first of these regions that lies on it.
    name_by_region = {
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
