"""A bolt that clamps a stack of plates and washers, as a half section about the y axis."""

import math
from dataclasses import dataclass
from itertools import accumulate

from geometry.cad.session import Gmsh
from geometry.cad.sketch import (
    Arc,
    Drawing,
    Entity,
    Grading,
    Step,
    end_of,
    labelled_outline,
    select,
)
from geometry.parts.checks import require_positive
from geometry.parts.joints import Threaded
from geometry.parts.threads import SLIVER, Profile, check_profile

# A plain rod whose diameter exceeds the root diameter by so many pitches stretches as much as the
# thread does. FEM of drawn teeth gives this number, and a test holds it against them.
_ROD_ALLOWANCE = 0.2
_RUN_OUT = 0.2  # pitches, over which the bolt's diameter changes
_HEAD_FILLET = 0.04  # diameters
_FILLET_ROOM = 0.8  # of the radial gap between bolt and hole
_FLANGE = 1.1  # the diameter of a head or nut over that of its bearing face
_CHAMFER_SLOPE = math.tan(math.radians(30))
_BLOCK_FLOOR = 1.5  # diameters of a tapped part below its thread
_MOST_TEETH = 20  # further teeth carry too little to bear on the stiffness
_FINE_ROOTS = 3  # on each side of the first engaged tooth; the peak stress lies among them
_FAR_SIZE = 0.5  # diameters


@dataclass(frozen=True)
class StackedJoint(Threaded):
    """A bolt through some layers, into a nut or a block. `Threaded` describes the first arguments.

    The nut or block ends at y = 0. Contact number n joins the region `above_n` to `below_n`: number
    0 lies under the head, and the last one on the nut or block. Further regions, beside those of
    `Profile`: `first_roots` of the bolt, the point `anchor` on the first layer, and the `floor` of
    the nut or block.

    Attributes:
        layers: The thickness and the outer diameter [m] of each layer, from the head on.
        shank_length: The plain length under the head [m]. A short run-out is always drawn.
        hole_diameter: The diameter of the hole in the layers [m].
        bearing_diameter: The diameter of the head's bearing face [m].
        head_height: The height of the head [m].
        engagement: The length of the engaged thread [m].
        base_diameter: The diameter of the nut's bearing face, or of the block [m].
        is_tapped: Whether the bolt is screwed into a block, and not into a nut.
        free_teeth: How many teeth of the free thread are drawn. The rest is a rod that is as stiff.
    """

    layers: tuple[tuple[float, float], ...]
    shank_length: float
    hole_diameter: float
    bearing_diameter: float
    head_height: float
    engagement: float
    base_diameter: float
    is_tapped: bool = False
    free_teeth: int = 2

    def __post_init__(self) -> None:
        lengths = {name: value for name, value in vars(self).items() if isinstance(value, float)}
        lengths.pop("shank_length", None)  # which is zero in a fully threaded screw
        require_positive(**lengths)
        check_profile(self.thread, self.clearance, self.root_radius)
        self._require_pitches("engagement", least=2)
        self._require_pitches("grip", least=2)
        self._require_diameters("grip", most=40)
        self._require_diameters("hole_diameter", least=1.01)

    @property
    def grip(self) -> float:
        """The thickness of all layers [m]."""
        return sum(thickness for thickness, _ in self.layers)

    @property
    def teeth(self) -> int:
        """The number of engaged teeth that are drawn."""
        return min(self.thread.teeth(self.engagement), _MOST_TEETH)

    def outlines(self) -> list[list[Step]]:
        """The outlines in CAD units: of the bolt, of each layer, and of the nut or block."""
        profile = self.profile(self.teeth)
        base, mouth = self._base(profile)
        hole = self.cad(self.hole_diameter) / 2
        diameters = [
            self.bearing_diameter,
            *(layer[1] for layer in self.layers),
            self.base_diameter,
        ]
        radii = [self.cad(diameter) / 2 for diameter in diameters]
        depths = accumulate((layer[0] for layer in self.layers), initial=0.0)
        levels = [self.cad(self.grip - depth) for depth in depths]
        layers = []
        for number in range(len(self.layers)):
            above, outer, below = radii[number : number + 3]
            top, bottom = levels[number : number + 2]
            start = mouth if number == len(self.layers) - 1 else hole
            steps: list[Step] = [
                ((hole, bottom), ""),
                ((start, bottom), ""),
                ((min(outer, below), bottom), f"above_{number + 1}"),
                ((outer, bottom), ""),
                ((outer, top), ""),
                ((min(outer, above), top), ""),
                ((hole, top), f"below_{number}"),
            ]
            layers.append(steps)
        return [self._bolt(profile), *layers, base]

    def draw(self, gmsh: Gmsh) -> Drawing:
        regions: dict[str, list[Entity]] = {}
        for steps in self.outlines():
            labelled_outline(gmsh, steps, regions)
        rim, top = self.cad(self.layers[0][1]) / 2, self.cad(self.grip)
        # The head, which is drawn first, may have a corner in the same place.
        regions["anchor"] = select(gmsh, 0, lambda x, y, z: abs(x - rim) + abs(y - top))[-1:]

        diameter, pitch = self.cad(self.thread.diameter), self.cad(self.thread.pitch)
        last = len(self.layers)
        bearing_faces = regions["above_0"] + ([] if self.is_tapped else regions[f"below_{last}"])
        faces = [curve for number in range(last + 1) for curve in regions[f"above_{number}"]]
        gradings = [
            Grading(regions["first_roots"], 0.9 * self.cad(self.root_radius)),
            Grading(regions["hole_flanks"], 0.3 * pitch),
            Grading(gmsh.model.getBoundary(bearing_faces, False, False), 0.015 * diameter),
            Grading(faces, 0.25 * diameter),
        ]
        return Drawing(regions, _FAR_SIZE * diameter, gradings)

    def _bolt(self, profile: Profile) -> list[Step]:
        pitch, shank = profile.thread.pitch, profile.thread.diameter / 2
        grip, hole = self.cad(self.grip), self.cad(self.hole_diameter) / 2
        fillet = min(2 * _HEAD_FILLET * shank, _FILLET_ROOM * (hole - shank))
        run_out = _RUN_OUT * pitch
        highest = grip - fillet - 2 * run_out
        free = min(grip - self.cad(self.shank_length), highest)
        drawn = max(min(self.free_teeth, round(free / pitch), int(highest / pitch)), 0)

        steps: list[Step] = []
        for step, label in profile.bolt(drawn + 1):
            is_first = label == "bolt_roots" and abs(end_of(step)[1]) < _FINE_ROOTS * pitch
            steps.append((step, "first_roots" if is_first else label))
        if free > drawn * pitch + 3 * run_out:
            rod = (profile.thread.root_diameter + _ROD_ALLOWANCE * pitch - profile.clearance) / 2
            steps += [((rod, drawn * pitch + 2 * run_out), ""), ((rod, free), "")]
            steps += [((shank, free + run_out), "")]
        else:
            steps += [((shank, drawn * pitch + run_out), "")]

        edge, top = self.cad(self.bearing_diameter) / 2, grip + self.cad(self.head_height)
        return [
            *steps,
            ((shank, grip - fillet), ""),
            (Arc((shank + fillet, grip), (shank + fillet, grip - fillet)), ""),
            ((hole, grip), ""),
            ((min(edge, self.cad(self.layers[0][1]) / 2), grip), "above_0"),
            ((edge, grip), ""),
            ((_FLANGE * edge, grip + (_FLANGE - 1) * edge * _CHAMFER_SLOPE), ""),
            ((_FLANGE * edge, top), ""),
            ((0, top), ""),
        ]

    def _base(self, profile: Profile) -> tuple[list[Step], float]:
        """The outline of the nut or block, and the radius from which it bears on the last layer."""
        depth = self.teeth * profile.thread.pitch
        edge = self.cad(self.base_diameter) / 2
        if self.is_tapped:
            depth += _BLOCK_FLOOR * profile.thread.diameter
        steps = profile.hole(depth)
        mouth, _ = end_of(steps[0][0])
        if self.is_tapped:
            steps += [((edge, -depth), "floor")]
        else:
            steps += [((_FLANGE * edge, -depth), "floor")]
            steps += [((_FLANGE * edge, -(_FLANGE - 1) * edge * _CHAMFER_SLOPE), "")]
        steps += [((edge, 0), ""), ((min(edge, self.cad(self.layers[-1][1]) / 2), 0), "")]
        face, hole = f"below_{len(self.layers)}", self.cad(self.hole_diameter) / 2
        if hole - mouth < SLIVER * profile.thread.pitch:
            return [(steps[0][0], face), *steps[1:]], max(mouth, hole)
        return [*steps, ((hole, 0), face)], hole
