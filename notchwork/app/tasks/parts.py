"""A user's own part for the page: its faces to click, and its supports and loads to draw."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from fem.arrays import Floats
from notchwork.app.tasks.context import Context, Keys
from notchwork.core.schema import Table
from notchwork.core.validation import check
from notchwork.inputs.errors import InputError, quoted
from notchwork.kinds.solid.entries import Load, Placed, Support, Watch
from notchwork.kinds.solid.files import EXAMPLE_PART, located
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.length_units import LengthUnit
from notchwork.kinds.solid.opening import open_part
from notchwork.kinds.solid.regions import Regions
from notchwork.output.faces import Faces
from notchwork.output.reports.views import faces_view

_ENTRIES: dict[str, type[Support | Load | Watch]] = {
    "supports": Support,
    "loads": Load,
    "watch": Watch,
}


class _Unit(Table):
    length_unit: LengthUnit | None = None


class _Clickable(Faces):
    """The faces of a part, and the part as a case opens it."""

    def __init__(self, path: Path, unit: LengthUnit | None, bodies: tuple[int, ...]) -> None:
        super().__init__(path, unit, bodies)
        self.part = open_part(path, unit, bodies or "all")
        self.stamp = str(path.stat().st_mtime_ns)

    def view(self) -> dict[str, Any]:
        """The data for the viewer. The page colours the faces."""
        labels = [(str(n), at) for n, facets in self._places for at in self._middles[facets]]
        return faces_view(self._skin(), labels, np.ones((max(self._faces), 3)), outlined=True).data

    def features(self, units: str) -> list[dict[str, Any]]:
        """The faces that are clicked as one, such as the halves of a hole, with a line on each."""
        found = []
        for numbers in dict.fromkeys(face.feature for face in self._faces.values()):
            listed, shape, radius, _, area, point, names = self._row(numbers, units)
            facts = [shape, radius and f"radius {radius}", area, f"at {point}", names]
            found.append({"faces": numbers, "text": f"{listed}: {', '.join(filter(None, facts))}"})
        return found

    def anchor(self, number: int) -> tuple[Floats, Floats]:
        """A point well inside the face of this `number` [m], and the outward normal there."""
        point = self._points[number].position
        facets = self._surface.facets[number]
        nearest = facets[np.linalg.norm(self._middles[facets] - point, axis=1).argmin()]
        first, second, third = self._surface.points[self._surface.boundary[nearest, :3]]
        return point, np.cross(second - first, third - first)

    def centroid(self, numbers: list[int]) -> Floats:
        """The centre of area of the faces of these `numbers`, or of all if there are none [m]."""
        faces = [self._faces[number] for number in numbers or self._faces]
        centres, areas = [face.centroid for face in faces], [face.area for face in faces]
        return np.asarray(np.average(centres, axis=0, weights=areas))


@lru_cache(maxsize=1)
def _surveyed(
    path: Path, unit: LengthUnit | None, bodies: tuple[int, ...], stamp: int
) -> _Clickable:
    """The part in a file. The `stamp` only tells the cache when that has changed."""
    return _Clickable(path, unit, bodies)


def _opened(context: Context, keys: Keys) -> _Clickable:
    name = str(keys.get("file", ""))
    path = located(Path(name)) if name == EXAMPLE_PART else context.path(name)
    if not path.is_file():
        raise InputError(f"there is no file {quoted(name)}; drop a STEP file on this page")
    unit = check(_Unit, {"length_unit": keys.get("length_unit")}).length_unit
    numbers = [
        body.get("number") if isinstance(body, dict) else body for body in _listed(keys, "bodies")
    ]
    bodies = tuple(number for number in numbers if isinstance(number, int))
    return _surveyed(path, unit, bodies, path.stat().st_mtime_ns)


def _listed(keys: Keys, name: str) -> list[Any]:
    value = keys.get(name, [])
    return value if isinstance(value, list) else [value]


def part(context: Context, keys: Keys, units: str) -> dict[str, Any]:
    """The part that the `keys` of a solid name, with its sizes in a system of `units`."""
    found = _opened(context, keys)
    return {
        "stamp": found.stamp,
        "headline": found.headline(units),
        "warnings": found.warnings(),
        "view": found.view(),
        "features": found.features(units),
    }


def marks(context: Context, keys: Keys) -> dict[str, Any]:
    """The faces and symbols of each support, load and watch in `keys` that is sound by itself."""
    found = _opened(context, keys)
    drawn = []
    for role, schema in _ENTRIES.items():
        for number, given in enumerate(_listed(keys, role), 1):
            try:
                entry = check(schema, given if isinstance(given, dict) else {})
                faces = _faces_of(found, role, entry)
            except InputError:  # the form or the run says why
                continue
            symbols = [
                {"shape": shape, "at": at.tolist(), "along": (along / length).tolist()}
                for shape, at, along in _symbols(found, entry, faces)
                if (length := np.linalg.norm(along))
            ]
            drawn.append({"role": role, "number": number, "faces": faces, "symbols": symbols})
    return {"stamp": found.stamp, "marks": drawn}


def _faces_of(found: _Clickable, role: str, entry: Support | Load | Watch) -> list[int]:
    if not entry.faces:
        return []
    lists: dict[str, Any] = dict.fromkeys(_ENTRIES, ()) | {role: (entry,)}
    regions = Regions(SolidCase.model_construct(**lists), found.part)
    members = regions.groups[f"{role}[1]"]
    return [int(regions.rings[m].faces[0] if m in regions.rings else m) for m in members]


def _symbols(
    found: _Clickable, entry: Support | Load | Watch, faces: list[int]
) -> Iterator[tuple[str, Floats, Floats]]:
    """The shape, the place [m] and the direction of each symbol of an `entry` on its `faces`."""
    if not isinstance(entry, Placed):
        return
    anchors = [found.anchor(number) for number in faces]
    picks = [np.array(pick.near) for pick in (*entry.edges, *entry.points)]
    centre = found.centroid(faces)
    if isinstance(entry, Support):
        for at, normal in [*anchors, *((at, at - centre) for at in picks)]:
            yield "support", at, normal
    if not isinstance(entry, Load):
        return
    for at, normal in anchors:
        yield "push", at, -np.sign(entry.pressure or 0) * normal
    for at in picks or [np.array(entry.at) if entry.at else centre]:
        for force in filter(None, (entry.force, entry.bearing, entry.gravity)):
            yield "force", at, np.array(force)
    if entry.moment:
        yield "moment", centre, np.array(entry.moment)
    if entry.speed and entry.axis:
        yield (
            "moment",
            np.array(entry.through or (0.0, 0.0, 0.0)),
            entry.speed * np.array(entry.axis),
        )
