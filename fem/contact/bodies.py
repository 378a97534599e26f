"""The bodies of a contact model, before any contact joins them.

A *stacked* array has a row for each node: first those of the first body, then those of the
second, and so on. That is not the order of the nodes in the whole mesh.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Indices, Mask
from fem.elasticity import section_system
from fem.elasticity.problem import Problem, Solution, checked_solution
from fem.elasticity.supports import Constraints
from fem.errors import ModelError
from fem.mesh import Mesh

# A body that is only carried along bears no force to measure its residual against. So that
# measure includes this share of the largest nodal stiffness times the largest displacement.
_UNLOADED_FORCE_SHARE = 1e-6


class Body(NamedTuple):
    """One body.

    Attributes:
        mesh: Its own mesh.
        nodes: The numbers of its nodes in the whole mesh.
        rows: Its rows in a stacked array.
        stiffness: Its stiffness without supports [N/m].
    """

    mesh: Mesh
    nodes: Indices
    rows: slice
    stiffness: sparse.csr_array


@dataclass(frozen=True, eq=False)
class Supports:
    """The constraints of each body by its name, and the same as stacked arrays."""

    by_body: Mapping[str, Constraints]

    @property
    def fixed(self) -> Mask:
        """Which displacement components are prescribed."""
        return np.vstack([body.fixed for body in self.by_body.values()])

    @property
    def followers(self) -> Mask:
        """Which displacement components are tied to another."""
        return np.vstack([body.followers for body in self.by_body.values()])

    @property
    def prescribed(self) -> Floats:
        """The prescribed displacements [m]."""
        return np.vstack([body.prescribed for body in self.by_body.values()])

    def expansion(self) -> sparse.csr_array:
        """`Constraints.expansion` for all bodies."""
        blocks = [body.expansion() for body in self.by_body.values()]
        return sparse.csr_array(sparse.block_diag(blocks, format="csr"))


class Bodies:
    """A mesh, split into its bodies.

    Args:
        mesh: The mesh of all bodies.
        problems: Each body's problem, by the name of any region on that body.

    Attributes:
        by_name: Each body.
        node_of_row: For each stacked row, its node in the whole mesh.
        row_of_node: For each node of the whole mesh, its stacked row.
        stiffness: The stiffness [N/m] for stacked, flattened displacements.
    """

    def __init__(self, mesh: Mesh, problems: Mapping[str, Problem]) -> None:
        self.mesh = mesh
        self.formulation = next(iter(problems.values())).formulation
        if any(problem.formulation != self.formulation for problem in problems.values()):
            raise ModelError("the bodies have different formulations; give all the same")
        parts = {name: mesh.body(name) for name in problems}
        self.node_of_row = np.concatenate([nodes for _, nodes in parts.values()])
        if not np.array_equal(np.sort(self.node_of_row), np.arange(len(mesh.points))):
            raise ModelError(f"the bodies {list(problems)} do not make up the mesh, each part once")
        self.row_of_node = np.argsort(self.node_of_row)

        self.by_name: dict[str, Body] = {}
        start = 0
        for name, (part, nodes) in parts.items():
            rows = slice(start, start + len(nodes))
            self.by_name[name] = Body(part, nodes, rows, _stiffness(part, problems[name]))
            start = rows.stop
        matrices = [body.stiffness for body in self.by_name.values()]
        self.stiffness = sparse.block_diag(matrices, format="csr")

    def supports(self, problems: Mapping[str, Problem]) -> Supports:
        """The supports of the bodies' `problems`."""
        return Supports(
            {
                name: Constraints(body.mesh, self.formulation, problems[name].supports)
                for name, body in self.by_name.items()
            }
        )

    def loads(self, problems: Mapping[str, Problem]) -> Floats:
        """The loads of the bodies' `problems`, as stacked nodal forces [N]."""
        return np.vstack([problems[name].forces(body.mesh) for name, body in self.by_name.items()])

    def solutions(
        self,
        problems: Mapping[str, Problem],
        supports: Supports,
        *,
        displacement: Floats,
        loads: Floats,
        contact_forces: Floats,
        touching: Mask,
        iterations: int,
    ) -> dict[str, Solution]:
        """Split a solution by body, and check that each body is in equilibrium.

        Args:
            problems: Each body's problem.
            supports: Their supports.
            displacement: Stacked displacements [m].
            loads: Stacked nodal loads [N].
            contact_forces: Stacked nodal forces from the contacts [N].
            touching: Which stacked rows lie on a contact.
            iterations: How many the contact took.
        """
        total_force = float(np.linalg.norm(contact_forces) + np.linalg.norm(loads))
        solutions = {}
        for name, (mesh, _, rows, stiffness) in self.by_name.items():
            moved = displacement[rows]
            elastic_force = float(stiffness.diagonal().max() * np.abs(displacement).max())
            solutions[name] = checked_solution(
                mesh,
                problems[name],
                supports.by_body[name],
                displacement=moved,
                applied=loads[rows] + contact_forces[rows],
                internal=(stiffness @ moved.ravel()).reshape(moved.shape),
                force_scale=total_force + _UNLOADED_FORCE_SHARE * elastic_force,
                iterations=iterations,
                touching=touching[rows],
            )
        return solutions


def _stiffness(mesh: Mesh, problem: Problem) -> sparse.csr_array:
    """The stiffness [N/m] of a `mesh` of the material of `problem`, without supports."""
    if mesh.dimension == 2:
        return section_system.assemble(mesh, problem.formulation, problem.material)
    from fem.elasticity import solid_assembly  # Numba is slow to load, and 2D runs do without

    elasticity = problem.formulation.elasticity(problem.material)
    numbering = solid_assembly.Numbering.unconstrained(len(mesh.points))
    return sparse.csr_array(solid_assembly.assemble(mesh, elasticity, numbering).to_scipy())
