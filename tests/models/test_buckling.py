import pytest

from models.buckling import cantilever_buckling_stress


def test_eulers_first_case():
    # F = 2.467 EI/L², as every textbook has it, for a strip of 30 × 4 mm that is 0.5 m long.
    force = 2.467 * 70e9 * (0.03 * 0.004**3 / 12) / 0.5**2
    stress = cantilever_buckling_stress(70e9, length=0.5, thickness=0.004)
    assert stress * 0.03 * 0.004 == pytest.approx(force, rel=2e-4)  # the factor's four digits
