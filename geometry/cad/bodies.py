"""Loads the chosen bodies of a STEP file, and bonds them where they touch."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from geometry.cad.lineage import Lineage
from geometry.cad.session import Gmsh
from geometry.cad.sketch import CAD_SIZE, Entity
from geometry.cad.step import load_scaled
from geometry.errors import DimensionError, MeshError

_TOUCHING = 1e-6 * CAD_SIZE  # faces that are closer than this are bonded


class Selection(NamedTuple):
    """Bodies of a STEP file.

    Attributes:
        path: The file.
        bodies: Their numbers, from 1.
        longest_side: That of the box round them [mm], which is drawn at `CAD_SIZE`.
        version: Changes whenever the file does, so that no cache serves an older one.
    """

    path: Path
    bodies: tuple[int, ...]
    longest_side: float
    version: object = None


class Ring(NamedTuple):
    """A circle on plane faces, such as the rim of a washer, along which the mesh gets edges.

    Attributes:
        faces: The numbers of those faces, as text.
        centre: Its centre, in their plane.
        normal: Their normal.
        radius: Its radius. Lengths are in metres for a `StepSolid`, and else in CAD units.
    """

    faces: Sequence[str]
    centre: Sequence[float]
    normal: Sequence[float]
    radius: float


class Model(NamedTuple):
    """The user's numbers for what is open in the kernel, which renumbers whatever it changes.

    Attributes:
        bodies: The number of each volume, by its tag.
        faces: The number of each face, by its tag. The pieces of a face share its number.
        bonds: The tags of the faces that lie between two bodies.
    """

    bodies: dict[int, int]
    faces: dict[int, int]
    bonds: frozenset[int] = frozenset()

    @property
    def outer_faces(self) -> dict[int, int]:
        """The number of each face on the outside, by its tag."""
        return {tag: number for tag, number in self.faces.items() if tag not in self.bonds}


def load_apart(gmsh: Gmsh, selection: Selection) -> Model:
    """Load a `selection` into the open session `gmsh`, and drop all else that its file holds."""
    load_scaled(gmsh, selection.path, "step", CAD_SIZE / selection.longest_side)
    volumes = dict(enumerate(gmsh.model.getEntities(3), 1))
    _remove(gmsh, [volume for number, volume in volumes.items() if number not in selection.bodies])
    remove_loose(gmsh)
    bodies = {volumes[number][1]: number for number in selection.bodies}
    return Model(bodies, {tag: tag for _, tag in gmsh.model.getEntities(2)})


def load_bonded(gmsh: Gmsh, selection: Selection) -> Model:
    """Load a `selection` into the open session `gmsh`, so that touching bodies share their faces.

    Raises:
        DimensionError: Bodies overlap, or do not all hang together.
    """
    model = load_apart(gmsh, selection)
    if len(model.bodies) == 1:
        return model
    name = selection.path.name
    model = _fragmented(gmsh, model, [], name)
    sides = (gmsh.model.getAdjacencies(2, tag)[0] for tag in model.bonds)
    bonds = [{model.bodies[volume] for volume in pair} for pair in sides]
    joined = _joined_to(selection.bodies[0], bonds)
    if loose := sorted(set(selection.bodies) - joined):
        raise DimensionError(
            f"no face of {_listed(loose)} touches {_listed(joined)} in {name}, so they cannot be "
            "bonded; close the gap in CAD, or give in bodies only those that touch",
            dimensions=["bodies"],
        )
    return model


def imprinted(gmsh: Gmsh, model: Model, rings: Iterable[Ring], name: str) -> Model:
    """Split faces of the open `model` of the file `name` along the `rings` [CAD units]."""
    occ = gmsh.model.occ
    for ring in rings:
        disk = occ.addDisk(*ring.centre, ring.radius, ring.radius, zAxis=list(ring.normal))
        faces = [(2, tag) for tag, number in model.outer_faces.items() if str(number) in ring.faces]
        patches, _ = occ.intersect([(2, disk)], occ.copy(faces))
        model = _fragmented(gmsh, model, patches, name)
    return model


def _fragmented(gmsh: Gmsh, model: Model, patches: list[Entity], name: str) -> Model:
    """Split the faces of a `model` wherever another body, or one of the `patches`, lies on them."""
    lineage = Lineage(gmsh, model.faces, model.bodies)
    gmsh.option.setNumber("Geometry.ToleranceBoolean", _TOUCHING)
    _, pieces = gmsh.model.occ.fragment([(3, tag) for tag in model.bodies], patches)
    gmsh.model.occ.synchronize()
    bodies: dict[int, int] = {}
    for number, own in zip(model.bodies.values(), pieces, strict=False):
        if not own:
            raise MeshError(f"the CAD kernel lost body {number} as it split its faces")
        for _, tag in own:
            if bodies.setdefault(tag, number) != number:
                raise DimensionError(
                    f"bodies {bodies[tag]} and {number} of {name} overlap, so they cannot be "
                    "bonded; cut one from the other in CAD, or leave one out of bodies",
                    dimensions=["bodies"],
                )
    faces = lineage.faces(bodies)
    remove_loose(gmsh)
    bonds = frozenset(tag for tag in faces if len(gmsh.model.getAdjacencies(2, tag)[0]) > 1)
    return Model(bodies, faces, bonds)


def remove_loose(gmsh: Gmsh) -> None:
    """Remove all that belongs to no solid, such as sketches, from the session `gmsh`."""
    for dimension in 2, 1, 0:
        entities = gmsh.model.getEntities(dimension)
        _remove(gmsh, [each for each in entities if not len(gmsh.model.getAdjacencies(*each)[0])])


def _remove(gmsh: Gmsh, entities: list[Entity]) -> None:
    if entities:
        gmsh.model.occ.remove(entities, recursive=True)
        gmsh.model.occ.synchronize()


def _joined_to(body: int, bonds: Iterable[set[int]]) -> set[int]:
    """A `body`, and all that hang on it through the `bonds`, which are pairs of bodies."""
    joined = {body}
    while new := [pair for pair in bonds if len(pair & joined) == 1]:
        joined = joined.union(*new)
    return joined


def _listed(bodies: Iterable[int]) -> str:
    numbers = sorted(bodies)
    return f"{'body' if len(numbers) == 1 else 'bodies'} {', '.join(map(str, numbers))}"
