"""Results that are best read as a table, such as a value for each mode, shaft or tooth."""

from collections.abc import Sequence
from typing import NamedTuple


class Column(NamedTuple):
    """A heading, and a cell for each row: a number in the SI `unit`, a word, or None."""

    heading: str
    cells: Sequence[float | str | None]
    unit: str = ""


class Listing(NamedTuple):
    """A table of results.

    Attributes:
        title: What it lists.
        columns: Its columns, all of the same length.
        covers: Names of the results that it shows, which are then not listed again.
        is_main: Whether it is among the few things that a run prints without `--all`.
    """

    title: str
    columns: Sequence[Column]
    covers: Sequence[str] = ()
    is_main: bool = False
