"""A tightened joint under its loads: its margin in each failure mode, and its window of torque."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto
from typing import NamedTuple, Protocol

from models.bisection import threshold
from models.fasteners import transverse
from models.fasteners.bolt_strength import BoltStrength
from models.fasteners.response import Response
from models.fasteners.transverse import Bearing

# A narrower window holds no setting of four digits, let alone one that a wrench could be set to.
_NARROWEST_WINDOW = 1.001
_LIGHTEST_LOADS = 1e-6  # share of the given ones
_HALVINGS = 18  # of the logarithm of that share, which finds it to 0.01 %
_FAR_BEYOND_YIELD = 100  # times the preload at yield; no search goes further


class Mode(StrEnum):
    """A way in which a joint fails. The last three only bound what the models can vouch for."""

    SEPARATION = auto()
    PLATE_SLIP = auto()
    LOOSENING_BY_LOAD = auto()
    LOOSENING_BY_SLIP = auto()
    ASSEMBLY_YIELD = auto()
    SERVICE_YIELD = auto()
    FATIGUE = auto()
    HEAD_PRESSURE = auto()
    NUT_PRESSURE = auto()
    WASHER_PRESSURE = auto()
    STRIPPING = auto()
    DESIGN_STRIPPING = auto()
    BOLT_STRIPPING = auto()
    BENT_YIELD = auto()
    HOLE_PLAY = auto()
    TESTED_PRELOAD = auto()

    @property
    def needs_preload(self) -> bool:
        """Whether more preload prevents it. In all other modes, more preload does no good."""
        return self in _NEEDING_PRELOAD

    @property
    def is_bound(self) -> bool:
        """Whether it is a bound of the models, which asks for no safety factor."""
        return self in (Mode.BENT_YIELD, Mode.HOLE_PLAY, Mode.TESTED_PRELOAD)


_NEEDING_PRELOAD = frozenset(
    {
        Mode.SEPARATION,
        Mode.PLATE_SLIP,
        Mode.LOOSENING_BY_LOAD,
        Mode.LOOSENING_BY_SLIP,
        Mode.TESTED_PRELOAD,
    }
)


class Method(Protocol):
    """A way to tighten a bolt. Its setting is a torque, a force or any measure of them."""

    def least(self, setting: float, /) -> float:
        """The least preload [N] that a `setting` may give."""

    def most(self, setting: float, /) -> float:
        """The greatest preload [N] that it may give, which is proportional to the `setting`."""


class Margin(NamedTuple):
    """What a part must bear, and what it can bear, in one unit."""

    demand: float
    capacity: float

    @property
    def factor(self) -> float:
        """The safety factor; infinite if there is no demand."""
        return self.capacity / self.demand if self.demand else math.inf


class Window(NamedTuple):
    """The least and the greatest setting of the tightening at which a joint holds."""

    least: float
    greatest: float


class Limit(NamedTuple):
    """A limit on the bolt's force: a `capacity` [N], or a pressure [Pa] on an `area` [m²]."""

    capacity: float
    area: float = 1.0


class Loads(NamedTuple):
    """The loads on one bolt's share of a joint.

    Attributes:
        axial: The greatest tension that pulls the joint apart [N].
        least_axial: The least one [N] if the loads repeat, and otherwise None.
        transverse: The load across the bolt [N].
        slip: The plates' forced slip, from peak to peak [m].
    """

    axial: float = 0.0
    least_axial: float | None = None
    transverse: float = 0.0
    slip: float = 0.0

    def scaled(self, share: float, only: str | None = None) -> "Loads":
        """All loads multiplied by `share`, or `only` one: "axial", "transverse" or "slip"."""
        axial, across, slip = (
            share if only in (None, name) else 1.0 for name in ("axial", "transverse", "slip")
        )
        least = None if self.least_axial is None else axial * self.least_axial
        return Loads(axial * self.axial, least, across * self.transverse, slip * self.slip)


class Sliding(NamedTuple):
    """What is known of a joint whose plates are forced to slip.

    Attributes:
        grip: Length between the head and the nut [m].
        head_friction: Coefficient of friction under the head, which caps the force across the bolt.
        stiffness: The most force across the bolt for each unit of slip [N/m]; infinite if unknown.
        play: The slip at which the plates hit the bolt [m].
        lowest_preload: The preload [N] below which the critical slip is extrapolated.
    """

    grip: float
    head_friction: float
    stiffness: float
    play: float
    lowest_preload: float = 0.0


@dataclass(frozen=True)
class LoadedJoint:
    """A joint under load. Each margin takes the preload and the load factor that are worse for it.

    The methods take the `setting` of the tightening, such as a torque [N·m].

    Attributes:
        bolt: What the bolt bears.
        tightening: The preloads that a setting gives.
        loads: The loads in service.
        response: How the joint answers them.
        limits: The limits on the bolt's force, by mode: of bearing faces and of threads.
        resistances: What the joint bears across the bolt against its clamp force, by mode.
        sliding: Needed if the loads include a slip.
    """

    bolt: BoltStrength
    tightening: Method
    loads: Loads
    response: Response
    limits: Mapping[Mode, Limit] = field(default_factory=dict)
    resistances: Mapping[Mode, Bearing] = field(default_factory=dict)
    sliding: Sliding | None = None

    def settled_preload(self, setting: float) -> float:
        """The least preload [N] that is left in service."""
        return max(self.tightening.least(setting) - self.response.loss, 0.0)

    def clamp_force(self, setting: float) -> float:
        """The least force [N] that presses the loaded parts together."""
        relief = (1 - self.response.low_load_factor) * self.loads.axial
        return max(self.settled_preload(setting) - relief, 0.0)

    def opening_load(self, setting: float) -> float:
        """The least axial load [N] that may open the joint, or one edge of it."""
        response = self.response
        return self.settled_preload(setting) / (1 - response.low_load_factor + response.prying)

    def bolt_force(self, setting: float) -> float:
        """The greatest force [N] in the bolt. In an open joint it is the whole load."""
        preload = self.tightening.most(setting) + self.response.gain
        added = max(self.response.high_load_factor, 0.0) * self.loads.axial
        return max(preload + added, self.loads.axial)

    def slip_bending_stress(self, setting: float) -> float:
        """An upper bound on the stress amplitude [Pa] with which the slip bends the thread."""
        if not (self.sliding and self.loads.slip):
            return 0.0
        sticking = self.sliding.stiffness * self.loads.slip
        force = min(sticking, self.sliding.head_friction * self.bolt_force(setting))
        return float(transverse.thread_bending_stress(self.bolt.thread, self.sliding.grip, force))

    def stress_amplitude(self, setting: float) -> float:
        """The amplitude [Pa] of the nominal stress in the thread, with any bending."""
        greatest, least = self.loads.axial, self.loads.least_axial or 0.0
        preload = self.settled_preload(setting)
        force_range = max(
            abs(max(preload + factor * greatest, greatest) - max(preload + factor * least, least))
            for factor in (self.response.low_load_factor, self.response.high_load_factor)
        )
        stress_range = force_range / self.bolt.thread.stress_area
        stress_range += self.response.bending * (greatest - least)
        return stress_range / 2 + self.slip_bending_stress(setting)

    def margins(self, setting: float) -> dict[Mode, Margin]:
        """The margin in each mode for which the joint has a load and a limit."""
        force = self.bolt_force(setting)
        limited = {
            mode: Margin(force / limit.area, limit.capacity) for mode, limit in self.limits.items()
        }
        return self._clamping_margins(setting) | self._bolt_margins(setting) | limited

    def shortfalls(self, setting: float, required: float) -> list[Mode]:
        """The modes whose margin is below the `required` safety factor, the worst first."""
        return _short_of(required, self.margins(setting))

    def least_setting(self, required: float) -> float:
        """The least setting that clamps with the `required` factor; infinite if none is known to.

        Without any load, it is the setting at which a locking thread is sure to give way.
        """

        def clamps(setting: float) -> bool:
            modes = _short_of(required, self._clamping_margins(setting))
            lacking = any(mode.needs_preload for mode in modes)
            return self.tightening.least(setting) > 0 and not lacking

        end = _FAR_BEYOND_YIELD * self._yield_setting()
        return threshold(clamps, 1e-12 * end, end) if clamps(end) else math.inf

    def window(self, required: float) -> Window | None:
        """The settings at which every margin has the `required` safety factor, or None."""
        least = self.least_setting(required)
        if math.isinf(least) or self.shortfalls(_NARROWEST_WINDOW * least, required):
            return None
        # The joint is closed from the least setting on, so that more preload only does harm.
        too_much = threshold(
            lambda setting: bool(self.shortfalls(setting, required)),
            _NARROWEST_WINDOW * least,
            2 * self._yield_setting(),
        )
        return Window(least, math.nextafter(too_much, 0))

    def with_loads(self, share: float, only: str | None = None) -> "LoadedJoint":
        """The same joint under a `share` of all its loads, or of `only` one, as in `Loads`."""
        return replace(self, loads=self.loads.scaled(share, only))

    def bearable_share(self, required: float, only: str | None = None) -> float:
        """The greatest share in `with_loads`, up to 1, that leaves a `window`; 0 if none does."""

        def has_window(share: float) -> bool:
            lighter = self.with_loads(share, only)
            least = _NARROWEST_WINDOW * lighter.least_setting(required)
            return math.isfinite(least) and not lighter.shortfalls(least, required)

        low, high = _LIGHTEST_LOADS, 1.0
        if not has_window(low):
            return 0.0
        for _ in range(_HALVINGS):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if has_window(middle) else (low, middle)
        return low

    def _yield_setting(self) -> float:
        return self.bolt.yield_preload / self.tightening.most(1.0)

    def _clamping_margins(self, setting: float) -> dict[Mode, Margin]:
        loads, clamp = self.loads, self.clamp_force(setting)
        margins = {}
        if loads.axial:
            margins[Mode.SEPARATION] = Margin(loads.axial, self.opening_load(setting))
        for mode, resistance in self.resistances.items():
            demand = loads.slip if mode is Mode.LOOSENING_BY_SLIP else loads.transverse
            if demand:
                margins[mode] = Margin(demand, resistance.at(clamp))
        if self.sliding and loads.slip:
            margins[Mode.HOLE_PLAY] = Margin(loads.slip, self.sliding.play)
            margins[Mode.TESTED_PRELOAD] = Margin(self.sliding.lowest_preload, clamp)
        return margins

    def _bolt_margins(self, setting: float) -> dict[Mode, Margin]:
        bolt, loads = self.bolt, self.loads
        preload, force = self.tightening.most(setting), self.bolt_force(setting)
        yielding = bolt.strength.yielding
        margins = {Mode.ASSEMBLY_YIELD: Margin(preload, bolt.yield_preload)}
        if loads.axial or loads.slip or self.response.gain:
            margins[Mode.SERVICE_YIELD] = Margin(bolt.service_stress(force, preload), yielding)
        if loads.slip:
            at_surface = force / bolt.thread.stress_area + self.slip_bending_stress(setting)
            margins[Mode.BENT_YIELD] = Margin(at_surface, yielding)
        if loads.least_axial is not None and (loads.axial or loads.least_axial or loads.slip):
            # The greatest force stands in for the mean one, which is on the safe side.
            margins[Mode.FATIGUE] = Margin(self.stress_amplitude(setting), bolt.endurance(force))
        return margins


def _short_of(required: float, margins: Mapping[Mode, Margin]) -> list[Mode]:
    shares = {
        mode: margin.factor / (1.0 if mode.is_bound else required)
        for mode, margin in margins.items()
    }
    return sorted((mode for mode in shares if shares[mode] < 1), key=shares.__getitem__)
