"""The printed formulas give the results."""

import pytest
from printed_formulas import (
    assert_each_result_has_a_formula,
    assert_formulas_give_the_results,
    run_example,
)

# Examples, with changes that reach each branch of the closed forms.
CASES = [
    ("bolt-loosening", {}),
    ("bolt-loosening", {"slip": "0.1 mm", "transverse_load": "5 kN", "plate_friction": 0.3}),
    ("bolt-loosening", {"preload": "15 kN"}),
]


@pytest.mark.parametrize(("name", "changes"), CASES)
def test_each_closed_form_result_has_a_formula_that_gives_its_value(name, changes):
    result, case = run_example(name, changes)
    assert_each_result_has_a_formula(
        result, ("teeth", "fineness", "diameter", "grip_ratio", "beam_*", "required_preload")
    )
    screw = case.screw
    in_words = {
        "d": screw.diameter,
        "d_1": screw.minor_diameter,
        "d_2": screw.pitch_diameter,
        "P": screw.pitch,
        "A_s": screw.stress_area,
    }
    assert_formulas_give_the_results(result, in_words | {"k_0": 0.91e-4, "F_t": 1.87 / 0.91e-4})
