"""The compliance of a joint's clamped parts as an equation to fit to FEM, and bounds on the rest.

The equation keeps the standard's cone, with a slope of its own. It adds what that cone leaves out:
heads, nuts and tapped parts are not rigid, so they press hardest at the edge of the hole.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from models.equation import Equation, Scalar, bounds, defaults
from models.fasteners.hardware import HEAD_HEIGHTS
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


ENVELOPES = {"through": Envelope(0.9, 0.8, 1.25), "tapped": Envelope(0.8, 0.2, 1.05)}
"""The bounds for each sort of joint, rounded outwards."""

INPUTS = {
    "unit_compliance": ("One over the bolt's modulus and diameter", "m/N"),
    "clamped_ratio": ("Modulus of the bolt over the mean one of the clamped parts", ""),
    "contrast_ratio": ("Highest modulus of a plate over the lowest", ""),
    "base_ratio": ("Modulus of the bolt over that of the nut or tapped part", ""),
    "grip_ratio": ("Grip over thread diameter", ""),
    "hole_ratio": ("Hole diameter over thread diameter", ""),
    "bearing_ratio": ("Bearing diameter over thread diameter, mean by 1/E of the end plates", ""),
    "outer_ratio": ("Diameter of the plates that count, over thread diameter", ""),
    "body_ratio": ("Diameter of the tapped part that counts, over that of the plates", ""),
    "washer_ratio": ("Washer thickness over thread diameter, mean by 1/E of the end plates", ""),
    "washer_share": ("1 with a washer and 0 without, mean by 1/E of the end plates", ""),
    "head_ratio": ("Usual height of the head over thread diameter", ""),
    "engagement_ratio": ("Engagement that counts, over thread diameter", ""),
}
"""The label and the SI unit of each input that is no key of a case.

Means and shares of the two bearing faces weight each by one over the modulus of its plate.
"""


def proportions(stack: Stack, engagement: float) -> dict[str, float]:
    """The `INPUTS` for a `stack` whose threads engage over the length `engagement` [m]."""
    modelled, diameter = stack.as_modelled(), stack.thread.diameter
    plate = modelled.plates[0]
    one_piece = plate._replace(thickness=stack.grip, constants=isotropic(stack.bolt_modulus, 0.3))
    as_stiff_as_bolt = replace(modelled, layers=(one_piece,))
    moduli = [layer.constants.e3 for layer in stack.plates]
    # The softer end of the stack gives more of its compliance, so its bearing face counts for more.
    head_weight = 1.0 if stack.tapped else moduli[-1] / (moduli[0] + moduli[-1])

    def mean(at_head: float, at_nut: float) -> float:
        return at_nut + head_weight * (at_head - at_nut)

    ends = stack.layers[0], stack.layers[-1]
    bearing = mean(stack.bearing_diameter, stack.nut_diameter or stack.bearing_diameter)
    return {
        "unit_compliance": 1 / (stack.bolt_modulus * diameter),
        "clamped_ratio": modelled.plate_compliance / as_stiff_as_bolt.plate_compliance,
        "contrast_ratio": max(moduli) / min(moduli),
        "base_ratio": stack.bolt_modulus / stack.tapped.e3 if stack.tapped else 1.0,
        "grip_ratio": stack.grip / diameter,
        "hole_ratio": stack.hole_diameter / diameter,
        "bearing_ratio": bearing / diameter,
        "outer_ratio": plate.diameter / diameter,
        "body_ratio": modelled.body_diameter / plate.diameter if stack.tapped else 1.0,
        "washer_ratio": mean(*(end.thickness * end.is_washer for end in ends)) / diameter,
        "washer_share": mean(*(float(end.is_washer) for end in ends)),
        "head_ratio": HEAD_HEIGHTS[stack.head],
        "engagement_ratio": min(engagement / diameter, _LONGEST_FELT),
    }


def conditions(stack: Stack) -> dict[str, float]:
    """What else of a `stack` must lie within the range of the fit."""
    modelled = stack.as_modelled()
    plates = modelled.plates
    materials = [plate.constants for plate in plates] + ([stack.tapped] if stack.tapped else [])
    thickness = sum(plate.thickness for plate in plates)
    washers = sum(layer.thickness for layer in stack.layers if layer.is_washer)
    return {
        "interfaces": len(plates) if stack.tapped else len(plates) - 1,
        "outer_share": min(plates[0].thickness, plates[-1].thickness) / thickness,
        "washers": washers / stack.thread.diameter,
        "anisotropy": max(material.e1 / material.e3 for material in materials),
        "body": max(stack.body_diameter / stack.plates[0].diameter, 1.0),
    }


def clamped_compliance(
    cones: int,
    unit_compliance: Scalar,
    clamped_ratio: Scalar,
    contrast_ratio: Scalar,
    base_ratio: Scalar,
    grip_ratio: Scalar,
    hole_ratio: Scalar,
    bearing_ratio: Scalar,
    outer_ratio: Scalar,
    body_ratio: Scalar,
    washer_ratio: Scalar,
    washer_share: Scalar,
    head_ratio: Scalar,
    engagement_ratio: Scalar,
    head_friction: Scalar,
    plate_friction: Scalar,
    *,
    slope: float = 0.3,
    by_room: float = 0.6,
    by_grip: float = 0.05,
    by_width: float = -0.1,
    by_head_friction: float = 0.3,
    by_plate_friction: float = 0.1,
    by_seat_friction: float = 0.3,
    by_washers: float = -0.8,
    by_base: float = 0.0,
    ring: float = 0.3,
    ring_by_bearing: float = -0.5,
    ring_by_engagement: float = -0.5,
    ring_by_head: float = -0.4,
    ring_by_contrast: float = 0.0,
    ring_by_body: float = 0.0,
) -> Scalar:
    """The compliance δP [m/N] of the plates and washers under a bolt's preload.

    The coefficients' defaults are only where a fit starts. The fitted ones are in the built-in
    calibrations `fitted-plates-through` and `fitted-plates-tapped`. Lengths are in diameters, and
    means are those of `INPUTS`.

    Args:
        cones: 2 with a nut, and 1 on a tapped part.
        unit_compliance: One over the bolt's Young's modulus and diameter [m/N].
        clamped_ratio: The standard's compliance of the stack, over that of one piece of the bolt's
            material.
        contrast_ratio: The highest Young's modulus of a plate over the lowest.
        base_ratio: The bolt's Young's modulus over the tapped part's.
        grip_ratio: Thickness of the whole stack.
        hole_ratio: Diameter of its hole.
        bearing_ratio: Mean outer diameter of the faces under head and nut.
        outer_ratio: Diameter of the plates.
        body_ratio: Diameter of the tapped part over that of the plates.
        washer_ratio: Mean thickness of washer under head and nut.
        washer_share: The share of those faces that have a washer.
        head_ratio: Height of the head.
        engagement_ratio: Length of the engaged thread.
        head_friction: Coefficient of friction under head and nut.
        plate_friction: Coefficient of friction on all other faces.
        slope: The slope of the cone in a sleeve, without friction.
        by_room: How that grows with the room beside the bearing face.
        by_grip: How it grows with the grip.
        by_width: How it grows with the plates' diameter.
        by_head_friction: How it grows with the friction under the head.
        by_plate_friction: How it grows with that between the plates.
        by_seat_friction: How it grows with that on the outer plates, which a washer changes.
        by_washers: How it grows with the washers.
        by_base: How it grows as the tapped part gets softer than the plate.
        ring: What an uneven pressure adds, for each unit of the bearing ring's width.
        ring_by_bearing: How that grows with the bearing diameter.
        ring_by_engagement: How it grows with the engagement: a low nut dishes more.
        ring_by_head: How it grows with the head's height: a tall head dishes less.
        ring_by_contrast: How it grows as the plates' moduli differ.
        ring_by_body: How it grows as the tapped part gets wider than the plate.
    """
    grip, hole, outer = grip_ratio, hole_ratio, outer_ratio
    bearing = np.minimum(bearing_ratio, outer)
    room = 1 - bearing / outer
    seat_friction = head_friction + washer_share * (plate_friction - head_friction)
    by_faces = by_head_friction * head_friction + by_plate_friction * np.sqrt(plate_friction)
    by_faces = by_faces + by_seat_friction * seat_friction
    tangent = slope * grip**by_grip * outer**by_width * (base_ratio / clamped_ratio) ** by_base
    tangent = tangent * np.exp(by_room * room + by_faces + by_washers * washer_ratio)
    # The cone widens until it nears the rim, and goes on as a sleeve.
    free = 2 * tangent * grip / cones
    wide = bearing + free * (outer - bearing) / np.hypot(free, outer - bearing)
    spread = np.log((bearing + hole) * (wide - hole) / ((bearing - hole) * (wide + hole)))
    sleeve = 4 * grip - 2 * cones * (wide - bearing) / tangent
    cone = (cones * spread / (hole * tangent) + sleeve / (wide**2 - hole**2)) / np.pi
    uneven = ring * (bearing - hole) * bearing_ratio**ring_by_bearing
    uneven = uneven * engagement_ratio**ring_by_engagement * np.exp(ring_by_head * head_ratio)
    uneven = uneven * contrast_ratio**ring_by_contrast * body_ratio**ring_by_body
    compliance: Scalar = unit_compliance * (clamped_ratio * cone + uneven)
    return compliance


def _formula(cones: int) -> str:
    parts, base = ("c^{e_4}", "") if cones == 2 else ("B^{e_5}", "(G/E)^{a_8} ")
    lines = (
        rf"δ_P = U \left(E C + K_r (r - h) b^{{e_1}} l^{{e_2}} {parts} \exp(e_3 k)\right)",
        r"C = \frac{N}{π h T} \ln\left(\frac{(r + h) (W - h)}{(r - h) (W + h)}\right) + "
        r"\frac{4 g - 2 N (W - r)/T}{π (W^2 - h^2)}",
        r"W = r + \frac{v (o - r)}{\sqrt{v^2 + (o - r)^2}}",
        r"v = 2 T g/N",
        rf"T = T_0 g^{{a_2}} o^{{a_3}} {base}"
        r"\exp(a_1 z + a_4 μ_K + a_5 \sqrt{μ_T} + a_6 μ_S + a_7 w)",
        r"μ_S = μ_K + s (μ_T - μ_K)",
        r"z = 1 - r/o",
        r"r = \min(b,\, o)",
        f"N = {cones}",
    )
    return r",\quad ".join(lines)


_SYMBOLS = {
    **dict(zip("UEcGghboBwskl", INPUTS, strict=True)),
    **{"μ_K": "head_friction", "μ_T": "plate_friction", "T_0": "slope", "a_1": "by_room"},
    **{"a_2": "by_grip", "a_3": "by_width", "a_4": "by_head_friction", "a_5": "by_plate_friction"},
    **{"a_6": "by_seat_friction", "a_7": "by_washers", "a_8": "by_base", "K_r": "ring"},
    **{"e_1": "ring_by_bearing", "e_2": "ring_by_engagement", "e_3": "ring_by_head"},
    **{"e_4": "ring_by_contrast", "e_5": "ring_by_body"},
}
# The inputs that are always 1 in each sort of joint, with the coefficients that act on them.
_IDLE = {
    "through": {"base_ratio": "by_base", "body_ratio": "ring_by_body"},
    "tapped": {"contrast_ratio": "ring_by_contrast"},
}
_VALIDITY = (
    bounds("the modulus along a laminate over that across it", "anisotropy", 1, 1),
    bounds("the number of interfaces between the parts", "interfaces", 1, 1),
    bounds("the share of the thinner outer plate", "outer_share", 0.15, 1),
    bounds("the thickness of all washers over the thread's diameter", "washers", 0, 0.54),
    bounds("body_diameter/outer_diameter", "body", 1, 2.5),
)


def _equation(sort: str, cones: int) -> Equation:
    idle = {*_IDLE[sort], *_IDLE[sort].values()}
    units = {name: unit for name, (_, unit) in INPUTS.items() if name not in idle}
    return Equation(
        name=f"fitted-plates-{sort}",
        source=f"a fit for the compliance of the clamped parts of a {sort} joint",
        formula=_formula(cones),
        symbols={symbol: name for symbol, name in _SYMBOLS.items() if name not in idle},
        function=partial(clamped_compliance, cones, **dict.fromkeys(_IDLE[sort], 1.0)),
        inputs=units | {"head_friction": "", "plate_friction": ""},
        unit="m/N",
        validity=_VALIDITY,
        coefficients={n: v for n, v in defaults(clamped_compliance).items() if n not in idle},
        published=False,
        load="unit_compliance",
        conditions=("thread_friction",),
    )


EQUATIONS = {"through": _equation("through", 2), "tapped": _equation("tapped", 1)}
