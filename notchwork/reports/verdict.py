"""What a report says first of one case: how far to trust it, and its main results."""

import math
from fnmatch import fnmatchcase

from notchwork.cases import MeshedCase
from notchwork.kinds import kind_named
from notchwork.reports.page import Tone, counted, error_text, read_warnings
from notchwork.results import Result, Value
from notchwork.sheet import place
from notchwork.tables import text_of

_MOST_FINDINGS = 7
_GENERAL = "*state", "*weaker_part", "*safety_factor"
# The results that answer a kind's question, where those are not its first numbers or its peaks.
_ANSWERS = {
    "bolt-loosening": ("critical_slip", "slip_load", "required_preload"),
    "piston": ("end_force", "mouth_force", "leakage", "friction_power"),
    "piston-pump": ("efficiency", "flow", "torque"),
    "shaft-line": (
        *("stable", "self_excited", "utilisation", "cycle_utilisation"),
        *("natural_frequencies", "stray_frequencies"),
    ),
    "sliding-clutch": ("duty", "pv", "torque", "friction_coefficient"),
    "slipper": ("film", "least_film", "leakage", "friction_power"),
    "spindle-balance": ("permissible_torque",),
    "spindle-yoke": ("groove_stress",),
    "tapped-hole": ("safe_torque", "separation_load"),
    "valve-plate": ("film", "least_film", "leakage", "friction_power"),
}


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
    if not fem and not issubclass(kind_named(result.kind).schema, MeshedCase):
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
        meaning += f", governing, at {place(value.location, system)}"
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
    answers = [n for a in _ANSWERS.get(result.kind, ()) for n in (f"fem_{a}", a) if n in own]
    answers += [name for name in own if values[name].governing and name not in answers]
    chosen += answers or ([name for name in own if values[name].status] or own)[:3]
    return [_finding(result, name, system) for name in chosen[:_MOST_FINDINGS]]
