"""The steady vibration that periodic torques force on a line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from models.arrays import Complexes, Floats
from models.shaftline.excitation import Source
from models.shaftline.line import Line

_SAMPLES = 48  # to a period of the highest order, which misses a crest by at most 0.22 %
_BATCH = 100_000  # matrix entries solved at a time, so that they stay in the cache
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
            angles[speed, part] = np.linalg.solve(matrix, torques[speed, part, :, None])[..., 0]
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
    multiples = np.rint(orders / orders[0])
    phases = np.outer(multiples, np.linspace(0, 2 * np.pi, _SAMPLES * int(multiples[-1]), False))
    waves = np.vstack([np.cos(phases), -np.sin(phases)])
    return np.array([np.ptp(np.hstack([a.real, a.imag]) @ waves, axis=-1) / 2 for a in amplitudes])


@dataclass(frozen=True, eq=False)
class Response:
    """Vibratory torques [N·m], elastic and damping together, at ascending speeds.

    Attributes:
        speeds: Ascending reference speeds [rad/s].
        torques: Half the range of all orders together, by speed and shaft [N·m].
        harmonics: The amplitudes, by speed, shaft and order [N·m].
    """

    speeds: Floats
    torques: Floats
    harmonics: Floats

    def merged(self, other: "Response") -> "Response":
        """This response and an `other` one, at the speeds of both."""
        _, order = np.unique(np.r_[self.speeds, other.speeds], return_index=True)
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Response(*(np.concatenate(pair)[order] for pair in pairs))


@dataclass(frozen=True, eq=False)
class Forcing:
    """A line with what excites it.

    Attributes:
        line: The assembled line.
        sources: What excites it.
        speed_damping: A damping matrix, over the reference speed [kg·m²].
        clutch_damping: Gives a further damping matrix at a speed.
    """

    line: Line
    sources: Sequence[Source]
    speed_damping: Floats
    clutch_damping: Callable[[float], Floats] | None = None

    @cached_property
    def orders(self) -> Floats:
        """The orders of all sources, one source after another."""
        return np.concatenate([source.orders for source in self.sources])

    def _angles(self, source: Source, speeds: Floats) -> Complexes:
        added = np.multiply.outer(speeds, self.speed_damping)
        if self.clutch_damping:
            added += np.array([self.clutch_damping(speed) for speed in speeds])
        frequencies = np.outer(speeds, source.orders)
        return harmonic_angles(self.line, frequencies, source.torques(speeds), added)

    def _element_torques(self, source: Source, speeds: Floats) -> list[Complexes]:
        """Torques by speed, element and order; in the middle, and at each end if those differ."""
        line = self.line
        omega = np.outer(speeds, source.orders)[..., None]
        angles = self._angles(source, speeds)
        losses = line.loss_stiffnesses + omega * line.of_elements("damping")
        middle = (angles @ line.twists.T) * (line.of_elements("stiffness") + 1j * losses)
        torques = [middle]
        if line.end_inertias is not None and line.end_inertias.any():
            # An element's twist gives its mean torque; its own inertia can make an end's higher.
            torques += [
                middle - omega**2 * (angles @ line.end_inertias[:, 0].T),
                middle + omega**2 * (angles @ line.end_inertias[:, 1].T),
            ]
        return [np.swapaxes(torque, 1, 2) for torque in torques]

    def at(self, speeds: Floats) -> Response:
        """The response at reference `speeds` [rad/s], at the worst place along each shaft.

        Sources have no fixed phase to each other, so their half ranges add.
        """
        line = self.line
        totals, harmonics = [], []
        for part in np.array_split(speeds, 1 + len(speeds) * line.mass.size // (20 * _BATCH)):
            halves, amplitudes = [], []
            for source in self.sources:
                ends = self._element_torques(source, part)
                halves.append([half_range(torques, source.orders) for torques in ends])
                amplitudes.append(np.abs(ends).max(axis=0))
            totals.append(np.sum(halves, axis=0).max(axis=0))
            harmonics.append(np.concatenate(amplitudes, axis=2))
        by_shaft = (
            np.maximum.reduceat(np.concatenate(parts), line.first_elements, axis=1)
            for parts in (totals, harmonics)
        )
        return Response(speeds, *by_shaft)

    def ripple(self, inertia: str, speeds: Floats) -> Floats:
        """Half the range [rad/s] of the speed of the named `inertia`, at reference `speeds`."""
        total = np.zeros(len(speeds))
        for source in self.sources:
            angles = self._angles(source, speeds) @ self.line.angles[inertia]
            total += half_range(1j * np.outer(speeds, source.orders) * angles, source.orders)
        return total

    def poles(self, speed: float) -> Complexes:
        """An eigenvalue [1/s] for each damped mode that oscillates, at a reference `speed`."""
        line = self.line
        omega = line.modes.frequencies
        count = len(omega)
        viscous = line.equivalent_damping + speed * self.speed_damping
        if self.clutch_damping:
            viscous = viscous + self.clutch_damping(speed)
        damping = line.basis.T @ viscous @ line.basis
        matrix = np.zeros((count + len(damping),) * 2)
        matrix[count:, count:] = -damping
        matrix[:count, count : 2 * count] = np.diag(omega)
        matrix[count : 2 * count, :count] = -np.diag(omega)
        values: Complexes = np.linalg.eigvals(matrix).astype(complex)
        return np.asarray(values[values.imag > 1e-3 * omega.min(initial=np.inf)])

    def critical_speeds(self, low: float, high: float) -> Floats:
        """The speeds [rad/s] from `low` to `high` at which an order meets a damped mode."""
        # Damping that changes with speed also moves the modes, so each band takes its own.
        varies = self.clutch_damping is not None or self.speed_damping.any()
        edges = np.geomspace(low, high, (_BANDS if varies else 1) + 1)
        found = []
        for start, end in pairwise(edges.tolist()):
            speeds = np.divide.outer(np.abs(self.poles((start + end) / 2)), self.orders).ravel()
            overlap = _OVERLAP * (end - start)
            found.append(speeds[(speeds > start - overlap) & (speeds < end + overlap)])
        critical = np.concatenate(found)
        return np.asarray(critical[(critical > low) & (critical < high)])

    def sweep(self, speeds: Floats, limits: Callable[[Floats], Floats]) -> Response:
        """The response at given speeds and at every resonance among them.

        Steps are then halved round the high peaks, and where a torque crosses its limit.

        Args:
            speeds: Ascending reference speeds [rad/s].
            limits: Gives the permissible torques by speed and shaft [N·m].
        """
        critical = self.critical_speeds(float(speeds[0]), float(speeds[-1]))
        response = self.at(np.unique(np.r_[speeds, critical]))
        for _ in range(_HALVINGS):
            found, torques = response.speeds, response.torques
            used = torques / limits(found)
            peaks = np.array(
                [*torques.argmax(axis=0), *used.argmax(axis=0), *_crests(used.max(axis=1))]
            )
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
