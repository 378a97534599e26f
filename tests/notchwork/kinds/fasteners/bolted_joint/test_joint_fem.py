"""The contact model of a whole joint, and the fits that stand in for it."""

import csv

import numpy as np
import pytest
from answers import assert_fits_one_screen, factors
from shapes import ROOT

import fem
import notchwork
from geometry.parts.stacks import StackedJoint
from models.fasteners.threads import thread
from models.laminate import isotropic
from notchwork.kinds.fasteners.bolted_joint import contact
from notchwork.studies.plan import read_plan

CASE = ROOT / "examples/bolted-joint.toml"
M8, STEEL = thread("M8"), isotropic(206e9, 0.3)


@pytest.fixture(scope="module")
def example():
    return notchwork.run(CASE)


def test_the_example_converges_on_one_screen_with_its_pictures(example, tmp_path, capsys):
    assert example.converged
    assert example.verdict.status == "pass"
    assert example.checks["separation"].basis == "fem"
    assert_fits_one_screen(example, capsys)
    assert example.save(tmp_path) == []
    pictures = {"joint.png", "sketch.png", "joint_diagram.png", "torque_window.png"}
    assert pictures <= {path.name for path in tmp_path.iterdir()}


def test_leaving_fem_out_raises_no_factor(example):
    slack = 1 + max(example[f"fem_{name}"].error for name in ("load_factor", "bolt_compliance"))
    for name, factor in factors(notchwork.run(CASE, fem=False)).items():
        assert factor <= slack * factors(example)[name]


def readings_of_tube(length, free_teeth=2):
    halves = ((length / 2, 0.0115),) * 2
    sizes = 0.0, 0.009, 0.0116, 0.005, 0.004, 0.0116
    part = StackedJoint(M8, 0.125e-3, M8.height / 6, halves, *sizes, free_teeth=free_teeth)
    setup = contact.Setup(part, 4 * [STEEL], 0.1, 0.1, 0.1, 1e4)
    readings = contact.analyse(setup, fem.Mesh.from_meshio(part.mesh(0.7)))[1]
    return {name.removeprefix("fem_"): reading.value for name, reading in readings.items()}


def test_a_tube_and_a_long_thread():
    short, long, toothed = (
        readings_of_tube(0.02),
        readings_of_tube(0.04),
        readings_of_tube(0.04, 40),
    )
    # The ends, which the head presses unevenly, cancel out but for the error of their meshes.
    plain = 0.02 / (206e9 * np.pi / 4 * (0.0115**2 - 0.009**2))
    assert long["plate_compliance"] - short["plate_compliance"] == pytest.approx(plain, rel=0.005)
    # The coarse mesh of the drawn teeth is good to about 1 %.
    assert long["bolt_compliance"] == pytest.approx(toothed["bolt_compliance"], rel=0.02)
    # Two springs in parallel. The load acts a little off the head's own line of pressure.
    ratio = long["plate_compliance"] / long["bolt_compliance"]
    assert long["load_factor"] == pytest.approx(ratio / (1 + ratio), rel=0.02)
    assert long["opening_ratio"] == pytest.approx(1 + ratio, rel=0.02)


def test_a_laminate_with_a_washer_needs_fem_to_pass():
    plates = [{"thickness": "8 mm", "material": "cfrp-plain-weave"}]
    keys = {"joint": "tapped", "engagement": "6 mm", "tapped_material": "C45", "washers": "head"}
    keys |= {"plates": plates, "shank_length": "0 mm", "torque": "20 N*m", "tolerance": 0.1}
    keys |= {"external_load": "2 kN", "transverse_load": "0 N"}
    assert notchwork.run(CASE, fem=False, overrides=keys).verdict.status == "doubtful"
    solved = notchwork.run(CASE, overrides=keys)
    assert solved.verdict.status == "pass"
    assert {"creep", "head_pressure"} <= set(solved.not_checked)


def test_if_fem_breaks_off_the_checks_stand_in_doubt(monkeypatch):
    def fail(*_):
        raise fem.SolverError("no equilibrium")

    monkeypatch.setattr("notchwork.core.solver.Solver.refine", fail)
    assert notchwork.run(CASE).verdict.status == "doubtful"
    assert notchwork.run(CASE, overrides={"external_load": "40 kN"}).verdict.status == "fail"


@pytest.mark.parametrize("table", ["study", "unseen"])
@pytest.mark.parametrize("folder", ["joint-through", "joint-tapped"])
def test_without_fem_the_checks_cover_fem_on_every_joint_of_the_sweeps(folder, table):
    plan = read_plan(ROOT / "calibrations" / folder / f"{table}.toml")
    with (plan.folder / f"{table}.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    load = {"external_load": "1 N", "load_introduction": 1}
    for change, row in zip(plan.changes, rows, strict=True):
        result = notchwork.run(plan.base | change | load, fem=False)
        low, high = result.number("low_load_factor"), result.number("high_load_factor")
        assert low <= float(row["fem_load_factor"]) <= high
        assert 1 / (1 - low) <= float(row["fem_opening_ratio"])
        assert result.number("preload_loss") >= 0.995 * float(row["preload_loss [N]"])  # mesh error
