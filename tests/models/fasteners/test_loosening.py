import numpy as np
import pytest

from models.fasteners import closed_faces, transverse
from models.fasteners.loosening import Beam
from models.fasteners.threads import thread


def test_eq_1_equals_two_beam_elements_on_a_spring():
    beam, force, compliance = Beam(thread("M12"), 0.022, 0.009, 200e9), 20e3, 0.7e-4
    stiffness = np.zeros((6, 6))
    for start, n, diameter in (0, 0.022, 0.012), (2, 0.009, 0.010105569):
        shape = [
            [12, 6 * n, -12, 6 * n],
            [6 * n, 4 * n * n, -6 * n, 2 * n * n],
            [-12, -6 * n, 12, -6 * n],
            [6 * n, 2 * n * n, -6 * n, 4 * n * n],
        ]
        stiffness[start : start + 4, start : start + 4] += (
            200e9 * np.pi * diameter**4 / 64 / n**3 * np.array(shape)
        )
    stiffness[1, 1] += 1 / compliance
    moment = 0.3 * force * (0.012**2 + 0.010105569**2) / (8 * 0.012)
    deflection = np.linalg.solve(stiffness[1:, 1:], [0, 0, 0, 0.15 * force, -moment])[3]
    assert beam.critical_slip(force, 0.15, 0.3, compliance) == pytest.approx(2 * deflection)
    assert beam.head_compliance(2 * deflection, force, 0.15, 0.3) == pytest.approx(compliance)


@pytest.mark.parametrize(("preload", "load"), [(15e3, 6.0e3), (20e3, 7.8e3), (25e3, 9.8e3)])
def test_the_slip_load_meets_the_papers_measurements(preload, load):
    # Table 2 gives the friction as 0.19 to 0.20 at these preloads, a spread of 5 %.
    assert transverse.slip_load(preload, 0.2, 0.2) == pytest.approx(load, rel=0.05)


def test_a_tested_resistance_is_not_credited_beyond_its_tests():
    tested = transverse.Resistance([10e3, 20e3, 30e3], [3.0, 2.0, 4.0])
    assert tested.at(10e3) == 2.0  # a higher preload bore no more than this
    assert tested.at(25e3) == 3.0
    assert tested.at(60e3) == 4.0


def test_the_bending_stress_is_that_of_a_guided_beam():
    # ISO 898-1 gives M10 a stress area of 58.0 mm², so W = 62.3 mm³; both have three digits.
    stress = transverse.thread_bending_stress(thread("M10"), grip=0.020, shear_force=1e3)
    assert stress == pytest.approx(10 / 62.3e-9, rel=2e-3)


def test_the_closed_face_equation_with_rigid_ends_is_timoshenkos_guided_beam():
    rigid = dict.fromkeys(["head_tilt", "nut_tilt", "thread_tilt", "face_shift", "plate_shift"], 0)
    slip = closed_faces.critical_slip(
        20e3, 0.15, 200e9, 0.01, 7, 0.03, 0, 0.011, 0.015, 0.04, **rigid
    )
    bending = 0.03**3 / (12 * 200e9 * np.pi * 0.01**4 / 64)
    shear = 0.03 / (0.886 * 200e9 / 2.6 * np.pi * 0.01**2 / 4)
    assert slip == pytest.approx(2 * 3e3 * (bending + shear), rel=1e-3)  # its 3.74 has three digits
