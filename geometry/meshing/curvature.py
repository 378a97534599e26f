"""Element sizes for a solid of unknown shape, from its wall thickness and its faces' curvature."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import CAD_SIZE, Drawing, Entity, Grading
from geometry.errors import DimensionError

_LARGEST_SIZE = CAD_SIZE / 5
_SMALLEST_SIZE = 1e-5 * CAD_SIZE
# Higher orders converge on the first of these sizes, but need a second mesh after the other.
_SIZES_PER_RADIUS = 0.45, 0.6
_PATCHES_FOR_ONE_MESH = 2500
_SIZE_PER_RADIUS_OUT_OF_FOCUS = 1.3  # refinement finds those of these faces that matter
# A patch is a square of the first mesh's element size, and so holds two surface elements.
_PATCHES_ON_THIN_WALLS = 3000
# Up to which size unwatched faces are coarsened, while they have more than how many patches.
_AFFORDABLE_PATCHES = (CAD_SIZE / 200, 1500), (_LARGEST_SIZE, 8000)
_MOST_PATCHES = 60_000
_SIZES_PER_OCTAVE = 4  # each distinct size costs Gmsh a field, so sizes are rounded to steps
_LEAST_CURVATURE = 1e-12  # stands in for that of a plane


def graded_by_curvature(
    gmsh: Gmsh, name: str, focus: Sequence[Entity], numbers: Mapping[int, int]
) -> Drawing:
    """Choose the element sizes for the solid in a session, which may be several bonded bodies.

    Args:
        gmsh: The open session, whose solid is about `CAD_SIZE` long.
        name: What to call the solid in a message.
        focus: The faces whose stress is wanted; none stands for all.
        numbers: The user's number of each face, by its tag.

    Returns:
        A drawing with all faces as the region "surface".

    Raises:
        DimensionError: Small radii would need too many elements.
    """
    measure = gmsh.model.occ.getMass
    faces = gmsh.model.getEntities(2)
    areas = [measure(*face) for face in faces]
    volume = sum(abs(measure(*body)) for body in gmsh.model.getEntities(3))
    wall_thickness = 2 * volume / sum(areas)
    affordable_size = math.sqrt(sum(areas) / _PATCHES_ON_THIN_WALLS)
    far_size = min(_LARGEST_SIZE, max(wall_thickness, affordable_size))
    perimeters = [
        sum(measure(*edge) for edge in gmsh.model.getBoundary([face], False, False))
        for face in faces
    ]
    radii = np.array([_tightest_radius(gmsh, face) for face in faces])
    in_focus = np.array([not focus or face in focus for face in faces])
    for per_radius in _SIZES_PER_RADIUS:
        wanted = radii * np.where(in_focus, per_radius, _SIZE_PER_RADIUS_OUT_OF_FOCUS)
        sizes = np.minimum(wanted.clip(min=_SMALLEST_SIZE), far_size).tolist()
        patches = (np.divide(areas, sizes) + perimeters) / sizes
        if patches[in_focus].sum() <= _PATCHES_FOR_ONE_MESH:
            break
    # Tiny radii that nobody watches get elements that are long along their edge.
    is_idle = np.array([face not in focus for face in faces])
    least = min(sizes)
    for longest, affordable in _AFFORDABLE_PATCHES:
        while patches[is_idle].sum() > affordable and least < min(longest, far_size):
            least = min(far_size, least * 2 ** (1 / _SIZES_PER_OCTAVE))
            sizes = np.where(is_idle, np.maximum(sizes, least), sizes).tolist()
            patches = (np.divide(areas, sizes) + perimeters) / sizes
    if patches.sum() > _MOST_PATCHES:
        raise DimensionError(
            f"the small radii of {name}, most of all face {numbers[faces[patches.argmax()][1]]}, "
            f"need over {2 * _MOST_PATCHES:,} surface elements; watch fewer of them",
            dimensions=["path"],
        )

    faces_by_size: dict[float, list[Entity]] = defaultdict(list)
    for face, size in zip(faces, sizes, strict=True):
        if size < far_size:
            step = math.floor(_SIZES_PER_OCTAVE * math.log2(size))
            faces_by_size[2 ** (step / _SIZES_PER_OCTAVE)].append(face)
    gradings = [Grading(entities, size) for size, entities in faces_by_size.items()]
    return Drawing({"surface": faces}, far_size, gradings)


def _tightest_radius(gmsh: Gmsh, face: Entity) -> float:
    """The smaller principal radius of a face [CAD units].

    It is the lower quartile over the face and not the minimum, which is zero at a cone's tip.
    """
    low, high = np.array(gmsh.model.getParametrizationBounds(*face))
    shares = np.stack(np.meshgrid(*[np.linspace(0.05, 0.95, 7)] * 2), axis=-1).reshape(-1, 2)
    curvatures = gmsh.model.getPrincipalCurvatures(face[1], (low + shares * (high - low)).ravel())
    larger = np.nan_to_num(np.abs(curvatures[:2]).max(axis=0))
    return 1 / max(float(np.quantile(larger, 0.75)), _LEAST_CURVATURE)
