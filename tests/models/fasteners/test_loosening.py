import numpy as np
import pytest

from models.fasteners import transverse
from models.fasteners.loosening import Beam, Law, published_law
from models.fasteners.threads import thread

PAPERS_BOLT = Beam(thread("M16"), 0.015, 0.003, 206e9)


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
    assert transverse.preload_for_load(load, 0.4) == pytest.approx(preload, rel=0.05)


@pytest.mark.parametrize(("slip", "preload"), [(0.3154e-3, 35e3), (0.1816e-3, 15e3)])
def test_the_preload_for_a_slip_is_that_of_the_worked_example(slip, preload):
    law = published_law(thread("M16"), 0.018)
    # Below the transition, the last digit of the slip is worth 0.9 % of the preload.
    assert PAPERS_BOLT.preload_for_slip(slip, 0.2, 0.3, law) == pytest.approx(preload, rel=0.01)


def test_no_preload_gives_a_slip_where_eq_1_is_negative():
    assert np.isnan(PAPERS_BOLT.preload_for_slip(1e-4, 0.02, 0.3, Law(0.91e-4)))
