"""Every analysis that a shaft line's keys ask for, in turn."""

from models.shaftline.line import LineError
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.shaft_line import forced, measured, modes, simulated, sliding
from notchwork.kinds.driveline.shaft_line.keys import LineCase
from notchwork.kinds.driveline.shaft_line.limits import enter_limits
from notchwork.kinds.driveline.shaft_line.machine import Machine


def calculate(case: LineCase, sheet: Sheet) -> None:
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
    modes.enter_modes(machine, sheet)
    limits = enter_limits(machine, sheet)
    response = forced.enter_response(machine, limits, sheet)
    if drive:
        unstable = sliding.enter_stability(machine, drive, sheet)
        if response:
            sliding.enter_damped_response(machine, drive, limits, response, unstable, sheet)
        simulated.enter_cycles(machine, drive, limits, response, unstable, sheet)
