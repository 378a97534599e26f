"""An axial load beside the bolt, which pries the joint open at one edge and bends the bolt.

The formulas are those of VDI 2230 Part 1, and reproduce its example B5. They take the clamped parts
as a short beam whose sections stay plane, and hold until the interface starts to open.
"""

import math
from dataclasses import dataclass

from models.fasteners.stack import Springs, Stack

_WIDEST_TAPPED_INTERFACE = 1.5  # bearing diameters


def widest_interface(stack: Stack) -> float:
    """The width G [m] up to which the pressure on the interface of a `stack` stays linear.

    With a nut it is the bearing diameter plus the thinnest plate. In a tapped hole the standard
    allows 1.5 to 2 bearing diameters, and this is the lower end.
    """
    if stack.tapped:
        return _WIDEST_TAPPED_INTERFACE * stack.bearing_diameter
    thinnest = min(stack.grip / 2, *(plate.thickness for plate in stack.plates))
    return stack.mean_bearing_diameter + thinnest


@dataclass(frozen=True)
class Eccentricity:
    """Where load and bolt lie, measured from the centroid of the interface towards the load.

    Attributes:
        stack: The joint.
        load_distance: Distance of the load's line of action, a [m].
        bolt_distance: Distance of the bolt's axis, s [m]; negative on the side away from the load.
        edge_distance: Distance of the edge at which the joint opens, u [m].
        area: Area of the interface, AD [m²].
        inertia: Its second moment of area, IBT [m⁴].
        body_inertia: That of the clamped parts, IBers [m⁴]. If None, the cone's own is taken.
    """

    stack: Stack
    load_distance: float
    bolt_distance: float
    edge_distance: float
    area: float
    inertia: float
    body_inertia: float | None = None

    @property
    def prying(self) -> float:
        """The clamp force that keeps the edge closed, for each unit of axial load.

        FKA/FA = AD u (a − s)/(IBT + s u AD). It is infinite if the preload itself lifts that edge.
        """
        # A load between the centroid and the bolt opens the opposite edge.
        side = 1 if self.load_distance >= self.bolt_distance else -1
        moment = side * self.edge_distance * self.area
        resistance = self.inertia + self.bolt_distance * moment
        if resistance <= 0:
            return math.inf
        return moment * (self.load_distance - self.bolt_distance) / resistance

    @property
    def clamping_compliance(self) -> float:
        """What the bolt's offset adds to the compliance under the preload, δP* − δP [m/N]."""
        return self.bolt_distance**2 * self.stack.tilt_compliance(self.body_inertia)

    @property
    def loading_compliance(self) -> float:
        """What both offsets add to it under the load, δP** − δP [m/N]."""
        tilt = self.stack.tilt_compliance(self.body_inertia)
        return self.load_distance * self.bolt_distance * tilt

    def load_factor(self, springs: Springs) -> float:
        """The load factor of a load that enters under the head, from the concentric `springs`."""
        relieved = springs.load_factor * springs.compliance + self.loading_compliance
        return relieved / (springs.compliance + self.clamping_compliance)

    def bending_stress(self, load_factor: float) -> float:
        """The bending stress in the bolt's thread for each unit of load [Pa/N], at a `load_factor`.

        The bolt follows the tilt of the parts: σ = ES γ ds/(2 lers).
        """
        stack = self.stack
        arm = self.load_distance - load_factor * self.bolt_distance
        tilt = abs(arm) * stack.tilt_compliance(self.body_inertia, is_bored=True)
        radius = math.sqrt(stack.thread.stress_area / math.pi)
        return stack.bolt_modulus * tilt * radius / stack.bending_length
