"""The slipper's closed forms, against scans and sums by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pumps import SLIPPER

from models.pump.pads import Circle
from models.pump.restrictors import Restrictor


def test_the_slippers_least_losses_are_where_a_scan_finds_them():
    films = np.linspace(0.5e-6, 3e-6, 2501)
    best = films[np.argmin([SLIPPER.film_loss(film) for film in films])]
    assert SLIPPER.best_film == pytest.approx(best, abs=1e-9)  # the scan's step
    ratios = np.linspace(0.05, 0.99, 941)
    slippers = [replace(SLIPPER, pad=Circle(0.0105, ratio * 0.0105)) for ratio in ratios]
    for film in 1.2e-6, 5e-6:  # the second is bound by the need to float
        losses = [s.film_loss(film) if s.balance_ratio >= 1 else math.inf for s in slippers]
        assert SLIPPER.best_pocket_ratio(film) == pytest.approx(ratios[np.argmin(losses)], abs=1e-3)
    assert replace(SLIPPER, pad=Circle(0.008, 0.006)).best_pocket_ratio(1e-6) is None


def test_a_slipper_floats_on_the_film_that_passes_its_feed():
    """By hand: 3261.3 N over 267.17 mm² is 12.207 MPa, and the orifice passes 0.28221 cm³/s."""
    running = SLIPPER.running(Restrictor("orifice", 1e-4, 0.1, 0.6, 8e-4, 1e3), 3e-7, 0.1)
    assert running.floats
    assert running.leakage == pytest.approx(3 * 0.28221e-6, rel=1e-3)  # the digits carried
    assert running.film == pytest.approx(2.1257e-6, rel=1e-3)


def test_a_slipper_that_is_too_small_rubs_with_the_load_that_is_left():
    """By hand: 14 MPa on 193.51 mm² lifts 2709.1 N of 3261.3 N, sliding at 3.6254 m/s."""
    small = replace(SLIPPER, pad=Circle(0.009, 0.00675))
    rubbing, frictionless = (small.running(None, 3e-7, friction) for friction in (0.1, 0.0))
    assert not rubbing.floats
    assert rubbing.contact_force == pytest.approx(552.2, rel=2e-3)  # the digits carried
    solid = rubbing.friction_power - frictionless.friction_power
    assert solid == pytest.approx(3 * 0.1 * 552.2 * 3.6254, rel=2e-3)
