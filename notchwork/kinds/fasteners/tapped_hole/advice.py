"""What to change in a joint that fails a check. Each remedy is meant to pass all checks at once."""

from dataclasses import replace

from models.fasteners import classes, stripping
from models.fasteners.margins import LoadedJoint
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.tapped_hole.keys import TappedHoleCase

# Advised values keep this far from their limits: they are printed with few digits, and a new
# engagement shifts the load factor a little.
_ROOM = 1.02
_COMMON_CLASSES = "8.8", "10.9", "12.9"
_LONGEST_ADVISED = 2.5  # thread diameters of engagement in a metal


def remedy(case: TappedHoleCase, loaded: LoadedJoint) -> str:
    """A new torque if one passes every check; else a lower load, or a stronger joint."""
    required = case.required_safety_factor
    window = loaded.torque_window(required)
    if window:
        least = format_quantity(window.least, "N*m", rounding="up")
        greatest = format_quantity(window.greatest, "N*m", rounding="down")
        if case.torque < window.least:
            return f"Raise torque to between {least} and {greatest}"
        if case.external_load:
            return f"Lower torque to between {least} and {greatest}"
        return f"Lower torque to {greatest} or less"
    load = loaded.greatest_load(required) / _ROOM
    lighter = replace(loaded, external_load=load).torque_window(required)
    if not lighter:
        return "Lower prevailing_torque, or choose a larger thread"
    torque = format_quantity((lighter.least + lighter.greatest) / 2, "N*m")
    return (
        f"Lower external_load to {format_quantity(load, 'N', rounding='down')} and set torque to "
        f"{torque}. To keep the load, {_stronger_joint(case, loaded)}"
    )


def conflict(case: TappedHoleCase, loaded: LoadedJoint) -> str:
    """A sentence that names the checks between which no torque is left."""
    required = case.required_safety_factor
    greatest_torques = {
        "stripping of the tapped thread": loaded.greatest_thread_torque(required),
        "yield of the bolt": loaded.greatest_bolt_torque(required),
    }
    limits = [
        f"{check} allows {format_quantity(torque, 'N*m', rounding='down') if torque else 'none'}"
        for check, torque in greatest_torques.items()
        if not loaded.window_up_to(torque, required)
    ]
    needs = "opening of the joint (separation)" if case.external_load else "prevailing_torque"
    least = format_quantity(loaded.least_closing_torque(required), "N*m", rounding="up")
    return f"no torque passes every check: {needs} asks for {least}, but {' and '.join(limits)}"


def _stronger_joint(case: TappedHoleCase, loaded: LoadedJoint) -> str:
    """The changes with which the joint bears its load, as a clause."""
    required = case.required_safety_factor
    torque = _ROOM * loaded.least_closing_torque(required)
    changes = []
    larger_thread = "choose a larger thread, and a torque to suit it"

    shortfall = _ROOM * required * loaded.bolt_force(torque) / loaded.thread_capacity
    if shortfall > 1:
        engagement = shortfall * case.engagement
        longest = _LONGEST_ADVISED * case.screw.diameter
        if case.family == "laminate":
            longest = stripping.TESTED_ENGAGEMENT[1]
        if engagement > longest:
            return larger_thread
        changes.append(f"engagement to {format_quantity(engagement, 'm', digits=3, rounding='up')}")

    def is_strong_enough(bolt_class: str) -> bool:
        stress = classes.strength(bolt_class, case.screw.diameter).yielding
        greatest = replace(loaded, yield_stress=stress).greatest_bolt_torque(required)
        return greatest is not None and greatest > _ROOM * torque

    if not is_strong_enough(case.bolt_class):
        bolt_class = next(filter(is_strong_enough, _COMMON_CLASSES), None)
        if not bolt_class:
            return larger_thread
        changes.append(f'bolt_class to "{bolt_class}"')
    return f"set {', '.join(changes)} and torque to {format_quantity(torque, 'N*m')}"
