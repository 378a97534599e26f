"""Enters the peaks of a notched bar on the sheet."""

from collections.abc import Mapping

from models.notches.proportions import LOADINGS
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
        sheet.exhibits.add_stress(load, title, analysis.series.finest[load], marks)
