"""The printed numbers of Nishimura et al. (2009)."""

from notchwork.kinds.fasteners.bolt_loosening.references import SUITES


def test_table_2_and_eq_1():
    tests = [comparison for comparison in SUITES[0].run() if comparison.role == "test"]
    assert len(tests) == 7
    assert [comparison for comparison in tests if comparison.verdict != "pass"] == []
