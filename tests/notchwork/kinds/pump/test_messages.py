"""The warnings and the refusals of the pad and of the pump's kinds."""

import pytest
from pumps import FOUR, PAD, SECTOR, SLIDEWAY, run

from notchwork.inputs.errors import InputError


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
        ("slipper", {"ball_friction": 0.2}, "over half the film"),
        ("slipper", {"slipper_restrictor_diameter": "2 um"}, "rests on contact_friction"),
        ("slipper", {}, "may clog"),
        (
            "slipper",
            {"temperature": None, "viscosity": "60 cP", "slipper_design_film": "2 um"},
            "warm",
        ),
        (FOUR, {"temperature": None, "viscosity": "60 cP"}, "warm the film"),
        (PAD, {"fluid": "ISO VG 10", "temperature": "60 degC"}, "name a nearer fluid"),
        ("piston", {"temperature": "69 degC"}, "to above 70 °C"),
        ("slipper", {"temperature": "99 degC"}, "no heat balance below 100 °C"),
        (FOUR, {"fluid": "ISO VG 46"}, "too much for one viscosity"),
        (SLIDEWAY, {"supply_pressure": "2.5 MPa"}, "2.667 MPa to lift applied_load from rest"),
        ("piston-pump", {"low_speed": "50 rpm"}, "no effect of low_speed"),
        (
            "piston-pump",
            {"mode": "motor", "starting_friction": 0.5, "sealing_length": "5 mm"},
            "holds the motor at rest",
        ),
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
        (PAD, {"outer_radius": None}, 'lacks outer_radius; add each, as in outer_radius = "50 mm"'),
        (PAD, {"film_thickness": None}, "film_thickness is missing"),
        (PAD, {"load": "60 kN"}, "write applied_load"),
        (PAD, {"applied_load": "60 kN"}, "pocket_pressure and applied_load are both given"),
        (PAD, {"supply_flow": "1 L/min"}, "any two of them set the third"),
        (PAD, {"sliding_speed": "1 m/s"}, "give speed"),
        (
            PAD,
            {"pocket_pressure": None, "supply_flow": "1 L/min", "supply_pressure": "5 MPa"},
            "raise supply_pressure",
        ),
        (PAD, {"fluid": "ISO VG 46"}, 'as in temperature = "50 degC"'),
        (PAD, {"fluid": "ISO VG 47", "temperature": "40 degC"}, "fluid is 'ISO VG 47'"),
        ("piston", {"temperature": "120 degC"}, "between 0 °C and 100 °C"),
        (SLIDEWAY, {"shape": None}, 'add shape = "rectangular"'),
        (SLIDEWAY, {"applied_load": None}, "add applied_load or film_thickness"),
        (SLIDEWAY, {"pocket_width": "80 mm"}, "pocket_width 80 mm exceeds width"),
        (SLIDEWAY, {"speed": "10 rpm"}, "give sliding_speed"),
        ("slipper", {"mode": "motor", "piston_drag": "4 kN"}, "piston_drag is 4000 N"),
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
