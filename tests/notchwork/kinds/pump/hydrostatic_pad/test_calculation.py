"""The hydrostatic pad, as a designer uses it."""

import numpy as np
import pytest
from pumps import PAD, SECTOR, gap, run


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
