"""The table of critical speeds, and the margins of torques that have a fixed frequency."""

from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline import criticals
from models.shaftline.response import Forcing
from notchwork.core.listings import Column
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line import sweeps
from notchwork.kinds.driveline.shaft_line.machine import Machine

_REACH = 0.2  # the widest margin that is listed, beside the nearest on each side
_NARROW = 0.1  # a fixed frequency with less margin gets a warning
_CANCELLED = 1e-9  # of the largest excitation
_UNEXCITED_ORDERS = 1.0, 2.0  # of unbalance and misalignment
_MOST_MAIN_ROWS = 3
_MOST_WARNINGS = 3


class _Row(NamedTuple):
    critical: criticals.Critical
    frequency: float
    is_stuck: bool
    forcing: Forcing


def enter_criticals(machine: Machine, sheet: Sheet) -> None:
    """Enter on a `sheet` where a `machine`'s orders meet its modes, in or near its range."""
    if machine.is_forced:
        _enter_fixed_margin(machine, sheet)
    rows = _rows(machine) if machine.has_speeds else []
    if not rows:
        return
    speeds, modes, orders, margins = np.transpose([row.critical for row in rows])
    hertz = [row.frequency / (2 * np.pi) for row in rows]
    sheet.add("critical_speeds", "Critical speeds in or near the running range", speeds, "rad/s")
    sheet.add("critical_modes", "Mode of each critical speed", modes + 1)
    sheet.add("critical_orders", "Order of each critical speed", orders)
    sheet.add("critical_frequencies", "Frequency of each critical speed", hertz, "Hz")
    sheet.add("critical_margins", "Margin of each critical speed from the running range", margins)
    numbers = [f"{r.critical.mode + 1}{', clutch stuck' if r.is_stuck else ''}" for r in rows]
    columns = [
        Column("Speed", speeds.tolist(), "rad/s"),
        Column("Mode", numbers),
        Column("Frequency", hertz, "Hz"),
        Column("Order", orders.tolist()),
        Column("Margin", [_margin_text(row.critical, machine) for row in rows]),
    ]
    ranks = margins
    if machine.is_forced:
        names, torques = _strained_shafts(rows)
        columns += [Column("Most strained", names), Column("Torque of the order", torques, "N*m")]
        ranks = margins - np.array([torque or 0.0 for torque in torques])
    # A failing check needs the screen for its advice.
    has_room = all(check.status == "pass" for check in sheet.checks.made.values())
    has_room = has_room and not (machine.case.clutch or machine.case.transients)
    fits = len(rows) <= _MOST_MAIN_ROWS
    if has_room and not fits:
        first = np.sort(np.argsort(ranks, kind="stable")[:_MOST_MAIN_ROWS])
        few = [column._replace(cells=[column.cells[row] for row in first]) for column in columns]
        title = f"Critical speeds: the {len(first)} that matter most, of {len(rows)}"
        sheet.exhibits.add_table(title, few, main=True)
    covers = [name for name in sheet.values if name.startswith("critical_")]
    sheet.exhibits.add_table("Critical speeds", columns, covers=covers, main=has_room and fits)


def _frequencies(forcing: Forcing, speed: float) -> Floats:
    """The natural frequencies; the damped ones if a viscous damper drags its ring along."""
    if all(shaft.stiffness for shaft in forcing.line.shafts):
        return forcing.line.modes.frequencies
    return np.sort(np.abs(forcing.poles(speed)))


def _excited_orders(forcing: Forcing, speeds: Floats) -> list[float]:
    if not forcing.sources:
        return list(_UNEXCITED_ORDERS)
    orders = set()
    for source in forcing.sources:
        sizes = np.abs(source.torques(speeds)).max(axis=(0, 2))
        orders |= set(source.orders[sizes > _CANCELLED * sizes.max()].round(9).tolist())
    return sorted(orders - {0.0})


def _rows(machine: Machine) -> list[_Row]:
    low, high = machine.speed_range
    locking = machine.drive.locking_speed if machine.drive else 0.0
    rows = []
    for line in machine.lines:
        forcing = machine.forcing(line)
        is_stuck = line is not machine.line
        frequencies = _frequencies(forcing, high).tolist()
        orders = _excited_orders(forcing, np.array([low, high]))
        rows += [
            _Row(critical, frequencies[critical.mode], is_stuck, forcing)
            for critical in criticals.criticals(frequencies, orders, low, high)
            if (critical.speed < locking) == is_stuck
        ]
    rows.sort(key=lambda row: row.critical)
    below = [row for row in rows if row.critical.speed < low]
    above = [row for row in rows if row.critical.speed > high]
    nearest = {row.critical for row in below[-1:] + above[:1]}
    return [row for row in rows if row.critical.margin <= _REACH or row.critical in nearest]


def _margin_text(critical: criticals.Critical, machine: Machine) -> str:
    if not critical.margin:
        return "inside"
    side = "above" if critical.speed > machine.speed_range[1] else "below"
    return f"{np.floor(1000 * critical.margin) / 10:g} % {side}"


def _strained_shafts(rows: list[_Row]) -> tuple[list[str], list[float | None]]:
    """The shaft that each mode strains most; and its torque, if the speed is a running speed."""
    names = []
    torques: list[float | None] = []
    for critical, frequency, _, forcing in rows:
        line = forcing.line
        place = line.straining_shaft(int(np.abs(line.modes.frequencies - frequency).argmin()))
        names.append(line.shafts[place].name)
        torques.append(
            None if critical.margin else forcing.torque_of(critical.order, critical.speed, place)
        )
    return names, torques


def _enter_fixed_margin(machine: Machine, sheet: Sheet) -> None:
    """Such a torque is solved at its own frequency alone, so a resonance beside it is unseen."""
    found = {
        (abs(natural / fixed - 1), fixed, natural)
        for forcing, _, end in sweeps.usual_spans(machine)
        for fixed in forcing.fixed_frequencies[forcing.fixed_frequencies > 0].tolist()
        for natural in _frequencies(forcing, end).tolist()
    }
    if not found:
        return
    label = "Least margin of a natural frequency from a fixed excitation"
    sheet.add("frequency_margin", label, min(found)[0], rounding="down")
    for margin, fixed, natural in sorted(found)[:_MOST_WARNINGS]:
        if margin < _NARROW:
            sheet.warn(
                Code.DESIGN,
                f"the torque at {fixed / (2 * np.pi):.4g} Hz lies only {100 * margin:.2g} % from "
                f"the mode at {natural / (2 * np.pi):.4g} Hz; a small error in a stiffness or an "
                "inertia changes the vibration greatly",
                about="frequency_margin",
            )
