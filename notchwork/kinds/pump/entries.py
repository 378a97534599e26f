"""Writes a film's results on a sheet: each closed form, and its FEM value as fem_NAME."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import fem
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet

if TYPE_CHECKING:
    from geometry.parts.part import Part

Found = TypeVar("Found")


class Entry(NamedTuple):
    """A result's label and unit."""

    label: str
    unit: str = ""


def enter_closed(sheet: Sheet, entries: Mapping[str, Entry], values: Mapping[str, Any]) -> None:
    """Enter each closed form beside its FEM value; one that `values` lack has no value."""
    for name, (label, unit) in entries.items():
        sheet.add(name, label, values.get(name), unit, approximates=f"fem_{name}")


def enter_fem(
    sheet: Sheet,
    entries: Mapping[str, Entry],
    part: "Part",
    analyse: Callable[["fem.Mesh"], tuple[Found, Mapping[str, float]]],
    sizes: Mapping[str, float] | None = None,
) -> Found:
    """Refine until the `entries` that `analyse` reads have settled, and enter them.

    The error of a value that may be zero is relative to its entry in `sizes`, if that is larger.
    """

    def read(mesh: "fem.Mesh") -> tuple[Found, dict[str, "fem.Reading"]]:
        found, values = analyse(mesh)
        return found, {
            f"fem_{name}": fem.Reading(float(values[name]), size=float((sizes or {}).get(name, 0)))
            for name in entries
        }

    analysis = sheet.solver.refine(part, read, film=True)
    for name, (label, unit) in entries.items():
        sheet.estimate(f"fem_{name}", label, analysis, unit)
    return analysis.finest


def show_pressure(sheet: Sheet, name: str, title: str, solution: "fem.FilmSolution") -> None:
    """Add a pressure map, whose file also holds the film's thickness."""
    from notchwork.core.fields import Field

    arrays = {"pressure": solution.pressure, "film_thickness": solution.thickness}
    sheet.exhibits.add_field(name, Field(title, solution.mesh, arrays, "Film pressure", "Pa"))


def check_refill(sheet: Sheet, refill: float, leakage: float) -> None:
    """Warn if the flow that cavitation makes up is not small beside the leakage."""
    if refill > 0.05 * abs(leakage):
        sheet.warn(
            Code.MODEL_LIMIT,
            "the film cavitates, and Reynolds' condition makes up a flow of "
            f"{100 * refill / abs(leakage):.0f} % of fem_leakage where it forms again; "
            "a starved film would carry less",
        )
