"""Efficiencies by loss coefficients that the user has fitted to measurements."""

from models.pump.loss_map import EQUATIONS
from notchwork.core.calibration import read_calibration
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.kinds.pump.piston_pump.keys import PumpCase
from notchwork.kinds.pump.piston_pump.losses import EFFICIENCIES


def enter_fitted(case: PumpCase, sheet: Sheet) -> list[str]:
    """Enter calibrated_NAME for each efficiency that the case has a fit of; return those names."""
    fitted = {read_calibration(path).equation: path for path in case.calibration}
    for equation, path in fitted.items():
        if equation in EQUATIONS and not equation.startswith(case.mode):
            raise InputError(
                f"calibration {path.name} is a fit of {equation}, but mode is {case.mode!r}; "
                f"change mode, or calibrate an equation whose name starts with {case.mode}-"
            )
    found = {}
    for name, label in EFFICIENCIES.items():
        if (equation := f"{case.mode}-{name.replace('_', '-')}") in fitted:
            found[name] = sheet.equation(
                f"calibrated_{name}", f"{label}, fitted to your tests", EQUATIONS[equation]
            )
    if found.keys() == EFFICIENCIES.keys() - {"efficiency"}:
        found["efficiency"] = found["volumetric_efficiency"] * found["mechanical_efficiency"]
        label = "Overall efficiency, the product of your two fits"
        sheet.add("calibrated_efficiency", label, found["efficiency"])
    return [f"calibrated_{name}" for name in found]
