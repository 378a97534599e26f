"""A case's outcome as plain data, in which form it travels between processes and is stored."""

from dataclasses import astuple, replace
from types import MappingProxyType
from typing import Any

from fem.errors import Stop
from notchwork.core.checks import Check, Verdict
from notchwork.core.exhibits import Exhibits
from notchwork.core.notices import Code, Notice
from notchwork.core.results import Result, Value
from notchwork.inputs.errors import InputError

Record = dict[str, Any]


def failure(message: str) -> Record:
    """The record of a case that ended without a result, for the reason in `message`."""
    return {"status": "failed", "message": message}


def refusal(error: InputError) -> Record:
    """The record of a case whose inputs were refused with `error`."""
    return {"status": "invalid", "message": str(error)}


def record_of(result: Result, *, in_full: bool) -> Record:
    """The record of a `result`. Only one that is `in_full` can be turned back into a result."""
    record = {
        "status": "ok" if result.converged else "not converged",
        "message": "; ".join(result.warnings),
        "results": {name: value.to_dict() for name, value in result.results.items()},
        "stops": sorted({notice.stop for notice in result._notices if notice.stop}),
        "verdict": result.verdict.to_dict(),
        "checks": {name: check.to_dict() for name, check in result.checks.items()},
        "notices": [astuple(notice) for notice in result._notices if in_full or not notice.check],
    }
    if not in_full:
        return record
    return record | {"notes": list(result.notes), "not_checked": dict(result.not_checked)}


def notices_in(record: Record) -> tuple[Notice, ...]:
    """The warnings in a `record`; unless it is full, not those that repeat a check."""
    return tuple(
        Notice(Code(code), text, about, Stop(stop) if stop else None, check)
        for code, text, about, stop, check in record.get("notices", ())
    )


def is_lasting(record: Record, *, has_files: bool) -> bool:
    """Whether a `record` is worth storing, for a case that `has_files` or has none.

    A crash, a hang, a lack of memory or a file that could not be read may not happen again.
    """
    if record["status"] == "failed" or Stop.OUT_OF_MEMORY in record.get("stops", ()):
        return False
    return not (has_files and record["status"] == "invalid")


def result_of(record: Record, closed_forms: Result) -> Result:
    """The result in a full `record`, without its fields and plots.

    `closed_forms` is the result of the same case without FEM.
    """
    notices = notices_in(record)
    theirs = closed_forms._exhibits
    return replace(
        closed_forms,
        converged=record["status"] == "ok",
        results=MappingProxyType({n: Value.from_dict(v) for n, v in record["results"].items()}),
        warnings=tuple(notice.text for notice in notices),
        notes=tuple(record["notes"]),
        verdict=Verdict(**record["verdict"]),
        checks=MappingProxyType({n: Check.from_dict(c) for n, c in record["checks"].items()}),
        not_checked=MappingProxyType(record["not_checked"]),
        _notices=notices,
        _exhibits=Exhibits(
            idle_inputs=theirs.idle_inputs,
            main_notes=[note for note in theirs.main_notes if note in record["notes"]],
            unchecked_keys=theirs.unchecked_keys,
            description=theirs.description,
        ),
    )
