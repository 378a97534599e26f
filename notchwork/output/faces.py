"""The faces and bodies of a part: tables, JSON, a picture, and a page on which to turn them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fem.arrays import Floats, Indices
from fem.elements import QUARTERS
from geometry.cad.contents import Body, contents
from geometry.meshing.nearness import to_triangles
from geometry.meshing.surface import Surface
from geometry.meshing.survey import Face
from geometry.parts import imported
from notchwork.inputs.units import express, format_quantity, symbol
from notchwork.kinds.solid import face_picture, picking, topology
from notchwork.kinds.solid.files import located
from notchwork.kinds.solid.length_units import LengthUnit
from notchwork.kinds.solid.meshes import FixedMesh
from notchwork.kinds.solid.opening import open_part
from notchwork.output import folders
from notchwork.output.skins import Skin
from notchwork.output.tables import Grid
from notchwork.plotting.figures import save_chart

_COARSEST = 2e-3  # of the part's size: the step to which a printed coordinate is rounded, at most
_FINEST = 1e-7
_SHARP_SHARE = 1 / 3  # of the edge between two faces, which must be sharp for them to be listed
_MOST_LISTED = 20  # pairs of faces in a warning


class _Point(NamedTuple):
    """A `position` [m] well inside a face, which stays there if it is rounded to a `step` [m]."""

    position: Floats
    step: float


class Faces:
    """The faces of a part.

    Args:
        path: Its file.
        unit: The unit of the file's lengths.
        bodies: The numbers of the bodies to bond. With none, all are listed, each by itself.
    """

    def __init__(self, path: Path, unit: LengthUnit | None, bodies: Sequence[int] = ()) -> None:
        self.name = path.name
        part = open_part(located(path), unit, bodies or "all")
        self._bodies: list[Body] = []
        self._names: Mapping[str, Sequence[str]] = {}
        if isinstance(part, FixedMesh):
            self._surface, self._faces = picking.survey_of(part)
            self._names = part.names
            self._warnings = [warning.text for warning in part.warnings]
        else:
            self._surface, self._faces = imported.survey_of(part, bonded=bool(bodies))
            self._bodies = list(_bodies_of(part, self._faces))
            is_bonded = len(set(bodies)) > 1  # a face within a bond is rightly missing
            self._warnings = [] if is_bonded else list(_lost_faces(part, self._faces))
        self._corners = _sharp_corners(part, self._surface)
        self._places = face_picture.label_places(self._surface)
        self._middles = face_picture.middles(self._surface)
        self._points = {number: self._point(number, facets[0]) for number, facets in self._places}

    def _point(self, number: int, roomiest: int) -> _Point:
        """A point on a face: a plane's centroid if it can be, or else on its `roomiest` facet."""
        surface, face = self._surface, self._faces[number]
        corners = surface.points[surface.boundary[roomiest, :3]]
        sides = corners - np.roll(corners, 1, axis=0)
        height = np.linalg.norm(np.cross(*sides[:2])) / np.linalg.norm(sides, axis=1).max()
        step = float(np.clip(height / 6, _FINEST * surface.extent, _COARSEST * surface.extent))
        if face.shape.kind == "plane":
            triangles = surface.points[surface.boundary[surface.facets[number], :3]]
            first, second = np.linalg.svd(triangles[0] - triangles[0, 0])[2][:2]
            around = face.centroid + height / 2 * np.array([first, -first, second, -second])
            gaps = [to_triangles(triangles, at).min() for at in [face.centroid, *around]]
            if max(gaps) < step / 10:
                return _Point(face.centroid, step)
        return _Point(self._middles[roomiest], step)

    def headline(self, system: str) -> str:
        """How many faces there are, and how large the part is in a `system` of units."""
        size = face_picture.size_text(self._surface, system)
        count = f"{len(self._faces)} {'face' if len(self._faces) == 1 else 'faces'}"
        bodies = f" on {len(self._bodies)} bodies" if len(self._bodies) > 1 else ""
        return f"{self.name} has {count}{bodies}, and measures {size}."

    def warnings(self) -> list[str]:
        """Sentences on the part's sharp inner corners, and on what is wrong with its file."""
        listed = ", ".join(f"{a} and {b}" for a, b in self._corners[:_MOST_LISTED])
        if len(self._corners) > _MOST_LISTED:
            listed += ", …"
        text = "sharp re-entrant corners, where stress has no finite value, lie between faces"
        return [*self._warnings, f"{text} {listed}"] if self._corners else self._warnings

    def _names_of(self, numbers: Sequence[int]) -> list[str]:
        return [name for name, on in self._names.items() if any(str(n) in on for n in numbers)]

    def grids(self, system: str) -> list[Grid]:
        """Tables, in a `system` of units, of the bodies if there are several, and of the faces."""
        rows = []
        for feature in dict.fromkeys(face.feature for face in self._faces.values()):
            # A mesh's names may tell the halves of a hole apart, and then they stay apart.
            is_alike = len({tuple(self._names_of([number])) for number in feature}) == 1
            for numbers in [feature] if is_alike else [(number,) for number in feature]:
                rows.append(self._row(numbers, system))
        header = "Face", "Shape", "Radius", "Axis or normal", "Area", "Point on it", "Names"
        remark = "A case takes a face by its number, or as { near = [x, y, z] } by a point on it."
        faces = Grid(header, rows, remark=remark).without_empty_columns()
        return [self._grid_of_bodies(system), faces] if len(self._bodies) > 1 else [faces]

    def _row(self, numbers: Sequence[int], system: str) -> tuple[str, ...]:
        face = self._faces[numbers[0]]
        shape = face.shape
        axis = "" if shape.axis is None else _direction(shape.axis)
        if shape.origin is not None:
            pieces = [self._faces[number] for number in numbers]
            origins = [np.asarray(piece.shape.origin) for piece in pieces]
            origin = np.average(origins, axis=0, weights=[piece.area for piece in pieces])
            at = _position(_Point(origin, _COARSEST * self._surface.extent / 10), system)
            axis = f"{axis.lstrip('+-')} through {at}" if axis else f"centre {at}"
        return (
            ", ".join(map(str, numbers)),
            _shape_text(face),
            "" if shape.radius is None else format_quantity(round(shape.radius, 12), "m", system),
            axis,
            format_quantity(sum(self._faces[number].area for number in numbers), "m^2", system),
            _position(self._points[face.number], system),
            ", ".join(self._names_of(numbers)),
        )

    def _grid_of_bodies(self, system: str) -> Grid:
        step = _COARSEST * self._surface.extent
        rows = [
            (
                str(body.number),
                body.name,
                format_quantity(body.volume, "m^3", system),
                _position(_Point(body.box.mean(axis=0), step), system),
                _runs(body.faces),
            )
            for body in self._bodies
        ]
        remark = "A case chooses one with bodies = [1], or bonds several that touch."
        header = "Body", "Name", "Volume", "Middle", "Faces"
        return Grid(header, rows, remark=remark).without_empty_columns()

    def to_dict(self) -> dict[str, Any]:
        """All facts, in SI units, for JSON. docs/faces.md lists the names."""
        return {
            "file": self.name,
            "size": np.ptp(self._surface.box, axis=0).tolist(),
            "bodies": [
                {"number": number, "name": name, "volume": volume, "faces": list(faces)}
                for number, name, volume, _, faces in self._bodies
            ],
            "faces": [self._face_to_dict(face) for face in self._faces.values()],
            "sharp_corners": self._corners,
            "warnings": self.warnings(),
        }

    def _face_to_dict(self, face: Face) -> dict[str, Any]:
        sizes = face.shape._asdict()
        facts = {
            "number": face.number,
            "shape": sizes.pop("kind"),
            "role": face.role,
            "feature": face.feature,
            **sizes,
            "area": face.area,
            "centroid": face.centroid,
            "extent": face.extent,
            "point": self._points[face.number].position,
            "body": face.body,
            "names": self._names_of([face.number]),
        }
        return {name: np.asarray(value).tolist() for name, value in facts.items()}

    def _skin(self) -> Skin:
        """The surface with the face number as its value, so with separate points for each face."""
        surface = self._surface
        facets, count = surface.boundary, len(surface.points)
        keys, nodes = np.unique(surface.numbers[:, None] * count + facets, return_inverse=True)
        triangles: Indices = nodes.reshape(facets.shape)[:, QUARTERS].reshape(-1, 3)
        return Skin(surface.points[keys % count], triangles, (keys // count).astype(float))

    def save(self, directory: Path, system: str) -> None:
        """Write faces.png and faces.html into `directory`, in a `system` of units."""
        # Jinja is slow to load, and the table does without it.
        from notchwork.output.reports.page import Page, Section, pictures
        from notchwork.output.reports.views import faces_view

        surface = self._surface
        colours = face_picture.hues(max(self._faces))
        for number, face in self._faces.items():  # the halves of a hole look alike
            colours[number - 1] = colours[face.feature[0] - 1]
        labels = [(str(n), at) for n, facets in self._places for at in self._middles[facets]]
        view = faces_view(self._skin(), labels, colours)
        with folders.writing(directory, "faces") as folder:
            save_chart(
                lambda figure, _: face_picture.draw_faces(
                    figure, surface, colours[surface.numbers - 1]
                ),
                system,
                folder / "faces.png",
            )
            sides = pictures(folder, {"faces": "From four sides"})
            sections = [Section("Faces", self.grids(system), views=[view], pictures=sides)]
            warnings = self.warnings()
            Page(
                self.name,
                "Face numbers for a case of the kind solid",
                "caution" if warnings else "good",
                self.headline(system),
                (),
                warnings,
                sections,
            ).write(folder / "faces.html")


def _bodies_of(part: imported.StepSolid, faces: Mapping[int, Face]) -> Iterator[Body]:
    """The bodies of a `part` in metres, each with those of the `faces` that are its own."""
    metres = 1e-3 * part.factor
    for number, name, volume, box, own in contents(part.path).bodies:
        if number in part.body_numbers:
            outer = tuple(face for face in own if face in faces)
            yield Body(number, name, volume * metres**3, box * metres, outer)


def _lost_faces(part: imported.StepSolid, faces: Mapping[int, Face]) -> Iterator[str]:
    """A warning, if the file of a `part` has more faces than the `faces` that were surveyed."""
    bodies = (body for body in contents(part.path).bodies if body.number in part.body_numbers)
    if lost := sorted({face for body in bodies for face in body.faces} - set(faces)):
        yield (
            f"the CAD kernel cannot draw these faces, which are left out: {_runs(lost)}. "
            "If the part gives no mesh, repair them in CAD"
        )


def _sharp_corners(part: imported.StepSolid | FixedMesh, surface: Surface) -> list[list[int]]:
    """The pairs of faces of a `part` that meet at a sharp inner edge of its `surface`."""
    is_mesh = isinstance(part, FixedMesh)
    faceted = isinstance(part, FixedMesh) and part.faceted
    corners = topology.reentrant(surface, surface.numbers, faceted=faceted)
    pairs, counts = np.unique(np.sort(surface.numbers[corners.facets]), axis=0, return_counts=True)
    # Nothing has mended the facets of a STEP part, and a folded one feigns a corner.
    return [
        [a, b]
        for (a, b), count in zip(pairs.tolist(), counts, strict=True)
        if is_mesh or (a != b and count > _SHARP_SHARE * len(surface.borders[a, b]))
    ]


def _shape_text(face: Face) -> str:
    """The shape of a `face` in words, such as "cylinder: hole"."""
    shape = face.shape
    text: str = shape.kind
    if shape.half_angle is not None:
        text += f" of {2 * math.degrees(shape.half_angle):.3g}°"
    if shape.concave is None:
        return text
    return f"{text}: {face.role or ('concave' if shape.concave else 'convex')}"


def _position(point: _Point, system: str) -> str:
    """A `point` in a `system` of units, with as many decimals as its step needs.

    >>> _position(_Point(np.array([0.12348, -1e-9, 0.02]), 2e-4), "mm")
    '(123.5, 0, 20) mm'
    """
    decimals = -math.floor(math.log10(express(point.step, "m", system)))
    rounded = np.round(express(point.position, "m", system), decimals)
    return f"({', '.join(f'{x:z.12g}' for x in rounded)}) {symbol('m', system)}"


def _runs(numbers: Sequence[int]) -> str:
    """Rising `numbers`, with each run of them shortened.

    >>> _runs([1, 3, 4, 5, 9])
    '1, 3 to 5, 9'
    """
    runs = np.split(np.array(numbers), np.flatnonzero(np.diff(numbers) > 1) + 1) if numbers else []
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _direction(normal: Floats) -> str:
    """A unit vector for people to read.

    >>> _direction(np.array([0, -1.0, 0])), _direction(np.array([0.6, 0, 0.8]))
    ('-y', '(0.6, 0, 0.8)')
    """
    axis = np.abs(normal).argmax()
    if abs(normal[axis]) > 1 - 1e-8:
        return f"{'+' if normal[axis] > 0 else '-'}{'xyz'[axis]}"
    return f"({', '.join(f'{round(x, 3) + 0:g}' for x in normal.tolist())})"
