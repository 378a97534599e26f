"""The printed formulas give the results."""

import numpy as np
import pytest
from printed_formulas import (
    assert_each_result_has_a_formula,
    assert_formulas_give_the_results,
    run_example,
)

from notchwork.kinds.pump.piston_pump.losses import with_drag
from notchwork.kinds.pump.valve_plate.calculation import run_block
from notchwork.kinds.pump.valve_plate.keys import build_valve_plate

SHAFT = {"shaft_diameter": "20 mm", "shaft_valve_span": "50 mm", "shaft_swash_span": "80 mm"}
RING = {"shape": "annular", "inner_radius": "10 mm", "pocket_inner_radius": "20 mm"}
WALLS = {"heat_transfer": "3000 W/(m^2*K)"}
# These come from a search, or from a law that is printed in words. Other tests hold them.
IN_WORDS = ["best_pocket_ratio", "film_viscosity"]
# Examples, with changes that reach each branch of the closed forms.
CASES = [
    ("hydrostatic-pad", {}),
    ("piston", {}),
    ("piston-pump", {}),
    ("slipper", {}),
    ("valve-plate", {}),
    ("hydrostatic-pad", {"supply_pressure": "20 MPa", "speed": "100 rpm"}),
    ("hydrostatic-pad-sector", {}),
    ("piston", {"viscosity": "30 mPa*s", "piston_friction": 0.1}),
    ("slipper", {"slipper_restrictor": "capillary", "slipper_design_film": "6 um"}),
    ("slipper", {"tilting_moment": "0.05 N*m", "ball_friction": 0.005}),
    ("slipper", {"slipper_radius": "9 mm"}),
    ("slipper", {"slipper_restrictor_diameter": "2 um"}),
    ("valve-plate", {"given_film": "5 um", "given_tilt": "0.08 mrad", "given_direction": "70 deg"}),
    ("valve-plate-four-pads", {}),
    ("valve-plate-four-pads", {"spring_force": "2 kN"}),
    ("valve-plate-four-pads", {"shaft": "force-and-moment", **SHAFT}),
    ("hydrostatic-pad", {**RING, "speed": "100 rpm", "supply_pressure": "20 MPa", **WALLS}),
    ("hydrostatic-pad-slideway", WALLS),
    ("hydrostatic-pad-sector", WALLS),
    ("piston-motor", {"piston_contact": "two-point", **WALLS}),
    ("slipper", {"piston_drag": "50 N", "fluid": "ISO VG 32", "slipper_restrictor": "capillary"}),
]


def _valve(_, case):
    loaded = with_drag(case)
    plate, rest, _ = run_block(loaded, build_valve_plate(loaded))
    shares = rest.contact / (rest.contact.sum() or 1)
    return {
        "β_{0i}": np.array([pad.shape.pocket_angle for pad in plate.pads]),
        "θ_i": np.array([pad.angle for pad in plate.pads]),
        "κ_i": np.array(plate.pocket_pressures(rest.position)) / case.pressure,  # for the pump
        "F_c": rest.contact.sum(),
        "x_c": shares @ rest.rim[:, 0],
        "y_c": shares @ rest.rim[:, 1],
        "r_f": shares @ np.hypot(*rest.rim.T),
        "r_e": np.hypot(*rest.rim.T),
        "θ_e": np.arctan2(rest.rim[:, 1], rest.rim[:, 0]),
    }


def _slipper(result, case):
    """A pump gives the slipper's tilt only through its least film."""
    rise = result.number("slipper_film") - result.number("slipper_least_film")
    return {"F_c": 0.0} | ({"α": rise / case.slipper_radius} if rise > 0 else {})


def _assert_interface(kind, part, result, case):
    untested = [f"{part}_{name}".lstrip("_") for name in IN_WORDS]
    if kind == "piston":  # its means and peaks come from other angles, with kinks between them
        angles = {"θ": (np.arange(3600) + 1e-6) * 2 * np.pi / 3600}
        assert_formulas_give_the_results(
            result, angles, part=part, unknowns=("F_A", "F_B"), tolerance=1e-3, untested=untested
        )
    else:
        in_words = {"valve-plate": _valve, "slipper": _slipper}.get(kind, lambda *_: {})(
            result, case
        )
        assert_formulas_give_the_results(result, in_words, part=part, untested=untested)


@pytest.mark.parametrize(("name", "changes"), CASES)
def test_each_closed_form_result_has_a_formula_that_gives_its_value(name, changes):
    result, case = run_example(name, changes)
    assert_each_result_has_a_formula(result, ["two_point_share", "low_speed_efficiency"])
    _assert_interface(result.kind, "", result, case)
    if result.kind == "piston-pump":
        for part, kind in ("valve", "valve-plate"), ("piston", "piston"), ("slipper", "slipper"):
            _assert_interface(kind, part, result, case)
