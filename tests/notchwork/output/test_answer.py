"""The verdict as users meet it: on the terminal, in JSON, in the report and in a sweep's table."""

import csv
import json

import pytest
from shapes import ROOT

import notchwork
from notchwork import Value
from notchwork.output.tables import value_text

JOINT = ROOT / "examples/tapped-hole.toml"
LIGHT, HEAVY = "0.5 kN", "9 kN"


def run_joint(cli, load, *flags):
    return cli("run", JOINT, "--no-fem", "--set", f"external_load={load}", *flags)


@pytest.mark.parametrize(
    ("load", "word", "strict_status"), [(LIGHT, "PASS", 0), (HEAVY, "FAIL", 4)]
)
def test_only_strict_turns_the_verdict_into_an_exit_status(cli, load, word, strict_status):
    plain = run_joint(cli, load)
    assert plain.status == 0
    assert plain.out.startswith(word)
    assert run_joint(cli, load, "--strict").status == strict_status


def test_a_doubtful_verdict_is_no_pass_for_strict(cli):
    flags = "--set", "max_unknowns=100", "--set", f"external_load={LIGHT}"
    assert cli("run", JOINT, *flags).status == 3
    strict = cli("run", JOINT, *flags, "--strict")
    assert strict.status == 4
    assert strict.out.startswith("DOUBTFUL")


def test_the_required_factor_is_a_key(cli):
    found = json.loads(run_joint(cli, LIGHT, "--json", "--set", "required_safety_factor=50").out)
    check = found["checks"][found["verdict"]["governing"]]
    assert found["verdict"]["status"] == check["status"] == "fail"
    assert check["required"] == 50
    assert check["safety_factor"] == pytest.approx(check["capacity"] / check["demand"])
    assert found["not_checked"]


def test_all_prints_every_result_by_name(cli):
    brief, whole = run_joint(cli, HEAVY).out, run_joint(cli, HEAVY, "--all").out
    names = json.loads(run_joint(cli, HEAVY, "--json").out)["results"]
    assert [name for name in names if name not in whole] == []
    assert "shear_area" not in brief


def test_the_report_leads_with_the_verdict_and_its_picture(tmp_path):
    notchwork.run(JOINT, fem=False, overrides={"external_load": HEAVY}).save(tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    marks = 'class="verdict bad"', "<img", ">Checks<", ">Main results<", ">Inputs<", ">Equations<"
    places = [page.index(mark) for mark in marks]
    assert places == sorted(places)


def test_a_sweep_has_a_verdict_for_each_row(cli, tmp_path):
    study = tmp_path / "study.toml"
    loads = json.dumps([LIGHT, HEAVY])
    study.write_text(f"case = {json.dumps(str(JOINT))}\nfem = false\nvary.external_load = {loads}")
    done = cli("sweep", study, "--out", tmp_path, "--jobs", 1, "--strict")
    assert done.status == 4
    assert "1 pass, 1 fail" in done.out
    with (tmp_path / "table.csv").open(encoding="utf-8-sig") as file:
        light, heavy = csv.DictReader(file)
    assert light["verdict"] == "pass"
    assert heavy["verdict"] == "fail"
    assert float(heavy[f"check_{heavy['governing_check']}"]) < 1
    assert 'class="verdict bad"' in (tmp_path / "sweep.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("error", "text"), [(None, "2.518"), (0.001, "2.518"), (0.01, "2.52"), (0.2, "2.5")]
)
def test_digits_suit_the_error(error, text):
    assert value_text(Value(2.5181, "", "", error), "mm") == text
