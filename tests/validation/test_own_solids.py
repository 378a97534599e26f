"""Whole runs from STEP files, against outside values."""

import pytest

from notchwork.kinds.solid import references


@pytest.mark.parametrize("specimen", ["lug", "thick_plate", "tube", "disc", "bimetal"])
def test_specimen(specimen):
    comparisons = list(getattr(references, specimen)())
    assert comparisons
    assert [row for row in comparisons if row.verdict != "pass"] == []
