"""The search for a face's rest, on linear springs."""

import numpy as np
import pytest

from models.pump.settling import Response, arc, settle


def rest_on_springs(lift, moment, stiffness=1e8):
    """A face of radius 20 mm on linear springs, which are slack at a parallel film of 10 µm."""
    matrix, slack = np.diag([stiffness, 2e4, 2e4]), np.array([1e-5, 0, 0])

    def respond(position):
        return Response(
            matrix @ (slack - position) + [lift, moment, 0], matrix, np.diag([1, 2e-4, 2e-4])
        )

    return settle(respond, slack, arc(0.02), 1e3, 3e-7)


def test_a_face_finds_its_rest():
    rest = rest_on_springs(-500, 2)
    assert rest.state == "floats"
    assert rest.position == pytest.approx([5e-6, 1e-4, 0], abs=1e-12)


def test_a_face_that_tilts_too_far_touches():
    rest = rest_on_springs(-500, 8)
    assert rest.state == "touches"
    # A rigid edge takes the overlap of 3.3 µm over a compliance of 1e-8 + 0.02²/2e4 m/N.
    assert rest.contact.sum() == pytest.approx(110, rel=0.02)  # ours gives a little


def test_a_face_may_have_no_rest():
    assert rest_on_springs(1e5, 0).state == "lifts off"
    assert rest_on_springs(0, 0, stiffness=-1e8).state == "unstable"
