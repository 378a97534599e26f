"""A stored field for the 3D view: whole or cut, at rest or deformed."""

from copy import copy
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from fem.arrays import Floats
from notchwork.app.tasks.context import Context
from notchwork.app.tasks.opening import read_result
from notchwork.core.fields import in_space
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.output.reports.views import View, field_view, reshaped
from notchwork.output.skins import Skin
from notchwork.output.surfaces import Stored

_SHOWN_MOVEMENT = 0.08  # of the part's size: how far its largest displacement is drawn
_OFF_NODES = 1e-5  # of the part's size: a cut is moved so far, so that it lies in no plane face
_HALF_TURN = np.array([-1, -1, 1])


@lru_cache(maxsize=1)
def _opened(result_file: Path, vtu: Path, units: str, stamp: int) -> tuple[Stored, View]:
    """A field and its view. The `stamp` only tells the cache when the file has changed."""
    result, entries = read_result(result_file)
    try:
        entry = entries[vtu.stem]
        stored = Stored(vtu, entry)
    except Exception:  # meshio raises errors of many types
        raise InputError(f"{vtu.name} is damaged; run the case again") from None
    marks = [(result[name].label, at) for name in entry["marks"] if (at := result[name].location)]
    return stored, field_view(stored, marks, units)


def _displacement(stored: Stored) -> Floats | None:
    """The nodes' displacement [m], if it has the symmetry by which the part is completed."""
    if "displacement" not in stored.arrays or stored.entry["symmetry"] == "harmonic":
        return None
    moved = in_space(np.asarray(stored.arrays["displacement"], dtype=float))
    if stored.is_revolved and np.abs(moved[:, 2]).max() > 1e-6 * np.abs(moved).max():
        return None  # a twist leaves the shape as it is
    return moved if moved.any() else None


def _movement_at(stored: Stored, displacement: Floats, point: Floats) -> Floats:
    """The `displacement` [m] at a `point` [m], which may lie in the half that was not meshed."""
    signs = [np.ones(3), _HALF_TURN] if stored.entry["symmetry"] == "half-turn" else [np.ones(3)]
    gaps = np.array([np.linalg.norm(stored.points - point * sign, axis=1) for sign in signs])
    half, node = np.unravel_index(gaps.argmin(), gaps.shape)
    return np.asarray(displacement[node] * signs[half])


def cut_open(stored: Stored, skin: Skin, normal: Floats, origin: Floats) -> Skin:
    """The `skin` of a solid behind a plane, closed by the section with the field's values.

    Args:
        stored: The field.
        skin: Its surface.
        normal: The plane's normal, which points to the side that is removed.
        origin: A point of the plane [m].
    """
    import pyvista as pv  # slow to load

    triangles: Any = skin.triangles
    outside = pv.PolyData.from_regular_faces(skin.points, triangles)
    outside.point_data["values"] = skin.values
    pieces: list[Any] = [outside.clip(normal=normal, origin=origin)]
    halves = [stored.points]
    if stored.entry["symmetry"] == "half-turn":
        halves.append(stored.points * _HALF_TURN)
    for points in halves:
        heights = ((points - origin) @ normal)[stored.mesh.cells]
        crossed = stored.mesh.cells[(heights.min(axis=1) <= 0) & (heights.max(axis=1) >= 0)]
        if len(crossed):
            solid = pv.UnstructuredGrid({pv.CellType.QUADRATIC_TETRA: crossed}, points)
            solid.point_data["values"] = stored.values
            pieces.append(solid.slice(normal=normal, origin=origin))
    surfaces = [piece.triangulate() for piece in pieces if piece.n_cells]
    starts = np.cumsum([0, *(surface.n_points for surface in surfaces[:-1])])
    return Skin(
        np.vstack([surface.points for surface in surfaces]),
        np.vstack([s.regular_faces + start for s, start in zip(surfaces, starts, strict=True)]),
        np.concatenate([surface.point_data["values"] for surface in surfaces]),
    )


def field(
    context: Context, name: str, units: str, deformed: bool, cut: str, share: float
) -> dict[str, Any]:
    """The view of a field of the result in the current folder.

    Args:
        context: The app's folder.
        name: The field's name.
        units: The system of units.
        deformed: Whether to draw the displacement, enlarged.
        cut: The side that is cut away, such as "+x" or "-z"; or an empty text.
        share: Where the cut lies across the part, from 0 to 1.
    """
    vtu = context.path(f"{name}.vtu")
    if not vtu.is_file():
        raise InputError(f"{vtu.name} is missing; run the case again")
    stored, view = _opened(context.path("result.json"), vtu, units, vtu.stat().st_mtime_ns)
    displacement = _displacement(stored)
    can_cut = stored.mesh.dimension == 3
    shown, remarks = stored, []
    places = [np.array(label["at"]) for label in view.data["labels"]]
    texts = [label["text"] for label in view.data["labels"]]
    radius, origin = view.data["radius"], np.array(view.data["origin"])
    if deformed and displacement is not None:
        largest = float(np.linalg.norm(displacement, axis=1).max())
        factor = float(f"{_SHOWN_MOVEMENT * stored.mesh.extent / largest:.1g}")
        shown = copy(stored)
        shown.move_nodes(factor * displacement)
        places = [
            at + factor * _movement_at(stored, displacement, origin + radius * at) / radius
            for at in places
        ]
        most = format_quantity(largest, "m", units, 3)
        remarks.append(f"Displacements are drawn {factor:g} times as large; the largest is {most}.")
    skin = shown.whole
    if cut and can_cut:
        axis = "xyz".index(cut[1])
        low, high = skin.points[:, axis].min(), skin.points[:, axis].max()
        position = low + np.clip(share, 0.01, 0.99) * (high - low)
        plane = np.eye(3)[axis]
        normal = plane if cut[0] == "+" else -plane
        skin = cut_open(shown, skin, normal, plane * (position + _OFF_NODES * (high - low)))
        texts = [
            f"{text} (cut away)" if (origin + radius * at - plane * position) @ normal > 0 else text
            for text, at in zip(texts, places, strict=True)
        ]
        remarks.append(f"Cut at {cut[1]} = {format_quantity(round(position, 9), 'm', units, 3)}.")
    data = reshaped(view, stored, skin, units).data if remarks else view.data
    labels = [
        label | {"at": at.tolist(), "text": text}
        for label, at, text in zip(data["labels"], places, texts, strict=True)
    ]
    return {
        "caption": " ".join([view.caption, *remarks]),
        "view": data | {"labels": labels},
        "canCut": can_cut,
        "canDeform": displacement is not None,
    }
