"""The fluid's keys, and the heat balance of a film."""

import pytest
from pumps import FOUR, PAD, run

from models.pump import oil, water
from notchwork.inputs.errors import InputError
from notchwork.kinds.registry import kind_named
from notchwork.kinds.running import check_case
from notchwork.studies.plan import read_plan


@pytest.mark.parametrize("example", [PAD, "slipper", "piston", "valve-plate", "piston-pump"])
@pytest.mark.parametrize("viscosity", ["46 cSt", "46 cst", "46 mm²/s", "0.46 St", "4.6e-5 m^2/s"])
def test_a_kinematic_viscosity_is_multiplied_by_the_density(example, viscosity):
    result = run(example, viscosity=viscosity, density="0.87 g/cm^3", temperature=None)
    assert result.inputs["viscosity"] == pytest.approx(0.04002)


@pytest.mark.parametrize("others", [{}, {"derive": {"pocket_radius": "0.5 * outer_radius"}}])
def test_a_sweep_takes_a_range_of_kinematic_viscosities(others):
    case = {"kind": "hydrostatic-pad", **kind_named("hydrostatic-pad").example}
    span = {"from": "20 cSt", "to": "0.6 St", "steps": 3}
    study = {"case": case, "set": {"density": "900 kg/m^3"}, "vary": {"viscosity": span}}
    plan = read_plan(study | others)
    cases = [check_case(plan.keys(change), plan.folder)[1] for change in plan.changes]
    assert [one.viscosity for one in cases] == pytest.approx([0.018, 0.036, 0.054])

    span["to"] = "60 mPa*s"
    with pytest.raises(InputError, match=r"its unit does not fit.*cSt"):
        read_plan(study | others)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"viscosity": "46 cSt"}, "viscosity is '46 cSt', which is kinematic and needs a density"),
        ({"viscosity": "46 cSt", "density": "870"}, "^density is '870': it has no unit[^\n]*$"),
        ({"viscosity": "-46 cSt", "density": "870 kg/m^3"}, "'-46 cSt'.* must lie between"),
        ({"viscosity": "46 mm"}, "viscosity is '46 mm': its unit does not fit"),
    ],
)
def test_a_viscosity_that_cannot_be_used_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        run(PAD, **changes)


HOT = {"supply_pressure": "20 MPa", "speed": "1000 rpm"}


@pytest.mark.parametrize("name", ["ISO VG 46", "iso vg46", "VG46", "vg-46", "ISO 46"])
def test_a_grade_is_its_viscosity_at_40_degrees(name):
    result = run(PAD, fluid=name, temperature="40 degC", viscosity=None, density="900 kg/m^3")
    assert result.inputs["fluid"] == "ISO VG 46"
    assert result.inputs["viscosity"] == pytest.approx(46e-6 * 900)


def test_a_hot_pad_of_constant_viscosity_gives_its_powers_and_its_rise():
    result = run(PAD, **HOT)
    assert result.number("friction_power") == pytest.approx(257, abs=0.5)
    assert result.number("pumping_power") == pytest.approx(80, abs=0.5)
    assert result.number("temperature_rise") == pytest.approx(51, abs=0.5)
    assert result.number("film_viscosity") == 0.08


@pytest.mark.parametrize("heat_transfer", [0, 2000])
def test_the_heat_balance_of_a_hot_pad_closes(heat_transfer):
    walls = f"{heat_transfer} W/(m^2*K)"
    result = run(PAD, fem=True, fluid="VG 100", temperature="40 degC", heat_transfer=walls, **HOT)
    for prefix in "", "fem_":
        rise, viscosity, flow, friction, pumping = (
            result.number(prefix + name)
            for name in (
                "temperature_rise",
                "film_viscosity",
                "flow",
                "friction_power",
                "pumping_power",
            )
        )
        land = 3.14159265 * (0.05**2 - 0.0285**2)
        assert friction + pumping == pytest.approx(
            rise * (870 * 1900 * flow + heat_transfer * land)
        )
        thinning = oil.kinematic_viscosity(100, 313.15 + rise) / 100e-6
        assert viscosity == pytest.approx(0.08 * thinning)
        assert friction == pytest.approx(256.8 * thinning, rel=1e-3)  # its four digits
        assert 10 < rise < 51


@pytest.mark.parametrize(
    ("example", "fluid", "keys"),
    [
        ("slipper", "ISO VG 32", {"slipper_restrictor": "capillary"}),
        ("piston", "water", {"max_unknowns": 1000}),
        (FOUR, "ISO VG 32", {"max_unknowns": 5000}),
    ],
)
def test_fem_solves_a_film_at_the_viscosity_that_its_own_heat_gives(example, fluid, keys):
    warm = run(example, fem=True, fluid=fluid, **keys)
    temperature = warm.number("fem_film_temperature")
    viscosity = water.viscosity(temperature)
    if fluid != "water":
        viscosity = 870 * oil.kinematic_viscosity(32, temperature)
    assert warm.number("fem_film_viscosity") == pytest.approx(viscosity)
    if example == "slipper":
        assert warm.number("fem_least_film") < run(
            example,
            True,
            fluid=fluid,
            heating=False,
            **keys,
            slipper_restrictor_diameter=f"{warm.number('restrictor_bore')} m",
        ).number("fem_least_film")
        return
    heat = warm.number("fem_friction_power") + warm.number("fem_pumping_power")
    carried = warm.inputs["density"] * warm.inputs["specific_heat"] * warm.number("fem_leakage")
    assert heat == pytest.approx(carried * (temperature - 303.15))
    # The closed forms are within 15 % of FEM; a film left at the supply's viscosity would not be.
    assert warm.number("fem_friction_power") == pytest.approx(
        warm.number("friction_power"), rel=0.15
    )


def test_a_film_that_is_thick_enough_cold_fails_at_its_warm_viscosity():
    fed = {"film_thickness": None, "supply_flow": "0.24 L/min", "speed": "600 rpm"}
    keys = {"fluid": "ISO VG 100", "temperature": "40 degC", "roughness": "25 um", **fed}
    assert run(PAD, **keys).verdict.status == "fail"
    cold = run(PAD, heating=False, **keys)
    assert cold.number("film") == pytest.approx(30e-6, rel=1e-3)
    assert cold.verdict.status == "doubtful"
    assert run(PAD, **keys | {"fluid": None, "temperature": None}).verdict.status == "doubtful"
