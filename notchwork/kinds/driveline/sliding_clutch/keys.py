"""The keys of a sliding clutch."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from models.shaftline import clutch
from notchwork.core.schema import Case, Force, Length, Quantity, Stress, Torque, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.quantities import PV, Coefficient, Faces, Ratio, whole
from notchwork.kinds.driveline.related import RelatedKeys

_RULE_OF_THUMB = "the rule of thumb in Hidaka et al. (1989)"
_PISTON = "piston_area", "springs", "spring_rate", "spring_deflection"


class ClutchCase(Case, RelatedKeys):
    """The keys of a sliding clutch."""

    inner_radius: Length = key("Inner radius of the friction faces (r1)", sample="80 mm")
    outer_radius: Length = key("Outer radius of the friction faces (r2)", sample="111 mm")
    faces: Faces = key("Number of faces that rub: one less than the plates (z)", sample=20)
    slip_speed: Annotated[float, Quantity("rad/s", "180 rpm", 0, 1e5)] = key(
        "Difference in speed between the driving and the driven plates"
    )
    pressing_force: Force | None = key(
        "Axial force on the plates (Q), in place of the piston's keys", None, sample="5.7 kN"
    )
    oil_pressure: Annotated[float, Quantity("Pa", "500 kPa", 1, 1e9)] | None = key(
        "Oil pressure on the piston (p)", None
    )
    piston_area: Annotated[float, Quantity("m^2", "122.5 cm^2", 1e-8, 100)] | None = key(
        "Area of the piston (Sp)", None
    )
    springs: Annotated[int, whole(0, 1000)] | None = key(
        "Number of springs that push the piston back (n)", None, sample=8
    )
    spring_rate: Annotated[float, Quantity("N/m", "8.5 N/mm", 1e-3, 1e12)] | None = key(
        "Stiffness of each return spring (k)", None
    )
    spring_deflection: Length | None = key(
        "Compression of the return springs with the plates closed (δ)", None, sample="22 mm"
    )
    friction_coefficient: Coefficient | None = key(
        "Friction coefficient (μ), in place of measured_torque", None
    )
    measured_torque: Torque | None = key(
        "Torque measured at the output shaft, from which the friction follows",
        None,
        sample="4.4 kN*m",
    )
    output_reduction: Ratio = key("Speed of the driven plates over that of the output shaft", 1.0)
    distribution: clutch.Distribution = assumed(
        'Pressure over a face: "uniform-wear" (run in) or "uniform-pressure" (new)',
        "run-in plates",
        lambda _: "uniform-wear",
    )
    continuous_pv: PV = assumed(
        "Lining's limit of pressure times sliding speed, in continuous use",
        _RULE_OF_THUMB,
        lambda _: clutch.CONTINUOUS_PV,
    )
    intermittent_pv: PV = assumed(
        "Lining's limit of pressure times sliding speed, in intermittent use",
        _RULE_OF_THUMB,
        lambda _: clutch.INTERMITTENT_PV,
    )
    permissible_pressure: Stress | None = key(
        "Highest pressure that the lining bears, from its maker", None, sample="3 MPa"
    )
    service: Literal["continuous", "intermittent"] = assumed(
        'How the clutch slides, which chooses the limit: "continuous" or "intermittent"',
        "the stricter",
        lambda _: "continuous",
    )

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
