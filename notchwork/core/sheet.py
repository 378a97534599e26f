"""The calculation sheet, on which a kind of case records its values, warnings and notes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from fem.errors import Stop
from models import Equation
from notchwork.core.calibration import Calibration
from notchwork.core.calibrations_in_use import CalibrationsInUse, EquationInUse
from notchwork.core.checks import Check, Checklist, finding_of
from notchwork.core.evidence import Evidence, evidence_of
from notchwork.core.exhibits import Exhibits
from notchwork.core.notices import Code, Notice
from notchwork.core.results import Value
from notchwork.core.schema import Case
from notchwork.core.solver import Solver
from notchwork.inputs.units import format_position, format_quantity

if TYPE_CHECKING:
    import fem

# A stress this little above the highest watched peak may be the scatter of coarse elements.
_UNWATCHED_PEAK_MARGIN = 1.05
SINGULAR_ADVICE = (
    "it grows with every finer mesh, as at a sharp corner, a clamped edge or a point load. "
    "Round the corner, or spread the support or load"
)
_REMEDIES: dict[Stop | None, str] = {
    Stop.TOO_MANY_UNKNOWNS: "Raise max_unknowns or tolerance",
    Stop.OUT_OF_MEMORY: "Raise max_memory or tolerance, or free some memory",
}


class Sheet:
    """Records the results of one case, in SI units and in the order in which they are entered.

    Attributes:
        with_fem: Whether FEM and simulations in time are wanted.
        solver: Runs the finite-element analyses.
        calibrations: Gives each equation its coefficients.
        exhibits: Collects the plots, fields and tables.
        checks: Collects the checks, and the failure modes that are not checked.
    """

    def __init__(
        self, kind_name: str, case: Case, with_fem: bool, progress: Callable[[str], None]
    ) -> None:
        self.with_fem = with_fem
        self.exhibits = Exhibits()
        self.solver = Solver(case, self.exhibits, progress)
        self.calibrations = CalibrationsInUse(kind_name, case)
        self.checks = Checklist(case.required_safety_factor)
        self._inputs = {name: value for name, value in vars(case).items() if value is not None}
        self._values: dict[str, Value] = {}
        self._calibrated: dict[str, Calibration] = {}  # by the result that each gave
        self._notices: list[Notice] = []
        self._notes: list[str] = []

    @property
    def values(self) -> Mapping[str, Value]:
        """A read-only view of the results so far, by name."""
        return MappingProxyType(self._values)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The warnings so far."""
        return tuple(self._notices)

    @property
    def notes(self) -> tuple[str, ...]:
        """The notes so far."""
        return tuple(self._notes)

    @property
    def converged(self) -> bool:
        """Whether every analysis has finished, and every FEM value has settled."""
        settled = all(value.status in (None, "converged") for value in self._values.values())
        troubles = Code.NOT_CONVERGED, Code.SINGULAR
        return settled and not any(notice.code in troubles for notice in self._notices)

    def finest(self, name: str) -> float:
        """The FEM result `name` on the finest mesh, even if it has not settled or is singular."""
        return self._values[name].history[-1]

    def evidence(self, name: str, *, scatter: float = 0.0) -> Evidence:
        """What a check may take from the result `name`, an FEM value or an equation's.

        A published equation is taken to be off by up to its relative `scatter`, either way.
        """
        warnings = [notice for notice in self._notices if notice.about == name]
        return evidence_of(self._values[name], self._calibrated.get(name), warnings, scatter)

    def close_checks(self) -> None:
        """Doubt every check if an analysis broke off, and warn of each that does not pass."""
        for notice in self._notices:
            if notice.code is Code.NOT_CONVERGED and notice.about is None:
                self.checks.doubt_all("the analysis did not finish")
        for name, check in self.checks.made.items():
            if check.status != "pass":
                self._notices.append(Notice(Code.DESIGN, finding_of(check), check=name))
        if self.checks.required != 1 and not self.checks.made:
            self.warn(
                Code.IDLE_INPUT, "required_safety_factor has no effect, as nothing is checked"
            )

    def warn(
        self, code: Code, text: str, *, about: str | None = None, stop: Stop | None = None
    ) -> None:
        """Record a warning.

        Args:
            code: The sort of trouble. `NOT_CONVERGED` and `SINGULAR` also mark the whole result as
                not converged.
            text: A sentence for people.
            about: The name of the result that it casts doubt on.
            stop: Why the analysis ended early.
        """
        self._notices.append(Notice(code, text, about, stop))

    def warn_each(self, code: Code, texts: Iterable[str], *, about: str | None = None) -> None:
        """Call `warn` with `code` and `about` for each of the `texts`."""
        for text in texts:
            self.warn(code, text, about=about)

    def note(self, text: str, *, main: bool = False) -> None:
        """Record once the `text` of a remark on the numbers. A `main` one is always printed."""
        if text not in self._notes:
            self._notes.append(text)
            if main:
                self.exhibits.main_notes.append(text)

    def put(self, name: str, value: Value) -> None:
        """Enter a ready-made `value` under `name`, in place of any earlier one."""
        self._values[name] = value

    def add(self, name: str, label: str, value: Any, unit: str = "", **details: Any) -> None:
        """Enter a closed-form value.

        Args:
            name: The result's name in JSON and tables.
            label: What it is, in words that stand alone.
            value: A number, a list of numbers, a word, a truth value or None.
            unit: Its SI unit.
            details: Further fields of `Value`, such as the FEM result that it `approximates`.
        """
        if value is not None and not isinstance(value, str | bool):
            numbers = np.asarray(value, dtype=float)
            value = tuple(numbers.tolist()) if numbers.ndim else float(numbers)
            if not np.isfinite(numbers).all():
                self.warn(
                    Code.NOT_FINITE,
                    f"{label} ({name}) has no finite value for these inputs",
                    about=name,
                )
                value = None
        self.put(name, Value(value, unit, label, **details))

    def add_factor(self, name: str, label: str, check: Check, **details: Any) -> None:
        """Like `add` with `name` and `label`, but enter the safety factor of a `check`."""
        self.add(name, label, check.safety_factor, rounding="down", **details)

    def equation(
        self,
        name: str,
        label: str,
        equation: Equation,
        approximates: str | None = None,
        **given: Any,
    ) -> float:
        """Enter and return the value of an empirical equation, and warn if it is out of range.

        Args:
            name: The result's name.
            label: What it is, in words that stand alone.
            equation: The equation. If the case names a calibration of it, that is used.
            approximates: The name of the FEM result beside which it is shown.
            given: Inputs in SI units, in addition to the case's keys or in place of them.
        """
        value = self.quiet_equation(name, label, equation, approximates, **given)
        self.warn_if_extrapolated(name)
        return value

    def quiet_equation(
        self,
        name: str,
        label: str,
        equation: Equation,
        approximates: str | None = None,
        **given: Any,
    ) -> float:
        """Like `equation`, but a value that is out of range is only marked as extrapolated.

        It suits one on which the answer may not rest. A check that does take it as `evidence` is
        doubtful all the same.
        """
        in_use = self.calibrations.resolve(equation)
        if in_use.is_users:
            self.note(f"{name} has the coefficients of {in_use.equation.source}.")
        return self._evaluate(name, label, in_use, approximates, self._inputs | given)

    def warn_if_extrapolated(self, name: str) -> None:
        """Warn if the equation that gave the result `name` is outside its range."""
        value = self._values[name]
        if value.extrapolated:
            text = f"{value.label} ({name}) is extrapolated: {'; '.join(value.extrapolated)}"
            self.warn(Code.OUT_OF_RANGE, text, about=name)

    def _evaluate(
        self,
        name: str,
        label: str,
        in_use: EquationInUse,
        approximates: str | None,
        inputs: Mapping[str, Any],
    ) -> float:
        equation = in_use.equation
        breaches = tuple(in_use.out_of_range(inputs))
        error = None
        if in_use.calibration:
            self._calibrated[name] = in_use.calibration
            error = None if breaches else in_use.calibration.largest_error
        with np.errstate(all="ignore"):  # far outside its range, a fit may overflow
            value = float(equation({key: np.float64(inputs[key]) for key in equation.inputs}))
        self.add(
            name,
            label,
            value,
            equation.unit,
            error=error,
            source=equation.source,
            approximates=approximates,
            extrapolated=breaches,
        )
        self.exhibits.equations[name] = equation
        return value

    def enter_unused_calibrations(self) -> None:
        """Enter, as calibrated_TARGET, the case's calibrations that its kind did not ask for."""
        for in_use in self.calibrations.unused():
            assert in_use.calibration
            target = in_use.calibration.target
            name = f"calibrated_{target}"
            # It may replace a built-in fit of the same name, whose warnings then no longer apply.
            self._notices = [notice for notice in self._notices if notice.about != name]
            label = f"{target} by {in_use.equation.source}"
            self._evaluate(name, label, in_use, target, self._inputs)
            self.warn_if_extrapolated(name)

    def estimate(
        self,
        name: str,
        label: str,
        analysis: "fem.Refinement[Any]",
        unit: str = "",
        *,
        per: float = 1.0,
        singular_advice: str = SINGULAR_ADVICE,
    ) -> None:
        """Enter an FEM value with its error, and warn if it is singular or has not settled.

        Args:
            name: The result's name, which is also that of the estimate in `analysis`.
            label: What it is, in words that stand alone.
            analysis: The finished series of meshes.
            unit: The result's SI unit.
            per: A divisor, such as the nominal stress of a Kt.
            singular_advice: The cause and the remedy, for the warning if it is singular.
        """
        estimate = analysis.estimates[name]
        location = None if estimate.location is None else tuple(estimate.location.tolist())
        value = Value(
            None if estimate.value is None else estimate.value / per,
            unit,
            label,
            estimate.error,
            estimate.status,
            location,
            history=tuple(number / per for number in estimate.history),
            unknowns=analysis.unknowns,
        )
        self.put(name, value)
        if estimate.status == "singular":
            self.warn(
                Code.SINGULAR,
                f"{label} ({name}) is singular at {format_position(location or ())}: "
                + singular_advice,
                about=name,
            )
        elif estimate.status == "unsettled" and analysis.stop_reason is not Stop.FIXED_MESH:
            error = "unknown" if estimate.error is None else f"{100 * estimate.error:.2g} %"
            self.warn(
                Code.NOT_CONVERGED,
                f"{label} ({name}) has not converged (error {error}): {analysis.stopped}. "
                + _REMEDIES.get(analysis.stop_reason, "Raise tolerance"),
                about=name,
                stop=analysis.stop_reason,
            )

    def estimates(
        self,
        name: str,
        label: str,
        analysis: "fem.Refinement[Any]",
        of: Sequence[str],
        unit: str = "",
    ) -> None:
        """Like `estimate`, but enter the estimates named in `of` as one list.

        The list takes the largest of their errors.
        """
        entries = [analysis.estimates[entry] for entry in of]
        worst = max(entries, key=lambda entry: np.inf if entry.error is None else entry.error)
        self.estimate(name, label, replace(analysis, estimates={name: worst}), unit)
        numbers = tuple(entry.history[-1] for entry in entries)
        self.put(name, replace(self._values[name], value=numbers, history=(), unknowns=()))

    def derive(
        self, name: str, label: str, of: str, convert: Callable[[float], float], unit: str = ""
    ) -> None:
        """Enter a function of an FEM value, with the error that follows from that value's.

        Args:
            name: The new result's name.
            label: What it is, in words that stand alone.
            of: The name of the FEM result.
            convert: The function, from SI units to SI units.
            unit: The new result's SI unit.
        """
        source = self._values[of]
        finest = self.finest(of)
        error = None
        if source.error is not None:
            ends = finest * (1 - source.error), finest * (1 + source.error)
            error = max(abs(convert(end) / convert(finest) - 1) for end in ends)
        value = None if source.value is None else convert(finest)
        self.put(name, Value(value, unit, label, error, source.status))

    def mark_governing(self, name: str) -> None:
        """Mark the FEM peak `name` as the highest of its part."""
        self.put(name, replace(self._values[name], governing=True))

    def rank(self, names: Sequence[str], solution: "fem.Solution") -> str:
        """Mark and return the highest of the peaks `names`; warn if `solution` has a higher one."""
        highest = max(names, key=self.finest)
        self.mark_governing(highest)
        stress, location = solution.peak("body")
        if stress > _UNWATCHED_PEAK_MARGIN * self.finest(highest):
            self.warn(
                Code.MODEL_LIMIT,
                f"the stress reaches about {format_quantity(stress, 'Pa', digits=2)} at "
                f"{format_position(location)}, outside the named regions and above all their "
                "peaks; that value is not converged",
                about=highest,
            )
        return highest
