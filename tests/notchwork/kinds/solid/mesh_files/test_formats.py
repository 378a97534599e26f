"""Gmsh's and VTK's files. All hold a bar of 40 × 10 × 10, or a single tetrahedron."""

from pathlib import Path

import numpy as np
import pytest

import geometry
from notchwork import InputError
from notchwork.kinds.solid.meshes import read_fixed_mesh

FILES = Path(__file__).with_name("files")


def opened(path):
    return read_fixed_mesh(path, path.read_bytes(), 1.0)


def areas(part):
    a, b, c = part.solid.points[part.solid.boundary[:, :3]].transpose(1, 0, 2)
    each = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
    return {
        name: each[np.isin(part.numbers, list(map(int, faces)))].sum()
        for name, faces in part.names.items()
    }


def test_a_face_with_a_negative_tag_is_kept_in_both_formats():
    old, new = (areas(opened(FILES / f"negative-tag-{form}.msh")) for form in ("2.2", "4.1"))
    assert old == pytest.approx({"LOAD": 500, "FIX": 100})
    assert new == pytest.approx(old)


def test_groups_on_one_face_stay_apart_in_the_old_format(tmp_path):
    text = (
        '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 5 "floor"\n$EndPhysicalNames\n'
        "$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 0 3 0\n7 0 0 4\n$EndNodes\n$Elements\n3\n"
        "1 2 2 5 1 1 2 3\n2 2 2 6 1 1 2 7\n3 4 2 9 1 1 2 3 7\n$EndElements\n"
    )
    (tmp_path / "a.msh").write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    assert areas(opened(tmp_path / "a.msh")) == pytest.approx({"floor": 3, "group 6": 4})


def test_gmsh_runs_no_script(tmp_path):
    script = f'Printf("ran") > "{(tmp_path / "ran.txt").as_posix()}";\n'
    (tmp_path / "a.msh").write_text(f"{script}//$EndElements\n")
    with pytest.raises(InputError, match="cannot be read as a mesh"):
        opened(tmp_path / "a.msh")
    (tmp_path / "a.msh").write_bytes((FILES / "negative-tag-4.1.msh").read_bytes())
    (tmp_path / "a.msh.opt").write_text(script)
    opened(tmp_path / "a.msh")
    assert not (tmp_path / "ran.txt").exists()


def test_the_pieces_of_a_vtu_file_are_one_body():
    part = opened(FILES / "two-pieces.vtu")
    assert np.ptp(part.solid.points, axis=0) == pytest.approx((40, 10, 10))
    assert len(part.faces) == 6
    with pytest.raises(ValueError, match="several pieces"):
        geometry.read_mesh(FILES / "two-pieces.vtu")
