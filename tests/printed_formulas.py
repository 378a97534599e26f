"""Evaluates the TeX of the formulas that a report prints, and holds it against the results."""

import tomllib
from fnmatch import fnmatchcase
from functools import partial

import numpy as np
from shapes import ROOT
from tex import evaluate

import notchwork
from notchwork.kinds.registry import kinds
from notchwork.kinds.running import check_case
from notchwork.output.reports.closed_forms import closed_forms, read_formulas, symbols_in

EXAMPLES = ROOT / "examples"


def stored(kind):
    path = kinds()[kind].description.formulas
    return read_formulas(path) if path else {}


class Page:
    """The printed lines of some forms, with the values of their symbols."""

    def __init__(self, result, forms, known):
        self.lines = [line.split(" = ") for form in forms for line in form.lines]
        self.values, self.names, self.used = {}, {}, set()
        numbers = dict(result.inputs)
        for outer, table in result.inputs.items():
            if isinstance(table, dict):
                numbers |= {f"{outer}.{name}": value for name, value in table.items()}
        numbers |= {name: v.value for name, v in result.results.items() if v.value is not None}
        for form in forms:
            for symbol, meaning in form.symbols.items():
                for name in meaning.replace(", or else", " or").split(" or "):
                    if symbol not in self.values and numbers.get(name) is not None:
                        self.values[symbol] = np.array(numbers[name], float)
                        self.names[symbol] = name
        self.values = known | self.values

    def value(self, symbol, **bound):
        if symbol in bound or symbol in self.values:
            self.used.add(self.names.get(symbol))
            return (self.values | bound)[symbol]
        for left, right in self.lines:
            if left == symbol:
                return evaluate(right, partial(self.value, **bound))
            if left == f"{symbol[0]}_n" and symbol[2:].isdigit():
                return evaluate(right, partial(self.value, n=int(symbol[2:]), **bound))
        raise KeyError(symbol)

    def solve(self, *unknowns):
        """Find two symbols from the two lines that are linear in them."""
        lines = [(a, b) for a, b in self.lines if set(unknowns) <= set(symbols_in(a))]

        def residuals(*guess):
            value = partial(self.value, **dict(zip(unknowns, guess, strict=True)))
            return np.transpose([evaluate(a, value) - evaluate(b, value) for a, b in lines])

        rest = residuals(0, 0)
        matrices = np.stack([residuals(1, 0) - rest, residuals(0, 1) - rest], axis=-1)
        found = np.linalg.solve(matrices, -rest[..., None])[..., 0]
        self.values |= dict(zip(unknowns, found.T, strict=True))
        self.lines = [line for line in self.lines if tuple(line) not in lines]

    def printed(self, symbol):
        """A symbol's value by its line, whatever the result is."""
        return evaluate(dict(self.lines)[symbol], self.value)

    def check(self, tolerance):
        """Hold each line whose symbols have values. Returns the names that were put to a test."""
        tested = set()
        for left, right in self.lines:
            self.used = set()
            try:
                sides = [evaluate(side, self.value) for side in (left, right)]
            except KeyError:
                continue
            np.testing.assert_allclose(*sides, tolerance, err_msg=f"{left} = {right}")
            defines = next(b for a, b in self.lines if a == left) == right
            if left in self.values or symbols_in(left) != [left] or not defines:
                tested |= self.used
        return tested


def run_example(name, changes):
    keys = tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8")) | changes
    result = notchwork.run(EXAMPLES / f"{name}.toml", fem=False, overrides=changes)
    return result, check_case(keys, EXAMPLES)[1]


def assert_each_result_has_a_formula(result, need_none=()):
    """`need_none` are patterns of results that restate an input, or come from a count or search."""
    forms = closed_forms(result)
    lacking = [
        name
        for name, value in result.results.items()
        if isinstance(value.value, float | tuple) and value.value
        if name not in result._exhibits.equations and not any(name in f.results for f in forms)
    ]
    assert [name for name in lacking if not any(fnmatchcase(name, n) for n in need_none)] == []


def assert_formulas_give_the_results(
    result, in_words=None, *, part="", unknowns=(), untested=(), tolerance=1e-5
):
    """`in_words` holds the values of the symbols that a report explains in words.

    The default tolerance is that of a search, or of a constant printed to five digits.
    """
    own = [form for form in closed_forms(result) if form.part == part]
    page = Page(result, own, in_words or {})
    if unknowns:
        page.solve(*unknowns)
    tested = page.check(tolerance)
    assert {name for form in own for name in form.results} - tested <= set(untested)
