"""Two shaft lines of Friswell et al., to the digits that openTorsion's tests quote."""

from notchwork.verification.runner import suites


def test_natural_frequencies():
    assert [check.verdict for check in suites()["friswell"].run()] == ["pass"] * 8
