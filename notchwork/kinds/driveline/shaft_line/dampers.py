"""The best damping of each viscous damper."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from models.shaftline import dampers
from models.shaftline.response import Response
from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line import sweeps
from notchwork.kinds.driveline.shaft_line.limits import Limits, has_limit

_SEARCH_STEPS = 30  # even speeds; every resonance is added, and its peak refined
_MOST_WORK = 3e9  # of one sweep, for all dampers; a search takes about twenty
_MOST_MAIN = 2


def enter_best_dampings(limits: Limits, sheet: Sheet) -> None:
    """Enter on a `sheet` the best damping of each damper in the machine with these `limits`."""
    machine = limits.machine
    places = [place for place, shaft in enumerate(machine.shafts) if shaft.stiffness == 0]
    spans = sweeps.usual_spans(machine) if places and machine.is_forced else []
    work = len(places) * sum(sweeps.checked_work(span, machine) for span in spans)
    for place in places:
        if not (tuning := dampers.tuning(machine.line, place)):
            continue
        found = None
        if spans and machine.has_speeds and work <= _MOST_WORK:
            found = _search(limits, spans, place, tuning.damping)
        damping, aim = found or (tuning.damping, f"mode {tuning.mode + 1} alone")
        name = machine.shafts[place].label
        result = f"best_damping.{name}"
        sheet.add(result, f"Best damping of {name}, for {aim}", damping, "N*m*s/rad")
        if len(places) <= _MOST_MAIN:
            sheet.exhibits.highlight(result)


def _search(
    limits: Limits, spans: list[sweeps.Span], place: int, start: float
) -> tuple[float, str] | None:
    """The best damping with all cylinders firing, and what it is best for."""
    shafts = limits.machine.shafts

    @cache
    def response(damping: float) -> Response:
        parts = []
        for span in spans:
            line = dampers.with_damping(span.forcing.line, place, damping)
            changed = span._replace(forcing=replace(span.forcing, line=line))
            parts.append(sweeps.sweep(changed, limits, _SEARCH_STEPS))
        return sweeps.joined(parts)

    def utilisation(damping: float) -> float:
        found = response(damping)
        return dampers.crest(found.speeds, found.torques / limits.continuous(found.speeds))

    def torque(damping: float) -> float:
        found = response(damping)
        return dampers.crest(found.speeds, found.torques[:, [s.stiffness != 0 for s in shafts]])

    aims: dict[str, Callable[[float], float]] = {"the least torque": torque}
    if any(map(has_limit, shafts)):
        aims = {"the least utilisation": utilisation} | aims
    for aim, harm in aims.items():
        if best := dampers.least_harmful(harm, start):
            return best, aim
    return None
