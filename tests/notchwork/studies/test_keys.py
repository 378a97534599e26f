"""Nested and derived keys in studies, and the plots over them."""

import csv

import numpy as np
import pytest
from shapes import ROOT

import notchwork
from notchwork.kinds.running import read_keys
from notchwork.studies.plan import read_plan

BAR = {"kind": "u-groove", "large_diameter": "60 mm", "small_diameter": "40 mm", "radius": "4 mm"}
LINE = str(ROOT / "examples/shaft-line.toml")
SHIP = str(ROOT / "examples/illustrative-ship.toml")
BOLT = str(ROOT / "examples/bolt-loosening.toml")


def words(label):
    return " ".join(label.split())


def test_a_nested_key_varies_and_a_conflict_in_its_table_costs_one_row(tmp_path, figures):
    vary = {"shafts[6].diameter": ["45 mm", "50 mm", "70 mm"]}  # its shoulder has 60 mm
    done = notchwork.sweep({"case": LINE, "fem": False, "vary": vary}, tmp_path, jobs=1)
    assert [row.status for row in done.rows] == ["ok", "ok", "invalid"]
    with done.table.open(encoding="utf-8-sig") as file:
        row = next(csv.DictReader(file))
    assert row["shafts[6].diameter [mm]"] == "45"
    # τ = 16 T / (π d³)
    stress = 16e3 * float(row["torque.pump shaft [N*m]"]) / (np.pi * 45**3)
    assert float(row["stress.pump shaft [MPa]"]) == pytest.approx(stress, rel=1e-8)
    assert "of shafts[6] [mm]" in words(figures("utilisation").axes[0].get_xlabel())
    assert "fan shaft" in (tmp_path / "sweep.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("vary", [{"clutch.faces": [20, 32]}, {"clutch": {"faces": [20, 32]}}])
def test_a_dotted_name_needs_no_quotes(vary):
    plan = read_plan({"case": SHIP, "set": {"clutch": {"gain": "50 N/rpm"}}, "vary": vary})
    assert plan.changes == [{"clutch.faces": 20}, {"clutch.faces": 32}]
    assert plan.base["clutch"]["gain"] == "50 N/rpm"
    assert plan.base["clutch"]["lag"] == "0.05 s"


def test_a_complete_table_replaces_the_cases_own_and_says_what_is_lost():
    ship = read_keys(SHIP)
    friction = ship["friction"]
    ship["friction"] = friction | {"slope": "2e-5 1/rpm"}
    plan = read_plan({"case": ship, "set": {"friction": friction}, "vary": {"clutch.faces": [8]}})
    assert plan.base["friction"] == friction
    assert "loses slope" in plan.warnings[0]


def test_a_table_of_rows_may_have_nested_headings(tmp_path):
    rows = tmp_path / "rows.csv"
    headings = "shafts[9].diameter [mm];Shafts[10].diameter;clutch.faces;propeller.excitation[1]"
    rows.write_text(f"Variants\n{headings}\n250,5;0,3 m;32;0,05\n")
    assert read_plan({"case": SHIP, "rows": str(rows)}).changes == [
        {
            "shafts[9].diameter": "250.5 mm",
            "shafts[10].diameter": "0.3 m",
            "clutch.faces": 32,
            "propeller.excitation[1]": 0.05,
        }
    ]


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({"shafts[9].diameter": ["1 mm"]}, "counted from 1 to 7"),
        ({"shafts[6].diamter": ["1 mm"]}, "did you mean 'diameter'"),
        ({"shafts[6].diameter": ["50 mm", 45]}, "is 45: it has no unit"),
        ({"shafts[6].diameter": ["70 mm"]}, "no case of the study can be used"),
    ],
)
def test_a_wrong_nested_key_is_refused_before_any_work(vary, message):
    with pytest.raises(notchwork.InputError, match=message):
        read_plan({"case": LINE, "vary": vary})


def derived(**rules):
    plan = read_plan({"case": BAR, "vary": {"small_diameter": ["20 mm"]}, "derive": rules})
    return plan.changes[0]


@pytest.mark.parametrize(
    ("rule", "metres"),
    [
        ("0.1 * small_diameter", 0.002),
        ("0,1×small_diameter", 0.002),
        ("small_diameter/8", 0.0025),
        ("10 % * small_diameter + 0.5mm", 0.0025),
        ("large_diameter / 2 - small_diameter / 2 - 1 cm", 0.01),
        ("-1 mm + 2 mm*large_diameter/small_diameter", 0.005),
        ("small_diameter^2 / large_diameter * 3e-1", 0.002),
        ("1/16 * small_diameter", 0.00125),
        ("600 N/mm^2 / 300 MPa * 1 mm", 0.002),
    ],
)
def test_a_rule_is_worked_out(rule, metres):
    assert derived(radius=rule)["radius"] == f"{metres} m"


def test_rules_may_build_on_each_other_in_any_order():
    found = derived(radius="large_diameter / 10", large_diameter="1.5 * small_diameter")
    assert found == {"small_diameter": "20 mm", "large_diameter": "0.03 m", "radius": "0.003 m"}


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"radius": "small_diameter + 2"}, "units do not fit"),
        ({"radius": "small_diameter / large_diameter"}, "units do not fit"),
        ({"radius": "0.1 * smal_diameter"}, "did you mean 'small_diameter'"),
        ({"radius": "0.1 small_diameter"}, "sum of products"),
        ({"radius": "(large_diameter - small_diameter) / 2"}, "no brackets"),
        ({"radius": "len('a')"}, "'len' is not a key"),
        ({"radius": 0.1}, "sum of products"),
        ({"radius": "2 * radius"}, "circle"),
        ({"radius": "small_diameter * poissons_ratio"}, "does not give poissons_ratio"),
        ({"radius": "small_diameter / 0"}, "no case of the study can be used"),
        ({"small_diameter": "10 * radius"}, "both in vary and in derive"),
        ({"title": "radius"}, "takes no real number"),
    ],
)
def test_a_wrong_rule_is_refused(rules, message):
    with pytest.raises(notchwork.InputError, match=message):
        derived(**rules)


def test_fixed_proportions_keep_kt_and_its_plot_is_in_words(tmp_path, figures):
    study = {
        "case": BAR,
        "fem": False,
        "vary": {"small_diameter": ["20 mm", "40 mm", "80 mm"]},
        "derive": {"large_diameter": "1.5 * small_diameter", "radius": "0.1 * small_diameter"},
    }
    done = notchwork.sweep(study, tmp_path, jobs=1)
    # Kt depends on the shape alone.
    assert np.ptp([row.results["calibrated_kt_tension"].value for row in done.rows]) < 1e-12
    (axes,) = figures("calibrated_kt_tension").axes  # a derived key gets no panel
    assert words(axes.get_xlabel()) == "Diameter at the root of the notch (d) [mm]"
    assert words(axes.get_ylabel()) == "Kt in tension, by an equation fitted to FEM"


def test_two_keys_give_a_map_of_the_region_that_passes(tmp_path, figures):
    vary = {
        "preload": {"from": "20 kN", "to": "100 kN", "steps": 9},
        "transverse_load": {"from": "3 kN", "to": "15 kN", "steps": 7},
    }
    notchwork.sweep({"case": BOLT, "fem": False, "vary": vary}, tmp_path, jobs=1)
    (axes,) = figures("least_safety_factor-map").axes
    (region,) = axes.collections[0].get_paths()
    # The plates slip above 0.2 × preload, and an M16 of class 8.8 yields at about 80 kN.
    for inside in (40, 7), (70, 12):
        assert region.contains_point(inside)
    for outside in (40, 9), (25, 12), (90, 5):
        assert not region.contains_point(outside)
    assert words(axes.get_xlabel()) == "Axial force in the bolt after tightening (F) [kN]"
    page = (tmp_path / "sweep.html").read_text(encoding="utf-8")
    assert "<strong>Verdicts: " in page
    assert "<th>Axial force in the bolt after tightening (F)</th>" in page
