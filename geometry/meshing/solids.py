"""Meshes the solid of a STEP file, by whichever means gives a sound mesh.

A mesh is sound if each straight tetrahedron has a volume, and curving leaves its Jacobian above a
tenth of that everywhere. `fem.Mesh` asks for less: a positive Jacobian at the points that it uses.
"""

import time
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from geometry.cad.bodies import Model, Ring, Selection, imprinted, load_bonded
from geometry.cad.healing import healed
from geometry.cad.session import Gmsh, gmsh_session
from geometry.cad.sketch import Drawing, Floats
from geometry.cad.tangency import tangent_edges
from geometry.cad.worker import report, time_left
from geometry.errors import MeshError
from geometry.meshing.cells import Cells, choose_algorithms, curved_tetrahedra
from geometry.meshing.curvature import graded_by_curvature
from geometry.meshing.faults import FaultError, linear_mesh, require_true_to_shape
from geometry.meshing.sizing import Sizes, Spot
from geometry.meshing.straightening import Strays, make_sound
from geometry.meshing.untangle import Indices

# How far an edge may stray from its face, as a share of its length: the first is not worth a word,
# and the second, a kink of 5°, not worth a finer mesh.
_TRUE_ENOUGH = 1e-3
_TOLERATED = 0.02
_REMESHES_OF_FIRST = 3
_REMESHES_OF_REFINED = 1
# Following the faces more closely may multiply the elements by this factor, and add this many.
_MOST_GROWTH = 2, 5000
_CELLS_PER_SPOT = 5  # the fewest that each point of a spot adds
_SPARE_TIME = 4  # times that of the last mesh; with less left, a sound mesh is not put at risk
_STEPS_PER_OCTAVE = 2  # each distinct size costs Gmsh a field, so sizes are rounded to steps


class _Recipe(NamedTuple):
    """The arguments of `choose_algorithms`, and a `factor` on the sizes, which moves all nodes."""

    frontal: bool
    hxt: bool
    factor: float


_RECIPES = (
    _Recipe(frontal=True, hxt=False, factor=1.0),
    _Recipe(frontal=True, hxt=False, factor=0.97),
    _Recipe(frontal=False, hxt=False, factor=0.94),
    _Recipe(frontal=True, hxt=True, factor=0.91),
    _Recipe(frontal=True, hxt=False, factor=0.88),
    _Recipe(frontal=False, hxt=False, factor=0.85),
    _Recipe(frontal=True, hxt=False, factor=0.8),
    _Recipe(frontal=False, hxt=True, factor=0.75),
)


class Job(NamedTuple):
    """What to mesh.

    Attributes:
        selection: The bodies.
        focus: The numbers, as text, of the faces whose stress is wanted.
        rings: Circles along which faces are split [CAD units].
        needed: The numbers of the faces that healing must leave.
        after_crash: Whether to begin with other algorithms, since the first crashed the kernel.
    """

    selection: Selection
    focus: tuple[str, ...]
    rings: tuple[Ring, ...]
    needed: frozenset[int]
    after_crash: bool = False


class Solid(NamedTuple):
    """A sound mesh.

    Attributes:
        points: The coordinates of each node [CAD units].
        body: The ten nodes of each tetrahedron.
        surface: The six nodes of each triangle on the outside.
        numbers: The face number of each of those.
        volumes: The rows of `body` in each body, and in "straightened" if there are any.
        smooth: The three nodes of each line on which two faces run smoothly into each other.
    """

    points: Floats
    body: Indices
    surface: Indices
    numbers: Indices
    volumes: dict[str, Indices]
    smooth: Indices


class _Plan(NamedTuple):
    """A way to mesh a job: whether to `heal` it, by which `recipe`, and finer at which `spots`."""

    heal: bool
    recipe: int
    spots: tuple[Spot, ...]


def drawing_of(gmsh: Gmsh, model: Model, name: str, focus: Sequence[str]) -> Drawing:
    """The element sizes for the open `model` of the file `name`, with faces in `focus`."""
    faces = [(2, tag) for tag, number in model.outer_faces.items() if str(number) in focus]
    return graded_by_curvature(gmsh, name, faces, model.faces)


def mesh_solid(job: Job, scale: float, spots: Sequence[Spot]) -> Solid:
    """Do a `job`. Each mesh builds on what the coarse first one has shown to work.

    Args:
        job: What to mesh.
        scale: Multiplies all element sizes.
        spots: Points, and the element size wanted there [CAD units].

    Raises:
        MeshError: No means gave a sound mesh. Its place is in CAD units.
    """
    solid, plan = _first_mesh(job)
    if scale == 1 and not spots:
        return solid
    return _search(job, scale, plan._replace(spots=(*plan.spots, *spots)), _REMESHES_OF_REFINED)[0]


@lru_cache(maxsize=1)
def _first_mesh(job: Job) -> tuple[Solid, _Plan]:
    plan = _Plan(heal=False, recipe=2, spots=()) if job.after_crash else _Plan(True, 0, ())
    return _search(job, 1.0, plan, _REMESHES_OF_FIRST)


def _search(job: Job, scale: float, plan: _Plan, remeshes: int) -> tuple[Solid, _Plan]:
    """Try a `plan`, then without healing, and then each other recipe, finer where it failed."""
    failures: list[MeshError] = []
    while len(failures) < len(_RECIPES):
        was_healed = plan.heal
        try:
            with gmsh_session() as gmsh:
                model = whole = load_bonded(gmsh, job.selection)
                if plan.heal:
                    model = healed(gmsh, whole, job.needed)
                    was_healed = model is not whole
                model = imprinted(gmsh, model, job.rings, job.selection.path.name)
                plan = plan._replace(heal=was_healed)
                return _follow_faces(gmsh, model, job, scale, plan, remeshes)
        except MeshError as error:
            if was_healed:
                plan = plan._replace(heal=False)
                continue
            failures.append(error)
            finer = error.spots if isinstance(error, FaultError) else ()
            plan = _Plan(False, (plan.recipe + 1) % len(_RECIPES), (*plan.spots, *finer))
    raise next((error for error in reversed(failures) if error.place), failures[0])


def _follow_faces(
    gmsh: Gmsh, model: Model, job: Job, scale: float, plan: _Plan, remeshes: int
) -> tuple[Solid, _Plan]:
    """Mesh the open `model`, and again with smaller elements where they stray from its faces."""
    recipe = _RECIPES[plan.recipe]
    choose_algorithms(gmsh, frontal=recipe.frontal, hxt=recipe.hxt)
    sizes = Sizes(gmsh, drawing_of(gmsh, model, job.selection.path.name, job.focus))
    smooth = tangent_edges(gmsh, model)

    def attempt(spots: Sequence[Spot]) -> tuple[Solid, list[Spot]]:
        gmsh.model.mesh.clear()
        sizes.set(scale * recipe.factor, spots)
        linear_mesh(gmsh, model)
        report("curving the elements")
        cells = curved_tetrahedra(gmsh)
        strays = make_sound(gmsh, cells)
        require_true_to_shape(gmsh, model, cells)
        return _solid(model, cells, strays, smooth), _spots_at(strays, cells.points)

    started = time.process_time()
    solid, finer = attempt(plan.spots)
    factor, more = _MOST_GROWTH
    most_cells = factor * len(solid.body) + more
    for _ in range(remeshes):
        expected = len(solid.body) + _CELLS_PER_SPOT * sum(len(spot[0]) for spot in finer)
        has_time = time_left() > _SPARE_TIME * (time.process_time() - started)
        if not finer or expected > most_cells or not has_time:
            break
        started = time.process_time()
        trial = plan._replace(spots=(*plan.spots, *finer))
        try:
            closer, finer = attempt(trial.spots)
        except MeshError:
            break  # the mesh in hand is sound
        if len(closer.body) > most_cells:
            break
        solid, plan = closer, trial
    return solid, plan


def _spots_at(strays: Strays, points: Floats) -> list[Spot]:
    """Where smaller elements would follow the faces well enough."""
    far = strays.shares > _TOLERATED
    nodes = points[strays.nodes[far]]
    lengths = np.linalg.norm(nodes[:, 0] - nodes[:, 1], axis=1)
    wanted = lengths * np.clip(_TOLERATED / strays.shares[far], 1 / 3, 2 / 3)
    steps = np.round(_STEPS_PER_OCTAVE * np.log2(wanted))
    return [
        (nodes[steps == step].reshape(-1, 3), 2 ** (step / _STEPS_PER_OCTAVE))
        for step in np.unique(steps).tolist()
    ]


def _solid(model: Model, cells: Cells, strays: Strays, smooth: Sequence[int]) -> Solid:
    """The `cells` without unused nodes, and with the user's numbers. `smooth` has edges' tags."""
    used = np.bincount(cells.body.ravel(), minlength=len(cells.points)) > 0
    new_number = np.cumsum(used) - 1
    faces = model.outer_faces.items()
    surface = np.vstack([cells.entities[2, tag] for tag, _ in faces])
    numbers = np.concatenate([np.full(len(cells.entities[2, tag]), n) for tag, n in faces])
    lines = np.vstack([np.empty((0, 3), np.int64), *(cells.entities[1, tag] for tag in smooth)])

    assert cells.volumes is not None
    owners = np.zeros(max(model.bodies) + 1, dtype=np.int64)
    owners[list(model.bodies)] = list(model.bodies.values())
    volumes = {
        f"body {number}": np.flatnonzero(owners[cells.volumes] == number)
        for number in sorted(set(model.bodies.values()))
    }
    if len(astray := strays.nodes[strays.shares > _TRUE_ENOUGH, 2]):
        volumes["straightened"] = np.flatnonzero(np.isin(cells.body[:, 4:], astray).any(axis=1))
    body = new_number[cells.body]
    return Solid(cells.points[used], body, new_number[surface], numbers, volumes, new_number[lines])
