"""Write the rows of the studies that calibrate `notched-shaft`.

A study's rows are chosen from a grid, one at a time, where a polynomial through those so far is
least certain. That needs far fewer rows than a full grid or a random sample. The unseen rows are
random, and a quarter of them are solid.
"""

import csv
import math
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from models.notches.calibrated import KEYWAY_FLOOR
from models.notches.proportions import RUN_OUT

HERE = Path(__file__).parent
DIAMETER = 100.0  # mm
LEVELS = -np.cos(np.linspace(0, np.pi, 7))  # of each ratio, from -1 to 1


class Plan(NamedTuple):
    """The range of each ratio, the bore's last; the polynomial's degree; the counts of rows.

    A power of the bore counts towards the degree with `bore_weight`, and is at most 4. The
    `inner_rows` are added for a polynomial of the next degree, at radii inside their range.
    """

    ranges: dict[str, tuple[float, float]]
    degree: int
    rows: int
    unseen: int
    bore_weight: float = 1.0
    inner_rows: int = 0


_STEP = {"radius": (0.004, 0.3), "step": (0.03, 2.0), "bore": (0, 0.7)}
PLANS = {
    "shoulder": Plan(_STEP, 4, 64, 20),
    "groove": Plan(_STEP, 4, 64, 20),
    "ring-groove": Plan(
        {"step": (0.02, 0.08), "blunt": (0.05, 0.5), "wide": (1.2, 5.6), "bore": (0, 0.76)},
        3,
        56,
        20,
    ),
    "relief-groove": Plan(
        {
            "radius": (0.004, 0.07),
            "step": (0.05, 1.0),
            "blunt": (2.0, 8.0),
            "floor": (1.25, 3.2),
            "bore": (0, 0.7),
        },
        3,
        84,
        20,
    ),
    "keyway": Plan(
        {
            "radius": (0.003, 0.02),
            "width": (0.24, 0.42),
            "deep": (0.33, 0.63),
            "length": (0.8, 2.5),
            "bore": (0, 0.9),
        },
        2,
        48,
        8,
        1 / 3,
        28,
    ),
    "cross-hole": Plan({"hole": (0.02, 0.3), "bore": (0, 0.7)}, 4, 30, 12),
}


def ratios_at(plan: Plan, point: np.ndarray) -> dict[str, float]:
    """The ratios at a `point` whose coordinates run from -1 to 1."""
    ratios = {}
    for (name, (low, high)), share in zip(plan.ranges.items(), (point + 1) / 2, strict=True):
        if name == "bore":  # its effect grows with its square, or faster
            ratios[name] = high * math.sqrt(share)
        elif name == "hole":
            ratios[name] = low + share * (high - low)
        else:
            ratios[name] = low * (high / low) ** share
    return ratios


def lengths(notch: str, ratios: dict[str, float]) -> dict[str, float]:
    """The keys of a `notch` with these `ratios`, in diameters."""
    bore = {"bore_diameter": ratios["bore"]}
    if notch == "cross-hole":
        return {"hole_diameter": ratios["hole"]} | bore
    if notch == "keyway":
        depth = ratios["deep"] * ratios["width"]
        slot = {name: ratios[name] for name in ("radius", "width", "length")}
        return slot | {"depth": depth, "bore_diameter": ratios["bore"] * (1 - 2 * depth)}
    large = {"large_diameter": 1 + ratios["step"]}
    if notch == "ring-groove":
        depth = ratios["step"] / 2
        return {"radius": ratios["blunt"] * depth, "width": ratios["wide"] * depth} | large | bore
    radius = ratios["radius"]
    if notch == "relief-groove":
        depth = radius / ratios["blunt"]
        width = ratios["floor"] * radius + depth / math.tan(RUN_OUT)
        return {"radius": radius, "depth": depth, "width": width} | large | bore
    return {"radius": radius} | large | bore


def extended(chosen: list[int], count: int, terms: np.ndarray, allowed: np.ndarray) -> list[int]:
    """The `chosen` rows of `terms`, and a `count` of further ones among those `allowed`."""
    covariance = 100 * np.eye(terms.shape[1])
    rows: list[int] = []
    for place in range(len(chosen) + count):
        variances = ((terms @ covariance) * terms).sum(axis=1).round(6) * allowed
        variances[rows] = 0
        rows.append(chosen[place] if place < len(chosen) else int(variances.argmax()))
        gain = covariance @ terms[rows[-1]]
        covariance -= np.outer(gain, gain) / (1 + gain @ terms[rows[-1]])
    return rows


def chosen_points(plan: Plan) -> np.ndarray:
    """The points of the fit."""
    count = len(plan.ranges)
    grid = np.array(list(product(LEVELS, repeat=count)))
    powers = np.array(list(product(range(5), repeat=count)))
    degrees = powers[:, :-1].sum(axis=1) + plan.bore_weight * powers[:, -1]

    def chebyshev(degree: int) -> np.ndarray:
        angles = np.arccos(grid[:, None].clip(-1, 1))
        return np.prod(np.cos(powers[degrees <= degree] * angles), axis=-1)

    chosen = extended([], plan.rows, chebyshev(plan.degree), np.ones(len(grid)))
    if plan.inner_rows:
        inner = np.abs(grid[:, 0] - 0.25) < 0.3
        chosen = extended(chosen, plan.inner_rows, chebyshev(plan.degree + 1), inner)
    return grid[sorted(chosen)]


def unseen_points(plan: Plan) -> np.ndarray:
    """Random points, to measure the fit's error."""
    points = np.random.default_rng(1).uniform(-1, 1, (plan.unseen, len(plan.ranges)))
    points[::4, -1] = -1
    return points


def main() -> None:
    """Run as a script."""
    for notch, plan in PLANS.items():
        for name, points in ("study", chosen_points(plan)), ("unseen", unseen_points(plan)):
            rows = [lengths(notch, ratios_at(plan, point)) for point in points]
            if notch == "keyway":
                limit = KEYWAY_FLOOR.high
                rows = [row for row in rows if KEYWAY_FLOOR.of(row | {"diameter": 1}) <= limit]
            with (HERE / f"shaft-{notch}" / f"{name}-rows.csv").open("w", newline="") as file:
                writer = csv.writer(file, lineterminator="\n")
                writer.writerow(f"{key} [mm]" for key in rows[0])
                writer.writerows([f"{DIAMETER * x:.9g}" for x in row.values()] for row in rows)


if __name__ == "__main__":
    main()
