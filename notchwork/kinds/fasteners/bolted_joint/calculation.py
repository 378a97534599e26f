"""A bolted joint: the standard's values, the fit to FEM, FEM itself, and the checks."""

from collections.abc import Sequence

from models.fasteners import joint, preload
from models.fasteners.eccentricity import Eccentricity
from models.fasteners.loaded_joint import LoadedJoint, Mode
from models.fasteners.preload import FactorTightening
from models.fasteners.response import worst_response
from models.fasteners.stack import Stack
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.bolted_joint import limits, parts, sliding, standard
from notchwork.kinds.fasteners.bolted_joint.keys import JointCase
from notchwork.kinds.fasteners.service import advice, checks, stiffness
from notchwork.kinds.fasteners.service.design import Design, Setting

_FACTOR_NAMES = {
    Mode.SEPARATION: "separation_safety_factor",
    Mode.PLATE_SLIP: "slip_safety_factor",
    Mode.FATIGUE: "fatigue_safety_factor",
    Mode.STRIPPING: "stripping_safety_factor",
}


def calculate(case: JointCase, sheet: Sheet) -> None:
    """Work the joint of the `case` out, and enter its results and checks on the `sheet`."""
    stack = parts.stack_of(case)
    eccentricity = parts.eccentricity_of(case, stack)
    setting, tightening = _tightening(case)
    least, most = tightening.least(setting.value), tightening.most(setting.value)
    standard.enter_springs(case, sheet, stack, eccentricity, least)
    standard.enter_tightening(case, sheet, stack, setting, most)
    stiffness.enter_fit(sheet, stack, parts.engagement_of(case).length)
    try:
        if sheet.with_fem:
            # Imported here, since SciPy's solvers are slow to load.
            from notchwork.kinds.fasteners.bolted_joint import fem_results

            fem_results.enter(case, sheet, stack, least, most)
    finally:  # if FEM breaks off, the checks are still made, on the fit
        design = _design(case, sheet, stack, eccentricity, setting, tightening)
        _enter_checks(design, sheet)
        limits.doubt_unknown_grades(case, sheet)
        limits.list_unchecked(case, sheet, stack, design)


def _tightening(case: JointCase) -> tuple[Setting, FactorTightening]:
    """What sets the preload, and the preloads that it gives."""
    ring = joint.friction_diameter(case.bearing_diameter, parts.inner_diameter(case))
    arm = float(joint.torque_arm(case.screw, case.thread_friction, case.head_friction, ring))
    if case.nut_factor:
        arm = case.nut_factor * case.screw.diameter
    at_yield = case.bolt(case.thread_friction).yield_preload
    if case.preload:
        setting = Setting("preload", "N", case.preload, arm)
    elif case.yield_share:
        setting = Setting("yield_share", "", case.yield_share, at_yield * arm)
    else:
        torque = case.torque or standard.YIELD_SHARE * at_yield * arm
        setting = Setting("torque", "N*m", torque, 1.0)
    assert setting.torque_per_unit
    if case.prevailing_torque >= setting.torque_per_unit * setting.value:
        prevailing = format_quantity(case.prevailing_torque, "N*m")
        raise InputError(
            f"prevailing_torque {prevailing} leaves no preload; lower it, or raise {setting.key}"
        )
    locking_loss = case.prevailing_torque / arm
    per_setting = setting.torque_per_unit / arm
    return setting, FactorTightening(per_setting, case.tightening_factor, locking_loss)


def _design(
    case: JointCase,
    sheet: Sheet,
    stack: Stack,
    eccentricity: Eccentricity | None,
    setting: Setting,
    tightening: FactorTightening,
) -> Design:
    """The joint to check, with the best stiffnesses that are on the `sheet`."""
    springs, ground = stiffness.credible_springs(sheet, stack)
    misfits = _thermal_misfits(case, sheet, stack)
    response = worst_response(
        springs, case.load_introduction, case.embedding, misfits, eccentricity
    )
    engagement = parts.engagement_of(case)
    plate_friction = case.friction_interfaces * case.plate_friction
    loaded = LoadedJoint(
        case.bolt(case.thread_friction),
        tightening,
        case.loads(case.slip),
        response,
        limits=parts.pressure_limits(case, stack) | checks.thread_limits(engagement),
        resistances=checks.friction_resistances(plate_friction, case.head_friction),
    )
    grounds = limits.grounds(case, stack)
    if case.slip:
        loaded, grounds[Mode.LOOSENING_BY_SLIP] = sliding.with_slip(case, sheet, stack, loaded)
    has_fem = "fem_load_factor" in sheet.values
    doubts = limits.doubts_of_temperature(case)
    return Design(
        case, loaded, setting, engagement, ground, grounds, doubts=doubts, has_fem=has_fem
    )


def _thermal_misfits(case: JointCase, sheet: Sheet, stack: Stack) -> Sequence[float]:
    """The lengths [m] by which the stack outgrows the bolt at each given temperature."""
    temperatures = [each for each in (case.min_temperature, case.max_temperature) if each]
    if not temperatures:
        return ()
    washers = stack.grip - sum(plate.thickness for plate in case.plates)
    layers = [(washers, parts.WASHER_EXPANSION)]
    for number, plate in enumerate(case.plates, 1):
        if plate.properties.expansion is None:
            raise InputError(
                f"a temperature is given, so plates[{number}] needs its expansion, as in "
                'expansion = "11.5e-6 /K", or a material that has one'
            )
        layers.append((plate.thickness, plate.properties.expansion))
    misfits = [
        preload.thermal_misfit(layers, case.expansion_of_bolt, each - case.assembly_temperature)
        for each in temperatures
    ]
    compliance = stack.springs.compliance
    label = "Loss of preload by temperature, by the standard"
    sheet.add("thermal_loss", label, abs(min([0.0, *misfits])) / compliance, "N")
    label = "Gain of preload by temperature, by the standard"
    sheet.add("thermal_gain", label, max([0.0, *misfits]) / compliance, "N")
    return misfits


def _enter_checks(design: Design, sheet: Sheet) -> None:
    window = checks.enter(design, sheet, _FACTOR_NAMES)
    checks.enter_torque_window(design, sheet, window)
    least, greatest = map(design.joint.tightening.most, window) if window else (None, None)
    label = "Highest value of preload that passes every check"
    sheet.add("safe_preload", label, greatest, "N", rounding="down")
    if advice.needs_preload(design):
        label = "Lowest value of preload that passes every check"
        sheet.add("required_preload", label, least, "N", rounding="up")
    case = design.case
    if case.external_load and case.load_introduction is None:
        sheet.note(
            "load_introduction is not given. So opening and slip are checked as if the load "
            "entered at the interface, and the bolt as if it entered under the head."
        )
    if not case.external_load and case.load_introduction is not None:
        sheet.warn(Code.IDLE_INPUT, "load_introduction has no effect without external_load")
