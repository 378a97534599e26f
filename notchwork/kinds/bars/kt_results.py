"""Enters the peaks of a notched bar on the sheet."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fem.elasticity.gradient import largest_in_size
from models.notches.proportions import LOADINGS
from notchwork.core.fields import stress_field
from notchwork.core.sheet import Sheet
from notchwork.kinds.bars.analysis import Analysis
from notchwork.kinds.bars.loadings import NOMINAL_STRESS

_LEAST_GRADIENT_ERROR = 0.05  # the scatter of its fit, which two meshes may share by luck


def enter_peaks(sheet: Sheet, analysis: Analysis, labels: Mapping[str, str]) -> None:
    """Enter on the `sheet` each Kt of an `analysis` under its name in `labels`, with its gradient.

    The gradient of `kt_NAME` is `gradient_NAME`. Its error is its last change. No mesh is refined
    for its sake, as an error of 10 % in it moves a fatigue strength by less than 2 %.
    """
    for name, label in labels.items():
        sheet.estimate(name, label, analysis.series, per=NOMINAL_STRESS)
    for name, label in labels.items():
        *coarser, gradient = analysis.gradients[name]
        error = max(abs(coarser[-1] / gradient - 1), _LEAST_GRADIENT_ERROR) if coarser else None
        place = label.partition("Kt ")[2]
        gradient_name = name.replace("kt_", "gradient_")
        sheet.add(gradient_name, f"Relative stress gradient {place}", gradient, "1/m", error=error)


def enter_pictures(sheet: Sheet, analysis: Analysis) -> None:
    """Add to the `sheet` the stresses of an `analysis` under each load, with their peaks marked."""
    for load in LOADINGS:
        places = analysis.places.items()
        marks = [name for name, place in places if place.load == load and not place.as_shear]
        title = f"{load.title()} with a nominal stress of 100 MPa"
        solution = analysis.series.finest[load]
        field = stress_field(title, solution, marks)
        if load == "torsion" and solution.mesh.dimension == 3:  # mirrors reverse the stress
            either_way = largest_in_size(solution, np.arange(len(solution.mesh.points)))
            arrays = {"principal_stress_either_way": either_way} | field.arrays
            caption = "Largest principal stress, under the torque or its reverse"
            field = replace(field, arrays=arrays, caption=caption)
        sheet.exhibits.add_field(load, field)
