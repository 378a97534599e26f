"""Solves a problem again with modes of higher order, and checks that its forces balance."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.body_loads import BodyLoad
from fem.elasticity.floating import FreeMotions
from fem.elasticity.loads import SurfaceLoad
from fem.elasticity.problem import Problem, Solution, solve_on
from fem.elasticity.solid_system import SolidSystem
from fem.elasticity.supports import Constraints
from fem.elasticity.zones import cells_of
from fem.elements import derivatives, determinant
from fem.enrichment.facets import Facets
from fem.enrichment.modes import Modes
from fem.enrichment.system import EnrichedSystem, cell_rule
from fem.errors import SolverError
from fem.mesh import Mesh

_NODAL_TOLERANCE = 1e-8  # of the residual at the nodes, relative to the load
# The modes may be left with this share of the forces that the quadratic solution put on them, or
# with this share of the load. A sound solve leaves a tenth of either.
_CHECK_LIMITS = 2e-2, 1e-5


class Equations(NamedTuple):
    """A solid's quadratic `system` on a `mesh`, with its `constraints` and `free` motions."""

    mesh: Mesh
    constraints: Constraints
    free: FreeMotions | None
    system: SolidSystem


class Fields(NamedTuple):
    """One problem's displacements [m], at the nodes and as amplitudes of the modes.

    Attributes:
        cubic: With the cubic modes only.
        quartic: With all modes.
        solution: The nodes' share of `quartic`, with its reactions.
    """

    cubic: Floats
    quartic: Floats
    solution: Solution


def frozen_nodes(equations: Equations, problems: Sequence[Problem]) -> Mask:
    """The nodes of some `equations` that bear a spring, or a load of the `problems` whose spread
    between the nodes is not known. Modes there would not feel it."""
    mesh = equations.mesh
    frozen = np.zeros(len(mesh.points), dtype=bool)
    for springs in equations.constraints.springs:
        frozen[springs.rows] = True
    for problem in problems:
        for load in problem.loads:
            if not isinstance(load, SurfaceLoad | BodyLoad):
                frozen |= load.forces(mesh, problem.formulation).any(axis=1)
    return frozen


@dataclass(frozen=True)
class _Restarted:
    """Some `equations` whose solve begins at a displacement `start` [m] that is nearly right."""

    equations: Equations
    start: Floats

    def internal_forces(self, displacement: Floats) -> Floats:
        return self.equations.system.internal_forces(displacement)

    def solve(self, load: Floats) -> tuple[Floats, int]:
        _, constraints, _, system = self.equations
        left = load - system.internal_forces(self.start) + constraints.spring_forces(self.start)
        whole, part = (float(np.linalg.norm(constraints.gather(f))) for f in (load, left))
        moved, iterations = system.solve(left, _NODAL_TOLERANCE * whole / part if part else 1.0)
        return self.start + moved, iterations


class Enrichment:
    """A solid with `modes` added to its quadratic `equations`, for the materials of a `problem`.

    Attributes:
        facets: The boundary facets of the cells that have modes.
    """

    def __init__(self, equations: Equations, modes: Modes, problem: Problem) -> None:
        self.modes = modes
        self.facets = Facets(equations.mesh, modes)
        self._equations = equations
        elasticity = problem.formulation.elasticity
        zones = [(zone.cells, elasticity(zone.material)) for zone in problem.zones(equations.mesh)]
        self._system = EnrichedSystem(equations.system, modes, zones)

    def _field(self, nodal: Floats) -> Floats:
        """`nodal` vectors, followed by zeros for the modes."""
        return np.pad(nodal, ((0, self.modes.count - len(nodal)), (0, 0)))

    def tractions(self, problem: Problem) -> Floats:
        """The loads of a `problem` as forces per area [Pa], at the Gauss points of the `facets`."""
        mesh = self._equations.mesh
        tractions = np.zeros_like(self.facets.surface.points)
        for load in problem.loads:
            if isinstance(load, SurfaceLoad):
                loaded = np.flatnonzero(np.isin(self.facets.rows, mesh.face(load.face)))
                if len(loaded):
                    at = self.facets.part(loaded)
                    tractions[loaded] += load.traction(mesh, problem.formulation, at)
        return tractions

    def _forces(self, problem: Problem) -> Floats:
        """The loads and the thermal strains of a `problem`, as a field of forces [N]."""
        mesh, modes, surface = self._equations.mesh, self.modes, self.facets.surface
        forces = np.zeros((modes.count, 3))
        shares = self.tractions(problem) * surface.areas[..., None]
        np.add.at(forces, surface.facets, surface.rule.values.T @ shares)
        rule = cell_rule(4)
        for load in problem.loads:
            if isinstance(load, BodyLoad):
                cells: Indices = modes.cells[cells_of(mesh, load.region)[modes.chosen]].astype(int)
                coordinates = modes.points[cells]
                volumes = np.abs(determinant(derivatives(coordinates, rule))) * rule.weights
                shares = load.per_mass(rule.values @ coordinates) * volumes[..., None]
                np.add.at(forces, cells, load.density * rule.values.T @ shares)
        for zone in problem.zones(mesh):
            if zone.strain.any():
                own = [(zone.cells, problem.formulation.elasticity(zone.material))]
                growth = self._field(zone.free_growth(mesh.points))
                forces += self._system.internal_forces(growth, own)
        return forces

    def solve(self, quadratic: Solution) -> Fields:
        """Solve the problem of a `quadratic` solution at both orders.

        Raises:
            SolverError: If the forces of the answer do not balance.
        """
        mesh, constraints, free, _ = self._equations
        system, nodes = self._system, len(mesh.points)
        forces = self._forces(quadratic.problem)

        def left_on_modes(field: Floats) -> Floats:
            left = forces - system.internal_forces(field)
            left[:nodes] = 0
            return left

        start = self._field(quadratic.displacement)
        at_first = left_on_modes(start)
        cubic, quartic = (start + change for change, _ in system.solve(at_first))

        # The nodes' forces must balance far better than the stress needs, which is cheap while
        # the modes are held still.
        of_modes = quartic.copy()
        of_modes[:nodes] = 0
        inner_forces = -system.internal_forces(of_modes)[:nodes]
        restarted = _Restarted(self._equations, quartic[:nodes] - constraints.prescribed)
        solution = solve_on(mesh, quadratic.problem, constraints, free, restarted, inner_forces)
        quartic[:nodes] = solution.displacement

        left, whole = (
            np.linalg.norm(system.on_unknowns(f)) for f in (left_on_modes(quartic), at_first)
        )
        load = np.linalg.norm(np.abs(solution.applied) + np.abs(solution.reactions))
        load += solution.blocked_stress * mesh.extent**2 / np.sqrt(nodes)
        if not left <= max(_CHECK_LIMITS[0] * whole, _CHECK_LIMITS[1] * load):
            raise SolverError(
                f"the elements of higher order keep {left / whole:.0%} of their residual; "
                "check that the material is not nearly incompressible"
            )
        return Fields(cubic, quartic, solution)
