"""A surface, packed for the rotatable view of viewer.js."""

import base64
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fem.arrays import Floats
from notchwork.inputs.units import Scale, scale_for
from notchwork.output import viewpoints
from notchwork.output.skins import DARKEST, Skin, lengths
from notchwork.output.surfaces import Stored, palette

_COMPRESSION = 1  # zlib's quickest level; its usual one shrinks these arrays little more
_DARKEST_FACE = 0.5  # faces' colours are read against no bar, so they can be shaded strongly


class View(NamedTuple):
    """A `caption`, and the `data` that viewer.js draws."""

    caption: str
    data: dict[str, Any]


class _Frame(NamedTuple):
    """The viewer's coordinates: the origin lies at `centre` [m], and the unit is `radius` [m]."""

    centre: Floats
    radius: float

    @classmethod
    def around(cls, points: Floats, centre: Floats) -> "_Frame":
        """The frame about a `centre` [m] in which the `points` [m] fit in the unit sphere."""
        return cls(centre, float(lengths(points - centre).max()))

    def place(self, points: Floats) -> Floats:
        """The `points` [m] in the viewer's coordinates."""
        return (points - self.centre) / self.radius


def _packed(skin: Skin, frame: _Frame, colours: Floats, *, outlined: bool) -> dict[str, Any]:
    """A `skin` in a `frame`, compressed, with its `colours` (RGB from 0 to 1) and its outline."""
    outline = skin.outline() if outlined else np.empty(0)
    arrays = (
        frame.place(skin.points).astype("<f4"),
        skin.values.astype("<f4"),
        skin.triangles.astype("<u4"),
        outline.astype("<u4"),
    )
    compressed = zlib.compress(b"".join(array.tobytes() for array in arrays), _COMPRESSION)
    return {
        "origin": frame.centre.tolist(),
        "radius": frame.radius,
        "pointCount": len(skin.points),
        "triangleCount": len(skin.triangles),
        "arrays": base64.b64encode(compressed).decode(),
        "colours": (255 * colours[:, :3]).round().astype(int).tolist(),
    }


def _scale(field: Stored, system: str) -> Scale:
    return scale_for(float(np.abs(field.limits()).max()), field.entry["unit"], system)


def field_view(
    field: Stored,
    marks: Sequence[tuple[str, Sequence[float]]],
    system: str,
    view: viewpoints.Viewpoint | None = None,
) -> View:
    """A field on the whole part, seen from where its peaks are in sight.

    Args:
        field: The field.
        marks: The label and the position [m] of each peak.
        system: The system of units: "mm", "SI", "kgf" or "US".
        view: The viewpoint for these `marks`, if it has been chosen already.
    """
    view = view or viewpoints.choose(field, [location for _, location in marks])
    limits = np.array(field.limits())
    scale = _scale(field, system)
    skin = field.whole._replace(values=scale.express(field.whole.values))
    frame = _Frame.around(skin.points, view.centre)
    data = _packed(skin, frame, palette(), outlined=True) | {
        "from": view.direction.tolist(),
        "up": view.up.tolist(),
        "size": [length / frame.radius for length in view.size],
        "darkest": DARKEST,
        "limits": scale.express(limits).tolist(),
        "unit": scale.symbol,
        "labels": [
            {"text": text, "at": frame.place(mark.point).tolist(), "inside": mark.sight == "inside"}
            for (text, _), mark in zip(marks, view.marks, strict=True)
        ],
        "bodies": [
            {"text": text, "at": frame.place(point).tolist(), "end": frame.place(end).tolist()}
            for text, point, end in view.names
        ],
    }
    return View(f"{field.entry['title']}. {field.entry['caption']}.", data)


def reshaped(view: View, field: Stored, skin: Skin, system: str) -> View:
    """The `view` of a `field` in a `system` of units, with another `skin`, such as a cut one."""
    frame = _Frame(np.array(view.data["origin"]), view.data["radius"])
    skin = skin._replace(values=_scale(field, system).express(skin.values))
    return view._replace(data=view.data | _packed(skin, frame, palette(), outlined=True))


def faces_view(
    skin: Skin, labels: Sequence[tuple[str, Floats]], colours: Floats, *, outlined: bool = False
) -> View:
    """The numbered faces of a solid.

    Args:
        skin: Its surface, whose values are the faces' numbers.
        labels: Pairs of a face's number and a point [m] where it may be written.
        colours: Each face's colour, from face 1 on, as RGB from 0 to 1.
        outlined: Whether to draw the faces' borders.
    """
    frame = _Frame.around(skin.points, (skin.points.min(axis=0) + skin.points.max(axis=0)) / 2)
    data = _packed(skin, frame, colours, outlined=outlined) | {
        "from": [0.8, 0.6, 1.0],
        "up": [0, 1, 0],
        "size": [2, 2],  # the whole sphere, so that the part stays in the picture as it turns
        "darkest": _DARKEST_FACE,
        "limits": None,
        "labels": [{"text": text, "at": frame.place(at).tolist()} for text, at in labels],
    }
    return View("Point at a face to read its number.", data)
