"""The keys of a film's fluid, and the liquid that they describe."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import StrictBool, model_validator

from models.pump import oil, water
from models.pump.heating import OIL_SPECIFIC_HEAT, WATER_SPECIFIC_HEAT, Liquid
from notchwork.core.schema import MeshedCase, Quantity, assumed, key
from notchwork.inputs import units
from notchwork.inputs.errors import InputError, quoted

Fluid = Literal[
    "water",
    "ISO VG 10",
    "ISO VG 15",
    "ISO VG 22",
    "ISO VG 32",
    "ISO VG 46",
    "ISO VG 68",
    "ISO VG 100",
    "ISO VG 150",
    "ISO VG 220",
    "ISO VG 320",
    "ISO VG 460",
    "ISO VG 680",
]
_GRADE = re.compile(r"\s*(?:iso[ _-]*(?:vg)?|vg)[ _-]*(\d{1,4})\s*", re.IGNORECASE)
_KINEMATIC = Quantity("m^2/s", "46 cSt", 1e-9, 1.0)
_DENSITY = Quantity("kg/m^3", "870 kg/m^3", 100, 2e4)
_BOILING = water.FREEZING + 100  # K
_HOTTEST_OIL = water.FREEZING + 150  # K; a mineral oil oxidises quickly long before that


def _grade(fluid: str | None) -> int | None:
    """The viscosity grade of a `fluid`; None if it is no oil."""
    match = _GRADE.fullmatch(fluid or "")
    return int(match[1]) if match else None


def _usual_viscosity(fluid: str | None, temperature: float, density: float = oil.DENSITY) -> float:
    """The viscosity [Pa·s] of water, or of an oil of a `density` [kg/m³], at a temperature [K]."""
    if grade := _grade(fluid):
        return density * float(oil.kinematic_viscosity(grade, temperature))
    return float(water.viscosity(temperature))


def _is_water(case: dict[str, Any]) -> bool:
    if case["fluid"]:
        return bool(case["fluid"] == "water")
    return bool(case["viscosity"] == water.viscosity(case["temperature"]))


def _kinematic(given: object) -> float | None:
    """The kinematic viscosity [m²/s] that a user has `given`; None if it is anything else."""
    try:
        return units.parse(given, _KINEMATIC.unit) if isinstance(given, str) else None
    except InputError:
        return None


class _Viscosity(Quantity):
    """A dynamic viscosity, for which a case with a density also takes a kinematic one."""

    def as_given(self, given: object) -> Quantity:
        return self if _kinematic(given) is None else _KINEMATIC


_VISCOSITY = _Viscosity("Pa*s", "30 mPa*s", 1e-5, 1e3)


class FluidCase(MeshedCase):
    """Water or an oil at a temperature, or any other liquid by its viscosity."""

    fluid: Fluid | None = key(
        'The fluid: "water", or a mineral oil from "ISO VG 10" to "ISO VG 680"; by default water, '
        "unless viscosity is given",
        None,
        sample="water",
    )
    temperature: Annotated[float, Quantity("K", "30 degC", 253.15, _HOTTEST_OIL)] = assumed(
        "Temperature at which the fluid is supplied", "20 °C, for water", lambda _: 293.15
    )
    viscosity: Annotated[float, _VISCOSITY] = assumed(
        "Viscosity in the film; or, if fluid is given, at temperature",
        "the fluid's at the temperature",
        lambda c: _usual_viscosity(c["fluid"], c["temperature"]),
    )
    density: Annotated[float, _DENSITY] = assumed(
        "Density of the fluid",
        "water's, or else a mineral oil's",
        lambda c: float(water.density(c["temperature"])) if _is_water(c) else oil.DENSITY,
    )
    specific_heat: Annotated[float, Quantity("J/(kg*K)", "1900 J/(kg*K)", 100, 1e4)] = assumed(
        "Specific heat of the fluid",
        "water's, or else a mineral oil's",
        lambda c: WATER_SPECIFIC_HEAT if _is_water(c) else OIL_SPECIFIC_HEAT,
    )
    heat_transfer: Annotated[float, Quantity("W/(m^2*K)", "2000 W/(m^2*K)", 0, 1e8)] = key(
        "Heat that the walls take from a film, for each unit of its area and each kelvin by which "
        "it is warmer than the supply",
        0.0,
    )
    heating: StrictBool = key("Whether the viscosity of a known fluid falls as a film warms", True)

    @model_validator(mode="before")
    @classmethod
    def _spell_grade(cls, given: Any) -> Any:
        """Take "VG46" and "ISO 46" for "ISO VG 46"."""
        fluid = given.get("fluid") if isinstance(given, dict) else None
        if isinstance(fluid, str) and (grade := _grade(fluid)) in oil.GRADES:
            return given | {"fluid": f"ISO VG {grade}"}
        return given

    @model_validator(mode="before")
    @classmethod
    def _make_viscosity_dynamic(cls, given: Any) -> Any:
        """Multiply a kinematic viscosity, such as "46 cSt", by the density."""
        if not isinstance(given, dict) or (kinematic := _kinematic(given.get("viscosity"))) is None:
            return given
        named = f"viscosity is {quoted(given['viscosity'])}"
        if "density" not in given:
            raise InputError(
                f"{named}, which is kinematic and needs a density; add one, as in "
                f'density = "{_DENSITY.example}", or give the dynamic viscosity in mPa*s'
            )
        try:
            density = _DENSITY.read(given["density"])
        except InputError:  # the key's own check words that
            return {name: value for name, value in given.items() if name != "viscosity"}
        dynamic = f"{kinematic * density!r} Pa*s"
        try:
            _VISCOSITY.read(dynamic)
        except InputError as error:
            raise InputError(f"{named}; times the density, {error}") from None
        return given | {"viscosity": dynamic}

    @model_validator(mode="after")
    def _complete_fluid(self) -> Self:
        """Refuse a temperature that the fluid cannot have, and weigh an oil by its density."""
        if self.is_oil and "temperature" not in self.model_fields_set:
            raise InputError(
                f"fluid is {self.fluid!r}, whose viscosity depends much on its temperature; add "
                'the highest at which it is supplied, as in temperature = "50 degC"'
            )
        if self.is_known and not self.is_oil and not water.FREEZING <= self.temperature <= _BOILING:
            raise InputError(
                f"temperature is {units.format_quantity(self.temperature, 'K')}, but water's must "
                "lie between 0 °C and 100 °C; change it, or name an oil as fluid"
            )
        if "viscosity" not in self.model_fields_set:  # the density is declared too late for it
            object.__setattr__(self, "viscosity", self.usual_viscosity)
        return self

    @property
    def is_oil(self) -> bool:
        """Whether the case names an oil."""
        return _grade(self.fluid) is not None

    @property
    def is_known(self) -> bool:
        """Whether the fluid's viscosity is known at other temperatures."""
        return self.fluid is not None or "viscosity" not in self.model_fields_set

    @property
    def thins(self) -> bool:
        """Whether a film's viscosity follows its temperature."""
        return self.heating and self.is_known

    @property
    def usual_viscosity(self) -> float:
        """The viscosity [Pa·s] that the fluid usually has at its temperature."""
        return _usual_viscosity(self.fluid, self.temperature, self.density)

    def liquid(self) -> Liquid:
        """The fluid for a heat balance. A given viscosity falls in proportion to the usual one."""
        scale = self.viscosity / self.usual_viscosity

        def viscosity(rise: float) -> float:
            if not self.thins:
                return self.viscosity
            return scale * _usual_viscosity(self.fluid, self.temperature + rise, self.density)

        greatest_rise = (_HOTTEST_OIL if self.is_oil else _BOILING) - self.temperature
        return Liquid(
            viscosity, self.density, self.specific_heat, self.heat_transfer, greatest_rise
        )
