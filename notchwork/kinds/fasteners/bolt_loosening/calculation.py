"""Works out a bolt's critical slip by the paper, by a fit to FEM and by FEM, and checks it."""

from functools import partial

from models.fasteners import closed_faces, lift_off
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.bolt_loosening import checks, paper, plots, slips
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase


def calculate(case: LooseningCase, sheet: Sheet) -> None:
    """Enter all results and checks of the `case` on the `sheet`."""
    proportions = _enter_proportions(case, sheet)
    fitted_slip = sheet.quiet_equation(
        "calibrated_critical_slip",
        "Critical slip, equation fitted to FEM",
        closed_faces.EQUATIONS["slip"],
        "fem_critical_slip",
        **proportions,
        **case.modelled_lengths,
    )
    lifting_slip = _enter_lift_off(case, sheet, proportions, fitted_slip)
    model = paper.enter(case, sheet, proportions)
    plate_load, face_load = case.slip_loads
    sheet.add("plate_slip_load", "Transverse load at which the plates slip", plate_load, "N")
    sheet.add("slip_load", "Transverse load at which the bolt can turn loose", face_load, "N")

    critical_slips = {
        paper.name_of_equation(case).capitalize(): model.critical_slip,
        "Equation fitted to FEM": fitted_slip,
        "Equation fitted to 3D FEM": lifting_slip,
        "Your measured critical slip": case.measured_critical_slip or 0.0,
    }
    curves = {
        label: plots.Curve([0, slip / 2], case.slip_loads)
        for label, slip in critical_slips.items()
        if slip > 0
    }
    draw = partial(plots.draw_load_displacement, curves, case.transverse_load, case.slip)
    sheet.exhibits.add_chart("load_displacement", draw, main=True)
    try:
        if sheet.with_fem:
            # Imported here for start-up time: SciPy's solvers are slow to load.
            from notchwork.kinds.fasteners.bolt_loosening import fem_results

            curves |= fem_results.enter(case, sheet, model.first_share, model.compliance)
    finally:  # if FEM breaks off, the checks are still made, on the evidence so far
        checks.enter(case, sheet, model)


def _enter_lift_off(
    case: LooseningCase, sheet: Sheet, proportions: dict[str, float], closed_slip: float
) -> float:
    """Enter the fitted critical slip with lift-off, and return it [m] if in range, or else 0."""
    if not closed_slip > 0:
        return 0.0
    slip = sheet.quiet_equation(
        slips.FITTED,
        "Critical slip with lift-off, fitted to 3D FEM",
        lift_off.EQUATIONS["slip"],
        "contact_critical_slip",
        calibrated_critical_slip=closed_slip,
        **proportions,
        **case.modelled_lengths,
    )
    return 0.0 if sheet.values[slips.FITTED].extrapolated else slip


def _enter_proportions(case: LooseningCase, sheet: Sheet) -> dict[str, float]:
    """Enter and return the inputs of the fitted equations that are not keys of the case."""
    screw = case.screw
    entries = {
        "diameter": ("Nominal diameter of the thread", screw.diameter, "m"),
        "grip_ratio": ("Grip over the diameter", case.beam.length / screw.diameter, ""),
        "fineness": ("Diameter over the pitch", screw.diameter / screw.pitch, ""),
        "teeth": ("Whole teeth in the nut", max(screw.teeth(case.nut_height), 1), ""),
        "friction_ratio": (
            "Thread's friction over the head's",
            case.thread_friction / case.head_friction,
            "",
        ),
        "friction_lever": (
            "Head's friction times the grip, over the diameter",
            case.head_friction * case.beam.length / screw.diameter,
            "",
        ),
        "thread_play": (
            "Thread's clearance over F/(E d), a measure of the bolt's stretch",
            case.clearance * case.youngs_modulus * screw.diameter / case.preload,
            "",
        ),
    }
    for name, (label, value, unit) in entries.items():
        sheet.add(name, label, value, unit)
    return {name: value for name, (_, value, _) in entries.items()}
