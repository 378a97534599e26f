"""Stress concentration factors of a round bar with a shoulder fillet or a U-groove."""

from geometry.parts.bars import GroovedBar, NotchedBar, ShoulderedBar
from models.notches import fitted, pilkey
from models.notches.proportions import LOADINGS
from notchwork.core.sheet import Sheet
from notchwork.kinds.bars import loadings
from notchwork.kinds.bars.comparing import note_low_handbook, warn_of_extrapolation
from notchwork.kinds.bars.keys import BarCase


def calculate(notch: pilkey.Notch, case: BarCase, sheet: Sheet) -> None:
    """Enter Kt under each load on the `sheet`, for a `case` with this shape of `notch`."""
    shape = ShoulderedBar if notch == "shoulder" else GroovedBar
    bar = shape(case.large_diameter, case.small_diameter, case.radius)
    for load in LOADINGS:
        for prefix, source, equations in [
            ("pilkey", "Pilkey's handbook fit", pilkey.EQUATIONS),
            ("calibrated", "an equation fitted to FEM", fitted.EQUATIONS),
        ]:
            label = f"Kt in {load}, by {source}"
            sheet.quiet_equation(f"{prefix}_kt_{load}", label, equations[notch, load], f"kt_{load}")
    sheet.note(
        "Kt is the largest principal stress over the nominal stress, which is 4F/(πd²), 32M/(πd³) "
        "or 16T/(πd³) with d = small_diameter.",
        main=True,
    )
    sheet.checks.skip(
        "strength",
        "The case has no load and no material. The kind notched-shaft takes both.",
    )
    sheet.checks.skip("fatigue", "The kind notched-shaft checks it, from loads and a steel.")
    try:
        if sheet.with_fem:
            _enter_fem(bar, case, sheet)
    finally:  # if FEM fails, the equations are the answer
        warn_of_extrapolation(sheet, "pilkey", "calibrated")
        note_low_handbook(sheet, {"pilkey": "Pilkey's"}, "bar")


def _enter_fem(bar: NotchedBar, case: BarCase, sheet: Sheet) -> None:
    from notchwork.kinds.bars import analysis, kt_results  # FEM is slow to import

    problems = loadings.on_section(case.small_diameter, case.isotropic)
    places = {f"kt_{load}": analysis.Place(load) for load in LOADINGS}
    labels = {f"kt_{load}": f"Stress concentration factor Kt in {load}" for load in LOADINGS}
    found = analysis.analyse(sheet.solver, bar, problems, places)
    kt_results.enter_peaks(sheet, found, labels)
    kt_results.enter_pictures(sheet, found)
