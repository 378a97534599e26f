"""The computed critical slips against the preload, with what their linear models leave out."""

from typing import Any

from models.fasteners import lift_off
from models.fasteners.transverse import Computed, slip_under_tension
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase

FITTED = "calibrated_contact_critical_slip"
"""The name of the fitted critical slip with faces that lift and slide."""

_CLOSED = "calibrated_critical_slip"
_TIGHTEST_FIT = 0.02  # pitches; about the least clearance of 6H/6g, and the least of the fit
# The worst of 360 further joints, most with inputs on their bounds, had a fit 15.4 % above FEM.
_CORNER_ERROR = 0.16


def _taut(case: LooseningCase, slip: float) -> float:
    return slip_under_tension(slip, case.head_friction, case.beam.length)


def in_3d(case: LooseningCase, slip: float, closed_slip: float) -> Computed:
    """From the 3D model's `slip` [m] and the `closed_slip` [m] at the preload of the `case`.

    Once the bolt has crossed its thread's clearance, more preload no longer raises the slip in
    proportion. So above the case's preload, only the part with closed faces is taken to grow.
    """

    def at(preload: float) -> float:
        share = preload / case.preload
        if share <= 1 or slip < closed_slip:
            return _taut(case, share * slip)
        return _taut(case, slip + (share - 1) * closed_slip)

    return Computed(at)


def fitted_with_lift_off(case: LooseningCase, sheet: Sheet) -> Computed | None:
    """The fitted equation less its error; None if the joint of the `case` is outside its range.

    A looser thread slips further. So unless the case gives its clearance, the tightest is taken.
    """
    values = sheet.values
    closed = values[_CLOSED]
    in_use = sheet.calibrations.resolve(lift_off.EQUATIONS["slip"])
    if FITTED not in values or closed.extrapolated or not in_use.calibration:
        return None
    inputs: dict[str, Any] = vars(case) | {name: value.value for name, value in values.items()}
    inputs |= case.modelled_lengths
    play = inputs.pop("thread_play")  # the one input whose range depends on the preload
    if in_use.out_of_range(inputs):
        return None
    if "clearance" not in case.model_fields_set:
        inputs["clearance"] = _TIGHTEST_FIT * case.screw.pitch
        play *= inputs["clearance"] / case.clearance
    plays = next(bounds for bounds in in_use.calibration.ranges if bounds.of == "thread_play")
    error = max(in_use.calibration.largest_error, _CORNER_ERROR)

    def at(preload: float) -> float:
        share = min(preload / case.preload, play / plays.low)  # level, beyond the fit's range
        if play / share > plays.high:
            return 0.0
        own = {_CLOSED: share * inputs[_CLOSED], "thread_play": play / share}
        return _taut(case, float(in_use.equation(inputs | own)) / (1 + error))

    return Computed(at)
