"""A bolt and nut that clamp two equal plates, as a half section about the y axis."""

from dataclasses import dataclass

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Arc, Drawing, Entity, Grading, Step, labelled_outline
from geometry.parts.checks import require_at_least, require_at_most
from geometry.parts.joints import FAR_SIZE, Threaded, contact_gradings, head, tapped_part

# A revolved section must not touch its axis. A bore of this radius takes 0.16 % of the area.
_BORE_RADIUS = 0.02  # diameters
_THREAD_RUN_OUT = 0.2  # pitches, from the free thread's end to the full shank
_FILLET_ROOM = 0.48  # of the hole's diametral clearance


@dataclass(frozen=True)
class Bolt(Threaded):
    """A bolt and nut on two plates. `Threaded` describes the first three arguments.

    The nut bears at y = 0, and the head at the grip, which is the shank plus the free thread.
    The bolt is cut in the middle of its shank, where the region `upper_cut` meets `lower_cut`.
    Further regions, beside those of `Profile`: `head` on `seat`, `face` (the nut's) on `base`,
    `upper_side` on `lower_side` (between the plates), `upper_rim`, `lower_rim` and `fillet`.

    Attributes:
        shank_length: The plain length under the head [m].
        free_thread_length: The threaded length between shank and nut [m], drawn in whole pitches.
        bearing_diameter: The diameter of head and nut, which are cylinders [m].
        hole_diameter: The diameter of the hole in the plates [m].
        outer_diameter: The diameter of the plates [m].
        head_height: The height of the head [m].
        nut_height: The height of the nut [m].
        fillet_radius: The radius under the head [m].
        to_revolve: Make a coarse section with a thin bore, for `revolve`.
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
        pitch = self.thread.pitch
        require_at_least(
            "shank_length",
            self.shank_length,
            "two pitches and two fillets,",
            2 * pitch + 2 * self.fillet_radius,
            depends_on=["thread", "fillet_radius"],
        )
        self._require_diameters("shank_length", most=40)
        self._require_pitches("free_thread_length", most=30)
        self._require_diameters("hole_diameter", least=1.02)
        require_at_most(
            "fillet_radius",
            self.fillet_radius,
            "what clears the hole,",
            _FILLET_ROOM * (self.hole_diameter - self.thread.diameter),
            depends_on=["hole_diameter", "thread"],
        )
        self._require_diameters("fillet_radius", least=0.002)
        hole, bearing = self.hole_diameter, self.bearing_diameter
        require_at_least("bearing_diameter", bearing, "1.1 × hole_diameter", 1.1 * hole)
        require_at_least(
            "outer_diameter", self.outer_diameter, "1.1 × bearing_diameter", 1.1 * bearing
        )
        self._require_diameters("outer_diameter", most=20)
        self._require_diameters("head_height", least=0.2, most=3)
        self._require_pitches("nut_height", least=2, most=40)

    @property
    def teeth(self) -> int:
        """The number of whole teeth in the nut."""
        return self.thread.teeth(self.nut_height)

    def draw(self, gmsh: Gmsh) -> Drawing:
        cad = self.cad
        profile = self.profile(self.teeth)
        diameter, pitch = profile.thread.diameter, profile.thread.pitch
        grip = cad(self.shank_length + self.free_thread_length)
        fillet = cad(self.fillet_radius)
        shank = diameter / 2  # this and the next three are radii
        hole = cad(self.hole_diameter) / 2
        edge = cad(self.bearing_diameter) / 2
        outer = cad(self.outer_diameter) / 2
        cut = grip - cad(self.shank_length) / 2
        free_teeth = round(cad(self.free_thread_length) / pitch)

        lower_bolt: list[Step] = [
            *profile.bolt(free_teeth + 1),
            ((shank, (free_teeth + _THREAD_RUN_OUT) * pitch), ""),
            ((shank, cut), ""),
            ((0, cut), "lower_cut"),
        ]
        upper_bolt: list[Step] = [
            ((0, cut), ""),
            ((shank, cut), "upper_cut"),
            *head(shank, fillet, grip, hole, edge, cad(self.head_height)),
        ]
        if self.to_revolve:
            lower_bolt = _with_bore(lower_bolt, _BORE_RADIUS * diameter)
            upper_bolt = _with_bore(upper_bolt, _BORE_RADIUS * diameter)
        nut, bearing_start = tapped_part(profile, cad(self.nut_height), hole, edge)
        lower_plate: list[Step] = [
            ((min(hole, bearing_start), 0), ""),
            ((bearing_start, 0), ""),
            ((edge, 0), "base"),
            ((outer, 0), ""),
            ((outer, grip / 2), "lower_rim"),
            ((hole, grip / 2), "lower_side"),
        ]
        upper_plate: list[Step] = [
            ((hole, grip / 2), ""),
            ((outer, grip / 2), "upper_side"),
            ((outer, grip), "upper_rim"),
            ((edge, grip), ""),
            ((hole, grip), "seat"),
        ]
        regions: dict[str, list[Entity]] = {}
        for steps in lower_bolt, upper_bolt, nut, lower_plate, upper_plate:
            labelled_outline(gmsh, steps, regions)
        if self.to_revolve:
            # The pressure is singular where a contact ends, and a face tilts about its edge.
            flanks = regions["hole_flanks"] + regions["bolt_flanks"]
            faces = regions["head"] + regions["face"]
            coarse = [
                Grading(regions["hole_flanks"], 0.5 * pitch),
                Grading(regions["bolt_roots"], 2.8 * profile.root_radius),
                Grading(regions["fillet"], 2 * fillet),
                Grading(faces, 0.1 * diameter),
                Grading(gmsh.model.getBoundary(flanks, False, False), 0.15 * pitch),
                Grading(gmsh.model.getBoundary(faces, False, False), 0.025 * diameter),
            ]
            return Drawing(regions, far_size=0.6 * diameter, gradings=coarse)
        gradings = contact_gradings(gmsh, regions, profile, fillet)
        return Drawing(regions, FAR_SIZE * diameter, gradings)


def _with_bore(steps: list[Step], radius: float) -> list[Step]:
    """The outline `steps`, with its points on the axis moved out to `radius`."""
    return [
        (step if isinstance(step, Arc) else (max(step[0], radius), step[1]), label)
        for step, label in steps
    ]
