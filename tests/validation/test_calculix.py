"""The exported decks, solved by CalculiX."""

import calculix
import meshio
import numpy as np
import pytest
from shapes import ROOT, WOOD_LIKE, reference_mesh

import fem
import notchwork
from fem.elasticity.stress import principal


def gap(ours, theirs):
    return np.abs(ours - theirs[:, : ours.shape[1]]).max() / np.abs(ours).max()


def test_converged_yoke(tmp_path):
    keys = {"groove_radius": "7 mm", "tolerance": 0.05}
    result = notchwork.run(ROOT / "examples/spindle-yoke.toml", overrides=keys)
    assert result.save(tmp_path, deck=True) == []
    ours, theirs = meshio.read(tmp_path / "yoke.vtu"), calculix.solve(tmp_path / "yoke.inp")
    # The deck's elements are quadratic and half as large as ours, of which many are of higher order.
    # Far from the peaks ours are quadratic too, and some tenths of a per cent stiffer.
    assert gap(ours.point_data["displacement"], theirs["DISP"][: len(ours.points)]) < 0.01
    # CalculiX extrapolates stress in its own way.
    groove = meshio.read(tmp_path / "yoke.inp").point_sets["N_GROOVE"]
    peak = principal(theirs["STRESS"][groove])[:, 0].max()
    assert peak == pytest.approx(result["groove_stress"].value, rel=0.02)


@pytest.mark.parametrize(
    ("name", "held", "face", "formulation"),
    [
        ("roll-coupling", "back", "flat", fem.Solid()),
        ("u-groove", "held_end", "loaded_end", fem.PlaneStrain(0.001)),
        ("u-groove", "held_end", "loaded_end", fem.PlaneStress(1e-5)),
        ("u-groove", "held_end", "loaded_end", fem.Axisymmetric()),
    ],
)
def test_orthotropic(tmp_path, name, held, face, formulation):
    mesh = reference_mesh(name)
    problem = fem.Problem(WOOD_LIKE, [fem.Fixed(held)], [fem.Pressure(face, 1e6)], formulation)
    fem.write_deck(tmp_path / "job.inp", mesh, problem, title="x\n*INCLUDE, INPUT=missing")
    theirs = calculix.solve(tmp_path / "job.inp")["DISP"]
    assert gap(fem.solve(mesh, problem).displacement, theirs) < 0.001
