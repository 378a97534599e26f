"""Threads and bolts against the tables of the standards."""

from collections.abc import Iterator

from models.fasteners import joint
from models.fasteners.classes import strength
from models.fasteners.stripping import shear_areas_at_limits
from models.fasteners.threads import thread
from notchwork.core.references import Comparison, Suite

_PRINTED = 0.005  # three digits, of constants that were worked from rounded dimensions
_ROUNDED_LIMITS = 0.001  # the tables round each diameter to 1 µm, of an overlap of about 0.5 mm


def _standards() -> Iterator[Comparison]:
    areas = {6: 20.1, 8: 36.6, 10: 58.0, 12: 84.3, 16: 157, 20: 245, 24: 353}
    for size, area in areas.items():
        yield Comparison(
            f"Stress area, M{size}", area, 1e6 * thread(f"M{size}").stress_area, _PRINTED, "mm²"
        )
    for name, load in {"4.8": 18.0, "8.8": 33.7, "10.9": 48.1, "12.9": 56.3}.items():
        found = strength(name, 0.01).proof * thread("M10").stress_area / 1e3
        yield Comparison(f"Proof load, M10, class {name}", load, found, _PRINTED, "kN")
    for name, grade, ring, preload, torque in [
        ("M8x1", "8.8", (11.63, 9), 20.2, 26.1),
        ("M12x1.25", "10.9", (16.63, 13.5), 70.5, 133),
    ]:
        screw = thread(name)
        force = float(
            joint.yield_preload(screw, 0.12, 0.9 * strength(grade, screw.diameter).yielding)
        )
        yield Comparison(
            f"VDI 2230 preload, {name}, class {grade}", preload, force / 1e3, _PRINTED, "kN"
        )
        arm = float(joint.torque_arm(screw, 0.12, 0.12, sum(ring) / 2000))
        yield Comparison(
            f"VDI 2230 torque, {name}, class {grade}", torque, force * arm, _PRINTED, "N·m"
        )


def _stripping_areas() -> Iterator[Comparison]:
    # The limits of 6g/6H, on which three public tables agree, put into FED-STD-H28/2B by hand [mm].
    worked = {"M6": (8.646, 12.191), "M10": (15.580, 21.477), "M16": (26.097, 35.570)}
    for name, areas in worked.items():
        found = shear_areas_at_limits(thread(name))
        for side, area, ours in zip(("bolt", "hole"), areas, found, strict=True):
            title = f"Shear area per length, {name} 6g/6H, {side}"
            yield Comparison(title, area, 1e3 * ours, _ROUNDED_LIMITS, "mm")


SUITES = [
    Suite("fasteners", "ISO 898-1 and VDI 2230, from public copies of their tables", _standards),
    Suite("thread-limits", "ISO 965-1 and FED-STD-H28/2B, from public copies", _stripping_areas),
]
