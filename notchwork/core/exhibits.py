"""What a result can show and export beyond its numbers: plots, fields, equations and parts."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from notchwork.core.listings import Column, Listing
from notchwork.core.schema import Case, MeshedCase

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    import fem
    from geometry.parts.part import Part
    from models import Equation
    from notchwork.core.fields import Field

Chart = Callable[["Figure", str], None]
"""Draws on an empty figure, in a system of units."""


@dataclass(frozen=True)
class Description:
    """What output needs to know of a kind.

    Attributes:
        summary: The question that the kind answers.
        schema: Its keys, with their meanings and units.
        main_results: Names of the results that answer the question.
        formulas: The file of its closed forms, if it has one.
    """

    summary: str
    schema: type[Case]
    main_results: tuple[str, ...]
    formulas: Path | None

    @property
    def has_fem(self) -> bool:
        """Whether the kind can be solved by finite elements."""
        return issubclass(self.schema, MeshedCase)


@dataclass
class Exhibits:
    """Collects the exhibits while a case is worked out. Nothing is drawn until it is saved."""

    fields: dict[str, "Field"] = field(default_factory=dict)
    charts: dict[str, Chart] = field(default_factory=dict)
    equations: dict[str, "Equation"] = field(default_factory=dict)  # by the result that each gave
    parts: list["Part"] = field(default_factory=list)
    idle_inputs: set[str] = field(default_factory=set)  # those that are not worth showing
    listings: list[Listing] = field(default_factory=list)
    main_results: list[str] = field(default_factory=list)  # in place of those of the description
    main_notes: list[str] = field(default_factory=list)
    main_picture: str | None = None
    unchecked_keys: dict[str, tuple[str, ...]] = field(default_factory=dict)
    description: Description | None = None

    def add_table(
        self,
        title: str,
        columns: Sequence[Column],
        *,
        covers: Iterable[str] = (),
        main: bool = False,
    ) -> None:
        """Add a table of results.

        Args:
            title: What it lists.
            columns: Its columns, all of the same length.
            covers: Names of the results that it shows, which are then not listed again.
            main: Whether a run prints it without `--all`.
        """
        self.listings.append(Listing(title, columns, tuple(covers), main))

    def highlight(self, *names: str) -> None:
        """Name the results that matter most, where these depend on the case."""
        self.main_results += names

    def add_chart(self, name: str, draw: Chart, *, main: bool = False) -> None:
        """Add the plot that `draw` makes, to be saved as `name`.png.

        The `main` one stands beside the verdict in the report.
        """
        self.charts[name] = draw
        if main:
            self.main_picture = name

    def add_field(self, name: str, nodal_field: "Field") -> None:
        """Add `nodal_field`, to be saved as `name`.vtu and pictured."""
        self.fields[name] = nodal_field

    def add_stress(
        self, name: str, title: str, solution: "fem.Solution", marks: Sequence[str]
    ) -> None:
        """Like `add_field`, for the stresses of a `solution`.

        Args:
            name: The stem of its files.
            title: The heading of its pictures.
            solution: The solution on the finest mesh.
            marks: Names of the results whose peaks are marked on it.
        """
        from notchwork.core.fields import stress_field  # meshio is slow to load

        self.add_field(name, stress_field(title, solution, marks))

    def add_fields_of(self, other: "Exhibits") -> None:
        """Add the fields of `other`, which were collected for a component of the machine."""
        self.fields.update(other.fields)
