"""The plots of a pump's efficiency and of its losses."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from models.pump.machine import Machine
from notchwork.core.results import Value
from notchwork.inputs.units import express
from notchwork.kinds.pump.piston_pump.keys import PumpCase
from notchwork.kinds.pump.piston_pump.losses import (
    EFFICIENCIES,
    PARTS,
    as_built,
    efficiencies_at,
    loss_table,
    numbers_of,
)
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def efficiency_curves(
    case: PumpCase, values: Mapping[str, Value], figure: "Figure", system: str
) -> None:
    """Plot the efficiencies against pressure and speed, with the FEM results among `values`."""
    shares = np.array([0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.55, 0.7, 0.85, 1, 1.25, 1.5])
    built = as_built(case)
    spans = ("pressure", "Pa"), ("speed", "rad/s")
    for axes, (along, unit) in zip(panels(figure, 2), spans, strict=True):
        point = {"pressure": case.pressure, "speed": case.speed}
        rows = [efficiencies_at(built, **point | {along: share * point[along]}) for share in shares]
        own = express(point[along], unit, system)
        for index, (name, label) in enumerate(EFFICIENCIES.items()):
            axes.plot(shares * own, 100 * np.array(rows)[:, index], f"C{index}", label=label)
            if (by_fem := values.get(f"fem_{name}")) and isinstance(by_fem.value, float):
                axes.plot(own, 100 * by_fem.value, f"C{index}o", label="FEM" if index == 2 else "")
        axes.set(
            xlabel=axis_label(along.capitalize(), unit, system),
            ylabel="Efficiency, upper bound [%]",
        )
        axes.legend(fontsize=8)
    title = "Closed forms, with this case's restrictors"
    if values["valve_state"].value == "undetermined":
        title += "; the valve plate's film is undetermined, and taken as design_film"
    if not values["efficiency"].approximates:
        title += "; FEM overrules them at this case's point"
    figure.suptitle(title, fontsize=10)


def loss_breakdown(
    machine: Machine, values: Mapping[str, Value], figure: "Figure", system: str
) -> None:
    """Plot each interface's losses among the results `values`, as shares of the ideal power."""
    axes = figure.add_subplot()
    labels = [f"{part}: {loss}" for loss in ("leakage", "friction") for part in PARTS.values()]
    for shift, prefix, label in (-0.2, "", "Closed forms"), (0.2, "fem_", "FEM"):
        applies = prefix or values["efficiency"].approximates  # or else FEM overrules it
        if applies and (losses := loss_table(values, prefix)):
            shares = 100 * numbers_of(losses) / [[machine.ideal_flow], [machine.ideal_power]]
            bars = axes.barh(np.arange(len(labels)) + shift, shares.ravel(), 0.4, label=label)
            axes.bar_label(bars, fmt="%.2f", padding=2, fontsize=8)
            axes.legend()
    axes.set_yticks(range(len(labels)), labels)
    axes.invert_yaxis()
    axes.margins(x=0.08)
    axes.set(xlabel="Loss [% of the ideal power]")
