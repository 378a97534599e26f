"""Tells a table's data from its summaries, comments and footers."""

import math
import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from notchwork.inputs.errors import InputError, quoted
from notchwork.inputs.numerals import split_number
from notchwork.inputs.tables.cells import Cell, Line, is_blank, is_numeric, is_text
from notchwork.inputs.tables.headers import Header

_LEAST = r"min(?:imum|imo|imal)?|mínimo|kleinstwert|最小值?値?|최소값?|мин(?:имум)?"
_MOST = r"max(?:imum|imo|imal)?|máx(?:imo)?|massimo|größtwert|最大值?値?|최대값?|макс(?:имум)?"
_TOTAL = (
    r"(?:grand |sub|sub-|sub |sous-)?total[es]?|sum|somme|suma|somma|soma|summa|totaal"
    r"|(?:zwischen|gesamt|teil)?(?:summe|ergebnis)|gesamt|合計|合计|総計|总计|小計|小计|集計|합계|소계|итого?|сумма"
)
_MEAN = (
    r"mean|average|avg|ave|median|mittel(?:wert)?|durchschnitt|moyenne|m[eé]di(?:a|an[ae])|promedio"
    r"|gemiddelde|medel(?:värde)?|średnia|平均[値值]?|中央値|평균|среднее"
)
_SPREAD = (
    r"(?:std|stand(?:ard)?|st)[ ._-]*(?:dev(?:iation)?|err(?:or)?)|std|s\.?d|deviation"
    r"|variance?|varianz|range"
    r"|st(?:d|andard)?[ .]*abw(?:eichung)?|[eé]cart[ -]type"
    r"|desv(?:iaci[oó]n|io)?(?:[ .]+\w+)?|deviazione(?: standard)?"
    r"|spannweite|coefficient of variation|cov|count|anzahl"
    r"|標準偏差|标准差|标准偏差|分散|표준 ?편차"
)
SUMMARY_WORD = re.compile(f"{_LEAST}|{_MOST}|{_TOTAL}|{_MEAN}|{_SPREAD}", re.IGNORECASE)
# Alone, or with a few words such as "value", "(n = 8)", or the name of the group that it sums up.
_SUMMARY = re.compile(
    rf"(?:(?:overall|group|arithmetic|sample) )?(?:{SUMMARY_WORD.pattern})\.?"
    r"(?: ?values?| ?wert)?(?: ?\(.*\))? ?[:=]?"
    rf"|.{{1,40}} (?:{_TOTAL}|{_MEAN}):?"
    rf"|(?:{_TOTAL}|mean|average|mittelwert|moyenne)(?: of| for|,|:)? .{{1,40}}",
    re.IGNORECASE,
)
_EXTREME = re.compile(rf"(?:(?P<least>{_LEAST})|{_MOST})\.?", re.IGNORECASE)
_COMMENT = re.compile(r"#|//|\*\*|[%;!]")
# Such as "# 6"; or a name in Markdown's bold.
_SPECIMEN = re.compile(r"#(?: ?\d[\w./-]*|\w[\w./-]*)|\*\*\w[^*]*\*\*.*")


class Skipped(NamedTuple):
    """A row that is not data: its `line`, the `reason` in a few words, and how it `starts`."""

    line: int
    reason: str
    starts: str

    def __str__(self) -> str:
        return f"line {self.line} ({self.reason}: {quoted(self.starts)})"


def sort_rows(
    body: Sequence[Line], header: Header, used: Collection[int]
) -> tuple[list[Line], list[Skipped]]:
    """Part the `body` under a `header` into data and the rest, by the columns at `used` places.

    A row that is neither plainly data nor plainly something else counts as data, so that its
    cells are refused when they are read.
    """
    numeric = [
        place
        for place in used
        if header.headings[place].unit or _is_mostly_numeric([line.cell(place) for line in body])
    ]
    worded = [place for place in used if place not in numeric]
    last_data = max(
        (index for index, line in enumerate(body) if _holds_data(line, numeric, worded)), default=-1
    )
    data: list[Line] = []
    skipped: list[Skipped] = []
    for index, line in enumerate(body):
        reason = _reason(line, header, numeric, worded, data, is_trailing=index > last_data)
        if reason:
            skipped.append(skip(line, reason))
        else:
            data.append(line)
    return data, skipped


def _is_mostly_numeric(cells: Sequence[Cell]) -> bool:
    numbers = sum(map(is_numeric, cells))
    return numbers > 0 and numbers >= sum(map(is_text, cells))


def skip(line: Line, reason: str) -> Skipped:
    """The record of a `line` that is skipped for a `reason`."""
    return Skipped(line.number, reason, str(_first(line)[1]))


def _first(line: Line) -> tuple[int, Cell]:
    return next((place, cell) for place, cell in enumerate(line.cells) if cell != "")


def _holds_data(line: Line, numeric: Sequence[int], worded: Sequence[int]) -> bool:
    label = _first(line)[1]
    if isinstance(label, str) and label.endswith(":"):  # such as "Samples:, 400"
        return False
    if any(is_numeric(line.cell(place)) for place in numeric):
        return True
    has_remark = any(is_text(line.cell(place)) for place in numeric)
    return not has_remark and sum(line.cell(place) != "" for place in worded) > 1


def _reason(
    line: Line,
    header: Header,
    numeric: Sequence[int],
    worded: Sequence[int],
    above: Sequence[Line],
    *,
    is_trailing: bool,
) -> str | None:
    """Why a row is no data, or None if it is."""
    if any(line.cells == own.cells for own in header.lines):
        return "a repeated header"
    if line.is_total or _is_summary(line, numeric, worded, above):
        return "a summary"
    place, label = _first(line)
    has_numbers = any(is_numeric(line.cell(at)) for at in numeric)
    if isinstance(label, str) and _COMMENT.match(label):
        is_name = place not in numeric and _SPECIMEN.fullmatch(label) and not line.is_short
        if not is_name:
            return "a comment"
    if len(header.headings) == 1 or (has_numbers and not is_trailing):
        return None
    is_alone = sum(cell != "" for cell in line.cells) == 1
    # One word in a column of words is a case that keeps the base case's other values.
    is_case = is_alone and place in worded and not line.is_short
    if is_trailing:
        is_remark = is_text(label) and not (is_case and " " not in str(label))
        return "a footer" if is_remark and above else None
    return "a remark" if is_alone and is_text(label) and not is_case else None


def _is_summary(
    line: Line, numeric: Sequence[int], worded: Sequence[int], above: Sequence[Line]
) -> bool:
    last_number = max((at for at in numeric if is_numeric(line.cell(at))), default=len(line.cells))
    for place, cell in enumerate(line.cells[:last_number]):
        if isinstance(cell, str) and cell[:1].isalpha() and _SUMMARY.fullmatch(cell):
            return place not in worded or _sums_up(line, cell, numeric, above)
    return False


def _sums_up(line: Line, label: str, numeric: Sequence[int], above: Sequence[Line]) -> bool:
    """Whether a row with a summary's name in a column that is read, such as a title, is one.

    A case called "max" or "mean load" is data, unless it just repeats the extremes above it.
    """
    extreme = _EXTREME.fullmatch(label)
    if not extreme:
        return bool(SUMMARY_WORD.fullmatch(label.rstrip(".:"))) and len(above) > 1
    choose = min if extreme["least"] else max
    return len(above) > 1 and all(
        is_blank(line.cell(at))
        or _value(line.cell(at)) == choose(_value(row.cell(at)) for row in above)
        for at in numeric
    )


def _value(cell: Cell) -> float:
    try:
        return cell if isinstance(cell, float) else split_number(str(cell))[0]
    except InputError:
        return math.nan
