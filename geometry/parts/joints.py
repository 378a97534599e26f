"""Bolted joints as half sections about the y axis. Each body has a mesh of its own."""

import math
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
from geometry.parts.threads import SLIVER, Profile, check_profile
from models.fasteners.threads import Thread

FAR_SIZE = 0.35
"""The element size far from the threads and the contacts, in thread diameters, at scale 1."""

_MOST_TEETH = 40
_HEAD_HEIGHT = 0.7  # diameters
_HEAD_FILLET = 0.04  # diameters
_FILLET_ROOM = 0.8  # of the radial gap between bolt and hole


@dataclass(frozen=True)
class Threaded(Part):
    """A part with a thread.

    Attributes:
        thread: The basic profile.
        clearance: By how much the bolt's diameters are below those of the basic profile [m].
        root_radius: The radius at the root of the bolt's thread [m].
    """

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
        """The thread's outlines in CAD units, with so many `teeth` and perhaps a wire `insert`."""
        thread = replace(
            self.thread, diameter=self.cad(self.main_size), pitch=self.cad(self.thread.pitch)
        )
        return Profile(thread, teeth, self.cad(self.clearance), self.cad(self.root_radius), insert)

    def _require_diameters(self, name: str, least: float = 0, most: float = math.inf) -> None:
        """Refuse the dimension `name` outside these multiples of the thread's diameter."""
        length, diameter = getattr(self, name), self.thread.diameter
        require_at_least(name, length, f"{least} × the diameter", least * diameter, ["thread"])
        require_at_most(name, length, f"{most} × the diameter", most * diameter, ["thread"])

    def _require_pitches(self, name: str, least: float = 0, most: float = math.inf) -> None:
        """Refuse the dimension `name` outside these multiples of the thread's pitch."""
        length, pitch = getattr(self, name), self.thread.pitch
        count = "two" if least == 2 else least
        require_at_least(name, length, f"{count} pitches,", least * pitch, ["thread"])
        require_at_most(name, length, f"{most} pitches,", most * pitch, ["thread"])


@dataclass(frozen=True)
class Tooth(Threaded):
    """Three teeth, for a pressure on the middle one. `Threaded` describes the first arguments.

    Regions: `flank`, `root`, and `held`: the tapped part's outside at twice the thread's diameter,
    or the end of the bolt's shank.

    Attributes:
        of_bolt: Whether they are the bolt's teeth, and not the tapped part's.
    """

    of_bolt: bool = False

    def draw(self, gmsh: Gmsh) -> Drawing:
        profile = self.profile(3)
        pitch, diameter = profile.thread.pitch, profile.thread.diameter
        if self.of_bolt:
            steps = [*profile.bolt(1), ((profile.crest, diameter), ""), ((0, diameter), "held")]
        else:
            steps = profile.hole(3 * pitch)
            steps += [((diameter, -3 * pitch), ""), ((diameter, 0), "held")]
        flanks = [place for place, (_, label) in enumerate(steps) if label.endswith("flanks")]
        middle_flank = flanks[1]
        new_labels = {middle_flank: "flank", middle_flank + 2: "root"}
        if not self.of_bolt:  # a tapped root is two arcs
            new_labels[middle_flank + 3] = "root"
        steps = [(step, new_labels.get(place, label)) for place, (step, label) in enumerate(steps)]
        regions: dict[str, list[Entity]] = {}
        labelled_outline(gmsh, steps, regions)
        other_roots = regions["bolt_roots" if self.of_bolt else "hole_roots"]
        return Drawing(
            regions={name: regions[name] for name in ("flank", "root", "held")},
            far_size=0.2 * diameter,
            gradings=[
                Grading(regions["root"] + regions["flank"], 0.03 * pitch),
                Grading(other_roots, 0.08 * pitch),
            ],
        )


@dataclass(frozen=True)
class Joint(Threaded):
    """A bolt through a clamped part into a tapped one. `Threaded` describes the first arguments.

    Regions, beside those of `Profile`: `head` on `seat`, `face` (the tapped part's) on `base`,
    `fillet`, and the clamped part's `rim` with the point `anchor` on it.

    Attributes:
        engagement: The thickness of the tapped part [m].
        grip: The thickness of the clamped part [m].
        bearing_diameter: The diameter of the head, which is a cylinder [m].
        hole_diameter: The diameter of the hole in the clamped part [m].
        outer_diameter: The diameter of both parts [m].
        insert: Whether the tapped part has a wire insert.
    """

    engagement: float
    grip: float
    bearing_diameter: float
    hole_diameter: float
    outer_diameter: float
    insert: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        hole, bearing = self.hole_diameter, self.bearing_diameter
        self._require_pitches("engagement", least=2, most=_MOST_TEETH)
        self._require_pitches("grip", least=2)
        self._require_diameters("grip", most=40)
        self._require_diameters("hole_diameter", least=1.01)
        require_at_least("bearing_diameter", bearing, "1.1 × hole_diameter", 1.1 * hole)
        require_at_least(
            "outer_diameter",
            self.outer_diameter,
            "the room for head and thread,",
            max(1.05 * bearing, 1.2 * self.thread.for_insert().diameter),
            depends_on=["bearing_diameter", "thread"],
        )
        self._require_diameters("outer_diameter", most=20)

    @property
    def teeth(self) -> int:
        """The number of whole teeth in the engagement."""
        return self.thread.teeth(self.engagement)

    def draw(self, gmsh: Gmsh) -> Drawing:
        profile = self.profile(self.teeth, self.insert)
        pitch, diameter = profile.thread.pitch, profile.thread.diameter
        grip = self.cad(self.grip)
        hole = self.cad(self.hole_diameter) / 2  # this and the next two are radii
        edge = self.cad(self.bearing_diameter) / 2
        outer = self.cad(self.outer_diameter) / 2
        fillet = min(_HEAD_FILLET * diameter, _FILLET_ROOM * (hole - profile.crest))

        tapped, bearing_start = tapped_part(profile, self.cad(self.engagement), hole, outer)
        clamped: list[Step] = [
            ((min(hole, bearing_start), 0), ""),
            ((bearing_start, 0), ""),
            ((outer, 0), "base"),
            ((outer, grip), "rim"),
            ((edge, grip), ""),
            ((hole, grip), "seat"),
        ]
        bolt = profile.bolt(free=3 if grip > 3 * pitch else 2)
        bolt += head(profile.crest, fillet, grip, hole, edge, _HEAD_HEIGHT * diameter)
        coils = profile.coils() if self.insert else ()
        regions: dict[str, list[Entity]] = {}
        for steps in bolt, tapped, clamped, *coils:
            labelled_outline(gmsh, steps, regions)
        regions["anchor"] = [select(gmsh, 0, lambda x, y, z: abs(x - outer) + abs(y - grip))[0]]
        gradings = contact_gradings(gmsh, regions, profile, fillet)
        return Drawing(regions, FAR_SIZE * diameter, gradings)


def head(
    shank: float, fillet: float, grip: float, hole: float, edge: float, height: float
) -> list[Step]:
    """The outline from a bolt's shank over its head to the axis, in any one unit of length.

    Args:
        shank: The radius of the shank.
        fillet: The radius under the head, whose region is `fillet`.
        grip: The y of the head's bearing face, whose region is `head`.
        hole: The radius at which that face begins.
        edge: The radius of the head.
        height: The height of the head.
    """
    return [
        ((shank, grip - fillet), ""),
        (Arc((shank + fillet, grip), (shank + fillet, grip - fillet)), "fillet"),
        ((hole, grip), ""),
        ((edge, grip), "head"),
        ((edge, grip + height), ""),
        ((0, grip + height), ""),
    ]


def tapped_part(
    profile: Profile, depth: float, hole: float, outer: float
) -> tuple[list[Step], float]:
    """The outline of a tapped plate or a nut, in the profile's unit of length.

    Args:
        profile: The thread.
        depth: The part's thickness.
        hole: The radius of the hole in the clamped part.
        outer: The part's outer radius.

    Returns:
        The outline, and the radius from which its region `face` bears on the clamped part.
    """
    steps = profile.hole(depth)
    mouth, _ = end_of(steps[0][0])
    _, bottom = end_of(steps[-1][0])
    steps += [((outer, bottom), ""), ((outer, 0), "")]
    if hole - mouth < SLIVER * profile.thread.pitch:
        return [(steps[0][0], "face"), *steps[1:]], max(mouth, hole)
    return [*steps, ((hole, 0), "face")], hole


def contact_gradings(
    gmsh: Gmsh, regions: dict[str, list[Entity]], profile: Profile, fillet: float
) -> list[Grading]:
    """Small elements at the roots and on the faces in contact, and the smallest at their ends.

    Args:
        gmsh: The open session.
        regions: The drawn joint's regions.
        profile: Its thread [CAD units].
        fillet: The radius under the head [CAD units].
    """
    pitch, diameter = profile.thread.pitch, profile.thread.diameter
    flanks = regions["hole_flanks"] + regions["bolt_flanks"]
    if profile.insert:
        flanks += regions["hole_backs"]
    bearing_faces = regions["head"] + regions["face"]
    return [
        Grading(regions["bolt_roots"], 0.6 * profile.root_radius),
        Grading(regions["hole_roots"], 0.08 * pitch),
        Grading(regions["fillet"], 0.5 * fillet),
        Grading(flanks, 0.15 * pitch),
        Grading(gmsh.model.getBoundary(flanks, False, False), 0.03 * pitch),
        Grading(gmsh.model.getBoundary(bearing_faces, False, False), 0.01 * diameter),
    ]
