"""Howland's hole in a long strip: peak over gross stress."""

from notchwork.verification.runner import suites


def test_peaks():
    checks = list(suites()["howland"].run())
    assert [check.verdict for check in checks] == ["pass"] * 5, checks
