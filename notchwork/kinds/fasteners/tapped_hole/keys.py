"""The keys of a bolt in a tapped hole."""

from typing import Annotated, Literal

from models.fasteners.threads import Thread
from models.materials import STEEL
from notchwork.core.schema import Length, Modulus, Quantity, Stress, Torque, assumed, key
from notchwork.kinds.fasteners.common import BoltClass, Friction, diameter_of
from notchwork.kinds.fasteners.tapped_part import TappedCase

_Scatter = Annotated[float, Quantity("", "0.2", 0, 0.8)]
# The shear strengths [Pa] of the paper's CFRP: at fracture, and at 0.2 % offset.
_FRACTURE_STRENGTH = 61.5e6
_OFFSET_STRENGTH = 48e6
_FITTED_FRICTION = 0.19  # the paper's best fit to its separation loads
_FITTED_TO = "as fitted to tests of stainless bolts in CFRP"


class TappedHoleCase(TappedCase):
    """The keys of the joint. Symbols in brackets are those of Ogasawara et al. (2011)."""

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
    external_load: Annotated[float, Quantity("N", "3 kN", 0, 1e9)] = key(
        "Largest tension that pulls the joint apart, along the bolt's axis (Fw)", 0.0
    )
    cyclic: bool = key("Whether the external load repeats; fatigue is not checked", False)
    bolt_class: BoltClass = assumed(
        'Property class of the bolt, such as "8.8", "A2-70" or "SAE 5"',
        "stainless steel",
        lambda _: "A4-70",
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
    prevailing_torque: Annotated[float, Quantity("N*m", "1 N*m", 0, 1e9)] = key(
        "Torque that a locking thread takes before there is any preload", 0.0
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
