"""The report of one case, of whatever kind."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from notchwork.core.results import Result
from notchwork.inputs.units import format_position, symbol
from notchwork.output import tables
from notchwork.output.descriptions import description_of
from notchwork.output.reports.closed_forms import ClosedForm, closed_forms
from notchwork.output.reports.inputs import input_grids
from notchwork.output.reports.page import Formula, Page, Section, formula, pictures
from notchwork.output.reports.verdict import findings, verdict
from notchwork.output.tables import Grid, text_of


def _result_grids(result: Result, system: str) -> list[Grid]:
    """The terminal's tables, with the meaning of each FEM value."""
    compared, *others = tables.grids(result, system)
    labels = {name: value.label for name, value in result.results.items()}
    rows = [
        (f"{name}\n{labels.get(name.split()[0], '')}" if name else "", *rest)
        for name, *rest in compared.rows
    ]
    return [Grid(compared.header, rows), *others]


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
        formula("; ".join(f"{n}: {result[n].label}" for n in names), equations[names[0]])
        for names in uses.values()
    ]


def _convergence(result: Result, system: str) -> Grid:
    rows = [
        (
            name,
            " → ".join(text_of(entry, value.unit, system).split()[0] for entry in value.history)
            + f" {symbol(value.unit, system)}",
            " → ".join(f"{count:,}" for count in value.unknowns),
            format_position(value.location, system) if value.location else "",
        )
        for name, value in result.results.items()
        if value.history
    ]
    return Grid(("Result", "On each mesh", "Unknowns", "Place"), rows)


def _fields(result: Result, folder: Path, system: str) -> Section:
    from notchwork.output.reports.views import field_view
    from notchwork.output.surfaces import Stored

    views, captions = [], {}
    for name, field in result._exhibits.fields.items():
        marks = [(result[m].label, at) for m in field.marks if (at := result[m].location)]
        views.append(field_view(Stored(folder / f"{name}.vtu", field.to_dict()), marks, system))
        captions[name] = field.title
        for mark in field.marks:
            captions[f"{name}-{mark}"] = (
                f"{result[mark].label}, close up; the scale ends at its peak"
            )
    return Section("Pictures", views=views, pictures=pictures(folder, captions), paired=True)


def summary(result: Result, system: str) -> Page:
    """The verdict, the inputs and the results."""
    inputs = input_grids(result, system)
    return Page(
        result.inputs.get("title") or description_of(result).summary,
        f"Calculation report, kind {result.kind}",
        *verdict(result),
        findings(result, system),
        result.warnings,
        [
            Section("Inputs", inputs),
            Section("Results", _result_grids(result, system), result.notes),
        ],
    )


def report(result: Result, folder: Path, system: str) -> Page:
    """The whole report, with the fields and the pictures that lie in a folder."""
    page = summary(result, system)
    inputs, results = page.sections
    charts = {name: re.sub("[_-]", " ", name).capitalize() for name in result._exhibits.charts}
    charts.pop("sketch", None)  # one that a kind draws itself stands with the inputs too
    plot = pictures(
        folder,
        {"convergence": "Each value on ever finer meshes. The band is the error of the last"},
    )
    sections = [
        replace(inputs, pictures=pictures(folder, {"sketch": "Sketch"})),
        replace(results, pictures=pictures(folder, charts)),
        Section("Equations", formulas=formulas(result)),
        Section("Convergence", [_convergence(result, system)], pictures=plot),
    ]
    if result._exhibits.fields:
        sections.append(_fields(result, folder, system))
    return replace(page, sections=sections)
