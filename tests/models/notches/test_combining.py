import numpy as np
import pytest

from models.notches.combining import AtOnePoint, OnTensors

ALONG, SHEAR = np.eye(6)[[2]], np.eye(6)[[4]]


def test_on_a_plain_shaft_the_tensors_add_by_the_handbooks_rule():
    sizes = {"tension": 1.0, "bending": 2.0, "torsion": 4.0}
    tensors = OnTensors(ALONG, ALONG, 0 * ALONG, SHEAR)
    assert tensors.at_each_point(sizes) == pytest.approx([5.0])
    assert AtOnePoint().at_each_point(sizes) == pytest.approx([5.0])


def test_round_kirschs_hole_they_add_to_more():
    """The edge stress is 1 + 2 cos 2θ in tension, and 4 sin 2θ in shear."""
    angles = np.radians(np.arange(0, 90.01, 0.1))[:, None]
    tension = (1 + 2 * np.cos(2 * angles)) * ALONG
    tensors = OnTensors(tension, tension, 0 * tension, 4 * np.sin(2 * angles) * ALONG)
    highest = tensors.at_each_point({"tension": 3.0, "torsion": 4.0}).max()
    assert highest == pytest.approx(1 + np.hypot(2, 4), rel=1e-5)  # the angles' spacing


def test_peaks_at_different_places_do_not_add():
    here, there = np.vstack([ALONG, 0 * ALONG]), np.vstack([0 * SHEAR, SHEAR])
    tensors = OnTensors(here, here, 0 * here, there)
    assert tensors.at_each_point({"bending": 3.0, "torsion": 4.0}) == pytest.approx([3.0, 4.0])


def test_the_moment_takes_its_worst_direction():
    tensors = OnTensors(ALONG, ALONG, ALONG, SHEAR)
    assert tensors.at_each_point({"bending": 1.0}) == pytest.approx([2**0.5])
