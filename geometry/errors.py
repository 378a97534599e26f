"""The two ways in which a part fails to become a mesh."""

from collections.abc import Iterable


class DimensionError(ValueError):
    """The dimensions do not make a part.

    Attributes:
        dimensions: The names of the arguments that conflict, the one to change first.
    """

    def __init__(self, *arguments: object, dimensions: Iterable[str] = ()) -> None:
        super().__init__(*arguments)
        self.dimensions = tuple(dimensions)


class MeshError(RuntimeError):
    """Gmsh is unavailable, or gave no sound mesh.

    Attributes:
        cause: The message without its `remedy`, for a caller that knows a better one.
        place: The point at which meshing failed, if it is known. A part's `mesh` gives it in m.
    """

    def __init__(
        self, *arguments: object, remedy: str | None = None, place: Iterable[float] | None = None
    ) -> None:
        super().__init__(*arguments)
        self.cause = str(self)
        self.place = None if place is None else tuple(map(float, place))
        if remedy:
            self.args = (f"{self.cause}; {remedy}",)
