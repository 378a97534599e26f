"""What holds for the printed formulas of every kind and every empirical equation."""

import re

import numpy as np
import pytest
from printed_formulas import stored
from tex import evaluate

import models
from notchwork.kinds.registry import kinds
from notchwork.output.reports.closed_forms import symbols_in
from notchwork.output.reports.typesetting import typeset


@pytest.mark.parametrize("kind", [kind for kind in kinds() if stored(kind)])
def test_each_formula_can_be_typeset_and_each_symbol_is_explained(kind):
    lines = [line for form in stored(kind)["forms"] for line in form["lines"]]
    assert [line for line in lines if not typeset(line)] == []
    used, explained = set(symbols_in(" ".join(lines))), set(stored(kind)["symbols"])
    defined = {line.split(" = ")[0] for line in lines}
    defined |= {f"{symbol[:-1]}{n}" for symbol in defined if symbol.endswith("_n") for n in (2, 3)}
    assert used - explained - defined <= {"π"}
    assert explained <= used


SAMPLE = {
    **{"large_diameter": 0.06, "small_diameter": 0.04, "outer_diameter": 0.25, "torque": 4e4},
    **{"bore_diameter": 0.12, "groove_radius": 0.003, "fork_thickness": 0.07, "root_radius": 0.02},
    **{"load_distance": 0.095, "hole_distance": 0.04, "diameter": 0.016, "grip_ratio": 1.3},
    **{"youngs_modulus": 2e11, "teeth": 5.0, "fineness": 7.0, "stiffness_ratio": 9.0},
    **{"inner_radius": 0.030, "pocket_inner_radius": 0.032, "pocket_radius": 0.036},
    **{"outer_radius": 0.039, "pocket_angle": 0.75, "land_angle": 0.04, "hole_ratio": 1.2},
}


@pytest.mark.parametrize("radius", [0.004, 0.008], ids=["sharp", "blunt"])
@pytest.mark.parametrize("name", models.equations())
def test_a_reader_can_recompute_each_empirical_equation(name, radius):
    equation = models.equations()[name]
    # Inputs with no sample get distinct numbers near 1, which suit any power law.
    others = {key: 1.1 + 0.2 * place for place, key in enumerate(equation.inputs)}
    inputs = others | SAMPLE | {"radius": radius}
    drawn = np.random.default_rng(1).uniform(0.2, 0.9, len(equation.coefficients))
    coefficients = dict(zip(equation.coefficients, drawn, strict=True))
    first, *others = (line.split(" = ") for line in equation.formula.split(r",\quad "))

    def value_of(symbol):
        if symbol in dict(others):
            return evaluate(dict(others)[symbol], value_of)
        meaning = equation.symbols.get(symbol)
        if meaning in inputs | coefficients:
            return (inputs | coefficients)[meaning]
        if meaning:  # Pilkey's constants, for blunt notches and then for sharp ones
            rows = np.array(re.findall(r"(?<=[:,r] )-?[\d.]+", meaning), float).reshape(-1, 4)
            return rows[-1 if 4 * radius < 0.02 else 0]
        if symbol.startswith("c_"):
            return drawn
        if "factor" in coefficients:
            return np.arange(4)
        subscripts = re.search(r"c_\{(\w+)\}", equation.formula)[1]
        return np.array([int(term[1 + subscripts.index(symbol)]) for term in coefficients])

    printed = evaluate(first[1], value_of)
    assert printed == pytest.approx(equation(inputs, **coefficients), rel=1e-12)  # round-off
