"""The compliance of a joint's clamped parts as an equation to fit to FEM, and bounds on the rest.

The equation keeps the standard's cone, with a slope of its own. It adds what that cone leaves out:
heads, nuts and tapped parts are not rigid, so they press hardest at the edge of the hole.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from models.equation import Equation, Range, Scalar, defaults
from models.fasteners.stack import Stack
from models.laminate import isotropic

_LONGEST_FELT = 2.3  # diameters of engagement; further teeth do not change the clamped parts


class Envelope(NamedTuple):
    """Bounds on FEM's value over the standard's, which hold on every joint of the sweeps.

    Attributes:
        least_bolt_compliance: The lower bound for the bolt's compliance.
        least_load_factor: The lower bound for the load factor.
        greatest_load_factor: The upper bound for it.
    """

    least_bolt_compliance: float
    least_load_factor: float
    greatest_load_factor: float


ENVELOPES = {"through": Envelope(0.95, 0.8, 1.25), "tapped": Envelope(0.8, 0.25, 1.05)}
"""The bounds for each sort of joint, rounded outwards."""

INPUTS = {
    "unit_compliance": ("One over the bolt's modulus and diameter", "m/N"),
    "clamped_ratio": ("Modulus of the bolt over the mean one of the clamped parts", ""),
    "seat_ratio": ("Modulus of the bolt over that of the part under its head", ""),
    "grip_ratio": ("Grip over thread diameter", ""),
    "hole_ratio": ("Hole diameter over thread diameter", ""),
    "bearing_ratio": ("Bearing diameter over thread diameter", ""),
    "outer_ratio": ("Diameter of the plates that count, over thread diameter", ""),
    "washer_ratio": ("Thickness of all washers over thread diameter", ""),
    "engagement_ratio": ("Engagement that counts, over thread diameter", ""),
}
"""The label and the SI unit of each input that is no key of a case."""


def proportions(stack: Stack, engagement: float) -> dict[str, float]:
    """The `INPUTS` for a `stack` whose threads engage over the length `engagement` [m]."""
    modelled, diameter = stack.as_modelled(), stack.thread.diameter
    plate = modelled.plates[0]
    one_piece = plate._replace(thickness=stack.grip, constants=isotropic(stack.bolt_modulus, 0.3))
    as_stiff_as_bolt = replace(modelled, layers=(one_piece,))
    washers = sum(layer.thickness for layer in stack.layers if layer.is_washer)
    return {
        "unit_compliance": 1 / (stack.bolt_modulus * diameter),
        "clamped_ratio": modelled.plate_compliance / as_stiff_as_bolt.plate_compliance,
        "seat_ratio": stack.bolt_modulus / stack.layers[0].constants.e3,
        "grip_ratio": stack.grip / diameter,
        "hole_ratio": stack.hole_diameter / diameter,
        "bearing_ratio": stack.mean_bearing_diameter / diameter,
        "outer_ratio": plate.diameter / diameter,
        "washer_ratio": washers / diameter,
        "engagement_ratio": min(engagement / diameter, _LONGEST_FELT),
    }


def conditions(stack: Stack) -> dict[str, float]:
    """What else of a `stack` must lie within the range of the fit."""
    modelled = stack.as_modelled()
    plates = modelled.plates
    moduli = [plate.constants.e3 for plate in plates]
    materials = [plate.constants for plate in plates] + ([stack.tapped] if stack.tapped else [])
    thickness = sum(plate.thickness for plate in plates)
    return {
        "interfaces": len(plates) if stack.tapped else len(plates) - 1,
        "outer_share": min(plates[0].thickness, plates[-1].thickness) / thickness,
        "contrast": max(moduli) / min(moduli),
        "anisotropy": max(material.e1 / material.e3 for material in materials),
        "base": stack.bolt_modulus / stack.tapped.e3 if stack.tapped else 1.0,
        "body": max(stack.body_diameter / stack.plates[0].diameter, 1.0),
    }


def clamped_compliance(
    cones: int,
    unit_compliance: Scalar,
    clamped_ratio: Scalar,
    seat_ratio: Scalar,
    grip_ratio: Scalar,
    hole_ratio: Scalar,
    bearing_ratio: Scalar,
    outer_ratio: Scalar,
    washer_ratio: Scalar,
    engagement_ratio: Scalar,
    head_friction: Scalar,
    plate_friction: Scalar,
    *,
    slope: float = 0.3,
    by_room: float = 0.7,
    by_grip: float = 0.05,
    by_width: float = -0.1,
    by_head_friction: float = 0.5,
    by_plate_friction: float = 0.1,
    by_washers: float = -0.3,
    mean_exponent: float = 1.0,
    seat_exponent: float = 0.0,
    ring: float = 0.15,
    edge: float = 0.15,
    edge_by_grip: float = -0.3,
    edge_by_engagement: float = -1.0,
    edge_by_modulus: float = -0.3,
) -> Scalar:
    """The compliance δP [m/N] of the plates and washers under a bolt's preload.

    The coefficients' defaults are only where a fit starts. The fitted ones are in the built-in
    calibrations `fitted-plates-through` and `fitted-plates-tapped`. Lengths are in diameters.

    Args:
        cones: 2 with a nut, and 1 on a tapped part.
        unit_compliance: One over the bolt's Young's modulus and diameter [m/N].
        clamped_ratio: The standard's compliance of the stack, over that of one piece of the bolt's
            material.
        seat_ratio: The bolt's Young's modulus over that of the plate or washer under its head.
        grip_ratio: Thickness of the whole stack.
        hole_ratio: Diameter of its hole.
        bearing_ratio: Mean outer diameter of the faces under head and nut.
        outer_ratio: Diameter of the plates.
        washer_ratio: Thickness of all washers.
        engagement_ratio: Length of the engaged thread.
        head_friction: Coefficient of friction under head and nut.
        plate_friction: Coefficient of friction on all other faces.
        slope: The slope of the cone in a sleeve, without friction.
        by_room: How that grows with the room beside the bearing face.
        by_grip: How it grows with the grip.
        by_width: How it grows with the plates' diameter.
        by_head_friction: How it grows with the friction under the head.
        by_plate_friction: How it grows with that between the plates.
        by_washers: How it grows with the washers.
        mean_exponent: How the cone's compliance grows as the whole stack gets softer.
        seat_exponent: How it grows as the part under the head does.
        ring: What an uneven pressure adds, for each unit of the bearing ring's width.
        edge: What the lifting of wide plates, and a soft nut or tapped part, add.
        edge_by_grip: How that grows with the grip.
        edge_by_engagement: How it grows with the engagement.
        edge_by_modulus: How it grows as the plates get softer.
    """
    grip, hole, outer = grip_ratio, hole_ratio, outer_ratio
    bearing = np.minimum(bearing_ratio, outer)
    room = 1 - bearing / outer
    by_faces = by_head_friction * head_friction + by_plate_friction * plate_friction
    tangent = slope * grip**by_grip * outer**by_width
    tangent = tangent * np.exp(by_room * room + by_faces + by_washers * washer_ratio)
    # The cone widens until it nears the rim, and goes on as a sleeve.
    free = 2 * tangent * grip / cones
    wide = bearing + free * (outer - bearing) / np.hypot(free, outer - bearing)
    spread = np.log((bearing + hole) * (wide - hole) / ((bearing - hole) * (wide + hole)))
    sleeve = 4 * grip - 2 * cones * (wide - bearing) / tangent
    cone = (cones * spread / (hole * tangent) + sleeve / (wide**2 - hole**2)) / np.pi
    cone = cone * clamped_ratio**mean_exponent * seat_ratio**seat_exponent
    of_edge = edge * room * grip ** (1 + edge_by_grip) / (1 + grip)
    of_edge = of_edge * engagement_ratio**edge_by_engagement * clamped_ratio**edge_by_modulus
    compliance: Scalar = unit_compliance * (cone + ring * (bearing - hole) + of_edge)
    return compliance


def _formula(cones: int) -> str:
    seat = "S^{m_2} " if cones == 2 else ""
    lines = (
        rf"δ_P = U \left(E^{{m_1}} {seat}C + K_r (r - h) + "
        r"\frac{K_e z g^{1 + e_1} l^{e_2} E^{e_3}}{1 + g}\right)",
        r"C = \frac{N}{π h T} \ln\left(\frac{(r + h) (W - h)}{(r - h) (W + h)}\right) + "
        r"\frac{4 g - 2 N (W - r)/T}{π (W^2 - h^2)}",
        r"W = r + \frac{v (o - r)}{\sqrt{v^2 + (o - r)^2}}",
        r"v = 2 T g/N",
        r"T = T_0 g^{a_2} o^{a_3} \exp(a_1 z + a_4 μ_K + a_5 μ_T + a_6 w)",
        r"z = 1 - r/o",
        r"r = \min(b,\, o)",
        f"N = {cones}",
    )
    return r",\quad ".join(lines)


def _bounds(label: str, name: str, low: float, high: float) -> Range:
    return Range(label, lambda values: values[name], low, high)


_SYMBOLS = {
    **dict(zip("UESghbowl", INPUTS, strict=True)),
    **{"μ_K": "head_friction", "μ_T": "plate_friction", "T_0": "slope", "a_1": "by_room"},
    **{"a_2": "by_grip", "a_3": "by_width", "a_4": "by_head_friction", "a_5": "by_plate_friction"},
    **{"a_6": "by_washers", "K_r": "ring", "K_e": "edge", "e_1": "edge_by_grip"},
    **{"e_2": "edge_by_engagement", "e_3": "edge_by_modulus"},
    **{"m_1": "mean_exponent", "m_2": "seat_exponent"},
}
_VALIDITY = (
    _bounds("the modulus along a laminate over that across it", "anisotropy", 1, 1),
    _bounds("the number of interfaces between the parts", "interfaces", 1, 1),
    _bounds("the share of the thinner outer plate", "outer_share", 0.15, 1),
    _bounds("the highest modulus of a plate over the lowest", "contrast", 1, 4.8),
    _bounds("the bolt's modulus over the tapped part's", "base", 0.93, 4.6),
    _bounds("body_diameter/outer_diameter", "body", 1, 2.5),
)


def _equation(sort: str, cones: int) -> Equation:
    # The one plate of a tapped joint is its own seat, so the two exponents could not be told apart.
    idle = {"seat_exponent"} if cones == 1 else set()
    frictions = {"head_friction": "", "plate_friction": ""}
    return Equation(
        name=f"fitted-plates-{sort}",
        source=f"a fit for the compliance of the clamped parts of a {sort} joint",
        formula=_formula(cones),
        symbols={symbol: name for symbol, name in _SYMBOLS.items() if name not in idle},
        function=partial(clamped_compliance, cones),
        inputs={name: unit for name, (_, unit) in INPUTS.items()} | frictions,
        unit="m/N",
        validity=_VALIDITY,
        coefficients={n: v for n, v in defaults(clamped_compliance).items() if n not in idle},
        published=False,
        load="unit_compliance",
        conditions=("thread_friction",),
    )


EQUATIONS = {"through": _equation("through", 2), "tapped": _equation("tapped", 1)}
