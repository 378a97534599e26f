"""A linear elastic problem, and its checked solution."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Protocol

import meshio
import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.elasticity import stress
from fem.elasticity.formulations import Axisymmetric, Formulation, Solid
from fem.elasticity.loads import Load
from fem.elasticity.materials import Material
from fem.elasticity.recovery import recover
from fem.elasticity.stress import Measure
from fem.elasticity.supports import Constraints, Support
from fem.errors import ModelError, SolverError
from fem.linear.section import SectionSystem
from fem.mesh import Mesh

# A sound solve leaves about 1e-8. Round-off in a slender part can leave a hundred times that,
# while an answer that is wrong enough to matter leaves far more.
_CHECK_LIMIT = 1e-5


@dataclass(frozen=True)
class Problem:
    """Material, supports and loads, in terms of region names and so for any mesh of a part."""

    material: Material
    supports: Sequence[Support]
    loads: Sequence[Load]
    formulation: Formulation = field(default_factory=Solid)

    def forces(self, mesh: Mesh) -> Floats:
        """All loads as forces [N], a row for each node."""
        none = np.zeros((len(mesh.points), self.formulation.components))
        forces = sum((load.forces(mesh, self.formulation) for load in self.loads), none)
        if not np.isfinite(forces).all():
            raise ModelError("a load is not a finite number")
        return forces


class Peak(NamedTuple):
    """The highest stress [Pa] in a region on one mesh, and where it is [m]."""

    value: float
    location: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """Displacements [m], applied forces and reactions [N], with a row for each node.

    `residual` is the out-of-balance nodal force relative to the load. `imbalance` is the net
    force or moment of loads and reactions, relative to the sum of their sizes. `held` marks the
    nodes on which a support, a tie or a contact acts.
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
        """A stress measure at nodes; in harmonic bending, its highest value round the axis."""
        chosen = self.stress[nodes]
        if self.problem.formulation != Axisymmetric(harmonic=1):
            return stress.measure(chosen, name)
        # Steps of 3° miss a maximum between them by at most 1 - cos 1.5° = 0.03 %.
        angles = np.linspace(0, np.pi, 61)
        return np.asarray(
            np.max([stress.measure(stress.at_angle(chosen, a), name) for a in angles], axis=0)
        )

    def peak(self, region: str, measure: Measure = "principal") -> Peak:
        """The highest nodal value of a stress measure in a region."""
        nodes = self.mesh.nodes(region)
        values = self.measure(measure, nodes)
        return Peak(float(values.max()), self.mesh.points[nodes[values.argmax()]])


class _System(Protocol):
    def forces(self, displacement: Floats) -> Floats: ...
    def solve(self, load: Floats) -> tuple[Floats, int]: ...


def solve(mesh: Mesh | meshio.Mesh, problem: Problem) -> Solution:
    """Solve on one mesh, and refuse an answer whose residual or equilibrium is off."""
    return solve_all(mesh, [problem])[0]


def solve_all(mesh: Mesh | meshio.Mesh, problems: Sequence[Problem]) -> list[Solution]:
    """Solve several problems; those that differ only in their loads share one stiffness."""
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
        _require_held(_rigid_motions(mesh, formulation, constraints), constraints)
        system = _system(mesh, problem, constraints)
        for place, other in enumerate(problems):
            alike = (other.material, other.formulation) == (problem.material, formulation)
            if alike and other.supports is problem.supports:
                solutions[place] = _solved(mesh, other, constraints, system)
    return [solutions[index] for index in range(len(problems))]


def _solved(mesh: Mesh, problem: Problem, constraints: Constraints, system: _System) -> Solution:
    applied = driving = problem.forces(mesh)
    if constraints.prescribed.any():
        driving = applied - system.forces(constraints.prescribed)
    moved, iterations = system.solve(driving)
    displacement = moved + constraints.prescribed
    internal, scale = (
        system.forces(displacement),
        float(np.linalg.norm(constraints.gather(driving))),
    )
    return checked(mesh, problem, constraints, displacement, applied, internal, scale, iterations)


def checked(
    mesh: Mesh,
    problem: Problem,
    constraints: Constraints,
    displacement: Floats,
    applied: Floats,
    internal: Floats,
    scale: float,
    iterations: int,
    touching: Mask | bool = False,
) -> Solution:
    """The solution, if its forces balance; `scale` is the norm of the forces that drove it."""
    unbalanced = internal - applied
    reactions = unbalanced * constraints.fixed
    residual = _ratio(np.linalg.norm(constraints.gather(unbalanced)), scale)
    # Measured against `scale` too, so that a body moved rigidly by its supports passes.
    sizes = np.abs(applied).sum() + np.abs(reactions).sum() + 1e-3 * scale
    motions = _rigid_motions(mesh, problem.formulation, constraints).values()
    imbalance = max(_ratio(abs(np.vdot(m, applied + reactions)), sizes) for m in motions)
    for name, value in ("residual", residual), ("imbalance of loads and reactions", imbalance):
        if not value <= _CHECK_LIMIT:
            raise SolverError(
                f"the {name} is {value:.1e}, above the limit of {_CHECK_LIMIT:.0e}; "
                "check that every body is held and that the mesh is connected"
            )
    held = constraints.held | touching
    return Solution(
        mesh, problem, displacement, applied, reactions, held, residual, imbalance, iterations
    )


def _system(mesh: Mesh, problem: Problem, constraints: Constraints) -> _System:
    if mesh.dimension == 2:
        return SectionSystem(mesh, problem.formulation, problem.material, constraints)
    from fem.linear.multigrid import SolidSystem  # Numba is slow to load, and 2D runs do without

    return SolidSystem(mesh, problem.formulation, problem.material, constraints)


def load_solid_solver() -> None:
    """Load the 3D solver ahead of its use; Numba takes most of a second to start."""
    from fem.linear import kernels, multigrid  # noqa: F401

    kernels.lower_pattern(np.zeros((0, 10), dtype=np.uint32), 0)


def _ratio(part: float | np.floating, whole: float | np.floating) -> float:
    return float(part / whole if whole else part)


def _rigid_motions(
    mesh: Mesh, formulation: Formulation, constraints: Constraints
) -> dict[str, Floats]:
    """The rigid motions that the ties allow, each scaled to a largest displacement of 1."""
    fields = {motion: formulation.rigid(motion, mesh.points) for motion in formulation.motions}
    return {
        motion: moved / np.abs(moved).max()
        for motion, moved in fields.items()
        if constraints.keeps_ties(moved)
    }


def _require_held(motions: dict[str, Floats], constraints: Constraints) -> None:
    blocked = np.empty((np.count_nonzero(constraints.fixed), 0))
    free = []
    for motion, moved in motions.items():
        trial = np.column_stack([blocked, moved[constraints.fixed]])
        if len(trial) and np.linalg.matrix_rank(trial, tol=1e-6) == trial.shape[1]:
            blocked = trial
        else:
            free.append(f"{'turn about' if motion[0] == 'r' else 'slide along'} {motion[-1]}")
    if free:
        raise ModelError(f"the part is free to {' and '.join(free)}; add a support that stops it")
