"""The periodic torques of a piston engine and of a propeller.

A harmonic of order k with complex amplitude A is the torque Re(A exp(i k θ)). The crank angle θ
starts at the firing top dead centre.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models.arrays import Complexes, Floats
from models.shaftline.line import Line

_SAMPLES = 7200  # in a working cycle: a tenth of a degree or less


class Source(NamedTuple):
    """Orders of the reference speed that keep their phases to each other.

    Attributes:
        orders: Cycles in one turn of the reference.
        torques: Takes speeds [rad/s], and gives complex torques [N·m] by speed, order and
            coordinate.
    """

    orders: Floats
    torques: Callable[[Floats], Complexes]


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
