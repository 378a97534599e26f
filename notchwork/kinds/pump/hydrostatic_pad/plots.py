"""The plot of a fed pad."""

from typing import TYPE_CHECKING

import numpy as np

from models.pump.fed_pad import support
from models.pump.restrictors import Restrictor
from notchwork.inputs.units import express, format_quantity
from notchwork.kinds.pump.hydrostatic_pad.keys import Shape
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def characteristic(
    shape: Shape, restrictor: Restrictor, supply: float, film: float, figure: "Figure", system: str
) -> None:
    """Plot load and stiffness around the case's `film` [m], at a `supply` pressure [Pa]."""
    films = film * np.linspace(0.2, 2.5, 120)
    found = support(shape, restrictor, supply, films)
    curves = ("load", "N", found.load), ("stiffness", "N/m", found.stiffness)
    for axes, (name, unit, values) in zip(panels(figure, 2), curves, strict=True):
        axes.plot(express(films, "m", system), express(values, unit, system))
        axes.axvline(express(film, "m", system), color="k", linestyle=":")
        axes.set(xlabel=axis_label("film", "m", system), ylabel=axis_label(name, unit, system))
    diameter = format_quantity(restrictor.diameter, "m", system, 3)
    figure.suptitle(f"With the {restrictor.style} of {diameter}")
