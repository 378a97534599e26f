"""The forced vibration with each cylinder misfiring in turn."""

from collections.abc import Sequence
from dataclasses import replace

from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line import sweeps
from notchwork.kinds.driveline.shaft_line.engine import misfiring_sources
from notchwork.kinds.driveline.shaft_line.forced import enter_peak
from notchwork.kinds.driveline.shaft_line.limits import Limits, has_limit
from notchwork.kinds.driveline.shaft_line.loading import Cause, Loading


def loadings(limits: Limits, spans: Sequence[sweeps.Span]) -> list[Loading]:
    """The worst of all cylinders, at each speed and in each shaft. Empty if none misfires.

    Args:
        limits: What the shafts may carry.
        spans: Adjoining ranges of speed. The first loading covers them all.
    """
    machine = limits.machine
    keys, engine = machine.case.engine, machine.engine
    if not (keys and engine and keys.misfiring):
        return []
    responses, beyond = [], []
    for span in spans:
        sources = misfiring_sources(keys, engine, span.forcing.line)
        forcing = replace(span.forcing, alternatives=sources)
        responses.append(sweeps.sweep(span._replace(forcing=forcing), limits))
        if span.end == machine.speed_range[1] and not forcing.clutch_damping:
            beyond = sweeps.beyond_highest_speed(forcing, limits)
    return [Loading.of(each, Cause.MISFIRING) for each in (sweeps.joined(responses), *beyond)]


def enter_misfiring(limits: Limits, found: Sequence[Loading], sheet: Sheet) -> None:
    """Enter on a `sheet` the worst that `loadings` has `found`, for shafts with these `limits`."""
    machine = limits.machine
    keys = machine.case.engine
    if not (found and keys and (response := found[0].response)):
        return
    for place, shaft in enumerate(machine.shafts):
        name = shaft.label
        row = response.torques[:, place].argmax()
        label = f"Highest torque in {name} with one cylinder misfiring"
        sheet.add(f"misfire_torque.{name}", label, response.torques[row, place], "N*m")
        cylinder = keys.misfiring[int(response.worst_cases[row, place])]
        sheet.add(f"misfire_cylinder.{name}", f"Worst cylinder to misfire for {name}", cylinder)
        enter_peak("misfire", "misfiring", machine, response, place, sheet)
        if shaft.damping or shaft.relative_damping:
            label = f"Highest heat in {name} with one cylinder misfiring"
            sheet.add(f"misfire_power_loss.{name}", label, response.losses[:, place].max(), "W")
    if any(map(has_limit, machine.shafts)):
        used = response.torques / limits.continuous(response.speeds)
        sheet.add("misfire_utilisation", "Utilisation with one cylinder misfiring", used.max())
    if keys.compression_ratio:
        sheet.note("A misfiring cylinder still compresses its air, and keeps its inertia torque.")
    else:
        sheet.note(
            "A misfiring cylinder loses all its gas torque, and keeps its inertia torque. To let "
            "it keep its compression, give engine.compression_ratio and engine.charge_pressure."
        )
