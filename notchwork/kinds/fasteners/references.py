"""Threads and bolts against their papers and standards."""

from collections.abc import Iterator
from dataclasses import dataclass

from models.fasteners import joint
from models.fasteners.classes import strength
from models.fasteners.threads import Thread, thread
from notchwork.core.references import Comparison, Suite
from notchwork.kinds.running import run

_PRINTED = 0.005  # three digits, of constants that were worked from rounded dimensions
# For M6, M8 and M10: d0, dh, Table 2's dw [mm], and the printed φ, κsep, A0 and kTS.
_TAPPED = {
    "M6": (10, 6.5, 12.3, 0.256, 731, 20.1, 0.0316),
    "M8": (13, 8.5, 12.3, 0.291, 588, 26.6, 0.0475),
    "M10": (16, 10.5, 16, 0.315, 531, 27.5, 0.0756),
}
_DIRECT_AREAS = {"M6": 16.5, "M8": 22.0}


@dataclass(frozen=True)
class _Insert(Thread):
    """An insert's outer thread with the pitch diameter of Table 2, which rounds 8.812 mm to 8.8."""

    printed: float

    @property
    def pitch_diameter(self) -> float:
        return self.printed


_INSERTS = {
    "M6": _Insert("M6", 7.3e-3, 1e-3, 6.65e-3),
    "M8": _Insert("M8", 9.624e-3, 1.25e-3, 8.8e-3),
}


def _ogasawara() -> Iterator[Comparison]:
    for name, (bearing, hole, friction, factor, kappa, area, torque) in _TAPPED.items():
        sizes = {
            "bearing_diameter": bearing,
            "hole_diameter": hole,
            "friction_diameter": friction,
            "grip": 21,
            "engagement": 9,
        }
        keys: dict[str, object] = {"kind": "tapped-hole", "thread": name, "torque": "1 N*m"}
        keys |= {key: f"{size} mm" for key, size in sizes.items()}
        direct, fitted = run(keys, fem=False), name in _DIRECT_AREAS
        where = f"{name}, of the insert's outer thread" if fitted else name
        yield Comparison(
            f"φ, {name}, at a grip of 21 mm", factor, direct.number("load_factor"), _PRINTED
        )
        arm = joint.torque_arm(_INSERTS.get(name, thread(name)), 0.19, 0.19, bearing / 1000)
        opens = joint.separation_load(1 / arm, direct.number("load_factor"))
        yield Comparison(f"κsep, {where}, with dw = d0", kappa, float(opens), _PRINTED, "1/m")
        found = float(joint.shear_area(_INSERTS.get(name, thread(name)), 0.009))
        yield Comparison(f"A0, {where}", area, 1e6 * found / 9, _PRINTED, "mm")
        if fitted:
            found = 1e6 * direct.number("shear_area") / 9
            yield Comparison(
                f"A0, {name}, tapped directly (not printed)",
                _DIRECT_AREAS[name],
                found,
                _PRINTED,
                "mm",
            )
        yield Comparison(f"kTS, {name}", torque, direct.number("max_torque") / (61.5 * 9), _PRINTED)
    keys |= {"thread": "M8", "insert": True, "engagement": "12 mm", "torque": "15 N*m"}
    keys |= {"bearing_diameter": "13 mm", "hole_diameter": "8.5 mm", "friction_diameter": "12.3 mm"}
    tested = run(keys, fem=False)
    for what, name, measured in (
        ("Separation", "separation_load", 8.5),
        ("Stripping", "shear_load", 21),
    ):
        yield Comparison(
            f"{what}, M8 insert, 15 N·m, measured",
            measured,
            tested.number(name) / 1e3,
            0.15,
            "kN",
            "prediction",
        )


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


def _nishimura() -> Iterator[Comparison]:
    keys = {
        "kind": "bolt-loosening",
        "thread": "M16",
        "shank_length": "15 mm",
        "free_thread_length": "3 mm",
    }
    table = {15: (6.0, 0.20), 20: (7.8, 0.19), 25: (9.8, 0.20), 30: (12.5, 0.21), 35: (15.2, 0.22)}
    for preload, (load, friction) in table.items():
        given = {
            "preload": f"{preload} kN",
            "measured_slip_load": f"{load} kN",
            "first_thread_share": 0.3,
        }
        result = run({**keys, **given}, fem=False)
        half_digit = 0.00501 / friction
        yield Comparison(
            f"Friction at {preload} kN, Table 2",
            friction,
            result.number("measured_friction"),
            half_digit,
        )
        if slip := {15: 0.1816, 35: 0.3154}.get(preload):
            yield Comparison(
                f"Eq. 1 at {preload} kN, worked apart",
                slip,
                1e3 * result.number("critical_slip"),
                5e-5 / slip,
                "mm",
            )


SUITES = [
    Suite("tapped-hole", "Ogasawara, Yoshimura and Kamita (2011)", _ogasawara),
    Suite("fasteners", "ISO 898-1 and VDI 2230, from public copies of their tables", _standards),
    Suite("bolt-loosening", "Nishimura et al. (2009)", _nishimura),
]
