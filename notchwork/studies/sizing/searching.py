"""Sizes a part of any kind."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from notchwork.core.kind import Kind
from notchwork.core.nested_keys import find_key, is_nested, with_changes
from notchwork.core.validation import check_keys
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import display_unit
from notchwork.kinds.registry import kind_named
from notchwork.kinds.running import Source, folder_of, read_source
from notchwork.output import folders
from notchwork.studies.derived import Derivation
from notchwork.studies.plan import Plan
from notchwork.studies.previous_version import keep_earlier, notice_of_upgrade
from notchwork.studies.sizing import report
from notchwork.studies.sizing.crossing import Found, find_crossing, find_first_choice
from notchwork.studies.sizing.goals import UNCHECKED, Goals, Objective
from notchwork.studies.sizing.optimum import find_optimum, sample_points
from notchwork.studies.sizing.outcome import Sizing, conclude
from notchwork.studies.sizing.trials import Trials
from notchwork.studies.sizing.variables import Choices, Variable, Vary, read_variables
from notchwork.studies.store import STORE, Store, open_store
from notchwork.studies.targets import Target

_DIGITS_WITH_FEM = 3  # a fourth would be lost in the mesh error
_DIGITS_WITHOUT_FEM = 4
_USUAL_TOLERANCE = 0.01  # of a kind that has no mesh


def size(
    case: Source,
    vary: Vary,
    *,
    until: str | Sequence[str] = (),
    minimise: str | None = None,
    maximise: str | None = None,
    derive: Mapping[str, str] | None = None,
    fem: bool = True,
    overrides: Mapping[str, Any] | None = None,
    out: str | PathLike[str] | None = None,
    units: str = "mm",
    progress: Callable[[str], None] | None = None,
    announce: Callable[[str], None] | None = None,
) -> Sizing:
    """Find the value of a key at which a part turns to pass, or the best design that passes.

    Args:
        case: The path of a TOML file, or a mapping of its keys.
        vary: One to four texts such as "radius=1 mm..8 mm" or "thread=M6,M8,M10"; or a mapping
            from each key to such a range, or to a list of choices.
        until: Targets such as "kt_tension<=2.2". They take the place of the checks, unless
            something is made least or greatest.
        minimise: The result or key to make least. Two or more keys need this or `maximise`.
        maximise: The result or key to make greatest.
        derive: Keys that follow from others, as in {"radius": "0.1 * small_diameter"}.
        fem: If false, the answer rests on closed forms and calibrated equations.
        overrides: Keys that replace the case's own.
        out: A folder for sized.toml, the report, and the FEM runs, which later calls reuse.
        units: The system of units of the report: "mm", "SI", "kgf" or "US".
        progress: Is called with a line of text at each step.
        announce: Is told before any work if another version's cases in `out` cannot be reused.

    Returns:
        The answer in SI units, with its result. If nothing passes, `sized` is empty.

    Raises:
        InputError: The case, a range, a target or the folder cannot be used.

    >>> bar = {"kind": "u-groove", "large_diameter": "60 mm", "small_diameter": "40 mm"}
    >>> found = size(bar, "radius=1 mm..8 mm", until="kt_torsion<=1.6", fem=False)
    >>> round(found.sized["radius"], 4)
    0.0038
    """
    display_unit("", units)
    keys, warnings = read_source(case)
    if "case" in keys and "kind" not in keys:
        raise InputError("this is a study, not a case; give the file of its base case")
    base = with_changes(keys, overrides or {})
    kind = kind_named(base.get("kind"))
    variables = read_variables(kind, vary, _DIGITS_WITH_FEM if fem else _DIGITS_WITHOUT_FEM)
    objective = _objective(kind, variables, minimise, maximise)
    texts = [until] if isinstance(until, str) else until
    targets = tuple(Target.read(text, "until") for text in texts)
    goals = Goals(bool(objective) or not targets, targets, objective)
    derivation = Derivation(kind, derive or {})
    plan = Plan(kind, base, [], folder_of(case), fem, 0.0, tuple(warnings), derivation)
    trials = Trials(plan, variables, goals, progress or (lambda _: None))
    tolerance = _check_search(trials)

    directory = None if out is None else Path(out)
    with _store_in(directory, plan, units, announce) as trials.store:
        found = _search(trials, tolerance)
        sizing = conclude(trials, found)
        if directory is None:
            return sizing
        messages = report.save(sizing, trials, found.best, directory, units)
    case_file = directory / report.CASE if sizing.sized else None
    return replace(sizing, warnings=(*sizing.warnings, *messages), case_file=case_file)


def _objective(
    kind: Kind, variables: Sequence[Variable], minimise: str | None, maximise: str | None
) -> Objective | None:
    if minimise and maximise:
        raise InputError("minimise and maximise are both given; keep one of them")
    name = (minimise or maximise or "").strip()
    if not name and len(variables) > 1:
        raise InputError(
            f"with {len(variables)} keys, many designs may pass; say which is best by minimise or "
            f"maximise, with a result or a key such as {variables[0].key.name}"
        )
    if not name:
        return None
    sign = 1.0 if minimise else -1.0
    try:
        key = find_key(kind.schema, name)
    except InputError:
        return Objective(name, sign, is_key=False)
    return Objective(key.name, sign, is_key=True)


def _check_search(trials: Trials) -> float:
    """Refuse, before any FEM run, a search that cannot work. Returns the case's mesh tolerance."""
    plan, variables = trials.plan, trials.variables
    assert plan.derivation
    names = [variable.key.name for variable in variables]
    if both := set(names) & set(plan.derivation.names):
        raise InputError(f"{both.pop()} is both in vary and in derive; keep one")
    points = sample_points(variables)
    middle = points[len(points) // 2]
    plan.keys(trials.changes(middle))  # refuses an entry that a list lacks
    possible = [point for point in points if not trials.closed(point).refusal]
    if not possible:
        refusal = trials.closed(middle).refusal
        raise InputError(f"no design can be run. With {trials.describe(middle)}: {refusal}")
    sound = plan.keys(trials.changes(possible[0]))
    for variable in variables:
        if isinstance(variable, Choices) and not is_nested(variable.key.name):
            changes = [{variable.key.name: value} for value in variable.values]
            check_keys(plan.kind.schema, sound, changes, plan.folder)

    result = trials.result(possible[0])
    goal = trials.goals.objective
    if goal and goal.is_key and goal.name not in trials.changes(middle):
        if goal.name in trials.values:  # such as a torque that a kind works out if it is not given
            trials.goals = replace(trials.goals, objective=replace(goal, is_key=False))
            trials.closed_forms.clear()
            return _check_search(trials)
        if len({trials.closed(point).cost for point in possible}) == 1:
            raise InputError(f"{goal.name} does not change; vary it too, or name another objective")
    if not plan.fem:
        trials.goals.require_results(trials.values, with_fem=False)
    if not goal and all(UNCHECKED in trials.closed(point).margins for point in possible):
        keys = dict.fromkeys(k for keys in result._exhibits.unchecked_keys.values() for k in keys)
        remedy = f", or give {', '.join(keys)} for a check" if keys else ""
        raise InputError(
            "the case has no check that could pass; "
            f'give a target by until, as in "{_sample_target(trials)}"{remedy}'
        )
    return float(result.inputs.get("tolerance", _USUAL_TOLERANCE))


def _sample_target(trials: Trials) -> str:
    names = (name for name in trials.plan.kind.main_results if name.isidentifier())
    return f"{next(names, 'RESULT')}<=VALUE"


@contextmanager
def _store_in(
    directory: Path | None, plan: Plan, system: str, announce: Callable[[str], None] | None
) -> Iterator[Store | None]:
    """The store of a sweep or a search in `directory`, if there is to be one."""
    if directory is None:
        yield None
        return
    folders.prepare(directory, [report.CASE, report.REPORT, report.JSON])
    with open_store(directory / STORE) as store:
        earlier = keep_earlier(store, plan, directory, system) if plan.fem else None
        if earlier and announce:
            announce(notice_of_upgrade(earlier))
        yield store


def _search(trials: Trials, tolerance: float) -> Found:
    variable = trials.variables[0]
    if trials.goals.objective:
        return find_optimum(trials, tolerance)
    if isinstance(variable, Choices):
        return find_first_choice(trials, variable)
    return find_crossing(trials, variable, tolerance)
