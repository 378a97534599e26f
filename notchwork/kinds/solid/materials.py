"""The keys for the material of a user's part, and for each of its bodies."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, StrictInt, model_validator

import fem
from notchwork.core.schema import Modulus, Quantity, Stress, Table, key
from notchwork.inputs.errors import InputError


def _one_or_three(given: object) -> object:
    if not isinstance(given, list | tuple):
        return [given]
    if len(given) not in (1, 3):
        raise InputError('give one value such as "12e-6 1/K", or three, for x, y and z')
    return given


PoissonsRatio = Annotated[float, Quantity("", "0.3", 0, 0.49)]
Density = Annotated[float, Quantity("kg/m^3", "7850 kg/m^3", 1, 3e4)]
ThermalExpansion = Annotated[
    tuple[Annotated[float, Quantity("1/K", "12e-6 1/K", -1e-3, 1e-3)], ...],
    BeforeValidator(_one_or_three),
]
_Contraction = Annotated[float, Quantity("", "0.3", -1, 5)]


class Orthotropic(Table):
    """The elastic constants of a material whose axes lie along x, y and z."""

    e_x: Modulus = key("Young's modulus along x", sample="60 GPa")
    e_y: Modulus = key("Young's modulus along y", sample="60 GPa")
    e_z: Modulus = key("Young's modulus along z", sample="7 GPa")
    nu_xy: _Contraction = key(
        "Poisson's ratio: contraction along y for a pull along x", sample=0.04
    )
    nu_xz: _Contraction = key("Poisson's ratio: contraction along z for a pull along x", sample=0.3)
    nu_yz: _Contraction = key("Poisson's ratio: contraction along z for a pull along y", sample=0.3)
    g_xy: Modulus = key("Shear modulus in the xy plane", sample="3.3 GPa")
    g_xz: Modulus = key("Shear modulus in the xz plane", sample="2.7 GPa")
    g_yz: Modulus = key("Shear modulus in the yz plane", sample="2.7 GPa")

    @property
    def for_fem(self) -> "fem.Orthotropic":
        """The material, for FEM."""
        return fem.Orthotropic(**vars(self))

    @model_validator(mode="after")
    def _is_stable(self) -> Self:
        _ = self.for_fem  # which refuses constants with a negative strain energy
        return self


class Body(Table):
    """A body of the file, and those keys of its material that differ from the case's."""

    number: Annotated[StrictInt, Field(ge=1, le=100_000)] = key(
        "Its number in `notchwork faces FILE`", sample=1
    )
    youngs_modulus: Modulus | None = key("Its own Young's modulus", None, sample="70 GPa")
    poissons_ratio: PoissonsRatio | None = key("Its own Poisson's ratio", None)
    orthotropic: Orthotropic | None = key("Its own orthotropic constants", None)
    density: Density | None = key("Its own density", None)
    thermal_expansion: ThermalExpansion | None = key(
        "Its own coefficient of thermal expansion", None, sample="23e-6 1/K"
    )
    allowable_stress: Stress | None = key("Its own allowable stress", None)

    @property
    def least_modulus(self) -> float:
        """Young's modulus [Pa] along the softest axis of a body whose keys are complete."""
        if own := self.orthotropic:
            return min(own.e_x, own.e_y, own.e_z)
        assert self.youngs_modulus
        return self.youngs_modulus


def as_body_tables(given: object) -> object:
    """What a user has `given` for `bodies`, with a table in place of each plain number."""
    listed = given if isinstance(given, list | tuple) else [given]
    if not all(type(entry) is int or isinstance(entry, Mapping) for entry in listed):
        raise InputError(
            "give numbers from `notchwork faces FILE`, as in [1, 2], "
            'or tables such as { number = 2, youngs_modulus = "70 GPa" }'
        )
    return [entry if isinstance(entry, Mapping) else {"number": entry} for entry in listed]
