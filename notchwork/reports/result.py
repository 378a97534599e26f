"""The report of one case, of whatever kind."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Literal

import numpy as np

from notchwork import tables
from notchwork.cases import MeshedCase
from notchwork.kinds import kind_named
from notchwork.reports.closed_forms import ClosedForm, closed_forms
from notchwork.reports.inputs import input_grids
from notchwork.reports.page import Formula, Page, Section, counted, formula, pictures
from notchwork.results import Result, Value
from notchwork.sheet import place
from notchwork.tables import Grid, text_of
from notchwork.units import symbol

_MOST_FINDINGS = 6


def _stated(value: Value, system: str) -> str:
    if value.status == "singular":
        return "singular, with no finite value"
    text = text_of(value.value, value.unit, system)
    if not value.status:
        return text
    error = ", error unknown" if value.error is None else f" ± {100 * value.error:.2g} %"
    return text + error


def _verdict(result: Result) -> tuple[Literal["good", "caution", "bad"], str]:
    fem = [value for value in result.results.values() if value.status]
    warned = f" Read the {counted(len(result.warnings), 'warning')}." if result.warnings else ""
    if not result.converged:
        if not fem:
            return "bad", f"The analysis did not finish.{warned}"
        count = sum(value.status != "converged" for value in fem)
        share = f": do not rely on {count} of {counted(len(fem), 'FEM value')}" if count else ""
        return "bad", f"Not converged{share}.{warned}"
    if not fem and not issubclass(kind_named(result.kind).schema, MeshedCase):
        return "caution" if warned else "good", f"Calculated; this kind needs no mesh.{warned}"
    if not fem:
        return "caution", f"Closed-form values only, not checked by FEM.{warned}"
    worst = 100 * max(value.error or 0 for value in fem)
    text = f"Converged: the estimated mesh error of every FEM value is within {worst:.2g} %."
    return "caution" if warned else "good", text + warned


def _findings(result: Result, system: str) -> list[str]:
    """Answers in words, safety factors and governing peaks; failing these, the first numbers."""
    values = result.results
    own = [n for n, v in values.items() if v.approximates not in values]
    numbers = [n for n in own if values[n].status] or own
    chosen = [n for n in own if isinstance(values[n].value, str | bool)]
    chosen += [n for n in own if n.endswith("safety_factor")]
    chosen += [n for n in own if values[n].governing] or numbers[:3]
    lines = []
    for name in list(dict.fromkeys(chosen))[:_MOST_FINDINGS]:
        value = values[name]
        line = f"{name} = {_stated(value, system)} ({value.label}"
        line += (
            f", governing, at {place(value.location, system)})"
            if value.governing and value.location
            else ")"
        )
        beside = [
            f"{n} = {_stated(v, system)}" for n, v in values.items() if v.approximates == name
        ]
        lines.append("; ".join([line, *beside]))
    return lines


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
    facts = [("Gives", ", ".join(names)), ("Source", form.source), ("Range", form.holds)]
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
            place(value.location, system) if value.location else "",
        )
        for name, value in result.results.items()
        if value.history
    ]
    return Grid(("Result", "On each mesh", "Unknowns", "Place"), rows)


def _fields(result: Result, folder: Path, system: str) -> Section:
    from notchwork.reports.views import field_view
    from notchwork.surfaces import Stored

    views, captions = [], {}
    for name, field in result._exhibits.fields.items():
        located = {mark: at for mark in field.marks if (at := result[mark].location)}
        marks = [(result[m].label, np.pad(at, (0, 3 - len(at)))) for m, at in located.items()]
        views.append(field_view(Stored(folder / f"{name}.vtu", field.to_dict()), marks, system))
        captions[name] = field.title
        captions |= {f"{name}-{mark}": f"Close-up: {result[mark].label}" for mark in field.marks}
    return Section("Pictures", views=views, pictures=pictures(folder, captions), paired=True)


def summary(result: Result, system: str) -> Page:
    """The verdict, the inputs and the results."""
    kind = kind_named(result.kind)
    inputs = input_grids(result, system)
    return Page(
        result.inputs.get("title") or kind.summary,
        f"Calculation report, kind {kind.name}",
        *_verdict(result),
        _findings(result, system),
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
    charts = {name: name.replace("_", " ").capitalize() for name in result._exhibits.charts}
    charts.pop("sketch", None)  # one that a kind draws itself stands with the inputs too
    plot = pictures(folder, {"convergence": "Each value on ever finer meshes, with its error"})
    sections = [
        replace(inputs, pictures=pictures(folder, {"sketch": "Sketch"})),
        replace(results, pictures=pictures(folder, charts)),
        Section("Equations", formulas=formulas(result)),
        Section("Convergence", [_convergence(result, system)], pictures=plot),
    ]
    if result._exhibits.fields:
        sections.append(_fields(result, folder, system))
    return replace(page, sections=sections)
