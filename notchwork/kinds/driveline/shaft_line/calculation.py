"""Every analysis that a shaft line's keys ask for, in turn."""

from models.shaftline.line import LineError
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.shaft_line import checks, curves, forced, measured, modes, tables
from notchwork.kinds.driveline.shaft_line.keys import LineCase
from notchwork.kinds.driveline.shaft_line.limits import Limits, enter_limits, has_limit
from notchwork.kinds.driveline.shaft_line.loading import Cause, Loading, Range
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.simulated import self_excited_loadings
from notchwork.kinds.driveline.shaft_line.sliding import check_stability, enter_sliding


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
        if case.measured:
            measured.enter_diagnosis(limits, case.measured, sheet)
    except LineError as error:
        raise InputError(str(error)) from None
    checks.list_unchecked(machine, sheet)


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
    drive, shafts = machine.drive, machine.case.shafts
    loadings: list[Loading] = []
    barred: list[Range] = []
    cure = ""
    response = None
    if machine.is_forced:
        response = forced.enter_response(machine, limits, sheet)
        loadings.append(Loading(response.speeds, response.torques))
        if machine.frequency_error:
            loadings.append(forced.at_highest_speed(machine, limits))
    if drive:
        sliding = enter_sliding(machine, drive, sheet)
        barred, cure = sliding.barred, sliding.advice
        if response:
            loadings += forced.enter_sliding_response(
                drive, limits, response, sliding.unstable, sheet
            )
        excited = self_excited_loadings(drive, limits, response, sliding, sheet) if shafts else []
        loadings += excited
        simulated = [each.torques.max() for each in excited if each.cause is Cause.SIMULATED]
        overload = checks.overload_text(limits, excited)
        check_stability(sliding, max(simulated, default=0.0), overload, sheet)
    if drive or any(map(has_limit, shafts)):
        barred = checks.enter_barred_ranges(limits, loadings, barred, sheet)
    checks.check_shafts(limits, loadings, barred, cure, sheet)
    tables.add_shaft_table(machine, sheet)
