"""Bolted joints as half sections about the y axis. Each body has a mesh of its own."""

from dataclasses import dataclass, replace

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
from geometry.parts.checks import require_at_least, require_at_most, require_positive
from geometry.parts.part import Part
from geometry.parts.threads import Profile, check_profile
from models.fasteners.threads import Thread

_MOST_TEETH = 40


@dataclass(frozen=True)
class Threaded(Part):
    """A part with a thread, whose bolt has this diametral clearance and this root radius."""

    thread: Thread
    clearance: float
    root_radius: float

    def __post_init__(self) -> None:
        require_positive(**{name: v for name, v in vars(self).items() if isinstance(v, float)})
        check_profile(self.thread, self.clearance, self.root_radius)

    @property
    def main_size(self) -> float:
        return self.thread.diameter

    def profile(self, teeth: int, insert: bool = False) -> Profile:
        """The thread's outlines, in CAD units."""
        thread = replace(
            self.thread, diameter=self.cad(self.main_size), pitch=self.cad(self.thread.pitch)
        )
        return Profile(thread, teeth, self.cad(self.clearance), self.cad(self.root_radius), insert)


@dataclass(frozen=True)
class Tooth(Threaded):
    """Three teeth of a tapped hole, or `of_bolt`, for a pressure on the middle one's flank.

    Regions: `flank`, `root`, and `held`: the hole's outside at twice its diameter, or the shank.
    """

    of_bolt: bool = False

    def draw(self, gmsh: Gmsh) -> Drawing:
        profile = self.profile(3)
        pitch, size = profile.thread.pitch, profile.thread.diameter
        if self.of_bolt:
            steps = [*profile.bolt(1), ((profile.crest, size), ""), ((0, size), "held")]
        else:
            steps = [*profile.hole(3 * pitch), ((size, -3 * pitch), ""), ((size, 0), "held")]
        flanks = [place for place, (_, label) in enumerate(steps) if label.endswith("flanks")]
        root = flanks[1] + 2
        names = {flanks[1]: "flank", root: "root", root if self.of_bolt else root + 1: "root"}
        regions: dict[str, list[Entity]] = {}
        labelled_outline(
            gmsh, [(s, names.get(p, label)) for p, (s, label) in enumerate(steps)], regions
        )
        roots = regions.pop("bolt_roots" if self.of_bolt else "hole_roots")
        gradings = [
            Grading(regions["root"] + regions["flank"], 0.03 * pitch),
            Grading(roots, 0.08 * pitch),
        ]
        return Drawing(
            {name: regions[name] for name in ("flank", "root", "held")}, 0.2 * size, gradings
        )


@dataclass(frozen=True)
class Joint(Threaded):
    """A bolt through a clamped part, `grip` thick, into a tapped one, `engagement` thick.

    The head is a cylinder of `bearing_diameter`; both parts have the `outer_diameter`. Regions
    beside those of `Profile`: `head` on `seat`, `face` (the tapped part's) on `base`, `fillet`,
    and the clamped part's `rim` with the point `anchor` on it.
    """

    engagement: float
    grip: float
    bearing_diameter: float
    hole_diameter: float
    outer_diameter: float
    insert: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        thread, hole, bearing = self.thread, self.hole_diameter, self.bearing_diameter
        require_at_least("engagement", self.engagement, "two pitches,", 2 * thread.pitch)
        require_at_most(
            "engagement", self.engagement, f"{_MOST_TEETH} pitches,", _MOST_TEETH * thread.pitch
        )
        require_at_least("grip", self.grip, "two pitches,", 2 * thread.pitch)
        require_at_most("grip", self.grip, "40 × the diameter", 40 * thread.diameter)
        require_at_least("hole_diameter", hole, "1.01 × the diameter", 1.01 * thread.diameter)
        require_at_least("bearing_diameter", bearing, "1.1 × hole_diameter", 1.1 * hole)
        least = max(1.05 * bearing, 1.2 * thread.for_insert().diameter)
        require_at_least(
            "outer_diameter", self.outer_diameter, "the room for head and thread,", least
        )
        require_at_most(
            "outer_diameter", self.outer_diameter, "20 × the diameter", 20 * thread.diameter
        )

    @property
    def teeth(self) -> int:
        """The whole teeth in the engagement."""
        return self.thread.teeth(self.engagement)

    def draw(self, gmsh: Gmsh) -> Drawing:
        profile = self.profile(self.teeth, self.insert)
        grip, outer = self.cad(self.grip), self.cad(self.outer_diameter) / 2
        hole, edge = self.cad(self.hole_diameter) / 2, self.cad(self.bearing_diameter) / 2
        pitch, size = profile.thread.pitch, profile.thread.diameter
        tapped, start = tapped_part(profile, self.cad(self.engagement), hole, outer)
        fillet = min(0.04 * size, 0.8 * (hole - profile.crest))
        clamped: list[Step] = [((min(hole, start), 0), ""), ((start, 0), ""), ((outer, 0), "base")]
        clamped += [((outer, grip), "rim"), ((edge, grip), ""), ((hole, grip), "seat")]
        bolt = profile.bolt(3 if grip > 3 * pitch else 2) + head(
            profile.crest, fillet, grip, hole, edge, 0.7 * size
        )
        regions: dict[str, list[Entity]] = {}
        for steps in bolt, tapped, clamped, *(profile.coils() if self.insert else ()):
            labelled_outline(gmsh, steps, regions)
        regions["anchor"] = [select(gmsh, 0, lambda x, y, z: abs(x - outer) + abs(y - grip))[0]]
        return Drawing(regions, 0.35 * size, gradings(gmsh, regions, profile, fillet))


def head(
    shank: float, fillet: float, grip: float, hole: float, edge: float, height: float
) -> list[Step]:
    """From the shank over the head to the axis; `shank`, `hole` and `edge` are radii."""
    arc = Arc((shank + fillet, grip), (shank + fillet, grip - fillet))
    steps: list[Step] = [((shank, grip - fillet), ""), (arc, "fillet"), ((hole, grip), "")]
    return [*steps, ((edge, grip), "head"), ((edge, grip + height), ""), ((0, grip + height), "")]


def tapped_part(
    profile: Profile, depth: float, hole: float, outer: float
) -> tuple[list[Step], float]:
    """A tapped plate or a nut, and the radius from which its face bears on the clamped part."""
    steps = profile.hole(depth)
    (mouth, _), (_, bottom) = end_of(steps[0][0]), end_of(steps[-1][0])
    steps += [((outer, bottom), ""), ((outer, 0), "")]
    if hole - mouth < 0.02 * profile.thread.pitch:
        return [(steps[0][0], "face"), *steps[1:]], max(mouth, hole)
    return [*steps, ((hole, 0), "face")], hole


def gradings(
    gmsh: Gmsh, regions: dict[str, list[Entity]], profile: Profile, fillet: float
) -> list[Grading]:
    """Small elements at the roots, on the faces in contact, and most at those faces' ends."""
    pitch, size = profile.thread.pitch, profile.thread.diameter
    flanks = (
        regions["hole_flanks"] + regions["bolt_flanks"] + regions["hole_backs"] * profile.insert
    )
    faces = regions["head"] + regions["face"]
    return [
        Grading(regions["bolt_roots"], 0.6 * profile.root_radius),
        Grading(regions["hole_roots"], 0.08 * pitch),
        Grading(regions["fillet"], 0.5 * fillet),
        Grading(flanks, 0.15 * pitch),
        Grading(gmsh.model.getBoundary(flanks, False, False), 0.03 * pitch),
        Grading(gmsh.model.getBoundary(faces, False, False), 0.01 * size),
    ]
