"""The printed formulas give the results."""

import pytest
from printed_formulas import (
    assert_each_result_has_a_formula,
    assert_formulas_give_the_results,
    run_example,
)
from tex import evaluate

# The formulas of these are printed, and tested, with the kind bolted-joint.
OF_EVERY_JOINT = "*_force", "stripping_load", "thread_strength_ratio", "*_engagement"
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
        result,
        (
            "teeth",
            "fineness",
            "diameter",
            "grip_ratio",
            "friction_*",
            "thread_play",
            "beam_*",
            "*_preload",
            *OF_EVERY_JOINT,
        ),
    )
    screw = case.screw
    in_words = {
        "d": screw.diameter,
        "d_1": screw.minor_diameter,
        "d_2": screw.pitch_diameter,
        "P": screw.pitch,
        "A_s": screw.stress_area,
        "R_p": 640e6,
        "ε": result["calibrated_critical_slip"].error,
    }
    assert_formulas_give_the_results(result, in_words | {"k_0": 0.91e-4, "F_t": 1.87 / 0.91e-4})


def test_the_printed_fit_gives_the_critical_slip_of_a_real_joint():
    result, _ = run_example("bolt-loosening", {})
    equation = result._exhibits.equations["calibrated_critical_slip"]
    lines = dict(line.split(" = ") for line in equation.formula.split(r",\quad "))
    numbers = {**result.inputs, **equation.coefficients, "diameter": 0.016, "fineness": 8}

    def value_of(symbol):
        if symbol in lines:
            return evaluate(lines[symbol], value_of)
        return numbers[equation.symbols[symbol]]

    assert value_of("S") == pytest.approx(result.number("calibrated_critical_slip"), rel=1e-12)


def test_the_printed_fit_with_lift_off_gives_its_value():
    result, _ = run_example("bolt-loosening", {})
    equation = result._exhibits.equations["calibrated_contact_critical_slip"]
    lines = dict(line.split(" = ") for line in equation.formula.split(r",\quad "))
    numbers = {name: value.value for name, value in result.results.items()}
    numbers |= {**result.inputs, **equation.coefficients}

    def value_of(symbol):
        if symbol in lines:
            return evaluate(lines[symbol], value_of)
        return numbers[equation.symbols[symbol]]

    assert value_of("S") == pytest.approx(numbers["calibrated_contact_critical_slip"], rel=1e-12)
