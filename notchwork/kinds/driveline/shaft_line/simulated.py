"""The limit cycles of a sliding clutch in a simulated run up and down."""

from functools import partial

import numpy as np

from models.arrays import Floats
from models.shaftline import cycles, friction, stability
from models.shaftline.drive import Drive
from models.shaftline.response import Response
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line import clutch_plots
from notchwork.kinds.driveline.shaft_line.limits import Limits
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import rpm, spans

_STEP_ERROR = 0.02  # of an amplitude, between a time step and its half
_COARSE = 0.1  # what an amplitude may gain between two speeds of the run
_RIPPLE = 0.25  # of the slip


def enter_cycles(
    machine: Machine,
    drive: Drive,
    limits: Limits,
    forced: Response | None,
    unstable: list[tuple[float, float]],
    sheet: Sheet,
) -> None:
    """Simulate a run up and down, and enter its limit cycles."""
    case, (low, high) = machine.case, machine.speed_range
    if not (sheet.with_fem and case.run_steps and case.shafts):
        sheet.note(
            "The run up and down was not simulated. A vibration, once started, can outlast the "
            "unstable range."
        )
        return
    speeds = np.linspace(max(low, drive.locking_speed), high, case.run_steps + 1)
    speeds = speeds[speeds > drive.locking_speed * (1 + 1e-9)]
    missed = [(a + b) / 2 for a, b in unstable if not np.any((speeds >= a) & (speeds <= b))]
    speeds = np.sort(np.r_[speeds, missed])
    ripples = machine.forcing(drive.line).ripple(drive.clutch.start, speeds)
    timing = cycles.pace(drive, stability.scan_speeds(drive, speeds[0] * (1 - 1e-9), high, 20))
    try:
        up, down = cycles.run_up_and_down(drive, speeds, timing, ripples, sheet.solver.progress)
        beside = np.zeros((len(speeds), len(case.shafts)))
        if forced:
            beside = np.transpose([np.interp(speeds, forced.speeds, t) for t in forced.torques.T])
        shaft = _enter_amplitudes(machine, limits, up, down, beside, sheet)
        _check_spacing(drive, up, shaft, sheet)
        _check_run(machine, drive, timing, [*up, *down], shaft, sheet)
    except cycles.TooLongError as error:
        sheet.warn(Code.NOT_CONVERGED, f"the simulation was given up: {error}; lower run_steps")
        return
    rough = speeds[ripples > _RIPPLE * np.array([drive.slip(speed) for speed in speeds])]
    if rough.size:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"forced vibration moves the slip by over a quarter {spans([(rough[0], rough[-1])])}; "
            "friction is not linear over so wide a swing, so that the torques there are rough",
            about="self_excited",
        )
    sheet.exhibits.add_chart(
        "run", partial(clutch_plots.run, drive, limits, forced, up, down, shaft)
    )
    sheet.exhibits.add_chart(
        "circles", partial(clutch_plots.simulated_circles, machine, up, down, shaft)
    )


def _enter_amplitudes(
    machine: Machine,
    limits: Limits,
    up: list[cycles.Cycle],
    down: list[cycles.Cycle],
    forced: Floats,
    sheet: Sheet,
) -> int:
    """Returns the shaft that suffers most."""
    shafts, speeds = machine.case.shafts, np.array([cycle.speed for cycle in up])
    rising, falling = (np.array([cycle.torques for cycle in leg]) for leg in (up, down))
    torques = np.maximum(rising, falling)
    used = (torques + forced) / limits.continuous(speeds)
    by_cycle = (torques / limits.continuous(speeds)).max(axis=0)
    shaft = int((by_cycle if by_cycle.any() else torques.max(axis=0)).argmax())
    vibrates = bool(torques.any())
    sheet.add("self_excited", "Whether the simulated run meets a limit cycle", vibrates)
    for place, keys in enumerate(shafts):
        top = torques[:, place].max()
        sheet.add(f"cycle_torque.{keys.label}", "Highest self-excited torque", top, "N*m")
        over = speeds[(used[:, place] > 1) & torques.any(axis=1)]
        if over.size:
            sheet.warn(
                Code.DESIGN,
                f"self-excited and forced vibration take {keys.label} to "
                f"{used[:, place].max():.3g} times its limit, {spans([(over[0], over[-1])])}",
                about="cycle_utilisation",
            )
    if used.any():
        sheet.add("cycle_utilisation", "Self-excited plus forced, over the limit", used.max())
    if not vibrates:
        return shaft
    for name, leg, label in [
        ("run_up_end", rising, "Going up, the last speed that vibrates"),
        ("run_down_start", falling, "Coming down, the first speed that vibrates"),
    ]:
        sheet.add(name, label, speeds[leg.any(axis=1)][-1] if leg.any() else None, "rad/s")
    last = int(np.flatnonzero(torques.any(axis=1))[-1]) + 1
    lines = [(a.components or b.components) for a, b in zip(up[:last], down, strict=False)]
    hertz = [found[shaft][0].frequency if found and found[shaft] else 0.0 for found in lines]
    sheet.add("cycle_shaft", "The shaft of the following lists", shafts[shaft].label)
    sheet.add("run_speeds", "Up to the last that vibrates", speeds[:last], "rad/s")
    sheet.add("run_up_torques", "Self-excited, going up", rising[:last, shaft], "N*m")
    sheet.add("run_down_torques", "And coming down", falling[:last, shaft], "N*m")
    sheet.add("run_frequencies", "Of its largest component", hertz, "Hz")
    if sheet.values["stable"].value:
        sheet.warn(
            Code.DESIGN,
            f"though small disturbances die out, a vibration once started lasts up to "
            f"{rpm(speeds[last - 1])}",
            about="stable",
        )
    return shaft


def _check_spacing(drive: Drive, up: list[cycles.Cycle], shaft: int, sheet: Sheet) -> None:
    """A cycle grows about as the slip does until it collapses, somewhere between two speeds."""
    torques = [cycle.torques[shaft] for cycle in up]
    top = int(np.argmax(torques))
    if not torques[top] or top + 1 == len(up):
        return
    gain = drive.slip(up[top + 1].speed) / drive.slip(up[top].speed) - 1
    text = f"amplitude may be about {100 * gain:.0f} % higher between two speeds of the run"
    if gain > _COARSE:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the {text}; raise run_steps, or lower max_speed",
            about="self_excited",
        )
    else:
        sheet.note(f"The {text}.")


def _check_run(
    machine: Machine,
    drive: Drive,
    timing: cycles.Pace,
    run: list[cycles.Cycle],
    shaft: int,
    sheet: Sheet,
) -> None:
    """Say what makes the simulated amplitudes doubtful."""
    if restless := sorted({cycle.speed for cycle in run if not cycle.settled}):
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the vibration had not settled at {', '.join(map(rpm, restless[:8]))}: it grows or "
            "dies very slowly there, or is irregular; its last amplitude is given",
            about="self_excited",
        )
    curve, slip = machine.friction, max(cycle.highest_slip for cycle in run)
    if isinstance(curve, friction.Measured) and slip > curve.slips[-1] * (1 + 1e-9):
        sheet.warn(
            Code.OUT_OF_RANGE,
            f"the slip reaches {rpm(slip)}, beyond the end of friction.table, taken to be level",
            about="self_excited",
        )
    worst = max(run, key=lambda cycle: cycle.torques[shaft])
    if not worst.torques[shaft]:
        return
    finer = cycles.Run(drive, timing._replace(step=timing.step / 2)).settle(worst.speed, worst)
    change = abs(finer.torques[shaft] / worst.torques[shaft] - 1)
    text = f"halving the time step changes the highest amplitude by {100 * change:.2g} %"
    if change > _STEP_ERROR:
        sheet.warn(Code.NOT_CONVERGED, f"{text}; it may be about to collapse, or be irregular")
    else:
        sheet.note(f"In the simulated run, {text}.")
