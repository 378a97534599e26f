"""The notched shafts have the volumes that their dimensions give."""

import numpy as np
import pytest

import fem
from geometry.cad.session import gmsh_session
from geometry.parts.grooves import RingGroovedBar
from geometry.parts.shafts import CrossDrilledShaft, KeyedShaft


def removed_volume(part):
    """What the notch takes from the drawn share of a plain tube, in CAD units, whose d is 100."""
    with gmsh_session() as gmsh:
        part.draw(gmsh)
        (solid,) = gmsh.model.getEntities(3)
        heights = [gmsh.model.getValue(0, tag, [])[2] for _, tag in gmsh.model.getEntities(0)]
        share = 2.0 ** -len(part.mirrors.removesuffix("z"))
        area = share * np.pi / 4 * (100**2 - part.cad(part.bore_diameter) ** 2)
        return (area * np.ptp(heights) - gmsh.model.occ.getMass(*solid)) * 2 ** len(part.mirrors)


def under_the_skin(half_width, depth):
    """Positions across the shaft, and the height there of its surface above a flat floor."""
    x = half_width * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 4001))
    return x, np.sqrt(50**2 - x**2) - 50 + depth


@pytest.mark.parametrize("whole", [False, True])
def test_a_keyway(whole):
    x, height = under_the_skin(15, 12)
    lengths = 120 + 2 * np.sqrt(15**2 - x**2)
    fillet = (1 - np.pi / 4) * (2 * 120 + 2 * np.pi * (15 - 0.2234))  # by Pappus's rule
    part = KeyedShaft(0.1, 0.03, 0.012, 0.15, 0.001, 0.04, whole)
    expected = np.trapezoid(height * lengths, x) - fillet
    assert removed_volume(part) == pytest.approx(expected, rel=1e-4)  # the kernel's quadrature


@pytest.mark.parametrize("whole", [False, True])
def test_a_cross_hole(whole):
    x, height = under_the_skin(10, 50)
    expected = np.trapezoid(4 * height * np.sqrt(10**2 - x**2), x)
    part = CrossDrilledShaft(0.1, 0.02, whole=whole)
    assert removed_volume(part) == pytest.approx(expected, rel=1e-3)  # the kernel's quadrature


@pytest.mark.parametrize(
    "part",
    [
        KeyedShaft(0.04, 0.024, 0.016, 0.0264, 0.009),
        KeyedShaft(0.04, 0.012, 0.002, 0.06, 0.0008, 0.034),
        CrossDrilledShaft(0.05, 0.01, 0.01),
        CrossDrilledShaft(0.05, 0.03, 0.045),
        CrossDrilledShaft(0.05, 0.02, 0.005),
        RingGroovedBar(0.0404, 0.04, 0.0005, 0.0011, 0.036),
    ],
    ids=repr,
)
def test_extreme_proportions_can_be_meshed(part):
    assert len(fem.Mesh.from_meshio(part.mesh()).nodes("notch")) > 5
