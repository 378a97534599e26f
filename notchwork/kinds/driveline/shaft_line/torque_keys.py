"""The keys of harmonic torques, and of torques against time."""

import math
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import model_validator

from notchwork.core.schema import File, Quantity, Table, Torque, key
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.quantities import (
    ApparentPower,
    ColumnName,
    Frequency,
    MeanTorque,
    Name,
    Order,
    Seconds,
    Speed,
    at_most,
)
from notchwork.kinds.driveline.related import RelatedKeys
from notchwork.kinds.driveline.shaft_line.load_keys import FileKeys

_OF_GENERATOR = "apparent_power", "synchronous_speed", "grid_frequency", "reactance"


class TorqueKeys(RelatedKeys):
    """A harmonic torque on one inertia."""

    inertia: Name = key("Name of the inertia on which the torque acts", sample="pump")
    amplitude: Torque = key("Amplitude of the torque, at rated_speed", sample="200 N*m")
    order: Order | None = key("Order: cycles in one turn of that inertia", None)
    frequency: Frequency | None = key(
        "Fixed frequency of the torque, in place of order", None, sample="100 Hz"
    )
    phase: Annotated[float, Quantity("rad", "90 deg", -math.tau, math.tau)] | None = key(
        "Phase against other torques of the same frequency; by default the worst", None
    )
    speed_exponent: Annotated[float, Quantity("", "2", 0, 4)] = key(
        "Power of the speed with which the amplitude grows: 2 for a pump or a fan", 0.0
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._one_of("order", "frequency")
        return self


class PointKeys(Table):
    """A point of a torque against time."""

    time: Annotated[float, Quantity("s", "0.1 s", 0, 1e4)] = key("Time of this point")
    torque: Annotated[float, Quantity("N*m", "5 kN*m", -1e12, 1e12)] = key(
        "Change of the torque from steady running"
    )


class TransientKeys(FileKeys):
    """A torque against time on one inertia: points, a table, or a generator's short circuit."""

    name: Name | None = key(
        "Name of the event in the results; by default its sort and its inertia", None, sample="jam"
    )
    inertia: Name = key("Name of the inertia on which the torque acts", sample="generator")
    points: Annotated[tuple[PointKeys, ...], at_most(1000)] | None = key(
        "Times and torques, which straight lines join; the last torque is held",
        None,
        sample=[{"time": "0 s", "torque": "0 N*m"}, {"time": "0.1 s", "torque": "5 kN*m"}],
    )
    table: File | None = key(
        "File with the columns time and torque, in place of points", None, sample="start.csv"
    )
    time_column: ColumnName | None = key(
        'Name or number of the table\'s column of time; by default "time"', None, sample="1"
    )
    torque_column: ColumnName | None = key(
        'Name or number of the table\'s column of torque; by default "torque"', None, sample="2"
    )
    short_circuit: Literal["three-phase", "line-to-line"] | None = key(
        'Short circuit of a synchronous generator: "three-phase" or "line-to-line"',
        None,
        sample="three-phase",
    )
    apparent_power: ApparentPower | None = key("Generator's rated apparent power", None)
    synchronous_speed: Speed | None = key("Generator's own rated speed", None, sample="1500 rpm")
    grid_frequency: Frequency | None = key("Electrical frequency", None, sample="50 Hz")
    reactance: Annotated[float, Quantity("", "0.135", 0.01, 2)] | None = key(
        "Generator's subtransient reactance in the direct axis, per unit (X″d)", None
    )
    decay_time: Seconds | None = key(
        "Time in which the short circuit's torque falls to 1/e; by default it does not fall",
        None,
        sample="0.1 s",
    )
    load_torque: MeanTorque | None = key(
        "Torque that the generator takes until the short circuit; by default none", None
    )
    duration: Seconds | None = key(
        "Time to simulate; by default ten periods of the lowest mode, after any table's end", None
    )

    @property
    def label(self) -> str:
        """The event's name in the results."""
        if self.short_circuit:
            return self.name or f"{self.short_circuit} short at {self.inertia}"
        return self.name or f"torque on {self.inertia}"

    @property
    def frequency(self) -> float:
        """The highest angular frequency of a short circuit [rad/s], or 0."""
        multiple = 2 if self.short_circuit == "line-to-line" else 1
        return multiple * math.tau * (self.grid_frequency or 0.0)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if sum(given is not None for given in (self.points, self.table, self.short_circuit)) != 1:
            raise InputError("give one of points, table and short_circuit")
        self._need("short_circuit", *_OF_GENERATOR)
        for name in *_OF_GENERATOR, "decay_time", "load_torque":
            self._need(name, "short_circuit")
        for name in "sheet", "decimal", "time_column", "torque_column":
            self._need(name, "table")
        if self.points == ():
            raise InputError('points is empty; list them as { time = "…", torque = "…" }')
        for place, (before, after) in enumerate(pairwise(self.points or ()), 2):
            if after.time < before.time:
                raise InputError(f"points[{place}] is earlier than the one before; sort them")
        return self
