"""PyVista pictures and windows of a result's folder. `display` runs this module as a child."""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyvista
from matplotlib.colors import ListedColormap

from fem.arrays import Floats, Indices
from notchwork.core.fields import in_space
from notchwork.inputs.units import express, format_quantity, symbol
from notchwork.output.surfaces import Skin, Stored, palette

_WINDOW: dict[str, Any] = {
    "window_size": [1300, 950],
    "shape": (2, 1),
    "row_weights": [0.87, 0.13],
    "border": False,
}
_SURFACE = {
    "cmap": ListedColormap(palette()),
    "smooth_shading": True,
    "split_sharp_edges": True,
    "ambient": 0.25,
    "diffuse": 0.8,
    "show_scalar_bar": False,
}
_BAR = {
    "position_x": 0.15,
    "position_y": 0.08,
    "width": 0.7,
    "height": 0.8,
    "title_font_size": 22,
    "label_font_size": 20,
    "n_labels": 7,
}
_MARK = {
    "point_color": "magenta",
    "point_size": 15,
    "render_points_as_spheres": True,
    "font_size": 24,
    "text_color": "magenta",
    "shadow": True,
    "shape": None,
    "always_visible": True,
}


def _plain(text: str) -> str:
    """Text that VTK will not read as a formula or a table."""
    return text.replace("$", "S").replace("|", "/")


class _Scene:
    """One field of a result, with its marked peaks."""

    def __init__(self, folder: Path, name: str, stored: dict[str, Any], system: str) -> None:
        self.entry, self.system = stored["fields"][name], system
        self.field = Stored(folder / f"{name}.vtu", self.entry)
        self.marks = {mark: stored["results"][mark] for mark in self.entry["marks"]}

    def _paint(self, plotter: Any, skins: list[Skin], lines: list[str], top: float) -> None:
        """The surfaces in the upper panel, and the colour bar on white in the lower one."""
        unit = self.entry["unit"]
        limits = express(np.array(self.field.limits(top)), unit, self.system)
        plotter.subplot(0, 0)
        for points, triangles, values in skins:
            surface = pyvista.PolyData.from_regular_faces(points, triangles.tolist())
            surface["values"] = express(values, unit, self.system)
            actor = plotter.add_mesh(surface, scalars="values", clim=limits, **_SURFACE)
        heading = plotter.add_text(_plain("\n".join(lines)), position=(0.015, 0.98), viewport=True)
        heading.prop.font_size, heading.prop.justification_vertical = 22, "top"
        heading.prop.background_color, heading.prop.background_opacity = "white", 0.85
        plotter.subplot(1, 0)
        plotter.add_scalar_bar(
            _plain(f"{self.entry['caption']} in {symbol(unit, self.system)}\n"),
            mapper=actor.mapper,
            fmt="%.0f" if 100 <= limits[1] < 1e6 else "%.3g",
            **_BAR,
        )
        plotter.subplot(0, 0)

    def _legend(self, mark: str) -> str:
        result = self.marks[mark]
        value = result["value"]
        text = "singular" if value is None else format_quantity(value, result["unit"], self.system)
        text += ", not converged" if result["status"] == "unsettled" else ""
        text += " (governs)" if result.get("governing") else ""
        return f"{list(self.marks).index(mark) + 1}  {result['label']}: {text}"

    def _mark(self, plotter: Any, places: dict[str, Floats]) -> None:
        if places:
            numbers = [f"   {list(self.marks).index(mark) + 1}" for mark in places]
            plotter.add_point_labels(np.array(list(places.values())), numbers, **_MARK)

    def whole(self, plotter: Any) -> None:
        """The whole part."""
        lines = [self.entry["title"], *map(self._legend, self.marks)]
        self._paint(plotter, self.field.whole(), lines, float(self.field.values.max()))
        self._mark(plotter, {m: self.field.in_sight(v["location"]) for m, v in self.marks.items()})
        direction, up, zoom = self.field.camera
        plotter.view_vector(direction, up)
        plotter.camera.zoom(zoom)

    def close_up(self, plotter: Any, mark: str) -> None:
        """A peak with the elements round it, seen along the surface's normal."""
        location = in_space(np.array([self.marks[mark]["location"]]))[0]
        facets, normal, radius = self.field.near(location)
        height = format_quantity(2 * radius, "m", self.system, 2)
        lines = [f"{self.entry['title']}; the view is {height} high", self._legend(mark)]
        node = np.linalg.norm(self.field.points - location, axis=1).argmin()
        self._paint(plotter, [self.field.skin(facets)], lines, float(self.field.values[node]))
        plotter.add_mesh(self._edges(facets, 0.004 * radius * normal), color="black", opacity=0.35)
        self._mark(plotter, {mark: location})
        up = (0, 1, 0) if abs(normal[1]) < 0.9 else (1, 0, 0)
        plotter.enable_parallel_projection()
        plotter.camera_position = location + 1.5 * radius * normal, location, up
        plotter.camera.parallel_scale = radius
        plotter.reset_camera_clipping_range()

    def _edges(self, facets: Indices, lift: Floats) -> Any:
        loops = np.insert(facets[:, [0, 3, 1, 4, 2, 5, 0]], 0, 7, axis=1)
        used, loops[:, 1:] = np.unique(loops[:, 1:], return_inverse=True)
        return pyvista.PolyData(self.field.points[used] + lift, lines=loops.ravel())


def _save(scenes: dict[str, _Scene], folder: Path) -> None:
    for name, scene in scenes.items():
        for mark in None, *scene.marks:
            plotter = pyvista.Plotter(off_screen=True, **_WINDOW)
            scene.close_up(plotter, mark) if mark else scene.whole(plotter)
            plotter.screenshot(folder / (f"{name}-{mark}.png" if mark else f"{name}.png"))
            plotter.close()


def _show(scenes: dict[str, _Scene]) -> None:
    plotter = pyvista.Plotter(title="Notchwork", **_WINDOW)
    order = list(scenes.values())

    def show_next() -> None:
        plotter.subplot(1, 0)
        for title in list(plotter.scalar_bars.keys()):
            plotter.remove_scalar_bar(title)
        plotter.clear_actors()
        order.append(order.pop(0))
        order[-1].whole(plotter)
        if len(order) > 1:
            plotter.add_text("n: next field", position="upper_right", font_size=10)

    show_next()
    plotter.add_key_event("n", show_next)
    plotter.show()


def _main(action: str, folder: Path, system: str) -> None:
    stored = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    scenes = {name: _Scene(folder, name, stored, system) for name in stored["fields"]}
    _save(scenes, folder) if action == "save" else _show(scenes)


if __name__ == "__main__":
    _main(sys.argv[1], Path(sys.argv[2]), sys.argv[3])
