"""A field on a mesh: its VTU file, and what a picture must know beside that."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

import meshio
import numpy as np

import fem
from fem.arrays import Floats
from fem.elasticity.stress import measure
from fem.elements import CELL_TYPES

Symmetry = Literal["none", "half-turn", "revolved", "harmonic"]

BODY_ARRAY = "body"
"""The nodal array that holds each node's index in `Field.bodies`."""


@dataclass(frozen=True, eq=False)
class Field:
    """Values at the nodes of a mesh, to be saved and pictured.

    Attributes:
        title: The heading of its pictures.
        mesh: The mesh [m].
        arrays: Nodal arrays in SI units, by name. Pictures are coloured by the first.
        caption: What the first array is, for the colour bar.
        unit: The SI unit of the first array.
        symmetry: How a picture completes the part: "half-turn" adds the other half; "revolved"
            turns a section about y; "harmonic" also varies its stress round the axis.
        marks: Names of the results whose peaks are marked.
        problem: The elastic problem, if it can be written as an input deck.
        bodies: The names of the bodies of an assembly. `arrays` then includes `BODY_ARRAY`.
        has_higher_orders: Whether the mesh was solved with elements of more than second order.
    """

    title: str
    mesh: fem.Mesh
    arrays: dict[str, Floats]
    caption: str
    unit: str
    symmetry: Symmetry = "none"
    marks: Sequence[str] = ()
    problem: fem.Problem | None = None
    bodies: Sequence[str] = ()
    has_higher_orders: bool = False

    def write(self, path: Path) -> None:
        """Write the mesh and the arrays to the VTU file `path`."""
        mesh = self.mesh
        cells = [(CELL_TYPES[mesh.dimension], mesh.cells.astype(np.int32))]
        arrays = {name: values.astype(np.float32) for name, values in self.arrays.items()}
        meshio.vtu.write(path, meshio.Mesh(in_space(mesh.points), cells, point_data=arrays))

    def to_dict(self) -> dict[str, Any]:
        """What result.json keeps, so that the VTU file can be shown again."""
        return {
            "title": self.title,
            "array": next(iter(self.arrays)),
            "caption": self.caption,
            "unit": self.unit,
            "symmetry": self.symmetry,
            "marks": list(self.marks),
            "bodies": list(self.bodies),
        }


def in_space(vectors: Floats) -> Floats:
    """Rows of `vectors`, padded with zeros to three components."""
    return np.pad(vectors, ((0, 0), (0, 3 - vectors.shape[1])))


def stress_field(title: str, solution: fem.Solution, marks: Sequence[str]) -> Field:
    """The stresses [Pa] and displacements [m] of an elastic solution.

    Args:
        title: The heading of its pictures.
        solution: The solution.
        marks: Names of the results whose peaks are marked.
    """
    problem = solution.problem
    symmetry: Symmetry = "none"
    if isinstance(problem.formulation, fem.Axisymmetric):
        symmetry = "harmonic" if problem.formulation.harmonic else "revolved"
    elif any(isinstance(support, fem.HalfTurn) for support in problem.supports):
        symmetry = "half-turn"
    arrays = {
        "principal_stress": measure(solution.stress, "principal"),
        "von_mises_stress": measure(solution.stress, "von_mises"),
        "stress": solution.stress,
        "displacement": in_space(solution.displacement),
    }
    caption = "Largest principal stress"
    field = Field(title, solution.mesh, arrays, caption, "Pa", symmetry, marks, problem)
    return replace(field, has_higher_orders=solution.order > 2)
