"""A round shaft against hand calculations, and against the exact waves in a bar."""

import math

import pytest

from models.shaftline import shafts
from models.shaftline.line import Inertia, Shaft, assemble

FIVE_DIGITS = 1e-4  # the hand calculations are rounded


def test_a_tube_of_100_by_60_mm():
    # Ip = π (100⁴ − 60⁴)/32 = 8.5451e6 mm⁴
    assert shafts.torsional_stiffness(80e9, 2.0, 0.1, 0.06) == pytest.approx(341_805, FIVE_DIGITS)
    assert shafts.section_modulus(0.1, 0.06) == pytest.approx(170.90e-6, FIVE_DIGITS)
    mass = 7850 * 2.0 * math.pi * (0.05**2 - 0.03**2)
    assert shafts.own_inertia(7850, 2.0, 0.1, 0.06) == pytest.approx(mass * (0.05**2 + 0.03**2) / 2)


@pytest.mark.parametrize("mode", [1, 2, 3])
def test_the_elements_needed_give_a_free_bars_frequency_to_one_percent(mode):
    exact = mode * math.pi / 10.0 * math.sqrt(80e9 / 7850)
    bar = Shaft(
        "bar",
        "a",
        "b",
        shafts.torsional_stiffness(80e9, 10.0, 0.2),
        inertia=shafts.own_inertia(7850, 10.0, 0.2),
    )
    bar = bar._replace(elements=shafts.elements_needed(bar, exact))
    line = assemble([Inertia("a", 0), Inertia("b", 0)], [bar])
    error = line.modes.frequencies[mode - 1] / exact - 1
    assert 0 < error < 0.01
    # The next term of the series is φ²/80 of the first, or 0.3 %.
    assert shafts.frequency_error(bar, exact) == pytest.approx(error, rel=0.01)
