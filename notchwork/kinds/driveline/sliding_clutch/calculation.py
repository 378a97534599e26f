"""The pressing force, torque, friction and heat of a multi-plate sliding clutch."""

from models.shaftline import clutch
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.sliding_clutch.keys import ClutchCase

_HIGHEST_FRICTION = 0.6  # above any clutch lining, wet or dry, in ordinary use


def _force(case: ClutchCase, sheet: Sheet) -> float:
    if not (case.oil_pressure and case.piston_area):
        return case.pressing_force or 0.0
    springs = clutch.return_spring_force(
        case.springs or 0, case.spring_rate or 0.0, case.spring_deflection or 0.0
    )
    force = float(clutch.pressing_force(case.oil_pressure, case.piston_area, springs))
    closing = clutch.closing_pressure(case.piston_area, springs)
    if force <= 0:
        raise InputError(
            f"oil_pressure is {format_quantity(case.oil_pressure, 'Pa')}, which does not "
            f"overcome the springs; give more than {format_quantity(closing, 'Pa')}"
        )
    sheet.add("closing_pressure", "The oil pressure that balances the springs", closing, "Pa")
    return force


def calculate(case: ClutchCase, sheet: Sheet) -> None:
    """Enter the results of a `case` on the `sheet`."""
    inner, outer, force = case.inner_radius, case.outer_radius, _force(case, sheet)
    radius = clutch.friction_radius(inner, outer, case.distribution)
    friction = case.friction_coefficient or clutch.friction_coefficient(
        (case.measured_torque or 0.0) / case.output_reduction, force, radius, case.faces
    )
    torque = clutch.torque(friction, force, radius, case.faces)
    mean = clutch.mean_pressure(force, inner, outer)
    peak = clutch.peak_pressure(force, inner, outer, case.distribution)
    pv = float(clutch.pv(force, inner, outer, case.slip_speed))
    duties = {"continuous": case.continuous_pv, "intermittent": case.intermittent_pv}
    duty = next((name for name, limit in duties.items() if pv <= limit), "overloaded")
    sheet.add("pressing_force", "Q, by Eq. 8", force, "N")
    sheet.add("friction_radius", "Where friction acts", radius, "m")
    sheet.add("friction_coefficient", "μ, given or by Eq. 10 corrected", friction)
    sheet.add("torque", "Of all faces together", torque, "N*m")
    sheet.add("output_torque", "By Eq. 9 corrected", torque * case.output_reduction, "N*m")
    sheet.add("mean_pressure", "On a face, by Eq. 11", mean, "Pa")
    sheet.add("peak_pressure", "At the inner radius", peak, "Pa")
    sheet.add(
        "sliding_speed",
        "At the mean radius",
        clutch.sliding_speed(inner, outer, case.slip_speed),
        "m/s",
    )
    sheet.add("slip_power", "Turned into heat", torque * case.slip_speed, "W")
    sheet.add("pv", "Mean pressure times sliding speed, by Eq. 12", pv, "Pa*m/s")
    sheet.add("duty", "The use that this PV allows", duty)
    if breach := clutch.pv_breach(pv, case.continuous_pv, case.intermittent_pv):
        sheet.warn(Code.DESIGN, f"pv is {breach}", about="pv")
    if friction > _HIGHEST_FRICTION:
        sheet.warn(
            Code.SUSPECT_DATA,
            f"friction_coefficient is {friction:.3g}, which is high for any lining; "
            "check faces, output_reduction and the units",
            about="friction_coefficient",
        )
