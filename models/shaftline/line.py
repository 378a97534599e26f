"""A branched, geared line of inertias and shafts, as matrices.

Each coordinate is an angle referred to the speed of one inertia, so that turning as a whole moves
all of them alike. Inertias that gears join share a coordinate.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from models.arrays import Floats

_RATIO_TOLERANCE = 1e-4  # ratios typed to five digits still close a loop
_WIDEST_SPECTRUM = 1e9  # highest natural frequency over lowest; round-off then costs 1e-7


class LineError(ValueError):
    """The parts do not make a line. The message names the part and the remedy."""


class Inertia(NamedTuple):
    """A rigid rotor.

    Attributes:
        name: By which other parts and the results refer to it.
        inertia: Moment of inertia [kg·m²].
        damping: Viscous damping to the ground [N·m·s/rad].
    """

    name: str
    inertia: float
    damping: float = 0.0


class Shaft(NamedTuple):
    """A shaft or an elastic coupling. Its own `inertia` is spread over consistent-mass elements.

    `damping` is viscous; with a `loss_factor` η its stiffness is k (1 + iη) at every frequency.

    Attributes:
        name: By which other parts and the results refer to it.
        start: The name of the inertia at one end.
        end: The name of the inertia at the other end.
        stiffness: k [N·m/rad].
        damping: Viscous damping across it [N·m·s/rad].
        loss_factor: η.
        inertia: Moment of inertia [kg·m²].
        elements: How many it is divided into.
    """

    name: str
    start: str
    end: str
    stiffness: float
    damping: float = 0.0
    loss_factor: float = 0.0
    inertia: float = 0.0
    elements: int = 1


class Gear(NamedTuple):
    """A rigid gear mesh.

    Attributes:
        start: The name of the inertia at one end.
        end: The name of the inertia at the other end.
        ratio: The speed of `end` over that of `start`.
    """

    start: str
    end: str
    ratio: float


class Modes(NamedTuple):
    """The undamped modes, without the rigid ones.

    Attributes:
        frequencies: Angular, ascending [rad/s].
        shapes: A mass-normalised column for each mode.
    """

    frequencies: Floats
    shapes: Floats


def polar_moment(diameter: float, bore: float = 0.0) -> float:
    """The polar second moment of area of a round section [m⁴].

    Args:
        diameter: Outer diameter [m].
        bore: Inner diameter [m].

    >>> round(polar_moment(2.0), 4)
    1.5708
    """
    return np.pi * (diameter**4 - bore**4) / 32


@dataclass(frozen=True, eq=False)
class Line:
    """The matrices of a line. A sliding clutch parts it into two sides, the driving one first.

    Attributes:
        shafts: The shafts and couplings.
        ratios: Each inertia's speed over the reference's.
        angles: For each inertia, the row that gives its angle from the coordinates.
        twists: For each element, the row that gives its twist from the coordinates.
        mass: The inertia matrix [kg·m²].
        ground_damping: The matrix of damping to the ground [N·m·s/rad].
        sides: A row for each side, with 1 at its coordinates.
        damping_ratio: Added to every mode.
        end_inertias: For each element and end, the row that gives the torque of its own inertia
            from the coordinates' accelerations [kg·m²].
    """

    shafts: tuple[Shaft, ...]
    ratios: dict[str, float]
    angles: dict[str, Floats]
    twists: Floats
    mass: Floats
    ground_damping: Floats
    sides: Floats
    damping_ratio: float
    end_inertias: Floats | None = None

    def of_elements(self, field: str) -> Floats:
        """Each element's value of a shaft's `field`: "stiffness" or "damping"."""
        return np.array(
            [getattr(s, field) * s.elements for s in self.shafts for _ in range(s.elements)]
        )

    @cached_property
    def loss_stiffnesses(self) -> Floats:
        """Each element's η k."""
        factors = [s.loss_factor for s in self.shafts for _ in range(s.elements)]
        return np.asarray(self.of_elements("stiffness") * np.array(factors))

    @cached_property
    def first_elements(self) -> list[int]:
        """Where each shaft's elements start."""
        return [int(n) for n in np.cumsum([0, *(s.elements for s in self.shafts)])[:-1]]

    def between(self, values: Floats) -> Floats:
        """The matrix of springs or dampers with these `values`, one across each element."""
        return (self.twists.T * values) @ self.twists

    @cached_property
    def modes(self) -> Modes:
        """The undamped modes."""
        # Singular values of √K √M⁻¹ keep the low modes of a line that also has very stiff parts.
        inverse = np.linalg.inv(np.linalg.cholesky(self.mass)).T
        root = np.sqrt(self.of_elements("stiffness"))[:, None] * self.twists
        count = len(self.mass) - len(self.sides)
        if not count:
            return Modes(np.zeros(0), np.zeros((len(self.mass), 0)))
        _, values, vectors = np.linalg.svd(root @ inverse, full_matrices=False)
        if values[0] > _WIDEST_SPECTRUM * values[count - 1]:
            raise LineError(
                f"the natural frequencies span more than a factor of {_WIDEST_SPECTRUM:g}; check "
                "the units of inertias and shafts, and join rigid parts into one inertia"
            )
        return Modes(values[:count][::-1], inverse @ vectors[:count][::-1].T)

    @cached_property
    def basis(self) -> Floats:
        """The modes' shapes, and then each side's rigid one."""
        rigid = self.sides.T / np.sqrt(np.diag(self.sides @ self.mass @ self.sides.T))
        return np.hstack([self.modes.shapes, rigid])

    def _from_modal(self, matrix: Floats) -> Floats:
        momenta = self.mass @ self.modes.shapes
        return momenta @ matrix @ momenta.T

    @cached_property
    def damping(self) -> Floats:
        """All viscous damping: to the ground, across shafts, and `damping_ratio` in each mode."""
        modal = self._from_modal(np.diag(2 * self.damping_ratio * self.modes.frequencies))
        return self.ground_damping + self.between(self.of_elements("damping")) + modal

    @cached_property
    def equivalent_damping(self) -> Floats:
        """`damping`, and viscous damping that loses in each mode what the loss factors do."""
        scaled = self.modes.shapes / np.sqrt(self.modes.frequencies)
        losses = scaled.T @ self.between(self.loss_stiffnesses) @ scaled
        return self.damping + self._from_modal(losses)

    def shape(self, mode: int) -> Floats:
        """Each inertia's angle in a `mode` (from 0), over its speed ratio; the largest is +1."""
        column = self.modes.shapes[:, mode]
        shape = np.array([row @ column / self.ratios[name] for name, row in self.angles.items()])
        largest = max(shape, key=abs)
        shape = shape / largest if abs(largest) > 1e-9 * np.abs(column).max() else 0 * shape
        return np.where(np.abs(shape) > 1e-12, shape, 0.0)


def _groups(names: Iterable[str], pairs: Iterable[tuple[str, str]]) -> dict[str, int]:
    """A number for each name, from 0 up, which joined names share."""
    group = {name: place for place, name in enumerate(names)}
    for start, end in pairs:
        low, high = sorted((group[start], group[end]))
        group = {name: low if number == high else number for name, number in group.items()}
    numbers = {old: new for new, old in enumerate(sorted(set(group.values())))}
    return {name: numbers[number] for name, number in group.items()}


def _speed_ratios(
    names: Sequence[str], direct: Sequence[Gear], gears: Sequence[Gear], reference: str
) -> dict[str, float]:
    ratios, group = dict.fromkeys(names, 1.0), {name: name for name in names}
    for place, (start, end, ratio) in enumerate([*direct, *gears], 1 - len(direct)):
        implied = ratios[end] / ratios[start]
        if group[start] != group[end]:
            for name in [name for name in names if group[name] == group[end]]:
                ratios[name] *= ratio / implied
                group[name] = group[start]
        elif abs(implied / ratio - 1) > _RATIO_TOLERANCE:
            raise LineError(
                f"gears[{place}], from {start!r} to {end!r}, has ratio {ratio:.6g}, but closes a "
                f"loop whose other gears and shafts give {implied:.6g}; correct a ratio"
            )
    if apart := [name for name in names if group[name] != group[reference]]:
        raise LineError(
            f"the line is disconnected: nothing joins {', '.join(map(repr, apart[:10]))} to "
            f"{reference!r}; add a shaft or a gear"
        )
    ratios = {name: ratio / ratios[reference] for name, ratio in ratios.items()}
    for name, ratio in ratios.items():
        if not 1e-6 <= ratio <= 1e6:
            raise LineError(
                f"gears make {name!r} turn {ratio:.3g} times as fast as {reference!r}, and the "
                "limit is a million either way; check their ratios"
            )
    return ratios


def assemble(
    inertias: Sequence[Inertia],
    shafts: Sequence[Shaft],
    gears: Sequence[Gear] = (),
    *,
    clutch: tuple[str, str] | None = None,
    damping_ratio: float = 0.0,
    reference: str | None = None,
) -> Line:
    """Build the matrices of a line that is free to turn.

    Args:
        inertias: The rigid rotors.
        shafts: The shafts and couplings.
        gears: The rigid meshes.
        clutch: The names of the driving and the driven inertia of a clutch that slides.
        damping_ratio: Added to every mode.
        reference: The inertia whose speed is the line's; by default the first.

    >>> line = assemble([Inertia("a", 1.0), Inertia("b", 1.0)], [Shaft("s", "a", "b", 50.0)])
    >>> line.modes.frequencies.round(9)
    array([10.])
    """
    names = [inertia.name for inertia in inertias]
    for name, size, _ in inertias:
        if size < 0:
            raise LineError(f"the inertia of {name!r} is {size:g} kg·m²; give 0 or more")
    joined, meshed = [(s.start, s.end) for s in shafts], [(g.start, g.end) for g in gears]
    direct = [Gear(*pair, 1.0) for pair in [*joined, *([clutch] if clutch else [])]]
    ratios = _speed_ratios(names, direct, gears, reference or names[0])
    coordinate, side = _groups(names, meshed), _groups(names, joined + meshed)
    if clutch and side[clutch[0]] == side[clutch[1]]:
        raise LineError(
            f"the clutch cannot slide, since shafts or gears also join {clutch[0]!r} to "
            f"{clutch[1]!r}; remove one of them"
        )
    free = max(coordinate.values()) + 1
    unit = np.eye(free + sum(shaft.elements - 1 for shaft in shafts))
    angles = {name: ratios[name] * unit[coordinate[name]] for name in names}
    mass = np.zeros_like(unit)
    ground = np.zeros_like(unit)
    sides = np.zeros((2 if clutch else 1, len(unit)))
    twists = []
    row = {name: int(bool(clutch and side[name] != side[clutch[0]])) for name in names}
    for name, size, damping in inertias:
        place = coordinate[name]
        mass[place, place] += size * ratios[name] ** 2
        ground[place, place] += damping * ratios[name] ** 2
        sides[row[name], place] = 1
    end_inertias = []
    for shaft in shafts:
        inner = range(free, free + shaft.elements - 1)
        ratio = ratios[shaft.start]
        free += len(inner)
        sides[row[shaft.start], inner] = 1
        places = [coordinate[shaft.start], *inner, coordinate[shaft.end]]
        element = shaft.inertia * ratio**2 / shaft.elements / 6 * np.array([[2, 1], [1, 2]])
        for pair in pairwise(places):
            twists.append(ratio * (unit[pair[0]] - unit[pair[1]]))
            end_inertias.append(element @ unit[list(pair)] / ratio)
            np.add.at(mass, np.ix_(pair, pair), element)
    for name in names:
        if not mass[coordinate[name], coordinate[name]]:
            raise LineError(
                f"the inertia of {name!r} is 0, and neither a gear nor a shaft's own mass adds "
                "to it; give it its inertia"
            )
    elements = np.reshape(twists, (-1, len(unit)))
    ends = np.reshape(end_inertias, (-1, 2, len(unit)))
    return Line(tuple(shafts), ratios, angles, elements, mass, ground, sides, damping_ratio, ends)
