"""A misfiring crankshaft, a viscous damper, and the IEEE benchmark generator."""

import pytest

from notchwork.kinds.driveline.shaft_line.service_references import SUITES

ROWS = {"misfire": 13, "viscous-damper": 6, "benchmark-generator": 17}


@pytest.mark.parametrize("suite", SUITES, ids=lambda suite: suite.name)
def test_every_value_is_within_half_a_percent(suite):
    rows = list(suite.run())
    assert len(rows) == ROWS[suite.name]
    assert [row for row in rows if row.verdict != "pass" or abs(row.gap) > 0.005] == []
