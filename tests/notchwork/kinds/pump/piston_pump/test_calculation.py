"""The whole pump, as a designer uses it."""

import pytest
from pumps import run
from shapes import ROOT

from notchwork.kinds.pump.piston_pump.losses import efficiencies_at
from notchwork.kinds.running import check_case, read_keys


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
    assert efficiencies_at(case, 5e6, 100.0)[2] == pytest.approx(other.number("efficiency"))
