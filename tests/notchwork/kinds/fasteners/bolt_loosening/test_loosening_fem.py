import csv
from dataclasses import replace

import numpy as np
import pytest
from answers import assert_fits_one_screen, factors
from shapes import ROOT

import fem
import notchwork
from fem.contact.interfaces import Contact, bonded
from fem.contact.model import ContactModel
from geometry.meshing.revolve import revolve
from notchwork.kinds.fasteners.bolt_loosening import contact, slipping
from notchwork.kinds.fasteners.bolt_loosening.fem_results import setup_of
from notchwork.kinds.running import check_case, read_keys

CASE = ROOT / "examples/bolt-loosening.toml"


def setup(**keys):
    return setup_of(check_case(read_keys(CASE) | keys, ROOT)[1])


@pytest.fixture(scope="module")
def example():
    return notchwork.run(CASE, overrides={"slip": "0.3 mm"})


def test_a_slender_bolt_approaches_eq_1():
    slender = setup(shank_length="300 mm")
    mesh, beam = fem.Mesh.from_meshio(slender.part.mesh()), slender.beam
    found = {
        name: reading.value for name, reading in contact.analyse_section(slender, mesh)[1].items()
    }
    # Eq. 1 takes the nut's moment as given: here it is what the solid's nut exerts.
    cut = contact.sheared(mesh, slender).interfaces["upper_cut"]
    moment = 0.153 - abs(cut.forces[:, 1] @ cut.points[:, 0])  # the nut is the softer end
    share = 0.2 * moment / beam.nut_arm(1.0)
    expected = beam.critical_slip(35e3, 0.2, share, found["fem_head_compliance"])
    assert found["fem_critical_slip"] == pytest.approx(expected, rel=0.03)


def test_harmonic_and_3d_agree_while_the_faces_are_closed():
    given = setup()
    # One section for both, since its coarseness alone makes the joint 4 % too stiff.
    section = replace(given.part, to_revolve=True).mesh(2.4)
    flat = contact.sheared(fem.Mesh.from_meshio(section), given).bodies["upper_rim"]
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


def test_the_example_converges_and_is_saved(example, tmp_path):
    assert example.converged
    assert example.number("elastic_critical_slip") < example.number("fem_critical_slip")
    assert example.number("fem_critical_slip") < example.number("critical_slip")
    assert example.save(tmp_path) == []


def test_fem_fails_a_slip_that_eq_1_would_pass(example, capsys):
    assert example.verdict.status == "fail"
    assert example.checks["loosening_by_slip"].basis == "fem"
    assert example.number("slip_safety_factor") == pytest.approx(0.34, abs=0.005)  # two digits
    assert example.number("critical_slip") > 0.3e-3
    assert_fits_one_screen(example, capsys)


def test_the_required_preload_by_fem_passes_with_fem():
    keys = {"slip": "0.12 mm", "tolerance": 0.2, "nut_height": "10 mm"}
    preload = notchwork.run(CASE, overrides=keys).number("required_preload")
    keys["preload"] = f"{preload} N"
    with_fem = notchwork.run(CASE, overrides=keys)
    assert with_fem.verdict.status == "pass"
    assert with_fem.number("slip_safety_factor") < 1.01
    without = notchwork.run(CASE, fem=False, overrides=keys)
    assert without.number("slip_safety_factor") < with_fem.number("slip_safety_factor")


def test_the_fit_never_gives_more_than_fem():
    # The unseen rows are a seeded sample of the fit's range, for which FEM has already run.
    folder = ROOT / "calibrations/bolt-slip"
    study = read_keys(folder / "unseen.toml")
    with (folder / "unseen.csv").open(encoding="utf-8-sig") as table:
        slips = [float(row["fem_critical_slip [mm]"]) for row in csv.DictReader(table)]
    keys = {name: value for name, value in study["case"].items() if name != "head_compliance"}
    for row, slip in zip(study["rows"], slips, strict=True):
        result = notchwork.run(keys | row | {"slip": f"{slip} mm"}, fem=False)
        assert 0.9 < factors(result)["loosening_by_slip"] <= 1


def test_each_part_of_the_split_gives_the_slip_that_it_stands_for(example):
    # In Eq. 1, a unit of kw adds 2 F ln (μw ln − arm) to the slip. The lengths are the example's.
    arm = 0.3 * (0.016**2 + 0.013835**2) / (8 * 0.016)
    slip_per_compliance = 2 * 35e3 * 0.018 * (0.2 * 0.018 - arm)
    rigid_head = 0.3154e-3 - 0.91e-4 * slip_per_compliance  # from the worked example
    # Timoshenko's beam, with Cowper's coefficient of a round section.
    lengths_over_areas = 4 / np.pi * (0.015 / 0.016**2 + 0.003 / 0.013835**2)
    shear = 2 * 7e3 * lengths_over_areas / (6 * 1.3 / 8.8 * 206e9 / 2.6)
    slips = {
        name: example.number(f"split_{name}") * slip_per_compliance
        for name in ("head", "plate", "shear", "nut", "unexplained")
    }
    closed_faces = example.number("fem_critical_slip")
    explained = slips["head"] + slips["plate"] + slips["shear"] + slips["nut"]
    # The worked example has four digits, which is 0.05 % of the slip with closed faces.
    assert slips["shear"] == pytest.approx(shear, rel=1e-3)
    assert rigid_head + explained == pytest.approx(closed_faces, rel=1e-3)
    assert slips["unexplained"] == pytest.approx(0.3154e-3 - closed_faces, rel=1e-3)
    assert min(slips.values()) > 0


def test_the_plate_under_the_head_tilts_about_as_a_half_space_does(example):
    # A rigid disc of radius a on a half-space tilts by 3 (1 − ν²)/(4 E a³) for each unit of moment.
    # The plate has a hole and the head is not rigid, so only the order of size can agree.
    half_space = 3 * (1 - 0.3**2) / (4 * 206e9 * 0.012**3)
    assert half_space < example.number("split_plate") < 2 * half_space


SMALL = {"nut_height": "4 mm", "free_thread_length": "0 mm", "outer_diameter": "40 mm"}


def test_the_joint_softens_all_the_way_and_ends_where_its_head_slips():
    small = setup(**SMALL)
    section = fem.Mesh.from_meshio(slipping.section_mesh(small.part, 1.5))
    path = slipping.push_until_slip(small, section, slipping.Resolution(4, 8, 1e-4))
    coulomb_load = 2 * 0.2 * path.last.interfaces["head"].pressing.sum()
    assert path.loads[-1] / coulomb_load == pytest.approx(0.98, abs=0.001)
    assert path.last.interfaces["head"].gaps.max() > 0  # one side has lifted
    stiffnesses = np.diff(path.loads) / np.diff(path.displacements)
    assert stiffnesses[-1] < stiffnesses[len(stiffnesses) // 2] < stiffnesses[0]


def test_a_bolt_that_only_tilts_is_named():
    rocking = setup(**SMALL, shank_length="100 mm", head_friction=0.5)
    section = fem.Mesh.from_meshio(slipping.section_mesh(rocking.part, 2))
    with pytest.raises(fem.SolverError, match="neither slips"):
        slipping.push_until_slip(rocking, section, slipping.Resolution(3, 3, 5e-3))


def test_contact_3d_converges_and_lends_its_margin():
    keys = {"slip": "0.15 mm", "contact_3d": True, "tolerance": 0.2, "contact_tolerance": 0.1}
    result = notchwork.run(CASE, overrides=keys)
    slip = result["contact_critical_slip"]
    assert result.converged
    # A regression pin: 0.2139 mm is the much finer run of `benchmarks/contact.py accuracy`.
    assert slip.value == pytest.approx(0.2139e-3, rel=slip.error)
    assert slip.error < 0.03
    assert result.number("split_lift_off") > 0
    assert result.number("safe_critical_slip") < slip.value * (1 - slip.error)
    assert result.checks["loosening_by_slip"].status == "pass"


def test_one_3d_mesh_cannot_make_a_pass():
    one_mesh = {"slip": "0.1 mm", "contact_3d": True, "tolerance": 0.2, "max_unknowns": 12000}
    result = notchwork.run(CASE, overrides=SMALL | one_mesh)
    assert result.number("contact_critical_slip") > result.number("fem_critical_slip")
    assert not result.converged
    assert result.checks["loosening_by_slip"].status == "doubtful"
