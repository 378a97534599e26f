"""Kt of round bars as computed with NGSolve, on curved elements of order 5 and good to 1e-4."""

import math
from dataclasses import replace

import pytest
from shapes import STEEL

import fem
import geometry
from notchwork.kinds.bars.loadings import on_section
from notchwork.kinds.bars.references import BARS, NAMES, run_bar


@pytest.mark.parametrize("tolerance", [0.01, 0.002])
@pytest.mark.parametrize("bar", BARS)
def test_the_stated_error_covers_the_true_one(bar, tolerance):
    result = run_bar(*bar, tolerance=tolerance)
    assert result.converged
    for name, expected in zip(NAMES, BARS[bar], strict=True):
        assert result[name].error <= tolerance
        assert (
            abs(result[name].value / expected - 1) <= result[name].error + 1e-4
        )  # the reference's


@pytest.mark.parametrize("diameter", [3, 1000])
def test_size_does_not_matter(diameter):
    result = run_bar("u-groove", 1.5 * diameter, diameter, 0.1 * diameter)
    for name, expected in zip(NAMES, BARS["u-groove", 60, 40, 4], strict=True):
        assert result[name].value == pytest.approx(expected, rel=result[name].error + 1e-4)


def test_by_the_3d_path():
    load = fem.Resultant("loaded_end", moment=(0, 0, math.pi * 0.04**3 / 32))
    watch = fem.Watch(fem.Problem(STEEL, [fem.Fixed("held_end")], [load]), "notch")
    bar = geometry.GroovedBar(0.06, 0.04, 0.004, solid=True)
    kt = fem.converge(bar.mesh, {"kt": watch}, tolerance=0.005).estimates["kt"]
    assert kt.status == "converged"
    assert abs(kt.value / 2.0445 - 1) <= kt.error + 1e-4


@pytest.mark.parametrize("radius", [0.003, 0.006])
def test_the_3d_error_covers_the_gap_to_the_section(radius):
    """The section is the model that the tests above hold against NGSolve.

    In bending, the groove's far side bears on the peak, though no peak lies there.
    """
    bent = on_section(0.04, STEEL)["bending"]

    def peak(problem, tolerance, **solid):
        mesher = geometry.GroovedBar(0.06, 0.04, radius, **solid).mesh
        watches = {"kt": fem.Watch(problem, "notch")}
        return fem.converge(mesher, watches, tolerance=tolerance).estimates["kt"]

    flat, solid = peak(bent, 3e-4), peak(replace(bent, formulation=fem.Solid()), 0.01, solid=True)
    assert abs(solid.value / flat.value - 1) <= solid.error + flat.error
