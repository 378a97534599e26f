"""Exact solutions of the Reynolds equation."""

import math

import numpy as np
import pytest

import fem
import notchwork
from geometry.parts.films import PistonGap
from models.pump.piston import Gap
from notchwork.kinds.pump.piston.film import film_problem
from notchwork.verification.runner import suites


def test_pad_annulus_and_slider_within_half_a_percent():
    checks = list(suites()["thin-film"].run())
    assert len(checks) == 15
    assert [check.name for check in checks if abs(check.gap) > 0.005] == []


@pytest.mark.parametrize("pocket", [0.5, 28.5, 49.0])
def test_the_stated_error_covers_that_of_a_circular_pad(pocket):
    keys = {"outer_radius": "50 mm", "pocket_radius": f"{pocket} mm", "film_thickness": "10 um"}
    fluid = {"pocket_pressure": "1 MPa", "viscosity": "0.1 Pa*s"}
    result = notchwork.run({"kind": "hydrostatic-pad", **keys, **fluid})
    logarithm = math.log(50 / pocket)
    exact = {
        "load": math.pi * (50**2 - pocket**2) / (2 * logarithm),
        "flow": math.pi * 1e6 * 1e-15 / (0.6 * logarithm),
    }
    for name, value in exact.items():
        assert result.number(name) == pytest.approx(value, rel=1e-12)
        found = result[f"fem_{name}"]
        assert abs(found.value / value - 1) <= found.error
        assert found.error <= 0.005


def test_the_stated_error_covers_that_of_a_sector_with_singular_corners():
    """In (ln r, θ) this pad is a rectangular frame of even width.

    By conformal mapping, each of its corners conducts as 1 − 2 ln 2/π squares.
    """
    width, across, along = 0.05, 0.25, 0.6
    radii = 30 * np.exp(np.cumsum([0, width, across, width]))
    names = "inner_radius", "pocket_inner_radius", "pocket_radius", "outer_radius"
    result = notchwork.run(
        {"kind": "hydrostatic-pad", "shape": "sector", "film_thickness": "10 um"}
        | {name: f"{radius} mm" for name, radius in zip(names, radii, strict=True)}
        | {"pocket_angle": f"{along} rad", "land_angle": f"{width} rad"}
        | {"pocket_pressure": "1 MPa", "viscosity": "0.1 Pa*s"}
    )
    squares = 2 * (across + along) / width + 4 * (1 - 2 * math.log(2) / math.pi)
    found = result["fem_flow"]
    assert abs(found.value / (squares * 1e6 * 1e-15 / 1.2) - 1) <= found.error
    assert found.error <= 0.005
    # The fit's largest error on its own rows is 4 %.
    assert result.number("calibrated_equivalent_angle") == pytest.approx(
        squares * width / 2, rel=0.04
    )


def test_the_perturbation_solution_is_approached_as_the_tilt_vanishes():
    mesh = fem.Mesh.from_meshio(PistonGap(0.0085, 0.025).mesh(0.4))

    def gaps(offset):
        # Taper, wedge, squeeze and turning all count at this viscosity.
        gap = Gap(0.0085, 17e-6, 0.03, 0.025, 2e6, offset, -0.5 * offset, 0.8, 300.0)
        problem = film_problem(gap, None)
        found = fem.solve_film(mesh, problem)
        sines = [lambda p, n=n: np.sin(p[:, 0] / 0.0085) * p[:, 1] ** n for n in (0, 1)]
        cross = fem.solve_film(mesh, fem.Film(**vars(problem) | {"modes": sines})).forces
        return np.abs(
            -np.concatenate([found.forces, cross]) / [*gap.reaction, *gap.cross_reaction] - 1
        )

    coarse, fine, finest = gaps(0.2), gaps(0.1), gaps(0.01)
    assert coarse / fine == pytest.approx(4, rel=0.15)  # the next term is of third order
    assert finest.max() < 5e-4


def test_the_closed_form_leakage_is_right_to_second_order_and_never_low():
    mesh = fem.Mesh.from_meshio(PistonGap(0.0085, 0.025).mesh(0.4))

    def excess(offset):
        gap = Gap(0.0085, 17e-6, 1e-3, 0.025, 14e6, offset, -offset)
        return gap.leakage / fem.solve_film(mesh, film_problem(gap, None)).flows["end"] - 1

    assert excess(0.4) / excess(0.2) == pytest.approx(16, rel=0.15)  # of fourth order
    assert excess(0.98) > 0


def test_a_cavity_that_is_guessed_under_full_pressure_is_flooded():
    mesh = fem.Mesh.from_meshio(PistonGap(0.0085, 0.025).mesh())
    tilted, parallel = (
        film_problem(Gap(0.0085, 17e-6, 8e-4, 0.025, 14e6, offset, -0.98, -0.6, 300.0), -1e5)
        for offset in (0.98, -0.98)
    )
    wrong = fem.solve_film(mesh, parallel)
    assert wrong.ruptured.any()
    assert fem.solve_film(mesh, tilted, wrong).load == pytest.approx(
        fem.solve_film(mesh, tilted).load
    )
