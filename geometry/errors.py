"""The two ways in which a part fails to become a mesh."""

from collections.abc import Iterable


class DimensionError(ValueError):
    """The dimensions do not make a part. `dimensions` names those that conflict."""

    def __init__(self, *arguments: object, dimensions: Iterable[str] = ()) -> None:
        super().__init__(*arguments)
        self.dimensions = tuple(dimensions)


class MeshError(RuntimeError):
    """Gmsh is unavailable, or gave no sound mesh."""
