"""The keys of what loads a line: engine, propeller and clutch; and of measured torque."""

import math
import re
from collections import Counter
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from models.shaftline.clutch import CONTINUOUS_PV
from notchwork.core.schema import (
    File,
    Length,
    Quantity,
    Table,
    Torque,
    assumed,
    key,
)
from notchwork.inputs.errors import InputError
from notchwork.inputs.numerals import normalise
from notchwork.kinds.driveline.quantities import (
    PV,
    Coefficient,
    ColumnName,
    Faces,
    Frequency,
    Name,
    Order,
    Power,
    Seconds,
    SheetName,
    Speed,
    at_most,
    whole,
)
from notchwork.kinds.driveline.related import RelatedKeys
from notchwork.kinds.driveline.shaft_line.line_keys import Link

_SHORTEST_ROD = 0.6  # of the stroke; at 0.5 the crank could not turn
_Harmonic = Annotated[float, Quantity("Pa", "0.3 MPa", -1e8, 1e8)]


class HarmonicKeys(Table):
    """A term of the gas torque of one cylinder, over piston area and crank radius."""

    order: Order = key("Order: cycles in one turn of the crank")
    sine: _Harmonic = key("Sine term of the tangential pressure, from the firing top dead centre")
    cosine: _Harmonic = key("Cosine term of the tangential pressure", 0.0)
    speed: Speed | None = key(
        "Engine speed at which this row holds, in a table for several speeds", None
    )


def _dashed(given: object) -> object:
    """Read a firing order that is typed as "1-3-4-2", "1 3 4 2" or "1342"."""
    if isinstance(given, bool) or not isinstance(given, str | int):
        return given
    text = normalise(str(given))
    if re.fullmatch("[1-9]{1,9}", text):
        return [int(digit) for digit in text]
    if re.fullmatch("[0-9]{1,3}(( ?[-,] ?| )[0-9]{1,3})+", text):
        return [int(number) for number in re.findall("[0-9]+", text)]
    raise InputError('write the cylinders with dashes between them, as in "1-3-4-2"')


class FileKeys(RelatedKeys):
    """How to read the table in a file."""

    sheet: SheetName | None = key(
        "Name of the sheet to read, or its number from 1, if the file is a workbook",
        None,
        sample="Sheet1",
    )
    decimal: Literal[".", ","] | None = key(
        "Decimal mark in this file, if its numbers leave it open", None, sample="."
    )


class EngineKeys(FileKeys):
    """A piston engine with equal cylinders."""

    strokes: Literal[2, 4] = key("Strokes in a working cycle: 2 or 4", sample=4)
    cylinders: Annotated[tuple[Name, ...], at_most(32)] = key(
        "Name of the inertia of each cylinder, from cylinder 1 on", sample=["c1", "c2", "c3", "c4"]
    )
    firing_order: Annotated[
        tuple[Annotated[int, whole(1, 999)], ...], at_most(64), BeforeValidator(_dashed)
    ] = key("Cylinders in the order in which they fire", sample="1-3-4-2")
    firing_angles: (
        Annotated[
            tuple[Annotated[float, Quantity("rad", "90 deg", 0, 4 * math.pi)], ...], at_most(32)
        ]
        | None
    ) = key(
        "Crank angle of each place in firing_order; by default evenly spaced",
        None,
        sample=["0 deg", "50 deg", "103 deg", "154 deg", "206 deg", "257 deg", "309 deg"],
    )
    bore: Length = key("Bore of a cylinder", sample="370 mm")
    stroke: Length = key("Stroke of a piston", sample="880 mm")
    rod_length: Length = key("Length of a connecting rod, between centres", sample="1400 mm")
    reciprocating_mass: Annotated[float, Quantity("kg", "700 kg", 0, 1e6)] = key(
        "Reciprocating mass of one cylinder"
    )
    pressure_curve: File | None = key(
        "File with the columns angle and pressure, and perhaps speed", None, sample="pressure.csv"
    )
    harmonics: Annotated[tuple[HarmonicKeys, ...], at_most(1000)] | None = key(
        "Harmonics of the gas pressure, in place of pressure_curve",
        None,
        sample=[{"order": 1, "sine": "1.7 MPa"}],
    )
    max_order: Annotated[float, Quantity("", "16", 1, 48)] | None = key(
        "Highest order to include; by default the highest in harmonics, or the first 24 of the "
        "cycle",
        None,
    )
    misfiring_cylinders: Annotated[tuple[Annotated[int, whole(1, 32)], ...], at_most(32)] | None = (
        key(
            "Cylinders that misfire, one at a time; by default all, and [] for none",
            None,
            sample=[1],
        )
    )
    compression_ratio: Annotated[float, Quantity("", "14", 1.5, 40)] | None = key(
        "Compression ratio, for the gas torque that a misfiring cylinder keeps; by default none",
        None,
    )
    charge_pressure: Annotated[float, Quantity("Pa", "2.5 bar", 1e4, 2e6)] | None = key(
        "Absolute pressure in a misfiring cylinder at the start of compression", None
    )

    @property
    def misfiring(self) -> list[int]:
        """The numbers of the cylinders that misfire in turn. One alone would stop the engine."""
        count = len(self.cylinders)
        if self.misfiring_cylinders is None:
            return list(range(1, count + 1)) if count > 1 else []
        return sorted(set(self.misfiring_cylinders))

    @model_validator(mode="after")
    def _fires(self) -> Self:
        self._one_of("pressure_curve", "harmonics")
        self._need("sheet", "pressure_curve")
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
        if max(self.misfiring, default=0) > count:
            raise InputError(
                f"misfiring_cylinders names a cylinder {self.misfiring[-1]}; give numbers from 1 "
                f"to {count}"
            )
        self._need("compression_ratio", "charge_pressure")
        self._need("charge_pressure", "compression_ratio")
        angles = self.firing_angles
        if angles is not None and (
            len(angles) != count
            or sorted(angles) != list(angles)
            or angles[-1] >= self.strokes * math.pi
        ):
            raise InputError(
                f"firing_angles must be {count} ascending angles below {180 * self.strokes} deg"
            )
        if self.rod_length < _SHORTEST_ROD * self.stroke:
            raise InputError("rod_length is below 0.6 times stroke; check both")
        return self


class PropellerKeys(Table):
    """A fixed-pitch propeller."""

    inertia: Name = key(
        "Name of the propeller's inertia, which includes the entrained water", sample="propeller"
    )
    blades: Annotated[int, whole(2, 12)] = key("Number of blades", sample=4)
    power: Power = key("Power that the propeller takes at rated_speed")
    excitation: Annotated[tuple[Annotated[float, Quantity("", "0.06", 0, 1)], ...], at_most(6)] = (
        key(
            "Vibratory torque over mean torque, at the blade order and at its multiples",
            sample=[0.06, 0.02],
        )
    )
    damping_factor: Annotated[float, Quantity("", "2", 0, 10)] = key(
        "Propeller's damping over its torque/speed; 2 is the slope of the propeller law", 2.0
    )


class ClutchKeys(Link):
    """A sliding clutch from the driving side to the driven one, and its control."""

    inner_radius: Length = key("Inner radius of the friction faces (r1)", sample="80 mm")
    outer_radius: Length = key("Outer radius of the friction faces (r2)", sample="111 mm")
    faces: Faces = key("Number of faces that rub: one less than the plates (z)", sample=20)
    generator: Name | None = key(
        'Name of the inertia whose speed is held; by default "to"', None, sample="generator"
    )
    held_speed: Speed = key("Speed at which the control holds the generator", sample="1200 rpm")
    power: Power = key("Power that the generator takes")
    gain: Annotated[float, Quantity("N*s/rad", "100 N/rpm", 1e-6, 1e12)] = key(
        "Gain of the control: pressing force over the generator's speed error"
    )
    integral_time: Seconds = key("Integral time of the control")
    lag: Seconds = key("Time by which the oil pressure lags behind the control", sample="0.05 s")
    governor_time: Seconds = key("Time in which the engine's governor restores the mean speed", 1.0)
    continuous_pv: PV = assumed(
        "Lining's limit of pressure times sliding speed, in continuous use",
        "the rule of thumb in Hidaka et al. (1989)",
        lambda _: CONTINUOUS_PV,
    )

    @model_validator(mode="after")
    def _annulus(self) -> Self:
        self._below("inner_radius", "outer_radius")
        return self


class FrictionKeys(FileKeys):
    """μ = sliding + (static − sliding) exp(−slip/decay_slip) + slope · slip, or a table."""

    static: Coefficient | None = key("Friction coefficient at no slip", None, sample=0.11)
    sliding: Coefficient | None = key(
        "Friction coefficient at high slip, without the part from slope", None, sample=0.08
    )
    decay_slip: Speed | None = key(
        "Slip at which the excess of static over sliding has fallen to 1/e", None, sample="32 rpm"
    )
    slope: Annotated[float, Quantity("s/rad", "1e-5 1/rpm", -10, 10)] = key(
        "Rise of the friction coefficient with slip, from the oil's viscosity", 0.0
    )
    table: File | None = key(
        "File with the columns slip and friction, in place of the other keys",
        None,
        sample="friction.csv",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._one_of("static", "table")
        self._need("sheet", "table")
        for name in "sliding", "decay_slip", "slope":
            if self.table and name in self.model_fields_set:
                raise InputError(f"table replaces the formula; remove {name}")
        self._need("static", "sliding", "decay_slip")
        return self


class RecordKeys(FileKeys):
    """A measured record."""

    file: File = key(
        "File with the columns time and torque, and perhaps speed", sample="torque.csv"
    )
    speed: Speed | None = key("Engine speed, if the file has no column for it", None)
    time_column: ColumnName | None = key(
        'Name or number of the column of time; by default "time"', None, sample="X_Value"
    )
    torque_column: ColumnName | None = key(
        'Name or number of the column of torque, with any missing unit; by default "torque"',
        None,
        sample="3 [kN*m]",
    )
    speed_column: ColumnName | None = key(
        'Name or number of the column of engine speed; by default "speed"', None, sample="Tacho"
    )


class MeasuredKeys(Table):
    """Measured torque, and what is known to excite it."""

    records: Annotated[tuple[RecordKeys, ...], at_most(200)] = key(
        "Records of the torque in one shaft", sample=[{"file": "torque.csv"}]
    )
    strokes: Literal[2, 4] | None = key(
        "Strokes in the engine's cycle, 2 or 4; needed if the case has no [engine]", None, sample=2
    )
    other_orders: Annotated[tuple[Order, ...], at_most(20)] = key(
        "Further orders of the engine's speed that have a known source, with their multiples",
        (),
        sample=[2.5],
    )
    other_frequencies: Annotated[tuple[Frequency, ...], at_most(20)] = key(
        "Fixed frequencies that have a known source, with their multiples", (), sample=["20 Hz"]
    )
    speed_tolerance: Annotated[float, Quantity("", "0.005", 1e-5, 0.05)] = key(
        "Share by which the true speed may differ from the stated one", 0.005
    )
    shaft: Name | None = key(
        "Name of the shaft that was measured, whose limits then apply", None, sample="coupling"
    )
    permissible_torque: Torque | None = key(
        "Permissible amplitude of the measured vibratory torque", None, sample="5.2 kN*m"
    )
