"""Every analysis that a shaft line's keys ask for, in turn."""

from models.shaftline.line import LineError
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.shaft_line import (
    checks,
    curves,
    forced,
    measured,
    misfire,
    modes,
    sweeps,
    tables,
)
from notchwork.kinds.driveline.shaft_line.barred import advice_on_speeds, enter_barred_ranges
from notchwork.kinds.driveline.shaft_line.criticals import enter_criticals
from notchwork.kinds.driveline.shaft_line.dampers import enter_best_dampings
from notchwork.kinds.driveline.shaft_line.keys import LineCase
from notchwork.kinds.driveline.shaft_line.limits import Limits, enter_limits, has_limit
from notchwork.kinds.driveline.shaft_line.loading import Cause, Loading, Range
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.simulated import self_excited_loadings
from notchwork.kinds.driveline.shaft_line.sliding import check_stability, enter_sliding
from notchwork.kinds.driveline.shaft_line.transients import enter_transients
from notchwork.kinds.driveline.shaft_line.unchecked import list_unchecked


def calculate(case: LineCase, sheet: Sheet) -> None:
    """Enter on a `sheet` the results and checks of a `case`'s line, and those of its records."""
    machine = Machine(case)
    try:
        _remark_on_inputs(machine, sheet)
        if case.inertias:
            modes.enter_modes(machine, sheet)
        limits = enter_limits(machine, sheet)
        if machine.is_forced or case.clutch:
            _analyse_running(machine, limits, sheet)
        enter_best_dampings(limits, sheet)
        enter_transients(limits, sheet)
        if case.measured:
            measured.enter_diagnosis(limits, case.measured, sheet)
        if case.inertias:
            tables.add_shaft_tables(machine, sheet)
            enter_criticals(machine, sheet)
    except LineError as error:
        raise InputError(str(error)) from None
    list_unchecked(machine, sheet)


def _remark_on_inputs(machine: Machine, sheet: Sheet) -> None:
    """Say how the files were read, and how a ratio such as "3:1" was understood."""
    if machine.pressure_table:
        curves.enter_remarks(machine.pressure_table, "utilisation", sheet)
    if machine.friction_table:
        curves.enter_remarks(machine.friction_table, "friction.table", sheet)
    for gear in machine.case.gears:
        if gear.is_typed_with_colon:
            sheet.note(
                f"By its ratio, {gear.end} turns {gear.ratio:.4g} times as fast as {gear.start}. "
                "If it is the other way round, exchange the two numbers.",
                main=True,
            )


def _analyse_running(machine: Machine, limits: Limits, sheet: Sheet) -> None:
    """Gather the torques of forced and of self-excited vibration, and check them."""
    drive = machine.drive
    loadings: list[Loading] = []
    response = None
    if machine.is_forced:
        spans = sweeps.usual_spans(machine)
        for span in spans:
            sweeps.checked_work(span, machine)
        response = sweeps.joined([sweeps.sweep(span, limits) for span in spans])
        beyond = sweeps.beyond_highest_speed(spans[0].forcing, limits)
        loadings += map(Loading.of, [response, *beyond])
        misfiring = misfire.loadings(limits, spans)
        forced.enter_response(limits, response, misfiring[0].response if misfiring else None, sheet)
        misfire.enter_misfiring(limits, misfiring, sheet)
        loadings += misfiring

    barred: list[Range] = []
    cure = ""
    if drive:
        sliding = enter_sliding(machine, drive, sheet)
        barred, cure = sliding.barred, sliding.advice
        if response and (spans := sweeps.sliding_spans(machine, drive, sliding.unstable)):
            parts = [sweeps.sweep(span, limits) for span in spans]
            forced.enter_sliding_response(limits, response, sweeps.joined(parts), sheet)
            loadings += map(Loading.of, parts)
            loadings += [each for span in spans for each in misfire.loadings(limits, [span])]
        excited = []
        if machine.shafts:
            excited = self_excited_loadings(drive, limits, response, sliding, sheet)
        loadings += excited
        simulated = [each.torques.max() for each in excited if each.cause is Cause.SIMULATED]
        overload = checks.overload_text(limits, excited)
        check_stability(sliding, max(simulated, default=0.0), overload, sheet)

    is_limited = any(has_limit(shaft) or shaft.permissible_power_loss for shaft in machine.shafts)
    if machine.has_speeds and (drive or is_limited):
        barred = enter_barred_ranges(limits, loadings, barred, sheet)
    checks.check_shafts(limits, loadings, advice_on_speeds(machine, barred), cure, sheet)
