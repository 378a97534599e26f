"""Peaks on and beside the edge at which a load on a face ends."""

import math

import pytest
from solids import write

import notchwork
from geometry.cad.sketch import Arc, outline

CAUSE = "where a force along a face ends"
# From plane and axisymmetric models, which share no element with the solids, to 0.1 % or better.
ANGLE_IN_2D = 196.25e6
CUP_IN_2D = 74.53e6
HUB_IN_2D = 35.5e6
SLICE = math.radians(15)


def near(*millimetres):
    return [{"near": [f"{x} mm" for x in millimetres]}]


def along_x(newtons):
    return [f"{newtons} N", "0 N", "0 N"]


def slab(path, steps, depth, inside):
    """A case in plane strain, from its outline's `steps` and a point (x, y) `inside` that."""
    return {
        "kind": "solid",
        "file": write(path, lambda occ, gmsh: occ.extrude([outline(gmsh, steps)], 0, 0, depth)),
        "poissons_ratio": 0.3,
        "tolerance": 0.03,
        "max_unknowns": 60_000,
        "supports": [{"faces": near(*inside, 0) + near(*inside, depth), "hold": "z"}],
    }


@pytest.fixture
def block(tmp_path):
    """A block on mirror planes. The right half of its top is dragged to the right by 10 MPa."""
    case = slab(tmp_path / "block.step", [(0, 0), (20, 0), (20, 10), (10, 10), (0, 10)], 2, (5, 5))
    case["supports"] += [
        {"faces": near(10, 0, 1), "hold": "y"},
        {"faces": near(0, 5, 1), "hold": "x"},
    ]
    return case | {
        "loads": [{"faces": near(15, 10, 1), "force": along_x(200)}],
        "watch": [{"name": "top", "faces": near(5, 10, 1)}],
    }


def test_a_peak_where_a_shear_force_ends_is_singular_and_cannot_pass(block):
    result = notchwork.run(block | {"allowable_stress": "500 MPa"})
    peak = result["top_stress"]
    assert peak.status == "singular"
    assert len(peak.unknowns) == 3
    assert any(CAUSE in text and "10 MPa" in text for text in result.warnings)
    assert not any("Round the corner" in text for text in result.warnings)  # there is none
    assert result.verdict.status == "doubtful"


def test_a_high_stress_beside_that_edge_still_fails(block):
    # The mean shear of the loaded half alone has a von Mises stress of 17 MPa.
    assert notchwork.run(block | {"allowable_stress": "15 MPa"}).verdict.status == "fail"


def test_that_edge_is_named_even_if_it_is_not_watched(block):
    watch = [{"name": "end", "faces": near(0, 5, 1)}]
    result = notchwork.run(block | {"watch": watch, "allowable_stress": "150 MPa"})
    assert result.verdict.status == "doubtful"
    assert any(CAUSE in doubt for check in result.checks.values() for doubt in check.doubts)


def test_the_force_converges_on_an_end_face(block):
    loads = [{"faces": near(20, 5, 1), "force": along_x(200)}]
    result = notchwork.run(block | {"loads": loads})
    assert result["top_stress"].status == "converged"
    assert result.number("top_stress") == pytest.approx(10e6, rel=1e-4)  # plain tension


def test_a_shear_force_across_a_mirror_plane_is_singular(block):
    top = near(5, 10, 1) + near(15, 10, 1)
    loads = [{"faces": top, "force": along_x(400)}]
    result = notchwork.run(block | {"loads": loads, "watch": [{"name": "top", "faces": top}]})
    assert result["top_stress"].status == "singular"
    assert any(CAUSE in text and "20 MPa" in text for text in result.warnings)


def test_a_peak_elsewhere_on_the_dragged_face_converges(tmp_path):
    steps = [(0, 0), (8, 0), (8, 17), Arc((11, 20), (11, 17)), (20, 20), (20, 28), (0, 28)]
    case = slab(tmp_path / "angle.step", steps, 2, (4, 10))
    case["supports"].append({"faces": near(4, 0, 1)})
    fillet = near(8.88, 19.12, 1)
    loads = [
        {"faces": near(10, 28, 1), "pressure": "-10 MPa"},
        {"faces": fillet, "force": along_x(-200)},
    ]
    case |= {"loads": loads, "watch": [{"name": "fillet", "faces": fillet}]}
    peak = notchwork.run(case)["fillet_stress"]
    assert peak.status == "converged"
    assert peak.value == pytest.approx(ANGLE_IN_2D, rel=peak.error)


def slice_of(path, steps):
    """A case for a slice of a solid about the y axis, from its outline's `steps`."""

    def draw(occ, gmsh):
        side = outline(gmsh, steps)
        occ.revolve([side], 0, 0, 0, 0, 1, 0, SLICE)
        occ.remove([side])

    return {
        "kind": "solid",
        "file": write(path, draw),
        "poissons_ratio": 0.3,
        "max_unknowns": 60_000,
    }


def at(radius, height, share=0.5):
    """The face at this `share` of a slice's angle."""
    return near(radius * math.cos(share * SLICE), height, -radius * math.sin(share * SLICE))


def test_a_force_along_a_whole_bore_is_singular_or_has_an_error_that_covers(tmp_path):
    hub = slice_of(tmp_path / "hub.step", [(10, 0), (22, 0), (22, 8), (10, 8)]) | {
        "supports": [
            {"faces": at(22, 4)},
            {"faces": at(15, 4, 0) + at(15, 4, 1), "hold": "normal"},
        ],
        "loads": [{"faces": at(10, 4), "force": ["0 N", "210 N", "0 N"]}],
        "watch": [{"name": "bore", "faces": at(10, 4)}],
    }
    result = notchwork.run(hub)
    assert result["bore_stress"].status == "singular"
    assert any(CAUSE in text for text in result.warnings)

    peak = notchwork.run(hub | {"tolerance": 0.2})["bore_stress"]
    assert peak.status == "converged"
    assert peak.value == pytest.approx(HUB_IN_2D, rel=peak.error)


def test_a_peak_beside_a_step_in_pressure_converges(tmp_path):
    """A slice of a cup, whose floor is pressed up to where its fillet begins."""
    steps = [(12, 0), (16, 0), (16, 28), (0, 28), (0, 24), (10, 24), Arc((12, 22), (10, 22))]
    case = slice_of(tmp_path / "cup.step", steps) | {
        "supports": [
            {"faces": at(14, 0)},
            {"faces": at(14, 10, 0) + at(14, 10, 1), "hold": "normal"},
        ],
        "loads": [{"faces": at(6, 24), "pressure": "10 MPa"}],
        "watch": [{"name": "fillet", "faces": at(11.414, 23.414)}],
    }
    peak = notchwork.run(case)["fillet_stress"]
    assert peak.status == "converged"
    assert peak.value == pytest.approx(CUP_IN_2D, rel=peak.error)
