"""What a picture of a field shows, as plain data that passes to the process that draws it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from fem.arrays import Floats, Indices
from notchwork.output.skins import Skin

WIDTH = 1300
"""The width of a picture, in pixels."""

PART_HEIGHT = 760
"""The height of the panel that shows the part, in pixels."""

INK = "#101020"
"""The colour of lines and names."""


class Section(NamedTuple):
    """The cut through ten-node `cells` at the height `z` [m], with `values` at `points` [m]."""

    points: Floats
    cells: Indices
    values: Floats
    z: float


class Label(NamedTuple):
    """A `text` in front of all else; `align` says which part of it lies at `point` [m]."""

    point: Floats
    text: str
    colour: str
    align: Literal["center", "right"] = "center"
    size: int | None = None  # of the font, in pixels, if it is not the usual one
    on_white: bool = False


class Camera(NamedTuple):
    """A parallel projection.

    Attributes:
        centre: The point in the middle of the picture [m].
        direction: The unit vector towards the camera.
        distance: How far the camera stands from the centre [m].
        up: The unit vector that points up in the picture.
        half_height: How much is shown above the centre [m].
        depths: The least and the greatest distance from the camera [m] at which anything is
            drawn. None shows the whole part.
    """

    centre: Floats
    direction: Floats
    distance: float
    up: Floats
    half_height: float
    depths: tuple[float, float] | None = None


class ColourBar(NamedTuple):
    """A `title`, the `limits` in the unit that it names, and the bands' `colours` as RGBA."""

    title: str
    limits: tuple[float, float]
    colours: Floats


class Scene(NamedTuple):
    """A picture of a field.

    Attributes:
        legend: The lines of text above the part.
        surface: What is coloured. Its values are in the unit of the `bar`.
        bar: The colour bar below the part.
        camera: From where the part is seen.
        font: The file of the font of all text.
        labels: The peaks' marks and the bodies' names.
        leaders: The start and the end [m] of the line from each body to its name.
        element_edges: Pairs of the surface's points, between which fine lines are drawn.
        is_closed: Whether the surface encloses a solid, so that its back is never seen.
    """

    legend: Sequence[str]
    surface: Skin | Section
    bar: ColourBar
    camera: Camera
    font: str
    labels: Sequence[Label] = ()
    leaders: Sequence[Floats] = ()
    element_edges: Indices | None = None
    is_closed: bool = False
