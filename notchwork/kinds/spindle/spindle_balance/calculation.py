"""The strength balance of a whole mill spindle: which part breaks first, and what to change."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from models import fatigue
from models.spindle.yoke import nominal_stress
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.spindle.checks import (
    FailureMode,
    demands_on,
    enter_checks,
    skip_what_is_not_modelled,
    strength,
    warn_if_limit_is_doubtful,
)
from notchwork.kinds.spindle.peaks import Member, Peak, enter_equations, enter_fem
from notchwork.kinds.spindle.roll_coupling import calculation as coupling
from notchwork.kinds.spindle.spindle_balance.balance import curve_of
from notchwork.kinds.spindle.spindle_balance.keys import BalanceCase
from notchwork.kinds.spindle.spindle_balance.plots import draw_balance
from notchwork.kinds.spindle.spindle_yoke import calculation as yoke

# The safety factor that each check gives: its name and its label.
_FACTORS = {
    "yoke_strength": ("yoke_safety_factor", "Yoke's safety factor on strength"),
    "coupling_strength": ("coupling_safety_factor", "Coupling's safety factor on strength"),
    "yoke_fatigue": ("fatigue_safety_factor", "Yoke's safety factor on fatigue"),
    "coupling_fatigue": ("coupling_fatigue_safety_factor", "Coupling's safety factor on fatigue"),
}


def calculate(case: BalanceCase, sheet: Sheet) -> None:
    """Enter the stresses, checks and limits of the `case` on the `sheet`."""
    at_peak = case.model_copy(update={"torque": case.torque * case.torque_amplification})
    members = [
        yoke.member(at_peak, "yoke_stress", "calibrated_yoke_stress"),
        coupling.member(at_peak, "coupling_stress", "calibrated_coupling_stress"),
    ]
    sheet.add("peak_torque", "Peak torque", at_peak.torque, "N*m")
    yoke.warn_of_short_jaw(case, sheet)
    for member in members:
        enter_equations(sheet, member)
    sheet.note("Stresses are largest principal stresses at the peak torque.")
    sheet.note(coupling.GUESS_OF_L)
    if case.steel("yoke") is None:
        keys = ["tensile_strength", "endurance_limit"]
        sheet.checks.skip("fatigue", f"Give {' and '.join(keys)} to check it.", keys=keys)
    else:
        if case.notch_sensitivity is None:
            label = "Notch sensitivity q of the groove, after Peterson"
            sheet.add("peterson_sensitivity", label, _sensitivity(case))
        if case.coupling_tensile_strength is None:
            sheet.note("The coupling is taken to be of the yoke's steel.", main=True)
    _enter_estimated_endurance(case, sheet)
    skip_what_is_not_modelled(sheet)

    _check(at_peak, case.torque, sheet, members, by_fem=False)
    if sheet.with_fem:
        for member in members:
            enter_fem(sheet, member)
        _check(at_peak, case.torque, sheet, members, by_fem=True)
        _enter_factors_by_fem_alone(at_peak, sheet, members)
    warn_if_limit_is_doubtful(sheet)


def _enter_estimated_endurance(case: BalanceCase, sheet: Sheet) -> None:
    estimated = [part for part in ("yoke", "coupling") if case.estimates_endurance(part)]
    for part in estimated:
        steel = case.steel(part)
        assert steel is not None
        label = f"Endurance limit of the {part}, by DIN 743's factors for size and roughness"
        sheet.add(f"estimated_{part}_endurance_limit", label, steel[1], "Pa")
    if case.roughness is not None and not estimated:
        sheet.warn(Code.IDLE_INPUT, "roughness has no effect, as no endurance limit is estimated")


def _sensitivity(case: BalanceCase) -> float:
    """The notch sensitivity of the groove."""
    if case.notch_sensitivity is not None:
        return case.notch_sensitivity
    assert case.tensile_strength is not None
    return float(fatigue.cautious_sensitivity(case.groove_radius, case.tensile_strength))


def _fatigue_factor(
    at_peak: BalanceCase, steel: tuple[float, float], peak: Peak, stress: float
) -> float:
    """The safety factor on fatigue at a peak. Only the groove is sharp enough for q to help."""
    if peak.region == "groove":
        nominal = nominal_stress(at_peak.outer_diameter, at_peak.bore_diameter, at_peak.torque)
        stress = float(fatigue.effective_stress(stress, nominal, _sensitivity(at_peak)))
    tensile_strength, limit = steel
    return float(fatigue.goodman_safety_factor(stress, at_peak.load_ratio, limit, tensile_strength))


def _modes(at_peak: BalanceCase, sheet: Sheet, member: Member, by_fem: bool) -> list[FailureMode]:
    """A part's strength, and its fatigue if its steel is known."""
    part = member.name
    demands = demands_on(sheet, member, by_fem=by_fem)
    allowable = getattr(at_peak, f"{part}_allowable_stress")
    modes = [strength(f"{part}_strength", member, demands, allowable)]
    if steel := at_peak.steel(part):
        limit = steel[1]
        # The demand is the fully reversed stress that has the same safety factor.
        reversed_stresses = [
            each._replace(stress=limit / _fatigue_factor(at_peak, steel, each.peak, each.stress))
            for each in demands
        ]
        label = f"Fatigue of the {part}"
        failure = f"The {part} cracks by fatigue"
        modes.append(FailureMode(f"{part}_fatigue", label, failure, reversed_stresses, limit))
    return modes


def _check(
    at_peak: BalanceCase, rated: float, sheet: Sheet, members: Sequence[Member], *, by_fem: bool
) -> None:
    """Enter the checks and all that follows from them, in place of any earlier ones."""
    modes = [mode for member in members for mode in _modes(at_peak, sheet, member, by_fem)]
    enter_checks(sheet, modes, rated)
    for mode in modes:
        sheet.add_factor(*_FACTORS[mode.name], sheet.checks.made[mode.name])

    curves = [curve_of(sheet, member) for member in members]
    factors = {c.member.name: c.allowable / float(c.stress(c.size)) for c in curves}
    weaker = min(factors, key=factors.__getitem__)
    sheet.add("weaker_part", "Part with the lower safety factor on strength", weaker)
    for curve, other in zip(curves, reversed(members), strict=True):
        size = curve.size_for(factors[other.name])
        sheet.add(
            f"balanced_{curve.key}",
            f"{curve.key.replace('_', ' ').capitalize()} that makes both parts equally strong",
            size,
            "m",
            extrapolated=() if size is None else tuple(curve.out_of_range(size)),
        )
    sheet.exhibits.add_chart("balance", partial(draw_balance, curves, sheet.values), main=True)


def _enter_factors_by_fem_alone(
    at_peak: BalanceCase, sheet: Sheet, members: Sequence[Member]
) -> None:
    """Enter the factors without the paper's equations, and with the mesh error stated apart."""
    factors = {}
    for member in members:
        allowable = getattr(at_peak, f"{member.name}_allowable_stress")
        highest = max((peak.name for peak in member.peaks), key=sheet.finest)
        name, label = _FACTORS[f"{member.name}_strength"]
        sheet.derive(f"fem_{name}", f"{label}, by FEM alone", highest, allowable.__truediv__)
        factors[member.name] = allowable / sheet.finest(highest)
    weaker = min(factors, key=factors.__getitem__)
    sheet.add("fem_weaker_part", "Weaker part, by FEM alone", weaker)
    # A limit must pass every check, so this one is not by FEM alone.
    limit = sheet.values["permissible_torque"]
    factor = sheet.values[f"fem_{weaker}_safety_factor"]
    sheet.put("fem_permissible_torque", replace(limit, error=factor.error, status=factor.status))
    if steel := at_peak.steel("yoke"):
        factor_at = partial(_fatigue_factor, at_peak, steel)
        worst = min(members[0].peaks, key=lambda peak: factor_at(peak, sheet.finest(peak.name)))
        name, label = _FACTORS["yoke_fatigue"]
        sheet.derive(f"fem_{name}", f"{label}, by FEM alone", worst.name, partial(factor_at, worst))
