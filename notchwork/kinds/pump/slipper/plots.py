"""The plot of the slippers' losses."""

from typing import TYPE_CHECKING

import numpy as np

from models.pump.slipper import Slipper
from notchwork.inputs.units import scale_for

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def losses(slipper: Slipper, film: float, figure: "Figure", system: str) -> None:
    """Plot leakage power and viscous friction against the film, and mark the case's `film` [m]."""
    axes, best = figure.add_subplot(), slipper.best_film
    films = np.linspace(0.3 * min(best, film), max(2.5 * best, 1.1 * film), 150)
    total, viscous = np.transpose([(slipper.film_loss(h), slipper.viscous_power(h)) for h in films])
    across, upwards = scale_for(film, "m", system), scale_for(total.min(), "W", system)
    for label, power in ("Leakage", total - viscous), ("Viscous friction", viscous), ("Sum", total):
        axes.plot(across.express(films), upwards.express(power), label=label)
    axes.axvline(across.express(film), color="k", linestyle=":", label="This case")
    axes.set(xlabel=across.label("Thickness of a uniform film"), ylabel=upwards.label("Power lost"))
    axes.set_title("Loss in the films of all slippers")
    axes.legend()
