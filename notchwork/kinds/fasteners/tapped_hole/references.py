"""The tapped hole against the printed constants and the tests of Ogasawara et al. (2011)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from models.fasteners import joint
from models.fasteners.threads import Thread, thread
from notchwork.core.references import Comparison, Suite
from notchwork.core.results import Result
from notchwork.kinds.running import run

_PRINTED = 0.005  # three digits, of constants that were worked from rounded dimensions
_MEASURED = 0.15  # for loads that the paper read by eye from the bends of a curve
_FRICTION = 0.19
_SHEAR_STRENGTH = 61.5  # MPa
_GRIP = 21  # mm; the paper states 24 mm, but its constants follow from this
_ENGAGEMENT = 9  # mm


class _Specimen(NamedTuple):
    """Diameters [mm], and the constants that the paper prints for them."""

    bearing_diameter: float
    hole_diameter: float
    friction_diameter: float
    load_factor: float
    separation_per_torque: float  # κsep [1/m]
    area_per_length: float  # A0 [mm]
    torque_constant: float  # kTS


_SPECIMENS = {
    "M6": _Specimen(10, 6.5, 12.3, 0.256, 731, 20.1, 0.0316),
    "M8": _Specimen(13, 8.5, 12.3, 0.291, 588, 26.6, 0.0475),
    "M10": _Specimen(16, 10.5, 16, 0.315, 531, 27.5, 0.0756),
}
_DIRECT_AREAS = {"M6": 16.5, "M8": 22.0}  # mm; A0 without an insert, worked out apart


@dataclass(frozen=True)
class _Insert(Thread):
    """An insert's outer thread with the pitch diameter of Table 2, which rounds 8.812 mm to 8.8."""

    printed_pitch_diameter: float

    @property
    def pitch_diameter(self) -> float:
        return self.printed_pitch_diameter


_INSERTS = {
    "M6": _Insert("M6", 7.3e-3, 1e-3, 6.65e-3),
    "M8": _Insert("M8", 9.624e-3, 1.25e-3, 8.8e-3),
}


def _run_specimen(name: str, **changes: object) -> Result:
    """The closed forms for the paper's specimen with the thread `name`."""
    specimen = _SPECIMENS[name]
    keys = {
        "kind": "tapped-hole",
        "thread": name,
        "torque": "1 N*m",
        "bearing_diameter": f"{specimen.bearing_diameter} mm",
        "hole_diameter": f"{specimen.hole_diameter} mm",
        "friction_diameter": f"{specimen.friction_diameter} mm",
        "grip": f"{_GRIP} mm",
        "engagement": f"{_ENGAGEMENT} mm",
    }
    return run(keys | changes, fem=False)


def _constants(name: str) -> Iterator[Comparison]:
    """The constants that are printed for one thread, each from the inputs that reproduce it."""
    printed = _SPECIMENS[name]
    direct = _run_specimen(name)
    load_factor = direct.number("load_factor")
    title = f"φ, {name}, at a grip of {_GRIP} mm"
    role: Literal["fitted", "test"] = "fitted" if name == "M6" else "test"  # it sets the grip
    yield Comparison(title, printed.load_factor, load_factor, _PRINTED, role=role)

    screw = _INSERTS.get(name, thread(name))
    where = f"{name}, of the insert's outer thread" if name in _INSERTS else name
    arm = joint.torque_arm(screw, _FRICTION, _FRICTION, printed.bearing_diameter / 1e3)
    opening = float(joint.separation_load(1 / arm, load_factor))
    title = f"κsep, {where}, with dw = d0"
    yield Comparison(title, printed.separation_per_torque, opening, _PRINTED, "1/m")

    area = 1e3 * float(joint.shear_area(screw, engagement=1.0))
    yield Comparison(f"A0, {where}", printed.area_per_length, area, _PRINTED, "mm")
    if name in _DIRECT_AREAS:
        area = 1e6 * direct.number("shear_area") / _ENGAGEMENT
        title = f"A0, {name}, tapped directly (not printed)"
        yield Comparison(title, _DIRECT_AREAS[name], area, _PRINTED, "mm")

    torque_constant = direct.number("max_torque") / (_SHEAR_STRENGTH * _ENGAGEMENT)
    yield Comparison(f"kTS, {name}", printed.torque_constant, torque_constant, _PRINTED)


def _ogasawara() -> Iterator[Comparison]:
    for name in _SPECIMENS:
        yield from _constants(name)
    tested = _run_specimen("M8", insert=True, engagement="12 mm", torque="15 N*m")
    fitted_opening = joint.separation_load(
        tested.number("preload"), tested.number("calibrated_load_factor")
    )
    for what, measured, found in (
        ("Opening, by the paper's load factor", 8.5, tested.number("separation_load")),
        ("Opening, by the load factor fitted to FEM", 8.5, float(fitted_opening)),
        ("Stripping", 21, tested.number("stripping_load")),
    ):
        title = f"{what}, M8 insert, 15 N·m, measured"
        yield Comparison(title, measured, found / 1e3, _MEASURED, "kN", "prediction")


SUITES = [
    Suite(
        "tapped-hole",
        "Ogasawara, Yoshimura and Kamita (2011)",
        _ogasawara,
        remarks="The printed constants test our arithmetic only. Each is reproduced from the "
        "inputs that its row names, which were found by trial and are not all those that the paper "
        "states; the grip of 21 mm was fitted to the load factor of the M6. The measured loads are "
        "of one specimen, and the paper fitted its friction and shear strength to tests of the "
        "same series, so they are no independent prediction.",
    )
]
