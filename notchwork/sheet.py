"""The calculation sheet on which a kind of case writes its results."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

import fem
from models import Equation
from notchwork.calibrations import built_in
from notchwork.cases import Case, ElasticCase, MeshedCase, units_of
from notchwork.errors import InputError
from notchwork.fitting.calibration import Calibration, read_calibration
from notchwork.results import Chart, Exhibits, Value
from notchwork.units import written

if TYPE_CHECKING:
    from geometry.part import Part

State = TypeVar("State")


@cache
def _shipped(equation: str) -> Calibration:
    return read_calibration(built_in(equation))


class Sheet:
    """Collects values, warnings and exhibits. `with_fem` says whether FEM is wanted."""

    def __init__(
        self, kind: str, case: Case, with_fem: bool, progress: Callable[[str], None]
    ) -> None:
        self.case, self.with_fem, self.progress = case, with_fem, progress
        self.values: dict[str, Value] = {}
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.exhibits = Exhibits()
        self.converged = True
        self._inputs = {"kind": kind} | {n: v for n, v in vars(case).items() if v is not None}
        self._calibrations = {path: read_calibration(path) for path in case.calibration}
        self._unused = dict(self._calibrations)

    def add(self, name: str, label: str, value: Any, unit: str = "", **details: Any) -> None:
        """Enter a closed-form value: a number, a list of numbers, a word or a truth value."""
        if value is not None and not isinstance(value, str | bool):
            numbers = np.asarray(value, dtype=float)
            value = tuple(numbers.tolist()) if numbers.ndim else float(numbers)
            if not np.isfinite(numbers).all():
                self.warnings.append(f"{name} has no finite value for these inputs")
                value = None
        self.values[name] = Value(value, unit, label, **details)

    def safety_factor(self, subject: str, label: str, value: float, danger: str) -> None:
        """Enter `subject`_safety_factor, and warn of the danger if it is below 1."""
        self.add(f"{subject}_safety_factor", label, value)
        if value < 1:
            self.warnings.append(f"{subject}_safety_factor is {value:.3g}: {danger}")

    def equation(
        self,
        name: str,
        label: str,
        equation: Equation,
        approximates: str | None = None,
        **given: Any,
    ) -> float:
        """Enter an equation's value for the case's inputs and those `given`, checking its range.

        If the case names a calibration of the equation, that is used.
        """
        for path, calibration in self._calibrations.items():
            if calibration.equation == equation.name:
                self._unused.pop(path, None)
                self.notes.append(f"{name} has the coefficients of {path.name}.")
                return self._calibrated(name, label, calibration, path.name, approximates, given)
        if equation.published:
            return self._evaluate(name, label, equation, approximates, given)
        shipped = _shipped(equation.name)
        return self._calibrated(name, label, shipped, "Notchwork's fit to FEM", approximates, given)

    def _calibrated(
        self,
        name: str,
        label: str,
        calibration: Calibration,
        source: str,
        approximates: str | None,
        given: dict[str, Any],
    ) -> float:
        for key, words in calibration.choices.items():
            word = str((self._inputs | given).get(key, words[0]))
            if key != "kind" and word.casefold() not in map(str.casefold, words):
                self.warnings.append(
                    f"{name}: {key} is {word}, but {source} holds for {', '.join(words)}"
                )
        return self._evaluate(name, label, calibration.as_equation(source), approximates, given)

    def _evaluate(
        self,
        name: str,
        label: str,
        equation: Equation,
        approximates: str | None,
        given: dict[str, Any],
    ) -> float:
        inputs = self._inputs | given
        self.warnings += [f"{name}: {breach}" for breach in equation.out_of_range(inputs)]
        with np.errstate(all="ignore"):  # far outside its range, a fit may overflow
            value = float(equation({key: np.float64(inputs[key]) for key in equation.inputs}))
        self.add(
            name, label, value, equation.unit, source=equation.source, approximates=approximates
        )
        self.exhibits.equations[name] = equation
        return value

    def finish(self) -> None:
        """Enter those of the case's calibrations that its kind did not use, such as power laws."""
        for path, calibration in self._unused.items():
            units = units_of(type(self.case))
            kinds = calibration.choices.get("kind", [self._inputs["kind"]])
            if self._inputs["kind"] not in kinds:
                raise InputError(f"calibration {path.name} was made for {kinds[0]}; use it there")
            for key, unit in calibration.as_equation().inputs.items():
                if not isinstance(self._inputs.get(key), float) or units[key] != unit:
                    raise InputError(
                        f"calibration {path.name} needs {key} in {unit or 'no unit'}, which this "
                        "case does not have; head the table's columns with its keys and units"
                    )
            name, target = f"calibrated_{calibration.target}", calibration.target
            self.warnings = [text for text in self.warnings if not text.startswith(f"{name}:")]
            self._calibrated(name, f"{target} by {path.name}", calibration, path.name, target, {})

    def chart(self, name: str, draw: Chart) -> None:
        """Add a plot, which is drawn only when the result is saved."""
        self.exhibits.charts[name] = draw

    @property
    def material(self) -> "fem.Isotropic":
        """The case's material."""
        assert isinstance(self.case, ElasticCase)
        return fem.Isotropic(self.case.youngs_modulus, self.case.poissons_ratio)

    @property
    def refining(self) -> dict[str, Any]:
        """The case's tolerance and limits, as arguments for a refinement."""
        case = self.case
        assert isinstance(case, MeshedCase)
        limits = fem.Limits(int(case.max_unknowns), case.max_memory)
        return {"tolerance": case.tolerance, "limits": limits, "progress": self.progress}

    def converge(
        self, part: "Part", watches: Mapping[str, "fem.Watch"]
    ) -> "fem.Refinement[dict[str, fem.Solution]]":
        """Refine a part's mesh until these peaks have settled."""
        from fem.elasticity import load_solid_solver
        from geometry.meshing import series

        solid = any(watch.problem.formulation.dimension == 3 for watch in watches.values())
        self.exhibits.parts.append(part)
        with series(load_solid_solver if solid else None):
            return fem.converge(part.mesh, watches, **self.refining)

    def refine(
        self,
        part: "Part",
        analyse: Callable[["fem.Mesh"], tuple[State, Mapping[str, "fem.Reading"]]],
        *,
        film: bool = False,
    ) -> "fem.Refinement[State]":
        """Refine a part's or a `film`'s mesh until all that an analysis reads has settled."""
        from geometry.meshing import series

        if not film:
            self.exhibits.parts.append(part)
        with series():
            return fem.refine(part.mesh, analyse, components=1 if film else 3, **self.refining)

    def estimate(
        self,
        name: str,
        label: str,
        analysis: "fem.Refinement[Any]",
        unit: str = "",
        *,
        per: float = 1.0,
    ) -> None:
        """Enter the FEM value of the same name, divided by `per`."""
        estimate = analysis.estimates[name]
        location = None if estimate.location is None else tuple(estimate.location.tolist())
        self.values[name] = Value(
            None if estimate.value is None else estimate.value / per,
            unit,
            label,
            estimate.error,
            estimate.status,
            location,
            history=tuple(value / per for value in estimate.history),
            unknowns=analysis.unknowns,
        )
        self.converged &= estimate.status == "converged"
        if estimate.status == "singular":
            self.warnings.append(
                f"{name} is singular at {place(location or ())}: it grows with every finer mesh, "
                "as at a sharp corner, a clamped edge or a point load. Round or spread it"
            )
        elif estimate.status == "unsettled":
            error = "unknown" if estimate.error is None else f"{100 * estimate.error:.2g} %"
            self.warnings.append(
                f"{name} has not converged (error {error}): {analysis.stopped}. "
                "Raise tolerance, max_unknowns or max_memory"
            )

    def estimates(
        self,
        name: str,
        label: str,
        analysis: "fem.Refinement[Any]",
        of: Sequence[str],
        unit: str = "",
    ) -> None:
        """Enter several FEM values as one list, with the largest of their errors."""
        entries = [analysis.estimates[entry] for entry in of]
        worst = max(entries, key=lambda entry: np.inf if entry.error is None else entry.error)
        self.estimate(name, label, replace(analysis, estimates={name: worst}), unit)
        numbers = tuple(entry.history[-1] for entry in entries)
        self.values[name] = replace(self.values[name], value=numbers, history=(), unknowns=())

    def derive(
        self, name: str, label: str, of: str, convert: Callable[[float], float], unit: str = ""
    ) -> None:
        """Enter a function of an FEM value, with the error that follows from that value's."""
        source = self.values[of]
        last, error = source.history[-1], source.error
        if error is not None:
            error = max(
                abs(convert(last * (1 + side * error)) / convert(last) - 1) for side in (-1, 1)
            )
        value = None if source.value is None else convert(last)
        self.values[name] = Value(value, unit, label, error, source.status)

    def show(self, name: str, title: str, solution: "fem.Solution", marks: Sequence[str]) -> None:
        """Add a solution's stress field, with these results' peaks marked on it."""
        from notchwork.fields import stress_field

        self.exhibits.fields[name] = stress_field(title, solution, marks)

    def rank(self, names: Sequence[str], solution: "fem.Solution") -> str:
        """Mark and name the highest of these peaks, and warn if the part has a higher one."""
        top = max(names, key=lambda name: self.values[name].history[-1])
        self.values[top] = replace(self.values[top], governing=True)
        stress, location = solution.peak("body")
        if stress > 1.05 * self.values[top].history[-1]:  # less may be the scatter of coarse cells
            self.warnings.append(
                f"the stress reaches about {written(stress, 'Pa', digits=2)} at {place(location)}, "
                "outside the named regions and above all their peaks; that value is not converged"
            )
        return top


def place(location: Any, system: str = "mm") -> str:
    """A position [m] for people to read.

    >>> place((0.0615, 0.0, -0.0537))
    '(61.5, 0, -53.7) mm'
    """
    numbers, units = zip(
        *(written(round(x, 9) + 0, "m", system, 3).split() for x in location), strict=True
    )
    return f"({', '.join(numbers)}) {units[0]}"
