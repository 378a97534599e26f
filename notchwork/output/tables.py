"""A result's values as rows of text, for the terminal and for reports."""

import math
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from notchwork.core.listings import Column, Listing
from notchwork.core.results import Result, Value
from notchwork.inputs.units import format_number, format_quantity, plus_minus, scale_for
from notchwork.output.descriptions import description_of

INDENT = "\N{NO-BREAK SPACE}" * 2
_USUAL_DIGITS = 4
_FEWEST_DIGITS = 2
_MOST_UNNAMED = 6  # main results of a kind that names none


class Grid(NamedTuple):
    """A table of text, perhaps with a title above it and a remark below."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str = ""
    remark: str = ""

    def without_empty_columns(self) -> "Grid":
        """The same table, less the columns in which no row has text."""
        kept = [place for place, cells in enumerate(zip(*self.rows, strict=True)) if any(cells)]
        return self._replace(
            header=[self.header[place] for place in kept],
            rows=[[row[place] for place in kept] for row in self.rows],
        )


def text_of(value: Any, unit: str, system: str) -> str:
    """A `value` in a `system` of units: a number in the SI `unit`, a list, a word or a truth."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return format_quantity(value, unit, system)
    if isinstance(value, tuple | list):
        return ", ".join(text_of(entry, unit, system) for entry in value) or "none"
    return "none" if value is None else str(value)


def value_text(value: Value, system: str) -> str:
    """A result's `value` in a `system` of units, with only the digits that its error supports.

    >>> value_text(Value(404.23e6, "Pa", "", error=0.007), "mm")
    '404 MPa'
    """
    if value.status == "singular":
        return "singular"
    if not isinstance(value.value, float):
        return text_of(value.value, value.unit, system)
    digits = _USUAL_DIGITS
    number = abs(scale_for(value.value, value.unit, system).express(value.value))
    if value.error and number:
        # The last digit is the first one that the error reaches.
        reached = math.floor(math.log10(number)) - math.floor(math.log10(number * value.error)) + 1
        digits = min(max(reached, _FEWEST_DIGITS), _USUAL_DIGITS)
    return format_quantity(value.value, value.unit, system, digits, value.rounding)


def error_text(value: Value) -> str:
    """How far a `value` can be trusted, in a few words."""
    if value.extrapolated:
        return "extrapolated"
    if value.status == "unsettled":
        return (
            "error unknown" if value.error is None else f"{plus_minus(value.error)}, not converged"
        )
    return "" if value.error is None else plus_minus(value.error)


def _gap(equation: Value, fem: Value) -> str:
    """An equation's excess over the FEM value."""
    if isinstance(equation.value, float) and isinstance(fem.value, float) and fem.value:
        return f"{100 * (equation.value / fem.value - 1):+z.1f} %"
    return ""


def value_grid(result: Result, names: Iterable[str], system: str, *, with_names: bool) -> Grid:
    """A table of values, each with the equations that approximate it in the rows below.

    Args:
        result: Where the values come from.
        names: Their names.
        system: The system of units.
        with_names: Whether to add a column of their names in JSON.
    """
    rows = []
    for name in names:
        value = result[name]
        label = f"{value.label} (highest)" if value.governing else value.label
        rows.append((label, value_text(value, system), error_text(value), "", name))
        rows += [
            (INDENT + e.label, value_text(e, system), error_text(e), _gap(e, value), other)
            for other, e in result.results.items()
            if e.approximates == name and (with_names or e.value is not None)
        ]
    header = "Result", "Value", "Error", "Against FEM", "Name"
    columns = slice(None if with_names else -1)
    return Grid(header[columns], [row[columns] for row in rows])


def _leading(result: Result, name: str) -> str:
    """The FEM result under which an equation's stands; any other result stands by itself."""
    fem_name = result[name].approximates
    return fem_name if fem_name is not None and fem_name in result.results else name


def main_names(result: Result) -> list[str]:
    """The few results that answer the kind's question."""
    wanted = result._exhibits.main_results or description_of(result).main_results
    # Without FEM, the equations that approximate a main result take its place.
    names = [
        name
        for pattern in wanted
        for name, value in result.results.items()
        if fnmatchcase(name, pattern) or fnmatchcase(value.approximates or "", pattern)
    ]
    if not wanted:
        names = [name for name, value in result.results.items() if value.status]
        names = (names or list(result.results))[:_MOST_UNNAMED]
    names += [name for name, value in result.results.items() if value.governing]
    return list(dict.fromkeys(_leading(result, name) for name in names))


def other_names(result: Result) -> list[str]:
    """The results that are neither main ones nor in a table, with those of FEM first."""
    shown = {name for listing in result._exhibits.listings for name in listing.covers}
    leading = dict.fromkeys(_leading(result, name) for name in result.results if name not in shown)
    main = main_names(result)
    return sorted((n for n in leading if n not in main), key=lambda n: not result[n].status)


def _column_texts(column: Column, system: str) -> list[str]:
    """The heading, then the cells, all in one unit."""
    sizes = [abs(cell) for cell in column.cells if isinstance(cell, float | int)]
    scale = scale_for(max(sizes, default=0.0), column.unit, system)
    cells = [
        format_number(scale.express(cell)) if isinstance(cell, float | int) else cell or ""
        for cell in column.cells
    ]
    return [scale.label(column.heading), *cells]


def listing_grid(listing: Listing, system: str, *, with_names: bool) -> Grid:
    """A `listing` as text in a `system` of units; `with_names` adds the names in JSON."""
    header, *rows = zip(*(_column_texts(column, system) for column in listing.columns), strict=True)
    names = f"Names in JSON: {', '.join(listing.covers)}." if with_names and listing.covers else ""
    return Grid(header, rows, listing.title, names)


def main_grids(result: Result, system: str, *, with_names: bool) -> list[Grid]:
    """The few values and tables of a `result` that matter most, in a `system` of units.

    `with_names` adds their names in JSON.
    """
    listings = [listing for listing in result._exhibits.listings if listing.is_main]
    return [
        value_grid(result, main_names(result), system, with_names=with_names),
        *(listing_grid(listing, system, with_names=with_names) for listing in listings),
    ]


def other_grids(result: Result, system: str) -> list[Grid]:
    """All of a `result` that `main_grids` leaves out, in a `system` of units."""
    listings = [listing for listing in result._exhibits.listings if not listing.is_main]
    return [
        value_grid(result, other_names(result), system, with_names=True),
        *(listing_grid(listing, system, with_names=True) for listing in listings),
    ]
