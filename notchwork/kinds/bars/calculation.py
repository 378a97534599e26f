"""Stress concentration factors of a round bar with a shoulder fillet or a U-groove."""

import fem
import geometry
from models.notches import fitted, nominal, pilkey
from notchwork.core.sheet import Sheet
from notchwork.kinds.bars.keys import BarCase

_NOMINAL_STRESS = 100e6  # Pa; Kt does not depend on it, and pictures read as percentages
_LOADINGS: tuple[pilkey.Loading, ...] = "tension", "bending", "torsion"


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
    shape = geometry.ShoulderedBar if notch == "shoulder" else geometry.GroovedBar
    bar = shape(case.large_diameter, case.small_diameter, case.radius)
    for load in _LOADINGS:
        fit = pilkey.EQUATIONS[notch, load]
        sheet.equation(f"pilkey_kt_{load}", f"Pilkey's Kt in {load}", fit, f"kt_{load}")
        fit = fitted.EQUATIONS[notch, load]
        sheet.equation(f"calibrated_kt_{load}", f"Kt in {load}, fitted to FEM", fit, f"kt_{load}")
    sheet.note(
        "Kt is the largest principal stress over 4F/(πd²), 32M/(πd³) or 16T/(πd³), "
        "where d is small_diameter."
    )
    if not sheet.with_fem:
        return
    problems = loadings(case.small_diameter, case.isotropic)
    analysis = sheet.solver.converge(
        bar, {f"kt_{n}": fem.Watch(p, "notch") for n, p in problems.items()}
    )
    for load in _LOADINGS:
        name = f"kt_{load}"
        sheet.estimate(name, f"Kt in {load}", analysis, per=_NOMINAL_STRESS)
        sheet.exhibits.add_stress(
            load, f"{load.title()}, 100 MPa nominal", analysis.finest[name], [name]
        )
