"""The plots of a bolt in a tapped hole."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from notchwork.core.results import Value
from notchwork.inputs.units import scale_for

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    import fem
    from fem.arrays import Floats

# The four linear triangles in a quadratic one, by the places of their nodes.
_QUARTERS = [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5]
_RADIAL_AXIAL = 3  # the place of that shear among the components of a stress
_POINTS_PER_TOOTH = 150


def shares(values: Mapping[str, Value], figure: "Figure", _: str) -> None:
    """Each tooth's share of the load, from the results `values`."""
    axes = figure.add_subplot(xlabel="Tooth, from the loaded face on", ylabel="Share of the load")
    classical = np.array(values["classical_shares"].value)
    teeth = np.arange(1, len(classical) + 1)
    if "tooth_shares" in values:
        axes.bar(teeth, np.array(values["tooth_shares"].value), label="FEM")
    axes.plot(teeth, classical, "C1o--", label="Yamamoto's theory")
    axes.axhline(1 / len(teeth), color="k", linestyle=":", label="Even shares")
    axes.locator_params(axis="x", integer=True)
    axes.legend()


def stripping(
    part: "fem.Solution",
    tooth_means: "Floats",
    radius: float,
    pitch: float,
    figure: "Figure",
    system: str,
) -> None:
    """The out-of-plane shear along the cylinder on which the tapped teeth strip.

    Args:
        part: The solution of the tapped part.
        tooth_means: The mean shear stress in each tooth [Pa].
        radius: The cylinder's radius [m].
        pitch: The thread's pitch [m].
        figure: The empty figure.
        system: The system of units.
    """
    from matplotlib.tri import LinearTriInterpolator, Triangulation  # slow to load

    quarters = part.mesh.cells[:, _QUARTERS].reshape(-1, 3)
    x, y = part.mesh.points.T
    field = LinearTriInterpolator(Triangulation(x, y, quarters), -part.stress[:, _RADIAL_AXIAL])
    edges = pitch * np.arange(len(tooth_means) + 1)
    depths = np.linspace(0, edges[-1], _POINTS_PER_TOOTH * len(tooth_means))
    shear = field(np.full_like(depths, radius), -depths).filled(np.nan)
    axes = figure.add_subplot(title="Shear along the stripping surface, at the preload")
    lengths = scale_for(edges[-1], "m", system)
    stresses = scale_for(tooth_means.max(), "Pa", system)
    label = "At each point; singular at a flank's edge"
    axes.plot(lengths.express(depths), stresses.express(shear), label=label, linewidth=1)
    means = stresses.express(tooth_means)
    axes.stairs(
        means,
        lengths.express(edges),
        color="C1",
        linewidth=2,
        baseline=None,
        label="Mean of each tooth",
    )
    axes.axhline(means.mean(), color="k", linestyle=":", label="Mean of all teeth")
    axes.set(
        xlabel=lengths.label("Depth below the loaded face"), ylabel=stresses.label("Shear stress")
    )
    axes.set_ylim(min(0, means.min()), 2.2 * means.max())
    axes.legend()
