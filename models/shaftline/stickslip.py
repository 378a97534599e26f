"""Time integration of a linear system with friction clutches that stick and slip.

The implicit midpoint rule advances the linear part: it adds no damping, and stiff shafts do not
limit its step. A stuck clutch carries whatever torque keeps its slip at exactly zero. A step in
which a clutch sticks or breaks away is halved again and again, which locates the event.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

import numpy as np

from models.arrays import Floats

_HALVINGS = 6


class Contact(NamedTuple):
    """A clutch's torque over its pressing force.

    Attributes:
        sliding: While it slides, as a function of the slip [m].
        breakaway: At which it starts to slip [m].
    """

    sliding: Callable[[float], float]
    breakaway: float


@dataclass(frozen=True, eq=False)
class Plant:
    """x' = `matrix` x + `torques` T + drive(t), with T the torques of the `contacts`.

    Their slips are `slips` x, and their pressing forces `forces` x + pressing(t), or else 0.
    """

    matrix: Floats
    torques: Floats
    slips: Floats
    forces: Floats
    contacts: Sequence[Contact]


Inputs = Callable[[Floats], tuple[Floats, Floats]]
"""Gives drive(t) and pressing(t), with a row for each time."""


class Event(NamedTuple):
    """A clutch sticks, or starts to slip.

    Attributes:
        time: When [s].
        clutch: Which one, from 0.
        sticks: Whether it sticks.
    """

    time: float
    clutch: int
    sticks: bool


class _Level:
    """The matrices of a step. `free` gives the state, then end slips, forces and start slips."""

    def __init__(self, plant: Plant, step: float) -> None:
        unit = np.eye(len(plant.matrix))
        inverse = np.linalg.inv(unit - step / 2 * plant.matrix)
        outputs = np.vstack([unit, plant.slips, plant.forces / 2, 0 * plant.slips])
        before = np.vstack([0 * unit, 0 * plant.slips, plant.forces / 2, plant.slips])
        self.step = step
        self.free = outputs @ (2 * inverse - unit) + before
        self.driven = step * outputs @ inverse
        self.kick = step * inverse @ plant.torques
        self.mobility: list[list[float]] = (-plant.slips @ self.kick).tolist()
        self.pressing: list[list[float]] = (plant.forces @ self.kick / 2).tolist()
        self._inverses: dict[tuple[int, ...], list[list[float]]] = {}

    def holding(self, stuck: tuple[int, ...]) -> list[list[float]]:
        """From the slips that these clutches would have, the torques that prevent them."""
        if stuck not in self._inverses:
            block = np.array(self.mobility)[np.ix_(stuck, stuck)]
            self._inverses[stuck] = np.linalg.inv(block).tolist()
        return self._inverses[stuck]


class Simulation:
    """Advances a `plant` from a `state`, in time steps of `step` [s].

    `directions` has 0 for a stuck clutch, and otherwise the sign of its slip.
    """

    def __init__(
        self, plant: Plant, step: float, state: Floats, directions: Sequence[int] | None = None
    ) -> None:
        self.plant = plant
        self.state = state
        self.time = 0.0
        self.steps = 0
        self.directions = list(directions or (-1 if s < 0 else 1 for s in plant.slips @ state))
        self.events: list[Event] = []
        self._torques = [0.0] * len(plant.contacts)
        self._levels = [_Level(plant, step / 2**n) for n in range(_HALVINGS + 1)]

    def advance(self, count: int, inputs: Inputs) -> Floats:
        """Take `count` steps under the `inputs`, and return the state after each."""
        step, start = self._levels[0].step, self.time
        pushes = self._pushes(0, start + step * (np.arange(count) + 0.5), inputs)
        for _ in range(0 if self.steps else 8):  # sliding torques are predicted from the last ones
            free = self._levels[0].free @ self.state + pushes[0]
            self._torques = self._solve(0, free[len(self.state) :].tolist(), self.directions)[0]
        states = np.empty((count, len(self.state)))
        for place, push in enumerate(pushes):
            self._step(0, start + place * step, push, inputs)
            states[place] = self.state
        self.time = start + count * step
        return states

    def _pushes(self, depth: int, middles: Floats, inputs: Inputs) -> Floats:
        drive, pressing = inputs(middles)
        pushes, count = drive @ self._levels[depth].driven.T, len(self._torques)
        pushes[:, -2 * count : -count] += pressing
        return np.asarray(pushes)

    def _step(self, depth: int, time: float, push: Floats, inputs: Inputs) -> None:
        level, size = self._levels[depth], len(self.state)
        free = level.free.dot(self.state)
        free += push
        outputs = free[size:].tolist()
        torques, wanted = self._solve(depth, outputs, self.directions)
        self.steps += 1
        if wanted != self.directions:
            if depth < _HALVINGS:
                starts = time + level.step * np.array([0, 0.5])
                halves = self._pushes(depth + 1, starts + level.step / 4, inputs)
                for start, half in zip(starts.tolist(), halves, strict=True):
                    self._step(depth + 1, start, half, inputs)
                return
            torques = self._switch(time + level.step / 2, outputs, wanted)
        self._torques = torques
        self.state = free[:size] + level.kick.dot(torques)

    def _switch(self, time: float, outputs: list[float], wanted: list[int]) -> list[float]:
        """Change directions until they agree with the torques. What breaks away stays sliding."""
        before = now = self.directions
        broken: set[int] = set()
        while wanted != now:
            broken |= {n for n, direction in enumerate(wanted) if direction and not now[n]}
            now = wanted
            torques, wanted = self._solve(_HALVINGS, outputs, now)
            wanted = [now[n] if n in broken else new for n, new in enumerate(wanted)]
        self.directions = now
        self.events += [
            Event(time, n, not new) for n, new in enumerate(now) if bool(new) != bool(before[n])
        ]
        return torques

    def _solve(
        self, depth: int, outputs: list[float], directions: list[int]
    ) -> tuple[list[float], list[int]]:
        """A step's torques if these directions hold, and the directions that they lead to."""
        level = self._levels[depth]
        contacts, mobility = self.plant.contacts, level.mobility
        count = len(directions)
        wanted = directions.copy()
        torques = [0.0] * count
        forces = [0.0] * count
        for n, sign in enumerate(directions):
            forces[n] = force = outputs[count + n] + sum(map(mul, level.pressing[n], self._torques))
            if sign and force > 0:
                end = outputs[n] - sum(map(mul, mobility[n], self._torques))
                middle = sign * (outputs[2 * count + n] + end) / 2
                torques[n] = sign * force * contacts[n].sliding(middle if middle > 0 else 0.0)
        if 0 in directions:
            stuck = tuple(n for n, sign in enumerate(directions) if not sign)
            slips = [outputs[n] - sum(map(mul, mobility[n], torques)) for n in stuck]
            for n, row in zip(stuck, level.holding(stuck), strict=True):
                torques[n] = sum(map(mul, row, slips))
                if abs(torques[n]) > contacts[n].breakaway * max(forces[n], 0.0):
                    wanted[n] = 1 if torques[n] > 0 else -1
        for n, sign in enumerate(directions):
            if sign * (outputs[n] - sum(map(mul, mobility[n], torques))) < 0:
                wanted[n] = 0
        return torques, wanted
