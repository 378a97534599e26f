"""What a run gives back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from notchwork.core.checks import Check, Verdict
from notchwork.core.exhibits import Exhibits
from notchwork.core.notices import Notice

FORMAT = 1


@dataclass(frozen=True)
class Value:
    """One result, in SI units.

    Attributes:
        value: A number, a list of numbers, a word or a truth value. None if there is none, as for
            a singular peak.
        unit: Its SI unit.
        label: What it is.
        error: The estimated relative error of an FEM value, or the largest known relative error of
            a calibrated equation within its range.
        status: Whether an FEM value has settled. None for all other results.
        location: The coordinates of a peak [m].
        governing: Whether a peak is the highest of its part.
        history: An FEM value on each mesh.
        unknowns: The number of unknowns of each mesh.
        source: Where an equation's coefficients come from.
        approximates: The name of the FEM result that an equation stands for.
        extrapolated: A sentence for each input that lies outside an equation's range.
        rounding: The safe direction in which to round a limit.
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
    extrapolated: tuple[str, ...] = ()
    rounding: Literal["down", "up"] | None = None

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Value":
        """The value that `to_dict` turned into `stored`."""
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
    """The outcome of one case, in SI units. `result[name]` is short for `result.results[name]`.

    Attributes:
        kind: The kind of the case.
        inputs: Its keys, with the defaults filled in.
        converged: Whether every analysis finished, and every FEM value settled.
        results: The values, by name.
        warnings: Why a number may not be trusted, and each check that does not pass.
        notes: What the numbers mean.
        assumed: The rule behind each input that the case left out. Nested inputs have names such
            as `clutch.governor_time` and `shafts[2].density`.
        verdict: Whether the part holds.
        checks: The failure modes that were checked, by name.
        not_checked: The others, each with a sentence on how to check it.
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
    verdict: Verdict = field(default_factory=Verdict)
    checks: Mapping[str, Check] = field(default_factory=dict)
    not_checked: Mapping[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Value:
        return self.results[name]

    def number(self, name: str) -> float:
        """The result `name` if it is one number; NaN if it is missing or singular."""
        value = self.results[name].value if name in self.results else None
        return value if isinstance(value, float) else math.nan

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return {
            "format": FORMAT,
            "kind": self.kind,
            "verdict": self.verdict.to_dict(),
            "checks": {name: check.to_dict() for name, check in self.checks.items()},
            "not_checked": dict(self.not_checked),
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
