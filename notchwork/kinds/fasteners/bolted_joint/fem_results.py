"""Solves a joint's contact model, and enters its results."""

from functools import partial

from geometry.parts.stacks import StackedJoint
from models import laminate
from models.fasteners.hardware import HEAD_HEIGHTS
from models.fasteners.stack import Stack
from models.materials import STEEL
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.bolted_joint import contact, parts
from notchwork.kinds.fasteners.bolted_joint.keys import JointCase
from notchwork.kinds.fasteners.common import show_bodies

_RESULTS = {
    "fem_bolt_compliance": ("Compliance of the bolt with its head and threads, FEM", "m/N"),
    "fem_plate_compliance": ("Compliance of the clamped parts, FEM", "m/N"),
    "fem_load_factor": ("Load factor of a concentric load under the head, FEM", ""),
    "fem_opening_ratio": ("Opening load over the preload, FEM", ""),
    "kt": ("Stress concentration in the bolt's thread roots (Kt)", ""),
}


def setup_of(case: JointCase, stack: Stack, preload: float) -> contact.Setup:
    """The bodies, materials and frictions of a `case` with its `stack`, at a `preload` [N]."""
    modelled = stack.as_modelled()
    part = StackedJoint(
        case.screw,
        case.clearance,
        case.root_radius,
        layers=tuple((layer.thickness, layer.diameter) for layer in modelled.layers),
        shank_length=case.shank_length,
        hole_diameter=case.hole_diameter,
        bearing_diameter=case.bearing_diameter,
        head_height=HEAD_HEIGHTS[case.head] * case.screw.diameter,
        engagement=parts.engagement_of(case).length,
        base_diameter=modelled.nut_diameter or modelled.body_diameter,
        is_tapped=case.is_tapped,
    )
    bolt = laminate.isotropic(case.bolt_modulus, STEEL.poissons_ratio)
    materials = [bolt, *(layer.constants for layer in modelled.layers), modelled.tapped or bolt]
    frictions = case.thread_friction, case.head_friction, case.plate_friction
    return contact.Setup(part, materials, *frictions, preload)


def enter(case: JointCase, sheet: Sheet, stack: Stack, least: float, most: float) -> None:
    """Solve the joint and enter the results.

    Args:
        case: The joint.
        sheet: Takes the results.
        stack: Its layers.
        least: The least preload after tightening [N], to which the opening load refers.
        most: The greatest [N], at which the picture is drawn.
    """
    setup = setup_of(case, stack, most)
    analysis = sheet.solver.refine(setup.part, partial(contact.analyse, setup))
    for name, (label, unit) in _RESULTS.items():
        sheet.estimate(name, label, analysis, unit)
    if least:
        label = "Opening load at the least preload, before losses, FEM"
        sheet.derive("fem_separation_load", label, "fem_opening_ratio", least.__mul__, "N")
    plates = iter(range(1, len(stack.layers) + 1))
    layers = ["Washer" if layer.is_washer else f"Plate {next(plates)}" for layer in stack.layers]
    captions = ["Bolt", *layers, "Tapped part" if case.is_tapped else "Nut"]
    by_region = dict(zip(contact.body_names(setup.part), captions, strict=True))
    title = f"{case.thread}, at the greatest preload"
    show_bodies(sheet, "joint", title, analysis.finest, ["kt"], by_region)
    sheet.note(
        "Kt is the largest elastic principal stress in the bolt's thread roots, divided by the "
        "preload over the stress area. The standard has none: its endurance limit includes the "
        "notch. FEM is axisymmetric, so it models no eccentricity, transverse load, embedding or "
        "temperature, and its load enters under the head; those follow the standard's formulas."
    )
    if case.is_eccentric:
        sheet.note(
            "FEM does not model the eccentricity; the standard's formulas add it.", main=True
        )
    if case.body_diameter > case.outer_diameter and not case.is_tapped:
        sheet.note("FEM takes the plates at outer_diameter throughout, and not at body_diameter.")
