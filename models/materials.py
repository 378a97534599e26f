"""Typical constants of common metals at room temperature.

The moduli lie in the ranges of Gere's Mechanics of Materials (5th ed.), as a public copy of its
table gives them: steels 190 to 210 GPa, aluminium alloys 70 to 73 GPa, titanium alloys 100 to
120 GPa. Its Poisson's ratios are the same as these, except for 0.33 for titanium. The densities are
textbook values for structural steel, stainless 304, aluminium 6061 and a titanium alloy.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple


class Metal(NamedTuple):
    """An isotropic, linear elastic metal.

    Attributes:
        modulus: Young's modulus E [Pa].
        poissons_ratio: Poisson's ratio ν.
        density: Mass per volume [kg/m³].
    """

    modulus: float
    poissons_ratio: float
    density: float

    @property
    def shear_modulus(self) -> float:
        """G = E/(2 (1 + ν)) [Pa].

        >>> round(STEEL.shear_modulus / 1e9, 1)
        79.2
        """
        return self.modulus / (2 + 2 * self.poissons_ratio)


STEEL = Metal(206e9, 0.3, 7850.0)
STAINLESS = Metal(193e9, 0.3, 7860.0)
ALUMINIUM = Metal(70e9, 0.33, 2710.0)
TITANIUM = Metal(114e9, 0.34, 4430.0)

METALS: Mapping[str, Metal] = MappingProxyType(
    {"steel": STEEL, "stainless": STAINLESS, "aluminium": ALUMINIUM, "titanium": TITANIUM}
)
"""The metals by the names that a case uses."""
