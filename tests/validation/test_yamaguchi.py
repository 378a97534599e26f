"""The water piston pump of Yamaguchi (1997)."""

import math

import pytest

from notchwork.kinds.pump.references import TABLE_FILM, prototype
from notchwork.verification.runner import suites


def test_the_pocket_pressures_at_the_film_of_table_2_1_3():
    """The expected values were worked out from the paper's tables apart from this code."""
    result = prototype("valve-plate", fem=False, **TABLE_FILM)
    assert result["pressure_ratios"].value == pytest.approx((0.425, 0.906), abs=5e-4)  # 3 digits


def test_displacement():
    turn = prototype("piston-pump", fem=False).number("displacement") * math.tau
    assert turn == pytest.approx(14.15e-6, abs=0.005e-6)  # the last digit of 14.15 cm³


@pytest.fixture(scope="module")
def table():
    return {check.name: check for check in suites()["water-pump"].run()}


def test_the_pressure_ratios_and_s0_pass_and_every_row_has_a_number(table):
    assert [check.verdict for check in table.values() if check.role == "test"] == ["pass"] * 3
    assert all(math.isfinite(check.result) for check in table.values())


@pytest.mark.parametrize(
    "name",
    [
        "At Table 2.1-3's film, force over load, closed form",
        "At Table 2.1-3's film, moment about x over load, closed form",
        "At Table 2.1-3's film, force over load, FEM",
        "At Table 2.1-3's film, moment about x over load, FEM",
        "Table 2.2-2, peak force at the piston's end, closed form",
        "Table 2.2-2, peak force at the piston's end, FEM",
        "Table 2.2-2, peak force at the cylinder's mouth, closed form",
        "Measured efficiency, 2.9 MPa, overall, FEM",
    ],
)
def test_predictions_that_meet_the_paper(table, name):
    assert table[name].verdict == "hit"


def test_rows_that_prove_nothing_are_no_hits(table):
    assert table["Bore of pad 3, as an orifice"].verdict == "fitted"
    assert table["At Table 2.1-3's film, moment about y over load, closed form"].verdict == "fitted"
    assert table["Table 2.2-2, leakage loss (ours: all six pistons), FEM"].verdict == "unlike"


def test_regression_pins_of_the_rows_that_differ(table):
    """Our own earlier results, to the default tolerance. They show change, and prove nothing."""
    pins = {
        "Table 2.1-3, central film h0/H, FEM": 0.617,
        "Table 2.2-2, leakage loss (ours: all six pistons), FEM": 0.0974,
        "Table 2.3-1, slippers' friction loss, FEM": 0.01003,
        "Measured efficiency, 9.8 MPa, overall, FEM": 85.48,
    }
    assert {name: table[name].result for name in pins} == pytest.approx(pins, rel=0.01)
