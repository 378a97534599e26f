"""Fatigue and yielding of a steel shaft at a notch, by Shigley's method.

After Budynas and Nisbett, "Shigley's Mechanical Engineering Design", 10th edition, as public
sources quote it. It reproduces that book's Example 7-1.
"""

import math
from collections.abc import Iterable, Mapping
from statistics import NormalDist
from typing import Literal, NamedTuple

import numpy as np

from models import fatigue
from models.fatigue.duty import Duty, Peak, as_normal_stress
from models.fatigue.mean_stress import Criterion, share_of_strength
from models.notches.combining import Combination
from models.notches.pilkey import Loading

Surface = Literal["ground", "machined", "hot-rolled", "forged"]

LARGEST_DIAMETER = 0.254
"""The end [m] of its size factor."""

_KSI = 6.894757e6  # Pa
_INCH = 0.0254  # m
# ka = a (Sut/ksi)^b. The example confirms the machined surface's; the others are recalled.
_SURFACES = {
    "ground": (1.34, -0.085),
    "machined": (2.70, -0.265),
    "hot-rolled": (14.4, -0.718),
    "forged": (39.9, -0.995),
}
# Neuber's √a [√in] as a cubic in Sut/ksi, highest power first, for Sut from 50 to 250 ksi.
_NEUBER_NORMAL = -2.67e-8, 1.51e-5, -3.08e-3, 0.246
_NEUBER_SHEAR = -2.67e-8, 1.35e-5, -2.51e-3, 0.190
_AXIAL_FACTOR = 0.85  # the endurance limit in tension, over that in bending
_SCATTER = 0.08  # the endurance limit's standard deviation, over its mean


def endurance_limit(
    tensile_strength: float, diameter: float, surface: Surface, reliability: float
) -> float:
    """Se = ka kb ke · 0.5 Sut [Pa], of a plain shaft in rotating bending. Sut counts to 200 ksi.

    Args:
        tensile_strength: Sut [Pa].
        diameter: At the notch [m].
        surface: How it is finished.
        reliability: The share of shafts that are to survive, such as 0.99.

    >>> round(endurance_limit(105 * _KSI, 1.1 * _INCH, "machined", 0.99) / _KSI, 1)
    29.2
    """
    factor, exponent = _SURFACES[surface]
    by_surface = min(factor * (tensile_strength / _KSI) ** exponent, 1.0)
    inches = max(diameter / _INCH, 0.3)
    by_size = (inches / 0.3) ** -0.107 if inches <= 2 else 0.91 * inches**-0.157
    by_reliability = 1 - _SCATTER * NormalDist().inv_cdf(reliability)
    return float(by_surface * by_size * by_reliability * 0.5 * min(tensile_strength, 200 * _KSI))


def notch_sensitivity(loading: Loading, radius: float, tensile_strength: float) -> float:
    """Neuber's q = 1/(1 + √(a/r)).

    Args:
        loading: "tension", "bending" or "torsion".
        radius: Of the notch, r [m].
        tensile_strength: Sut [Pa].

    >>> round(notch_sensitivity("bending", 0.11 * _INCH, 105 * _KSI), 2)
    0.85
    """
    cubic = _NEUBER_SHEAR if loading == "torsion" else _NEUBER_NORMAL
    root = max(float(np.polyval(cubic, max(tensile_strength / _KSI, 50))), 0.0)
    return 1 / (1 + root / math.sqrt(radius / _INCH))


def notch_factor(loading: Loading, peaks: Iterable[Peak], tensile_strength: float) -> float:
    """Kf = 1 + q (Kt − 1) of the worst of the `peaks` under a `loading`, and at least 1.

    `tensile_strength` is in Pa.
    """
    factors = (
        fatigue.notch_factor(
            peak.form_factor, notch_sensitivity(loading, peak.radius, tensile_strength)
        )
        for peak in peaks
    )
    return max(1.0, *map(float, factors))


class Line(NamedTuple):
    """The limit of a Haigh diagram.

    Attributes:
        criterion: Its shape.
        endurance_limit: Where it meets the axis of amplitudes [Pa].
        static_limit: Where it meets the axis of mean stresses [Pa].
    """

    criterion: Criterion
    endurance_limit: float
    static_limit: float


class WorstPoint(NamedTuple):
    """The von Mises `amplitude` and `mean` [Pa] where the `safety_factor` on fatigue is least."""

    amplitude: float
    mean: float
    safety_factor: float


def worst_point(
    duty: Duty, factors: Mapping[Loading, float], rule: Combination, line: Line
) -> WorstPoint:
    """Where in a notch fatigue is nearest. Kf applies to amplitude and mean alike.

    Args:
        duty: The nominal stresses, of which at least one is not zero.
        factors: Kf of each load.
        rule: How the loads add up in the notch.
        line: The limit.
    """
    amplitudes = {
        load: factors[load] * as_normal_stress(load, cycle.amplitude)
        for load, cycle in duty.items()
    }
    amplitudes["tension"] = amplitudes.get("tension", 0.0) / _AXIAL_FACTOR
    means = {load: factors[load] * as_normal_stress(load, c.mean) for load, c in duty.items()}
    amplitude = rule.at_each_point(amplitudes)
    mean = rule.at_each_point(means)
    shares = np.asarray(
        share_of_strength(
            line.criterion, amplitude / line.endurance_limit, mean / line.static_limit
        )
    )
    worst = shares.argmax()
    return WorstPoint(float(amplitude[worst]), float(mean[worst]), 1 / float(shares[worst]))


def highest_stress(duty: Duty, factors: Mapping[Loading, float], rule: Combination) -> float:
    """The highest von Mises stress [Pa] of a cycle, which counts against yielding.

    Args:
        duty: The nominal stresses.
        factors: By how much the notch raises each.
        rule: How the loads add up in the notch.
    """
    sizes = {load: factors[load] * as_normal_stress(load, c.highest) for load, c in duty.items()}
    return float(rule.at_each_point(sizes).max())
