import numpy as np
import pytest

from models import laminate


def test_a_laminate_follows_tsai_and_paganos_invariants():
    ply = laminate.Constants(140e9, 10e9, 10e9, 5e9, 5e9, 3e9, 0.3, 0.3, 0.45)
    q11, q22, q12 = np.array([140e9, 10e9, 3e9]) / (1 - 0.09 / 14)
    u1, u4 = (3 * q11 + 3 * q22 + 2 * q12 + 4 * 5e9) / 8, (q11 + q22 + 6 * q12 - 4 * 5e9) / 8
    found = laminate.homogenise(ply, np.radians([0, 45, -45, 90]))
    assert (found.e1, found.nu12) == pytest.approx(((u1**2 - u4**2) / u1, u4 / u1))
    assert found.g13 == pytest.approx(2 / (1 / 5e9 + 1 / 3e9))  # plies in series
    assert found == pytest.approx(laminate.round_average(ply))
    assert laminate.homogenise(ply, [0]) == pytest.approx(ply)
    assert laminate.anisotropy(ply, [0, np.pi / 2]) > 0.5
