"""Decides whose coefficients an equation gets: the user's, the published or the built-in ones."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from models import Equation
from notchwork.core.calibration import Calibration, read_calibration
from notchwork.core.calibrations import built_in
from notchwork.core.schema import Case, units_of
from notchwork.inputs.errors import InputError

_BUILT_IN_SOURCE = "Notchwork's fit to FEM"


class EquationInUse(NamedTuple):
    """An equation with the coefficients that a case uses.

    Attributes:
        equation: The equation, whose `source` names the coefficients' origin.
        calibration: Where they come from, unless they are the published ones.
        is_users: Whether the case itself names that calibration.
    """

    equation: Equation
    calibration: Calibration | None = None
    is_users: bool = False

    def out_of_range(self, inputs: Mapping[str, Any]) -> list[str]:
        """A sentence for each of the `inputs`, words or SI numbers, that it does not cover."""
        found = []
        choices = self.calibration.choices if self.calibration else {}
        for key, words in choices.items():
            word = str(inputs.get(key, words[0]))
            if key != "kind" and word.casefold() not in map(str.casefold, words):
                source = self.equation.source
                found.append(f"{key} is {word}, but {source} holds for {', '.join(words)}")
        return found + self.equation.out_of_range(inputs)


@cache
def _built_in(equation_name: str) -> EquationInUse:
    calibration = read_calibration(built_in(equation_name))
    return EquationInUse(calibration.as_equation(_BUILT_IN_SOURCE), calibration)


class CalibrationsInUse:
    """The calibrations that a case of the kind `kind_name` names in its key `calibration`."""

    def __init__(self, kind_name: str, case: Case) -> None:
        self._kind_name = kind_name
        self._case = case
        self._named = {path: read_calibration(path) for path in case.calibration}
        self._unused = dict(self._named)

    def resolve(self, equation: Equation) -> EquationInUse:
        """The equation with the user's coefficients, else the published, else the built-in ones."""
        for path, calibration in self._named.items():
            if calibration.equation == equation.name:
                self._unused.pop(path, None)
                return EquationInUse(calibration.as_equation(path.name), calibration, True)
        return EquationInUse(equation) if equation.published else _built_in(equation.name)

    def unused(self) -> Iterator[EquationInUse]:
        """Those that the kind has not asked for, such as power laws, if they suit the case."""
        for path, calibration in self._unused.items():
            made_for = calibration.choices.get("kind", [self._kind_name])
            if self._kind_name not in made_for:
                raise InputError(
                    f"calibration {path.name} was made for {made_for[0]}; use it there"
                )
            equation = calibration.as_equation(path.name)
            units = units_of(type(self._case))
            for key, unit in equation.inputs.items():
                if not isinstance(vars(self._case).get(key), float) or units[key] != unit:
                    raise InputError(
                        f"calibration {path.name} needs {key} in {unit or 'no unit'}, which this "
                        "case does not have; head the table's columns with its keys and units"
                    )
            yield EquationInUse(equation, calibration, True)
