"""The plot of a fed pad."""

from typing import TYPE_CHECKING

import numpy as np

from models.pump.fed_pad import support
from models.pump.restrictors import Restrictor
from notchwork.inputs.units import format_quantity, scale_for
from notchwork.kinds.pump.hydrostatic_pad.keys import Shape
from notchwork.plotting.axes import panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def characteristic(
    shape: Shape, restrictor: Restrictor, supply: float, film: float, figure: "Figure", system: str
) -> None:
    """Plot load and stiffness around the case's `film` [m], at a `supply` pressure [Pa]."""
    films = film * np.linspace(0.2, 2.5, 120)
    found = support(shape, restrictor, supply, films)
    across = scale_for(film, "m", system)
    curves = ("Load", "N", found.load), ("Stiffness", "N/m", found.stiffness)
    for axes, (name, unit, values) in zip(panels(figure, 2), curves, strict=True):
        upwards = scale_for(float(np.max(values)), unit, system)
        axes.plot(across.express(films), upwards.express(values))
        axes.axvline(across.express(film), color="k", linestyle=":", label="This case")
        axes.set(xlabel=across.label("Film thickness"), ylabel=upwards.label(name))
        axes.legend()
    diameter = format_quantity(restrictor.diameter, "m", system, 3)
    figure.suptitle(f"The pad with its {restrictor.style} of {diameter}")
