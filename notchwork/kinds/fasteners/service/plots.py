"""The plots of a loaded joint: its forces against the load, and its margins against the torque."""

import math
from typing import TYPE_CHECKING

import numpy as np

from models.fasteners.joint import bolt_force
from models.fasteners.loaded_joint import LoadedJoint, Window
from notchwork.inputs.units import scale_for
from notchwork.kinds.fasteners.service.design import WORDINGS, Design

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NEAR = 1.6  # the ratio up to which two forces share a plot well
_POINTS = 200
_HIGHEST_FACTOR = 4  # over the required one; the plot ends there


def joint_diagram(joint: LoadedJoint, setting: float, figure: "Figure", system: str) -> None:
    """Draw the forces in a joint against its external load.

    Args:
        joint: The joint.
        setting: What it is tightened to, such as a torque [N·m].
        figure: The empty figure.
        system: The system of units.
    """
    axes = figure.add_subplot(title="Joint diagram, from the least to the greatest preload")
    response = joint.response
    most = joint.tightening.most(setting) + response.gain
    loads = np.linspace(0, 1.2 * max(_NEAR * most, joint.loads.axial), _POINTS)
    in_bolt = np.array(
        [
            bolt_force(joint.settled_preload(setting), response.low_load_factor, loads),
            bolt_force(most, response.high_load_factor, loads),
        ]
    )
    scale = scale_for(loads[-1], "N", system)
    for forces, colour, label in (
        (in_bolt, "C0", "Force in the bolt"),
        (in_bolt - loads, "C2", "Force between the parts; open at zero"),
    ):
        band = scale.express(loads), *scale.express(forces)
        axes.fill_between(*band, facecolor=(colour, 0.3), edgecolor=colour, label=label)
    axes.axvline(scale.express(joint.loads.axial), color="k", label="Given external load")
    if response.prying:
        opening = scale.express(joint.opening_load(setting))
        axes.axvline(opening, color="C1", linestyle="--", label="One edge starts to open")
    if joint.bolt.yield_force < loads[-1]:
        yielding = scale.express(joint.bolt.yield_force)
        axes.axhline(yielding, color="C3", linestyle="--", label="Bolt yields in tension")
    axes.set(xlabel=scale.label("External load"), ylabel=scale.label("Force"))
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.legend(fontsize=8)


def window(design: Design, passing: Window | None, figure: "Figure", system: str) -> None:
    """Draw each safety factor against the torque, or against the preload if no torque is known.

    Args:
        design: The joint.
        passing: The settings at which every check passes, if there are any.
        figure: The empty figure.
        system: The system of units.
    """
    joint, setting = design.joint, design.setting
    name, unit = ("torque", "N*m") if setting.torque_per_unit else ("preload", "N")
    per_unit = setting.torque_per_unit or 1.0
    title = f"Window of {name}" if passing else f"No {name} passes every check"
    axes = figure.add_subplot(title=title, ylabel="Safety factor")
    needed = passing.greatest if passing else joint.least_setting(design.required)
    end = 1.3 * max(setting.value, needed if math.isfinite(needed) else 0.0)
    settings = np.linspace(end / _POINTS, end, _POINTS)
    scale = scale_for(per_unit * end, unit, system)
    margins = [joint.margins(each) for each in settings]
    top = _HIGHEST_FACTOR * design.required
    for mode in margins[0]:
        factors = [min(each[mode].factor, 2 * top) for each in margins]
        if not mode.is_bound and min(factors) < top:
            style = "--" if mode.needs_preload else "-"
            along = scale.express(per_unit * settings)
            axes.plot(along, factors, style, label=WORDINGS[mode].label)
    if passing:
        ends = scale.express(per_unit * np.array(passing))
        axes.axvspan(*ends, color="C2", alpha=0.15, label="Passes every check")
    axes.axhline(design.required, color="k", linestyle=":", label="Required factor")
    axes.axvline(scale.express(per_unit * setting.value), color="k", label=f"This case's {name}")
    axes.set(xlabel=scale.label("Tightening torque" if name == "torque" else "Preload"))
    axes.set(xlim=(0, scale.express(per_unit * end)), ylim=(0, top))
    axes.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
