"""CoupledClutches of the Modelica Standard Library."""

import math

import pytest

from notchwork.kinds.driveline.shaft_line.references import MODELICA_EVENTS, coupled_clutches
from notchwork.verification.runner import suites


def test_the_same_events_in_the_same_order():
    events = coupled_clutches().events
    assert [(e.clutch + 1, e.sticks) for e in events] == [row[1:] for row in MODELICA_EVENTS]
    assert [e.time for e in events] == pytest.approx([row[0] for row in MODELICA_EVENTS], abs=1e-3)


def test_final_speeds_meet_the_closed_form():
    checks = [check for check in suites()["coupled-clutches"].run() if "1.5 s" in check.name]
    assert [check.verdict for check in checks if check.role == "test"] == ["pass"] * 2
    first, others = (check for check in checks if check.role == "prediction")
    # The published speeds break the balance of momentum by more than their rounding allows.
    defect = abs(first.reference + 3 * others.reference - (10 + 2 / math.pi))
    assert defect > 4 * 0.5e-5
    assert first.result == pytest.approx(first.reference, abs=defect)
    assert others.result == pytest.approx(others.reference, abs=defect)
