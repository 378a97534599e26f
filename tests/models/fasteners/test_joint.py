import numpy as np
import pytest
from scipy.integrate import quad

from models.fasteners import joint
from models.fasteners.threads import thread


def test_the_cone_is_the_integral_of_its_sections():
    def area(z):
        return np.pi / 4 * ((0.013 + 2 * z * np.tan(np.pi / 6)) ** 2 - 0.0085**2)

    expected = 206e9 / (2 * quad(lambda z: 1 / area(z), 0, 0.0105)[0])
    assert joint.cone_stiffness(0.013, 0.0085, 0.021, 206e9) == pytest.approx(expected)
    # The 30° cone under a washer of 1.5 d is known to follow Wileman's FEM to a few per cent.
    cone = joint.cone_stiffness(0.015, 0.010, 0.020, 206e9)
    assert joint.wileman_stiffness(0.010, 0.020, 206e9) == pytest.approx(cone, rel=0.05)


def test_the_stripping_areas_are_those_of_fed_std_h28_at_basic_sizes():
    m10 = thread("M10")  # its minor diameter is 8.376 mm, to the four digits of the tables
    assert joint.shear_area(m10, 0.012) == pytest.approx(0.875 * np.pi * 0.010 * 0.012)
    assert joint.bolt_shear_area(m10, 0.012) == pytest.approx(
        0.75 * np.pi * 8.376e-3 * 0.012, rel=1e-4
    )
