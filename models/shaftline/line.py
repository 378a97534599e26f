"""A branched, geared line of inertias and shafts, as matrices.

Each coordinate is an angle referred to the speed of one inertia, so that turning as a whole moves
all of them alike. Inertias that gears join share a coordinate.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline._topology import LineError as LineError
from models.shaftline._topology import Pair, groups, speed_ratios

GROUND = "ground"
"""The name of a shaft's fixed end, unless an inertia has that name."""

_WIDEST_SPECTRUM = 1e9  # highest natural frequency over lowest; round-off then costs 1e-7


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
    With no stiffness it is a viscous damper. One of its ends may be `GROUND`.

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


class Sections(NamedTuple):
    """The places at which torques are read: each element's middle, and its ends if it has mass.

    Attributes:
        elements: The element in which each lies.
        inertias: The rows that give, from the accelerations, what its element's own inertia adds
            to the torque there [kg·m²].
        firsts: Where each shaft's sections start.
    """

    elements: list[int]
    inertias: Floats
    firsts: list[int]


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
        bodies: Like `sides`, for each group that springs join and that is free to turn. The
            reference's and a clutch's driven one come last. By default they are the sides.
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
    bodies: Floats | None = None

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

    @cached_property
    def sections(self) -> Sections:
        """Where the torques are read."""
        elements: list[int] = []
        rows = []
        for element, twist in enumerate(self.twists):
            own = [0 * twist]
            if self.end_inertias is not None and self.end_inertias[element].any():
                own += [self.end_inertias[element, 0], -self.end_inertias[element, 1]]
            elements += [element] * len(own)
            rows += own
        firsts = [elements.index(first) for first in self.first_elements]
        return Sections(elements, np.reshape(rows, (-1, len(self.mass))), firsts)

    def speed_ratio(self, shaft: Shaft) -> float:
        """The speed of a `shaft` over the reference's; of an elastic mesh, that of its start."""
        return self.ratios[shaft.start if shaft.start in self.ratios else shaft.end]

    def straining_shaft(self, mode: int) -> int:
        """The place of the shaft that holds most of the strain energy of a `mode`, from 0."""
        energies = self.of_elements("stiffness") * (self.twists @ self.modes.shapes[:, mode]) ** 2
        return int(np.add.reduceat(energies, self.first_elements).argmax())

    @cached_property
    def rigid_shapes(self) -> Floats:
        """A mass-normalised column for each way of turning that strains no shaft."""
        bodies = self.sides if self.bodies is None else self.bodies
        return np.asarray(bodies.T / np.sqrt(np.diag(bodies @ self.mass @ bodies.T)))

    def between(self, values: Floats) -> Floats:
        """The matrix of springs or dampers with these `values`, one across each element."""
        return (self.twists.T * values) @ self.twists

    @cached_property
    def modes(self) -> Modes:
        """The undamped modes."""
        # Singular values of √K √M⁻¹ keep the low modes of a line that also has very stiff parts.
        inverse = np.linalg.inv(np.linalg.cholesky(self.mass)).T
        root = np.sqrt(self.of_elements("stiffness"))[:, None] * self.twists
        count = len(self.mass) - self.rigid_shapes.shape[1]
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
        """The modes' shapes, and then the rigid ones."""
        return np.hstack([self.modes.shapes, self.rigid_shapes])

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

    def state_matrix(self, added: Floats | float = 0.0) -> Floats:
        """A of free vibration, x' = A x, with an `added` damping matrix [N·m·s/rad].

        x holds each mode's displacement times its frequency, and then the velocities in `basis`.
        """
        omega = self.modes.frequencies
        count = len(omega)
        matrix = np.zeros((count + len(self.mass),) * 2)
        matrix[count:, count:] = -self.basis.T @ (self.equivalent_damping + added) @ self.basis
        matrix[:count, count : 2 * count] = np.diag(omega)
        matrix[count : 2 * count, :count] = -np.diag(omega)
        return matrix

    @cached_property
    def state_torques(self) -> Floats:
        """For each element, the row that gives its torque [N·m] from the x of `state_matrix`."""
        omega, shapes = self.modes
        twists = self.twists @ shapes / omega
        viscous = self.of_elements("damping")[:, None] * (self.twists @ self.basis)
        viscous[:, : len(omega)] += self.loss_stiffnesses[:, None] * twists
        return np.hstack([self.of_elements("stiffness")[:, None] * twists, viscous])

    def shape(self, mode: int) -> Floats:
        """Each inertia's angle in a `mode` (from 0), over its speed ratio; the largest is +1."""
        column = self.modes.shapes[:, mode]
        shape = np.array([row @ column / self.ratios[name] for name, row in self.angles.items()])
        largest = max(shape, key=abs)
        shape = shape / largest if abs(largest) > 1e-9 * np.abs(column).max() else 0 * shape
        return np.where(np.abs(shape) > 1e-12, shape, 0.0)


def assemble(
    inertias: Sequence[Inertia],
    shafts: Sequence[Shaft],
    gears: Sequence[Gear] = (),
    *,
    clutch: tuple[str, str] | None = None,
    damping_ratio: float = 0.0,
    reference: str | None = None,
    meshes: Sequence[Shaft] = (),
) -> Line:
    """Build the matrices of a line.

    Args:
        inertias: The rigid rotors.
        shafts: The shafts, couplings and viscous dampers.
        gears: The gear meshes.
        clutch: The names of the driving and the driven inertia of a clutch that slides.
        damping_ratio: Added to every mode.
        reference: The inertia whose speed is the line's; by default the first.
        meshes: The springs of those gears that are not rigid. Each has its gear's ends, and is
            given at the speed of its start. They follow the `shafts` in the line.

    >>> line = assemble([Inertia("a", 1.0), Inertia("b", 1.0)], [Shaft("s", "a", "b", 50.0)])
    >>> line.modes.frequencies.round(9)
    array([10.])
    """
    names = [inertia.name for inertia in inertias]
    reference = reference or names[0]
    direct = [(s.start, s.end) for s in shafts if _is_free(s, names)]
    ratios = speed_ratios(names, [*direct, *([clutch] if clutch else [])], gears, reference)
    elastic = [(mesh.start, mesh.end) for mesh in meshes]
    rigid = [(gear.start, gear.end) for gear in gears if (gear.start, gear.end) not in elastic]
    springs = (*shafts, *meshes)
    coordinate = groups(names, rigid)
    # An inertia that turns with each coordinate, from which its side and its body follow.
    owners = list({place: name for name, place in coordinate.items()}.values())
    stations = []
    for shaft in springs:
        inner = range(len(owners), len(owners) + shaft.elements - 1)
        owners += [shaft.start if shaft.start in names else shaft.end] * len(inner)
        stations.append([_place(shaft.start, coordinate), *inner, _place(shaft.end, coordinate)])

    unit = np.eye(len(owners) + 1, len(owners))  # the last row, of zeros, is the ground's
    angles = {name: ratios[name] * unit[coordinate[name]] for name in names}
    mass, ground = np.zeros((2, len(owners), len(owners)))
    for name, size, damping in inertias:
        if size < 0:
            raise LineError(f"the inertia of {name!r} is {size:g} kg·m²; give 0 or more")
        place = coordinate[name]
        mass[place, place] += size * ratios[name] ** 2
        ground[place, place] += damping * ratios[name] ** 2
    twists, end_inertias = [], []
    for shaft, places in zip(springs, stations, strict=True):
        ratio = ratios[shaft.start if shaft.start in names else shaft.end]
        element = shaft.inertia * ratio**2 / shaft.elements / 6 * np.array([[2, 1], [1, 2]])
        for pair in pairwise(places):
            ends = unit[list(pair)]
            twists.append(ratio * (ends[0] - ends[1]))
            end_inertias.append(element @ ends / ratio)
            mass += ends.T @ element @ ends
    for name in names:
        if not mass[coordinate[name], coordinate[name]]:
            raise LineError(
                f"the inertia of {name!r} is 0, and neither a rigid gear nor a shaft's own mass "
                "adds to it; give it its inertia"
            )
    return Line(
        springs,
        ratios,
        angles,
        np.reshape(twists, (-1, len(owners))),
        mass,
        ground,
        _sides(owners, groups(names, direct + elastic + rigid), clutch),
        damping_ratio,
        np.reshape(end_inertias, (-1, 2, len(owners))),
        _bodies(owners, names, springs, rigid, [reference, *(clutch or ())[1:]]),
    )


def _is_free(shaft: Shaft, names: Sequence[str]) -> bool:
    """Whether neither end is fixed."""
    return GROUND in names or GROUND not in (shaft.start, shaft.end)


def _place(name: str, coordinate: dict[str, int]) -> int:
    return coordinate.get(name, -1) if name == GROUND else coordinate[name]


def _sides(owners: list[str], side: dict[str, int], clutch: Pair | None) -> Floats:
    if not clutch:
        return np.ones((1, len(owners)))
    if side[clutch[0]] == side[clutch[1]]:
        raise LineError(
            f"the clutch cannot slide, since shafts or gears also join {clutch[0]!r} to "
            f"{clutch[1]!r}; remove one of them"
        )
    return np.array([[side[owner] == side[end] for owner in owners] for end in clutch], float)


def _bodies(
    owners: list[str], names: list[str], shafts: Sequence[Shaft], rigid: list[Pair], last: list[str]
) -> Floats:
    """A row for each group that is free to turn. Those of the inertias `last` end the list."""
    pairs = [(shaft.start, shaft.end) for shaft in shafts if shaft.stiffness] + rigid
    body = groups(dict.fromkeys([*names, GROUND]), pairs)
    fixed = set() if GROUND in names else {body[GROUND]}
    rank = {body[name]: place for place, name in enumerate(last)}
    free = sorted(set(body.values()) - fixed, key=lambda number: rank.get(number, -1))
    rows = [[body[owner] == number for owner in owners] for number in free]
    return np.array(rows, float).reshape(-1, len(owners))
