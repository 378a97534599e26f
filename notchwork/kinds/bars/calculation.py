"""Stress concentration factors of a round bar with a shoulder fillet or a U-groove."""

import fem
from geometry.parts.bars import GroovedBar, NotchedBar, ShoulderedBar
from models.notches import fitted, nominal, pilkey
from notchwork.core.sheet import Sheet
from notchwork.kinds.bars.keys import BarCase

_NOMINAL_STRESS = 100e6  # Pa; Kt does not depend on it, and pictures read as percentages
_LOADINGS: tuple[pilkey.Loading, ...] = "tension", "bending", "torsion"
_NOTABLE_SHORTFALL = 0.05  # of Pilkey's Kt below the better value


def loadings(diameter: float, material: "fem.Isotropic") -> dict[str, "fem.Problem"]:
    """Tension, bending and torsion of a half section, each with a nominal stress of 100 MPa.

    Args:
        diameter: The bar's small diameter [m].
        material: Its elastic constants.
    """

    def size(loading: pilkey.Loading) -> float:
        return float(nominal.load_at(loading, diameter, _NOMINAL_STRESS))

    def problem(load: "fem.Resultant", harmonic: int = 0) -> "fem.Problem":
        return fem.Problem(material, [fem.Fixed("held_end")], [load], fem.Axisymmetric(harmonic))

    return {
        "tension": problem(fem.Resultant("loaded_end", force=(0, size("tension"), 0))),
        "bending": problem(fem.Resultant("loaded_end", moment=(0, 0, size("bending"))), harmonic=1),
        "torsion": problem(fem.Resultant("loaded_end", moment=(0, size("torsion"), 0))),
    }


def calculate(notch: pilkey.Notch, case: BarCase, sheet: Sheet) -> None:
    """Enter Kt under each load on the `sheet`, for a `case` with this shape of `notch`."""
    shape = ShoulderedBar if notch == "shoulder" else GroovedBar
    bar = shape(case.large_diameter, case.small_diameter, case.radius)
    for load in _LOADINGS:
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
        "The case has no load and no material. Multiply Kt by your nominal stress, and compare "
        "that with the allowable stress. In torsion it is a shear stress.",
    )
    sheet.checks.skip(
        "fatigue", "Kt is an elastic factor. Notch sensitivity, surface and size are not counted."
    )
    try:
        if sheet.with_fem:
            _enter_fem(bar, case, sheet)
    finally:  # if FEM fails, the equations are the answer
        _comment_on_equations(sheet)


def _enter_fem(bar: NotchedBar, case: BarCase, sheet: Sheet) -> None:
    problems = loadings(case.small_diameter, case.isotropic)
    watches = {f"kt_{load}": fem.Watch(problem, "notch") for load, problem in problems.items()}
    analysis = sheet.solver.converge(bar, watches)
    for load in _LOADINGS:
        name = f"kt_{load}"
        label = f"Stress concentration factor Kt in {load}"
        sheet.estimate(name, label, analysis, per=_NOMINAL_STRESS)
        title = f"{load.title()} with a nominal stress of 100 MPa"
        sheet.exhibits.add_stress(load, title, analysis.finest[name], [name])


def _comment_on_equations(sheet: Sheet) -> None:
    """Warn of extrapolation where no converged value stands beside it; say if Pilkey's is low."""
    shortfalls = []
    for load in _LOADINGS:
        handbook = sheet.values[f"pilkey_kt_{load}"]
        best = sheet.values.get(f"kt_{load}")
        if best is None or best.status != "converged":
            sheet.warn_if_extrapolated(f"pilkey_kt_{load}")
            sheet.warn_if_extrapolated(f"calibrated_kt_{load}")
            best = sheet.values[f"calibrated_kt_{load}"]
        if isinstance(handbook.value, float) and isinstance(best.value, float):
            shortfalls.append(0 if best.extrapolated else 1 - handbook.value / best.value)
    if max(shortfalls, default=0) > _NOTABLE_SHORTFALL:
        sheet.note(
            f"Pilkey's Kt is up to {100 * max(shortfalls):.0f} % too low for this bar, which is "
            "unsafe. Use the value by FEM, or the one fitted to it.",
            main=True,
        )
