import numpy as np
import pytest

from models.fasteners import designations
from models.fasteners.stripping import Engagement
from models.fasteners.threads import thread
from models.fasteners.tolerances import limits

METRIC = [f"M{size}x{pitch}" for size, pitches in designations._METRIC.items() for pitch in pitches]


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("M1.6", (1.496, 1.291, 1.321, 1.458)),
        ("M3", (2.874, 2.58, 2.599, 2.775)),
        ("M8x1", (7.794, 7.212, 7.153, 7.5)),
        ("M16", (15.682, 14.503, 14.21, 14.913)),
    ],
)
def test_metric_limits_are_those_of_public_tables(name, table):
    assert 1e3 * np.array(limits(thread(name))) == pytest.approx(table, abs=0.0005)  # last digit


@pytest.mark.parametrize("name", METRIC)
def test_each_metric_tolerance_lies_near_the_formula_of_its_standard(name):
    screw = thread(name)
    size, pitch = 1e3 * screw.diameter, 1e3 * screw.pitch
    top = next(end for end in (2.8, 5.6, 11.2, 22.4, 45, 90) if size <= end)
    on_pitch = 90 * pitch**0.4 * (top / 2**0.5) ** 0.1
    allowance = 15 + 11 * pitch
    on_minor = 230 * pitch**0.7 if pitch >= 1 else 433 * pitch - 190 * pitch**1.22
    basic = screw.diameter, screw.pitch_diameter, screw.minor_diameter, screw.pitch_diameter
    formulas = [
        allowance + 180 * pitch ** (2 / 3) - 3.15 / pitch**0.5,
        allowance + on_pitch,
        on_minor,
        1.32 * on_pitch,
    ]
    # The tables round to preferred numbers, which are 6 % apart. They have no grade 6 for the
    # finest holes, whose copies give more than the formula.
    slack = 0.07 if pitch > 0.25 else 0.3
    assert 1e6 * np.abs(np.subtract(limits(screw), basic)) == pytest.approx(formulas, rel=slack)


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("1/4-20", (0.2408, 0.2127, 0.207, 0.2224)),
        ("1/2-13", (0.4876, 0.4435, 0.434, 0.4565)),
        ("#10-32", (0.1831, 0.1658, 0.164, 0.1736)),
        ("1/4-28-3A/3B", (0.2435, 0.2243, 0.219, 0.23)),
    ],
)
def test_inch_limits_are_those_of_the_handbooks(name, table):
    # The table is recalled, and not copied. It gives a hole's minor diameter to three digits.
    assert np.array(limits(thread(name))) / 0.0254 == pytest.approx(table, abs=0.0005)


def engagement(name="M10", length=0.01, hole_shear=186e6, width=0.04, **others):
    return Engagement(thread(name), length, 480e6, hole_shear, width, 0.15e-3, **others)


def test_a_looser_class_strips_sooner():
    loads = [engagement(f"M10-{fit}").hole_load for fit in ("4H/4h", "6H/6g", "7G/8e")]
    assert loads == sorted(loads, reverse=True)
    assert loads[1] == pytest.approx(214.77 * 186, rel=0.001)  # the area is worked by hand


def test_alexanders_allowances_for_a_nut_as_strong_as_its_bolt():
    nut = engagement(hole_shear=480e6, width=0.016)
    widening = 3.8 * 1.6 - 1.6**2 - 2.61
    assert nut.hole_load == pytest.approx(214.77 * 480 * widening * 0.897, rel=0.001)
    assert nut.bolt_load < 155.8 * 480 * widening


def test_the_length_that_is_needed_bears_the_force():
    length = engagement().length_for(60e3, 60e3)
    assert engagement(length=length).hole_load == pytest.approx(60e3)
    assert engagement(hole_shear=61.5e6, is_laminate=True).length_for(60e3, 60e3) is None
