"""The Reynolds solver: pockets, cavitation, stiffness and damping, and its refusals."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import fem
from geometry.parts.films import CircularPad, PistonGap

OUTER, POCKET, FILM, VISCOSITY, SUPPLY = 0.05, 0.03, 30e-6, 0.05, 5e6
LOGARITHM = math.log(OUTER / POCKET)
AREA = math.pi * (OUTER**2 - POCKET**2) / (2 * LOGARITHM)
OUTFLOW = math.pi * FILM**3 / (6 * VISCOSITY * LOGARITHM)
SEAM = "seam", "seam_again"
MESHED = 1e-3  # a fifth of the 0.5 % that is promised, on a mesh of middling size


@pytest.fixture(scope="module")
def disc():
    return fem.Mesh.from_meshio(CircularPad(OUTER, POCKET).mesh(0.7))


def fed(exponent=1.0, ratio=0.6, **changes):
    conductance = OUTFLOW * ratio * SUPPLY / ((1 - ratio) * SUPPLY) ** exponent
    pocket = fem.Pocket("pocket", SUPPLY, conductance, exponent)
    return replace(fem.Film(FILM, VISCOSITY, {"edge": 0.0}, [pocket]), **changes)


@pytest.mark.parametrize(("exponent", "factor"), [(1.0, 3 * 0.6 * 0.4), (0.5, 6 * 0.6 * 0.4 / 1.4)])
def test_a_fed_pocket_has_the_textbook_pressure_and_stiffness(disc, exponent, factor):
    found = fem.solve_film(disc, fed(exponent))
    assert found.pocket_pressures["pocket"] == pytest.approx(0.6 * SUPPLY, rel=MESHED)
    assert found.load == pytest.approx(0.6 * SUPPLY * AREA, rel=MESHED)
    assert found.stiffness[0, 0] == pytest.approx(factor * SUPPLY * AREA / FILM, rel=MESHED)


def test_damping_of_a_squeezed_ring(disc):
    found = fem.solve_film(disc, fem.Film(FILM, VISCOSITY, {"edge": 0.0, "pocket": 0.0}))
    shape = OUTER**4 - POCKET**4 - (OUTER**2 - POCKET**2) ** 2 / LOGARITHM
    exact = 1.5 * math.pi * VISCOSITY * shape / FILM**3
    assert found.damping[0, 0] == pytest.approx(exact, rel=MESHED)


def test_a_squeezed_film_gives_up_its_volume_and_that_of_its_pocket(disc):
    found = fem.solve_film(disc, fed(0.5, squeeze=-2e-3))
    drop = SUPPLY - found.pocket_pressures["pocket"]
    assert drop < 0  # so the orifice runs backwards
    feed = -fed(0.5).pockets[0].conductance * math.sqrt(-drop)
    assert found.flows["pocket"] == pytest.approx(feed, rel=1e-9)
    # Only the arcs' approximation of the circle enters here.
    assert -found.flows["edge"] - feed == pytest.approx(2e-3 * math.pi * OUTER**2, rel=1e-5)


def test_friction_leaves_out_the_pocket(disc):
    found = fem.solve_film(disc, fed(sliding=lambda p: 100 * p[:, ::-1] * [-1, 1]))
    torque = math.pi * VISCOSITY * 100 * (OUTER**4 - POCKET**4) / (2 * FILM)
    assert found.friction_torque == pytest.approx(torque, rel=MESHED)
    pumping = OUTFLOW * (0.6 * SUPPLY) ** 2
    assert found.dissipation == pytest.approx(100 * torque + pumping, rel=MESHED)


def test_stiffness_and_damping_are_the_derivatives_of_the_forces(disc):
    def solve(position, rate=(0, 0, 0)):
        film = fed(
            0.5,
            thickness=lambda p: position[0] + p @ position[1:],
            squeeze=lambda p: rate[0] + p @ rate[1:],
            sliding=(3.5, 0.5),
            cavitation_pressure=0.0,
        )
        return fem.solve_film(disc, film)

    position, lengths = np.array([FILM, 3e-4, -1e-4]), np.array([1, OUTER, OUTER])
    found = solve(position)
    assert found.ruptured.any()
    assert found.moments == pytest.approx(found.forces[1:], rel=1e-12)
    for index, step in enumerate(np.diag(1e-7 * FILM / lengths)):
        by_place = (solve(position - step).forces - solve(position + step).forces) / step.sum() / 2
        rate = 100 * step
        by_rate = (solve(position, -rate).forces - solve(position, rate).forces) / rate.sum() / 2
        # Central differences this short keep about five digits.
        assert found.stiffness[:, index] == pytest.approx(by_place, rel=1e-4)
        assert found.damping[:, index] == pytest.approx(by_rate, rel=1e-4)


def test_cavitation_of_a_long_parabolic_slider_meets_reynolds_condition():
    radius, length, speed = 0.002, 0.02, 4.0

    def thickness(y):
        return FILM * (1 + 8 * (y / length - 0.5) ** 2)

    def slope(y, rupture):
        return 6 * VISCOSITY * speed * (thickness(y) - thickness(rupture)) / thickness(y) ** 3

    # The pressure is back at zero where its slope vanishes too.
    rupture = brentq(lambda end: quad(slope, 0, end, (end,), epsabs=1.0)[0], length / 2, length)
    load = math.tau * radius * quad(lambda y: -y * slope(y, rupture), 0, rupture)[0]
    mesh = fem.Mesh.from_meshio(PistonGap(radius, length).mesh(0.5))
    film = fem.Film(
        lambda p: thickness(p[:, 1]),
        VISCOSITY,
        {"mouth": 0.0, "end": 0.0},
        sliding=(0, speed),
        periodic=SEAM,
        cavitation_pressure=0.0,
    )
    found = fem.solve_film(mesh, film)
    assert found.load == pytest.approx(load, rel=MESHED)
    assert found.flows["mouth"] == pytest.approx(
        math.pi * radius * speed * thickness(rupture), rel=MESHED
    )
    assert found.pressure.min() > -1e-9 * found.pressure.max()
    assert mesh.points[found.ruptured, 1].min() == pytest.approx(rupture, abs=5e-4)  # one element
    assert -found.flows["end"] == pytest.approx(found.flows["mouth"], rel=1e-9)
    # The liquid that passed the rupture fills a part of the wider gap behind it.
    y = mesh.points[:, 1]
    behind = (y > 0.8 * length) & (y < 0.95 * length)
    exact_fill = thickness(rupture) / thickness(y[behind])
    assert found.fill[behind].mean() == pytest.approx(exact_fill.mean(), rel=0.01)  # first order
    # Without rupture, the two halves cancel.
    assert abs(fem.solve_film(mesh, replace(film, cavitation_pressure=None)).load) < MESHED * load


@pytest.mark.parametrize("seed", range(6))
def test_what_flows_into_a_cavitating_film_flows_out(disc, seed):
    random = np.random.default_rng(seed)
    direction = random.uniform(0, math.tau)
    slopes = (
        random.uniform(0.5, 0.9) * FILM / OUTER * np.array([np.cos(direction), np.sin(direction)])
    )
    spin = random.uniform(-100, 100)
    film = fed(
        thickness=lambda p: FILM + p @ slopes,
        sliding=tuple(20 * slopes / np.hypot(*slopes)),
        opposite=lambda p: spin * p[:, ::-1] * [-1, 1],
        cavitation_pressure=-1e5,
    )
    found = fem.solve_film(disc, replace(film, pockets=[], pressures={"edge": 0.0, "pocket": 1e5}))
    assert found.fill.min() < 0.9
    assert found.pressure.min() >= -1e5 * (1 + 1e-9)
    assert -found.flows["edge"] == pytest.approx(found.flows["pocket"], rel=1e-8)


def test_a_gap_that_opens_between_still_walls_ruptures(disc):
    held = {"edge": 0.0, "pocket": 0.0}
    film = fem.Film(FILM, VISCOSITY, held, squeeze=1e-3, cavitation_pressure=-1e5)
    found = fem.solve_film(disc, film)
    land = math.pi * (OUTER**2 - POCKET**2)
    assert -1e5 * land < found.load < -0.5e5 * land  # with no rupture, it would pull 7 times that


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"thickness": lambda p: p[:, 0]}, "surfaces touch near"),
        ({"viscosity": 0.0}, "viscosity is 0"),
        ({"pressures": {}}, "no held pressure"),
        ({"pressures": {"rim": 0.0}}, "no region 'rim'"),
        ({"pressures": {"edge": 0.0, "pocket": 1.0}}, "pocket touches"),
        ({"pockets": [fem.Pocket("pocket", 1e6, 0.0)]}, "positive conductance"),
        ({"periodic": ("edge", "pocket")}, "do not match"),
    ],
)
def test_a_film_that_cannot_be_solved_is_refused(disc, changes, message):
    with pytest.raises(fem.ModelError, match=message):
        fem.solve_film(disc, fed(**changes))


def test_a_mesh_with_a_region_laid_over_it_is_refused(disc):
    doubled = replace(disc, cells=np.vstack([disc.cells, disc.region("pocket").cells]))
    with pytest.raises(fem.ModelError, match="twice"):
        fem.solve_film(doubled, fed())


def test_a_film_needs_no_modes(disc):
    found = fem.solve_film(disc, fed(modes=()))
    assert found.load == pytest.approx(0.6 * SUPPLY * AREA, rel=MESHED)
    assert found.stiffness.shape == found.damping.shape == (0, 0)


def test_the_cavity_does_not_depend_on_the_first_guess(disc):
    def solve(speed, near=None, mesh=disc):
        wedge = {"thickness": lambda p: FILM + 3e-4 * p[:, 0], "sliding": (speed, 0.5)}
        return fem.solve_film(mesh, fed(**wedge, cavitation_pressure=0.0), near)

    found, coarse = solve(3.5), fem.Mesh.from_meshio(CircularPad(OUTER, POCKET).mesh())
    for near in solve(4.5), solve(4.5, mesh=coarse):
        assert near.ruptured.mean() > found.ruptured.mean() > 0
        assert np.array_equal(solve(3.5, near).ruptured, found.ruptured)
