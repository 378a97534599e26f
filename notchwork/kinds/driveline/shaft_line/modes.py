"""Natural frequencies and mode shapes."""

from functools import partial

import numpy as np

from models.shaftline import shafts
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.shaft_line import plots
from notchwork.kinds.driveline.shaft_line.machine import Machine


def enter_modes(machine: Machine, sheet: Sheet) -> None:
    """Enter the undamped modes, their plot, and the Campbell diagram."""
    case, line = machine.case, machine.line
    hertz = line.modes.frequencies / (2 * np.pi)
    if not len(hertz) and not case.clutch:
        raise InputError("shafts is missing, so that nothing can vibrate; add one")
    state = "with the clutch sliding" if case.clutch else "without the rigid mode"
    sheet.add("natural_frequencies", f"Undamped, {state}", hertz, "Hz")
    sheet.add("cycles_per_minute", "The same, in cycles per minute", 60 * hertz)
    if case.clutch:
        locked = machine.locked.modes.frequencies / (2 * np.pi)
        sheet.add("locked_frequencies", "With the clutch stuck", locked, "Hz")
    count = min(case.modes, len(hertz))
    for mode in range(count):
        label = "Angle of each inertia, over its speed ratio"
        sheet.add(f"mode_shape_{mode + 1}", label, line.shape(mode))
    if count:
        sheet.exhibits.add_chart("modes", partial(plots.modes, line, count))
    needed = line.modes.frequencies[: max(count, 1)].max(initial=0)
    if case.max_speed:
        sheet.exhibits.add_chart("campbell", partial(plots.campbell, machine))
        for source in machine.forcing(line).sources:
            needed = max(needed, source.orders[-1] * case.max_speed)
    _check_elements(machine, sheet, needed)


def _check_elements(machine: Machine, sheet: Sheet, needed: float) -> None:
    """Say up to which frequency the shafts' elements follow a torsional wave."""
    reach = {
        shaft: shafts.resolved_frequency(shaft) for shaft in machine.line.shafts if shaft.inertia
    }
    for shaft, omega in reach.items():
        if omega < needed:
            sheet.warn(
                Code.MODEL_LIMIT,
                f"{shaft.name} has too few elements for {needed / (2 * np.pi):.4g} Hz, so that "
                f"results may be over 1 % off; give it elements = "
                f"{shafts.elements_needed(shaft, needed)}",
                about="natural_frequencies",
            )
    if reach:
        sheet.note(
            f"The shafts' elements are good to 1 % up to {min(reach.values()) / (2 * np.pi):.4g} "
            "Hz; above that, natural frequencies may be too high or missing."
        )
