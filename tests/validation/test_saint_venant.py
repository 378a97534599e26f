"""Saint-Venant's twisted rectangle: τ = T/(α a b²)."""

import numpy as np
import pytest

from models.torsion import rectangle_coefficient
from notchwork.verification.elasticity import ALPHA
from notchwork.verification.runner import suites


def test_series():
    found = rectangle_coefficient(np.array(list(ALPHA), dtype=float))
    assert found == pytest.approx(list(ALPHA.values()), abs=5e-6)  # the printed digits


def test_solid():
    checks = list(suites()["saint-venant"].run())
    assert [check.verdict for check in checks] == ["pass"] * 2, checks
