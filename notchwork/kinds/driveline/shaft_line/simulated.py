"""Self-excited torques: from a simulated run up and down, or else by an estimate."""

from functools import partial

import numpy as np

from models.arrays import Floats
from models.shaftline import cycles, friction, margins, stability
from models.shaftline.drive import Drive
from models.shaftline.response import Response
from notchwork.core.listings import Column
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line import clutch_plots
from notchwork.kinds.driveline.shaft_line.limits import Limits
from notchwork.kinds.driveline.shaft_line.loading import Cause, Loading
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import rpm, spans
from notchwork.kinds.driveline.shaft_line.sliding import Sliding

_STEP_ERROR = 0.02  # of an amplitude, between a time step and its half
_COARSE_GAIN = 0.1  # what an amplitude may gain between two speeds of the run
_LARGE_RIPPLE = 0.25  # of the slip
_ROUND_OFF = 1e-9
_ESTIMATED_SPEEDS = 12  # in each range that vibrates
_INSET = 1e-4  # of such a range, at whose very edges nothing grows
_PACING_SPEEDS = 20  # at which the time step is tried
_MOST_LISTED_SPEEDS = 8
_ABOUT = "cycle_utilisation"


def self_excited_loadings(
    drive: Drive, limits: Limits, forced: Response | None, sliding: Sliding, sheet: Sheet
) -> list[Loading]:
    """Enter the limit cycles, and return their torques with the forced ones added.

    Args:
        drive: The line with its clutch.
        limits: What its shafts may carry.
        forced: The forced response, if anything excites one.
        sliding: What the analysis of sliding found.
        sheet: Takes the results.
    """
    case = limits.machine.case
    if sheet.with_fem and case.run_steps:
        try:
            return _simulate(drive, limits, forced, sliding, sheet)
        except cycles.TooLongError as error:
            text = f"the simulation was given up: {error}; lower run_steps"
            sheet.warn(Code.NOT_CONVERGED, text)
    sheet.note("The run up and down was not simulated, so self-excited torques are estimates.")
    loadings = []
    for start, end in sliding.vibrating:
        inset = _INSET * (end - start)
        speeds = np.linspace(start + inset, end - inset, _ESTIMATED_SPEEDS)
        required = case.required_safety_factor
        torques = np.array([margins.estimated_torques(drive, at, required) for at in speeds])
        loadings.append(_plus_forced(Loading(speeds, torques, Cause.ESTIMATED), forced))
    return loadings


def _plus_forced(own: Loading, forced: Response | None) -> Loading:
    """Add the forced torques, with their peaks between the speeds of the self-excited ones."""
    if not forced:
        return own
    is_inside = (forced.speeds > own.speeds[0]) & (forced.speeds < own.speeds[-1])
    speeds = np.union1d(own.speeds, forced.speeds[is_inside])
    columns = [
        np.interp(speeds, own.speeds, excited) + np.interp(speeds, forced.speeds, driven)
        for excited, driven in zip(own.torques.T, forced.torques.T, strict=True)
    ]
    return Loading(speeds, np.transpose(columns), own.cause)


def _run_speeds(machine: Machine, drive: Drive, sliding: Sliding) -> Floats:
    """Even steps above the locking speed, and a speed in each unstable range that they miss."""
    low, high = machine.speed_range
    speeds = np.linspace(max(low, drive.locking_speed), high, machine.case.run_steps + 1)
    speeds = speeds[speeds > drive.locking_speed * (1 + _ROUND_OFF)]
    missed = [
        (start + end) / 2
        for start, end in sliding.unstable
        if not np.any((speeds >= start) & (speeds <= end))
    ]
    return np.union1d(speeds, missed)


def _simulate(
    drive: Drive, limits: Limits, forced: Response | None, sliding: Sliding, sheet: Sheet
) -> list[Loading]:
    machine = limits.machine
    speeds = _run_speeds(machine, drive, sliding)
    ripples = machine.forcing(drive.line).ripple(drive.clutch.start, speeds)
    paced = stability.scan_speeds(drive, speeds[0] * (1 - _ROUND_OFF), speeds[-1], _PACING_SPEEDS)
    timing = cycles.pace(drive, paced)
    up, down = cycles.run_up_and_down(drive, speeds, timing, ripples, sheet.solver.progress)

    torques = np.maximum([cycle.torques for cycle in up], [cycle.torques for cycle in down])
    loading = _plus_forced(Loading(speeds, torques, Cause.SIMULATED), forced)
    shares = (torques / limits.continuous(speeds)).max(axis=0)
    worst_shaft = int((shares if shares.any() else torques.max(axis=0)).argmax())
    used = loading.torques / limits.continuous(loading.speeds)
    vibrates = bool(torques.any())
    sheet.add("self_excited", "The simulated run meets a self-excited vibration", vibrates)
    for shaft, highest in zip(machine.shafts, torques.max(axis=0), strict=True):
        label = f"Highest self-excited torque in {shaft.label}"
        sheet.add(f"cycle_torque.{shaft.label}", label, highest, "N*m")
    if used.any():
        sheet.add(_ABOUT, "Utilisation by self-excited plus forced vibration", used.max())
    chart = partial(clutch_plots.run, drive, limits, forced, up, down, worst_shaft)
    sheet.exhibits.add_chart("run", chart, main=vibrates)
    chart = partial(clutch_plots.simulated_circles, machine, up, down, worst_shaft)
    sheet.exhibits.add_chart("circles", chart)
    if not vibrates:
        if sliding.unstable:
            text = "the simulated run misses the vibration of the unstable range; raise run_steps"
            sheet.warn(Code.MODEL_LIMIT, text, about=_ABOUT)
        return []

    _enter_run(machine, up, down, worst_shaft, sheet)
    margin = float((limits.allowed(loading.speeds) / np.maximum(loading.torques, _ROUND_OFF)).min())
    _judge_spacing(drive, up, worst_shaft, margin, sheet)
    _judge_settling(machine, [*up, *down], sheet)
    _judge_time_step(drive, timing, [*up, *down], worst_shaft, sheet)
    slips = np.array([drive.slip(speed) for speed in speeds])
    rough = speeds[(ripples > _LARGE_RIPPLE * slips) & torques.any(axis=1)]
    if rough.size:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the torques are rough {spans([(rough[0], rough[-1])])}, where forced vibration "
            "moves the slip by over a quarter",
            about=_ABOUT,
        )
    return [loading]


def _enter_run(
    machine: Machine, up: list[cycles.Cycle], down: list[cycles.Cycle], shaft: int, sheet: Sheet
) -> None:
    """Enter the run in one `shaft`, up to the last speed that vibrates."""
    ends = [max((c.speed for c in leg if c.torques.any()), default=None) for leg in (up, down)]
    sheet.add("run_up_end", "Highest speed that vibrates, going up", ends[0], "rad/s")
    sheet.add("run_down_start", "Highest speed that vibrates, coming down", ends[1], "rad/s")
    last = max(end or 0.0 for end in ends)
    pairs = [pair for pair in zip(up, down, strict=True) if pair[0].speed <= last]
    spectra = [rising.components or falling.components for rising, falling in pairs]
    hertz = [found[shaft][0].frequency if found and found[shaft] else 0.0 for found in spectra]
    name = machine.shafts[shaft].label
    sheet.add("cycle_shaft", "Shaft that suffers most from self-excited vibration", name)
    columns = {
        "run_speeds": Column("Speed", [rising.speed for rising, _ in pairs], "rad/s"),
        "run_up_torques": Column("Torque going up", [c.torques[shaft] for c, _ in pairs], "N*m"),
        "run_down_torques": Column(
            "Torque coming down", [c.torques[shaft] for _, c in pairs], "N*m"
        ),
        "run_frequencies": Column("Frequency", hertz, "Hz"),
    }
    for result, column in columns.items():
        sheet.add(result, f"{column.heading} in the simulated run", column.cells, column.unit)
    title = f"Self-excited vibration in {name}"
    sheet.exhibits.add_table(title, list(columns.values()), covers=columns)


def _judge_spacing(
    drive: Drive, up: list[cycles.Cycle], shaft: int, margin: float, sheet: Sheet
) -> None:
    """A cycle grows about as the slip does until it collapses, somewhere between two speeds.

    `margin` is the least ratio of an allowed torque to the simulated one.
    """
    torques = [cycle.torques[shaft] for cycle in up]
    top = int(np.argmax(torques))
    if not torques[top] or top + 1 == len(up):
        return
    gain = drive.slip(up[top + 1].speed) / drive.slip(up[top].speed) - 1
    text = f"amplitude may be about {100 * gain:.0f} % higher between two speeds of the run"
    if gain > _COARSE_GAIN or 1 <= margin < 1 + gain:
        sheet.warn(Code.MODEL_LIMIT, f"the {text}; raise run_steps", about=_ABOUT)
    else:
        sheet.note(f"The {text}.")


def _judge_settling(machine: Machine, run: list[cycles.Cycle], sheet: Sheet) -> None:
    if restless := sorted({cycle.speed for cycle in run if not cycle.settled}):
        listed = ", ".join(map(rpm, restless[:_MOST_LISTED_SPEEDS]))
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the vibration had not settled at {listed}"
            ": it grows or dies very slowly there, or is irregular; its last amplitude is given",
            about=_ABOUT,
        )
    curve = machine.friction
    slip = max(cycle.highest_slip for cycle in run)
    if isinstance(curve, friction.Measured) and slip > curve.slips[-1] * (1 + _ROUND_OFF):
        sheet.warn(
            Code.OUT_OF_RANGE,
            f"the slip reaches {rpm(slip)}, beyond the end of friction.table; friction is taken "
            "to be level there",
            about=_ABOUT,
        )


def _judge_time_step(
    drive: Drive, timing: cycles.Pace, run: list[cycles.Cycle], shaft: int, sheet: Sheet
) -> None:
    worst = max(run, key=lambda cycle: cycle.torques[shaft])
    finer = cycles.Run(drive, timing._replace(step=timing.step / 2)).settle(worst.speed, worst)
    change = abs(finer.torques[shaft] / worst.torques[shaft] - 1)
    text = f"halving the time step changes the highest amplitude by {100 * change:.2g} %"
    if change > _STEP_ERROR:
        text += "; it may be about to collapse, or be irregular"
        sheet.warn(Code.NOT_CONVERGED, text, about=_ABOUT)
    else:
        sheet.note(f"In the simulated run, {text}.")
