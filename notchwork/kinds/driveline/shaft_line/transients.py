"""The peak torque in each shaft under a torque against time, and its checks."""

import math
from functools import partial

import numpy as np

from models.arrays import Floats
from models.shaftline import transient
from models.shaftline.line import Line
from models.shaftline.transient import History
from notchwork.core.listings import Column
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.tables.series import read_series
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.shaft_line import curves, plots
from notchwork.kinds.driveline.shaft_line.limits import Limits, section_modulus
from notchwork.kinds.driveline.shaft_line.line_keys import ShaftKeys
from notchwork.kinds.driveline.shaft_line.machine import MOST_STATIONS, Machine
from notchwork.kinds.driveline.shaft_line.messages import doubts_about, some_of
from notchwork.kinds.driveline.shaft_line.torque_keys import TransientKeys

_PERIODS = 10  # of the lowest mode, for which the line is followed after a table's end
_SHORT_CIRCUIT_TIME = 0.5  # s; the least for which a short circuit is followed by default
_LARGEST_ERROR = 0.02  # of a peak
_NEGLIGIBLE = 0.01  # of the highest peak of all shafts
_EARLY = 0.75  # of the duration, within which a peak should have been reached
_DOUBLINGS = 3  # of the elements, at most
_ABOUT = "transients"


def has_peak_limit(shaft: ShaftKeys) -> bool:
    """Whether the case limits the torque or the stress of a `shaft` in a transient."""
    return bool(shaft.permissible_peak_torque or shaft.permissible_peak_stress)


def enter_transients(limits: Limits, sheet: Sheet) -> None:
    """Enter on a `sheet` the results and checks of the transients of a machine with `limits`."""
    machine = limits.machine
    if not machine.case.transients:
        return
    histories = {keys.label: _history(machine, keys, sheet) for keys in machine.case.transients}
    means = np.array([shaft.mean_torque or 0.0 for shaft in machine.shafts])
    peaks = np.array([history.peaks for history in histories.values()]) + means
    events = [list(histories)[event] for event in peaks.argmax(axis=0)]
    highest = peaks.max(axis=0)
    for place, shaft in enumerate(machine.shafts):
        name = shaft.label
        sheet.add(f"transient_torque.{name}", f"Peak torque in {name}", highest[place], "N*m")
        time = histories[events[place]].peak_times[place]
        sheet.add(f"transient_time.{name}", f"Time of the peak torque in {name}", time, "s")
        if modulus := section_modulus(shaft):
            stress = limits.kts[place].value * highest[place] / modulus
            sheet.add(f"transient_stress.{name}", f"Peak shear stress in {name}", stress, "Pa")
        if len(histories) > 1:
            sheet.add(f"transient_event.{name}", f"Worst transient for {name}", events[place])
    if len(histories) > 1:
        columns = [Column("Shaft", [shaft.label for shaft in machine.shafts])]
        for event, row in zip(histories, peaks, strict=True):
            sheet.add(f"event_torques.{event}", f"Each shaft's peak torque in {event}", row, "N*m")
            columns.append(Column(event, row.tolist(), "N*m"))
        covers = [f"event_torques.{event}" for event in histories]
        sheet.exhibits.add_table("Peak torque in each transient", columns, covers=covers)
    shares = _check(limits, highest, events, sheet)
    ranked = np.lexsort((-highest, -shares)).tolist()
    chart = partial(plots.transients, machine, histories, ranked)
    sheet.exhibits.add_chart("transients", chart, main=not machine.is_forced)
    sheet.note("A peak torque is the transient's own, plus the shaft's mean_torque if it has one.")


def _load(machine: Machine, keys: TransientKeys, sheet: Sheet) -> tuple[transient.Load, float]:
    """The torque against time, and the time [s] until which it is given."""
    if keys.apparent_power and keys.synchronous_speed and keys.reactance and keys.grid_frequency:
        short = transient.ShortCircuit(
            keys.apparent_power / keys.synchronous_speed,
            keys.reactance,
            math.tau * keys.grid_frequency,
            keys.short_circuit == "line-to-line",
            keys.decay_time or math.inf,
            keys.load_torque or 0.0,
        )
        return short, 0.0
    if keys.table:
        channels = {
            "time": curves.chosen(curves.TIME, keys.time_column),
            "torque": curves.chosen(curves.TORQUE, keys.torque_column),
        }
        options = curves.options_of(keys, machine.case.decimal)
        series = read_series(keys.table, channels, options, "refuse")
        curves.enter_remarks(series, _ABOUT, sheet)
        times, torques = series.values["time"], series.values["torque"]
        if (goes_back := np.diff(times) < 0).any():
            line = series.lines[1 + goes_back.argmax()]
            raise InputError(f"{keys.table}, line {line}: time goes back; sort the rows")
    else:
        times, torques = np.transpose([(point.time, point.torque) for point in keys.points or ()])
    return transient.Tabulated(times - times[0], torques), float(times[-1] - times[0])


def _history(machine: Machine, keys: TransientKeys, sheet: Sheet) -> History:
    """One event, with a warning of each reason why its peaks may be higher."""
    load, end = _load(machine, keys, sheet)
    lowest = min(line.modes.frequencies.min(initial=np.inf) for line in machine.lines)
    usual = max(end + _PERIODS * math.tau / lowest, _SHORT_CIRCUIT_TIME if keys.frequency else 0.0)
    duration = keys.duration or usual
    history, coarse = _refined(machine, keys.inertia, load, duration)
    doubts = []
    early = history.sizes[history.times <= _EARLY * duration].max(axis=0)
    if duration < end + math.pi / lowest:
        needed = format_quantity(usual, "s", digits=2, rounding="up")
        doubts.append(f"the time ends before the line has answered; raise duration to {needed}")
    elif growing := _differing(machine, history.peaks, early):
        longer = format_quantity(3 * duration, "s", digits=2)
        doubts.append(f"the torque in {some_of(growing)} still grows; try a duration of {longer}")
    if history.error > _LARGEST_ERROR:
        doubts.append("the time steps are too long for the line; shorten duration or the table")
    if coarse:
        doubts.append(
            f"the peak in {some_of(coarse)} still changes by over {100 * _LARGEST_ERROR:g} % with "
            "twice the elements; raise elements, or let the torque rise less suddenly"
        )
    sheet.warn_each(Code.MODEL_LIMIT, [f"in {keys.label}, {text}" for text in doubts], about=_ABOUT)
    return history


def _refined(
    machine: Machine, inertia: str, load: transient.Load, duration: float
) -> tuple[History, list[str]]:
    """Double the elements until the peaks settle. Also returns the shafts in which they do not."""

    def simulated(lines: list[Line]) -> History:
        """A clutch may be sliding or stuck, so each shaft takes the worse of the two."""
        return transient.worst(
            [transient.simulate(line, inertia, load, duration) for line in lines]
        )

    lines = machine.lines
    history = simulated(lines)
    coarse: list[str] = []
    for _ in range(_DOUBLINGS if any(shaft.inertia for shaft in machine.line.shafts) else 0):
        elements = [2 * shaft.elements if shaft.inertia else 1 for shaft in lines[0].shafts]
        lines = [machine.assembled(elements, locked=line is not lines[0]) for line in lines]
        before, history = history, simulated(lines)
        coarse = _differing(machine, history.peaks, before.peaks)
        if not coarse or 2 * len(lines[0].mass) > MOST_STATIONS:
            break
    return history, coarse


def _differing(machine: Machine, peaks: Floats, others: Floats) -> list[str]:
    """The shafts whose `peaks` differ from `others`; only those with a limit, if any has one."""
    is_watched = np.array([has_peak_limit(shaft) for shaft in machine.shafts])
    allowed = _LARGEST_ERROR * np.maximum(peaks, _NEGLIGIBLE * peaks.max())
    differs = (np.abs(others - peaks) > allowed) & (is_watched | ~is_watched.any())
    return [machine.shafts[place].label for place in np.flatnonzero(differs)]


def _check(limits: Limits, peaks: Floats, events: list[str], sheet: Sheet) -> Floats:
    """Enter the checks of peak torque and stress. Returns each shaft's highest share of a limit."""
    shafts = limits.machine.shafts
    required = limits.machine.case.required_safety_factor
    moduli = np.array([section_modulus(shaft) or np.inf for shaft in shafts])
    stresses = peaks * [kt.highest for kt in limits.kts] / moduli
    measures = [
        ("torque", "N*m", peaks, [shaft.permissible_peak_torque for shaft in shafts]),
        ("stress", "Pa", stresses, [shaft.permissible_peak_stress for shaft in shafts]),
    ]
    highest = np.zeros(len(shafts))
    for measure, unit, demands, capacities in measures:
        limited = [place for place, capacity in enumerate(capacities) if capacity]
        if not limited:
            continue
        shares = demands / [capacity or np.inf for capacity in capacities]
        highest = np.maximum(highest, shares)
        place = limited[int(shares[limited].argmax())]
        name = shafts[place].label
        doubts = doubts_about(sheet, _ABOUT)
        if unknown := [shafts[at].label for at in limited if shafts[at].mean_torque is None]:
            doubts.append(
                f"it leaves out the steady torque; give mean_torque for {some_of(unknown)}"
            )
        needed = format_quantity(required * demands[place], unit, rounding="up")
        advice = f"Choose an equally stiff {name} whose permissible_peak_torque is {needed}"
        if measure == "stress":
            doubts += doubts_about(sheet, *(f"kt.{shafts[at].label}" for at in limited))
            advice = f"Raise the diameter of {name}, or its permissible_peak_stress to {needed}"
        has_kt = measure == "stress" and shafts[place].shoulder_diameter
        sheet.checks.add(
            f"transient_{measure}",
            f"Peak {measure} in {name}",
            demand=float(demands[place]),
            capacity=capacities[place],
            unit=unit,
            basis="calibrated" if has_kt else "published",
            failure=f"The {events[place]} takes the {measure} in {name} to {shares[place]:.3g} "
            "times its limit",
            advice=advice,
            doubts=doubts,
        )
    return highest
