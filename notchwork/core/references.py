"""Outside references: a number from a source, set beside ours."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple


class Comparison(NamedTuple):
    """A reference and our result, in the unit that the source prints, and the relative gap allowed.

    A test must pass. A prediction sets a model beside a paper's number, and may miss. A fitted
    number is one that an assumed dimension was chosen to meet, and proves nothing.
    """

    name: str
    reference: float
    result: float
    limit: float
    unit: str = ""
    role: Literal["test", "prediction", "fitted"] = "test"

    @property
    def gap(self) -> float:
        """The result's excess over the reference."""
        return self.result / self.reference - 1

    @property
    def verdict(self) -> str:
        """One word: pass or FAIL for a test, hit or miss for a prediction, or fitted."""
        words = {"test": ("FAIL", "pass"), "prediction": ("miss", "hit"), "fitted": ("fitted",) * 2}
        return words[self.role][bool(abs(self.gap) <= self.limit)]


@dataclass(frozen=True)
class Suite:
    """The checks against one source. A `slow` one takes over a quarter of a minute."""

    name: str
    source: str
    run: Callable[[], Iterable[Comparison]]
    slow: bool = False
