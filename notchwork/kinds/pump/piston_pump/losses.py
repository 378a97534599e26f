"""The losses of the pump's three interfaces, gathered from their results."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from models.arrays import Floats
from models.pump.machine import efficiencies
from notchwork.core.results import Value
from notchwork.kinds.pump.piston.keys import build_piston
from notchwork.kinds.pump.piston_pump.keys import PumpCase
from notchwork.kinds.pump.slipper.keys import build_slipper
from notchwork.kinds.pump.valve_plate.calculation import losses, rest_of
from notchwork.kinds.pump.valve_plate.keys import build_valve_plate

PARTS = {"valve": "Valve plate", "piston": "Pistons", "slipper": "Slippers"}
LOSSES = "leakage", "friction_power"
EFFICIENCIES = {
    "volumetric_efficiency": "Volumetric efficiency",
    "mechanical_efficiency": "Mechanical efficiency",
    "efficiency": "Overall efficiency",
}


def loss_table(values: Mapping[str, Value], prefix: str) -> list[list[Value]] | None:
    """A row of the interfaces' leakages and one of their friction powers; None if one is lacking.

    Args:
        values: The pump's results by name.
        prefix: "fem_" for the FEM values, or "" for the closed forms.
    """
    found = [[values.get(f"{prefix}{part}_{name}") for part in PARTS] for name in LOSSES]
    known = [[v for v in row if v and isinstance(v.value, float)] for row in found]
    return known if known == found else None


def numbers_of(table: list[list[Value]]) -> Floats:
    """The numbers of a `loss_table`, in m³/s and W."""
    return np.array([[value.value for value in row] for row in table], dtype=float)


def efficiencies_at(case: PumpCase, pressure: float, speed: float) -> tuple[float, float, float]:
    """The three `EFFICIENCIES` by the closed forms, at another `pressure` [Pa] and `speed` [rad/s].

    The restrictors stay those that the case gives, or sizes for its own operating point.
    """
    machine = replace(case.machine(), pressure=pressure, speed=speed)
    plate = replace(build_valve_plate(case), machine=machine)
    valve = losses(case, plate, rest_of(case, plate))
    if not valve:
        return math.nan, math.nan, math.nan
    pistons = replace(build_piston(case), machine=machine).cycle()
    slipper, restrictor = build_slipper(case)
    slippers = replace(slipper, machine=machine).running(
        restrictor, case.roughness, case.contact_friction, case.tilting_moment
    )
    leakage = valve["leakage"] + pistons.leakage + slippers.leakage
    friction = valve["friction_power"] + pistons.friction_power + slippers.friction_power
    return efficiencies(machine, leakage, friction)
