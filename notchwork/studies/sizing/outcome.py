"""What a search gives back, and its wording."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal

from notchwork.core.nested_keys import value_at
from notchwork.core.results import FORMAT, Result
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.output.reports.page import counted
from notchwork.output.tables import Grid
from notchwork.studies.labels import inline
from notchwork.studies.sizing.crossing import Found, Stretch
from notchwork.studies.sizing.goals import OBJECTIVE, Trial
from notchwork.studies.sizing.trials import Trials
from notchwork.studies.sizing.variables import Choices, Range

_ACTIVE = 0.02  # a margin below this holds an optimum where it is
_MOST_LISTED = 4


@dataclass(frozen=True)
class Sizing:
    """The outcome of a search, in SI units.

    Attributes:
        outcome: "found"; "all" if the whole range passes; or "none" if nothing in it does.
        summary: The answer in a sentence.
        sized: The answer's value of each varied and derived key; a word is as it was given.
            Empty if nothing passes. If all passes, it is the value with the least margin.
        result: That of the answer, or else of the design that comes nearest to passing.
        blocking: The checks and targets that keep the answer from being better, or from existing.
        crossings: With one key, how often its range or list turns between passing and failing.
        findings: Further sentences on the answer, and on its evidence.
        warnings: Why the answer may not be what is wanted.
        fem_runs: How many designs were run in full, those from the store included.
        case_file: The path of the case that was written with the answer, if one was.
    """

    outcome: Literal["found", "all", "none"]
    summary: str
    sized: Mapping[str, Any]
    result: Result
    blocking: tuple[str, ...]
    crossings: int
    findings: tuple[str, ...]
    warnings: tuple[str, ...]
    fem_runs: int
    case_file: Path | None = None
    _stretches: Grid = field(default=Grid((), ()), repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return {
            "format": FORMAT,
            "sized": dict(self.sized),
            "outcome": self.outcome,
            "summary": self.summary,
            "blocking": list(self.blocking),
            "crossings": self.crossings,
            "findings": list(self.findings),
            "warnings": list(self.warnings),
            "fem_runs": self.fem_runs,
            "result": self.result.to_dict(),
        }


def _troubles(trials: Mapping[str, Trial]) -> list[str]:
    """Why each margin keeps its trial from passing, from the `trials` by the margins' names."""
    texts = []
    doubted: dict[str, list[str]] = {}
    for name, trial in trials.items():
        margin = trial.margins[name]
        if margin.status == "doubtful":
            doubted.setdefault((*margin.doubts, "it is not known")[0], []).append(margin.label)
        else:
            texts.append(margin.label)
    for doubt, (first, *others) in doubted.items():
        more = f" and {counted(len(others), 'other check')}" if others else ""
        texts.append(f"{first}{more}, in doubt since {doubt}")
    return texts


def _stretch_row(trials: Trials, stretch: Stretch) -> tuple[str, ...]:
    (variable,) = trials.variables
    values = [str(variable.typed(trial.point[0])) for trial in stretch.trials]
    ends = dict.fromkeys([values[0], values[-1]])
    is_short_list = isinstance(variable, Choices) and len(values) <= _MOST_LISTED
    span = ", ".join(values) if is_short_list else " to ".join(ends)
    middle = stretch.trials[len(values) // 2]
    why = middle.refusal or "; ".join(_troubles(stretch.blocking))
    return span, "FAIL" if stretch.status == "fail" else stretch.status, why


def _blocking(found: Found) -> dict[str, Trial]:
    """The names of the margins that block, each with a trial that shows it."""
    best = found.best
    if best.status != "pass":
        return dict.fromkeys(best.blocking, best)
    if found.edge:
        return dict.fromkeys(found.edge.outside.blocking, found.edge.outside)
    if found.stretches:
        return {}
    return {name: best for name, margin in best.margins.items() if margin.size < _ACTIVE}


def _listed(texts: Iterable[str]) -> str:
    listed = [inline(text) for text in texts]
    more = [f"and {len(listed) - _MOST_LISTED} more"] if len(listed) > _MOST_LISTED else []
    return "; ".join([*listed[:_MOST_LISTED], *more])


def _goal(trials: Trials) -> tuple[str, str]:
    """What a design does if it passes: after a singular, and after a plural."""
    goals = trials.goals
    targets = " and ".join(map(str, goals.targets))
    if not goals.with_checks:
        return f"meets {targets}", f"meet {targets}"
    return (f"passes with {targets}", f"pass with {targets}") if targets else ("passes", "pass")


def _nothing_passes(trials: Trials, found: Found) -> list[str]:
    blockers = _listed(_troubles(_blocking(found)))
    nearest = trials.describe(found.best.point)
    subject = "Nothing in the range" if found.stretches else "No design was found that"
    lines = [f"{subject} {_goal(trials)[0]}. What blocks: {blockers}."]
    if found.best.status == "doubtful":
        remedy = "" if trials.plan.fem else " A search with FEM may lift the doubt."
        return [*lines, f"With {nearest} nothing fails, but a doubt is no pass.{remedy}"]
    return [*lines, f"The nearest is {nearest}. Widen the range, or change another key."]


def _along_one_key(trials: Trials, found: Found, crossings: int) -> list[str]:
    (variable,) = trials.variables
    answer = trials.describe(found.best.point)
    passes, plural = _goal(trials)
    is_whole = all(stretch.status == "pass" for stretch in found.stretches)
    possible = "" if is_whole else "possible "
    blockers = _listed(_troubles(_blocking(found)))
    if isinstance(variable, Choices):
        lines = [f"{answer} is the first choice that {passes}."]
        if blockers:
            lines.append(f"What blocks the one before it: {blockers}.")
        if not found.edge:
            whole = f"All the choices {plural}. " if is_whole else ""
            lines.append(f"{whole}It is the first of the list, so one before it may do too.")
    elif found.edge is None:
        return [
            f"All {possible}values of {variable.key.name} in the range {plural}.",
            f"The margin is least at {answer}. To find the limit, widen the range.",
        ]
    else:
        is_lower_end = found.edge.outside.point < found.edge.inside.point
        extreme, side = ("smallest", "below") if is_lower_end else ("largest", "above")
        count = sum(stretch.status == "pass" for stretch in found.stretches)
        among = "value" if count == 1 else "value of one stretch"
        reason = blockers or found.edge.outside.refusal
        lines = [f"{answer} is the {extreme} {among} that {passes}."]
        lines.append(f"What blocks {side} it: {reason}.")
        if found.best.point != found.edge.inside.point:
            lines.append(
                "FEM confirms this value. The limit itself is predicted at "
                f"{variable.typed(found.edge.inside.point[0])}."
            )
    if crossings > 1:
        lines.append(
            f"There are {crossings} crossings between passing and failing, and this is the first. "
            "For another, narrow the range, or use maximise."
        )
    return lines


def _at_optimum(trials: Trials, found: Found) -> list[str]:
    goal = trials.goals.objective
    assert goal
    extreme = "least" if goal.sign > 0 else "greatest"
    answer = trials.describe(found.best.point)
    lines = [f"{answer} gives the {extreme} {goal.name} that {_goal(trials)[0]}."]
    if blockers := _listed(_troubles(_blocking(found))):
        lines.append(f"What blocks a better one: {blockers}.")
    for variable, value in zip(trials.variables, found.best.point, strict=True):
        if not isinstance(variable, Range):
            continue
        if value in (variable.low, variable.high):
            lines.append(
                f"{variable.key.name} is at the end of its range; a wider one may be better."
            )
        for steps in -2, 2:
            point = tuple(
                variable.rounded(value, steps) if other is variable else x
                for other, x in zip(trials.variables, found.best.point, strict=True)
            )
            beside = trials.closed(point)
            if beside.refusal:
                lines.append(f"Just beside it, the part is impossible: {beside.refusal}.")
            elif beside.status == "doubtful" and not trials.plan.fem:
                doubts = _troubles(dict.fromkeys(beside.blocking, beside))
                lines.append(f"Just beside it: {_listed(doubts)}.")
    return list(dict.fromkeys(lines))


def _evidence(trials: Trials, result: Result) -> str:
    if not trials.plan.fem:
        return "It rests on equations alone, with their known errors counted against it."
    sort = "FEM run" if any(value.status for value in result.results.values()) else "full run"
    reused = len(trials.runs) - trials.computed
    stored = f" ({reused} from the store)" if reused else ""
    return (
        f"It took {counted(len(trials.runs), sort)}{stored}, with the stated errors counted "
        "against it. The rest of the range is predicted from them and the closed forms."
    )


def _warnings(trials: Trials, found: Found, result: Result) -> list[str]:
    lines = list(trials.plan.warnings)
    if not found.is_settled:
        lines.append(
            f"the search stopped after {len(trials.runs)} FEM runs, so a better answer may exist; "
            "search again in a narrow range round this one"
        )
    if found.best.status == "pass" and result.verdict.status in ("fail", "doubtful"):
        lines.append(f"the target is met, but the part does not pass. {result.verdict.summary}")
    if not set(found.best.margins) - {OBJECTIVE}:
        lines.append("the case has no check and no target, so nothing limits this design")
    return lines


def conclude(trials: Trials, found: Found) -> Sizing:
    """The outcome of the search that made these `trials`, and has `found` an end."""
    best = found.best
    if best.refusal:
        raise InputError(
            f"no design can be run. With {trials.describe(best.point)}: {best.refusal}"
        )
    result = trials.result(best.point)
    decided = [s.status for s in found.stretches if s.status in ("pass", "fail")]
    crossings = sum(first != second for first, second in pairwise(decided))
    outcome: Literal["found", "all", "none"] = "found"
    if best.status != "pass":
        outcome = "none"
        summary, *findings = _nothing_passes(trials, found)
    elif trials.goals.objective:
        summary, *findings = _at_optimum(trials, found)
    else:
        summary, *findings = _along_one_key(trials, found, crossings)
        if found.edge is None and isinstance(trials.variables[0], Range):
            outcome = "all"
    changes = trials.changes(best.point) if best.status == "pass" else {}
    sized = {
        name: value_at(result.inputs, name) if trials.plan.key(name).quantity else typed
        for name, typed in changes.items()
    }
    derived = list(changes)[len(trials.variables) :]
    if derived:
        findings.insert(0, f"It follows that {', '.join(_derived(trials, result, derived))}.")
    header = trials.variables[0].key.name, "Predicted" if trials.plan.fem else "Outcome", "Why"
    return Sizing(
        outcome,
        summary,
        MappingProxyType(sized),
        result,
        tuple(_blocking(found)),
        crossings,
        (*findings, _evidence(trials, result)),
        tuple(_warnings(trials, found, result)),
        len(trials.runs),
        _stretches=Grid(header, [_stretch_row(trials, stretch) for stretch in found.stretches]),
    )


def _derived(trials: Trials, result: Result, names: Iterable[str]) -> list[str]:
    return [
        f"{name} = {format_quantity(value_at(result.inputs, name), trials.plan.key(name).unit)}"
        for name in names
    ]
