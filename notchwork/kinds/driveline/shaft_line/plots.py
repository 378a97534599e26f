"""The plots of a line's free and forced vibration."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from models.arrays import Floats
from models.shaftline.line import Line
from models.shaftline.response import Response
from models.shaftline.transient import History
from notchwork.inputs.units import express
from notchwork.kinds.driveline.shaft_line.limits import Limits, section_modulus
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import order_name
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_PANELS = 6
_MOST_NAMES = 40
_TO_GROUND = 0.7  # the length of a shaft to the ground, where neighbouring inertias are 1 apart
_MOST_PEAKS = 4
_LOWEST_PEAK = 0.2  # of the highest; a lower one is not named


def modes(line: Line, count: int, figure: "Figure", _: str) -> None:
    """Draw a `line`'s first `count` modes. Each shaft joins its ends, so that branches show."""
    names = list(line.angles)
    places = {name: float(place) for place, name in enumerate(names)}
    figure.set_size_inches(max(7.5, 0.25 * min(len(names), _MOST_NAMES)), 1.6 + 1.5 * count)
    for mode, axes in enumerate(figure.subplots(count, sharex=True, squeeze=False)[:, 0]):
        shape, column = line.shape(mode), line.modes.shapes[:, mode]
        ends = np.array([line.angles[name] @ column / line.ratios[name] for name in names])
        scale = 1 / max(ends, key=abs) if shape.any() else 1 / np.abs(column).max()
        for shaft, first in zip(line.shafts, line.first_elements, strict=True):
            start = places.get(shaft.start, places.get(shaft.end, 0) - _TO_GROUND)
            end = places.get(shaft.end, start + _TO_GROUND)
            twists = line.twists[first : first + shaft.elements] @ column / line.speed_ratio(shaft)
            at_start = ends[names.index(shaft.start)] if shaft.start in places else 0.0
            along = scale * (at_start - np.cumsum([0, *twists]))
            axes.plot(
                np.linspace(start, end, len(along)), along, "C0" if shaft.stiffness else "C0:"
            )
            for name, place in (shaft.start, start), (shaft.end, end):
                if name not in places:
                    axes.plot(place, 0, "k|", markersize=16, markeredgewidth=3)
        axes.plot(shape, "C0o", markersize=4)
        axes.axhline(0, color="k", linewidth=0.6)
        hertz = line.modes.frequencies[mode] / (2 * np.pi)
        axes.set_title(f"Mode {mode + 1}: {hertz:.4g} Hz, {60 * hertz:.0f} cpm", fontsize=10)
    every = 1 + len(names) // _MOST_NAMES
    axes.set_xticks(range(0, len(names), every), names[::every], rotation=45, ha="right")
    figure.supylabel("Angle over speed ratio", fontsize=10)


def campbell(machine: Machine, figure: "Figure", system: str) -> None:
    """Draw a `machine`'s frequencies and orders against speed; the major orders are bold."""
    axes = figure.add_subplot()
    low, high = machine.speed_range
    engine = machine.case.engine
    sources = machine.forcing(machine.line).sources
    orders = {float(order): False for source in sources for order in source.orders if order}
    fixed = {source.frequency / (2 * np.pi) for source in sources if source.frequency}
    for place, source in enumerate(sources):
        major = 2 * len(engine.cylinders) / engine.strokes if engine and not place else None
        orders |= {float(k): True for k in source.orders if k and (not major or k % major == 0)}
    orders = orders or dict.fromkeys([1.0, 2.0], False)
    ends = express(np.array([low, high]), "rad/s", system)
    locking = max(low, machine.drive.locking_speed) if machine.drive else low
    parts = [(machine.line, locking, high, "C3", "Natural frequency")]
    if locking > low:
        parts.append((machine.locked, low, locking, "C1", "Natural frequency, clutch stuck"))
    top = 1.05 * max(max(orders) * high, *machine.line.modes.frequencies[:1], 0) / (2 * np.pi)
    top = max([top, *(1.05 * frequency for frequency in fixed)])
    axes.hlines(list(fixed), ends[0], ends[1], "C0", label="Fixed excitation" if fixed else "")
    for order, bold in orders.items():
        hertz = order * np.array([low, high]) / (2 * np.pi)
        axes.plot(ends, hertz, color="C0" if bold else "0.65", linewidth=1.3 if bold else 0.6)
        if bold or order % 1 == 0:
            axes.annotate(f" {order:.4g}", (ends[1], hertz[1]), fontsize=7, va="center")
    for line, start, end, colour, label in parts:
        omega = line.modes.frequencies
        span = express(np.array([start, end]), "rad/s", system)
        axes.hlines(omega / (2 * np.pi), span[0], span[1], colour, label=label)
        for order in (order for order, bold in orders.items() if bold):
            met = omega[(omega >= order * start) & (omega <= order * end)]
            axes.plot(express(met / order, "rad/s", system), met / (2 * np.pi), "ko", markersize=4)
    axes.set(xlim=tuple(ends), ylim=(0, top), ylabel="Frequency [Hz]")
    axes.set(title="Campbell diagram", xlabel=axis_label("Speed", "rad/s", system))
    axes.legend(loc="upper left", fontsize=8)


def response(
    limits: Limits, found: Response, misfiring: Response | None, figure: "Figure", system: str
) -> None:
    """Draw the response `found`, and that when `misfiring`, in the shafts nearest `limits`."""
    machine = limits.machine
    speeds, shafts = express(found.speeds, "rad/s", system), machine.shafts
    continuous, transient = limits.continuous(found.speeds), limits.transient(found.speeds)
    used = found.torques / continuous
    forcing = machine.forcing(machine.line)
    orders = list(map(order_name, forcing.orders, forcing.fixed_frequencies))
    ranked = np.lexsort((-found.torques.max(axis=0), -used.max(axis=0)))[:_MOST_PANELS]
    for axes, place in zip(panels(figure, len(ranked)), ranked, strict=True):
        modulus = section_modulus(shafts[place])
        name, unit = ("Nominal shear stress", "Pa") if modulus else ("Vibratory torque", "N*m")
        scale = express(1 / (modulus or 1), unit, system)
        axes.plot(speeds, scale * found.torques[:, place], "k", label="All orders together")
        harmonics = found.harmonics[:, place]
        _name_peaks(axes, speeds, scale * found.torques[:, place], harmonics, orders)
        if misfiring:
            at = express(misfiring.speeds, "rad/s", system), scale * misfiring.torques[:, place]
            axes.plot(*at, "k:", label="With the worst cylinder misfiring")
        for order in np.argsort(-harmonics.max(axis=0))[:3]:
            if harmonics[:, order].max() > 0.01 * found.torques[:, place].max():
                label = orders[order][0].upper() + orders[order][1:]
                axes.plot(speeds, scale * harmonics[:, order], linewidth=0.9, label=label)
        for limit, style, label in (
            (continuous, "-", "Limit"),
            (transient, "--", "Limit in passing"),
        ):
            if np.isfinite(limit[0, place]):
                axes.plot(speeds, scale * limit[:, place], "C3", linestyle=style, label=label)
        band = {"color": "C3", "alpha": 0.12, "transform": axes.get_xaxis_transform()}
        axes.fill_between(speeds, 0, 1, where=used[:, place] > 1, **band)  # type: ignore[arg-type]
        axes.set(title=shafts[place].label, xlabel=axis_label("Speed", "rad/s", system))
        axes.set(ylabel=axis_label(name, unit, system), ylim=(0, 1.08 * axes.get_ylim()[1]))
        axes.legend(fontsize=7)


def _name_peaks(
    axes: "Axes", speeds: Floats, heights: Floats, harmonics: Floats, orders: Sequence[str]
) -> None:
    """Write the largest order over each of the highest peaks."""
    inner = heights[1:-1]
    is_peak = (
        (inner > heights[:-2]) & (inner >= heights[2:]) & (inner > _LOWEST_PEAK * heights.max())
    )
    named: list[float] = []
    for row in sorted(1 + np.flatnonzero(is_peak), key=lambda row: -heights[row]):
        is_apart = all(abs(speeds[row] - other) > 0.15 * np.ptp(speeds) for other in named)
        if is_apart and len(named) < _MOST_PEAKS:
            named.append(speeds[row])
            text, point = orders[harmonics[row].argmax()], (speeds[row], heights[row])
            axes.annotate(text, point, (0, 3), textcoords="offset points", ha="center", fontsize=7)


def transients(
    machine: Machine,
    histories: Mapping[str, History],
    ranked: Sequence[int],
    figure: "Figure",
    system: str,
) -> None:
    """Draw the `histories` of a `machine`'s events, in the first of the `ranked` shafts."""
    shown = ranked[:_MOST_PANELS]
    for axes, place in zip(panels(figure, len(shown)), shown, strict=True):
        shaft = machine.shafts[place]
        for number, (name, history) in enumerate(histories.items()):
            low, high = (express(t[:, place], "N*m", system) for t in (history.lows, history.highs))
            axes.fill_between(history.times, low, high, color=f"C{number}", linewidth=0.8)
            axes.plot([], [], f"C{number}", label=name)
        if shaft.permissible_peak_torque:
            left = shaft.permissible_peak_torque - (shaft.mean_torque or 0.0)
            axes.axhline(
                express(left, "N*m", system), color="k", linestyle="--", label="Limit less mean"
            )
            axes.axhline(-express(left, "N*m", system), color="k", linestyle="--")
        axes.set(title=shaft.label, xlabel="Time [s]")
        axes.set_ylabel(axis_label("Change of torque", "N*m", system))
        axes.legend(fontsize=7, loc="lower right")
