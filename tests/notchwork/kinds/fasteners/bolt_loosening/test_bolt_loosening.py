from dataclasses import replace

import numpy as np
import pytest
from shapes import ROOT

import fem
import notchwork
from fem.contact.interfaces import Contact, bonded
from fem.contact.model import ContactModel
from geometry.meshing.revolve import revolve
from notchwork.kinds.fasteners.bolt_loosening import contact as loosening_fem
from notchwork.kinds.fasteners.bolt_loosening.kind import beam_of, build
from notchwork.kinds.running import check_case, read_keys

CASE, TESTS = (
    ROOT / "examples/bolt-loosening.toml",
    ROOT / "examples/loosening/synthetic-tests.toml",
)


def run(fem=False, **keys):
    return notchwork.run(CASE, fem=fem, overrides=keys)


def setup(**keys):
    case = check_case(read_keys(CASE) | keys, ROOT)[1]
    return loosening_fem.Setup(build(case), beam_of(case), 0.3, 0.2, 0.2, case.preload)


def test_slip_loads_and_the_equivalent_spring():
    result = run(plate_friction=0.1)
    assert (result.number("plate_slip_load"), result.number("slip_load")) == pytest.approx(
        (3500, 10500)
    )
    assert result.number("transverse_spring") == pytest.approx(7000 / (0.3154e-3 / 2), rel=2e-4)


def test_the_law_of_kw():
    short = {"shank_length": "9 mm", "preload": "15 kN"}
    assert run(**short).number("head_compliance") == pytest.approx(17.7e-4 / 15)  # Eq. 4
    assert run(measured_critical_slip="0.3154 mm").number(
        "measured_head_compliance"
    ) == pytest.approx(0.91e-4, rel=3e-4)
    assert not run().warnings
    assert any("three measured sizes" in warning for warning in run(thread="M12").warnings)


@pytest.mark.parametrize(
    ("key", "value"), [("slip", "0.4 mm"), ("slip", "0.182 mm"), ("transverse_load", "20 kN")]
)
def test_the_required_preload_brings_the_factor_to_one(key, value):
    again = run(**{key: value}, preload=f"{run(**{key: value}).number('required_preload')} N")
    assert again.number(
        "slip_safety_factor" if key == "slip" else "load_safety_factor"
    ) == pytest.approx(1)


def test_synthetic_records_give_back_the_law_that_made_them(tmp_path):
    result = notchwork.run(TESTS, fem=False)
    # The records carry noise of 10 N, which moves each knee by up to about 1 %.
    assert result.number("fitted_head_compliance") == pytest.approx(0.91e-4, rel=0.02)
    assert result.number("fitted_transition_preload") == pytest.approx(20.5e3, rel=0.03)
    assert result.save(tmp_path) == []
    assert (tmp_path / "records_fit.png").exists()


def test_unusable_records_are_named(tmp_path):
    (tmp_path / "short.csv").write_text("cycles,preload [kN]\n0,35\n600,30\n")
    record = {"file": str(tmp_path / "short.csv"), "preload": "35 kN", "slip": "0.5 mm"}
    with pytest.raises(notchwork.InputError, match=r"short\.csv: its readings do not span"):
        run(records=[record])
    with pytest.raises(notchwork.InputError, match="four slips or more"):
        notchwork.run(TESTS, fem=False, overrides={"records": read_keys(TESTS)["records"][:3]})


def test_a_slender_bolt_approaches_eq_1():
    slender = setup(shank_length="300 mm")
    mesh, beam = fem.Mesh.from_meshio(slender.part.mesh()), slender.beam
    found = {
        name: reading.value for name, reading in loosening_fem.harmonic(slender, mesh)[1].items()
    }
    # Eq. 1 takes the nut's moment as given: here it is what the solid's nut exerts.
    cut = loosening_fem.sheared(mesh, slender).interfaces["upper_cut"]
    moment = 0.153 - abs(cut.forces[:, 1] @ cut.points[:, 0])  # the nut is the softer end
    share = 0.2 * moment / beam.nut_arm(1.0)
    expected = beam.critical_slip(35e3, 0.2, share, found["fem_head_compliance"])
    assert found["fem_critical_slip"] == pytest.approx(expected, rel=0.03)


def test_harmonic_and_3d_agree_while_the_faces_are_closed():
    given = setup()
    # One section for both, since its coarseness alone makes the joint 4 % too stiff.
    section = replace(given.part, to_revolve=True).mesh(2.4)
    flat = loosening_fem.sheared(fem.Mesh.from_meshio(section), given).bodies["upper_rim"]
    bodies = given.bodies(fem.Solid())
    supports = [fem.Symmetry("mirror"), fem.Fixed("upper_rim", "y")]
    load = fem.Traction("upper_rim", (1 / (np.pi * 0.064 * 0.009), 0, 0))
    bodies["upper_rim"] = replace(bodies["upper_rim"], supports=supports, loads=[load])
    pairs = (
        ("head", "seat"),
        ("face", "base"),
        ("hole_flanks", "bolt_flanks"),
        ("upper_cut", "lower_cut"),
    )
    ties = [*(bonded(*pair) for pair in pairs), Contact("upper_side", "lower_side", closed=True)]
    solid = (
        ContactModel(fem.Mesh.from_meshio(revolve(section, 4)), bodies, ties)
        .solve()
        .bodies["upper_rim"]
    )
    work = [
        np.vdot(load_on.problem.forces(load_on.mesh), load_on.displacement)
        for load_on in (flat, solid)
    ]
    assert 2 * work[1] == pytest.approx(work[0], rel=0.03)


def test_lift_off_and_sliding_add_to_the_slip_up_to_coulombs_load():
    given = setup(nut_height="6 mm")
    path, found = loosening_fem.solid(
        given, fem.Mesh.from_meshio(loosening_fem.solid_mesh(given.part, 1.0))
    )
    head = path.solved.interfaces["head"]
    assert 0.98 <= path.loads[-1] / (2 * 0.2 * head.pressing.sum()) <= 1 + 1e-6
    assert np.all(np.diff(np.diff(path.loads) / np.diff(path.slips)) < 0)  # it softens all the way
    assert found["contact_critical_slip"].value > 2 * path.slips[1] / path.loads[1] * 7e3


def test_the_default_run_splits_the_measured_compliance(tmp_path):
    result = run(fem=True)
    assert result.converged
    parts = [value.value for name, value in result.results.items() if name.startswith("split_")]
    assert sum(parts) == pytest.approx(0.91e-4)
    assert 0 < result.number("split_head") < result.number("fem_head_compliance") < 0.91e-4 / 5
    assert (
        result.number("elastic_critical_slip")
        < result.number("fem_critical_slip")
        < result.number("critical_slip")
    )
    assert result.save(tmp_path) == []
