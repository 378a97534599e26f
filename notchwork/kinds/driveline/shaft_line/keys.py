"""The keys of a shaft line."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from models.shaftline.line import GROUND
from notchwork.core.schema import (
    Case,
    Quantity,
    assumed,
    key,
)
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.kinds.driveline.quantities import (
    Speed,
    at_most,
    whole,
)
from notchwork.kinds.driveline.related import RelatedKeys
from notchwork.kinds.driveline.shaft_line.line_keys import GearKeys, InertiaKeys, Link, ShaftKeys
from notchwork.kinds.driveline.shaft_line.load_keys import (
    ClutchKeys,
    EngineKeys,
    FrictionKeys,
    MeasuredKeys,
    PropellerKeys,
)
from notchwork.kinds.driveline.shaft_line.ship import SHIP
from notchwork.kinds.driveline.shaft_line.torque_keys import TorqueKeys, TransientKeys

EXAMPLE = SHIP


class LineCase(Case, RelatedKeys):
    """The keys of a shaft line. Speeds are the engine's, or else the first inertia's."""

    inertias: Annotated[tuple[InertiaKeys, ...], at_most(200)] = key("Rigid rotors of the line", ())
    shafts: Annotated[tuple[ShaftKeys, ...], at_most(300)] = key(
        'Shafts, elastic couplings and viscous dampers, between inertias or to the "ground"', ()
    )
    gears: Annotated[tuple[GearKeys, ...], at_most(200)] = key(
        "Gear meshes between the inertias", ()
    )
    modes: Annotated[int, whole(0, 12)] = key("Number of mode shapes to give", 3)
    damping_ratio: Annotated[float, Quantity("", "0.01", 0, 1)] = assumed(
        "Damping ratio added to every mode, for what the listed dampers leave out",
        "1 %",
        lambda _: 0.01,
    )
    min_speed: Annotated[float, Quantity("rad/s", "130 rpm", 0, 1e5)] | None = key(
        "Lowest running speed of the engine, or else of the first inertia", None
    )
    max_speed: Speed | None = key(
        "Highest running speed of the engine, or else of the first inertia", None
    )
    rated_speed: Speed | None = key(
        "Speed at full power, for the propeller and the IACS limits; by default max_speed", None
    )
    speed_steps: Annotated[int, whole(2, 2000)] = key(
        "Number of even speeds in the forced response; every resonance is added", 200
    )
    run_steps: Annotated[int, whole(0, 200)] = key(
        "Number of speeds in the simulated run up and down; 0 skips the run", 40
    )
    decimal: Literal[".", ","] | None = key(
        "Decimal mark in the files, if they leave it open", None, sample="."
    )
    engine: EngineKeys | None = key("Piston engine that excites the line", None)
    propeller: PropellerKeys | None = key("Propeller that excites and damps the line", None)
    torques: Annotated[tuple[TorqueKeys, ...], at_most(50)] = key(
        "Further harmonic torques, each of an order or a fixed frequency", ()
    )
    transients: Annotated[tuple[TransientKeys, ...], at_most(10)] = key(
        "Torques against time, such as a short circuit; each is an event of its own", ()
    )
    clutch: ClutchKeys | None = key("Clutch that slides in order to hold a generator's speed", None)
    friction: FrictionKeys | None = key("Friction coefficient of the clutch against slip", None)
    measured: MeasuredKeys | None = key(
        "Measured torque, to check it and to look for self-excited vibration", None
    )

    def springs(self) -> tuple[ShaftKeys, ...]:
        """The shafts, and then the elastic meshes."""
        return (*self.shafts, *filter(None, (gear.spring for gear in self.gears)))

    def _references(self) -> Iterator[tuple[str, Any]]:
        """Each key that names an inertia, and its value."""
        links: dict[str, Link] = {f"shafts[{n}]": s for n, s in enumerate(self.shafts, 1)}
        links |= {f"gears[{n}]": gear for n, gear in enumerate(self.gears, 1)}
        for place, link in (links | ({"clutch": self.clutch} if self.clutch else {})).items():
            if link.start == link.end:
                raise InputError(f"{place} joins {link.start!r} to itself; name two inertias")
            for end, name in ("from", link.start), ("to", link.end):
                if not (name == GROUND and isinstance(link, ShaftKeys)):
                    yield f"{place}.{end}", name
        for number, torque in enumerate(self.torques, 1):
            yield f"torques[{number}].inertia", torque.inertia
        for number, transient in enumerate(self.transients, 1):
            yield f"transients[{number}].inertia", transient.inertia
        for number, name in enumerate(self.engine.cylinders if self.engine else (), 1):
            yield f"engine.cylinders[{number}]", name
        if self.propeller:
            yield "propeller.inertia", self.propeller.inertia
        if self.clutch and self.clutch.generator:
            yield "clutch.generator", self.clutch.generator

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        names = [inertia.name for inertia in self.inertias]
        references = list(self._references())
        if not names and (references or not self.measured):
            raise InputError('inertias is missing; list them as { name = "…", inertia = "…" }')
        labels = [shaft.label for shaft in self.springs()]
        events = [transient.label for transient in self.transients]
        for what, given in ("inertias", names), ("shafts", labels), ("transients", events):
            for label, count in Counter(given).items():
                if count > 1:
                    raise InputError(f"{count} {what} are named {label!r}; give each its own name")
        for place, name in references:
            if name not in names:
                is_shaft = place.startswith("shafts")
                remedy = suggestion(name, [*names, GROUND] if is_shaft else names)
                raise InputError(f"{place} is {quoted(name)}, which is no inertia; {remedy}")
        for name in "engine", "propeller", "clutch", "min_speed", "max_speed", "rated_speed":
            self._need(name, "min_speed", "max_speed")
        self._need("clutch", "friction")
        self._need("friction", "clutch")
        self._below("min_speed", "max_speed")
        if not self.max_speed and any(t.order or t.speed_exponent for t in self.torques):
            raise InputError(
                "a torque that follows the speed needs min_speed and max_speed; add both"
            )
        if (self.torques or self.transients) and not labels:
            raise InputError("shafts is missing, so that no torque can strain anything; add one")
        ends = {end for shaft in self.shafts for end in (shaft.start, shaft.end)}
        if self.clutch and GROUND in ends - set(names):
            raise InputError(
                "a line with a clutch turns freely, so no shaft can end at the ground; "
                "put a large inertia there"
            )
        if self.measured and self.measured.shaft and self.measured.shaft not in labels:
            name = self.measured.shaft
            remedy = (
                suggestion(name, labels) if labels else "give measured.permissible_torque instead"
            )
            raise InputError(f"measured.shaft is {quoted(name)}, which is no shaft; {remedy}")
        if self.measured and not self.measured.records:
            raise InputError('measured.records is empty; list them as { file = "…" }')
        if self.measured and not (self.measured.strokes or self.engine):
            raise InputError("measured.strokes is missing, and there is no engine; give 2 or 4")
        return self
