"""Regression pins of stored files: release 0.1.0 wrote those in `format-1`. Never rewrite them.

Its pictures and reports are left out, since nothing reads them back.
"""

import csv
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest

import notchwork
from notchwork.core.calibration import read_calibration
from notchwork.output import display


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "stored"))


def table(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def records(folder):
    with closing(sqlite3.connect(f"{folder}/cases.sqlite")) as connection:
        return set(connection.execute("SELECT key, record FROM cases"))


@pytest.mark.parametrize(
    ("folder", "fields"),
    [("bar-result", ["tension", "bending", "torsion"]), ("block-result", ["solid"])],
)
def test_view_shows_every_field(cli, monkeypatch, folder, fields):
    command = display._command  # the window's scenes go into pictures instead
    monkeypatch.setattr(display, "_command", lambda _, *rest: command("save", *rest))
    monkeypatch.setattr(display, "_has_screen", lambda: True)
    status, out, err = cli("view", folder)
    assert status == 0
    assert out == ""
    assert err == ""
    for name in fields:
        pixels = matplotlib.image.imread(f"{folder}/{name}.png")[:800, :, :3]
        assert np.mean(np.ptp(pixels, axis=2) > 0.2) > 0.05  # a coloured part


@pytest.mark.parametrize("name", ["bar", "block"])
def test_a_result_keeps_its_entries_and_its_folder_is_still_ours(cli, name):
    path = Path(f"{name}-result/result.json")
    old = json.loads(path.read_text())
    for entries in old["results"].values():
        assert entries.items() <= notchwork.Value.from_dict(entries).to_dict().items()
    assert cli("run", f"{name}.toml", "--no-fem", "--out", path.parent).status == 0
    assert old.keys() <= json.loads(path.read_text()).keys()


@pytest.mark.parametrize("folder", ["power-law", "yoke-fit"])
def test_a_calibration_is_read_whole(folder):
    path = Path(folder, "calibration.json")
    assert json.loads(path.read_text()).items() <= read_calibration(path).to_dict().items()


def test_a_case_uses_a_stored_power_law():
    # Its table held 4/√r to ten decimals, for r from 1 to 16 mm.
    result = notchwork.run("calibrated-bar.toml", fem=False)
    assert result.number("calibrated_kt") == pytest.approx(4 / 8**0.5, rel=1e-9)
    beyond = notchwork.run("calibrated-bar.toml", fem=False, overrides={"radius": "0.9 mm"})
    assert any("holds for 1 to 16" in warning for warning in beyond.warnings)


def test_a_case_uses_stored_coefficients():
    expected = 516.2412736 * (135 / 250) ** 1.8678405735 * 4 * 9806.65 / 0.25**3
    found = notchwork.run("calibrated-yoke.toml", fem=False).number("empirical_stress")
    assert found == pytest.approx(expected, rel=1e-9)  # the digits copied from the file


def test_a_half_finished_sweep_goes_on_and_keeps_its_cases(cli):
    before = records("half-done")
    status, out, _ = cli("sweep", "study.toml", "--out", "half-done")
    (kept,) = Path("half-done").glob("earlier-*/finished-cases.csv")
    assert status == 0
    assert "4 ok" in out
    assert str(kept.parent) in out
    assert before < records("half-done")
    # If the inputs are blank, a new key has changed what `_first_release_inputs` hashes.
    for new, old in zip(table(kept), table("done/table.csv")[:2], strict=True):
        assert old.items() <= new.items()
    for new, old in zip(table("half-done/table.csv"), table("done/table.csv"), strict=True):
        assert old.keys() <= new.keys()
        errors = float(old["kt_tension_error"]) + float(new["kt_tension_error"])
        assert float(new["kt_tension"]) == pytest.approx(float(old["kt_tension"]), rel=errors)


def test_a_finished_sweep_keeps_its_table_even_if_the_study_has_changed():
    before = Path("done/table.csv").read_bytes()
    study = {"case": "bar.toml", "fem": False, "vary": {"radius": ["3 mm"]}}
    kept = notchwork.sweep(study, "done").earlier
    assert (kept / "table.csv").read_bytes() == before
    found, released = table(kept / "finished-cases.csv"), table(kept / "table.csv")
    assert [row["kt_tension"] for row in found] == [row["kt_tension"] for row in released]
