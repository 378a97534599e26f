"""The keys that every joint has: the bolt's strength, and the loads in service."""

from typing import Annotated, Any, Self

from pydantic import model_validator

from models.fasteners import classes
from models.fasteners.bolt_strength import ENDURANCE_CYCLES, BoltStrength
from models.fasteners.loaded_joint import Loads
from notchwork.core.schema import Quantity, Stress, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.kinds.fasteners.common import BoltClass, ThreadCase

Embedding = Annotated[float, Quantity("m", "8 um", 0, 0.01)]
TighteningFactor = Annotated[float, Quantity("", "1.6", 1, 10)]
PrevailingTorque = Annotated[float, Quantity("N*m", "1 N*m", 0, 1e9)]
Introduction = Annotated[float, Quantity("", "0.5", 0, 1)]

EMBEDDING = "Length by which the faces and the thread settle after tightening (fZ)"
INTRODUCTION = "Where the axial load enters (n): 1 under the head, 0 at the interface"
PREVAILING_TORQUE = "Torque that a locking thread takes before there is any preload"
_OWN_STRENGTHS = "as given by the strengths"


def assumed_class(name: str, rule: str) -> Any:
    """The key `bolt_class`, which is assumed to be `name` by a `rule` in words."""
    return assumed(
        'Property class or grade of the bolt, such as "10.9", "A2-70", "SAE 5" or "A325"',
        rule,
        lambda case: _OWN_STRENGTHS if case["yield_strength"] else name,
    )


class ServiceCase(ThreadCase):
    """The keys of a bolt's strength and of its loads. Symbols are those of VDI 2230."""

    yield_strength: Stress | None = key(
        "Least yield stress of the bolt, in place of that of bolt_class", None, sample="640 MPa"
    )
    tensile_strength: Stress | None = key(
        "Least tensile strength of the bolt, with yield_strength", None, sample="800 MPa"
    )
    bolt_class: BoltClass = assumed_class("8.8", "a common steel bolt")
    external_load: Annotated[float, Quantity("N", "3 kN", 0, 1e9)] = key(
        "Largest tension that pulls this bolt's share of the joint apart (FA)", 0.0
    )
    load_introduction: Introduction | None = key(
        f"{INTRODUCTION}. By default each check takes the worse", None
    )
    transverse_load: Annotated[float, Quantity("N", "5 kN", 0, 1e12)] | None = key(
        "Largest load across this bolt in service (FQ)", None
    )
    cyclic: bool = key("Whether the loads repeat, so that the bolt is checked for fatigue", False)
    min_external_load: Annotated[float, Quantity("N", "1 kN", -1e9, 1e9)] | None = key(
        "Least tension of a load that repeats; by default 0. It implies cyclic", None
    )
    load_cycles: Annotated[float, Quantity("", "1e5", 1e4, 1e15)] | None = key(
        "How often the loads repeat; by default without end. It implies cyclic", None
    )
    rolled_after_heat_treatment: bool = key(
        "Whether the bolt's thread was rolled after the heat treatment, and not before it", False
    )

    @model_validator(mode="after")
    def _strengths_and_loads_agree(self) -> Self:
        if (self.yield_strength is None) != (self.tensile_strength is None):
            raise InputError(
                "yield_strength and tensile_strength go together; give both or neither"
            )
        if (self.yield_strength or 0) > (self.tensile_strength or 0):
            raise InputError("yield_strength exceeds tensile_strength; check both")
        if (self.min_external_load or 0) > self.external_load:
            raise InputError(
                "min_external_load exceeds external_load, which is the largest tension; check both"
            )
        return self

    @property
    def strength(self) -> classes.Strength:
        """The bolt's least stresses: the user's own, or those of its class."""
        if self.yield_strength and self.tensile_strength:
            return classes.Strength(self.yield_strength, self.yield_strength, self.tensile_strength)
        return classes.strength(self.bolt_class, self.screw.diameter)

    @property
    def repeats(self) -> bool:
        """Whether the loads repeat."""
        return self.cyclic or self.min_external_load is not None or self.load_cycles is not None

    def bolt(self, thread_friction: float) -> BoltStrength:
        """What the bolt bears, at the `thread_friction` that gives the greatest preload."""
        cycles = self.load_cycles or ENDURANCE_CYCLES
        is_rolled_late = self.rolled_after_heat_treatment
        return BoltStrength(self.screw, self.strength, thread_friction, is_rolled_late, cycles)

    def loads(self, slip: float | None = None) -> Loads:
        """The loads in service, with any forced `slip` of the plates [m]."""
        least = (self.min_external_load or 0.0) if self.repeats else None
        return Loads(self.external_load, least, self.transverse_load or 0.0, slip or 0.0)
