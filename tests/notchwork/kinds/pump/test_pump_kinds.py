"""The pad and the pump's kinds, as a designer uses them."""

import json
import re
import subprocess
import sys

import numpy as np
import pytest
from shapes import ROOT

import notchwork
from notchwork.inputs.errors import InputError
from notchwork.kinds.pump.piston_pump import kind as pump
from notchwork.kinds.registry import kind_named
from notchwork.kinds.running import check_case, read_keys
from notchwork.output.charts import charts_of
from notchwork.plotting.figures import save_chart

PAD, SECTOR, FOUR = "hydrostatic-pad", "hydrostatic-pad-sector", "valve-plate-four-pads"
KINDS = PAD, "valve-plate", "piston", "slipper", "piston-pump"
SHAFT = {
    "shaft": "force-and-moment",
    "shaft_diameter": "20 mm",
    "shaft_valve_span": "40 mm",
    "shaft_swash_span": "60 mm",
}


def run(example, fem=False, **changes):
    keys = read_keys(ROOT / f"examples/{example}.toml") | changes
    return notchwork.run({name: v for name, v in keys.items() if v is not None}, fem=fem)


def gap(result, name):
    return abs(result.number(name) / result.number(f"fem_{name}") - 1)


def test_the_textbook_pad():
    result = run(PAD, fem=True)
    assert result.converged
    assert not result.warnings
    for prefix in "", "fem_":  # the book gives three digits, and two
        assert result.number(f"{prefix}load") == pytest.approx(60.0e3, abs=50)
        assert result.number(f"{prefix}flow") == pytest.approx(4.0e-6, abs=0.05e-6)


@pytest.mark.parametrize("restrictor", ["capillary", "orifice"])
def test_a_sized_restrictor_is_stiffest_at_its_film(restrictor):
    fed = {"pocket_pressure": None, "supply_pressure": "10 MPa", "restrictor": restrictor}
    sized = run(PAD, fem=True, speed="300 rpm", **fed)
    for name in "load", "flow", "stiffness", "pressure_ratio", "friction_torque":
        assert gap(sized, name) < 1e-4  # the closed forms are exact here
    fed["restrictor_diameter"] = f"{sized.number('restrictor_bore')} m"
    for film in "29.7 um", "30.3 um":
        assert run(PAD, film_thickness=film, **fed).number("stiffness") < sized.number("stiffness")


def test_the_calibration_warns_of_the_outline_only():
    assert run(SECTOR).warnings == ()
    warnings = run(SECTOR, land_angle="0.5 deg").warnings
    assert {text.split(":")[0] for text in warnings} == {
        "equivalent_angle",
        "calibrated_equivalent_angle",
    }


@pytest.mark.parametrize(("example", "changes"), [(FOUR, {}), ("valve-plate", SHAFT)])
def test_a_firmly_held_block_floats_alike_by_both_methods(example, changes):
    result = run(example, fem=True, **changes)
    assert result.converged
    assert (result["state"].value, result["fem_state"].value) == ("floats", "floats")
    # The equivalent land is up to 11 % out, and the closed forms have no taper or wedge.
    for name in "film", "least_film", "tilt", "tilt_direction":
        assert gap(result, name) < 0.15
    place = {
        "given_film": f"{result.number('film')} m",
        "given_tilt": f"{result.number('tilt')} rad",
        "given_direction": f"{result.number('tilt_direction')} rad",
    }
    again = run(example, **changes, **place)
    assert again.number("force_balance") == pytest.approx(1, abs=1e-7)
    assert again.number("moment_balance") == pytest.approx(1, abs=1e-7)
    assert again.number("balancing_offset") == pytest.approx(again.inputs["support_offset"], 1e-5)


def test_two_pads_leave_the_film_undetermined():
    result = run("valve-plate")
    assert result["state"].value == "undetermined"
    assert result["film"].value is result["least_film"].value is None
    assert "undetermined" in result.warnings[0]


def test_a_block_without_pads_touches_with_the_force_that_the_seal_leaves():
    result = run("valve-plate", fem=True, pocket_angle_3="0 deg", pocket_angle_4="0 deg")
    assert (result["state"].value, result["fem_state"].value) == ("touches", "touches")
    assert sum("touches the plate" in text for text in result.warnings) == 2
    # Three pistons have 680.9 mm², and half of the seal ring has an effective 545.1 mm².
    assert result.number("contact_force") == pytest.approx(14 * (680.9 - 545.1), rel=1e-3)
    assert gap(result, "contact_force") < 0.01  # the slight tilt tapers the lands


def test_a_block_that_lifts_off_has_no_film_and_its_pump_no_efficiency():
    wide = {"seal_inner_radius": "12 mm", "seal_outer_radius": "30 mm"}
    result = run("valve-plate", fem=True, **wide)
    assert (result["state"].value, result["fem_state"].value) == ("lifts off", "lifts off")
    assert not result.converged
    assert result["leakage"].value is None
    assert "fem_leakage" not in result.results
    assert run("piston-pump", **wide)["efficiency"].value is None


def test_a_slow_slipper_under_a_small_moment_meets_its_closed_forms():
    slow = {"speed": "10 rpm", "slipper_design_film": "5 um"}
    result = run("slipper", fem=True, ball_friction=0.001, **slow)
    assert result.number("film") == pytest.approx(5e-6)
    for name in "film", "tilt", "leakage", "friction_power":
        assert gap(result, name) < 0.005  # twice the square of the tilt's share of the film


def test_an_underbalanced_slipper_rests_on_the_plate():
    result = run("slipper", fem=True, slipper_radius="9.5 mm")
    assert result["state"].value == result["fem_state"].value == "touches"
    # The piston presses with 3261.3 N, and 0.7916 π (9.5 mm)² lifts 3142.1 N.
    for name in "contact_force", "fem_contact_force":
        assert result.number(name) == pytest.approx(119.2, abs=0.5)


def test_a_smooth_slipper_that_tilts_far_rests_on_its_edge():
    smooth = {"roughness": "0.08 um", "slipper_restrictor_diameter": "0.44 mm", "speed": "600 rpm"}
    loads = {"pressure": "33 MPa", "ball_friction": 0, "tilting_moment": "5.5 N*m"}
    result = run("slipper", fem=True, slipper_radius="9.35 mm", **smooth, **loads)
    assert result["fem_state"].value == "touches"
    assert result.number("fem_film") > 25 * 0.08e-6  # so its far edge is 50 times as high
    # The film bears a part of the moment, and the edge the rest.
    assert 0 < result.number("fem_contact_force") < 5.5 / 9.35e-3


def test_a_slipper_tips_over_under_more_than_its_load_times_its_radius():
    result = run("slipper", fem=True, tilting_moment="50 N*m")  # 3261 N × 10.5 mm is 34 N·m
    assert result["fem_state"].value == "lifts off"
    assert not result.converged
    assert "fem_film" not in result.results
    assert "by FEM, the slipper lifts off" in result.warnings[-1]


def test_the_peak_forces_of_a_piston_in_oil_settle_on_three_meshes():
    result = run("piston", fem=True, temperature=None, viscosity="30 mPa*s", max_unknowns=4000)
    assert result.converged


def test_a_free_piston_that_floats_in_oil_is_flagged():
    oil = {"temperature": None, "viscosity": "60 mPa*s", "pressure": "1 MPa"}
    result = run("piston", fem=True, piston_contact="free", max_unknowns=1000, **oil)
    assert result.number("fem_end_force") == 0
    assert "end off the wall" in result.warnings[-1]
    assert re.search(r"makes up a flow of \d{3} %", result.warnings[-2])
    assert run("piston", piston_contact="free").warnings == ()


def test_the_pump_warns_of_its_fluid_once():
    assert sum("10 to 70" in w for w in run("piston-pump", temperature="95 degC").warnings) == 1


def test_the_pump_adds_up_its_parts():
    result = run("piston-pump", restrictor="capillary")
    parts = [run(kind) for kind in ("valve-plate", "piston", "slipper")]
    leakage, friction = (sum(p.number(n) for p in parts) for n in ("leakage", "friction_power"))
    speed = result.inputs["speed"]
    assert result.number("flow") == pytest.approx(result.number("displacement") * speed - leakage)
    shaft_power = result.number("torque") * speed
    assert shaft_power == pytest.approx(14e6 * (result.number("flow") + leakage) + friction)
    assert result.number("efficiency") == pytest.approx(14e6 * result.number("flow") / shaft_power)


def test_efficiency_curves_keep_the_restrictors():
    sized = run("piston-pump")
    bores = [*sized["valve_restrictor_bores"].value, sized.number("slipper_restrictor_bore")]
    names = "restrictor_diameter_3", "restrictor_diameter_4", "slipper_restrictor_diameter"
    given = {name: f"{bore} m" for name, bore in zip(names, bores, strict=True)}
    other = run("piston-pump", pressure="5 MPa", speed="100 rad/s", **given)
    case = check_case(read_keys(ROOT / "examples/piston-pump.toml"), ROOT)[1]
    assert pump.efficiencies_at(case, 5e6, 100.0)[2] == pytest.approx(other.number("efficiency"))


def test_warm_water_leaks_as_its_viscosity_falls():
    cold, warm = (run("piston", temperature=f"{t} degC").number("leakage") for t in (10, 60))
    assert warm / cold == pytest.approx(1.3069 / 0.4666, rel=5e-4)  # the table's digits


@pytest.mark.parametrize(
    ("example", "changes", "words"),
    [
        ("valve-plate", {}, "laminar law holds up to 2000"),
        (PAD, {"supply_pressure": "20 MPa", "capillary_length": "2 mm"}, "diameters long"),
        (PAD, {"supply_pressure": "13 MPa", "restrictor": "orifice"}, "orifice's Reynolds"),
        (PAD, {"viscosity": None, "film_thickness": "100 um"}, "film's Reynolds number"),
        (PAD, {"film_thickness": "2 mm"}, "thin-film theory"),
        (PAD, {"speed": "30000 rpm"}, "inertia"),
        (PAD, {"temperature": "40 degC"}, "has no effect"),
        ("piston", {"temperature": "95 degC"}, "10 to 70"),
        ("piston", {}, "lifts the piston off"),
        ("piston", {"temperature": None, "viscosity": "30 mPa*s"}, "leaves out cavitation"),
        ("valve-plate", {"shaft_diameter": "20 mm"}, "no effect of shaft_diameter"),
        ("valve-plate", {"given_direction": "90 deg"}, "no effect of given_direction"),
        ("slipper", {"ball_friction": 0.2}, "onto its edge"),
        ("slipper", {"slipper_restrictor_diameter": "2 um"}, "within the roughness"),
        ("piston-pump", {"speed": "50 rpm"}, "leaks more than it displaces"),
    ],
)
def test_a_doubtful_number_has_its_warning(example, changes, words):
    assert any(words in text for text in run(example, **changes).warnings)


@pytest.mark.parametrize(
    ("example", "changes", "words"),
    [
        (PAD, {"pocket_radius": "60 mm"}, "pocket_radius 60 mm exceeds outer_radius"),
        (PAD, {"pocket_pressure": None}, "pocket_pressure is missing"),
        (PAD, {"supply_pressure": "5 MPa"}, "less than supply_pressure"),
        (PAD, {"restrictor_diameter": "1 mm"}, "give supply_pressure with it"),
        (PAD, {"pocket_angle": "30 deg"}, 'add shape = "sector"'),
        (SECTOR, {"land_angle": None}, "lacks land_angle"),
        (SECTOR, {"pocket_angle": "358 deg"}, "pocket_angle is 358"),
        ("valve-plate", {"pad_inner_radius": "27 mm"}, "seal_outer_radius 27.5 mm exceeds"),
        ("valve-plate", {"pocket_angle_3": "88 deg"}, "pocket_angle_3 is 88"),
        ("valve-plate", {"pad_outer_radius": None}, "missing: pad_outer_radius"),
        ("valve-plate", {"restrictor_diameter_1": "1 mm"}, "no such pad"),
        ("valve-plate", {"restrictor_error": "-0.2 mm"}, "restrictor_error -0.2 mm"),
        ("valve-plate", {"shaft": "force-and-moment"}, "missing: shaft_diameter"),
        ("valve-plate", {"given_tilt": "1 mrad"}, "missing: given_film"),
        ("valve-plate", {"given_film": "5 um", "given_tilt": "1 mrad"}, "given_tilt touches"),
        ("piston", {"pistons": 9}, "the pistons' spacing"),
        ("piston", {"sealing_length": "40 mm"}, "less the stroke"),
        ("piston", {"sealing_length": "5 mm", "piston_friction": 0.5}, "jams"),
        ("slipper", {"slipper_radius": "12 mm"}, "half the pistons' spacing"),
        ("piston-pump", {"clearance": "0.2 um"}, "twice roughness"),
    ],
)
def test_bad_input_names_its_key(example, changes, words):
    with pytest.raises(InputError, match=words):
        run(example, **changes)


@pytest.mark.parametrize("example", [*KINDS, SECTOR])
def test_results_are_strict_json_and_charts_draw(example, tmp_path):
    result = run(example)
    json.dumps(result.to_dict(), allow_nan=False)
    assert not set(result.results) & set(kind_named(result.kind).schema.model_fields)
    drawn = charts_of(result)
    assert "sketch" in drawn
    for name, draw in drawn.items():
        save_chart(draw, "US", tmp_path / f"{name}.png")
        assert (tmp_path / f"{name}.png").stat().st_size > 10_000  # a blank one has 4 kB


def test_the_pressure_map_holds_the_solved_pocket():
    result = run(SECTOR, fem=True)
    field = result._exhibits.fields["pad"]
    pocket = field.arrays["pressure"][field.mesh.nodes("pocket")]
    assert pocket == pytest.approx(14e6 * result.number("fem_pressure_ratio"))
    assert not np.any(field.arrays["pressure"][field.mesh.nodes("edge")])


def test_closed_forms_load_nothing_heavy():
    files = [str(ROOT / f"examples/{name}.toml") for name in (SECTOR, "piston-pump")]
    script = (
        f"import sys, notchwork\nfor f in {files}: notchwork.run(f, fem=False)\n"
        "assert not {'gmsh', 'vtkmodules', 'numba', 'skfem', 'matplotlib'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
