"""The plots of a bolt in a tapped hole."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from models.fasteners.joint import bolt_force
from models.fasteners.tightening import Tightening
from notchwork.core.results import Value
from notchwork.inputs.units import express
from notchwork.plotting.axes import axis_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    import fem
    from fem.arrays import Floats

# The four linear triangles in a quadratic one, by the places of their nodes.
_QUARTERS = [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5]
_RADIAL_AXIAL = 3  # the place of that shear among the components of a stress
_POINTS_PER_TOOTH = 150


def _limits(axes: "Axes", limits: Mapping[str, float], system: str) -> None:
    """The forces that the joint can take, as far as they come near."""
    top = 1.6 * min(limits.values())
    for (name, force), style in zip(limits.items(), ("-", "--", ":"), strict=True):
        if force < max(top, axes.get_ylim()[1] / express(1.0, "N", system)):
            axes.axhline(express(force, "N", system), color="C3", linestyle=style, label=name)
    axes.set(ylabel=axis_label("force", "N", system), xlim=(0, None), ylim=(0, None))
    axes.legend(fontsize=8)


def joint_diagram(
    preloads: tuple[float, float],
    factor: float,
    load: float,
    limits: Mapping[str, float],
    figure: "Figure",
    system: str,
) -> None:
    """The forces in the bolt and between the faces, against the external load."""
    axes = figure.add_subplot(title="Joint diagram, from the least to the greatest preload")
    loads = np.linspace(0, 1.2 * max(preloads[1] / (1 - factor), load), 300)
    bolt = np.array([bolt_force(preload, factor, loads) for preload in preloads])
    for forces, colour, label in (bolt, "C0", "bolt"), (bolt - loads, "C2", "clamped faces"):
        band = express(loads, "N", system), *express(forces, "N", system)
        axes.fill_between(*band, facecolor=(colour, 0.3), edgecolor=colour, label=label)
    if load:
        axes.axvline(express(load, "N", system), color="k", label="external_load")
    axes.set_xlabel(axis_label("external load", "N", system))
    _limits(axes, limits, system)


def torque_window(
    tightening: Tightening,
    torque: float,
    factor: float,
    load: float,
    limits: Mapping[str, float],
    window: tuple[float, float],
    figure: "Figure",
    system: str,
) -> None:
    """The loaded bolt's force against the torque, and the torques that are safe."""
    axes = figure.add_subplot(title="Torque window")
    torques = np.linspace(0, 1.3 * max(torque, *window), 300)
    preloads = np.array(
        [[bound(t) for t in torques] for bound in (tightening.least, tightening.most)]
    )
    forces = express(bolt_force(preloads, factor, load), "N", system)
    axes.fill_between(express(torques, "N*m", system), *forces, alpha=0.4, label="bolt under load")
    if window[0] < window[1]:
        axes.axvspan(
            *express(np.array(window), "N*m", system),
            color="C2",
            alpha=0.2,
            label="closed and safe",
        )
    axes.axvline(express(torque, "N*m", system), color="k", label="torque")
    axes.set_xlabel(axis_label("tightening torque", "N*m", system))
    _limits(axes, limits, system)


def shares(values: Mapping[str, Value], figure: "Figure", _: str) -> None:
    """Each tooth's share of the load."""
    axes = figure.add_subplot(xlabel="tooth, from the loaded face", ylabel="share of the load")
    classical = np.array(values["classical_shares"].value)
    teeth = np.arange(1, len(classical) + 1)
    if "tooth_shares" in values:
        axes.bar(teeth, np.array(values["tooth_shares"].value), label="FEM")
    axes.plot(teeth, classical, "C1o--", label="after Yamamoto")
    axes.axhline(1 / len(teeth), color="k", linestyle=":", label="uniform, as the paper takes it")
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
    label = "at each point; singular at a flank's edge"
    axes.plot(express(depths, "m", system), express(shear, "Pa", system), label=label, linewidth=1)
    means = express(tooth_means, "Pa", system)
    axes.stairs(
        means,
        express(edges, "m", system),
        color="C1",
        linewidth=2,
        baseline=None,
        label="each tooth's mean",
    )
    axes.axhline(means.mean(), color="k", linestyle=":", label="mean of all")
    axes.set(
        xlabel=axis_label("depth", "m", system), ylabel=axis_label("shear stress", "Pa", system)
    )
    axes.set_ylim(min(0, means.min()), 2.2 * means.max())
    axes.legend()
