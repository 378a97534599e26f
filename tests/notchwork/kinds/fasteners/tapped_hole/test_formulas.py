"""The printed formulas give the results."""

import numpy as np
import pytest
from printed_formulas import (
    assert_each_result_has_a_formula,
    assert_formulas_give_the_results,
    run_example,
)

from models import laminate
from models.fasteners import classes, joint
from models.fasteners.threads import thread

# Examples, with changes that reach each branch of the closed forms.
CASES = [
    ("tapped-hole", {}),
    ("tapped-hole", {"clamped_model": "cone", "insert": True, "prevailing_torque": "1 N*m"}),
    ("tapped-hole", {"clamped_model": "wileman", "bolt_class": "4.6", "engagement": "20 mm"}),
    ("tapped-hole", {"required_safety_factor": 1.2, "clearance": "0.25 mm"}),
]


def _thread(result):
    screw = thread(result.inputs["thread"])
    tapped = screw.for_insert() if result.inputs.get("insert") else screw
    return {
        "d": screw.diameter,
        "d_1": screw.minor_diameter,
        "d_2": screw.pitch_diameter,
        "P": screw.pitch,
        "α": np.pi / 6,
        "D": tapped.diameter,
        "D_2": tapped.pitch_diameter,
        "A_s": screw.stress_area,
    }


def _tapped(result, case):
    inputs, known = result.inputs, _thread(result)
    plate = laminate.round_average(laminate.WOVEN_CFRP)
    fitted = result["calibrated_load_factor"]
    return known | {
        "φ_1": fitted.value / (1 + fitted.error),
        "φ_2": fitted.value / (1 - fitted.error),
        "C": 1,
        "δ": np.inf,  # these laminates are given no embedding
        "A_c": joint.shear_area(
            case.tapped_thread, min(case.engagement, 0.012), case.clearance - 0.1 * known["P"]
        ),
        "d_w": joint.friction_diameter(inputs["bearing_diameter"], inputs["hole_diameter"]),
        "σ_y": classes.strength(inputs["bolt_class"], known["d"]).yielding,
        "a": 0.78715,
        "b": 0.62873,
        "i": np.arange(result.number("teeth")) + 1,
        "E_3": plate.e3,
        "G": plate.g13,
    }


@pytest.mark.parametrize(("name", "changes"), CASES)
def test_each_closed_form_result_has_a_formula_that_gives_its_value(name, changes):
    result, case = run_example(name, changes)
    assert_each_result_has_a_formula(
        result,
        ("teeth", "fineness", "*_ratio", "*_length", "*_engagement", "safe_torque", "min_torque"),
    )
    assert_formulas_give_the_results(result, _tapped(result, case))
