"""Evaluates the TeX that reports print, so that a formula can be held against the code."""

import re
from functools import reduce

import numpy as np

_TOKEN = re.compile(r"\\mathrm\{\w+\}|\\[a-z]+|[^\W\d_](?:_\{\w+\}|_\w)?|\d+\.?\d*|\S")
_CONSTANTS = {"π": np.pi, r"\mathrm{mm}": 1e-3, r"\mathrm{MPa}": 1e6}
_PLAIN = "sin", "cos", "tan", "arcsin", "arccos", "sinh", "cosh", "tanh", "exp", "sqrt"
_FUNCTIONS = {f"\\{name}": getattr(np, name) for name in _PLAIN} | {
    r"\ln": np.log,
    r"\max": lambda *of: reduce(np.maximum, of) if of[1:] else np.max(of),
    r"\min": lambda *of: reduce(np.minimum, of) if of[1:] else np.min(of),
}
_PAIRS = {"(": ")", "{": "}", "|": "|", r"\langle": r"\rangle"}
_ENDS = {"", "+", "-", ",", ")", "}", r"\rangle", r"\mathrm{d}"}


def evaluate(tex, value_of):
    """`value_of` gives a symbol's value. Sums and means run over all entries of an array.

    An integral's variable is a column, so that the other symbols may be rows.
    """
    tokens = _TOKEN.findall(re.sub(r"\\left|\\right(?![a-z])|\\,", " ", tex))
    reader = _Reader([*tokens, ""], value_of)
    value = reader.sum()
    assert reader.tokens == [""], tex
    return value


class _Reader:
    def __init__(self, tokens, value_of):
        self.tokens, self.value_of, self.in_bars = tokens, value_of, False

    def take(self, token):
        return self.tokens[0] == token and self.tokens.pop(0)

    def sum(self):
        total = 0 if self.tokens[0] == "-" else self.product()
        while sign := self.take("+") or self.take("-"):
            total = total + (1 if sign == "+" else -1) * self.product()
        return total

    def product(self):
        value = self.power()
        while self.tokens[0] not in _ENDS and not (self.in_bars and self.tokens[0] == "|"):
            value = value / self.power() if self.take("/") else value * self.power()
        return value

    def power(self):
        value = self.atom()
        return value ** self.atom() if self.take("^") else value

    def atom(self):
        token = self.tokens.pop(0)
        if token in _PAIRS:
            self.in_bars = token == "|"
            inner, self.in_bars = self.sum(), False
            assert self.take(_PAIRS[token])
            return {"|": np.abs, r"\langle": np.mean}.get(token, np.asarray)(inner)
        if token in _FUNCTIONS:
            closing, arguments = _PAIRS[self.tokens.pop(0)], [self.sum()]
            while self.take(","):
                arguments.append(self.sum())
            assert self.take(closing)
            return _FUNCTIONS[token](*arguments)
        if token == r"\frac":
            return self.atom() / self.atom()
        if token == r"\sum":
            return np.sum(self.product())
        if token == r"\int":
            return self.integral()
        if token[0].isdigit():
            return float(token)
        return _CONSTANTS[token] if token in _CONSTANTS else self.value_of(token)

    def integral(self):
        low, high = self.take("_") and self.atom(), self.take("^") and self.atom()
        variable = self.tokens[self.tokens.index(r"\mathrm{d}") + 1]
        points, weights = np.polynomial.legendre.leggauss(24)
        outer, column = self.value_of, (low + (high - low) * (points + 1) / 2)[:, None]
        self.value_of = lambda symbol: outer(symbol, **{variable: column})
        integrand, self.value_of = self.product(), outer
        del self.tokens[:2]
        return (high - low) / 2 * weights @ integrand
