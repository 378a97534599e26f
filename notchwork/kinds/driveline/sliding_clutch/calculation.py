"""The pressing force, torque, friction and heat of a multi-plate sliding clutch."""

from models.shaftline import clutch
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.pv import check_pv, pressure_doubts
from notchwork.kinds.driveline.sliding_clutch.keys import ClutchCase

_HIGHEST_FRICTION = 0.6  # above any clutch lining, wet or dry, in ordinary use


def calculate(case: ClutchCase, sheet: Sheet) -> None:
    """Enter the results and the check of a `case` on the `sheet`."""
    force = _pressing_force(case, sheet)
    sheet.add("pressing_force", "Axial force on the plates", force, "N")
    _enter_torque(case, force, sheet)
    _enter_pv(case, force, sheet)
    sheet.checks.skip("self_excited_vibration", "Put the clutch into a case of kind shaft-line.")


def _pressing_force(case: ClutchCase, sheet: Sheet) -> float:
    if not (case.oil_pressure and case.piston_area):
        return case.pressing_force or 0.0
    springs = clutch.return_spring_force(
        case.springs or 0, case.spring_rate or 0.0, case.spring_deflection or 0.0
    )
    force = float(clutch.pressing_force(case.oil_pressure, case.piston_area, springs))
    closing = float(clutch.closing_pressure(case.piston_area, springs))
    if force <= 0:
        raise InputError(
            f"oil_pressure is {format_quantity(case.oil_pressure, 'Pa')}, which does not overcome "
            f"the springs; give more than {format_quantity(closing, 'Pa', rounding='up')}"
        )
    sheet.add("closing_pressure", "Oil pressure that just closes the plates", closing, "Pa")
    return force


def _enter_torque(case: ClutchCase, force: float, sheet: Sheet) -> None:
    radius = clutch.friction_radius(case.inner_radius, case.outer_radius, case.distribution)
    friction = case.friction_coefficient or clutch.friction_coefficient(
        (case.measured_torque or 0.0) / case.output_reduction, force, radius, case.faces
    )
    torque = clutch.torque(friction, force, radius, case.faces)
    sheet.add("friction_radius", "Radius at which the friction acts", radius, "m")
    sheet.add("friction_coefficient", "Friction coefficient", friction)
    sheet.add("torque", "Torque of the clutch", torque, "N*m")
    sheet.add("output_torque", "Torque at the output shaft", torque * case.output_reduction, "N*m")
    sheet.add("slip_power", "Heat from sliding", torque * case.slip_speed, "W")
    if friction > _HIGHEST_FRICTION:
        # A torque that the stated force cannot give means that the true force, and PV, are higher.
        sheet.warn(
            Code.SUSPECT_DATA,
            f"friction_coefficient is {friction:.3g}, which is high for any lining; "
            "check the pressing force, faces, output_reduction and the units",
            about="pv" if case.measured_torque else "friction_coefficient",
        )


def _enter_pv(case: ClutchCase, force: float, sheet: Sheet) -> None:
    radii = case.inner_radius, case.outer_radius
    mean = clutch.mean_pressure(force, *radii)
    peak = clutch.peak_pressure(force, *radii, case.distribution)
    speed = clutch.sliding_speed(*radii, case.slip_speed)
    pv = float(clutch.pv(force, *radii, case.slip_speed))
    limits = {"continuous": case.continuous_pv, "intermittent": case.intermittent_pv}
    required = case.required_safety_factor
    duty = next((name for name, limit in limits.items() if required * pv <= limit), "overloaded")
    limit = limits[case.service]
    fastest = float(clutch.permissible_slip(force, *radii, limit / required))
    sheet.add("mean_pressure", "Mean pressure on a face", mean, "Pa")
    sheet.add("peak_pressure", "Highest pressure on a face", peak, "Pa")
    sheet.add("sliding_speed", "Sliding speed at the mean radius", speed, "m/s")
    sheet.add("pv", "Mean pressure times sliding speed (PV)", pv, "Pa*m/s")
    sheet.add("duty", "Use that this PV allows", duty)
    label = f"Highest slip speed in {case.service} use"
    sheet.add("permissible_slip_speed", label, fastest, "rad/s", rounding="down")
    slower = format_quantity(fastest, "rad/s", rounding="down")
    lighter = "pressing_force" if case.pressing_force else "oil_pressure"
    advice = f"Lower slip_speed to {slower}, lower {lighter}, or raise outer_radius"
    doubts = list(sheet.evidence("pv").doubts)
    if case.permissible_pressure:
        sheet.checks.add(
            "lining_pressure",
            "Pressure on the clutch lining",
            demand=float(peak),
            capacity=case.permissible_pressure,
            unit="Pa",
            basis="published",
            failure="The clutch lining is crushed",
            advice=f"Lower {lighter}, or raise outer_radius",
            doubts=doubts,
        )
    else:
        doubts += pressure_doubts(float(peak), "give the maker's limit as permissible_pressure")
    check_pv(pv, limit, case.service, advice, doubts, sheet)
    sheet.checks.skip("lining_pressure", "Give permissible_pressure to check it.")
