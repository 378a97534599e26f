"""What an installation must hold and survive. scripts/check-install.sh makes real ones."""

import importlib.metadata
import os
import subprocess
import sys
import tomllib
import zipfile

from shapes import ROOT

import notchwork
from notchwork.core.references import Comparison, Suite
from notchwork.studies.store import code_version
from notchwork.verification import runner as verification


def test_the_wheel_holds_every_file(tmp_path):
    command = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", tmp_path, ROOT]
    subprocess.run(command, check=True)
    (wheel,) = tmp_path.glob("*.whl")
    build = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    places = {name: name for name in ("fem", "geometry", "models", "notchwork")}
    wanted = {
        f"{place}/{path.relative_to(ROOT / folder).as_posix()}"
        for folder, place in (places | build["targets"]["wheel"].get("force-include", {})).items()
        for path in (ROOT / folder).rglob("*.*")
        if "__pycache__" not in path.parts
    }
    assert {
        "notchwork/output/reports/viewer.js",
        "notchwork/kinds/solid/example-bracket.step",
    } < wanted
    with zipfile.ZipFile(wheel) as archive:
        assert wanted <= set(archive.namelist())


def test_examples_are_copied_but_never_over_ones_own(cli, tmp_path):
    assert cli("examples", tmp_path).status == 0
    for path in (ROOT / "examples").rglob("*.*"):
        copy = tmp_path / path.relative_to(ROOT / "examples")
        assert path.suffix == ".pyc" or copy.read_bytes() == path.read_bytes()
    (tmp_path / "u-groove.toml").write_text("mine")
    assert cli("examples", tmp_path).status == 2
    assert (tmp_path / "u-groove.toml").read_text() == "mine"


def test_without_gmshs_libraries_the_closed_forms_come_out_with_the_remedy(tmp_path):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object')")

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}
        command = [sys.executable, "-m", "notchwork", *arguments]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert done.returncode == 3
        assert "sudo apt-get install libglu1-mesa" in done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done.stdout

    assert "2.314" in run("run", ROOT / "examples/u-groove.toml")
    run("verify", "round-bars")
    run("faces", "example-bracket")


def test_without_gmshs_wheel_reports_are_written_and_sweeps_are_stored(tmp_path, monkeypatch):
    def version(name):
        return importlib.metadata.version("no-such-package" if name == "gmsh" else name)

    with_gmsh = code_version()
    monkeypatch.setattr("notchwork.core.installation.version", version)
    assert code_version.__wrapped__() != with_gmsh
    notchwork.run(ROOT / "examples/sliding-clutch.toml").save(tmp_path)
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "scikit-fem" in report
    assert "gmsh " not in report


def test_a_new_case_is_utf_8_under_a_code_page_of_windows():
    command = [sys.executable, "-m", "notchwork", "new", "sliding-clutch"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, env=environment, capture_output=True, check=True)
    assert "Friction coefficient (μ)" in done.stdout.decode("utf-8")


def test_verify_prints_reference_result_and_gap(cli):
    status, out, _ = cli("verify", "round-bars")
    assert status == 0
    assert out.count("  pass\n") == 12
    assert "2.5181" in out


def test_verify_fails_on_a_wrong_result(cli, monkeypatch):
    wrong = Suite("wrong", "", lambda: [Comparison("Kt", 2.0, 2.1, 0.01)])
    monkeypatch.setattr(verification, "suites", lambda: {"wrong": wrong})
    status, out, _ = cli("verify")
    assert status == 3
    assert "+5.00 %" in out
