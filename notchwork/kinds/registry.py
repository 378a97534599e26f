"""Finds the kinds of case. A folder is registered by the files that it holds:

| File            | Offers                                         |
|-----------------|------------------------------------------------|
| `kind.py`       | `KIND`, a `Kind`. Only this file is required   |
| `sketch.py`     | `draw(pen)`, the dimensioned sketch            |
| `formulas.toml` | The closed forms, typeset in the report        |
| `references.py` | `SUITES`, the outside references for `verify`  |

Each is loaded only when it is needed: importing every kind takes longer than a closed form does.
"""

from collections.abc import Mapping
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from notchwork.core.exhibits import Chart
from notchwork.core.kind import Kind, name_of_folder
from notchwork.core.references import Suite
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.inputs.words import as_listed
from notchwork.plotting.pen import Pen

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROOT = Path(__file__).parent


def _modules(stem: str) -> dict[Path, str]:
    """The import name of each file `stem`.py, by its folder: a subject's, or a kind's in that."""
    paths = sorted([*_ROOT.glob(f"*/{stem}.py"), *_ROOT.glob(f"*/*/{stem}.py")])
    return {
        path.parent: ".".join(["notchwork.kinds", *path.parent.relative_to(_ROOT).parts, stem])
        for path in paths
    }


@cache
def _kind_modules() -> dict[str, str]:
    found = {name_of_folder(folder): module for folder, module in _modules("kind").items()}
    return dict(sorted(found.items()))


def kind_named(name: object) -> Kind:
    """The kind of that name, which is the value of a case's key `kind`."""
    modules = _kind_modules()
    if name is None:
        raise InputError(f'kind is missing; add kind = "…" with one of {", ".join(modules)}')
    if isinstance(name, str):
        name = as_listed(name, modules)
    if not isinstance(name, str) or name not in modules:
        raise InputError(f"kind is {quoted(name)}; {suggestion(str(name), modules)}")
    kind: Kind = import_module(modules[name]).KIND
    return kind


@cache
def kinds() -> Mapping[str, Kind]:
    """Every kind, by name."""
    return {name: kind_named(name) for name in _kind_modules()}


def reference_suites() -> list[Suite]:
    """The outside references of every kind, and those that a subject's kinds share."""
    modules = map(import_module, _modules("references").values())
    return [suite for module in modules for suite in module.SUITES]


@cache
def _has_sketch(folder: Path) -> bool:
    return (folder / "sketch.py").is_file()


def sketch_of(kind: Kind, inputs: Mapping[str, Any]) -> Chart | None:
    """The kind's sketch for a case's inputs in SI units, if it has one."""
    return partial(_draw_sketch, kind, inputs) if _has_sketch(kind.folder) else None


def _draw_sketch(kind: Kind, inputs: Mapping[str, Any], figure: "Figure", system: str) -> None:
    import_module(f"{kind.package}.sketch").draw(Pen(figure, inputs, system))
