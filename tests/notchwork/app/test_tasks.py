"""The tasks behind the page, called directly."""

import json
import shutil
import tomllib

import meshio
import numpy as np
import pytest
from shapes import ROOT

import notchwork
from notchwork.app.tasks import answers, fields, opening, saving
from notchwork.app.tasks.context import Context
from notchwork.app.workspace import Workspace
from notchwork.kinds.registry import kinds
from notchwork.output.surfaces import Stored


@pytest.fixture
def context(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Context(Workspace(tmp_path), lambda _: None)


@pytest.mark.parametrize("name", kinds())
def test_a_stored_result_opens_with_its_own_inputs(context, tmp_path, name):
    keys = {"kind": name, **kinds()[name].example}
    result = notchwork.run(keys, fem=False)
    (tmp_path / "result.json").write_text(json.dumps(result.to_dict()))
    opened = opening.open_file(context, "result.json")
    assert opened["result"]["fingerprint"], opened["keys"]
    assert result.verdict.summary in opened["result"]["pages"]["mm"]["verdict"]


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/regression/*/*/result.json")), ids=lambda path: path.parent.name
)
def test_a_result_of_an_earlier_release_opens(context, tmp_path, path):
    shutil.copytree(path.parent, tmp_path / "old")
    opened = opening.open_file(context, "old")
    assert opened["keys"]["kind"] == json.loads(path.read_text(encoding="utf-8"))["kind"]
    assert set(opened["result"]["fields"]) == {vtu.stem for vtu in path.parent.glob("*.vtu")}


def test_a_result_is_stale_once_a_file_of_its_case_changes(context, tmp_path):
    keys = {"kind": "solid", **kinds()["solid"].example, "file": "part.step"}
    (tmp_path / "part.step").write_text("one")
    before = answers.preview(context, keys, "mm")["fingerprint"]
    assert answers.preview(context, keys | {"title": "A"}, "mm")["fingerprint"] == before
    (tmp_path / "part.step").write_text("another")
    assert answers.preview(context, keys, "mm")["fingerprint"] != before


@pytest.mark.parametrize(
    ("name", "changes", "key"),
    [
        ("solid", {"loads": [{"faces": [8], "force": ["1 N", "2", "3 N"]}]}, "loads[1].force[2]"),
        ("solid", {"supports": [{"hold": "x"}]}, "supports[1]"),
        ("u-groove", {"small_diameter": "1 m"}, "small_diameter"),
        ("u-groove", {"radious": "1 mm"}, "radious"),
    ],
)
def test_an_error_knows_its_key(context, name, changes, key):
    keys = {"kind": name, **kinds()[name].example, **changes}
    assert key in [own["key"] for own in answers.preview(context, keys, "mm")["problems"]]


@pytest.mark.parametrize("name", ["shaft-line", "solid", "piston-pump"])
def test_an_edited_file_keeps_its_comments(context, name):
    source = (ROOT / "examples" / f"{name}.toml").read_text(encoding="utf-8")
    keys = tomllib.loads(source)
    assert saving.case_text(context, keys, source) == source
    keys |= {"title": 'a "b"\n\\', "ranges": [{"name": "a"}, {"name": "b"}], "ply": {"a": 1}}
    text = saving.case_text(context, keys, source)
    assert tomllib.loads(text) == keys
    assert text.startswith(source.splitlines()[0])


@pytest.mark.parametrize(("symmetry", "side"), [("none", 1), ("half-turn", 1), ("half-turn", -1)])
def test_a_section_closes_the_part_and_carries_the_field(tmp_path, symmetry, side):
    """The plane x = 0.4 cuts a triangle of area 0.6² / 2 from the unit tetrahedron, or its twin."""
    corners = np.vstack([np.zeros(3), np.eye(3)])
    edges = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]
    points = np.vstack([corners, [corners[list(edge)].mean(axis=0) for edge in edges]])
    mesh = meshio.Mesh(points, [("tetra10", [list(range(10))])], {"f": points @ [1, 2, 3]})
    meshio.vtu.write(tmp_path / "f.vtu", mesh)
    stored = Stored(tmp_path / "f.vtu", {"array": "f", "symmetry": symmetry})
    skin = fields.cut_open(
        stored, stored.whole, np.array([side, 0.0, 0]), np.array([0.4 * side, 0, 0])
    )

    assert (side * skin.points[:, 0]).max() == pytest.approx(0.4)
    in_plane = np.isclose(skin.points[skin.triangles, 0], 0.4 * side).all(axis=1)
    assert np.linalg.norm(skin.normals()[in_plane], axis=1).sum() / 2 == pytest.approx(0.18)
    assert skin.values == pytest.approx(abs(skin.points) @ [1, 2, 3], abs=1e-6)  # single precision
