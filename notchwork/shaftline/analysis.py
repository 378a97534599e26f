"""Every analysis that a shaft line's keys ask for, in turn."""

from models.shaftline.line import LineError
from notchwork.errors import InputError
from notchwork.shaftline import forced, free, measured, simulated, sliding
from notchwork.shaftline.building import Machine
from notchwork.shaftline.keys import LineCase
from notchwork.shaftline.limits import enter_limits
from notchwork.sheet import Sheet


def analyse(case: LineCase, sheet: Sheet) -> None:
    """Enter the results of the line, and the diagnosis of its records."""
    machine = Machine(case)
    try:
        if case.inertias:
            _analyse_line(machine, sheet)
        if case.measured:
            measured.enter_diagnosis(machine, case.measured, sheet)
    except LineError as error:
        raise InputError(str(error)) from None


def _analyse_line(machine: Machine, sheet: Sheet) -> None:
    drive = machine.drive
    free.enter_modes(machine, sheet)
    limits = enter_limits(machine, sheet)
    response = forced.enter_response(machine, limits, sheet)
    if drive:
        unstable = sliding.enter_stability(machine, drive, sheet)
        if response:
            sliding.enter_damped_response(machine, drive, limits, response, unstable, sheet)
        simulated.enter_cycles(machine, drive, limits, response, unstable, sheet)
