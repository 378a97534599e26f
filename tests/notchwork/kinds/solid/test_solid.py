"""Users' own parts: their files, their values and their warnings."""

import json
import math
import re

import numpy as np
import pytest
from solids import ANGLE, BAR, BY_NAME, EXACT, MOVEMENT, NAMES, angle, bare, listed, two_bars, write

import notchwork
from notchwork import InputError


@pytest.fixture(scope="module")
def step(tmp_path_factory):
    return write(tmp_path_factory.mktemp("step") / "bär 軸.step")


def test_a_step_bar_in_tension(step):
    result = notchwork.run(BAR | {"file": step, "watch": [{"name": "end", "faces": 2}]})
    assert result.converged
    assert result.warnings == ()
    assert result.number("end_stress") == pytest.approx(100e6, rel=EXACT)
    assert result.number("max_displacement") == pytest.approx(MOVEMENT, rel=EXACT)
    assert result["reaction_force"].value == pytest.approx((-20e3, 0, 0), rel=EXACT)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("bar.msh", {}),
        ("bar.msh", {"ElementOrder": 2, "Binary": 1}),
        ("bar.msh", {"MshFileVersion": 2.2}),
        ("bar.inp", {}),
        ("bar.inp", {"ElementOrder": 2, "SaveGroupsOfNodes": 1}),
    ],
)
def test_a_mesh_is_solved_as_it_is_and_its_error_is_unknown(tmp_path, name, options):
    path = write(tmp_path / name, names=NAMES, **options)
    result = notchwork.run(BAR | BY_NAME | {"file": path})
    assert result.number("peak_stress") == pytest.approx(100e6, rel=EXACT)
    assert result.number("max_displacement") == pytest.approx(MOVEMENT, rel=EXACT)
    assert not result.converged
    assert result["peak_stress"].error is None
    (warning,) = result.warnings
    assert "the error is unknown" in warning


@pytest.mark.parametrize(("force", "warned"), [(["1 N", "0 N"], True), (["0 N", "1 N"], False)])
def test_a_load_that_a_roller_takes_is_pointed_out(tmp_path, force, warned):
    loads = [*BY_NAME["loads"], {"faces": "left", "force": [*force, "0 N"]}]
    file = write(tmp_path / "bar.msh", names=NAMES, size=50)
    warnings = notchwork.run(BAR | BY_NAME | {"file": file, "loads": loads}).warnings
    assert any("which supports[1] holds along x" in text for text in warnings) == warned


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [1, 0, 2, 3]], ids=["plain", "mirrored"])
def test_linear_cells_without_names_get_faces_and_bend_as_quadratic_ones(cli, tmp_path, order):
    path = bare(tmp_path, change=lambda points, cells: (points, cells[:, order]))
    faces = listed(cli, path, "--length-unit", "mm")
    facing = {tuple(np.round(face["axis"], 9)): number for number, face in faces.items()}
    assert set(facing) == set(map(tuple, [*np.eye(3), *-np.eye(3)]))
    case = BAR | {
        "file": path,
        "poissons_ratio": 0,  # so that the clamp disturbs nothing
        "supports": [{"faces": facing[-1, 0, 0]}],
        "loads": [{"faces": facing[1, 0, 0], "moment": ["0 Nm", "0 Nm", "50 Nm"]}],
    }
    assert notchwork.run(case).number("peak_stress") == pytest.approx(
        6 * 50 / (0.01 * 0.02**2), rel=EXACT
    )
    with pytest.raises(InputError, match="faces 1 to 6 and no named ones"):
        notchwork.run(case | BY_NAME)


INCH = """#9001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9002);
#9002 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );
#9003 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);"""


@pytest.mark.parametrize(
    ("unit", "entity", "length"),
    [
        ("m", "( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT($,.METRE.) );", "100000 mm"),
        ("cm", "( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.CENTI.,.METRE.) );", "1000 mm"),
        (
            "in",
            f"( CONVERSION_BASED_UNIT('INCH',#9001) LENGTH_UNIT() NAMED_UNIT(#9003) );\n{INCH}",
            "2540 mm",
        ),
    ],
    ids=["m", "cm", "in"],
)
def test_a_step_file_is_read_in_its_own_unit_and_the_case_must_agree(
    cli, step, tmp_path, unit, entity, length
):
    path = tmp_path / "other.stp"
    path.write_text(re.sub(r"\( LENGTH_UNIT\(\)[^;]*;", entity, step.read_text()))
    assert f"measures about {length}" in cli("faces", path).out
    assert cli("faces", path, "--length-unit", unit).status == 0
    with pytest.raises(InputError, match=f"length_unit is 'mm', but other.stp declares {unit};"):
        notchwork.run(BAR | {"file": path})


LIFT = [{"faces": [2], "force": ["0 N", "0 N", "1 N"]}]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"supports": BAR["supports"][:2], "loads": LIFT}, "free to slide along z; add a support"),
        (
            {"supports": BAR["supports"][:1], "loads": LIFT},
            "slide along y and slide along z and turn about x",
        ),
        (
            {"supports": [{"faces": [7]}]},
            r"supports\[1\].faces has '7', but the part has faces 1 to 6",
        ),
        ({"supports": [{"faces": [2]}]}, "acts on face 2, which a support holds fast"),
        ({"supports": [{"faces": [1], "hold": "w"}]}, r"supports\[1\].hold is 'w': give the axes"),
        ({"supports": [{"face": [1]}]}, "did you mean 'faces'"),
        ({"supports": [{"faces": [1.5]}]}, "give numbers or names"),
        ({"loads": []}, "loads is empty"),
        ({"loads": [{"faces": [2]}]}, "a pressure, a force or a moment"),
        ({"loads": [{"faces": [2], "force": "2 kN"}]}, "a list of three"),
        ({"loads": [{"faces": [2], "force": [1, 0, 0]}]}, r"force\[1\] is 1: it has no unit"),
        ({"watch": [{"name": "../a", "faces": [2]}]}, "small letters"),
        ({"watch": [{"name": "a", "faces": [2]}] * 2}, "twice"),
        ({"file": "absent.step"}, "there is no file"),
        ({"file": __file__}, "not of a known type"),
    ],
)
def test_bad_keys_are_named(step, change, message):
    with pytest.raises(InputError, match=message):
        notchwork.run(BAR | {"file": step} | change)


def tangled(points, cells):
    cells[0] = cells[0, [1, 0, 2, 3]]
    return points, cells


def cut_short(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    return path


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda at: write(at / "a.msh", two_bars), "holds 2 separate bodies"),
        (lambda at: write(at / "a.step", lambda occ, _: occ.addDisk(0, 0, 0, 1, 1)), "no solid"),
        (lambda at: write(at / "a.msh", dimension=2), "holds no solid elements"),
        (lambda at: write(at / "a.msh", size=50, SubdivisionAlgorithm=2), "hexahedron elements"),
        (lambda at: write(at / "a.inp", size=50, SubdivisionAlgorithm=2), "with C3D10 or C3D4"),
        (lambda at: cut_short(write(at / "a.step")), "not a complete STEP file"),
        (lambda at: cut_short(write(at / "a.msh")), "cannot be read as a mesh"),
        (lambda at: cut_short(bare(at)), "cannot be read as a mesh"),
        (lambda at: bare(at, change=tangled), "is inverted"),
        (lambda at: bare(at, change=lambda p, c: (p * np.nan, c)), "finite coordinates"),
        (lambda at: bare(at, change=lambda p, c: (p * 1e6, c)), "check its length unit"),
    ],
)
def test_bad_files_are_named(cli, tmp_path, make, message):
    status, _, err = cli("faces", make(tmp_path), "--length-unit", "mm")
    assert status == 2
    assert message in err


def test_a_damaged_step_file_does_not_crash_the_process(cli, step, tmp_path):
    (tmp_path / "a.step").write_text(re.sub(r"#\d+ = VERTEX_POINT[^;]*;", "", step.read_text()))
    status, _, err = cli("faces", tmp_path / "a.step")
    assert status == 2
    assert "a.step" in err


def test_a_mesh_needs_its_unit(cli, tmp_path):
    assert "--length-unit mm" in cli("faces", write(tmp_path / "a.msh")).err


def test_a_peak_in_a_sharp_corner_has_no_number(tmp_path):
    case = ANGLE | {"file": write(tmp_path / "a.step", angle), "max_unknowns": 2e4}
    result = notchwork.run(case | {"watch": [{"name": "arm", "faces": [3]}]})
    assert result["arm_stress"].value is None
    assert result["arm_stress"].status == "singular"
    # Within an element of the corner, which two meshes bring down to about a millimetre.
    assert result["arm_stress"].location[:2] == pytest.approx((0.01, 0.01), abs=1e-3)
    assert any("re-entrant corners lie between faces 3 and 4," in w for w in result.warnings)


def test_what_is_not_watched_is_pointed_out(tmp_path):
    case = ANGLE | {"file": write(tmp_path / "a.step", angle), "max_unknowns": 1e4}
    warnings = "\n".join(
        notchwork.run(case | {"watch": [{"name": "under", "faces": [1]}]}).warnings
    )
    assert re.search(
        r"on face [34] at \(1[01][.\d]*, 1[01].*outside the watched regions and above", warnings
    )
    assert "under_stress is the largest tension, but compression prevails" in warnings


def test_von_mises_sees_compression(tmp_path):
    pushed = {"loads": [{"faces": "Right", "pressure": "100 MPa"}], "measure": "von_mises"}
    case = BAR | BY_NAME | pushed | {"file": write(tmp_path / "a.msh", names=NAMES)}
    assert notchwork.run(case).number("peak_stress") == pytest.approx(100e6, rel=EXACT)
    soft = notchwork.run(case | {"youngs_modulus": "1 GPa"})
    assert "too far for linear theory" in soft.warnings[-1]


def test_our_part_read_back_gives_the_same_peak(cli, tmp_path):
    (tmp_path / "bar.toml").write_text(cli("new", "u-groove").out, encoding="utf-8")
    status, out, _ = cli("run", tmp_path / "bar.toml", "--json", "--out", tmp_path, "--step")
    ours = json.loads(out)["results"]["kt_bending"]
    faces = listed(cli, tmp_path / "grooved-bar.step")
    held, loaded = sorted(faces, key=lambda n: faces[n]["centroid"][1])[:: len(faces) - 1]
    notch = [n for n, face in faces.items() if face["role"] == "fillet"]
    assert status == 0
    assert len(notch) == 2
    result = notchwork.run(
        {
            "kind": "solid",
            "file": tmp_path / "grooved-bar.step",
            "supports": [{"faces": held}],
            "loads": [{"faces": loaded, "moment": ["0 Nm", "0 Nm", f"{math.pi * 200} Nm"]}],
            "watch": [{"name": "notch", "faces": notch}],
        }
    )
    peak = result["notch_stress"]  # the nominal stress is 100 MPa
    assert result.converged
    assert result.warnings == ()
    assert abs(peak.value / 100e6 / ours["value"] - 1) <= peak.error + ours["error"]
    assert abs(peak.value / 100e6 / 2.0445 - 1) <= peak.error + 1e-4  # NGSolve's, with its error
