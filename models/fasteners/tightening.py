"""The preloads that a torque may give, with scatter in friction and in the wrench."""

from dataclasses import dataclass

from models.fasteners.joint import torque_arm
from models.fasteners.threads import Thread


@dataclass(frozen=True)
class Tightening:
    """Tightening by torque. The methods take and give torques in N·m, and preloads in N.

    Attributes:
        thread: The bolt's thread.
        thread_friction: Nominal coefficient of friction on the flanks.
        head_friction: Nominal coefficient of friction under the head.
        friction_diameter: The diameter at which the head's friction acts [m].
        friction_scatter: By what share both frictions may lie above or below their nominal values.
        torque_scatter: By what share the true torque may lie above or below the wrench's setting.
        prevailing_torque: The torque that a locking thread takes before there is any preload
            [N·m]. It can wear away, so the greatest preload is taken without it.
    """

    thread: Thread
    thread_friction: float
    head_friction: float
    friction_diameter: float
    friction_scatter: float = 0.0
    torque_scatter: float = 0.0
    prevailing_torque: float = 0.0

    def _arm(self, side: int) -> float:
        """Torque over preload [m], at the least (-1), nominal (0) or greatest (1) friction."""
        share = 1 + side * self.friction_scatter
        frictions = share * self.thread_friction, share * self.head_friction
        return float(torque_arm(self.thread, *frictions, self.friction_diameter))

    def nominal(self, torque: float) -> float:
        """The preload that `torque` gives without scatter."""
        return (torque - self.prevailing_torque) / self._arm(0)

    def least(self, torque: float) -> float:
        """The least preload that `torque` may give."""
        return max(torque * (1 - self.torque_scatter) - self.prevailing_torque, 0) / self._arm(1)

    def most(self, torque: float) -> float:
        """The greatest preload that `torque` may give."""
        return torque * (1 + self.torque_scatter) / self._arm(-1)

    def torque_for(self, preload: float) -> float:
        """The torque that gives `preload` without scatter."""
        return preload * self._arm(0) + self.prevailing_torque

    def torque_for_least(self, preload: float) -> float:
        """The torque that gives at least `preload`."""
        return (preload * self._arm(1) + self.prevailing_torque) / (1 - self.torque_scatter)

    def torque_for_most(self, preload: float) -> float:
        """The torque that gives at most `preload`."""
        return preload * self._arm(-1) / (1 + self.torque_scatter)
