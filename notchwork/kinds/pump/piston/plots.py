"""The plot of a piston's contact forces."""

import math
from typing import TYPE_CHECKING

import numpy as np

from models.pump.piston import Cycle
from notchwork.inputs.units import scale_for

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PLACES = {"end_force": "At the piston's end", "mouth_force": "At the cylinder's mouth"}


def contact_forces(cycles: dict[str, Cycle], figure: "Figure", system: str) -> None:
    """Plot both contact forces over a turn, for the `cycles` by the name of their method."""
    axes = figure.add_subplot()
    scale = scale_for(max(max(cycle.peak_forces) for cycle in cycles.values()), "N", system)
    for (method, cycle), style in zip(cycles.items(), ("-", "o"), strict=False):
        for colour, name in enumerate(_PLACES):
            forces = scale.express(getattr(cycle, name))
            label = f"{_PLACES[name]}, {method}"
            angles = np.degrees([*cycle.angles, cycle.angles[0] + math.tau])
            axes.plot(angles, [*forces, forces[0]], style, color=f"C{colour}", label=label)
    axes.axhline(0, color="k", linewidth=0.8)
    axes.set(xlabel="Shaft angle [°]; under pressure from 180° to 360°", xticks=range(0, 361, 45))
    axes.set(ylabel=scale.label("Contact force"), title="Below zero, a contact is lost")
    axes.legend()
