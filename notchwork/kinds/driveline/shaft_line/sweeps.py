"""Solves the forced vibration over the speed range, in each state of the line."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from models.shaftline.drive import Drive
from models.shaftline.response import Forcing, Response
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.shaft_line.limits import Limits
from notchwork.kinds.driveline.shaft_line.loading import Range, gaps
from notchwork.kinds.driveline.shaft_line.machine import MOST_WORK, Machine

_LEAST_DAMPING_RATIO = 1e-7  # a mode with less counts as undamped
_ROUND_OFF = 1e-9
_SAME_FREQUENCY = 1e-6


class Span(NamedTuple):
    """A `forcing` that holds from the speed `start` to the speed `end` [rad/s]."""

    forcing: Forcing
    start: float
    end: float


def usual_spans(machine: Machine) -> list[Span]:
    """A `machine`'s whole range. A sliding clutch passes no vibration; below that it is stuck."""
    low, high = machine.speed_range
    locking = machine.drive.locking_speed if machine.drive else 0.0
    spans = [Span(machine.forcing(machine.line), max(low, locking), high)]
    if low < (last_stuck := locking * (1 - _ROUND_OFF)):
        spans.append(Span(machine.forcing(machine.locked), low, last_stuck))
    return spans


def sliding_spans(machine: Machine, drive: Drive, unstable: list[Range]) -> list[Span]:
    """Where a `machine`'s `drive` slides and is not `unstable`, with the friction's slope."""
    low, high = machine.speed_range
    forcing = replace(machine.forcing(drive.line), clutch_damping=drive.clutch_damping)
    return [Span(forcing, *pair) for pair in gaps(unstable, max(low, drive.locking_speed), high)]


def _steps(span: Span, machine: Machine) -> int:
    """The share of speed_steps that falls to a span."""
    low, high = machine.speed_range
    share = (span.end - span.start) / (high - low) if machine.has_speeds else 0.0
    return max(2, round(machine.case.speed_steps * share))


def checked_work(span: Span, machine: Machine) -> float:
    """Speeds × orders × stations³ in a `span` of a `machine`. Refuses what cannot be solved."""
    forcing, low, high = span
    poles = forcing.poles((low + high) / 2)
    sizes = np.abs(poles)[:, None]
    is_met = (sizes >= forcing.orders * low) & (sizes <= forcing.orders * high)
    is_met |= np.abs(sizes - forcing.fixed_frequencies) < _SAME_FREQUENCY * sizes
    undamped = poles[is_met.any(axis=1) & (-poles.real < _LEAST_DAMPING_RATIO * np.abs(poles))]
    if undamped.size:
        raise InputError(
            f"the mode at {abs(undamped[0]) / (2 * np.pi):.4g} Hz has no damping, and resonates; "
            "give damping_ratio or a shaft's damping"
        )
    speeds = _steps(span, machine) + int(is_met.sum())
    orders, stations = len(forcing.orders), len(forcing.line.mass)
    if (work := speeds * orders * stations**3) > MOST_WORK:
        raise InputError(
            f"{speeds} speeds (with resonances) × {orders} orders × ({stations} stations)³ exceeds "
            f"{MOST_WORK:g}; lower speed_steps, engine.max_order or the shafts' elements"
        )
    return work


def sweep(span: Span, limits: Limits, most_steps: int | None = None) -> Response:
    """The response in a `span`, refined where it is near its `limits`.

    It starts from the case's speed_steps, or from `most_steps` if those are fewer.
    """
    machine = limits.machine
    forcing, start, end = span
    steps = _steps(span, machine)
    speeds = np.linspace(start, end, min(steps, most_steps or steps))
    if machine.engine:  # the gas pressure has a corner at each speed of its table
        corners = machine.engine.gas_speeds
        speeds = np.union1d(speeds, corners[(corners > start) & (corners < end)])
    return forcing.sweep(speeds, limits.allowed, limits.allowed_losses)


def joined(responses: Sequence[Response]) -> Response:
    """Several `responses` as one."""
    return reduce(Response.merged, responses)


def beyond_highest_speed(forcing: Forcing, limits: Limits) -> list[Response]:
    """What a `forcing` may give at max_speed, since elements put resonances too high.

    The list is empty if no shaft of the machine with these `limits` has elements.
    """
    machine = limits.machine
    if not (machine.frequency_error and machine.has_speeds):
        return []
    high = machine.speed_range[1]
    beyond = np.array([high, high * (1 + machine.frequency_error + _ROUND_OFF)])
    response = forcing.sweep(beyond, limits.allowed, limits.allowed_losses)
    return [replace(response, speeds=np.full(len(response.speeds), high))]
