"""Whole runs from STEP files, against exact solutions, NAFEMS and NGSolve."""

import math
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fem.errors import SolverError
from geometry.parts.machine_specimens import Lug, Tube, TwoLayers
from geometry.parts.part import Part
from geometry.parts.specimens import Ring
from notchwork.core.references import Comparison, Suite
from notchwork.core.results import Result
from notchwork.kinds.running import run

_TOLERANCE = 0.01  # the default one of a run


def near(x: float, y: float, z: float) -> list[dict[str, list[str]]]:
    """The value of a key that picks what is nearest to the point `x`, `y`, `z` [mm]."""
    return [{"near": [f"{length} mm" for length in (x, y, z)]}]


def _converged(part: Part, **keys: Any) -> Result:
    """Write a `part` as a STEP file, and run a case with these `keys` on it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "part.step")
        part.write_step(path)
        result = run({"kind": "solid", "file": path, **keys})
    if not result.converged:
        raise SolverError(" ".join(result.warnings))
    return result


def _megapascals(result: Result, name: str) -> float:
    return result.number(name) / 1e6


def lug() -> Iterator[Comparison]:
    """A clamped lug under a pin. The limit holds the tolerance and the reference's own error."""
    hole = near(70, 0, 5)
    result = _converged(
        Lug(length=0.06, width=0.04, hole=0.02, thickness=0.01),
        supports=[{"faces": near(0, 0, 5)}],
        loads=[{"faces": hole, "bearing": ["10 kN", "0 N", "0 N"]}],
        watch=[{"name": "hole", "faces": hole}],
    )
    found = _megapascals(result, "hole_stress")
    yield Comparison("Lug under a pin, against NGSolve", 161.0, found, 0.015, "MPa")


def thick_plate() -> Iterator[Comparison]:
    """NAFEMS LE10, whose pressure is reversed so that σyy at D is the largest principal stress."""
    side = math.sqrt(0.5)
    inner, outer = (2000 * side, 1000 * side), (3250 * side, 2750 * side)
    mirrors = [face for z in (-150, 150) for face in (*near(0, 2000, z), *near(2600, 0, z))]
    result = _converged(
        Ring((2, 1), (3.25, 2.75), 0.6),
        bodies=[1, 2],
        youngs_modulus="210 GPa",
        supports=[
            {"faces": mirrors, "hold": "normal"},
            {"faces": near(*outer, -150) + near(*outer, 150), "hold": "xy"},
            {"edges": near(*outer, 0), "hold": "z"},
        ],
        loads=[{"faces": near(1800, 1400, 300), "pressure": "-1 MPa"}],
        watch=[{"name": "inner", "faces": near(*inner, 150)}],
    )
    found = _megapascals(result, "inner_stress")
    # The usual 2 %: the benchmark's line support is singular.
    yield Comparison("NAFEMS LE10, size of σyy at D", 5.38, found, 0.02, "MPa")


def tube() -> Iterator[Comparison]:
    """Lamé's tube with open ends, which needs no support."""
    inner, outer, pressure = 10, 20, 100  # mm, mm, MPa
    bore = near(inner, 0, 5)
    result = _converged(
        Tube(inner / 1e3, outer / 1e3, 0.01),
        loads=[{"faces": bore, "pressure": f"{pressure} MPa"}],
        watch=[{"name": "bore", "faces": bore}],
    )
    exact = pressure * (outer**2 + inner**2) / (outer**2 - inner**2)
    found = _megapascals(result, "bore_stress")
    yield Comparison("Lamé's tube, hoop stress in the bore", exact, found, _TOLERANCE, "MPa")


def disc() -> Iterator[Comparison]:
    """A thin solid disc that spins freely. Its thickness changes the values by under 0.1 %."""
    radius, speed, density, modulus, ratio = 0.457, 300, 7800, 210e9, 0.28
    result = _converged(
        Tube(0, radius, 0.04),
        youngs_modulus=f"{modulus} Pa",
        poissons_ratio=ratio,
        density=f"{density} kg/m^3",
        loads=[{"speed": f"{speed} rad/s", "axis": "z"}],
    )
    scale = density * (speed * radius) ** 2
    centre, found = (3 + ratio) * scale / 8e6, _megapascals(result, "peak_stress")
    yield Comparison("Rotating disc, stress at the centre", centre, found, _TOLERANCE, "MPa")
    # The radial movement is greatest a little inside the rim.
    share = math.sqrt((3 + ratio) / (3 + 3 * ratio))
    growth = (1 - ratio) * (3 + ratio) * share * scale * radius / (12 * modulus)
    moved = result.number("max_displacement")
    yield Comparison(
        "Rotating disc, largest displacement", 1e6 * growth, 1e6 * moved, _TOLERANCE, "µm"
    )


def bimetal() -> Iterator[Comparison]:
    """A quarter of a strip of steel and aluminium, against Timoshenko (1925).

    Away from its edges the strip is stressed alike along x and y, so that E/(1 − ν) stands for E.
    """
    length, width, layer, heat, ratio = 30, 6, 1, 100, 0.3  # mm, mm, mm, K
    moduli, expansions = (210e3, 70e3), (12e-6, 23e-6)  # MPa and 1/K; below, and above
    sides = [face for z in (-0.5, 0.5) for face in (*near(0, 3, z), *near(15, 0, z))]
    result = _converged(
        TwoLayers(length / 1e3, width / 1e3, layer / 1e3, patch=1e-3),
        poissons_ratio=ratio,
        bodies=[
            {"number": number, "youngs_modulus": f"{e} MPa", "thermal_expansion": f"{alpha} 1/K"}
            for number, e, alpha in zip((1, 2), moduli, expansions, strict=True)
        ],
        supports=[{"faces": sides, "hold": "normal"}, {"points": near(0, 0, 0), "hold": "z"}],
        loads=[{"temperature_change": f"{heat} K"}],
        watch=[{"name": "top", "faces": near(0.5, 0.5, layer)}],
    )
    lower, upper = (modulus / (1 - ratio) for modulus in moduli)
    mismatch = (expansions[1] - expansions[0]) * heat
    curvature = 12 * mismatch / layer / (14 + lower / upper + upper / lower)
    mean_stress = curvature * layer * (lower + upper) / 12  # its size, in either layer
    top = curvature * upper * layer / 2 - mean_stress
    found = _megapascals(result, "top_stress")
    yield Comparison("Bimetal strip, stress on the aluminium", top, found, _TOLERANCE, "MPa")

    reach = math.hypot(length, width)
    growth = (expansions[1] * heat + top / upper) * reach
    corner = math.hypot(curvature * reach**2 / 2, growth)
    moved = 1e3 * result.number("max_displacement")
    # Timoshenko leaves out the free edges, which reach about a thickness into the strip.
    yield Comparison("Bimetal strip, movement of a corner", corner, moved, 0.02, "mm")


def _comparisons() -> Iterator[Comparison]:
    for specimen in lug, thick_plate, tube, disc, bimetal:
        yield from specimen()


SUITES = [
    Suite(
        "own-solids",
        "Whole runs from STEP files: exact solutions, NAFEMS LE10, and a lug by NGSolve at order 4",
        _comparisons,
        slow=True,
    )
]
