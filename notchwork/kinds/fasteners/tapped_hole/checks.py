"""The safety factors at the worst preload, and the torques between which all are above 1."""

from functools import partial

from models.fasteners import classes
from models.fasteners.margins import LoadedJoint
from models.fasteners.tightening import Tightening
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.tapped_hole import plots
from notchwork.kinds.fasteners.tapped_hole.keys import TappedHoleCase


def enter(
    case: TappedHoleCase, sheet: Sheet, tightening: Tightening, load_factor: float, area: float
) -> None:
    """Enter the margins of a joint with this `load_factor` and this shear `area` [m²]."""
    torque, load = case.torque, case.external_load
    loaded = LoadedJoint(
        tightening,
        external_load=load,
        low_load_factor=load_factor,
        high_load_factor=load_factor,
        yield_stress=classes.strength(case.bolt_class, case.screw.diameter).yielding,
        thread_capacity=case.design_shear_strength * area,
    )
    least, most = tightening.least(torque), tightening.most(torque)
    force = loaded.bolt_force(torque)
    sheet.add("min_preload", "At the most friction and the least torque", least, "N")
    sheet.add("max_preload", "At the least friction and the most torque", most, "N")
    sheet.add("bolt_force", "At max_preload under external_load", force, "N")
    safety = {
        "stripping": (case.shear_strength * area / force, "the thread may strip"),
        "design_stripping": (
            loaded.thread_capacity / force,
            "the thread may exceed design_shear_strength",
        ),
        "yield": (loaded.yield_factor(torque), "the bolt may yield"),
    }
    if load:
        opens = "the joint may open"
        if case.cyclic:
            opens += ", and under a cyclic load above separation the paper's joints worked loose"
        safety["separation"] = loaded.opening_load(torque) / load, opens
    for name, (value, danger) in safety.items():
        sheet.safety_factor(name, f"Below 1, {danger.split(',')[0]}", value, danger)

    of_thread, of_bolt = loaded.greatest_thread_torque(), loaded.greatest_bolt_torque()
    highest = None if of_thread is None or of_bolt is None else min(of_thread, of_bolt)
    lowest = loaded.least_closing_torque()
    label = "The highest that keeps design strength and yield, with all scatter"
    sheet.add("safe_torque", label, highest, "N*m")
    if load:
        label = "The lowest that keeps the joint closed, with all scatter"
        sheet.add("min_torque", label, lowest, "N*m")
    if highest is None or highest < lowest:
        sheet.warn(
            Code.DESIGN,
            "no torque both keeps the joint closed and the thread safe; lengthen engagement",
            about="safe_torque",
        )
    limits = {
        "strips": case.shear_strength * area,
        "design strength": loaded.thread_capacity,
        "bolt yields": min(loaded.yield_preload + load_factor * load, loaded.yield_force),
    }
    sheet.exhibits.add_chart(
        "joint_diagram", partial(plots.joint_diagram, (least, most), load_factor, load, limits)
    )
    window = (lowest, highest or 0.0)
    sheet.exhibits.add_chart(
        "torque_window",
        partial(plots.torque_window, tightening, torque, load_factor, load, limits, window),
    )
