"""The two methods of checking a shaft, each as a function from a case to an `Assessment`."""

import math
from typing import NamedTuple

import numpy as np

from models.fatigue import din743, shigley, tested_notches
from models.fatigue.duty import Duty, as_normal_stress, von_mises
from models.fatigue.mean_stress import ENDS_AT_YIELD, share_of_strength
from models.notches.combining import AtOnePoint
from models.notches.pilkey import Loading
from notchwork.kinds.bars.notched_shaft.factors import Effects
from notchwork.kinds.bars.notched_shaft.keys import ShaftCase
from notchwork.kinds.bars.notched_shaft.plots import Haigh

_CURVE_POINTS = 100


class Margin(NamedTuple):
    """An equivalent `stress` [Pa] and its `safety_factor`; `limit` [Pa] serves if it is zero."""

    stress: float
    safety_factor: float
    limit: float = 0.0

    @property
    def capacity(self) -> float:
        """The stress [Pa] at which the safety factor would be 1."""
        return self.stress * self.safety_factor if self.stress else self.limit


class Assessment(NamedTuple):
    """What a method finds.

    Attributes:
        fatigue: The margin on fatigue.
        yielding: That on yielding.
        values: The steps on the way, each as its name, label, value and SI unit.
        floored: The loads for which the standard's tested factor was higher than the notch's own.
        diagrams: The panels of the Haigh diagram.
    """

    fatigue: Margin
    yielding: Margin
    values: list[tuple[str, str, float, str]]
    floored: list[Loading]
    diagrams: list[Haigh]


class _Notched(NamedTuple):
    """The fatigue `notch_factor` and the `roughness_factor` of one load."""

    notch_factor: float
    roughness_factor: float


def by_din_743(case: ShaftCase, duty: Duty, effects: Effects) -> Assessment:
    """Assess a `case` whose notch has these `effects` under a `duty`, after DIN 743."""
    shape = case.shape
    strength = case.strength
    is_hollow = shape.bore_diameter > 0

    def from_tests(load: Loading, factor: float) -> _Notched:
        roughness = tested_notches.roughness_factor(load, shape, case.roughness, strength.tensile)
        return _Notched(factor, roughness)

    def own(load: Loading) -> _Notched:
        effect = effects.of[load]
        if effect.tested:
            return from_tests(load, effect.tested)
        return _Notched(
            din743.notch_factor(effect.peaks, strength.at_yield),
            din743.roughness_factor(load, case.roughness, strength.tensile),
        )

    def limits_of(load: Loading, notched: _Notched) -> din743.Limits:
        endurance = din743.endurance_limit(
            load, strength.tensile, shape.root_diameter, *notched, case.hardening_factor
        )
        at_yield = din743.yield_limit(load, strength.at_yield, is_hollow=is_hollow)
        return din743.Limits(endurance, strength.tensile, at_yield)

    notched = {load: own(load) for load in duty}
    tested = {load: from_tests(load, effects.floor[load]) for load in duty if load in effects.floor}
    floored = [
        load
        for load, factors in tested.items()
        if limits_of(load, factors).endurance < limits_of(load, notched[load]).endurance
    ]
    notched |= {load: tested[load] for load in floored}
    limits = {load: limits_of(load, notched[load]) for load in duty}
    amplitudes = {load: cycle.amplitude for load, cycle in duty.items()}
    allowed = din743.amplitude_limits(duty, limits, case.overload)
    factor = din743.safety_factor(amplitudes, allowed, effects.rule)
    if tested:  # the tests do not say where their peaks lie, so they add by the standard's rule
        by_tests = limits | {load: limits_of(load, tested[load]) for load in tested}
        allowed_by_tests = din743.amplitude_limits(duty, by_tests, case.overload)
        only_tested = {load: amplitudes[load] for load in tested}
        factor = min(factor, din743.safety_factor(only_tested, allowed_by_tests))
    least_endurance = min(as_normal_stress(load, limits[load].endurance) for load in duty)

    at_yield = {load: limits[load].at_yield for load in duty}
    for load in duty.keys() - {"torsion"} if shape.is_round else ():
        at_yield[load] *= din743.constraint_factor(effects.of[load].form_factor)
    peaks = {load: case.peak_factor * cycle.highest for load, cycle in duty.items()}

    mean = din743.equivalent_mean("bending", duty)
    values = [
        ("part_tensile_strength", "Tensile strength at the part's size", strength.tensile, "Pa"),
        ("part_yield_strength", "Yield strength at the part's size", strength.at_yield, "Pa"),
        ("equivalent_mean_stress", "Nominal mean stress of all loads (von Mises)", mean, "Pa"),
    ]
    for load in duty:
        size = din743.size_factor(load, shape.root_diameter)
        steps = [
            ("notch_factor", "Fatigue notch factor β", notched[load].notch_factor, ""),
            ("size_factor", "Size factor K2", size, ""),
            ("roughness_factor", "Roughness factor KF", notched[load].roughness_factor, ""),
            ("endurance_limit", "Reversed nominal stress at the limit", limits[load][0], "Pa"),
            ("yield_limit", "Nominal stress at which the section yields", at_yield[load], "Pa"),
        ]
        if load in allowed:
            steps.append(("amplitude_limit", "Limit of the nominal amplitude", allowed[load], "Pa"))
        for name, label, value, unit in steps:
            values.append((f"{name}_{load}", f"{label} in {load}", value, unit))
    return Assessment(
        Margin(von_mises(amplitudes), factor, least_endurance),
        Margin(von_mises(peaks), din743.safety_factor(peaks, at_yield)),
        values,
        [load for load in floored if amplitudes[load]],
        [_din_diagram(case, duty, load, limits[load]) for load in allowed or duty],
    )


def _din_diagram(case: ShaftCase, duty: Duty, load: Loading, limits: din743.Limits) -> Haigh:
    means = np.linspace(0, limits.at_yield, _CURVE_POINTS)
    mean = din743.equivalent_mean(load, duty)
    amplitude = duty[load].amplitude
    overload = None
    if amplitude:
        allowed = limits.amplitude_limit(amplitude, mean, case.overload)
        overload = mean * (allowed / amplitude if case.overload == "proportional" else 1), allowed
    return Haigh(
        title=f"{load.title()}: nominal {'shear ' if load == 'torsion' else ''}stress",
        limit=(means, np.array([limits.amplitude_at(each) for each in means])),
        at_yield=limits.at_yield,
        point=(mean, amplitude),
        overload=overload,
    )


def by_shigley(case: ShaftCase, duty: Duty, effects: Effects) -> Assessment:
    """Assess a `case` whose notch has these `effects` under a `duty`, by Shigley's method."""
    tensile, at_yield = case.strength
    diameter = case.shape.root_diameter
    endurance = shigley.endurance_limit(tensile, diameter, case.surface, case.reliability)
    static = at_yield if case.criterion in ENDS_AT_YIELD else tensile
    line = shigley.Line(case.criterion, endurance, static)

    factors = {
        load: effects.of[load].tested or shigley.notch_factor(load, effects.of[load].peaks, tensile)
        for load in duty
    }
    tested = {load: effects.floor[load] for load in duty if load in effects.floor}
    floored = [load for load in tested if tested[load] > factors[load]]
    factors |= {load: tested[load] for load in floored}
    point = shigley.worst_point(duty, factors, effects.rule, line)
    if tested:  # the tests do not say where their peaks lie, so they add as at one point
        only_tested = {load: duty[load] for load in tested}
        by_tests = shigley.worst_point(only_tested, tested, AtOnePoint(), line)
        point = min(point, by_tests, key=lambda each: each.safety_factor)
    highest = case.peak_factor * shigley.highest_stress(duty, factors, effects.rule)

    values = [
        ("endurance_limit", "Endurance limit of the plain shaft", endurance, "Pa"),
        ("equivalent_amplitude", "Amplitude in the notch (von Mises)", point.amplitude, "Pa"),
        ("equivalent_mean_stress", "Mean stress in the notch (von Mises)", point.mean, "Pa"),
    ]
    values += [
        (f"notch_factor_{load}", f"Fatigue notch factor Kf in {load}", factor, "")
        for load, factor in factors.items()
    ]
    # The demand is the fully reversed stress that has the same safety factor.
    fatigue = Margin(endurance / point.safety_factor, point.safety_factor)
    if not point.amplitude:
        fatigue = Margin(0.0, math.inf, endurance)
    diagram = _shigley_diagram(line, at_yield, point)
    return Assessment(fatigue, Margin(highest, at_yield / highest), values, floored, [diagram])


def _shigley_diagram(line: shigley.Line, at_yield: float, point: shigley.WorstPoint) -> Haigh:
    angles = np.linspace(0, np.pi / 2, _CURVE_POINTS)
    shares = np.asarray(share_of_strength(line.criterion, np.cos(angles), np.sin(angles)))
    means = line.static_limit * np.sin(angles) / shares
    return Haigh(
        title=f"Von Mises' stress in the notch, with the limit “{line.criterion}”",
        limit=(means, line.endurance_limit * np.cos(angles) / shares),
        at_yield=at_yield,
        point=(point.mean, point.amplitude),
        overload=(point.mean * point.safety_factor, point.amplitude * point.safety_factor),
    )


METHODS = {"din-743": by_din_743, "shigley": by_shigley}
