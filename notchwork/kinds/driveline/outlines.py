"""Sketches of a shaft line and of a sliding clutch."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from notchwork.inputs.units import format_quantity
from notchwork.plotting.pen import Pen, Point, box, circle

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
    pending, row = [(next((n for n in names if len(neighbours[n]) == 1), names[0]), 0, 0)], 0
    while pending:
        name, column, parent_row = pending.pop()
        if name in places:
            continue
        if parent_row != row or (column, -_ROW * row) in places.values():
            row += 1
        places[name] = column, -_ROW * row
        pending += [(other, column + 1, row) for other in reversed(neighbours[name])]
    return places


def _label(kind: str, link: Mapping[str, Any], system: str) -> str:
    """A link's name, and its stiffness, its size or its ratio."""
    if kind != "shafts":
        return f"gear {link['ratio']:.4g}" if kind == "gears" else "clutch"
    if link["stiffness"]:
        size = format_quantity(link["stiffness"], "N*m/rad", system)
    else:
        size = "Ø" + " × ".join(
            format_quantity(link[key], "m", system) for key in ("diameter", "length")
        )
    return f"{link['name']}\n{size}" if link["name"] else size


def _line(pen: Pen) -> None:
    """A scheme, not to scale: a disk's height goes as the fifth root of its inertia."""
    inputs, axes = pen.inputs, pen.axes
    sizes = {row["name"]: row["inertia"] for row in inputs["inertias"]}
    if not sizes:
        axes.text(0.5, 0, "This case has records, and no line.", ha="center")
        axes.set(xlim=(0, 1), ylim=(-0.02, 0.04))
        return
    links = [(kind, link) for kind in ("shafts", "gears") for link in inputs[kind]]
    links += [("clutch", inputs["clutch"])] if inputs["clutch"] else []
    places, cylinders = _layout(list(sizes), links), (inputs["engine"] or {}).get("cylinders", ())
    named = len(sizes) <= _MOST_NAMES
    columns, depth = np.ptp(list(places.values()), axis=0)
    if named:  # two lines of text must fit between neighbours
        pen.resize(max(0.55 * columns + 1, 7.5), 0.55 * depth + 3.5)
    text: dict[str, Any] = {"fontsize": 7, "rotation": 90, "ha": "center"}
    for kind, link in links:
        (x0, y0), (x1, y1) = places[link["from"]], places[link["to"]]
        # A link to another row runs down between two columns, and its label stands beside it.
        middle, aside = (x0 + x1) / 2, 0.2 * (y0 != y1)
        axes.plot([x0, middle, middle, x1], [y0, y0, y1, y1], _STYLES[kind], zorder=0)
        if named:
            label = _label(kind, link, pen.system)
            axes.text(middle - aside, min(y0, y1) + 0.15, label, va="bottom", color="C0", **text)
    for name, (x, y) in places.items():
        height = 0.2 + 1.4 * (sizes[name] / (max(sizes.values()) or 1)) ** 0.2
        _box(pen, (x, y), 0.3, height, "wheat" if name in cylinders else "0.85")
        if named:
            label = f"{name}\n{format_quantity(sizes[name], 'kg*m^2', pen.system)}"
            axes.text(x, y - height / 2 - 0.1, label, va="top", **text)
            axes.plot([x, x], [y - 2.2, y + 2.2], alpha=0)


def _clutch(pen: Pen) -> None:
    """A friction face, and the pack from the side; the plates' thickness is not to scale."""
    inner, outer, faces = (pen.inputs[key] for key in ("inner_radius", "outer_radius", "faces"))
    pen.body(circle((0, 0), outer))
    pen.body(circle((0, 0), inner), "w")
    pen.line([(-1.1 * outer, 0), (1.1 * outer, 0)])
    pen.dimension("inner_radius", (-inner, 0), (0, 0), 1.1 * outer)
    pen.dimension("outer_radius", (0, 0), (outer, 0), -1.25 * outer)
    pitch, start, middle = outer * min(0.1, 1.2 / faces), 1.5 * outer, (inner + outer) / 2
    for plate in range(faces + 1):
        lug = 0.06 * outer * (-1) ** plate
        for side in -1, 1:
            centre = start + plate * pitch, side * (middle + lug / 2)
            _box(pen, centre, pitch, outer - inner + abs(lug), "wheat" if plate % 2 else "0.85")
    end = start + (faces + 0.5) * pitch
    pen.line([(start - 0.2 * outer, 0), (end + 0.2 * outer, 0)])
    pen.leader("pressing force", (end, middle), (end + 0.7 * outer, middle))
    pen.leader(f"{faces} faces", (start + pitch / 2, outer), (start, 1.35 * outer))
