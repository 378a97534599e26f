"""Draw the design charts of `notched-shaft` for the manual, and print how low the handbooks run.

The curves are the equations fitted to FEM. The table sets each handbook, within its own range,
against the FEM rows under calibrations/.
"""

import csv
import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

import notchwork
from models.notches.proportions import LOADINGS, RUN_OUT
from notchwork.kinds.bars.notched_shaft.equations import OWNERS
from notchwork.plotting.axes import panels, plain_log
from notchwork.plotting.figures import save_chart

ROOT = Path(__file__).parents[1]
STYLES = {"calibrated": "-", "pilkey": "--", "din": ":"}
Lengths = dict[str, float]
"""The keys of a shape, in diameters."""


class Chart(NamedTuple):
    """A `heading`, what the `axis` shows over its `span`, and each curve's lengths along it."""

    heading: str
    axis: str
    span: tuple[float, float]
    curves: dict[str, Callable[[float], Lengths]]


def step(large: float, bore: float, radius: float) -> Lengths:
    """A shoulder or a groove."""
    return {"small_diameter": 1, "large_diameter": large, "bore_diameter": bore, "radius": radius}


def ring(width: float, bore: float, radius: float) -> Lengths:
    """A ring groove whose `width` and `radius` are given in depths."""
    return step(1.05, bore, 0.025 * radius) | {"width": 0.025 * width}


def relief(large: float, bore: float, radius: float) -> Lengths:
    """A relief groove in the proportions of 0.8 × 0.3 × 2.5 mm."""
    depth = 0.375 * radius
    width = 1.725 * radius + depth / math.tan(RUN_OUT)
    return step(large, bore, radius) | {"depth": depth, "width": width}


def keyway(bore: float, radius: float) -> Lengths:
    """The keyway of Peterson's charts."""
    return {"diameter": 1, "width": 0.25, "depth": 0.125, "bore_diameter": bore, "radius": radius}


def hole(bore: float, size: float) -> Lengths:
    """A cross hole."""
    return {"diameter": 1, "bore_diameter": bore, "hole_diameter": size}


def steps(shape: Callable[..., Lengths]) -> dict[str, Callable[[float], Lengths]]:
    """The curves of a `shape` that takes D/d and the bore."""
    solid = {f"D/d = {large}": partial(shape, large, 0) for large in (1.1, 1.5)}
    return solid | {"D/d = 1.5, bore 0.7 d": partial(shape, 1.5, 0.7)}


CHARTS = {
    "shoulder": Chart("Shoulder", "r/d", (0.004, 0.3), steps(step)),
    "groove": Chart("U-groove", "r/d", (0.004, 0.3), steps(step)),
    "ring-groove": Chart(
        "Ring groove with D/d = 1.05; the handbook's curve is that of a U-groove",
        "radius/depth",
        (0.05, 0.5),
        {
            "width 1.5 depths": partial(ring, 1.5, 0),
            "width 5 depths": partial(ring, 5, 0),
            "width 1.5 depths, bore 0.7 d": partial(ring, 1.5, 0.7),
        },
    ),
    "relief-groove": Chart(
        "Relief groove, 0.375 r deep and 3.1 r wide; the handbooks' curves are those of a shoulder",
        "r/d",
        (0.004, 0.07),
        steps(relief),
    ),
    "keyway": Chart(
        "Empty keyway, d/4 wide, d/8 deep and 1.5 d long; Pilkey's torsion omits its ends",
        "r/d",
        (0.003, 0.02),
        {"solid": partial(keyway, 0)} | {f"bore {b} d": partial(keyway, b) for b in (0.5, 0.65)},
    ),
    "cross-hole": Chart(
        "Cross hole",
        "hole diameter/d",
        (0.02, 0.3),
        {"solid": partial(hole, 0), "bore 0.7 d": partial(hole, 0.7)},
    ),
}


def by_equations(notch: str, lengths: Lengths) -> notchwork.Result:
    """Run a `notch` without FEM."""
    keys = {name: f"{100 * length} mm" for name, length in lengths.items()}
    return notchwork.run({"kind": "notched-shaft", "notch": notch, **keys}, fem=False)


def in_range(result: notchwork.Result, name: str) -> float:
    """The result `name`, or NaN if there is none or it is extrapolated."""
    is_sound = name in result.results and not result[name].extrapolated
    return result.number(name) if is_sound else math.nan


def draw(notch: str, figure: Figure, _: str) -> None:
    """Draw the chart of a `notch`."""
    chart = CHARTS[notch]
    figure.suptitle(chart.heading)
    along = np.geomspace(*chart.span, 40)
    every = panels(figure, len(LOADINGS))
    drawn = set()
    for number, (label, lengths) in enumerate(chart.curves.items()):
        results = [by_equations(notch, lengths(x)) for x in along]
        for axes, load in zip(every, LOADINGS, strict=True):
            for prefix, style in STYLES.items():
                kts = [in_range(result, f"{prefix}_kt_{load}") for result in results]
                if np.isfinite(kts).any():
                    drawn.add(prefix)
                    own = label if prefix == "calibrated" else None
                    axes.plot(along, kts, f"C{number}{style}", label=own)
    for axes, load in zip(every, LOADINGS, strict=True):
        axes.set(title=load.title(), xlabel=chart.axis, ylabel="Kt", xlim=chart.span)
        if notch != "cross-hole":
            axes.set_xscale("log")
            plain_log(axes.xaxis)
        axes.grid(which="both", color="0.9")
    every[0].legend(fontsize=8)
    names = {"calibrated": "Fitted to FEM", "pilkey": "Pilkey", "din": "DIN 743"}
    keys = [
        Line2D([], [], color="k", linestyle=style, label=names[prefix])
        for prefix, style in STYLES.items()
        if prefix in drawn
    ]
    every[1].legend(handles=keys, fontsize=8)


def fem_rows(notch: str) -> Iterator[tuple[Lengths, dict[str, str]]]:
    """The lengths and the whole row of each FEM result in the calibration of a `notch`."""
    for name in "study", "unseen":
        path = ROOT / "calibrations" / f"shaft-{notch}" / f"{name}.csv"
        for row in csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()):
            sizes = {k.removesuffix(" [mm]"): v for k, v in row.items() if k.endswith(" [mm]")}
            yield (
                {k: float(v) / 100 for k, v in sizes.items() if v and k != "treated_diameter"},
                row,
            )


def print_gaps() -> None:
    """Print the span of each handbook's Kt over FEM's, in Markdown."""
    print("| Notch | Handbook | Tension | Bending | Torsion |\n|---|---|---|---|---|")
    for notch in CHARTS:
        rows = [(by_equations(notch, lengths), row) for lengths, row in fem_rows(notch)]
        for prefix, owner in OWNERS.items():
            cells = []
            for name in (f"kt_{load}" for load in LOADINGS):
                peak = "kt_torsion_run" if (notch, name) == ("keyway", "kt_torsion") else name
                ratios = [in_range(r, f"{prefix}_{name}") / float(row[peak]) for r, row in rows]
                gaps = [100 * (ratio - 1) for ratio in ratios if math.isfinite(ratio)]
                cells.append(f"{min(gaps):+z.0f} to {max(gaps):+z.0f} %" if gaps else "")
            if any(cells):
                print(f"| `{notch}` | {owner} | {' | '.join(cells)} |".replace(" -", " −"))


if __name__ == "__main__":
    for each in CHARTS:
        save_chart(partial(draw, each), "mm", ROOT / "docs/pictures" / f"kt-{each}.png")
    print_gaps()
