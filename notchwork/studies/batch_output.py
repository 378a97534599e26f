"""The statistics of a study with tolerances as sentences, tables, a CSV file and plots."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from notchwork.core.exhibits import Chart
from notchwork.core.nested_keys import Key, find_key
from notchwork.inputs.tables.writing import write_csv
from notchwork.inputs.units import Scale, display_unit, format_number
from notchwork.kinds.registry import kind_named
from notchwork.output.tables import Grid
from notchwork.studies.batches import Batch, Share, Spread
from notchwork.studies.labels import axis_text, inline, scale_of
from notchwork.studies.rows import LEAST_FACTOR, Sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_DESIGNS = 8
"""How many designs the terminal, the report and the plots show. The CSV files have all."""

_WELL_EXPLAINED = 0.8  # of a variance; below this, the ranking of the keys is in doubt


def _key(sweep: Sweep, name: str) -> Key:
    return find_key(kind_named(sweep.kind).schema, name)


def _design_text(batch: Batch) -> str:
    return ", ".join(f"{name} = {value}" for name, value in batch.design.items())


def _percent(share: float, rounding: Any = None) -> str:
    return f"{format_number(100 * share, 3 if share > 0.1 else 2, rounding)} %"


def _interval_text(share: Share) -> str:
    return f"{_percent(share.interval[0], 'down')} to {_percent(share.interval[1], 'up')}"


def _deviation(spread: Spread, scale: Scale) -> float:
    """The standard deviation on a scale, whose zero may be shifted as a thermometer's is."""
    return float(scale.express(spread.standard_deviation) - scale.express(0.0))


def findings(sweep: Sweep, main_names: Sequence[str]) -> list[str]:
    """For each design of a `sweep`: how many parts fail, and what scatters the first result most.

    `main_names` are the results that matter, the most important first.
    """
    lines = []
    for batch in sweep.batches[:MOST_DESIGNS]:
        sentences = [f"With {_design_text(batch)}:"] if batch.design else []
        if share := batch.failure:
            sentences.append(
                f"{share.failed} of {share.parts} parts fail ({_percent(share.value)}). With 95 % "
                f"confidence, the share is {_interval_text(share)}"
                + (f", since {share.undecided} more are undecided." if share.undecided else ".")
            )
        else:
            sentences.append("Nothing is checked; for a share of parts that fail, add limits.")
        spread = next((batch.spreads[name] for name in main_names if name in batch.spreads), None)
        if spread and spread.influence:
            name, part = next(iter(spread.influence.items()))
            sentences.append(
                f"The key {name} matters most: it causes {100 * part:.0f} % of the variance of "
                f"the {inline(spread.label)}."
            )
            if (explained := sum(spread.influence.values())) < _WELL_EXPLAINED:
                sentences.append(f"Single keys explain only {100 * explained:.0f} % of it.")
        lines.append(" ".join(sentences))
    if len(sweep.batches) > MOST_DESIGNS:
        lines.append(f"failures.csv and spread.csv have all {len(sweep.batches)} designs.")
    return lines


def _failure_labels(sweep: Sweep) -> dict[str, str]:
    return {name: check.label for row in sweep.rows for name, check in row.checks.items()}


def _spread_row(spread: Spread, system: str) -> list[str]:
    scale = scale_of(spread.extremes, spread.unit, system)
    deviation = _deviation(spread, scale)
    largest = max(abs(scale.express(end)) for end in spread.extremes)
    digits = min(max(math.ceil(math.log10(largest / deviation)) + 1, 3), 8)
    mean, low, high = (
        format_number(scale.express(number), digits) for number in (spread.mean, *spread.middle)
    )
    most = next((f"{name} ({100 * part:.0f} %)" for name, part in spread.influence.items()), "")
    return [scale.label(spread.label), mean, format_number(deviation, 2), f"{low} to {high}", most]


def grids(sweep: Sweep, names: Sequence[str] | None, system: str) -> list[Grid]:
    """For each design of a `sweep`, its failures and its spreads, in a `system` of units.

    The spreads are those of the results with these `names`, or of all.
    """
    labels = _failure_labels(sweep)
    found = []
    for batch in sweep.batches[:MOST_DESIGNS]:
        failures = [
            (labels.get(name, name), str(s.failed), str(s.undecided), _interval_text(s))
            for name, s in batch.failures.items()
        ]
        shown = [name for name in names or batch.spreads if name in batch.spreads]
        spreads = [_spread_row(batch.spreads[name], system) for name in shown]
        title = _design_text(batch)
        header = "Result", "Mean", "Standard deviation", "Middle 95 %", "Varies most with"
        found += [
            Grid(
                ("Check or limit", "Fail", "Undecided", "Share, 95 % confidence"), failures, title
            ),
            Grid(header, spreads, "" if failures and names else title),
        ]
    return found


def write_tables(sweep: Sweep, folder: Path, system: str) -> None:
    """Write failures.csv and spread.csv of a `sweep` into a `folder`, in a `system` of units."""
    failures: list[dict[str, Any]] = []
    spreads: list[dict[str, Any]] = []
    for batch in sweep.batches:
        overall = {"any": batch.failure} if batch.failure else {}
        for name, share in (overall | dict(batch.failures)).items():
            counts = {"parts": share.parts, "failed": share.failed, "undecided": share.undecided}
            ends = dict(zip(("share_low", "share_high"), share.interval, strict=True))
            failures.append({**batch.design, "check": name, **counts, "share": share.value, **ends})
        for name, spread in batch.spreads.items():
            scale = Scale(display_unit(spread.unit, system), spread.unit)
            numbers = map(scale.express, (spread.mean, *spread.middle, *spread.extremes))
            spreads.append(
                {**batch.design, "result": name, "unit": scale.unit, "parts": spread.parts}
                | dict(zip(("mean", "low", "high", "least", "greatest"), numbers, strict=True))
                | {"standard_deviation": _deviation(spread, scale)}
                | {f"influence_{key}": part for key, part in spread.influence.items()}
            )
    for name, rows in ("failures.csv", failures), ("spread.csv", spreads):
        if header := list(dict.fromkeys(column for row in rows for column in row)):
            write_csv(
                folder / name, header, ([row.get(column) for column in header] for row in rows)
            )


def charts(sweep: Sweep, names: Sequence[str]) -> dict[str, tuple[str, Chart]]:
    """A caption and a histogram for each of the results with these `names` that scatters."""
    spreads = {n: s for batch in sweep.batches[:MOST_DESIGNS] for n, s in batch.spreads.items()}
    return {
        f"{name}-spread": (spreads[name].label, partial(_draw, sweep, name, spreads[name]))
        for name in names
        if name in spreads
    }


def _draw(sweep: Sweep, name: str, specimen: Spread, figure: "Figure", system: str) -> None:
    figure.set_size_inches(9.5, 4.2)
    histogram, bars = figure.subplots(1, 2, width_ratios=[3, 2])
    count = len(sweep.rows) // len(sweep.batches)
    batches = sweep.batches[:MOST_DESIGNS]
    samples = []
    for start in range(0, count * len(batches), count):
        rows = (row._numbers() for row in sweep.rows[start : start + count] if row.status == "ok")
        samples.append(np.array([row[name].value for row in rows if name in row], dtype=float))
    together = np.concatenate(samples)
    scale = scale_of(together, specimen.unit, system)
    edges = np.histogram_bin_edges(scale.express(together), min(40, round(2 * count**0.4) + 2))
    influences: list[Mapping[str, float]] = [
        batch.spreads[name].influence if name in batch.spreads else {} for batch in batches
    ]
    keys = list(dict.fromkeys(key for influence in influences for key in influence))
    style: Any = {"alpha": 0.6} if len(batches) == 1 else {"histtype": "step", "linewidth": 2}
    for number, batch in enumerate(batches):
        label = axis_text(_design_text(batch))
        histogram.hist(scale.express(samples[number]), edges, label=label, **style)
        places = np.arange(len(keys)) + 0.8 * (number + 0.5) / len(batches) - 0.4
        widths = [100 * influences[number].get(key, 0.0) for key in keys]
        bars.barh(places, widths, 0.8 / len(batches), color=f"C{number}", alpha=0.6)
    required = {check.required for row in sweep.rows for check in row.checks.values()}
    if name == LEAST_FACTOR and len(required) == 1:
        histogram.axvline(required.pop(), color="black", linestyle="--", label="Required")
    histogram.set(xlabel=axis_text(specimen.label, scale, 55), ylabel="Parts")
    if histogram.get_legend_handles_labels()[0]:
        figure.legend(loc="outside lower center", ncols=3, frameon=False)
    bars.set_yticks(range(len(keys)), [axis_text(_key(sweep, k).label, width=26) for k in keys])
    bars.set(xlabel="Share of the variance [%]", xlim=(0, 100))
    bars.invert_yaxis()
