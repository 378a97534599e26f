"""What the command line prints. Users' text is never read as markup."""

import math
import re
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from notchwork.core.results import Result
from notchwork.output import tables
from notchwork.output.reports.inputs import assumed_rows


def console(*, stderr: bool = False) -> Console:
    """Standard output or error. In a pipe or a file, lines are not broken."""
    plain = {"markup": False, "highlight": False, "emoji": False}
    found = Console(stderr=stderr, **plain)  # type: ignore[arg-type]
    if not found.is_terminal:
        found.width = 1000
    return found


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)


def say(text: str, style: str = "", *, stderr: bool = False) -> None:
    """Print a line."""
    console(stderr=stderr).print(Text(_printable(text), style))


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table, unless it has no rows."""
    grid = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for title in header:
        grid.add_column(Text(_printable(title)), overflow="fold")
    for row in rows:
        grid.add_row(*(Text(_printable(cell)) for cell in row))
    if grid.row_count:
        console().print(grid, "")


def remarks(notes: Iterable[str], warnings: Iterable[str]) -> None:
    """Print notes, then warnings."""
    for note in notes:
        say(note)
    for warning in warnings:
        say(f"Warning: {warning}", "bold yellow")


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """A function that reports a step on standard error: beside a spinner, or as lines in a log."""
    errors = console(stderr=True)
    if errors.is_terminal:
        with errors.status("starting") as status:
            yield status.update
    else:
        yield errors.print


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """A function that reports the cases done and to do, with the time left, on standard error."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    errors = console(stderr=True)
    columns = BarColumn(), MofNCompleteColumn(), "cases, time left", TimeRemainingColumn()
    bar = Progress(
        *columns, console=errors, disable=not errors.is_terminal, speed_estimate_period=3600
    )
    task, logged = bar.add_task("", total=None, visible=False), -math.inf

    def report(done: int, total: int) -> None:
        nonlocal logged
        bar.update(task, completed=done, total=total, visible=True)
        if not errors.is_terminal and (time.monotonic() > logged + 2 or done == total):
            logged, left = time.monotonic(), bar.tasks[0].time_remaining
            errors.print(f"{done}/{total} cases" + (f", about {left:.0f} s left" if left else ""))

    with bar if errors.is_terminal else nullcontext():
        yield report


def show_result(result: Result, system: str) -> None:
    """Print a result."""
    title = result.inputs["title"]
    say(f"{result.kind}: {title}\n" if title else f"{result.kind}\n", "bold")
    for grid in tables.grids(result, system):
        table(*grid)
    assumed = ", ".join(f"{row.name} = {row.text}" for row in assumed_rows(result, system))
    remarks([*result.notes, *([f"Assumed: {assumed}."] if assumed else [])], result.warnings)
