"""The keys of a shaft line."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from notchwork.core.schema import (
    Case,
    File,
    Length,
    Modulus,
    Quantity,
    Stress,
    Table,
    Torque,
    assumed,
    key,
)
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.kinds.driveline.quantities import (
    Coefficient,
    Damping,
    Faces,
    Name,
    Power,
    Ratio,
    Seconds,
    Speed,
    at_most,
    whole,
)
from notchwork.kinds.driveline.related import RelatedKeys

_Order = Annotated[float, Quantity("", "7", 0.01, 1000)]
_Harmonic = Annotated[float, Quantity("Pa", "0.3 MPa", -1e8, 1e8)]


class InertiaKeys(Table):
    """A rigid rotor."""

    name: Name = key("by which shafts and gears refer to it")
    inertia: Annotated[float, Quantity("kg*m^2", "0.15 kg*m^2", 0, 1e12)] = key("at its own speed")
    damping: Damping = key("viscous, to the ground", 0.0)


class _Link(RelatedKeys):
    start: Name = Field(alias="from", description="an inertia's name")
    end: Name = Field(alias="to", description="another's")


class ShaftKeys(_Link):
    """A shaft or an elastic coupling."""

    name: Name | None = key("in the results; by default from-to", None)
    stiffness: Annotated[float, Quantity("N*m/rad", "2e5 N*m/rad", 1e-6, 1e15)] | None = key(
        "at its own speed; or give length and diameter", None
    )
    length: Length | None = key("of a round shaft", None)
    diameter: Length | None = key("outer; with stiffness it serves for the stress alone", None)
    bore: Annotated[float, Quantity("m", "80 mm", 0, 1e3)] = key("inner diameter", 0.0)
    shear_modulus: Modulus = key("with length; steel by default", 79.3e9)
    density: Annotated[float, Quantity("kg/m^3", "7850 kg/m^3", 0, 3e4)] = key(
        "with length; steel by default", 7850.0
    )
    elements: Annotated[int, whole(1, 200)] = key("over which its own inertia is spread", 1)
    damping: Damping = key("viscous, across it", 0.0)
    relative_damping: Annotated[float, Quantity("", "0.8", 0, 6)] = key(
        "ψ of a coupling's catalogue, 2π times the loss factor", 0.0
    )
    permissible_torque: Torque | None = key("vibratory", None)
    permissible_stress: Stress | None = key("vibratory shear, at the shoulder if it has one", None)
    tensile_strength: Annotated[float, Quantity("Pa", "560 MPa", 400e6, 800e6)] | None = key(
        "σB, for the limits of IACS UR M68", None
    )
    design_factor: Annotated[float, Quantity("", "0.55", 0.1, 1)] | None = key(
        "cK of IACS UR M68", None
    )
    shoulder_diameter: Length | None = key("D of a shoulder, for its Kt", None)
    fillet_radius: Length | None = key("r of that shoulder", None)

    @property
    def label(self) -> str:
        """Its name in results."""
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


class GearKeys(_Link):
    """A rigid gear mesh."""

    ratio: Ratio = key('speed of "to" over speed of "from"')


class HarmonicKeys(Table):
    """A term of the gas torque of one cylinder, over piston area and crank radius."""

    order: _Order = key("cycles to a turn of the crank")
    sine: _Harmonic = key("tangential pressure, from the firing top dead centre")
    cosine: _Harmonic = key("likewise", 0.0)
    speed: Speed | None = key("at which it holds, in a table for several speeds", None)


def _dashed(given: object) -> object:
    if isinstance(given, str) and re.fullmatch(r"[0-9]{1,3}( ?[-–,] ?[0-9]{1,3})*", given):
        return [int(number) for number in re.findall("[0-9]+", given)]
    return given


class EngineKeys(RelatedKeys):
    """A piston engine with equal cylinders."""

    strokes: Literal[2, 4] = key("2 or 4")
    cylinders: Annotated[tuple[Name, ...], at_most(32)] = key("the inertia of cylinder 1, 2, …")
    firing_order: Annotated[
        tuple[Annotated[int, whole(1, 999)], ...], at_most(64), BeforeValidator(_dashed)
    ] = key('such as "1-3-4-2"')
    firing_angles: (
        Annotated[
            tuple[Annotated[float, Quantity("rad", "90 deg", 0, 4 * math.pi)], ...], at_most(32)
        ]
        | None
    ) = key("a crank angle for each place in firing_order; by default evenly spaced", None)
    bore: Length = key("of a cylinder")
    stroke: Length = key("of a piston")
    rod_length: Length = key("of a connecting rod, between centres")
    reciprocating_mass: Annotated[float, Quantity("kg", "700 kg", 0, 1e6)] = key("of one cylinder")
    pressure_curve: File | None = key("a table of angle and pressure, and perhaps speed", None)
    harmonics: Annotated[tuple[HarmonicKeys, ...], at_most(1000)] | None = key(
        "of the gas pressure, in place of pressure_curve", None
    )
    max_order: Annotated[float, Quantity("", "16", 1, 48)] | None = key(
        "by default the highest of harmonics, or the cycle's first 24", None
    )

    @model_validator(mode="after")
    def _fires(self) -> Self:
        self._one_of("pressure_curve", "harmonics")
        count, order = len(self.cylinders), self.firing_order
        if not count or self.harmonics == ():
            raise InputError(f"{'harmonics' if count else 'cylinders'} is empty; fill it")
        faults = [f"misses cylinder {n}" for n in range(1, count + 1) if n not in order]
        faults += [f"repeats cylinder {n}" for n, times in Counter(order).items() if times > 1]
        faults += [f"names a cylinder {n}" for n in order if n > count]
        if faults:
            raise InputError(
                f"firing_order {'-'.join(map(str, order))} {' and '.join(faults[:4])}; "
                f"list each of the {count} cylinders once"
            )
        angles = self.firing_angles
        if angles is not None and (
            len(angles) != count
            or sorted(angles) != list(angles)
            or angles[-1] >= self.strokes * math.pi
        ):
            raise InputError(
                f"firing_angles must be {count} ascending angles below {180 * self.strokes} deg"
            )
        if self.rod_length < 0.6 * self.stroke:
            raise InputError("rod_length is below 0.6 times stroke; check both")
        return self


class PropellerKeys(Table):
    """A fixed-pitch propeller."""

    inertia: Name = key("its name; that inertia includes the entrained water")
    blades: Annotated[int, whole(2, 12)] = key("their number")
    power: Power = key("absorbed at rated_speed")
    excitation: Annotated[tuple[Annotated[float, Quantity("", "0.06", 0, 1)], ...], at_most(6)] = (
        key("shares of the mean torque at blade order, twice that, …")
    )
    damping_factor: Annotated[float, Quantity("", "2", 0, 10)] = key(
        "its damping over torque/speed; 2 is the slope of the propeller law", 2.0
    )


class ClutchKeys(_Link):
    """A sliding clutch from the driving side to the driven one, and its control."""

    inner_radius: Length = key("r1 of the friction faces")
    outer_radius: Length = key("r2")
    faces: Faces = key("the number that rub")
    generator: Name | None = key('the inertia whose speed is held; by default "to"', None)
    held_speed: Speed = key("of the generator")
    power: Power = key("that the generator takes")
    gain: Annotated[float, Quantity("N*s/rad", "100 N/rpm", 1e-6, 1e12)] = key(
        "pressing force for each unit of the generator's speed error"
    )
    integral_time: Seconds = key("of the control")
    lag: Seconds = key("of the oil pressure behind the control")
    governor_time: Seconds = key("in which the engine regains its mean speed", 1.0)

    @model_validator(mode="after")
    def _annulus(self) -> Self:
        self._below("inner_radius", "outer_radius")
        return self


class FrictionKeys(RelatedKeys):
    """μ = sliding + (static − sliding) exp(−slip/decay_slip) + slope · slip, or a table."""

    static: Coefficient | None = key("μ at no slip", None)
    sliding: Coefficient | None = key("μ once the excess of static has decayed", None)
    decay_slip: Speed | None = key("the slip over which that excess falls to 1/e", None)
    slope: Annotated[float, Quantity("s/rad", "1e-5 1/rpm", -10, 10)] = key("viscous", 0.0)
    table: File | None = key("of slip and friction, in place of the formula", None)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._one_of("static", "table")
        for name in "sliding", "decay_slip", "slope":
            if self.table and name in self.model_fields_set:
                raise InputError(f"table replaces the formula; remove {name}")
        self._need("static", "sliding", "decay_slip")
        return self


class RecordKeys(Table):
    """A measured record."""

    file: File = key("a table of time and torque, and perhaps speed")
    speed: Speed | None = key("of the engine, if the table has no column for it", None)


class MeasuredKeys(Table):
    """Measured torque, and what is known to excite it."""

    records: Annotated[tuple[RecordKeys, ...], at_most(200)] = key("of one shaft")
    strokes: Literal[2, 4] | None = key("needed if the case has no engine", None)
    other_orders: Annotated[tuple[_Order, ...], at_most(20)] = key(
        "further orders of the engine's speed, whose multiples count too", ()
    )
    other_frequencies: Annotated[
        tuple[Annotated[float, Quantity("Hz", "20 Hz", 1e-3, 1e6)], ...], at_most(20)
    ] = key("fixed ones, such as a generator's turning, whose multiples count too", ())
    speed_tolerance: Annotated[float, Quantity("", "0.005", 1e-5, 0.05)] = key(
        "how far the true speed may be from the stated one", 0.005
    )


class LineCase(Case, RelatedKeys):
    """The keys of a shaft line. Speeds are the engine's, or else the first inertia's."""

    inertias: Annotated[tuple[InertiaKeys, ...], at_most(200)] = key("the rigid rotors", ())
    shafts: Annotated[tuple[ShaftKeys, ...], at_most(300)] = key("and elastic couplings", ())
    gears: Annotated[tuple[GearKeys, ...], at_most(200)] = key("rigid meshes", ())
    modes: Annotated[int, whole(0, 12)] = key("how many mode shapes to give", 3)
    damping_ratio: Annotated[float, Quantity("", "0.01", 0, 1)] = assumed(
        "added to every mode, for what the listed dampers leave out", "1 %", lambda _: 0.01
    )
    min_speed: Speed | None = key("of the engine, or else of the first inertia", None)
    max_speed: Speed | None = key("likewise", None)
    rated_speed: Speed | None = key("for propeller and IACS limits; by default max_speed", None)
    speed_steps: Annotated[int, whole(2, 2000)] = key("of the forced response", 200)
    run_steps: Annotated[int, whole(0, 200)] = key("of the simulated run up and down; 0: none", 40)
    decimal: Literal[".", ","] | None = key("the mark in tables, if they leave it open", None)
    engine: EngineKeys | None = key("excites the line", None)
    propeller: PropellerKeys | None = key("excites and damps it", None)
    clutch: ClutchKeys | None = key("slides, and so holds a generator's speed", None)
    friction: FrictionKeys | None = key("of the clutch, against slip", None)
    measured: MeasuredKeys | None = key("torque records, for a diagnosis", None)

    def _references(self) -> Iterator[tuple[str, Any]]:
        """Each key that names an inertia, and its value."""
        links: dict[str, _Link] = {f"shafts[{n}]": s for n, s in enumerate(self.shafts, 1)}
        links |= {f"gears[{n}]": gear for n, gear in enumerate(self.gears, 1)}
        for place, link in (links | ({"clutch": self.clutch} if self.clutch else {})).items():
            if link.start == link.end:
                raise InputError(f"{place} joins {link.start!r} to itself; name two inertias")
            yield from ((f"{place}.from", link.start), (f"{place}.to", link.end))
        for number, name in enumerate(self.engine.cylinders if self.engine else (), 1):
            yield f"engine.cylinders[{number}]", name
        if self.propeller:
            yield "propeller.inertia", self.propeller.inertia
        if self.clutch and self.clutch.generator:
            yield "clutch.generator", self.clutch.generator

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        names, references = [inertia.name for inertia in self.inertias], list(self._references())
        if not names and (references or not self.measured):
            raise InputError('inertias is missing; list them as { name = "…", inertia = "…" }')
        for what, labels in ("inertias", names), ("shafts", [s.label for s in self.shafts]):
            for label, count in Counter(labels).items():
                if count > 1:
                    raise InputError(f"{count} {what} are named {label!r}; give each its own name")
        for place, name in references:
            if name not in names:
                remedy = suggestion(name, names)
                raise InputError(f"{place} is {quoted(name)}, which is no inertia; {remedy}")
        for name in "engine", "propeller", "clutch", "min_speed", "max_speed", "rated_speed":
            self._need(name, "min_speed", "max_speed")
        self._need("clutch", "friction")
        self._need("friction", "clutch")
        self._below("min_speed", "max_speed")
        if self.measured and not self.measured.records:
            raise InputError('measured.records is empty; list them as { file = "…" }')
        if self.measured and not (self.measured.strokes or self.engine):
            raise InputError("measured.strokes is missing, and there is no engine; give 2 or 4")
        return self
