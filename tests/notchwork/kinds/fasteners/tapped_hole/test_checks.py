"""The tapped hole's verdict, its limits and its advice."""

import csv
import math
import re
import tomllib

import numpy as np
import pytest
from answers import factors
from joints import keys_that_advice_changes
from shapes import ROOT

import fem
import notchwork
from models.fasteners.threads import thread
from notchwork.inputs.units import format_quantity
from notchwork.studies.plan import read_plan

EXAMPLE = tomllib.loads((ROOT / "examples/tapped-hole.toml").read_text(encoding="utf-8"))
# After ECSS-E-HB-32-23A, 7.14, entered as a tapped hole.
OPEN_JOINT = {
    "kind": "tapped-hole",
    "thread": "M6",
    "material": "steel",
    "shear_strength": "600 MPa",
    "engagement": "6 mm",
    "torque": "13.65 Nm",
    "torque_scatter": 0.0476,
    "prevailing_torque": "1.2 Nm",
    "thread_friction": 0.131,
    "head_friction": 0.236,
    "friction_scatter": 0.28,
    "grip": "5 mm",
    "bearing_diameter": "10 mm",
    "hole_diameter": "6.5 mm",
    "outer_diameter": "24 mm",
    "bolt_class": "10.9",
    "bolt_modulus": "201 GPa",
    "clamped_modulus": "71 GPa",
    "clamped_model": "cone",
    "external_load": "9 kN",
}
# An M10 of class 8.8 breaks at 46.4 kN.
BOLT_BREAKS = {
    "kind": "tapped-hole",
    "thread": "M10",
    "material": "aluminium",
    "shear_strength": "186 MPa",
    "engagement": "40 mm",
    "torque": "45 Nm",
    "grip": "15 mm",
    "bolt_class": "8.8",
    "external_load": "60 kN",
    "thread_friction": 0.14,
    "head_friction": 0.14,
}
TWO_DIGITS = 0.01  # of a safety factor


def run(case=EXAMPLE, with_fem=False, **keys):
    return notchwork.run(case | keys, fem=with_fem)


def random_case(seed, teeth=(5, 12)):
    """A joint inside the range of the fitted load factor, which may pass or fail."""
    random = np.random.default_rng(seed)
    screw = thread(str(random.choice(["M6", "M8", "M10"])))
    size = 1e3 * screw.diameter
    material, strength = [("cfrp-plain-weave", 61.5), ("aluminium", 150), ("steel", 300)][seed % 3]
    force = min(20 * strength * size**2 / 10, 400 * size**2)
    engagement = random.uniform(*teeth) * 1e3 * screw.pitch
    return {
        "kind": "tapped-hole",
        "thread": screw.name,
        "material": material,
        "shear_strength": f"{strength} MPa",
        "insert": seed % 4 == 3,
        "engagement": f"{max(engagement, 6) if seed % 3 == 0 else engagement} mm",
        "grip": f"{random.uniform(0.8, 5) * size} mm",
        "torque": f"{random.uniform(0.1, 0.8) * force * 0.22 * size} N*mm",
        "external_load": f"{random.uniform(0.05, 0.6) * force} N",
        "clamped_modulus": f"{random.choice([70, 206])} GPa",
        "bolt_class": str(random.choice(["4.6", "A2-70", "8.8"])),
        "thread_friction": random.uniform(0.08, 0.25),
        "head_friction": random.uniform(0.08, 0.25),
        "required_safety_factor": float(random.choice([1, 1.25])),
    }


@pytest.mark.parametrize("with_fem", [False, True])
def test_an_open_joint_fails(with_fem):
    result = run(OPEN_JOINT, with_fem, embedding="0 um")
    assert result.verdict.status == "fail"
    assert result.verdict.governing == "separation"
    assert result.checks["separation"].basis == ("fem" if with_fem else "calibrated")
    # FEM's load factor of 0.17 gives 0.90. The fit may be off by its error, which is taken off.
    fit_error = 0 if with_fem else 2 * 0.17 * result["calibrated_load_factor"].error
    assert 0.90 - TWO_DIGITS - fit_error < result.number("separation_safety_factor") < 0.905


def test_without_fem_the_example_opens_where_fem_says():
    result = run(external_load="3.6 kN")
    assert result.verdict.status == "fail"
    # FEM's load factor of 0.067 gives 0.79. The fit's error is taken off.
    fit_error = 0.067 * result["calibrated_load_factor"].error
    assert 0.79 - TWO_DIGITS - fit_error < result.number("separation_safety_factor") < 0.795


def test_engagement_in_cfrp_counts_only_as_far_as_it_was_tested():
    result = run(engagement="20 mm", torque="25 N*m", bolt_class="8.8")
    assert result.checks["stripping"].status == "fail"
    assert result.number("stripping_safety_factor") == pytest.approx(0.95, abs=TWO_DIGITS)
    assert result.number("shear_load") == pytest.approx(61.5 * 22.0 * 20, rel=0.003)  # A0's digits


@pytest.mark.parametrize(
    "keys",
    [
        {"engagement": "5 mm", "torque": "5.5 N*m"},
        {"thread": "M8x0.75"},
        {"thread": "M12", "bearing_diameter": "18 mm", "hole_diameter": "13 mm", "torque": "9 Nm"},
    ],
)
def test_an_untested_thread_in_cfrp_is_doubtful(keys):
    result = run(**keys)
    assert result.verdict.status == "doubtful"
    assert result.checks["stripping"].status == "doubtful"


def test_a_bolt_that_breaks_is_not_told_to_engage_further():
    result = run(BOLT_BREAKS)
    assert result.checks["service_yield"].safety_factor < 58.0 * 640 / 60e3
    assert result["safe_torque"].value is None
    assert result["min_torque"].value is None
    assert "larger thread" in result.checks["service_yield"].advice
    assert "engagement" not in " ".join([result.checks["service_yield"].advice, *result.warnings])
    assert run(BOLT_BREAKS, thread="M24", torque="450 N*m").verdict.status == "pass"


def test_once_open_the_bolt_carries_the_whole_load():
    result = run(external_load="11 kN", cyclic=True)
    assert result.number("bolt_force") == 11e3
    assert result.number("stripping_safety_factor") == pytest.approx(
        61.5 * 22.0 * 9 / 11e3, rel=0.003
    )
    assert any("worked loose" in warning for warning in result.warnings)


def test_what_is_not_checked_is_listed():
    assert {"embedding", "head_pressure", "fatigue", "plate_slip"} <= set(run().not_checked)
    unloaded = run(external_load="0 N")
    assert "external_load" in unloaded.not_checked["separation"]
    threads = {"stripping", "design_stripping", "bolt_stripping"}
    assert set(unloaded.checks) == {"assembly_yield", *threads}


def test_a_transverse_load_needs_the_clamp_force_that_is_left():
    result = run(transverse_load="200 N", plate_friction=0.2, embedding="2 um")
    assert result.verdict.governing == "plate_slip"
    assert result.checks["plate_slip"].capacity == pytest.approx(0.2 * result.number("clamp_force"))
    assert result.number("clamp_force") < run().number("clamp_force")


def test_own_frictions_bring_no_warning():
    result = run(thread_friction=0.12, head_friction=0.14)
    assert result.warnings == ()
    assert result["calibrated_effective_length"].extrapolated


def test_an_extrapolated_load_factor_matters_only_under_load():
    assert run(grip="200 mm").checks["separation"].status == "doubtful"
    assert run(grip="200 mm", external_load="0 N").verdict.status == "pass"


def test_a_design_strength_above_the_strength_lends_no_torque():
    keys = {"design_shear_strength": "90 MPa", "bolt_class": "12.9"}
    at_limit = run(**keys, torque=f"{run(**keys).number('safe_torque')} N*m")
    assert at_limit.number("stripping_safety_factor") == pytest.approx(1)


def test_a_loose_thread_strips_sooner():
    # FED-STD-H28's area, for a crest that lies 0.375 mm below the basic one.
    area = math.pi * 9 * 7.625 * (0.5 + (7.625 - 7.188) / (math.sqrt(3) * 1.25))
    assert run(clearance="0.5 mm").number("stripping_load") == pytest.approx(61.5 * area, rel=2e-4)


def test_in_a_strong_part_the_bolts_thread_strips_first():
    result = run(material="steel", shear_strength="700 MPa", engagement="2.5 mm", bolt_class="10.9")
    assert factors(result)["bolt_stripping"] < factors(result)["stripping"]


def test_if_fem_breaks_off_the_checks_stand_in_doubt(monkeypatch):
    def fail(*_):
        raise fem.SolverError("no equilibrium")

    monkeypatch.setattr("notchwork.kinds.fasteners.tapped_hole.contact.converge", fail)
    assert run(with_fem=True).verdict.status == "doubtful"
    assert run(with_fem=True, external_load="3.6 kN").verdict.status == "fail"


@pytest.mark.parametrize("seed", range(24))
def test_more_load_never_raises_a_factor(seed):
    case = random_case(seed)
    lighter = run(case)
    heavier = run(case, external_load=f"{1.3 * lighter.inputs['external_load']} N")
    for name, factor in factors(heavier).items():
        assert factor <= factors(lighter)[name]


@pytest.mark.parametrize("seed", range(24))
def test_the_limits_of_torque_pass_and_are_tight_or_the_conflict_is_named(seed):
    case = random_case(seed)
    result = run(case)
    if result["safe_torque"].value is None:
        assert result["min_torque"].value is None
        assert result.verdict.status == "fail"
        assert any(re.search("opening.*too much for", text) for text in result.warnings)
        return
    for name, beyond in ("safe_torque", 1.001), ("min_torque", 0.999):
        torque = result.number(name)
        printed = format_quantity(torque, "N*m", rounding=result[name].rounding)
        assert run(case, torque=f"{torque} N*m").verdict.status == "pass"
        assert run(case, torque=printed).verdict.status == "pass"
        assert run(case, torque=f"{beyond * torque} N*m").verdict.status == "fail"


def test_the_advice_passes_every_check_when_followed():
    changed = keys_that_advice_changes(run, map(random_case, range(40)))
    assert changed == {"torque", "external_load", "engagement", "bolt_class"}


def test_a_locking_thread_that_leaves_no_window():
    keys = {"external_load": "0 N", "torque": "20 N*m"}
    result = run(**keys, prevailing_torque="15 N*m")
    assert result["safe_torque"].value is None
    assert result.checks["design_stripping"].advice.startswith("Lower prevailing_torque")


@pytest.mark.parametrize("seed", [100, 103])  # aluminium, without and with an insert
def test_leaving_fem_out_raises_no_factor_and_fems_limit_passes(seed):
    case = random_case(seed, teeth=(3, 5)) | {"tolerance": 0.1, "external_load": "1 kN"}
    solved = run(case, with_fem=True)
    for name, factor in factors(run(case)).items():
        assert factor <= factors(solved)[name] * (1 + solved["fem_load_factor"].error)
    if seed == 100:  # once, as it takes another solve
        at_limit = run(case, with_fem=True, torque=f"{solved.number('min_torque')} N*m")
        assert at_limit.verdict.status == "pass"


def test_the_fits_stated_error_covers_fem_on_joints_that_it_never_saw():
    folder = ROOT / "calibrations/load-factor"
    plan = read_plan(folder / "unseen.toml")
    with (folder / "unseen.csv").open(encoding="utf-8-sig") as table:
        solved = [float(row["fem_load_factor"]) for row in csv.DictReader(table)]
    for change, by_fem in zip(plan.changes, solved, strict=True):
        result = run(plan.base | change, external_load="1 N")
        assert result.number("low_load_factor") <= by_fem <= result.number("high_load_factor")
