"""Frictional contact in three dimensions, between bodies of revolution that are moved sideways.

Only the section is meshed. Round the y axis, radial and axial displacements are sums of cos nθ,
and the hoop displacement is a sum of sin nθ, so the xy plane is a mirror. The bodies are linear and
round, which uncouples these *harmonics*: each is a 2D problem, which is condensed onto the
section's contact nodes. The contact law couples them again. It holds at evenly spaced angles round
half a turn, one for each harmonic, where `splitting` solves it.

A contact *point* is a contact node at one of those angles. Vectors there have the components that
they have in the section: along the normal, along the section's outline, and round the axis.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from fem.arrays import Floats, Mask
from fem.contact import friction, splitting
from fem.contact.bodies import Bodies
from fem.contact.condensation import SPRING_SHARE, BondedSystem, ordered
from fem.contact.coupling import ContactNodes, Coupling
from fem.contact.interfaces import Contact
from fem.contact.model import Interface
from fem.elasticity.formulations import Axisymmetric
from fem.elasticity.problem import Problem, Solution
from fem.errors import ModelError, SolverError
from fem.linear.direct import SINGULAR
from fem.linear.small_blocks import in_one_thread
from fem.mesh import Mesh

_SIDEWAYS = np.array([1.0, 0.0, -1.0])  # a unit shift along x, as amplitudes of harmonic 1


@dataclass(frozen=True)
class Harmonic(Axisymmetric):
    """`Axisymmetric` with any harmonic, for a section that does not touch its axis."""

    def __post_init__(self) -> None:
        pass

    @property
    def motions(self) -> tuple[str, ...]:
        return super().motions if self.harmonic < 2 else ()


class Step(NamedTuple):
    """The contacts at the end of a load step.

    Attributes:
        interfaces: The state of each contact that may open or slide, on the half z ≤ 0, by the
            name of its face. Positions and forces are along x, y and z.
        shifts: How far supports have moved along x [m], by their regions.
        gaps: The gaps [m] that replaced the contacts' own, by their faces.
        settled: The solution at the contact points.
        law: The law that they obey.
    """

    interfaces: Mapping[str, Interface]
    shifts: Mapping[str, float]
    gaps: Mapping[str, float]
    settled: splitting.Settled
    law: friction.Law


class RevolvedModel:
    """Bodies of revolution that touch. Each call of `step` is one load step.

    Args:
        section: The mesh of all bodies' half sections, which must not touch the axis.
        bodies: Each body's `Axisymmetric` problem, by the name of any region on that body.
        contacts: The pairs of faces that may touch. Their gaps are the same all round.
        angles: At how many angles round half a turn the contact law holds; 2 or more.

    Attributes:
        nodes: For each body, the numbers of its nodes in the section.

    Raises:
        ModelError: If the section or the problems do not suit.
    """

    @in_one_thread
    def __init__(
        self,
        section: Mesh,
        bodies: Mapping[str, Problem],
        contacts: Sequence[Contact],
        angles: int,
    ) -> None:
        _require_suitable(section, bodies, angles)
        self._problems = dict(bodies)
        self._bodies = Bodies(section, bodies)
        self.nodes = {name: body.nodes for name, body in self._bodies.by_name.items()}
        self._supports = self._bodies.supports(bodies)
        self._loads = self._bodies.loads(bodies)
        if self._loads[:, 2].any() or self._supports.prescribed[:, 2].any():
            raise ModelError("a revolved contact cannot carry torsion; mesh a solid")
        self._nodes = nodes = ContactNodes(self._bodies, contacts, self._supports.fixed)
        if not nodes.nonlinear.any():
            raise ModelError("no contact can open or slide; solve harmonics 0 and 1 on their own")
        self._coupling = Coupling(self._bodies, self._supports, nodes, axes=3)
        unknowns = ordered(self._bodies, nodes, self._coupling.from_unknowns)

        self._angles = (np.arange(angles) + 0.5) * np.pi / angles
        self._waves = waves(self._angles, angles + 1)
        self._waves[:2, :, -1] = 0  # these cosines vanish at every angle, but for round-off
        self._harmonics = [self._bodies.as_formulation(Harmonic(n)) for n in range(angles + 1)]
        self._systems = [
            BondedSystem(harmonic.stiffness, self._coupling, unknowns)
            for harmonic in self._harmonics
        ]
        # A point's share of a ring's stiffness; harmonic 1 has half of it, as the mean of cos² θ.
        own = self._systems[1].condensed_stiffness.diagonal().reshape(-1, 3)[:, :1] / angles
        self._springs = SPRING_SHARE * np.tile(own, (angles, 1))
        self._compliances = [self._compliance(n, SPRING_SHARE * own) for n in range(angles + 1)]

    def _compliance(self, harmonic: int, springs: Floats) -> Floats:
        """The inverse [m/N] of a `harmonic`'s condensed stiffness with the points' `springs` [N/m].

        It takes that stiffness's place in memory, and only its lower triangle is filled.
        """
        matrix = self._systems[harmonic].condensed_stiffness.T
        added = (2 * springs * (self._waves[..., harmonic] ** 2).sum(axis=1)).ravel()
        absent = added == 0  # the hoop component of the first harmonic, and the others of the last
        matrix[absent] = 0
        matrix[:, absent] = 0
        matrix[np.diag_indices_from(matrix)] += np.where(absent, 1, added)
        factor, failed = lapack.dpotrf(matrix, lower=True, overwrite_a=True)
        if failed:
            raise SolverError(SINGULAR)
        inverse: Floats = lapack.dpotri(factor, lower=True, overwrite_c=True)[0]
        inverse[absent] = 0
        return inverse

    @in_one_thread
    def step(
        self,
        shifts: Mapping[str, float] | None = None,
        gaps: Mapping[str, float] | None = None,
        *,
        after: Step | None = None,
        guess: Floats | None = None,
    ) -> Step:
        """Take one load step.

        Args:
            shifts: How far [m] held regions have moved along x, by their names.
            gaps: Replace the `gap` [m] of some contacts, by the name of the face.
            after: The step before, which friction remembers; by default, the unloaded state.
            guess: The `settled.pushes` [N] that are expected; by default, those of `after`.

        Raises:
            SolverError: If the contacts cannot hold the loads.
        """
        shifts, gaps = shifts or {}, gaps or {}
        nodes, count = self._nodes, len(self._angles)
        nonlinear = nodes.nonlinear
        bonded = np.zeros((count + 1, np.count_nonzero(nonlinear), 3))
        for n in 0, 1:
            bonded[n] = self._systems[n].solve(*self._loading(n, shifts, gaps))[1][nonlinear]
        at_rest = np.zeros((len(self._springs), 3))
        law = friction.Law(
            gaps=np.tile(nodes.initial_gaps(gaps)[nonlinear], count),
            friction=np.tile(nodes.friction[nonlinear], count),
            closed=np.tile(nodes.closed[nonlinear], count),
            previous_slip=(after.settled.motions if after else at_rest)[:, 1:],
        )
        if guess is None:
            guess = after.settled.pushes if after else at_rest
        bonded_force = float(np.abs(bonded).max()) / count
        settled = splitting.settle(
            lambda pushes: self._at_points(self._amplitudes(pushes, bonded)),
            self._springs,
            law,
            guess,
            friction.BONDED_SHARE * bonded_force,
        )
        friction.require_law(law, settled.forces, self._apart(law, settled), bonded_force)
        return Step(self._interfaces(law, settled), shifts, gaps, settled, law)

    def _apart(self, law: friction.Law, settled: splitting.Settled) -> Mask:
        """Which contact points have a gap."""
        return friction.apart(law, settled.motions, self._bodies.mesh.extent)

    def _loading(
        self, harmonic: int, shifts: Mapping[str, float], gaps: Mapping[str, float]
    ) -> tuple[Floats, Floats, Floats]:
        """A `harmonic`'s loads [N], and the motions [m] of its supports and linear contacts."""
        nodes = self._nodes
        motions = np.zeros((len(nodes.rows), 3))
        if harmonic == 0:
            motions[~nodes.nonlinear, 0] = -nodes.initial_gaps(gaps)[~nodes.nonlinear]
            return self._loads, self._supports.prescribed, motions
        prescribed = np.zeros_like(self._loads)
        for region, shift in shifts.items() if harmonic == 1 else ():
            rows = self._bodies.row_of_node[self._bodies.mesh.nodes(region)]
            if not self._supports.fixed[rows][:, [0, 2]].all():
                raise ModelError(f"{region!r} is shifted, but not held; fix it along x and z")
            prescribed[rows] = shift * _SIDEWAYS
        return np.zeros_like(self._loads), prescribed, motions

    def _on_harmonics(self, forces: Floats) -> Floats:
        """The load [N] on each harmonic from `forces` [N] at the points and their mirror images."""
        by_angle = forces.reshape(len(self._angles), -1, 3).transpose(2, 0, 1)
        return np.ascontiguousarray((2 * self._waves.swapaxes(1, 2) @ by_angle).transpose(1, 2, 0))

    def _at_points(self, amplitudes: Floats) -> Floats:
        """The vectors at the contact points, from their `amplitudes` in each harmonic."""
        by_axis = self._waves @ np.ascontiguousarray(amplitudes.transpose(2, 0, 1))
        return by_axis.reshape(3, -1).T

    def _amplitudes(self, pushes: Floats, bonded: Floats) -> Floats:
        """Each harmonic's motions [m] under `pushes` [N], given its `bonded` contact forces [N]."""
        loads = (self._on_harmonics(pushes) - bonded).reshape(len(bonded), -1)
        moved = [
            blas.dsymv(1, compliance, load, lower=1)
            for compliance, load in zip(self._compliances, loads, strict=True)
        ]
        return np.reshape(moved, bonded.shape)

    def _interfaces(self, law: friction.Law, settled: splitting.Settled) -> dict[str, Interface]:
        nodes, count = self._nodes, len(self._angles)
        local = np.zeros((count, len(nodes.rows), 3))
        local[:, nodes.nonlinear] = settled.forces.reshape(count, -1, 3)
        forces = turned(self._coupling.in_global_axes(local)[:, nodes.nonlinear], self._angles)
        places = np.pad(nodes.points[nodes.nonlinear], ((0, 0), (0, 1)))
        everywhere = Interface(
            points=turned(np.tile(places, (count, 1, 1)), self._angles).reshape(-1, 3),
            forces=forces.reshape(-1, 3),
            pressing=settled.forces[:, 0],
            gaps=law.gaps + settled.motions[:, 0],
            slips=np.linalg.norm(settled.motions[:, 1:], axis=1),
        )
        return {
            face: Interface._make(a[np.tile(members[nodes.nonlinear], count)] for a in everywhere)
            for face, members in nodes.by_face.items()
            if nodes.nonlinear[members].any()
        }

    @in_one_thread
    def solutions(self, step: Step) -> list[dict[str, Solution]]:
        """Each body's solution in each harmonic at a `step`, checked for equilibrium.

        The contact forces of the whole bodies must balance those that the step found on the
        condensed ones.
        """
        nodes, coupling, settled = self._nodes, self._coupling, step.settled
        elastic = (settled.pushes - settled.forces) / self._springs
        squares = (self._waves**2).sum(axis=1).T[:, None]
        amplitudes = self._on_harmonics(elastic) / (2 * np.where(squares > 0, squares, 1))
        on_harmonics = self._on_harmonics(settled.forces)
        force_scale = float(np.linalg.norm(on_harmonics))
        found = []
        for n, (bodies, system) in enumerate(zip(self._harmonics, self._systems, strict=True)):
            loads, prescribed, motions = self._loading(n, step.shifts, step.gaps)
            motions[nodes.nonlinear] = amplitudes[n]
            displacement, forces = system.solve(loads, prescribed, motions)
            forces[nodes.nonlinear] = np.where(squares[n], on_harmonics[n], forces[nodes.nonlinear])
            problems = {
                name: replace(problem, formulation=Harmonic(n), loads=() if n else problem.loads)
                for name, problem in self._problems.items()
            }
            found.append(
                bodies.solutions(
                    problems,
                    self._supports,
                    displacement=displacement,
                    loads=loads,
                    contact_forces=coupling.on_both_faces(coupling.in_global_axes(forces)),
                    touching=coupling.touching,
                    iterations=settled.iterations,
                    least_force=force_scale,
                )
            )
        return found


def waves(angles: Floats, harmonics: int) -> Floats:
    """How so many `harmonics` vary over the `angles` [rad], as (component, angle, harmonic)."""
    phases = np.outer(angles, np.arange(harmonics))
    return np.stack([np.cos(phases), np.cos(phases), np.sin(phases)])


def turned(vectors: Floats, angles: Floats) -> Floats:
    """Radial, axial and hoop `vectors` as (angle, node, 3), along x, y and z at their `angles`.

    The angles [rad] run from the x axis through z < 0, as in `geometry.meshing.revolve`.
    """
    radial, axial, hoop = np.moveaxis(vectors, -1, 0)
    cosines, sines = np.cos(angles)[:, None], np.sin(angles)[:, None]
    return np.stack(
        [radial * cosines - hoop * sines, axial, -radial * sines - hoop * cosines], axis=-1
    )


def _require_suitable(section: Mesh, bodies: Mapping[str, Problem], angles: int) -> None:
    if section.dimension != 2 or section.points[:, 0].min() <= 0:
        raise ModelError(
            "a revolved contact needs a section clear of its axis; give it a thin bore"
        )
    if any(problem.formulation != Axisymmetric() for problem in bodies.values()):
        raise ModelError("a revolved contact needs the formulation Axisymmetric() for every body")
    if angles < 2:
        raise ModelError(f"angles is {angles}; give 2 or more")
