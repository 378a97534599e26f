"""Fatigue and yielding of a steel shaft at a notch, after DIN 743:2012.

The formulas are those of two public implementations, and reproduce the three examples of the
standard's supplement. The standard itself was not read, and no conformity is claimed.
"""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

from models.fatigue.duty import Duty, Peak, von_mises
from models.notches.combining import AtOnePoint, Combination
from models.notches.pilkey import Loading

Steel = Literal["tempered", "structural", "case-hardening", "measured"]
Overload = Literal["amplitude", "proportional"]
"""What an overload raises: only the amplitude (the standard's case 1), or the mean too (case 2)."""

LEAST_SAFETY_FACTOR = 1.2
"""What the standard asks for its own uncertainty, if the loads are known for certain."""

LARGEST_DIAMETER = 0.5
"""The end [m] of its size factors."""

_MM = 1e-3
_MPA = 1e6
_MICROMETRE = 1e-6
_REVERSED_STRENGTH = {"tension": 0.4, "bending": 0.5, "torsion": 0.3}  # of the tensile strength
# K1 = 1 − c lg(d/d0) between d0 and d1 [mm], as (c, d0, d1): for tensile, and for yield strength.
_HARDENING_THROUGH = {
    "tempered": ((0.26, 16, 300), (0.34, 16, 300)),
    "structural": ((0.23, 100, 300), (0.26, 32, 300)),
    "case-hardening": ((0.41, 16, 150), (0.41, 16, 150)),
    "measured": ((0.0, 16, 300), (0.0, 16, 300)),
}
# Our own cap [1/m]. Beyond it the support could grow faster than the peak, as a notch sharpens.
_STEEPEST_GRADIENT = 10 / _MM


class Strength(NamedTuple):
    """A steel's `tensile` strength and its yield strength `at_yield` [Pa]."""

    tensile: float
    at_yield: float


def strength_in_part(steel: Steel, listed: Strength, diameter: float) -> Strength:
    """The strength of a part, which is lower than that of the thin specimens in a table.

    Args:
        steel: The steel's group. If it is "measured", `listed` holds for the part itself.
        listed: The strength at a diameter of 16 mm.
        diameter: The part's diameter when it was heat treated or rolled [m].

    >>> round(strength_in_part("tempered", Strength(1000e6, 800e6), 0.050).tensile / 1e6)
    871
    """
    tensile, at_yield = (
        strength * (1 - slope * math.log10(min(max(diameter / _MM, first), last) / first))
        for strength, (slope, first, last) in zip(listed, _HARDENING_THROUGH[steel], strict=True)
    )
    return Strength(tensile, min(at_yield, tensile))


def support_number(gradient: float, yield_strength: float) -> float:
    """By how much a steep stress gradient raises the fatigue strength.

    n = 1 + √(G · mm) · 10^−(0.33 + σS/712 MPa)

    Args:
        gradient: The relative stress gradient G [1/m].
        yield_strength: In the part, σS [Pa].

    >>> round(support_number(542.0, 666e6), 3)
    1.04
    """
    steepness = math.sqrt(min(gradient, _STEEPEST_GRADIENT) * _MM)
    return float(1 + steepness * 10 ** -(0.33 + yield_strength / (712 * _MPA)))


def notch_factor(peaks: Iterable[Peak], yield_strength: float) -> float:
    """The fatigue notch factor β = α/n of the worst of the `peaks`, and at least 1.

    `yield_strength` [Pa] is that in the part.
    """
    factors = (peak.form_factor / support_number(peak.gradient, yield_strength) for peak in peaks)
    return max(1.0, *factors)


def size_share(diameter: float) -> float:
    """How much of the whole effect of size a `diameter` [m] has: 0 to 7.5 mm, and 1 from 150 mm."""
    return min(max(math.log10(diameter / (7.5 * _MM)) / math.log10(20), 0.0), 1.0)


def size_factor(loading: Loading, diameter: float) -> float:
    """K2, by which the fatigue strength under a `loading` falls with the `diameter` [m]."""
    return 1.0 if loading == "tension" else 1 - 0.2 * size_share(diameter)


def roughness_factor(loading: Loading, roughness: float, tensile_strength: float) -> float:
    """KF, by which roughness lowers the fatigue strength.

    KF = 1 − 0.22 lg(Rz/µm) (lg(σB/20 MPa) − 1); in torsion, 0.575 times that plus 0.425.

    Args:
        loading: "tension", "bending" or "torsion".
        roughness: The mean height of the profile, Rz [m].
        tensile_strength: In the part, σB [Pa].

    >>> round(roughness_factor("bending", 5e-6, 871e6), 3)
    0.902
    """
    sensitivity = max(math.log10(tensile_strength / (20 * _MPA)) - 1, 0.0)
    factor = 1 - 0.22 * max(math.log10(roughness / _MICROMETRE), 0.0) * sensitivity
    return 0.575 * factor + 0.425 if loading == "torsion" else factor


def endurance_limit(
    loading: Loading,
    tensile_strength: float,
    diameter: float,
    notch_factor: float,
    roughness_factor: float,
    hardening_factor: float = 1.0,
) -> float:
    """The fully reversed nominal stress [Pa] that the notched part bears for ever.

    σWK = σW KV / (β/K2 + 1/KF − 1), where σW is 0.4, 0.5 or 0.3 times σB.

    Args:
        loading: "tension", "bending" or "torsion".
        tensile_strength: In the part, σB [Pa].
        diameter: At the notch [m].
        notch_factor: β; 1 for a plain shaft.
        roughness_factor: KF.
        hardening_factor: KV, for a rolled, peened or hardened surface.

    >>> round(endurance_limit("bending", 871e6, 0.042, 1.497, 0.902) / 1e6)
    242
    """
    total = notch_factor / size_factor(loading, diameter) + 1 / roughness_factor - 1
    return _REVERSED_STRENGTH[loading] * tensile_strength * hardening_factor / total


def yield_limit(loading: Loading, yield_strength: float, *, is_hollow: bool) -> float:
    """The nominal stress [Pa] at which the section yields, without the `constraint_factor`.

    Args:
        loading: "tension", "bending" or "torsion".
        yield_strength: In the part [Pa].
        is_hollow: Whether the shaft has a bore, and so less in reserve when its surface yields.
    """
    if loading == "tension":
        return yield_strength
    if loading == "bending":
        return (1.1 if is_hollow else 1.2) * yield_strength
    return (1.0 if is_hollow else 1.2) * yield_strength / math.sqrt(3)


def constraint_factor(form_factor: float) -> float:
    """γF, by which a round notch of this `form_factor` hinders yielding in tension and bending.

    >>> constraint_factor(1.557)
    1.05
    """
    return (1.0, 1.05, 1.1, 1.15)[sum(form_factor >= step for step in (1.5, 2.0, 3.0))]


class Limits(NamedTuple):
    """The Haigh diagram of a notched part under one load, in nominal stresses [Pa].

    Attributes:
        endurance: The fully reversed stress that it bears for ever, σWK.
        tensile_strength: Of its steel, σB.
        at_yield: The stress at which it yields, σFK.
    """

    endurance: float
    tensile_strength: float
    at_yield: float

    @property
    def mean_sensitivity(self) -> float:
        """ψ, by which the amplitude falls with the mean stress."""
        return self.endurance / (2 * self.tensile_strength - self.endurance)

    def amplitude_at(self, mean: float) -> float:
        """The highest amplitude [Pa] at a `mean` stress [Pa]; zero if that alone is too much."""
        return max(min(self.endurance - self.mean_sensitivity * mean, self.at_yield - mean), 0.0)

    def amplitude_limit(self, amplitude: float, mean: float, overload: Overload) -> float:
        """The amplitude [Pa] at which an `overload` from this `amplitude` and `mean` [Pa] ends."""
        if overload == "amplitude":
            return self.amplitude_at(mean)
        ratio = mean / amplitude
        by_fatigue = self.endurance / (1 + self.mean_sensitivity * ratio)
        return min(by_fatigue, self.at_yield / (1 + ratio))


def equivalent_mean(loading: Loading, duty: Duty) -> float:
    """The mean stress [Pa] of a whole `duty`, as it counts against a `loading`'s amplitude."""
    mean = von_mises({load: cycle.mean for load, cycle in duty.items()})
    return mean / math.sqrt(3) if loading == "torsion" else mean


def amplitude_limits(
    duty: Duty, limits: dict[Loading, Limits], overload: Overload
) -> dict[Loading, float]:
    """σADK [Pa] for each alternating load of a `duty`, from its `limits` under an `overload`."""
    return {
        load: limits[load].amplitude_limit(cycle.amplitude, equivalent_mean(load, duty), overload)
        for load, cycle in duty.items()
        if cycle.amplitude
    }


def safety_factor(
    stresses: dict[Loading, float], limits: dict[Loading, float], rule: Combination | None = None
) -> float:
    """The safety factor of several loads together; infinite if there is no stress.

    By the standard's own rule, 1/S² = (σzd/σzd,lim + σb/σb,lim)² + (τ/τlim)².

    Args:
        stresses: Each load's nominal amplitude for fatigue, or its peak for yielding [Pa].
        limits: The limit of each of those that is not zero [Pa].
        rule: How the loads add up in the notch, if not by the standard's rule.

    >>> safety_factor({"bending": 30.0, "torsion": 40.0}, {"bending": 100.0, "torsion": 100.0})
    2.0
    """
    if not any(stresses.values()):
        return math.inf
    if any(stress and not limits[load] for load, stress in stresses.items()):
        return 0.0
    shares = {load: stress / limits[load] for load, stress in stresses.items() if stress}
    return 1 / float((rule or AtOnePoint()).at_each_point(shares).max())
