import math
from dataclasses import replace
from runpy import run_path

import numpy as np
import pytest
from scipy.integrate import quad
from shapes import ROOT, reference_mesh

import fem
import geometry

PARTS = run_path(str(ROOT / "meshes/rebuild.py"))["PARTS"]
YOKE, COUPLING = PARTS["spindle-yoke"], PARTS["roll-coupling"]


def volume(mesh):
    """By the divergence theorem; of the revolved body for a section."""
    surface = mesh.surface(np.arange(len(mesh.boundary)))
    x = surface.points[..., 0]
    return np.sum(
        (x if mesh.dimension == 3 else math.pi * x**2) * surface.normals[..., 0] * surface.areas
    )


@pytest.mark.parametrize("name", PARTS)
def test_reference_meshes_are_small_and_current(name):
    stored, fresh = reference_mesh(name), fem.Mesh.from_meshio(PARTS[name].mesh())
    assert (ROOT / "meshes" / f"{name}.vtu").stat().st_size < 500_000
    assert stored.regions.keys() == fresh.regions.keys()
    assert volume(stored) == pytest.approx(
        volume(fresh), rel=1e-3
    )  # Gmsh versions mesh differently


@pytest.mark.parametrize("solid", [False, True])
def test_volume_of_a_grooved_bar(solid):
    mesh = fem.Mesh.from_meshio(geometry.GroovedBar(0.06, 0.04, 0.004, solid).mesh(0.6))
    groove = quad(lambda y: math.pi * (0.024 - math.sqrt(0.004**2 - y**2)) ** 2, -0.004, 0.004)[0]
    # Parabolas over 20° of a circle miss its area by 3e-5; straight edges would by 2e-2.
    assert volume(mesh) == pytest.approx(math.pi * 0.03**2 * 0.24 + groove, rel=2e-4)


def test_the_yokes_fillet_is_a_quarter_torus_with_its_nodes_on_it():
    mesh = fem.Mesh.from_meshio(YOKE.mesh())
    x, y, z = mesh.points[mesh.nodes("groove")].T
    assert np.hypot(np.hypot(x, z) - 0.0755, y - 0.028) == pytest.approx(0.007, rel=1e-5)
    area = math.pi * (0.0755 + 2 * 0.007 / math.pi) * math.pi * 0.007 / 2  # Pappus
    assert mesh.surface("groove").areas.sum() == pytest.approx(area, rel=0.01)  # parabolas over 90°


def test_mid_side_nodes_lie_near_the_middles_of_their_edges():
    mesh = fem.Mesh.from_meshio(YOKE.mesh())
    for place, (a, b) in enumerate([(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)], 4):
        start, end, middle = (mesh.points[mesh.cells[:, i]] for i in (a, b, place))
        offsets = np.linalg.norm(middle - (start + end) / 2, axis=1)
        assert np.all(offsets < 0.3 * np.linalg.norm(end - start, axis=1))


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [
        (
            YOKE,
            {"groove_radius": 0.014, "groove_depth": 0.012},
            "groove_radius 14 mm exceeds groove_depth 12 mm",
        ),
        (YOKE, {"bore_diameter": 0.3}, "bore_diameter 300 mm exceeds"),
        (YOKE, {"jaw_opening": 0.14}, "jaw_opening 140 mm exceeds"),
        (YOKE, {"groove_width": 0.2}, "groove_width 200 mm exceeds"),
        (YOKE, {"jaw_length": math.nan}, "jaw_length is nan mm"),
        (COUPLING, {"hole_distance": 0.01}, "hole_distance 10 mm is below"),
        (COUPLING, {"closed": True, "fork_length": 0.1}, "fork_length 100 mm is below"),
        (PARTS["u-groove"], {"small_diameter": 0.07}, "large_diameter 60 mm is below"),
        (PARTS["u-groove"], {"radius": -1.0}, "radius is -1000 mm; give a positive length"),
    ],
)
def test_dimensions_are_checked_first(part, change, message):
    with pytest.raises(geometry.DimensionError, match=message):
        replace(part, **change)


@pytest.mark.parametrize(
    ("name", "change", "conflicting"),
    [
        ("u-groove", {"small_diameter": 0.07}, ("large_diameter", "small_diameter")),
        ("u-groove", {"radius": 0.0}, ("radius",)),
        ("bolt-loosening", {"fillet_radius": 0.001}, ("fillet_radius", "hole_diameter", "thread")),
        ("bolt-loosening", {"nut_height": 1e-4}, ("nut_height", "thread")),
        ("tapped-hole", {"root_radius": 0.01}, ("root_radius", "thread", "clearance")),
        (
            "tapped-hole",
            {"outer_diameter": 0.001},
            ("outer_diameter", "bearing_diameter", "thread"),
        ),
        ("circular-pad", {"pocket_radius": 1.0}, ("pocket_radius", "outer_radius")),
    ],
)
def test_a_refusal_names_the_dimensions_that_conflict(name, change, conflicting):
    with pytest.raises(geometry.DimensionError) as refusal:
        replace(PARTS[name], **change)
    assert refusal.value.dimensions == conflicting


@pytest.mark.parametrize("angle", ["land_angle", "pocket_angle"])
def test_a_refusal_names_a_pads_angle(angle):
    pad = replace(PARTS["sector-pad"].pad, **{angle: 1e-4})
    with pytest.raises(geometry.DimensionError) as refusal:
        geometry.SectorPad(pad)
    assert refusal.value.dimensions[0] == angle
