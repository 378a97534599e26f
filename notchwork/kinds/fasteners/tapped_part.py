"""The material of the part in which a thread is tapped: its keys and its elastic constants."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

import fem
from models import laminate
from models.materials import METALS
from notchwork.core.notices import Code
from notchwork.core.schema import Modulus, Quantity, Table, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.kinds.fasteners.common import ThreadCase

_Poisson = Annotated[float, Quantity("", "0.3", 0, 0.9)]
_PAPERS_LAYUP = np.pi / 4, 0.0
_MOST_ANISOTROPY = 0.05  # up to which a lay-up counts as isotropic in its plane


class Ply(Table):
    """A ply's elastic constants. 1 and 2 lie in its plane, and 3 is through its thickness."""

    e1: Modulus = key("Young's modulus along the fibres, or along the warp", sample="61 GPa")
    e2: Modulus = key("Young's modulus across the fibres, in the ply's plane", sample="61 GPa")
    e3: Modulus = key("Young's modulus through the thickness", sample="6.9 GPa")
    g12: Modulus = key("Shear modulus in the ply's plane", sample="3.3 GPa")
    g13: Modulus = key("Shear modulus through the thickness, along the fibres", sample="2.7 GPa")
    g23: Modulus = key("Shear modulus through the thickness, across the fibres", sample="2.7 GPa")
    nu12: _Poisson = key("Poisson's ratio in the plane, for stress along the fibres", sample=0.04)
    nu13: _Poisson = key("Poisson's ratio of the thickness, for stress along the fibres")
    nu23: _Poisson = key("Poisson's ratio of the thickness, for stress across the fibres")

    @model_validator(mode="after")
    def _stable(self) -> Self:
        if np.linalg.eigvalsh(laminate.Constants(**vars(self)).compliance())[0] <= 0:
            raise InputError(
                "these constants give a negative strain energy; lower nu12, nu13 or nu23"
            )
        return self


class TappedCase(ThreadCase):
    """The keys of a thread and of the part that it is tapped in."""

    material: Literal[
        "cfrp-plain-weave", "laminate", "steel", "stainless", "aluminium", "titanium"
    ] = key(
        'Material of the threaded part: "cfrp-plain-weave", "steel", "stainless", "aluminium", '
        '"titanium", or "laminate" with a ply',
        "cfrp-plain-weave",
    )
    ply: Ply | None = key('Elastic constants of one ply, for material = "laminate"', None)
    layup: (
        Annotated[
            tuple[Annotated[float, Quantity("rad", "45 deg", -3.2, 3.2)], ...],
            Field(min_length=1, max_length=200),
        ]
        | None
    ) = key("Angles of a laminate's plies; by default 45° and 0°", None, sample=["45 deg", "0 deg"])
    stiffness_factor: Annotated[float, Quantity("", "1", 0.05, 20)] = key(
        "Factor on all elastic moduli of the threaded part", 1.0
    )

    @model_validator(mode="after")
    def _ply_fits_material(self) -> Self:
        if (self.material == "laminate") != (self.ply is not None):
            raise InputError('material = "laminate" and ply go together; give both or neither')
        if self.layup and self.material in METALS:
            raise InputError(f"layup is given, but material is {self.material}; remove one")
        return self

    @property
    def family(self) -> str:
        """Whether the tapped part is a metal or a laminate."""
        return "metal" if self.material in METALS else "laminate"


def tapped_constants(case: TappedCase, sheet: Sheet, about: str) -> laminate.Constants:
    """The tapped part's elastic constants, averaged over all directions in its plane.

    Args:
        case: The checked keys.
        sheet: Gets a remark on constants that are stand-ins, or that the average does not suit.
        about: The result that such a remark bears on.
    """
    if case.material in METALS:
        metal = METALS[case.material]
        return laminate.isotropic(metal.modulus, metal.poissons_ratio).scaled(case.stiffness_factor)
    ply = laminate.Constants(**vars(case.ply)) if case.ply else laminate.WOVEN_CFRP
    if not case.ply:
        sheet.note(
            "The CFRP's elastic constants are stand-ins, as those of the tested IMS60/133 are not "
            'published. To give your own, set material = "laminate" and ply.'
        )
    anisotropy = laminate.anisotropy(ply, case.layup or _PAPERS_LAYUP)
    if anisotropy > _MOST_ANISOTROPY:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"layup makes the laminate's modulus vary with direction by {100 * anisotropy:.0f} %, "
            "but the model takes the load to be even round the hole",
            about=about,
        )
    return laminate.round_average(ply).scaled(case.stiffness_factor)


def about_the_axis(plate: laminate.Constants) -> "fem.Orthotropic":
    """The material of a `plate` in an axisymmetric model, where its thickness lies along y."""
    nu32 = plate.nu23 * plate.e3 / plate.e2
    moduli = plate.e1, plate.e3, plate.e2
    shear_moduli = plate.g13, plate.g12, plate.g23
    return fem.Orthotropic(*moduli, plate.nu13, plate.nu12, nu32, *shear_moduli)
