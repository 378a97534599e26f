"""Enters the values of the formulas of VDI 2230, as they stand."""

from models.fasteners import joint
from models.fasteners.eccentricity import Eccentricity
from models.fasteners.loaded_joint import Mode
from models.fasteners.stack import Stack
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.bolted_joint import parts
from notchwork.kinds.fasteners.bolted_joint.keys import JointCase
from notchwork.kinds.fasteners.service.design import Setting

YIELD_SHARE = 0.9
"""The share of the yield stress to which the standard tightens a bolt."""


def enter_springs(
    case: JointCase, sheet: Sheet, stack: Stack, eccentricity: Eccentricity | None, least: float
) -> None:
    """Enter the compliances, and what follows from them.

    Args:
        case: The joint.
        sheet: Takes the values.
        stack: Its layers.
        eccentricity: Where its load and its bolt lie, unless both are on its axis.
        least: The least preload after tightening [N].
    """
    springs = stack.springs
    sheet.add("grip", "Thickness of all plates and washers", stack.grip, "m")
    sheet.add("cone_slope", "Slope of the standard's cone of pressure (tan φ)", stack.cone_slope)
    sheet.add("cone_diameter", "Diameter that this cone can reach", stack.cone_diameter, "m")
    opening_load = joint.separation_load(least, springs.load_factor)
    beside_fem = {
        "bolt_compliance": ("Compliance of the bolt", stack.bolt_compliance, "m/N"),
        "plate_compliance": ("Compliance of the clamped parts", stack.plate_compliance, "m/N"),
        "basic_load_factor": ("Load factor, concentric, under the head", springs.load_factor, ""),
        "separation_load": ("Opening load of that, before losses", opening_load, "N"),
    }
    for name, (label, value, unit) in beside_fem.items():
        approximates = f"fem_{name.removeprefix('basic_')}"
        sheet.add(name, f"{label}, by the standard", value, unit, approximates=approximates)
    label = "Loss of preload by embedding, by the standard"
    loss = case.embedding / springs.compliance
    sheet.add("embedding_loss", label, loss, "N")
    load_factor = 0.0
    if case.external_load:
        share = 1.0 if case.load_introduction is None else case.load_introduction
        under_head = eccentricity.load_factor(springs) if eccentricity else springs.load_factor
        load_factor = share * under_head
        sheet.add("load_factor", "Load factor of this load, by the standard", load_factor)
    if eccentricity:
        _enter_eccentric_values(case, sheet, stack, eccentricity)
    if case.external_load or case.transverse_load:
        against_slip = (case.transverse_load or 0) / (
            case.friction_interfaces * case.plate_friction
        )
        clamp = max(against_slip, eccentricity.prying * case.external_load if eccentricity else 0)
        needed = clamp + (1 - load_factor) * case.external_load + loss
        label = "preload that the loads and the embedding need, by the standard"
        sheet.add("needed_min_preload", f"Least {label}", needed, "N")
        sheet.add("needed_max_preload", f"Greatest {label}", case.tightening_factor * needed, "N")


def enter_tightening(
    case: JointCase, sheet: Sheet, stack: Stack, setting: Setting, most: float
) -> None:
    """Enter the torque, and what it does to the bolt and to the face under its head.

    Args:
        case: The joint.
        sheet: Takes the values.
        stack: Its layers.
        setting: What sets its preload.
        most: The greatest preload after tightening [N].
    """
    bolt = case.bolt(case.thread_friction)
    label = "Preload at 90 % of the bolt's yield, with the thread's torque"
    sheet.add("permissible_preload", label, YIELD_SHARE * bolt.yield_preload, "N", rounding="down")
    torque = setting.value * (setting.torque_per_unit or 0.0)
    sheet.add("tightening_torque", "Tightening torque of this case", torque, "N*m")
    label = "Shear stress from the thread's torque, at the greatest preload"
    sheet.add("torsion_stress", label, bolt.torsion_stress(most), "Pa")
    area = parts.bearing_areas(case, stack)[Mode.HEAD_PRESSURE]
    sheet.add("head_area", "Area of the first plate that bears the head", area, "m^2")
    sheet.add("head_pressure", "Pressure on that area, at the greatest preload", most / area, "Pa")


def _enter_eccentric_values(
    case: JointCase, sheet: Sheet, stack: Stack, eccentricity: Eccentricity
) -> None:
    clamping = stack.plate_compliance + eccentricity.clamping_compliance
    loading = stack.plate_compliance + eccentricity.loading_compliance
    label = "Compliance of the parts under the offset bolt (δP*)"
    sheet.add("clamping_compliance", label, clamping, "m/N")
    label = "Compliance of the parts under the eccentric load (δP**)"
    sheet.add("loading_compliance", label, loading, "m/N")
    if case.external_load:
        force = eccentricity.prying * case.external_load
        sheet.add("prying_clamp_force", "Clamp force that keeps the edge closed", force, "N")
