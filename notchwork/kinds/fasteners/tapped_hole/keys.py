"""The keys of a bolt in a tapped hole."""

from typing import Annotated, Any, Literal

from models.fasteners import preload, stripping
from models.fasteners.threads import Thread
from models.materials import METALS, STEEL
from notchwork.core.schema import Length, Modulus, Quantity, Stress, Torque, assumed, key
from notchwork.kinds.fasteners.common import BoltClass, Friction, diameter_of
from notchwork.kinds.fasteners.service import keys
from notchwork.kinds.fasteners.service.keys import ServiceCase
from notchwork.kinds.fasteners.tapped_part import TappedCase

_Scatter = Annotated[float, Quantity("", "0.2", 0, 0.8)]
# The shear strengths [Pa] of the paper's CFRP: at fracture, and at 0.2 % offset.
_FRACTURE_STRENGTH = stripping.WOVEN_CFRP_STRENGTH
_OFFSET_STRENGTH = 48e6
_FITTED_FRICTION = 0.19  # the paper's best fit to its separation loads
_FITTED_TO = "as fitted to tests of stainless bolts in CFRP"


class _HoleCase(TappedCase):
    """The keys of the parts. Symbols in brackets are those of Ogasawara et al. (2011)."""

    insert: bool = key("Whether the hole has a wire thread insert", False)
    engagement: Length = key(
        "Length of the tapped thread, or of its insert, that the bolt engages (Leng)", sample="9 mm"
    )
    torque: Torque = key("Tightening torque (T)", sample="7 N*m")
    grip: Length = key("Thickness of the clamped part (Lc)", sample="21 mm")
    shear_strength: Stress = assumed(
        "Shear strength of the tapped part; for a laminate, that through its thickness",
        "as measured on woven CFRP",
        lambda _: _FRACTURE_STRENGTH,
    )
    design_shear_strength: Stress = assumed(
        "Shear stress that the tapped thread should not exceed in service",
        "0.78 × shear_strength, at which the woven CFRP began to yield",
        lambda case: case["shear_strength"] * _OFFSET_STRENGTH / _FRACTURE_STRENGTH,
    )
    thread_friction: Friction = assumed(
        "Coefficient of friction in the thread (μs)", _FITTED_TO, lambda _: _FITTED_FRICTION
    )
    head_friction: Friction = assumed(
        "Coefficient of friction under the head (μw)", _FITTED_TO, lambda _: _FITTED_FRICTION
    )
    bearing_diameter: Length = assumed(
        "Outer diameter of the face under the head (d0)",
        "1.6 × the thread's diameter",
        lambda case: 1.6 * diameter_of(case),
    )
    hole_diameter: Length = assumed(
        "Diameter of the hole in the clamped part (dh)",
        "1.1 × the thread's diameter",
        lambda case: 1.1 * diameter_of(case),
    )
    friction_diameter: Length | None = key(
        "Diameter at which the head's friction acts (dw); by default that of its bearing ring",
        None,
        sample="11 mm",
    )
    outer_diameter: Length = assumed(
        "Outer diameter of the clamped and the tapped part round the bolt",
        "4 × the thread's diameter",
        lambda case: 4 * diameter_of(case),
    )
    bolt_modulus: Modulus = assumed(
        "Young's modulus of the bolt (EB)", "steel", lambda _: STEEL.modulus
    )
    clamped_modulus: Modulus = assumed(
        "Young's modulus of the clamped part (Ec)", "steel", lambda _: STEEL.modulus
    )
    clamped_model: Literal["cylinder", "cone", "wileman"] = key(
        'Handbook model of the clamped part\'s stiffness: "cylinder", "cone" or "wileman"',
        "cylinder",
    )
    friction_scatter: _Scatter = assumed(
        "Share by which both frictions may be higher or lower", "20 %", lambda _: 0.2
    )
    torque_scatter: _Scatter = assumed(
        "Share by which the true torque may be higher or lower", "10 %", lambda _: 0.1
    )
    prevailing_torque: keys.PrevailingTorque = key(keys.PREVAILING_TORQUE, 0.0)
    limit_pressure: Stress | None = key(
        "Pressure that the clamped part bears under the head", None, sample="360 MPa"
    )


def _guide_embedding(case: dict[str, Any]) -> float:
    if case["material"] not in METALS:
        return 0.0
    has_shear = bool(case["transverse_load"])
    return preload.embedding(preload.USUAL_ROUGHNESS, 1, 1, has_shear=has_shear)


class TappedHoleCase(ServiceCase, _HoleCase):
    """The keys of the joint."""

    bolt_class: BoltClass = keys.assumed_class("A4-70", "stainless steel")
    load_introduction: keys.Introduction | None = key(keys.INTRODUCTION, 1.0)
    plate_friction: Friction = assumed(
        "Least coefficient of friction between the two parts", "lightly oiled steel", lambda _: 0.1
    )
    embedding: keys.Embedding = assumed(
        keys.EMBEDDING, "the guide value in a metal; a laminate has none", _guide_embedding
    )

    @property
    def tapped_thread(self) -> Thread:
        """The thread that is cut in the part, which is larger for an insert."""
        return self.screw.for_insert() if self.insert else self.screw


EXAMPLE = {
    "thread": "M8",
    "material": "cfrp-plain-weave",
    "engagement": "9 mm",
    "torque": "7 N*m",
    "grip": "21 mm",
    "bearing_diameter": "13 mm",
    "hole_diameter": "8.5 mm",
    "external_load": "2 kN",
}
