"""Expresses the bodies' displacements in unknowns that suit the contacts.

A *contact node* is a node of a contact's `face`. It moves with the point opposite, plus a
*relative motion*: first along the normal, then along the tangents. So the stacked, flattened
displacements of all bodies are

    u = prescribed + from_unknowns @ unknowns + from_motions @ relative motions

With all relative motions at zero, the bodies are bonded, and the problem is linear.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Mask, evaluate
from fem.contact.bodies import Bodies, Supports
from fem.contact.interfaces import Contact
from fem.contact.pairing import pair
from fem.errors import ModelError


class ContactNodes:
    """The contact nodes of all contacts, one contact after another.

    Args:
        bodies: The bodies.
        contacts: Their contacts.
        fixed: Which stacked displacement components the supports hold.

    Attributes:
        points: Each contact node's position [m].
        rows: Its row in a stacked array.
        opposite: The matrix that interpolates stacked values at the point opposite it.
        normals: The outward unit normal at that point.
        friction: Its coefficient of friction.
        closed: Whether it cannot part from the other face.
        nonlinear: Whether it may open, or change between sticking and sliding.
        by_face: Which contact nodes belong to each contact, by the name of its face.
    """

    def __init__(self, bodies: Bodies, contacts: Sequence[Contact], fixed: Mask) -> None:
        pairings = [pair(bodies.mesh, contact, fixed[bodies.row_of_node]) for contact in contacts]
        nodes = np.concatenate([pairing.nodes for pairing in pairings])
        self.points = bodies.mesh.points[nodes]
        self.rows = bodies.row_of_node[nodes]
        shapes = sparse.vstack([pairing.shapes for pairing in pairings], format="csr")
        self.opposite = shapes[:, bodies.node_of_row]
        if len(set(nodes)) < len(nodes) or np.isin(self.opposite.indices, self.rows).any():
            raise ModelError("a node of a contact's face lies in a second contact; swap its faces")
        self.normals = np.vstack([pairing.normals for pairing in pairings])
        self._distances = np.concatenate([pairing.distances for pairing in pairings])

        contact_of = np.repeat(np.arange(len(contacts)), [len(p.nodes) for p in pairings])
        self._contacts = list(contacts)
        self._members = [contact_of == index for index in range(len(contacts))]
        self.by_face = {c.face: members for c, members in zip(contacts, self._members, strict=True)}
        self.friction = np.array([contact.friction for contact in contacts])[contact_of]
        self.closed = np.array([contact.closed for contact in contacts])[contact_of]
        self.nonlinear = ~(self.closed & np.isin(self.friction, (0, np.inf)))

    def initial_gaps(self, gaps: Mapping[str, float]) -> Floats:
        """Each node's gap [m] at no relative motion; `gaps` [m] replace the contacts', by face."""
        added = [
            evaluate(gaps.get(contact.face, contact.gap), self.points[members])
            for contact, members in zip(self._contacts, self._members, strict=True)
        ]
        return np.asarray(self._distances + np.concatenate(added))


class Coupling:
    """The matrices that give the displacements, as this module's docstring defines them.

    Args:
        bodies: The bodies.
        supports: Their supports.
        nodes: Their contact nodes.
        axes: How many components of a node's motion the contact law decides; by default, as
            many as the mesh has coordinates.

    Attributes:
        from_unknowns: Displacements for each unknown of the linear, bonded problem. The sliding
            of closed contacts without friction is linear, and so is among these unknowns.
        from_motions: Displacements for each component of each contact node's relative motion.
        from_nonlinear_motions: Those columns of `from_motions` that the contact law decides.
        touching: Which stacked rows a contact force acts on.
    """

    def __init__(
        self, bodies: Bodies, supports: Supports, nodes: ContactNodes, axes: int | None = None
    ) -> None:
        width = bodies.formulation.components
        axes = axes or bodies.mesh.dimension
        held = (supports.fixed | supports.followers)[nodes.rows]
        self._frames = _local_frames(nodes.normals, held)

        # The supports' ties apply after the contacts, so that a contact node's followers move too.
        expansion = supports.expansion()
        placing, following = _following(nodes, held)
        self._following = expansion @ following
        count = len(nodes.rows)
        frames = sparse.bsr_array((self._frames, np.arange(count), np.arange(count + 1))).tocsr()
        self.from_motions = (expansion @ placing @ frames).tocsc()

        columns = np.arange(held.size).reshape(-1, width)
        nonlinear = columns[nodes.nonlinear, :axes].ravel()
        self.from_nonlinear_motions = self.from_motions[:, nonlinear]

        frictionless = nodes.closed & (nodes.friction == 0)
        sliding = self.from_motions[:, columns[frictionless, 1:].ravel()]
        candidates = sparse.hstack([self._following @ expansion, sliding], format="csc")
        needed = np.ones(supports.fixed.shape)
        if nodes.nonlinear.any():  # torsion is refused then, so there is no hoop displacement
            needed[:, axes:] = 0
        self.from_unknowns = candidates[:, np.flatnonzero(needed.ravel() @ abs(candidates))]

        own = sparse.csr_array(
            (np.ones(count), (np.arange(count), nodes.rows)), nodes.opposite.shape
        )
        self._relative = own - nodes.opposite
        self.touching: Mask = np.bincount(self._relative.indices, minlength=len(needed)) > 0

    def known(self, prescribed: Floats, motions: Floats) -> Floats:
        """Flattened displacements [m] from `prescribed` ones and relative `motions` [m] alone."""
        carried = self._following @ prescribed.ravel()
        return np.asarray(prescribed.ravel() + carried + self.from_motions @ motions.ravel())

    def in_global_axes(self, local: Floats) -> Floats:
        """Vectors at the contact nodes along x, y and z, from their `local` components."""
        return np.asarray((self._frames @ local[..., None])[..., 0])

    def on_both_faces(self, forces: Floats) -> Floats:
        """Stacked nodal forces [N]: the `forces` [N] on the contact nodes, and their reactions."""
        return np.asarray(self._relative.T @ forces)


def _following(nodes: ContactNodes, held: Mask) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Two matrices that act on the contact nodes' components, except those that are `held`.

    Returns:
        The matrix that places these components in a stacked, flattened vector; and the one that
        replaces them, in such a vector, by the values at the points opposite.
    """
    width = held.shape[1]
    size = width * nodes.opposite.shape[1]
    places = (width * nodes.rows[:, None] + np.arange(width)).ravel()
    free = ~held.ravel()
    entries = free.astype(float), (places, np.arange(len(places)))
    placing = sparse.csr_array(entries, (size, len(places)))
    unchanged = np.ones(size)
    unchanged[places[free]] = 0
    opposite = sparse.kron(nodes.opposite, sparse.eye_array(width))
    return placing, sparse.csr_array(sparse.diags_array(unchanged) + placing @ opposite)


def _local_frames(normals: Floats, held: Mask) -> Floats:
    """Each node's unit normal and tangents as columns, without the components that are `held`."""
    dimension = normals.shape[1]
    width = held.shape[1]
    held = np.pad(held, ((0, 0), (0, 3 - width)))
    normal = np.pad(normals, ((0, 0), (0, 3 - dimension))) * ~held
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    # The second tangent points along z in a section. In a solid it lies along a held axis if
    # there is one, and else near the axis that is furthest from the normal.
    axis = (np.abs(normal) - held).argmin(axis=1) if dimension == 3 else np.full(len(normal), 2)
    first = np.cross(np.eye(3)[axis], normal)
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    frames = np.stack([normal, first, np.cross(normal, first)], axis=-1) * ~held[..., None]
    return np.asarray(frames[:, :width, :width])
