"""A linear elastic problem, and its checked solution."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Protocol

import meshio
import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.elasticity import stress
from fem.elasticity.equilibrium import require_balance, require_held
from fem.elasticity.formulations import Axisymmetric, Formulation, Solid
from fem.elasticity.loads import Load
from fem.elasticity.materials import Material
from fem.elasticity.recovery import recover
from fem.elasticity.section_system import SectionSystem
from fem.elasticity.stress import Measure
from fem.elasticity.supports import Constraints, Support
from fem.errors import ModelError
from fem.mesh import Mesh

# Round the axis. Steps of 3° miss a maximum between them by at most 1 - cos 1.5° = 0.03 %.
_ANGLES = np.linspace(0, np.pi, 61)


@dataclass(frozen=True)
class Problem:
    """A linear elastic problem. It refers to regions by name, and so suits any mesh of a part.

    Attributes:
        material: `Isotropic` or `Orthotropic`.
        supports: Such as `Fixed` and `Symmetry`. Together they must stop every rigid motion.
        loads: Such as `Pressure` and `Resultant`.
        formulation: How the mesh stands for the body; by default, as a 3D `Solid`.
    """

    material: Material
    supports: Sequence[Support]
    loads: Sequence[Load]
    formulation: Formulation = field(default_factory=Solid)

    def forces(self, mesh: Mesh) -> Floats:
        """The sum of the loads as forces [N], with a row for each node of `mesh`."""
        zeros = np.zeros((len(mesh.points), self.formulation.components))
        forces = sum((load.forces(mesh, self.formulation) for load in self.loads), zeros)
        if not np.isfinite(forces).all():
            raise ModelError("a load is not a finite number")
        return forces


class Peak(NamedTuple):
    """The highest stress [Pa] in a region on one mesh, and where it is [m]."""

    value: float
    location: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """A solved problem whose forces balance. Each array has a row for each node.

    Attributes:
        mesh: The mesh.
        problem: What was solved.
        displacement: The displacements [m].
        applied: The loads as nodal forces [N].
        reactions: The forces of the supports on the body [N].
        held: The nodes on which a support, a tie or a contact acts.
        residual: The out-of-balance nodal forces, relative to the load.
        imbalance: The net force or moment of loads and reactions, relative to their sizes' sum.
        iterations: Those of the 3D solver or of the contact; 0 for a direct solve.
    """

    mesh: Mesh
    problem: Problem
    displacement: Floats
    applied: Floats
    reactions: Floats
    held: Mask
    residual: float
    imbalance: float
    iterations: int

    @cached_property
    def stress(self) -> Floats:
        """Nodal stress [Pa] in the order xx, yy, zz, xy, yz, xz."""
        problem = self.problem
        elasticity = problem.formulation.elasticity(problem.material)
        return recover(
            self.mesh, problem.formulation, elasticity, self.displacement, problem.loads, self.held
        )

    def measure(self, name: Measure, nodes: Indices | slice = slice(None)) -> Floats:
        """A stress measure [Pa] at nodes; in harmonic bending, its highest value round the axis.

        Args:
            name: "principal" for the largest principal stress, or "von_mises".
            nodes: The nodes' numbers; by default, all nodes.
        """
        chosen = self.stress[nodes]
        if self.problem.formulation != Axisymmetric(harmonic=1):
            return stress.measure(chosen, name)
        values = [stress.measure(stress.at_angle(chosen, angle), name) for angle in _ANGLES]
        return np.asarray(np.max(values, axis=0))

    def peak(self, region: str, measure: Measure = "principal") -> Peak:
        """The highest nodal stress [Pa] in a region, and its position [m].

        Args:
            region: The region's name.
            measure: "principal" for the largest principal stress, or "von_mises".
        """
        nodes = self.mesh.nodes(region)
        values = self.measure(measure, nodes)
        return Peak(float(values.max()), self.mesh.points[nodes[values.argmax()]])


class _System(Protocol):
    """The equations of one mesh, material and set of supports."""

    def internal_forces(self, displacement: Floats) -> Floats: ...
    def solve(self, load: Floats) -> tuple[Floats, int]: ...


def solve(mesh: Mesh | meshio.Mesh, problem: Problem) -> Solution:
    """Solve a problem on one mesh. For a value with a known error, use `converge`.

    Args:
        mesh: Quadratic triangles or tetrahedra [m], with the regions that the problem names.
        problem: The material, supports and loads.

    Raises:
        ModelError: If the problem does not suit the mesh, or the part is not held.
        SolverError: If the forces of the answer do not balance.
    """
    return solve_all(mesh, [problem])[0]


def solve_all(mesh: Mesh | meshio.Mesh, problems: Sequence[Problem]) -> list[Solution]:
    """Solve `problems` on a `mesh`. Those that differ only in their loads share one stiffness."""
    if not isinstance(mesh, Mesh):
        mesh = Mesh.from_meshio(mesh)
    solutions: dict[int, Solution] = {}
    for index, problem in enumerate(problems):
        if index in solutions:
            continue
        formulation = problem.formulation
        if mesh.dimension != formulation.dimension:
            raise ModelError(f"{formulation} needs a {formulation.dimension}D mesh")
        constraints = Constraints(mesh, formulation, problem.supports)
        require_held(mesh, formulation, constraints)
        system = _system(mesh, problem, constraints)
        for place, other in enumerate(problems):
            alike = (other.material, other.formulation) == (problem.material, formulation)
            if alike and other.supports is problem.supports:
                solutions[place] = _solved(mesh, other, constraints, system)
    return [solutions[index] for index in range(len(problems))]


def _solved(mesh: Mesh, problem: Problem, constraints: Constraints, system: _System) -> Solution:
    """Solve a `problem` on a `system` that was built for its material and its `constraints`."""
    applied = problem.forces(mesh)
    driving = applied
    if constraints.prescribed.any():
        driving = applied - system.internal_forces(constraints.prescribed)
    moved, iterations = system.solve(driving)
    displacement = moved + constraints.prescribed
    return checked_solution(
        mesh,
        problem,
        constraints,
        displacement=displacement,
        applied=applied,
        internal=system.internal_forces(displacement),
        force_scale=float(np.linalg.norm(constraints.gather(driving))),
        iterations=iterations,
    )


def checked_solution(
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
    """Make the `Solution` of a solve, if its forces balance.

    Args:
        mesh: The body's mesh.
        problem: What was solved.
        constraints: The problem's supports on this mesh.
        displacement: The solved nodal displacements [m].
        applied: The nodal loads [N].
        internal: The nodal forces [N] that hold the displacement.
        force_scale: The norm of the forces that drove the solve [N].
        iterations: How many the solve took.
        touching: The nodes on which another body presses.
    """
    reactions, residual, imbalance = require_balance(
        mesh, problem.formulation, constraints, applied, internal, force_scale
    )
    held = constraints.held | touching
    return Solution(
        mesh, problem, displacement, applied, reactions, held, residual, imbalance, iterations
    )


def _system(mesh: Mesh, problem: Problem, constraints: Constraints) -> _System:
    if mesh.dimension == 2:
        return SectionSystem(mesh, problem.formulation, problem.material, constraints)
    # Numba is slow to load, and 2D runs do without.
    from fem.elasticity.solid_system import SolidSystem

    return SolidSystem(mesh, problem.formulation, problem.material, constraints)


def load_solid_solver() -> None:
    """Load the 3D solver ahead of its use; Numba takes most of a second to start."""
    from fem.elasticity import solid_kernels, solid_system  # noqa: F401

    no_cells = np.zeros((0, 10), dtype=np.uint32)
    solid_kernels.lower_pattern(no_cells, 0)
