"""Turns the keys of a joint into its models: the stack, the threads and the bearing faces."""

import math

from geometry.parts.checks import require_at_least, require_at_most
from models.fasteners import eccentricity, hardware, stripping
from models.fasteners.eccentricity import Eccentricity
from models.fasteners.loaded_joint import Limit, Mode
from models.fasteners.plate_materials import MATERIALS, PlateMaterial, least_limit_pressure
from models.fasteners.stack import Layer, Stack
from models.fasteners.stripping import Engagement
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.bolted_joint.keys import JointCase
from notchwork.kinds.fasteners.bolted_joint.plates import Plate, with_modulus

WASHER_EXPANSION = MATERIALS["steel"].expansion or 0.0
"""The coefficient of thermal expansion of a washer [1/K]."""

_LEAST_RING = 1.05  # the outer diameter of any bearing ring over its inner one


def stack_of(case: JointCase) -> Stack:
    """The bolt and its layers. Dimensions of the `case` that do not fit together are refused."""
    plates = [
        Layer(plate.thickness, case.outer_diameter, plate.properties.constants)
        for plate in case.plates
    ]
    if len(plates) == 1 and not case.is_tapped:  # it stands for two, which part in the middle
        plates = 2 * [plates[0]._replace(thickness=plates[0].thickness / 2)]
    washer = washer_of(case)
    above = [washer] if case.washers in ("head", "both") else []
    below = [washer] if case.washers in ("nut", "both") else []
    nut_diameter = case.hardware.hexagon_bearing
    if case.head == "hexagon":
        nut_diameter = case.bearing_diameter
    stack = Stack(
        case.screw,
        (*above, *plates, *below),
        shank_length=case.shank_length,
        hole_diameter=case.hole_diameter,
        bearing_diameter=case.bearing_diameter,
        body_diameter=case.body_diameter,
        bolt_modulus=case.bolt_modulus,
        head=case.head,
        nut_diameter=None if case.is_tapped else nut_diameter,
        tapped=tapped_material(case).constants if case.is_tapped else None,
    )
    _require_fit(case, stack)
    return stack


def washer_of(case: JointCase) -> Layer:
    """A washer of the `case`, whether it has any or not."""
    thickness = case.washer_thickness or case.hardware.washer_thickness
    diameter = case.washer_diameter or case.hardware.washer_diameter
    return Layer(thickness, diameter, MATERIALS["steel"].constants, is_washer=True)


def tapped_material(case: JointCase) -> PlateMaterial:
    """The material of the tapped part of the `case`. Unless it is named, no strength is known."""
    if case.tapped_material:
        return with_modulus(MATERIALS[case.tapped_material], case.tapped_modulus)
    if case.tapped_modulus:
        return with_modulus(MATERIALS["steel"], case.tapped_modulus)
    last = case.plates[-1].properties
    return PlateMaterial(last.constants, is_laminate=last.is_laminate)


def engagement_of(case: JointCase) -> Engagement:
    """The bolt's thread in the nut or in the tapped hole of the `case`."""
    screw, bolt_shear = case.screw, case.strength.shear
    material = PlateMaterial(
        MATERIALS["steel"].constants, None, None, stripping.NUT_SHARE * bolt_shear
    )
    if case.is_tapped:
        material = tapped_material(case)
    return Engagement(
        screw,
        length=case.engagement or case.hardware.nut_height - screw.pitch,
        bolt_shear=bolt_shear,
        hole_shear=case.shear_strength or material.shear_strength,
        width=case.body_diameter if case.is_tapped else case.hardware.nut_width,
        clearance=case.clearance,
        is_laminate=material.is_laminate,
    )


def inner_diameter(case: JointCase) -> float:
    """The diameter [m] at which the head of the `case` begins to bear."""
    return max(case.hole_diameter, case.chamfer_diameter or 0.0)


def bearing_areas(case: JointCase, stack: Stack) -> dict[Mode, float]:
    """The area [m²] on which the bolt of a `case` presses each outer plate of its `stack`."""
    inner = inner_diameter(case)
    ends = {Mode.HEAD_PRESSURE: (stack.layers[0], stack.bearing_diameter, inner)}
    if stack.nut_diameter:
        countersink = hardware.NUT_CHAMFER * case.screw.diameter
        ends[Mode.NUT_PRESSURE] = stack.layers[-1], stack.nut_diameter, max(inner, countersink)
    areas: dict[Mode, float] = {}
    for mode, (layer, face, face_inner) in ends.items():
        ring = hardware.bearing_area(min(face, layer.diameter), face_inner)
        if layer.is_washer:
            areas[Mode.WASHER_PRESSURE] = min(ring, areas.get(Mode.WASHER_PRESSURE, math.inf))
            spread = hardware.diameter_under_washer(face, layer.thickness, layer.diameter)
            ring = hardware.bearing_area(min(spread, case.outer_diameter), inner)
        areas[mode] = ring
    return areas


def pressed_plates(case: JointCase) -> dict[Mode, Plate]:
    """The plates of a `case` under its head and under its nut."""
    return {Mode.HEAD_PRESSURE: case.plates[0], Mode.NUT_PRESSURE: case.plates[-1]}


def pressure_limits(case: JointCase, stack: Stack) -> dict[Mode, Limit]:
    """The pressures that the faces of a `case` with this `stack` bear, where they are known.

    A plate of which only the family is given bears that of the family's weakest grade.
    """
    pressures = {
        mode: plate.properties.limit_pressure or least_limit_pressure(plate.material)
        for mode, plate in pressed_plates(case).items()
    }
    pressures[Mode.WASHER_PRESSURE] = case.washer_limit_pressure
    areas = bearing_areas(case, stack)
    return {mode: Limit(p, areas[mode]) for mode, p in pressures.items() if p and mode in areas}


def eccentricity_of(case: JointCase, stack: Stack) -> Eccentricity | None:
    """Where load and bolt of a `case` lie on its `stack`; None if both are on its axis."""
    if not case.is_eccentric:
        return None
    width = min(case.outer_diameter, eccentricity.widest_interface(stack))
    hole = case.hole_diameter
    edge = case.edge_distance or width / 2
    require_at_most("bolt_offset", abs(case.bolt_offset), "the edge's distance,", edge, ())
    bore = math.pi / 64 * hole**4
    if case.body_inertia and case.body_inertia <= bore:
        raise InputError(
            f"body_inertia is below that of the hole alone, {format_quantity(bore, 'm^4')}; "
            "give that of the parts as if they had no hole"
        )
    return Eccentricity(
        stack.no_wider_than(width),
        load_distance=case.eccentricity,
        bolt_distance=case.bolt_offset,
        edge_distance=edge,
        area=case.interface_area or hardware.bearing_area(width, hole),
        inertia=case.interface_inertia or math.pi / 64 * width**4 - bore,
        body_inertia=case.body_inertia,
    )


def _require_fit(case: JointCase, stack: Stack) -> None:
    diameter = case.screw.diameter
    require_at_least("hole_diameter", case.hole_diameter, "1.01 × thread", 1.01 * diameter)
    require_at_most("shank_length", case.shank_length, "the grip,", stack.grip, ["plates"])
    inner = inner_diameter(case)
    inner_key = "hole_diameter" if inner == case.hole_diameter else "chamfer_diameter"
    rings = {"bearing_diameter": case.bearing_diameter, "outer_diameter": case.outer_diameter}
    if case.washers != "none":
        rings["washer_diameter"] = washer_of(case).diameter
    if stack.nut_diameter:
        limit = stack.nut_diameter / _LEAST_RING
        require_at_most(inner_key, inner, "what the nut covers,", limit, ["bearing_diameter"])
        inner = max(inner, hardware.NUT_CHAMFER * diameter)
    for name, outer in rings.items():
        limit = _LEAST_RING * inner
        require_at_least(name, outer, "the room for a bearing ring,", limit, [inner_key])
    require_at_least("body_diameter", case.body_diameter, "outer_diameter", case.outer_diameter)
    if case.is_tapped:
        require_at_least("body_diameter", case.body_diameter, "1.2 × thread", 1.2 * diameter)
