"""Prints a result: the verdict, the checks, the values that matter, and the warnings."""

from notchwork.core.results import Result
from notchwork.output import answer, tables
from notchwork.output.reports.inputs import assumed_rows
from notchwork.output.terminal import paragraph, say, table

_VERDICT_STYLES = {"pass": "bold green", "fail": "bold red", "doubtful": "bold yellow"}
_ASSUMED_LETTERS = 150  # with the words round them, two lines


def print_result(result: Result, system: str, *, everything: bool) -> None:
    """Print a result in a `system` of units: what fits on one screen, or `everything`."""
    verdict = result.verdict
    word = answer.STATUS_WORDS[verdict.status]
    paragraph(f"{word}: {verdict.summary}", _VERDICT_STYLES.get(verdict.status, "bold"))
    title = result.inputs["title"]
    case = f"{result.kind}: {title}." if title else f"{result.kind}."
    paragraph(f"{case} {answer.fem_remark(result)}", "dim")
    say("")

    table(answer.check_grid(result, system), fit_screen=True)
    if remedies := answer.remedies(result):
        for remedy in remedies:
            paragraph(remedy)
        say("")

    grids = tables.main_grids(result, system, with_names=everything)
    for grid in grids + tables.other_grids(result, system) if everything else grids:
        table(grid, fit_screen=not everything)

    for warning in answer.warnings_of(result):
        paragraph(f"Warning: {warning}", "yellow")
    for line in answer.unchecked_lines(result, in_full=everything):
        paragraph(f"Not checked: {line}")
    for note in result.notes if everything else result._exhibits.main_notes:
        paragraph(note)
    if assumed := _assumed(result, system, everything):
        paragraph(f"Assumed: {assumed}.")
    if not everything:
        say("Add --all for every value, note and assumption.", "dim")


def _assumed(result: Result, system: str, everything: bool) -> str:
    """The assumed inputs with their values: all of them, or the first few."""
    entries = [f"{row.name} = {row.text}" for row in assumed_rows(result, system)]
    count = len(entries)
    while not everything and count > 1 and len(", ".join(entries[:count])) > _ASSUMED_LETTERS:
        count -= 1
    more = [f"and {len(entries) - count} more"] if count < len(entries) else []
    return ", ".join([*entries[:count], *more])
