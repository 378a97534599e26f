"""Text, tables and progress on the terminal. Users' text is never read as markup."""

import math
import re
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext

from rich.console import Console
from rich.table import Table
from rich.text import Text

from notchwork.output.tables import Grid

_SCREEN_WIDTH = 100
_SHORT_CELL = 16  # a column with no longer cell is never broken
_LONG_WORD = 32
_CELL_STYLES = {"FAIL": "bold red", "doubtful": "bold yellow", "pass": "green"}
_UNBROKEN = 1000  # a width at which no message is broken


def console(*, stderr: bool = False) -> Console:
    """Standard output, or with `stderr` standard error. In a pipe, lines are not broken."""
    found = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not found.is_terminal:
        found.width = _UNBROKEN
    return found


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)


def say(text: str, style: str = "", *, stderr: bool = False) -> None:
    """Print `text` in a Rich `style`, on standard output or with `stderr` on standard error."""
    console(stderr=stderr).print(Text(_printable(text), style))


def paragraph(text: str, style: str = "") -> None:
    """Print `text` in a Rich `style`, broken to fit the screen."""
    width = min(console().width, _SCREEN_WIDTH)
    lines = textwrap.wrap(text, width, subsequent_indent="  ", break_on_hyphens=False)
    say("\n".join(lines), style)


def table(grid: Grid, *, fit_screen: bool = False) -> None:
    """Print a `grid` and a blank line, unless it has no rows.

    With `fit_screen`, long cells are broken in a pipe or a file too.
    """
    if not grid.rows:
        return
    grid = grid.without_empty_columns()
    drawn = Table(box=None, pad_edge=False, header_style="bold underline")
    for place, title in enumerate(grid.header):
        longest_word = max(len(word) for row in grid.rows for word in [*row[place].split(), ""])
        is_short = max(len(row[place]) for row in grid.rows) <= _SHORT_CELL
        width = max(len(row[place]) for row in grid.rows) if is_short else longest_word
        drawn.add_column(Text(_printable(title)), overflow="fold", min_width=min(width, _LONG_WORD))
    for row in grid.rows:
        drawn.add_row(*(Text(_printable(cell), _CELL_STYLES.get(cell, "")) for cell in row))
    if grid.title:
        paragraph(grid.title, "bold")
    screen = console()
    if fit_screen:
        screen.width = min(screen.width, _SCREEN_WIDTH)
    for segments in screen.render_lines(drawn, pad=False):
        line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
        line.rstrip()
        screen.print(line, soft_wrap=True)
    if grid.remark:
        paragraph(grid.remark, "dim")
    say("")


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
