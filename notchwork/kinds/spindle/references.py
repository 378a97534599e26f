"""The mill spindle against its paper. Stresses are in kgf/mm², at D = 250 mm and T = 4 tf·m."""

from collections.abc import Iterator
from functools import cache

from notchwork.core.references import Comparison, Suite
from notchwork.core.results import Result
from notchwork.kinds.running import run

_UNIT = "kgf/mm²"
_AIM = 0.15  # what assuming the unprinted dimensions and the slipper's pressure may cost
_COUPLING_KEYS = "fork_thickness", "root_radius", "fork_length", "hole_distance"
# Table 1: the design, then B, F, E and l, and each L that was tested.
EXPERIMENTS = [
    ("original", (70, 20, 160, 40), (95, 127.5)),
    ("original", (70, 14, 145, 60), (85, 107.5)),
    ("original", (85, 30, 150, 70), (95, 112.5, 127.5)),
    ("original", (77.5, 27, 125, 45), (85, 87.5, 102.5)),
    ("new", (70, 20, 135, 40), (95, 97.5)),
    ("new", (77.5, 21, 110, 45), (85, 72.5)),
]


@cache
def _run(kind: str, design: str, **sizes: float) -> Result:
    keys = {"kind": kind, "design": design, "outer_diameter": "250 mm", "torque": "4 tf*m"}
    return run(keys | {name: f"{size} mm" for name, size in sizes.items()})


def _yoke(design: str, bore: float, radius: float) -> Result:
    return _run("spindle-yoke", design, bore_diameter=bore, groove_radius=radius)


def _kgf(result: Result, *names: str) -> float:
    """The highest of these stresses."""
    return max(result.number(name) for name in names) / 9.80665e6


def _predicted(name: str, reference: float, result: float, unit: str = _UNIT) -> Comparison:
    return Comparison(name, reference, result, _AIM, unit, "prediction")


def _checks() -> Iterator[Comparison]:
    sharp, blunt = _yoke("original", 135, 1), _yoke("original", 135, 7)
    yield Comparison(
        "Yoke groove, r = 1, their FEM", 39.9, _kgf(sharp, "groove_stress"), _AIM, _UNIT, "fitted"
    )
    yield Comparison(
        "Yoke groove, r = 7, their FEM", 27.0, _kgf(blunt, "groove_stress"), _AIM, _UNIT, "fitted"
    )
    yield _predicted("Yoke Kt, r = 1, their FEM", 2.8, sharp.number("kt"), "")
    for design, bore, radius in ("original", 110, 1), ("original", 135, 1), ("new", 122.5, 3.4):
        result = _yoke(design, bore, radius)
        name = f"Yoke groove, {design}, Ds = {bore}, Eq. {2 if design == 'new' else 3}"
        yield _predicted(name, _kgf(result, "empirical_stress"), _kgf(result, "groove_stress"))
    yield _predicted(
        "Yoke groove, new, Ds = 110, measured", 14, _kgf(_yoke("new", 110, 3.4), "groove_stress")
    )
    yield _predicted("Yoke bore, original, r = 7, measured", 32, _kgf(blunt, "edge_stress"))
    new, peaks = _yoke("new", 135, 3.4), ("groove_stress", "runout_stress", "edge_stress")
    for which, names in ("groove", peaks[:1]), ("highest peak", peaks):
        gain = _kgf(sharp, *names) / _kgf(new, *names)
        yield _predicted(f"Original over new at Ds = 135, {which}", 2, gain, "")
    for number, (design, sizes, distances) in enumerate(EXPERIMENTS, 1):
        for distance in distances:
            keys = dict(zip(_COUPLING_KEYS, sizes, strict=True))
            result = _run("roll-coupling", design, load_distance=distance, **keys)
            name = f"Coupling, experiment {number}, L = {distance}, Eq. 4"
            yield _predicted(
                name, _kgf(result, "empirical_stress"), _kgf(result, "root_stress", "hole_stress")
            )


SUITES = [Suite("mill-spindle", "Inoue et al. (1984)", _checks, slow=True)]
