"""What a run gives back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from notchwork.core.exhibits import Exhibits
from notchwork.core.notices import Notice

FORMAT = 1


@dataclass(frozen=True)
class Value:
    """One result, in SI units. A singular peak has no `value`.

    FEM results have a `status`, their estimated relative `error`, and their `history` over meshes
    of so many `unknowns`. An equation's result names its `source`, and the FEM result that it
    `approximates`.
    """

    value: float | tuple[float, ...] | str | bool | None
    unit: str
    label: str
    error: float | None = None
    status: Literal["converged", "unsettled", "singular"] | None = None
    location: tuple[float, ...] | None = None
    governing: bool = False
    history: tuple[float, ...] = ()
    unknowns: tuple[int, ...] = ()
    source: str | None = None
    approximates: str | None = None

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Value":
        """The reverse of `to_dict`."""
        entries: Any = {name: tuple(e) if isinstance(e, list) else e for name, e in stored.items()}
        return cls(**entries)

    def to_dict(self) -> dict[str, Any]:
        """The form in JSON, without the entries that do not apply."""
        always = ("value", "unit", "error") if self.status else ("value", "unit")
        return {
            name: list(entry) if isinstance(entry, tuple) else entry
            for name, entry in vars(self).items()
            if entry or name in always
        }


@dataclass(frozen=True)
class Result:
    """Inputs and results by name, in SI units. `assumed` gives the rule behind each assumed input.

    Nested inputs have names there such as `clutch.governor_time` and `shafts[2].density`.
    `warnings` say why a number may not be trusted; `notes` say what the numbers mean.
    """

    kind: str
    inputs: Mapping[str, Any]
    converged: bool
    results: Mapping[str, Value]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    assumed: Mapping[str, str]
    _exhibits: Exhibits = field(default_factory=Exhibits, repr=False, compare=False)
    _notices: tuple[Notice, ...] = field(default=(), repr=False, compare=False)

    def __getitem__(self, name: str) -> Value:
        return self.results[name]

    def number(self, name: str) -> float:
        """A result that is one number; NaN if it is missing or singular."""
        value = self.results[name].value if name in self.results else None
        return value if isinstance(value, float) else math.nan

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return {
            "format": FORMAT,
            "kind": self.kind,
            "inputs": dict(self.inputs),
            "converged": self.converged,
            "results": {name: value.to_dict() for name, value in self.results.items()},
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "assumed": dict(self.assumed),
        }

    def save(
        self,
        directory: str | PathLike[str],
        *,
        units: str = "mm",
        deck: bool = False,
        step: bool = False,
    ) -> list[str]:
        """Write what `--out` writes: result.json, the fields, the pictures and the report.

        Args:
            directory: The folder, which is made if need be.
            units: The system of units of the report and pictures: "mm", "SI", "kgf" or "US".
            deck: Also write the finest model as an Abaqus-style deck.
            step: Also write the part as a STEP file.

        Returns:
            A message for each file that could not be made.
        """
        from notchwork.output.saving import save_result

        return save_result(self, Path(directory), units, deck=deck, step=step)

    def _repr_html_(self) -> str:
        from notchwork.output.reports.result import summary

        return summary(self, "mm").fragment()
