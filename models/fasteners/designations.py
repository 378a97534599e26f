"""The standard sizes of ISO metric and unified inch threads, and how people name them.

The metric sizes are those of ISO 261 and the inch sizes those of ASME B1.1, as the public tables of
adrianschlatter/threadlib list them.
"""

import re
from fractions import Fraction
from typing import NamedTuple

_INCH = 0.0254  # m
_DECIMAL_SLACK = 0.0006  # in; by which a decimal size of three digits may differ from its fraction

# In mm: each diameter's coarse pitch, then its fine ones.
# fmt: off
_METRIC: dict[float, tuple[float, ...]] = {
    1.6: (0.35, 0.2), 1.8: (0.35, 0.2), 2: (0.4, 0.25), 2.2: (0.45, 0.25), 2.5: (0.45, 0.35),
    3: (0.5, 0.35), 3.5: (0.6, 0.35), 4: (0.7, 0.5), 4.5: (0.75, 0.5), 5: (0.8, 0.5), 6: (1, 0.75),
    7: (1, 0.75), 8: (1.25, 1, 0.75), 10: (1.5, 1.25, 1, 0.75), 12: (1.75, 1.5, 1.25, 1),
    14: (2, 1.5, 1.25, 1), 16: (2, 1.5, 1),
    **dict.fromkeys((18, 20, 22), (2.5, 2, 1.5, 1)), **dict.fromkeys((24, 27), (3, 2, 1.5, 1)),
    30: (3.5, 3, 2, 1.5, 1), 33: (3.5, 3, 2, 1.5), **dict.fromkeys((36, 39), (4, 3, 2, 1.5)),
    **dict.fromkeys((42, 45), (4.5, 4, 3, 2, 1.5)), **dict.fromkeys((48, 52), (5, 4, 3, 2, 1.5)),
    **dict.fromkeys((56, 60), (5.5, 4, 3, 2, 1.5)), 64: (6, 4, 3, 2, 1.5),
}
_SERIES = "UNC", "UNF", "UNEF"
# Each size's threads per inch in those three series; 0 where the series lacks the size.
_UNIFIED: dict[str, tuple[float, float, float]] = {
    "#0": (0, 80, 0), "#1": (64, 72, 0), "#2": (56, 64, 0), "#3": (48, 56, 0), "#4": (40, 48, 0),
    "#5": (40, 44, 0), "#6": (32, 40, 0), "#8": (32, 36, 0), "#10": (24, 32, 0),
    "#12": (24, 28, 32), "1/4": (20, 28, 32), "5/16": (18, 24, 32), "3/8": (16, 24, 32),
    "7/16": (14, 20, 28), "1/2": (13, 20, 28), "9/16": (12, 18, 24), "5/8": (11, 18, 24),
    "11/16": (0, 0, 24), "3/4": (10, 16, 20), "13/16": (0, 0, 20), "7/8": (9, 14, 20),
    "15/16": (0, 0, 20), "1": (8, 12, 20), "1 1/16": (0, 0, 18), "1 1/8": (7, 12, 18),
    "1 3/16": (0, 0, 18), "1 1/4": (7, 12, 18), "1 5/16": (0, 0, 18), "1 3/8": (6, 12, 18),
    "1 7/16": (0, 0, 18), "1 1/2": (6, 12, 18), "1 9/16": (0, 0, 18), "1 5/8": (0, 0, 18),
    "1 11/16": (0, 0, 18), "1 3/4": (5, 0, 0), "2": (4.5, 0, 0), "2 1/4": (4.5, 0, 0),
    "2 1/2": (4, 0, 0),
}
# fmt: on

_NUMBER = r"\d{0,3}\.?\d{1,5}"
_ISO_CLASS = r"(?:\d[A-Z]){1,2}"
_METRIC_FORM = re.compile(
    rf"M ?(?P<size>{_NUMBER})(?: ?[X×*-] ?(?P<pitch>{_NUMBER}))?"
    rf"(?:(?: ?- ?| )(?P<first>{_ISO_CLASS})(?: ?/ ?(?P<second>{_ISO_CLASS}))?)?",
    re.IGNORECASE | re.ASCII,
)
_INCH_FORM = re.compile(
    r"(?P<size>(?:#|NO\.? ?)\d{1,2}|(?:\d[ -])?\d{1,2}/\d{1,2}|\d?\.\d{1,5}|\d{1,2})(?:\"| ?IN)?"
    r"(?: ?[-X×] ?(?P<count>\d{1,2}(?:\.5)?))?(?:[ -]?U?(?P<series>NC|NF|NEF))?"
    r"(?:(?: ?- ?| )(?P<first>\d[AB])(?: ?/ ?(?P<second>\d[AB]))?)?",
    re.ASCII,
)
_HOLE_CLASS = re.compile(r"[4-8]([GH])(?:[4-8]\1)?")
_BOLT_CLASS = re.compile(r"[468][efgh]|[3-9]([efgh])[468]\1")
_FORMS = 'give a thread such as "M8", "M8x1", "M8-6H/6g", "1/4-20", "1/2 UNF-2A" or "#10-32"'


class Designation(NamedTuple):
    """What a thread's name says.

    Attributes:
        name: The name in one standard form, such as "M8x1.25-6H" or "1/4-20".
        diameter: The major diameter [m].
        pitch: The axial distance between teeth [m].
        hole_class: The tolerance class of the internal thread; empty if the name has none.
        bolt_class: That of the external thread.
    """

    name: str
    diameter: float
    pitch: float
    hole_class: str
    bolt_class: str


def read_designation(designation: str) -> Designation:
    """Read the name of a standard thread.

    Args:
        designation: Such as "M8", "M8-1.25-6H", "10-32", ".250-20" or "5/8-11 NC".

    Raises:
        ValueError: If there is no such thread. The message says which there are.

    >>> read_designation("m8-6H").name, read_designation(".250-20 unc-2b").name
    ('M8x1.25-6H', '1/4-20-2B')
    """
    text = " ".join(designation.replace(",", ".").split())
    if metric := _METRIC_FORM.fullmatch(text):
        return _metric(metric)
    inch = _INCH_FORM.fullmatch(text.upper())
    if not inch or not (inch["count"] or inch["series"]):
        raise ValueError(_FORMS)
    return _unified(inch)


def is_extra_fine(diameter: float, pitch: float) -> bool:
    """Whether an inch thread of this major `diameter` [m] and `pitch` [m] is of the series UNEF."""
    return any(
        abs(_inches(size) - diameter / _INCH) < _DECIMAL_SLACK and round(_INCH / pitch) == counts[2]
        for size, counts in _UNIFIED.items()
    )


def _metric(parts: re.Match[str]) -> Designation:
    diameter = float(parts["size"])
    if diameter not in _METRIC:
        raise ValueError(f"use one of {', '.join(f'M{size:g}' for size in _METRIC)}")
    pitches = _METRIC[diameter]
    pitch = float(parts["pitch"] or pitches[0])
    if pitch not in pitches:
        listed = ", ".join(f"{each:g}" for each in pitches)
        raise ValueError(f"M{diameter:g} has the pitches {listed} mm; leave the bolt's length out")
    hole, bolt = _iso_classes(parts)
    name = _with_classes(f"M{diameter:g}x{pitch:g}", hole, bolt)
    return Designation(name, diameter / 1000, pitch / 1000, hole, bolt)


def _iso_classes(parts: re.Match[str]) -> tuple[str, str]:
    """The classes of the hole and of the bolt. Capitals stand for the hole, as in ISO 965-1."""
    first, second = parts["first"] or "", parts["second"] or ""
    if second:
        is_reversed = first.islower() and second.isupper()
        hole, bolt = (second, first) if is_reversed else (first, second)
    elif "h" in first and parts.string.islower():
        # In a name without any capital, 6h may be meant as 6H. That is the looser of the two fits.
        hole, bolt = first, ""
    else:
        hole, bolt = (first, "") if first.isupper() and first[-1] in "GH" else ("", first)
    hole, bolt = hole.upper(), bolt.lower()
    if (hole and not _HOLE_CLASS.fullmatch(hole)) or (bolt and not _BOLT_CLASS.fullmatch(bolt)):
        raise ValueError(
            "a hole's tolerance class has a grade from 4 to 8 and G or H, and a bolt's has 4, 6 or "
            '8 and e, f, g or h, as in "M8-6H/6g"'
        )
    return hole, bolt


def _unified(parts: re.Match[str]) -> Designation:
    sizes = _sizes_meant(parts["size"])
    series = f"U{parts['series']}" if parts["series"] else None
    wanted = float(parts["count"]) if parts["count"] else None
    found = [
        (size, count)
        for size in sizes
        for name, count in zip(_SERIES, _UNIFIED[size], strict=True)
        if count and series in (None, name) and wanted in (None, count)
    ]
    if not found:
        raise ValueError("; ".join(map(_counts_of, sizes)) or _FORMS)
    size, count = found[0]
    classes = [parts[place] for place in ("first", "second") if parts[place]]
    by_side = {name[1]: name for name in classes}
    if len(by_side) < len(classes) or any(name[0] not in "123" for name in classes):
        raise ValueError("a bolt's class is 1A, 2A or 3A, and a hole's 1B, 2B or 3B")
    hole, bolt = by_side.get("B", ""), by_side.get("A", "")
    name = _with_classes(f"{size}-{count:g}", hole, bolt)
    return Designation(name, _INCH * _inches(size), _INCH / count, hole, bolt)


def _sizes_meant(typed: str) -> list[str]:
    """The sizes that `typed` may name. A bare 1 or 2 is first tried as inches."""
    if typed[0] in "#N":
        names = [f"#{typed.lstrip('#NO. ')}"]
    elif "." in typed:
        names = [size for size in _UNIFIED if abs(_inches(size) - float(typed)) < _DECIMAL_SLACK]
    else:
        names = [typed.replace("-", " "), f"#{typed}"]
    return [name for name in names if name in _UNIFIED]


def _inches(size: str) -> float:
    if size.startswith("#"):
        return 0.060 + 0.013 * int(size[1:])
    return float(sum(map(Fraction, size.split())))


def _counts_of(size: str) -> str:
    counts = zip(_UNIFIED[size], _SERIES, strict=True)
    listed = ", ".join(f"{count:g} ({series})" for count, series in counts if count)
    return f"{size} has {listed} threads per inch"


def _with_classes(size: str, hole: str, bolt: str) -> str:
    classes = "/".join(name for name in (hole, bolt) if name)
    return f"{size}-{classes}" if classes else size
