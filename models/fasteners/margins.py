"""The margins of a tightened joint against opening, stripping and yield, and its torque window."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from models.bisection import threshold
from models.fasteners import joint
from models.fasteners.tightening import Tightening

# A narrower window holds no torque of four digits, let alone one that a wrench could be set to.
_NARROWEST_WINDOW = 1.001


class Margin(NamedTuple):
    """A force that a part must bear [N], and the one that it can bear [N]."""

    demand: float
    capacity: float


class TorqueWindow(NamedTuple):
    """The least and the greatest torque [N·m] at which a joint holds."""

    least: float
    greatest: float


@dataclass(frozen=True)
class LoadedJoint:
    """A joint that is tightened by torque, and then carries a concentric, static tension.

    The load factor is known only within bounds. Opening is worked out with the least preload and
    the low load factor; the force in bolt and thread with the greatest preload and the high one.

    Attributes:
        tightening: The thread, the frictions and their scatter.
        external_load: The largest tension on the joint [N].
        low_load_factor: The least share of that load that may add to the bolt's force.
        high_load_factor: The greatest such share.
        yield_stress: The bolt's yield stress [Pa].
        thread_capacity: The axial force that the tapped thread may carry [N].
    """

    tightening: Tightening
    external_load: float
    low_load_factor: float
    high_load_factor: float
    yield_stress: float
    thread_capacity: float

    @property
    def yield_force(self) -> float:
        """The force [N] at which the bolt yields in plain tension."""
        return self.yield_stress * self.tightening.thread.stress_area

    @property
    def yield_preload(self) -> float:
        """The preload [N] at which the bolt yields while it is tightened.

        It is taken at the least friction, which is the one that gives the greatest preload.
        """
        tightening = self.tightening
        friction = tightening.thread_friction * (1 - tightening.friction_scatter)
        return float(joint.yield_preload(tightening.thread, friction, self.yield_stress))

    def opening_load(self, torque: float) -> float:
        """The least tension [N] that may open the joint, once tightened with `torque` [N·m]."""
        return float(joint.separation_load(self.tightening.least(torque), self.low_load_factor))

    def bolt_force(self, torque: float) -> float:
        """The greatest force [N] in the loaded bolt, once tightened with `torque` [N·m]."""
        preload = self.tightening.most(torque)
        return float(joint.bolt_force(preload, self.high_load_factor, self.external_load))

    def yield_margin(self, torque: float) -> Margin:
        """The lesser margin against yield: while tightened to `torque` [N·m], or under load.

        Under load, the torsion from tightening is taken to have relaxed.
        """
        tightened = Margin(self.tightening.most(torque), self.yield_preload)
        loaded = Margin(self.bolt_force(torque), self.yield_force)
        return min(tightened, loaded, key=lambda margin: margin.capacity / margin.demand)

    def least_closing_torque(self, required: float = 1.0) -> float:
        """The least torque [N·m] that keeps the joint closed with the `required` safety factor.

        Without an external load, it is the torque at which a locking thread is sure to give way.
        """
        preload = (1 - self.low_load_factor) * required * self.external_load
        return self.tightening.torque_for_least(preload)

    def greatest_thread_torque(self, required: float = 1.0) -> float | None:
        """The greatest torque [N·m] that leaves the tapped thread the `required` safety factor.

        None if the external load alone is too much for it.
        """
        return self._torque_for_force(self.thread_capacity / required)

    def greatest_bolt_torque(self, required: float = 1.0) -> float | None:
        """The greatest torque [N·m] that leaves the bolt the `required` factor against yield.

        None if the external load alone is too much for it.
        """
        under_load = self._torque_for_force(self.yield_force / required)
        if under_load is None:
            return None
        return min(under_load, self.tightening.torque_for_most(self.yield_preload / required))

    def window_up_to(self, greatest: float | None, required: float = 1.0) -> TorqueWindow | None:
        """The torques up to `greatest` [N·m] that keep the joint closed with the `required` factor.

        None if there are none.
        """
        least = self.least_closing_torque(required)
        if greatest is None or greatest < _NARROWEST_WINDOW * least:
            return None
        return TorqueWindow(least, greatest)

    def torque_window(self, required: float = 1.0) -> TorqueWindow | None:
        """The torques at which every margin has the `required` safety factor, or None."""
        of_thread = self.greatest_thread_torque(required)
        of_bolt = self.greatest_bolt_torque(required)
        if of_thread is None or of_bolt is None:
            return None
        return self.window_up_to(min(of_thread, of_bolt), required)

    def greatest_load(self, required: float = 1.0) -> float:
        """The external load [N] below which there is a `torque_window` with the `required` factor.

        It is zero if a locking thread's own torque leaves no window at all.
        """

        def has_no_window(load: float) -> bool:
            return replace(self, external_load=load).torque_window(required) is None

        return threshold(has_no_window, 0.0, self.yield_force)

    def _torque_for_force(self, force: float) -> float | None:
        """The torque [N·m] at which the loaded bolt carries at most `force` [N]."""
        if self.external_load >= force:
            return None
        return self.tightening.torque_for_most(force - self.high_load_factor * self.external_load)
