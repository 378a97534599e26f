"""A user's part against its allowable stress: no part that would break may pass."""

import math
import re

import numpy as np
import pytest
from answers import assert_fits_one_screen, factors
from solids import ANGLE, BAR, BY_NAME, EXACT, NAMES, angle, write

import notchwork
from geometry.cad.sketch import Arc, outline

END = [{"name": "end", "faces": [2]}]
MIRRORS = [{"faces": 1, "hold": "y"}, {"faces": 4, "hold": "x"}, {"faces": 6, "hold": "z"}]


def step_file(tmp_path_factory, *draw):
    return write(tmp_path_factory.mktemp("step") / "part.step", *draw)


def run(case, allowable, **keys):
    return notchwork.run(case | {"allowable_stress": f"{allowable} MPa"} | keys)


def doubts(result):
    return "\n".join(doubt for check in result.checks.values() for doubt in check.doubts)


@pytest.fixture(scope="module")
def bar(tmp_path_factory):
    return BAR | {"file": step_file(tmp_path_factory)}


@pytest.fixture(scope="module")
def plate(tmp_path_factory):
    """An eighth of a plate, 40 mm wide and 4 mm thick, with a hole of 16 mm (face 5).

    Its end (face 3) is pulled by 10 MPa. Howland's peak in plane stress is 37.4 MPa.
    """

    def draw(occ, gmsh):
        side = outline(gmsh, [(20, 0), (20, 50), (0, 50), (0, 8), Arc((8, 0), (0, 0))])
        occ.extrude([side], 0, 0, 2)

    return {
        "kind": "solid",
        "file": step_file(tmp_path_factory, draw),
        "supports": MIRRORS,
        "loads": [{"faces": 3, "pressure": "-10 MPa"}],
        "tolerance": 0.05,
    }


def test_a_bar_in_tension_has_the_exact_factor(bar, capsys):
    result = run(bar, 150, watch=END)
    assert result.verdict.status == "pass"
    assert factors(result) == pytest.approx(
        {"end_stress": 1.5, "rest_of_part": 1.5}, rel=10 * EXACT
    )
    assert {"fatigue", "buckling"} <= result.not_checked.keys()
    assert_fits_one_screen(result, capsys)


def test_without_an_allowable_stress_there_is_no_verdict(bar):
    result = notchwork.run(bar, fem=False)
    assert result.verdict.status == "none"
    assert "allowable_stress" in result.not_checked["strength"]


def test_a_crushed_bar_fails_though_it_has_no_tension(bar):
    result = run(bar, 80, loads=[{"faces": 2, "pressure": "100 MPa"}], watch=END)
    assert result.converged
    assert result.verdict.status == "fail"
    assert factors(result) == pytest.approx(
        {"end_stress": 0.8, "rest_of_part": 0.8}, rel=10 * EXACT
    )


@pytest.mark.parametrize(("measure", "expected"), [("principal", 100e6), ("von_mises", 400e6 / 7)])
def test_confined_compression_counts_in_full_unless_von_mises_is_asked_for(bar, measure, expected):
    walls = [*BAR["supports"], {"faces": 4, "hold": "y"}, {"faces": 6, "hold": "z"}]
    pushed = [{"faces": 2, "pressure": "100 MPa"}]  # the walls push back with ν/(1 − ν) of it
    result = run(bar, 80, supports=walls, loads=pushed, measure=measure, watch=END)
    assert result.checks["end_stress"].demand == pytest.approx(expected, rel=10 * EXACT)
    assert ("brittle_fracture" in result.not_checked) == (measure == "von_mises")


def test_pure_shear_counts_by_von_mises(bar):
    sheared = [{"faces": 2, "pressure": "-100 MPa"}, {"faces": 4, "pressure": "100 MPa"}]
    result = run(bar, 150, loads=sheared, watch=END)
    assert result.number("end_stress") == pytest.approx(100e6, rel=EXACT)
    assert result.checks["end_stress"].demand == pytest.approx(math.sqrt(3) * 1e8, rel=10 * EXACT)
    assert result.verdict.status == "fail"


def test_without_fem_the_verdict_is_doubtful(bar):
    result = notchwork.run(bar | {"allowable_stress": "1 GPa", "watch": END}, fem=False)
    assert result.verdict.status == "doubtful"
    assert factors(result) == {"end_stress": None, "rest_of_part": None}


@pytest.mark.parametrize("share", [0.5, 1.01], ids=["no mesh", "too few meshes"])
def test_no_check_passes_when_refinement_is_cut_short(bar, share):
    first_mesh = run(bar, 1000, watch=END)["end_stress"].unknowns[0]
    result = run(bar, 1000, watch=END, max_unknowns=share * first_mesh)
    assert not result.converged
    assert [check.status for check in result.checks.values()] == ["doubtful", "doubtful"]


@pytest.mark.parametrize(("allowable", "status"), [(1000, "doubtful"), (90, "fail")])
def test_a_mesh_file_can_fail_but_never_pass(tmp_path, allowable, status):
    case = BAR | BY_NAME | {"file": write(tmp_path / "bar.msh", names=NAMES)}
    result = run(case, allowable, watch=[{"name": "end", "faces": "Right"}])
    assert [check.status for check in result.checks.values()] == [status, status]
    assert "the error of a mesh file is unknown" in doubts(result)


@pytest.fixture(scope="module")
def sharp_angle(tmp_path_factory):
    """Beam theory gives 37.5 MPa at the sharp corner."""
    return ANGLE | {"file": step_file(tmp_path_factory, angle), "tolerance": 0.2}


@pytest.mark.parametrize(("allowable", "status"), [(1000, "doubtful"), (20, "fail")])
def test_a_singular_peak_can_fail_but_never_pass(sharp_angle, allowable, status):
    result = run(sharp_angle, allowable, max_unknowns=1e4)
    assert result["peak_stress"].status == "singular"
    assert result.verdict.status == status


@pytest.mark.parametrize(("allowable", "status"), [(150, "doubtful"), (5000, "pass")])
def test_an_unwatched_sharp_corner_casts_doubt_unless_it_is_idle(sharp_angle, allowable, status):
    result = run(sharp_angle, allowable, watch=[{"name": "tip", "faces": 2}], measure="von_mises")
    assert result.checks["rest_of_part"].status == status


def test_a_notch_on_a_mirror_plane_is_a_sharp_corner(plate, tmp_path):
    def notched(occ, gmsh):
        occ.extrude([outline(gmsh, [(20, 0), (20, 30), (0, 30), (0, 4), (4, 0)])], 0, 0, 4)

    file = write(tmp_path / "notched.step", notched)
    result = run(plate, 100, file=file, watch=[{"name": "end", "faces": 3}])
    assert result.verdict.status == "doubtful"
    assert "a sharp inner corner" in doubts(result)


def test_an_unwatched_hole_fails_and_watching_it_gives_its_true_stress(plate):
    watch = [{"name": "end", "faces": 3}]
    unwatched = run(plate, 40.5, watch=watch)
    assert unwatched.checks["end_stress"].status == "pass"
    assert unwatched.checks["rest_of_part"].status == "fail"
    assert "add face 5 to watch" in unwatched.checks["rest_of_part"].advice

    watched = run(plate, 40.5, watch=[*watch, {"name": "hole", "faces": 5}], tolerance=0.02)
    assert watched.verdict.status == "pass"  # though the peak lies on two mirror planes
    # At mid-thickness the peak is up to 3 % above that of plane stress.
    assert watched.number("hole_stress") == pytest.approx(1.015 * 37.4e6, rel=0.025)
    assert unwatched.checks["rest_of_part"].demand > watched.number("hole_stress")


def test_an_unwatched_notch_that_the_mesh_misses_does_not_pass(tmp_path):
    def slotted(occ, _):
        hole = occ.extrude([(2, occ.addDisk(6, 5, -1, 3, 0.6))], 0, 0, 5)
        occ.cut(
            [(3, occ.addBox(0, 0, 0, 14, 12, 2))], [entity for entity in hole if entity[0] == 3]
        )

    case = {
        "kind": "solid",
        "file": write(tmp_path / "slotted.step", slotted),
        "supports": [
            {"faces": 1, "hold": "x"},
            {"faces": 2, "hold": "y"},
            {"faces": 5, "hold": "z"},
        ],
        "loads": [{"faces": 4, "pressure": "-10 MPa"}],
        "watch": [{"name": "side", "faces": 6}],
        "tolerance": 0.2,
    }
    # Inglis gives 110 MPa at the tips in an endless plate, and a finite one has more.
    result = run(case, 110, measure="von_mises")
    assert result.checks["rest_of_part"].status != "pass"
    assert "add face 7 to watch" in doubts(result)


@pytest.mark.parametrize("measure", ["principal", "von_mises"])
def test_the_root_of_a_cantilever_counts_though_it_lies_on_the_support(bar, measure):
    cantilever = bar | {
        "supports": [{"faces": 1}],
        "loads": [{"faces": 2, "force": ["0 N", "1 kN", "0 N"]}],  # 150 MPa by beam theory
        "watch": END,
        "measure": measure,
        "tolerance": 0.2,
    }
    strong = run(cantilever, 1000)
    assert strong.verdict.status == "pass"
    assert strong.checks["rest_of_part"].demand > 150e6
    assert run(cantilever, 100).verdict.status == "fail"


@pytest.mark.parametrize("face", [5, 3], ids=["watched", "unwatched"])
def test_a_force_on_a_hole_casts_doubt(plate, face):
    pinned = plate | {
        "supports": [{"faces": 3, "hold": "y"}, *MIRRORS[1:]],
        "loads": [{"faces": 5, "force": ["0 N", "-400 N", "0 N"]}],
        "watch": [{"name": "spot", "faces": face}],
        "tolerance": 0.2,
    }
    result = run(pinned, 100)
    found = factors(result)
    if face == 5:  # its peak lies where the force's shear meets a free face, and has no number
        assert found.pop("spot_stress") is None
    assert min(found.values()) > 1
    assert result.verdict.status == "doubtful"
    assert "a pin or a key" in doubts(result)


def test_a_strut_that_would_buckle_does_not_pass(bar):
    # Mirrored, it is pinned at both ends, 200 mm long and 20 mm thick; Euler gives 82 MPa.
    pushed = [{"faces": 2, "pressure": "100 MPa"}]
    result = run(bar, 300, loads=pushed, youngs_modulus="10 GPa", watch=END)
    assert result.verdict.status == "doubtful"
    assert "slender enough to buckle" in result.verdict.summary


def test_a_load_that_a_support_takes_casts_doubt(bar):
    loads = [*BAR["loads"], {"faces": 3, "force": ["0 N", "1 MN", "0 N"]}]
    assert run(bar, 300, loads=loads, watch=END).verdict.status == "doubtful"


def test_both_remedies_work_when_followed(bar):
    case = bar | {"required_safety_factor": 1.3, "watch": END}
    advice = run(case, 110).checks["end_stress"].advice
    percent, allowable = re.search(r"to ([\d.]+) %.* is ([\d.]+) MPa", advice).groups()
    lowered = [{"faces": 2, "force": [f"{0.2 * float(percent)} kN", "0 N", "0 N"]}]
    assert run(case, 110, loads=lowered).verdict.status == "pass"
    assert run(case, allowable).verdict.status == "pass"


def test_more_load_never_raises_a_factor(tmp_path):
    random = np.random.default_rng(15)
    case = BAR | {"file": write(tmp_path / "bar.msh", names=NAMES), "supports": [{"faces": "left"}]}
    for _ in range(4):
        force = random.normal(size=3) * 300
        found = []
        for scale in 1, random.uniform(1.01, 2), random.uniform(2, 20):
            loads = [{"faces": "Right", "force": [f"{scale * part} N" for part in force]}]
            result = run(case, 200, loads=loads, watch=[{"name": "end", "faces": "Right"}])
            found.append(factors(result))
        for name in "end_stress", "rest_of_part":
            known = [entry[name] for entry in found if entry[name] is not None]
            assert known
            assert known == sorted(known, reverse=True)
