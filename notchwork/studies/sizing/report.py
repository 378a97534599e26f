"""The outcome of a search on the terminal, and in its folder."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from notchwork.kinds.running import check_case
from notchwork.output import answer, folders, printing, terminal
from notchwork.output.reports import result as one_case
from notchwork.output.reports.page import Page, Section, Tone, pictures
from notchwork.output.saving import to_json
from notchwork.output.tables import Grid
from notchwork.plotting.figures import save_chart
from notchwork.studies.case_files import case_text, name_from, with_files_renamed
from notchwork.studies.sizing.goals import OBJECTIVE, Trial
from notchwork.studies.sizing.outcome import Sizing
from notchwork.studies.sizing.plots import draw_margins
from notchwork.studies.sizing.trials import Trials

CASE = "sized.toml"
REPORT = "sizing.html"
JSON = "sizing.json"
_STYLES = {"good": "bold green", "caution": "bold yellow", "bad": "bold red", "neutral": "bold"}


def _tone(sizing: Sizing) -> Tone:
    """Green only if there is an answer, and its own verdict is a pass."""
    status = sizing.result.verdict.status
    if not sizing.sized or status == "fail":
        return "bad"
    if sizing.warnings or not sizing.result.converged:
        return "caution"
    return "good" if status == "pass" else "neutral"


def print_sizing(sizing: Sizing, system: str) -> None:
    """Print a `sizing`, and then its design's result in a `system` of units."""
    terminal.paragraph(sizing.summary, _STYLES[_tone(sizing)])
    for finding in sizing.findings:
        terminal.paragraph(finding)
    for warning in sizing.warnings:
        terminal.paragraph(f"Warning: {warning}", "bold yellow")
    terminal.say("")
    terminal.table(sizing._stretches, fit_screen=True)
    terminal.say("That design:" if sizing.sized else "The nearest design:", "bold")
    printing.print_result(sizing.result, system, everything=False)


def save(sizing: Sizing, trials: Trials, best: Trial, directory: Path, system: str) -> list[str]:
    """Write the case, the JSON, the plots and the report. Returns what could not be shown.

    Args:
        sizing: The outcome of a search.
        trials: Its designs.
        best: Its answer, or the design that comes nearest to passing.
        directory: The folder.
        system: The system of units.
    """
    messages = []
    captions = {}
    with folders.writing(directory, "size") as folder:
        if sizing.sized:
            keys = trials.plan.keys(trials.changes(best.point))
            case = check_case(keys, trials.plan.folder)[1]
            keys = with_files_renamed(keys, case, partial(name_from, directory))
            heading = "".join(filter(str.isprintable, sizing.summary))
            text = f"# {heading}\n{case_text(keys)}"
            (folder / CASE).write_text(text, encoding="utf-8", errors="replace")
        (folder / JSON).write_text(to_json(sizing.to_dict()), encoding="utf-8")
        others = ", with the other keys as in this design" if len(trials.variables) > 1 else ""
        for number, variable in enumerate(trials.variables):
            stem = f"margin-{number + 1}"
            captions[stem] = f"The margins against {variable.key.name}{others}"
            draw = partial(draw_margins, trials, best, number)
            messages += save_chart(draw, system, folder / f"{stem}.png")
        _page(sizing, trials, folder, captions, system).write(folder / REPORT)
    return list(dict.fromkeys(messages))


def _runs(trials: Trials) -> Grid:
    rows = []
    for number, run in enumerate(trials.runs.values(), 1):
        values = [str(v.typed(x)) for v, x in zip(trials.variables, run.point, strict=True)]
        is_limited = bool(set(run.margins) - {OBJECTIVE})
        margin = f"{100 * math.expm1(run.least):+.2f} %" if is_limited else ""
        rows.append((str(number), *values, margin, "FAIL" if run.status == "fail" else run.status))
    header = "Run", *(v.key.label for v in trials.variables), "Least margin", "Outcome"
    return Grid(header, rows)


def _page(
    sizing: Sizing, trials: Trials, folder: Path, captions: Mapping[str, str], system: str
) -> Page:
    result = sizing.result
    page = one_case.summary(result, system)
    names = ", ".join(variable.key.name for variable in trials.variables)
    margins = Section("Margins", [sizing._stretches], pictures=pictures(folder, captions))
    heading = "That design" if sizing.sized else "The nearest design"
    design = Section(heading, lines=[page.verdict, *answer.remedies(result)])
    return replace(
        page,
        subtitle=f"Sizing of {names}, kind {result.kind}",
        tone=_tone(sizing),
        verdict=sizing.summary,
        findings=[*sizing.findings, *map(answer.sentence, sizing.warnings)],
        leading=[margins, design, *page.leading],
        sections=[
            Section("Runs", [_runs(trials)]),
            *page.sections,
            Section("Equations", formulas=one_case.formulas(result)),
        ],
    )
