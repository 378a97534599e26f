"""The plots of a bolt in a tapped hole."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from models.fasteners.joint import bolt_force
from models.fasteners.margins import LoadedJoint
from notchwork.core.results import Value
from notchwork.inputs.units import Scale, scale_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    import fem
    from fem.arrays import Floats

# The four linear triangles in a quadratic one, by the places of their nodes.
_QUARTERS = [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5]
_RADIAL_AXIAL = 3  # the place of that shear among the components of a stress
_POINTS_PER_TOOTH = 150
_NEAR = 1.6  # the ratio up to which two forces share a plot well
_THREAD_LIMIT = "Design load of the tapped thread"


def _finish_force_axis(axes: "Axes", forces: Scale, limits: Mapping[str, float]) -> None:
    """Label the axis of `forces`, and draw those of the `limits` [N] that are near to the plot."""
    top = max(forces.express(_NEAR * min(limits.values())), axes.get_ylim()[1])
    for (name, limit), style in zip(limits.items(), ("-", "--"), strict=True):
        if forces.express(limit) < top:
            axes.axhline(forces.express(limit), color="C3", linestyle=style, label=name)
    axes.set(ylabel=forces.label("Force"), xlim=(0, None), ylim=(0, None))
    axes.legend(fontsize=8)


def joint_diagram(loaded: LoadedJoint, torque: float, figure: "Figure", system: str) -> None:
    """The forces in a joint tightened to `torque` [N·m], against the external load."""
    axes = figure.add_subplot(title="Joint diagram, from the least to the greatest preload")
    least, most = loaded.tightening.least(torque), loaded.tightening.most(torque)
    loads = np.linspace(0, 1.2 * max(_NEAR * most, loaded.external_load), 300)
    in_bolt = np.array(
        [
            bolt_force(least, loaded.low_load_factor, loads),
            bolt_force(most, loaded.high_load_factor, loads),
        ]
    )
    scale = scale_for(loads[-1], "N", system)
    for forces, colour, label in (
        (in_bolt, "C0", "Force in the bolt"),
        (in_bolt - loads, "C2", "Force between the parts; open at zero"),
    ):
        band = scale.express(loads), *scale.express(forces)
        axes.fill_between(*band, facecolor=(colour, 0.3), edgecolor=colour, label=label)
    if loaded.external_load:
        axes.axvline(scale.express(loaded.external_load), color="k", label="Given external load")
    axes.set_xlabel(scale.label("External load"))
    limits = {_THREAD_LIMIT: loaded.thread_capacity, "Bolt yields in tension": loaded.yield_force}
    _finish_force_axis(axes, scale, limits)


def torque_window(
    loaded: LoadedJoint, torque: float, required: float, figure: "Figure", system: str
) -> None:
    """Each safety factor against the tightening torque, and the torques that pass every check.

    Args:
        loaded: The joint.
        torque: The torque that the case gives [N·m].
        required: The least safety factor that passes.
        figure: The empty figure.
        system: The system of units.
    """
    window = loaded.torque_window(required)
    title = "Torque window" if window else "No torque passes every check"
    axes = figure.add_subplot(title=title, ylabel="Safety factor")
    end = 1.3 * max(torque, window.greatest if window else loaded.least_closing_torque(required))
    torques = np.linspace(end / 300, end, 300)
    scale = scale_for(end, "N*m", system)
    yielding = [loaded.yield_margin(each) for each in torques]
    factors = {
        "Design shear of the tapped thread": [
            loaded.thread_capacity / loaded.bolt_force(each) for each in torques
        ],
        "Yield of the bolt": [margin.capacity / margin.demand for margin in yielding],
    }
    if loaded.external_load:
        opening = [loaded.opening_load(each) / loaded.external_load for each in torques]
        factors["Opening of the joint"] = opening
    for label, curve in factors.items():
        axes.plot(scale.express(torques), curve, label=label)
    if window:
        ends = scale.express(np.array(window))
        axes.axvspan(*ends, color="C2", alpha=0.15, label="Passes every check")
    axes.axhline(required, color="C3", linestyle="--", label="Required factor")
    axes.axvline(scale.express(torque), color="k", label="Given torque")
    axes.set(xlabel=scale.label("Tightening torque"), xlim=(0, scale.express(end)))
    axes.set_ylim(0, 4 * required)
    axes.legend(fontsize=8)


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
