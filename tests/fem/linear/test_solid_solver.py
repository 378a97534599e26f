"""The threads and the multigrid levels, each against a solve without them."""

import numpy as np
from shapes import STEEL, Box, reference_mesh

import fem


def test_threads_change_nothing(monkeypatch):
    supports = [fem.HalfTurn("cut"), fem.Fixed("back")]
    problem = fem.Problem(STEEL, supports, [fem.Pressure("bore", 1e6)])
    monkeypatch.setattr("fem.elasticity.solid_assembly._LEAST_SHARE", 100)
    monkeypatch.setattr("fem.linear.blocks._LEAST_SHARE", 100)
    answers = []
    for threads in "1", "5":
        monkeypatch.setenv("OMP_NUM_THREADS", threads)
        answers.append(fem.solve(reference_mesh("spindle-yoke"), problem))
    one, five = (answer.displacement for answer in answers)
    assert np.abs(one - five).max() < 1e-7 * np.abs(one).max()
    assert answers[1].iterations <= answers[0].iterations + 3


def test_aggregated_levels_give_the_same_answer(monkeypatch):
    cantilever = fem.Problem(STEEL, [fem.Fixed("z0")], [fem.Resultant("z1", force=(1000, 0, 0))])
    mesh = fem.Mesh.from_meshio(Box(1, 0.1, 1).mesh(0.7))
    direct = fem.solve(mesh, cantilever).displacement
    monkeypatch.setattr("fem.linear.multigrid._DIRECT_UNKNOWNS", 30)
    aggregated = fem.solve(mesh, cantilever).displacement
    assert np.abs(aggregated - direct).max() < 1e-7 * np.abs(direct).max()  # CG stops at 1e-8
