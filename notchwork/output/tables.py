"""A result as rows of text, for the terminal and for reports."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from notchwork.core.results import Result, Value
from notchwork.inputs.units import format_quantity, plus_minus


class Grid(NamedTuple):
    """A table of text."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]


class FemRow(NamedTuple):
    """An FEM value beside an equation's. The gap is the equation's excess over FEM."""

    result: str
    fem: str
    error: str
    equation: str
    value: str
    gap: str


def text_of(value: Any, unit: str, system: str) -> str:
    """A value of any type, for people to read."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return format_quantity(value, unit, system)
    if isinstance(value, tuple | list):
        return ", ".join(text_of(entry, unit, system) for entry in value) or "none"
    return "none" if value is None else str(value)


def _gap(equation: Value, fem: Value) -> str:
    if isinstance(equation.value, float) and isinstance(fem.value, float) and fem.value:
        return f"{100 * (equation.value / fem.value - 1):+.1f} %"
    return ""


def _error(value: Value) -> str:
    text = "unknown" if value.error is None else plus_minus(value.error)
    return {"converged": text, "unsettled": f"{text}, not converged"}.get(value.status or "", "")


def _comparisons(result: Result, system: str) -> list[FemRow]:
    """A row for each FEM value, and one more for each further equation that approximates it."""
    rows = []
    for name, fem in result.results.items():
        if not fem.status:
            continue
        own = (
            f"{name} (governs)" if fem.governing else name,
            "singular" if fem.status == "singular" else text_of(fem.value, fem.unit, system),
            _error(fem),
        )
        beside = [
            (other, text_of(value.value, value.unit, system), _gap(value, fem))
            for other, value in result.results.items()
            if value.approximates == name
        ]
        for index, equation in enumerate(beside or [("", "", "")]):
            rows.append(FemRow(*(("", "", "") if index else own), *equation))
    return rows


def _closed_forms(result: Result, system: str) -> list[tuple[str, str, str]]:
    """Name, value and meaning of each result that stands beside no FEM value."""
    return [
        (name, text_of(value.value, value.unit, system), value.label)
        for name, value in result.results.items()
        if not value.status and value.approximates not in result.results
    ]


def grids(result: Result, system: str) -> list[Grid]:
    """The FEM values beside their equations, then the other closed forms."""
    return [
        Grid(("Result", "FEM", "Error", "Equation", "Value", "Gap"), _comparisons(result, system)),
        Grid(("Result", "Value", "Meaning"), _closed_forms(result, system)),
    ]
