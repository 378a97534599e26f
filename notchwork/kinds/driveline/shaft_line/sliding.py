"""The sliding clutch in a line: its duty, its stability, and the cures."""

import math
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline import clutch, friction, margins, stability
from models.shaftline.drive import Drive
from models.shaftline.response import ranges_above
from notchwork.core.listings import Column
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.pv import check_pv, pressure_doubts
from notchwork.kinds.driveline.quantities import MOST_FACES
from notchwork.kinds.driveline.shaft_line import clutch_plots
from notchwork.kinds.driveline.shaft_line.loading import Range
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import doubts_about, spans
from notchwork.kinds.driveline.shaft_line.modes import warn_of_coarse_shafts

_MOST_TURNS = 2  # of a smooth friction curve: it may fall, rise and fall again
_LEAST_GROWTH = 1e-6  # 1/s; a slower growth is round-off
_BETWEEN_SPEEDS = 1.005  # on a cure, which is found at the speeds of the scan alone
_CLEARANCE = 0.05  # of the slip; at the very edge of its range a vibration hardly dies out
_LEVEL_FRICTION = "Choose a lining and oil whose friction does not fall with slip"


class Sliding(NamedTuple):
    """What the analysis of sliding found.

    Attributes:
        margin: The least margin against self-excited vibration.
        unstable: The ranges in which a small disturbance grows.
        vibrating: The ranges in which some vibration lasts, with the required safety factor.
        barred: Those with some clearance, and the ranges in which PV is too high.
        failure: What happens if the margin is below 1, as a clause.
        advice: The remedy for too small a margin.
    """

    margin: margins.Margin
    unstable: list[Range]
    vibrating: list[Range]
    barred: list[Range]
    failure: str
    advice: str


def enter_sliding(machine: Machine, drive: Drive, sheet: Sheet) -> Sliding:
    """Enter the duty and the stability of a `machine`'s clutch, whose equations are `drive`."""
    required = machine.case.required_safety_factor
    speeds = stability.scan_speeds(drive, *machine.speed_range)
    barred = _enter_duty(machine, drive, speeds, sheet)
    sheet.exhibits.highlight("utilisation", "cycle_utilisation", "locking_speed")
    _warn_of_scatter(machine, sheet)
    margin = margins.least_margin(drive, speeds)
    speeds = np.union1d(speeds, [margin.speed])
    unstable = _enter_growth(drive, speeds, sheet)
    slope = margins.factored_slope(drive, margin.speed, margin.factor if margin.damping else 1.0)
    first_root = stability.roots(drive, margin.speed, slope)[0]
    if math.isfinite(margin.factor):
        warn_of_coarse_shafts(machine, first_root.value.imag, "stable", sheet)
    if margin.factor >= required:
        return Sliding(margin, unstable, [], barred, "The clutch excites the line", _LEVEL_FRICTION)

    vibrating = margins.vibrating_ranges(drive, speeds, required)
    for start, end in vibrating:
        slips = start - drive.locking_speed, end - drive.locking_speed
        barred.append((start - _CLEARANCE * slips[0], end + _CLEARANCE * slips[1]))
    root = _enter_unstable_mode(drive, speeds, unstable, sheet) if unstable else first_root
    hertz = root.value.imag / (2 * np.pi)
    failure = f"The clutch excites the line at {hertz:.3g} Hz"
    advice = _LEVEL_FRICTION + _enter_cures(drive, speeds, root.mode, required, sheet)
    if margin.factor == 0:
        failure = f"The clutch's speed control excites the line at {hertz:.3g} Hz"
        if first_root.mode is None:
            failure = "The clutch's speed control hunts"
        advice = _advice_on_control(drive, speeds)
    return Sliding(margin, unstable, vibrating, barred, failure, advice)


def _advice_on_control(drive: Drive, speeds: Floats) -> str:
    change = margins.steadying_control(drive, speeds)
    if not change:
        return "Lower clutch.gain and clutch.lag, raise clutch.integral_time, and add damping"
    name, value = change
    verb = "Raise" if name == "integral_time" else "Lower"
    return f"{verb} clutch.{name} to {format_quantity(value, 'N*s/rad' if name == 'gain' else 's')}"


def check_stability(sliding: Sliding, cycle: float, overload: str, sheet: Sheet) -> None:
    """Enter the check against self-excited vibration.

    Args:
        sliding: What the analysis of sliding found.
        cycle: The highest simulated self-excited torque [N·m], or 0.
        overload: A clause on the shaft that the vibration overloads most, or "".
        sheet: Takes the check.
    """
    margin = sliding.margin
    demand, unit = margin.damping, "N*m*s/rad"
    capacity = demand * margin.factor if demand else 0.0
    if margin.factor == 0 and not demand:  # the control excites the line, and not the friction
        demand, unit = abs(sheet.evidence("growth_rate").high), "1/s"
    elif cycle and margin.factor >= 1:  # the simulation knows better than the harmonic balance
        demand, capacity, unit = cycle, 0.0, "N*m"
    sheet.checks.add(
        "stability",
        "Self-excitation by the clutch",
        demand=demand,
        capacity=capacity,
        unit=unit,
        basis="published",
        failure=f"{sliding.failure}, and {overload}" if overload else sliding.failure,
        advice=sliding.advice,
        doubts=doubts_about(sheet, "stable", "friction.table"),
    )


def _enter_duty(machine: Machine, drive: Drive, speeds: Floats, sheet: Sheet) -> list[Range]:
    """Returns the ranges in which PV is too high."""
    keys = machine.case.clutch
    assert keys
    forces = np.array([drive.force(speed) for speed in speeds])
    slips = np.array([drive.slip(speed) for speed in speeds])
    pvs = np.asarray(clutch.pv(forces, keys.inner_radius, keys.outer_radius, slips))
    heat = drive.torque * slips[-1]
    sheet.add(
        "locking_speed", "Speed below which the clutch is stuck", drive.locking_speed, "rad/s"
    )
    sheet.add("pressing_force", "Highest pressing force in steady sliding", forces.max(), "N")
    sheet.add("slip_power", "Heat in the clutch at the highest speed", heat, "W")
    sheet.add("pv", "Highest pressure times sliding speed (PV)", pvs.max(), "Pa*m/s")
    allowed = keys.continuous_pv / machine.case.required_safety_factor
    # The control holds the torque, so the pressing force falls as the number of faces rises.
    faces = math.ceil(keys.faces * pvs.max() / allowed)
    advice = "Raise clutch.outer_radius, or lower clutch.power"
    if faces <= MOST_FACES:
        advice = f"Raise clutch.faces to {faces}, or raise clutch.outer_radius"
    pressure = float(clutch.mean_pressure(forces.max(), keys.inner_radius, keys.outer_radius))
    crushing = pressure_doubts(pressure, "raise clutch.faces or clutch.outer_radius")
    doubts = [*doubts_about(sheet, "friction.table"), *crushing]
    check_pv(float(pvs.max()), keys.continuous_pv, "continuous", advice, doubts, sheet)
    return ranges_above(speeds, pvs, allowed)


def _warn_of_scatter(machine: Machine, sheet: Sheet) -> None:
    curve = machine.friction
    if not isinstance(curve, friction.Measured):
        return
    signs = np.sign(np.diff([curve(slip) for slip in curve.slips]))
    turns = np.count_nonzero(np.diff(signs[signs != 0]))
    if turns > _MOST_TURNS:
        sheet.warn(
            Code.SUSPECT_DATA,
            f"friction.table turns {turns} times, and stability follows its slope; "
            "if that is scatter, smooth it",
            about="stable",
        )


def _enter_growth(drive: Drive, speeds: Floats, sheet: Sheet) -> list[Range]:
    """Returns the ranges in which a small disturbance grows."""
    growths = np.array([stability.growth(drive, speed) for speed in speeds])
    ranges = stability.unstable_ranges(drive, speeds, growths)
    starts, ends = [start for start, _ in ranges], [end for _, end in ranges]
    sheet.add("stable", "Small disturbances die out at every speed", not ranges)
    sheet.add("unstable_from", "Starts of the unstable speed ranges", starts, "rad/s")
    sheet.add("unstable_to", "Ends of the unstable speed ranges", ends, "rad/s")
    sheet.add("growth_rate", "Highest growth rate of a small disturbance", growths.max(), "1/s")
    if ranges:
        sheet.exhibits.add_table(
            "Speeds at which a small disturbance grows",
            [Column("From", starts, "rad/s"), Column("To", ends, "rad/s")],
            covers=["unstable_from", "unstable_to"],
        )
    chart = partial(clutch_plots.stability, drive, speeds, ranges)
    sheet.exhibits.add_chart("stability", chart, main=bool(ranges))
    return ranges


def _enter_unstable_mode(
    drive: Drive, speeds: Floats, ranges: list[Range], sheet: Sheet
) -> stability.Root:
    # Where friction is steep the root is far from any mode; at a threshold it is close to one.
    thresholds = [edge for pair in ranges for edge in pair if speeds[0] < edge < speeds[-1]]
    found = [root for speed in speeds for root in stability.roots(drive, speed)]
    root = max(found, key=lambda root: root.value.real)
    if thresholds:
        root = stability.roots(drive, thresholds[-1])[0]
    hertz = root.value.imag / (2 * np.pi)
    number = 0 if root.mode is None else root.mode + 1
    sheet.add("unstable_frequency", "Frequency of the self-excited vibration", hertz, "Hz")
    sheet.add("unstable_mode", "Self-excited mode (0 is hunting of the speed control)", number)
    growing = {other.mode for other in found if other.value.real > _LEAST_GROWTH} | {root.mode}
    natural = drive.line.modes.frequencies / (2 * np.pi)
    modes = sorted(mode for mode in growing if mode is not None)
    causes = [f"mode {mode + 1} ({natural[mode]:.3g} Hz) grows" for mode in modes]
    if None in growing:
        causes.append("the speed control hunts")
    text = f"steady sliding is unstable {spans(ranges)}: {', and '.join(causes)}"
    sheet.warn(Code.DESIGN, text, about="stable")
    return root


def _enter_cures(
    drive: Drive, speeds: Floats, mode: int | None, required: float, sheet: Sheet
) -> str:
    """Returns the advice on damping as a further clause, or "" if no damper is enough."""
    slope = stability.curing_slope(drive, speeds)
    slope = None if slope is None else max(slope, slope / required)
    label = "Least slope of friction against slip that is stable"
    sheet.add("curing_slope", label, slope, "s/rad", rounding="up")
    label = "Damping to add for stability"
    if mode is None:
        sheet.add("curing_damping", label, None, "N*m*s/rad")
        return ""
    shaft = drive.line.shafts[stability.straining_shaft(drive, mode)].name
    slope_at = cache(partial(margins.factored_slope, drive, factor=required))
    damping = stability.curing_damping(drive, speeds, mode, slope_at)
    damping = None if damping is None else _BETWEEN_SPEEDS * damping
    sheet.add("curing_damping", f"{label}, across {shaft}", damping, "N*m*s/rad", rounding="up")
    sheet.add("curing_shaft", "Shaft with most of that mode's strain energy", shaft)
    if not damping:
        sheet.note(f"No damper across {shaft} alone makes every speed stable.")
        return ""
    amount = format_quantity(damping, "N*m*s/rad", rounding="up")
    return f", or add {amount} to the damping of {shaft}, which also changes its forced torque"
