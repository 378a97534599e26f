"""The strengths of bolts, by property class or grade, and the sizes for which each is defined.

Steel classes are those of ISO 898-1, and austenitic stainless ones those of ISO 3506-1. The SAE
grades are those of SAE J429, as two public copies of its table agree. The ASTM grades, the ranges
of sizes, and the ISO classes other than 4.8, 8.8, 10.9 and 12.9 were not checked against a source.
"""

import re
from typing import NamedTuple

_KSI = 6.894757  # MPa
_INCH = 25.4  # mm
_ROUNDING = 1e-6  # mm


class Strength(NamedTuple):
    """The least stresses that a property class guarantees.

    Attributes:
        proof: Stress under the proof load [Pa]. Where a class has none, the yield stress.
        yielding: Yield stress, or stress at 0.2 % offset [Pa].
        tensile: Tensile strength [Pa].
    """

    proof: float
    yielding: float
    tensile: float

    @property
    def shear(self) -> float:
        """The shear strength [Pa], as 0.6 of the tensile one in Alexander's model of stripping."""
        return 0.6 * self.tensile


class _Grade(NamedTuple):
    """The `smallest` diameter [mm], and the three stresses [MPa] up to each larger one."""

    smallest: float
    stresses: dict[float, tuple[float, ...]]


def _in_inches(smallest: float, stresses: dict[float, tuple[float, ...]]) -> _Grade:
    """A grade whose diameters are in inches, and whose stresses are in ksi."""
    metric = {_INCH * size: tuple(_KSI * ksi for ksi in row) for size, row in stresses.items()}
    return _Grade(_INCH * smallest, metric)


_STAINLESS = {50: (210, 210, 500), 70: (450, 450, 700), 80: (600, 600, 800)}
_GRADES = {
    "4.6": _Grade(1.6, {39: (225, 240, 400)}),
    "4.8": _Grade(1.6, {39: (310, 340, 420)}),
    "5.6": _Grade(1.6, {39: (280, 300, 500)}),
    "5.8": _Grade(1.6, {39: (380, 420, 520)}),
    "6.8": _Grade(1.6, {39: (440, 480, 600)}),
    "8.8": _Grade(1.6, {16: (580, 640, 800), 39: (600, 660, 830)}),
    "9.8": _Grade(1.6, {16: (650, 720, 900)}),
    "10.9": _Grade(1.6, {39: (830, 940, 1040)}),
    "12.9": _Grade(1.6, {39: (970, 1100, 1220)}),
    **{
        f"{steel}-{grade}": _Grade(1.6, {39: row})
        for steel in ("A2", "A4")
        for grade, row in _STAINLESS.items()
    },
    "SAE 1": _in_inches(0.25, {1.5: (33, 36, 60)}),
    "SAE 2": _in_inches(0.25, {0.75: (55, 57, 74), 1.5: (33, 36, 60)}),
    "SAE 5": _in_inches(0.25, {1: (85, 92, 120), 1.5: (74, 81, 105)}),
    "SAE 8": _in_inches(0.25, {1.5: (120, 130, 150)}),
    "A307": _in_inches(0.25, {4: (33, 36, 60)}),
    # Above 1 in, these are the lower stresses of the editions before ASTM F3125.
    "A325": _in_inches(0.5, {1: (85, 92, 120), 1.5: (74, 81, 105)}),
    "A449": _in_inches(0.25, {1: (85, 92, 120), 1.5: (74, 81, 105), 3: (55, 58, 90)}),
    "A490": _in_inches(0.5, {1.5: (120, 130, 150)}),
    "A354 BC": _in_inches(0.25, {2.5: (105, 109, 125)}),
    "A354 BD": _in_inches(0.25, {2.5: (120, 130, 150)}),
    "A193 B7": _in_inches(0.25, {2.5: (105, 105, 125)}),
    "A574": _in_inches(0.06, {0.5: (140, 153, 180), 4: (135, 153, 170)}),
}

CLASSES = {name: next(iter(grade.stresses.values())) for name, grade in _GRADES.items()}
"""Proof, yield and tensile stress [MPa] of each class, in its smallest sizes."""

_FILLER = re.compile(r"ISO ?898-1|PROPERTY|CLASS|ASTM|F3125|J429|GRADE|GR\b\.?|GR(?=\d)")


def class_named(text: str) -> str:
    """The name in `CLASSES` of a class, however it is typed.

    Args:
        text: Such as "8,8", "a2 70", "SAE grade 5" or "ASTM A193 B7".

    Raises:
        ValueError: If there is no such class. No other class is offered in its place.

    >>> class_named("Grade 5"), class_named("astm a325"), class_named("10,9")
    ('SAE 5', 'A325', '10.9')
    """
    typed = text.upper().replace(",", ".")
    bare = re.sub("[ _-]", "", _FILLER.sub("", typed))
    by_letters = {re.sub("[ -]", "", name): name for name in CLASSES} | {"B7": "A193 B7"}
    # A bare 8 might be 8.8, a nut's class or an SAE grade, so the word "grade" must say which.
    if bare.isdigit() and re.search("GR|J429", typed):
        bare = f"SAE{bare}"
    if bare not in by_letters:
        raise ValueError(f"use one of {', '.join(CLASSES)}")
    return by_letters[bare]


def strength(name: str, diameter: float) -> Strength:
    """The least stresses of a bolt. Outside the class's `sizes`, those of the nearest size.

    Args:
        name: The property class, such as "8.8", "A2-70" or "SAE 5".
        diameter: The thread's major diameter [m].

    >>> strength("8.8", 0.020).yielding
    660000000.0
    """
    stresses = _GRADES[name].stresses
    fitting = (size for size in stresses if 1e3 * diameter <= size + _ROUNDING)
    return Strength(*(1e6 * stress for stress in stresses[next(fitting, max(stresses))]))


def sizes(name: str) -> tuple[float, float]:
    """The least and the greatest major diameter [m] for which the class `name` is defined.

    >>> sizes("9.8")
    (0.0016, 0.016)
    """
    grade = _GRADES[name]
    return grade.smallest / 1e3, max(grade.stresses) / 1e3


def is_defined(name: str, diameter: float) -> bool:
    """Whether the standard of the class `name` covers a thread of this major `diameter` [m]."""
    smallest, largest = sizes(name)
    return 1e3 * smallest - _ROUNDING <= 1e3 * diameter <= 1e3 * largest + _ROUNDING
