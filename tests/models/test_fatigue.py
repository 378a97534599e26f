import numpy as np
import pytest

from models import fatigue


@pytest.mark.parametrize("tensile_strength", [350e6, 850e6, 1500e6])
def test_a_sharper_notch_never_has_the_lower_effective_stress(tensile_strength):
    radii = np.geomspace(1e-5, 1e-2, 200)
    peaks = 120e6 * (radii / radii[-1]) ** -0.2
    sensitivity = fatigue.cautious_sensitivity(radii, tensile_strength)
    assert np.all(np.diff(fatigue.effective_stress(peaks, 100e6, sensitivity)) < 0)


def test_a_peak_below_the_nominal_stress_counts_as_it_is():
    assert fatigue.effective_stress(80e6, 100e6, 0.5) == 80e6
