"""The verdict on a bolt without FEM: its checks, their evidence, the advice and the limits."""

from dataclasses import replace

import numpy as np
import pytest
from answers import factors
from joints import keys_that_advice_changes
from shapes import ROOT

import notchwork
from notchwork.core.results import Value
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.bolt_loosening import capacities
from notchwork.kinds.fasteners.bolt_loosening.paper import PaperModel
from notchwork.kinds.running import check_case, read_keys

PAPERS_JOINT = {
    "thread": "M16",
    "preload": "35 kN",
    "shank_length": "15 mm",
    "free_thread_length": "3 mm",
    "first_thread_share": 0.3,
}
LONG_BOLT = {
    "preload": "70 kN",
    "shank_length": "35 mm",
    "free_thread_length": "10 mm",
    "head_friction": 0.14,
    "first_thread_share": None,
}
SMALL_BOLT = {
    "thread": "M6",
    "shank_length": "3 mm",
    "free_thread_length": "2 mm",
    "plate_friction": 0.3,
    "head_friction": 0.176,
}
FOLDER = ROOT / "examples/loosening"
RECORDS = [
    record | {"file": str(FOLDER / record["file"])}
    for record in read_keys(FOLDER / "synthetic-tests.toml")["records"]
]


def run(**keys):
    return notchwork.run({"kind": "bolt-loosening"} | PAPERS_JOINT | keys, fem=False)


def test_a_case_without_loads_has_no_verdict():
    result = run()
    assert result.verdict.status == "none"
    assert {"plate_slip", "loosening", "assembly_yield", "fatigue"} <= set(result.not_checked)


def test_a_long_bolt_loosens_though_eq_1_gives_it_a_factor_of_five():
    result = run(**LONG_BOLT, slip="0.7 mm")
    assert result.verdict.status == "fail"
    assert result.verdict.governing == "loosening_by_slip"
    assert result.number("critical_slip") == pytest.approx(5.53 * 0.7e-3, rel=1e-3)
    # FEM gives 0.97, and the fit may fall short of that by twice its error.
    error = result["calibrated_critical_slip"].error
    assert 0.97 * (1 - 2 * error) < result.number("slip_safety_factor") <= 0.97
    assert result.number("elastic_critical_slip") <= 0.97 * 0.7e-3
    assert result["required_preload"].value is None


def test_the_plates_slip_before_the_bolt_loosens():
    result = run(**SMALL_BOLT, preload="5002 N", transverse_load="2 kN")
    assert result.verdict.status == "fail"
    assert result.verdict.governing == "plate_slip"
    assert factors(result)["plate_slip"] == pytest.approx(0.3 * 5002 / 2000)
    assert result.number("load_safety_factor") == pytest.approx(0.476 * 5002 / 2000)
    assert result.number("required_preload") == pytest.approx(2000 / 0.3)


@pytest.mark.parametrize("load", [{"transverse_load": "1 kN"}, {}])
def test_no_bolt_bears_an_impossible_preload(load):
    result = run(**SMALL_BOLT, **load, preload="60 kN")
    assert result.verdict.status == "fail"
    assert result.checks["assembly_yield"].safety_factor < 640 / 2985  # the stress in MPa


def test_the_yield_preload_is_that_of_vdi_2230():
    # Its table gives 20.2 kN, to three digits, at 90 % of yield.
    result = run(thread="M8x1", preload="10 kN", thread_friction=0.12, bolt_class="8.8")
    assert 0.9 * result.checks["assembly_yield"].capacity == pytest.approx(20.2e3, rel=0.005)


def test_a_slip_that_needs_too_much_preload_names_the_conflict():
    result = run(slip="2 mm")
    assert result["required_preload"].value is None
    assert result["permissible_preload"].value is None
    (conflict,) = (text for text in result.warnings if "no preload passes" in text)
    assert "loosening by the slip needs" in conflict
    assert "too much for yield" in conflict


def test_a_small_slip_needs_a_real_preload():
    # FEM gives 0.103 mm at 35 kN, so 0.14 mm needs 47.6 kN or more.
    result = run(slip="0.14 mm", bolt_class="10.9")
    assert 47.6e3 < result.number("required_preload") < result.number("yield_preload")


@pytest.mark.parametrize(
    "evidence",
    [
        {"records": RECORDS},
        {"measured_critical_slip": "0.3154 mm"},
        {"head_compliance": "0.91e-4 / (kN*mm)"},
    ],
    ids=lambda keys: next(iter(keys)),
)
def test_the_users_own_tests_come_before_the_fit(evidence):
    assert run(slip="0.3 mm").verdict.status == "fail"
    result = run(slip="0.3 mm", **evidence)
    assert result.verdict.status == "pass"
    assert result.checks["loosening_by_slip"].basis == "test"
    # The records carry noise of 10 N, which moves each knee by up to about 1 %.
    assert result.number("slip_safety_factor") == pytest.approx(0.3154 / 0.3, rel=0.01)


def test_a_bad_test_comes_before_the_fit_too():
    assert run(slip="0.06 mm").verdict.status == "pass"
    assert run(slip="0.06 mm", measured_critical_slip="0.05 mm").verdict.status == "fail"
    slippery = run(slip="0.06 mm", transverse_load="5 kN", measured_slip_load="7 kN")
    assert factors(slippery)["plate_slip"] == pytest.approx(3.5 / 5)
    assert factors(slippery)["loosening_by_load"] == pytest.approx(7 / 5)
    assert slippery.checks["loosening_by_slip"].status == "fail"


def test_records_lend_no_margin_outside_their_preloads():
    above = run(records=RECORDS, slip="0.35 mm", preload="45 kN")
    assert above.verdict.status == "fail"
    assert above["required_preload"].value is None
    below = run(records=RECORDS, slip="0.05 mm", preload="8 kN")
    assert below.verdict.status == "doubtful"
    assert below.number("required_preload") == pytest.approx(15e3)


@pytest.mark.parametrize(
    "keys",
    [
        LONG_BOLT | {"preload": "30 kN", "slip": "0.8 mm", "head_compliance": "0.91e-4 / (kN*mm)"},
        LONG_BOLT | {"slip": "0.5 mm"},
        {"slip": "0.01 mm", "shank_length": "0.1 mm"},
        {"slip": "0.05 mm", "hole_diameter": "30 mm"},
        {"slip": "4 mm", "shank_length": "200 mm", "preload": "20 kN"},
        {"transverse_load": "1 kN", "hole_diameter": "23.5 mm"},
        {"transverse_load": "1 kN", "youngs_modulus": "70 GPa"},
    ],
    ids=[
        "another joint's compliance",
        "bent past yield",
        "extrapolated",
        "no bearing face",
        "plates hit the bolt",
        "head pulls through",
        "no steel",
    ],
)
def test_what_the_models_cannot_vouch_for_is_doubtful(keys):
    assert run(**keys).verdict.status == "doubtful"


def taut(slip):
    """Of the paper's joint: a string's stiffness of 1.2 F/ln, beside the bolt's μw F/(slip/2)."""
    return 2 * 0.2 / (0.2 / (slip / 2) + 1.2 / 0.018)


@pytest.mark.parametrize(
    ("contact", "status", "capacity", "doubtful"),
    [
        (0.215e-3, "converged", taut(0.215e-3 * 0.94), False),
        (0.215e-3, "unsettled", taut(0.215e-3 * 0.94), True),
        (0.120e-3, "unsettled", 0.1e-3, False),
        (0.105e-3, "converged", 0.1e-3, False),
        (0.080e-3, "converged", taut(0.080e-3 * 0.94), False),
    ],
)
def test_3d_contact_counts_with_its_error_against_it(contact, status, capacity, doubtful):
    kind, case = check_case({"kind": "bolt-loosening", "slip": "0.15 mm"} | PAPERS_JOINT, ROOT)
    sheet = Sheet(kind.name, case, True, print)
    closed = Value(0.1e-3, "m", "", error=0.0, status="converged")
    sheet.put("fem_critical_slip", closed)
    sheet.put("contact_critical_slip", replace(closed, value=contact, error=0.06, status=status))
    found = capacities.slip_capacity(case, sheet, PaperModel(0.3, None, [], 1e-4, 3e-4, 5e-5))
    assert found.resistance.at(case.preload) == pytest.approx(capacity)
    assert bool(found.doubts) == doubtful


def random_joints(count, seed):
    """Joints within the fit's range, with loads and slips on both sides of their limits."""
    random = np.random.default_rng(seed)
    for _ in range(count):
        size = random.choice([5, 8, 12, 20, 30])
        preload = size**2 * random.uniform(60, 560)
        keys = {
            "thread": f"M{size}",
            "preload": f"{preload} N",
            "shank_length": f"{size * random.uniform(0.5, 4)} mm",
            "free_thread_length": f"{size * random.uniform(0, 1.5)} mm",
            "head_friction": random.uniform(0.08, 0.25),
            "plate_friction": random.uniform(0.1, 0.5),
            "bolt_class": str(random.choice(["8.8", "10.9", "A2-70"])),
            "required_safety_factor": random.choice([1.0, 1.3]),
            "transverse_load": f"{preload * random.uniform(0.02, 0.3)} N",
        }
        if random.random() < 0.7:
            keys["slip"] = f"{size * random.uniform(0.001, 0.012)} mm"
        if random.random() < 0.2:
            keys["measured_slip_load"] = f"{preload * random.uniform(0.2, 0.7)} N"
        if random.random() < 0.2:
            keys["measured_critical_slip"] = f"{size * random.uniform(0.003, 0.02)} mm"
        yield keys


def scaled(keys, name, factor):
    number, _, unit = str(keys[name]).partition(" ")
    return keys | {name: f"{factor * float(number)} {unit}"}


def test_more_load_or_slip_never_raises_a_factor():
    for keys in random_joints(30, seed=1):
        before = factors(run(**keys))
        for name in {"transverse_load", "slip"} & set(keys):
            after = factors(run(**scaled(keys, name, 1.2)))
            assert [check for check in before if after[check] > before[check]] == [], keys


def test_each_limit_passes_when_it_is_typed_back_in():
    recorded = [{"records": RECORDS, "slip": f"{slip} mm"} for slip in (0.1, 0.183, 0.3)]
    tried = 0
    for keys in [*random_joints(60, seed=2), *recorded]:
        result = run(**keys)
        for name in "required_preload", "permissible_preload":
            if preload := result[name].value:
                again = run(**keys | {"preload": f"{preload} N"})
                assert again.verdict.status == "pass", (name, keys)
                tried += 1
    assert tried > 40


def test_a_little_less_than_the_required_preload_fails():
    for keys in {"slip": "0.06 mm"}, {"transverse_load": "9 kN"}:
        preload = run(**keys).number("required_preload")
        assert run(**keys, preload=f"{0.999 * preload} N").verdict.status == "fail"


def test_the_advice_passes_every_check_when_followed():
    slipping = [{"slip": slip} for slip in ("0.11 mm", "0.3 mm")]
    cases = [*random_joints(30, seed=3), *slipping]
    changed = keys_that_advice_changes(lambda keys: run(**keys), cases)
    assert changed >= {"preload", "transverse_load", "slip"}


def test_a_longer_grip_bears_more_slip():
    result = run(slip="0.3 mm")
    assert "longer grip" in result.checks["loosening_by_slip"].advice
    assert run(slip="0.3 mm", shank_length="50 mm").checks["loosening_by_slip"].status == "pass"


def test_a_thin_nut_strips_and_a_slip_that_repeats_breaks_the_bolt():
    assert run(bolt_class="8.8", nut_height="3 mm").checks["stripping"].status == "fail"
    assert run(slip="0.08 mm", cyclic=True).verdict.governing == "fatigue"
