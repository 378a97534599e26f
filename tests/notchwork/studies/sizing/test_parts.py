"""Sizing of real kinds, as a user does it."""

import json
import shutil
import tomllib
from itertools import product

import numpy as np
import pytest
from shapes import ROOT

import notchwork

GROOVE = ROOT / "examples/u-groove.toml"
BOLT = ROOT / "examples/bolt-loosening.toml"
SPINDLE = ROOT / "examples/spindle-balance.toml"


def test_a_radius_is_confirmed_by_fem_and_the_search_resumes(cli, tmp_path, figures):
    # NGSolve gives Kt = 2.5181 at 4 mm, as in the validation tests.
    command = "size", GROOVE, "--vary", "radius=1 mm..8 mm", "--until", "kt_tension<=2.5181"
    done = cli(*command, "--json", "--out", tmp_path)
    found = json.loads(done.out)
    assert done.status == 0
    assert "FEM run 1" in done.err
    assert found["fem_runs"] <= 3
    # The margin may be the mesh tolerance of 1 %, and Kt falls about as the 0.4th power of r.
    assert 0.004 <= found["sized"]["radius"] <= 0.004 * 1.025
    kt = found["result"]["results"]["kt_tension"]
    assert kt["status"] == "converged"
    assert kt["value"] * (1 + kt["error"]) <= 2.5181
    written = notchwork.run(tmp_path / "sized.toml", fem=False)
    assert written.inputs == found["result"]["inputs"]
    margin, runs = figures("margin-1").axes[0].lines[:2]
    assert np.interp(0, *margin.get_data()[::-1]) == pytest.approx(4, rel=0.025)  # as above
    assert len(runs.get_xdata()) == found["fem_runs"]

    again = cli(*command, "--json", "--out", tmp_path)
    assert "mesh 1" not in again.err
    assert json.loads(again.out)["result"] == found["result"]
    study = {"case": str(GROOVE), "vary": {"radius": [f"{found['sized']['radius']} m"]}}
    assert notchwork.sweep(study, tmp_path).computed == 0


def test_the_bore_that_balances_a_spindle():
    target = "yoke_safety_factor>=coupling_safety_factor"
    found = notchwork.size(SPINDLE, "bore_diameter=100 mm..260 mm", until=target, fem=False)
    balanced = notchwork.run(SPINDLE, fem=False).number("balanced_bore_diameter")
    assert balanced - 1e-4 < found.sized["bore_diameter"] <= balanced  # rounded down to 0.1 mm
    assert found._stretches.rows[-1][1] == "impossible"


def test_the_smallest_bolt_for_a_joint(cli):
    """60 kN need 94 mm² at 640 MPa, before any torsion: the M12 has 84 mm², the M16 157 mm²."""
    settings = "--set", "preload=60 kN", "--no-fem", "--json"
    found = json.loads(cli("size", BOLT, "--vary", "thread=M8,M10,M12,M16,M20", *settings).out)
    assert found["sized"] == {"thread": "M16"}
    assert found["blocking"] == ["assembly_yield"]
    assert found["result"]["verdict"]["status"] == "pass"


def test_the_smallest_bolt_for_a_tapped_hole_passes_and_those_before_it_do_not():
    case = tomllib.loads((ROOT / "examples/tapped-hole.toml").read_text(encoding="utf-8"))
    del case["hole_diameter"], case["bearing_diameter"]
    threads = ["M4", "M5", "M6", "M8", "M10"]
    found = notchwork.size(case, {"thread": threads}, fem=False)
    verdicts = [notchwork.run(case | {"thread": t}, fem=False).verdict.status for t in threads]
    assert verdicts[0] == "fail"
    assert found.sized == {"thread": threads[verdicts.index("pass")]}


def test_a_window_is_named_and_its_ends_are_rounded_inwards():
    """The plates hold from Q / μ = 5123.4 N / 0.2 = 25.617 kN on, until the bolt yields."""
    load = {"transverse_load": "5123.4 N"}
    found = notchwork.size(BOLT, "preload=5..150 kN", fem=False, overrides=load)
    assert found.sized == {"preload": 25620}
    assert found.crossings == 2
    assert found.blocking == ("plate_slip",)
    assert any("2 crossings" in line for line in found.findings)
    in_pounds = notchwork.size(BOLT, "preload=1 kip..10 kip", fem=False, overrides=load)
    assert in_pounds.summary.startswith("preload = 5.759 kip is the smallest")  # 5.7589 kip


def test_an_optimum_over_two_keys_is_that_of_a_fine_grid():
    ranges = {"bore_diameter": (100, 150), "fork_thickness": (55, 85)}
    vary = {name: f"{low} mm..{high} mm" for name, (low, high) in ranges.items()}
    found = notchwork.size(SPINDLE, vary, maximise="permissible_torque", fem=False)

    def torque(sizes):
        keys = {name: f"{size} mm" for name, size in zip(ranges, sizes, strict=True)}
        try:
            result = notchwork.run(SPINDLE, fem=False, overrides=keys)
        except notchwork.InputError:
            return 0
        return result.number("permissible_torque") if result.verdict.status == "pass" else 0

    coarse = max(product(*(np.linspace(*ends, 16) for ends in ranges.values())), key=torque)
    around = (
        np.linspace(max(size - 3, low), min(size + 3, high), 16)
        for size, (low, high) in zip(coarse, ranges.values(), strict=True)
    )
    best = max(map(torque, product(*around)))
    assert found.result.verdict.status == "pass"
    # Its values are rounded to 0.1 %, and the grid's to 0.4 %; the torque goes as their cube.
    assert best * (1 - 0.003) <= found.result.number("permissible_torque") <= best * (1 + 0.012)


def test_a_narrow_range_of_the_fits_is_found_among_wide_ranges():
    """The example passes with 250 mm, and the fits hold only near its proportions."""
    vary = ["outer_diameter=150..400 mm", "bore_diameter=60..250 mm"]
    derive = {"fork_thickness": "0.3 * outer_diameter"}
    found = notchwork.size(SPINDLE, vary, minimise="outer_diameter", derive=derive, fem=False)
    assert found.result.verdict.status == "pass"
    assert found.sized["outer_diameter"] < 0.25


def test_where_nothing_passes_there_is_no_answer_and_no_case_file(cli, tmp_path, figures):
    command = "size", BOLT, "--no-fem", "--out", tmp_path
    assert cli(*command, "--vary", "preload=20 kN..30 kN").status == 0
    assert (tmp_path / "sized.toml").exists()
    done = cli(*command, "--vary", "preload=5 kN..20 kN")
    assert done.status == 3
    assert done.out.startswith("Nothing in the range passes. What blocks: slip of the plates.")
    assert not (tmp_path / "sized.toml").exists()


def test_a_met_target_does_not_hide_a_failing_part(cli):
    target = "--until", "plate_slip_load>=20 kN"  # which takes 100 kN, and yields the bolt
    done = cli("size", BOLT, "--vary", "preload=20 kN..150 kN", *target, "--no-fem", "--strict")
    assert done.status == 4
    assert "Warning: the target is met, but the part does not pass" in done.out


def test_without_fem_the_fits_error_counts_and_its_range_binds():
    found = notchwork.size(GROOVE, "radius=1 mm..8 mm", until="kt_tension<=2.5181", fem=False)
    assert found.sized["radius"] > 0.004  # where FEM has this Kt
    sharp = notchwork.size(GROOVE, "radius=1 um..5 um", until="kt_tension<=1e4", fem=False)
    assert sharp.outcome == "none"
    assert "extrapolated" in sharp.summary


def test_a_nested_and_a_derived_key_and_the_cases_files_reach_the_written_case(tmp_path):
    shutil.copytree(ROOT / "examples/data", tmp_path / "data")
    case = shutil.copy(ROOT / "examples/shaft-line.toml", tmp_path)
    found = notchwork.size(
        case,
        {"shafts[7].diameter": ["20 mm", "35 mm", "40 mm"]},
        until="stress.fan shaft <= 60 MPa",
        derive={"shafts[7].length": "7 * shafts[7].diameter"},
        fem=False,
        out=tmp_path / "deep/out",
    )
    assert found.sized == {"shafts[7].diameter": 0.035, "shafts[7].length": 0.245}
    assert notchwork.run(found.case_file, fem=False).results == found.result.results
    assert "data:image/png" in (tmp_path / "deep/out/sizing.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["radius"], "give a range"),
        (["radius=4 mm"], "give a range"),
        (["radus=1 mm..8 mm"], "did you mean 'radius'"),
        (["radius=1..8"], "it has no unit"),
        (["radius=1 kg..8 kg"], "does not fit"),
        (["radius=1 mm..1 mm"], "ends are the same"),
        (["radius=1,2,3 mm"], "it has no unit"),
        (["title=1..8"], "takes no number"),
        (["radius=1 mm..8 mm"], "no check that could pass"),
        (["radius=1 m..8 m", "--until", "kt_tension<2"], "no design can be run"),
        (["radius=1 mm..8 mm", "--until", "kt_tension=2"], "RESULT<=VALUE"),
        (["radius=1 mm..8 mm", "--until", "kt_tension<2 MPa"], "without a unit"),
        (["radius=1 mm..8 mm", "--until", "kt<2"], "no result 'kt'"),
        (["radius=1 mm..8 mm", "--vary", "radius=1 mm..2 mm"], "twice"),
        (["radius=1 mm..8 mm", "--vary", "small_diameter=30..40 mm"], "say which is best"),
        (["radius=1 mm..8 mm", "--minimise", "radius", "--maximize", "radius"], "both given"),
        (["radius=1 mm..8 mm", "--minimise", "large_diameter"], "does not change"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(cli, tmp_path, flags, message):
    done = cli("size", GROOVE, "--no-fem", "--out", tmp_path / "out", "--vary", *flags)
    assert done.status == 2
    assert message in done.err
    assert not (tmp_path / "out").exists()
