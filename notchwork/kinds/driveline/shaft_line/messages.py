"""Speeds as messages write them, and the warnings that put a check in doubt."""

import math
from collections.abc import Iterable, Sequence

from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import Rounding, format_quantity

_DOUBTING = Code.MODEL_LIMIT, Code.OUT_OF_RANGE, Code.SUSPECT_DATA, Code.NOT_CONVERGED


def rpm(speed: float, rounding: Rounding = None) -> str:
    """A `speed` [rad/s] as text; a limit has a `rounding`."""
    return format_quantity(speed, "rad/s", rounding=rounding)


def spans(ranges: Iterable[tuple[float, float]]) -> str:
    """`ranges` of speed [rad/s] as text, such as "from 600 rpm to 850 rpm"."""
    ends = [(rpm(low), rpm(high)) for low, high in ranges]
    return " and ".join(f"at {a}" if a == b else f"from {a} to {b}" for a, b in ends)


def doubts_about(sheet: Sheet, *names: str) -> list[str]:
    """The warnings on a `sheet` that cast doubt on the results `names`."""
    return [n.text for n in sheet.notices if n.about in names and n.code in _DOUBTING]


def order_name(order: float, frequency: float) -> str:
    """An `order` as text, or else the fixed angular `frequency` [rad/s] if the order is 0."""
    return f"order {order:.4g}" if order else f"{frequency / math.tau:.4g} Hz"


def some_of(names: Sequence[str]) -> str:
    """One or two `names`, or else the first and the number of the others."""
    return " and ".join(names) if len(names) <= 2 else f"{names[0]} and {len(names) - 1} more"


def times(share: float) -> str:
    """A `share` of a limit as text.

    >>> times(1.024), times(2.38)
    ('1.02 times', '2.4 times')
    """
    return f"{share:.3g} times" if share < 2 else f"{share:.1f} times"
