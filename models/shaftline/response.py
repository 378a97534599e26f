"""The steady vibration that periodic torques force on a line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from models.arrays import Complexes, Floats
from models.shaftline.excitation import Source
from models.shaftline.line import Line

_SAMPLES = 48  # to a period of the highest order, which misses a crest by at most 0.22 %
_BATCH = 100_000  # matrix entries solved at a time, so that they stay in the cache
_MOST_AMPLITUDES = 500_000  # held in memory at a time
_HALVINGS = 6
_BANDS = 8
_OVERLAP = 0.1  # of a band, so that no resonance falls between two
_LOWEST_CREST = 0.5  # of the highest value or the limit; a lower crest is not refined


def harmonic_angles(
    line: Line, frequencies: Floats, torques: Complexes, added: Floats | None = None
) -> Complexes:
    """The coordinates' complex amplitudes [rad], by speed, order and coordinate.

    Args:
        line: The assembled line.
        frequencies: Angular, by speed and order [rad/s].
        torques: By speed, order and coordinate [N·m].
        added: Further damping matrices, by speed [N·m·s/rad].
    """
    return _solve(line, frequencies, torques[..., None], added)[..., 0]


def _solve(line: Line, frequencies: Floats, torques: Complexes, added: Floats | None) -> Complexes:
    """Like `harmonic_angles`, with a last axis for several load cases."""
    stiffness = line.between(line.of_elements("stiffness"))
    losses, angles = line.between(line.loss_stiffnesses), np.empty_like(torques)
    size = max(1, _BATCH // line.mass.size)
    for speed, row in enumerate(frequencies):
        damping = line.damping if added is None else line.damping + added[speed]
        for first in range(0, len(row), size):
            part = slice(first, first + size)
            omega = row[part, None, None]
            matrix = np.empty((len(omega), *line.mass.shape), complex)
            matrix.real, matrix.imag = stiffness - omega**2 * line.mass, losses + omega * damping
            angles[speed, part] = np.linalg.solve(matrix, torques[speed, part])
    return angles


def half_range(amplitudes: Complexes, orders: Floats) -> Floats:
    """Half the range of the last axis's harmonics together; orders are multiples of the first.

    Args:
        amplitudes: Complex; the last axis is that of the orders.
        orders: Cycles in one turn of the reference.

    >>> float(half_range(np.array([[3.0, 0.0, 1.0]], complex), np.array([1.0, 2.0, 3.0]))[0])
    4.0
    """
    if len(orders) == 1:
        return np.abs(amplitudes[..., 0])
    waves = _waves(tuple(np.rint(orders / orders[0]).tolist()))
    rows = np.concatenate([amplitudes.real, amplitudes.imag], axis=-1).reshape(-1, len(waves))
    parts = np.array_split(rows, 1 + len(rows) * waves.shape[1] // _BATCH)
    ranges = np.concatenate([np.ptp(part @ waves, axis=1) for part in parts])
    return np.asarray(ranges.reshape(amplitudes.shape[:-1]) / 2)


@lru_cache(maxsize=4)
def _waves(multiples: tuple[float, ...]) -> Floats:
    """Over one period, what each harmonic's real part and then its imaginary part gives."""
    phases = np.outer(multiples, np.linspace(0, 2 * np.pi, _SAMPLES * int(multiples[-1]), False))
    return np.vstack([np.cos(phases), -np.sin(phases)])


@dataclass(frozen=True, eq=False)
class Response:
    """Vibratory torques [N·m], elastic and damping together, at ascending speeds.

    Attributes:
        speeds: Ascending reference speeds [rad/s].
        torques: Half the range of all orders together, by speed and shaft [N·m].
        harmonics: The amplitudes, by speed, shaft and order [N·m].
        losses: The mean power that each shaft's own damping turns into heat, by speed and
            shaft [W].
        worst_cases: Which of a forcing's alternatives gives each torque, from 0.
        hottest_cases: Which of them gives each loss.
    """

    speeds: Floats
    torques: Floats
    harmonics: Floats
    losses: Floats = field(default_factory=lambda: np.zeros(0))
    worst_cases: Floats = field(default_factory=lambda: np.zeros(0))
    hottest_cases: Floats = field(default_factory=lambda: np.zeros(0))

    def merged(self, other: "Response") -> "Response":
        """This response and an `other` one, at the speeds of both."""
        _, order = np.unique(np.r_[self.speeds, other.speeds], return_index=True)
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Response(*(np.concatenate(pair)[order] for pair in pairs if all(map(len, pair))))


@dataclass(frozen=True, eq=False)
class Forcing:
    """A line with what excites it.

    Attributes:
        line: The assembled line.
        sources: What excites it.
        speed_damping: A damping matrix, over the reference speed [kg·m²].
        clutch_damping: Gives a further damping matrix at a speed.
        alternatives: Each takes the place of the first source in turn, as an engine does with one
            cylinder after another misfiring. The response is then the worst of them.
    """

    line: Line
    sources: Sequence[Source]
    speed_damping: Floats
    clutch_damping: Callable[[float], Floats] | None = None
    alternatives: Sequence[Source] = ()

    @cached_property
    def orders(self) -> Floats:
        """The orders of all sources, one source after another."""
        return np.concatenate([source.orders for source in self.sources])

    @cached_property
    def fixed_frequencies(self) -> Floats:
        """For each of the `orders` that is 0, its angular frequency [rad/s]; else 0."""
        return np.concatenate([source.frequencies(np.zeros(1))[0] for source in self.sources])

    def _added_damping(self, speeds: Floats) -> Floats:
        added = np.multiply.outer(speeds, self.speed_damping)
        if self.clutch_damping:
            added += np.array([self.clutch_damping(speed) for speed in speeds])
        return added

    def _angles(self, cases: Sequence[Source], speeds: Floats) -> Complexes:
        """By speed, case, order and coordinate. The `cases` have the same orders."""
        torques = np.stack([case.torques(speeds) for case in cases], axis=-1).astype(complex)
        frequencies = cases[0].frequencies(speeds)
        angles = _solve(self.line, frequencies, torques, self._added_damping(speeds))
        return np.moveaxis(angles, -1, 1)

    def at(self, speeds: Floats) -> Response:
        """The response at reference `speeds` [rad/s], at the worst place along each shaft.

        Sources have no fixed phase to each other, so their half ranges add.
        """
        line = self.line
        by_order = len(line.sections.elements) * max(len(self.alternatives), 1)
        size = len(speeds) * max(len(self.orders) * by_order, line.mass.size)
        parts = np.array_split(speeds, min(1 + size // _MOST_AMPLITUDES, len(speeds)))
        columns = zip(*(vars(self._at(part)).values() for part in parts), strict=True)
        return Response(*map(np.concatenate, columns))

    def _at(self, speeds: Floats) -> Response:
        line, sections = self.line, self.line.sections
        first, *others = self.sources
        groups = [self.alternatives or [first], *([source] for source in others)]
        # Each of these tables is by speed, case, section or element, and then order.
        halves = np.zeros((len(speeds), len(groups[0]), len(sections.elements)))
        amplitudes: list[Floats] = []
        twists: list[Floats] = []
        for cases in groups:
            omega = cases[0].frequencies(speeds)[:, None, :, None]
            angles = self._angles(cases, speeds)
            twist = angles @ line.twists.T
            losses = line.loss_stiffnesses + omega * line.of_elements("damping")
            torques = (twist * (line.of_elements("stiffness") + 1j * losses))[
                ..., sections.elements
            ]
            # An element's twist gives its mean torque; its own inertia can make an end's higher.
            torques = np.swapaxes(torques - omega**2 * (angles @ sections.inertias.T), 2, 3)
            halves += half_range(torques, cases[0].orders)
            for table, found in (amplitudes, torques), (twists, np.swapaxes(twist, 2, 3)):
                table.append(np.broadcast_to(np.abs(found), halves.shape[:2] + found.shape[2:]))
        totals = np.maximum.reduceat(halves, sections.firsts, axis=2)
        harmonics = np.maximum.reduceat(np.concatenate(amplitudes, 3), sections.firsts, axis=2)
        worst = totals.argmax(axis=1)
        heat = self._losses(speeds, np.concatenate(twists, axis=3))
        return Response(
            speeds,
            totals.max(axis=1),
            np.take_along_axis(harmonics, worst[:, None, :, None], axis=1)[:, 0],
            heat.max(axis=1),
            worst.astype(float),
            heat.argmax(axis=1).astype(float),
        )

    @cached_property
    def _distinct(self) -> tuple[Floats, Floats, Floats]:
        """Each order and fixed frequency once, and for each of `orders` a row that picks it."""
        pairs = np.round([self.orders, self.fixed_frequencies], 9)
        (orders, fixed), group = np.unique(pairs, axis=1, return_inverse=True)
        return orders, fixed, np.eye(len(orders))[group.ravel()]

    def _losses(self, speeds: Floats, twists: Floats) -> Floats:
        """Power by speed, case and shaft, from amplitudes by speed, case, element and order."""
        line = self.line
        # Sources of one frequency may be in phase, and then their twists add before the square.
        orders, fixed, members = self._distinct
        squares = (twists @ members) ** 2
        omega = (np.outer(speeds, orders) + fixed)[:, None, None, :]
        dampers = line.loss_stiffnesses[:, None] + omega * line.of_elements("damping")[:, None]
        powers = (omega * dampers * squares).sum(axis=3) / 2
        return np.asarray(np.add.reduceat(powers, line.first_elements, axis=2))

    def torque_of(self, order: float, speed: float, place: int) -> float:
        """The amplitude [N·m] of one `order` at a `speed` [rad/s], in the shaft at a `place`."""
        line = self.line
        first = line.first_elements[place]
        rows = slice(first, first + line.shafts[place].elements)
        omega = order * speed
        losses = line.loss_stiffnesses + omega * line.of_elements("damping")
        stiffness = np.abs(line.of_elements("stiffness") + 1j * losses)[rows]
        speeds = np.array([speed])
        total = np.zeros(len(stiffness))
        for source in self.sources:
            if (is_it := np.isclose(source.orders, order)).any():
                torques = source.torques(speeds)[:, is_it].astype(complex)
                added = self._added_damping(speeds)
                angles = harmonic_angles(line, np.array([[omega]]), torques, added)[0, 0]
                total += stiffness * np.abs(line.twists[rows] @ angles)
        return float(total.max())

    def ripple(self, inertia: str, speeds: Floats) -> Floats:
        """Half the range [rad/s] of the speed of the named `inertia`, at reference `speeds`."""
        total = np.zeros(len(speeds))
        for source in self.sources:
            angles = self._angles([source], speeds)[:, 0] @ self.line.angles[inertia]
            total += half_range(1j * source.frequencies(speeds) * angles, source.orders)
        return total

    def poles(self, speed: float) -> Complexes:
        """An eigenvalue [1/s] for each damped mode that oscillates, at a reference `speed`."""
        matrix = self.line.state_matrix(self._added_damping(np.array([speed]))[0])
        values: Complexes = np.linalg.eigvals(matrix).astype(complex)
        lowest = self.line.modes.frequencies.min(initial=np.inf)
        return np.asarray(values[values.imag > 1e-3 * lowest])

    def critical_speeds(self, low: float, high: float) -> Floats:
        """The speeds [rad/s] from `low` to `high` at which an order meets a damped mode."""
        # Damping that changes with speed also moves the modes, so each band takes its own.
        varies = self.clutch_damping is not None or self.speed_damping.any()
        edges = np.geomspace(low, high, (_BANDS if varies else 1) + 1)
        orders = self.orders[self.orders > 0]
        found = []
        for start, end in pairwise(edges.tolist()):
            speeds = np.divide.outer(np.abs(self.poles((start + end) / 2)), orders).ravel()
            overlap = _OVERLAP * (end - start)
            found.append(speeds[(speeds > start - overlap) & (speeds < end + overlap)])
        critical = np.concatenate(found)
        return np.asarray(critical[(critical > low) & (critical < high)])

    def sweep(
        self, speeds: Floats, limits: Callable[[Floats], Floats], heat_limits: Floats | None = None
    ) -> Response:
        """The response at given speeds and at every resonance among them.

        Steps are then halved round the high peaks, and where a torque crosses its limit.

        Args:
            speeds: Ascending reference speeds [rad/s].
            limits: Gives the permissible torques by speed and shaft [N·m].
            heat_limits: The permissible loss of each shaft [W].
        """
        critical = self.critical_speeds(float(speeds[0]), float(speeds[-1]))
        response = self.at(np.unique(np.r_[speeds, critical]))
        for _ in range(_HALVINGS):
            found, torques = response.speeds, response.torques
            used = torques / limits(found)
            tables = [torques, used, response.losses[:, response.losses.any(axis=0)]]
            if heat_limits is not None:  # the root, since a loss goes as the square of a torque
                used = np.maximum(used, np.sqrt(response.losses / heat_limits))
            peaks = np.r_[np.hstack(tables).argmax(axis=0), _crests(used.max(axis=1))].astype(int)
            crossings = np.flatnonzero(np.diff(used.max(axis=1) > 1))
            steps = np.unique(np.clip(np.r_[peaks - 1, peaks, crossings], 0, len(found) - 2))
            response = response.merged(self.at((found[steps] + found[steps + 1]) / 2))
        return response


def _crests(utilisations: Floats) -> list[int]:
    """The places of the local peaks that may turn out to be the highest, or above the limit."""
    padded = np.r_[0, utilisations, 0]
    is_peak = (utilisations > padded[:-2]) & (utilisations >= padded[2:])
    is_high = utilisations > _LOWEST_CREST * min(utilisations.max(), 1)
    return [int(place) for place in np.flatnonzero(is_peak & is_high)]


def ranges_above(speeds: Floats, values: Floats, limit: float) -> list[tuple[float, float]]:
    """Where values exceed a limit, out to the first speeds at which they do not.

    Args:
        speeds: Ascending reference speeds [rad/s].
        values: One for each speed.
        limit: In the unit of the values.

    >>> ranges_above(np.arange(6.0), np.array([2, 0, 0, 0, 2, 0.0]), 1)
    [(0.0, 1.0), (3.0, 5.0)]
    """
    edges = np.flatnonzero(np.diff(np.r_[False, values > limit, False])).reshape(-1, 2)
    return [
        (float(speeds[max(a - 1, 0)]), float(speeds[min(b, len(speeds) - 1)])) for a, b in edges
    ]
