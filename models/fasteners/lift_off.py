"""The critical slip of a bolt whose faces and flanks lift and slide, as an equation to fit to FEM.

It is the slip with closed faces, times a gain. Most of that gain comes from the bolt tilting in its
nut, once the moment there overcomes the thread's friction. The tilt ends where the bolt has crossed
the thread's clearance and meets the backs of the teeth.
"""

import numpy as np

from models.equation import Equation, Scalar, defaults


def critical_slip(
    calibrated_critical_slip: Scalar,
    head_friction: Scalar,
    friction_ratio: Scalar,
    friction_lever: Scalar,
    thread_play: Scalar,
    clearance: Scalar,
    diameter: Scalar,
    fineness: Scalar,
    teeth: Scalar,
    grip_ratio: Scalar,
    free_thread_length: Scalar,
    hole_diameter: Scalar,
    bearing_diameter: Scalar,
    outer_diameter: Scalar,
    *,
    base: float = 0.85,
    base_fineness: float = 0.15,
    base_grip: float = -0.1,
    base_lever: float = -0.07,
    creep: float = 0.13,
    tilt: float = 14.0,
    tilt_grip: float = 0.4,
    hold: float = 3.3,
    reach: float = 1.0,
    reach_thread: float = 0.65,
    reach_plate: float = -0.27,
    onset: float = 2.5,
    shift: float = 1.2,
    shift_ring: float = -0.3,
    swing: float = 0.35,
    rest: float = 0.4,
    rest_friction: float = -1.3,
    rest_ratio: float = -0.8,
) -> Scalar:
    """The plates' stroke from peak to peak [m] at which the face under the head slips.

    The coefficients' defaults are only where a fit starts. The fitted ones are in the built-in
    calibration `fitted-lift-off-slip`. One whose name has two words is the exponent of the second
    in the first.

    Args:
        calibrated_critical_slip: The fitted critical slip with closed faces [m].
        head_friction: Coefficient of friction under the head and the nut, μw.
        friction_ratio: The thread's coefficient of friction over that one.
        friction_lever: μw times the grip, over the diameter.
        thread_play: The clearance over F/(E d), with the preload F and Young's modulus E.
        clearance: By how much the bolt's thread diameters are below the nut's [m].
        diameter: Nominal diameter of the thread, d [m].
        fineness: That diameter over the pitch.
        teeth: The number of whole teeth in the nut.
        grip_ratio: The grip over the diameter.
        free_thread_length: Length of thread between the shank and the nut [m].
        hole_diameter: Diameter of the hole in the plates [m].
        bearing_diameter: Outer diameter of the bearing faces [m].
        outer_diameter: Diameter of the plates, at which their slip is read [m].
        base: The gain that neither the thread's friction nor its clearance affects.
        base_fineness, base_grip, base_lever: Its exponents.
        creep: What a thread adds that slides only here and there.
        tilt: What a thread adds that slides freely.
        tilt_grip: Its exponent.
        hold: The grip, in diameters, up to which a thread with the head's friction holds the bolt.
        reach: What is added to the grip in that comparison.
        reach_thread, reach_plate: Its exponents.
        onset: How sharply the thread lets go.
        shift: The slip for each unit of clearance that the bolt crosses.
        shift_ring: Its exponent.
        swing: The further slip as the bolt tilts through that clearance.
        rest: The most that a thread without clearance adds.
        rest_friction, rest_ratio: Its exponents.
    """
    # Lengths are in diameters, and the compliance with closed faces is that for E = d = 1.
    nut = teeth / fineness
    ring = np.abs(bearing_diameter - hole_diameter) / diameter
    threaded_share = free_thread_length / diameter / grip_ratio
    looseness = clearance / calibrated_critical_slip
    compliance = thread_play / (2 * head_friction * looseness)

    plate = outer_diameter / diameter
    lever = grip_ratio + reach * np.exp(reach_thread * threaded_share) * plate**reach_plate
    sharpness = onset * friction_ratio
    sliding_share = 1 / (1 + (hold * friction_ratio / lever) ** sharpness)
    free = creep + tilt * grip_ratio**tilt_grip * sliding_share / np.sqrt(compliance)

    tight = rest * head_friction**rest_friction / compliance
    crossed = looseness * (shift * ring**shift_ring + swing * grip_ratio / nut)
    stopped = crossed + tight * friction_ratio**rest_ratio

    gain = base * fineness**base_fineness * grip_ratio**base_grip
    gain = gain * friction_lever**base_lever + (free**-4 + stopped**-4) ** -0.25  # the lesser one
    slip: Scalar = gain * calibrated_critical_slip
    return slip


_FORMULA = (
    r"S = S_f \left(K_b f^{b_1} n^{b_2} λ^{b_3} + (A^{-4} + B^{-4})^{-1/4}\right)",
    r"A = K_c + \frac{K_t n^t / \sqrt{c}}{1 + (K_h q / x)^{K_s q}}",
    r"B = \frac{u}{S_f} \left(K_u r^{u_1} + \frac{K_w n}{m}\right) + K_r μ_w^{r_1} q^{r_2} / c",
    r"x = n + K_x \exp\left(\frac{x_1 l_p}{n d}\right) (D / d)^{x_2}",
    r"c = \frac{p S_f}{2 μ_w u}",
    r"m = z / f",
    r"r = (d_w - d_h) / d",
)

EQUATIONS = {
    "slip": Equation(
        name="fitted-lift-off-slip",
        source="a fit for the critical slip of a bolt whose faces lift and slide",
        formula=r",\quad ".join(_FORMULA),
        symbols={
            "S_f": "calibrated_critical_slip",
            "μ_w": "head_friction",
            "q": "friction_ratio",
            "λ": "friction_lever",
            "p": "thread_play",
            "u": "clearance",
            "d": "diameter",
            "f": "fineness",
            "z": "teeth",
            "n": "grip_ratio",
            "l_p": "free_thread_length",
            "d_h": "hole_diameter",
            "d_w": "bearing_diameter",
            "D": "outer_diameter",
            "K_b": "base",
            "b_1": "base_fineness",
            "b_2": "base_grip",
            "b_3": "base_lever",
            "K_c": "creep",
            "K_t": "tilt",
            "t": "tilt_grip",
            "K_h": "hold",
            "K_x": "reach",
            "x_1": "reach_thread",
            "x_2": "reach_plate",
            "K_s": "onset",
            "K_u": "shift",
            "u_1": "shift_ring",
            "K_w": "swing",
            "K_r": "rest",
            "r_1": "rest_friction",
            "r_2": "rest_ratio",
        },
        function=critical_slip,
        inputs={
            "calibrated_critical_slip": "m",
            "head_friction": "",
            "friction_ratio": "",
            "friction_lever": "",
            "thread_play": "",
            "clearance": "m",
            "diameter": "m",
            "fineness": "",
            "teeth": "",
            "grip_ratio": "",
            "free_thread_length": "m",
            "hole_diameter": "m",
            "bearing_diameter": "m",
            "outer_diameter": "m",
        },
        unit="m",
        coefficients=defaults(critical_slip),
        published=False,
        scale="diameter",
        load="calibrated_critical_slip",
        conditions=("head_height", "nut_height", "poissons_ratio"),
    )
}
