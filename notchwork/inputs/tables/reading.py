"""The one reader of users' tables, for studies, calibrations and measured records."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from notchwork.inputs.errors import InputError, quoted
from notchwork.inputs.tables import headers
from notchwork.inputs.tables.cells import Line
from notchwork.inputs.tables.decimals import find_decimal
from notchwork.inputs.tables.delimited import DELIMITERS, SPACES, split_lines
from notchwork.inputs.tables.headers import HEADER_WITHIN, Aliases, Header
from notchwork.inputs.tables.options import Options
from notchwork.inputs.tables.rows import skip, sort_rows
from notchwork.inputs.tables.table import Column, Spreadsheet, first_few
from notchwork.inputs.tables.workbooks import read_workbook, too_many_rows
from notchwork.inputs.textfiles import read_bytes, read_text

_MOST_MEGABYTES = 100
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ZIP = b"PK\x03\x04"


@dataclass(frozen=True)
class TableFile:
    """A table whose header has been found, and whose body is still to be read.

    Attributes:
        path: The file.
        header: What stands above the body.
        used: The places, from 0, of the columns that were asked for.
        aliases: Other names that columns may go by.
        options: Those that it is read with.
        delimiter: That of a text file; empty for a workbook.
        text: The whole of a text file.
        sheet_lines: The body of a workbook.
        warnings: What had to be guessed so far.
    """

    path: Path
    header: Header
    used: Sequence[int]
    aliases: Aliases
    options: Options
    delimiter: str = ""
    text: str = ""
    sheet_lines: list[Line] = field(default_factory=list)
    warnings: tuple[str, ...] = ()

    @property
    def body_start(self) -> int:
        """The place in `text` at which the body starts."""
        ends = islice(re.finditer("\n", self.text), max(self.header.end - 1, 0), self.header.end)
        return next((end.end() for end in ends), len(self.text) if self.header.end else 0)

    def body(self) -> list[Line]:
        """All the rows under the header."""
        if not self.delimiter:
            return self.sheet_lines
        text = self.text[self.body_start :]
        return list(split_lines(text, self.delimiter, self.path, self.header.end + 1))

    def table_of(self, body: Sequence[Line], options: Options | None = None) -> Spreadsheet:
        """The table that has these rows as its `body`, perhaps read with other `options`."""
        options = options or self.options
        data, skipped = sort_rows(body, self.header, self.used)
        width = len(self.header.headings)
        for line in data if self.delimiter else ():
            if len(line.cells) > width:
                raise InputError(
                    f"{self.path}, line {line.number} has {len(line.cells)} cells under {width} "
                    "headings; head every column, and with decimal commas separate the cells by "
                    "semicolons"
                )
        columns = tuple(
            Column(name, unit, tuple(line.cell(place) for line in data), place)
            for place, (name, unit) in enumerate(self.header.headings)
        )
        used = [column.cells for column in columns if column.place in self.used]
        unused = [column.cells for column in columns if column.place not in self.used]
        decimal, warnings = find_decimal(used, unused, self.delimiter, self.path, options)
        if hidden := [line.number for line in data if line.is_hidden]:
            warnings.append(
                f"{self.path.name}: rows that the workbook hides were read too "
                f"({first_few(hidden)}); delete those that should not count"
            )
        extra = [skip(line, "a further header row") for line in self.header.extra]
        return Spreadsheet(
            self.path,
            columns,
            tuple(line.number for line in data),
            decimal,
            options,
            self.aliases,
            (*extra, *skipped),
            (*self.warnings, *warnings),
        )


def read_table(path: Path, names: Iterable[str], options: Options | None = None) -> Spreadsheet:
    """Read the table in the text or xlsx file `path`, with some `options`.

    Its header is the row that holds the most of the `names`, under any preamble and on any sheet.
    A number from 1 may stand for a name.
    """
    file = open_table(path, list(names), options or Options(), {})
    table = file.table_of(file.body())
    if file.options.most_rows is not None and len(table.lines) > file.options.most_rows:
        raise too_many_rows(path, file.options)
    return table


def open_table(path: Path, names: Sequence[str], options: Options, aliases: Aliases) -> TableFile:
    """Find the header of the table in `path`, by the `names` of its columns or their `aliases`.

    The `options` choose the sheet, and limit the rows.
    """
    start = read_bytes(path, _MOST_MEGABYTES, first=len(_ZIP))
    if start == _OLD_EXCEL:
        raise InputError(f"{path} is an old or a locked Excel file; save it as xlsx or CSV")
    if start == _ZIP:
        return _open_workbook(path, names, options, aliases)
    if options.sheet is not None:
        raise InputError(f"sheet is {quoted(options.sheet)}, but {path} is no workbook; remove it")
    return _open_text(path, names, options, aliases)


def _used(header: Header, names: Sequence[str], aliases: Aliases) -> list[int]:
    places = {at for name in names for at in headers.places_of(name, header.headings, aliases)}
    return sorted(places)


def _empty(path: Path) -> InputError:
    return InputError(f"{path} is empty; give a header and a row for each case")


def _open_workbook(
    path: Path, names: Sequence[str], options: Options, aliases: Aliases
) -> TableFile:
    sheets = read_workbook(read_bytes(path, _MOST_MEGABYTES), path, options, HEADER_WITHIN)
    tops = {sheet.name: headers.top_of(sheet.lines) for sheet in sheets if sheet.lines}
    if not tops:
        raise _empty(path)
    found = {name: headers.best_header(top, names, aliases) for name, top in tops.items()}
    most_names = max(candidate.score[0] for candidate in found.values())
    suited = [name for name, candidate in found.items() if candidate.score[0] == most_names]
    if most_names:  # a sheet of notes may mention a name, but not in a row of headings
        best_score = max(found[name].score[:2] for name in suited)
        suited = [name for name in suited if found[name].score[:2] == best_score]
    if len(suited) > 1:
        raise InputError(
            f"{path} has several sheets that may be meant ({first_few(suited)}); choose one, as "
            f"with {options.typed('sheet', suited[0])}"
        )
    chosen = suited[0]
    header = headers.read_header(tops[chosen], found[chosen].place, names, aliases)
    lines = next(sheet.lines for sheet in sheets if sheet.name == chosen)
    body = [line for line in lines if line.number > header.end]
    others = [name for name, candidate in found.items() if candidate.score[0] and name != chosen]
    warnings = []
    if others:
        warnings.append(
            f"{path.name}: the sheet {chosen!r} was read, and not {first_few(others)}; to say "
            f"which is meant, add {options.typed('sheet', chosen)}"
        )
    used = _used(header, names, aliases)
    return TableFile(
        path, header, used, aliases, options, sheet_lines=body, warnings=tuple(warnings)
    )


def _open_text(path: Path, names: Sequence[str], options: Options, aliases: Aliases) -> TableFile:
    text, warnings = read_text(path, _MOST_MEGABYTES)
    if options.most_rows is not None:
        filled_lines = re.finditer(r"(?m)^[^\w\n]*\w", text)
        if next(islice(filled_lines, options.most_rows + HEADER_WITHIN, None), None):
            raise too_many_rows(path, options)
    readings: list[tuple[headers.Candidate, str, list[Line]]] = []
    for delimiter in DELIMITERS:
        if delimiter == SPACES and any(_has_columns(found) for found, _, _ in readings):
            break  # spaces part the words of a title too, so they are the last resort
        if delimiter != "," and delimiter not in text:
            continue
        if top := _top(text, delimiter, path):
            readings.append((headers.best_header(top, names, aliases), delimiter, top))
    if not readings:
        next(split_lines(text, ",", path), None)  # which may say why no line can be read
        raise _empty(path)
    candidate, delimiter, top = max(readings, key=lambda reading: reading[0].score)
    header = headers.read_header(top, candidate.place, names, aliases)
    used = _used(header, names, aliases)
    return TableFile(
        path, header, used, aliases, options, delimiter, text, warnings=tuple(warnings)
    )


def _has_columns(candidate: headers.Candidate) -> bool:
    """Whether a delimiter has split the row of a `candidate` into several columns."""
    names, width = candidate.score[:2]
    return width > (0 if names else 1)


def _top(text: str, delimiter: str, path: Path) -> list[Line]:
    """The first lines, as far as they can be split at a delimiter that may be the wrong one."""

    def sound_lines() -> Iterable[Line]:
        with suppress(InputError):
            yield from split_lines(text, delimiter, path)

    return headers.top_of(sound_lines())
