"""The formulas that reports print, evaluated from their TeX and held against the results."""

import re
import tomllib
from fnmatch import fnmatchcase
from functools import partial

import numpy as np
import pytest
from shapes import ROOT
from tex import evaluate

import models
import notchwork
from models import laminate, torsion
from models.fasteners import classes, joint
from models.fasteners.threads import thread
from models.shaftline import iacs
from models.spindle.yoke import nominal_stress
from notchwork.hydraulics import valve_keys
from notchwork.kinds import kinds, valve_plate
from notchwork.reports.closed_forms import closed_forms, stored, symbols_in
from notchwork.reports.typesetting import typeset
from notchwork.running import check_case

EXAMPLES = ROOT / "examples"
SHAFT = {"shaft_diameter": "20 mm", "shaft_valve_span": "50 mm", "shaft_swash_span": "80 mm"}
# Examples, with changes that reach each branch of the closed forms.
CASES = [
    *((kind, {}) for kind in kinds()),
    ("thread-tooth", {"side": "bolt"}),
    ("tapped-hole", {"clamped_model": "cone", "insert": True, "prevailing_torque": "1 N*m"}),
    ("tapped-hole", {"clamped_model": "wileman", "bolt_class": "4.6", "engagement": "20 mm"}),
    ("bolt-loosening", {"slip": "0.1 mm", "transverse_load": "5 kN", "plate_friction": 0.3}),
    ("bolt-loosening", {"preload": "15 kN"}),
    ("spindle-balance", {"load_ratio": -0.5}),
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
    ("sliding-clutch", {"distribution": "uniform-pressure"}),
    ("illustrative-ship", {"speed_steps": 10}),
]
# Numbers that restate an input, or are found by counting or by a search on other formulas.
NEED_NONE = (
    *("teeth", "fineness", "stiffness_ratio", "hole_ratio", "diameter", "grip_ratio", "beam_*"),
    *("balanced_*", "required_preload", "two_point_share", "applied_force"),
    "calibrated_effective_length",
)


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


def _tapped(result, _):
    inputs, known = result.inputs, _thread(result)
    plate = laminate.round_average(laminate.WOVEN_CFRP)
    return known | {
        "d_w": joint.friction_diameter(inputs["bearing_diameter"], inputs["hole_diameter"]),
        "σ_y": classes.strength(inputs["bolt_class"], known["d"]).yielding,
        "a": 0.78715,
        "b": 0.62873,
        "i": np.arange(result.number("teeth")) + 1,
        "E_3": plate.e3,
        "G": plate.g13,
    }


def _valve(_, case):
    plate = valve_keys.build(case)
    rest = valve_plate.rest_of(case, plate)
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


def _spindle(_, case):
    return {"τ": nominal_stress(case.outer_diameter, case.bore_diameter, 2.5 * case.torque)}


def _yoke(_, case):
    thickness = (case.outer_diameter - case.bore_diameter) / 2
    area = torsion.segment_area(case.outer_diameter, case.bore_diameter / 2)
    return {"α": torsion.rectangle_coefficient(area / thickness**2)}


def _fork(_, case):
    diameter, thickness = case.outer_diameter, case.fork_thickness
    area = np.pi * diameter**2 / 4 - 2 * torsion.segment_area(diameter, thickness / 2)
    return {"α": torsion.rectangle_coefficient(area / thickness**2)}


# The values of the symbols that a report explains in words.
IN_WORDS = {
    "spindle-yoke": _yoke,
    "roll-coupling": _fork,
    "spindle-balance": _spindle,
    "thread-tooth": lambda result, _: _thread(result),
    "bolt-loosening": lambda result, _: _thread(result) | {"k_0": 0.91e-4, "F_t": 1.87 / 0.91e-4},
    "tapped-hole": _tapped,
    "valve-plate": _valve,
    "slipper": _slipper,
    "piston": lambda *_: {"θ": (np.arange(3600) + 1e-6) * 2 * np.pi / 3600},
}


class Page:
    """The printed lines of some forms, with the values of their symbols."""

    def __init__(self, result, forms, known):
        self.lines = [line.split(" = ") for form in forms for line in form.lines]
        self.values, self.names, self.used = {}, {}, set()
        numbers = dict(result.inputs)
        for outer, table in result.inputs.items():
            if isinstance(table, dict):
                numbers |= {f"{outer}.{name}": value for name, value in table.items()}
        numbers |= {name: v.value for name, v in result.results.items() if v.value is not None}
        for form in forms:
            for symbol, meaning in form.symbols.items():
                for name in meaning.replace(", or else", " or").split(" or "):
                    if symbol not in self.values and numbers.get(name) is not None:
                        self.values[symbol] = np.array(numbers[name], float)
                        self.names[symbol] = name
        self.values = known | self.values

    def value(self, symbol, **bound):
        if symbol in bound or symbol in self.values:
            self.used.add(self.names.get(symbol))
            return (self.values | bound)[symbol]
        for left, right in self.lines:
            if left == symbol:
                return evaluate(right, partial(self.value, **bound))
            if left == f"{symbol[0]}_n" and symbol[2:].isdigit():
                return evaluate(right, partial(self.value, n=int(symbol[2:]), **bound))
        raise KeyError(symbol)

    def solve(self, *unknowns):
        """Find two symbols from the two lines that are linear in them."""
        lines = [(a, b) for a, b in self.lines if set(unknowns) <= set(symbols_in(a))]

        def residuals(*guess):
            value = partial(self.value, **dict(zip(unknowns, guess, strict=True)))
            return np.transpose([evaluate(a, value) - evaluate(b, value) for a, b in lines])

        rest = residuals(0, 0)
        matrices = np.stack([residuals(1, 0) - rest, residuals(0, 1) - rest], axis=-1)
        found = np.linalg.solve(matrices, -rest[..., None])[..., 0]
        self.values |= dict(zip(unknowns, found.T, strict=True))
        self.lines = [line for line in self.lines if tuple(line) not in lines]

    def printed(self, symbol):
        """A symbol's value by its line, whatever the result is."""
        return evaluate(dict(self.lines)[symbol], self.value)

    def check(self, tolerance):
        """Hold each line whose symbols have values. Returns the names that were put to a test."""
        tested = set()
        for left, right in self.lines:
            self.used = set()
            try:
                sides = [evaluate(side, self.value) for side in (left, right)]
            except KeyError:
                continue
            np.testing.assert_allclose(*sides, tolerance, err_msg=f"{left} = {right}")
            defines = next(b for a, b in self.lines if a == left) == right
            if left in self.values or symbols_in(left) != [left] or not defines:
                tested |= self.used
        return tested


def _run(name, changes):
    keys = tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8")) | changes
    result = notchwork.run(EXAMPLES / f"{name}.toml", fem=False, overrides=changes)
    return result, check_case(keys, EXAMPLES)[1]


@pytest.mark.parametrize(("name", "changes"), CASES)
def test_each_closed_form_result_has_a_formula_that_gives_its_value(name, changes):
    result, case = _run(name, changes)
    forms = closed_forms(result)
    lacking = [
        name
        for name, value in result.results.items()
        if isinstance(value.value, float | tuple) and value.value
        if name not in result._exhibits.equations and not any(name in f.results for f in forms)
    ]
    assert [name for name in lacking if not any(fnmatchcase(name, n) for n in NEED_NONE)] == []
    if result.kind == "shaft-line":  # its symbols stand for any shaft or speed; see the tests below
        return
    for part, kind in ({"": result.kind} | stored(result.kind).get("parts", {})).items():
        own = [form for form in forms if form.part == part]
        page = Page(result, own, IN_WORDS.get(kind, lambda *_: {})(result, case))
        if kind == "piston":
            page.solve("F_A", "F_B")
        # A piston's means and peaks come from other angles, with kinks between them. Elsewhere
        # the limit is a search's own tolerance, or a constant printed to five digits.
        tested = page.check(1e-3 if kind == "piston" else 1e-5)
        assert {name for form in own for name in form.results} - tested <= {"best_pocket_ratio"}


def test_the_formulas_of_a_shaft_and_its_limits():
    result, case = _run("shaft-line", {"speed_steps": 10})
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
    result, case = _run("illustrative-ship", {"speed_steps": 10})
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
    equation, inputs = models.equations()[name], SAMPLE | {"radius": radius}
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
        return np.array([int(term[1 + "ijkl".index(symbol)]) for term in coefficients])

    printed = evaluate(first[1], value_of)
    assert printed == pytest.approx(equation(inputs, **coefficients), rel=1e-12)  # round-off
