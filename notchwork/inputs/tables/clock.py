"""Clock times, which loggers write in place of seconds."""

import re

import numpy as np

from models.arrays import Floats

DAY = 86_400.0
_HOUR = 3600.0
# After any date: hours, minutes and perhaps seconds; or minutes and seconds with a fraction.
_CLOCK = re.compile(
    r"(?:\d[\d./-]*[ T,]+)?(?:(?P<hours>\d\d?):(?P<minutes>\d\d?)"
    r"(?::(?P<seconds>\d\d?(?:[.,:]\d+)?))?"
    r"|(?P<only_minutes>\d\d?):(?P<only_seconds>\d\d[.,]\d+))"
    r" ?(?P<half>[AaPp][Mm])?(?:Z|[-+]\d\d:?\d\d)?"
)


def period_of(text: str) -> float | None:
    """After how many seconds the clock that wrote `text` starts again; None if it is no time."""
    match = _CLOCK.fullmatch(text)
    if not match:
        return None
    return _HOUR if match["only_minutes"] else DAY


def seconds_of(text: str) -> float:
    """The seconds since midnight at the clock time `text`. Its date is ignored.

    >>> seconds_of("2026-03-04 10:15:00.125"), seconds_of("1:00:00,5 PM"), seconds_of("15:00.1")
    (36900.125, 46800.5, 900.1)
    """
    match = _CLOCK.fullmatch(text.strip())
    if not match:
        raise ValueError(f"{text!r} is no clock time")
    hours, minutes, seconds, only_minutes, only_seconds, half = match.groups()
    hour = int(hours or 0)
    if half:
        hour = hour % 12 + (12 if half.lower() == "pm" else 0)
    second = float((seconds or only_seconds or "0").replace(",", ".").replace(":", "."))
    return _HOUR * hour + 60 * int(minutes or only_minutes) + second


def elapsed(seconds: Floats, period: float) -> Floats:
    """The time [s] since the first of the `seconds`, on a clock that starts again each `period`."""
    known = np.isfinite(seconds)
    found = seconds.copy()
    if known.any():
        found[known] = np.unwrap(seconds[known], period=period) - seconds[known][0]
    return found
