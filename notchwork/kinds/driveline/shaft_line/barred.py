"""The speeds to avoid, and the advice on the range that is left."""

from collections.abc import Sequence

import numpy as np

from models.shaftline.response import ranges_above
from notchwork.core.listings import Column
from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line.limits import Limits
from notchwork.kinds.driveline.shaft_line.loading import Cause, Loading, Range, gaps, merged
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import rpm

_MOST_MAIN_RANGES = 4
_NARROWEST_RANGE = 0.01  # of its speed; a narrower clear range is not worth advising


def enter_barred_ranges(
    limits: Limits, loadings: Sequence[Loading], of_clutch: list[Range], sheet: Sheet
) -> list[Range]:
    """Enter and return the speeds at which any check of steady running fails.

    Args:
        limits: What the shafts may carry.
        loadings: What they do carry.
        of_clutch: The ranges in which a check of the clutch fails.
        sheet: Takes the results.
    """
    machine = limits.machine
    firing = [loading for loading in loadings if loading.cause is not Cause.MISFIRING]
    always = _overloaded(limits, firing, of_clutch)
    barred = _overloaded(limits, loadings, of_clutch)

    def typed(start: float) -> float:
        return start if start > machine.speed_range[0] else machine.case.min_speed or 0.0

    starts, ends = [typed(start) for start, _ in barred], [end for _, end in barred]
    label = "Starts of the speed ranges to avoid"
    sheet.add("barred_from", label, starts, "rad/s", rounding="down")
    sheet.add("barred_to", "Ends of the speed ranges to avoid", ends, "rad/s", rounding="up")
    rows = [(*pair, "always") for pair in always]
    rows += [(*part, "if a cylinder misfires") for pair in barred for part in gaps(always, *pair)]
    rows.sort()
    if rows:
        columns = [
            Column("From", [rpm(typed(start), "down") for start, _, _ in rows]),
            Column("To", [rpm(end, "up") for _, end, _ in rows]),
        ]
        if barred != always:
            columns.append(Column("When", [when for _, _, when in rows]))
        is_main = len(rows) <= _MOST_MAIN_RANGES
        covers = ["barred_from", "barred_to"]
        sheet.exhibits.add_table("Speeds to avoid", columns, covers=covers, main=is_main)
    return barred


def _overloaded(limits: Limits, loadings: Sequence[Loading], others: list[Range]) -> list[Range]:
    machine = limits.machine
    low, high = machine.speed_range
    ranges = list(others)
    for loading in loadings:
        shares = np.maximum(
            loading.torques / limits.allowed(loading.speeds), loading.losses / limits.allowed_losses
        )
        over = ranges_above(loading.speeds, shares.max(axis=1), 1)
        # Elements put each resonance slightly too high.
        ranges += [(start * (1 - machine.frequency_error), end) for start, end in over]
    return [(max(start, low), min(end, high)) for start, end in merged(ranges)]


def advice_on_speeds(machine: Machine, barred: list[Range]) -> str:
    """The keys for a `machine`'s widest range of speed that is not `barred`, or ""."""
    case = machine.case
    low, high = machine.speed_range
    locking = machine.drive.locking_speed if machine.drive else 0.0
    clear = [
        (start, end)
        for start, end in gaps(barred, low, high)
        if end > max(start, locking) * (1 + _NARROWEST_RANGE)
    ]
    if not (clear and machine.has_speeds):
        return ""
    start, end = max(clear, key=lambda pair: pair[1] - pair[0])
    changes = []
    if start > low:
        changes.append(f"min_speed to {rpm(start, 'up')}")
    if end < high:
        changes.append(f"max_speed to {rpm(end, 'down')}")
        is_rated = any(shaft.design_factor for shaft in case.shafts)
        is_rated |= any(torque.speed_exponent for torque in case.torques)
        if not case.rated_speed and (case.propeller or is_rated):
            changes.append(f"rated_speed to {rpm(high)}")
    return f"Set {' and '.join(changes)}" if changes else ""
