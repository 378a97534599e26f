"""A bolt and nut that clamp two equal plates, as a half section about the y axis."""

from dataclasses import dataclass

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Arc, Drawing, Entity, Grading, Step, labelled_outline
from geometry.parts.checks import require_at_least, require_at_most
from geometry.parts.joints import Threaded, gradings, head, tapped_part

_BORE = 0.02  # of the diameter: the radius of a hole that takes 0.16 % of the area


@dataclass(frozen=True)
class Bolt(Threaded):
    """The nut bears at y = 0, and the head at the grip, the sum of shank and free thread.

    Head and nut are cylinders of `bearing_diameter`. The free thread has whole pitches. The bolt is
    cut in the middle of its shank, where `upper_cut` meets `lower_cut`. Other regions beside those
    of `Profile`: `head` on `seat`, `face` (the nut's) on `base`, `upper_side` on `lower_side`,
    `upper_rim`, `lower_rim` and `fillet`. A section `to_revolve` is coarse, and has a thin bore.
    """

    shank_length: float
    free_thread_length: float
    bearing_diameter: float
    hole_diameter: float
    outer_diameter: float
    head_height: float
    nut_height: float
    fillet_radius: float
    to_revolve: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        size, pitch, hole = self.thread.diameter, self.thread.pitch, self.hole_diameter
        least = 2 * pitch + 2 * self.fillet_radius
        require_at_least("shank_length", self.shank_length, "two pitches and two fillets,", least)
        require_at_most("shank_length", self.shank_length, "40 × the diameter", 40 * size)
        require_at_most("free_thread_length", self.free_thread_length, "30 pitches,", 30 * pitch)
        require_at_least("hole_diameter", hole, "1.02 × the diameter", 1.02 * size)
        require_at_most(
            "fillet_radius", self.fillet_radius, "what clears the hole,", 0.48 * (hole - size)
        )
        require_at_least("fillet_radius", self.fillet_radius, "0.002 × the diameter", 0.002 * size)
        require_at_least(
            "bearing_diameter", self.bearing_diameter, "1.1 × hole_diameter", 1.1 * hole
        )
        least = 1.1 * self.bearing_diameter
        require_at_least("outer_diameter", self.outer_diameter, "1.1 × bearing_diameter", least)
        require_at_most("outer_diameter", self.outer_diameter, "20 × the diameter", 20 * size)
        require_at_least("head_height", self.head_height, "0.2 × the diameter", 0.2 * size)
        require_at_most("head_height", self.head_height, "3 × the diameter", 3 * size)
        require_at_least("nut_height", self.nut_height, "two pitches,", 2 * pitch)
        require_at_most("nut_height", self.nut_height, "40 pitches,", 40 * pitch)

    @property
    def teeth(self) -> int:
        """The nut's whole teeth."""
        return self.thread.teeth(self.nut_height)

    def draw(self, gmsh: Gmsh) -> Drawing:
        profile, cad = self.profile(self.teeth), self.cad
        size, pitch = profile.thread.diameter, profile.thread.pitch
        grip = cad(self.shank_length + self.free_thread_length)
        hole, edge, outer = (
            cad(d) / 2 for d in (self.hole_diameter, self.bearing_diameter, self.outer_diameter)
        )
        cut, free = grip - cad(self.shank_length) / 2, round(cad(self.free_thread_length) / pitch)

        lower = [*profile.bolt(free + 1), ((size / 2, (free + 0.2) * pitch), "")]
        lower += [((size / 2, cut), ""), ((0, cut), "lower_cut")]
        upper: list[Step] = [((0, cut), ""), ((size / 2, cut), "upper_cut")]
        upper += head(size / 2, cad(self.fillet_radius), grip, hole, edge, cad(self.head_height))
        if self.to_revolve:
            lower, upper = (
                [(_bored(s, _BORE * size), label) for s, label in b] for b in (lower, upper)
            )
        nut, start = tapped_part(profile, cad(self.nut_height), hole, edge)
        under: list[Step] = [
            ((min(hole, start), 0), ""),
            ((start, 0), ""),
            ((edge, 0), "base"),
            ((outer, 0), ""),
        ]
        under += [((outer, grip / 2), "lower_rim"), ((hole, grip / 2), "lower_side")]
        over: list[Step] = [((hole, grip / 2), ""), ((outer, grip / 2), "upper_side")]
        over += [((outer, grip), "upper_rim"), ((edge, grip), ""), ((hole, grip), "seat")]
        regions: dict[str, list[Entity]] = {}
        for steps in lower, upper, nut, under, over:
            labelled_outline(gmsh, steps, regions)
        if self.to_revolve:
            coarse = [
                Grading(regions["hole_flanks"], 0.5 * pitch),
                Grading(regions["bolt_roots"], 1.4 * profile.root_radius),
                Grading(regions["fillet"], 2 * cad(self.fillet_radius)),
                Grading(regions["head"] + regions["face"], 0.1 * size),
            ]
            return Drawing(regions, 0.6 * size, coarse)
        return Drawing(
            regions, 0.35 * size, gradings(gmsh, regions, profile, cad(self.fillet_radius))
        )


def _bored(step: tuple[float, float] | Arc, radius: float) -> tuple[float, float] | Arc:
    return step if isinstance(step, Arc) else (max(step[0], radius), step[1])
