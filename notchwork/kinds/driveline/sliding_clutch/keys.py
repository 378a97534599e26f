"""The keys of a sliding clutch."""

from typing import Annotated, Self

from pydantic import model_validator

from models.shaftline import clutch
from notchwork.core.schema import Case, Force, Length, Quantity, Torque, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.quantities import Coefficient, Faces, Ratio, whole
from notchwork.kinds.driveline.related import RelatedKeys

_Limit = Annotated[float, Quantity("Pa*m/s", "10 kgf/cm^2*m/s", 1e3, 1e9)]
_PISTON = "piston_area", "springs", "spring_rate", "spring_deflection"


class ClutchCase(Case, RelatedKeys):
    """The keys of a sliding clutch."""

    inner_radius: Length = key("r1 of the friction faces")
    outer_radius: Length = key("r2")
    faces: Faces = key("the number that rub: one less than the plates")
    slip_speed: Annotated[float, Quantity("rad/s", "180 rpm", 0, 1e5)] = key("between the plates")
    pressing_force: Force | None = key("Q, in place of the piston's keys", None)
    oil_pressure: Annotated[float, Quantity("Pa", "500 kPa", 1, 1e9)] | None = key(
        "p, on the piston", None
    )
    piston_area: Annotated[float, Quantity("m^2", "122.5 cm^2", 1e-8, 100)] | None = key("Sp", None)
    springs: Annotated[int, whole(0, 1000)] | None = key("n, that push the piston back", None)
    spring_rate: Annotated[float, Quantity("N/m", "8.5 N/mm", 1e-3, 1e12)] | None = key("k", None)
    spring_deflection: Length | None = key("δ, with the plates closed", None)
    friction_coefficient: Coefficient | None = key("μ, to find the torque", None)
    measured_torque: Torque | None = key("at the output, to find μ", None)
    output_reduction: Ratio = key("the clutch's output speed over that of the output shaft", 1.0)
    distribution: clutch.Distribution = assumed(
        '"uniform-wear" or "uniform-pressure"', "run-in plates", lambda _: "uniform-wear"
    )
    continuous_pv: _Limit = assumed("limit", "the paper's", lambda _: clutch.CONTINUOUS_PV)
    intermittent_pv: _Limit = assumed("limit", "the paper's", lambda _: clutch.INTERMITTENT_PV)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._below("inner_radius", "outer_radius")
        if self.continuous_pv > self.intermittent_pv:
            raise InputError("continuous_pv is above intermittent_pv; give both")
        self._one_of("pressing_force", "oil_pressure")
        self._one_of("friction_coefficient", "measured_torque")
        self._need("oil_pressure", "piston_area", "springs")
        if self.springs:
            self._need("oil_pressure", "spring_rate", "spring_deflection")
        for name in _PISTON:
            if self.pressing_force and getattr(self, name) is not None:
                raise InputError(f"pressing_force replaces the piston's keys; remove {name}")
        return self


EXAMPLE = {
    "title": "The rig of Hidaka et al. (1989); radii and torque are illustrative",
    "inner_radius": "80 mm",
    "outer_radius": "111 mm",
    "faces": 20,
    "slip_speed": "180 rpm",
    "oil_pressure": "588.4 kPa",
    "piston_area": "122.5 cm^2",
    "springs": 8,
    "spring_rate": "8.5171 N/mm",
    "spring_deflection": "22 mm",
    "measured_torque": "4.4 kN*m",
    "output_reduction": "117/29",
}
