"""The printed formulas give the results."""

import numpy as np
import pytest
from printed_formulas import (
    Page,
    assert_each_result_has_a_formula,
    run_example,
)

import notchwork
from models.shaftline import iacs
from notchwork.output.reports.closed_forms import closed_forms

# Examples, with changes that reach each branch of the closed forms.
CASES = [
    ("shaft-line", {"speed_steps": 10}),
    ("illustrative-ship", {"speed_steps": 10}),
    ("generator-set", {"speed_steps": 4}),
]


@pytest.mark.parametrize(("name", "changes"), CASES)
def test_each_closed_form_result_has_a_formula(name, changes):
    result, _ = run_example(name, changes)
    assert_each_result_has_a_formula(result)


def test_the_formulas_of_a_shaft_and_its_limits():
    result, case = run_example("shaft-line", {"speed_steps": 10})
    shaft, named = case.shafts[5], lambda name: result.number(f"{name}.pump shaft")
    known = {"d": shaft.diameter, "d_i": 0.0, "T": named("torque"), "K_t": named("kt")}
    known |= {"T_a": np.inf, "τ_a": shaft.permissible_stress, "τ_C": np.inf}
    page = Page(result, closed_forms(result), known)
    for symbol, name in {"τ": "stress", "τ_p": "peak_stress", "u": "utilisation"}.items():
        assert page.value(symbol) == pytest.approx(named(name), rel=1e-12)

    keys = {"length": "2 m", "diameter": "60 mm", "bore": "30 mm", "density": "1 kg/m^3"}
    inertias = [{"name": name, "inertia": "2 kg*m^2"} for name in "ab"]
    shafts = [{"from": "a", "to": "b", **keys}]
    result = notchwork.run({"kind": "shaft-line", "inertias": inertias, "shafts": shafts})
    page = Page(result, closed_forms(result), {"d": 0.06, "d_i": 0.03, "l": 2, "G": 79.3e9})
    page.values["ω"] = np.sqrt(page.value("k"))  # √(2k/J); the shaft's inertia adds 2e-7
    assert (page.printed("f"),) == pytest.approx(result["natural_frequencies"].value, rel=1e-6)
    assert page.printed("N") == pytest.approx(result["cycles_per_minute"].value, rel=1e-12)


def test_the_formulas_of_a_ships_clutch_and_class_limits():
    result, case = run_example("illustrative-ship", {"speed_steps": 10})
    speeds = np.linspace(result.number("locking_speed"), case.max_speed, 500)
    known = {
        "Ω": speeds,
        "n_g": 1550 / 210,
        "n_c": 1550 / 210,
        "d": 0.32,
        "σ_B": 560e6,
        "c_K": 0.55,
    }
    page = Page(result, closed_forms(result), known)
    assert page.printed("Ω_0") == pytest.approx(speeds[0], rel=1e-12)
    for symbol, name in {"Q": "pressing_force", "P": "slip_power", "q": "pv"}.items():
        # The peak of Q is flat, and is sought on other speeds.
        assert page.value(symbol).max() == pytest.approx(result.number(name), rel=1e-4)
    limit = iacs.continuous_limit(560e6, 0.55, 0.32, speeds / case.max_speed)
    assert page.value("τ_C") == pytest.approx(limit, rel=1e-12)
    assert page.value("τ_T") == pytest.approx(iacs.transient_limit(limit, 0.55), rel=1e-12)
