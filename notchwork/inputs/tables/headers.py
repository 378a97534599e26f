"""Finds a table's header under any preamble, with its row of units and further header rows."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from notchwork.inputs.tables.cells import (
    Cell,
    Line,
    folded,
    is_blank,
    is_numeric,
    is_text,
    is_unit,
    split_heading,
)

HEADER_WITHIN = 2000
"""The most lines that may stand above the header."""

_DATA_RUN = 25  # so many rows of numbers in a run are the body, and no header follows
_MOST_HEADER_ROWS = 60

Aliases = Mapping[str, str]
"""For a column's name, a pattern for the other names that it goes by, in `folded` form."""


class Heading(NamedTuple):
    """A column's `name`, and its `unit` if the header gives one."""

    name: str
    unit: str | None


@dataclass(frozen=True)
class Header:
    """What stands above a table's body.

    Attributes:
        headings: One for each column.
        lines: The rows that it consists of.
        extra: Those of them that give neither names nor units.
        end: The number of its last line in the file, or 0 if the table has no header.
    """

    headings: list[Heading]
    lines: list[Line]
    extra: list[Line]
    end: int


def places_of(name: str, headings: Sequence[Heading], aliases: Aliases) -> list[int]:
    """The places, from 0, of the columns that a `name` or a number from 1 stands for.

    Letter case counts only where two `headings` differ by it alone. `aliases` are tried last.
    """
    wanted = split_heading(name)[0]
    names = [heading.name for heading in headings]
    found = [place for place, own in enumerate(names) if own == wanted]
    found = found or [place for place, own in enumerate(names) if folded(own) == folded(wanted)]
    if not found and wanted in aliases:
        found = [p for p, own in enumerate(names) if re.fullmatch(aliases[wanted], folded(own))]
    if not found and 0 < (number := _column_number(name)) <= len(names):
        found = [number - 1]
    return found


def _column_number(name: str) -> int:
    """The number from 1 that stands in place of a column's name, or 0."""
    text = split_heading(name)[0]
    return int(text) if re.fullmatch("[0-9]{1,4}", text) else 0


def _headings(line: Line) -> list[Heading]:
    return [Heading(*split_heading(_text(cell))) for cell in line.cells]


def _text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def top_of(lines: Iterable[Line]) -> list[Line]:
    """The first of the `lines`, as far as a header may lie, and a little of the body."""
    found: list[Line] = []
    run = 0
    for line in lines:
        found.append(line)
        mostly_numbers = 2 * sum(map(is_numeric, line.cells)) > max(len(line.cells), 2)
        run = run + 1 if mostly_numbers else 0
        if len(found) > HEADER_WITHIN + _DATA_RUN or run > _DATA_RUN + _MOST_HEADER_ROWS:
            break
    return found


class Candidate(NamedTuple):
    """The row at `place` as the header. The highest `score` wins; its first entry counts names."""

    score: tuple[int, ...]
    place: int


def best_header(top: Sequence[Line], names: Sequence[str], aliases: Aliases) -> Candidate:
    """The row among the `top` lines that holds the most of the `names` or their `aliases`.

    If none holds any, it is the row that stands over the numbers; its place is -1 if none does.
    """
    worded = [name for name in names if not _column_number(name)]
    wanted = {folded(split_heading(name)[0]) for name in worded}
    patterns = [re.compile(aliases[name]) for name in worded if name in aliases]
    best = Candidate((0,), 0)
    for place, line in enumerate(top):
        own = {
            folded(split_heading(cell)[0])
            for cell in line.cells
            if is_text(cell) and isinstance(cell, str)
        }
        outer_keys = {re.split(r"[.\[]", name)[0] for name in own}  # as of shafts[2].diameter
        count = len((own | outer_keys) & wanted)
        count += sum(any(map(pattern.fullmatch, own - wanted)) for pattern in patterns)
        # A preamble's "Time, 10:15" holds a name too, but a header is all words.
        is_all_words = not any(_text(cell)[:1].isdigit() for cell in line.cells)
        score = count, int(len(line.cells) > 1), int(is_all_words)
        if count and score > best.score:
            best = Candidate(score, place)
    return best if best.score[0] else _over_the_numbers(top)


def _over_the_numbers(top: Sequence[Line]) -> Candidate:
    counts = [sum(map(is_numeric, line.cells)) for line in top]
    most = max(counts[-_DATA_RUN:], default=0)
    if not most:
        return Candidate((0, 0, len(top[0].cells) > 1), 0)
    start = max(place for place, count in enumerate(counts) if count == most)
    # Go up through the body, and past single odd rows in it.
    while start and most in counts[max(start - 2, 0) : start]:
        start -= 1
    above = range(start - 1, max(start - _MOST_HEADER_ROWS, 0) - 1, -1)
    wide = [place for place in above if len(top[place].cells) >= most and counts[place] < most]
    with_units = [place for place in wide if 2 * sum(map(is_unit, top[place].cells)) >= most]
    if with_units and with_units[0] - 1 in wide:
        place = with_units[0] - 1
    else:
        place = wide[0] if wide else start - 1
    return Candidate((0, most, 1), place)


def read_header(top: Sequence[Line], place: int, names: Sequence[str], aliases: Aliases) -> Header:
    """The header whose names stand at `place` among the `top` lines.

    Only the columns that the `names` and their `aliases` stand for need to make sense.
    """
    body = top[place + 1 :]
    if place < 0:
        return Header([Heading("", None)] * max(len(line.cells) for line in body), [], [], 0)
    first = top[place]
    headings = _headings(first)
    used = {at for name in names for at in places_of(name, headings, aliases)}
    numeric = [at for at in used if any(is_numeric(line.cell(at)) for line in body)]
    units = _labview_units(top[:place], first)
    lines, extra = [first], []
    for line in body[:_MOST_HEADER_ROWS]:
        # A name that is merged down into the row of units stands in both.
        cells = ["" if cell == first.cell(at) else cell for at, cell in enumerate(line.cells)]
        if not units and _gives_units(cells, numeric):
            units = [_text(cell).strip("[]()") or None for cell in cells]
        elif len(numeric) > 1 and all(is_text(line.cell(at)) for at in numeric):
            extra.append(line)
        else:
            break
        lines.append(line)
    units += [None] * len(headings)
    headings = [
        Heading(name, own or unit) for (name, own), unit in zip(headings, units, strict=False)
    ]
    return Header(headings, lines, extra, lines[-1].number)


def _gives_units(cells: list[Cell], numeric: Sequence[int]) -> bool:
    """Whether a row under the names holds the units of the columns at the `numeric` places."""
    in_use = [cells[at] for at in numeric if at < len(cells) and not is_blank(cells[at])]
    if any(is_numeric(cell) and not is_unit(cell) and cell != "1" for cell in in_use):
        return False
    if not numeric:
        return any(map(is_unit, cells)) and all(is_unit(cell) or is_blank(cell) for cell in cells)
    is_bracketed = (re.fullmatch(r"\[.*\]|\(.*\)", _text(cell)) for cell in in_use)
    return any(map(is_unit, in_use)) or any(is_bracketed)


def _labview_units(preamble: Sequence[Line], names: Line) -> list[str | None]:
    """The units of a LabVIEW measurement file, which gives them above its header."""
    entries = {str(line.cells[0]): line for line in preamble}
    if names.cell(0) != "X_Value" or "Y_Unit_Label" not in entries:
        return []
    units = [str(cell) or None for cell in entries["Y_Unit_Label"].cells]
    is_time = "X_Dimension" in entries and entries["X_Dimension"].cell(1) == "Time"
    return ["s" if is_time else None, *units[1:]]
