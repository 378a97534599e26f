"""What to change in a joint that fails a check. Each remedy is meant to pass all checks at once."""

import math
from dataclasses import replace

from models.fasteners import classes
from models.fasteners.loaded_joint import LoadedJoint, Mode, Window
from models.fasteners.stripping import TESTED_ENGAGEMENT
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.service.design import WORDINGS, Design

# Advised values keep this far from their limits: they are printed with few digits, and a new
# engagement shifts the load factor a little.
_ROOM = 1.02
_JUST_BEYOND = 1.01
_METRIC_CLASSES = "8.8", "10.9", "12.9"
_INCH_GRADES = "SAE 5", "SAE 8"
_LONGEST_ADVISED = 2.5  # thread diameters of engagement in a metal
_YIELDING = {Mode.ASSEMBLY_YIELD, Mode.SERVICE_YIELD, Mode.BENT_YIELD}
_STRIPPING = {Mode.STRIPPING, Mode.DESIGN_STRIPPING, Mode.BOLT_STRIPPING}
_CRUSHING = {Mode.HEAD_PRESSURE, Mode.NUT_PRESSURE, Mode.WASHER_PRESSURE}


def remedy(design: Design, window: Window | None) -> str:
    """A setting in the `window` if there is one; else lower loads, or a stronger joint."""
    setting = design.setting
    if window:
        verb = "Raise" if setting.value < window.least else "Lower"
        if setting.key not in design.case.model_fields_set:
            verb = "Set"
        greatest = format_quantity(window.greatest, setting.unit, rounding="down")
        if not needs_preload(design):
            return f"{verb} {setting.key} to {greatest} or less"
        least = format_quantity(window.least, setting.unit, rounding="up")
        return f"{verb} {setting.key} to between {least} and {greatest}"
    lighter = _lighter_joint(design)
    lighter_window = lighter.window(design.required) if lighter else None
    if not (lighter and lighter_window):
        return _without_loads(design)
    loads = {
        "external_load": (lighter.loads.axial, "N"),
        "min_external_load": (lighter.loads.least_axial, "N"),
        "transverse_load": (lighter.loads.transverse, "N"),
        "slip": (lighter.loads.slip, "m"),
    }
    changes = [
        f"{key} to {format_quantity(value, unit, rounding='down')}"
        for key, (value, unit) in loads.items()
        if value and value != getattr(design.case, key)
    ]
    middle = format_quantity(sum(lighter_window) / 2, setting.unit)
    return (
        f"Lower {', '.join(changes)} and set {setting.key} to {middle}. "
        f"To keep the load, {_stronger_joint(design)}"
    )


def needs_preload(design: Design) -> bool:
    """Whether any check of the `design` asks for a least preload."""
    return any(mode.needs_preload for mode in design.joint.margins(design.setting.value))


def conflict(design: Design) -> str:
    """A sentence that names the checks between which no setting is left."""
    joint, setting = design.joint, design.setting
    least = joint.least_setting(design.required)
    opening = f"no {setting.key} passes every check"
    if math.isinf(least):
        needy = _names(design, 2 * joint.bolt.yield_preload / joint.tightening.most(1.0), True)
        return f"{opening}: no preload is known to be enough for {needy or 'the locking thread'}"
    needy = _names(design, least / _JUST_BEYOND, True) or "the locking thread"
    harmed = _names(design, least * _JUST_BEYOND, False)
    amount = format_quantity(least, setting.unit, rounding="up")
    return f"{opening}: {needy} needs {amount}, which is too much for {harmed}"


def _names(design: Design, setting: float, needing_preload: bool) -> str:
    """The worst checks that fall short at a `setting`, of those that need preload or the others."""
    shortfalls = design.joint.shortfalls(setting, design.required)
    modes = [mode for mode in shortfalls if mode.needs_preload == needing_preload]
    return " and ".join(
        WORDINGS[mode].label.lower() for mode in modes[: 1 if needing_preload else 2]
    )


def _lighter_joint(design: Design) -> LoadedJoint | None:
    """The joint under loads that leave it a window: with one load lowered if that does, or all."""
    joint = design.joint
    given = [name for name in ("axial", "transverse", "slip") if getattr(joint.loads, name)]
    shares = {name: joint.bearable_share(design.required, name) for name in given}
    only = max(shares, key=shares.__getitem__, default=None)
    share = shares[only] if only else 0.0
    if len(given) > 1:
        # A cut in one load is advised unless it is much deeper than a cut in all of them.
        of_all = joint.bearable_share(design.required)
        if share < of_all / 2:
            only, share = None, of_all
    return joint.with_loads(share / _ROOM, only) if share else None


def _without_loads(design: Design) -> str:
    """The remedy for a joint that fails even with next to no load."""
    joint = design.joint
    if math.isinf(joint.response.prying):
        return "Move bolt_offset towards zero, since the preload itself lifts the edge"
    if joint.tightening.least(design.setting.value / 1e6) == 0:
        return "Lower prevailing_torque, or choose a larger thread"
    if _STRIPPING & set(joint.shortfalls(design.setting.value, design.required)):
        return f"Raise {design.engagement_key}, or choose a larger thread or a stronger part"
    if joint.response.loss or joint.response.gain:
        return (
            "Choose a longer or stronger bolt, or wider bearing faces: embedding and temperature "
            "change the preload by more than this joint has to spare"
        )
    return "Choose a larger thread, with a longer engagement and wider bearing faces"


def _stronger_joint(design: Design) -> str:
    """The changes with which the joint bears its loads, as a clause."""
    joint, key = design.joint, design.setting.key
    setting = _ROOM * joint.least_setting(design.required)
    in_words = f"choose a larger thread, and a {key} to suit it"
    if joint.loads.slip:
        return "choose a longer grip, which lets the bolt bend further"
    if math.isinf(setting) or key == "yield_share":
        return in_words
    modes = set(joint.shortfalls(setting, _ROOM * design.required))
    modes = {mode for mode in modes if not mode.needs_preload}
    if modes and modes <= _CRUSHING:
        return "spread it with a wider head or a hard washer, or choose a harder plate"
    changes = {}
    if modes & _STRIPPING:
        changes[design.engagement_key] = _longer_engagement(design, setting)
    if modes & _YIELDING:
        changes["bolt_class"] = _stronger_class(design, setting)
    if modes - _STRIPPING - _YIELDING or not changes or not all(changes.values()):
        return in_words
    listed = ", ".join(f"{name} to {value}" for name, value in changes.items())
    return f"set {listed} and {key} to {format_quantity(setting, design.setting.unit)}"


def _longer_engagement(design: Design, setting: float) -> str | None:
    """The engagement that bears the bolt's force at a `setting`, unless it would be too long."""
    threads, margins = design.engagement, design.joint.margins(setting)
    least_factor = min(margins[mode].factor for mode in _STRIPPING if mode in margins)
    length = threads.length * _ROOM**2 * design.required / (least_factor or math.nan)
    longest = _LONGEST_ADVISED * threads.thread.diameter
    if threads.is_laminate:
        longest = TESTED_ENGAGEMENT[1]
    return format_quantity(length, "m", digits=3, rounding="up") if length < longest else None


def _stronger_class(design: Design, setting: float) -> str | None:
    """The weakest common class that does not yield at a `setting`, in quotes, if there is one."""
    joint, screw = design.joint, design.case.screw
    if design.case.yield_strength:
        return None
    for name in _METRIC_CLASSES if screw.is_metric else _INCH_GRADES:
        bolt = replace(joint.bolt, strength=classes.strength(name, screw.diameter))
        shortfalls = replace(joint, bolt=bolt).shortfalls(setting, _ROOM * design.required)
        if classes.is_defined(name, screw.diameter) and not _YIELDING & set(shortfalls):
            return f'"{name}"'
    return None
