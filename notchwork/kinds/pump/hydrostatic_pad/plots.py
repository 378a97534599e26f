"""The plot of a fed pad."""

from typing import TYPE_CHECKING

import numpy as np

from models.pump.fed_pad import Duty, Lands, operate, stiffness_of
from notchwork.inputs.units import format_quantity, scale_for
from notchwork.plotting.axes import panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def characteristic(
    lands: Lands, duty: Duty, film: float, viscosity: float, figure: "Figure", system: str
) -> None:
    """Plot load and stiffness around the case's `film` [m], at the film's `viscosity` [Pa·s]."""
    restrictor = duty.restrictor
    assert restrictor
    films = film * np.linspace(0.2, 2.5, 120)
    fed = Duty(supply=duty.supply, restrictor=restrictor)
    states = [operate(lands, fed._replace(film=thickness), viscosity) for thickness in films]
    loads = np.array([state.load for state in states])
    stiffnesses = np.array([stiffness_of(state, fed) for state in states])
    across = scale_for(film, "m", system)
    curves = ("Load", "N", loads), ("Stiffness", "N/m", stiffnesses)
    for axes, (name, unit, values) in zip(panels(figure, 2), curves, strict=True):
        upwards = scale_for(float(np.max(values)), unit, system)
        axes.plot(across.express(films), upwards.express(values))
        axes.axvline(across.express(film), color="k", linestyle=":", label="This case")
        axes.set(xlabel=across.label("Film thickness"), ylabel=upwards.label(name))
        axes.legend()
    diameter = format_quantity(restrictor.diameter, "m", system, 3)
    figure.suptitle(f"The pad with its {restrictor.style} of {diameter}, at this case's viscosity")
