"""PyVista pictures and windows of a result's folder. `display` runs this module as a child."""

import json
import sys
import textwrap
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np
import pyvista
from matplotlib.colors import ListedColormap

from fem.arrays import Floats, Indices
from notchwork.inputs.units import format_quantity, scale_for
from notchwork.output import viewpoints
from notchwork.output.sightlines import unit
from notchwork.output.surfaces import DARKEST, Footing, Skin, Stored, palette

# A picture has three panels, one above the other. Sizes are in pixels.
_LEGEND, _PART, _BAR = range(3)
_WIDTH = 1300
_PART_HEIGHT = 760
_BAR_HEIGHT = 120
_FONT_SIZE = 21
_LINE_HEIGHT = 24
_MARGIN = 20
_LINE_LETTERS = 92  # so many fit the width, even if many are capitals
_FILLED = 0.94  # of the part's panel
_RING_SIZES = 42, 36, 33, 30  # font sizes of the circles that make a bold ring with a white rim
_NUMBER_OFFSET = 0.085  # of half that panel's height: how far a peak's number stands above it
_LEADER_LIFT = 1e-3  # of the same: how far a leader line lies in front of the section
_FONT = str(Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSans.ttf"))  # VTK's has no Greek
_INK = "#101020"
_SEEN_COLOUR = "magenta"
_HIDDEN_COLOUR = "#606060"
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

    skin: Skin
    element_edges: Indices  # pairs of the skin's points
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


def _plain(text: str) -> str:
    """The `text` without the characters that make VTK read it as a formula or a table."""
    return text.replace("$", "S").replace("|", "/")


def _plotter(legend_lines: int, **options: Any) -> Any:
    """An empty picture with room for so many `legend_lines`; `options` go to PyVista."""
    heights = [legend_lines * _LINE_HEIGHT + _MARGIN, _PART_HEIGHT, _BAR_HEIGHT]
    plotter = pyvista.Plotter(
        window_size=[_WIDTH, sum(heights)],
        shape=(len(heights), 1),
        row_weights=heights,
        border=False,
        lighting="none",
        **options,
    )
    plotter.subplot(_PART, 0)
    plotter.add_light(pyvista.Light(light_type="headlight"), only_active=True)
    return plotter


def _draw_lines(plotter: Any, points: Floats, pairs: Indices, **style: Any) -> None:
    """Draw a line between each of the `pairs` of `points` [m]."""
    if len(pairs):
        used, ends = np.unique(pairs, return_inverse=True)
        cells = np.insert(ends.reshape(-1, 2), 0, 2, axis=1).ravel()
        lines = pyvista.PolyData(points[used], lines=cells)
        plotter.add_mesh(lines, color=_INK, lighting=False, **style)


def _draw_text(
    plotter: Any,
    point: Floats,
    text: str,
    colour: str,
    align: str,
    *,
    size: int = _FONT_SIZE,
    on_white: bool = False,
) -> None:
    """Write `text` in front of all else; `align` says which part of it lies at `point` [m]."""
    label = pyvista.Label(_plain(text), position=point, size=size)
    label.prop.set_font_file(_FONT)
    label.prop.color = colour
    label.prop.background_color = "white"
    label.prop.background_opacity = 0.9 if on_white else 0.0
    label.prop.justification_horizontal = align
    label.prop.justification_vertical = "center"
    plotter.add_actor(label, reset_camera=False)


def _aim(plotter: Any, centre: Floats, to_camera: Floats, up: Floats, half_height: float) -> None:
    """Look at `centre` [m] from `to_camera` [m] beyond it, and show `half_height` [m] above it."""
    plotter.enable_parallel_projection()
    plotter.camera_position = centre + to_camera, centre, up
    plotter.camera.parallel_scale = half_height
    plotter.reset_camera_clipping_range()


class _Scene:
    """One field of a result, with its marked peaks.

    Args:
        folder: The result's folder.
        name: The field's name.
        stored: The content of result.json.
        system: The system of units.
    """

    def __init__(self, folder: Path, name: str, stored: dict[str, Any], system: str) -> None:
        self._entry = stored["fields"][name]
        self._system = system
        self._field = Stored(folder / f"{name}.vtu", self._entry)
        results = {mark: stored["results"][mark] for mark in self._entry["marks"]}
        self.peaks = {mark: result for mark, result in results.items() if result.get("location")}

    @cached_property
    def _view(self) -> viewpoints.Viewpoint:
        return viewpoints.choose(self._field, [peak["location"] for peak in self.peaks.values()])

    @property
    def legend(self) -> list[str]:
        """The lines above the picture of the whole part."""
        peaks = zip(self.peaks, self._view.marks, strict=True)
        lines = [self._describe(name) + _SIGHT_REMARKS[mark.sight] for name, mark in peaks]
        return _wrapped([self._entry["title"], *lines])

    def draw_whole(self, plotter: Any) -> None:
        """Draw the whole part into an empty `plotter`."""
        view = self._view
        skin = self._field.whole
        surface = self._paint(plotter, skin, self.legend, self._field.limits())
        _draw_lines(plotter, skin.points, skin.outline(), line_width=2)
        silhouette = plotter.add_silhouette(surface, color=_INK, line_width=2)
        silhouette.mapper.GetInputAlgorithm().SetDirectionToCameraVector()  # a parallel projection
        width, height = view.size
        half_height = max(height, width * _PART_HEIGHT / _WIDTH) / (2 * _FILLED)
        for name, mark in zip(self.peaks, view.marks, strict=True):
            self._draw_mark(plotter, name, mark, _NUMBER_OFFSET * half_height * view.up)
        for text, point, end in view.names:
            leader = np.array([point, end]) + _LEADER_LIFT * half_height * view.direction
            _draw_lines(plotter, leader, np.array([[0, 1]]), line_width=1)
            plotter.add_points(leader[:1], color="white", point_size=7, lighting=False)
            _draw_text(plotter, end, f"{text} ", _INK, "right")
        distance = 4 * self._field.mesh.extent  # outside the part, even if that is two halves
        _aim(plotter, view.centre, distance * view.direction, view.up, half_height)

    def close_up(self, name: str) -> Any:
        """A plotter that shows the peak `name` and its elements, along the surface's normal."""
        field = self._field
        location = field.copies(self.peaks[name]["location"])[0]
        footing = field.footing(location)
        near = self._surface_at(location, footing) if footing else self._cut_through(location)
        height = format_quantity(2 * near.half_height, "m", self._system, 2)
        title = f"{self._entry['title']}; the view is {height} high{near.remark}"
        legend = _wrapped([title, self._describe(name)])
        peak = float(field.values[np.linalg.norm(field.points - location, axis=1).argmin()])

        plotter = _plotter(len(legend), off_screen=True)
        self._paint(plotter, near.skin, legend, field.limits(peak))
        _draw_lines(plotter, near.skin.points, near.element_edges, opacity=0.35)
        _draw_lines(plotter, near.skin.points, near.skin.outline(), line_width=2)
        axis = np.array([0.0, 1, 0] if abs(near.normal[1]) < _NEARLY_PARALLEL else [1.0, 0, 0])
        up = unit(axis - (axis @ near.normal) * near.normal)
        offset = _NUMBER_OFFSET * near.half_height * up
        self._draw_mark(plotter, name, viewpoints.Mark(location, "seen"), offset)
        _aim(plotter, location, near.distance * near.normal, up, near.half_height)
        depth = near.distance + 2 * _CLOSE_UP_REACH * near.half_height
        plotter.camera.clipping_range = 0.01 * near.distance, depth
        return plotter

    def _surface_at(self, location: Floats, footing: Footing) -> _CloseUp:
        """The close-up of a peak at a `location` [m] on the surface."""
        field = self._field
        by_elements = _CLOSE_UP_SIZES[field.mesh.dimension] * footing.size
        half_height = min(by_elements, _CLOSE_UP_SHARE * field.mesh.extent)
        distances = np.linalg.norm(field.points[field.facets] - location, axis=2).min(axis=1)
        facets = field.facets[distances < _CLOSE_UP_REACH * half_height]
        edges = np.stack([facets[:, _FACET_LOOP[:-1]], facets[:, _FACET_LOOP[1:]]], axis=-1)
        clearance = float(field.clearances(location, footing.normal[None])[0])
        distance = _CLOSE_UP_DISTANCE * half_height
        remark = ""
        if 0 < clearance / 2 < distance:  # the camera stands halfway to the wall opposite
            distance = clearance / 2
            remark = ", and what lies in front is cut away"
        skin = field.skin(facets)
        return _CloseUp(skin, edges.reshape(-1, 2), footing.normal, half_height, distance, remark)

    def _cut_through(self, location: Floats) -> _CloseUp:
        """The close-up of a peak at a `location` [m] inside a solid."""
        field = self._field
        cells = {pyvista.CellType.QUADRATIC_TETRA: field.mesh.cells}
        grid = pyvista.UnstructuredGrid(cells, field.points)
        grid["values"] = field.values
        normal = np.array([0.0, 0.0, 1.0])
        cut = grid.slice(normal.tolist(), location.tolist(), generate_triangles=True)
        skin = Skin(*map(np.asarray, (cut.points, cut.regular_faces, cut["values"])))
        half_height = _CLOSE_UP_SHARE * field.mesh.extent
        no_edges = np.empty((0, 2), dtype=np.int64)
        remark = ", on a cut through the peak, normal to z"
        return _CloseUp(skin, no_edges, normal, half_height, half_height, remark)

    def _paint(
        self, plotter: Any, skin: Skin, legend: list[str], limits: tuple[float, float]
    ) -> Any:
        """Draw the `legend`, a `skin` and a colour bar with SI `limits`; return the surface."""
        plotter.subplot(_LEGEND, 0)
        text = plotter.add_text(_plain("\n".join(legend)), position=(0.015, 0.08), viewport=True)
        text.prop.set_font_file(_FONT)
        text.prop.font_size = _FONT_SIZE

        plotter.subplot(_PART, 0)
        scale = scale_for(max(map(abs, limits)), self._entry["unit"], self._system)
        low, high = scale.express(np.array(limits))
        triangles: Any = skin.triangles  # PyVista's hints refuse NumPy's integers
        surface = pyvista.PolyData.from_regular_faces(skin.points, triangles)
        surface["values"] = scale.express(skin.values)
        actor = plotter.add_mesh(
            surface,
            scalars="values",
            clim=(low, high),
            cmap=ListedColormap(palette()),
            n_colors=len(palette()),
            ambient=DARKEST,
            diffuse=1 - DARKEST,
            specular=0,
            show_scalar_bar=False,
        )
        # Lines that lie in the surface are then drawn over it.
        actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
        actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1.5, 1)

        plotter.subplot(_BAR, 0)
        shown = scale.express(skin.values[skin.triangles])
        band = (high - low) / len(palette())
        is_exceeded = shown.min() < low - band or shown.max() > high + band
        remark = "; values beyond the bar take its end colours" if is_exceeded else ""
        bar = plotter.add_scalar_bar(
            _plain(f"{scale.label(self._entry['caption'])}{remark}\n"),
            mapper=actor.mapper,
            fmt="%.0f" if 100 <= high < 1e6 else "%.3g",
            position_x=0.15,
            position_y=0.08,
            width=0.7,
            height=0.8,
            title_font_size=_FONT_SIZE,
            label_font_size=_FONT_SIZE,
            n_labels=7,
        )
        for prop in bar.GetTitleTextProperty(), bar.GetLabelTextProperty():
            prop.SetFontFamilyAsString("File")
            prop.SetFontFile(_FONT)
        plotter.subplot(_PART, 0)
        return surface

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

    def _draw_mark(self, plotter: Any, name: str, mark: viewpoints.Mark, offset: Floats) -> None:
        """Draw a ring round the peak `name`, and its number at an `offset` [m] from it."""
        colour = _SEEN_COLOUR if mark.sight == "seen" else _HIDDEN_COLOUR
        for size in _RING_SIZES:
            ink = "white" if size == _RING_SIZES[0] else colour
            _draw_text(plotter, mark.point, "○", ink, "center", size=size)
        number = f" {self._number(name)} "
        _draw_text(plotter, mark.point + offset, number, colour, "center", on_white=True)


def _save(scenes: dict[str, _Scene], folder: Path) -> None:
    """Write a picture of each of the `scenes`, and one of each peak, into `folder`."""
    for name, scene in scenes.items():
        plotter = _plotter(len(scene.legend), off_screen=True)
        scene.draw_whole(plotter)
        plotter.screenshot(folder / f"{name}.png")
        plotter.close()
        for peak in scene.peaks:
            plotter = scene.close_up(peak)
            plotter.screenshot(folder / f"{name}-{peak}.png")
            plotter.close()


def _show(scenes: dict[str, _Scene]) -> None:
    """Show the `scenes` in a window, where the key n goes to the next."""
    queue = list(scenes.values())
    plotter = _plotter(max(len(scene.legend) for scene in queue), title="Notchwork")

    def show_next() -> None:
        plotter.subplot(_BAR, 0)
        for title in list(plotter.scalar_bars.keys()):
            plotter.remove_scalar_bar(title)
        plotter.clear_actors()
        queue.append(queue.pop(0))
        queue[-1].draw_whole(plotter)
        if len(queue) > 1:
            plotter.add_text("n: next field", position="upper_right", font_size=10)

    show_next()
    plotter.add_key_event("n", show_next)
    plotter.show()


def _main(action: str, folder: Path, system: str) -> None:
    """Do the `action` "save" or "show" on the result in `folder`, in a `system` of units."""
    stored = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    scenes = {name: _Scene(folder, name, stored, system) for name in stored["fields"]}
    if action == "save":
        _save(scenes, folder)
    else:
        _show(scenes)


if __name__ == "__main__":
    _main(sys.argv[1], Path(sys.argv[2]), sys.argv[3])
