"""Listing the faces and bodies of a user's part, picking them, and what is said of its mesh."""

import json
import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from awkward import cut, fused
from solids import BAR, bare, listed, write

import fem
import geometry
import notchwork
from geometry.cad.sketch import Arc, outline
from notchwork import InputError
from notchwork.kinds.solid import picking, topology
from notchwork.kinds.solid.mesh_doubts import straightened_near
from notchwork.kinds.solid.opening import open_part

FILES = Path(__file__).with_name("files")
DIGITS = 1e-9  # a STEP file keeps about twelve


def shaft(occ, gmsh):
    """Along y: a chamfer, a journal, a fillet, a shoulder, a collar and a dome; with a bore."""
    profile = [
        (3, -20),
        (9, -20),
        (10, -19),
        (10, -2),
        Arc((12, 0), (12, -2)),
        (15, 0),
        (15, 10),
        Arc((3, 10 + math.sqrt(216)), (0, 10)),
    ]
    section = outline(gmsh, profile)
    halves = [
        occ.revolve(occ.copy([section]), 0, 0, 0, 0, 1, 0, angle)[1][1]
        for angle in (math.pi, -math.pi)
    ]
    occ.remove([section], recursive=True)
    gmsh.option.setNumber("Geometry.OCCUnionUnify", 0)  # in halves, as many CAD programs write it
    fused(occ, *halves)


def drilled(occ, _):
    cut(occ, occ.addBox(0, -20, 0, 80, 40, 10), occ.addCylinder(60, 0, 0, 0, 0, 10, 10))


@pytest.fixture(scope="module")
def split_shaft(tmp_path_factory):
    return write(tmp_path_factory.mktemp("shaft") / "shaft.step", shaft)


def picked(path, *point, pick=picking.faces_near):
    part = open_part(path, "mm" if path.suffix != ".step" else None)
    return pick(part, np.multiply(point, 1e-3), "loads[1].faces")


def test_each_face_has_its_true_shape_and_halves_are_joined(cli, split_shaft):
    faces = listed(cli, split_shaft).values()
    round_ones = {
        (face["shape"], face["role"], round(1e3 * face["radius"], 6)): face
        for face in faces
        if face["shape"] != "plane"
    }
    cone_radius = round(2 / 3 * (10**3 - 9**3) / (10**2 - 9**2), 6)  # level with its centroid
    assert set(round_ones) == {
        ("cylinder", "hole", 3),
        ("cylinder", "boss", 10),
        ("cylinder", "boss", 15),
        ("torus", "fillet", 2),
        ("sphere", "round", 15),
        ("cone", None, cone_radius),
    }
    assert all(len(face["feature"]) == 2 for face in round_ones.values())
    fillet, chamfer = round_ones["torus", "fillet", 2], round_ones["cone", None, cone_radius]
    assert fillet["axis"] == pytest.approx([0, 1, 0], abs=DIGITS)
    assert fillet["origin"] == pytest.approx([0, -0.002, 0], abs=DIGITS)
    assert fillet["ring_radius"] == pytest.approx(0.012, abs=DIGITS)
    assert chamfer["half_angle"] == pytest.approx(math.pi / 4, abs=DIGITS)
    assert chamfer["axis"] == pytest.approx([0, 1, 0], abs=DIGITS)
    assert [face["axis"][1] for face in faces if face["shape"] == "plane"] == [-1] * 4


def test_each_row_of_the_table_is_picked_whole_by_its_own_point(cli, split_shaft, tmp_path):
    status, out, _ = cli("faces", split_shaft, "--out", tmp_path)
    rows = [re.split(r"\s{2,}", line) for line in out.splitlines() if line[:1].isdigit()]
    assert status == 0
    assert {path.name for path in tmp_path.glob("faces.*")} == {"faces.png", "faces.html"}
    assert len(rows) == 10
    assert ["cylinder: boss", "10 mm", "y through (0, -10.5, 0) mm", "1068 mm²"] in [
        row[1:5] for row in rows
    ]
    for numbers, *_, point in rows:
        at = map(float, point.strip("() m").split(","))
        assert picked(split_shaft, *at) == numbers.split(", ")


def test_a_spline_that_is_a_cylinder_is_one_and_an_ellipse_is_none(cli, tmp_path):
    def lofts(occ, _):
        for x, minor in (0, 5), (20, 4.9):
            occ.addThruSections([occ.addWire([occ.addEllipse(x, 0, z, 5, minor)]) for z in (0, 9)])

    faces = listed(cli, write(tmp_path / "a.step", lofts)).values()
    round_one, oval = (face for face in faces if face["shape"] != "plane")
    assert round_one["shape"] == "cylinder"
    assert round_one["radius"] == pytest.approx(0.005, rel=1e-4)  # the kernel's approximation
    assert oval["shape"] == "freeform"


def test_a_bearing_seat_that_is_marked_off_stays_a_face_of_its_own(tmp_path):
    def seated(occ, gmsh):
        gmsh.option.setNumber("Geometry.OCCUnionUnify", 0)
        fused(occ, *(occ.addCylinder(x, 0, 0, 20, 0, 0, 5) for x in (0, 20)))

    path = write(tmp_path / "a.step", seated)
    (left,), (right,) = picked(path, 10, 5, 0), picked(path, 30, 5, 0)
    assert left != right


@pytest.mark.parametrize("order", [1, 2])
def test_the_faces_of_a_mesh_are_recognised_and_picked(cli, tmp_path, order):
    def rounded(occ, _):
        block = occ.fillet([occ.addBox(0, 0, 0, 30, 30, 30)], [1], [10])[0][1]
        cut(occ, block, occ.addCylinder(20, 20, 0, 0, 0, 30, 6))

    path = write(tmp_path / "a.msh", rounded, size=3, ElementOrder=order)
    if order == 1:
        path = bare(tmp_path, rounded, size=3)  # with no word on the CAD faces
    faces = listed(cli, path, "--length-unit", "mm")
    curved = {face["role"]: face for face in faces.values() if face["shape"] == "cylinder"}
    assert len(faces) == 8
    assert curved["round"]["radius"] == pytest.approx(0.01, rel=1e-6)  # the nodes lie on it
    assert curved["round"]["area"] == pytest.approx(150e-6 * math.pi, rel=0.004)  # chords of 17°
    assert curved["hole"]["origin"][:2] == pytest.approx([0.02, 0.02], rel=1e-6)
    assert picked(path, 20, 20, 15) == [str(curved["hole"]["number"])]


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ((70, 0, 10), r"loads\[1\].faces is near \(70, 0, 10\) mm, which is as close to face"),
        ((30, 0, 5), "as close to face"),
        ((700, 0, 5), r"far off the part; that reaches from \(0, -20, 0\) mm to \(80, 20, 10\)"),
    ],
)
def test_a_point_that_picks_nothing_clearly_is_refused(tmp_path, point, message):
    with pytest.raises(InputError, match=message):
        picked(write(tmp_path / "a.step", drilled), *point)


def test_the_rim_of_a_split_hole_is_one_edge(split_shaft):
    names = picked(split_shaft, 3, -20, 0.5, pick=picking.edges_near)
    mesh = fem.Mesh.from_meshio(geometry.StepSolid(split_shaft, {"rim": names}).mesh(2))
    x, y, z = mesh.points[mesh.nodes("rim")].T
    assert mesh.region("rim").dimension == 1
    assert np.hypot(x, z) == pytest.approx(0.003, abs=DIGITS)
    assert y == pytest.approx(-0.02, abs=DIGITS)
    assert np.ptp(x) == pytest.approx(0.006, rel=0.02)  # nodes are at most 22° apart
    assert np.ptp(z) == pytest.approx(0.006, rel=0.02)


@pytest.mark.parametrize("suffix", [".step", ".msh"])
@pytest.mark.parametrize("side", [-1, 1])
def test_edges_and_vertices_between_the_same_faces_are_told_apart(tmp_path, suffix, side):
    def flatted(occ, _):
        cut(occ, occ.addCylinder(0, 0, 0, 0, 0, 20, 10), occ.addBox(6, -10, 0, 9, 20, 20))

    path = write(tmp_path / f"a{suffix}", flatted)
    groups = {
        "edge": picked(path, 6, 7 * side, 10, pick=picking.edges_near),
        "vertex": picked(path, 6, 7 * side, 19, pick=picking.vertex_near),
    }
    part = open_part(path, "mm")
    if suffix == ".step":
        mesh = fem.Mesh.from_meshio(replace(part, groups=groups).mesh())
    else:
        mesh = part.mesh(groups)
    edge = 1e3 * mesh.points[mesh.nodes("edge")]
    assert np.abs(edge[:, :2] - (6, 8 * side)).max() < 1e-6
    assert np.ptp(edge[:, 2]) == pytest.approx(20)
    assert 1e3 * mesh.points[mesh.nodes("vertex")][0] == pytest.approx((6, 8 * side, 20))


def assembly(occ, _):
    occ.addBox(0, 0, 0, 40, 20, 5)
    occ.addCylinder(10, 10, 5, 0, 0, 10, 4)  # stands on the plate
    occ.addBox(30, 0, 4, 5, 5, 5)  # sinks into it
    occ.addBox(20, 0, 5.01, 5, 5, 5)  # hovers over it


@pytest.fixture(scope="module")
def bodies(tmp_path_factory):
    return write(tmp_path_factory.mktemp("bodies") / "assembly.step", assembly)


def test_bodies_are_listed_and_one_is_chosen(cli, bodies):
    found = json.loads(cli("faces", bodies, "--json").out)
    volumes = [1e9 * body["volume"] for body in found["bodies"]]
    assert volumes == pytest.approx([4000, 160 * math.pi, 125, 125], rel=DIGITS)
    assert found["bodies"][1]["faces"] == [7, 8, 9]
    assert re.search(r"2 +0.5027 cm³ +\(10, 10, 10\) mm +7 to 9", cli("faces", bodies).out)
    assert list(listed(cli, bodies, "--bodies", "2")) == [7, 8, 9]
    mesh = fem.Mesh.from_meshio(open_part(bodies, None, [2]).mesh())
    assert np.ptp(mesh.points[:, 2]) == pytest.approx(0.01)
    assert {"7", "8", "9", "body 2"} <= set(mesh.regions)


def test_bonded_bodies_share_their_nodes_and_keep_their_face_numbers(bodies):
    part = open_part(bodies, None, [1, 2])
    mesh = fem.Mesh.from_meshio(part.mesh())
    shared = mesh.points[np.intersect1d(mesh.nodes("body 1"), mesh.nodes("body 2"))]
    assert part.faces == list("12345678")  # the pin's foot is within the bond
    assert topology.count_bodies(mesh.cells) == 1
    assert shared[:, 2] == pytest.approx(0.005)
    assert mesh.points[mesh.nodes("body 1"), 2].max() == pytest.approx(0.005)
    # Quadratic arcs of 0.6 rad lose 3e-4 of the pin's section.
    assert 1e6 * mesh.surface("6").areas.sum() == pytest.approx(800 - 16 * math.pi, abs=0.02)


@pytest.mark.parametrize(
    ("chosen", "message"),
    [
        (None, r"holds 4 separate bodies; give bodies = \[1\]"),
        ([5], "bodies has 5, but assembly.step holds bodies 1 to 4"),
        ([1, 3], "bodies 1 and 3 of assembly.step overlap"),
        ([1, 2, 4], "no face of body 4 touches bodies 1, 2"),
    ],
)
def test_bodies_that_make_no_part_are_refused(bodies, chosen, message):
    with pytest.raises(InputError, match=message):
        notchwork.run(BAR | {"file": bodies} | ({"bodies": chosen} if chosen else {}))


def test_an_assembly_of_links_is_refused_with_the_right_advice(cli):
    status, _, err = cli("faces", FILES / "links_only.step")
    assert status == 2
    assert "only links to other files ('missing_part.step'); give the part's own file" in err


def test_the_unit_is_the_kernels_whatever_stands_beside_it_in_the_file(cli):
    path = FILES / "inch-comment.step"
    assert "1016 mm × 254 mm × 254 mm" in cli("faces", path, "--length-unit", "in").out
    assert "1016 mm × 254 mm × 254 mm" in cli("faces", path).out
    assert "declares in;" in cli("faces", path, "--length-unit", "mm").err


@pytest.mark.parametrize(
    "unit", [r"GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\(\([^)]*\)\)", r"(?<=ASSIGNED_CONTEXT\s\(\()#\d+,"]
)
def test_a_file_without_a_unit_takes_the_users(cli, tmp_path, unit):
    path = write(tmp_path / "a.step")
    text, count = re.subn(unit, "", path.read_text())
    path.write_text(text)
    assert count == 1
    assert "declares no length unit" in cli("faces", path).err
    assert "2540 mm × 508 mm × 254 mm" in cli("faces", path, "--length-unit", "in").out


def test_a_crevice_is_listed_and_meshed(cli):
    path = FILES / "bore_crevice.step"
    faces = listed(cli, path)
    mesh = fem.Mesh.from_meshio(geometry.StepSolid(path).mesh())
    assert len(faces) == 12
    for number, face in faces.items():  # a straightened edge strays by 2 % of its length at most
        assert mesh.surface(str(number)).areas.sum() == pytest.approx(face["area"], rel=0.02)


def test_only_a_peak_near_straightened_elements_is_doubted():
    mesh = fem.Mesh.from_meshio(geometry.StepSolid(FILES / "lever_tangent_boss.step").mesh())
    peaks = {"boss": np.array([0.06, 0.01, 0.008]), "root": np.zeros(3), "movement": None}
    assert [warning.about for warning in straightened_near(mesh, peaks)] == ["boss"]


def test_a_failure_is_named_in_the_files_unit_and_pictured(tmp_path):
    def pierced(occ, _):
        """No valid solid: its cavity sticks out through its face at x = 4."""
        boxes = occ.addBox(0, 0, 0, 4, 2, 2), occ.addBox(3.3, 0.7, 0.6, 1.1, 0.5, 0.7)
        shells = [occ.getSurfaceLoops(box)[0][0] for box in boxes]
        occ.addVolume(shells)
        occ.remove([(3, box) for box in boxes])

    path = write(tmp_path / "a.step", pierced)
    path.write_text(path.read_text().replace(".MILLI.", ".CENTI."))
    case = {"kind": "solid", "file": path, "supports": [{"faces": 1}]}
    result = notchwork.run(case | {"loads": [{"faces": 4, "pressure": "1 MPa"}]})
    result.save(tmp_path / "out")
    place = re.search(r"cross each other, near face \d+ at \((.*)\) cm", " ".join(result.warnings))
    assert not result.converged
    assert [float(x) for x in place[1].split(",")] == pytest.approx((4, 0.95, 0.95), abs=0.5)
    assert (tmp_path / "out" / "meshing-failure.png").exists()


def test_the_time_limit_names_its_key_and_the_narrowest_face(tmp_path):
    part = geometry.StepSolid(write(tmp_path / "a.step"), time_limit=0.1)
    with pytest.raises(geometry.MeshError, match=r"time limit.*narrowest face.*max_meshing_time"):
        part.mesh(0.01)
