"""Decides what the pictures of a field show: the whole part, and a close-up of each peak."""

import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np

from fem.arrays import Floats, Indices
from fem.elements import QUARTERS
from notchwork.inputs.units import format_quantity, scale_for
from notchwork.output import viewpoints
from notchwork.output.scenes import (
    INK,
    PART_HEIGHT,
    WIDTH,
    Camera,
    ColourBar,
    Label,
    Scene,
    Section,
)
from notchwork.output.skins import Skin, lengths, renumbered, unit
from notchwork.output.surfaces import Footing, Stored, palette

_LINE_LETTERS = 92  # so many fit the width, even if many are capitals
_FILLED = 0.94  # of the part's panel
_RING_SIZES = 42, 36, 33, 30  # font sizes of the circles that make a bold ring with a white rim
_NUMBER_OFFSET = 0.085  # of half that panel's height: how far a peak's number stands above it
_LEADER_LIFT = 1e-3  # of the same: how far a leader line lies in front of the section
_FONT = str(Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSans.ttf"))  # VTK's has no Greek
_SEEN_COLOUR = "#ff00ff"
_HIDDEN_COLOUR = "#606060"
_RIM_COLOUR = "#ffffff"
_SIGHT_REMARKS = {
    "seen": "",
    "behind": "; hidden in this view, see its close-up",
    "inside": "; inside the part, see its close-up",
}

# Half the height of a close-up: wide enough to show the stress falling away from the peak, and
# close enough to show the elements.
_CLOSE_UP_SIZES = {2: 120, 3: 80}  # in sizes of the triangles at the peak, by the mesh's dimension
_CLOSE_UP_SHARE = 0.2  # at most this share of the mesh's extent
_CLOSE_UP_REACH = 4  # facets are drawn up to so many half heights from the peak
_CLOSE_UP_DISTANCE = 1.5  # half heights from the peak to the camera
_NEARLY_PARALLEL = 0.9  # the cosine beyond which a normal is too near to y for y to be up
_FACET_LOOP = [0, 3, 1, 4, 2, 5, 0]  # the nodes round a six-node triangle


class _CloseUp(NamedTuple):
    """What a close-up shows."""

    surface: Skin | Section
    element_edges: Indices | None  # pairs of the surface's points
    normal: Floats  # the unit vector towards the camera
    half_height: float  # [m]
    distance: float  # from the peak to the camera [m]; whatever is further in front is cut away
    remark: str


def _wrapped(lines: Sequence[str]) -> list[str]:
    """The `lines` of a legend, broken so that they fit the picture's width."""
    return [
        piece
        for line in lines
        for piece in textwrap.wrap(line, _LINE_LETTERS, subsequent_indent="    ")
    ]


class Stage:
    """One field of a result, with its marked peaks.

    Args:
        field: The field.
        results: The entry `results` of result.json.
        system: The system of units: "mm", "SI", "kgf" or "US".

    Attributes:
        peaks: The entry in `results` of each marked peak, by its name.
        marks: The label and the position [m] of each of them.
        view: From where the whole part is seen.
    """

    def __init__(self, field: Stored, results: Mapping[str, Any], system: str) -> None:
        self.field = field
        self._system = system
        names = [name for name in field.entry["marks"] if results[name].get("location")]
        self.peaks = {name: results[name] for name in names}
        self.marks = [(peak["label"], peak["location"]) for peak in self.peaks.values()]
        self.view = viewpoints.choose(field, [location for _, location in self.marks])

    def whole(self) -> Scene:
        """The picture of the whole part."""
        field = self.field
        view = self.view
        width, height = view.size
        half_height = max(height, width * PART_HEIGHT / WIDTH) / (2 * _FILLED)
        distance = 4 * field.mesh.extent  # outside the part, even if that is two halves
        camera = Camera(view.centre, view.direction, distance, view.up, half_height)
        lines = [field.entry["title"]]
        labels = []
        for name, mark in zip(self.peaks, view.marks, strict=True):
            lines.append(self._describe(name) + _SIGHT_REMARKS[mark.sight])
            labels += self._ring(name, mark, camera)
        labels += [Label(end, f"{text} ", INK, "right") for text, _, end in view.names]
        lift = _LEADER_LIFT * half_height * view.direction
        leaders = [np.array([point, end]) + lift for _, point, end in view.names]
        surface, bar = self._coloured(field.whole, field.limits())
        legend = _wrapped(lines)
        is_solid = field.mesh.dimension == 3
        return Scene(legend, surface, bar, camera, _FONT, labels, leaders, is_closed=is_solid)

    def close_up(self, name: str) -> Scene:
        """The picture of the peak `name` and its elements, along the surface's normal."""
        field = self.field
        location = field.copies(self.peaks[name]["location"])[0]
        footing = field.footing(location)
        near = self._surface_at(location, footing) if footing else self._cut_through(location)
        height = format_quantity(2 * near.half_height, "m", self._system, 2)
        title = f"{field.entry['title']}; the view is {height} high{near.remark}"
        legend = _wrapped([title, self._describe(name)])

        axis = np.array([0.0, 1, 0] if abs(near.normal[1]) < _NEARLY_PARALLEL else [1.0, 0, 0])
        up = unit(axis - (axis @ near.normal) * near.normal)
        depths = 0.01 * near.distance, near.distance + 2 * _CLOSE_UP_REACH * near.half_height
        camera = Camera(location, near.normal, near.distance, up, near.half_height, depths)
        labels = self._ring(name, viewpoints.Mark(location, "seen"), camera)
        surface, bar = self._coloured(near.surface, field.limits(field.value_near(location)))
        return Scene(legend, surface, bar, camera, _FONT, labels, element_edges=near.element_edges)

    def _surface_at(self, location: Floats, footing: Footing) -> _CloseUp:
        """The close-up of a peak at a `location` [m] on the surface."""
        field = self.field
        by_elements = _CLOSE_UP_SIZES[field.mesh.dimension] * footing.size
        half_height = min(by_elements, _CLOSE_UP_SHARE * field.mesh.extent)
        is_near = lengths(field.points - location) < _CLOSE_UP_REACH * half_height
        nodes, facets = renumbered(field.facets[is_near[field.facets].any(axis=1)])
        skin = Skin(field.points[nodes], facets[:, QUARTERS].reshape(-1, 3), field.values[nodes])
        clearance = float(field.clearances(location, footing.normal[None])[0])
        distance = _CLOSE_UP_DISTANCE * half_height
        remark = ""
        if 0 < clearance / 2 < distance:  # the camera stands halfway to the wall opposite
            distance = clearance / 2
            remark = ", and what lies in front is cut away"
        return _CloseUp(skin, _element_edges(facets), footing.normal, half_height, distance, remark)

    def _cut_through(self, location: Floats) -> _CloseUp:
        """The close-up of a peak at a `location` [m] inside a solid."""
        field = self.field
        z = float(location[2])
        heights = field.points[field.mesh.cells, 2]
        is_cut = (heights.min(axis=1) <= z) & (heights.max(axis=1) >= z)
        nodes, cells = renumbered(field.mesh.cells[is_cut])
        section = Section(field.points[nodes], cells, field.values[nodes], z)
        half_height = _CLOSE_UP_SHARE * field.mesh.extent
        remark = ", on a cut through the peak, normal to z"
        return _CloseUp(section, None, np.array([0.0, 0.0, 1.0]), half_height, half_height, remark)

    def _coloured(
        self, surface: Skin | Section, limits: tuple[float, float]
    ) -> tuple[Skin | Section, ColourBar]:
        """A `surface` with its values in the unit shown, and a colour bar with SI `limits`."""
        entry = self.field.entry
        scale = scale_for(max(map(abs, limits)), entry["unit"], self._system)
        low, high = scale.express(np.array(limits)).tolist()
        bar = ColourBar(scale.label(entry["caption"]), (low, high), palette())
        return surface._replace(values=scale.express(surface.values)), bar

    def _number(self, name: str) -> int:
        return list(self.peaks).index(name) + 1

    def _describe(self, name: str) -> str:
        """The legend's line for the peak `name`."""
        peak = self.peaks[name]
        text = "singular"
        if peak["value"] is not None:
            text = format_quantity(peak["value"], peak["unit"], self._system)
        if peak["status"] == "unsettled":
            text += ", not converged"
        if peak.get("governing"):
            text += " (governs)"
        return f"{self._number(name)}  {peak['label']}: {text}"

    def _ring(self, name: str, mark: viewpoints.Mark, camera: Camera) -> list[Label]:
        """A ring round the peak `name`, and its number above that."""
        colour = _SEEN_COLOUR if mark.sight == "seen" else _HIDDEN_COLOUR
        rim, *others = _RING_SIZES
        above = mark.point + _NUMBER_OFFSET * camera.half_height * camera.up
        return [
            Label(mark.point, "○", _RIM_COLOUR, size=rim),
            *(Label(mark.point, "○", colour, size=size) for size in others),
            Label(above, f" {self._number(name)} ", colour, on_white=True),
        ]


def _element_edges(facets: Indices) -> Indices:
    """Each half of each edge of the six-node `facets` once, as a pair of nodes."""
    starts = facets[:, _FACET_LOOP[:-1]]
    ends = facets[:, _FACET_LOOP[1:]]
    count = facets.max(initial=0) + 1
    keys = np.minimum(starts, ends) * count + np.maximum(starts, ends)
    return np.column_stack(np.divmod(np.unique(keys), count))
