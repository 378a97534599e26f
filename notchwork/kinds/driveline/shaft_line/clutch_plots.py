"""The plots of a sliding clutch's vibration, and the paper's circle diagram."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline.cycles import Cycle
from models.shaftline.drive import Drive
from models.shaftline.response import Response
from models.shaftline.stability import growth
from notchwork.inputs.units import express, format_quantity
from notchwork.kinds.driveline.shaft_line.limits import Limits
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DIAMETER = 34  # points, of the largest circle


class Circle(NamedTuple):
    """A component of a torque at a speed. A `stray` one follows no order."""

    speed: float
    frequency: float
    amplitude: float
    stray: bool


def stability(
    drive: Drive, speeds: Floats, ranges: list[tuple[float, float]], figure: "Figure", system: str
) -> None:
    """Draw a `drive`'s friction, and its growth rate at `speeds`; shade the unstable `ranges`."""
    left, right = panels(figure, 2)
    slips = np.linspace(0, drive.slip(float(speeds[-1])), 300)
    left.plot(express(slips, "rad/s", system), [drive.clutch.friction(slip) for slip in slips])
    left.set(xlabel=axis_label("Slip", "rad/s", system), ylabel="Friction coefficient")
    left.set(title="Friction", ylim=(0, 1.1 * left.get_ylim()[1]))
    right.plot(express(speeds, "rad/s", system), [growth(drive, speed) for speed in speeds])
    right.axhline(0, color="k", linewidth=0.6)
    for span in ranges:
        right.axvspan(*express(np.array(span), "rad/s", system), color="C3", alpha=0.12)
    right.set(title="Small disturbances grow above zero", ylabel="Growth rate [1/s]")
    right.set_xlabel(axis_label("Speed", "rad/s", system))


def run(
    drive: Drive,
    limits: Limits,
    forced: Response | None,
    up: Sequence[Cycle],
    down: Sequence[Cycle],
    shaft: int,
    figure: "Figure",
    system: str,
) -> None:
    """Draw a `shaft`'s self-excited torque going `up` and `down`, beside its `forced` one."""
    axes, speeds = figure.add_subplot(), np.array([cycle.speed for cycle in up])
    shown = express(speeds, "rad/s", system)
    for leg, style, label in (up, "C0>-", "going up"), (down, "C1<--", "coming down"):
        torques = express(np.array([cycle.torques[shaft] for cycle in leg]), "N*m", system)
        axes.plot(shown, torques, style, markersize=5, label=f"Self-excited, {label}")
    if forced:
        torques = express(forced.torques[:, shaft], "N*m", system)
        axes.plot(express(forced.speeds, "rad/s", system), torques, "k", label="Forced")
        speeds = forced.speeds
    if np.isfinite(limit := limits.continuous(speeds)[:, shaft]).all():
        at = express(speeds, "rad/s", system), express(limit, "N*m", system)
        axes.plot(*at, "C3", label="Limit")
    axes.set(title=f"Run up and down: {drive.line.shafts[shaft].name}")
    axes.set_xlabel(axis_label("Speed", "rad/s", system))
    axes.set_ylabel(axis_label("Vibratory torque", "N*m", system))
    axes.legend(fontsize=8)


def simulated_circles(
    machine: Machine,
    up: Sequence[Cycle],
    down: Sequence[Cycle],
    shaft: int,
    figure: "Figure",
    system: str,
) -> None:
    """Draw a `shaft`'s forced orders, and the larger cycle of `up` and `down`, at each speed."""
    larger = [max(p, key=lambda cycle: cycle.torques[shaft]) for p in zip(up, down, strict=True)]
    found = [
        Circle(cycle.speed, *component, True)
        for cycle in larger
        if cycle.components
        for component in cycle.components[shaft]
    ]
    if (forcing := machine.forcing(machine.line)).sources:
        forced = forcing.at(np.array([cycle.speed for cycle in up]))
        found += [
            Circle(speed, order * speed / (2 * np.pi), amplitude, False)
            for speed, row in zip(forced.speeds, forced.harmonics[:, shaft], strict=True)
            for order, amplitude in zip(forcing.orders, row, strict=True)
        ]
    spacing = 2 / engine.strokes if (engine := machine.case.engine) else 1.0
    circles(f"Calculated torque: {machine.line.shafts[shaft].name}", found, spacing, figure, system)


def circles(
    title: str, found: Sequence[Circle], spacing: float, figure: "Figure", system: str
) -> None:
    """Draw each component `found` as wide as its amplitude, over orders `spacing` apart."""
    axes, largest = figure.add_subplot(), max((circle.amplitude for circle in found), default=0.0)
    axes.set(xlabel=axis_label("Speed", "rad/s", system), ylabel="Frequency [Hz]")
    if not largest:
        axes.set_title(f"{title}: no vibration")
        return
    speeds, hertz, sizes, stray = np.transpose([c for c in found if c.amplitude > 0.005 * largest])
    margin = 0.08 * np.ptp(speeds) + 0.005 * speeds.max()
    ends, top = np.array([speeds.min() - margin, speeds.max() + margin]), 1.15 * hertz.max()
    shown, count = express(ends, "rad/s", system), int(top * 2 * np.pi / ends[0] / spacing)
    for order in spacing * np.arange(1, count + 1, 1 + count // 30):
        axes.plot(shown, line := order * ends / (2 * np.pi), color="0.75", linewidth=0.6, zorder=1)
        axes.annotate(f" {order:g}", (shown[1], line[1]), fontsize=7, va="center")
    for flag, colour, label in (0, "C0", "Follows an order"), (1, "C3", "Follows no order"):
        at = express(speeds[stray == flag], "rad/s", system), hertz[stray == flag]
        areas = (_DIAMETER * sizes[stray == flag] / largest) ** 2
        axes.scatter(*at, areas, facecolors="none", edgecolors=colour, zorder=2)
        axes.plot([], [], "o", color=colour, fillstyle="none", label=label)
    axes.set(xlim=tuple(shown), ylim=(0, top))
    axes.set_title(f"{title}; the largest circle is {format_quantity(largest, 'N*m', system, 3)}")
    axes.grid(False)
    figure.legend(loc="outside lower center", ncols=2, fontsize=8)
