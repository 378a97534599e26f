"""The exported decks, solved by CalculiX."""

import calculix
import meshio
import numpy as np
import pytest
from shapes import ROOT, WOOD_LIKE, reference_mesh

import fem
import notchwork
from fem.elasticity.stress import principal
from fem.subdivision import subdivided


def gap(ours, theirs):
    return np.abs(ours - theirs[:, : ours.shape[1]]).max() / np.abs(ours).max()


def solved_deck(folder, kind, keys, part):
    """The result of an example, our solution on the mesh of its deck, and CalculiX's."""
    result = notchwork.run(ROOT / f"examples/{kind}.toml", overrides=keys)
    assert result.save(folder, deck=True) == []
    field = result._exhibits.fields[part]
    ours = fem.solve(subdivided(field.mesh), field.problem)
    theirs = calculix.solve(folder / f"{part}.inp")
    # CalculiX integrates curved cells with 4 points.
    assert gap(ours.displacement, theirs["DISP"]) < 0.001
    return result, ours, theirs


def test_the_deck_of_a_coupling_is_fine_enough_for_quadratic_elements(tmp_path):
    result, ours, _ = solved_deck(tmp_path, "roll-coupling", {"tolerance": 0.02}, "coupling")
    assert ours.peak("root").value == pytest.approx(result["root_stress"].value, rel=0.02)


@pytest.mark.long
def test_converged_yoke(tmp_path):
    result, _, theirs = solved_deck(tmp_path, "spindle-yoke", {"groove_radius": "7 mm"}, "yoke")
    groove = meshio.read(tmp_path / "yoke.inp").point_sets["N_GROOVE"]
    peak = principal(theirs["STRESS"][groove])[:, 0].max()
    # CalculiX extrapolates stress in its own way.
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
