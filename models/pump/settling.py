"""Where a flat face comes to rest on its film: lift and two slopes, or contact at its rim."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from models.arrays import Floats

State = Literal["floats", "touches", "lifts off", "unstable", "undetermined", "given"]

_MOST_STEPS = 150
_LONGEST_STEP = 0.4  # of the local film
# A face has lifted off once its greatest film exceeds both of these:
_LIFTED = 50  # times the film at the start
_LIFTED_SHARE = 0.005  # of its radius, since a smooth face may start from next to nothing


class Response(NamedTuple):
    """Net force and moments at a position, and minus their derivatives by it and by its rate."""

    residual: Floats
    stiffness: Floats
    damping: Floats


@dataclass(frozen=True, eq=False)
class Rest:
    """A `position` (h0, ∂h/∂x, ∂h/∂y), and the contact force [N] at each point of the rim."""

    state: State
    position: Floats
    rim: Floats
    contact: Floats
    stiffness: Floats

    @property
    def exists(self) -> bool:
        """Whether the face has a place at all."""
        return self.state not in ("lifts off", "unstable")

    @property
    def films(self) -> Floats:
        """The thickness [m] at each point of the rim."""
        return np.asarray(self.position[0] + self.rim @ self.position[1:])

    @property
    def tilt(self) -> float:
        """α [rad]."""
        return float(np.hypot(*self.position[1:]))

    @property
    def direction(self) -> float:
        """Φ: where the film is thickest, from 0 to 2π."""
        return float(np.arctan2(self.position[2], self.position[1]) % (2 * np.pi))

    def give(self, force: float) -> float:
        """The largest share by which the film changes anywhere under an added central force."""
        shift = np.linalg.solve(self.stiffness, [force, 0, 0])
        return float(np.abs((shift[0] + self.rim @ shift[1:]) / self.films).max())


def held_at(state: State, position: Floats, rim: Floats) -> Rest:
    """A position that was not found by equilibrium."""
    return Rest(state, position, rim, np.zeros(len(rim)), np.zeros((3, 3)))


def arc(radius: float, middle: float = 0.0, angle: float = 2 * np.pi) -> Floats:
    """Points of a rim, at most a degree apart."""
    angles = middle + np.linspace(-angle / 2, angle / 2, 2 + int(np.degrees(angle)))
    return np.asarray(radius * np.column_stack([np.cos(angles), np.sin(angles)]))


def settle(
    respond: Callable[[Floats], Response],
    start: Floats,
    rim: Floats,
    load: float,
    roughness: float,
) -> Rest:
    """Follow the face's creeping motion from `start` to rest, in implicit steps.

    The steps lengthen into Newton's, but stay short where the motion grows, so that a rest which is
    found is a stable one. Points of the `rim` closer than `roughness` push back, stiffly enough to
    carry the `load` [N] within a small part of that height.
    """
    radius = float(np.hypot(*rim.T).max())
    scale = np.array([1, 1 / radius, 1 / radius])  # makes every coordinate a length
    modes = np.column_stack([np.ones(len(rim)), rim])
    position, longest, before = start.astype(float), _LONGEST_STEP, np.zeros(len(rim))
    for _ in range(_MOST_STEPS):
        films = modes @ position
        overlap = np.maximum(roughness / films - 1, 0)
        contact, springs = load * overlap**2, 2 * load * overlap * roughness / films**2
        residual, stiffness, damping = respond(position)
        residual = scale * (residual + modes.T @ contact)
        stiffness = stiffness + modes.T @ (springs[:, None] * modes)
        stiff, damp = (scale[:, None] * matrix * scale for matrix in (stiffness, damping))
        rates = np.linalg.eigvals(np.linalg.solve(damp, stiff))
        if np.abs(residual).max() < 1e-8 * load:
            state: State = "touches" if contact.any() else "floats"
            stable = rates.real.min() > 0
            return Rest(state if stable else "unstable", position, rim, contact, stiffness)
        if films.max() > max(_LIFTED * max(start[0], roughness), _LIFTED_SHARE * radius):
            return held_at("lifts off", position, rim)

        natural = load / films.mean() / damp[0, 0]
        shift = max(-2 * rates.real.min(), 1e-9 * natural)
        while True:
            step = scale * np.linalg.solve(stiff + shift * damp, residual)
            change = modes @ step / films
            if np.abs(change).max() <= longest:
                break
            shift *= 1.5
        # Swinging to and fro, as on and off the contact, calls for shorter steps.
        swung = change @ before < 0
        longest = np.abs(change).max() / 2 if swung else min(1.5 * longest, _LONGEST_STEP)
        position, before, longest = position + step, change, max(longest, 1e-3)
    return held_at("unstable", position, rim)
