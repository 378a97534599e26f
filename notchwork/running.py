"""Runs one case."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import Any

from fem.errors import ModelError, SolverError
from geometry.errors import DimensionError, MeshError
from notchwork.assumptions import omissions
from notchwork.cases import Case, check
from notchwork.errors import InputError
from notchwork.kinds import Kind, kind_named
from notchwork.results import Result
from notchwork.sheet import Sheet
from notchwork.textfiles import read_toml

Source = str | PathLike[str] | Mapping[str, Any]


def read_keys(source: Source) -> dict[str, Any]:
    """The keys of a TOML file, or of a mapping."""
    return dict(source) if isinstance(source, Mapping) else read_toml(Path(source))


def folder_of(source: Source) -> Path:
    """The folder that the files named in a case or a study lie relative to."""
    return Path() if isinstance(source, Mapping) else Path(source).parent


def check_case(keys: Mapping[str, Any], folder: Path) -> tuple[Kind, Case]:
    """The kind that the keys name, and their checked values."""
    kind = kind_named(keys.get("kind"))
    return kind, check(kind.schema, {name: v for name, v in keys.items() if name != "kind"}, folder)


def run(
    case: Source,
    *,
    fem: bool = True,
    overrides: Mapping[str, Any] | None = None,
    progress: Callable[[str], None] | None = None,
) -> Result:
    """Run a case, given as a TOML file or a mapping; `overrides` replace some of its keys.

    Bad input raises `InputError`. If the analysis fails or does not settle, the result holds what
    was computed, `converged` is false, and a warning says why.

    >>> bar = {"large_diameter": "60 mm", "small_diameter": "40 mm", "radius": "4 mm"}
    >>> round(run({"kind": "u-groove", **bar}, fem=False)["pilkey_kt_torsion"].value, 2)
    1.52
    """
    keys = read_keys(case) | dict(overrides or {})
    return run_keys(keys, folder_of(case), fem=fem, progress=progress)


def run_keys(
    keys: Mapping[str, Any],
    folder: Path,
    *,
    fem: bool,
    progress: Callable[[str], None] | None = None,
) -> Result:
    """Run a case whose files lie relative to a folder."""
    kind, checked = check_case(keys, folder)
    assumed, idle = omissions(checked)
    sheet = Sheet(kind.name, checked, fem, progress or (lambda _: None))
    try:
        kind.calculate(checked, sheet)
    except (DimensionError, ModelError) as error:
        rules = [
            f"{n} is assumed ({r}) unless you give it"
            for n, r in assumed.items()
            if n in str(error)
        ]
        raise InputError(". ".join([str(error), *rules])) from None
    except (MeshError, SolverError, MemoryError) as error:
        sheet.converged = False
        sheet.warnings.append(f"the FEM analysis failed: {str(error) or 'it ran out of memory'}")
    sheet.finish()
    return Result(
        kind.name,
        MappingProxyType(checked.model_dump(mode="json", by_alias=True)),
        sheet.converged,
        MappingProxyType(sheet.values),
        tuple(sheet.warnings),
        tuple(sheet.notes),
        MappingProxyType(assumed),
        replace(sheet.exhibits, idle=idle),
    )
