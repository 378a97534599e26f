"""The keys of a line's inertias, shafts and gears."""

import math
import re
from typing import Annotated, Any, Self

from pydantic import Field, ModelWrapValidatorHandler, model_validator

from models.fatigue import din743
from models.materials import STEEL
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
    MeanTorque,
    MomentOfInertia,
    Name,
    Power,
    Ratio,
    whole,
)
from notchwork.kinds.driveline.related import RelatedKeys

MOST_ELEMENTS = 200
_MEAN_TORQUE = "Highest steady torque, which adds to a transient's peak and lowers a fatigue limit"
_PEAK_TORQUE = "Permissible torque in a transient, with the mean torque (TKmax)"
_OF_ELASTIC_MESH = "name", "damping", "permissible_torque", "mean_torque", "permissible_peak_torque"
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
    """A shaft, an elastic coupling or a viscous damper. One of its ends may be "ground"."""

    name: Name | None = key(
        "Name of the shaft in the results; by default from-to", None, sample="coupling"
    )
    stiffness: Annotated[float, Quantity("N*m/rad", "2e5 N*m/rad", 0, 1e15)] | None = key(
        "Torsional stiffness, at its own speed, or 0 for a viscous damper; or give length", None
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
        "Density of a shaft that has a length; steel by default", STEEL.density
    )
    elements: Annotated[int, whole(1, MOST_ELEMENTS)] | None = key(
        "Number of elements for the shaft's own inertia; by default as many as are needed",
        None,
        sample=10,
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
    permissible_power_loss: Power | None = key(
        "Permissible heat from the damping of a coupling or damper (PKV)", None, sample="300 W"
    )
    mean_torque: MeanTorque | None = key(_MEAN_TORQUE, None)
    permissible_peak_torque: Torque | None = key(_PEAK_TORQUE, None, sample="15 kN*m")
    permissible_peak_stress: Stress | None = key(
        "Permissible shear stress in a transient, at the shoulder if there is one",
        None,
        sample="250 MPa",
    )
    tensile_strength: Annotated[float, Quantity("Pa", "560 MPa", 200e6, 2500e6)] | None = key(
        "Tensile strength of the steel, for design_factor or yield_strength (σB)", None
    )
    yield_strength: Stress | None = key(
        "Yield strength of the steel, for a fatigue limit after DIN 743", None, sample="400 MPa"
    )
    steel: din743.Steel = key(
        'Group of the steel, for its loss of strength with size: "tempered", "structural", '
        '"case-hardening", or "measured" for none',
        "tempered",
    )
    roughness: Annotated[float, Quantity("m", "6.3 um", 1e-8, 1e-3)] = key(
        "Mean height of the surface's profile, for fatigue (Rz)", 25e-6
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
        for name in "length", "bore", "permissible_stress", "permissible_peak_stress":
            self._need(name, "diameter")
        for name in "shear_modulus", "density", "elements":
            self._need(name, "length")
        self._check_strengths()
        self._need("shoulder_diameter", "diameter", "fillet_radius")
        self._need("fillet_radius", "shoulder_diameter")
        self._below("bore", "diameter")
        if self.diameter and (self.shoulder_diameter or math.inf) <= self.diameter:
            raise InputError("shoulder_diameter is not above diameter; check both")
        if (self.elements or 1) > 1 and not self.density:
            raise InputError("a shaft without density has one element; remove elements")
        if self.stiffness == 0 and (self.relative_damping or not self.damping):
            raise InputError(
                "a stiffness of 0 makes a viscous damper; give it damping, and no relative_damping"
            )
        if self.permissible_power_loss and not (self.damping or self.relative_damping):
            raise InputError(
                "permissible_power_loss needs relative_damping or damping, from which the heat "
                "follows; add one"
            )
        return self

    def _check_strengths(self) -> None:
        self._need("tensile_strength", "diameter")
        self._need("design_factor", "tensile_strength")
        self._need("yield_strength", "tensile_strength", "mean_torque")
        self._below("yield_strength", "tensile_strength")
        for name in "steel", "roughness":
            self._need(name, "yield_strength")
        if self.tensile_strength and not (self.design_factor or self.yield_strength):
            raise InputError(
                "tensile_strength needs design_factor for the limits of IACS UR M68, or "
                "yield_strength for a fatigue limit after DIN 743; add one"
            )
        if self.design_factor and not 400e6 <= (self.tensile_strength or 0) <= 800e6:
            raise InputError("with design_factor, give a tensile_strength from 400 to 800 MPa")


class GearKeys(Link):
    """A gear mesh. It is rigid unless it has a stiffness."""

    ratio: Ratio = key('Speed of the inertia "to" over that of the inertia "from"')
    name: Name | None = key(
        "Name of an elastic mesh in the results; by default from-to", None, sample="mesh"
    )
    stiffness: Annotated[float, Quantity("N*m/rad", "2e7 N*m/rad", 1e-6, 1e15)] | None = key(
        'Torsional stiffness of an elastic mesh, at the wheel "from"', None
    )
    tooth_stiffness: Annotated[float, Quantity("N/m", "1000 kN/mm", 1, 1e13)] | None = key(
        "Stiffness of the whole mesh along the line of action, in place of stiffness", None
    )
    base_radius: Length | None = key(
        'Radius of the base circle of the wheel "from"', None, sample="140 mm"
    )
    damping: Damping = key('Viscous damping across an elastic mesh, at the wheel "from"', 0.0)
    permissible_torque: Torque | None = key(
        'Permissible amplitude of the vibratory torque, at the wheel "from"', None, sample="2 kN*m"
    )
    mean_torque: MeanTorque | None = key(_MEAN_TORQUE, None)
    permissible_peak_torque: Torque | None = key(_PEAK_TORQUE, None, sample="15 kN*m")
    _has_colon: bool = False

    @property
    def spring(self) -> ShaftKeys | None:
        """An elastic mesh, as a shaft at the speed of the wheel "from". None if it is rigid."""
        stiffness = self.stiffness
        if self.tooth_stiffness and self.base_radius:
            stiffness = shafts.mesh_stiffness(self.tooth_stiffness, self.base_radius)
        if not stiffness:
            return None
        shared = {name: getattr(self, name) for name in ("start", "end", *_OF_ELASTIC_MESH)}
        return ShaftKeys.model_construct(stiffness=stiffness, **shared)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._need("tooth_stiffness", "base_radius")
        self._need("base_radius", "tooth_stiffness")
        if self.tooth_stiffness:
            self._one_of("stiffness", "tooth_stiffness")
        else:
            for name in _OF_ELASTIC_MESH:
                self._need(name, "stiffness")
        return self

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
