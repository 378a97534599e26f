"""NAFEMS linear elastic benchmarks LE1 and LE10."""

from notchwork.verification.runner import suites


def test_le1_and_le10():
    checks = list(suites()["nafems"].run())
    assert [check.verdict for check in checks] == ["pass"] * 2, checks
