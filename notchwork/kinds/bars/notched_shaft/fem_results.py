"""Kt of a notched shaft by FEM."""

from dataclasses import replace

from geometry.parts.shafts import CrossDrilledShaft, KeyedShaft
from models.notches.combining import OnTensors
from models.notches.proportions import LOADINGS
from notchwork.core.sheet import Sheet
from notchwork.kinds.bars import loadings
from notchwork.kinds.bars.analysis import Place, analyse
from notchwork.kinds.bars.kt_results import enter_peaks, enter_pictures
from notchwork.kinds.bars.notched_shaft.labels import KT_LABELS, TORSION_IN_KEYWAY
from notchwork.kinds.bars.notched_shaft.parts import build
from notchwork.kinds.bars.notched_shaft.places import in_cross_hole, in_keyway
from notchwork.kinds.bars.notched_shaft.shape_keys import ShapeKeys


def enter_fem(case: ShapeKeys, sheet: Sheet) -> OnTensors:
    """Enter on the `sheet` each Kt of a `case` with its gradient, and return the stress tensors."""
    shape = case.shape
    part = build(shape)
    places = {f"kt_{load}": Place(load) for load in LOADINGS}
    if isinstance(part, KeyedShaft):
        places = in_keyway(part)
    if isinstance(part, CrossDrilledShaft):
        places = in_cross_hole(part)
    if isinstance(part, KeyedShaft | CrossDrilledShaft):
        problems = loadings.between_mirrors(shape.diameter, case.isotropic, part.mirrors)
        try:
            analysis = analyse(sheet.solver, part, problems, places)
        finally:  # a STEP file shows the whole shaft
            sheet.exhibits.parts[:] = [replace(part, whole=True)]
    else:
        problems = loadings.on_section(shape.diameter, case.isotropic, shape.bore_diameter)
        analysis = analyse(sheet.solver, part, problems, places)

    enter_peaks(sheet, analysis, {name: KT_LABELS[name] for name in places})
    if shape.notch == "keyway":
        _enter_highest_in_torsion(sheet)
    enter_pictures(sheet, analysis)

    tensors = analysis.tensors()
    rule = tensors.at_one_point()
    label = "Overlap of the stresses of bending and torsion: 0 adds their squares, 1 adds them"
    sheet.add("peak_overlap", label, rule.overlap)
    if not shape.is_round:
        label = "Stress with the moment in its worst direction, over that which Kt gives"
        sheet.add("direction_factor", label, rule.direction_factor)
    return tensors


def _enter_highest_in_torsion(sheet: Sheet) -> None:
    """A keyway's Kt in torsion is that of the highest of its three peaks."""
    highest = max(TORSION_IN_KEYWAY, key=sheet.finest)
    sheet.put("kt_torsion", replace(sheet.values[highest], label=KT_LABELS["kt_torsion"]))
    gradient = sheet.values[highest.replace("kt_", "gradient_")]
    sheet.put("gradient_torsion", replace(gradient, label="Relative stress gradient in torsion"))
