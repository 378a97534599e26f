"""The notched shaft against other solvers, exact limits, and the examples of its two methods."""

from collections.abc import Iterator
from typing import Any

from notchwork.core.references import Comparison, Suite
from notchwork.core.results import Result
from notchwork.kinds.running import run

ALLOWED = 0.01  # the FEM values' tolerance; the printed examples round each step to three digits

NGSOLVE_SHAFT = {"diameter": "50 mm", "hole_diameter": "10 mm", "bore_diameter": "25 mm"}
NGSOLVE = {"kt_tension": 3.394, "kt_bending": 3.108, "kt_torsion": 3.966}
"""By benchmarks/ngsolve_cross_hole.py, at order 4; order 3 differs by at most 0.15 %."""

SAINT_VENANT = {(40, 0.4): 2.767, (40, 0.25): 3.177, (100, 0.6): 2.932, (100, 0.4): 3.318}
"""Kt in torsion of an endless standard keyway, by diameter and radius [mm]."""

_TEMPERED_1000 = {"tensile_strength": "1000 MPa", "yield_strength": "800 MPa"}
DIN_EXAMPLES: dict[str, tuple[dict[str, Any], float, float]] = {
    "shoulder": (
        {
            "large_diameter": "50 mm",
            "small_diameter": "42 mm",
            "radius": "5 mm",
            "bending_moment": {"mean": "3637 N*m", "amplitude": "363.7 N*m"},
            "torque": {"mean": "1455 N*m", "amplitude": "436.4 N*m"},
            "roughness": "5 um",
            **_TEMPERED_1000,
        },
        2.62,
        1.40,
    ),
    "keyway": (
        {
            "diameter": "50 mm",
            "bending_moment": {"amplitude": "1200 N*m"},
            "torque": "3000 N*m",
            "peak_factor": 1.5,
            "tensile_strength": "1100 MPa",
            "yield_strength": "900 MPa",
        },
        1.27,
        2.57,
    ),
    "ring-groove": (
        {
            "large_diameter": "80 mm",
            "bending_moment": {"mean": "8000 N*m", "amplitude": "2500 N*m"},
            "tensile_strength": "570 MPa",
            "yield_strength": "335 MPa",
            "steel": "structural",
            "roughness": "25 um",
            "overload": "proportional",
        },
        1.19,
        1.66,
    ),
}
"""By notch: the keys, and the printed safety factors on fatigue and on yielding."""

SHIGLEY_EXAMPLE = {
    "large_diameter": "1.65 in",
    "small_diameter": "1.1 in",
    "radius": "0.11 in",
    "bending_moment": "1260 lbf*in",
    "rotating": True,
    "torque": "1100 lbf*in",
    "tensile_strength": "105 ksi",
    "yield_strength": "82 ksi",
    "method": "shigley",
    "kt": {"bending": 1.68, "torsion": 1.42},
}


def shaft(notch: str, keys: dict[str, Any], *, fem: bool = True) -> Result:
    """Run a shaft with this `notch` and these `keys`, with `fem` or without."""
    return run({"kind": "notched-shaft", "notch": notch, **keys}, fem=fem)


def examples() -> Iterator[Comparison]:
    """The worked examples of both methods, each with its own notch factors."""
    for notch, (keys, fatigue, yielding) in DIN_EXAMPLES.items():
        result = shaft(notch, keys | {"notch_factors": "din-743"}, fem=False)
        for mode, printed in ("fatigue", fatigue), ("yield", yielding):
            found = result.number(f"{mode}_safety_factor")
            yield Comparison(f"DIN 743, {notch}, safety factor on {mode}", printed, found, ALLOWED)
    for criterion, printed in ("goodman", 1.63), ("asme-elliptic", 1.88):
        result = shaft("shoulder", SHIGLEY_EXAMPLE | {"criterion": criterion}, fem=False)
        found = result.number("fatigue_safety_factor")
        yield Comparison(f"Shigley 7-1, safety factor by {criterion}", printed, found, ALLOWED)
    found = result.number("yield_safety_factor")
    yield Comparison("Shigley 7-1, safety factor on yield", 4.50, found, ALLOWED)


def against_ngsolve() -> Iterator[Comparison]:
    """A cross hole in a tube."""
    result = shaft("cross-hole", NGSOLVE_SHAFT)
    for name, reference in NGSOLVE.items():
        title = f"Cross hole of 10 mm in a tube of 50/25 mm, {name}, NGSolve"
        yield Comparison(title, reference, result.number(name), ALLOWED)


def long_keyway(diameter: int, radius: float, tolerance: float = 0.01) -> Comparison:
    """The middle of a long keyway, by `diameter` and `radius` [mm], to an FEM `tolerance`."""
    sizes = {"diameter": diameter, "radius": radius, "length": 3 * diameter}
    keys = {name: f"{size} mm" for name, size in sizes.items()}
    found = shaft("keyway", keys | {"tolerance": tolerance}).number("kt_torsion_run")
    title = f"Long keyway, d = {diameter} mm, r = {radius} mm, Saint-Venant's torsion"
    return Comparison(title, SAINT_VENANT[diameter, radius], found, ALLOWED)


def _small_hole() -> Iterator[Comparison]:
    """Kirsch's plane solution. A deep hole's peak, just inside its mouth, is up to 3 % higher."""
    result = shaft("cross-hole", {"diameter": "100 mm", "hole_diameter": "1 mm"})
    for load, plane in ("tension", 3), ("torsion", 4):
        found = result.number(f"kt_{load}")
        yield Comparison(f"Cross hole of 0.01 d in {load}, Kirsch's plate", plane, found, 0.04)


def _by_fem() -> Iterator[Comparison]:
    yield from against_ngsolve()
    yield from _small_hole()
    for diameter, radius in SAINT_VENANT:
        yield long_keyway(diameter, radius)


SUITES = [
    Suite(
        "shaft-fatigue",
        "DIN 743, supplement 1, and Shigley's Mechanical Engineering Design, Example 7-1",
        examples,
        remarks="The printed values are as public secondary sources quote them. Each example takes "
        "its own notch factors, so these rows test the methods, and not our Kt.",
    ),
    Suite(
        "notched-shaft",
        "Kt of cross holes and keyways by NGSolve, Kirsch and Saint-Venant",
        _by_fem,
        slow=True,
        remarks="NGSolve's values are from `benchmarks/ngsolve_cross_hole.py`. Those of "
        "Saint-Venant's torsion are from a boundary-element solution of the section, settled to "
        "0.001; the keyways are three diameters long. In a deep hole, the peak lies just inside "
        "the mouth and exceeds that of a thin plate by up to 3 %, to which the tolerance is added.",
    ),
]
