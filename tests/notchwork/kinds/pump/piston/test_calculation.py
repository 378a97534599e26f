"""The piston, as a designer uses it."""

import pytest
from pumps import run


def test_the_peak_forces_of_a_piston_in_oil_settle_on_three_meshes():
    oil = {"temperature": None, "viscosity": "30 mPa*s", "permissible_pv": "100 MPa*m/s"}
    result = run("piston", fem=True, max_unknowns=4000, **oil)
    assert result.converged
    assert any("so viscous a film" in doubt for doubt in result.checks["piston_wear"].doubts)


def test_a_free_piston_that_floats_in_oil_is_flagged():
    oil = {"temperature": None, "viscosity": "60 mPa*s", "pressure": "1 MPa"}
    result = run("piston", fem=True, piston_contact="free", max_unknowns=1000, **oil)
    assert result.number("fem_end_force") == 0
    assert any("end off the wall" in text for text in result.warnings)
    assert not any("lifts" in text for text in run("piston", piston_contact="free").warnings)


def test_warm_water_leaks_as_its_viscosity_falls():
    cold, warm = (
        run("piston", temperature=f"{t} degC", heating=False).number("leakage") for t in (10, 60)
    )
    assert warm / cold == pytest.approx(1.3069 / 0.4666, rel=5e-4)  # the table's digits
