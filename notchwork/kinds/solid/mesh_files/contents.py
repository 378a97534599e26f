"""What a mesh file holds, whatever its format."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from fem.arrays import Floats, Indices
from notchwork.core.notices import Notice


@dataclass(frozen=True, eq=False)
class Contents:
    """Nodes, solid elements and named sets. Node numbers count the rows of `points` from 0.

    Attributes:
        points: The coordinates, in the file's unit.
        solids: The nodes of the solid elements in VTK's order, by shape, such as "tetra10".
        surfaces: The three corners of each triangle in a named set, by the set's name.
        node_sets: The nodes in a named set, by the set's name.
        tagged: A row for each triangle on a known CAD face: its three corners, and the face's tag.
        remarks: By name, why a set is not offered.
        warnings: What in the file bears on a result, but is not used.
    """

    points: Floats
    solids: Mapping[str, Indices]
    surfaces: Mapping[str, Indices] = field(default_factory=dict)
    node_sets: Mapping[str, Indices] = field(default_factory=dict)
    tagged: Indices = field(default_factory=lambda: np.zeros((0, 4), dtype=np.int64))
    remarks: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[Notice, ...] = ()
