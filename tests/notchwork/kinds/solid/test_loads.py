"""The supports, loads, load cases and materials of real machines, as a user types them."""

import math

import numpy as np
import pytest
from solids import BAR, EXACT, write

import notchwork
from notchwork import InputError
from notchwork.kinds.solid.references import near
from notchwork.output.reports.inputs import input_grids

LEFT, RIGHT = near(0, 10, 5), near(100, 10, 5)
HOLE, TOP = near(35, 10, 3), near(15, 10, 6)
WOOD = {f"e_{axis}": f"{e} GPa" for axis, e in zip("xyz", (50, 25, 7), strict=True)} | {
    **{f"nu_{plane}": 0.3 for plane in ("xy", "xz", "yz")},
    **{f"g_{plane}": "3 GPa" for plane in ("xy", "xz", "yz")},
}


def along_x(size, unit="kN"):
    return [f"{size} {unit}", f"0 {unit}", f"0 {unit}"]


def pull(kilonewtons, **keys):
    return {"faces": RIGHT, "force": along_x(kilonewtons), **keys}


def link(occ, _):
    """A plate of 50 × 20 × 6 with holes of 10 mm at x = 7 and x = 30."""
    plate = occ.addBox(-5, 0, 0, 50, 20, 6)
    occ.cut([(3, plate)], [(3, occ.addCylinder(x, 10, 0, 0, 0, 6, 5)) for x in (7, 30)])


def two_layers(occ, _):
    """Body 1 below z = 5, and body 2 above."""
    for z in 0, 5:
        occ.addBox(0, 0, z, 30, 10, 5)


@pytest.fixture(scope="module")
def bar(tmp_path_factory):
    """A mesh of 100 × 20 × 10 on three frictionless planes, with a watch on its loaded end."""
    path = write(tmp_path_factory.mktemp("bar") / "bar.inp", size=15)
    planes = {"faces": LEFT + near(50, 0, 5) + near(50, 10, 0), "hold": "normal"}
    watch = [{"name": "end", "faces": RIGHT}]
    return BAR | {"file": path, "supports": [planes], "loads": [pull(20)], "watch": watch}


@pytest.fixture(scope="module")
def plate(tmp_path_factory):
    path = write(tmp_path_factory.mktemp("link") / "link.inp", link, size=3, ElementOrder=2)
    return {"kind": "solid", "file": path, "length_unit": "mm"}


@pytest.fixture(scope="module")
def layers(tmp_path_factory):
    """Two layers that are stretched alike, by 1/1000."""
    sides = [face for z in (2, 7) for face in (*near(0, 5, z), *near(15, 0, z))]
    return {
        "kind": "solid",
        "file": write(tmp_path_factory.mktemp("layers") / "layers.step", two_layers),
        "supports": [{"faces": sides + near(15, 5, 0), "hold": "normal"}],
        "loads": [
            {"faces": near(30, 5, 2), "pressure": "-200 MPa"},
            {"faces": near(30, 5, 7), "pressure": "-10 MPa"},
        ],
    }


def test_faces_are_picked_by_points_and_held_without_friction(bar):
    assert notchwork.run(bar).number("end_stress") == pytest.approx(100e6, rel=EXACT)


def test_balanced_loads_need_no_support(bar):
    loads = [pull(20), {"faces": LEFT, "pressure": "-100 MPa"}]
    free = {name: value for name, value in bar.items() if name != "supports"}
    result = notchwork.run(free | {"loads": loads})
    assert result.number("end_stress") == pytest.approx(100e6, rel=EXACT)
    assert result["reaction_force"].value == (0, 0, 0)
    with pytest.raises(InputError, match=r"balance the loads, which leave a force of \(2e\+04, 0"):
        notchwork.run(free)


def test_an_elastic_support_adds_its_travel(bar):
    springs = [{"faces": LEFT, "hold": "normal", "stiffness": "20 kN/mm"}]
    moved = notchwork.run(bar | {"supports": springs}).number("max_displacement")
    assert moved == pytest.approx(1e-3 + 5e-5, rel=EXACT)


def test_weight_rests_on_the_supports(bar):
    weight = {"density": "7850 kg/m^3", "loads": [{"gravity": along_x(-9.81, "m/s^2")}]}
    reaction = notchwork.run(bar | weight)["reaction_force"].value
    assert reaction == pytest.approx((7850 * 2e-5 * 9.81, 0, 0), rel=EXACT)


def test_a_rotation_about_a_far_axis_pulls_with_the_centre_of_mass(bar):
    spin = {"speed": "100 rad/s", "axis": "Z", "through": ["-1 m", "10 mm", "0 mm"]}
    result = notchwork.run(bar | {"density": "7850 kg/m^3", "loads": [spin]})
    exact = -7850 * 2e-5 * 100**2 * 1.05
    assert result["reaction_force"].value[0] == pytest.approx(exact, rel=EXACT)


@pytest.mark.parametrize("change", ["-50 K", "-50 °C", "-50 degC", "-50℃", "-90 °F"])
def test_a_change_of_temperature_counts_in_steps_of_any_thermometer(bar, change):
    cooled = {"thermal_expansion": "1e-5 1/K", "loads": [{"temperature_change": change}]}
    result = notchwork.run(bar | cooled, fem=False)
    assert result.inputs["loads"][0]["temperature_change"] == -50
    shown = [row[1] for row in input_grids(result, "mm")[0].rows if row[0] == "loads"]
    assert shown[0].strip() == "temperature_change = -50 K"


def test_a_cooled_bar_between_walls_is_in_tension(bar):
    walls = [*bar["supports"], {"faces": RIGHT, "hold": "x"}]
    cooled = {"thermal_expansion": "1e-5 1/K", "loads": [{"temperature_change": "-50 K"}]}
    result = notchwork.run(bar | cooled | {"supports": walls})
    assert result.number("end_stress") == pytest.approx(200e9 * 1e-5 * 50, rel=EXACT)


def test_a_remote_force_bends_the_bar(bar):
    loads = [pull(20, at=["500 mm", "10 mm", "7 mm"]), {"faces": LEFT, "force": along_x(-20)}]
    loads[1]["moment"] = ["0 N*m", "-40 N*m", "0 N*m"]
    result = notchwork.run(bar | {"supports": [], "loads": loads})
    assert result.number("end_stress") == pytest.approx(100e6 + 40 / (2e-6 / 6), rel=EXACT)


def test_a_beam_on_two_edges_bends_as_beam_theory_says(bar):
    supports = [{"edges": near(0, 10, 0), "hold": "xyz"}, {"edges": near(100, 10, 0), "hold": "z"}]
    loads = [{"faces": near(50, 10, 10), "pressure": "1 MPa"}]
    result = notchwork.run(bar | {"supports": supports, "loads": loads})
    sag = 5 * 2e4 * 0.1**4 / (384 * 200e9 * 0.02 * 0.01**3 / 12)
    # Shear adds 2.2 % at this depth, and the edges sink in by about as much.
    assert result.number("max_displacement") == pytest.approx(1.022 * sag, rel=0.03)
    assert any("sinks in further" in note for note in result.notes)


@pytest.mark.parametrize(
    "place", [{"edges": near(100, 10, 10)}, {"points": near(100, 0, 10) + near(100, 20, 10)}]
)
def test_a_force_on_edges_or_corners_is_their_total_and_its_peak_is_flagged(bar, place):
    result = notchwork.run(bar | {"loads": [{**place, "force": along_x(2)}]})
    assert result["reaction_force"].value[0] == pytest.approx(-2000, rel=EXACT)
    assert any("end_stress lies under a load on an edge or a corner" in w for w in result.warnings)


@pytest.fixture(scope="module")
def cycle(bar):
    """Tension of 100 MPa, then compression of 50 MPa; both on top of 10 MPa of tension."""
    loads = [pull(20, cases="lift"), pull(-10, cases=["lower"]), pull(2)]
    ranges = [{"name": "cycle", "between": ["lower", "lift"], "allowable_range": "120 MPa"}]
    return bar | {"loads": loads, "ranges": ranges, "allowable_stress": "200 MPa"}


def test_load_cases_and_their_range_each_have_results_and_checks(cycle):
    result = notchwork.run(cycle)
    demands = {name: result.checks[f"{name}_end_stress"].demand for name in ("lift", "lower")}
    assert demands == pytest.approx({"lift": 110e6, "lower": 40e6}, rel=EXACT)
    assert result.number("cycle_end_stress") == pytest.approx(150e6, rel=EXACT)
    assert result["lower_applied_force"].value == (-8000, 0, 0)
    assert result["lower_reaction_force"].value == pytest.approx((8000, 0, 0), rel=EXACT)
    assert result.verdict.status == "fail"
    assert result.verdict.governing.startswith("cycle_")
    assert "fatigue" not in result.not_checked


def test_without_fem_each_check_of_each_load_case_is_doubtful(cycle):
    checks = notchwork.run(cycle, fem=False).checks
    names = [f"{a}_{b}" for a in ("lift", "lower", "cycle") for b in ("end_stress", "rest_of_part")]
    assert {name: check.status for name, check in checks.items()} == dict.fromkeys(
        names, "doubtful"
    )


def test_an_orthotropic_bar_stretches_by_its_own_modulus_and_never_passes(bar):
    keys = {name: value for name, value in bar.items() if name != "youngs_modulus"}
    result = notchwork.run(keys | {"orthotropic": WOOD, "allowable_stress": "1 GPa"})
    exact = 100e6 / 50e9 * math.hypot(0.1, 0.3 * 0.02, 0.3 * 0.01)
    assert result.number("max_displacement") == pytest.approx(exact, rel=EXACT)
    assert result.assumed == {}
    assert "depends on the direction" in " ".join(result.checks["end_stress"].doubts)


def test_a_link_between_two_pins_needs_no_support_and_a_plain_force_is_warned_of(plate):
    def peak_and_warnings(key):
        loads = [{"faces": HOLE, key: along_x(6)}, {"faces": near(2, 10, 3), key: along_x(-6)}]
        result = notchwork.run(plate | {"loads": loads, "watch": [{"name": "a", "faces": HOLE}]})
        return result.number("a_stress"), " ".join(result.warnings)

    pinned, silence = peak_and_warnings("bearing")
    even, warning = peak_and_warnings("force")
    assert "about twice the stress" in warning
    assert "write bearing in place of force" in warning
    assert "spread evenly" not in silence
    assert 1.5 < pinned / even < 2.5  # what the warning calls about twice


def test_a_pin_in_a_radial_support_lets_the_part_turn(plate):
    supports = [{"faces": near(2, 10, 3), "hold": "radial"}]
    loads = [{"faces": HOLE, "bearing": along_x(6)}]
    result = notchwork.run(plate | {"supports": supports, "loads": loads})
    assert result["reaction_force"].value == pytest.approx((-6000, 0, 0), rel=EXACT)
    sideways = [{"faces": HOLE, "bearing": ["0 N", "100 N", "0 N"]}]
    with pytest.raises(InputError, match="turn about z; add a support"):
        notchwork.run(plate | {"supports": supports, "loads": sideways})


@pytest.mark.parametrize("hold", ["xyz", "radial"])
def test_a_held_hole_casts_doubt_where_a_pin_could_break_it(plate, hold):
    keys = {
        "supports": [{"faces": near(2, 10, 3), "hold": hold}],
        "loads": [{"faces": near(45, 10, 3), "force": along_x(6)}],
        "watch": [{"name": "end", "faces": near(45, 10, 3)}],
        "allowable_stress": "250 MPa",
    }
    doubts = notchwork.run(plate | keys).checks["rest_of_part"].doubts
    assert any(doubt.startswith("supports[1], spread evenly") for doubt in doubts)


def test_a_half_model_takes_half_the_bearing_force(tmp_path):
    def half(occ, gmsh):
        link(occ, gmsh)
        occ.cut(occ.getEntities(3), [(3, occ.addBox(-9, -1, -1, 60, 11, 9))])

    case = {
        "kind": "solid",
        "file": write(tmp_path / "half.inp", half, size=3, ElementOrder=2),
        "length_unit": "mm",
        "supports": [{"faces": near(-5, 15, 3)}, {"faces": near(40, 10, 3), "hold": "y"}],
        "loads": [{"faces": near(30, 15, 3), "bearing": along_x(3)}],
    }
    reaction = notchwork.run(case)["reaction_force"].value
    # The cosine on a quarter circle pushes sideways with 2/π of its force.
    assert reaction == pytest.approx((-3000, -6000 / math.pi, 0), rel=1e-3)


def test_a_washer_presses_on_its_ring_only(tmp_path):
    washer = {"faces": TOP, "holes": HOLE, "washer_diameter": "16 mm", "pressure": "10 MPa"}
    held = {"faces": near(15, 10, 0), "holes": near(2, 10, 3), "washer_diameter": "14 mm"}
    path = write(tmp_path / "link.step", link)
    case = {"kind": "solid", "file": path, "supports": [held], "loads": [washer]}
    result = notchwork.run(case | {"tolerance": 0.2, "max_unknowns": 12_000})
    exact = 10 * math.pi * (16**2 - 10**2) / 4
    # The facets of a coarse mesh are not quite round.
    assert result["reaction_force"].value == pytest.approx((0, 0, exact), rel=2e-3)
    solution_field = result._exhibits.fields["solid"]
    still = np.linalg.norm(solution_field.arrays["displacement"], axis=1) == 0
    radii = np.linalg.norm(solution_field.mesh.points[still] - [0.007, 0.01, 0], axis=1)
    assert (radii.min(), radii.max()) == pytest.approx((0.005, 0.007), rel=1e-3)


def test_on_a_mesh_a_washer_takes_the_facets_under_it(plate):
    washer = {"faces": TOP, "holes": HOLE, "washer_diameter": "16 mm", "pressure": "10 MPa"}
    result = notchwork.run(plate | {"supports": [{"faces": near(-5, 10, 3)}], "loads": [washer]})
    # Facets of 3 mm follow a ring of that width only roughly.
    assert result["reaction_force"].value[2] == pytest.approx(10 * math.pi * 39, rel=0.25)


def test_each_body_is_checked_against_its_own_allowable_stress(layers):
    steel = {"number": 1, "youngs_modulus": "200 GPa", "allowable_stress": "400 MPa"}
    plastic = {"number": 2, "youngs_modulus": "10 GPa", "allowable_stress": "8 MPa"}
    result = notchwork.run(layers | {"bodies": [steel, plastic]})
    found = {name: check.safety_factor for name, check in result.checks.items()}
    assert found == pytest.approx({"body_1_peak_stress": 2, "body_2_peak_stress": 0.8}, rel=1e-3)
    assert "youngs_modulus" not in result.assumed

    watch = [{"name": "under", "faces": near(15, 5, 0)}]
    watched = notchwork.run(layers | {"bodies": [steel, plastic], "watch": watch})
    found = {name: check.safety_factor for name, check in watched.checks.items()}
    expected = {"under_stress": 2, "rest_of_body_1": 2, "rest_of_body_2": 0.8}
    assert found == pytest.approx(expected, rel=1e-3)


def test_a_body_of_another_material_is_pointed_out_if_it_shares_the_allowable_stress(layers):
    bodies = [1, {"number": 2, "youngs_modulus": "10 GPa"}]
    result = notchwork.run(layers | {"bodies": bodies, "allowable_stress": "400 MPa"}, fem=False)
    assert "Body 2 has its own stiffness, but the case's allowable_stress." in result.notes


def test_one_body_of_several_can_be_chosen(layers):
    supports = [{"faces": near(0, 5, 7), "hold": "normal"}]
    result = notchwork.run(
        layers | {"bodies": 2, "supports": supports, "loads": layers["loads"][1:]}
    )
    assert result.number("peak_stress") == pytest.approx(10e6, rel=EXACT)


def test_a_part_that_expands_freely_has_no_stress(layers):
    heated = {"thermal_expansion": "1e-5 1/K", "loads": [{"temperature_change": "100 K"}]}
    result = notchwork.run(layers | heated | {"bodies": [1, 2], "allowable_stress": "100 MPa"})
    assert result.number("peak_stress") == 0
    assert result.verdict.status == "pass"


RANGE = {"name": "cycle", "between": ["a", "b"]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"supports": [{"hold": "x"}]}, "say where it acts"),
        ({"supports": [{"faces": 1, "edges": LEFT}]}, "both faces and edges"),
        ({"supports": [{"edges": [3]}]}, "give a point near each"),
        ({"supports": [{"points": LEFT, "hold": "normal"}]}, "needs faces"),
        ({"supports": [{"edges": LEFT, "stiffness": "1 N/mm"}]}, "stiffness needs faces"),
        ({"supports": [{"faces": 1, "holes": 2}]}, "holes and washer_diameter"),
        ({"supports": [{"faces": [{"near": [0, 0, 0]}]}]}, r"near\[1\] is 0: it has no unit"),
        ({"supports": [{"faces": [{"naer": 1}]}]}, "did you mean 'near'"),
        ({"loads": [{"edges": LEFT, "pressure": "1 MPa"}]}, "takes a force only"),
        ({"loads": [{"faces": 1, "pressure": "1 MPa", "at": along_x(1, "m")}]}, "point of a force"),
        ({"loads": [{"speed": "10 rpm"}]}, "speed needs the direction of its axis"),
        ({"loads": [{"speed": "10 rpm", "axis": [0, 0, 0]}]}, "or a direction such as"),
        ({"loads": [pull(1, axis="z")]}, "axis belongs to a rotation"),
        ({"loads": [pull(1, gravity=along_x(1, "m/s^2"))]}, "an entry without faces"),
        ({"loads": [{"speed": "10 rpm", "axis": "z"}]}, r"density is missing, but loads\[1\]"),
        ({"loads": [{"temperature_change": "5 K"}]}, "thermal_expansion is missing"),
        ({"loads": [{"temperature_change": "5000 K"}]}, "between -3000 K and 3000 K"),
        ({"ranges": [RANGE]}, "'a', which is no load case"),
        ({"ranges": [RANGE | {"between": ["a", "a"]}]}, "two different load cases"),
        ({"ranges": [RANGE], "loads": [pull(1, cases=["a", "b"])]}, "have the same loads"),
        ({"ranges": [RANGE], "loads": [pull(1, cases="cycle")]}, "the name 'cycle' twice"),
        ({"orthotropic": WOOD}, "both orthotropic and youngs_modulus"),
        ({"orthotropic": WOOD | {"nu_xy": 3}}, "negative strain energy"),
        ({"bodies": "all"}, r"as in \[1, 2\]"),
        ({"bodies": [1, 1]}, "the number 1 twice"),
        ({"bodies": [0]}, "greater than or equal to 1"),
        ({"bodies": [{"number": 1, "allowable_stress": "1 MPa"}, 2]}, "missing for body 2"),
    ],
)
def test_bad_keys_are_named(bar, change, message):
    with pytest.raises(InputError, match=message):
        notchwork.run(bar | change, fem=False)


def washer(**keys):
    return {"faces": TOP, "holes": HOLE, "washer_diameter": "16 mm", **keys}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"supports": [{"faces": TOP, "hold": "radial"}]}, "needs a cylinder, but face . is"),
        ({"loads": [{"faces": TOP, "bearing": along_x(1)}]}, "needs a cylinder"),
        ({"loads": [{"faces": HOLE + near(2, 10, 3), "bearing": along_x(1)}]}, "axes differ"),
        ({"loads": [{"faces": HOLE, "bearing": ["1 N", "0 N", "1 N"]}]}, "along the cylinder's"),
        ({"loads": [{"edges": near(-5, 10, 6), "force": along_x(1)}]}, "a support holds fast"),
        ({"supports": [washer(washer_diameter="9 mm")]}, "is 10 mm; raise it"),
        ({"supports": [washer(holes=TOP)]}, "no cylindrical hole"),
        ({"supports": [washer(faces=near(15, 0, 3))]}, "list the face under the washer"),
        ({"supports": [washer(holes=HOLE + near(2, 10, 3), washer_diameter="3 cm")]}, "overlap"),
        ({"supports": [washer()], "loads": [washer(pressure="1 MPa")]}, "a washer's ring on face"),
    ],
)
def test_keys_that_do_not_suit_the_part_are_named(plate, change, message):
    sound = {
        "supports": [{"faces": near(-5, 10, 3)}],
        "loads": [{"faces": HOLE, "bearing": along_x(1)}],
    }
    with pytest.raises(InputError, match=message):
        notchwork.run(plate | sound | change)
