"""The load factor of a bolt in a tapped plate, as an equation to fit to FEM.

The clamped part and the bolt are two springs. Unlike the handbook's Eqs. 2 to 4, the bolt's spring
includes its thread and the tapped plate round that, which in CFRP is softer than the bolt itself.
"""

import numpy as np

from models.equation import Equation, Scalar, defaults


def tapped_load_factor(
    teeth: Scalar,
    fineness: Scalar,
    stiffness_ratio: Scalar,
    tapped_ratio: Scalar,
    clearance_ratio: Scalar,
    clamped_ratio: Scalar,
    grip_ratio: Scalar,
    hole_ratio: Scalar,
    bearing_ratio: Scalar,
    outer_ratio: Scalar,
    head_friction: Scalar,
    *,
    slope: float = 0.6,
    slope_per_friction: float = 0.3,
    foot_width: float = 1.0,
    foot_exponent: float = 0.2,
    head_cone: float = 1.0,
    foot_cone: float = 1.0,
    narrowing_exponent: float = 1.0,
    ring_exponent: float = 0.0,
    tooth: float = 1.5,
    insert_softening: float = 0.3,
    bedding_exponent: float = 0.3,
    plate: float = 0.2,
    length_exponent: float = 0.5,
    overhang_exponent: float = 0.4,
    fineness_exponent: float = 0.3,
    looseness: float = 1.0,
) -> Scalar:
    """The share of a load that adds to the bolt's force, if it enters under the head.

    The coefficients' defaults are only where a fit starts. The fitted ones are in the built-in
    calibration `fitted-load-factor`. Lengths are in thread diameters.

    Args:
        teeth: The number of whole teeth that are engaged.
        fineness: The thread's diameter over its pitch.
        stiffness_ratio: The bolt's shear modulus over that of the tapped part, across its plane.
        tapped_ratio: Diameter of the tapped thread, which exceeds 1 with an insert.
        clearance_ratio: The thread's clearance over its pitch.
        clamped_ratio: The bolt's Young's modulus over the clamped part's.
        grip_ratio: Thickness of the clamped part.
        hole_ratio: Diameter of its hole.
        bearing_ratio: Outer diameter of the face under the head.
        outer_ratio: Outer diameter of both parts.
        head_friction: Coefficient of friction under the head and between the parts.
        slope: The slope of the cones in which the pressure spreads, without friction.
        slope_per_friction: How that grows with the friction.
        foot_width: The width of the ring on which the tapped plate presses, for one tooth.
        foot_exponent: How that grows as the clamped part gets softer.
        head_cone: The factor on the compliance of the cone under the head.
        foot_cone: The factor on that of the cone on the tapped plate.
        narrowing_exponent: How fast the width of its ring falls with the fineness.
        ring_exponent: How its compliance grows with the width of the ring under the head.
        tooth: The compliance of the bolt's head and teeth, in units of 1/(E d).
        insert_softening: What an insert adds to that.
        bedding_exponent: How it grows as the clamped part gets softer.
        plate: The compliance of the tapped plate, in the same units, at the bolt's modulus.
        length_exponent: How fast that falls with the engagement.
        overhang_exponent: How it grows where the clamped part's hole leaves the plate unsupported.
        fineness_exponent: How fast it falls with the fineness.
        looseness: How both compliances grow with the clearance.
    """
    tangent = slope + slope_per_friction * head_friction

    def within(width: Scalar, room: Scalar) -> Scalar:
        """The lesser of the two, with a smooth change between them."""
        lesser: Scalar = width * room / np.hypot(width, room)
        return lesser

    def cone(outer: Scalar, inner: Scalar) -> Scalar:
        """The compliance of half the grip under a ring, as a cone and then a sleeve."""
        wide = outer + within(tangent * grip_ratio, outer_ratio - outer)
        spread = np.log((outer + inner) * (wide - inner) / ((outer - inner) * (wide + inner)))
        sleeve = 2 * (grip_ratio - (wide - outer) / tangent) / (wide**2 - inner**2)
        compliance: Scalar = (spread / (inner * tangent) + sleeve) / np.pi
        return compliance

    length = teeth / fineness
    mouth = np.maximum(hole_ratio, tapped_ratio)
    width = foot_width * teeth * clamped_ratio**foot_exponent / fineness**narrowing_exponent
    foot = cone(mouth + within(width, outer_ratio - mouth), mouth)
    foot = foot * np.power(bearing_ratio - hole_ratio, ring_exponent)
    clamped = clamped_ratio * (head_cone * cone(bearing_ratio, hole_ratio) + foot_cone * foot)

    insert = fineness * (tapped_ratio - 1)
    overhang = np.power(1 + fineness * (mouth - tapped_ratio), overhang_exponent)
    of_plate = plate * stiffness_ratio * overhang / length**length_exponent
    of_teeth = tooth * clamped_ratio**bedding_exponent * (1 + insert_softening * insert)
    threads = (of_teeth + of_plate / fineness**fineness_exponent) * (
        1 + looseness * clearance_ratio
    )
    shank = 4 / np.pi * grip_ratio / (1 - clearance_ratio / fineness) ** 2
    load_factor: Scalar = clamped / (clamped + shank + threads)
    return load_factor


def _cone(number: int, outer: str, inner: str) -> tuple[str, ...]:
    """The lines of TeX for the cone `number`, under the ring between `outer` and `inner`."""
    wide = f"W_{number}"
    return (
        rf"C_{number} = \frac{{1}}{{π {inner} T}} \ln\left(\frac{{({outer} + {inner}) "
        rf"({wide} - {inner})}}{{({outer} - {inner}) ({wide} + {inner})}}\right) + "
        rf"\frac{{2 (g - ({wide} - {outer})/T)}}{{π ({wide}^2 - {inner}^2)}}",
        rf"{wide} = {outer} + \frac{{T g (o - {outer})}}{{\sqrt{{T^2 g^2 + (o - {outer})^2}}}}",
    )


_FORMULA = (
    r"φ = \frac{P}{P + 4 g/(π (1 - c/f)^2) + (1 + K_c c) S}",
    r"P = E (K_1 C_1 + K_2 (b - h)^{a_3} C_2)",
    r"S = K_t E^{a_5} (1 + a_4 f (t - 1)) + "
    r"\frac{K_p G (1 + f (m - t))^{a_7}}{(n/f)^{a_6} f^{a_8}}",
    *_cone(1, "b", "h"),
    *_cone(2, "r", "m"),
    r"T = T_0 + T_1 μ",
    r"r = m + \frac{w (o - m)}{\sqrt{w^2 + (o - m)^2}}",
    r"w = \frac{K_w n E^{a_1}}{f^{a_2}}",
    r"m = \max(h,\, t)",
)
_INPUTS = {
    "n": "teeth",
    "f": "fineness",
    "G": "stiffness_ratio",
    "t": "tapped_ratio",
    "c": "clearance_ratio",
    "E": "clamped_ratio",
    "g": "grip_ratio",
    "h": "hole_ratio",
    "b": "bearing_ratio",
    "o": "outer_ratio",
    "μ": "head_friction",
}
_COEFFICIENTS = {
    "T_0": "slope",
    "T_1": "slope_per_friction",
    "K_w": "foot_width",
    "a_1": "foot_exponent",
    "K_1": "head_cone",
    "K_2": "foot_cone",
    "a_2": "narrowing_exponent",
    "a_3": "ring_exponent",
    "K_t": "tooth",
    "a_4": "insert_softening",
    "a_5": "bedding_exponent",
    "K_p": "plate",
    "a_6": "length_exponent",
    "a_7": "overhang_exponent",
    "a_8": "fineness_exponent",
    "K_c": "looseness",
}

EQUATIONS = {
    "load_factor": Equation(
        name="fitted-load-factor",
        source="a fit for the load factor of a bolt in a tapped plate",
        formula=r",\quad ".join(_FORMULA),
        symbols=_INPUTS | _COEFFICIENTS,
        function=tapped_load_factor,
        inputs=dict.fromkeys(_INPUTS.values(), ""),
        unit="",
        coefficients=defaults(tapped_load_factor),
        published=False,
        conditions=("thread_friction", "material"),
    )
}
