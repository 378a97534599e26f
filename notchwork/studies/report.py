"""The report of a study."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from notchwork.core.checks import format_factor
from notchwork.core.nested_keys import find_key, is_nested, steps_of, value_at
from notchwork.core.results import Result, Value
from notchwork.core.schema import MeshedCase
from notchwork.kinds.registry import kind_named
from notchwork.output.reports import result as one_case
from notchwork.output.reports.inputs import input_grids, numbered
from notchwork.output.reports.page import Page, Section, Tone, counted, pictures
from notchwork.output.tables import Grid, error_text, text_of, value_text
from notchwork.studies import batch_output
from notchwork.studies.labels import inline, key_text
from notchwork.studies.rows import LEAST_FACTOR, Row, Sweep, count_verdicts

_MOST_WARNINGS = 12
_MOST_LISTED = 10  # rows beside one warning
_ROWS_IN_NOTEBOOK = 30
_ROWS_IN_REPORT = 500
_MOST_FINDINGS = 6


def _cell(value: Value | None, system: str) -> str:
    if value is None:
        return ""
    text = value_text(value, system)
    return f"{text}\n{error_text(value)}".strip() if value.status else text


def _verdict_cell(row: Row) -> str:
    """The verdict, with the governing check's safety factor and the limits that are not met."""
    lines = [f"{text}: {status}" for text, status in row.limits.items() if status != "pass"]
    if row.verdict and row.verdict.governing:
        check = row.checks[row.verdict.governing]
        factor = "" if check.safety_factor is None else f": {format_factor(check.safety_factor)}"
        lines.insert(0, f"{check.label}{factor}")
    return "\n".join([str(row._outcome), *lines]) if row.checks or row.limits else ""


def _tone(sweep: Sweep, needs_caution: bool) -> Tone:
    """Green only if every row was checked and passes."""
    verdicts = {row._outcome for row in sweep.rows}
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
    """The inputs and the status of each row, then its results, in tables narrow enough to print.

    Of a study with tolerances, only the main results are listed.
    """
    keys = [find_key(kind_named(sweep.kind).schema, name) for name in sweep.varied]
    values = _values(sweep)
    main = sweep._main_names
    names = [n for n, value in values.items() if n in main or value.approximates in main]
    names += [] if sweep.batches else [name for name in values if name not in names]
    header = [*(key.label for key in keys), "Verdict", "Status", *(values[n].label for n in names)]
    rows = [
        [
            *(key_text(key, value_at(row.inputs, key.name), system) for key in keys),
            _verdict_cell(row),
            row.status,
            *(_cell(row.results.get(name), system) for name in names),
        ]
        for row in sweep.rows[:most]
    ]
    # A heading may wrap, so only a short stand-in counts towards its column's width.
    stand_ins = [f"{place:>14}" for place in range(len(header))]
    return [
        grid._replace(header=["Row", *(header[int(place)] for place in grid.header[1:])])
        for grid in numbered("Row", stand_ins, rows)
    ]


def _findings(sweep: Sweep, system: str) -> list[str]:
    """The span of each main result, with the gaps of the equations that approximate it."""
    if sweep.batches:
        return batch_output.findings(sweep, sweep._main_names)
    good = [row._values() for row in sweep.rows if row.status == "ok"]
    values = {name: value for row in good for name, value in row.items()}

    def numbers(name: str) -> dict[int, float]:
        found = {i: row[name].value for i, row in enumerate(good) if name in row}
        return {i: number for i, number in found.items() if isinstance(number, float)}

    lines = []
    for name in sweep._main_names or values:
        if own := numbers(name):
            ends = min(own.values()), max(own.values())
            low, high = (
                format_factor(end)
                if name == LEAST_FACTOR
                else text_of(end, values[name].unit, system)
                for end in ends
            )
            parts = [f"{values[name].label}: {low if low == high else f'{low} to {high}'}"]
            for other in (other for other in values if values[other].approximates == name):
                if gaps := [
                    100 * (v / own[i] - 1) for i, v in numbers(other).items() if own.get(i)
                ]:
                    span = f"{min(gaps):+z.1f} % to {max(gaps):+z.1f} %"
                    parts.append(f"{inline(values[other].label)} is off by {span}")
            lines.append("; ".join(parts))
    return lines[:_MOST_FINDINGS]


def rows_by_warning(sweep: Sweep) -> dict[str, list[int]]:
    """The numbers of the rows of a `sweep` that have each warning, or each reason for no result.

    Those of rows that are not ok come first, and then the most common ones.
    """
    rows = defaultdict(list)
    for number, row in enumerate(sweep.rows, 1):
        for text in dict.fromkeys(row._warnings):
            rows[text].append(number)

    def urgency(text: str) -> tuple[bool, int]:
        return all(sweep.rows[n - 1].status == "ok" for n in rows[text]), -len(rows[text])

    return {text: rows[text] for text in sorted(rows, key=urgency)}


def rows_text(numbers: Sequence[int]) -> str:
    """Some rows' `numbers`, cut short if there are many.

    >>> rows_text([3, 4, 5, 6]), rows_text([3, 6])
    ('3 to 6', '3, 6')
    """
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"{numbers[0]} to {numbers[-1]}"
    more = f" and {len(numbers) - _MOST_LISTED} more" if len(numbers) > _MOST_LISTED else ""
    return ", ".join(map(str, numbers[:_MOST_LISTED])) + more


def _warnings(sweep: Sweep) -> list[str]:
    """Each warning once, with its rows."""
    lines = [
        f"{'Row' if len(numbers) == 1 else 'Rows'} {rows_text(numbers)}: {text}"
        for text, numbers in rows_by_warning(sweep).items()
    ]
    if (more := len(lines) - _MOST_WARNINGS) > 0:
        lines[_MOST_WARNINGS:] = [f"{more} more are in the column message of {sweep.table.name}"]
    return lines


def summary(sweep: Sweep, system: str, most: int = _ROWS_IN_NOTEBOOK) -> Page:
    """The verdicts of a `sweep` and at `most` so many rows, in a `system` of units."""
    counts = Counter(row.status for row in sweep.rows)
    warned = sum(row.status == "ok" and bool(row._warnings) for row in sweep.rows)
    meshed = issubclass(kind_named(sweep.kind).schema, MeshedCase)
    unchecked = meshed and not any(value.status for value in _values(sweep).values())
    verdicts = count_verdicts(sweep.rows)
    verdict = f"Verdicts: {verdicts}. " if verdicts else "Nothing is checked. "
    verdict += f"{counted(len(sweep.rows), 'case')}: "
    verdict += ", ".join(f"{count} {status}" for status, count in counts.items()) + "."
    verdict += f" Warnings stand against {warned} of those that are ok." if warned else ""
    verdict += " Closed-form values only, not checked by FEM." if unchecked else ""
    cut = []
    if len(sweep.rows) > most:
        cut = [f"These are the first {most} rows; {sweep.table.name} has all."]
    return Page(
        kind_named(sweep.kind).summary,
        f"Study over {', '.join(sweep.varied)}, kind {sweep.kind}",
        _tone(sweep, unchecked or bool(warned or sweep.warnings)),
        verdict,
        _findings(sweep, system),
        [*sweep.warnings, *_warnings(sweep)],
        [Section("Cases", _cases(sweep, system, most), cut)],
        leading=[
            Section("Failures and spread", batch_output.grids(sweep, sweep._main_names, system))
        ],
    )


def report(
    sweep: Sweep, first: Result | None, plots: Mapping[str, str], folder: Path, system: str
) -> Page:
    """The whole report of a study.

    Args:
        sweep: The finished study.
        first: The closed forms of the first row that has results.
        plots: The caption of each plot, by the stem of its file.
        folder: Where those plots lie.
        system: The system of units.
    """
    page = summary(sweep, system, _ROWS_IN_REPORT)
    charts = Section("Plots", pictures=pictures(folder, plots))
    names = Grid(
        ("Result", f"Column in {sweep.table.name}"),
        [(value.label, name) for name, value in _values(sweep).items()],
    )
    cases = replace(page.sections[0], grids=[*page.sections[0].grids, names])
    if first is None:
        return replace(page, sections=[charts, cases])
    sketch = pictures(folder, {"sketch": "Sketch of the first row with results"})
    sections = [
        charts,
        Section("Spread of all results", batch_output.grids(sweep, None, system)[1::2]),
        cases,
        Section(
            "Inputs that the study does not vary", _fixed(sweep, first, system), pictures=sketch
        ),
        Section("Equations of the first row with results", formulas=one_case.formulas(first)),
    ]
    title = "" if "title" in sweep.varied else first.inputs["title"]
    return replace(page, title=title or page.title, sections=sections)


def _fixed(sweep: Sweep, first: Result, system: str) -> list[Grid]:
    """The inputs that are the same in all rows, of which `first` is one."""
    checked = [row.inputs for row in sweep.rows if row.results]
    moving = {name for name in first.inputs if any(r[name] != checked[0][name] for r in checked)}
    holders = moving & {steps_of(name)[0] for name in sweep.varied if is_nested(name)}
    marked = {name: _marked([row[name] for row in checked]) for name in holders}
    shown = replace(first, inputs={**first.inputs, **marked})
    return input_grids(shown, system, sweep.varied, moving - holders)


def _marked(values: Sequence[Any]) -> Any:
    """What some tables or lists have in common, with a remark wherever they differ."""
    first = values[0]
    if all(value == first for value in values):
        return first
    if all(isinstance(value, dict) and value.keys() == first.keys() for value in values):
        return {name: _marked([value[name] for value in values]) for name in first}
    if all(isinstance(value, list) and len(value) == len(first) for value in values):
        return [_marked(entries) for entries in zip(*values, strict=True)]
    return "follows the row"
