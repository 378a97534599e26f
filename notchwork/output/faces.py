"""The numbered faces of a part: their table, their picture, and a page on which to turn them."""

from pathlib import Path

import numpy as np

import fem
from fem.arrays import Floats
from fem.elements import QUARTERS
from notchwork.inputs.units import format_position, format_quantity
from notchwork.kinds.solid import face_picture, topology
from notchwork.kinds.solid.files import located
from notchwork.kinds.solid.length_units import LengthUnit
from notchwork.kinds.solid.meshes import FixedMesh
from notchwork.kinds.solid.opening import open_part
from notchwork.output import folders
from notchwork.output.surfaces import Skin
from notchwork.output.tables import Grid
from notchwork.plotting.figures import save_chart

_ROUND_OFF = 1e-4  # of the part's size; a smaller coordinate is printed as zero
_MOST_LISTED = 20  # pairs of faces in a warning


class Faces:
    """The faces of the part in the file at `path`, whose lengths are in `unit`."""

    def __init__(self, path: Path, unit: LengthUnit | None) -> None:
        self.name = path.name
        part = open_part(located(path), unit)
        if isinstance(part, FixedMesh):
            self._mesh = part.solid
            self._numbers = part.numbers
            self._names = part.names
        else:
            self._mesh = fem.Mesh.from_meshio(part.mesh())
            self._names = {}
            self._numbers = topology.face_numbers(self._mesh)
        faceted = isinstance(part, FixedMesh) and part.faceted
        self._corners = topology.reentrant(self._mesh, self._numbers, faceted=faceted)
        self._facets = {
            number: np.flatnonzero(self._numbers == number)
            for number in np.unique(self._numbers).tolist()
        }

    def _format_point(self, point: Floats, system: str) -> str:
        is_zero = np.abs(point) < _ROUND_OFF * self._mesh.extent
        return format_position(np.where(is_zero, 0, point), system)

    def headline(self, system: str) -> str:
        """How many faces there are, and how large the part is in a `system` of units."""
        size = face_picture.size_text(self._mesh, system)
        return f"{self.name} has {len(self._facets)} faces, and measures {size}."

    def warnings(self) -> list[str]:
        """A sentence on the part's sharp inner corners, if it has any."""
        pairs = np.unique(np.sort(self._numbers[self._corners.facets]), axis=0).tolist()
        listed = ", ".join(f"{a} and {b}" for a, b in pairs[:_MOST_LISTED])
        if len(pairs) > _MOST_LISTED:
            listed += ", …"
        text = "sharp re-entrant corners, where stress has no finite value, lie between faces"
        return [f"{text} {listed}"] if pairs else []

    def grid(self, system: str) -> Grid:
        """A table with a row for each face, in a `system` of units."""
        rows = []
        for number, facets in self._facets.items():
            surface = self._mesh.surface(facets)
            points = self._mesh.points[np.unique(surface.facets)]
            area = float(surface.areas.sum())
            centre = np.einsum("fq,fqi->i", surface.areas, surface.points) / area
            shape = "curved"
            if topology.is_flat(points):
                shape = f"flat, facing {_direction(surface.normals[0, 0])}"
            rows.append(
                (
                    str(number),
                    shape,
                    format_quantity(area, "m^2", system),
                    self._format_point(centre, system),
                    self._format_point(np.ptp(points, axis=0), system),
                    ", ".join(name for name, on in self._names.items() if str(number) in on),
                )
            )
        header = "Face", "Shape", "Area", "Centroid", "Extent", "Names"
        columns = 6 if self._names else 5
        return Grid(header[:columns], [row[:columns] for row in rows])

    def _skin(self) -> Skin:
        """The surface with the face number as its value, so with separate points for each face."""
        facets, count = self._mesh.boundary, len(self._mesh.points)
        keys, nodes = np.unique(self._numbers[:, None] * count + facets, return_inverse=True)
        triangles = nodes.reshape(facets.shape)[:, QUARTERS].reshape(-1, 3)
        return Skin(self._mesh.points[keys % count], triangles, (keys // count).astype(float))

    def save(self, directory: Path, system: str) -> None:
        """Write faces.png and faces.html into `directory`, in a `system` of units."""
        # Jinja is slow to load, and the table does without it.
        from notchwork.output.reports.page import Page, Section, pictures
        from notchwork.output.reports.views import faces_view

        mesh, numbers = self._mesh, self._numbers
        colours = face_picture.hues(len(self._facets))
        middles = face_picture.middles(mesh)
        places = face_picture.label_places(mesh, numbers)
        labels = [(str(number), at) for number, facets in places for at in middles[facets]]
        view = faces_view(self._skin(), labels, colours)
        with folders.writing(directory, "faces") as folder:
            save_chart(
                lambda figure, _: face_picture.draw_faces(figure, mesh, numbers, colours),
                system,
                folder / "faces.png",
            )
            sides = pictures(folder, {"faces": "From four sides"})
            sections = [Section("Faces", [self.grid(system)], views=[view], pictures=sides)]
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


def _direction(normal: Floats) -> str:
    """A unit vector for people to read.

    >>> _direction(np.array([0, -1.0, 0])), _direction(np.array([0.6, 0, 0.8]))
    ('-y', '(0.6, 0, 0.8)')
    """
    axis = np.abs(normal).argmax()
    if abs(normal[axis]) > 1 - 1e-8:
        return f"{'+' if normal[axis] > 0 else '-'}{'xyz'[axis]}"
    return f"({', '.join(f'{round(x, 3) + 0:g}' for x in normal.tolist())})"
