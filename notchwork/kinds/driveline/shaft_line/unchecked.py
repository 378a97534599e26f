"""The failure modes of a shaft line that a case leaves unchecked."""

from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line.limits import has_limit
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import some_of
from notchwork.kinds.driveline.shaft_line.transients import has_peak_limit


def list_unchecked(machine: Machine, sheet: Sheet) -> None:
    """Record the failure modes of a `machine` for which the `sheet` has no check."""
    case, skip = machine.case, sheet.checks.skip
    springs = [shaft for shaft in machine.shafts if shaft.stiffness != 0]

    def ask(mode: str, key: str, names: list[str]) -> None:
        if names:
            skip(mode, f"Give {key} for {some_of(names)}.", keys=[key])

    if machine.is_forced:
        unlimited = [shaft.label for shaft in springs if not has_limit(shaft)]
        ask("shafts_without_limits", "permissible_torque", unlimited)
        damped = [shaft for shaft in case.shafts if shaft.relative_damping or shaft.stiffness == 0]
        unlimited = [shaft.label for shaft in damped if not shaft.permissible_power_loss]
        mode = "heat_without_limits" if "coupling_heat" in sheet.checks.made else "coupling_heat"
        ask(mode, "permissible_power_loss", unlimited)
    else:
        text = "Give the line with [engine], [propeller] or [[torques]]."
        skip("forced_vibration", text, keys=["engine", "propeller", "torques"])
    if case.engine and case.engine.misfiring:
        skip("misfiring", "Give the shafts' limits, which then apply to a misfire too.")
        engine = machine.engine
        if engine and (absent := engine.orders[~engine.gas.any(axis=0)]).size:
            text = f"Give every order, such as {absent[0]:g}; a misfire excites them all."
            skip("misfiring_in_other_orders", text, keys=["engine.harmonics"])
    elif case.engine and len(case.engine.cylinders) > 1:
        key = "engine.misfiring_cylinders"
        skip("misfiring", f"Remove {key}; a misfire can be far worse.", keys=[key])
    if machine.is_forced or case.clutch:
        skip("mean_torque", "Check the shafts and couplings under mean plus vibratory torque.")
        if case.gears:
            skip("gear_hammer", "Check that the vibratory torque in a gear stays below its mean.")
        if any(shaft.yield_strength for shaft in springs):
            skip("keyways_and_bending", "Check keyways, holes and bending with notched-shaft.")
    if case.transients:
        unlimited = [shaft.label for shaft in springs if not has_peak_limit(shaft)]
        ask("peaks_without_limits", "permissible_peak_torque", unlimited)
    else:
        text = "Give [[transients]] for a short circuit, an impact or a start."
        skip("transients", text, keys=["transients"] if case.inertias else [])
