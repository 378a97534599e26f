"""A part that is read from a STEP file."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from pathlib import Path

import meshio
import numpy as np

from geometry.cad import worker
from geometry.cad.bodies import Ring, Selection, load_bonded
from geometry.cad.contents import Body, contents, declared_unit, in_unit, unit_of, version_of
from geometry.cad.session import Gmsh
from geometry.cad.sketch import CAD_SIZE, Drawing, Floats
from geometry.errors import DimensionError, MeshError
from geometry.meshing.generation import series_progress
from geometry.meshing.nearness import to_faces
from geometry.meshing.regions import with_faces
from geometry.meshing.sizing import Spot
from geometry.meshing.skin import survey_step
from geometry.meshing.solids import Job, Solid, drawing_of, mesh_solid
from geometry.meshing.survey import Survey
from geometry.meshing.untangle import Indices
from geometry.parts.part import Part

_MOST_FACES = 2000
_MOST_BODIES_NAMED = 12
_ROUND_OFF = 1e-6  # of the part's size; a smaller coordinate is printed as zero
_ON_RING = 1e-5  # of its radius
# The default limit on the processor time of a first mesh [s].
_LEAST_TIME = 45.0
_TIME_PER_FACE = 0.5
_LONGER_IF_REFINED = 10
_QUIET_TIME = 2.0  # s; a quicker mesh does not report its steps


@dataclass(frozen=True)
class StepSolid(Part):
    """A solid of a STEP file, or several that are bonded where they touch.

    Regions: each face by its number, from "1"; each body as "body 1" and so on; each of the
    `groups`; "smooth edges", at which faces run into each other; and "straightened", for elements
    that could not follow a curved face. The last two exist only if they have members. A sliver
    that is in no group may be healed away.

    Attributes:
        path: The file.
        groups: The members of each further region: face numbers as text, or edges such as
            "edge 3/7", or vertices such as "vertex 1/3/7", named after the faces that meet there.
        factor: Multiplies the size that the file's own unit gives the solid.
        bodies: The numbers of the bodies to use, from 1. A file with one body needs none.
        focus: The numbers, as text, of the faces whose stress is wanted; by default all.
        rings: Circles [m] on plane faces, by names that may stand in `groups` for what of those
            faces lies inside them.
        time_limit: The most processor time [s] for one mesh. By default a first mesh has 45 s,
            or 0.5 s for each face if that is more, and a refined one ten times as much.
    """

    path: Path
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    factor: float = 1.0
    bodies: Sequence[int] = ()
    focus: Sequence[str] = ()
    rings: Mapping[str, Ring] = field(default_factory=dict)
    time_limit: float | None = None

    @cached_property
    def _bodies(self) -> list[Body]:
        name, held = self.path.name, contents(self.path).bodies
        if not self.bodies and len(held) > 1:
            raise DimensionError(
                f"{name} holds {len(held)} separate bodies; give bodies = [1] to choose one, or "
                "several numbers to bond those that touch. `notchwork faces FILE` lists them",
                dimensions=["bodies"],
            )
        for number in self.bodies:
            if number not in range(1, len(held) + 1):
                known = "only body 1" if len(held) == 1 else f"bodies 1 to {len(held)}"
                raise DimensionError(
                    f"bodies has {number!r}, but {name} holds {known}", dimensions=["bodies"]
                )
        chosen = [body for body in held if body.number in (self.bodies or [1])]
        if (count := sum(len(body.faces) for body in chosen)) > _MOST_FACES:
            remedy = "remove threads, lettering and other small features"
            if len(chosen) > 1:
                largest = sorted(chosen, key=lambda body: -body.volume)[:_MOST_BODIES_NAMED]
                named = ", ".join(f"{body.number} {body.name}".strip() for body in largest)
                remedy = f"choose fewer of its {len(held)} bodies. The largest are: {named}"
            raise DimensionError(
                f"{name} has {count} faces, above the limit of {_MOST_FACES}; {remedy}",
                dimensions=["path"],
            )
        return chosen

    @cached_property
    def _selection(self) -> Selection:
        longest_side = np.ptp(np.vstack([body.box for body in self._bodies]), axis=0).max()
        return Selection(
            self.path.absolute(), self.body_numbers, float(longest_side), version_of(self.path)
        )

    @property
    def main_size(self) -> float:
        return 1e-3 * self._selection.longest_side * self.factor

    @property
    def body_numbers(self) -> tuple[int, ...]:
        """The numbers of the bodies in use, in rising order."""
        return tuple(body.number for body in self._bodies)

    @property
    def faces(self) -> list[str]:
        """The names of the regions that are single faces. One within a bond is none."""
        numbers = self._bodies[0].faces if len(self._bodies) == 1 else survey_of(self).faces
        return [str(number) for number in numbers]

    def draw(self, gmsh: Gmsh) -> Drawing:
        model = load_bonded(gmsh, self._selection)
        return drawing_of(gmsh, model, self.path.name, self.focus)

    def mesh(self, scale: float = 1.0, spots: Sequence[Spot] = ()) -> meshio.Mesh:
        cad_spots = self._cad_spots(scale, spots)
        is_refined = scale < 1 or len(spots) > 0
        limit = self.time_limit or _first_limit(self) * (_LONGER_IF_REFINED if is_refined else 1)
        try:
            solid = _mesh_in_child(self._job, scale, cad_spots, limit)
        except MeshError as error:
            raise _explained(self, error) from error
        points = solid.points * (self.main_size / CAD_SIZE)
        return with_faces(
            points,
            solid.body,
            solid.surface,
            solid.numbers,
            self.groups,
            volumes=solid.volumes,
            patches={name: _within(ring, points, solid, name) for name, ring in self.rings.items()},
            lines={"smooth edges": solid.smooth} if len(solid.smooth) else None,
        )

    @property
    def _job(self) -> Job:
        rings = tuple(
            Ring(tuple(faces), tuple(map(self.cad, centre)), tuple(normal), self.cad(radius))
            for faces, centre, normal, radius in self.rings.values()
        )
        members = {member for group in self.groups.values() for member in group} - set(self.rings)
        needed = {int(member) for member in members if member.isdigit()}
        if len(needed) < len(members):  # healing may rename any edge or vertex
            needed = {face for body in self._bodies for face in body.faces}
        return Job(self._selection, tuple(self.focus), rings, frozenset(needed))


def _mesh_in_child(job: Job, scale: float, spots: Sequence[Spot], limit: float) -> Solid:
    """Do a `job` within a time `limit` [s], and once more by other means if the kernel crashes."""
    started = time.monotonic()
    progress = series_progress()

    def show(step: str) -> None:
        if time.monotonic() - started >= _QUIET_TIME:
            progress(step)

    ask = partial(worker.call, mesh_solid, time_limit=limit, progress=show)
    try:
        return ask(job, scale, spots)
    except worker.CrashError:
        return ask(job._replace(after_crash=True), scale, spots)


def survey_of(part: StepSolid, *, bonded: bool = True) -> Survey:
    """Describe the faces of a `part`. If its bodies are not `bonded`, each keeps all its faces."""
    is_bonded = bonded and len(part.body_numbers) > 1
    try:
        return _survey(part._selection, part.main_size, is_bonded, _first_limit(part))
    except MeshError as error:
        raise MeshError(
            f"the faces of {part.path.name} cannot be measured: {error.cause}",
            remedy="repair the part in CAD, and export it again",
        ) from error


@lru_cache(maxsize=4)
def _survey(selection: Selection, size: float, bonded: bool, limit: float) -> Survey:
    return worker.call(survey_step, selection, size / CAD_SIZE, bonded, time_limit=limit)


def _first_limit(part: StepSolid) -> float:
    return max(_LEAST_TIME, _TIME_PER_FACE * sum(len(body.faces) for body in part._bodies))


def _within(ring: Ring, points: Floats, solid: Solid, name: str) -> Indices:
    """The rows of the surface of a `solid`, whose nodes are the `points` [m], inside a `ring`."""
    reach = np.linalg.norm(points[solid.surface[:, :3]] - ring.centre, axis=2).max(axis=1)
    on_faces = np.isin(solid.numbers, [int(face) for face in ring.faces])
    rows = np.flatnonzero(on_faces & (reach < ring.radius * (1 + _ON_RING)))
    if not len(rows):
        raise DimensionError(f"{name} covers none of its faces; widen it", dimensions=["rings"])
    return rows


def _explained(part: StepSolid, error: MeshError) -> MeshError:
    """The mesher's `error`, with its place in metres, and in the file's own unit in its text."""
    text = f"{part.path.name} gives no sound mesh: {error.cause}"
    remedy = "repair or simplify the part there in CAD, or give a mesh of it"
    if isinstance(error, worker.TimeLimitError):
        remedy = f"raise max_meshing_time, or {remedy}"
    try:
        surface, faces = survey_of(part)
    except MeshError:
        return MeshError(text, remedy=remedy.replace(" there", ""))
    if error.place is None:
        face = min(faces.values(), key=lambda face: face.area / (face.extent.max() or np.inf))
        place = surface.points[surface.boundary[surface.facets[face.number][0], 3]]
        text += f". The likeliest cause is its narrowest face, number {face.number},"
    else:
        place = np.multiply(error.place, part.main_size / CAD_SIZE)
        distances = to_faces(surface, place)
        text += f", near face {min(distances, key=distances.__getitem__)}"
    return MeshError(f"{text} at {_in_own_unit(part, place)}", remedy=remedy, place=place)


def _in_own_unit(part: StepSolid, place: Floats) -> str:
    """A `place` [m] as the user's CAD program shows it."""
    unit = declared_unit(part.path) if contents(part.path).declares_unit else unit_of(part.factor)
    symbol = unit or "mm"
    rounded = np.where(np.abs(place) < _ROUND_OFF * part.main_size, 0, place)
    return f"({', '.join(f'{in_unit(x, symbol):.4g}' for x in rounded)}) {symbol}"
