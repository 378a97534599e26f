"""The margins of a tightened joint against opening, stripping and yield, and its torque window."""

from dataclasses import dataclass

from models.fasteners import joint
from models.fasteners.tightening import Tightening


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

    def yield_factor(self, torque: float) -> float:
        """The lesser safety factor against yield: while tightened to `torque` [N·m], or loaded."""
        while_tightened = self.yield_preload / self.tightening.most(torque)
        return min(while_tightened, self.yield_force / self.bolt_force(torque))

    def least_closing_torque(self, required: float = 1.0) -> float:
        """The least torque [N·m] that keeps the joint closed with the `required` safety factor."""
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

    def _torque_for_force(self, force: float) -> float | None:
        """The torque [N·m] at which the loaded bolt carries at most `force` [N]."""
        if self.external_load >= force:
            return None
        return self.tightening.torque_for_most(force - self.high_load_factor * self.external_load)
