"""The water piston pump against its paper's tables and measurements."""

import math
from collections.abc import Iterator
from typing import Any

from models.pump.restrictors import stiffest_ratio
from notchwork.core.references import Comparison, Suite
from notchwork.core.results import Result
from notchwork.kinds.registry import kind_named
from notchwork.kinds.running import run

_AIM = 0.15  # what assuming the unprinted dimensions may cost
_CLOSE = 0.03  # for efficiencies and balances, which are near 1 whatever the model
_FILM, _PITCH = 5e-6, 0.0225  # m; the paper's H and Rc
_PISTON_FORCE = 14e6 * math.pi * 0.0085**2
_IDEAL_FLOW = 6 * math.pi * 0.0085**2 * 2 * _PITCH * math.tan(math.radians(13)) * 1500 / 60
_IDEAL_POWER = 14e6 * _IDEAL_FLOW
TABLE_FILM: dict[str, Any] = {
    "given_film": f"{0.915 * _FILM} m",
    "given_tilt": f"{0.373 * _FILM / _PITCH} rad",
    "given_direction": "2.544 rad",
}
# The paper gives the bores' range. Orifices sized for its design point come out at its two ends.
_AS_TESTED: dict[str, Any] = {
    "restrictor_diameter_3": "0.28 mm",
    "restrictor_diameter_4": "0.20 mm",
    "speed": "1000 rpm",
    "temperature": "25 degC",
    "heating": True,
}


def prototype(kind: str, *, fem: bool = True, **changes: Any) -> Result:
    """The paper's pump, or a part of it, at the design point, and isothermal as in the paper."""
    keys = {"kind": kind, **kind_named(kind).example, "heating": False, **changes}
    return run(keys, fem=fem)


def _predicted(
    name: str, printed: float, ours: float, limit: float = _AIM, unit: str = ""
) -> Comparison:
    return Comparison(name, printed, ours, limit, unit, "prediction")


def _methods(result: Result, name: str) -> Iterator[tuple[str, float]]:
    yield "closed form", result.number(name)
    yield "FEM", result.number(f"fem_{name}")


def _valve_plate() -> Iterator[Comparison]:
    # The limits of tests are half of the last printed digit; S0 has three digits of viscosity.
    yield Comparison("Stiffest pressure ratio, capillary", 2 / 3, stiffest_ratio(1.0), 1e-9)
    yield Comparison("Stiffest pressure ratio, orifice", 0.691, stiffest_ratio(0.5), 0.0005 / 0.691)
    given = prototype("valve-plate", **TABLE_FILM)
    yield Comparison(
        "Table 2.1-2, bearing number S0", 1.0869, given.number("bearing_number"), 0.0005 / 0.797
    )
    bores = prototype("valve-plate", fem=False, restrictor="orifice")["restrictor_bores"].value
    assert isinstance(bores, tuple)
    for pad, printed, bore in zip((3, 4), (0.28, 0.20), bores, strict=True):
        yield Comparison(
            f"Bore of pad {pad}, as an orifice", printed, 1e3 * bore, _AIM, "mm", "fitted"
        )
    for name, words in ("force_balance", "force"), ("moment_balance", "moment about x"):
        for method, value in _methods(given, name):
            yield _predicted(
                f"At Table 2.1-3's film, {words} over load, {method}", 1, value, _CLOSE
            )
    offset = given.inputs["support_offset"]
    name = "At Table 2.1-3's film, moment about y over load, closed form"
    yield Comparison(name, 1, given.number("balancing_offset") / offset, _CLOSE, role="fitted")
    found = prototype("valve-plate")
    yield _predicted("Table 2.1-3, central film h0/H, FEM", 0.915, found.number("fem_film") / _FILM)
    yield _predicted(
        "Table 2.1-3, tilt α Rc/H, FEM", 0.373, found.number("fem_tilt") * _PITCH / _FILM
    )
    yield _predicted(
        "Table 2.1-3, direction Φ, FEM", 2.544, found.number("fem_tilt_direction"), unit="rad"
    )


def _piston() -> Iterator[Comparison]:
    piston = prototype("piston")
    for label, printed, name in [
        ("peak force at the piston's end", 0.601, "end_force"),
        ("peak force at the cylinder's mouth", 0.040, "mouth_force"),
    ]:
        for method, force in _methods(piston, name):
            yield _predicted(f"Table 2.2-2, {label}, {method}", printed, force / _PISTON_FORCE)
    for label, printed, name, ideal in [
        ("leakage loss (ours: all six pistons)", 0.0184, "leakage", _IDEAL_FLOW),
        ("friction loss (ours: the mean of a turn)", 0.0064, "friction_power", _IDEAL_POWER),
    ]:
        for method, loss in _methods(piston, name):
            title = f"Table 2.2-2, {label}, {method}"
            yield Comparison(title, printed, loss / ideal, _AIM, role="unlike")


def _slipper() -> Iterator[Comparison]:
    for method, loss in _methods(prototype("slipper"), "friction_power"):
        yield _predicted(
            f"Table 2.3-1, slippers' friction loss, {method}", 0.013, loss / _IDEAL_POWER
        )


def _pump() -> Iterator[Comparison]:
    low, high = (prototype("piston-pump", pressure=p, **_AS_TESTED) for p in ("2.9 MPa", "9.8 MPa"))
    for label, measured, result, name in [
        ("2.9 MPa, overall", 92, low, "efficiency"),
        ("9.8 MPa, overall", 73, high, "efficiency"),
        ("9.8 MPa, volumetric", 84, high, "volumetric_efficiency"),
        ("9.8 MPa, mechanical", 86, high, "mechanical_efficiency"),
    ]:
        for method, value in _methods(result, name):
            yield _predicted(
                f"Measured efficiency, {label}, {method}", measured, 100 * value, _CLOSE, "%"
            )


def _comparisons() -> Iterator[Comparison]:
    yield from _valve_plate()
    yield from _piston()
    yield from _slipper()
    yield from _pump()


_REMARKS = (
    "Only the efficiencies were measured; the tables are the paper's own calculations. "
    "The paper prints only the range of its restrictors' bores. We chose orifices, and gave each "
    "pad one end of that range, because our sizing then meets it: those rows are fitted, and the "
    "efficiencies use these bores. support_offset is fitted to the moment about y, and the three "
    "rows of Table 2.1-3's film depend on it. The piston's forces rest on our reading of the "
    "table's z_m as the place of the cylinder's mouth, and on an assumed transition_angle. "
    "The paper's leakage loss is very probably that of one piston: a sixth of our closed form is "
    "0.0176. Its friction loss equals the coefficient of friction times the two peak forces, "
    "0.01 × (0.601 + 0.040). The slipper's radius is not printed, and is assumed. "
    "The tables' rows are at a constant viscosity, as in the paper; the efficiencies have warm "
    "films and the pistons' friction on the block. "
    "The miss in efficiency at 9.8 MPa is on the unsafe side."
)
SUITES = [Suite("water-pump", "Yamaguchi (1997)", _comparisons, slow=True, remarks=_REMARKS)]
