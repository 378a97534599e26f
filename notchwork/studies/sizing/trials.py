"""Runs the designs that a search asks for. Each runs once, and FEM runs are stored."""

import math
import time
from collections.abc import Callable, Sequence
from functools import cache

from notchwork.core.notices import Code
from notchwork.core.results import Result, Value
from notchwork.inputs.errors import InputError
from notchwork.kinds.running import check_case, run_keys
from notchwork.output import folders
from notchwork.studies.keys import Keys
from notchwork.studies.plan import Plan
from notchwork.studies.records import is_lasting, record_of, result_of
from notchwork.studies.sizing.goals import Goals, Trial
from notchwork.studies.sizing.variables import Point, Variable
from notchwork.studies.store import Store, key_of

_REPORT_EVERY = 3.0  # seconds, while the closed forms are searched


class Trials:
    """The designs of one search.

    Attributes:
        plan: Gives the base case, and whether FEM is wanted.
        variables: The keys that change.
        goals: What a design must meet.
        closed_forms: The designs so far without FEM.
        runs: The designs so far with FEM, in order.
        computed: How many of those were not in the store.
        store: Where FEM runs are kept, if anywhere.
        values: A specimen of each result that the closed forms have given.
    """

    def __init__(
        self,
        plan: Plan,
        variables: Sequence[Variable],
        goals: Goals,
        progress: Callable[[str], None],
    ) -> None:
        self.plan = plan
        self.variables = variables
        self.goals = goals
        self.closed_forms: dict[Point, Trial] = {}
        self.runs: dict[Point, Trial] = {}
        self.computed = 0
        self.store: Store | None = None
        self.values: dict[str, Value] = {}
        self._results: dict[Point, Result] = {}
        self._progress = progress
        self._reported = -math.inf
        self._digest_of = cache(folders.digest_of)

    def changes(self, point: Point) -> Keys:
        """The varied and the derived keys at a `point`, as a case gives them."""
        typed = {v.key.name: v.typed(x) for v, x in zip(self.variables, point, strict=True)}
        derivation = self.plan.derivation
        return derivation.completed(self.plan.base, typed) if derivation else typed

    def describe(self, point: Point) -> str:
        """The varied keys at a `point`, for people to read."""
        pairs = zip(self.variables, point, strict=True)
        return ", ".join(f"{variable.key.name} = {variable.typed(x)}" for variable, x in pairs)

    def _run(self, point: Point, *, fem: bool, prefix: str = "") -> Result:
        keys = self.plan.keys(self.changes(point))
        return run_keys(
            keys, self.plan.folder, fem=fem, progress=lambda text: self._progress(prefix + text)
        )

    def result(self, point: Point) -> Result:
        """The result at a possible `point`: with FEM if that has run there."""
        return self._results.get(point) or self._run(point, fem=False)

    def closed(self, point: Point) -> Trial:
        """The design at a `point` by the closed forms."""
        if point not in self.closed_forms:
            if time.monotonic() > self._reported + _REPORT_EVERY:
                self._reported = time.monotonic()
                self._progress(f"closed forms, design {len(self.closed_forms) + 1}")
            try:
                result = self._run(point, fem=False)
            except InputError as error:
                self.closed_forms[point] = Trial(point, refusal=str(error))
            else:
                self.values |= {n: v for n, v in result.results.items() if n not in self.values}
                judge = self.goals.estimate if self.plan.fem else self.goals.judge
                self.closed_forms[point] = judge(point, result)
        return self.closed_forms[point]

    def confirm(self, point: Point) -> Trial:
        """The design at a `point` on the best evidence that is wanted."""
        if not self.plan.fem or self.closed(point).refusal:
            return self.closed(point)
        if point not in self.runs:
            prefix = f"FEM run {len(self.runs) + 1}, {self.describe(point)}: "
            self._progress(f"{prefix}starting")
            try:
                result = self._stored_or_computed(point, prefix)
            except InputError as error:
                self.runs[point] = Trial(point, refusal=str(error))
            else:
                if not any(n.code is Code.NOT_CONVERGED and not n.about for n in result._notices):
                    self.goals.require_results({**self.values, **result.results}, with_fem=True)
                self._results[point] = result
                self.runs[point] = self.goals.judge(point, result)
            self._progress(f"{prefix}{self.runs[point].status}")
        return self.runs[point]

    def _stored_or_computed(self, point: Point, prefix: str) -> Result:
        kind, case = check_case(self.plan.keys(self.changes(point)), self.plan.folder)
        key = key_of(kind.name, case, True, self._digest_of) if self.store else ""
        if self.store and (record := self.store.get(key)):
            if record["status"] == "invalid":
                raise InputError(record["message"])
            return result_of(record, self._run(point, fem=False))
        self.computed += 1
        result = self._run(point, fem=True, prefix=prefix)
        record = record_of(result, in_full=True)
        if self.store and is_lasting(record, has_files=bool(case.files())):
            self.store.put({key: record | {"kind": kind.name, "inputs": dict(result.inputs)}})
        return result
