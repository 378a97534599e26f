"""Several elastic bodies in contact, under a series of loads.

A contact node moves with the face opposite, plus a motion of its own. The bodies are solved once as
if bonded, and condensed onto those motions, so that the contact's iterations are small and dense.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fem.arrays import Floats, Indices, Mask, evaluate
from fem.contact import friction
from fem.contact.interfaces import Contact, pair
from fem.elasticity.formulations import Axisymmetric
from fem.elasticity.problem import Problem, Solution, checked
from fem.elasticity.supports import Constraints
from fem.errors import ModelError, SolverError
from fem.linear import section
from fem.mesh import Mesh


class Interface(NamedTuple):
    """For each node of a contact's face: place [m], force on it [N], its normal part, gap, slip."""

    points: Floats
    forces: Floats
    pressing: Floats
    gaps: Floats
    slips: Floats


@dataclass(frozen=True, eq=False)
class ContactSolution:
    """Each body's solution and its nodes in the whole mesh, and each contact by its face."""

    mesh: Mesh
    bodies: Mapping[str, Solution]
    nodes: Mapping[str, Indices]
    interfaces: Mapping[str, Interface]


def _stiffness(mesh: Mesh, problem: Problem) -> sparse.csr_array:
    if mesh.dimension == 2:
        return section.assemble(mesh, problem.formulation, problem.material)
    from fem.linear import assembly  # Numba is slow to load, and 2D runs do without

    count = len(mesh.points)
    plain = assembly.Numbering(np.arange(count), np.ones((count, 3)), np.array([0, count, count]))
    elasticity = problem.formulation.elasticity(problem.material)
    return sparse.csr_array(assembly.assemble(mesh, elasticity, plain).to_scipy())


def _frames(normals: Floats, fixed: Mask) -> Floats:
    """Each node's normal and tangents as columns; one along an axis that is held is zero."""
    normal = np.pad(normals, ((0, 0), (0, 3 - normals.shape[1])))
    held = np.pad(fixed, ((0, 0), (0, 3 - fixed.shape[1])))
    normal = normal * ~held
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    last = np.abs(normal) - held if normals.shape[1] == 3 else np.zeros_like(normal) - [0, 0, 1]
    first = np.cross(np.eye(3)[last.argmin(axis=1)], normal)
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    frames = np.stack([normal, first, np.cross(normal, first)], axis=-1) * ~held[..., None]
    return np.asarray(frames[:, : fixed.shape[1], : fixed.shape[1]])


class ContactModel:
    """Bodies, each named by a region of its mesh and with its own problem, and their contacts."""

    def __init__(
        self, mesh: Mesh, bodies: Mapping[str, Problem], contacts: Sequence[Contact]
    ) -> None:
        self._mesh, self._problems, self._contacts = mesh, dict(bodies), list(contacts)
        self._formulation = formulation = next(iter(bodies.values())).formulation
        if any(problem.formulation != formulation for problem in bodies.values()):
            raise ModelError("the bodies have different formulations; give all the same")
        self._parts = {name: mesh.body(name) for name in bodies}
        self._order = np.concatenate([nodes for _, nodes in self._parts.values()])
        if not np.array_equal(np.sort(self._order), np.arange(len(mesh.points))):
            raise ModelError(f"the bodies {list(bodies)} do not make up the mesh, each part once")
        self._matrices = {n: _stiffness(part, bodies[n]) for n, (part, _) in self._parts.items()}
        self._stiffness = sparse.block_diag(list(self._matrices.values()), format="csr")
        constraints = self._constraints(bodies)
        self._fixed = np.vstack([c.fixed for c in constraints])
        self._couple(constraints)
        self._condense()
        self._motion = np.zeros((np.count_nonzero(self._open), mesh.dimension))

    def _constraints(self, bodies: Mapping[str, Problem]) -> list[Constraints]:
        return [
            Constraints(part, self._formulation, bodies[name].supports)
            for name, (part, _) in self._parts.items()
        ]

    def _couple(self, constraints: list[Constraints]) -> None:
        """Displacements, body after body, as `_bonded` @ unknowns + `_own` @ motions."""
        width, contacts = self._formulation.components, self._contacts
        self._pairings = [
            pair(self._mesh, contact, self._fixed[np.argsort(self._order)]) for contact in contacts
        ]
        self._owner = np.concatenate(
            [np.full(len(p.nodes), i) for i, p in enumerate(self._pairings)]
        )
        nodes = np.argsort(self._order)[np.concatenate([p.nodes for p in self._pairings])]
        shapes = sparse.vstack([p.shapes for p in self._pairings], format="csr")[:, self._order]
        if len(set(nodes)) < len(nodes) or np.isin(shapes.indices, nodes).any():
            raise ModelError("a node of a contact's face lies in a second contact; swap its faces")
        followers = np.vstack([c.followers for c in constraints])
        places = (width * nodes[:, None] + np.arange(width)).ravel()
        size, led = self._fixed.size, ~(self._fixed | followers)[nodes].ravel()
        put = sparse.csr_array((led * 1.0, (places, np.arange(len(places)))), (size, len(places)))
        kept = np.ones(size)
        kept[places[led]] = 0
        # Applied after the contact, the supports' ties also reach a contact node's followers.
        expansion = sparse.block_diag([c.expansion() for c in constraints], format="csr")
        follow = sparse.diags_array(kept) + put @ sparse.kron(shapes, sparse.eye_array(width))
        self._follow = expansion @ follow
        normals = np.vstack([p.normals for p in self._pairings])
        self._frames = _frames(normals, (self._fixed | followers)[nodes])
        self._own = (expansion @ put @ sparse.block_diag(list(self._frames))).tocsc()
        self._transfer = (
            sparse.csr_array((np.ones(len(nodes)), (np.arange(len(nodes)), nodes)), shapes.shape)
            - shapes
        )

        frictions = np.array([contact.friction for contact in contacts])[self._owner]
        closed = np.array([contact.closed for contact in contacts])[self._owner]
        self._open = ~(closed & np.isin(frictions, (0, np.inf)))  # which nodes need iteration
        self._law = frictions[self._open], closed[self._open]
        if self._open.any() and self._formulation == Axisymmetric(harmonic=1):
            raise ModelError(
                "harmonic bending needs closed contacts that are bonded or frictionless"
            )
        columns = np.arange(len(places)).reshape(-1, width)
        self._columns = columns[self._open, : self._mesh.dimension].ravel()
        gliding = self._own[:, columns[closed & (frictions == 0), 1:].ravel()]
        self._bonded = sparse.hstack([self._follow @ expansion, gliding], format="csc")
        counted = np.ones(self._fixed.shape)
        if self._open.any():  # there is no torsion then, and so no hoop displacement
            counted[:, self._mesh.dimension :] = 0
        self._bonded = self._bonded[:, np.flatnonzero(counted.ravel() @ abs(self._bonded))]

    def _condense(self) -> None:
        inner = (self._bonded.T @ self._stiffness @ self._bonded).tocsc()
        self._factors = section.factorise(inner)
        self._condensed = np.zeros((0, 0))
        if not len(self._columns):
            return
        # With the motions ordered last, the factors end in those of their Schur complement. A
        # spring on each, taken off again below, holds the bodies that only contact holds.
        order = np.argsort(self._factors.perm_c)
        both = sparse.hstack([self._bonded[:, order], self._own[:, self._columns]], format="csc")
        matrix, count = both.T @ self._stiffness @ both, len(self._columns)
        own = matrix.diagonal()[-count:]
        springs = np.concatenate([np.zeros(len(order)), np.where(own > 0, own, own.mean())])
        options = {"SymmetricMode": True}
        whole = splu((matrix + sparse.diags_array(springs)).tocsc(), "NATURAL", 0, options=options)
        places = whole.perm_c[-count:] - len(order)
        if places.min() < 0 or not np.array_equal(whole.perm_r, whole.perm_c):
            raise SolverError("the stiffness is singular; check that every body is held")
        tail = whole.U[:, -count:][-count:].toarray()[:, places]
        pivots = tail[places, np.arange(count)][np.argsort(places)]
        self._condensed = tail.T @ (tail / pivots[:, None]) - np.diag(own)

    def solve(
        self,
        bodies: Mapping[str, Problem] | None = None,
        gaps: Mapping[str, float] | None = None,
        *,
        afresh: bool = False,
    ) -> ContactSolution:
        """Go on from the last solution, in one step, to these loads and these faces' gaps [m].

        `bodies` replace problems with ones that differ in their loads and prescribed displacements.
        Friction remembers earlier steps, unless this one starts `afresh`.
        """
        self._motion *= not afresh
        problems = self._problems = self._problems | dict(bodies or {})
        constraints = self._constraints(problems)
        if not np.array_equal(np.vstack([c.fixed for c in constraints]), self._fixed):
            raise ModelError("the supports have changed; make a new model for them")
        applied = [problems[name].forces(part) for name, (part, _) in self._parts.items()]
        load = np.vstack(applied)
        twisted = (np.abs(load) + np.abs(np.vstack([c.prescribed for c in constraints])))[
            :, self._mesh.dimension :
        ]
        if self._open.any() and twisted.any():
            raise ModelError(
                "an axisymmetric contact cannot carry torsion; bond it, or mesh a solid"
            )
        clearance = np.concatenate(
            [
                p.distances + evaluate((gaps or {}).get(c.face, c.gap), self._mesh.points[p.nodes])
                for c, p in zip(self._contacts, self._pairings, strict=True)
            ]
        )
        motion = np.zeros(self._frames.shape[:2])
        motion[~self._open, 0] = -clearance[~self._open]
        prescribed = np.vstack([c.prescribed for c in constraints]).ravel()
        prescribed = prescribed + self._follow @ prescribed

        def displace() -> tuple[Floats, Floats]:
            given = prescribed + self._own @ motion.ravel()
            driving = load.ravel() - self._stiffness @ given
            moved = given + self._bonded @ self._factors.solve(self._bonded.T @ driving)
            return moved, self._own.T @ (self._stiffness @ moved - load.ravel())

        moved, local = displace()
        iterations, stuck = 0, float(np.abs(local).max())
        if self._open.any():
            start, law = (
                self._motion.copy(),
                friction.Law(clearance[self._open], *self._law, self._motion[:, 1:]),
            )
            start[:, 0] = np.maximum(start[:, 0], -law.gaps)
            bonded = local[self._columns].reshape(start.shape)
            self._motion, iterations = friction.settle(self._condensed, bonded, law, start)
            motion[self._open, : self._mesh.dimension] = self._motion
            moved, local = displace()
        local = local.reshape(motion.shape)
        self._require_law(local[self._open], (motion[:, 0] + clearance)[self._open], stuck)
        forces = (self._frames @ local[..., None])[..., 0]
        interfaces = {}
        for index, (contact, pairing) in enumerate(
            zip(self._contacts, self._pairings, strict=True)
        ):
            own = self._owner == index
            slips = np.linalg.norm(motion[own, 1:], axis=1)
            interfaces[contact.face] = Interface(
                self._mesh.points[pairing.nodes],
                forces[own],
                local[own, 0],
                (motion[:, 0] + clearance)[own],
                slips,
            )
        solutions = self._solutions(
            constraints, applied, moved.reshape(load.shape), forces, iterations
        )
        return ContactSolution(
            self._mesh, solutions, {n: nodes for n, (_, nodes) in self._parts.items()}, interfaces
        )

    def _require_law(self, forces: Floats, gaps: Floats, stuck: float) -> None:
        """Check the forces of the full model, which the condensed one only stood for."""
        frictions, closed = self._law
        slack = 1e-5 * np.abs(forces).max(initial=1e-3 * stuck)
        finite = np.isfinite(frictions)
        shear = np.linalg.norm(forces[finite, 1:], axis=1)
        if (
            np.any(forces[~closed, 0] < -slack)
            or np.any(np.abs(forces[gaps > 1e-9 * self._mesh.extent]) > slack)
            or np.any(shear > frictions[finite] * forces[finite, 0].clip(min=0) + slack)
        ):
            raise SolverError(
                "the contact forces break the contact law; check that every body is held"
            )

    def _solutions(
        self,
        constraints: list[Constraints],
        applied: list[Floats],
        moved: Floats,
        forces: Floats,
        iterations: int,
    ) -> dict[str, Solution]:
        from_contact = self._transfer.T @ forces
        touching = np.bincount(self._transfer.indices, minlength=len(moved)) > 0
        total = float(np.linalg.norm(from_contact) + np.linalg.norm(np.vstack(applied)))
        solutions, start = {}, 0
        for (name, (part, _)), held, loads in zip(
            self._parts.items(), constraints, applied, strict=True
        ):
            own = slice(start, start := start + len(part.points))
            internal = (self._matrices[name] @ moved[own].ravel()).reshape(loads.shape)
            forced = loads + from_contact[own]
            scale = total + 1e-6 * float(
                self._matrices[name].diagonal().max() * np.abs(moved).max()
            )
            solutions[name] = checked(
                part,
                self._problems[name],
                held,
                moved[own],
                forced,
                internal,
                scale,
                iterations,
                touching[own],
            )
        return solutions
