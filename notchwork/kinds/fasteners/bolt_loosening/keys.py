"""The keys of a bolt and nut that clamp two plates."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from models.fasteners import closed_faces, transverse
from models.fasteners.loosening import Beam
from models.materials import STEEL
from notchwork.core.schema import (
    ElasticCase,
    File,
    Force,
    Length,
    Modulus,
    Quantity,
    Stress,
    Table,
    assumed,
    key,
)
from notchwork.inputs.errors import InputError
from notchwork.kinds.fasteners.common import KW_UNIT, Friction, ThreadCase, diameter_of
from notchwork.kinds.fasteners.service import keys
from notchwork.kinds.fasteners.service.keys import ServiceCase

_SHORTEST_GRIP = 1e-7  # m
_BoltLength = Annotated[float, Quantity("m", "15 mm", 1e-7, 1e3)]
_Column = Annotated[str, BeforeValidator(lambda name: str(name) if type(name) is int else name)]


def _share_of_diameter(description: str, share: float) -> Any:
    """A length that is assumed to be `share` times the thread's diameter."""
    return assumed(description, f"{share} d", lambda case: share * diameter_of(case))


def _as_under_the_head(description: str) -> Any:
    """A coefficient of friction that is assumed to equal `head_friction`."""
    return assumed(description, "as under the head", lambda case: case["head_friction"])


class Record(Table):
    """One loosening test, at one preload and one slip."""

    file: File = key(
        'CSV or xlsx file with the columns "cycles" and "preload [kN]"', sample="test-1.csv"
    )
    preload: Force = key("Preload to which the bolt was tightened", sample="35 kN")
    slip: Length = key("Slip of the plates in the test, from peak to peak", sample="0.3 mm")
    column: _Column = key(
        'Column of the preload, by name or number, perhaps with a unit, as in "3 [kN]"', "preload"
    )
    cycles_column: _Column = key("Column that counts the cycles, by name or number", "cycles")
    sheet: _Column | None = key("Sheet of a workbook, by name or number", None, sample="test 1")
    decimal: Literal[".", ","] | None = key(
        "Decimal mark in this file, if it leaves that open", None, sample="."
    )


class _PartsCase(ThreadCase, ElasticCase):
    """The keys of the bolt, the nut and the plates, and of their tests."""

    youngs_modulus: Modulus = assumed(
        "Young's modulus of bolt, nut and plates (E)", "steel", lambda _: STEEL.modulus
    )
    preload: Force = key("Axial force in the bolt after tightening (F)", sample="35 kN")
    shank_length: Annotated[float, Quantity("m", "15 mm", 0, 1e3)] = key(
        "Length of the plain shank under the head (lg); 0 mm for a fully threaded screw"
    )
    free_thread_length: Annotated[float, Quantity("m", "3 mm", 0, 10)] = key(
        "Length of thread between the shank and the nut (lp)"
    )
    head_friction: Friction = assumed(
        "Coefficient of friction under the head and the nut (μw)", "the paper's", lambda _: 0.2
    )
    plate_friction: Friction = _as_under_the_head("Coefficient of friction between the plates (μp)")
    thread_friction: Friction = _as_under_the_head("Coefficient of friction in the thread")
    first_thread_share: Annotated[float, Quantity("", "0.3", 0, 1)] | None = key(
        "Share of the preload on the nut's first tooth (CI), for the beam equation", None
    )
    head_compliance: Annotated[float, Quantity(KW_UNIT, "0.2e-4 / (kN*mm)", 0, 10)] | None = key(
        "Head's tilt per bending moment (kw), from your tests of this joint", None
    )
    records: tuple[Record, ...] = key("Your loosening tests of this joint, one entry for each", ())
    decimal: Literal[".", ","] | None = key(
        "Decimal mark in the records' files, if they leave it open", None, sample="."
    )
    slip: Length | None = key(
        "Slip of the plates in service, from peak to peak", None, sample="0.05 mm"
    )
    measured_slip_load: Force | None = key(
        "Load at which the bearing face slipped in your test at this preload", None, sample="14 kN"
    )
    measured_critical_slip: Length | None = key(
        "Slip, peak to peak, at which your test at this preload loosened", None, sample="0.15 mm"
    )
    bearing_diameter: _BoltLength = _share_of_diameter(
        "Outer diameter of the bearing faces of head and nut", 1.5
    )
    hole_diameter: _BoltLength = _share_of_diameter("Diameter of the hole in the plates", 1.1)
    outer_diameter: _BoltLength = _share_of_diameter(
        "Diameter of the plates round the bolt, at which their slip is read", 4
    )
    head_height: _BoltLength = _share_of_diameter("Height of the bolt's head", 0.625)
    nut_height: _BoltLength = _share_of_diameter("Length of full thread in the nut", 0.85)
    fillet_radius: Annotated[float, Quantity("m", "0.6 mm", 1e-7, 1e3)] = _share_of_diameter(
        "Radius of the fillet under the head", 0.0375
    )
    lift_off: bool = key(
        "Let the check count the slip of faces that lift and slide, by a fitted equation", False
    )
    contact_3d: bool = key("Also solve the 3D model, whose faces lift and slide", False)
    contact_tolerance: Annotated[float, Quantity("", "0.03", 0.01, 0.5)] = key(
        "Relative error wanted of the 3D model", 0.03
    )


class LooseningCase(ServiceCase, _PartsCase):
    """The keys of a bolt and nut that clamp two plates."""

    limit_pressure: Stress | None = key(
        "Pressure that the plates bear under head and nut", None, sample="760 MPa"
    )
    tightening_factor: keys.TighteningFactor = key(
        "Greatest preload over the least that tightening gives; preload is the greatest", 1.0
    )
    embedding: keys.Embedding = key(keys.EMBEDDING, 0.0)

    @model_validator(mode="after")
    def _has_grip(self) -> Self:
        if self.shank_length + self.free_thread_length < _SHORTEST_GRIP:
            raise InputError(
                "shank_length and free_thread_length are both zero; together they are the "
                "thickness of the plates"
            )
        return self

    @property
    def beam(self) -> Beam:
        """The bolt as a beam."""
        return Beam(self.screw, self.shank_length, self.free_thread_length, self.youngs_modulus)

    @property
    def modelled_lengths(self) -> dict[str, float]:
        """`shank_length` and `free_thread_length` [m] for FEM and its fit, with any run-out."""
        grip = self.shank_length + self.free_thread_length
        shank = closed_faces.shank_with_run_out(
            self.screw, self.shank_length, grip, self.fillet_radius
        )
        return {"shank_length": shank, "free_thread_length": grip - shank}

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
    "transverse_load": "5 kN",
    "bolt_class": "8.8",
}
