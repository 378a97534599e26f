"""A surface, packed for the rotatable view of viewer.js."""

import base64
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fem.arrays import Floats
from notchwork.inputs.units import express, symbol
from notchwork.output.surfaces import Skin, Stored, palette


class View(NamedTuple):
    """A caption, and what viewer.js needs to draw."""

    caption: str
    data: dict[str, Any]


def _packed(
    skins: Sequence[Skin],
    labels: Sequence[tuple[str, Floats]],
    camera: tuple[Sequence[float], Sequence[float]],
) -> dict[str, Any]:
    """Points that fit in a unit sphere, their values and the triangles, compressed."""
    starts = np.cumsum([0, *(len(skin.points) for skin in skins)])
    triangles = np.vstack([s.triangles + start for s, start in zip(skins, starts, strict=False)])
    used, triangles = np.unique(triangles, return_inverse=True)
    points = np.vstack([skin.points for skin in skins])[used]
    values = np.concatenate([skin.values for skin in skins])[used]
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    radius = np.linalg.norm(points - centre, axis=1).max()
    arrays = (
        ((points - centre) / radius).astype("<f4"),
        values.astype("<f4"),
        triangles.astype("<u4"),
    )
    return {
        "count": len(points),
        "arrays": base64.b64encode(zlib.compress(b"".join(a.tobytes() for a in arrays))).decode(),
        "labels": [{"text": t, "at": ((at - centre) / radius).tolist()} for t, at in labels],
        "from": list(camera[0]),
        "up": list(camera[1]),
    }


def field_view(field: Stored, marks: Sequence[tuple[str, Sequence[float]]], system: str) -> View:
    """A field on the whole part, with a label at each peak."""
    unit = field.entry["unit"]
    skins = [s._replace(values=express(s.values, unit, system)) for s in field.whole()]
    limits = express(np.array(field.limits(float(field.values.max()))), unit, system)
    scale = {
        "limits": limits.tolist(),
        "unit": symbol(unit, system),
        "colours": (255 * palette()[:, :3]).round().astype(int).tolist(),
    }
    caption = f"{field.entry['title']}. {field.entry['caption']}."
    labels = [(text, field.in_sight(at)) for text, at in marks]
    return View(caption, _packed(skins, labels, field.camera[:2]) | scale)


def faces_view(skin: Skin, labels: Sequence[tuple[str, Floats]], colours: Floats) -> View:
    """A surface whose values are face numbers, with a colour for each number from 1."""
    data = _packed([skin], labels, ((0.8, 0.6, 1.0), (0, 1, 0)))
    data |= {"limits": None, "colours": (255 * colours).round().astype(int).tolist()}
    return View("Point at a face to read its number.", data)
