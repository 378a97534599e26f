"""The keys of the kind `notched-shaft`: its shape, and then its loads and its steel."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, PrivateAttr, StrictBool, model_validator

from models.fatigue import din743, shigley
from models.fatigue.duty import Cycle
from models.fatigue.mean_stress import Criterion
from models.notches.pilkey import Loading
from notchwork.core.schema import Quantity, Stress, Table, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.bars.notched_shaft.shape_keys import ShapeKeys

LOAD_KEYS: dict[Loading, str] = {
    "tension": "axial_force",
    "bending": "bending_moment",
    "torsion": "torque",
}

METHOD_KEYS = {
    "din-743": ("steel", "treated_diameter", "roughness", "hardening_factor", "overload"),
    "shigley": ("surface", "reliability", "criterion"),
}
"""The keys that only one method reads."""


class ForceCycle(Table):
    """An axial force that swings about its mean."""

    mean: Annotated[float, Quantity("N", "20 kN", -1e12, 1e12)] = key("Mean force", 0.0)
    amplitude: Annotated[float, Quantity("N", "5 kN", 0, 1e12)] = key(
        "Half the range over which the force swings", 0.0
    )


class MomentCycle(Table):
    """A moment or a torque that swings about its mean."""

    mean: Annotated[float, Quantity("N*m", "500 N*m", -1e12, 1e12)] = key("Mean value", 0.0)
    amplitude: Annotated[float, Quantity("N*m", "100 N*m", 0, 1e12)] = key(
        "Half the range over which it swings", 0.0
    )


def _as_cycle(given: Any) -> Any:
    """A single value is a steady load."""
    return given if given is None or isinstance(given, Mapping | Table) else {"mean": given}


_Factor = Annotated[float, Quantity("", "2.0", 1, 100)]


class Factors(Table):
    """A factor for each load. Notchwork's own applies to any that is left out."""

    tension: _Factor | None = key("Factor under axial_force", None)
    bending: _Factor | None = key("Factor under bending_moment", None)
    torsion: _Factor | None = key("Factor under torque", None)

    def given(self) -> dict[Loading, float]:
        """Those that the case gives."""
        return {load: factor for load in LOAD_KEYS if (factor := getattr(self, load))}


class ShaftCase(ShapeKeys):
    """The keys of a notched shaft."""

    required_safety_factor: Annotated[float, Quantity("", "1.5", 1, 100)] = assumed(
        "Least safety factor with which a check passes",
        f"{din743.LEAST_SAFETY_FACTOR} after DIN 743, which asks for that, and otherwise 1",
        lambda _: 1.0,
    )
    axial_force: Annotated[ForceCycle | None, BeforeValidator(_as_cycle)] = key(
        "Axial force at the notch; a single value is a steady one", None
    )
    bending_moment: Annotated[MomentCycle | None, BeforeValidator(_as_cycle)] = key(
        "Bending moment at the notch; a single value is a steady one", None
    )
    torque: Annotated[MomentCycle | None, BeforeValidator(_as_cycle)] = key(
        "Torque at the notch; a single value is a steady one", None
    )
    rotating: StrictBool = assumed(
        "Whether the shaft turns under the bending moment, which then acts as a reversed one",
        "the moment is given as the notch feels it",
        lambda _: False,
    )
    peak_factor: Annotated[float, Quantity("", "1.5", 1, 100)] = assumed(
        "Highest rare loads over mean plus amplitude, for the check of yielding",
        "no rare peaks",
        lambda _: 1.0,
    )
    tensile_strength: Stress | None = key(
        "Tensile strength of the steel, as tables list it", None, sample="1000 MPa"
    )
    yield_strength: Stress | None = key(
        "Yield strength of the steel, as tables list it", None, sample="800 MPa"
    )
    method: Literal["din-743", "shigley"] = key(
        'Method of the checks: "din-743" or "shigley"', "din-743"
    )
    steel: din743.Steel = assumed(
        'For DIN 743: "tempered", "structural" or "case-hardening"; "measured" if the strengths '
        "are those of the part itself",
        "quenched and tempered",
        lambda _: "tempered",
    )
    treated_diameter: Annotated[float, Quantity("m", "60 mm", 1e-7, 1e3)] | None = assumed(
        "For DIN 743: diameter when the steel was heat treated or rolled",
        "the largest diameter",
        lambda keys: keys["large_diameter"] or keys["diameter"],
    )
    roughness: Annotated[float, Quantity("m", "6.3 um", 1e-8, 1e-3)] = assumed(
        "For DIN 743: mean height of the notch's surface profile (Rz, not Ra)",
        "a turned or milled surface",
        lambda _: 25e-6,
    )
    hardening_factor: Annotated[float, Quantity("", "1.1", 0.5, 2.5)] = key(
        "For DIN 743: gain in fatigue strength by rolling, peening or hardening (KV)", 1.0
    )
    overload: din743.Overload = assumed(
        'For DIN 743: an overload raises the "amplitude" alone, or is "proportional" in the mean',
        "the mean stress stays as it is",
        lambda _: "amplitude",
    )
    surface: shigley.Surface = assumed(
        'For Shigley: "ground", "machined", "hot-rolled" or "forged"',
        "machined",
        lambda _: "machined",
    )
    reliability: Annotated[float, Quantity("", "0.99", 0.5, 0.999999)] = assumed(
        "For Shigley: share of shafts that are to survive", "99 %", lambda _: 0.99
    )
    criterion: Criterion = assumed(
        'For Shigley: "goodman", "gerber", "asme-elliptic" or "soderberg"',
        "Goodman's line",
        lambda _: "goodman",
    )
    notch_factors: Literal["fem", "din-743"] = key(
        'Whose notch factors the checks take: "fem" for ours, or "din-743" for the standard\'s',
        "fem",
    )
    kt: Factors | None = key("Your own stress concentration factors Kt, for the checks", None)
    fatigue_notch_factor: Factors | None = key(
        "Fatigue notch factors from your own tests (β or Kf), on the weakest section", None
    )

    _ignored: list[str] = PrivateAttr([])

    @property
    def has_checks(self) -> bool:
        """Whether the case gives both a load and a strength."""
        return self.tensile_strength is not None and bool(self.duty(rotating=False))

    @property
    def listed_strength(self) -> din743.Strength:
        """The steel's strength as the case gives it, which must have checks."""
        assert self.tensile_strength is not None
        assert self.yield_strength is not None
        return din743.Strength(self.tensile_strength, self.yield_strength)

    @property
    def strength(self) -> din743.Strength:
        """The steel's strength in the part. Shigley's method takes it as it is listed."""
        if self.method == "shigley":
            return self.listed_strength
        assert self.treated_diameter is not None
        return din743.strength_in_part(self.steel, self.listed_strength, self.treated_diameter)

    def duty(self, *, rotating: bool) -> dict[Loading, Cycle]:
        """The nominal stresses of its loads on the weakest section, if it is `rotating` or not."""
        shape = self.shape
        duty = {}
        for load, name in LOAD_KEYS.items():
            given = getattr(self, name)
            if given and (given.mean or given.amplitude):
                per_load = shape.nominal_stress(load, 1.0) * shape.net_factor(load)
                cycle = Cycle(abs(given.mean) * per_load, given.amplitude * per_load)
                duty[load] = cycle.turning() if rotating and load == "bending" else cycle
        return duty

    @property
    def ignored_keys(self) -> list[str]:
        """The keys of the checks that the case gives, although they play no part in it."""
        return self._ignored

    def _idle_keys(self) -> list[str]:
        """The keys of the checks that play no part in this case."""
        if self.has_checks:
            idle = list(METHOD_KEYS["shigley" if self.method == "din-743" else "din-743"])
            if self.steel == "measured":
                idle.append("treated_diameter")
        else:
            idle = [*METHOD_KEYS["din-743"], *METHOD_KEYS["shigley"], "peak_factor"]
            idle += ["method", "notch_factors", "kt", "fatigue_notch_factor"]
        return idle if self.bending_moment else [*idle, "rotating"]

    @model_validator(mode="after")
    def _checks_are_possible(self) -> Self:
        tensile, at_yield = self.tensile_strength, self.yield_strength
        if (tensile is None) != (at_yield is None):
            raise InputError("the checks need tensile_strength and yield_strength; give both")
        if tensile and at_yield and at_yield > tensile:
            raise InputError(
                f"yield_strength {format_quantity(at_yield, 'Pa')} exceeds tensile_strength "
                f"{format_quantity(tensile, 'Pa')}; check both"
            )
        if self.kt and self.fatigue_notch_factor:
            both = self.kt.given().keys() & self.fatigue_notch_factor.given().keys()
            if both:
                load = min(both)
                raise InputError(f"kt.{load} and fatigue_notch_factor.{load} conflict; keep one")
        return self

    @model_validator(mode="after")
    def _settle_assumptions(self) -> Self:
        idle = self._idle_keys()
        self._ignored = [name for name in idle if name in self.model_fields_set]
        if not (self.has_checks and self.method == "din-743"):
            idle.append("required_safety_factor")
        elif "required_safety_factor" not in self.model_fields_set:
            # This key is declared before those that decide its default.
            vars(self)["required_safety_factor"] = din743.LEAST_SAFETY_FACTOR
        self._not_assumed(idle)
        return self


EXAMPLE = {
    "notch": "shoulder",
    "large_diameter": "50 mm",
    "small_diameter": "40 mm",
    "radius": "2 mm",
    "rotating": True,
    "tensile_strength": "1000 MPa",
    "yield_strength": "800 MPa",
    "roughness": "6.3 um",
    "bending_moment": {"mean": "600 N*m"},
    "torque": {"mean": "900 N*m", "amplitude": "300 N*m"},
}
