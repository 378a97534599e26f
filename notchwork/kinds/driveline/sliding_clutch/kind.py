"""The pressing force, torque, friction and heat of a multi-plate sliding clutch."""

from typing import Annotated, Self

from pydantic import model_validator

from models.shaftline import clutch
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.schema import Case, Force, Length, Quantity, Torque, assumed, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.quantities import Coefficient, Faces, Ratio, whole
from notchwork.kinds.driveline.related import RelatedKeys

_Limit = Annotated[float, Quantity("Pa*m/s", "10 kgf/cm^2*m/s", 1e3, 1e9)]
_PISTON = "piston_area", "springs", "spring_rate", "spring_deflection"
_HIGHEST_FRICTION = 0.6  # above any clutch lining, wet or dry, in ordinary use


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


def _force(case: ClutchCase, sheet: Sheet) -> float:
    if not (case.oil_pressure and case.piston_area):
        return case.pressing_force or 0.0
    springs = (case.springs or 0) * (case.spring_rate or 0.0) * (case.spring_deflection or 0.0)
    force = float(clutch.pressing_force(case.oil_pressure, case.piston_area, springs))
    closing = springs / case.piston_area
    if force <= 0:
        raise InputError(
            f"oil_pressure is {format_quantity(case.oil_pressure, 'Pa')}, which does not overcome the "
            f"springs; give more than {format_quantity(closing, 'Pa')}"
        )
    sheet.add("closing_pressure", "The oil pressure that balances the springs", closing, "Pa")
    return force


def _calculate(case: ClutchCase, sheet: Sheet) -> None:
    inner, outer, force = case.inner_radius, case.outer_radius, _force(case, sheet)
    radius = clutch.friction_radius(inner, outer, case.distribution)
    friction = case.friction_coefficient or clutch.friction_coefficient(
        (case.measured_torque or 0.0) / case.output_reduction, force, radius, case.faces
    )
    torque = clutch.torque(friction, force, radius, case.faces)
    peak = mean = clutch.mean_pressure(force, inner, outer)
    if case.distribution == "uniform-wear":
        peak = clutch.worn_pressure(force, inner, outer, inner)
    pv = float(clutch.pv(force, inner, outer, case.slip_speed))
    duties = {"continuous": case.continuous_pv, "intermittent": case.intermittent_pv}
    duty = next((name for name, limit in duties.items() if pv <= limit), "overloaded")
    sheet.add("pressing_force", "Q, by Eq. 8", force, "N")
    sheet.add("friction_radius", "Where friction acts", radius, "m")
    sheet.add("friction_coefficient", "μ, given or by Eq. 10 corrected", friction)
    sheet.add("torque", "Of all faces together", torque, "N*m")
    sheet.add("output_torque", "By Eq. 9 corrected", torque * case.output_reduction, "N*m")
    sheet.add("mean_pressure", "On a face, by Eq. 11", mean, "Pa")
    sheet.add("peak_pressure", "At the inner radius", peak, "Pa")
    sheet.add("sliding_speed", "At the mean radius", case.slip_speed * (inner + outer) / 2, "m/s")
    sheet.add("slip_power", "Turned into heat", torque * case.slip_speed, "W")
    sheet.add("pv", "Mean pressure times sliding speed, by Eq. 12", pv, "Pa*m/s")
    sheet.add("duty", "The use that this PV allows", duty)
    if breach := clutch.pv_breach(pv, case.continuous_pv, case.intermittent_pv):
        sheet.warn(Code.MODEL_LIMIT, f"pv is {breach}")
    if friction > _HIGHEST_FRICTION:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"friction_coefficient is {friction:.3g}, which is high for any lining; "
            "check faces, output_reduction and the units",
        )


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
_SUMMARY = "Pressing force, torque, friction and PV of a multi-plate sliding clutch"
KIND = Kind(
    __name__,
    _SUMMARY,
    ClutchCase,
    _calculate,
    EXAMPLE,
    main_results=("duty", "pv", "torque", "friction_coefficient"),
)
