"""A study that release 0.1.0 stored keeps the dimensions that 0.1.0 assumed."""

import pytest
from shapes import ROOT

from notchwork.studies.first_release import first_release_inputs
from notchwork.studies.plan import read_plan

# The keys under which 0.1.0 stored its examples, with torque = "10 kN*m" and fem = false.
DIGESTS = {
    "spindle-yoke": "933f30c8bf5ccf1193c785241bf427fc4a63ef7791ca3a2cc35f2f7111de1030",
    "roll-coupling": "6bf288bc1eec4a5c78b1a9a6db4c399e491fa42f59fe6e3ae1f2a7240e01e776",
    "spindle-balance": "2c11653ac8b39fd4cb124968214e746bf3d91b22b99db8dd890d1425b10d4f94",
}


def recovered(kind, **keys):
    case = str(ROOT / "tests/regression/release-0.2.0/new" / f"{kind}.toml")
    study = {"case": case, "fem": False, "set": keys, "vary": {"torque": ["10 kN*m"]}}
    return first_release_inputs(read_plan(study))


@pytest.mark.parametrize(
    ("kind", "key", "length"),
    [
        ("spindle-yoke", "jaw_length", 0.055),
        ("roll-coupling", "hole_width", 0.060),
        ("spindle-balance", "jaw_length", 0.055),
        ("spindle-balance", "hole_width", 0.060),
    ],
)
def test_its_cases_are_recognised(kind, key, length):
    assert recovered(kind)[DIGESTS[kind]][key] == pytest.approx(length)


def test_a_dimension_that_the_study_gives_is_kept():
    (inputs,) = recovered("spindle-yoke", jaw_length="80 mm").values()
    assert inputs["jaw_length"] == pytest.approx(0.080)
