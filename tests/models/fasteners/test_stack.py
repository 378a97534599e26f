import numpy as np
import pytest

from models.fasteners.eccentricity import Eccentricity
from models.fasteners.stack import Layer, Stack
from models.fasteners.threads import thread
from models.laminate import isotropic

STEEL, ALUMINIUM = isotropic(206e9, 0.3), isotropic(70e9, 0.33)
LAYERS = Layer(0.002, 0.017, STEEL, True), Layer(0.02, 0.025, ALUMINIUM), Layer(0.008, 0.025, STEEL)


def stack(layers=LAYERS, tapped=None):
    nut = None if tapped else 0.015
    return Stack(thread("M10"), layers, 0.01, 0.011, 0.015, 0.05, 206e9, "hexagon", nut, tapped)


@pytest.mark.parametrize("tapped", [None, STEEL])
def test_a_mixed_stack_is_the_integral_of_its_cone(tapped):
    joint = stack(tapped=tapped)
    depths = (np.arange(30_000) + 0.5) * 1e-6
    from_face = depths if tapped else np.minimum(depths, 0.03 - depths)
    widths = np.minimum(
        0.015 + 2 * joint.cone_slope * from_face, np.where(depths < 0.002, 0.017, 0.025)
    )
    moduli = np.where((depths > 0.002) & (depths < 0.022), 70e9, 206e9)
    summed = np.sum(1e-6 / (moduli * np.pi / 4 * (widths**2 - 0.011**2)))
    assert joint.plate_compliance == pytest.approx(summed, rel=1e-6)  # the midpoint rule's error


def test_a_sleeve_narrower_than_the_head_is_a_plain_tube():
    tube = 4 * 0.03 / (np.pi * 206e9 * (0.014**2 - 0.011**2))
    assert stack((Layer(0.03, 0.014, STEEL),)).plate_compliance == pytest.approx(tube)


@pytest.mark.parametrize(("load", "bolt"), [(0.02, 0.001), (0.02, -0.001), (0.0, 0.002)])
def test_at_the_prying_force_one_edge_has_just_lost_its_pressure(load, bolt):
    area, inertia, edge = 6e-4, 3e-8, 0.012
    clamp = Eccentricity(stack(), load, bolt, edge, area, inertia).prying
    # The bolt carries the clamp force and the unit load. A beam's section then has this pressure.
    moment = (clamp + 1) * bolt - load
    pressures = [clamp / area + side * moment * edge / inertia for side in (1, -1)]
    assert min(pressures) == pytest.approx(0, abs=1e-9 / area)
