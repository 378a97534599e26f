"""The printed numbers of Ogasawara et al., ISO and VDI."""

import pytest

from notchwork.verification.runner import suites


@pytest.mark.parametrize(
    ("name", "count"),
    [("tapped-hole", 13), ("fasteners", 15), ("thread-limits", 6), ("bolted-joint", 33)],
)
def test_suite(name, count):
    tests = [check for check in suites()[name].run() if check.role == "test"]
    assert len(tests) == count
    assert [check for check in tests if check.verdict != "pass"] == []
