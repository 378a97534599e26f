"""A linear elastic problem, and its checked solution."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, NamedTuple, Protocol

import meshio
import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.elasticity import stress
from fem.elasticity.equilibrium import require_balance, require_held
from fem.elasticity.floating import FreeMotions
from fem.elasticity.formulations import Axisymmetric, Formulation, Solid
from fem.elasticity.loads import Load, negated
from fem.elasticity.materials import Material
from fem.elasticity.recovery import known_traction, recover
from fem.elasticity.section_system import SectionSystem
from fem.elasticity.stress import Measure
from fem.elasticity.supports import Constraints, Support
from fem.elasticity.zones import Expansion, Zone, cells_of, cut_out, split
from fem.errors import ModelError
from fem.mesh import Mesh

# Round the axis. Steps of 3° miss a maximum between them by at most 1 - cos 1.5° = 0.03 %.
_ANGLES = np.linspace(0, np.pi, 61)
_THERMAL_NOISE = 1e-5  # of the stress of a blocked expansion; the solver leaves less than this


@dataclass(frozen=True)
class Problem:
    """A linear elastic problem. It refers to regions by name, and so suits any mesh of a part.

    Attributes:
        material: `Isotropic` or `Orthotropic`.
        supports: Such as `Fixed` and `Symmetry`. Together they must stop every rigid motion,
            unless the body is `floating`.
        loads: Such as `Pressure` and `Resultant`.
        formulation: How the mesh stands for the body; by default, as a 3D `Solid`.
        materials: Other materials than `material`, by the names of their cells in a solid.
        expansions: Thermal strains of a solid.
        floating: Whether the supports may leave a solid free to move, if its loads balance.
    """

    material: Material
    supports: Sequence[Support]
    loads: Sequence[Load]
    formulation: Formulation = field(default_factory=Solid)
    materials: Mapping[str, Material] = field(default_factory=dict, hash=False)
    expansions: Sequence[Expansion] = ()
    floating: bool = False

    def forces(self, mesh: Mesh, free: FreeMotions | None = None) -> Floats:
        """The sum of the loads as forces [N], with a row for each node of `mesh`.

        With `free` motions, from `held`, the loads must balance, and are made to do so exactly.
        """
        each = [load.forces(mesh, self.formulation) for load in self.loads]
        forces = sum(each, np.zeros((len(mesh.points), self.formulation.components)))
        if not np.isfinite(forces).all():
            raise ModelError("a load is not a finite number")
        return free.balanced(each) if free else forces

    def held(self, mesh: Mesh) -> tuple[Constraints, FreeMotions | None]:
        """Constraints that stop every rigid motion of a `mesh`; and the free motions, if any."""
        constraints = Constraints(mesh, self.formulation, self.supports)
        if not self.floating:
            require_held(mesh, self.formulation, constraints)
            return constraints, None
        free = FreeMotions(mesh, constraints)
        if not free.count:
            return constraints, None
        return Constraints(mesh, self.formulation, [*self.supports, free.pins()]), free

    def zones(self, mesh: Mesh) -> list[Zone]:
        """The cells of a `mesh`, sorted by their material and thermal strain."""
        return split(mesh, self.material, self.materials, self.expansions)

    def minus(self, other: "Problem") -> "Problem":
        """The problem whose stress is this one's less that of `other`: the range between the two.

        Both must have the same materials, and the same supports, which are at rest.
        """
        cooling = [
            Expansion(own.region, (-own.strain[0], -own.strain[1], -own.strain[2]))
            for own in other.expansions
        ]
        return replace(
            self,
            loads=[*self.loads, *map(negated, other.loads)],
            expansions=[*self.expansions, *cooling],
        )


class Peak(NamedTuple):
    """The highest stress [Pa] in a region on one mesh, and where it is [m]."""

    value: float
    location: Floats


class ZoneStress(NamedTuple):
    """The `cells` of a zone, its `nodes`, and its own `stress` [Pa] at each of them."""

    cells: Mask
    nodes: Indices
    stress: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """A solved problem whose forces balance. Each array has a row for each node.

    Attributes:
        mesh: The mesh.
        problem: What was solved.
        displacement: The displacements [m].
        applied: The loads as nodal forces [N].
        reactions: The forces of the supports on the body [N].
        held: The nodes on which a rigid support, a tie or a contact acts.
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

    order: ClassVar[int] = 2
    """The highest order of its elements."""

    @cached_property
    def stress(self) -> Floats:
        """Nodal stress [Pa] in the order xx, yy, zz, xy, yz, xz.

        On a bond between two materials, it is that of the side with the higher von Mises stress.
        """
        if len(self._by_zone) == 1:
            return self._by_zone[0].stress
        joined = np.zeros((len(self.mesh.points), 6))
        for _, nodes, own in self._by_zone:
            is_higher = stress.von_mises(own) >= stress.von_mises(joined[nodes])
            joined[nodes[is_higher]] = own[is_higher]
        return joined

    def stress_in(self, region: str | None) -> Floats:
        """Like `stress`, but on a bond take the side of the cells called `region`, if any."""
        if region is None or len(self._by_zone) == 1:
            return self.stress
        inside = cells_of(self.mesh, region)
        joined = self.stress.copy()
        for cells, nodes, own in self._by_zone:
            if (cells & inside).any():
                joined[nodes] = own
        return joined

    @cached_property
    def blocked_stress(self) -> float:
        """The highest stress [Pa] that a thermal strain would give if it were wholly blocked."""
        elasticity = self.problem.formulation.elasticity
        zones = self.problem.zones(self.mesh)
        return max(float(np.abs(elasticity(z.material)[:3, :3] @ z.strain).max()) for z in zones)

    @cached_property
    def _by_zone(self) -> list[ZoneStress]:
        return self._recover()

    def _recover(self) -> list[ZoneStress]:
        """The stress of each zone on its own, since it jumps across a bond."""
        mesh, problem = self.mesh, self.problem
        formulation = problem.formulation
        traction = known_traction(
            mesh, formulation, problem.loads, problem.supports, self.displacement
        )
        is_known = ~np.asarray(self.held[mesh.boundary[:, mesh.dimension :]].all(axis=1))
        found = []
        for zone in problem.zones(mesh):
            piece, nodes, facets = cut_out(mesh, zone.cells)
            elasticity = formulation.elasticity(zone.material)
            moved = self.displacement[nodes]
            if zone.strain.any():
                moved = moved - zone.free_growth(piece.points)
            known = is_known[facets] & (facets >= 0)
            own = recover(piece, formulation, elasticity, moved, traction[facets], known)
            if problem.expansions and np.abs(own).max() < _THERMAL_NOISE * self.blocked_stress:
                own[:] = 0  # it expands freely
            found.append(ZoneStress(zone.cells, nodes, own))
        return found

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
        constraints, free = problem.held(mesh)
        system = _system(mesh, problem, constraints)
        for place, other in enumerate(problems):
            if share_stiffness(problem, other):
                solutions[place] = solve_on(mesh, other, constraints, free, system)
    return [solutions[index] for index in range(len(problems))]


def share_stiffness(first: Problem, second: Problem) -> bool:
    """Whether the problems `first` and `second` differ only in loads and thermal strains."""
    names = "material", "materials", "formulation", "floating"
    alike = all(getattr(first, name) == getattr(second, name) for name in names)
    return alike and first.supports is second.supports


def solve_on(
    mesh: Mesh,
    problem: Problem,
    constraints: Constraints,
    free: FreeMotions | None,
    system: _System,
    inner_forces: Floats | None = None,
) -> Solution:
    """Solve a problem with equations that are ready.

    Args:
        mesh: The mesh.
        problem: What to solve.
        constraints: Its supports, from `Problem.held`.
        free: The motions that they leave free, likewise.
        system: The equations of that mesh, its materials and those constraints.
        inner_forces: Further nodal forces [N] that balance, and so are no load.
    """
    applied = problem.forces(mesh, free)
    loading = applied + _thermal_forces(mesh, problem) if problem.expansions else applied
    if inner_forces is not None:
        loading = loading + inner_forces
    driving = loading
    if constraints.prescribed.any():
        driving = loading - system.internal_forces(constraints.prescribed)
        driving += constraints.spring_forces(constraints.prescribed)
    moved, iterations = system.solve(driving)
    displacement = moved + constraints.prescribed
    springs = constraints.spring_forces(displacement)
    reactions, residual, imbalance = require_balance(
        mesh,
        problem.formulation,
        constraints,
        loading + springs,
        system.internal_forces(displacement),
        float(np.linalg.norm(constraints.gather(driving))),
    )
    return Solution(
        mesh,
        problem,
        free.removed_from(displacement) if free else displacement,
        applied,
        reactions + springs,
        constraints.held,
        residual,
        imbalance,
        iterations,
    )


def _thermal_forces(mesh: Mesh, problem: Problem) -> Floats:
    """The nodal forces [N] that would give each cell its thermal strain. They balance."""
    from fem.elasticity.solid_assembly import internal_forces  # Numba is slow to load

    forces = np.zeros_like(mesh.points)
    for zone in problem.zones(mesh):
        elasticity = [(zone.cells, problem.formulation.elasticity(zone.material))]
        forces += internal_forces(mesh, elasticity, zone.free_growth(mesh.points))
    return forces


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
    """Make the `Solution` of one body of a contact model, if its forces balance.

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
    if problem.materials or problem.expansions:
        raise ModelError("a body in contact has one material, and no thermal strain")
    reactions, residual, imbalance = require_balance(
        mesh, problem.formulation, constraints, applied, internal, force_scale
    )
    held = constraints.held | touching
    return Solution(
        mesh, problem, displacement, applied, reactions, held, residual, imbalance, iterations
    )


def _system(mesh: Mesh, problem: Problem, constraints: Constraints) -> _System:
    zones = problem.zones(mesh)
    if mesh.dimension == 2:
        return SectionSystem(mesh, problem.formulation, problem.material, constraints)
    # Numba is slow to load, and 2D runs do without.
    from fem.elasticity.solid_system import SolidSystem

    return SolidSystem(mesh, problem.formulation, zones, constraints)


def load_solid_solver() -> None:
    """Load the 3D solver ahead of its use; Numba takes most of a second to start."""
    from fem.elasticity import solid_kernels, solid_system  # noqa: F401

    no_cells = np.zeros((0, 10), dtype=np.uint32)
    solid_kernels.lower_pattern(no_cells, 0, 0)
