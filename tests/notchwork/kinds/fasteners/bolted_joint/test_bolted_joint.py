"""The whole joint without FEM: its keys, its checks, its limits and its advice."""

import math

import numpy as np
import pytest
from answers import factors
from joints import keys_that_advice_changes
from printed_formulas import assert_each_result_has_a_formula, assert_formulas_give_the_results
from shapes import ROOT

import notchwork
from models.fasteners.threads import thread
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.bolted_joint.references import COUPLING, COVER
from notchwork.kinds.running import read_keys

EXAMPLE = read_keys(ROOT / "examples/bolted-joint.toml")
UNTIGHTENED = {name: value for name, value in EXAMPLE.items() if name != "torque"}
ALUMINIUM = [{"thickness": "20 mm", "material": "AlMgSi1 F31"}] * 2


def run(case=EXAMPLE, **keys):
    return notchwork.run(case | keys, fem=False)


def test_the_coupling_as_a_user_types_it():
    path = ROOT / "tests/notchwork/kinds/fasteners/joints/coupling.toml"
    result = notchwork.run(path, fem=False)
    printed = {
        "bolt_compliance": 2.249e-9,
        "plate_compliance": 0.781e-9,
        "embedding_loss": 3630,
        "permissible_preload": 118.8e3,
        "tightening_torque": 302,
        "slip_safety_factor": 1.26,
    }
    assert {name: result.number(name) for name in printed} == pytest.approx(printed, rel=0.01)
    assert result.verdict.status == "pass"
    assert "load_factor" not in result.results


def test_the_cover_passes_and_opens_under_a_fifth_more_load():
    assert run(COVER).verdict.status == "pass"
    assert run(COVER, external_load="26 kN").verdict.governing == "separation"


def test_every_way_to_set_the_preload_gives_the_same_joint():
    default = run(UNTIGHTENED)
    preload, torque = default.number("max_preload"), default.number("tightening_torque")
    for keys in (
        {"yield_share": "90 %"},
        {"preload": f"{preload} N"},
        {"torque": f"{torque} N*m"},
        {"torque": f"{0.2 * 0.012 * preload} N*m", "nut_factor": 0.2},
    ):
        assert factors(run(UNTIGHTENED, **keys)) == pytest.approx(factors(default))
    assert factors(default)["assembly_yield"] == pytest.approx(1 / 0.9)


def test_the_method_and_a_locking_nut_lower_only_the_least_preload():
    most = run().number("max_preload")
    assert run(tightening="Impact").number("min_preload") == pytest.approx(most / 4)
    locking = run(prevailing_torque="8 N*m")
    assert locking.number("min_preload") == pytest.approx(0.9 * most / 1.6)
    assert locking.number("max_preload") == most


@pytest.mark.parametrize(
    ("keys", "micrometres"),
    [
        ({}, 3 + 2 * 4.5 + 2.5),
        ({"roughness": "6.3 um"}, 3 + 2 * 3 + 2),
        ({"transverse_load": "0 N", "washers": "both"}, 3 + 2 * 3 + 3 * 2),
        ({"transverse_load": "0 N", "joint": "tapped", "engagement": "15 mm"}, 3 + 3 + 2 * 2),
    ],
)
def test_the_guide_value_of_embedding_counts_the_faces(keys, micrometres):
    assert run(**keys).inputs["embedding"] == pytest.approx(1e-6 * micrometres)


def test_aluminium_gains_preload_when_hot_and_loses_it_when_cold():
    mild = run(plates=ALUMINIUM)
    ranging = run(plates=ALUMINIUM, min_temperature="-20 degC", max_temperature="100 degC")
    compliance = mild.number("bolt_compliance") + mild.number("plate_compliance")
    per_kelvin = (23e-6 - 11.5e-6) * 0.04 / compliance
    assert ranging.number("thermal_gain") == pytest.approx(80 * per_kelvin)
    assert ranging.number("thermal_loss") == pytest.approx(40 * per_kelvin)
    assert ranging.number("bolt_force") >= mild.number("bolt_force") + 79.9 * per_kelvin
    assert ranging.number("clamp_force") <= mild.number("clamp_force") - 39.9 * per_kelvin
    assert run(max_temperature="300 degC").verdict.status == "doubtful"


def test_a_washer_spreads_the_pressure_and_has_its_own_limit():
    assert run(plates=ALUMINIUM).verdict.status == "fail"
    spread = run(plates=ALUMINIUM, washers="both")
    area = math.pi / 4 * ((16.63 + 1.6 * 2.5) ** 2 - 13**2)
    assert spread.number("head_area") == pytest.approx(1e-6 * area)
    assert spread.checks["head_pressure"].status == "pass"
    assert "washer_pressure" in spread.not_checked
    soft = run(plates=ALUMINIUM, washers="both", washer_limit_pressure="400 MPa")
    assert soft.checks["washer_pressure"].status == "fail"


def test_an_unknown_plane_of_introduction_lends_no_margin():
    unknown = factors(run())
    for share in 0, 0.3, 1:
        known = factors(run(load_introduction=share))
        assert [name for name in known if known[name] < unknown[name]] == []


def test_an_unknown_shank_lends_no_margin():
    unknown = factors(
        run({name: value for name, value in EXAMPLE.items() if name != "shank_length"})
    )
    assert [name for name, known in factors(run()).items() if known < unknown[name]] == []


def test_an_eccentric_load_opens_and_bends():
    concentric, eccentric = run(), run(eccentricity="15 mm")
    assert eccentric.verdict.status == "fail"
    for name in "separation", "fatigue":
        assert factors(eccentric)[name] < 0.5 * factors(concentric)[name]
    wide = run(COVER, edge_distance="60 mm", interface_inertia="9e6 mm^4")
    assert wide.checks["separation"].status == "doubtful"


def test_a_check_that_lacks_a_limit_is_listed():
    bare = [{"thickness": "40 mm", "youngs_modulus": "205 GPa"}]
    result = run(plates=bare, joint="tapped", engagement="15 mm", cyclic=False)
    assert {"head_pressure", "stripping", "fatigue", "temperature"} <= set(result.not_checked)
    assert "bolt_stripping" in result.checks


@pytest.mark.parametrize(
    ("family", "torque", "status"),
    [("aluminium", 110, "doubtful"), ("steel", 110, "doubtful"), ("steel", 55, "pass")],
)
def test_a_family_passes_only_a_pressure_that_its_weakest_grade_bears(family, torque, status):
    # 110 N·m press with 839 MPa. VDI 2230 allows 490 MPa on S235JR, and less on aluminium.
    plates = [{"thickness": "20 mm", "material": family}] * 2
    result = run(
        plates=plates, torque=f"{torque} N*m", external_load="4 kN", transverse_load="1 kN"
    )
    assert result.checks["head_pressure"].status == result.verdict.status == status


def test_a_short_engagement_strips_the_weaker_thread():
    keys = {"joint": "tapped", "engagement": "4 mm"}
    assert run(**keys, tapped_material="GJL-250").verdict.governing == "stripping"
    assert run(**keys, shear_strength="700 MPa").verdict.governing == "bolt_stripping"


def test_a_thread_in_cfrp_counts_only_as_far_as_it_was_tested():
    keys = {"joint": "tapped", "tapped_material": "cfrp-plain-weave", "engagement": "30 mm"}
    tested = run(**keys, thread="M8", hole_diameter="9 mm")
    assert tested.number("stripping_load") == pytest.approx(61.5 * 22.0 * 12, rel=0.003)  # A0
    assert "M6 to M10" in " ".join(run(**keys).checks["stripping"].doubts)


def test_own_strengths_and_inch_grades():
    own = run(bolt_class="4.6", yield_strength="940 MPa", tensile_strength="1040 MPa")
    assert factors(own) == pytest.approx(factors(run()))
    inch = run(thread="1/2-13 UNC-2A", bolt_class="SAE grade 5", hole_diameter="0.53 in")
    assert inch.checks["service_yield"].capacity == pytest.approx(92 * 6.894757e6)


def test_a_forced_slip_loosens_a_short_bolt_first():
    assert run(slip="0.02 mm", cyclic=False).checks["loosening_by_slip"].status == "pass"
    assert run(slip="0.5 mm").checks["loosening_by_slip"].status == "fail"
    assert run(slip="0.02 mm", washers="both").checks["loosening_by_slip"].status == "doubtful"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"preload": "30 kN"}, "torque and preload each set"),
        ({"bolt_class": "9.8", "thread": "M20"}, "9.8 is defined only for"),
        ({"joint": "tapped"}, "engagement is needed"),
        ({"tapped_material": "C45"}, 'set joint = "tapped"'),
        ({"plates": [{"thickness": "9 mm"}]}, r"plates\[1\].*youngs_modulus"),
        ({"plates": [{"thickness": "9 mm", "material": "S275JR"}]}, "use one of steel"),
        ({"shank_length": "50 mm"}, "shank_length 50 mm exceeds the grip"),
        ({"hole_diameter": "11 mm"}, "hole_diameter 11 mm is below"),
        ({"hole_diameter": "18 mm"}, "hole_diameter 18 mm exceeds"),
        ({"yield_strength": "900 MPa"}, "go together"),
        ({"min_external_load": "11 kN"}, "exceeds external_load"),
        ({"prevailing_torque": "90 N*m"}, "leaves no preload"),
        ({"edge_distance": "9 mm"}, "give all or none"),
        ({"plates": COUPLING["plates"], "max_temperature": "90 degC"}, "needs its expansion"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(notchwork.InputError, match=message):
        run(**keys)


def random_case(seed):
    """A joint of metals, which may pass or fail."""
    random = np.random.default_rng(seed)
    size = int(random.choice([6, 10, 16]))
    force = 300 * size**2
    plates = [
        {"thickness": f"{random.uniform(0.8, 2.5) * size} mm", "material": str(name)}
        for name in random.choice(["C45", "42CrMo4", "GJL-250", "AlZnMgCu1.5"], 2)
    ]
    case = {
        "kind": "bolted-joint",
        "thread": f"M{size}",
        "bolt_class": str(random.choice(["8.8", "8.8", "10.9"])),
        "plates": plates,
        "torque": f"{random.uniform(0.4, 1.6) * force * 0.14 * size} N*mm",
        "tightening_factor": random.uniform(1.2, 1.8),
        "external_load": f"{random.uniform(0.05, 0.6) * force} N",
        "transverse_load": f"{random.uniform(0, 0.03) * force} N",
        "cyclic": seed % 2 == 0,
        "rolled_after_heat_treatment": seed % 4 == 0,
        "required_safety_factor": float(random.choice([1, 1.2])),
    }
    if seed % 3 == 0:
        case |= {"joint": "tapped", "tapped_material": "GJL-250"}
        case["engagement"] = f"{random.uniform(0.8, 1.8) * size} mm"
    if seed % 5 == 0:
        case |= {"eccentricity": f"{0.2 * size} mm", "max_temperature": "80 degC"}
    return case


@pytest.mark.parametrize("seed", range(16))
def test_more_load_never_raises_a_factor(seed):
    lighter = run(random_case(seed))
    for key in "external_load", "transverse_load":
        heavier = run(random_case(seed), **{key: f"{1.3 * lighter.inputs[key]} N"})
        assert [name for name, f in factors(heavier).items() if f > factors(lighter)[name]] == []


@pytest.mark.parametrize("seed", range(16))
def test_the_ends_of_the_window_pass_and_are_tight_or_the_conflict_is_named(seed):
    case = random_case(seed)
    result = run(case)
    if result["safe_torque"].value is None:
        assert result.verdict.status == "fail"
        assert any("which is too much for " in text for text in result.warnings)
        return
    for name, beyond in ("safe_torque", 1.001), ("min_torque", 0.999):
        torque = result.number(name)
        printed = format_quantity(torque, "N*m", rounding=result[name].rounding)
        assert run(case, torque=printed).verdict.status != "fail"
        assert run(case, torque=f"{beyond * torque} N*m").verdict.status == "fail"
    del case["torque"]
    for name in "safe_preload", "required_preload":
        assert run(case, preload=f"{result.number(name)} N").verdict.status != "fail"


def test_the_advice_passes_every_check_when_followed():
    cases = [*map(random_case, range(24)), UNTIGHTENED, UNTIGHTENED | {"yield_share": 0.2}]
    changed = keys_that_advice_changes(run, cases)
    assert changed >= {"torque", "yield_share", "external_load", "engagement", "bolt_class"}


@pytest.mark.parametrize("case", [COUPLING | {"external_load": "9 kN"}, COVER], ids=["B2", "B5"])
def test_each_closed_form_result_has_a_formula_that_gives_its_value(case):
    result = run(case)
    inputs, screw = result.inputs, thread(result.inputs["thread"])
    searched = "safe_*", "min_torque", "required_*", "breaking_*", "*load_factor", "preload_loss"
    assert_each_result_has_a_formula(
        result, (*searched, "grip", "head_area", "*_ratio", "unit_compliance")
    )
    is_cover = case is COVER
    outer, inner = inputs["bearing_diameter"], inputs["chamfer_diameter"] or inputs["hole_diameter"]
    modulus = 205e9 if is_cover else 110e9
    in_words = {
        **{"d": screw.diameter, "d_2": screw.pitch_diameter, "d_3": screw.root_diameter},
        **{"P": screw.pitch, "A_s": screw.stress_area, "R_p": 940e6, "d_W": outer, "n": 1},
        **{"c_S": 0.4 if is_cover else 0.5, "w": 1 + is_cover, "E_P": modulus, "E_M": modulus},
        **{"F_T": 0, "F_Q": 0, "F_P": 0, "k": 1, "β": 0.035 / (205e9 * 112869e-12)},
        "d_K": 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2),
        "σ_a": result.checks["fatigue"].demand if is_cover else 0,
    }
    assert_formulas_give_the_results(result, in_words, untested=["stripping_load"])
