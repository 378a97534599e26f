"""The losses of a pump's or a motor's three interfaces, and its efficiency."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from models.pump.machine import Machine, efficiencies
from notchwork.core.listings import Column
from notchwork.core.notices import Code, Notice
from notchwork.core.results import Value
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.checks import overrule
from notchwork.kinds.pump.entries import best_number
from notchwork.kinds.pump.fluid import warn_of_temperature
from notchwork.kinds.pump.heat import SHARES, WARMING
from notchwork.kinds.pump.piston import calculation as piston
from notchwork.kinds.pump.piston_pump import motor, plots
from notchwork.kinds.pump.piston_pump.keys import PumpCase
from notchwork.kinds.pump.piston_pump.losses import (
    EFFICIENCIES,
    LOSSES,
    PARTS,
    loss_table,
    numbers_of,
    with_drag,
)
from notchwork.kinds.pump.piston_pump.measured import enter_fitted
from notchwork.kinds.pump.slipper import calculation as slipper
from notchwork.kinds.pump.slipper.keys import build_slipper
from notchwork.kinds.pump.unchecked import skip_unmodelled
from notchwork.kinds.pump.valve_plate import calculation as valve_plate
from notchwork.kinds.pump.valve_plate.keys import build_valve_plate


class _Interface(NamedTuple):
    """An interface's calculation, and the results that the pump repeats beside its losses."""

    calculate: Callable[[PumpCase, Sheet], None]
    repeated: tuple[str, ...]


MAIN_RESULTS = "efficiency", "flow", "torque"
_FACE_RESULTS = "state", "film_state", "film", "least_film"
_INTERFACES = {
    "valve": _Interface(
        valve_plate.calculate, (*_FACE_RESULTS, "tilt", "tilt_direction", "restrictor_bores")
    ),
    "piston": _Interface(piston.calculate, ("friction_force", "pv")),
    "slipper": _Interface(slipper.calculate, (*_FACE_RESULTS, "restrictor_bore")),
}
_TOTALS = {name: (f"{label}, upper bound", "") for name, label in EFFICIENCIES.items()} | {
    "flow": ("Flow through the pressure port", "m^3/s"),
    "torque": ("Shaft torque", "N*m"),
}


def calculate(case: PumpCase, sheet: Sheet) -> None:
    """Enter each interface's film and losses, and the machine's flow, torque and efficiency."""
    machine, loaded = case.machine(), with_drag(case)
    for build in build_valve_plate, build_slipper:
        build(loaded)  # refuses bad input before any FEM runs
    # Here, so that the interfaces do not each repeat it.
    warn_of_temperature(case, sheet, about=None)
    fitted = enter_fitted(case, sheet)
    sheet.add("displacement", "Swept volume", machine.displacement, "m^3/rad")
    sheet.add("ideal_power", "Power with no loss", machine.ideal_power, "W")
    if sheet.with_fem:  # so that every check stands, even if FEM breaks off
        for part in PARTS:
            _work_out(loaded, sheet, part, with_fem=False)
    for part in PARTS:
        _enter_interface(loaded, sheet, part)
    skip_unmodelled(sheet, ["inlet_cavitation", "strength"])
    _add_interface_table(sheet)
    closed = loss_table(sheet.values, "")
    totals = _totals(machine, *numbers_of(closed).sum(axis=1)) if closed else {}
    for name, (label, unit) in _TOTALS.items():
        sheet.add(name, f"{label}, closed form", totals.get(name), unit, approximates=f"fem_{name}")
    main = list(MAIN_RESULTS)
    if by_fem := loss_table(sheet.values, "fem_"):
        _enter_fem_totals(sheet, machine, by_fem)
    if any(not sheet.values[f"{part}_leakage"].approximates for part in PARTS):
        overrule(sheet, list(_TOTALS))
        main = [f"fem_{name}" for name in main]
    motor.enter_motor(case, sheet)
    sheet.exhibits.highlight(*fitted, *main, *motor.MAIN_RESULTS)
    _warn_of_standstill(sheet)
    sheet.exhibits.add_chart("efficiency", partial(plots.efficiency_curves, case, sheet.values))
    sheet.exhibits.add_chart(
        "losses", partial(plots.loss_breakdown, machine, sheet.values), main=True
    )
    sheet.note(
        "Each efficiency is an upper bound: only these three interfaces lose power. Bearings, "
        "seals, churning, the ports and the fluid's compression are left out."
    )


def _warn_of_standstill(sheet: Sheet) -> None:
    if best_number(sheet, "flow") == 0:
        sheet.warn(
            Code.DESIGN,
            "the pump leaks more than it displaces, so it cannot reach this pressure; "
            "raise speed, or lower pressure or clearance",
            about="flow",
        )
    if best_number(sheet, "torque") == 0:
        sheet.warn(
            Code.DESIGN,
            "friction takes all of the motor's torque, so it cannot reach this speed; "
            "raise pressure, or lower speed",
            about="torque",
        )


def _work_out(case: PumpCase, sheet: Sheet, part: str, *, with_fem: bool) -> Sheet:
    """Work the interface `part` out on a sheet of its own, and copy its checks to the pump's."""
    name = PARTS[part].lower()
    own = Sheet(part, case, with_fem, lambda text: sheet.solver.progress(f"{name}, {text}"))
    _INTERFACES[part].calculate(case, own)
    for check_name, check in own.checks.made.items():
        # A doubt that repeats a warning must keep that warning's wording.
        renamed = {notice.text: _in_pump(sheet, part, notice).text for notice in own.notices}
        doubts = tuple(renamed.get(doubt, doubt) for doubt in check.doubts)
        sheet.checks.put(check_name, replace(check, doubts=doubts))
    for mode, unchecked in own.checks.skipped.items():
        sheet.checks.skip(mode, unchecked.text, keys=unchecked.keys)
    return own


def _enter_interface(case: PumpCase, sheet: Sheet, part: str) -> None:
    """Enter the checks, the main results, the warnings and the fields of the interface `part`."""
    own = _work_out(case, sheet, part, with_fem=sheet.with_fem)
    for name in *_INTERFACES[part].repeated, *LOSSES, *SHARES, *WARMING:
        for prefix in "", "fem_":
            if value := own.values.get(prefix + name):
                label = f"{PARTS[part]}: {value.label[0].lower()}{value.label[1:]}"
                approximates = value.approximates and _name_in_pump(part, value.approximates)
                copy = replace(value, label=label, approximates=approximates)
                sheet.put(_name_in_pump(part, prefix + name), copy)
    for notice in own.notices:
        if (moved := _in_pump(sheet, part, notice)) not in sheet.notices:
            sheet.warn(moved.code, moved.text, about=moved.about, stop=moved.stop)
    sheet.exhibits.add_fields_of(own.exhibits)


def _in_pump(sheet: Sheet, part: str, notice: Notice) -> Notice:
    """A warning of one `part` as the pump gives it. That about the fluid is given once for all."""
    general = replace(notice, about=None)
    if general in sheet.notices:
        return general
    about = notice.about and _name_in_pump(part, notice.about)
    return replace(notice, text=f"{PARTS[part].lower()}: {notice.text}", about=about)


def _add_interface_table(sheet: Sheet) -> None:
    """A row for each interface, by FEM if that gave all the losses."""
    prefix, method = ("fem_", "FEM") if loss_table(sheet.values, "fem_") else ("", "formula")

    def cells(name: str) -> list[float | str | None]:
        found = (sheet.values.get(f"{prefix}{part}_{name}") for part in PARTS)
        return [v.value if v and isinstance(v.value, float | str) else None for v in found]

    columns = [
        Column(f"Interface, by {method}", list(PARTS.values())),
        Column("State", [state or "touches" for state in cells("state")]),  # a piston always does
        Column("Film", cells("film"), "m"),
        Column("Leakage", cells("leakage"), "m^3/s"),
        Column("Friction", cells("friction_power"), "W"),
        Column("Loss [%]", [100 * s if isinstance(s, float) else s for s in cells("loss_share")]),
        Column("Warming [K]", cells("temperature_rise")),
    ]
    sheet.exhibits.add_table("", columns, main=True)


def _name_in_pump(part: str, name: str) -> str:
    """The pump's name for the result `name` of one `part`.

    >>> _name_in_pump("valve", "fem_leakage")
    'fem_valve_leakage'
    """
    prefix = "fem_" if name.startswith("fem_") else ""
    return f"{prefix}{part}_{name.removeprefix(prefix)}"


def _totals(machine: Machine, leakage: float, friction: float) -> dict[str, float]:
    found = dict(zip(EFFICIENCIES, efficiencies(machine, leakage, friction), strict=True))
    return found | {
        "flow": machine.delivered_flow(leakage),
        "torque": machine.shaft_torque(friction),
    }


def _enter_fem_totals(sheet: Sheet, machine: Machine, losses: list[list[Value]]) -> None:
    """Enter the totals by FEM. Their errors are those of the `losses`, added with like sign."""
    numbers = numbers_of(losses)
    errors = np.array([[value.error for value in row] for row in losses], dtype=float)
    settled = all(value.status == "converged" for row in losses for value in row)
    found = _totals(machine, *numbers.sum(axis=1))
    worse = _totals(machine, *(numbers * (1 + np.nan_to_num(errors))).sum(axis=1))
    for name, (label, unit) in _TOTALS.items():
        error = abs(worse[name] - found[name]) / (found[name] or 1.0)
        sheet.put(
            f"fem_{name}",
            Value(
                float(found[name]),
                unit,
                label,
                None if np.isnan(errors).any() else float(error),
                "converged" if settled else "unsettled",
            ),
        )
