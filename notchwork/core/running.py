"""Works out one checked case of a given kind."""

from collections.abc import Callable, Mapping
from types import MappingProxyType

from fem.errors import LimitError, ModelError, SolverError, Stop
from geometry.errors import DimensionError, MeshError
from notchwork.core.assumptions import omissions
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.results import Result
from notchwork.core.schema import Case
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError


def calculate(kind: Kind, case: Case, *, with_fem: bool, progress: Callable[[str], None]) -> Result:
    """Let a kind fill a sheet for a case, and turn the sheet into a result.

    Args:
        kind: The kind of the case.
        case: Its checked keys.
        with_fem: Whether FEM and simulations in time are wanted.
        progress: Is called with a line of text at each step of a long analysis.
    """
    assumed, idle = omissions(case)
    sheet = Sheet(kind.name, case, with_fem, progress)
    try:
        kind.calculate(case, sheet)
    except DimensionError as error:
        raise InputError(_with_assumptions(error, assumed)) from None
    except ModelError as error:
        raise InputError(str(error)) from None
    except (MeshError, SolverError, MemoryError) as error:
        cause = str(error) or "it ran out of memory"
        sheet.warn(Code.NOT_CONVERGED, f"the FEM analysis failed: {cause}", stop=_stop_of(error))
    sheet.enter_unused_calibrations()
    sheet.close_checks()
    sheet.exhibits.unchecked_keys = {name: mode.keys for name, mode in sheet.checks.skipped.items()}
    sheet.exhibits.description = kind.description
    sheet.exhibits.idle_inputs = idle
    return Result(
        kind.name,
        MappingProxyType(case.model_dump(mode="json", by_alias=True)),
        sheet.converged,
        sheet.values,
        tuple(notice.text for notice in sheet.notices),
        sheet.notes,
        MappingProxyType(assumed),
        sheet.exhibits,
        sheet.notices,
        sheet.checks.verdict(),
        sheet.checks.made,
        MappingProxyType({name: mode.text for name, mode in sheet.checks.skipped.items()}),
    )


def _with_assumptions(error: DimensionError, assumed: Mapping[str, str]) -> str:
    """The error's message, and which of the dimensions at fault the user has not given."""
    rules = [
        f"{name} is assumed ({rule}) unless you give it"
        for name, rule in assumed.items()
        if name in error.dimensions
    ]
    return ". ".join([str(error), *rules])


def _stop_of(error: Exception) -> Stop:
    if isinstance(error, LimitError):
        return error.reason
    return Stop.OUT_OF_MEMORY if isinstance(error, MemoryError) else Stop.FAILED
