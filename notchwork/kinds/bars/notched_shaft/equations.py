"""Kt of a notched shaft by equations: those fitted to FEM, the handbooks' and DIN 743's."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from models import Equation
from models.notches import calibrated, form_factors, handbook, pilkey
from models.notches.pilkey import Loading
from models.notches.proportions import LOADINGS, RATIOS, Shape
from notchwork.core.sheet import Sheet
from notchwork.kinds.bars.notched_shaft.labels import KT_LABELS, TORSION_IN_KEYWAY

OWNERS = {"pilkey": "Pilkey's", "tipton": "Tipton's", "din": "DIN 743's"}
"""Whose Kt each prefix of a result stands for."""


class _Published(NamedTuple):
    """A published Kt: its result's `prefix`, its `equation`, and `what` that is, for the label."""

    prefix: str
    equation: Equation | None
    what: str


def _published(shape: Shape, load: Loading) -> Iterator[_Published]:
    """The handbooks have no fit for a ring groove or a relief groove, so the nearest stands in."""
    notch = shape.notch
    if notch in ("keyway", "cross-hole"):
        yield _Published("pilkey", handbook.EQUATIONS.get((notch, load)), "fit")
        yield _Published("din", form_factors.EQUATIONS.get((notch, load)), "form factor")
    elif notch == "groove":
        yield _Published("pilkey", pilkey.EQUATIONS["groove", load], "fit")
        yield _Published("din", form_factors.EQUATIONS["groove", load], "form factor")
    elif notch == "ring-groove":
        yield _Published("pilkey", pilkey.EQUATIONS["groove", load], "fit for a U-groove")
    else:
        remark = "" if notch == "shoulder" else " for a shoulder"
        yield _Published("tipton", handbook.EQUATIONS["shoulder", load], f"fit{remark}")
        yield _Published("pilkey", pilkey.EQUATIONS["shoulder", load], f"fit{remark}")
        yield _Published("din", form_factors.EQUATIONS["shoulder", load], f"form factor{remark}")


def enter_equations(shape: Shape, sheet: Sheet) -> None:
    """Enter on the `sheet` every equation for the Kt of a `shape`."""
    ratios = shape.ratios()
    for name, ratio in ratios.items():
        sheet.add(name, RATIOS[name], ratio)
    for peak in calibrated.peaks_of(shape.notch):
        name = f"kt_{peak}"
        equation = calibrated.EQUATIONS[shape.notch, peak]
        label = f"{KT_LABELS[name]}, fitted to FEM"
        sheet.quiet_equation(f"calibrated_{name}", label, equation, name, **ratios)
    if shape.notch == "keyway":
        _enter_highest_in_torsion(sheet)
    for load in LOADINGS:
        for fit in _published(shape, load):
            _enter_published(shape, sheet, load, fit)
    if shape.notch == "relief-groove":
        sheet.note(
            "The handbooks' Kt are those of a shoulder on the groove's floor, as in DIN 743, and "
            "are carried over to the nominal stress on small_diameter."
        )


def _enter_highest_in_torsion(sheet: Sheet) -> None:
    peaks = [sheet.values[f"calibrated_{name}"] for name in TORSION_IN_KEYWAY]
    highest = max(peaks, key=lambda peak: peak.value if isinstance(peak.value, float) else 0.0)
    label = f"{KT_LABELS['kt_torsion']}, fitted to FEM"
    sheet.put("calibrated_kt_torsion", replace(highest, label=label, approximates="kt_torsion"))


def _enter_published(shape: Shape, sheet: Sheet, load: Loading, fit: _Published) -> None:
    equation = fit.equation
    if equation is None:
        return
    if "bore_diameter" not in equation.inputs:
        equation = handbook.for_solid_shafts(equation)
    name = f"{fit.prefix}_kt_{load}"
    label = f"Kt in {load}, by {OWNERS[fit.prefix]} {fit.what}"
    beside = f"kt_{load}"
    if (shape.notch, load) == ("keyway", "torsion"):  # the handbook's keyway has no ends
        beside = "kt_torsion_run"
        label += " for the straight run"
        sheet.exhibits.highlight(*(f"kt_{each}" for each in LOADINGS), beside)
    sheet.quiet_equation(name, label, equation, beside, small_diameter=shape.root_diameter)
    on_floor = sheet.values[name]
    if shape.notch == "relief-groove" and isinstance(on_floor.value, float):
        sheet.put(name, replace(on_floor, value=on_floor.value * shape.net_factor(load)))
