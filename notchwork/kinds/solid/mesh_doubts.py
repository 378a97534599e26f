"""What a user must know of the mesh of their part: where it is not true to shape, or failed."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial

import numpy as np

import fem
import geometry
from fem.arrays import Floats
from fem.elements import EDGES
from notchwork.core.notices import Code, Notice
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_position
from notchwork.kinds.solid.face_picture import draw_failure
from notchwork.kinds.solid.picking import survey_of


def straightened_near(mesh: fem.Mesh, peaks: Mapping[str, Floats | None]) -> Iterator[Notice]:
    """A warning for each peak that lies near elements which do not follow their curved face.

    Args:
        mesh: The finest mesh.
        peaks: The position [m] of each peak, or None, by the name of its result.
    """
    if "straightened" not in mesh.regions:
        return
    nodes = mesh.points[mesh.region("straightened").cells]
    # A dent disturbs the stress about as far as it is long (Saint-Venant).
    sizes = np.linalg.norm(nodes[:, EDGES[:, 0]] - nodes[:, EDGES[:, 1]], axis=2).max(axis=1)
    for name, location in peaks.items():
        if location is None:
            continue
        distances = np.linalg.norm(nodes - location, axis=2).min(axis=1)
        if (distances < sizes).any():
            yield Notice(
                Code.MODEL_LIMIT,
                f"{name} lies at {format_position(location)}, near elements that were kept "
                "straighter than the face, since they would fold otherwise; its error may be "
                "larger than stated. In CAD, blunt the sliver or the corner of zero angle there",
                about=name,
            )


@contextmanager
def picturing_failure(part: "geometry.StepSolid", sheet: Sheet) -> Iterator[None]:
    """If the meshing of a `part` fails in this block, picture the place on the `sheet`."""
    try:
        yield
    except geometry.MeshError as error:
        if error.place:
            with suppress(geometry.MeshError):
                draw = partial(draw_failure, survey_of(part).surface, np.array(error.place))
                sheet.exhibits.add_chart("meshing-failure", draw, main=True)
                sheet.note("With --out DIR, meshing-failure.png shows the place.", main=True)
        raise
