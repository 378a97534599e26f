"""Where the peaks of a keyway and of a cross hole are sought."""

import math
from functools import partial

import numpy as np

from fem.arrays import Floats, Mask
from fem.refinement.ridges import smoothed
from geometry.parts.shafts import CrossDrilledShaft, KeyedShaft
from models.notches.proportions import LOADINGS
from notchwork.kinds.bars.analysis import Place

# Along the straight run the stress rises steadily to the middle, so only a short stretch there is
# refined. It keeps clear of the mirror, on which the recovered stress is less accurate.
_STRETCH = 1.0, 4.0  # fillet radii from the middle
_LOWER_WALL = 0.3  # the share of the wall's height that belongs to the fillet's peak
_DEGREE_ROUND_THE_END = 7  # of the fit that smooths the stress along a quarter circle
# A cross hole's peaks lie within one of its radii of a mouth. Further in, the stress is even.
_MOUTH = 2.0  # hole radii


def in_keyway(shaft: KeyedShaft) -> dict[str, Place]:
    """The peaks of the keyway in a `shaft`, by the names of their results."""
    run = (shaft.length - shaft.width) / 2
    slack = 1e-6 * shaft.diameter
    fillet_top = shaft.diameter / 2 - shaft.depth + shaft.radius
    wall_top = math.sqrt(shaft.diameter**2 - shaft.width**2) / 2
    first = min(_STRETCH[0] * shaft.radius, run / 3)
    last = min(_STRETCH[1] * shaft.radius, run + slack)

    def middle(points: Floats) -> Mask:
        return (points[:, 2] >= first) & (points[:, 2] <= last)

    def end(points: Floats) -> Mask:
        return points[:, 2] >= run - slack

    def end_fillet(points: Floats) -> Mask:
        return end(points) & (points[:, 1] <= fillet_top + slack)

    def end_wall(points: Floats) -> Mask:
        return end(points) & (points[:, 1] >= fillet_top + _LOWER_WALL * (wall_top - fillet_top))

    def on_fillet(degree: int, stress: Floats, points: Floats) -> Floats:
        x, y, z = points.T
        beyond = (z - run).clip(min=0)
        outwards = np.hypot(x, beyond) - (shaft.width / 2 - shaft.radius)
        along = np.minimum(z, run) + np.arctan2(beyond, x) * shaft.width / 2
        along[(outwards < -slack) | (y > fillet_top + slack)] = np.nan
        return smoothed(stress, along, np.arctan2(outwards, fillet_top - y), degree)

    round_end = partial(on_fillet, _DEGREE_ROUND_THE_END)
    return {
        "kt_tension": Place("tension", end, round_end),
        "kt_bending": Place("bending", end, round_end),
        "kt_torsion_run": Place("torsion", middle, partial(on_fillet, 0)),
        "kt_torsion_end": Place("torsion", end_fillet, round_end),
        "kt_torsion_end_shear": Place("torsion", end_fillet, round_end, as_shear=True),
        "kt_torsion_wall": Place("torsion", end_wall),
    }


def in_cross_hole(shaft: CrossDrilledShaft) -> dict[str, Place]:
    """The peaks of the cross hole in a `shaft`, by the names of their results."""
    reach = _MOUTH * shaft.hole_diameter / 2

    def mouths(points: Floats) -> Mask:
        from_axis = np.hypot(points[:, 0], points[:, 1])
        is_near: Mask = from_axis >= shaft.diameter / 2 - reach
        if shaft.bore_diameter:
            is_near |= from_axis <= shaft.bore_diameter / 2 + reach
        return is_near

    return {f"kt_{load}": Place(load, mouths) for load in LOADINGS}
