"""A bolt and the stack that it clamps, as two springs, by the formulas of VDI 2230 Part 1.

The standard was not read in the original. The formulas are those that public sources quote, and
reproduce its examples B2 and B5. Its cone is integrated here layer by layer, so that each plate and
washer may have its own modulus and diameter.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from models.fasteners.threads import Thread
from models.laminate import Constants

# Lengths of plain bolt, in diameters, that are as compliant as these parts.
_HEAD_LENGTHS = {"hexagon": 0.5, "socket": 0.4}
_ENGAGED_THREAD_LENGTH = 0.5
_NUT_LENGTH = 0.4
_TAPPED_LENGTH = 0.33
_FLATTEST_CONE = 0.05  # tan φ; the standard's fit turns negative for absurd proportions
_SLICES = 200  # of each layer, in the integral of its bending
# Material beyond the larger of these diameters bears next to nothing.
_FELT_GRIPS = 2  # added to the bearing diameter
_FELT_DIAMETERS = 6


class Layer(NamedTuple):
    """One plate or washer.

    Attributes:
        thickness: Its thickness [m].
        diameter: Its outer diameter round the bolt [m].
        constants: Its elastic constants. The bolt's axis is direction 3.
        is_washer: Whether it is a washer.
    """

    thickness: float
    diameter: float
    constants: Constants
    is_washer: bool = False


class Springs(NamedTuple):
    """What the checks need to know of a joint's stiffness.

    Attributes:
        compliance: That of the bolt and the clamped parts together, δS + δP [m/N].
        load_factor: The share of a load that adds to the bolt's force, if that load acts on the
            bolt's axis and enters under the head and the nut.
    """

    compliance: float
    load_factor: float


@dataclass(frozen=True)
class Stack:
    """A bolt through some layers, into a nut or a tapped part. All lengths are in metres.

    Attributes:
        thread: The bolt's thread.
        layers: The plates and washers, from the head on.
        shank_length: Length of the plain shank under the head, l1.
        hole_diameter: Diameter of the hole in all layers, dh.
        bearing_diameter: Outer diameter of the face under the head, dW.
        body_diameter: Diameter of the parts away from their interface, D′A.
        bolt_modulus: Young's modulus of the bolt and of its nut, ES [Pa].
        head: "hexagon" or "socket".
        nut_diameter: Outer diameter of the nut's bearing face; None in a tapped hole.
        tapped: The elastic constants of the tapped part; None with a nut.
    """

    thread: Thread
    layers: tuple[Layer, ...]
    shank_length: float
    hole_diameter: float
    bearing_diameter: float
    body_diameter: float
    bolt_modulus: float
    head: str = "hexagon"
    nut_diameter: float | None = None
    tapped: Constants | None = None

    @property
    def grip(self) -> float:
        """The thickness of all layers, lK [m]."""
        return sum(layer.thickness for layer in self.layers)

    @property
    def plates(self) -> tuple[Layer, ...]:
        """The layers that are no washers."""
        return tuple(layer for layer in self.layers if not layer.is_washer)

    @property
    def mean_bearing_diameter(self) -> float:
        """The mean of the diameters [m] under the head and under any nut."""
        return (self.bearing_diameter + (self.nut_diameter or self.bearing_diameter)) / 2

    @property
    def cone_slope(self) -> float:
        """tan φ, the slope of the cone in which the standard takes the pressure to spread."""
        bearing = self.mean_bearing_diameter
        width = math.log(self.body_diameter / bearing)
        if self.tapped:
            slope = 0.348 + 0.013 * math.log(self.grip / bearing) + 0.193 * width
        else:
            slope = 0.362 + 0.032 * math.log(self.grip / (2 * bearing)) + 0.153 * width
        return max(slope, _FLATTEST_CONE)

    @property
    def cone_diameter(self) -> float:
        """The diameter DGr [m] that the cone reaches if the parts are wide enough."""
        return self._cone_at(self.grip if self.tapped else self.grip / 2)

    @property
    def bolt_compliance(self) -> float:
        """δS [m/N]: the head, the shank, the free and the engaged thread, and the nut or hole."""
        plain_length, threaded_length = self._bolt_lengths()
        plain_area = math.pi / 4 * self.thread.diameter**2
        root_area = math.pi / 4 * self.thread.root_diameter**2
        stretch = plain_length / plain_area + threaded_length / root_area
        return stretch / self.bolt_modulus + self._nut_compliance()

    @property
    def plate_compliance(self) -> float:
        """δP [m/N]: all layers, within the cone."""
        return sum(self.layer_compliances())

    def layer_compliances(self) -> list[float]:
        """The part of `plate_compliance` [m/N] that each layer gives."""
        half = self.grip if self.tapped else self.grip / 2
        compliances = []
        for layer, top, bottom in self._depths():
            from_head = self._cone_integral(layer, min(top, half), min(bottom, half))
            rests = (min(self.grip - depth, self.grip - half) for depth in (bottom, top))
            compliances.append(from_head + self._cone_integral(layer, *rests))
        return compliances

    @property
    def springs(self) -> Springs:
        """The standard's values. A tapped part's own compliance counts with the clamped parts'."""
        total = self.bolt_compliance + self.plate_compliance
        relieved = self.plate_compliance + (self._nut_compliance() if self.tapped else 0.0)
        return Springs(total, relieved / total)

    def tilt_compliance(self, inertia: float | None = None, *, is_bored: bool = False) -> float:
        """The angle by which a bending moment tilts the head, lK/(EP IBers) [1/(N·m)].

        Args:
            inertia: The second moment of area IBers of the parts [m⁴]; by default the cone's own.
            is_bored: Whether the hole is taken off it, as the standard does for the bolt's bending.
        """
        bore = math.pi / 64 * self.hole_diameter**4 if is_bored else 0.0
        total = 0.0
        for layer, top, bottom in self._depths():
            depths = top + (bottom - top) * (np.arange(_SLICES) + 0.5) / _SLICES
            if not self.tapped:
                depths = np.minimum(depths, self.grip - depths)
            cone = self.mean_bearing_diameter + 2 * self.cone_slope * depths
            inertias = np.asarray(inertia or np.pi / 64 * np.minimum(cone, layer.diameter) ** 4)
            total += layer.thickness / layer.constants.e3 * float(np.mean(1 / (inertias - bore)))
        return total

    @property
    def bending_length(self) -> float:
        """The length lers [m] of a rod of the root diameter that bends as much as the bolt."""
        plain_length, threaded_length = self._bolt_lengths()
        nut_length = (_TAPPED_LENGTH if self.tapped else _NUT_LENGTH) * self.thread.diameter
        narrowing = self.thread.root_diameter / self.thread.diameter
        return (plain_length + nut_length) * narrowing**4 + threaded_length

    def no_wider_than(self, diameter: float) -> "Stack":
        """The same joint, with all parts cut down to a `diameter` [m]."""
        layers = (layer._replace(diameter=min(layer.diameter, diameter)) for layer in self.layers)
        return replace(self, layers=tuple(layers), body_diameter=min(self.body_diameter, diameter))

    def as_modelled(self) -> "Stack":
        """The joint that FEM and its fits take: without the material that is far from the bolt."""
        felt = max(
            self.mean_bearing_diameter + _FELT_GRIPS * self.grip,
            _FELT_DIAMETERS * self.thread.diameter,
        )
        if self.tapped:
            return self.no_wider_than(felt)
        widest = max(plate.diameter for plate in self.plates)
        return replace(self, body_diameter=widest).no_wider_than(felt)

    def _bolt_lengths(self) -> tuple[float, float]:
        """The lengths [m] that stretch at the major diameter, and at the root diameter."""
        diameter = self.thread.diameter
        plain = _HEAD_LENGTHS[self.head] * diameter + self.shank_length
        return plain, self.grip - self.shank_length + _ENGAGED_THREAD_LENGTH * diameter

    def _nut_compliance(self) -> float:
        """δM [m/N], of the nut or of the tapped part round its thread."""
        per_diameter = _NUT_LENGTH / self.bolt_modulus
        if self.tapped:
            per_diameter = _TAPPED_LENGTH / self.tapped.e3
        return 4 * per_diameter / (math.pi * self.thread.diameter)

    def _depths(self) -> Iterator[tuple[Layer, float, float]]:
        """Each layer, with the depths [m] of its two faces under the head."""
        top = 0.0
        for layer in self.layers:
            yield layer, top, top + layer.thickness
            top += layer.thickness

    def _cone_at(self, depth: float) -> float:
        return self.mean_bearing_diameter + 2 * self.cone_slope * depth

    def _cone_integral(self, layer: Layer, start: float, end: float) -> float:
        """The compliance [m/N] of a `layer` from `start` to `end` [m] under a bearing face."""
        hole, slope = self.hole_diameter, self.cone_slope
        meets_rim = (layer.diameter - self.mean_bearing_diameter) / (2 * slope)
        cone_end = min(max(meets_rim, start), end)
        narrow, wide = self._cone_at(start), self._cone_at(cone_end)
        spread = math.log((narrow + hole) * (wide - hole) / ((narrow - hole) * (wide + hole)))
        sleeve = 4 * (end - cone_end) / (layer.diameter**2 - hole**2)
        return (spread / (hole * slope) + sleeve) / (math.pi * layer.constants.e3)
