"""The roll coupling of a slipper-type mill spindle (Inoue et al., 1984)."""

import math
from dataclasses import dataclass

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Arc, Drawing, Floats, Grading, Point, outline, select
from geometry.parts.checks import require_at_least, require_at_most, require_positive
from geometry.parts.part import Part

_SHANK = 0.75  # diameters of plain shaft behind the root, over which the clamp's effect fades


@dataclass(frozen=True)
class Coupling(Part):
    """A flat fork on a cylinder about z, from the root face z = 0 to z = `fork_length`.

    The half y ≥ 0 is meshed. Regions: `root` (both fillets), `hole`, `flat` (the face x > 0, where
    the slipper sits), `back` (the shaft's end) and `cut`.

    Attributes:
        outer_diameter: Of the cylinder [m].
        fork_thickness: Along x [m].
        root_radius: Of the fillets at the fork's root [m].
        fork_length: From the root face to the tip [m].
        hole_distance: From the root face to the near end of the pin's opening [m].
        hole_width: Of that opening [m].
        closed: Whether the opening is a round hole. If not, it is a slot out to the tip.
    """

    outer_diameter: float
    fork_thickness: float
    root_radius: float
    fork_length: float
    hole_distance: float
    hole_width: float
    closed: bool = False

    def __post_init__(self) -> None:
        require_positive(**{name: size for name, size in vars(self).items() if name != "closed"})
        outer = self.outer_diameter
        thickness = self.fork_thickness
        radius = self.root_radius
        require_at_least("fork_thickness", thickness, "0.1 × outer_diameter", 0.1 * outer)
        require_at_most("fork_thickness", thickness, "0.6 × outer_diameter", 0.6 * outer)
        require_at_least("root_radius", radius, "0.002 × outer_diameter", 0.002 * outer)
        room = 0.45 * (outer - thickness)
        require_at_most("root_radius", radius, "90 % of the shoulder beside the fork,", room)
        require_at_least("hole_width", self.hole_width, "0.02 × outer_diameter", 0.02 * outer)
        require_at_most("hole_width", self.hole_width, "0.5 × outer_diameter", 0.5 * outer)
        require_at_least("hole_distance", self.hole_distance, "1.05 × root_radius", 1.05 * radius)
        share = 1.1 if self.closed else 0.55
        least = self.hole_distance + share * self.hole_width
        require_at_least(
            "fork_length", self.fork_length, f"hole_distance + {share} × hole_width", least
        )
        require_at_most("fork_length", self.fork_length, "2 × outer_diameter", 2 * outer)

    @property
    def main_size(self) -> float:
        return self.outer_diameter

    def draw(self, gmsh: Gmsh) -> Drawing:
        occ = gmsh.model.occ
        outer = self.cad(self.outer_diameter) / 2
        flat = self.cad(self.fork_thickness) / 2
        radius = self.cad(self.root_radius)
        tip = self.cad(self.fork_length)
        pin = self.cad(self.hole_width) / 2
        middle = self.cad(self.hole_distance) + pin
        back = -_SHANK * 2 * outer

        tools = [(3, occ.addCylinder(-outer, 0, middle, 2 * outer, 0, 0, pin))]
        if not self.closed:
            tools.append((3, occ.addBox(-outer, -pin, middle, 2 * outer, 2 * pin, tip)))
        for side in 1, -1:
            near = side * flat
            foot = side * (flat + radius)
            far = side * 2 * outer
            steps: list[Point | Arc] = [(far, 0), (foot, 0), Arc((near, radius), (foot, radius))]
            profile = outline(gmsh, [*steps, (near, 2 * tip), (far, 2 * tip)])
            occ.rotate([profile], 0, 0, 0, 1, 0, 0, math.pi / 2)
            occ.translate([profile], 0, -outer, 0)
            tools += [e for e in occ.extrude([profile], 0, 3 * outer, 0) if e[0] == 3]
        occ.cut([(3, occ.addCylinder(0, 0, back, 0, 0, tip - back, outer, angle=math.pi))], tools)

        def off_hole(x: Floats, y: Floats, z: Floats) -> Floats:
            return np.hypot(y, (z if self.closed else z.clip(max=middle)) - middle) - pin

        root = select(
            gmsh, 2, lambda x, y, z: np.hypot(abs(x) - flat - radius, z - radius) - radius
        )
        hole = select(gmsh, 2, off_hole)
        return Drawing(
            regions={
                "root": root,
                "hole": hole,
                "flat": select(gmsh, 2, lambda x, y, z: x - flat),
                "back": select(gmsh, 2, lambda x, y, z: z - back),
                "cut": select(gmsh, 2, lambda x, y, z: y),
            },
            far_size=0.4 * outer,
            gradings=[Grading(root, min(0.8 * radius, 0.12 * outer)), Grading(hole, 0.5 * pin)],
            half_turn=True,
        )
