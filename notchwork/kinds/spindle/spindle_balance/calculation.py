"""The strength balance of a whole mill spindle: which part breaks first, and what to change."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from models import Equation, fatigue
from models.spindle.coupling import EQUATIONS as COUPLINGS
from models.spindle.fitted import EQUATIONS as FITS
from models.spindle.yoke import EQUATIONS as YOKES
from models.spindle.yoke import nominal_stress
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import express
from notchwork.kinds.spindle.common import warn_if_low
from notchwork.kinds.spindle.roll_coupling import calculation as coupling
from notchwork.kinds.spindle.spindle_balance.keys import BalanceCase
from notchwork.kinds.spindle.spindle_yoke import calculation as yoke
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Part(NamedTuple):
    name: str
    size: str  # the dimension that trades its strength against the other part's
    bounds: tuple[float, float]  # of that dimension, over D
    equation: Equation
    allowable: float


def calculate(case: BalanceCase, sheet: Sheet) -> None:
    """Enter the results of the `case` on the `sheet`."""
    yoke.build(case)
    coupling.build(case)
    peak = case.model_copy(update={"torque": case.torque * case.torque_amplification})
    sheet.add("peak_torque", "Rated torque times TAF", peak.torque, "N*m")
    parts, safety = [], {}
    for part, fem_name in [
        (
            _Part(
                "yoke", "bore_diameter", (0.2, 0.75), YOKES[case.design], case.yoke_allowable_stress
            ),
            "groove_stress",
        ),
        (
            _Part(
                "coupling",
                "fork_thickness",
                (0.1, 0.6),
                COUPLINGS[case.design],
                case.coupling_allowable_stress,
            ),
            "root_stress",
        ),
    ]:
        name = f"{part.name}_stress"
        stress = sheet.equation(
            name, f"In the {part.name}, at the peak", part.equation, fem_name, torque=peak.torque
        )
        parts.append(part._replace(equation=sheet.exhibits.equations[name]))  # perhaps calibrated
        fit, design = (case.design,) * 2 if part.name == "yoke" else ("coupling", "original")
        sheet.equation(
            f"calibrated_{name}",
            "The same, fitted to FEM",
            FITS[fit],
            fem_name,
            torque=peak.torque,
            design=design,
        )
        warn_if_low(sheet, name, f"calibrated_{name}")
        safety[part.name] = part.allowable / stress
        name = f"{part.name}_safety_factor"
        sheet.add(name, "Allowable stress over that", safety[part.name], approximates=f"fem_{name}")
    weaker = min(safety, key=safety.__getitem__)
    sheet.add("weaker_part", "Has the lower safety factor", weaker)
    label = "The rated torque at which that factor is 1"
    sheet.add(
        "permissible_torque",
        label,
        safety[weaker] * case.torque,
        "N*m",
        approximates="fem_permissible_torque",
    )
    for part, other in parts, parts[::-1]:
        _balance(peak, sheet, part, safety[other.name])
    if check := _fatigue(peak, sheet):
        name, stress = "fatigue_safety_factor", float(parts[0].equation(vars(peak)))
        sheet.add(
            name, "Of the groove, by Goodman's line", check(stress), approximates=f"fem_{name}"
        )
    sheet.exhibits.add_chart("balance", partial(_draw, peak, sheet, parts))
    if sheet.with_fem:
        _by_fem(peak, case.torque, sheet, safety)
        if check:
            label = "Fatigue safety factor of the groove"
            sheet.derive("fem_fatigue_safety_factor", label, "groove_stress", check)
    else:
        sheet.note("The equations miss the groove's run-out and the bore, where FEM may find more.")
    for name, value in sheet.values.items():
        if name.endswith("safety_factor") and isinstance(value.value, float) and value.value < 1:
            sheet.warn(Code.DESIGN, f"{name} is {value.value:.3g}, below 1")


def _balance(peak: BalanceCase, sheet: Sheet, part: _Part, wanted: float) -> None:
    """The size at which a part has the other's safety factor."""
    sizes = np.geomspace(*part.bounds, 200) * peak.outer_diameter
    factors = part.allowable / np.asarray(part.equation(vars(peak) | {part.size: sizes}))
    order = np.argsort(factors)
    # Both equations are powers of the size, so that interpolating their logarithms is exact.
    size = np.exp(
        np.interp(np.log(wanted), np.log(factors[order]), np.log(sizes[order]), np.nan, np.nan)
    )
    name = f"balanced_{part.size}"
    sheet.add(
        name, "Makes both equally strong, all else kept", None if np.isnan(size) else size, "m"
    )
    if np.isnan(size):
        sheet.warn(
            Code.DESIGN,
            f"{name}: no size from {part.bounds[0]} D to {part.bounds[1]} D balances them",
        )
        return
    breaches = _ranges_of_size(peak, part).out_of_range(vars(peak) | {part.size: size})
    sheet.warn_each(Code.OUT_OF_RANGE, [f"{name}: {breach}" for breach in breaches], about=name)


def _ranges_of_size(peak: BalanceCase, part: _Part) -> Equation:
    """The part's equation, with only those of its ranges that depend on the part's size."""
    doubled = vars(peak) | {part.size: 2 * getattr(peak, part.size)}
    ranges = [r for r in part.equation.validity if r.of(doubled) != r.of(vars(peak))]
    return replace(part.equation, validity=ranges)


def _fatigue(peak: BalanceCase, sheet: Sheet) -> Callable[[float], float] | None:
    """The groove's safety factor as a function of its stress, if the case has the strengths."""
    strength, limit = peak.tensile_strength, peak.endurance_limit
    if strength is None or limit is None:
        sheet.note("For the groove's fatigue check, give tensile_strength and endurance_limit.")
        return None
    sensitivity = peak.notch_sensitivity
    if sensitivity is None:
        sensitivity = float(fatigue.notch_sensitivity(peak.groove_radius, strength))
        sheet.add("peterson_sensitivity", "The notch sensitivity q that is used", sensitivity)
    nominal = float(nominal_stress(peak.outer_diameter, peak.bore_diameter, peak.torque))

    def safety_factor(stress: float) -> float:
        effective = min(
            stress, nominal * float(fatigue.notch_factor(stress / nominal, sensitivity))
        )
        return float(fatigue.goodman_safety_factor(effective, peak.load_ratio, limit, strength))

    return safety_factor


def _by_fem(peak: BalanceCase, rated: float, sheet: Sheet, by_equation: dict[str, float]) -> None:
    safety = {}
    for part, governing, allowable in [
        ("yoke", yoke.analyse(peak, sheet), peak.yoke_allowable_stress),
        ("coupling", coupling.analyse(peak, sheet), peak.coupling_allowable_stress),
    ]:
        name, label = f"fem_{part}_safety_factor", f"Safety factor of the {part}"
        sheet.derive(name, label, governing, allowable.__truediv__)
        safety[part] = allowable / sheet.finest(governing)
        if safety[part] < 0.9 * by_equation[part]:
            sheet.warn(
                Code.UNSAFE_EQUATION,
                f"{part}_safety_factor is on the unsafe side: "
                f"FEM finds {safety[part]:.3g}, by {governing}",
            )
    weaker = min(safety, key=safety.__getitem__)
    sheet.add("fem_weaker_part", "The weaker part by FEM", weaker)
    factor = sheet.values[f"fem_{weaker}_safety_factor"]
    torque = None if factor.value is None else rated * safety[weaker]
    sheet.put(
        "fem_permissible_torque",
        replace(factor, value=torque, unit="N*m", label="Permissible rated torque"),
    )


def _draw(
    peak: BalanceCase, sheet: Sheet, parts: list[_Part], figure: "Figure", system: str
) -> None:
    """Each part's stress against its size, on one scale, so that equal strength reads across."""
    left, right = panels(figure, 2)
    right.sharey(left)
    figure.set_size_inches(10, 5)
    figure.suptitle(f"Strength balance at the peak torque, {peak.design} spindle")
    for axes, part, peaks in (left, parts[0], yoke.PEAKS), (right, parts[1], coupling.PEAKS):
        now, balanced = getattr(peak, part.size), sheet.values[f"balanced_{part.size}"].value
        marked = [now, balanced] if isinstance(balanced, float) else [now]
        sizes = np.linspace(0.85 * min(marked), 1.15 * max(marked), 200)

        def line(at: Any, part: _Part = part) -> tuple[Any, Any]:
            stress = part.equation(vars(peak) | {part.size: at})
            return express(at, "m", system), express(stress, "Pa", system)

        tested = _ranges_of_size(peak, part)
        inside = [not tested.out_of_range(vars(peak) | {part.size: size}) for size in sizes]
        axes.plot(*line(sizes), "C0:", label="extrapolated")
        axes.plot(*line(sizes[inside]), "C0-", label=part.equation.source)
        axes.plot(*line(now), "C0o", label="this design")
        if len(marked) > 1:
            axes.plot(*line(balanced), "C2D", label="equally strong")
        for (name, (_, label)), marker in zip(peaks.items(), "^sv", strict=False):
            if name in sheet.values and (stress := sheet.values[name].value):
                at = express(now, "m", system), express(stress, "Pa", system)
                axes.plot(*at, f"C1{marker}", fillstyle="none", label=f"FEM: {label.lower()}")
        axes.axhline(express(part.allowable, "Pa", system), color="C3", label="allowable")
        axes.set(title=part.name.title(), xlabel=axis_label(part.size, "m", system))
        axes.legend(fontsize=8)
    left.set(ylabel=axis_label("largest principal stress", "Pa", system), ylim=(0, None))
