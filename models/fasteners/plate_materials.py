"""The usual materials of clamped and tapped parts.

The limiting pressures are those of Table A9 of VDI 2230, as two public sources quote it. The
elastic constants, the expansions and the tensile strengths behind the shear strengths are typical
values that were not checked against a source. The shear strength is taken as 0.6 of the tensile one
in iron, steel and titanium, and as 0.5 of it in the light alloys.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from models import laminate, materials
from models.fasteners.stripping import WOVEN_CFRP_STRENGTH


class PlateMaterial(NamedTuple):
    """What a joint's checks need to know of a material. What is not known is None.

    Attributes:
        constants: Its elastic constants. The bolt's axis is direction 3.
        expansion: Its coefficient of thermal expansion along that axis [1/K].
        limit_pressure: The pressure that it bears under a head or nut, pG [Pa].
        shear_strength: The shear stress at which a thread in it strips [Pa].
        is_laminate: Whether it is a fibre laminate, and not a metal.
    """

    constants: laminate.Constants
    expansion: float | None = None
    limit_pressure: float | None = None
    shear_strength: float | None = None
    is_laminate: bool = False


def _family(modulus: float, poissons_ratio: float, expansion: float) -> PlateMaterial:
    return PlateMaterial(laminate.isotropic(modulus, poissons_ratio), expansion)


def _grade(family: PlateMaterial, pressure: float, shear: float) -> PlateMaterial:
    """A grade of a `family`, with a limiting `pressure` and a `shear` strength in MPa."""
    return family._replace(limit_pressure=1e6 * pressure, shear_strength=1e6 * shear)


_STEEL = _family(*materials.STEEL[:2], 11.5e-6)
_STAINLESS = _family(*materials.STAINLESS[:2], 16e-6)
_ALUMINIUM = _family(*materials.ALUMINIUM[:2], 23e-6)
_TITANIUM = _family(*materials.TITANIUM[:2], 8.6e-6)
_GREY_IRON = _family(110e9, 0.26, 10e-6)
_DUCTILE_IRON = _family(169e9, 0.275, 12.5e-6)
_MAGNESIUM = _family(45e9, 0.35, 26e-6)

MATERIALS: Mapping[str, PlateMaterial] = MappingProxyType(
    {
        "steel": _STEEL,
        "stainless": _STAINLESS,
        "aluminium": _ALUMINIUM,
        "titanium": _TITANIUM,
        "cfrp-plain-weave": PlateMaterial(
            laminate.round_average(laminate.WOVEN_CFRP),
            shear_strength=WOVEN_CFRP_STRENGTH,
            is_laminate=True,
        ),
        "S235JR": _grade(_STEEL, 490, 0.6 * 340),
        "E295": _grade(_STEEL, 710, 0.6 * 470),
        "S355J0": _grade(_STEEL, 760, 0.6 * 470),
        "C45": _grade(_STEEL, 770, 0.6 * 630),
        "34CrMo4": _grade(_STEEL, 1170, 0.6 * 900),
        "42CrMo4": _grade(_STEEL, 1300, 0.6 * 1000),
        "16MnCr5": _grade(_STEEL, 1300, 0.6 * 900),
        "34CrNiMo6": _grade(_STEEL, 1430, 0.6 * 1100),
        "X5CrNi18-10": _grade(_STAINLESS, 630, 0.6 * 500),
        "GJL-250": _grade(_GREY_IRON, 850, 0.6 * 250),
        "GJS-400": _grade(_DUCTILE_IRON, 600, 0.6 * 400),
        "GJS-500": _grade(_DUCTILE_IRON, 750, 0.6 * 500),
        "GJS-600": _grade(_DUCTILE_IRON, 900, 0.6 * 600),
        "AlMgSi1-F31": _grade(_ALUMINIUM, 360, 0.5 * 290),
        "AlZnMgCu1.5": _grade(_ALUMINIUM, 540, 0.5 * 520),
        "G-AlSi7Mg0.3": _grade(_ALUMINIUM, 290, 0.5 * 230),
        "AZ91-T4": _grade(_MAGNESIUM, 290, 0.5 * 240),
        "TiAl6V4": _grade(_TITANIUM, 1340, 0.6 * 890),
    }
)
"""The materials by the names that a case uses. A family such as "steel" has no strengths."""


def least_limit_pressure(family: str | None) -> float | None:
    """The limiting pressure [Pa] of the weakest grade of a `family`; None if it has no grades.

    >>> least_limit_pressure("aluminium") / 1e6
    290.0
    """
    constants = MATERIALS[family].constants if family else None
    grades = (own.limit_pressure for own in MATERIALS.values() if own.constants == constants)
    return min(filter(None, grades), default=None)
