"""The periodic torques of a piston engine, of a propeller, and of any other source.

A harmonic of order k with complex amplitude A is the torque Re(A exp(i k θ)). The crank angle θ
starts at the firing top dead centre.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from models.arrays import Complexes, Floats
from models.shaftline.line import Line

_SAMPLES = 7200  # in a working cycle: a tenth of a degree or less
_ATMOSPHERE = 101325.0  # Pa, in the crankcase

POLYTROPIC_EXPONENT = 1.35
"""Of the air in a cylinder that does not fire; a usual value, between 1.3 and the adiabatic 1.4."""


class Source(NamedTuple):
    """Orders of the reference speed that keep their phases to each other.

    Attributes:
        orders: Cycles in one turn of the reference.
        torques: Takes speeds [rad/s], and gives complex torques [N·m] by speed, order and
            coordinate.
        frequency: The angular frequency [rad/s] of a source that follows no speed. Its one order
            is then 0.
    """

    orders: Floats
    torques: Callable[[Floats], Complexes]
    frequency: float = 0.0

    def frequencies(self, speeds: Floats) -> Floats:
        """The angular frequencies [rad/s] at reference `speeds` [rad/s], by speed and order."""
        return np.outer(speeds, self.orders) + self.frequency


def engine_orders(strokes: int, highest: float) -> Floats:
    """Whole orders for two strokes; half orders too for four.

    Args:
        strokes: 2 or 4.
        highest: The highest order wanted.

    >>> engine_orders(4, 2).tolist()
    [0.5, 1.0, 1.5, 2.0]
    """
    return np.arange(1, int(highest * strokes / 2) + 1) * 2 / strokes


def even_firing_angles(strokes: int, cylinders: int) -> list[float]:
    """The crank angles [rad] at which so many `cylinders` fire evenly, with 2 or 4 `strokes`.

    >>> np.degrees(even_firing_angles(4, 4)).tolist()
    [0.0, 180.0, 360.0, 540.0]
    """
    return [strokes * np.pi * place / cylinders for place in range(cylinders)]


def piston_rates(angle: Floats, rod_ratio: float) -> tuple[Floats, Floats]:
    """The first and second derivatives by crank angle of the piston's travel over crank radius.

    Args:
        angle: Crank angles from top dead centre [rad].
        rod_ratio: Crank radius over the rod's length.
    """
    sine, cosine = np.sin(angle), np.cos(angle)
    root = np.sqrt(1 - (rod_ratio * sine) ** 2)
    second = cosine + rod_ratio * (np.cos(2 * angle) + rod_ratio**2 * sine**4) / root**3
    return sine * (1 + rod_ratio * cosine / root), second


def _harmonics(of_angle: Callable[[Floats], Floats], orders: Floats) -> Complexes:
    """Of a function that repeats after two turns."""
    spectrum = np.fft.rfft(of_angle(np.arange(_SAMPLES) * 4 * np.pi / _SAMPLES))
    return np.asarray(2 * spectrum[np.rint(2 * orders).astype(int)] / _SAMPLES)


def gas_harmonics(
    angles: Floats, pressures: Floats, strokes: int, rod_ratio: float, orders: Floats
) -> Complexes:
    """The tangential pressure [Pa]: gas torque over piston area and crank radius.

    Args:
        angles: The crank angles of the pressure curve [rad].
        pressures: The cylinder's pressure at each [Pa].
        strokes: 2 or 4.
        rod_ratio: Crank radius over the rod's length.
        orders: Cycles in one turn of the reference.
    """

    def tangential(angle: Floats) -> Floats:
        pressure = np.interp(angle, angles, pressures, period=strokes * np.pi)
        return pressure * piston_rates(angle, rod_ratio)[0]

    return _harmonics(tangential, orders)


def compression_harmonics(
    compression_ratio: float, charge_pressure: float, strokes: int, rod_ratio: float, orders: Floats
) -> Complexes:
    """The tangential pressure [Pa] of a cylinder that compresses its air, and does not fire.

    The air is compressed and expands along p Vⁿ = constant, with n = `POLYTROPIC_EXPONENT`.

    Args:
        compression_ratio: The largest volume over the least.
        charge_pressure: The absolute pressure at the bottom dead centre [Pa].
        strokes: 2 or 4.
        rod_ratio: Crank radius over the rod's length.
        orders: Cycles in one turn of the reference.
    """
    angles = np.linspace(-np.pi, np.pi, _SAMPLES // 2 + 1)
    rod_part = (1 - np.sqrt(1 - (rod_ratio * np.sin(angles)) ** 2)) / rod_ratio
    volumes = 1 + (compression_ratio - 1) * (1 - np.cos(angles) + rod_part) / 2
    pressures = charge_pressure * (compression_ratio / volumes) ** POLYTROPIC_EXPONENT
    return gas_harmonics(angles, pressures - _ATMOSPHERE, strokes, rod_ratio, orders)


def inertia_harmonics(rod_ratio: float, orders: Floats) -> Complexes:
    """The torque of a reciprocating mass m, over m r² Ω².

    Args:
        rod_ratio: Crank radius over the rod's length.
        orders: Cycles in one turn of the reference.
    """
    return _harmonics(lambda angle: -np.prod(piston_rates(angle, rod_ratio), axis=0), orders)


@dataclass(frozen=True, eq=False)
class Engine:
    """An engine of equal cylinders. Its gas pressure is held beyond the listed speeds.

    Attributes:
        cylinders: The name of each cylinder's inertia, in firing order.
        firing_angles: The crank angle at which each fires [rad].
        bore: Of a cylinder [m].
        stroke: Of a piston [m].
        rod_length: Between centres [m].
        reciprocating_mass: Of one cylinder [kg].
        orders: Cycles in one turn of the reference.
        gas_speeds: Ascending [rad/s].
        gas: The complex tangential pressure, by speed and order [Pa].
    """

    cylinders: Sequence[str]
    firing_angles: Sequence[float]
    bore: float
    stroke: float
    rod_length: float
    reciprocating_mass: float
    orders: Floats
    gas_speeds: Floats
    gas: Complexes

    def cylinder_torques(self, speeds: Floats) -> Complexes:
        """One cylinder's harmonics [N·m] at `speeds` [rad/s], by speed and order."""
        radius = self.stroke / 2
        gas = np.transpose([np.interp(speeds, self.gas_speeds, column) for column in self.gas.T])
        inertia = np.outer(speeds**2, inertia_harmonics(radius / self.rod_length, self.orders))
        area = np.pi * self.bore**2 / 4
        return np.asarray(gas * area * radius + inertia * self.reciprocating_mass * radius**2)

    def source(self, line: Line) -> Source:
        """The engine's torques on a `line` whose reference is the crankshaft."""
        delays = np.exp(-1j * np.outer(self.orders, self.firing_angles))
        spread = delays @ np.array([line.angles[name] for name in self.cylinders])
        return Source(self.orders, lambda speeds: self.cylinder_torques(speeds)[..., None] * spread)

    def misfiring(self, line: Line, place: int, remaining: Complexes | None = None) -> Source:
        """Like `source`, but one cylinder does not fire. Its reciprocating mass still acts.

        Args:
            line: The line, whose reference is the crankshaft.
            place: That of the cylinder in the firing order, from 0.
            remaining: The tangential pressure that it keeps, by order [Pa]; by default none.
        """
        lost = self.gas if remaining is None else self.gas - remaining
        cylinder = replace(
            self,
            cylinders=[self.cylinders[place]],
            firing_angles=[self.firing_angles[place]],
            reciprocating_mass=0.0,
            gas=lost,
        )
        whole, missing = self.source(line), cylinder.source(line)
        return Source(self.orders, lambda speeds: whole.torques(speeds) - missing.torques(speeds))


@dataclass(frozen=True)
class Propeller:
    """A propeller whose torque goes as the square of its speed.

    Attributes:
        inertia: The name of its inertia.
        blades: Their number.
        power: At the rated speed [W].
        rated_speed: A reference speed [rad/s].
        excitation: Shares of the mean torque, at each multiple of the blade order.
        damping_factor: Its damping over torque/speed.
    """

    inertia: str
    blades: int
    power: float
    rated_speed: float
    excitation: Sequence[float]
    damping_factor: float

    def _referred(self, speeds: Floats) -> Floats:
        """The mean torque at the reference speed."""
        return self.power / self.rated_speed * (speeds / self.rated_speed) ** 2

    def sources(self, line: Line) -> list[Source]:
        """A source on the `line` for each harmonic, since their phases are not known."""
        ratio = line.ratios[self.inertia]

        def source(multiple: int, share: float) -> Source:
            place = share * line.angles[self.inertia] / ratio + 0j
            orders = np.array([multiple * self.blades * ratio])
            return Source(orders, lambda speeds: self._referred(speeds)[:, None, None] * place)

        return [source(n, share) for n, share in enumerate(self.excitation, 1) if share]

    def damping(self, line: Line) -> Floats:
        """The propeller's damping matrix on a `line`, over the reference speed [kg·m²]."""
        place = line.angles[self.inertia] / line.ratios[self.inertia]
        return self.damping_factor * self.power / self.rated_speed**3 * np.outer(place, place)


class HarmonicTorque(NamedTuple):
    """A torque `amplitude` · sin(`order` · θ + `phase`), where θ is its inertia's own angle.

    Attributes:
        inertia: The name of the inertia on which it acts.
        amplitude: At the rated speed [N·m].
        order: Cycles in one turn of that inertia; 0 if it has a `frequency`.
        frequency: A fixed angular frequency [rad/s], or 0.
        phase: Against other torques of the same frequency [rad]; None if it is not known.
        exponent: The amplitude goes as this power of the speed.
    """

    inertia: str
    amplitude: float
    order: float = 0.0
    frequency: float = 0.0
    phase: float | None = None
    exponent: float = 0.0


def harmonic_sources(
    line: Line, torques: Sequence[HarmonicTorque], rated_speed: float
) -> list[Source]:
    """The sources of some `torques` on a `line`, whose `rated_speed` is in rad/s.

    Torques of one frequency whose phases are known make one source. Each other one is its own.
    """
    together: dict[tuple[str, float, int | None], list[HarmonicTorque]] = {}
    for place, torque in enumerate(torques):
        order = f"{torque.order * line.ratios[torque.inertia]:.9g}"  # but for round-off
        alone = place if torque.phase is None else None
        together.setdefault((order, torque.frequency, alone), []).append(torque)

    def source(group: list[HarmonicTorque]) -> Source:
        rows = [t.amplitude * np.exp(1j * (t.phase or 0)) * line.angles[t.inertia] for t in group]
        exponents = [torque.exponent for torque in group]

        def at(speeds: Floats) -> Complexes:
            return np.asarray(np.power.outer(speeds / rated_speed, exponents) @ rows)[:, None]

        first = group[0]
        return Source(np.array([first.order * line.ratios[first.inertia]]), at, first.frequency)

    return [source(group) for group in together.values()]
