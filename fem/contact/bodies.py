"""The bodies of a contact model, before any contact joins them.

A *stacked* array has a row for each node: first those of the first body, then those of the
second, and so on. That is not the order of the nodes in the whole mesh.
"""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Indices, Mask
from fem.contact.caching import once_per_mesh
from fem.contact.sections import SectionIntegrals
from fem.elasticity.formulations import Axisymmetric, Formulation
from fem.elasticity.materials import Material
from fem.elasticity.problem import Problem, Solution, checked_solution
from fem.elasticity.supports import Constraints
from fem.errors import ModelError, SolverError
from fem.mesh import Mesh

# A body that is only carried along bears no force to measure its residual against. So that
# measure includes this share of the largest nodal stiffness times the largest displacement.
_UNLOADED_FORCE_SHARE = 1e-6
_MOST_RESIDUAL = 1e-5  # as in `require_balance`


class Body(NamedTuple):
    """One body.

    Attributes:
        mesh: Its own mesh.
        nodes: The numbers of its nodes in the whole mesh.
        rows: Its rows in a stacked array.
        material: Its material.
    """

    mesh: Mesh
    nodes: Indices
    rows: slice
    material: Material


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
        return _block_diagonal(blocks)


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
        parts = {name: _body(mesh, name) for name in problems}
        self.node_of_row = np.concatenate([nodes for _, nodes in parts.values()])
        if not np.array_equal(np.sort(self.node_of_row), np.arange(len(mesh.points))):
            raise ModelError(f"the bodies {list(problems)} do not make up the mesh, each part once")
        self.row_of_node = np.argsort(self.node_of_row)

        self.by_name: dict[str, Body] = {}
        start = 0
        for name, (part, nodes) in parts.items():
            rows = slice(start, start + len(nodes))
            self.by_name[name] = Body(part, nodes, rows, problems[name].material)
            start = rows.stop
        self.stiffness = self._assembled()

    def as_formulation(self, formulation: Formulation) -> "Bodies":
        """The same bodies in another `formulation`, such as another harmonic."""
        other = copy(self)
        other.formulation = formulation
        other.stiffness = other._assembled()
        return other

    def _assembled(self) -> sparse.csr_array:
        return _block_diagonal(
            [_stiffness(b.mesh, self.formulation, b.material) for b in self.by_name.values()]
        )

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
        least_force: float = 0.0,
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
            least_force: Errors are relative to this [N], if the forces here are smaller.
        """
        total_force = float(np.linalg.norm(contact_forces) + np.linalg.norm(loads))
        total_force = max(total_force, least_force)
        internal = (self.stiffness @ displacement.ravel()).reshape(displacement.shape)
        diagonal = self.stiffness.diagonal().reshape(displacement.shape)
        check = checked_solution if self.formulation.motions else _checked_harmonic
        solutions = {}
        for name, (mesh, _, rows, _) in self.by_name.items():
            elastic_force = float(diagonal[rows].max() * np.abs(displacement).max())
            solutions[name] = check(
                mesh,
                problems[name],
                supports.by_body[name],
                displacement=displacement[rows],
                applied=loads[rows] + contact_forces[rows],
                internal=internal[rows],
                force_scale=total_force + _UNLOADED_FORCE_SHARE * elastic_force,
                iterations=iterations,
                touching=touching[rows],
            )
        return solutions


def _checked_harmonic(
    mesh: Mesh,
    problem: Problem,
    constraints: Constraints,
    *,
    displacement: Floats,
    applied: Floats,
    internal: Floats,
    force_scale: float,
    iterations: int,
    touching: Mask | bool = False,
) -> Solution:
    """Like `checked_solution`, for a harmonic above 1, whose forces have no resultant to check."""
    unbalanced = internal - applied
    residual = float(np.linalg.norm(constraints.gather(unbalanced))) / (force_scale or 1.0)
    if not residual <= _MOST_RESIDUAL:
        raise SolverError(
            f"the residual is {residual:.1e}, above the limit of {_MOST_RESIDUAL:.0e}; "
            "check that the mesh is connected"
        )
    reactions = constraints.held_part(unbalanced)
    held = constraints.held | touching
    return Solution(mesh, problem, displacement, applied, reactions, held, residual, 0, iterations)


@once_per_mesh
def _body(mesh: Mesh, name: str) -> tuple[Mesh, Indices]:
    return mesh.body(name)


_integrals = once_per_mesh(SectionIntegrals)


def _stiffness(mesh: Mesh, formulation: Formulation, material: Material) -> sparse.csr_array:
    """The stiffness [N/m] of a `mesh` in a `formulation` and a `material`, without supports."""
    if mesh.dimension == 2:
        integrals = _integrals(mesh, isinstance(formulation, Axisymmetric))
        return integrals.stiffness(formulation, material)
    from fem.elasticity import solid_assembly  # Numba is slow to load, and 2D runs do without

    numbering = solid_assembly.Numbering.unconstrained(len(mesh.points))
    matrix = solid_assembly.assemble(mesh, formulation.elasticity(material), numbering)
    return sparse.csr_array(matrix.to_scipy())


def _block_diagonal(blocks: Sequence[sparse.csr_array]) -> sparse.csr_array:
    """SciPy's `block_diag` for square `blocks`, without its costly detour through coordinates."""
    sizes = np.cumsum([0, *(block.shape[0] for block in blocks)]).tolist()
    widened = [
        sparse.csr_array(
            (block.data, block.indices.astype(np.int32) + start, block.indptr.astype(np.int32)),
            shape=(block.shape[0], sizes[-1]),
        )
        for block, start in zip(blocks, sizes, strict=False)
    ]
    return sparse.csr_array(sparse.vstack(widened, format="csr"))
