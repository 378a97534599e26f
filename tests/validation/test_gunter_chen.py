"""Gunter and Chen's geared and branched steam-turbine line, to the printed digits."""

from notchwork.verification.runner import suites


def test_natural_frequencies():
    assert [check.verdict for check in suites()["gunter-chen"].run()] == ["pass"] * 3
