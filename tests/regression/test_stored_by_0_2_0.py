"""Regression pins of the files that release 0.2.0 wrote, in `release-0.2.0`. Never rewrite them.

They are of format 1. Pictures and reports are left out, since nothing reads them back. A later
version may add entries, columns and optional keys, so the tests ask only that nothing is lost.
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

STORED = Path(__file__).with_name("release-0.2.0")
# For each case that `notchwork new` printed, the values in SI units of the plain keys that it sets.
NEW_CASES = json.loads((STORED / "new/inputs.json").read_text(encoding="utf-8"))
FITTED_EXACTLY = 1e-6  # the tables held exact laws to 12 digits; this allows for the fit's own stop


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "stored"))


def read_json(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


def table(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def records(folder):
    with closing(sqlite3.connect(f"{folder}/cases.sqlite")) as connection:
        return set(connection.execute("SELECT key, record FROM cases"))


def assert_contains(new, old, path="the file"):
    """Everything in the old JSON value is in the new one, whose objects may have more entries."""
    if isinstance(old, dict):
        for name, entry in old.items():
            assert name in new, path
            assert_contains(new[name], entry, f"{path}, {name}")
    elif isinstance(old, list):
        assert len(new) == len(old), path
        for index, entry in enumerate(old):
            assert_contains(new[index], entry, f"{path}[{index}]")
    else:
        assert new == old, path


@pytest.mark.parametrize("kind", NEW_CASES)
def test_a_case_from_new_runs_and_means_the_same(cli, kind):
    status, out, err = cli("run", f"new/{kind}.toml", "--no-fem", "--json")
    assert status == 0, err
    result = json.loads(out)
    assert result["kind"] == kind
    assert result["results"]
    for key, value in NEW_CASES[kind].items():
        if isinstance(value, float):  # converting its unit may round differently
            assert result["inputs"][key] == pytest.approx(value, rel=1e-12, abs=0), key
        else:
            assert result["inputs"][key] == value, key


@pytest.mark.parametrize("name", ["pad", "tooth"])
def test_view_shows_the_field(cli, monkeypatch, name):
    command = display._command  # the window's scenes go into pictures instead
    monkeypatch.setattr(display, "_command", lambda _, *rest: command("save", *rest))
    monkeypatch.setattr(display, "_has_screen", lambda: True)
    status, _, err = cli("view", f"{name}-result")
    assert status == 0
    assert err == ""
    pixels = matplotlib.image.imread(f"{name}-result/{name}.png")[:800, :, :3]
    assert np.mean(np.ptp(pixels, axis=2) > 0.2) > 0.05  # a coloured part


@pytest.mark.parametrize("name", ["pad", "tooth"])
def test_a_result_is_read_whole(name):
    for entries in read_json(f"{name}-result/result.json")["results"].values():
        assert_contains(notchwork.Value.from_dict(entries).to_dict(), entries)


@pytest.mark.parametrize("name", ["pad", "tooth"])
def test_a_result_folder_is_still_ours_and_gets_the_same_entries(cli, name):
    path = Path(f"{name}-result/result.json")
    old = read_json(path)
    assert cli("run", f"{name}.toml", "--no-fem", "--out", path.parent).status == 0
    new = read_json(path)
    assert old.keys() <= new.keys()
    assert old["inputs"].keys() <= new["inputs"].keys()


@pytest.mark.parametrize("folder", ["power-law", "yoke-fit", "nut-fit"])
def test_a_calibration_is_read_whole(folder):
    path = Path(folder, "calibration.json")
    assert_contains(read_calibration(path).to_dict(), read_json(path))


def test_a_case_uses_a_stored_power_law():
    # Its table held 5/√r, for r from 1 to 16 mm.
    result = notchwork.run("calibrated-bar.toml", fem=False)
    assert result.number("calibrated_kt") == pytest.approx(5 / 8**0.5, rel=FITTED_EXACTLY)
    beyond = notchwork.run("calibrated-bar.toml", fem=False, overrides={"radius": "0.9 mm"})
    assert any("holds for 1 to 16" in warning for warning in beyond.warnings)


def test_a_yoke_uses_stored_coefficients():
    # Its table held 400 (d/D)² T/D³.
    expected = 400 * (135 / 250) ** 2 * 4 * 9806.65 / 0.25**3
    found = notchwork.run("calibrated-yoke.toml", fem=False).number("empirical_stress")
    assert found == pytest.approx(expected, rel=FITTED_EXACTLY)


def test_a_bolt_uses_stored_coefficients():
    # Its table held 0.6 teeth^-0.5 (d/P)^0.1. The 13 mm of this M16 nut hold 6 whole teeth.
    result = notchwork.run("calibrated-bolt.toml", fem=False)
    found = result.number("calibrated_first_thread_share")
    assert found == pytest.approx(0.6 * 6**-0.5 * 8**0.1, rel=FITTED_EXACTLY)


@pytest.mark.parametrize(("folder", "finished"), [("half-done", 2), ("done", 4)])
def test_a_sweep_goes_on_and_keeps_its_cases(folder, finished):
    before, released = records(folder), table("done/table.csv")
    assert len(before) == finished
    done = notchwork.sweep("study.toml", folder, jobs=1)
    assert [row.status for row in done.rows] == ["ok"] * 4
    assert before <= records(folder)
    # The release itself reuses its cases. Any other version computes them again, and lists the old.
    assert done.computed == (4 if done.earlier else 4 - finished)
    kept = table(done.earlier / "finished-cases.csv") if done.earlier else table(done.table)
    assert len(kept) >= finished
    for new, old in zip(kept, released[:finished], strict=False):
        assert_contains(new, old)
    for new, old in zip(table(done.table), released, strict=True):
        assert old.keys() <= new.keys()
        errors = float(old["fem_load_error"]) + float(new["fem_load_error"])
        assert float(new["fem_load [N]"]) == pytest.approx(float(old["fem_load [N]"]), rel=errors)


def test_a_finished_sweep_keeps_its_table():
    before = Path("done/table.csv").read_bytes()
    done = notchwork.sweep("study.toml", "done", jobs=1)
    assert ((done.earlier or Path("done")) / "table.csv").read_bytes() == before
