"""Any dimensions give a sound mesh or a clear refusal. The draws are seeded."""

import math

import numpy as np
from hypothesis import HealthCheck, Phase, assume, given, settings
from hypothesis import strategies as st

import fem
import geometry
from geometry.parts.bolts import Bolt
from geometry.parts.joints import Joint, Tooth
from models.fasteners.threads import thread
from models.pump.pads import Sector


def seeded(count):
    return settings(
        max_examples=count,
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )


def between(low, high):
    return st.floats(math.log(low), math.log(high)).map(math.exp)


def check(shape, size, *ratios, **options):
    try:
        part = shape(size, *(size * ratio for ratio in ratios), **options)
    except geometry.DimensionError:
        assume(False)
    mesh = fem.Mesh.from_meshio(part.mesh())  # refuses an inverted element
    assert all(len(region.cells) for region in mesh.regions.values())
    if "cut" in mesh.regions:
        problem = fem.Problem(fem.Isotropic(1e9, 0.3), [fem.HalfTurn("cut"), fem.Fixed("back")], [])
        assert not fem.solve(mesh, problem).displacement.any()


SIZES = between(0.003, 2)


@seeded(60)
@given(
    st.sampled_from([geometry.ShoulderedBar, geometry.GroovedBar]),
    SIZES,
    between(0.05, 0.999),
    between(1e-4, 5),
)
def test_bars(shape, size, small, radius):
    check(shape, size, small, radius)


@seeded(12)
@given(
    st.sampled_from([geometry.Yoke, geometry.NewYoke]),
    SIZES,
    st.tuples(
        *(
            between(*bounds)
            for bounds in [
                (0.3, 0.7),
                (0.008, 0.04),
                (0.1, 0.7),
                (0.02, 0.08),
                (0.15, 0.45),
                (0.08, 0.4),
            ]
        )
    ),
)
def test_yokes(shape, size, ratios):
    check(shape, size, *ratios)


@seeded(12)
@given(
    SIZES,
    st.tuples(
        *(between(*b) for b in [(0.1, 0.6), (0.02, 0.2), (0.3, 1), (0.05, 0.4), (0.05, 0.5)])
    ),
    st.booleans(),
)
def test_couplings(size, ratios, closed):
    check(geometry.Coupling, size, *ratios, closed=closed)


@seeded(24)
@given(
    st.sampled_from(["M3", "M8", "M20x1.5", "M64", "#10-32", "1-8"]).map(thread),
    st.sampled_from([Tooth, Joint, Bolt]),
    st.tuples(
        *(
            between(*b)
            for b in [(0.02, 0.4), (0.03, 0.16), (0.4, 1.5), (0.4, 3), (1.02, 1.4), (1.1, 1.6)]
        )
    ),
    st.booleans(),
)
def test_threads(screw, shape, ratios, option):
    clearance, root = (screw.pitch * ratio for ratio in ratios[:2])
    first, second, hole = (screw.diameter * ratio for ratio in ratios[2:5])
    rings = hole * ratios[5], hole, 3 * screw.diameter
    sizes = {
        Tooth: (),
        Joint: (first, second, *rings),
        Bolt: (second, first / 3, *rings, first, first, 0.3 * (hole - screw.diameter)),
    }
    try:
        part = shape(screw, clearance, root, *sizes[shape], option)
    except geometry.DimensionError:
        assume(False)
    mesh = fem.Mesh.from_meshio(part.mesh())
    assert all(len(region.cells) for region in mesh.regions.values())


@seeded(40)
@given(SIZES, st.tuples(*[between(0.004, 0.5)] * 7), between(0.05, 1.2), st.integers(0, 3))
def test_films(size, steps, angle, which):
    radii = tuple(size * np.cumprod(np.add(1, (0, *steps))))
    try:
        if which == 0:
            part = geometry.CircularPad(radii[1], radii[0])
        elif which == 1:
            part = geometry.PistonGap(size, 10 * size * steps[0])
        else:
            pad = Sector(*radii[4:], angle, steps[0] / 2)
            face = (radii[:4], (None, None, pad, None), steps[1])
            part = geometry.SectorPad(pad) if which == 2 else geometry.ValvePlateFace(*face)
    except geometry.DimensionError:
        assume(False)
    mesh = fem.Mesh.from_meshio(part.mesh())
    assert len(np.unique(mesh.cells, axis=0)) == len(mesh.cells)
    assert all(len(region.cells) for region in mesh.regions.values())
