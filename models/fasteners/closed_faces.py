"""The critical slip of a bolt whose faces neither lift nor slide, as an equation to fit to FEM.

The bolt is a beam that bends and shears between two rotational springs, its head and its nut. The
bearing faces and the plates yield sideways as well. Unlike Eq. 1 of Nishimura et al. (2009), the
moment at the nut follows from the springs, so the equation holds for short and long grips alike.
"""

import numpy as np

from models.equation import Equation, Scalar, defaults
from models.fasteners.threads import Thread

_MINOR_DEPTH = 1.0825  # (d − d1)/P of the ISO and Unified profiles
_SHORTEST_SHANK = 0.25  # in diameters; the shortest of the fit
_SHEAR = 3.74  # 4 E/(π κ G) of a round section at ν = 0.3


def shank_with_run_out(thread: Thread, shank_length: float, grip: float, fillet: float) -> float:
    """The length [m] under the head that is taken as plain, which no screw can do without.

    A fully threaded screw's run-out counts as a shank. That is stiffer, and so gives less slip.

    Args:
        thread: The bolt's thread.
        shank_length: Length of the plain shank [m], which may be zero.
        grip: Length between the head and the nut [m].
        fillet: Radius under the head [m].
    """
    run_out = 2 * thread.pitch + 2 * fillet
    if shank_length >= run_out:
        return shank_length
    return min(max(run_out, _SHORTEST_SHANK * thread.diameter), grip)


def critical_slip(
    preload: Scalar,
    head_friction: Scalar,
    youngs_modulus: Scalar,
    diameter: Scalar,
    fineness: Scalar,
    shank_length: Scalar,
    free_thread_length: Scalar,
    hole_diameter: Scalar,
    bearing_diameter: Scalar,
    outer_diameter: Scalar,
    *,
    head_tilt: float = 4.0,
    nut_tilt: float = 8.0,
    ring_exponent: float = 0.3,
    thread_tilt: float = 200.0,
    fineness_exponent: float = 1.5,
    nut_depth: float = 1.0,
    face_shift: float = 4.0,
    plate_shift: float = 2.0,
    plate_exponent: float = 1.3,
    grip_exponent: float = 0.5,
) -> Scalar:
    """The plates' stroke from peak to peak [m] at which the bolt carries the friction force μw F.

    The coefficients' defaults are only where a fit starts. The fitted ones are in the built-in
    calibration `fitted-critical-slip`.

    Args:
        preload: Axial force in the bolt, F [N].
        head_friction: Coefficient of friction under the head and the nut, μw.
        youngs_modulus: Young's modulus of bolt, nut and plates, E [Pa].
        diameter: Nominal diameter of the thread, d [m].
        fineness: That diameter over the pitch.
        shank_length: Length of the plain shank under the head [m].
        free_thread_length: Length of thread between the shank and the nut [m].
        hole_diameter: Diameter of the hole in the plates [m].
        bearing_diameter: Outer diameter of the bearing faces [m].
        outer_diameter: Diameter of the plates, at which their slip is read [m].
        head_tilt: The head's compliance in units of 1/(E d³), on a bearing ring of unit width.
        nut_tilt: The same for the nut.
        ring_exponent: How fast both fall as the ring widens.
        thread_tilt: The compliance of the engaged thread, at a fineness of 1.
        fineness_exponent: How fast that falls with the fineness.
        nut_depth: How many pitches inside the nut the bolt pivots.
        face_shift: The sideways compliance of the bearing faces, in units of 1/(E d).
        plate_shift: The sideways compliance of the plates, in the same units.
        plate_exponent: How fast that grows with the logarithm of their diameter.
        grip_exponent: How fast it falls with the grip.
    """
    # Lengths are in diameters from the head, and compliances are those for E = d = 1.
    shank = shank_length / diameter
    free_thread = free_thread_length / diameter
    grip = shank + free_thread
    pivot = grip + nut_depth / fineness
    minor = 1 - _MINOR_DEPTH / fineness
    ring = (bearing_diameter - hole_diameter) / diameter
    head = head_tilt / np.power(ring, ring_exponent)
    nut = nut_tilt / np.power(ring, ring_exponent) + thread_tilt / fineness**fineness_exponent

    def moment(order: int) -> Scalar:
        """The moment about the head of the bending compliance of bolt and nut."""
        power = order + 1
        beam = shank**power + (grip**power - shank**power) / minor**4
        return nut * pivot**order + 64 / np.pi * beam / power

    # The bending moment vanishes at the centroid of the compliance, since the plates stay parallel.
    bending = moment(2) - moment(1) ** 2 / (head + moment(0))
    shear = _SHEAR * (shank + free_thread / minor**2)
    faces = face_shift / np.sqrt(ring)
    spread = np.maximum(np.log(outer_diameter / bearing_diameter), 0)
    plates = plate_shift * spread**plate_exponent / grip**grip_exponent
    compliance = (bending + shear + faces + plates) / (youngs_modulus * diameter)
    slip: Scalar = 2 * head_friction * preload * compliance
    return slip


_FORMULA = (
    r"S = \frac{2 μ_w F}{E d} \left(J_2 - \frac{J_1^2}{J_0} + 3.74 \left(g + \frac{n - g}{t^2}"
    r"\right) + \frac{K_f}{\sqrt{r}} + \frac{K_p z^c}{n^e}\right)",
    r"J_0 = \frac{K_h}{r^a} + k + \frac{64}{π} \left(g + \frac{n - g}{t^4}\right)",
    r"J_1 = k x + \frac{32}{π} \left(g^2 + \frac{n^2 - g^2}{t^4}\right)",
    r"J_2 = k x^2 + \frac{64}{3 π} \left(g^3 + \frac{n^3 - g^3}{t^4}\right)",
    r"k = \frac{K_n}{r^a} + \frac{K_t}{f^b}",
    r"x = n + K_x / f",
    r"g = l_g / d",
    r"n = (l_g + l_p) / d",
    r"t = 1 - 1.0825 / f",
    r"r = (d_w - d_h) / d",
    r"z = \max(\ln(D / d_w),\, 0)",
)

EQUATIONS = {
    "slip": Equation(
        name="fitted-critical-slip",
        source="a fit for the critical slip of a bolt with closed faces",
        formula=r",\quad ".join(_FORMULA),
        symbols={
            "F": "preload",
            "μ_w": "head_friction",
            "E": "youngs_modulus",
            "d": "diameter",
            "f": "fineness",
            "l_g": "shank_length",
            "l_p": "free_thread_length",
            "d_h": "hole_diameter",
            "d_w": "bearing_diameter",
            "D": "outer_diameter",
            "K_h": "head_tilt",
            "K_n": "nut_tilt",
            "a": "ring_exponent",
            "K_t": "thread_tilt",
            "b": "fineness_exponent",
            "K_x": "nut_depth",
            "K_f": "face_shift",
            "K_p": "plate_shift",
            "c": "plate_exponent",
            "e": "grip_exponent",
        },
        function=critical_slip,
        inputs={
            "preload": "N",
            "head_friction": "",
            "youngs_modulus": "Pa",
            "diameter": "m",
            "fineness": "",
            "shank_length": "m",
            "free_thread_length": "m",
            "hole_diameter": "m",
            "bearing_diameter": "m",
            "outer_diameter": "m",
        },
        unit="m",
        coefficients=defaults(critical_slip),
        published=False,
        scale="diameter",
        load="preload",
        conditions=("head_height", "nut_height", "poissons_ratio"),
    )
}
