"""Loggers' records and users' curves, as they come."""

import numpy as np
import openpyxl
import pytest
from shaft_lines import EXAMPLES, changed, example
from shapes import ROOT

import notchwork
from notchwork.core.notices import Code
from notchwork.inputs.errors import InputError

FILES = ROOT / "tests/notchwork/inputs/tables/files"
ROWS = np.loadtxt(FILES / "torque-00ref.csv", delimiter=",", skiprows=1)


@pytest.fixture(scope="module")
def clean():
    return notchwork.run(FILES / "torque-00ref.toml")


def run_record(path, **keys):
    measured = {"strokes": 2, "records": [{"file": str(path), **keys}]}
    return notchwork.run({"kind": "shaft-line", "measured": measured})


def suspicions(result):
    return [notice.text for notice in result._notices if notice.code is Code.SUSPECT_DATA]


def test_the_clean_record_shows_a_self_excited_component(clean):
    assert clean.verdict.status == "fail"
    assert len(clean["stray_frequencies"].value) == 1
    assert clean["measured_torques"].value == pytest.approx((1e3 * np.ptp(ROWS[:, 2]) / 2,))
    assert suspicions(clean) == []


@pytest.mark.parametrize("name", ["unitsrow-mVV", "preamble70", "labview", "catman"])
def test_a_loggers_export_reads_as_the_clean_record(clean, name):
    result = notchwork.run(FILES / f"torque-{name}.toml")
    assert result.results == clean.results
    assert result.checks == clean.checks


def test_a_dropout_hides_no_component(clean):
    result = notchwork.run(FILES / "torque-9999.toml")
    assert result.verdict.status == "fail"
    for name in "stray_frequencies", "stray_torques":
        # One bridged sample in 400 has a weight of at most 4/400 in Hann's window.
        assert result[name].value == pytest.approx(clean[name].value, rel=0.01)
    assert "line 202" in suspicions(result)[0]
    assert "line 202" in result.checks["measured_self_excitation"].doubts[0]


@pytest.mark.parametrize(
    ("header", "keys"),
    [
        ("a [s],b [rpm],c [kNm]", {"time_column": "a", "speed_column": "B", "torque_column": "c"}),
        ("a [s],b [rpm],c [kNm]", {"time_column": 1, "speed_column": 2, "torque_column": 3}),
        ("", {"time_column": "1 [s]", "speed": "164 rpm", "torque_column": "3 [kN*m]"}),
    ],
)
def test_columns_are_chosen_by_name_or_number(tmp_path, clean, header, keys):
    np.savetxt(tmp_path / "r.csv", ROWS, "%g", ",", header=header, comments="")
    found = run_record(tmp_path / "r.csv", **keys)["stray_torques"].value
    assert found == pytest.approx(clean["stray_torques"].value)


def test_a_named_column_must_be_there():
    with pytest.raises(InputError, match="has no column 'tacho'"):
        run_record(FILES / "torque-00ref.csv", speed_column="tacho")
    with pytest.raises(InputError, match="its number, counted from 1"):
        run_record(FILES / "torque-00ref.csv", speed_column=0)


@pytest.mark.parametrize("sheet", ["second run", 2])
def test_a_sheet_is_chosen(tmp_path, clean, sheet):
    book = openpyxl.Workbook()
    for page, scale in (book.active, 2), (book.create_sheet("second run"), 1):
        for row in [["time [s]", "speed [rpm]", "torque [kNm]"], *(ROWS * [1, 1, scale]).tolist()]:
            page.append(row)
    book.save(tmp_path / "r.xlsx")
    assert run_record(tmp_path / "r.xlsx", sheet=sheet).results == clean.results


def test_a_guessed_encoding_puts_the_checks_of_a_curve_in_doubt(tmp_path):
    text = (EXAMPLES / "data/synthetic-pressure.csv").read_text()
    (tmp_path / "p.csv").write_text(f"Prüfstand für Motoren\n{text}", encoding="cp1252")
    keys = changed(example("shaft-line"), "engine.pressure_curve", str(tmp_path / "p.csv"))
    result = notchwork.run(keys | {"speed_steps": 2})
    assert result.checks["vibratory_torque"].doubts == tuple(suspicions(result))
    assert "p.csv" in suspicions(result)[0]


def test_a_long_friction_table_is_refused(tmp_path):
    rows = "".join(f"{2 * slip},0.1\n" for slip in range(201))
    (tmp_path / "mu.csv").write_text(f"slip [rpm],friction\n{rows}")
    keys = example("illustrative-ship") | {"friction": {"table": str(tmp_path / "mu.csv")}}
    with pytest.raises(InputError, match="200"):
        notchwork.run(keys, fem=False)
