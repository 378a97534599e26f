"""The keys of a bolt and nut that clamp two plates."""

from typing import Annotated, Any

from models.fasteners import transverse
from models.fasteners.loosening import Beam
from notchwork.core.schema import (
    ElasticCase,
    File,
    Force,
    Length,
    Modulus,
    Quantity,
    Table,
    assumed,
    key,
)
from notchwork.kinds.fasteners.common import KW_UNIT, Friction, ThreadCase, diameter_of


def _share_of_diameter(description: str, share: float) -> Any:
    """A length that is assumed to be `share` times the thread's diameter."""
    return assumed(description, f"{share} d", lambda case: share * diameter_of(case))


class Record(Table):
    """One test at one amplitude."""

    file: File = key('a CSV or xlsx file with the columns "cycles" and "preload [kN]"')
    preload: Force = key("to which the bolt was tightened")
    slip: Length = key("of the plates, from peak to peak")
    column: str = key("the preload's column, if it has another name", "preload")


class LooseningCase(ThreadCase, ElasticCase):
    """The keys of a bolt and nut that clamp two plates."""

    youngs_modulus: Modulus = assumed("Eb, of all parts", "steel", lambda _: 206e9)
    preload: Force = key("F")
    shank_length: Length = key("lg, of the plain shank under the head")
    free_thread_length: Annotated[float, Quantity("m", "3 mm", 0, 10)] = key(
        "lp, from there to the nut"
    )
    head_friction: Friction = assumed("μw, under head and nut", "the paper's", lambda _: 0.2)
    plate_friction: Friction = assumed(
        "between the plates", "as under the head", lambda case: case["head_friction"]
    )
    thread_friction: Friction = assumed(
        "in the FEM model", "as under the head", lambda case: case["head_friction"]
    )
    first_thread_share: Annotated[float, Quantity("", "0.3", 0, 1)] | None = key(
        "CI; by default from the thread-contact model", None
    )
    head_compliance: Annotated[float, Quantity(KW_UNIT, "0.91e-4 / (kN*mm)", 0, 10)] | None = key(
        "kw, in place of the built-in law", None
    )
    records: tuple[Record, ...] = key("your own loosening tests, to fit the law of kw to", ())
    slip: Length | None = key("of the plates in service, from peak to peak", None)
    transverse_load: Force | None = key("on this bolt in service, its amplitude", None)
    measured_slip_load: Force | None = key("at this preload, to find the friction", None)
    measured_critical_slip: Length | None = key("at this preload, to find kw", None)
    bearing_diameter: Length = _share_of_diameter("of head and nut", 1.5)
    hole_diameter: Length = _share_of_diameter("in the plates", 1.1)
    outer_diameter: Length = _share_of_diameter("of the plates", 4)
    head_height: Length = _share_of_diameter("of the head", 0.625)
    nut_height: Length = _share_of_diameter("of the nut's full thread", 0.85)
    fillet_radius: Length = _share_of_diameter("under the head", 0.0375)
    contact_3d: bool = key("also solve the 3D model, whose faces lift and slide", False)
    contact_tolerance: Annotated[float, Quantity("", "0.1", 0.01, 0.5)] = key(
        "the relative error wanted of that model", 0.1
    )

    @property
    def beam(self) -> Beam:
        """The bolt as a beam."""
        return Beam(self.screw, self.shank_length, self.free_thread_length, self.youngs_modulus)

    @property
    def slip_loads(self) -> tuple[float, float]:
        """The transverse loads [N] at which first the plates, and then a bearing face, slip."""
        plates = transverse.plate_slip_load(self.preload, self.plate_friction)
        face = transverse.slip_load(self.preload, self.plate_friction, self.head_friction)
        return float(plates), float(face)


EXAMPLE = {
    "thread": "M16",
    "preload": "35 kN",
    "shank_length": "15 mm",
    "free_thread_length": "3 mm",
    "head_friction": 0.2,
    "first_thread_share": 0.3,
}
