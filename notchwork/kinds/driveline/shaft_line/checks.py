"""The shafts' checks of vibratory torque and stress, and the speeds to avoid."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline import iacs
from models.shaftline.response import ranges_above
from notchwork.core.checks import Basis
from notchwork.core.listings import Column
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.shaft_line.limits import (
    Limits,
    has_limit,
    names_behind_stress_limits,
)
from notchwork.kinds.driveline.shaft_line.loading import Cause, Loading, Range, gaps, merged
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import doubts_about, rpm, spans

_MOST_WARNINGS = 5
_MOST_MAIN_RANGES = 6
_NARROWEST_RANGE = 0.01  # of its speed; a narrower clear range is not worth advising
_ESTIMATE = "the self-excited torque is an estimate, as the run was not simulated"


class Worst(NamedTuple):
    """The `torque` [N·m] that takes the highest `share` of a limit, and where it occurs."""

    share: float
    place: int
    speed: float
    torque: float
    cause: Cause


def worst_of(loadings: Sequence[Loading], limit: Callable[[Floats], Floats]) -> Worst | None:
    """The worst point of all `loadings` against a table of limits; None if no shaft has one."""
    found = []
    for speeds, torques, cause in loadings:
        limits = limit(speeds)
        if np.isfinite(limits).any():
            shares = np.where(np.isfinite(limits), torques / limits, -1.0)
            row, place = divmod(int(shares.argmax()), shares.shape[1])
            share, torque = float(shares[row, place]), float(torques[row, place])
            found.append(Worst(share, place, float(speeds[row]), torque, cause))
    return max(found, key=lambda worst: worst.share, default=None)


def overload_text(limits: Limits, loadings: Sequence[Loading]) -> str:
    """A clause on the shaft that `loadings` take furthest over its limit, or "" if none is."""
    worst = worst_of(loadings, limits.continuous)
    if not worst or worst.share <= 1:
        return ""
    verb = "may reach" if worst.cause is Cause.ESTIMATED else "reaches"
    return (
        f"{limits.machine.case.shafts[worst.place].label} {verb} {worst.share:.3g} times its limit"
    )


def enter_barred_ranges(
    limits: Limits, loadings: Sequence[Loading], of_clutch: list[Range], sheet: Sheet
) -> list[Range]:
    """Enter and return the speeds at which any check fails.

    Args:
        limits: What the shafts may carry.
        loadings: What they do carry.
        of_clutch: The ranges in which a check of the clutch fails.
        sheet: Takes the results.
    """
    machine = limits.machine
    low, high = machine.speed_range
    ranges = list(of_clutch)
    for speeds, torques, _ in loadings:
        over = ranges_above(speeds, (torques / limits.allowed(speeds)).max(axis=1), 1)
        # Elements put each resonance slightly too high.
        ranges += [(start * (1 - machine.frequency_error), end) for start, end in over]
    barred = [(max(start, low), min(end, high)) for start, end in merged(ranges)]
    starts = [start if start > low else machine.case.min_speed or 0.0 for start, _ in barred]
    ends = [end for _, end in barred]
    sheet.add(
        "barred_from", "Starts of the speed ranges to avoid", starts, "rad/s", rounding="down"
    )
    sheet.add("barred_to", "Ends of the speed ranges to avoid", ends, "rad/s", rounding="up")
    if barred:
        sheet.exhibits.add_table(
            "Speeds to avoid",
            [
                Column("From", [rpm(start, "down") for start in starts]),
                Column("To", [rpm(end, "up") for end in ends]),
            ],
            covers=["barred_from", "barred_to"],
            main=len(barred) <= _MOST_MAIN_RANGES,
        )
    return barred


def check_shafts(
    limits: Limits, loadings: Sequence[Loading], barred: list[Range], cure: str, sheet: Sheet
) -> None:
    """Enter the checks of torque and of stress, each for the shaft that is worst.

    Args:
        limits: What the shafts may carry.
        loadings: What they do carry.
        barred: The speeds to avoid.
        cure: The advice against self-excited vibration.
        sheet: Takes the checks.
    """
    machine = limits.machine
    required = machine.case.required_safety_factor
    doubts = doubts_about(sheet, "utilisation", "cycle_utilisation", "friction.table")
    is_estimated = any(loading.cause is Cause.ESTIMATED for loading in loadings)
    if is_estimated:
        doubts.append(_ESTIMATE)
    clear = _advice_on_speeds(machine, barred)

    def add(
        what: str, worst: Worst, sizes: tuple[float, float], unit: str, basis: Basis, stronger: str
    ) -> None:
        demand, capacity = sizes
        name = machine.case.shafts[worst.place].label
        advice = f"{clear}, or {stronger}" if clear else stronger[0].upper() + stronger[1:]
        # An estimate can fail a check, but lends no margin.
        is_unknown = is_estimated and worst.share * required <= 1
        of_limits = (
            doubts_about(sheet, *names_behind_stress_limits(machine)) if unit == "Pa" else []
        )
        sheet.checks.add(
            f"vibratory_{what}",
            f"Vibratory {what} in {name}",
            demand=None if is_unknown else demand,
            capacity=capacity,
            unit=unit,
            basis="fem" if worst.cause is Cause.SIMULATED else basis,
            failure=f"The vibratory {what} in {name} is {worst.share:.3g} times its limit at "
            + rpm(worst.speed),
            advice=advice if worst.cause is Cause.FORCED else cure,
            doubts=doubts + of_limits,
        )

    if worst := worst_of(loadings, limits.by_torque):
        limit = float(limits.by_torque(np.array([worst.speed]))[0, worst.place])
        needed = format_quantity(required * worst.torque, "N*m", rounding="up")
        stronger = f"choose a part of the same stiffness whose permissible_torque is {needed}"
        add("torque", worst, (worst.torque, limit), "N*m", "published", stronger)
    if worst := worst_of(loadings, limits.by_stress):
        demand, capacity, basis = limits.stress(worst.place, worst.speed, worst.torque)
        stronger = "raise that shaft's diameter, which also moves the resonances"
        add("stress", worst, (demand, capacity), "Pa", basis, stronger)
    _warn_of_overloads(limits, loadings, sheet)


def _advice_on_speeds(machine: Machine, barred: list[Range]) -> str:
    """The widest range that passes every check and can be typed in, or ""."""
    case = machine.case
    low, high = machine.speed_range
    locking = machine.drive.locking_speed if machine.drive else 0.0
    clear = [
        (start, end)
        for start, end in gaps(barred, low, high)
        if end > max(start, locking) * (1 + _NARROWEST_RANGE)
    ]
    if not clear:
        return ""
    start, end = max(clear, key=lambda pair: pair[1] - pair[0])
    changes = []
    if start > low:
        changes.append(f"min_speed to {rpm(start, 'up')}")
    if end < high:
        changes.append(f"max_speed to {rpm(end, 'down')}")
        if not case.rated_speed and (
            case.propeller or any(s.tensile_strength for s in case.shafts)
        ):
            changes.append(f"rated_speed to {rpm(high)}")
    return f"Set {' and '.join(changes)}" if changes else ""


def _warn_of_overloads(limits: Limits, loadings: Sequence[Loading], sheet: Sheet) -> None:
    """A check names only its worst shaft, so say where each one is over its limit."""
    machine = limits.machine
    known = [loading for loading in loadings if loading.cause is not Cause.ESTIMATED]
    shares = [loading.torques / limits.continuous(loading.speeds) for loading in known]
    passing = [loading.torques / limits.transient(loading.speeds) for loading in known]
    if not known:
        return
    highest = np.vstack(shares).max(axis=0)
    for place in np.argsort(-highest)[:_MOST_WARNINGS]:
        shaft = machine.case.shafts[place]
        if highest[place] <= 1:
            break
        over = merged(
            pair
            for loading, share in zip(known, shares, strict=True)
            for pair in ranges_above(loading.speeds, share[:, place], 1)
        )
        text = f"{shaft.label} is over its limit {spans(over)}, by up to {highest[place]:.3g} times"
        if shaft.tensile_strength and over[-1][1] > iacs.HIGHEST_BARRED_RATIO * machine.rated_speed:
            text += "; IACS UR M68 allows no barred range above 0.8 of rated_speed"
        if (in_passing := np.vstack(passing)[:, place].max()) > 1:
            text += f"; it is {in_passing:.3g} times the limit even for passing through"
        sheet.warn(Code.DESIGN, text, about=f"utilisation.{shaft.label}")


def list_unchecked(machine: Machine, sheet: Sheet) -> None:
    """Record the failure modes of a `machine` for which the `sheet` has no check."""
    case, skip = machine.case, sheet.checks.skip
    unlimited = [shaft.label for shaft in case.shafts if not has_limit(shaft)]
    limit_keys = ["permissible_torque", "permissible_stress"]
    if not machine.is_forced:
        text = "Give the line with [engine] or [propeller], min_speed and max_speed to check it."
        skip("forced_vibration", text, keys=["engine", "propeller"])
    elif unlimited:
        names = (
            ", ".join(unlimited)
            if len(unlimited) <= 2
            else f"{unlimited[0]} and {len(unlimited) - 1} more"
        )
        skip(
            "shafts_without_limits", f"Give {' or '.join(limit_keys)} for {names}.", keys=limit_keys
        )
    if case.engine:
        skip("misfiring", "A cylinder that misfires can raise the torques many times over.")
    if machine.is_forced or case.clutch:
        skip("mean_torque", "Check the shafts and couplings under mean plus vibratory torque.")
        if any(shaft.relative_damping or shaft.permissible_torque for shaft in case.shafts):
            skip("coupling_heat", "Check the power that a coupling loses against its catalogue.")
        if case.gears:
            skip("gear_hammer", "Check that the vibratory torque in a gear stays below its mean.")
    skip("transients", "Starts, stops, short circuits and impacts need a separate analysis.")
