"""The Haigh diagram of a notched shaft."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fem.arrays import Floats
from notchwork.inputs.units import express
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Haigh(NamedTuple):
    """One panel. Each pair is of mean stress and amplitude [Pa].

    Attributes:
        title: Which stress it shows.
        limit: The limit for infinite life.
        at_yield: The sum of mean and amplitude [Pa] at which the shaft yields.
        point: The shaft's stress.
        overload: Where an overload meets the limit; None if there is no amplitude.
    """

    title: str
    limit: tuple[Floats, Floats]
    at_yield: float
    point: tuple[float, float]
    overload: tuple[float, float] | None


def draw_haigh(heading: str, diagrams: Sequence[Haigh], figure: "Figure", system: str) -> None:
    """Draw a `heading` and the `diagrams` on an empty `figure`, in a `system` of units."""
    every = panels(figure, len(diagrams))
    figure.suptitle(heading)
    for axes, diagram in zip(every, diagrams, strict=True):
        _draw_panel(axes, diagram, system)
    every[0].legend(fontsize=8, loc="upper right")


def _draw_panel(axes: "Axes", diagram: Haigh, system: str) -> None:
    def shown(stress: ArrayLike) -> Floats:
        return np.asarray(express(np.asarray(stress, dtype=float), "Pa", system))

    means, amplitudes = shown(diagram.limit)
    at_yield = float(shown(diagram.at_yield))
    axes.fill_between(means, np.minimum(amplitudes, at_yield - means).clip(min=0), color="0.92")
    axes.plot(means, amplitudes, "C0", label="Limit for infinite life")
    axes.plot([0, at_yield], [at_yield, 0], "C3--", linewidth=1, label="Yielding")
    if diagram.overload:
        path = shown([diagram.point, diagram.overload]).T
        axes.plot(*path, "k:", linewidth=1, label="Path of an overload")
    point = shown(diagram.point)
    axes.plot(*point, "ko", clip_on=False, label="This shaft")
    axes.set(
        xlabel=axis_label("Mean stress", "Pa", system),
        ylabel=axis_label("Amplitude", "Pa", system),
        xlim=(0, 1.05 * max(means.max(), at_yield, point[0])),
        ylim=(0, 1.6 * max(amplitudes.max(), point[1])),
    )
    axes.set_title(diagram.title, fontsize=10)
