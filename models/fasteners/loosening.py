"""The transverse slip at which a bolt and nut begin to work loose.

After Nishimura, Hattori, Mori, Sagoh, Yamashita and Naruse, "Loosening and Sliding Behavior of
Bolt-Nut Fastener under Transverse Loading (2nd Report)", Trans. JSME A 75-756 (2009).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models.equation import Equation, Scalar, defaults
from models.fasteners.threads import Thread, thread


@dataclass(frozen=True)
class Beam:
    """The bolt as a cantilever from its head: the shank lg [m], then the free thread lp [m]."""

    thread: Thread
    shank_length: float
    free_thread_length: float
    modulus: float

    @property
    def length(self) -> float:
        """ln, the grip."""
        return self.shank_length + self.free_thread_length

    @property
    def areas(self) -> tuple[float, float]:
        """Of the shank on d, and of the thread on d1."""
        return np.pi * self.thread.diameter**2 / 4, np.pi * self.thread.minor_diameter**2 / 4

    @property
    def inertias(self) -> tuple[float, float]:
        """Ig and Ip."""
        return self.areas[0] ** 2 / (4 * np.pi), self.areas[1] ** 2 / (4 * np.pi)

    def nut_arm(self, first_share: Scalar) -> Scalar:
        """CI (d² + d1²)/(8d) [m]: the nut's resisting moment for each unit of preload."""
        major, minor = self.thread.diameter, self.thread.minor_diameter
        return first_share * (major**2 + minor**2) / (8 * major)

    def critical_slip(
        self, preload: Scalar, friction: Scalar, first_share: Scalar, head_compliance: Scalar
    ) -> Scalar:
        """Scr [m]; Eq. 1. It is twice the deflection under μw F: the stroke from peak to peak.

        >>> bolt = Beam(thread("M16"), 0.015, 0.003, 206e9)
        >>> round(1e3 * bolt.critical_slip(35e3, 0.2, 0.3, 0.91e-4), 4)
        0.3154
        """
        g, p, n = self.shank_length, self.free_thread_length, self.length
        shank, threaded = (self.modulus * inertia for inertia in self.inertias)
        by_force = (
            g**3 / (3 * shank) + p**3 / (3 * threaded) + g * p * n / shank + head_compliance * n**2
        )
        by_moment = g**2 / (2 * shank) + p**2 / (2 * threaded) + g * p / shank + head_compliance * n
        return 2 * preload * (friction * by_force - self.nut_arm(first_share) * by_moment)

    def head_compliance(
        self, slip: Scalar, preload: Scalar, friction: Scalar, first_share: Scalar
    ) -> Scalar:
        """The kw [1/(N·m)] with which Eq. 1 gives this slip."""
        rigid = self.critical_slip(preload, friction, first_share, 0.0)
        return (slip - rigid) / (self.critical_slip(preload, friction, first_share, 1.0) - rigid)

    def shear_slip(self, preload: Scalar, friction: Scalar) -> Scalar:
        """What shear deformation adds to Eq. 1 [m], by Timoshenko with κ = 0.886 and ν = 0.3."""
        spans = self.shank_length / self.areas[0] + self.free_thread_length / self.areas[1]
        return 2 * friction * preload * spans / (0.886 * self.modulus / 2.6)


class Law(NamedTuple):
    """kw is `compliance` [1/(N·m)] above a `transition` preload [N], and falls as 1/F below it."""

    compliance: float
    transition: float = 0.0

    def __call__(self, preload: Scalar) -> Scalar:
        value: Scalar = self.compliance * np.maximum(1, self.transition / preload)
        return value


MEASURED = {0.010: 1.61e-4, 0.016: 0.91e-4, 0.022: 0.14e-4}
"""kw at high preload, by diameter. The paper cites M10 and M22 from bolts screwed into a block."""


def across_sizes(diameter: Scalar) -> Scalar:
    """kw [1/(N·m)] by the power law that fits the three measured sizes best."""
    line = np.polyfit(np.log(list(MEASURED)), np.log(list(MEASURED.values())), 1)
    value: Scalar = np.exp(np.polyval(line, np.log(diameter)))
    return value


def published_law(screw: Thread, grip: float) -> Law:
    """For M16, Eqs. 2 and 3 (grip 18 mm) or 4 and 5 (grip 12 mm), whichever grip is nearer.

    Other sizes have `across_sizes`, with the transition at M16's stress.
    """
    if screw.diameter == 0.016:
        falling, level = (1.87, 0.91e-4) if grip >= 0.015 else (1.77, 0.9e-4)
        return Law(level, falling / level)
    return Law(
        float(across_sizes(screw.diameter)), 20.5e3 * screw.stress_area / thread("M16").stress_area
    )


def friction_from_slip_load(slip_load: Scalar, preload: Scalar) -> Scalar:
    """μ = Q/(2F), where the plates and the bearing face slip alike; Table 2.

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
    """kw = factor · (ln/d)^grip_exponent / (E d³) [1/(N·m)], of a head with its faces closed.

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
    """CI = factor · n^teeth_exponent · (d/P)^fineness_exponent, the share of a nut's first tooth.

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
