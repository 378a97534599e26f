"""The fluid's keys."""

import pytest
from pumps import PAD, run

from notchwork.inputs.errors import InputError


@pytest.mark.parametrize("example", [PAD, "slipper", "piston", "valve-plate", "piston-pump"])
@pytest.mark.parametrize("viscosity", ["46 cSt", "46 cst", "46 mm²/s", "0.46 St", "4.6e-5 m^2/s"])
def test_a_kinematic_viscosity_is_multiplied_by_the_density(example, viscosity):
    result = run(example, viscosity=viscosity, density="0.87 g/cm^3", temperature=None)
    assert result.inputs["viscosity"] == pytest.approx(0.04002)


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
