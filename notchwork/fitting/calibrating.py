"""Fits a table to a power law, or to an equation of `models`."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats
from models import Equation, equations
from notchwork.core.calibration import POWER_LAW, Calibration, Coefficient, Errors, Point
from notchwork.fitting import regression
from notchwork.fitting.data import conditions, covered
from notchwork.inputs import units
from notchwork.inputs.columns import Data
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.inputs.spreadsheets import Column, Spreadsheet, read_table


class _Outcome(NamedTuple):
    fit: regression.Fit
    coefficients: dict[str, Coefficient]
    observed: Floats  # in the unit of the predictions
    inputs: dict[str, tuple[Floats, str]]  # in SI units
    published: Errors | None = None


def calibrate(
    table: str | PathLike[str],
    target: str,
    inputs: str | Sequence[str] = (),
    *,
    equation: str | None = None,
    free: str | Sequence[str] = (),
    decimal: str | None = None,
) -> Calibration:
    """Fit an equation to a table of FEM or test results.

    Args:
        table: The path of a CSV or xlsx file.
        target: The column to predict.
        inputs: The columns to predict it from. They may be left out for a named equation, if the
            columns have the names of its inputs.
        equation: One of the names in `models.equations()`. The default is the power law
            C·x₁^a·x₂^b…, in the table's units.
        free: The coefficients of a named equation that are fitted; by default all.
        decimal: The table's decimal mark, "." or ",", where that is ambiguous.

    Returns:
        The coefficients, their errors, and the range in which they hold.

    Raises:
        InputError: The table cannot be read, or does not determine the coefficients.
    """
    names, free = _listed(inputs), _listed(free)
    if equation not in (None, POWER_LAW, *equations()):
        raise InputError(
            f"equation is {quoted(equation)}; {suggestion(str(equation), equations())}"
        )
    named = equations().get(equation or "")
    if not named and (free or not names):
        raise InputError(
            "a power law needs --inputs A,B, and takes no --free; or name an --equation"
        )
    names = names or list(named.inputs if named else ())
    sheet = read_table(Path(table), [target, *names], decimal)
    goal, columns = sheet.column(target), [sheet.column(name) for name in names]
    if len({id(column) for column in [goal, *columns]}) <= len(columns):
        raise InputError(
            f"target and inputs name a column twice: {target}, {', '.join(names)}; name each once"
        )
    data = Data(sheet, [goal, *columns])
    if not data.rows:
        reasons = ", ".join(data.left_out) or "the table has only a header"
        raise InputError(f'too few rows: none is usable ({reasons}); add some whose status is "ok"')
    if named:
        chosen = _assign(named, sheet, columns)
        outcome = _fit_equation(named, free, data, goal, chosen)
    else:
        chosen = dict(zip(names, columns, strict=True))
        outcome = _fit_power_law(data, goal, chosen)

    fit, observed = outcome.fit, outcome.observed
    numbers, words = conditions(data, goal, named.conditions if named else None)
    lowest = float((np.minimum(fit.fitted, fit.held_out) / observed).min())
    given = data.numbers(goal)
    columns_of_points = np.column_stack(
        [given, given * fit.fitted / observed, given * fit.held_out / observed]
    )
    return Calibration(
        format=1,
        equation=named.name if named else POWER_LAW,
        target=target if not named else goal.name,
        inputs=MappingProxyType(
            {name: column.name if named else name for name, column in chosen.items()}
        ),
        units=MappingProxyType(
            {c.name: c.unit for c in [goal, *columns]}
            if named
            else {target: goal.unit} | {name: c.unit for name, c in chosen.items()}
        ),
        coefficients=MappingProxyType(outcome.coefficients),
        fit=_errors(fit.fitted, observed),
        cross_validated=_errors(fit.held_out, observed),
        published=outcome.published,
        worst_underprediction=max(0.0, 1 - lowest),
        conservative_factor=max(1.0, 1 / lowest),
        ranges=covered(numbers | outcome.inputs, named),
        choices=MappingProxyType(words),
        rows_used=len(data.rows),
        rows_left_out=MappingProxyType(dict(data.left_out)),
        warnings=tuple(fit.warnings),
        points=tuple(
            Point(sheet.lines[row], *point)
            for row, point in zip(data.rows, columns_of_points.tolist(), strict=True)
        ),
    )


def _listed(names: str | Sequence[str]) -> list[str]:
    parts = names.split(",") if isinstance(names, str) else names
    return [name.split("[")[0].strip() for name in parts if name.strip()]


def _errors(predicted: Floats, observed: Floats) -> Errors:
    errors = predicted / observed - 1
    return Errors(float(np.abs(errors).max()), float(np.sqrt(np.mean(errors**2))))


def _fit_power_law(data: Data, goal: Column, columns: dict[str, Column]) -> _Outcome:
    if "C" in columns:
        raise InputError("an input is named C, as the power law's factor is; rename that column")
    observed = data.positive(goal)
    logs = np.column_stack(
        [np.ones(len(observed)), *(np.log(data.positive(c)) for c in columns.values())]
    )
    names = ["C", *columns]
    start = np.linalg.lstsq(logs, np.log(observed))[0]
    fit = regression.fit(lambda values: logs @ values, start, names, observed)
    triples = np.column_stack([fit.values, fit.values - fit.margins, fit.values + fit.margins])
    triples[0] = np.exp(triples[0].clip(-700, 700))
    inputs = {}
    for name, column in columns.items():
        try:
            unit = units.si_unit(column.unit or "")
            inputs[name] = data.in_si(column, unit), unit
        except InputError:  # a power law needs no meaning of a unit such as "cycles"
            inputs[name] = data.numbers(column), ""
    coefficients = {
        n: Coefficient(*triple) for n, triple in zip(names, triples.tolist(), strict=True)
    }
    return _Outcome(fit, coefficients, observed, inputs)


def _assign(equation: Equation, sheet: Spreadsheet, columns: list[Column]) -> dict[str, Column]:
    """Columns go to the equation's inputs of the same name, and the others in order."""
    by_name = {name: column for name in equation.inputs if (column := sheet.find(name))}
    others = [column for column in columns if column not in by_name.values()]
    unnamed = [name for name in equation.inputs if name not in by_name]
    if len(others) != len(unnamed) or len(columns) != len(equation.inputs):
        raise InputError(
            f"inputs is {', '.join(column.name for column in columns)}, but {equation.name} takes "
            f"{', '.join(equation.inputs)}; give a column for each, in that order"
        )
    chosen = by_name | dict(zip(unnamed, others, strict=True))
    return {name: chosen[name] for name in equation.inputs}


def _fit_equation(
    equation: Equation, free: list[str], data: Data, goal: Column, columns: dict[str, Column]
) -> _Outcome:
    known = equation.coefficients
    for name in free:
        if name not in known:
            remedy = suggestion(name, known)
            raise InputError(f"free: {equation.name} has no coefficient {quoted(name)}; {remedy}")
    free = [name for name in known if not free or name in free]
    data.positive(goal)
    observed = data.in_si(goal, equation.unit)
    inputs = {name: data.in_si(column, equation.inputs[name]) for name, column in columns.items()}

    def model(values: Floats) -> Floats:
        return np.log(equation(inputs, **dict(zip(free, values, strict=True)))) + np.zeros(
            len(observed)
        )

    start = np.array([known[name] for name in free])
    fit = regression.fit(model, start, free, observed)
    published = known if equation.published else {}
    coefficients = {
        name: Coefficient(v, v, v, published.get(name), False) for name, v in known.items()
    }
    for name, value, margin in zip(free, fit.values.tolist(), fit.margins.tolist(), strict=True):
        coefficients[name] = Coefficient(value, value - margin, value + margin, published.get(name))
    return _Outcome(
        fit,
        coefficients,
        observed,
        {name: (numbers, equation.inputs[name]) for name, numbers in inputs.items()},
        _errors(np.exp(model(start)), observed) if published else None,
    )
