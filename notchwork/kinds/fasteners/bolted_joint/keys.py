"""The keys of a whole bolted joint. Symbols in brackets are those of VDI 2230."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from models.fasteners import preload
from models.fasteners.hardware import Hardware, hardware
from models.fasteners.plate_materials import MATERIALS
from models.fasteners.threads import thread
from notchwork.core.schema import Force, Length, Modulus, Quantity, Stress, Torque, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.kinds.fasteners.bolted_joint.plates import Expansion, MaterialName, Plate
from notchwork.kinds.fasteners.common import Friction, ThreadCase, diameter_of, doubts_of_class
from notchwork.kinds.fasteners.service import keys
from notchwork.kinds.fasteners.service.keys import ServiceCase

_Temperature = Annotated[float, Quantity("K", "80 degC", 1, 1300)]
_Inertia = Annotated[float, Quantity("m^4", "1e5 mm^4", 1e-18, 1e3)]
_USUAL_FRICTION = 0.1
_WASHER_COUNTS = {"none": 0, "head": 1, "nut": 1, "both": 2}


def _hardware(case: dict[str, Any]) -> Hardware:
    return hardware(diameter_of(case))


def _bolt_material(case: dict[str, Any]) -> Any:
    return MATERIALS["stainless" if case["bolt_class"].startswith(("A2-", "A4-")) else "steel"]


def _guide_embedding(case: dict[str, Any]) -> float:
    is_tapped = case["joint"] == "tapped"
    plates = len(case["plates"]) if is_tapped else max(len(case["plates"]) - 1, 1)
    return preload.embedding(
        case["roughness"],
        bearing_faces=1 if is_tapped else 2,
        interfaces=plates + _WASHER_COUNTS[case["washers"]],
        has_shear=bool(case["transverse_load"] or case["slip"]),
    )


def _longest_shank(case: dict[str, Any]) -> float:
    plates: float = sum(plate.thickness for plate in case["plates"])
    return max(plates - 2 * thread(case["thread"]).pitch, 0.0)


def _friction(description: str) -> Any:
    return assumed(description, "lightly oiled steel", lambda _: _USUAL_FRICTION)


class _PartsCase(ThreadCase):
    """The keys of the bolt, of what it clamps, and of how it is tightened."""

    joint: Literal["through", "tapped"] = key(
        'Whether the bolt goes "through" to a nut, or into a "tapped" hole', "through"
    )
    head: Literal["hexagon", "socket"] = key('Sort of head: "hexagon" or "socket"', "hexagon")
    plates: Annotated[tuple[Plate, ...], Field(min_length=1, max_length=12)] = key(
        "The clamped plates, from the head on. A tapped part is not among them",
        sample=[{"thickness": "15 mm", "material": "S355J0"}],
    )
    shank_length: Annotated[float, Quantity("m", "20 mm", 0, 1e3)] = assumed(
        "Length of the plain shank under the head (l1); 0 mm for a fully threaded screw",
        "the plates less two pitches, which is the stiffest usual bolt",
        _longest_shank,
    )
    hole_diameter: Length = assumed(
        "Diameter of the hole in the plates (dh)",
        "a medium hole of ISO 273",
        lambda case: _hardware(case).hole,
    )
    outer_diameter: Length = assumed(
        "Diameter of the plates round this bolt, as far as they touch (DA)",
        "4 × the thread's diameter",
        lambda case: 4 * diameter_of(case),
    )
    body_diameter: Length = assumed(
        "Diameter of the tapped part, or of the plates away from their interface (D′A)",
        "outer_diameter",
        lambda case: case["outer_diameter"],
    )
    bearing_diameter: Length = assumed(
        "Outer diameter of the face under the head (dW)",
        "the least of ISO 4014 or ISO 4762",
        lambda case: getattr(_hardware(case), f"{case['head']}_bearing"),
    )
    chamfer_diameter: Length | None = key(
        "Diameter of any chamfer of the hole under head and nut", None, sample="17.7 mm"
    )
    washers: Literal["none", "head", "nut", "both"] = key(
        'Where plain steel washers lie: "none", under the "head", the "nut", or "both"', "none"
    )
    washer_thickness: Length | None = key(
        "Thickness of each washer; by default that of ISO 7089", None, sample="3 mm"
    )
    washer_diameter: Length | None = key(
        "Outer diameter of each washer; by default that of ISO 7089", None, sample="30 mm"
    )
    washer_limit_pressure: Stress | None = key(
        "Pressure that the washers bear", None, sample="1000 MPa"
    )
    engagement: Length | None = key(
        "Length over which full threads engage; in a nut, by default that of ISO 4032 less a pitch",
        None,
        sample="18 mm",
    )
    tapped_material: MaterialName | None = key(
        "Material of the tapped part, named as a plate's is", None, sample="GJL-250"
    )
    tapped_modulus: Modulus | None = key(
        "Young's modulus of the tapped part; by default its material's, or the last plate's", None
    )
    shear_strength: Stress | None = key(
        "Shear strength of the tapped part or the nut; a nut's is by default 0.8 of the bolt's",
        None,
    )
    torque: Torque | None = key("Tightening torque (MA)", None, sample="250 N*m")
    nut_factor: Annotated[float, Quantity("", "0.2", 0.02, 1)] | None = key(
        "Least nut factor K in torque = K × preload × diameter, in place of the frictions", None
    )
    preload: Force | None = key("Greatest preload that tightening gives (FM max)", None)
    yield_share: Annotated[float, Quantity("", "0.9", 0.01, 1)] | None = key(
        "Share of the yield stress that tightening uses; 0.9 if no torque or preload is given", None
    )
    prevailing_torque: keys.PrevailingTorque = key(keys.PREVAILING_TORQUE, 0.0)
    thread_friction: Friction = _friction("Least coefficient of friction in the thread (μG)")
    head_friction: Friction = _friction("Least coefficient of friction under head and nut (μK)")
    plate_friction: Friction = _friction("Least coefficient of friction between the plates (μT)")
    tightening: Literal[
        "torque", "calibrated-torque", "impact", "elongation", "hydraulic", "ultrasound"
    ] = key(
        'Method: "torque", "calibrated-torque", "impact", "elongation", "hydraulic", "ultrasound"',
        "torque",
    )
    tightening_factor: keys.TighteningFactor = assumed(
        "Greatest preload over the least that tightening gives (αA)",
        "the upper guide value of the method",
        lambda case: preload.tightening_factor(
            case["tightening"], min(case["thread_friction"], case["head_friction"])
        ),
    )


class JointCase(ServiceCase, _PartsCase):
    """The keys of a bolted joint."""

    slip: Length | None = key(
        "Forced slip of the plates in service, from peak to peak", None, sample="0.05 mm"
    )
    friction_interfaces: Annotated[float, Quantity("", "2", 1, 12)] = key(
        "Number of interfaces that share the transverse load, as 2 in double shear (qF)", 1.0
    )
    eccentricity: Annotated[float, Quantity("m", "20 mm", 0, 100)] = key(
        "Distance of the axial load from the centroid of the interface (a)", 0.0
    )
    bolt_offset: Annotated[float, Quantity("m", "2 mm", -100, 100)] = key(
        "Distance of the bolt from that centroid, positive towards the load (s)", 0.0
    )
    edge_distance: Length | None = key(
        "Distance from that centroid to the edge that opens (u)", None, sample="14 mm"
    )
    interface_area: Annotated[float, Quantity("m^2", "800 mm^2", 1e-9, 1e3)] | None = key(
        "Area of this bolt's interface (AD); by default a ring round the bolt", None
    )
    interface_inertia: _Inertia | None = key("Second moment of that area (IBT)", None)
    body_inertia: _Inertia | None = key(
        "Second moment of area of the clamped parts (IBers); by default that of the cone", None
    )
    roughness: Annotated[float, Quantity("m", "16 um", 1e-8, 160e-6)] = assumed(
        "Mean roughness depth of the faces (Rz), which sets the guide value of embedding",
        "machined faces",
        lambda _: preload.USUAL_ROUGHNESS,
    )
    embedding: keys.Embedding = assumed(
        keys.EMBEDDING, "the guide value for metal faces", _guide_embedding
    )
    bolt_modulus: Modulus = assumed(
        "Young's modulus of the bolt and its nut (ES)",
        "steel, or stainless steel",
        lambda case: _bolt_material(case).constants.e3,
    )
    min_temperature: _Temperature | None = key(
        "Lowest temperature of the joint in service", None, sample="-20 degC"
    )
    max_temperature: _Temperature | None = key("Highest temperature of the joint in service", None)
    assembly_temperature: _Temperature = key(
        "Temperature at which the bolt is tightened", 293.15, sample="20 degC"
    )
    bolt_expansion: Expansion | None = key(
        "Thermal expansion of the bolt; by default that of steel, or of stainless steel", None
    )

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        ways = [name for name in ("torque", "preload", "yield_share") if getattr(self, name)]
        if len(ways) > 1:
            raise InputError(f"{' and '.join(ways)} each set the preload; keep only one")
        if not self.yield_strength and (doubts := doubts_of_class(self.bolt_class, self.screw)):
            raise InputError(
                f"{doubts[0]}, and thread is {self.thread}; choose another class, or give "
                "yield_strength and tensile_strength"
            )
        if self.is_tapped and not self.engagement:
            raise InputError('joint is "tapped", so engagement is needed, as in "18 mm"')
        if self.is_tapped and self.washers in ("nut", "both"):
            raise InputError(
                f'washers is "{self.washers}", but a tapped joint has no nut; use "head"'
            )
        self._refuse_idle_keys()
        if self.min_temperature and self.min_temperature > (self.max_temperature or 1e9):
            raise InputError("min_temperature exceeds max_temperature; check both")
        return self

    def _refuse_idle_keys(self) -> None:
        """Refuse a key that would have no effect, since its user then means another joint."""
        for name in "tapped_material", "tapped_modulus":
            if getattr(self, name) and not self.is_tapped:
                raise InputError(f'{name} is given, so set joint = "tapped"; or remove it')
        for name in "washer_thickness", "washer_diameter", "washer_limit_pressure":
            if getattr(self, name) and self.washers == "none":
                raise InputError(f'{name} is given, so set washers to "head", "nut" or "both"')
        section = self.edge_distance, self.interface_area, self.interface_inertia
        if any(section) and not all(section):
            raise InputError(
                "edge_distance, interface_area and interface_inertia go together; give all or none"
            )

    @property
    def is_tapped(self) -> bool:
        """Whether the bolt is screwed into a tapped part, and not into a nut."""
        return self.joint == "tapped"

    @property
    def is_eccentric(self) -> bool:
        """Whether the load or the bolt lies beside the centroid of the interface."""
        return bool(self.eccentricity or self.bolt_offset)

    @property
    def hardware(self) -> Hardware:
        """The standard nut and washer of this thread."""
        return hardware(self.screw.diameter)

    @property
    def expansion_of_bolt(self) -> float:
        """The bolt's coefficient of thermal expansion [1/K]."""
        if self.bolt_expansion is not None:
            return self.bolt_expansion
        return float(_bolt_material(vars(self)).expansion)


EXAMPLE = {
    "thread": "M12",
    "bolt_class": "10.9",
    "plates": [
        {"thickness": "20 mm", "material": "S355J0"},
        {"thickness": "20 mm", "material": "GJL-250"},
    ],
    "shank_length": "25 mm",
    "hole_diameter": "13 mm",
    "outer_diameter": "50 mm",
    "torque": "80 N*m",
    "thread_friction": 0.1,
    "head_friction": 0.1,
    "plate_friction": 0.15,
    "tightening": "calibrated-torque",
    "external_load": "10 kN",
    "cyclic": True,
    "transverse_load": "2 kN",
}
