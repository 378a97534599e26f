"""The formulas of closed forms that have no coefficients to calibrate, from formulas.toml.

Empirical equations bring their own, from `models`. docs/report.md describes the files.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from notchwork.core.results import Result
from notchwork.output.descriptions import description_of

# A command or upright text, which is skipped; or a letter with its subscript.
_SYMBOL = re.compile(r"\\mathrm\{\w+\}|\\[a-z]+|([^\W\d_](?:_\{\w+\}|_\w)?)")


class ClosedForm(NamedTuple):
    """Lines of TeX, the results that they give, their symbols, their source and their range."""

    title: str
    results: list[str]
    lines: list[str]
    symbols: dict[str, str]
    source: str
    holds: str
    part: str  # of a kind that is made of others


@cache
def read_formulas(path: Path) -> dict[str, Any]:
    """The content of the formulas.toml at `path`."""
    return tomllib.loads(path.read_text(encoding="utf-8"))


def symbols_in(tex: str) -> list[str]:
    r"""Each symbol of the formula `tex` once, in order.

    >>> symbols_in(r"F_{sep} = \frac{F_0}{1 - φ} \mathrm{mm}")
    ['F_{sep}', 'F_0', 'φ']
    """
    return list(dict.fromkeys(filter(None, _SYMBOL.findall(tex))))


def _is(found: Any, wanted: bool | str | list[str]) -> bool:
    if isinstance(wanted, bool):
        return bool(found) == wanted
    return found in wanted if isinstance(wanted, list) else bool(found == wanted)


def _input(inputs: Mapping[str, Any], name: str) -> Any:
    """An input by its dotted name; of a list of tables, whether any has the key."""
    outer, _, inner = name.partition(".")
    found = inputs[outer]
    if not inner or not found:
        return found
    return any(table[inner] for table in found) if isinstance(found, list) else found[inner]


def _forms(result: Result, path: Path, part: str) -> Iterator[ClosedForm]:
    prefix = part and f"{part}_"
    meanings = {
        symbol: prefix + text if prefix + text.split(",")[0] in result.results else text
        for symbol, text in read_formulas(path).get("symbols", {}).items()
    }
    given = [n for n, v in result.results.items() if not v.status and v.value not in (None, ())]

    def value(name: str) -> Any:
        is_input = name.partition(".")[0] in result.inputs
        return _input(result.inputs, name) if is_input else result[prefix + name].value

    for form in read_formulas(path).get("forms", ()):
        names = [n for n in given if any(fnmatchcase(n, prefix + r) for r in form["results"])]
        if names and all(_is(value(n), wanted) for n, wanted in form.get("when", {}).items()):
            used = symbols_in(" ".join(form["lines"]))
            symbols = {symbol: text for symbol, text in meanings.items() if symbol in used}
            lines, source, holds = form["lines"], form["source"], form["holds"]
            yield ClosedForm(form["title"], names, lines, symbols, source, holds, part)


def closed_forms(result: Result) -> list[ClosedForm]:
    """The closed forms that gave one of the values of a `result`, and suit its choices."""
    own = description_of(result).formulas
    if own is None:
        return []
    parts = {part: own.parent / name for part, name in read_formulas(own).get("parts", {}).items()}
    files = {"": own} | parts
    return [form for part, path in files.items() for form in _forms(result, path, part)]
