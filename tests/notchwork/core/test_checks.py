"""The rules by which checks give a verdict."""

import json
import math

import pytest

import fem
from fem.errors import Stop
from models import Equation
from models.equation import ratio
from notchwork.core.checks import Check, Checklist
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.running import calculate
from notchwork.core.schema import MeshedCase
from notchwork.core.sheet import Sheet

WORDS = {"unit": "N", "basis": "published", "failure": "It breaks", "advice": "Lower load"}


def checklist(required=1.0, **checks):
    found = Checklist(required)
    for name, (demand, capacity, *doubts) in checks.items():
        found.add(name, name.title(), demand=demand, capacity=capacity, doubts=doubts, **WORDS)
    return found


def new_sheet():
    return Sheet("any", MeshedCase(), True, lambda _: None)


def enter_peak(sheet, value, error, status, reason=None):
    estimate = fem.Estimate(value, error, status, None, (value or 1.0,))
    sheet.estimate("peak", "Peak", fem.Refinement({"peak": estimate}, (9,), None, "why", reason))


@pytest.mark.parametrize(
    ("demand", "capacity", "factor", "status"),
    [
        (4, 6, 1.5, "pass"),
        (4, 4, 1.0, "pass"),
        (4, 3.9999, 0.999975, "fail"),
        (0, 5, None, "pass"),
        (4, 0, 0.0, "fail"),
        (4, -1, 0.0, "fail"),
        (0, -1, 0.0, "fail"),
        (math.inf, 5, 0.0, "fail"),
        (None, 5, None, "doubtful"),
        (math.nan, 5, None, "doubtful"),
        (4, math.nan, None, "doubtful"),
        (4, math.inf, None, "doubtful"),
    ],
)
def test_a_check_sets_capacity_against_demand(demand, capacity, factor, status):
    check = checklist(load=(demand, capacity)).made["load"]
    assert check.safety_factor == pytest.approx(factor)
    assert check.status == status
    assert check.advice == ("Lower load" if status == "fail" else "")
    assert Check.from_dict(json.loads(json.dumps(check.to_dict(), allow_nan=False))) == check


@pytest.mark.parametrize(
    ("checks", "status", "governing"),
    [
        ({}, "none", None),
        ({"a": (1, 3), "b": (1, 2), "idle": (0, 1)}, "pass", "b"),
        ({"a": (1, 2), "b": (1, 9, "it is extrapolated")}, "doubtful", "b"),
        ({"a": (1, 0.9), "b": (1, 0.5, "it is extrapolated"), "c": (None, 1)}, "fail", "b"),
    ],
)
def test_the_worst_check_governs(checks, status, governing):
    verdict = checklist(**checks).verdict()
    assert verdict.status == status
    assert verdict.governing == governing


def test_the_summary_tells_breaking_from_too_small_a_margin():
    broken = checklist(1.5, load=(1000, 999)).verdict()
    assert broken.summary == "It breaks: the safety factor is 0.99, and 1.5 is required."
    narrow = checklist(1.5, load=(1000, 1200)).verdict()
    assert narrow.status == "fail"
    assert narrow.summary.startswith("The margin is too small for load")


def test_a_mode_is_either_checked_or_not():
    found = checklist(load=(1, 2))
    found.skip("load", "Give more.")
    found.skip("wear", "Give more.")
    assert list(found.skipped) == ["wear"]
    found.add("wear", "Wear", demand=1, capacity=2, **WORDS)
    assert not found.skipped


def test_the_mesh_error_counts_against_a_value():
    sheet = new_sheet()
    enter_peak(sheet, 200.0, 0.01, "converged")
    evidence = sheet.evidence("peak")
    assert evidence.low == pytest.approx(198)
    assert evidence.high == pytest.approx(202)
    assert evidence.basis == "fem"
    assert not evidence.doubts
    assert evidence.through(lambda stress: 1 / stress).low == pytest.approx(1 / 202)


@pytest.mark.parametrize(("value", "status"), [(200.0, "unsettled"), (None, "singular")])
def test_a_value_that_has_not_settled_is_doubted(value, status):
    sheet = new_sheet()
    enter_peak(sheet, value, None, status, Stop.TOO_MANY_UNKNOWNS)
    assert sheet.evidence("peak").doubts
    assert not sheet.converged


@pytest.mark.parametrize(("length", "is_inside"), [(2.0, True), (4.0, False)])
def test_an_extrapolation_is_doubted_even_where_it_brings_no_warning(length, is_inside):
    equation = Equation(
        "area",
        "a book",
        "",
        lambda a, b: a * b,
        {"a": "m", "b": "m"},
        "m^2",
        [ratio("a", "b", 1, 3)],
    )
    sheet = new_sheet()
    sheet.quiet_equation("area", "Area", equation, a=length, b=1.0)
    evidence = sheet.evidence("area", scatter=0.2)
    assert not sheet.notices
    assert (not evidence.doubts) == is_inside
    assert evidence.high == pytest.approx(length / 0.8)  # the equation may be 20 % low
    assert evidence.low == pytest.approx(length / 1.2)


@pytest.mark.parametrize("error", [fem.SolverError("no balance"), MemoryError()])
def test_a_check_does_not_pass_if_the_analysis_breaks_off(error):
    def work(_, sheet):
        sheet.checks.add("load", "Load", demand=1, capacity=2, **WORDS)
        raise error

    kind = Kind("notchwork.kinds.solid.kind", "", MeshedCase, work, {})
    result = calculate(kind, MeshedCase(), with_fem=True, progress=lambda _: None)
    assert result.verdict.status == "doubtful"
    assert not result.converged
    assert result._notices[0].code is Code.NOT_CONVERGED
    assert (result._notices[0].stop is Stop.OUT_OF_MEMORY) == isinstance(error, MemoryError)
