"""The elastic solver against NAFEMS, Howland and Saint-Venant."""

from collections.abc import Iterator

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.specimens import Box, Ring, Strip
from notchwork.core.references import Comparison, Suite

ALPHA = {1: 0.20817, 2: 0.24588, 3: 0.26721, 4: 0.28167}
"""The coefficient α of a twisted rectangle, τ = T/(α a b²), by the ratio a/b of its sides."""

_HOWLAND = {0.1: 3.03, 0.2: 3.14, 0.3: 3.36, 0.4: 3.74, 0.5: 4.32}  # peak over gross stress, by d/W
_NAFEMS_ELLIPSES = (2, 1), (3.25, 2.75)  # the inner and outer semi-axes [m]
_TORQUE = 1000  # N·m


def _quarter_problem(
    supports: list["fem.Fixed"], load: "fem.Pressure", thickness: float = 0
) -> "fem.Problem":
    """A quarter of a steel part, in plane stress if it has a thickness."""
    formulation = fem.PlaneStress(thickness) if thickness else fem.Solid()
    held: list[fem.Fixed | fem.Symmetry] = [fem.Symmetry("x0"), fem.Symmetry("y0"), *supports]
    return fem.Problem(fem.Isotropic(210e9, 0.3), held, [load], formulation)


def _stress_yy(solution: "fem.Solution", point: Floats) -> float:
    """The normal stress along y [MPa] at the node that lies on a `point` [m]."""
    (node,) = np.flatnonzero(np.linalg.norm(solution.mesh.points - point, axis=1) < 1e-9)
    return float(solution.stress[node, 1]) / 1e6


def _nafems() -> Iterator[Comparison]:
    """LE1 and LE10, with their usual tolerances. LE10's is wider: its line support is singular."""
    point = np.array([[2.0, 0]])
    problem = _quarter_problem([], fem.Pressure("outer", -10e6), 0.1)
    solution = fem.solve(Ring(*_NAFEMS_ELLIPSES).mesh(0.4, [(point, 0.01)]), problem)
    yield Comparison(
        "LE1, elliptic membrane, σyy at D", 92.7, _stress_yy(solution, point), 0.01, "MPa"
    )

    point = np.array([[2.0, 0, 0.3]])
    problem = _quarter_problem(
        [fem.Fixed("outer", "xy"), fem.Fixed("waist", "z")], fem.Pressure("top", 1e6)
    )
    solution = fem.solve(Ring(*_NAFEMS_ELLIPSES, 0.6).mesh(0.35, [(point, 0.02)]), problem)
    yield Comparison("LE10, thick plate, σyy at D", -5.38, _stress_yy(solution, point), 0.02, "MPa")


def _howland() -> Iterator[Comparison]:
    watch = fem.Watch(_quarter_problem([], fem.Pressure("end", -1.0), 1.0), "hole")
    for hole, reference in _HOWLAND.items():
        peak = fem.converge(Strip(hole).mesh, {"kt": watch}, tolerance=0.002).estimates["kt"]
        # Howland's series was cut short, which leaves up to 1 % in the published values.
        yield Comparison(f"Gross Kt, d/W = {hole}", reference, peak.value or np.nan, 0.01)


def _saint_venant() -> Iterator[Comparison]:
    torque = fem.Resultant("z1", moment=(0, 0, _TORQUE))
    problem = fem.Problem(fem.Isotropic(210e9, 0.3), [fem.Fixed("z0")], [torque])
    for ratio in 1, 3:
        a, b = 0.1 * ratio, 0.1
        length = 0.6 * ratio
        middle = np.array([a / 2, 0, length / 2])
        solution = fem.solve(Box(a, b, length).mesh(0.6, [(middle[None], 0.008)]), problem)
        nodes = solution.mesh.nodes("y0")
        near = nodes[np.linalg.norm(solution.mesh.points[nodes] - middle, axis=1) < 0.01]
        found = solution.measure("principal", near).max()
        exact = _TORQUE / (ALPHA[ratio] * a * b**2)
        # 1 % is the default tolerance. Three widths from the ends, their effect is far smaller.
        yield Comparison(
            f"Shear stress, a/b = {ratio}", exact / 1e6, float(found) / 1e6, 0.01, "MPa"
        )


SUITES = [
    Suite("nafems", "NAFEMS linear elastic benchmarks LE1 and LE10", _nafems),
    Suite("howland", "Howland's hole in a long strip under tension", _howland),
    Suite("saint-venant", "Saint-Venant's series for a twisted rectangular bar", _saint_venant),
]
