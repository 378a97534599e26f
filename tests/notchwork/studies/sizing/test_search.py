"""The search on a made-up kind, whose closed form and "FEM" are functions with known answers."""

import math
from dataclasses import replace

import pytest

import notchwork
from notchwork.core.notices import Code
from notchwork.core.results import Value
from notchwork.kinds.registry import kind_named

BAR = {"kind": "u-groove", "large_diameter": "60 mm", "small_diameter": "40 mm", "radius": "4 mm"}
ERROR = 0.004
LIMIT = 100 * (1 + ERROR)  # which a true stress of 100 just meets


@pytest.fixture
def size(monkeypatch):
    """Sizes a part whose stress is `closed(r, d)` without FEM and `true(r, d)` with it [mm]."""

    def call(closed, true, vary="radius=1 mm..10 mm", converges=lambda r: True, **options):
        def calculate(case, sheet):
            r, d = 1e3 * case.radius, 1e3 * case.small_diameter
            sheet.add("guess", "Guess", closed and closed(r, d), approximates="stress")
            sheet.add("cost", "Cost", 2 * r + d)
            name = "guess"
            if sheet.with_fem:
                name = "stress"
                status = "converged" if converges(r) else "unsettled"
                sheet.put(name, Value(float(true(r, d)), "", "Stress", ERROR, status))
                if not converges(r):
                    sheet.warn(Code.NOT_CONVERGED, "no", about=name)
            found = sheet.evidence(name)
            words = {"unit": "", "basis": found.basis, "failure": "It breaks", "advice": ""}
            sheet.checks.add(
                "strength",
                "Strength",
                demand=found.high,
                capacity=LIMIT,
                doubts=found.doubts,
                **words,
            )

        kind = replace(kind_named("u-groove"), calculate=calculate)
        monkeypatch.setattr("notchwork.kinds.running.kind_named", lambda _: kind)
        return notchwork.size(BAR, vary, **options)

    return call


def falling(r, _):
    """100 at r = 4."""
    return 200 / math.sqrt(r)


def assert_just_above_4_mm(found):
    # The margin may be the mesh tolerance of 1 %, which is 2 % of r.
    assert 0.004 <= found.sized["radius"] <= 0.004 * 1.021
    assert found.result.verdict.status == "pass"


@pytest.mark.parametrize(
    "closed",
    [
        lambda r, _: 140 / r**0.5,  # far on the unsafe side
        lambda r, _: 300 / r**0.5,
        lambda r, _: 150 / r**0.2,  # with the wrong slope
        lambda r, _: 50 / r**0.5,  # by which all would pass
        lambda r, _: 900 / r**0.5,  # by which nothing would
        None,  # as for a user's own solid
    ],
)
def test_a_poor_closed_form_is_corrected_in_five_runs(size, closed):
    found = size(closed, falling)
    assert_just_above_4_mm(found)
    assert found.fem_runs <= 5


def test_scatter_between_meshes_does_not_lead_to_an_unsafe_answer(size):
    for phase in range(6):

        def true(r, d, phase=phase):
            return falling(r, d) * (1 + 0.003 * math.sin(1000 * r + phase))

        found = size(lambda r, _: 190 / r**0.45, true)
        assert true(1e3 * found.sized["radius"], 0) <= 100
        assert found.sized["radius"] <= 0.004 * 1.027  # 1 % of margin, and 0.3 % of scatter
        assert found.fem_runs <= 5


def test_a_jump_is_found_by_halving(size):
    found = size(falling, lambda r, _: 50 if r >= 7 else 1e5)
    assert 0.007 <= found.sized["radius"] <= 0.007 * 1.03 or "stopped after" in found.warnings[0]
    assert found.result.verdict.status == "pass"


def test_a_run_that_does_not_converge_is_no_answer(size):
    found = size(falling, falling, converges=lambda r: r > 6)
    assert 0.006 < found.sized["radius"] < 0.0062
    assert found.result.converged
    assert "not converged" in found.findings[0]
    never = size(falling, falling, converges=lambda r: False)
    assert never.outcome == "none"
    assert never.sized == {}
    assert never.warnings == ()  # it gave up before it had run out of runs


def test_all_and_nothing_are_confirmed(size):
    everything = size(falling, falling, "radius=5 mm..9 mm")
    assert everything.outcome == "all"
    assert everything.sized == {"radius": 0.005}
    nothing = size(falling, falling, "radius=1 mm..3 mm")
    assert nothing.outcome == "none"
    assert nothing.blocking == ("strength",)
    assert nothing.result.inputs["radius"] == 0.003
    assert nothing.result["stress"].status == "converged"


def test_a_resonance_between_two_scanned_values_is_found(size):
    def resonance(r, _):
        return 50 + 60 / math.hypot(1, (r - 5.07) / 0.01)  # above the limit within ± 0.0066 mm

    found = size(resonance, None, fem=False)
    assert found.crossings == 2
    assert found.sized == {"radius": 0.005063}


def test_a_choice_that_fem_allows_is_not_skipped(size):
    choices = "radius=2 mm, 3 mm, 4.5 mm, 6 mm, 8 mm"
    assert size(lambda r, _: 240 / r**0.5, falling, choices).sized == {"radius": 0.0045}
    assert size(lambda r, _: 150 / r**0.5, falling, choices).sized == {"radius": 0.0045}


@pytest.mark.parametrize("closed", [lambda r, d: 1500 / (r**0.4 * d**0.6), None])
def test_an_optimum_is_corrected_by_fem(size, closed):
    """Under r d = 200, the sum 2 r + d is least at r = 10 and d = 20."""
    vary = ["radius=2 mm..30 mm", "small_diameter=5 mm..50 mm"]
    found = size(closed, lambda r, d: 100 * math.sqrt(200 / (r * d)), vary, minimise="cost")
    assert 40 <= found.result.number("cost") <= 40 * 1.01  # the mesh tolerance
    assert found.result.verdict.status == "pass"
    assert found.blocking == ("strength",)
    assert found.fem_runs <= 8


def test_an_optimum_over_choices_and_a_range(size):
    vary = {"radius": ["4 mm", "8 mm", "16 mm"], "small_diameter": "5 mm..60 mm"}
    found = size(lambda r, d: LIMIT * 200 / (r * d), None, vary, minimise="cost", fem=False)
    assert found.sized == {"radius": 0.008, "small_diameter": 0.025}
