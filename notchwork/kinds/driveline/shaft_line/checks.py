"""The checks of steady vibration: torque, stress and heat, and all three with a misfire."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from models.shaftline import iacs
from models.shaftline.response import ranges_above
from notchwork.core.checks import Basis
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.shaft_line.limits import Limits, names_behind_stress_limits
from notchwork.kinds.driveline.shaft_line.loading import Cause, Loading, merged
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import (
    doubts_about,
    order_name,
    rpm,
    spans,
    times,
)

_MOST_WARNINGS = 3
_ESTIMATE = "the self-excited torque is an estimate, as the run was not simulated"
_SELF_EXCITED = Cause.SIMULATED, Cause.ESTIMATED


class Measure(StrEnum):
    """What is set against a limit, as a sentence names it."""

    TORQUE = "vibratory torque"
    STRESS = "vibratory stress"
    HEAT = "heat"


_NAMES = {
    Measure.TORQUE: "vibratory_torque",
    Measure.STRESS: "vibratory_stress",
    Measure.HEAT: "coupling_heat",
}


class Worst(NamedTuple):
    """The highest `share` of a limit: in this `loading`, at this `row` and the shaft's `place`."""

    share: float
    measure: Measure
    loading: Loading
    row: int
    place: int

    @property
    def speed(self) -> float:
        """The speed at which it occurs [rad/s]."""
        return float(self.loading.speeds[self.row])


def _worst(limits: Limits, loadings: Sequence[Loading], *measures: Measure) -> Worst | None:
    """None if no shaft has a limit on any of these measures."""
    tables = {
        Measure.TORQUE: limits.by_torque,
        Measure.STRESS: limits.by_stress,
        Measure.HEAT: limits.by_heat,
    }
    found = []
    for loading in loadings:
        for measure in measures:
            table = tables[measure](loading.speeds)
            amounts = loading.losses if measure is Measure.HEAT else loading.torques
            if np.isfinite(table).any():
                shares = np.where(np.isfinite(table), amounts / table, -1.0)
                row, place = divmod(int(shares.argmax()), shares.shape[1])
                found.append(Worst(float(shares[row, place]), measure, loading, row, place))
    return max(found, key=lambda worst: worst.share, default=None)


def overload_text(limits: Limits, loadings: Sequence[Loading]) -> str:
    """A clause on the shaft that `loadings` take furthest over its `limits`, or "" if none is."""
    worst = _worst(limits, loadings, Measure.TORQUE, Measure.STRESS)
    if not worst or worst.share <= 1:
        return ""
    verb = "may reach" if worst.loading.cause is Cause.ESTIMATED else "reaches"
    return f"{limits.machine.shafts[worst.place].label} {verb} {times(worst.share)} its limit"


def check_shafts(
    limits: Limits, loadings: Sequence[Loading], on_speeds: str, cure: str, sheet: Sheet
) -> None:
    """Enter each check for the shaft that is worst.

    Args:
        limits: What the shafts may carry.
        loadings: What they do carry.
        on_speeds: The advice on a range of speed that passes, or "".
        cure: The advice against self-excited vibration.
        sheet: Takes the checks.
    """
    machine = limits.machine
    firing = [loading for loading in loadings if loading.cause is not Cause.MISFIRING]
    misfiring = [loading for loading in loadings if loading.cause is Cause.MISFIRING]
    required = machine.case.required_safety_factor
    causes = {loading.cause for loading in loadings}
    worsts = {name: _worst(limits, firing, measure) for measure, name in _NAMES.items()}
    worsts["misfiring"] = _worst(limits, misfiring, *Measure)
    for name, worst in worsts.items():
        if not worst:
            continue
        demand, capacity, unit, basis = _sizes(limits, worst)
        failing = [worst]
        if name == "misfiring":  # it stands for three checks, and its advice must mend them all
            others = (
                _worst(limits, misfiring, other) for other in Measure if other != worst.measure
            )
            failing += [other for other in others if other and other.share * required > 1]
        stronger = " and ".join(_stronger_part(limits, each) for each in failing)
        doubts = doubts_about(sheet, "utilisation", "friction.table")
        if worst.measure is Measure.STRESS or name == "misfiring":
            doubts += doubts_about(sheet, *names_behind_stress_limits(machine))
        is_unknown = False
        if name in ("coupling_heat", "misfiring"):
            if causes.intersection(_SELF_EXCITED):
                doubts.append("it leaves out the self-excited vibration")
        else:
            doubts += doubts_about(sheet, "cycle_utilisation")
            if Cause.ESTIMATED in causes:  # an estimate can fail a check, but lends no margin
                doubts.append(_ESTIMATE)
                is_unknown = worst.share * required <= 1
        advice = f"{on_speeds}, or {stronger}" if on_speeds else stronger[0].upper() + stronger[1:]
        label, failure = _words(machine, worst)
        sheet.checks.add(
            name,
            label,
            demand=None if is_unknown else demand,
            capacity=capacity,
            unit=unit,
            basis="fem" if worst.loading.cause is Cause.SIMULATED else basis,
            failure=failure,
            advice=cure if worst.loading.cause in _SELF_EXCITED else advice,
            doubts=doubts,
        )
    named = {worst.place for worst in worsts.values() if worst and worst.share > 1}
    _warn_of_overloads(limits, firing, named, sheet)


def _sizes(limits: Limits, worst: Worst) -> tuple[float, float, str, Basis]:
    """The demand, the capacity, their unit, and the basis."""
    shaft = limits.machine.shafts[worst.place]
    point = worst.row, worst.place
    if worst.measure is Measure.HEAT:
        heat = float(worst.loading.losses[point])
        return heat, shaft.permissible_power_loss or np.inf, "W", "published"
    torque = float(worst.loading.torques[point])
    if worst.measure is Measure.TORQUE:
        return torque, shaft.permissible_torque or np.inf, "N*m", "published"
    demand, capacity, basis = limits.stress(worst.place, worst.speed, torque)
    return demand, capacity, "Pa", basis


def _stronger_part(limits: Limits, worst: Worst) -> str:
    """The advice on a part that passes."""
    name = limits.machine.shafts[worst.place].label
    if worst.measure is Measure.STRESS:
        return f"raise the diameter of {name}, which moves the resonances"
    demand, _, unit, _ = _sizes(limits, worst)
    key = "permissible_power_loss" if worst.measure is Measure.HEAT else "permissible_torque"
    required = limits.machine.case.required_safety_factor
    needed = format_quantity(required * demand, unit, rounding="up")
    return f"choose an equally stiff {name} whose {key} is {needed}"


def _words(machine: Machine, worst: Worst) -> tuple[str, str]:
    """A check's label, and what happens if it fails."""
    name = machine.shafts[worst.place].label
    response, point = worst.loading.response, (worst.row, worst.place)
    finding = f"{worst.measure} in {name} is {times(worst.share)} its limit"
    if machine.has_speeds:
        finding += f" at {rpm(worst.speed)}"
    if response and worst.measure is not Measure.HEAT:
        forcing, largest = machine.forcing(machine.line), response.harmonics[point].argmax()
        finding += f" ({order_name(forcing.orders[largest], forcing.fixed_frequencies[largest])})"
    if not (response and machine.case.engine and worst.loading.cause is Cause.MISFIRING):
        return f"{worst.measure.capitalize()} in {name}", f"The {finding}"
    cases = response.hottest_cases if worst.measure is Measure.HEAT else response.worst_cases
    cylinder = machine.case.engine.misfiring[int(cases[point])]
    label = f"Misfire: {worst.measure.name.lower()} in {name}"
    return label, f"If cylinder {cylinder} misfires, the {finding}"


def _warn_of_overloads(
    limits: Limits, loadings: Sequence[Loading], named: set[int], sheet: Sheet
) -> None:
    """Say where a shaft is over its limit, unless a check has `named` it and that says all."""
    machine = limits.machine
    known = [loading for loading in loadings if loading.cause is not Cause.ESTIMATED]
    shares = [loading.torques / limits.continuous(loading.speeds) for loading in known]
    passing = [loading.torques / limits.transient(loading.speeds) for loading in known]
    if not known:
        return
    highest = np.vstack(shares).max(axis=0)
    for place in np.argsort(-highest)[:_MOST_WARNINGS]:
        shaft = machine.shafts[place]
        if highest[place] <= 1:
            break
        over = merged(
            pair
            for loading, share in zip(known, shares, strict=True)
            for pair in ranges_above(loading.speeds, share[:, place], 1)
        )
        where = f" {spans(over)}" if machine.has_speeds else ""
        text = f"{shaft.label} is over its limit{where}, by up to {highest[place]:.3g} times"
        if shaft.design_factor and over[-1][1] > iacs.HIGHEST_BARRED_RATIO * machine.rated_speed:
            text += "; IACS UR M68 allows no barred range above 0.8 of rated_speed"
        if (in_passing := np.vstack(passing)[:, place].max()) > 1:
            text += f"; it is {in_passing:.3g} times the limit even for passing through"
        if shaft.design_factor or place not in named:
            sheet.warn(Code.DESIGN, text, about=f"utilisation.{shaft.label}")
