"""Against the tabulated section properties of a round bar of 50 mm."""

import pytest

from models.notches.nominal import load_at


@pytest.mark.parametrize(
    ("loading", "section"),
    [("tension", 19.63e-4), ("bending", 12.27e-6), ("torsion", 24.54e-6)],  # A, W and Wp
)
def test_the_load_is_the_stress_times_the_section_property(loading, section):
    assert load_at(loading, 0.05, 80e6) == pytest.approx(80e6 * section, rel=5e-4)  # four digits
