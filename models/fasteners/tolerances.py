"""The sizes of a bolt's thread and of its hole at the limits of their tolerance classes.

Metric limits follow the tables of ISO 965-1 for grade 6. Up to M33 they agree with the public copy
in adrianschlatter/threadlib; those of larger sizes, and the positions e and f, were not checked
against a source. Other grades are a tenth of a decade apart, as that standard spaces them. Inch
limits follow the formulas of ASME B1.1, which was not read in the original.
"""

from typing import NamedTuple

from models.fasteners.designations import is_extra_fine
from models.fasteners.threads import Thread

_INCH = 0.0254  # m
_MICROMETRE = 1e-6  # m

# fmt: off
# By pitch [mm], in µm: the allowances g, f and e; then the tolerances of grade 6 on the bolt's
# major diameter and on the hole's minor diameter. A pitch that has no f or e takes the next one's.
_BY_PITCH = {
    0.2: (17, 34, 50, 56, 75), 0.25: (18, 34, 50, 67, 80), 0.35: (19, 34, 50, 85, 100),
    0.4: (19, 34, 50, 95, 112), 0.45: (20, 35, 50, 100, 125), 0.5: (20, 36, 50, 106, 140),
    0.6: (21, 36, 53, 125, 160), 0.7: (22, 38, 56, 140, 180), 0.75: (22, 38, 56, 140, 190),
    0.8: (24, 38, 60, 150, 200), 1: (26, 40, 60, 180, 236), 1.25: (28, 42, 63, 212, 265),
    1.5: (32, 45, 67, 236, 300), 1.75: (34, 48, 71, 265, 335), 2: (38, 52, 71, 280, 375),
    2.5: (42, 58, 80, 335, 450), 3: (48, 63, 85, 375, 500), 3.5: (53, 70, 90, 425, 560),
    4: (60, 75, 95, 475, 600), 4.5: (63, 80, 100, 500, 670), 5: (71, 85, 106, 530, 710),
    5.5: (75, 90, 112, 560, 750), 6: (80, 95, 118, 600, 800),
}
# By the largest diameter of a band [mm] and by pitch [mm], in µm: the tolerances of grade 6 on the
# pitch diameters of bolt and hole.
_BY_BAND: dict[float, dict[float, tuple[int, int]]] = {
    2.8: {0.2: (50, 67), 0.25: (56, 75), 0.35: (63, 85), 0.4: (67, 90), 0.45: (71, 95)},
    5.6: {0.35: (67, 90), 0.5: (75, 100), 0.6: (85, 112), 0.7: (90, 118), 0.75: (90, 118),
          0.8: (95, 125)},
    11.2: {0.75: (100, 132), 1: (112, 150), 1.25: (118, 160), 1.5: (132, 180)},
    22.4: {1: (118, 160), 1.25: (132, 180), 1.5: (140, 190), 1.75: (150, 200), 2: (160, 212),
           2.5: (170, 224)},
    45: {1: (125, 170), 1.5: (150, 200), 2: (170, 224), 3: (200, 265), 3.5: (212, 280),
         4: (224, 300), 4.5: (236, 315)},
    90: {1.5: (160, 212), 2: (180, 236), 3: (212, 280), 4: (236, 315), 5: (250, 335),
         5.5: (265, 355), 6: (280, 375)},
}
# fmt: on
_PITCH_TOLERANCE_OF_CLASS = {"1": 1.5, "2": 1.0, "3": 0.75}  # over that of class 2


class Limits(NamedTuple):
    """The diameters [m] of the loosest fit that the tolerance classes allow.

    Attributes:
        bolt_major: The bolt's least major diameter, d min.
        bolt_pitch: The bolt's least pitch diameter, d2 min.
        hole_minor: The hole's greatest minor diameter, D1 max.
        hole_pitch: The hole's greatest pitch diameter, D2 max.
    """

    bolt_major: float
    bolt_pitch: float
    hole_minor: float
    hole_pitch: float


def classes_of(thread: Thread) -> tuple[str, str]:
    """The classes of hole and bolt that a `thread` names; by default 6H and 6g, or 2B and 2A."""
    hole, bolt = ("6H", "6g") if thread.is_metric else ("2B", "2A")
    return thread.hole_class or hole, thread.bolt_class or bolt


def limits(thread: Thread) -> Limits:
    """The loosest fit of a standard `thread`, in its `classes_of`.

    >>> from models.fasteners.threads import thread
    >>> [round(1e3 * size, 3) for size in limits(thread("M10"))]
    [9.732, 8.862, 8.676, 9.206]
    """
    return _metric_limits(thread) if thread.is_metric else _inch_limits(thread)


def _metric_limits(thread: Thread) -> Limits:
    hole, bolt = classes_of(thread)
    pitch = round(1e3 * thread.pitch, 2)
    g, f, e, on_major, on_minor = _BY_PITCH[pitch]
    band = min(end for end in _BY_BAND if end >= 1e3 * thread.diameter)
    on_bolt_pitch, on_hole_pitch = _BY_BAND[band][pitch]
    allowances = {"h": 0, "g": g, "f": f, "e": e}

    def deviation(grade_and_position: str, tolerance: float) -> float:
        grade, position = grade_and_position[0], grade_and_position[1].lower()
        step = 10 ** ((int(grade) - 6) / 10)
        return _MICROMETRE * (allowances[position] + step * tolerance)

    # A class such as 4g6g gives first that of the pitch diameter, and then that of the crest.
    return Limits(
        bolt_major=thread.diameter - deviation(bolt[-2:], on_major),
        bolt_pitch=thread.pitch_diameter - deviation(bolt[:2], on_bolt_pitch),
        hole_minor=thread.minor_diameter + deviation(hole[-2:], on_minor),
        hole_pitch=thread.pitch_diameter + deviation(hole[:2], on_hole_pitch),
    )


def _inch_limits(thread: Thread) -> Limits:
    hole, bolt = (name[0] for name in classes_of(thread))
    size, pitch = thread.diameter / _INCH, thread.pitch / _INCH
    length = 9 * pitch if is_extra_fine(thread.diameter, thread.pitch) else size
    of_2a = 0.0015 * size ** (1 / 3) + 0.0015 * length**0.5 + 0.015 * pitch ** (2 / 3)
    allowance = 0.0 if bolt == "3" else 0.3 * of_2a
    on_major = (0.09 if bolt == "1" else 0.06) * pitch ** (2 / 3)
    on_minor = 0.25 * pitch - 0.4 * pitch**2
    by_size = min(0.05 * pitch ** (2 / 3) + 0.03 * pitch / size - 0.002, 0.394 * pitch)
    if hole == "3":
        on_minor = max(by_size, 0.23 * pitch - 1.5 * pitch**2, 0.12 * pitch)
    elif round(size, 4) < 0.25:
        on_minor = max(by_size, on_minor)
    on_bolt_pitch = _PITCH_TOLERANCE_OF_CLASS[bolt] * of_2a
    on_hole_pitch = 1.3 * _PITCH_TOLERANCE_OF_CLASS[hole] * of_2a
    return Limits(
        bolt_major=thread.diameter - _INCH * (allowance + on_major),
        bolt_pitch=thread.pitch_diameter - _INCH * (allowance + on_bolt_pitch),
        hole_minor=thread.minor_diameter + _INCH * on_minor,
        hole_pitch=thread.pitch_diameter + _INCH * on_hole_pitch,
    )
