"""Meshing users' solids. benchmarks/awkward_solids.py does the same for 200 of them."""

import math

import numpy as np
import pytest
from awkward import (
    VOLUME_TOLERANCE,
    cut,
    family_of,
    fused,
    meshed_volume,
    spot_at_the_worst_element,
    write_awkward,
)
from solids import write

import fem
import geometry
from geometry.cad.bodies import Ring
from geometry.meshing import faults, solids
from geometry.meshing.cells import unsound_among
from geometry.meshing.generation import series
from geometry.meshing.untangle import EDGES
from geometry.parts import imported

# Quadratic arcs of 0.6 rad lose 3e-4 of a circle's area.
ROUND = 5e-4


def area(mesh, region):
    return 1e6 * mesh.surface(region).areas.sum()


@pytest.mark.parametrize(
    "seed",
    [0, 2, 4, 6, 9],
    ids=lambda seed: family_of(seed).__name__,
)
def test_an_awkward_solid_gives_a_sound_mesh(tmp_path, seed):
    true_volume = write_awkward(tmp_path / "a.step", seed)
    mesh, volume = meshed_volume(geometry.StepSolid(tmp_path / "a.step", focus=["1"]))
    assert volume == pytest.approx(true_volume, rel=VOLUME_TOLERANCE)
    assert not len(unsound_among(mesh.points, mesh.cells))


def test_fem_accepts_every_element_that_the_mesher_calls_sound():
    random = np.random.default_rng(1)
    corners = np.vstack([np.zeros(3), np.eye(3)]) * random.uniform(0.01, 1, (3000, 1, 3))
    middles = corners[:, EDGES].mean(axis=2)
    middles += random.normal(0, 0.08, middles.shape) * corners.max(axis=1, keepdims=True)
    points = np.hstack([corners, middles]).reshape(-1, 3)
    cells = np.arange(len(points)).reshape(-1, 10)
    unsound = unsound_among(points, cells)
    sound = np.delete(cells, unsound[:, 0] // 10, axis=0)
    assert min(len(sound), len(unsound)) > 500  # so that many lie near the border
    fem.Mesh(points[sound.ravel()], cells[: len(sound)], {})
    with pytest.raises(fem.ModelError, match="inverted"):
        fem.Mesh(points[unsound.ravel()], cells[: len(unsound)], {})


def lever(occ, _):
    fused(occ, occ.addBox(0, -10, 0, 60, 20, 8), occ.addCylinder(60, 0, 0, 0, 0, 16, 10))


def test_only_the_corners_of_zero_angle_are_straightened_however_fine_the_mesh(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(imported, "_QUIET_TIME", 0)
    part = geometry.StepSolid(write(tmp_path / "a.step", lever))
    steps = []
    with series(progress=steps.append):
        first, _ = meshed_volume(part)
    finer, volume = meshed_volume(part, [spot_at_the_worst_element(first)])
    assert "meshing the volume" in steps
    assert volume == pytest.approx(60 * 20 * 8 + math.pi * 100 * 12, rel=ROUND)
    for mesh in first, finer:
        cells = mesh.points[mesh.region("straightened").cells] * 1e3
        corners = np.abs(cells) - (60, 10, 8)
        reach = np.linalg.norm(corners, axis=2).min(axis=1)
        assert (reach <= np.linalg.norm(np.ptp(cells, axis=1), axis=1)).all()


def test_a_slender_needle_is_meshed(tmp_path):
    path = write(tmp_path / "a.step", lambda occ, _: occ.addCone(0, 0, 0, 0, 0, 50, 10, 0))
    _, volume = meshed_volume(geometry.StepSolid(path))
    assert volume == pytest.approx(math.pi * 100 * 50 / 3, rel=VOLUME_TOLERANCE)


def test_a_sliver_is_healed_unless_it_is_used_and_the_other_faces_keep_their_numbers(tmp_path):
    def nearly_flush(occ, _):
        fused(occ, occ.addBox(0, 0, 0, 30, 20, 10), occ.addBox(20, 2e-4, 0, 30, 20, 10))

    path = write(tmp_path / "a.step", nearly_flush)
    faces = imported.survey_of(geometry.StepSolid(path)).faces
    slivers = [str(number) for number, face in faces.items() if face.area < 1e-8]
    mesh, _ = meshed_volume(geometry.StepSolid(path))
    assert len(slivers) == 2
    for number, face in faces.items():
        if str(number) in slivers:
            assert str(number) not in mesh.regions
        else:  # a face has moved by the sliver's width at most
            centre = np.ptp(mesh.points[mesh.nodes(str(number))], axis=0) / 2
            centre += mesh.points[mesh.nodes(str(number))].min(axis=0)
            assert centre == pytest.approx(face.centroid, abs=1e-6)
    kept, _ = meshed_volume(geometry.StepSolid(path, {"step": slivers[:1]}))
    assert area(kept, "step") == pytest.approx(2e-4 * 10, rel=1e-4)  # STEP's digits


def test_a_ring_is_imprinted_even_where_it_runs_off_its_face(tmp_path):
    def drilled(occ, _):
        cut(occ, occ.addBox(-20, -10, 0, 40, 20, 5), occ.addCylinder(0, 0, 0, 0, 0, 5, 4))

    path = write(tmp_path / "a.step", drilled)
    faces = imported.survey_of(geometry.StepSolid(path)).faces.values()
    bottom, *_, top = (str(face.number) for face in sorted(faces, key=lambda f: f.centroid[2]))
    rings = {
        "small": Ring([top], (0, 0, 0.005), (0, 0, 1), 0.008),
        "large": Ring([bottom], (0, 0, 0), (0, 0, -1), 0.01 * math.sqrt(2)),
    }
    groups = {"washer": ["small"], "overhanging": ["large"]}
    mesh, _ = meshed_volume(geometry.StepSolid(path, groups, rings=rings))
    assert area(mesh, "washer") == pytest.approx(math.pi * (64 - 16), rel=ROUND)
    assert area(mesh, "overhanging") == pytest.approx(200 + math.pi * (100 - 16), rel=ROUND)
    assert area(mesh, top) == pytest.approx(800 - math.pi * 16, rel=ROUND)


def test_a_failure_of_gmsh_is_got_round_by_other_means(tmp_path, monkeypatch):
    algorithms = []

    def frontal_fails(gmsh, model):
        algorithms.append(gmsh.option.getNumber("Mesh.Algorithm"))
        if algorithms[-1] == algorithms[0]:
            raise geometry.MeshError("Gmsh cannot fill its volume")
        faults.linear_mesh(gmsh, model)

    monkeypatch.setattr(solids, "linear_mesh", frontal_fails)
    solid = solids.mesh_solid(geometry.StepSolid(write(tmp_path / "a.step"))._job, 1, [])
    assert set(solid.numbers) == {1, 2, 3, 4, 5, 6}
    assert len(set(algorithms)) == 2
