"""The plot of the slippers' losses."""

from typing import TYPE_CHECKING

import numpy as np

from models.pump.slipper import Slipper
from notchwork.inputs.units import express
from notchwork.plotting.axes import axis_label

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def losses(slipper: Slipper, film: float, figure: "Figure", system: str) -> None:
    """Plot leakage power and viscous friction against the film, and mark the case's `film` [m]."""
    axes, best = figure.add_subplot(), slipper.best_film
    films = np.linspace(0.3 * min(best, film), max(2.5 * best, 1.1 * film), 150)
    total, viscous = np.transpose([(slipper.film_loss(h), slipper.viscous_power(h)) for h in films])
    for label, power in ("leakage", total - viscous), ("viscous friction", viscous), ("sum", total):
        axes.plot(express(films, "m", system), express(power, "W", system), label=label)
    axes.axvline(express(film, "m", system), color="k", linestyle=":", label="this case")
    axes.set(xlabel=axis_label("uniform film", "m", system), title="Loss in all slippers' films")
    axes.set_ylabel(axis_label("power", "W", system))
    axes.legend()
