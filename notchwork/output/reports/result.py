"""The report of one case, of whatever kind."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from notchwork.core.results import Result, Value
from notchwork.inputs.units import format_number, format_position, scale_for
from notchwork.output import answer, tables
from notchwork.output.descriptions import description_of
from notchwork.output.reports.closed_forms import ClosedForm, closed_forms
from notchwork.output.reports.inputs import input_grids
from notchwork.output.reports.page import Formula, Page, Picture, Section, Tone, formula, pictures
from notchwork.output.tables import Grid

if TYPE_CHECKING:
    from notchwork.output.reports.views import View

_TONES: dict[str, Tone] = {"pass": "good", "doubtful": "caution", "fail": "bad", "none": "neutral"}


def _closed_form(form: ClosedForm) -> Formula:
    heading = f"{form.part.title()}: {form.title}" if form.part else form.title
    names = dict.fromkeys(re.sub(r"\..*", ".*", name) for name in form.results)
    facts = [("For", ", ".join(names)), ("Source", form.source), ("Range", form.holds)]
    return Formula(heading, form.lines, facts, list(form.symbols.items()))


def formulas(result: Result) -> list[Formula]:
    """Each equation that a result used, once."""
    equations, uses = result._exhibits.equations, defaultdict(list)
    for name, equation in equations.items():
        uses[equation.name, equation.source].append(name)
    plain = [_closed_form(form) for form in closed_forms(result)]
    return plain + [
        formula("; ".join(f"{result[n].label} ({n})" for n in names), equations[names[0]])
        for names in uses.values()
    ]


def _history(value: Value, system: str) -> str:
    """An FEM value in each solve."""
    scale = scale_for(value.history[-1], value.unit, system)
    numbers = (format_number(scale.express(number)) for number in value.history)
    return f"{' → '.join(numbers)} {scale.symbol}"


def convergence_grid(result: Result, system: str) -> Grid:
    """Each FEM value of a `result` in every solve, in a `system` of units."""
    rows = [
        (
            f"{value.label} ({name})",
            _history(value, system),
            " → ".join(f"{count:,}" for count in value.unknowns),
            format_position(value.location, system) if value.location else "",
        )
        for name, value in result.results.items()
        if value.history
    ]
    return Grid(("Result", "In each solve", "Unknowns", "Place"), rows)


def _fields(result: Result, folder: Path, views: Sequence["View"]) -> Section:
    captions = {}
    for name, field in result._exhibits.fields.items():
        captions[name] = field.title
        for mark in field.marks:
            captions[f"{name}-{mark}"] = (
                f"{result[mark].label}, close up; the scale ends at its peak"
            )
    return Section("Pictures", views=views, pictures=pictures(folder, captions), paired=True)


def summary(result: Result, system: str) -> Page:
    """The verdict, the checks, the results and the inputs, in a `system` of units."""
    verdict = result.verdict
    tone = _TONES[verdict.status]
    if tone == "neutral" and not result.converged:
        tone = "caution"
    unchecked = [
        (name.replace("_", " ").capitalize(), text) for name, text in result.not_checked.items()
    ]
    main_notes = result._exhibits.main_notes
    other_notes = [note for note in result.notes if note not in main_notes]
    return Page(
        result.inputs.get("title") or description_of(result).summary,
        f"Calculation report, kind {result.kind}",
        tone,
        f"{answer.STATUS_WORDS[verdict.status]}: {verdict.summary}",
        [line for line in (*answer.remedies(result), answer.fem_remark(result)) if line],
        answer.warnings_of(result),
        leading=[
            Section("Checks", [answer.check_grid(result, system)]),
            Section("Main results", tables.main_grids(result, system, with_names=True), main_notes),
        ],
        sections=[
            Section("Not checked", [Grid(("Failure mode", "How to check it"), unchecked)]),
            Section("Other results", tables.other_grids(result, system), other_notes),
            Section("Inputs", input_grids(result, system)),
        ],
    )


def main_picture_name(result: Result, folder: Path) -> str | None:
    """The name of the picture in `folder` that stands beside the verdict of a `result`.

    It is the one that the kind names; else its first field, its first plot, or its sketch.
    """
    exhibits = result._exhibits
    plots = [name for name in exhibits.charts if name != "sketch"]
    names = [exhibits.main_picture, *exhibits.fields, *plots, "sketch"]
    return next((name for name in names if name and (folder / f"{name}.png").is_file()), None)


def _main_picture(result: Result, folder: Path, charts: Mapping[str, str]) -> Picture | None:
    captions = {name: field.title for name, field in result._exhibits.fields.items()}
    captions |= {**charts, "sketch": "Sketch"}
    name = main_picture_name(result, folder)
    return pictures(folder, {name: captions[name]})[0] if name else None


def report(result: Result, folder: Path, system: str, views: Sequence["View"]) -> Page:
    """The whole report in a `system` of units, with the pictures in `folder` and 3D `views`."""
    page = summary(result, system)
    unchecked, others, inputs = page.sections
    charts = {
        name: re.sub("[_-]", " ", name).capitalize()
        for name in result._exhibits.charts
        if name != "sketch"
    }
    convergence = pictures(
        folder,
        {"convergence": "Each value on ever finer meshes. The band is the error of the last"},
    )
    sections = [
        unchecked,
        others,
        Section("Plots", pictures=pictures(folder, charts)),
        *([_fields(result, folder, views)] if result._exhibits.fields else []),
        Section("Convergence", [convergence_grid(result, system)], pictures=convergence),
        replace(inputs, pictures=pictures(folder, {"sketch": "Sketch"})),
        Section("Equations", formulas=formulas(result)),
    ]
    return replace(page, sections=sections, picture=_main_picture(result, folder, charts))
