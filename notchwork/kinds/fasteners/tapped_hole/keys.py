"""The keys of a bolt in a tapped hole."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from models.fasteners import classes
from models.fasteners.threads import Thread
from models.materials import STEEL
from notchwork.core.schema import Length, Modulus, Quantity, Stress, Torque, assumed, key
from notchwork.inputs.errors import InputError, suggestion
from notchwork.kinds.fasteners.common import Friction, diameter_of
from notchwork.kinds.fasteners.tapped_part import TappedCase

_Scatter = Annotated[float, Quantity("", "0.2", 0, 0.8)]
# The shear strengths [Pa] of the paper's CFRP: at fracture, and at 0.2 % offset.
_FRACTURE_STRENGTH = 61.5e6
_OFFSET_STRENGTH = 48e6
_FITTED_FRICTION = 0.19  # the paper's best fit to its separation loads


def _bolt_class(given: object) -> str:
    name = str(given).strip().upper().replace(",", ".")
    if name not in classes.CLASSES:
        raise InputError(suggestion(name, classes.CLASSES))
    return name


class TappedHoleCase(TappedCase):
    """The keys of the joint."""

    insert: bool = key("whether the hole has a wire insert", False)
    engagement: Length = key("Leng, the length of the tapped thread or of its insert")
    torque: Torque = key("T, the tightening torque")
    grip: Length = key("Lc, the thickness of the clamped part")
    shear_strength: Stress = assumed(
        "of the tapped part, out of its plane", "the paper's CFRP", lambda _: _FRACTURE_STRENGTH
    )
    design_shear_strength: Stress = assumed(
        "the stress that design should not exceed",
        "48/61.5 of shear_strength, as in the paper",
        lambda case: case["shear_strength"] * _OFFSET_STRENGTH / _FRACTURE_STRENGTH,
    )
    thread_friction: Friction = assumed("μs", "the paper's best fit", lambda _: _FITTED_FRICTION)
    head_friction: Friction = assumed("μw", "the paper's best fit", lambda _: _FITTED_FRICTION)
    bearing_diameter: Length = assumed(
        "d0, of the head", "1.6 d", lambda case: 1.6 * diameter_of(case)
    )
    hole_diameter: Length = assumed(
        "dh, in the clamped part", "1.1 d", lambda case: 1.1 * diameter_of(case)
    )
    friction_diameter: Length | None = key("dw; by default that of the ring from dh to d0", None)
    outer_diameter: Length = assumed(
        "of both parts, in the FEM model", "4 d", lambda case: 4 * diameter_of(case)
    )
    external_load: Annotated[float, Quantity("N", "3 kN", 0, 1e9)] = key(
        "Fw, the largest tension on the joint", 0.0
    )
    cyclic: bool = key("whether that load repeats", False)
    bolt_class: Annotated[str, BeforeValidator(_bolt_class)] = assumed(
        'such as "8.8" or "A2-70"', "stainless, as in the paper", lambda _: "A4-70"
    )
    bolt_modulus: Modulus = assumed("EB", "steel", lambda _: STEEL.modulus)
    clamped_modulus: Modulus = assumed("Ec", "steel", lambda _: STEEL.modulus)
    clamped_model: Literal["cylinder", "cone", "wileman"] = key(
        'of the clamped part\'s stiffness: the paper\'s "cylinder", "cone" or "wileman"', "cylinder"
    )
    friction_scatter: _Scatter = assumed("either way, of both frictions", "20 %", lambda _: 0.2)
    torque_scatter: _Scatter = assumed("either way, of the wrench", "10 %", lambda _: 0.1)
    prevailing_torque: Annotated[float, Quantity("N*m", "1 N*m", 0, 1e9)] = key(
        "that a locking thread takes before there is any preload", 0.0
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
