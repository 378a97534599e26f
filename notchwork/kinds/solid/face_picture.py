"""A part with numbered faces from four sides, painted back to front to need no graphics driver."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import scipy  # its module `spatial` is slow to load, and so loads on first use

from fem.arrays import Floats, Indices
from fem.elements import QUARTERS
from fem.mesh import Mesh
from geometry.meshing.surface import Surface, on_facets, unit
from notchwork.inputs.units import format_position, format_quantity
from notchwork.kinds.solid import topology

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Towards the corners of a tetrahedron, roughly, so that every plane faces one of them.
_DIRECTIONS = np.array([[0.8, 0.6, 1], [-0.8, -0.6, 1], [-0.8, 0.6, -1], [0.8, -0.6, -1]])
_LABEL_CANDIDATES = 24  # places on a face at which its number may stand
_LABEL_SPACING = 0.055  # of the part's size, between two numbers
_SUNK = 0.01  # of the part's size: a mark no deeper than this below the facets is in sight
_GOLDEN_ANGLE = 0.381966  # turns
_MOST_LISTED = 8  # face numbers in an entry of the legend
_LEGEND_WIDTH = 100  # letters in a line
_GREY = 0.92
_ROLES = {  # each key's word, its colour on faces, and that on edges and points
    "supports": ("held", "#8fb8f0", "#1050c0"),
    "loads": ("loaded", "#f5a080", "#d04000"),
    "watch": ("watched", "#8fdc9a", "#108030"),
}
_FAILURE = "#d00000"


class Mark(NamedTuple):
    """Lines or dots in a `colour`, whose `points` [m] are by (line, point, coordinate)."""

    points: Floats
    colour: str


def size_text(surface: Surface, system: str) -> str:
    """The sides of the box round a `surface`, as text in a `system` of units."""
    sides = (format_quantity(side, "m", system) for side in np.ptp(surface.box, axis=0))
    return f"about {' × '.join(sides)} along x, y and z"


def hues(count: int) -> Floats:
    """A row of red, green and blue for each of `count` pale colours that differ clearly."""
    from matplotlib.colors import hsv_to_rgb  # Matplotlib is slow to load

    return np.asarray(
        hsv_to_rgb([(number * _GOLDEN_ANGLE % 1, 0.4, 0.97) for number in range(count)])
    )


def middles(surface: Surface) -> Floats:
    """The centre of each curved facet of a `surface` [m]."""
    return on_facets(surface.points[surface.boundary], np.full((1, 3), 1 / 3))[0][:, 0]


def label_places(surface: Surface) -> list[tuple[int, Indices]]:
    """Choose facets of a `surface` on which each face's number may stand.

    Returns:
        Each face's number and its facets, those far from its rim first. Narrow faces come first.
    """
    rims = surface.seams.nodes[np.not_equal(*surface.numbers[surface.seams.facets.T])]
    rim_nodes = np.unique(rims) if len(rims) else surface.boundary[0, :1]  # a ball has no rim
    room = np.asarray(scipy.spatial.KDTree(surface.points[rim_nodes]).query(middles(surface))[0])
    found = []
    for number, facets in surface.facets.items():
        facets = facets[np.argsort(-room[facets])][: max(len(facets) // 2, _LABEL_CANDIDATES)]
        found.append((number, facets[:: max(len(facets) // _LABEL_CANDIDATES, 1)]))
    return sorted(found, key=lambda entry: room[entry[1][0]])


def draw_faces(
    figure: "Figure", surface: Surface, colours: Floats, marks: Sequence[Mark] = ()
) -> None:
    """Draw a part from four sides, with its faces numbered.

    Args:
        figure: An empty figure.
        surface: The part.
        colours: A row of red, green and blue for each facet.
        marks: What to draw over it. They are pale where the part hides them.
    """
    figure.set_size_inches(10, 7.5)
    places = label_places(surface)
    for index, direction in enumerate(_DIRECTIONS, 1):
        towards = direction / np.linalg.norm(direction)
        right = np.cross([0, 1, 0], towards) / np.hypot(towards[0], towards[2])
        frame = np.array([right, np.cross(towards, right), towards])
        axes = figure.add_subplot(2, 2, index)
        _paint(axes, surface, frame, colours, places, marks)
        for name, (x, y, _) in zip("xyz", frame.T, strict=True):
            ends = (0.08, 0.12), (0.08 + 0.09 * x, 0.12 + 0.11 * y)
            line = {"arrowstyle": "<-", "shrinkB": 0}
            axes.annotate(
                name, *ends, xycoords="axes fraction", arrowprops=line, ha="center", va="center"
            )
        axes.autoscale()
        axes.set_aspect("equal", "datalim")
        axes.set_axis_off()


def draw_case(
    mesh: Mesh, groups: Mapping[str, Sequence[str]], figure: "Figure", system: str
) -> None:
    """Draw a part with its held, loaded and watched faces, edges and points in colour.

    Args:
        mesh: The part, with a region for each face and for each of the `groups`.
        groups: The members of each entry of the case, by names such as `loads[1]`.
        figure: An empty figure.
        system: The system of units.
    """
    from matplotlib.colors import to_rgb  # Matplotlib is slow to load
    from matplotlib.patches import Patch

    surface = Surface(mesh.points, mesh.boundary, topology.face_numbers(mesh))
    colours = np.full((len(mesh.boundary), 3), _GREY)
    marks = []
    legend = []
    for key, (word, pale, strong) in _ROLES.items():
        own = [name for name in groups if key in name]
        for name in own:
            dimension, cells = mesh.region(name)
            if dimension == 2:
                colours[mesh.face(name)] = to_rgb(pale)
            else:
                marks.append(Mark(mesh.points[cells[:, [0, 2, 1] if dimension else [0]]], strong))
        members = {member for name in own for member in groups[name]}
        if listed := sorted(members, key=lambda member: (len(member), member)):
            text = ", ".join(listed[:_MOST_LISTED]) + (", …" if len(listed) > _MOST_LISTED else "")
            legend.append(Patch(color=pale, label=f"{word}: {text}"))
    draw_faces(figure, surface, colours, marks)
    figure.suptitle(size_text(surface, system))
    is_short = sum(len(str(patch.get_label())) for patch in legend) < _LEGEND_WIDTH
    figure.legend(handles=legend, loc="outside lower center", ncols=3 if is_short else 1)


def draw_failure(surface: Surface, place: Floats, figure: "Figure", system: str) -> None:
    """Draw a part with a dot where its meshing failed.

    Args:
        surface: The part.
        place: The point [m].
        figure: An empty figure.
        system: The system of units.
    """
    colours = np.full((len(surface.boundary), 3), _GREY)
    draw_faces(figure, surface, colours, [Mark(place.reshape(1, 1, 3), _FAILURE)])
    where = format_position(place, system)
    figure.suptitle(f"Meshing failed at the red dot, {where}. It is pale where it is hidden.")


def _paint(
    axes: "Axes",
    surface: Surface,
    frame: Floats,
    colours: Floats,
    places: list[tuple[int, Indices]],
    marks: Sequence[Mark],
) -> None:
    """Paint the facets that face the viewer. The rows of `frame` point right, up and at them."""
    from matplotlib.collections import PolyCollection  # Matplotlib is slow to load

    seen = (surface.points @ frame.T)[surface.boundary[:, QUARTERS]].reshape(-1, 3, 3)
    normals = np.cross(seen[:, 1] - seen[:, 0], seen[:, 2] - seen[:, 0])
    facing = unit(normals)[:, 2]
    front = np.flatnonzero(facing > 1e-6)
    front = front[np.argsort(seen[front, :, 2].mean(axis=1))]
    near, shades = seen[front], colours[front // 4] * (0.6 + 0.4 * facing[front, None])
    axes.add_collection(PolyCollection(list(near[..., :2]), color=shades, linewidth=0.3))
    for points, colour in marks:
        for line in points @ frame.T:
            is_hidden = _hidden(line[len(line) // 2], near, _SUNK * surface.extent)
            style = "o" if len(line) == 1 else "-"
            opacity = 0.25 if is_hidden else 1
            axes.plot(*line.T[:2], style, color=colour, alpha=opacity, lw=2.5, ms=9, zorder=4)
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.4}
    taken = np.empty((0, 2))
    for number, facets in places:
        for quarter in 4 * facets + 3:
            point = seen[quarter].mean(axis=0)
            free = (
                np.linalg.norm(taken - point[:2], axis=1) > _LABEL_SPACING * surface.extent
            ).all()
            if free and facing[quarter] > 0.1 and not _hidden(point, near, 1e-6 * surface.extent):
                axes.text(point[0], point[1], str(number), ha="center", va="center", bbox=box)
                taken = np.vstack([taken, point[:2]])
                break


def _hidden(point: Floats, triangles: Floats, slack: float) -> bool:
    """Whether one of these anticlockwise triangles lies in front of a point, seen from +z."""
    x, y, z = (triangles - point).T
    weights = x[[1, 2, 0]] * y[[2, 0, 1]] - y[[1, 2, 0]] * x[[2, 0, 1]]
    return bool(((weights >= 0).all(axis=0) & ((weights * (z - slack)).sum(axis=0) > 0)).any())
