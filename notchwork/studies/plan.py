"""From a study file to the list of its cases."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool, StrictInt

from notchwork.core.kind import Kind
from notchwork.core.nested_keys import Key, find_key, is_nested, with_changes
from notchwork.core.schema import Quantity, Table, key
from notchwork.core.validation import check, check_keys
from notchwork.inputs.errors import InputError, quoted
from notchwork.inputs.tables.options import Options
from notchwork.kinds.registry import kind_named
from notchwork.kinds.running import Source, check_case, folder_of, read_source
from notchwork.studies.axes import Axis
from notchwork.studies.derived import Derivation
from notchwork.studies.keys import Keys, dotted, key_named, read_as
from notchwork.studies.row_files import read_rows
from notchwork.studies.scatter import Scatter
from notchwork.studies.targets import Target

MOST_CASES = 100_000


class _Study(Table):
    case: Any = key("the base case: a file's name, or a table of keys")
    changes: Keys = Field({}, alias="set")
    vary: Keys = Field({})
    derive: Keys = Field({})
    scatter: Keys = Field({})
    limits: list[str] | str = Field([])
    rows: Any = ()
    sheet: str | StrictInt | None = None
    decimal: Literal[".", ","] | None = None
    method: Literal["grid", "latin-hypercube"] = "grid"
    samples: Annotated[StrictInt, Field(ge=1)] | None = None
    seed: Annotated[StrictInt, Field(ge=0)] = 0
    fem: StrictBool = True
    timeout: Annotated[float, Quantity("s", "30 min", 0.1, 1e6)] = 1800.0


@dataclass(frozen=True)
class Plan:
    """The cases of a study.

    Attributes:
        kind: Their kind.
        base: The keys of the base case.
        changes: Each case's changes to them, perhaps under nested names.
        folder: Where the files lie that they name.
        fem: Whether FEM is run.
        timeout: The time that a case may take [s].
        warnings: About the study's files.
        derivation: The rules of the derived keys.
        scattered: The keys that have a tolerance.
        designs: With tolerances, the nominal changes. Each has an equal run of the cases.
        limits: What the study asks of the results, beside the checks.
    """

    kind: Kind
    base: Keys
    changes: list[Keys]
    folder: Path
    fem: bool
    timeout: float
    warnings: tuple[str, ...] = ()
    derivation: Derivation | None = None
    scattered: tuple[str, ...] = ()
    designs: tuple[Keys, ...] = ()
    limits: tuple[Target, ...] = ()

    @cached_property
    def varied(self) -> list[str]:
        """The keys that change."""
        return list(dict.fromkeys(name for change in self.changes for name in change))

    @property
    def independent(self) -> list[str]:
        """The keys that change, less those that are derived."""
        derived = self.derivation.names if self.derivation else []
        return [name for name in self.varied if name not in derived]

    def key(self, name: str) -> Key:
        """The key of this `name`."""
        return find_key(self.kind.schema, name)

    def keys(self, change: Keys) -> Keys:
        """All the keys of the case with this `change`."""
        return with_changes(self.base, change)


def read_plan(source: Source) -> Plan:
    """Check the study in `source`, a file or a mapping, and list its cases.

    A value that no case could take is refused here.
    """
    keys, warnings = read_source(source)
    if "kind" in keys:
        raise InputError(
            'this is a case, not a study; a study has case = "FILE" and a [vary] table'
        )
    study = check(_Study, keys)
    if not isinstance(study.case, str | dict):
        raise InputError(f"case is {quoted(study.case)}; give a file's name, or a [case] table")
    case = folder_of(source) / study.case if isinstance(study.case, str) else study.case
    folder = folder_of(case if isinstance(case, Path) else source)
    base, case_warnings = read_source(case)
    warnings += case_warnings
    kind = kind_named((base | study.changes).get("kind"))
    base = with_changes(base, _with_single_keys(kind, base, study.changes, folder, warnings))

    axes = [Axis(key_named(kind, n, "vary"), given) for n, given in dotted(kind, study.vary)]
    rows = _rows(kind, study, folder_of(source), warnings)
    rows = [_with_single_keys(kind, base, row, folder, warnings) for row in rows]
    derivation, scatter = Derivation(kind, study.derive), Scatter(kind, study.scatter)
    _refuse_conflicts(study, axes, rows, derivation, scatter)
    typed = [row | point for row in rows for point in _points(study, axes, len(rows))]
    changes = designs = [derivation.completed(base, change) for change in typed]
    if scatter.names:
        draw = study.samples or 0, study.seed
        changes = [part for one in designs for part in scatter.parts(base, one, folder, *draw)]
    limits = [study.limits] if isinstance(study.limits, str) else study.limits

    plan = Plan(
        kind,
        base,
        changes,
        folder,
        study.fem,
        study.timeout,
        tuple(dict.fromkeys(warnings)),
        derivation,
        tuple(scatter.names),
        tuple(designs) if scatter.names else (),
        tuple(Target.read(text, "limits") for text in limits),
    )
    _check_values(plan, typed)
    return plan


def _with_single_keys(
    kind: Kind, base: Keys, changes: Keys, folder: Path, warnings: list[str]
) -> Keys:
    """The `changes`, with each incomplete table among them turned into its single keys.

    A complete table replaces that of the `base` case, and adds to the `warnings` if keys are lost.
    """
    found: Keys = {}
    for name, value in changes.items():
        old = base.get(name)
        is_table = isinstance(value, dict) and isinstance(old, dict)
        schema = key_named(kind, name, "set").table if is_table else None
        lost = [inner for inner in old or () if inner not in value] if schema else []
        try:
            if schema and lost:
                check(schema, value, folder)
        except InputError:
            found |= dotted(kind, {name: value})
            continue
        found[name] = value
        if lost:
            warnings.append(
                f"the study replaces the whole table {name}, which loses {', '.join(lost)}; to "
                f'change one key of it, put the name in quotes, as in "{name}.{lost[0]}"'
            )
    return found


def _refuse_conflicts(
    study: _Study, axes: list[Axis], rows: list[Keys], derivation: Derivation, scatter: Scatter
) -> None:
    if not axes and rows == [{}] and not scatter.names:
        raise InputError('nothing varies; add a [vary] table, as in radius = ["1 mm", "2 mm"]')
    places: dict[str, str] = {}
    for place, names in [
        ("vary", [axis.name for axis in axes]),
        ("rows", dict.fromkeys(name for row in rows for name in row)),
        ("derive", derivation.names),
        ("scatter, with from and to", scatter.limited),
    ]:
        for name in names:
            if name in places:
                raise InputError(f"{name} is both in {places[name]} and in {place}; keep one")
            places[name] = place
    if not scatter.names:
        if (study.method == "grid") != (study.samples is None):
            raise InputError(
                'method = "latin-hypercube" and samples go together; give both or neither'
            )
    elif study.method != "grid":
        raise InputError("scatter draws its parts at random, and takes no method; remove method")
    elif (study.samples or 0) < 2:
        raise InputError("scatter needs the number of parts to draw, 2 or more; add samples = 500")


def _points(study: _Study, axes: list[Axis], rows: int) -> list[Keys]:
    """The combinations of the varied keys' values, which each of so many `rows` is run with."""
    is_grid = study.method == "grid"
    count = rows * (study.samples or 1) * (math.prod(a.count for a in axes) if is_grid else 1)
    if count > MOST_CASES:
        remedy = "or fewer samples" if study.samples else 'or method = "latin-hypercube"'
        raise InputError(
            f"the study has {count:,} cases, above the limit of {MOST_CASES:,}; "
            f"take fewer steps, {remedy}"
        )
    if is_grid:
        points: Any = product(*(axis.values() for axis in axes))
    else:
        from scipy.stats.qmc import LatinHypercube  # slow to load

        shares = LatinHypercube(len(axes), rng=study.seed).random(study.samples or 1)
        points = ([axis.at(s) for axis, s in zip(axes, row, strict=True)] for row in shares)
    names = [axis.name for axis in axes]
    return [dict(zip(names, point, strict=True)) for point in points]


def _check_values(plan: Plan, typed: Sequence[Keys]) -> None:
    """Refuse a wrong value among those that were `typed`, and a study with no usable case.

    A derived or drawn value costs only its row, and so do keys that conflict within their table.
    """
    if plan.changes == typed and not any(map(is_nested, plan.varied)):
        check_keys(plan.kind.schema, plan.base, typed, plan.folder)
        return
    for change in typed:
        plan.keys(change)  # refuses an entry that a list lacks
        for name, given in change.items():
            if quantity := plan.key(name).quantity:
                read_as(quantity.as_given(given), name, given)
    refusal = None
    for change in plan.changes:
        try:
            check_case(plan.keys(change), plan.folder)
        except InputError as error:
            refusal = refusal or error
        else:
            return
    raise InputError(f"no case of the study can be used. In the first, {refusal}")


def _rows(kind: Kind, study: _Study, folder: Path, warnings: list[str]) -> list[Keys]:
    """The keys of each of the study's rows. Adds to the `warnings` those about their file."""
    given = study.rows
    if isinstance(given, str):
        options = Options(study.decimal, study.sheet, most_rows=MOST_CASES)
        rows, file_warnings = read_rows(kind, folder / given, options)
        warnings += file_warnings
    elif study.sheet is not None or study.decimal:
        raise InputError(
            'sheet and decimal say how to read rows = "FILE"; give that, or remove them'
        )
    elif isinstance(given, list | tuple) and all(isinstance(row, dict) for row in given):
        rows = [{key_named(kind, n, "rows").name: v for n, v in row.items()} for row in given]
    else:
        raise InputError(
            f"rows is {quoted(given)}; give a CSV or xlsx file's name, or a list of tables"
        )
    return rows or [{}]
