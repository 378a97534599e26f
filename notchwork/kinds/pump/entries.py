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

_MOST_REFILL = 0.05  # of the leakage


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
    sheet.exhibits.add_field(name, Field(title, solution.mesh, arrays, "Film pressure", "Pa"))


def warn_of_refill(sheet: Sheet, refill: float, leakage: float, *, about: str) -> None:
    """Warn if the flow that the cavitation model makes up is not small beside the leakage.

    Args:
        sheet: Takes the warning.
        refill: The flow that is made up where the film forms again [m³/s].
        leakage: The film's leakage [m³/s].
        about: The result that a starved film would make wrong.
    """
    if refill > _MOST_REFILL * abs(leakage):
        sheet.warn(
            Code.MODEL_LIMIT,
            "the film cavitates, and FEM makes up a flow of "
            f"{100 * refill / abs(leakage):.0f} % of the leakage where it forms again; "
            "a real film may be starved, and carry less",
            about=about,
        )


def warn_of_rubbing(sheet: Sheet, noun: str) -> None:
    """Warn if the friction of the face called `noun` rests on a force in solid contact."""
    for prefix, method in ("fem_", "FEM"), ("", "the closed forms"):
        contact = sheet.values.get(f"{prefix}contact_force")
        if contact and isinstance(contact.value, float) and contact.value:
            sheet.warn(
                Code.MODEL_LIMIT,
                f"by {method}, the {noun} rubs with {format_quantity(contact.value, 'N', digits=3)}"
                ", so its friction loss rests on contact_friction",
                about=f"{prefix}friction_power",
            )
            return
