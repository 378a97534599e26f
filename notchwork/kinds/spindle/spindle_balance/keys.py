"""The keys of the kind `spindle-balance`."""

from typing import TYPE_CHECKING, Annotated, Self

from pydantic import model_validator

from notchwork.core.schema import Quantity, Stress, Torque, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.kinds.spindle.roll_coupling import keys as coupling
from notchwork.kinds.spindle.spindle_yoke import keys as yoke

if TYPE_CHECKING:
    pass


class BalanceCase(coupling.CouplingCase, yoke.YokeCase):
    """The keys of yoke and coupling, their duty and their strength."""

    torque: Torque = key("the rated torque")
    torque_amplification: Annotated[float, Quantity("", "2.5", 1, 20)] = key(
        "TAF, the peak torque over the rated one"
    )
    yoke_allowable_stress: Stress = key("at the peak torque")
    coupling_allowable_stress: Stress = key("at the peak torque")
    tensile_strength: Stress | None = key("of the yoke, for the fatigue check", None)
    endurance_limit: Stress | None = key(
        "of the yoke under reversed stress, reduced for its size and surface", None
    )
    load_ratio: Annotated[float, Quantity("", "0", -1, 1)] = assumed(
        "the least torque of a pass over its peak; -1 if the mill reverses",
        "one way",
        lambda _: 0.0,
    )
    notch_sensitivity: Annotated[float, Quantity("", "0.9", 0, 1)] | None = key(
        "q; by default Peterson's for steel", None
    )

    @model_validator(mode="after")
    def _fatigue_data(self) -> Self:
        strength, limit = self.tensile_strength, self.endurance_limit
        if (strength is None) != (limit is None):
            raise InputError(
                "the fatigue check needs tensile_strength and endurance_limit; give both"
            )
        if strength and limit and limit >= strength:
            raise InputError("endurance_limit is not below tensile_strength; check both")
        return self


EXAMPLE = (
    yoke.EXAMPLE
    | coupling.EXAMPLE
    | {
        "torque": "1.2 tf*m",
        "torque_amplification": 2.5,
        "yoke_allowable_stress": "500 MPa",
        "coupling_allowable_stress": "500 MPa",
        "tensile_strength": "850 MPa",
        "endurance_limit": "280 MPa",
    }
)
