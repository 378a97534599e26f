"""Where a user's part is refined, which peaks are found, and whether their errors are true."""

import math

import pytest
from solids import write

import notchwork
from geometry.cad.sketch import outline


def near(*millimetres):
    return [{"near": [f"{x} mm" for x in millimetres]}]


def plate(folder, holes):
    """An eighth of a plate, 40 mm wide, with a hole of 16 mm, and further `holes` (x, y, radius).

    It is pulled by 10 MPa. Howland's peak in plane stress is 37.4 MPa.
    """

    def draw(occ, _):
        tools = [occ.addCylinder(x, y, -1, 0, 0, 9, r) for x, y, r in [(0, 0, 8), *holes]]
        occ.cut([(3, occ.addBox(0, 0, 0, 20, 60, 5))], [(3, tool) for tool in tools])

    return {
        "kind": "solid",
        "file": write(folder / "plate.step", draw),
        "poissons_ratio": 0,  # which makes plane stress exact
        "supports": [
            {"faces": near(0, 30, 1), "hold": "x"},
            {"faces": near(14, 0, 1), "hold": "y"},
            {"faces": near(15, 15, 0), "hold": "z"},
        ],
        "loads": [{"faces": near(10, 60, 1), "pressure": "-10 MPa"}],
        "watch": [{"name": "hole", "faces": near(5.66, 5.66, 1)}],
    }


HOWLAND = 37.4e6
HOWLAND_ERROR = 0.003  # his series was summed by hand, and his Kt has three digits


def assert_covers(peak, truth, own_error=0.0):
    assert abs(1 - truth / peak.value) <= peak.error + own_error


def test_holes_far_from_the_watch_stay_coarse(tmp_path):
    idle = [(x, y, 0.7) for x in (6, 14) for y in (44, 52)]
    case = plate(tmp_path, idle) | {"tolerance": 0.02}
    peak = notchwork.run(case)["hole_stress"]
    assert peak.status == "converged"
    assert_covers(peak, HOWLAND, HOWLAND_ERROR)

    every_hole = [{"name": "all", "faces": [near(x + r, y, 1)[0] for x, y, r in idle]}]
    stopped = notchwork.run(case | {"watch": every_hole, "max_unknowns": peak.unknowns[0]})
    assert "mesh 1 needs" in stopped.warnings[0]


def test_a_run_that_its_cap_stops_has_an_error_that_covers(tmp_path):
    result = notchwork.run(plate(tmp_path, []) | {"tolerance": 0.001, "max_unknowns": 9000})
    peak = result["hole_stress"]
    assert peak.status == "unsettled"
    assert peak.error < 0.1
    assert_covers(peak, HOWLAND, HOWLAND_ERROR)


def test_without_a_watch_the_hot_spots_are_found_and_their_places_listed(tmp_path):
    case = plate(tmp_path, [(10, 45, 1.5)]) | {"tolerance": 0.04}
    del case["watch"]
    result = notchwork.run(case)
    first, second = result["hot_spot_1_stress"], result["hot_spot_2_stress"]
    assert result.converged
    assert result.number("peak_stress") == first.value
    assert_covers(first, HOWLAND, HOWLAND_ERROR)
    assert first.location[:2] == pytest.approx((0.008, 0), abs=1e-3)
    # Kirsch's 3 times the far stress; the strip's edges add a few per cent.
    assert second.value == pytest.approx(30.5e6, rel=second.error + 0.02)
    assert math.dist(second.location[:2], (0.010, 0.045)) == pytest.approx(0.0015, rel=0.01)
    (places,) = (table for table in result._exhibits.listings if table.is_main)
    assert places.columns[2].cells[0] == pytest.approx(first.location[0])


def test_a_peak_on_a_clamp_does_not_hide_the_hot_spot(tmp_path):
    case = plate(tmp_path, []) | {"tolerance": 0.04, "poissons_ratio": 0.3}
    del case["watch"]
    case["supports"] = [{"faces": near(10, 60, 1)}, case["supports"][0], case["supports"][2]]
    case["loads"] = [{"faces": near(14, 0, 1), "pressure": "-10 MPa"}]
    result = notchwork.run(case | {"allowable_stress": "500 MPa"})
    assert result["peak_stress"].status == "converged"
    assert result["peak_stress"].location[1] < 0.03
    assert result.verdict.status == "pass"


def test_a_stress_that_rises_all_the_way_to_a_clamp_is_singular(tmp_path):
    result = notchwork.run(
        {
            "kind": "solid",
            "file": write(tmp_path / "bar.step"),
            "supports": [{"faces": 1}],
            "loads": [{"faces": 2, "force": ["0 N", "1 kN", "0 N"]}],
        }
    )
    assert result["peak_stress"].status == "singular"
    assert result["peak_stress"].location[0] == pytest.approx(0, abs=1e-3)


def test_the_displacement_does_not_decide_convergence(tmp_path):
    result = notchwork.run(
        {
            "kind": "solid",
            "file": write(tmp_path / "bar.step"),
            "supports": [{"faces": 1}],  # its rim is singular, and stays coarse
            "loads": [{"faces": 2, "pressure": "-10 MPa"}],
            "watch": [{"name": "end", "faces": 2}],
            "tolerance": 5e-4,
        }
    )
    assert result.converged
    assert result["max_displacement"].error > 5e-4
    assert result["max_displacement"].status is None


def test_a_step_in_pressure_is_no_singularity(tmp_path):
    def draw(occ, gmsh):
        side = outline(gmsh, [(0, 0), (20, 0), (20, 20), (1, 20), (0, 20)])
        occ.revolve([side], 0, 0, 0, 0, 1, 0, 2 * math.pi)
        occ.remove([side])

    result = notchwork.run(
        {
            "kind": "solid",
            "file": write(tmp_path / "block.step", draw),
            "poissons_ratio": 0.3,
            "supports": [{"faces": near(5, 0, 0)}],
            "loads": [{"faces": near(0.2, 20, 0), "pressure": "100 MPa"}],
            "watch": [{"name": "top", "faces": near(9, 20, 0)}],
            "tolerance": 0.2,
        }
    )
    peak = result["top_stress"]
    assert peak.status == "converged"
    # Love: (1 - 2ν) p / 2 at the rim on a half space. The block is 20 radii wide and high.
    assert_covers(peak, 20e6, 0.01)
