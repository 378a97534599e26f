"""A notched shaft: its Kt under each load, and its margins on fatigue and yielding."""

from models.notches.proportions import LOADINGS
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.bars.comparing import note_low_handbook
from notchwork.kinds.bars.notched_shaft.checks import enter_checks, skip_what_is_not_checked
from notchwork.kinds.bars.notched_shaft.equations import OWNERS, enter_equations
from notchwork.kinds.bars.notched_shaft.keys import ShaftCase
from notchwork.kinds.bars.notched_shaft.parts import build
from notchwork.kinds.bars.notched_shaft.shape_keys import DIMENSIONS, STANDARDS


def calculate(case: ShaftCase, sheet: Sheet) -> None:
    """Enter Kt, the nominal stresses and the checks of the `case` on the `sheet`."""
    build(case.shape)  # refuses impossible proportions
    enter_equations(case.shape, sheet)
    _enter_nominal_stresses(case, sheet)
    _describe(case, sheet)
    skip_what_is_not_checked(case, sheet)
    if case.has_checks:
        enter_checks(case, sheet, None)
    try:
        if sheet.with_fem:
            from notchwork.kinds.bars.notched_shaft.fem_results import enter_fem  # slow to import

            tensors = enter_fem(case, sheet)
            if case.has_checks:
                enter_checks(case, sheet, tensors)
    finally:  # if FEM fails, the equations are the answer
        _warn_if_fits_are_extrapolated(sheet)
        note_low_handbook(sheet, OWNERS, "shaft")


def _enter_nominal_stresses(case: ShaftCase, sheet: Sheet) -> None:
    for load, cycle in case.duty(rotating=case.rotating).items():
        section = f"in {load}, on the weakest section"
        sheet.add(f"mean_stress_{load}", f"Nominal mean stress {section}", cycle.mean, "Pa")
        sheet.add(f"amplitude_{load}", f"Nominal amplitude {section}", cycle.amplitude, "Pa")


def _describe(case: ShaftCase, sheet: Sheet) -> None:
    """Say what Kt means, where the standard sizes come from, and which keys are ignored."""
    section = "the section at small_diameter" if case.shape.is_round else "the whole section"
    subject = "Kt of the empty keyway" if case.notch == "keyway" else "Kt"
    sheet.note(
        f"{subject} is the largest principal stress over the nominal stress on {section}.",
        main=case.notch == "keyway" or not case.has_checks,
    )
    if case.notch in STANDARDS and set(DIMENSIONS[case.notch]) - case.model_fields_set:
        sheet.note(f"Standard sizes are those of {STANDARDS[case.notch][0].source}.")
    if case.notch == "ring-groove" and "radius" not in case.model_fields_set:
        sheet.note("A groove that is sharper than assumed is worse; give its radius.", main=True)
    if ignored := case.ignored_keys:
        sheet.warn(Code.IDLE_INPUT, f"This case makes no use of {', '.join(ignored)}")


def _warn_if_fits_are_extrapolated(sheet: Sheet) -> None:
    """Unless FEM stands beside them, or a check already gives that as its doubt."""
    by_fem = [sheet.values.get(f"kt_{load}") for load in LOADINGS]
    if all(value and value.status == "converged" for value in by_fem):
        return
    if not any(check.doubts for check in sheet.checks.made.values()):
        breaches = sheet.values["calibrated_kt_bending"].extrapolated  # the fits share their ranges
        if breaches:
            text = f"The fits to FEM are extrapolated, so run with FEM: {'; '.join(breaches)}"
            sheet.warn(Code.OUT_OF_RANGE, text, about="calibrated_kt_bending")
