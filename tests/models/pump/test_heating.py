"""The bound on a film's warming."""

import pytest

from models.pump import heating


def test_throttled_water_warms_by_joules_equivalent():
    """Joule's 772.5 ft of head for 1 °F (recalled) are 4.157 MPa for 1 K."""
    flow = 1e-4
    rise = heating.adiabatic_rise(4.157e6 * flow, flow, 1000, heating.WATER_SPECIFIC_HEAT)
    assert rise == pytest.approx(1, rel=0.01)  # Joule's figure is known to be under 1 % low
