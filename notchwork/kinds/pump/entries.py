"""Writes a film's results on a sheet: each closed form, and its FEM value as fem_NAME."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import fem
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity

if TYPE_CHECKING:
    from geometry.parts.part import Part

Found = TypeVar("Found")


class Entry(NamedTuple):
    """A result's label and unit."""

    label: str
    unit: str = ""


def enter_closed(sheet: Sheet, entries: Mapping[str, Entry], values: Mapping[str, Any]) -> None:
    """Enter the closed-form `values` named in `entries`; one that is lacking has no value."""
    for name, (label, unit) in entries.items():
        sheet.add(name, f"{label}, closed form", values.get(name), unit, approximates=f"fem_{name}")


def enter_fem(
    sheet: Sheet,
    entries: Mapping[str, Entry],
    part: "Part",
    analyse: Callable[["fem.Mesh"], tuple[Found, Mapping[str, float]]],
    floors: Mapping[str, float] | None = None,
) -> Found:
    """Refine a film's mesh until its results have settled, and enter each as fem_NAME.

    Args:
        sheet: Takes the results.
        entries: The label and the unit of each result, by name.
        part: The film's outline.
        analyse: Solves the film on a mesh. It returns the solution, and the results by name.
        floors: For a result that may be zero, the least size to which its error is relative.

    Returns:
        The solution on the finest mesh.
    """

    def read(mesh: "fem.Mesh") -> tuple[Found, dict[str, "fem.Reading"]]:
        found, values = analyse(mesh)
        return found, {
            f"fem_{name}": fem.Reading(float(values[name]), size=float((floors or {}).get(name, 0)))
            for name in entries
        }

    analysis = sheet.solver.refine(part, read, film=True)
    for name, (label, unit) in entries.items():
        sheet.estimate(f"fem_{name}", label, analysis, unit)
    return analysis.finest


def show_pressure(sheet: Sheet, name: str, title: str, solution: "fem.FilmSolution") -> None:
    """Add the `solution`'s pressure and film thickness as a field, saved under `name`."""
    from notchwork.core.fields import Field  # meshio is slow to load

    arrays = {"pressure": solution.pressure, "film_thickness": solution.thickness}
    if solution.ruptured.any():
        arrays["fill"] = solution.fill
    sheet.exhibits.add_field(name, Field(title, solution.mesh, arrays, "Film pressure", "Pa"))


def best_number(sheet: Sheet, name: str) -> float | None:
    """The result `name` by FEM, or else by the closed forms; None if neither has a number."""
    for value in sheet.values.get(f"fem_{name}"), sheet.values.get(name):
        if value and isinstance(value.value, float):
            return value.value
    return None


def warn_of_rubbing(sheet: Sheet, noun: str) -> None:
    """Warn if the friction of the face called `noun` rests on a force in solid contact."""
    prefix = "fem_" if "fem_contact_force" in sheet.values else ""
    if force := best_number(sheet, "contact_force"):
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the {noun} rubs with {format_quantity(force, 'N', digits=3)}, so its friction loss "
            "rests on contact_friction",
            about=f"{prefix}friction_power",
        )
