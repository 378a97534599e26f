"""The printed formulas give the results."""

import numpy as np
import pytest
from printed_formulas import (
    assert_each_result_has_a_formula,
    assert_formulas_give_the_results,
    run_example,
)

from models import torsion
from models.spindle.yoke import nominal_stress

# Examples, with changes that reach each branch of the closed forms.
CASES = [
    ("spindle-yoke", {"allowable_stress": "500 MPa", "required_safety_factor": 1.5}),
    ("roll-coupling", {"allowable_stress": "500 MPa"}),
    ("spindle-balance", {}),
    ("spindle-balance", {"load_ratio": -0.5, "tensile_strength": "550 MPa"}),
]


def _spindle(result, case):
    yoke = result.checks["yoke_strength"].demand  # that of the groove, in these cases
    nominal = nominal_stress(case.outer_diameter, case.bore_diameter, 2.5 * case.torque)
    return {
        "σ_y": yoke,
        "σ_c": result.checks["coupling_strength"].demand,
        "σ_f": nominal + result.number("peterson_sensitivity") * (yoke - nominal),
        "n_m": min(check.safety_factor for check in result.checks.values()),
    }


def _yoke(result, case):
    thickness = (case.outer_diameter - case.bore_diameter) / 2
    area = torsion.segment_area(case.outer_diameter, case.bore_diameter / 2)
    return {
        "α": torsion.rectangle_coefficient(area / thickness**2),
        "σ": result.checks["strength"].demand,
    }


def _fork(result, case):
    diameter, thickness = case.outer_diameter, case.fork_thickness
    area = np.pi * diameter**2 / 4 - 2 * torsion.segment_area(diameter, thickness / 2)
    return {
        "α": torsion.rectangle_coefficient(area / thickness**2),
        "σ": result.checks["strength"].demand,
    }


IN_WORDS = {"spindle-yoke": _yoke, "roll-coupling": _fork, "spindle-balance": _spindle}


@pytest.mark.parametrize(("name", "changes"), CASES)
def test_each_closed_form_result_has_a_formula_that_gives_its_value(name, changes):
    result, case = run_example(name, changes)
    assert_each_result_has_a_formula(result, ["balanced_*"])
    assert_formulas_give_the_results(result, IN_WORDS[name](result, case))
