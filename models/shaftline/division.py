"""Chooses how many elements each shaft of a line gets."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from models.shaftline.line import Shaft
from models.shaftline.shafts import elements_needed


class Aim(NamedTuple):
    """An accuracy, and what it may cost.

    Attributes:
        frequencies: For each relative error, the angular frequency up to which it holds [rad/s].
        most_stations: The most inertias and nodes within shafts that the line may then have.
    """

    frequencies: Mapping[float, float]
    most_stations: int


def choose(
    shafts: Sequence[Shaft], is_open: Sequence[bool], inertias: int, aims: Sequence[Aim]
) -> list[int]:
    """The number of elements in each shaft, for the first aim that can be met.

    If none can, the stations of the last are shared out by need.

    Args:
        shafts: The line's shafts.
        is_open: For each, whether its number is to be chosen. The others keep theirs.
        inertias: How many inertias the line has.
        aims: The best first.

    >>> rod = Shaft("rod", "a", "b", stiffness=1.0, inertia=1.0)
    >>> choose([rod], [True], 2, [Aim({0.001: 4.0}, 20), Aim({0.01: 4.0}, 20)])
    [9]
    """
    given = inertias + sum(
        s.elements - 1 for s, free in zip(shafts, is_open, strict=True) if not free
    )
    for frequencies, most_stations in aims:
        nodes = [
            max(elements_needed(shaft, omega, error) for error, omega in frequencies.items()) - 1
            if free
            else 0
            for shaft, free in zip(shafts, is_open, strict=True)
        ]
        spare = max(most_stations - given, 0)
        if sum(nodes) <= spare:
            break
    else:
        nodes = [count * spare // sum(nodes) for count in nodes]
    rows = zip(shafts, is_open, nodes, strict=True)
    return [count + 1 if free else shaft.elements for shaft, free, count in rows]
