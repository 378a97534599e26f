"""Converges the stress peaks of a notched bar under all its loads, on one series of meshes."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import fem
from fem.arrays import Floats, Indices, Mask
from fem.elasticity.gradient import largest_in_size, relative_gradient
from fem.elasticity.problem import solve_all
from models.notches.combining import OnTensors
from notchwork.core.solver import Solver

if TYPE_CHECKING:
    from geometry.parts.part import Part

# In harmonic bending, the first four stresses vary round the axis as cos θ, the others as sin θ.
_IN_PLANE = np.array([1.0, 1, 1, 1, 0, 0])


class Place(NamedTuple):
    """Where, and how, to seek a peak.

    Attributes:
        load: The name of its problem.
        within: Tells from their positions [m] which nodes of the notch to search; by default all.
        smoothing: Takes the stresses and positions of those nodes, and removes mesh scatter.
        as_shear: Seek von Mises' stress over √3, and not the largest principal stress.
    """

    load: str
    within: Callable[[Floats], Mask] | None = None
    smoothing: Callable[[Floats, Floats], Floats] | None = None
    as_shear: bool = False

    def nodes(self, mesh: fem.Mesh) -> Indices:
        """Its nodes on a `mesh`."""
        nodes = mesh.nodes("notch")
        return nodes if self.within is None else nodes[self.within(mesh.points[nodes])]

    def stress(self, solution: fem.Solution, nodes: Indices) -> Floats:
        """The stress that it seeks [Pa], at some `nodes` of a `solution`."""
        if self.as_shear:
            return solution.measure("von_mises", nodes) / math.sqrt(3)
        return largest_in_size(solution, nodes)


@dataclass(frozen=True)
class Analysis:
    """The outcome of `analyse`.

    Attributes:
        series: The estimate of each peak [Pa] by its name, and the last solution of each load.
        gradients: The relative stress gradient [1/m] at each peak, on each mesh.
        places: Where each peak was sought.
    """

    series: fem.Refinement[dict[str, fem.Solution]]
    gradients: Mapping[str, list[float]]
    places: Mapping[str, Place]

    def tensors(self) -> OnTensors:
        """The stresses of all loads at each node at which a peak was sought."""
        solutions = self.series.finest
        mesh = solutions["tension"].mesh
        nodes = np.unique(np.concatenate([place.nodes(mesh) for place in self.places.values()]))
        stress = {load: solution.stress[nodes] for load, solution in solutions.items()}
        if "bending_across" not in stress:
            stress["bending_across"] = stress["bending"] * (1 - _IN_PLANE)
            stress["bending"] = stress["bending"] * _IN_PLANE
        return OnTensors(**stress)


def analyse(
    solver: Solver,
    part: "Part",
    problems: Mapping[str, fem.Problem],
    places: Mapping[str, Place],
) -> Analysis:
    """Refine the mesh of a part until the peak in each place has settled.

    Args:
        solver: Has the case's tolerance and limits.
        part: The shape to mesh, with a region `notch`.
        problems: The loads, by name.
        places: Where to seek each peak, by the peak's name.
    """
    gradients: dict[str, list[float]] = {name: [] for name in places}

    def read(mesh: fem.Mesh) -> tuple[dict[str, fem.Solution], dict[str, fem.Reading]]:
        solutions = dict(zip(problems, solve_all(mesh, list(problems.values())), strict=True))
        readings = {}
        for name, place in places.items():
            solution = solutions[place.load]
            nodes = place.nodes(mesh)
            values = place.stress(solution, nodes)
            if place.smoothing:
                values = place.smoothing(values, mesh.points[nodes])
            readings[name] = fem.Reading(float(values.max()), nodes, values)
            peak = mesh.points[nodes[values.argmax()]]
            gradients[name].append(relative_gradient(mesh, partial(place.stress, solution), peak))
        return solutions, readings

    return Analysis(solver.refine(part, read), gradients, places)
