"""The keys of a line's inertias, shafts and gears."""

import math
import re
from typing import Annotated, Any, Self

from pydantic import Field, ModelWrapValidatorHandler, model_validator

from models.shaftline import shafts
from notchwork.core.schema import (
    Length,
    Modulus,
    Quantity,
    Stress,
    Torque,
    key,
)
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.quantities import (
    Damping,
    FlywheelEffect,
    MomentOfInertia,
    Name,
    Ratio,
    whole,
)
from notchwork.kinds.driveline.related import RelatedKeys

_GD2 = re.compile(r"\(?GD(\^?2|²)\)? ?[=:]?", re.IGNORECASE)


class InertiaKeys(RelatedKeys):
    """A rigid rotor."""

    name: Name = key("Name by which shafts and gears refer to this inertia", sample="flywheel")
    inertia: MomentOfInertia | None = key("Moment of inertia, at its own speed", None)
    gd2: FlywheelEffect | None = key(
        "Flywheel effect (GD²) in place of inertia, which is a quarter of it", None
    )
    damping: Damping = key("Viscous damping to the ground", 0.0)

    @property
    def moment(self) -> float:
        """The moment of inertia [kg·m²]."""
        return shafts.inertia_of_gd2(self.gd2) if self.gd2 else self.inertia or 0.0

    @model_validator(mode="before")
    @classmethod
    def _find_gd2(cls, given: Any) -> Any:
        """Take GD² as a key in any spelling, or as a word in the value of inertia."""
        if not isinstance(given, dict) or "gd2" in given:
            return given
        for name, value in given.items():
            others = {other: entry for other, entry in given.items() if other != name}
            if _GD2.fullmatch(str(name)):
                return others | {"gd2": value}
            if name == "inertia" and isinstance(value, str) and _GD2.search(value):
                return others | {"gd2": _GD2.sub("", value, count=1)}
        return given

    @model_validator(mode="after")
    def _has_size(self) -> Self:
        self._one_of("inertia", "gd2")
        return self


class Link(RelatedKeys):
    """Anything that joins two inertias."""

    start: Name = Field(
        alias="from", description="Name of the inertia at one end", examples=["engine"]
    )
    end: Name = Field(
        alias="to", description="Name of the inertia at the other end", examples=["load"]
    )


class ShaftKeys(Link):
    """A shaft or an elastic coupling."""

    name: Name | None = key(
        "Name of the shaft in the results; by default from-to", None, sample="coupling"
    )
    stiffness: Annotated[float, Quantity("N*m/rad", "2e5 N*m/rad", 1e-6, 1e15)] | None = key(
        "Torsional stiffness, at its own speed; or give length and diameter", None
    )
    length: Length | None = key("Length of a round shaft", None, sample="2 m")
    diameter: Length | None = key(
        "Outer diameter; with stiffness, it serves for the stress alone", None, sample="120 mm"
    )
    bore: Annotated[float, Quantity("m", "80 mm", 0, 1e3)] = key(
        "Inner diameter of a hollow shaft", 0.0
    )
    shear_modulus: Modulus = key(
        "Shear modulus of a shaft that has a length; steel by default", 79.3e9
    )
    density: Annotated[float, Quantity("kg/m^3", "7850 kg/m^3", 0, 3e4)] = key(
        "Density of a shaft that has a length; steel by default", 7850.0
    )
    elements: Annotated[int, whole(1, 200)] = key(
        "Number of elements over which the shaft's own inertia is spread", 1
    )
    damping: Damping = key("Viscous damping across the shaft", 0.0)
    relative_damping: Annotated[float, Quantity("", "0.8", 0, 6)] = key(
        "Relative damping from a coupling's catalogue: 2π times the loss factor (ψ)", 0.0
    )
    permissible_torque: Torque | None = key(
        "Permissible amplitude of the vibratory torque", None, sample="5 kN*m"
    )
    permissible_stress: Stress | None = key(
        "Permissible amplitude of the shear stress, at the shoulder if there is one",
        None,
        sample="60 MPa",
    )
    tensile_strength: Annotated[float, Quantity("Pa", "560 MPa", 400e6, 800e6)] | None = key(
        "Tensile strength, for the limits of IACS UR M68 (σB)", None
    )
    design_factor: Annotated[float, Quantity("", "0.55", 0.1, 1)] | None = key(
        "Factor for the shaft's design features in IACS UR M68 (cK)", None
    )
    shoulder_diameter: Length | None = key(
        "Larger diameter of a shoulder, for its stress concentration (D)", None, sample="150 mm"
    )
    fillet_radius: Length | None = key("Fillet radius of the shoulder (r)", None, sample="6 mm")

    @property
    def label(self) -> str:
        """The shaft's name in the results."""
        return self.name or f"{self.start}-{self.end}"

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._one_of("stiffness", "length")
        for name in "length", "bore", "permissible_stress":
            self._need(name, "diameter")
        for name in "shear_modulus", "density", "elements":
            self._need(name, "length")
        self._need("tensile_strength", "diameter", "design_factor")
        self._need("design_factor", "tensile_strength")
        self._need("shoulder_diameter", "diameter", "fillet_radius")
        self._need("fillet_radius", "shoulder_diameter")
        self._below("bore", "diameter")
        if self.diameter and (self.shoulder_diameter or math.inf) <= self.diameter:
            raise InputError("shoulder_diameter is not above diameter; check both")
        if self.elements > 1 and not self.density:
            raise InputError("a shaft without density has one element; remove elements")
        return self


class GearKeys(Link):
    """A rigid gear mesh."""

    ratio: Ratio = key('Speed of the inertia "to" over that of the inertia "from"')
    _has_colon: bool = False

    @property
    def is_typed_with_colon(self) -> bool:
        """Whether the ratio was typed as in "3:1", which people mean in either direction."""
        return self._has_colon

    @model_validator(mode="wrap")
    @classmethod
    def _remember_colon(cls, given: Any, check: ModelWrapValidatorHandler[Self]) -> Self:
        gear = check(given)
        if isinstance(given, dict):
            gear._has_colon = bool(re.search("[:：∶]", str(given["ratio"])))
        return gear
