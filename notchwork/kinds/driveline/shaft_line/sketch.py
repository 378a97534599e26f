"""A scheme of the line: its inertias, and what joins them."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from models.shaftline.line import GROUND
from models.shaftline.shafts import inertia_of_gd2
from notchwork.inputs.units import format_quantity
from notchwork.plotting.pen import Pen, Point, box

_MOST_NAMES = 45
_STYLES = {"shafts": "k-", "gears": "C0:", "clutch": "C3--"}
_ROW = 5.0  # between branches, where neighbouring inertias are 1 apart

_Link = tuple[str, Mapping[str, Any]]


def _box(pen: Pen, centre: Point, width: float, height: float, colour: str = "0.85") -> None:
    x, y = centre
    pen.body(box(x - width / 2, x + width / 2, y - height / 2, y + height / 2), colour)


def _layout(names: list[str], links: list[_Link]) -> dict[str, Point]:
    """A place for each inertia: onwards from the first, with a new row for each branch."""
    neighbours = defaultdict(list)
    for _, link in links:
        neighbours[link["from"]].append(link["to"])
        neighbours[link["to"]].append(link["from"])
    places: dict[str, Point] = {}
    free_end = next((name for name in names if len(neighbours[name]) == 1), names[0])
    pending = [(free_end, 0, 0)]
    row = 0
    while pending:
        name, column, parent_row = pending.pop()
        if name in places:
            continue
        if parent_row != row or (column, -_ROW * row) in places.values():
            row += 1
        places[name] = column, -_ROW * row
        pending += [(other, column + 1, row) for other in reversed(neighbours[name])]
    return places


def _name_grounds(links: list[_Link], inertias: Mapping[str, float]) -> list[str]:
    """Give each fixed end in `links` a name of its own, which no inertia can have."""
    grounds = []
    for place, (kind, link) in enumerate(links):
        for end in "from", "to":
            if link[end] not in inertias:
                grounds.append(f"/{place}")
                links[place] = kind, {**link, end: grounds[-1]}
    return grounds


def _label(kind: str, link: Mapping[str, Any], system: str) -> str:
    """A link's name, and its stiffness, its size or its ratio."""
    if kind != "shafts":
        return f"gear {link['ratio']:.4g}" if kind == "gears" else "clutch"
    if link["stiffness"] == 0:
        size = format_quantity(link["damping"], "N*m*s/rad", system)
    elif link["stiffness"]:
        size = format_quantity(link["stiffness"], "N*m/rad", system)
    else:
        size = "Ø" + " × ".join(
            format_quantity(link[key], "m", system) for key in ("diameter", "length")
        )
    return f"{link['name']}\n{size}" if link["name"] else size


def draw(pen: Pen) -> None:
    """Draw the scheme, not to scale: a disk's height goes as the fifth root of its inertia."""
    inputs, axes = pen.inputs, pen.axes
    sizes = {
        row["name"]: row["inertia"] or inertia_of_gd2(row["gd2"] or 0.0)
        for row in inputs["inertias"]
    }
    if not sizes:
        axes.text(0.5, 0, "This case has records, and no line.", ha="center")
        axes.set(xlim=(0, 1), ylim=(-0.02, 0.04))
        return
    links = [(kind, link) for kind in ("shafts", "gears") for link in inputs[kind]]
    links += [("clutch", inputs["clutch"])] if inputs["clutch"] else []
    grounds = _name_grounds(links, sizes)
    places = _layout([*grounds, *sizes], links)
    cylinders = (inputs["engine"] or {}).get("cylinders", ())
    named = len(sizes) <= _MOST_NAMES
    columns, depth = np.ptp(list(places.values()), axis=0)
    if named:  # two lines of text must fit between neighbours
        pen.resize(max(0.55 * columns + 1, 7.5), 0.55 * depth + 3.5)
    text: dict[str, Any] = {"fontsize": 7, "rotation": 90, "ha": "center"}
    for kind, link in links:
        (x0, y0), (x1, y1) = places[link["from"]], places[link["to"]]
        # A link to another row runs down between two columns, and its label stands beside it.
        middle = (x0 + x1) / 2
        aside = 0.0 if y0 == y1 else 0.2
        axes.plot(
            [x0, middle, middle, x1],
            [y0, y0, y1, y1],
            "C2-." if link.get("stiffness") == 0 else _STYLES[kind],
            zorder=0,
        )
        if named:
            label = _label(kind, link, pen.system)
            axes.text(middle - aside, min(y0, y1) + 0.15, label, va="bottom", color="C0", **text)
    for name, (x, y) in places.items():
        if name in grounds:
            _box(pen, (x, y), 0.12, 1.6, "0.3")
            axes.text(x, y - 0.9, GROUND, va="top", **text)
            continue
        height = 0.2 + 1.4 * (sizes[name] / (max(sizes.values()) or 1)) ** 0.2
        _box(pen, (x, y), 0.3, height, "wheat" if name in cylinders else "0.85")
        if named:
            label = f"{name}\n{format_quantity(sizes[name], 'kg*m^2', pen.system)}"
            axes.text(x, y - height / 2 - 0.1, label, va="top", **text)
            axes.plot([x, x], [y - 2.2, y + 2.2], alpha=0)
