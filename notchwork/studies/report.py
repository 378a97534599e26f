"""The report of a study."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from notchwork.core.checks import format_factor
from notchwork.core.results import Result, Value
from notchwork.core.schema import MeshedCase, keys_of
from notchwork.kinds.registry import kind_named
from notchwork.output.reports import result as one_case
from notchwork.output.reports.inputs import input_grids, input_text, numbered
from notchwork.output.reports.page import Page, Section, Tone, counted, pictures
from notchwork.output.tables import Grid, error_text, text_of, value_text
from notchwork.studies.rows import Row, Sweep, count_verdicts

_MOST_WARNINGS = 20
_MOST_LISTED = 10  # rows beside one warning
_ROWS_IN_NOTEBOOK = 30
_ROWS_IN_REPORT = 500


def _cell(value: Value | None, system: str) -> str:
    if value is None:
        return ""
    text = value_text(value, system)
    return f"{text}\n{error_text(value)}".strip() if value.status else text


def _verdict_cell(row: Row) -> str:
    """The verdict, with the governing check and its safety factor."""
    if row.verdict is None or row.verdict.governing is None:
        return ""
    check = row.checks[row.verdict.governing]
    factor = "" if check.safety_factor is None else f": {format_factor(check.safety_factor)}"
    return f"{row.verdict.status}\n{check.label}{factor}"


def _tone(sweep: Sweep, needs_caution: bool) -> Tone:
    """Green only if every row was checked and passes."""
    verdicts = {row.verdict.status for row in sweep.rows if row.verdict}
    if "fail" in verdicts or any(row.status != "ok" for row in sweep.rows):
        return "bad"
    if needs_caution or "doubtful" in verdicts:
        return "caution"
    return "good" if verdicts == {"pass"} else "neutral"


def _values(sweep: Sweep) -> dict[str, Value]:
    """A specimen of each result, with each equation's after the FEM value that it approximates."""
    values = {name: value for row in sweep.rows for name, value in row.results.items()}
    own = [name for name, value in values.items() if value.approximates not in values]
    own.sort(key=lambda name: not values[name].status)
    order = [
        n for name in own for n in (name, *(o for o in values if values[o].approximates == name))
    ]
    return {name: values[name] for name in order} | values


def _cases(sweep: Sweep, system: str, most: int) -> list[Grid]:
    """The inputs and the status of each row, then its results, in tables narrow enough to print."""
    fields, values = keys_of(kind_named(sweep.kind).schema), list(_values(sweep))
    header = [*sweep.varied, "Verdict", "Status", *values]
    rows = [
        [
            *(input_text(row.inputs.get(name), fields[name], system) for name in sweep.varied),
            _verdict_cell(row),
            row.status,
            *(_cell(row.results.get(name), system) for name in values),
        ]
        for row in sweep.rows[:most]
    ]
    return numbered("Row", header, rows)


def _findings(sweep: Sweep, system: str) -> list[str]:
    """The span of each FEM value with its equations' gaps; without FEM, of the first results."""
    values, good = _values(sweep), [row.results for row in sweep.rows if row.status == "ok"]

    def numbers(name: str) -> dict[int, float]:
        found = {i: row[name].value for i, row in enumerate(good) if name in row}
        return {i: number for i, number in found.items() if isinstance(number, float)}

    lines = []
    for name in [name for name in values if values[name].status][:6] or list(values)[:3]:
        if own := numbers(name):
            low, high = (text_of(f(own.values()), values[name].unit, system) for f in (min, max))
            parts = [f"{name} runs from {low} to {high}"]
            for other in (other for other in values if values[other].approximates == name):
                if gaps := [
                    100 * (v / own[i] - 1) for i, v in numbers(other).items() if own.get(i)
                ]:
                    parts.append(f"{other} is off by {min(gaps):+z.1f} % to {max(gaps):+z.1f} %")
            lines.append("; ".join(parts))
    return lines


def _warnings(sweep: Sweep) -> list[str]:
    """Each message once, with its rows; those of rows that are not ok come first."""
    rows = defaultdict(list)
    for number, row in sorted(enumerate(sweep.rows, 1), key=lambda pair: pair[1].status == "ok"):
        if row.message:
            rows[row.message].append(str(number))
    lines = []
    for text, numbers in rows.items():
        listed = numbers if len(numbers) <= _MOST_LISTED else [*numbers[:_MOST_LISTED], "…"]
        lines.append(f"{'Row' if len(numbers) == 1 else 'Rows'} {', '.join(listed)}: {text}")
    if (more := len(lines) - _MOST_WARNINGS) > 0:
        lines[_MOST_WARNINGS:] = [f"{more} more are in the column message of {sweep.table.name}"]
    return lines


def summary(sweep: Sweep, system: str, most: int = _ROWS_IN_NOTEBOOK) -> Page:
    """The verdicts of a `sweep` and at `most` so many rows, in a `system` of units."""
    counts = Counter(row.status for row in sweep.rows)
    warned = sum(row.status == "ok" and bool(row.message) for row in sweep.rows)
    meshed = issubclass(kind_named(sweep.kind).schema, MeshedCase)
    unchecked = meshed and not any(value.status for value in _values(sweep).values())
    verdict = f"{counted(len(sweep.rows), 'case')}: "
    verdict += ", ".join(f"{count} {status}" for status, count in counts.items()) + "."
    if verdicts := count_verdicts(sweep.rows):
        verdict += f" Verdicts: {verdicts}."
    verdict += f" Warnings stand against {warned} of those that are ok." if warned else ""
    verdict += " Closed-form values only, not checked by FEM." if unchecked else ""
    cut = []
    if len(sweep.rows) > most:
        cut = [f"These are the first {most} rows; {sweep.table.name} has all."]
    return Page(
        kind_named(sweep.kind).summary,
        f"Study over {', '.join(sweep.varied)}, kind {sweep.kind}",
        _tone(sweep, unchecked or bool(warned)),
        verdict,
        _findings(sweep, system),
        _warnings(sweep),
        [Section("Cases", _cases(sweep, system, most), cut)],
    )


def report(
    sweep: Sweep, first: Result | None, plots: Iterable[str], folder: Path, system: str
) -> Page:
    """The whole report of a study.

    Args:
        sweep: The finished study.
        first: The closed forms of the first row that has results.
        plots: The names of the results that were plotted.
        folder: Where those plots lie.
        system: The system of units.
    """
    page, values = summary(sweep, system, _ROWS_IN_REPORT), _values(sweep)
    charts = Section(
        "Plots", pictures=pictures(folder, {n: f"{n}: {values[n].label}" for n in plots})
    )
    meanings = Grid(("Result", "Meaning"), [(name, value.label) for name, value in values.items()])
    cases = replace(page.sections[0], grids=[*page.sections[0].grids, meanings])
    if first is None:
        return replace(page, sections=[charts, cases])
    checked = [row.inputs for row in sweep.rows if row.results]
    moving = {name for name in first.inputs if any(r[name] != checked[0][name] for r in checked)}
    inputs = input_grids(first, system, sweep.varied, moving)
    sketch = pictures(folder, {"sketch": "Sketch of the first row with results"})
    sections = [
        Section("Inputs that the study does not vary", inputs, pictures=sketch),
        charts,
        cases,
        Section("Equations of the first row with results", formulas=one_case.formulas(first)),
    ]
    title = "" if "title" in sweep.varied else first.inputs["title"]
    return replace(page, title=title or page.title, sections=sections)
