"""Several elastic bodies in contact, under a series of loads.

Only the contacts are nonlinear, so the bodies are factorised once, for all load steps. The work is
divided like this:

1. `bodies` splits the mesh, and assembles each body's stiffness.
2. `pairing` finds the point opposite each contact node.
3. `coupling` writes each contact node's displacement as that point's, plus a relative motion.
4. `condensation` factorises the bodies.
5. The relative motions that obey the contact law are found. A section has few contact nodes, and
   `friction` solves their dense equations. A solid has too many for that, and uses `splitting`.

For solids of revolution, `revolved` is much quicker.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, Indices
from fem.contact import friction, splitting
from fem.contact.bodies import Bodies, Supports
from fem.contact.condensation import BondedSystem, SprungSystem, ordered
from fem.contact.coupling import ContactNodes, Coupling
from fem.contact.interfaces import Contact
from fem.elasticity.formulations import Axisymmetric
from fem.elasticity.problem import Problem, Solution
from fem.errors import ModelError, SolverError
from fem.linear.small_blocks import in_one_thread
from fem.mesh import Mesh

_MOST_ROUNDS = 6
_MOST_DENSE_MOTIONS = 5000  # their matrix takes 0.2 GB, and each iteration a few seconds


class Interface(NamedTuple):
    """The state of one contact, with a row for each node of its face.

    Attributes:
        points: The node's position [m].
        forces: The contact force on it [N], along x, y and z.
        pressing: The normal component of that force [N], positive in compression.
        gaps: Its distance from the other face [m].
        slips: How far it has slid from where it began [m].
    """

    points: Floats
    forces: Floats
    pressing: Floats
    gaps: Floats
    slips: Floats


@dataclass(frozen=True, eq=False)
class ContactSolution:
    """The bodies and contacts at the end of a load step.

    Attributes:
        mesh: The mesh of all bodies.
        bodies: Each body's solution on its own mesh. Its `applied` forces include the contacts'.
        nodes: For each body, the numbers of its nodes in `mesh`.
        interfaces: The state of each contact, by the name of its face.
    """

    mesh: Mesh
    bodies: Mapping[str, Solution]
    nodes: Mapping[str, Indices]
    interfaces: Mapping[str, Interface]


class _State(NamedTuple):
    """An equilibrium. Motions and forces are the contact nodes', with the normal part first."""

    displacement: Floats  # stacked [m]
    motions: Floats  # [m]
    forces: Floats  # [N]
    iterations: int
    bonded_force: float  # the largest contact force before the faces were let go [N]


class _Step(NamedTuple):
    """A load step to be solved."""

    loads: Floats  # stacked [N]
    prescribed: Floats  # stacked [m]
    motions: Floats  # of all contact nodes [m], and so far zero at the nonlinear ones
    law: friction.Law
    start: Floats  # a guess of the nonlinear nodes' motions [m]


class ContactModel:
    """Elastic bodies that touch. Each call of `solve` is one load step.

    Args:
        mesh: The mesh of all bodies, which must share no nodes.
        bodies: Each body's material, supports and loads, by the name of any region on that body.
            All must have the same formulation. A body that contacts hold needs no support.
        contacts: The pairs of faces that may touch.

    Raises:
        ModelError: If the bodies do not make up the mesh, or a contact's faces do not meet.
    """

    @in_one_thread
    def __init__(
        self, mesh: Mesh, bodies: Mapping[str, Problem], contacts: Sequence[Contact]
    ) -> None:
        self._mesh = mesh
        self._problems = dict(bodies)
        self._bodies = Bodies(mesh, bodies)
        supports = self._bodies.supports(bodies)
        self._fixed = supports.fixed
        self._nodes = ContactNodes(self._bodies, contacts, self._fixed)
        if self._nodes.nonlinear.any() and self._bodies.formulation == Axisymmetric(harmonic=1):
            raise ModelError(
                "harmonic bending needs closed contacts that are bonded or frictionless"
            )
        self._coupling = Coupling(self._bodies, supports, self._nodes)
        self._system: BondedSystem | SprungSystem
        if mesh.dimension == 3 and self._nodes.nonlinear.any():
            self._system = SprungSystem(self._bodies, self._nodes, self._coupling)
        else:
            self._system = self._bonded_system()
        # What friction remembers: the nonlinear nodes' relative motion [m] after the last step.
        self._last_motions = np.zeros((np.count_nonzero(self._nodes.nonlinear), mesh.dimension))
        self._last_forces = np.zeros_like(self._last_motions)

    def _bonded_system(self) -> BondedSystem:
        unknowns = ordered(self._bodies, self._nodes, self._coupling.from_unknowns)
        return BondedSystem(self._bodies.stiffness, self._coupling, unknowns)

    @in_one_thread
    def solve(
        self,
        bodies: Mapping[str, Problem] | None = None,
        gaps: Mapping[str, float] | None = None,
        *,
        afresh: bool = False,
    ) -> ContactSolution:
        """Take one load step, from the last solution to the given loads and gaps.

        Args:
            bodies: New problems for some of the bodies, which also hold for later steps. Only
                their loads and the values of their prescribed displacements may differ.
            gaps: Replace the `gap` [m] of some contacts for this step, by the name of the face.
            afresh: Start from the unloaded state, so that friction forgets the earlier steps.

        Raises:
            ModelError: If the supports have changed, or an axisymmetric contact is twisted.
            SolverError: If the contacts cannot hold the loads.
        """
        problems = self._problems | dict(bodies or {})
        supports = self._bodies.supports(problems)
        loads = self._bodies.loads(problems)
        self._require_solvable(supports, loads)
        self._problems = problems
        if afresh:
            self._last_motions = np.zeros_like(self._last_motions)
            self._last_forces = np.zeros_like(self._last_motions)

        initial_gaps = self._nodes.initial_gaps(gaps or {})
        state = self._equilibrium(loads, supports.prescribed, initial_gaps)

        forces = self._coupling.in_global_axes(state.forces)
        solutions = self._bodies.solutions(
            problems,
            supports,
            displacement=state.displacement,
            loads=loads,
            contact_forces=self._coupling.on_both_faces(forces),
            touching=self._coupling.touching,
            iterations=state.iterations,
            least_force=friction.BONDED_SHARE * state.bonded_force,
        )
        interfaces = {
            face: Interface(
                points=self._nodes.points[members],
                forces=forces[members],
                pressing=state.forces[members, 0],
                gaps=(initial_gaps + state.motions[:, 0])[members],
                slips=np.linalg.norm(state.motions[members, 1:], axis=1),
            )
            for face, members in self._nodes.by_face.items()
        }
        nodes = {name: body.nodes for name, body in self._bodies.by_name.items()}
        return ContactSolution(self._mesh, solutions, nodes, interfaces)

    def _require_solvable(self, supports: Supports, loads: Floats) -> None:
        """Refuse `supports` and stacked `loads` [N] that the factorised system does not cover."""
        if not np.array_equal(supports.fixed, self._fixed):
            raise ModelError("the supports have changed; make a new model for them")
        hoop = slice(self._mesh.dimension, None)  # only axisymmetric models have this component
        is_twisted = loads[:, hoop].any() or supports.prescribed[:, hoop].any()
        if is_twisted and self._nodes.nonlinear.any():
            raise ModelError(
                "an axisymmetric contact cannot carry torsion; bond it, or mesh a solid"
            )

    def _equilibrium(self, loads: Floats, prescribed: Floats, initial_gaps: Floats) -> _State:
        """Solve for stacked `loads` [N], `prescribed` displacements [m] and `initial_gaps` [m]."""
        nodes = self._nodes
        nonlinear = nodes.nonlinear
        motions = np.zeros((len(initial_gaps), self._bodies.formulation.components))
        motions[~nonlinear, 0] = -initial_gaps[~nonlinear]  # the linear contacts are shut
        law = friction.Law(
            gaps=initial_gaps[nonlinear],
            friction=nodes.friction[nonlinear],
            closed=nodes.closed[nonlinear],
            previous_slip=self._last_motions[:, 1:],
        )
        start = self._last_motions.copy()
        start[:, 0] = np.maximum(start[:, 0], -law.gaps)  # no node starts inside the other body
        step = _Step(loads, prescribed, motions, law, start)
        state = self._settled(step)

        # The forces come from a solve of the whole bodies, and so they check the iteration.
        axes = slice(self._mesh.dimension)
        is_apart = friction.apart(law, state.motions[nonlinear], self._mesh.extent)
        friction.require_law(law, state.forces[nonlinear], is_apart, state.bonded_force)
        self._last_motions = state.motions[nonlinear, axes]
        self._last_forces = state.forces[nonlinear, axes]
        return state

    def _settled(self, step: _Step) -> _State:
        """The equilibrium of a `step`, by the method that suits the model."""
        if isinstance(self._system, SprungSystem):
            try:
                return self._by_splitting(self._system, step)
            except SolverError:
                # Newton's method copes better with a loose body that slides far in one step.
                if step.start.size > _MOST_DENSE_MOTIONS:
                    raise
            self._system = self._bonded_system()
        return self._by_condensation(self._system, step)

    def _by_condensation(self, system: BondedSystem, step: _Step) -> _State:
        loads, prescribed, motions, law, start = step
        nonlinear = self._nodes.nonlinear
        displacement, forces = system.solve(loads, prescribed, motions)
        bonded_force = float(np.abs(forces).max())
        iterations = 0
        if nonlinear.any():
            axes = slice(self._mesh.dimension)
            motions[nonlinear, axes], iterations = friction.settle(
                system.condensed_stiffness, forces[nonlinear, axes], law, start
            )
            displacement, forces = system.solve(loads, prescribed, motions)
        return _State(displacement, motions, forces, iterations, bonded_force)

    def _by_splitting(self, system: SprungSystem, step: _Step) -> _State:
        loads, prescribed, motions, law, start = step
        pushes = self._last_forces + system.springs * start
        displacement, forces, found = system.solve(loads, prescribed, motions, pushes)
        first_force = float(np.abs(forces).max())
        iterations = 0
        # The iteration uses rough solves. So it starts again from an exact one, until that holds.
        for _ in range(_MOST_ROUNDS):
            settled = splitting.settle(
                splitting.by_increments(system.motions_under, pushes, found),
                system.springs,
                law,
                pushes,
                friction.BONDED_SHARE * first_force,
            )
            if not settled.iterations:
                break
            iterations += settled.iterations
            pushes = settled.pushes
            displacement, forces, found = system.solve(loads, prescribed, motions, pushes)
        motions[self._nodes.nonlinear] = settled.motions
        return _State(displacement, motions, forces, iterations, first_force)
