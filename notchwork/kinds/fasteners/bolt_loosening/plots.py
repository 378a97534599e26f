"""The plots of a bolt under a transverse load, and of a user's loosening tests."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fem.arrays import Floats
from models.equation import Scalar
from models.fasteners.loosening import Law
from models.fasteners.records import WINDOW
from notchwork.inputs.units import express, format_quantity, scale_for
from notchwork.kinds.fasteners.bolt_loosening.records import Series
from notchwork.kinds.fasteners.common import KW_UNIT
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Curve(NamedTuple):
    """The plates' displacements [m] and the loads [N] on them, until the bearing face slips."""

    displacements: Sequence[float]
    loads: Sequence[float]


def draw_load_displacement(
    curves: Mapping[str, Curve],
    service_load: float | None,
    service_slip: float | None,
    figure: "Figure",
    system: str,
) -> None:
    """Draw the transverse load against the slip in each model, up to and beyond the critical slip.

    Args:
        curves: Each model's curve, by its label.
        service_load: The case's transverse load [N], if it has one.
        service_slip: The case's slip from peak to peak [m], if it has one.
        figure: An empty figure.
        system: The system of units.
    """
    axes = figure.add_subplot(title="The plates slip, the bolt bends, and at ● it can turn loose")
    knees = [2 * curve.displacements[-1] for curve in curves.values()]
    end = 1.3 * max([*knees, service_slip or 0.0])
    along = scale_for(end, "m", system)
    up = scale_for(max((curve.loads[-1] for curve in curves.values()), default=0.0), "N", system)
    for label, curve in curves.items():
        slips = along.express(np.array([0, *np.multiply(2, curve.displacements), end]))
        loads = up.express(np.array([0, *curve.loads, curve.loads[-1]]))
        axes.plot(slips, loads, marker="o", markevery=[len(slips) - 2], label=label)
    if service_load:
        axes.axhline(up.express(service_load), color="0.3", linestyle="--", label="Load in service")
    if service_slip:
        axes.axvline(
            along.express(service_slip), color="0.3", linestyle=":", label="Slip in service"
        )
    axes.set_xlabel(along.label("Slip of the plates, peak to peak"))
    axes.set_ylabel(up.label("Amplitude of the transverse load"))
    if axes.lines:
        axes.legend()


def draw_compliance_split(parts: Mapping[str, float], figure: "Figure", system: str) -> None:
    """Draw the `parts` of the head's compliance [1/(N·m)], by label, as a waterfall chart."""
    axes = figure.add_subplot(title="Parts of the head's compliance in the beam equation")
    sizes = express(np.array(list(parts.values())), KW_UNIT, system)
    colours = ["C0"] * (len(parts) - 1) + ["C7"]
    axes.barh(list(parts), sizes, left=np.cumsum(sizes) - sizes, color=colours)
    axes.invert_yaxis()
    axes.ticklabel_format(axis="x", scilimits=(-2, 2))
    axes.set_xlabel(axis_label("Compliance (kw) that gives the same slip", KW_UNIT, system))


def draw_records(tested: Sequence[Series], figure: "Figure", system: str) -> None:
    """Draw the preload against the cycles, with one panel for each `tested` preload."""
    for axes, series in zip(panels(figure, len(tested)), tested, strict=True):
        for test in series.tests:
            label = format_quantity(test.slip, "m", system)
            axes.plot(test.cycles, express(test.preloads, "N", system), label=label)
        axes.axvspan(*WINDOW, color="0.9", zorder=0)
        axes.set(
            title=format_quantity(series.preload, "N", system),
            xlabel="Cycles",
            ylabel=axis_label("Preload", "N", system),
        )
        axes.legend(title="Slip", fontsize=7)


def draw_records_fit(
    tested: Sequence[Series],
    law: Law,
    critical_slip: Callable[[Scalar, Scalar], Scalar],
    figure: "Figure",
    system: str,
) -> None:
    """Draw the steps from the rates of loosening to the law of the head's compliance.

    Args:
        tested: The tests at each preload.
        law: The law that was fitted to them.
        critical_slip: Eq. 1 [m], of a preload [N] and a compliance [1/(N·m)].
        figure: An empty figure.
        system: The system of units.
    """
    rate_axes, compliance_axes, slip_axes = panels(figure, 3)
    _draw_knees(tested, rate_axes, system)
    preloads = np.array([series.preload for series in tested])
    span = np.linspace(0.8 * preloads[0], 1.1 * preloads[-1], 200)

    def draw(axes: "Axes", name: str, unit: str, line: Scalar, points: Floats) -> None:
        axes.plot(express(span, "N", system), express(line, unit, system), label="Fitted law")
        axes.plot(
            express(preloads, "N", system), express(points, unit, system), "o", label="Your tests"
        )
        axes.set(
            xlabel=axis_label("Preload", "N", system),
            ylabel=axis_label(name, unit, system),
            ylim=(0, None),
        )

    constant = express(critical_slip(span, law.compliance), "m", system)
    slip_axes.plot(express(span, "N", system), constant, "C7--", label="Constant compliance")
    compliances = np.array([series.compliance for series in tested])
    knees = np.array([series.knee.slip for series in tested])
    draw(compliance_axes, "Head's compliance", KW_UNIT, law(span), compliances)
    draw(slip_axes, "Critical slip", "m", critical_slip(span, law(span)), knees)
    for axes in rate_axes, compliance_axes, slip_axes:
        axes.legend(fontsize=8)


def _draw_knees(tested: Sequence[Series], axes: "Axes", system: str) -> None:
    """Draw each test's rate of loosening against its slip, and the two lines through them."""
    for number, series in enumerate(tested):
        colour = f"C{number}"
        label = format_quantity(series.preload, "N", system)
        slips = np.array([test.slip for test in series.tests])
        rates = express(np.array([test.rate for test in series.tests]), "N", system)
        axes.plot(express(slips, "m", system), rates, "o", color=colour, label=label)
        knee = series.knee
        corners = np.array([slips[0], knee.slip, slips[-1]])
        lines = np.maximum(np.polyval(knee.low, corners), np.polyval(knee.high, corners))
        axes.plot(express(corners, "m", system), express(lines, "N", system), color=colour)
    axes.set(
        xlabel=axis_label("Slip, peak to peak", "m", system),
        ylabel=axis_label("Loss of preload per cycle", "N", system),
    )
