"""The hydrostatic pad, as a designer uses it."""

import numpy as np
import pytest
from answers import assert_fits_one_screen
from pumps import PAD, SECTOR, SLIDEWAY, gap, run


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


def test_only_the_angle_that_the_closed_forms_use_warns_of_its_range():
    assert run(SECTOR).warnings == ()
    result = run(SECTOR, land_angle="0.5 deg")
    assert result["calibrated_equivalent_angle"].extrapolated
    assert len(result.warnings) == 1
    assert "(equivalent_angle) is extrapolated" in result.warnings[0]


def test_the_pressure_map_holds_the_solved_pocket():
    result = run(SECTOR, fem=True)
    field = result._exhibits.fields["pad"]
    pocket = field.arrays["pressure"][field.mesh.nodes("pocket")]
    assert pocket == pytest.approx(14e6 * result.number("fem_pressure_ratio"))
    assert not np.any(field.arrays["pressure"][field.mesh.nodes("edge")])


FREE = {"film_thickness": None, "pocket_pressure": None}
TEXTBOOK = {"film_thickness": "30 um", "applied_load": "60 kN", "supply_flow": "0.24 L/min"}


@pytest.mark.parametrize("unknown", TEXTBOOK)
def test_any_two_of_film_load_and_flow_give_the_textbook_pad(unknown):
    result = run(PAD, fem=True, **FREE | TEXTBOOK | {unknown: None})
    for name, value in {"film": 30e-6, "load": 60e3, "flow": 4e-6}.items():
        for prefix in "", "fem_":  # the book's 12.72 MPa has four digits
            assert result.number(prefix + name) == pytest.approx(value, rel=1e-3)


def test_a_constant_flow_is_as_stiff_as_its_film_shows():
    fed = FREE | {"supply_flow": "0.24 L/min"}
    light, result, heavy = (run(PAD, **fed, applied_load=f"{n} N") for n in (59990, 60000, 60010))
    stiffness = 20 / (light.number("film") - heavy.number("film"))
    assert result.number("stiffness") == pytest.approx(stiffness, rel=1e-6)


@pytest.mark.parametrize("restrictor", ["capillary", "orifice"])
def test_a_restrictor_that_is_sized_for_a_warm_film_gives_that_film(restrictor):
    sized = run(SLIDEWAY, restrictor=restrictor, restrictor_diameter=None, film_thickness="22 um")
    bore = f"{sized.number('restrictor_bore')} m"
    again = run(SLIDEWAY, restrictor=restrictor, restrictor_diameter=bore)
    assert again.number("film") == pytest.approx(22e-6)


@pytest.mark.parametrize("feed", [{}, {"restrictor_diameter": None, "film_thickness": "30 um"}])
def test_a_load_that_the_supply_cannot_lift_fails(feed):
    result = run(SLIDEWAY, fem=True, applied_load="28 kN", **feed)  # 4 MPa on 105 mm × 65 mm
    assert result.verdict.status == "fail"
    assert "lifts only 27.3 kN" in result.checks["pad_film"].advice
    assert run(SLIDEWAY, applied_load="28 kN", supply_pressure="6 MPa", **feed).number("film") > 0


def test_a_load_that_only_the_closed_form_lifts_does_not_pass():
    keys = {"applied_load": "27.1 kN", "roughness": "0.1 um", "sliding_speed": "0 m/s"}
    assert run(SLIDEWAY, **keys).verdict.status == "doubtful"
    assert run(SLIDEWAY, fem=True, **keys).verdict.status == "fail"


@pytest.mark.parametrize(
    "feed", [{}, {"restrictor_diameter": None, "supply_pressure": None, "supply_flow": "0.1 L/min"}]
)
def test_more_load_speed_or_warmth_thins_the_film(feed):
    film = run(SLIDEWAY, **feed).number("film")
    for key, value in {
        "applied_load": "13 kN",
        "sliding_speed": "2 m/s",
        "temperature": "40 degC",
    }.items():
        if feed or key != "temperature":  # a capillary passes more as the oil thins
            assert run(SLIDEWAY, **feed, **{key: value}).number("film") < film


def test_an_annular_pad_meets_its_exact_solution():
    ring = {"shape": "annular", "inner_radius": "10 mm", "pocket_inner_radius": "20 mm"}
    result = run(PAD, fem=True, speed="100 rpm", **ring)
    for name in "load", "flow", "friction_torque":
        assert gap(result, name) <= result[f"fem_{name}"].error


@pytest.mark.parametrize("pocket_width", ["50 mm", "70 mm"])
def test_a_rectangular_pad_meets_the_conformal_map_of_its_corners(pocket_width, capsys):
    held = {"restrictor_diameter": None, "supply_pressure": None, "applied_load": None}
    given = {"film_thickness": "30 um", "pocket_pressure": "2 MPa", "heating": False}
    result = run(SLIDEWAY, fem=True, pocket_width=pocket_width, **held, **given)
    for name in "flow", "friction_force":  # the corners lie over three lands' widths apart
        assert gap(result, name) < 1e-3
    assert gap(result, "load") < 0.02  # the middles of the lands stand for the corners only roughly
    assert_fits_one_screen(result, capsys)
