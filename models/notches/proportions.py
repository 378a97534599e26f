"""The shape of a notched shaft, and the ratios of its lengths on which Kt depends."""

import math
from dataclasses import dataclass
from typing import Literal

from models.notches.nominal import load_at
from models.notches.pilkey import Loading

Notch = Literal["shoulder", "groove", "ring-groove", "relief-groove", "keyway", "cross-hole"]

LOADINGS: tuple[Loading, ...] = "tension", "bending", "torsion"

RUN_OUT = math.radians(15)
"""The slope [rad] by which a relief groove rises to the seat."""

RATIOS = {
    "step_over_diameter": "Step in diameter, over the small diameter",
    "radius_over_diameter": "Notch's radius over the diameter",
    "bore_over_diameter": "Bore over the diameter",
    "hole_over_diameter": "Cross hole's diameter over the shaft's",
    "width_over_diameter": "Keyway's width over the diameter",
    "length_over_diameter": "Keyway's length over the diameter",
    "depth_over_width": "Keyway's depth over its width",
    "wall_over_solid": "Wall beneath the keyway, over that of a solid shaft",
    "radius_over_depth": "Groove's radius over its depth",
    "width_over_depth": "Groove's width over its depth",
    "floor_over_radius": "Groove's width without its run-out, over its radius",
}
"""What each ratio is."""


@dataclass(frozen=True)
class Shape:
    """A notched shaft. Lengths [m] that its notch does not have are zero.

    Attributes:
        notch: The sort of notch.
        diameter: Of the section to which Kt refers: the small diameter, or for a keyway and a
            cross hole that of the shaft.
        large_diameter: The largest diameter.
        radius: In the notch's corners; of a cross hole, its own.
        bore_diameter: Of a hole along the axis.
        width: Of a keyway, a ring groove or a relief groove.
        depth: Of a keyway, or of a relief groove below the seat.
        length: Of a keyway.
    """

    notch: Notch
    diameter: float
    large_diameter: float
    radius: float
    bore_diameter: float = 0.0
    width: float = 0.0
    depth: float = 0.0
    length: float = 0.0

    @property
    def is_round(self) -> bool:
        """Whether the notch runs round the shaft."""
        return self.notch not in ("keyway", "cross-hole")

    @property
    def root_diameter(self) -> float:
        """The outer diameter [m] of the weakest section."""
        return self.diameter - 2 * self.depth if self.notch == "relief-groove" else self.diameter

    @property
    def step(self) -> float:
        """The height [m] from the root of a round notch to the large diameter."""
        return (self.large_diameter - self.root_diameter) / 2

    def ratios(self) -> dict[str, float]:
        """The inputs of the fits to FEM, as `RATIOS` describes them.

        >>> Shape("cross-hole", 0.04, 0.04, 0.005).ratios()
        {'hole_over_diameter': 0.25, 'bore_over_diameter': 0.0}
        """
        diameter = self.diameter
        bore = {"bore_over_diameter": self.bore_diameter / diameter}
        radius = {"radius_over_diameter": self.radius / diameter}
        step = {"step_over_diameter": self.large_diameter / diameter - 1}
        match self.notch:
            case "cross-hole":
                return {"hole_over_diameter": 2 * self.radius / diameter} | bore
            case "keyway":
                return radius | {
                    "width_over_diameter": self.width / diameter,
                    "depth_over_width": self.depth / self.width,
                    "length_over_diameter": self.length / diameter,
                    "wall_over_solid": 1 - self.bore_diameter / (diameter - 2 * self.depth),
                }
            case "ring-groove":
                own = {
                    "radius_over_depth": self.radius / self.step,
                    "width_over_depth": self.width / self.step,
                }
                return step | own | bore
            case "relief-groove":
                floor = self.width - self.depth / math.tan(RUN_OUT)
                own = {
                    "radius_over_depth": self.radius / self.depth,
                    "floor_over_radius": floor / self.radius,
                }
                return radius | step | own | bore
            case _:
                return radius | step | bore

    def nominal_stress(self, loading: Loading, load: float) -> float:
        """The stress [Pa] to which Kt refers, under a `load` [N or N·m] of this `loading`."""
        return load / float(load_at(loading, self.diameter, 1.0, self.bore_diameter))

    def net_factor(self, loading: Loading) -> float:
        """The nominal stress of this `loading` on the weakest section, over that of Kt.

        For a cross hole in a solid shaft it is that of DIN 743. That takes the whole section at a
        keyway, which would hide a thin wall beneath it. So for a hollow shaft, what the keyway
        takes beyond its share of a solid one counts here: of the area, or in torsion of the wall.

        >>> round(Shape("cross-hole", 0.04, 0.04, 0.004).net_factor("tension"), 3)
        1.342
        """
        diameter = self.diameter
        bore = self.bore_diameter
        gross = float(load_at(loading, diameter, 1.0, bore))
        if self.notch == "cross-hole":
            lost_area = 2 * self.radius * (diameter - bore)
            lost_modulus = self.radius * (diameter**3 - bore**3) / (3 * diameter)
            return gross / (gross - (lost_area if loading == "tension" else lost_modulus))
        if self.notch == "keyway":
            return self._beside_keyway(loading, 0.0) / self._beside_keyway(loading, bore)
        return gross / float(load_at(loading, self.root_diameter, 1.0, bore))

    def _beside_keyway(self, loading: Loading, bore: float) -> float:
        """The share of the section that a keyway leaves, in a shaft with this `bore` [m]."""
        if loading == "torsion":
            return 1 - 2 * self.depth / (self.diameter - bore)
        return 1 - self.width * self.depth / (math.pi * (self.diameter**2 - bore**2) / 4)
