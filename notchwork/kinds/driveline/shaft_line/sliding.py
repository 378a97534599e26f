"""The hidden vibration: the stability of the sliding clutch, and its cures."""

from dataclasses import replace
from functools import partial

import numpy as np

from models.arrays import Floats
from models.shaftline import clutch, friction, stability
from models.shaftline.drive import Drive
from models.shaftline.response import Response
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.shaft_line import clutch_plots
from notchwork.kinds.driveline.shaft_line.limits import Limits
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import rpm, spans

_RAISED = 1.25  # times the usual calculation's highest torque


def enter_stability(machine: Machine, drive: Drive, sheet: Sheet) -> list[tuple[float, float]]:
    """Enter the clutch's duty, its stability and the cures. Returns the unstable ranges."""
    keys, speeds = machine.case.clutch, stability.scan_speeds(drive, *machine.speed_range)
    assert keys
    forces, slips = (np.array([of(s) for s in speeds]) for of in (drive.force, drive.slip))
    pv = float(np.max(clutch.pv(forces, keys.inner_radius, keys.outer_radius, slips)))
    sheet.add("locking_speed", "Below it the clutch is stuck", drive.locking_speed, "rad/s")
    sheet.add("pressing_force", "The highest in steady sliding", forces.max(), "N")
    sheet.add("slip_power", "Heat in the clutch at max_speed", drive.torque * slips[-1], "W")
    sheet.add("pv", "The highest pressure times sliding speed", pv, "Pa*m/s")
    if breach := clutch.pv_breach(pv):
        sheet.warn(Code.DESIGN, f"pv is {breach}", about="pv")
    if isinstance(curve := machine.friction, friction.Measured):
        signs = np.sign(np.diff([curve(slip) for slip in curve.slips]))
        if (turns := np.count_nonzero(np.diff(signs[signs != 0]))) > 2:
            sheet.warn(
                Code.SUSPECT_DATA,
                f"friction.table turns {turns} times, and stability follows its slope; "
                "if that is scatter, smooth it",
                about="stable",
            )
    growths = np.array([stability.growth(drive, speed) for speed in speeds])
    ranges = stability.unstable_ranges(drive, speeds, growths)
    sheet.add("stable", "Whether small disturbances die out at every speed", not ranges)
    sheet.add("unstable_from", "Unstable speed ranges: starts", [r[0] for r in ranges], "rad/s")
    sheet.add("unstable_to", "Their ends", [r[1] for r in ranges], "rad/s")
    sheet.add("growth_rate", "The largest real part of an eigenvalue", growths.max(), "1/s")
    sheet.exhibits.add_chart("stability", partial(clutch_plots.stability, drive, speeds, ranges))
    if ranges:
        _enter_cures(drive, speeds, float(speeds[growths.argmax()]), ranges, sheet)
    return ranges


def enter_damped_response(
    machine: Machine,
    drive: Drive,
    limits: Limits,
    usual: Response,
    unstable: list[tuple[float, float]],
    sheet: Sheet,
) -> None:
    """Friction that is too gentle to excite a mode still takes damping from its resonance."""
    kept = usual.speeds > drive.locking_speed
    for low, high in unstable:
        kept &= (usual.speeds < low) | (usual.speeds > high)
    if not kept.any():
        return
    speeds, before = usual.speeds[kept], usual.torques[kept]
    forcing = replace(machine.forcing(drive.line), clutch_damping=drive.clutch_damping)
    torques = forcing.at(speeds).torques
    used = torques / limits.continuous(speeds)
    if used.any():
        label = "Forced, at stable speeds, with the friction's slope as damping"
        sheet.add("sliding_utilisation", label, used.max())
    newly = (used > 1) & (before <= limits.continuous(speeds))
    raised = torques > _RAISED * usual.torques.max(axis=0) + 1e-6 * usual.torques.max()
    for place in np.flatnonzero((newly | raised).any(axis=0))[:5]:
        worst = np.where(newly | raised, torques, 0)[:, place].argmax()
        sheet.warn(
            Code.DESIGN,
            f"the friction's slope raises the forced torque in {drive.line.shafts[place].name} to "
            f"{format_quantity(torques[worst, place], 'N*m')} at {rpm(speeds[worst])}"
            + (", above its limit" if used[worst, place] > 1 else ""),
            about="sliding_utilisation",
        )


def _enter_cures(
    drive: Drive, speeds: Floats, worst: float, ranges: list[tuple[float, float]], sheet: Sheet
) -> None:
    # Where friction is steep the root is far from any mode; at a threshold it is close to one.
    inside = [edge for pair in ranges for edge in pair if speeds[0] < edge < speeds[-1]]
    root = stability.roots(drive, inside[-1] if inside else worst)[0]
    hertz, mode = root.value.imag / (2 * np.pi), root.mode
    where = "at the threshold" if inside else "where it grows fastest"
    sheet.add("unstable_frequency", f"Of the vibration, {where}", hertz, "Hz")
    number = 0 if mode is None else mode + 1
    sheet.add("unstable_mode", "Its mode; 0 is hunting of the speed control", number)
    slope = stability.curing_slope(drive, speeds)
    sheet.add("curing_slope", "Stable if dμ/dslip is nowhere below this", slope, "s/rad")
    damping = None if mode is None else stability.curing_damping(drive, speeds, mode)
    sheet.add("curing_damping", "Or with this added across curing_shaft", damping, "N*m*s/rad")
    if mode is not None:
        shaft = drive.line.shafts[stability.straining_shaft(drive, mode)].name
        sheet.add("curing_shaft", "Holds most of that mode's strain energy", shaft)
        if damping is None:
            sheet.note(f"No damper across {shaft} alone makes every speed stable.")
    what = "the speed control hunts" if mode is None else f"mode {number} excites itself"
    text = f"steady sliding is unstable {spans(ranges)}: {what} at {hertz:.3g} Hz"
    growing = {r.mode for s in speeds for r in stability.roots(drive, s) if r.value.real > 1e-6}
    for other in sorted(other for other in growing if other is not None and other != mode):
        natural = drive.line.modes.frequencies[other] / (2 * np.pi)
        text += f"; mode {other + 1} ({natural:.3g} Hz) grows too"
    if mode is not None and None in growing:
        text += "; the speed control hunts too"
    sheet.warn(Code.DESIGN, text, about="stable")
