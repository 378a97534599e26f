"""A field on a mesh: its VTU file, and what a picture must know beside that."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import meshio
import numpy as np

import fem
from fem.arrays import Floats
from fem.elements import CELL_TYPES

Symmetry = Literal["none", "half-turn", "revolved", "harmonic"]


@dataclass(frozen=True, eq=False)
class Field:
    """Nodal arrays in SI units. Pictures colour by the first, and mark the results in `marks`."""

    title: str
    mesh: fem.Mesh
    arrays: dict[str, Floats]
    caption: str
    unit: str
    symmetry: Symmetry = "none"
    marks: Sequence[str] = ()
    problem: fem.Problem | None = None

    def write(self, path: Path) -> None:
        """Write the VTU file."""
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
        }


def in_space(vectors: Floats) -> Floats:
    """Vectors with three components."""
    return np.pad(vectors, ((0, 0), (0, 3 - vectors.shape[1])))


def stress_field(title: str, solution: fem.Solution, marks: Sequence[str]) -> Field:
    """The stresses and displacements of a solution."""
    from fem.elasticity.stress import measure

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
    return Field(title, solution.mesh, arrays, caption, "Pa", symmetry, marks, problem)
