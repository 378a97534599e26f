"""What a report says first of one case: how far to trust it, and its main results."""

import math
from fnmatch import fnmatchcase

from notchwork.core.results import Result, Value
from notchwork.inputs.units import format_position
from notchwork.output.descriptions import description_of
from notchwork.output.reports.page import Tone, counted, error_text, read_warnings
from notchwork.output.tables import text_of

_MOST_FINDINGS = 7
_GENERAL = "*state", "*weaker_part", "*safety_factor"


def _rounded_up(number: float) -> float:
    """To two digits, so that a bound stays one.

    >>> _rounded_up(1.04)
    1.1
    """
    scale = 10 ** (1 - math.floor(math.log10(number or 1)))
    return float(math.ceil(number * scale) / scale)


def verdict(result: Result) -> tuple[Tone, str]:
    """A colour and a sentence."""
    fem = [value for value in result.results.values() if value.status]
    warned = read_warnings(len(result.warnings))
    if not result.converged:
        if not fem:
            return "bad", f"The analysis did not finish.{warned}"
        count = sum(value.status != "converged" for value in fem)
        share = f": do not rely on {count} of {counted(len(fem), 'FEM value')}" if count else ""
        return "bad", f"Not converged{share}.{warned}"
    if not fem and not description_of(result).has_fem:
        return "caution" if warned else "good", f"Calculated; this kind needs no mesh.{warned}"
    if not fem:
        return "caution", f"Closed-form values only, not checked by FEM.{warned}"
    worst = _rounded_up(100 * max(value.error or 0 for value in fem))
    text = f"Converged: the estimated mesh error of every FEM value is within {worst:g} %."
    return "caution" if warned else "good", text + warned


def _stated(value: Value, system: str) -> str:
    if value.status == "singular":
        return "singular, with no finite value"
    text = text_of(value.value, value.unit, system)
    return f"{text} {error_text(value)}" if value.status else text


def _finding(result: Result, name: str, system: str) -> str:
    """A result with its meaning, and beside it each equation that approximates it."""
    value, meaning = result[name], result[name].label
    if value.governing and value.location:
        meaning += f", governing, at {format_position(value.location, system)}"
    beside = [
        f"{other} = {_stated(equation, system)}"
        for other, equation in result.results.items()
        if equation.approximates == name and equation.value is not None
    ]
    return "; ".join([f"{name} = {_stated(value, system)} ({meaning})", *beside])


def findings(result: Result, system: str) -> list[str]:
    """States, safety factors, the kind's answers and governing peaks; or the first numbers."""
    values = result.results
    own = [name for name, value in values.items() if value.approximates not in values]
    chosen = [name for name in own if any(fnmatchcase(name, wanted) for wanted in _GENERAL)]
    answers = [n for a in description_of(result).main_results for n in (f"fem_{a}", a) if n in own]
    answers += [name for name in own if values[name].governing and name not in answers]
    chosen += answers or ([name for name in own if values[name].status] or own)[:3]
    return [_finding(result, name, system) for name in chosen[:_MOST_FINDINGS]]
