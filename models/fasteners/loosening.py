"""The transverse slip at which a bolt and nut begin to work loose.

After Nishimura, Hattori, Mori, Sagoh, Yamashita and Naruse, "Loosening and Sliding Behavior of
Bolt-Nut Fastener under Transverse Loading (2nd Report)", Trans. JSME A 75-756 (2009).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models.equation import Equation, Scalar, defaults
from models.fasteners.threads import Thread, thread

_SHEAR_COEFFICIENT = 0.886  # of a round section at ν = 0.3
_E_OVER_G = 2.6  # Young's modulus over the shear modulus at ν = 0.3

TESTED_DIAMETER = 0.016
"""The diameter [m] of the bolt that the paper tested."""
TESTED_PRELOADS = 15e3, 35e3
"""The lowest and the highest preload [N] of its tests."""
TESTED_GRIPS = 0.012, 0.018
"""The two grips [m] of its tests."""
_GRIP_BETWEEN_TESTS = 0.015  # half way between the two tested grips [m]
_TESTED_TRANSITION = 20.5e3  # the preload at which Eqs. 2 and 3 meet [N]


@dataclass(frozen=True)
class Beam:
    """The bolt as a cantilever from its head: first the plain shank, then the free thread.

    Attributes:
        thread: The bolt's thread.
        shank_length: Length of the plain shank under the head, lg [m].
        free_thread_length: Length of thread between the shank and the nut, lp [m].
        modulus: Young's modulus of the bolt, E [Pa].
    """

    thread: Thread
    shank_length: float
    free_thread_length: float
    modulus: float

    @property
    def length(self) -> float:
        """The grip, ln = lg + lp [m]."""
        return self.shank_length + self.free_thread_length

    @property
    def areas(self) -> tuple[float, float]:
        """The sections [m²] of the shank, and of the thread at its minor diameter d1."""
        return np.pi * self.thread.diameter**2 / 4, np.pi * self.thread.minor_diameter**2 / 4

    @property
    def inertias(self) -> tuple[float, float]:
        """The second moments of area [m⁴] of the shank, Ig, and of the thread, Ip."""
        return self.areas[0] ** 2 / (4 * np.pi), self.areas[1] ** 2 / (4 * np.pi)

    def nut_arm(self, first_share: Scalar) -> Scalar:
        """The nut's resisting moment for each unit of preload [m]: CI (d² + d1²)/(8d).

        Args:
            first_share: The share of the preload that the nut's first tooth carries, CI.
        """
        major, minor = self.thread.diameter, self.thread.minor_diameter
        return first_share * (major**2 + minor**2) / (8 * major)

    def critical_slip(
        self, preload: Scalar, friction: Scalar, first_share: Scalar, head_compliance: Scalar
    ) -> Scalar:
        """The plates' stroke from peak to peak at which the bearing face slips, Scr [m]; Eq. 1.

        It is twice the bolt's deflection under the friction force μw F.

        Args:
            preload: Axial force in the bolt, F [N].
            friction: Coefficient of friction under the head, μw.
            first_share: The share of the preload that the nut's first tooth carries, CI.
            head_compliance: The head's tilt for each unit of bending moment, kw [1/(N·m)].

        >>> bolt = Beam(thread("M16"), 0.015, 0.003, 206e9)
        >>> round(1e3 * bolt.critical_slip(35e3, 0.2, 0.3, 0.91e-4), 4)
        0.3154
        """
        # The letters are the paper's subscripts.
        g = self.shank_length
        p = self.free_thread_length
        n = self.length
        shank, threaded = (self.modulus * inertia for inertia in self.inertias)
        by_force = (
            g**3 / (3 * shank) + p**3 / (3 * threaded) + g * p * n / shank + head_compliance * n**2
        )
        by_moment = g**2 / (2 * shank) + p**2 / (2 * threaded) + g * p / shank + head_compliance * n
        return 2 * preload * (friction * by_force - self.nut_arm(first_share) * by_moment)

    def head_compliance(
        self, slip: Scalar, preload: Scalar, friction: Scalar, first_share: Scalar
    ) -> Scalar:
        """The head's compliance kw [1/(N·m)] with which Eq. 1 gives a critical slip.

        Args:
            slip: The critical slip, from peak to peak [m].
            preload: Axial force in the bolt, F [N].
            friction: Coefficient of friction under the head, μw.
            first_share: The share of the preload that the nut's first tooth carries, CI.
        """
        rigid = self.critical_slip(preload, friction, first_share, 0.0)
        return (slip - rigid) / (self.critical_slip(preload, friction, first_share, 1.0) - rigid)

    def shear_slip(self, preload: Scalar, friction: Scalar) -> Scalar:
        """The slip [m] that the bolt's shear adds to Eq. 1, by Timoshenko's beam with ν = 0.3.

        Args:
            preload: Axial force in the bolt, F [N].
            friction: Coefficient of friction under the head, μw.
        """
        spans = self.shank_length / self.areas[0] + self.free_thread_length / self.areas[1]
        return 2 * friction * preload * spans / (_SHEAR_COEFFICIENT * self.modulus / _E_OVER_G)


class Law(NamedTuple):
    """The head's compliance kw against the preload F. Call it with a preload [N].

    Attributes:
        compliance: The constant kw at high preloads [1/(N·m)].
        transition: The preload [N] below which kw is proportional to 1/F.
    """

    compliance: float
    transition: float = 0.0

    def __call__(self, preload: Scalar) -> Scalar:
        value: Scalar = self.compliance * np.maximum(1, self.transition / preload)
        return value


MEASURED = {0.010: 1.61e-4, 0.016: 0.91e-4, 0.022: 0.14e-4}
"""The measured kw [1/(N·m)] at high preload, by diameter [m].

The paper cites the values of M10 and M22 from tests of bolts that were screwed into a block.
"""


def across_sizes(diameter: Scalar) -> Scalar:
    """kw [1/(N·m)] at a thread's `diameter` [m], by a power law through the measured sizes."""
    line = np.polyfit(np.log(list(MEASURED)), np.log(list(MEASURED.values())), 1)
    value: Scalar = np.exp(np.polyval(line, np.log(diameter)))
    return value


def published_law(screw: Thread, grip: float) -> Law:
    """The paper's law of the head's compliance.

    For M16 it is Eqs. 2 and 3 (grip 18 mm) or Eqs. 4 and 5 (grip 12 mm), whichever grip is nearer.
    Other sizes take `across_sizes`, with the transition at the same stress as in M16.

    Args:
        screw: The bolt's thread.
        grip: Length between the head and the nut [m].
    """
    if screw.diameter == TESTED_DIAMETER:
        falling, level = (1.87, 0.91e-4) if grip >= _GRIP_BETWEEN_TESTS else (1.77, 0.9e-4)
        return Law(level, falling / level)
    transition = _TESTED_TRANSITION * screw.stress_area / thread("M16").stress_area
    return Law(float(across_sizes(screw.diameter)), transition)


def friction_from_slip_load(slip_load: Scalar, preload: Scalar) -> Scalar:
    """The friction μ = Q/(2F), if the plates and the bearing face have the same; Table 2.

    Args:
        slip_load: The transverse load at which the bearing face slips, Q [N].
        preload: Axial force in the bolt, F [N].

    >>> friction_from_slip_load(6e3, 15e3)
    0.2
    """
    return slip_load / (2 * preload)


def elastic_compliance(
    diameter: Scalar,
    grip_ratio: Scalar,
    youngs_modulus: Scalar,
    *,
    factor: float = 1.0,
    grip_exponent: float = 0.0,
) -> Scalar:
    """The compliance [1/(N·m)] of a head whose face stays closed: kw = K (ln/d)^a / (E d³).

    Args:
        diameter: Nominal diameter of the thread, d [m].
        grip_ratio: The grip over that diameter, ln/d.
        youngs_modulus: Young's modulus of bolt and plates, E [Pa].
        factor: The coefficient K, to be fitted.
        grip_exponent: The coefficient a, to be fitted.

    >>> elastic_compliance(0.5, 1.0, 8.0, factor=3.0)
    3.0
    """
    return factor * grip_ratio**grip_exponent / (youngs_modulus * diameter**3)


def nut_share(
    teeth: Scalar,
    fineness: Scalar,
    *,
    factor: float = 1.0,
    teeth_exponent: float = 0.0,
    fineness_exponent: float = 0.0,
) -> Scalar:
    """The share of the preload that a nut's first tooth carries: CI = K n^a (d/P)^b.

    Args:
        teeth: Number of whole teeth in the nut, n.
        fineness: The thread's diameter over its pitch, d/P.
        factor: The coefficient K, to be fitted.
        teeth_exponent: The coefficient a, to be fitted.
        fineness_exponent: The coefficient b, to be fitted.

    >>> nut_share(4.0, 8.0, teeth_exponent=-1.0)
    0.25
    """
    return factor * teeth**teeth_exponent * fineness**fineness_exponent


EQUATIONS = {
    "head": Equation(
        name="fitted-head-compliance",
        source="a fit for the elastic tilt of a bolt's head",
        formula=r"k_w = \frac{K\, g^a}{E\, d^3}",
        symbols={
            "d": "diameter",
            "g": "grip_ratio",
            "E": "youngs_modulus",
            "K": "factor",
            "a": "grip_exponent",
        },
        function=elastic_compliance,
        inputs={"diameter": "m", "grip_ratio": "", "youngs_modulus": "Pa"},
        unit="1/(N*m)",
        coefficients=defaults(elastic_compliance),
        published=False,
        scale="diameter",
        load="youngs_modulus",
        conditions=("bearing_diameter", "hole_diameter", "head_height"),
    ),
    "nut": Equation(
        name="fitted-nut-share",
        source="a fit for the first tooth's share in a nut",
        formula=r"C_I = K\, n^a\, f^b",
        symbols={
            "n": "teeth",
            "f": "fineness",
            "K": "factor",
            "a": "teeth_exponent",
            "b": "fineness_exponent",
        },
        function=nut_share,
        inputs={"teeth": "", "fineness": ""},
        unit="",
        coefficients=defaults(nut_share),
        published=False,
        conditions=(),
    ),
}
