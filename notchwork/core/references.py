"""Outside references: a number from a source, set beside ours."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple


class Trust(NamedTuple):
    """How far a kind is validated, in a sentence for each field.

    Attributes:
        verified: What agrees with an exact solution, a standard or another solver.
        predicted: What was set beside measurements or a paper's results, and how it fared.
        advice: How far an engineer can rely on it.
    """

    verified: str
    predicted: str
    advice: str


class Comparison(NamedTuple):
    """A reference and our result, in the unit that the source prints, and the relative gap allowed.

    A test must pass. A prediction sets a model beside a paper's number, and may miss. A fitted
    number is one that an assumed dimension was chosen to meet, and proves nothing. Nor does
    a pair that is "unlike", where the source's number means something other than ours.
    """

    name: str
    reference: float
    result: float
    limit: float
    unit: str = ""
    role: Literal["test", "prediction", "fitted", "unlike"] = "test"

    @property
    def gap(self) -> float:
        """The result's excess over the reference."""
        return self.result / self.reference - 1

    @property
    def verdict(self) -> str:
        """One word: pass or FAIL for a test, hit or miss for a prediction, or the role."""
        agrees = abs(self.gap) <= self.limit
        if self.role == "test":
            return "pass" if agrees else "FAIL"
        if self.role == "prediction":
            return "hit" if agrees else "miss"
        return self.role


@dataclass(frozen=True)
class Suite:
    """The comparisons with one source.

    Attributes:
        name: As `notchwork verify` takes it.
        source: The citation.
        run: Computes the comparisons.
        slow: Whether that takes over a quarter of a minute.
        remarks: What a reader must know to judge them.
    """

    name: str
    source: str
    run: Callable[[], Iterable[Comparison]]
    slow: bool = False
    remarks: str = ""
