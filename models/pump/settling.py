"""Where a flat face comes to rest on its film: lift and two slopes, or contact at its rim."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from models.arrays import Floats

State = Literal["floats", "touches", "lifts off", "unstable", "undetermined", "given"]

_MOST_STEPS = 150
_SHORTEST_STEP, _LONGEST_STEP = 1e-3, 0.4  # as shares of the local film
_BALANCED = 1e-8  # the net force, as a share of the load, at which a face is at rest
# A face has lifted off once its greatest film exceeds both of these:
_LIFTED = 50  # times the film at the start
_LIFTED_SHARE = 0.005  # of its radius, since a smooth face may start from next to nothing


class Response(NamedTuple):
    """How the film and the loads act on a face at one position (h0, ∂h/∂x, ∂h/∂y).

    Attributes:
        residual: The net force [N] and the two net moments [N·m] that open the film.
        stiffness: Minus their derivatives by the position, as a 3 × 3 matrix.
        damping: Minus their derivatives by the position's rate.
    """

    residual: Floats
    stiffness: Floats
    damping: Floats


@dataclass(frozen=True, eq=False)
class Rest:
    """Where a face lies on its film.

    Attributes:
        state: Whether it floats, touches, or has no place of rest.
        position: The central film h0 [m], and the slopes ∂h/∂x and ∂h/∂y.
        rim: The x and y [m] of the points at which it can touch.
        contact: The force in solid contact at each of those points [N].
        stiffness: That of film and contact together, as in `Response`.
    """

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
        """The face's tilt, α [rad]."""
        return float(np.hypot(*self.position[1:]))

    @property
    def direction(self) -> float:
        """The angle Φ [rad] at which the film is thickest, from 0 to 2π."""
        return float(np.arctan2(self.position[2], self.position[1]) % (2 * np.pi))

    def give(self, force: float) -> float:
        """The largest relative change of the film under an added central `force` [N]."""
        shift = np.linalg.solve(self.stiffness, [force, 0, 0])
        return float(np.abs((shift[0] + self.rim @ shift[1:]) / self.films).max())


def held_at(state: State, position: Floats, rim: Floats) -> Rest:
    """A face at a `position` that was not found by equilibrium; `Rest` has the arguments."""
    return Rest(state, position, rim, np.zeros(len(rim)), np.zeros((3, 3)))


def arc(radius: float, middle: float = 0.0, angle: float = 2 * np.pi) -> Floats:
    """Points (x, y) [m] on an arc about the origin, at most a degree apart.

    Args:
        radius: The arc's radius [m].
        middle: The direction of its middle [rad].
        angle: The angle that it spans [rad].
    """
    angles = middle + np.linspace(-angle / 2, angle / 2, 2 + int(np.degrees(angle)))
    return np.asarray(radius * np.column_stack([np.cos(angles), np.sin(angles)]))


def settle(
    respond: Callable[[Floats], Response],
    start: Floats,
    rim: Floats,
    load: float,
    roughness: float,
) -> Rest:
    """Follow a face's creeping motion until it rests, in implicit steps.

    The steps lengthen into Newton's, but stay short where the motion grows, so that a rest which is
    found is a stable one.

    Args:
        respond: Gives the net forces on the face at a position.
        start: The first position: the central film [m] and its two slopes.
        rim: The x and y [m] of the points at which the face can touch.
        load: The size of the force on the face [N]. Contact is stiff enough to carry it within a
            small part of the roughness.
        roughness: The film thickness [m] below which a point of the rim pushes back.
    """
    radius = float(np.hypot(*rim.T).max())
    scale = np.array([1, 1 / radius, 1 / radius])  # makes every coordinate a length
    modes = np.column_stack([np.ones(len(rim)), rim])
    position = start.astype(float)
    longest = _LONGEST_STEP
    before = np.zeros(len(rim))  # the last step's change of the film
    for _ in range(_MOST_STEPS):
        films = modes @ position
        overlap = np.maximum(roughness / films - 1, 0)
        contact, springs = load * overlap**2, 2 * load * overlap * roughness / films**2
        residual, stiffness, damping = respond(position)
        residual = scale * (residual + modes.T @ contact)
        stiffness = stiffness + modes.T @ (springs[:, None] * modes)
        stiff, damp = (scale[:, None] * matrix * scale for matrix in (stiffness, damping))
        rates = np.linalg.eigvals(np.linalg.solve(damp, stiff))
        if np.abs(residual).max() < _BALANCED * load:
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
        longest = max(longest, _SHORTEST_STEP)
        position = position + step
        before = change
    return held_at("unstable", position, rim)
