"""A shaft's shoulder and its fatigue limit, by the models of the kind `notched-shaft`."""

from typing import NamedTuple

from models.fatigue import din743
from models.fatigue.duty import Peak
from models.notches import bounds, calibrated, fitted
from models.notches.proportions import Shape
from models.shaftline import shafts
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.shaft_line.line_keys import ShaftKeys

_HIGHEST_KT = 100  # a fit that gives more has left its range far behind
_NO_STRENGTH = 1e3  # Pa; stands in for a limit of 0, so that a utilisation stays finite


class Kt(NamedTuple):
    """A shoulder's stress concentration factor, and the `highest` that its error allows."""

    value: float = 1.0
    highest: float = 1.0


def _shoulder(shaft: ShaftKeys) -> Shape | None:
    if not (shaft.diameter and shaft.shoulder_diameter and shaft.fillet_radius):
        return None
    sizes = shaft.diameter, shaft.shoulder_diameter, shaft.fillet_radius
    return Shape("shoulder", *sizes, bore_diameter=shaft.bore)


def enter_kt(shaft: ShaftKeys, sheet: Sheet) -> Kt:
    """Enter on a `sheet` the Kt of a `shaft`'s shoulder, if it has one."""
    if not (shape := _shoulder(shaft)):
        return Kt()
    name, label = f"kt.{shaft.label}", f"Torsional Kt of the shoulder of {shaft.label}"
    for_solid = fitted.EQUATIONS["shoulder", "torsion"]
    if sheet.calibrations.resolve(for_solid).is_users:  # made with the kind shoulder-fillet
        kt = sheet.equation(
            name,
            label,
            for_solid,
            kind="shoulder-fillet",
            large_diameter=shape.large_diameter,
            small_diameter=shape.diameter,
            radius=shape.radius,
        )
        if shaft.bore:
            text = f"the Kt of {shaft.label} is that of a solid shaft, but it has a bore"
            sheet.warn(Code.MODEL_LIMIT, text, about=name)
    else:
        equation = calibrated.EQUATIONS["shoulder", "torsion"]
        kt = sheet.equation(name, label, equation, None, kind="notched-shaft", **shape.ratios())
    if not 0 < kt < _HIGHEST_KT:
        raise InputError(
            f"the shoulder of {shaft.label} lies far outside the range of the fitted Kt; "
            "check shoulder_diameter and fillet_radius"
        )
    return Kt(kt, max(sheet.evidence(name).high, 1.0))


def enter_fatigue_limit(shaft: ShaftKeys, kt: Kt, sheet: Sheet) -> float | None:
    """Enter on a `sheet` the nominal amplitude [Pa] that a `shaft` with this `kt` may bear.

    None if the case does not give its strengths.
    """
    if not (shaft.tensile_strength and shaft.yield_strength and shaft.diameter):
        return None
    listed = din743.Strength(shaft.tensile_strength, shaft.yield_strength)
    steel = din743.strength_in_part(shaft.steel, listed, shaft.shoulder_diameter or shaft.diameter)
    notch = 1.0
    if shape := _shoulder(shaft):
        peak = Peak(kt.highest, bounds.least_gradient("torsion", shape), shape.radius)
        notch = din743.notch_factor([peak], steel.at_yield)
    rough = din743.roughness_factor("torsion", shaft.roughness, steel.tensile)
    endurance = din743.endurance_limit("torsion", steel.tensile, shaft.diameter, notch, rough)
    at_yield = din743.yield_limit("torsion", steel.at_yield, is_hollow=shaft.bore > 0)
    mean = (shaft.mean_torque or 0.0) / shafts.section_modulus(shaft.diameter, shaft.bore)
    amplitude = din743.Limits(endurance, steel.tensile, at_yield).amplitude_at(mean)
    limit = amplitude / din743.LEAST_SAFETY_FACTOR
    label = f"Permissible nominal stress amplitude in {shaft.label}, against fatigue"
    sheet.add(f"fatigue_limit.{shaft.label}", label, limit, "Pa", rounding="down")
    if shaft.diameter > din743.LARGEST_DIAMETER:
        text = f"{shaft.label} is thicker than the 500 mm at which DIN 743's size factors end"
        sheet.warn(Code.OUT_OF_RANGE, text, about=f"utilisation.{shaft.label}")
    sheet.note("A fatigue limit follows DIN 743 from secondary sources, and is divided by its 1.2.")
    return max(limit, _NO_STRENGTH)
