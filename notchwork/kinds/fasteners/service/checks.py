"""Enters the checks of a joint, the forces behind them, and the failure modes that are left out."""

from collections.abc import Mapping
from functools import partial

from models.fasteners import stripping, tolerances, transverse
from models.fasteners.bolt_strength import LEAST_TESTED_STRENGTH
from models.fasteners.loaded_joint import Limit, Mode, Window
from models.fasteners.stripping import Engagement
from models.fasteners.transverse import Resistance
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.common import doubts_of_class
from notchwork.kinds.fasteners.service import advice, plots
from notchwork.kinds.fasteners.service.design import WORDINGS, Design, Ground

_ROUND_OFF = 1e-9
_OF_BOLT_STRENGTH = Mode.ASSEMBLY_YIELD, Mode.SERVICE_YIELD, Mode.FATIGUE, Mode.BOLT_STRIPPING
_OF_HOLE_THREAD = Mode.STRIPPING, Mode.DESIGN_STRIPPING


def thread_limits(engagement: Engagement) -> dict[Mode, Limit]:
    """The forces at which the threads of an `engagement` strip, as far as they are known."""
    loads = {Mode.STRIPPING: engagement.hole_load, Mode.BOLT_STRIPPING: engagement.bolt_load}
    return {mode: Limit(load) for mode, load in loads.items() if load is not None}


def friction_resistances(plate_friction: float, head_friction: float) -> dict[Mode, Resistance]:
    """The transverse loads at which the plates slip and the bolt can turn, by Coulomb's friction.

    Args:
        plate_friction: The coefficient between the plates, times the number of their interfaces.
        head_friction: The coefficient under the head.
    """
    per_newton = {
        Mode.PLATE_SLIP: transverse.plate_slip_load(1.0, plate_friction),
        Mode.LOOSENING_BY_LOAD: transverse.slip_load(1.0, plate_friction, head_friction),
    }
    return {
        mode: Resistance([1.0], [float(load)], is_proportional=True)
        for mode, load in per_newton.items()
    }


def enter(design: Design, sheet: Sheet, factor_names: Mapping[Mode, str]) -> Window | None:
    """Check a joint, and plot its forces and its window.

    Args:
        design: The joint.
        sheet: Takes the checks, the values and the plots.
        factor_names: The modes whose safety factors are results too, with those results' names.

    Returns:
        The settings at which every check passes, for the kind to enter. None if there are none.
    """
    joint, setting = design.joint, design.setting.value
    _enter_forces(design, sheet)
    _enter_threads(design, sheet)
    window = design.window()
    margins = joint.margins(setting)
    shortfalls = [mode for mode, margin in margins.items() if margin.factor < 1 - _ROUND_OFF]
    fails = any(not mode.is_bound for mode in joint.shortfalls(setting, design.required))
    remedy = advice.remedy(design, window) if fails else ""
    for mode, margin in margins.items():
        if mode.is_bound:
            continue
        wording, ground = WORDINGS[mode], _ground(design, mode)
        check = sheet.checks.add(
            mode.value,
            wording.label,
            demand=margin.demand,
            capacity=margin.capacity,
            unit=wording.unit,
            basis=ground.basis,
            failure=wording.failure,
            advice=remedy,
            doubts=[*ground.doubts, *_doubts_of_bounds(design, mode, shortfalls)],
        )
        if mode in factor_names:
            label = f"Safety factor against {wording.label.lower()}"
            sheet.add_factor(factor_names[mode], label, check)
    list_unchecked(design, sheet)
    if joint.loads.axial:
        sheet.exhibits.add_chart("joint_diagram", partial(plots.joint_diagram, joint, setting))
    return window


def show_window(
    design: Design, sheet: Sheet, window: Window | None, about: str, *, is_main: bool = True
) -> None:
    """Plot the `window` of a `design`, and warn if there is none or it is in doubt.

    Args:
        design: The joint.
        sheet: Holds its checks.
        window: The settings at which they all pass.
        about: The result that gives an end of the window.
        is_main: Whether the plot stands beside the verdict.
    """
    name = "torque_window" if design.setting.torque_per_unit else "preload_window"
    sheet.exhibits.add_chart(name, partial(plots.window, design, window), main=is_main)
    if not window:
        sheet.warn(Code.DESIGN, advice.conflict(design), about=about)
    elif any(_ground(design, Mode(name)).doubts for name in sheet.checks.made):
        text = f"{about} is in doubt, like the checks that it follows from"
        sheet.warn(Code.MODEL_LIMIT, text, about=about)


def enter_torque_window(design: Design, sheet: Sheet, window: Window | None) -> None:
    """Enter the torques at the ends of the `window` of a `design` on the `sheet`, and plot it."""
    per_unit = design.setting.torque_per_unit
    least, greatest = (per_unit * end for end in window) if window and per_unit else (None, None)
    label = "Highest torque that passes every check"
    sheet.add("safe_torque", label, greatest, "N*m", rounding="down")
    if advice.needs_preload(design):
        label = "Lowest torque that passes every check"
        sheet.add("min_torque", label, least, "N*m", rounding="up")
    show_window(design, sheet, window, "safe_torque")


def _enter_forces(design: Design, sheet: Sheet) -> None:
    joint, setting = design.joint, design.setting.value
    response = joint.response
    forces = {
        "min_preload": ("Least preload after tightening", joint.tightening.least(setting)),
        "max_preload": ("Greatest preload after tightening", joint.tightening.most(setting)),
        "preload_loss": ("Loss of preload that the checks take", response.loss),
        "clamp_force": ("Least clamp force in service", joint.clamp_force(setting)),
        "bolt_force": ("Greatest force in the bolt", joint.bolt_force(setting)),
    }
    for name, (label, force) in forces.items():
        sheet.add(name, label, force, "N")
    if joint.loads.axial:
        label = "Load factor in the checks of opening and slip"
        sheet.add("low_load_factor", label, response.low_load_factor)
        label = "Load factor in the checks of bolt, threads and faces"
        sheet.add("high_load_factor", label, response.high_load_factor)
        sheet.note(
            "The load factor is the share of the external load that adds to the bolt's force. Each "
            "check takes the one that is worse for it."
        )
    if joint.loads.slip:
        stress = joint.slip_bending_stress(setting)
        sheet.add("bending_stress", "Bending stress amplitude in the thread, at most", stress, "Pa")


def _enter_threads(design: Design, sheet: Sheet) -> None:
    """Enter what the threads bear, and how long they must be."""
    threads, bolt = design.engagement, design.joint.bolt
    if threads.hole_load is None:
        return
    sheet.add("stripping_load", "Force that strips the internal thread", threads.hole_load, "N")
    ratio_label = "Strength of the internal thread over that of the bolt's"
    sheet.add("thread_strength_ratio", ratio_label, threads.strength_ratio)
    force = design.required * design.joint.bolt_force(design.setting.value)
    limits = design.joint.limits
    least = min(limits[mode].capacity for mode in _OF_HOLE_THREAD if mode in limits)
    length = threads.length_for(force * threads.hole_load / least, force) if least else None
    label = "Engagement that bears the bolt's force"
    sheet.add("required_engagement", label, length, "m", rounding="up")
    breaking = bolt.strength.tensile * bolt.thread.stress_area
    label = "Engagement that is as strong as the bolt"
    length = threads.length_for(breaking, breaking)
    sheet.add("breaking_engagement", label, length, "m", rounding="up")
    if not threads.is_laminate:
        fit = "/".join(tolerances.classes_of(threads.thread))
        sheet.note(f"Both threads are checked for stripping at the loosest fit of {fit}.")
    elif threads.credited_length < threads.length:
        sheet.warn(
            Code.OUT_OF_RANGE,
            f"engagement is {format_quantity(threads.length, 'm')}, but only "
            f"{format_quantity(threads.credited_length, 'm')} counts against stripping, as no "
            "longer thread in CFRP was tested",
            about="breaking_engagement",
        )


def _ground(design: Design, mode: Mode) -> Ground:
    """What the check of a `mode` rests on, with every doubt that holds at any preload."""
    case, response, threads = design.case, design.joint.response, design.engagement
    is_published = mode is Mode.LOOSENING_BY_LOAD or (
        mode in _OF_HOLE_THREAD and threads.is_laminate
    )
    own = design.grounds.get(mode, Ground("published" if is_published else "standard"))
    doubts = list(own.doubts)
    shift = response.loss if mode.needs_preload else response.gain
    if mode is not Mode.ASSEMBLY_YIELD and (design.joint.loads.axial or shift):
        doubts += design.stiffness.doubts
    if mode is not Mode.ASSEMBLY_YIELD:
        doubts += design.doubts
    if mode in _OF_BOLT_STRENGTH and not case.yield_strength:
        doubts += doubts_of_class(case.bolt_class, case.screw)
    is_stainless = case.bolt_class.startswith(("A2-", "A4-"))
    if mode is Mode.FATIGUE and (is_stainless or case.strength.tensile < LEAST_TESTED_STRENGTH):
        doubts.append("the endurance limit is that of steel bolts of class 8.8 and above")
    if mode in _OF_HOLE_THREAD:
        doubts += _doubts_of_threads(threads)
    return Ground(design.stiffness.basis if mode is Mode.SEPARATION else own.basis, tuple(doubts))


def _doubts_of_threads(threads: Engagement) -> list[str]:
    doubts = []
    if threads.is_laminate and not stripping.is_tested(threads.thread, threads.length):
        shortest, longest = (format_quantity(end, "m") for end in stripping.TESTED_ENGAGEMENT)
        doubts.append(
            "the teeth of a laminate were shown to share the stripping load evenly only for coarse "
            f"M6 to M10, in {shortest} to {longest} of one woven CFRP"
        )
    if threads.width < stripping.THINNEST_WALL * threads.tapped.diameter * (1 - _ROUND_OFF):
        doubts.append(
            f"the part round the thread is less than {stripping.THINNEST_WALL} diameters wide, "
            "so it may widen more than is allowed for"
        )
    return doubts


def _doubts_of_bounds(design: Design, mode: Mode, shortfalls: list[Mode]) -> list[str]:
    """The doubts that a `mode` gets from bounds of the models that are among the `shortfalls`."""
    doubts = []
    if mode is Mode.SERVICE_YIELD and Mode.BENT_YIELD in shortfalls:
        stress = design.joint.slip_bending_stress(design.setting.value)
        doubts.append(
            f"the slip adds a bending stress of up to {format_quantity(stress, 'Pa', digits=3)}, "
            f"which the bolt may not bear; lower slip or {design.setting.key}"
        )
    if mode is Mode.LOOSENING_BY_SLIP and Mode.HOLE_PLAY in shortfalls:
        doubts.append("the slip exceeds the play in hole_diameter, so the plates hit the bolt")
    if mode is Mode.LOOSENING_BY_SLIP and Mode.TESTED_PRELOAD in shortfalls:
        doubts.append("the clamp force is below the lowest preload of the records")
    return doubts


def list_unchecked(design: Design, sheet: Sheet) -> None:
    """List on the `sheet` the modes for which a `design` has no load."""
    loads, skip = design.joint.loads, sheet.checks.skip
    skip("separation", "Give external_load to check it.", keys=["external_load"])
    skip("plate_slip", "Give transverse_load to check it.", keys=["transverse_load"])
    if not (loads.transverse or loads.slip):
        skip("loosening", "Give transverse_load to check it.")
    if loads.least_axial is not None:
        text = "Only an external_load or a slip makes the bolt's stress alternate. Give one."
        skip("fatigue", text, keys=["external_load"])
        return
    skip("fatigue", "If the loads repeat, set cyclic = true to check it.", keys=["cyclic"])
    if loads.slip:
        bending = design.joint.slip_bending_stress(design.setting.value)
        stress = format_quantity(bending, "Pa", digits=3)
        text = f"The slip bends the thread by up to ±{stress}: set cyclic = true to check fatigue."
        sheet.note(text, main=True)
