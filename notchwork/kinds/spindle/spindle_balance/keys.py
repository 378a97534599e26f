"""The keys of the kind `spindle-balance`."""

from typing import Annotated, Self

from pydantic import model_validator

from models.fatigue import din743
from notchwork.core.schema import Quantity, Stress, Torque, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.spindle.roll_coupling import keys as coupling
from notchwork.kinds.spindle.spindle_yoke import keys as yoke


class BalanceCase(coupling.CouplingKeys, yoke.YokeKeys):
    """The keys of yoke and coupling, their duty and their strength."""

    torque: Torque = key("Rated torque of the spindle (T)", sample="12 kN*m")
    torque_amplification: Annotated[float, Quantity("", "2.5", 1, 20)] = key(
        "Peak torque over rated torque (TAF)"
    )
    yoke_allowable_stress: Stress = key(
        "Stress that the yoke may bear at the peak torque", sample="500 MPa"
    )
    coupling_allowable_stress: Stress = key(
        "Stress that the coupling may bear at the peak torque", sample="500 MPa"
    )
    tensile_strength: Stress | None = key(
        "Tensile strength of the yoke's steel", None, sample="850 MPa"
    )
    endurance_limit: Stress | None = key(
        "Yoke's reversed fatigue limit, reduced for size and surface", None, sample="280 MPa"
    )
    load_ratio: Annotated[float, Quantity("", "0", -1, 1)] = assumed(
        "Least torque of a rolling pass over its peak; -1 if the mill reverses",
        "one way",
        lambda _: 0.0,
    )
    notch_sensitivity: Annotated[float, Quantity("", "0.9", 0, 1)] | None = key(
        "Notch sensitivity of the yoke's groove (q); by default Peterson's for steel", None
    )
    coupling_tensile_strength: Stress | None = key(
        "Tensile strength of the coupling's steel; by default the yoke's", None, sample="850 MPa"
    )
    coupling_endurance_limit: Stress | None = key(
        "Coupling's reversed fatigue limit, reduced for size and surface; by default the yoke's",
        None,
        sample="280 MPa",
    )
    roughness: Annotated[float, Quantity("m", "25 um", 1e-8, 1e-3)] | None = key(
        "Roughness Rz of both parts, from which a missing endurance limit is estimated", None
    )

    def steel(self, part: str) -> tuple[float, float] | None:
        """Tensile strength and endurance limit [Pa] of the `part`, "yoke" or "coupling"."""
        prefix = self._prefix(part)
        strength = getattr(self, f"{prefix}tensile_strength")
        limit = getattr(self, f"{prefix}endurance_limit")
        if strength is None:
            return None
        if limit is None:
            assert self.roughness is not None
            surface = din743.roughness_factor("bending", self.roughness, strength)
            limit = din743.endurance_limit("bending", strength, self.outer_diameter, 1.0, surface)
        return strength, limit

    def estimates_endurance(self, part: str) -> bool:
        """Whether the endurance limit of the `part` follows from its strength and roughness."""
        is_missing = getattr(self, f"{self._prefix(part)}endurance_limit") is None
        return is_missing and self.steel(part) is not None

    def _prefix(self, part: str) -> str:
        """How the keys of a part's steel begin."""
        return "coupling_" if part == "coupling" and self.coupling_tensile_strength else ""

    @model_validator(mode="after")
    def _strengths_agree(self) -> Self:
        for prefix in "", "coupling_":
            names = f"{prefix}tensile_strength", f"{prefix}endurance_limit"
            strength, limit = (getattr(self, name) for name in names)
            is_estimated = strength is not None and self.roughness is not None
            if (strength is None) != (limit is None) and not is_estimated:
                raise InputError(
                    f"the fatigue check needs {names[0]} and {names[1]}; give both, or roughness "
                    "in place of the second"
                )
            if strength and limit and limit >= strength:
                raise InputError(
                    f"{names[1]} {format_quantity(limit, 'Pa')} is not below {names[0]} "
                    f"{format_quantity(strength, 'Pa')}; check both"
                )
        for part in "yoke", "coupling":
            self._refuse_allowable_above_strength(part)
        return self

    def _refuse_allowable_above_strength(self, part: str) -> None:
        name = f"{part}_allowable_stress"
        allowable = getattr(self, name)
        steel = self.steel(part)
        if steel is None or allowable <= steel[0]:
            return
        prefix = self._prefix(part)
        remedy = "lower it"
        if part == "coupling" and not prefix:
            remedy += ", or give coupling_tensile_strength and coupling_endurance_limit"
        raise InputError(
            f"{name} {format_quantity(allowable, 'Pa')} exceeds {prefix}tensile_strength "
            f"{format_quantity(steel[0], 'Pa')}, at which the part breaks; {remedy}"
        )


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
