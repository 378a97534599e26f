import csv
import math
from statistics import NormalDist

import numpy as np
import pytest
from shapes import ROOT

import notchwork
from notchwork.inputs.units import parse
from notchwork.studies.batches import share_of
from notchwork.studies.plan import read_plan

BOLT = str(ROOT / "examples/bolt-loosening.toml")
PAD = str(ROOT / "examples/piston.toml")
PARTS = 600


def test_a_linear_case_fails_as_often_as_its_closed_form_says(cli, tmp_path, figures):
    """The plates slip if μF − Q < 0. With F and Q normal, that difference is normal too."""
    study = tmp_path / "study.toml"
    study.write_text(f"""
        case = '{BOLT}'
        fem = false
        samples = {PARTS}
        limits = ["plate_slip_load >= 5.4 kN"]
        set = {{ preload = "27 kN", plate_friction = 0.2, transverse_load = "5 kN" }}
        [scatter]
        preload = {{ standard_deviation = "2 kN" }}
        transverse_load = {{ standard_deviation = "6 %" }}
    """)
    (batch,) = notchwork.sweep(study, tmp_path, jobs=1).batches
    slipping = batch.failures["plate_slip"]
    exact = NormalDist(0.2 * 27 - 5, math.hypot(0.2 * 2, 0.3)).cdf(0)  # 21.2 %
    assert slipping.interval[0] < exact < slipping.interval[1]
    assert np.ptp(slipping.interval) < 0.075  # 2 × 1.96 × √(p (1 − p) / n) is 0.065

    # Each tolerance is three standard errors of its statistic.
    below_the_mean = batch.failures["plate_slip_load ≥ 5.4 kN"]
    assert below_the_mean.value == pytest.approx(0.5, abs=3 * 0.5 / PARTS**0.5)
    assert batch.failure.failed > max(slipping.failed, below_the_mean.failed)
    load = batch.spreads["plate_slip_load"]
    assert load.mean == pytest.approx(5400, abs=3 * 400 / PARTS**0.5)
    assert load.standard_deviation == pytest.approx(400, rel=3 / (2 * PARTS) ** 0.5)
    assert load.influence["preload"] == pytest.approx(1)
    # In a quotient, the squares of the relative deviations add up.
    share = (2 / 27) ** 2 / ((2 / 27) ** 2 + 0.06**2)
    influence = batch.spreads["least_safety_factor"].influence
    assert list(influence) == ["preload", "transverse_load"]
    assert influence["preload"] == pytest.approx(
        share, abs=3 * 2 * share * (1 - share) / PARTS**0.5
    )

    done = cli("sweep", study, "--out", tmp_path, "--strict")
    assert done.status == 4
    assert f"{batch.failure.failed} of {PARTS} parts fail" in done.out
    assert "preload matters most" in " ".join(done.out.split())
    with (tmp_path / "failures.csv").open(encoding="utf-8-sig") as file:
        failed = {row["check"]: int(row["failed"]) for row in csv.DictReader(file)}
    assert failed["plate_slip"] == slipping.failed
    histogram = figures("plate_slip_load-spread").axes[0]
    assert sum(bar.get_height() for bar in histogram.patches) == PARTS


def test_the_interval_is_clopper_and_pearsons():
    # With no failure, (1 − p)ⁿ = 2.5 % at the upper end; with only failures, pⁿ at the lower.
    assert share_of(["pass"] * 100).interval == pytest.approx((0, 1 - 0.025**0.01))
    assert share_of(["fail"] * 10).interval == pytest.approx((0.025**0.1, 1))
    low, high = share_of(["fail"] * 3 + ["pass"] * 17).interval

    def chance(counts, p):
        return sum(math.comb(20, k) * p**k * (1 - p) ** (20 - k) for k in counts)

    assert chance(range(3, 21), low) == pytest.approx(0.025)
    assert chance(range(4), high) == pytest.approx(0.025)


def test_a_part_that_is_doubtful_or_not_computed_does_not_count_as_sound():
    share = share_of(["fail", "doubtful", None, *["pass"] * 17])
    assert (share.failed, share.undecided) == (1, 2)
    assert share.interval[1] == share_of(["fail"] * 3 + ["pass"] * 17).interval[1]


def drawn(case, name, unit, given, samples=4000):
    plan = read_plan({"case": case, "samples": samples, "scatter": {name: given}})
    return np.array([parse(str(change[name]), unit) for change in plan.changes])


@pytest.mark.parametrize(
    ("case", "name", "unit", "given", "mean", "deviation"),
    [
        (BOLT, "preload", "N", {"plus_minus": "±3 kN"}, 35e3, 3e3 / 3**0.5),
        (BOLT, "preload", "N", {"plus_minus": "3 kN", "distribution": "normal"}, 35e3, 1e3),
        (BOLT, "preload", "N", {"from": "30 kN", "to": "36 kN"}, 33e3, 3e3 / 3**0.5),
        (
            BOLT,
            "preload",
            "N",
            {"standard_deviation": "1 kN", "distribution": "uniform"},
            35e3,
            1e3,
        ),
        (BOLT, "plate_friction", "", {"standard_deviation": "10 %"}, 0.2, 0.02),  # it is assumed
        (PAD, "temperature", "K", {"standard_deviation": "2 degC"}, 303.15, 2),
    ],
)
def test_each_form_of_tolerance(case, name, unit, given, mean, deviation):
    values = drawn(case, name, unit, given)
    assert values.mean() == pytest.approx(mean, abs=3 * deviation / len(values) ** 0.5)
    assert values.std() == pytest.approx(deviation, rel=3 / (2 * len(values)) ** 0.5)


def test_more_samples_start_with_the_same_parts_and_each_design_scatters_about_itself():
    study = {"case": BOLT, "scatter": {"preload": {"plus_minus": "1 kN"}}}
    few = read_plan(study | {"samples": 3}).changes
    assert read_plan(study | {"samples": 5}).changes[:3] == few
    both = read_plan(study | {"samples": 3, "vary": {"preload": ["20 kN", "40 kN"]}}).changes
    preloads = np.array([parse(change["preload"], "N") for change in both])
    assert preloads[3:] - preloads[:3] == pytest.approx([20e3] * 3)


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ({"scatter": {"preload": "2 kN"}}, "give one of"),
        ({"scatter": {"preload": {"plus_minus": 2}}}, "it has no unit"),
        ({"scatter": {"preload": {"plus_minus": "2 mm"}}}, "does not fit"),
        ({"scatter": {"preload": {"plus_minus": "0 kN"}}}, "above zero"),
        ({"scatter": {"preload": {"from": "2 kN"}}}, "give one of"),
        ({"scatter": {"thread": {"plus_minus": 1}}}, "takes no real number"),
        ({"scatter": {"slip": {"plus_minus": "1 um"}}}, "no nominal value"),
        ({"samples": None}, "add samples"),
        ({"method": "latin-hypercube"}, "remove method"),
        ({"limits": ["slip_load = 1 kN"]}, "RESULT<=VALUE"),
        ({"limits": ["slip_load > 1 mm"]}, "does not fit"),
        ({"limits": ["slip_laod > 1 kN"]}, "did you mean 'slip_load'"),
    ],
)
def test_a_wrong_tolerance_is_refused_before_any_work(tmp_path, study, message):
    sound = {
        "case": BOLT,
        "fem": False,
        "samples": 5,
        "scatter": {"preload": {"plus_minus": "5 %"}},
    }
    with pytest.raises(notchwork.InputError, match=message):
        notchwork.sweep(sound | study, tmp_path / "out")
    assert not (tmp_path / "out").exists()
