"""Natural frequencies and mode shapes, and whether the shafts' elements resolve them."""

import math
from functools import partial

import numpy as np

from models.shaftline import shafts
from notchwork.core.listings import Column
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.shaft_line import plots
from notchwork.kinds.driveline.shaft_line.line_keys import MOST_ELEMENTS
from notchwork.kinds.driveline.shaft_line.machine import Machine

_MOST_MAIN_MODES = 12  # rows that fit on a screen


def enter_modes(machine: Machine, sheet: Sheet) -> None:
    """Enter a `machine`'s undamped modes, their plot, and the Campbell diagram."""
    case, line = machine.case, machine.line
    frequencies = line.modes.frequencies
    if not len(frequencies) and not case.clutch:
        raise InputError("shafts lists none with a stiffness, so that nothing can vibrate; add one")
    for keys, shaft in zip(machine.shafts, line.shafts, strict=True):
        if shaft.inertia and not keys.elements:
            sheet.add(f"elements.{shaft.name}", f"Elements chosen for {shaft.name}", shaft.elements)
    _enter_frequencies(machine, sheet)
    count = min(case.modes, len(frequencies))
    if count:
        _enter_shapes(machine, count, sheet)
    if any(not shaft.stiffness for shaft in line.shafts):
        sheet.note("The undamped modes are those with each viscous damper's ring free.")
    if case.max_speed:
        sheet.exhibits.add_chart("campbell", partial(plots.campbell, machine))

    shown = frequencies[: max(count, 1)].max(initial=0)
    excited = machine.highest_excited_frequency
    if not warn_of_coarse_shafts(machine, excited, "utilisation", sheet, enough_for=shown):
        warn_of_coarse_shafts(machine, shown, "natural_frequencies", sheet)
    resolved = min(map(shafts.resolved_frequency, line.shafts), default=math.inf)
    if resolved < frequencies.max(initial=0):
        sheet.note(
            f"The shafts' elements are good to 1 % up to {resolved / (2 * np.pi):.4g} Hz; above "
            "that, natural frequencies may be too high or missing.",
            main=not (case.max_speed or machine.is_forced or case.transients),
        )


def warn_of_coarse_shafts(
    machine: Machine, frequency: float, about: str, sheet: Sheet, *, enough_for: float = 0.0
) -> bool:
    """Warn of each shaft that has too few elements. Returns whether there is one.

    Args:
        machine: The line.
        frequency: The highest angular frequency that matters [rad/s].
        about: The name of the result that is in doubt.
        sheet: Takes the warnings.
        enough_for: A further angular frequency [rad/s] that the advice is to cover.
    """
    pairs = zip(machine.shafts, machine.line.shafts, strict=True)
    coarse = [pair for pair in pairs if shafts.resolved_frequency(pair[1]) < frequency]
    for keys, shaft in coarse:
        needed = shafts.elements_needed(shaft, max(frequency, enough_for))
        remedy = f"give it elements = {needed}, or leave that key out"
        if not keys.elements or needed > MOST_ELEMENTS:
            remedy = f"it needs {needed}, which are too many; lower the highest order, or modes"
        sheet.warn(
            Code.MODEL_LIMIT,
            f"{shaft.name} has too few elements for {frequency / (2 * np.pi):.4g} Hz, so that a "
            f"resonance may be misplaced or missed; {remedy}",
            about=about,
        )
    return bool(coarse)


def _enter_frequencies(machine: Machine, sheet: Sheet) -> None:
    case = machine.case
    hertz = machine.line.modes.frequencies / (2 * np.pi)
    state = ", clutch sliding" if case.clutch else ""
    sheet.add("natural_frequencies", f"Undamped natural frequencies{state}", hertz, "Hz")
    sheet.add("cycles_per_minute", f"Natural frequencies per minute{state}", 60 * hertz)
    names = ["natural_frequencies", "cycles_per_minute"]
    columns = [
        Column("Mode", [str(mode + 1) for mode in range(len(hertz))]),
        Column(f"Frequency{state}", hertz.tolist(), "Hz"),
        Column("Cycles per minute", (60 * hertz).tolist()),
    ]
    if case.clutch:
        locked = machine.locked.modes.frequencies / (2 * np.pi)
        sheet.add("locked_frequencies", "Undamped natural frequencies, clutch stuck", locked, "Hz")
        names.append("locked_frequencies")
        columns.append(Column("Frequency, clutch stuck", locked.tolist(), "Hz"))
    if not len(hertz):
        return
    is_answer = not (machine.is_forced or case.clutch or case.measured or case.transients)
    resolved = min(map(shafts.resolved_frequency, machine.line.shafts)) / (2 * np.pi)
    rows = min(max(int(np.count_nonzero(hertz <= resolved)), 1), _MOST_MAIN_MODES)
    fits = len(hertz) == rows
    if is_answer and not fits:
        lowest = [column._replace(cells=column.cells[:rows]) for column in columns]
        sheet.exhibits.add_table("Lowest natural frequencies", lowest, main=True)
    sheet.exhibits.add_table("Natural frequencies", columns, covers=names, main=is_answer and fits)


def _enter_shapes(machine: Machine, count: int, sheet: Sheet) -> None:
    line = machine.line
    names = [f"mode_shape_{mode + 1}" for mode in range(count)]
    columns = [Column("Inertia", list(line.angles))]
    sheet.add("mode_inertias", "Inertias, in the order of a mode shape", ", ".join(line.angles))
    for mode, name in enumerate(names):
        shape = line.shape(mode)
        sheet.add(name, f"Mode {mode + 1}: each inertia's angle over its speed ratio", shape)
        columns.append(Column(f"Mode {mode + 1}", shape.tolist()))
    sheet.exhibits.add_table(
        "Mode shapes: angle over speed ratio", columns, covers=[*names, "mode_inertias"]
    )
    sheet.exhibits.add_chart("modes", partial(plots.modes, line, count), main=True)
