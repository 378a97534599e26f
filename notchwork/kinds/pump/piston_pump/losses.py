"""The losses of the pump's three interfaces, gathered from their results."""

import math
from collections.abc import Mapping

import numpy as np

from models.arrays import Floats
from models.pump.machine import efficiencies
from notchwork.core.results import Value
from notchwork.inputs.errors import InputError
from notchwork.kinds.pump.piston.keys import build_piston, run_piston
from notchwork.kinds.pump.piston_pump.keys import PumpCase
from notchwork.kinds.pump.slipper.keys import build_slipper, run_slipper
from notchwork.kinds.pump.valve_plate.calculation import losses, run_block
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


def with_drag(case: PumpCase, friction: float | None = None) -> PumpCase:
    """The case with the pistons' `friction` [N] as its piston_drag, unless it has one.

    By default, that friction is the one by the closed forms.
    """
    if case.piston_drag is not None:
        return case
    if friction is None:
        friction = run_piston(case, build_piston(case))[1].friction_force
    return case.model_copy(update={"piston_drag": friction})


def as_built(case: PumpCase) -> PumpCase:
    """The case with the bores that it sizes for its own operating point, as if they were given."""
    loaded = with_drag(case)
    pads = build_valve_plate(loaded).pads
    bores = {f"restrictor_diameter_{pad.number}": pad.restrictor.diameter for pad in pads}
    bores["restrictor_error"] = 0.0
    if restrictor := build_slipper(loaded)[1]:
        slipper = {"slipper_restrictor_diameter": restrictor.diameter, "slipper_design_film": None}
        return case.model_copy(update=bores | slipper)
    return case.model_copy(update=bores)


def face_losses(case: PumpCase, piston_friction: float) -> tuple[float, float] | None:
    """The leakage [m³/s] and the friction [W] of valve plate and slippers, by the closed forms.

    It is None if the block has no place, or the `piston_friction` [N] holds a motor's pistons.
    """
    loaded = with_drag(case, piston_friction)
    try:
        plate, rest, _ = run_block(loaded, build_valve_plate(loaded))
    except InputError:
        return None
    if not (valve := losses(loaded, plate, rest)):
        return None
    slippers = run_slipper(loaded, *build_slipper(loaded))[1]
    return valve["leakage"] + slippers.leakage, valve["friction_power"] + slippers.friction_power


def efficiencies_at(built: PumpCase, pressure: float, speed: float) -> tuple[float, float, float]:
    """The three `EFFICIENCIES` by the closed forms, at another `pressure` [Pa] and `speed` [rad/s].

    The case is `as_built`, so that its restrictors stay. They are NaN if the block has no place.
    """
    case = built.model_copy(update={"pressure": pressure, "speed": speed})
    pistons = run_piston(case, build_piston(case))[1]
    if not (faces := face_losses(case, pistons.friction_force)):
        return math.nan, math.nan, math.nan
    leakage, friction = faces
    return efficiencies(
        case.machine(), leakage + pistons.leakage, friction + pistons.friction_power
    )
