"""A part with numbered faces from four sides, painted back to front to need no graphics driver."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy.spatial import KDTree

from fem.arrays import Floats, Indices
from fem.elements import QUARTERS
from fem.mesh import Mesh
from notchwork.inputs.units import format_quantity
from notchwork.kinds.solid import topology

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Towards the corners of a tetrahedron, roughly, so that every plane faces one of them.
_DIRECTIONS = np.array([[0.8, 0.6, 1], [-0.8, -0.6, 1], [-0.8, 0.6, -1], [0.8, -0.6, -1]])
_LABEL_CANDIDATES = 24  # places on a face at which its number may stand
_LABEL_SPACING = 0.055  # of the part's size, between two numbers
_GOLDEN_ANGLE = 0.381966  # turns
_MOST_LISTED = 8  # face numbers in an entry of the legend
_ROLES = {
    "supports": ("held", "#8fb8f0"),
    "loads": ("loaded", "#f5a080"),
    "watch": ("watched", "#8fdc9a"),
}


def size_text(mesh: Mesh, system: str) -> str:
    """The sides of the box round a `mesh`, as text in a `system` of units."""
    sides = (format_quantity(side, "m", system) for side in np.ptp(mesh.points, axis=0))
    return f"about {' × '.join(sides)} along x, y and z"


def hues(count: int) -> Floats:
    """A row of red, green and blue for each of `count` pale colours that differ clearly."""
    from matplotlib.colors import hsv_to_rgb  # Matplotlib is slow to load

    return np.asarray(
        hsv_to_rgb([(number * _GOLDEN_ANGLE % 1, 0.4, 0.97) for number in range(count)])
    )


def middles(mesh: Mesh) -> Floats:
    """The centre of the inner quarter of each boundary facet of a `mesh` [m]."""
    return np.asarray(mesh.points[mesh.boundary[:, 3:]].mean(axis=1))


def label_places(mesh: Mesh, numbers: Indices) -> list[tuple[int, Indices]]:
    """Choose facets on which each face's number may stand.

    Args:
        mesh: The part.
        numbers: The face number of each boundary facet.

    Returns:
        Each face's number and its facets, those far from its rim first. Narrow faces come first.
    """
    seams = topology.seams(mesh)
    rims = seams.nodes[np.not_equal(*numbers[seams.facets.T])]
    room = np.asarray(KDTree(mesh.points[np.unique(rims)]).query(middles(mesh))[0])
    found = []
    for number in np.unique(numbers).tolist():
        facets = np.flatnonzero(numbers == number)
        facets = facets[np.argsort(-room[facets])][: max(len(facets) // 2, _LABEL_CANDIDATES)]
        found.append((number, facets[:: max(len(facets) // _LABEL_CANDIDATES, 1)]))
    return sorted(found, key=lambda entry: room[entry[1][0]])


def draw_faces(figure: "Figure", mesh: Mesh, numbers: Indices, colours: Floats) -> None:
    """Draw a part from four sides, with its faces numbered.

    Args:
        figure: An empty figure.
        mesh: The part.
        numbers: The face number of each boundary facet, from 1.
        colours: A row of red, green and blue for each face.
    """
    figure.set_size_inches(10, 7.5)
    places = label_places(mesh, numbers)
    for index, direction in enumerate(_DIRECTIONS, 1):
        towards = direction / np.linalg.norm(direction)
        right = np.cross([0, 1, 0], towards) / np.hypot(towards[0], towards[2])
        frame = np.array([right, np.cross(towards, right), towards])
        axes = figure.add_subplot(2, 2, index)
        _paint(axes, mesh, frame, colours[numbers - 1], places)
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
    """Draw a part with its held, loaded and watched faces in colour.

    Args:
        mesh: The part, with a region for each face.
        groups: The face numbers of each entry of the case, by names such as `loads[1]`.
        figure: An empty figure.
        system: The system of units.
    """
    from matplotlib.colors import to_rgb  # Matplotlib is slow to load
    from matplotlib.patches import Patch

    numbers = topology.face_numbers(mesh)
    colours = np.full((numbers.max(), 3), 0.92)  # light grey
    legend = []
    for key, (word, colour) in _ROLES.items():
        faces = sorted({int(f) for name in groups if name.startswith(key) for f in groups[name]})
        if faces:
            colours[np.subtract(faces, 1)] = to_rgb(colour)
            listed = ", ".join(map(str, faces[:_MOST_LISTED]))
            if len(faces) > _MOST_LISTED:
                listed += ", …"
            legend.append(Patch(color=colour, label=f"{word}: {listed}"))
    draw_faces(figure, mesh, numbers, colours)
    figure.suptitle(size_text(mesh, system))
    figure.legend(handles=legend, loc="outside lower center", ncols=3)


def _paint(
    axes: "Axes", mesh: Mesh, frame: Floats, colours: Floats, places: list[tuple[int, Indices]]
) -> None:
    """Paint the facets that face the viewer. The rows of `frame` point right, up and at them."""
    from matplotlib.collections import PolyCollection  # Matplotlib is slow to load

    seen = (mesh.points @ frame.T)[mesh.boundary[:, QUARTERS]].reshape(-1, 3, 3)
    normals = np.cross(seen[:, 1] - seen[:, 0], seen[:, 2] - seen[:, 0])
    facing = normals[:, 2] / np.linalg.norm(normals, axis=1)
    front = np.flatnonzero(facing > 1e-6)
    front = front[np.argsort(seen[front, :, 2].mean(axis=1))]
    near, shades = seen[front], colours[front // 4] * (0.6 + 0.4 * facing[front, None])
    axes.add_collection(PolyCollection(list(near[..., :2]), color=shades, linewidth=0.3))
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.4}
    taken = np.empty((0, 2))
    for number, facets in places:
        for quarter in 4 * facets + 3:
            point = seen[quarter].mean(axis=0)
            free = (np.linalg.norm(taken - point[:2], axis=1) > _LABEL_SPACING * mesh.extent).all()
            if free and facing[quarter] > 0.1 and not _hidden(point, near, 1e-6 * mesh.extent):
                axes.text(point[0], point[1], str(number), ha="center", va="center", bbox=box)
                taken = np.vstack([taken, point[:2]])
                break


def _hidden(point: Floats, triangles: Floats, slack: float) -> bool:
    """Whether one of these anticlockwise triangles lies in front of a point, seen from +z."""
    x, y, z = (triangles - point).T
    weights = x[[1, 2, 0]] * y[[2, 0, 1]] - y[[1, 2, 0]] * x[[2, 0, 1]]
    return bool(((weights >= 0).all(axis=0) & ((weights * (z - slack)).sum(axis=0) > 0)).any())
