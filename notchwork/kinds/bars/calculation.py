"""Stress concentration factors of a round bar with a shoulder fillet or a U-groove."""

import math

import fem
import geometry
from models.notches import fitted, pilkey
from notchwork.core.sheet import Sheet
from notchwork.kinds.bars.keys import BarCase

_NOMINAL = 100e6  # Pa; Kt does not depend on it, and pictures read as percentages
_LOADINGS: tuple[pilkey.Loading, ...] = "tension", "bending", "torsion"


def loadings(diameter: float, material: "fem.Isotropic") -> dict[str, "fem.Problem"]:
    """Tension, bending and torsion of a half section, each with a nominal stress of 100 MPa."""
    force, moment = _NOMINAL * math.pi * diameter**2 / 4, _NOMINAL * math.pi * diameter**3 / 32
    held = [fem.Fixed("held_end")]
    return {
        name: fem.Problem(material, held, [load], fem.Axisymmetric(harmonic))
        for name, load, harmonic in [
            ("tension", fem.Resultant("loaded_end", force=(0, force, 0)), 0),
            ("bending", fem.Resultant("loaded_end", moment=(0, 0, moment)), 1),
            ("torsion", fem.Resultant("loaded_end", moment=(0, 2 * moment, 0)), 0),
        ]
    }


def calculate(notch: pilkey.Notch, case: BarCase, sheet: Sheet) -> None:
    """Enter Kt under each load, by the equations and by FEM, for this shape of `notch`."""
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
        sheet.estimate(name, f"Kt in {load}", analysis, per=_NOMINAL)
        sheet.exhibits.add_stress(
            load, f"{load.title()}, 100 MPa nominal", analysis.finest[name], [name]
        )
