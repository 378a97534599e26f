"""A joint as a kind hands it over for checking, and the words for its failure modes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from models.fasteners.loaded_joint import LoadedJoint, Mode, Window
from models.fasteners.stripping import Engagement
from notchwork.core.checks import Basis
from notchwork.kinds.fasteners.service.keys import ServiceCase

# A limit that rests on FEM keeps this much in hand, since the next run may mesh a little otherwise.
_REMESHING = 1.002


class Wording(NamedTuple):
    """The `label` of a mode's check, the SI `unit` of its demand, and what its `failure` is."""

    label: str
    unit: str
    failure: str = ""


_LOOSENS = "The bolt works loose"
WORDINGS = {
    Mode.SEPARATION: Wording("Opening of the joint", "N", "The joint opens"),
    Mode.PLATE_SLIP: Wording("Slip of the plates", "N", "The plates slip"),
    Mode.LOOSENING_BY_LOAD: Wording("Loosening by the load", "N", _LOOSENS),
    Mode.LOOSENING_BY_SLIP: Wording("Loosening by the slip", "m", _LOOSENS),
    Mode.ASSEMBLY_YIELD: Wording("Yield at assembly", "N", "The bolt yields as it is tightened"),
    Mode.SERVICE_YIELD: Wording("Yield in service", "Pa", "The bolt yields under its load"),
    Mode.FATIGUE: Wording("Fatigue of the bolt", "Pa", "The bolt breaks by fatigue"),
    Mode.HEAD_PRESSURE: Wording("Pressure under the head", "Pa", "The head crushes its plate"),
    Mode.NUT_PRESSURE: Wording("Pressure under the nut", "Pa", "The nut crushes its plate"),
    Mode.WASHER_PRESSURE: Wording("Pressure on the washer", "Pa", "The washer is crushed"),
    Mode.STRIPPING: Wording("Stripping of the internal thread", "N", "The internal thread strips"),
    Mode.DESIGN_STRIPPING: Wording(
        "Design shear of the internal thread",
        "N",
        "The internal thread is loaded beyond its design shear strength",
    ),
    Mode.BOLT_STRIPPING: Wording("Stripping of the bolt's thread", "N", "The bolt's thread strips"),
    Mode.BENT_YIELD: Wording("Yield of the bent bolt", "Pa"),
    Mode.HOLE_PLAY: Wording("The play in the hole", "m"),
    Mode.TESTED_PRELOAD: Wording("The range of the records", "N"),
}


class Setting(NamedTuple):
    """What sets the preload.

    Attributes:
        key: The key that gives it, such as "torque".
        unit: Its SI unit.
        value: Its value in the case.
        torque_per_unit: The tightening torque [N·m] for each unit of it, if that is known.
    """

    key: str
    unit: str
    value: float
    torque_per_unit: float | None = None


class Ground(NamedTuple):
    """The `basis` of a number, and the `doubts` about it."""

    basis: Basis = "standard"
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Design:
    """A joint to check.

    Attributes:
        case: Its keys.
        joint: Its model.
        setting: What sets its preload.
        engagement: Its threads.
        stiffness: What its load factors and its loss of preload rest on.
        grounds: What a mode's capacity rests on, where that is not the standard.
        engagement_key: The key that gives the length of the engagement.
        doubts: What casts doubt on every check in service.
        has_fem: Whether any check rests on FEM.
    """

    case: ServiceCase
    joint: LoadedJoint
    setting: Setting
    engagement: Engagement
    stiffness: Ground
    grounds: Mapping[Mode, Ground] = field(default_factory=dict)
    engagement_key: str = "engagement"
    doubts: tuple[str, ...] = ()
    has_fem: bool = False

    @property
    def required(self) -> float:
        """The least safety factor that passes."""
        return self.case.required_safety_factor

    def window(self) -> Window | None:
        """The settings at which every check passes, or None."""
        window = self.joint.window(self.required)
        if not (window and self.has_fem):
            return window
        narrower = Window(window.least * _REMESHING, window.greatest / _REMESHING)
        return narrower if narrower.least < narrower.greatest else None
