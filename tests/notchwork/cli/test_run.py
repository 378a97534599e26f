import dataclasses
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest
import pyvista
from programs import program
from shapes import ROOT, STEEL, Notch

import fem
import notchwork
from notchwork.core.schema import ElasticCase
from notchwork.core.sheet import Sheet
from notchwork.kinds.registry import kinds

BAR, YOKE = ROOT / "examples/u-groove.toml", ROOT / "examples/spindle-yoke.toml"


def python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)


def test_json_is_alone_on_standard_output():
    command = [sys.executable, "-m", "notchwork", "run", BAR, "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    result = json.loads(done.stdout)
    assert (result["format"], result["kind"], result["converged"]) == (1, "u-groove", True)
    assert result["inputs"]["radius"] == 0.004
    assert 0 < result["results"]["kt_torsion"]["error"] <= 0.01
    assert "error" not in result["results"]["pilkey_kt_torsion"]
    assert "unknowns" in done.stderr


def test_the_table_sets_fem_beside_the_equation(cli):
    rows = {line.split()[-1]: line for line in cli("run", BAR, "--all").out.splitlines() if line}
    assert re.search(r"2\.518 +± ", rows["kt_tension"])
    assert re.search(r"2\.314 +-8\.1 %", rows["pilkey_kt_tension"])


@pytest.mark.parametrize(("units", "text"), [("kgf", "42.46 kgf/mm²"), ("US", "60.39 ksi")])
def test_units(cli, units, text):
    assert text in cli("run", YOKE, "--no-fem", "--units", units).out


def test_outside_its_range_an_equation_warns(cli):
    out = " ".join(cli("run", YOKE, "--no-fem", "--set", "groove_radius=7 mm").out.split())
    assert "groove_radius/outer_diameter is 0.028, but" in out
    assert "0.0022 to 0.0061" in out


def test_assumed_dimensions_are_listed_unless_given():
    result = notchwork.run(YOKE, fem=False, overrides={"groove_width": "60 mm"})
    assert "groove_depth" in result.assumed
    assert "groove_width" not in result.assumed


def test_results_are_frozen():
    result = notchwork.run(BAR, fem=False)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.converged = False
    with pytest.raises(TypeError):
        result.results["kt"] = None


@pytest.mark.parametrize("cap", [100, 2500])
def test_no_convergence_gives_status_3_and_what_was_computed(cli, cap):
    status, out, _ = cli("run", BAR, "--json", "--set", f"max_unknowns={cap}")
    result = json.loads(out)
    assert (status, result["converged"]) == (3, False)
    assert "pilkey_kt_tension" in result["results"]
    assert ("kt_tension" in result["results"]) == (cap > 100)
    assert any("above the cap" in warning for warning in result["warnings"])


def test_a_singular_peak_is_named_and_has_no_number():
    sheet = Sheet("notch", ElasticCase(), True, lambda _: None)
    supports = [fem.Symmetry("x0"), fem.Symmetry("y0")]
    problem = fem.Problem(STEEL, supports, [fem.Pressure("end", -1.0)], fem.PlaneStress())
    analysis = sheet.solver.converge(Notch(90), {"peak": fem.Watch(problem, "body")})
    sheet.estimate("peak", "Peak", analysis, "Pa")
    assert sheet.values["peak"].to_dict()["value"] is None
    assert "Peak (peak) is singular at (800, 0) mm" in sheet.notices[0].text
    assert not sheet.converged


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("groove_radius=1", 'groove_radius is 1: it has no unit; give one such as "1 mm"'),
        ("groove_depth=15", "it has no unit; give a number and a unit such as mm"),
        ("groove_radus=1 mm", "groove_radus is not a known key; did you mean 'groove_radius'?"),
        ("groove_radius=-1 mm", "groove_radius is '-1 mm': it must lie between"),
        ("groove_radius=1 nm", "groove_radius is '1 nm': it must lie between 0.1 µm"),
        ("groove_radius=16 mm", "groove_radius 16 mm exceeds groove_depth 15 mm"),
        ("groove_radius=16 mm", "groove_depth is assumed"),
        ("torque=4 mm", "torque is '4 mm': its unit does not fit"),
        ("tolerance=nan", "tolerance is nan"),
        ("tolerance=1e-12", "between 0.0001 and 0.2"),
        ("tolerance=true", "tolerance is True: it is not a number"),
        ("design=old", "design is 'old': it should be 'original' or 'new'"),
        ("kind=spindle-yolk", "did you mean 'spindle-yoke'?"),
        ("kind=u-groove", "radius is missing"),
        ("torque", "give KEY=VALUE"),
    ],
)
def test_bad_input_is_named(cli, tmp_path, setting, message):
    status, out, err = cli("run", YOKE, "--set", setting, "--out", tmp_path / "new")
    assert (status, out) == (2, "")
    assert message in err
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot be read"),
        (b"", "kind is missing"),
        (b"radius = 4 mm", "not valid TOML"),
        (b"a = " + b"[" * 5000, "nested too deeply"),
        (b"#" * 1_000_001, "limit of 1 MB"),
        (bytes(range(256)) + b"\0", "save it as UTF-8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_named(cli, tmp_path, content, message):
    if content is not None:
        (tmp_path / "case.toml").write_bytes(content)
    status, _, err = cli("run", tmp_path / "case.toml")
    assert status == 2
    assert message in err


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("utf-8-sig", "軸 ü"),
        ("utf-16", "軸 ü"),
        ("utf-16-le", "軸"),
        ("cp932", "試験片"),
        ("cp1252", "Prüfung Ø 5°"),
    ],
)
def test_encodings(tmp_path, encoding, title):
    text = f'{BAR.read_text()}title = "{title}"\n'.replace("\n", "\r\n")
    (tmp_path / "case.toml").write_bytes(text.encode(encoding))
    expected = notchwork.run(BAR, fem=False, overrides={"title": title})
    result = notchwork.run(tmp_path / "case.toml", fem=False)
    assert dataclasses.replace(result, warnings=()) == expected
    assert bool(result.warnings) == (not encoding.startswith("utf")), "only a guess is reported"


def test_odd_spaces_and_full_width_signs_between_tokens(tmp_path):
    text = BAR.read_text().replace(" = ", "\xa0=\u3000")
    text += """tolerance＝０．０２  # it's wide\ntitle = "１\xa0\\"＃"\n"""
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    expected = notchwork.run(BAR, fem=False, overrides={"title": '１\xa0"＃', "tolerance": 0.02})
    assert notchwork.run(tmp_path / "case.toml", fem=False) == expected


def test_a_closed_pipe_does_not_cost_the_files(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "notchwork", "run", BAR, "--out", tmp_path]  # with Gmsh
    subprocess.run(command, stdout=writer, stderr=subprocess.DEVNULL)
    os.close(writer)
    assert json.loads((tmp_path / "result.json").read_text())["kind"] == "u-groove"


def test_a_title_stays_text(cli):
    assert "[/bold]?[31m" in cli("run", BAR, "--no-fem", "--set", "title=[/bold]\x1b[31m").out


@pytest.mark.parametrize("kind", kinds())
def test_every_kind_is_listed_and_its_template_runs(cli, tmp_path, kind):
    assert kind in cli("kinds").out
    (tmp_path / "case.toml").write_text(cli("new", kind).out, encoding="utf-8")
    status, out, _ = cli("run", tmp_path / "case.toml", "--no-fem", "--json")
    assert status == 0
    assert json.loads(out)["results"]


def test_a_wrong_flag_gives_status_2(cli):
    assert cli("run", BAR, "--jsno").status == 2


@pytest.mark.parametrize("arguments", [["--help"], ["run", str(YOKE), "--no-fem"]])
def test_closed_forms_load_nothing_heavy(arguments):
    done = python(
        f"import sys, notchwork.cli; assert notchwork.cli.main({arguments}) == 0\n"
        "assert not {'gmsh', 'vtkmodules', 'numba', 'skfem', 'matplotlib'} & set(sys.modules)\n"
        "assert 'notchwork.kinds.driveline' not in sys.modules"
    )
    assert done.returncode == 0, done.stderr


def test_a_users_own_module_of_our_name_is_pointed_out(tmp_path):
    (tmp_path / "geometry.py").write_text("")
    assert f"{tmp_path / 'geometry.py'} hides" in python("import notchwork", cwd=tmp_path).stderr


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    assert notchwork.run(BAR).save(folder) == []
    return folder


def test_the_folder_holds_fields_and_pictures(saved):
    stored = json.loads((saved / "result.json").read_text())
    grid = pyvista.read(saved / "tension.vtu")  # VTK's reader, which is ParaView's
    assert set(grid.celltypes) == {pyvista.CellType.QUADRATIC_TRIANGLE}
    kt = stored["results"]["kt_tension"]["value"]
    assert grid["principal_stress"].max() == pytest.approx(100e6 * kt, rel=1e-6)  # single precision
    for name in "tension", "bending-kt_bending":
        pixels = matplotlib.image.imread(saved / f"{name}.png")[:800, :, :3]
        assert np.mean(np.ptp(pixels, axis=2) > 0.2) > 0.1  # a coloured part
        assert np.any(np.minimum(pixels[..., 0], pixels[..., 2]) - pixels[..., 1] > 0.7)  # its mark
    assert (saved / "convergence.png").stat().st_size > 10_000


def test_only_our_own_files_are_replaced(cli, saved, tmp_path):
    folder = shutil.copytree(saved, tmp_path / "out")
    (folder / "notes.txt").write_text("mine")
    (folder / "tension.png").write_text("my annotated picture")
    assert cli("run", BAR, "--no-fem", "--out", folder).status == 0
    assert (folder / "tension.png").read_text() == "my annotated picture"
    assert (folder / "notes.txt").exists()
    assert not (folder / "bending.png").exists()  # it belonged to the replaced result

    (folder / "result.json").write_text("mine")
    status, _, err = cli("run", BAR, "--out", folder)
    assert (status, (folder / "result.json").read_text()) == (2, "mine")
    assert "result.json was not written by Notchwork" in err


def test_numbers_are_saved_where_vtk_crashes(cli, tmp_path, monkeypatch):
    crash = [sys.executable, "-c", "import os; os.abort()"]
    monkeypatch.setattr("notchwork.output.display._command", lambda *_: crash)
    status, _, err = cli("run", BAR, "--out", tmp_path)
    assert status == 0
    assert "no pictures were made" in err
    assert "libosmesa6" in err
    assert (tmp_path / "tension.vtu").exists()


def test_view_says_what_it_lacks(cli, saved, tmp_path, monkeypatch):
    for name in "DISPLAY", "WAYLAND_DISPLAY":
        monkeypatch.delenv(name, raising=False)
    assert "no display" in cli("view", saved).err
    assert "holds no result.json" in cli("view", tmp_path).err


def test_view_opens_a_window(saved):
    screen = subprocess.Popen(
        [program("Xvfb"), "-displayfd", "1", "-nolisten", "tcp"], stdout=subprocess.PIPE
    )
    environment = os.environ | {"DISPLAY": f":{int(screen.stdout.readline())}"}
    window = subprocess.Popen([sys.executable, "-m", "notchwork", "view", saved], env=environment)
    try:
        search = ["xdotool", "search", "--sync", "--name", "Notchwork"]
        subprocess.run(search, env=environment, check=True, timeout=120)
        for _ in range(120):  # keys are lost until the window listens
            subprocess.run(
                ["xdotool", "mousemove", "200", "200", "key", "n", "q", "sleep", "1"],
                env=environment,
            )
            if window.poll() is not None:
                break
        assert window.poll() == 0
    finally:
        window.kill()
        screen.terminate()
        screen.communicate()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_json_to_a_full_disk_gives_a_remedy():
    case = ROOT / "examples/sliding-clutch.toml"
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [sys.executable, "-m", "notchwork", "run", case, "--json"],
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
        )
    assert done.returncode == 2
    assert "free some space" in done.stderr
    assert "Traceback" not in done.stderr
