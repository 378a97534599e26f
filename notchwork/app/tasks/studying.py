"""Sweeps and sizes the page's case, and fits an equation to a sweep's table."""

import csv
from pathlib import Path
from typing import Any

import notchwork
from models import equations
from notchwork.app.tasks.cases import checked, fingerprint
from notchwork.app.tasks.context import Context, Keys
from notchwork.core.nested_keys import find_key, value_at, with_changes
from notchwork.core.schema import parts_of, table_in
from notchwork.inputs.errors import InputError
from notchwork.inputs.textfiles import read_toml


def _digest(context: Context, keys: Keys, vary: Keys) -> str:
    """The fingerprint of the base case. A study that could name other files is refused."""
    case = checked(context, keys)
    if not vary:
        raise InputError("no key is marked; tick one or more in the form")
    for name in vary:
        field = find_key(type(case), name).field
        if table_in(field) or Path in parts_of(field.annotation):
            raise InputError(f"{name} cannot be varied here; vary it with `notchwork sweep`")
    return fingerprint(case)


def _files(context: Context, out: str, report: str, *others: str) -> dict[str, Any]:
    downloads = [name for name in (report, *others) if Path(out, name).is_file()]
    return {
        "folder": context.workspace.name_of(Path(out)),
        "report": report,
        "downloads": downloads,
    }


def _columns(table: Path) -> dict[str, list[str]]:
    """The cells of a sweep's `table`, by the names of its columns."""
    with table.open(encoding="utf-8-sig", newline="") as file:
        columns = list(zip(*csv.reader(file), strict=True))
    return {heading.partition(" [")[0]: cells for heading, *cells in columns}


def _holds_several_numbers(cells: list[str]) -> bool:
    try:
        return len({float(cell) for cell in cells if cell}) > 1
    except ValueError:
        return False


def _fits_on_offer(done: notchwork.Sweep) -> dict[str, list[str]]:
    """The columns of the sweep that is `done`, main results first, and the equations they feed."""
    columns = _columns(done.table)
    values = {name: value for row in done.rows for name, value in row.results.items()}
    # A handbook's value has no known error, and may be far too low.
    handbook = {name for name, value in values.items() if value.approximates and not value.error}
    changing = [name for name, cells in columns.items() if _holds_several_numbers(cells)]
    main = [name for name in done._main_names if name in changing and name not in handbook]
    return {
        "columns": list(dict.fromkeys([*main, *changing])),
        "equations": [name for name, one in equations().items() if set(one.inputs) <= set(columns)],
    }


def sweep(
    context: Context, keys: Keys, vary: Keys, fem: bool, units: str, out: str
) -> dict[str, Any]:
    """Run the case of `keys` on the grid `vary`, which is written as in a study's file."""
    digest = _digest(context, keys, vary)
    done = notchwork.sweep(
        {"case": keys, "vary": vary, "fem": fem},
        out,
        units=units,
        progress=lambda count, total: context.step(f"{count} of {total} cases are done"),
    )
    return {
        **_files(context, out, "sweep.html", done.table.name),
        **_fits_on_offer(done),
        "fingerprint": digest,
        "table": context.workspace.name_of(done.table),
        "varied": list(vary),
    }


def size(
    context: Context,
    keys: Keys,
    vary: Keys,
    until: str,
    minimise: str,
    fem: bool,
    units: str,
    out: str,
) -> dict[str, Any]:
    """Size the keys in `vary`. The arguments are those of `notchwork.size`."""
    digest = _digest(context, keys, vary)
    found = notchwork.size(
        keys,
        vary,
        until=[until] if until else (),
        minimise=minimise or None,
        fem=fem,
        out=out,
        units=units,
        progress=context.step,
    )
    sized = read_toml(found.case_file)[0] if found.case_file else None
    values = {name: value_at(sized, name) for name in vary} if sized else None
    return _files(context, out, "sizing.html", "sized.toml") | {
        "fingerprint": digest,
        "sized": values,
        "sizedFingerprint": values and fingerprint(checked(context, with_changes(keys, values))),
    }


def calibrate(
    context: Context, table: str, target: str, inputs: list[str], equation: str, out: str
) -> dict[str, Any]:
    """Fit an `equation`, or a power law, as `notchwork.calibrate` does."""
    path = context.workspace.path(table)
    notchwork.calibrate(path, target, inputs, equation=equation or None).save(out)
    usable = Path(out, "calibration.json").relative_to(Path.cwd()).as_posix() if equation else None
    return _files(context, out, "calibration.html", "calibration.json") | {"calibration": usable}
