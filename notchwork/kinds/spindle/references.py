"""The mill spindle against its paper. Stresses are in kgf/mm², at D = 250 mm and T = 4 tf·m."""

from collections.abc import Iterator
from functools import cache, partial

from notchwork.core.references import Comparison, Suite
from notchwork.core.results import Result
from notchwork.kinds.running import run
from notchwork.kinds.spindle.peaks import ASSUMPTION_ERROR

_UNIT = "kgf/mm²"
_KGF_PER_MM2 = 9.80665e6  # Pa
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


_REMARKS = (
    "The paper's figures were not at hand, so the shapes are a reading of its text. The original "
    "groove's width and depth were chosen to meet its FEM stresses, and the slot's width so that "
    "root and hole are about equal; those rows are fitted. The measured 32 kgf/mm² lies in the "
    "groove's corner, at r = 5 or 7 mm: FEM misses it on the unsafe side. The checks still cover "
    "it, as they take the highest peak, which is then the bore's. The paper does not define the "
    "nominal stress of its Kt, nor the length in its fit that we take to be hole_distance."
)


@cache
def _run(kind: str, design: str, tolerance: float, **sizes: float) -> Result:
    keys = {"kind": kind, "design": design, "outer_diameter": "250 mm", "torque": "4 tf*m"}
    return run(keys | {"tolerance": tolerance} | {n: f"{size} mm" for n, size in sizes.items()})


def yoke(design: str, bore: float, radius: float, tolerance: float) -> Result:
    """The paper's yoke of a `design`, with `bore` and `radius` in mm, to an FEM `tolerance`."""
    return _run("spindle-yoke", design, tolerance, bore_diameter=bore, groove_radius=radius)


def coupling(experiment: int, distance: float, tolerance: float) -> Result:
    """The coupling of an `experiment`, from 1, at a `distance` L in mm, to an FEM `tolerance`."""
    design, sizes, _ = EXPERIMENTS[experiment - 1]
    keys = dict(zip(_COUPLING_KEYS, sizes, strict=True))
    return _run("roll-coupling", design, tolerance, load_distance=distance, **keys)


def _kgf(result: Result, name: str) -> float:
    return result.number(name) / _KGF_PER_MM2


def _highest(result: Result) -> float:
    return next(_kgf(result, name) for name, value in result.results.items() if value.governing)


_predicted = partial(Comparison, limit=ASSUMPTION_ERROR, unit=_UNIT, role="prediction")
_fitted = partial(_predicted, role="fitted")


def _original_yoke(tolerance: float) -> Iterator[Comparison]:
    results = {radius: yoke("original", 135, radius, tolerance) for radius in (1, 5, 7)}
    groove = {radius: _kgf(result, "groove_stress") for radius, result in results.items()}
    for radius, printed in (1, 39.9), (7, 27.0):
        yield _fitted(f"Original groove, r = {radius} mm, the paper's FEM", printed, groove[radius])
    sharp = results[1]
    name = "Original groove, r = 1 mm, the paper's fit"
    yield _fitted(name, _kgf(sharp, "empirical_stress"), groove[1])
    name = "Original groove, r = 1 mm, the paper's Kt"
    yield Comparison(name, 2.8, sharp.number("kt"), ASSUMPTION_ERROR, role="unlike")
    for radius in 5, 7:
        yield _predicted(f"Original groove, measured, if r = {radius} mm", 32, groove[radius])


def _new_yoke(tolerance: float) -> Iterator[Comparison]:
    small = yoke("new", 110, 3.4, tolerance)
    yield _predicted("New groove, Ds = 110 mm, measured", 14, _kgf(small, "groove_stress"))
    large = yoke("new", 122.5, 3.4, tolerance)
    published = _kgf(large, "empirical_stress")
    name = "New groove, Ds = 122.5 mm, the paper's fit"
    yield _predicted(name, published, _kgf(large, "groove_stress"))
    original = yoke("original", 135, 1, tolerance)
    new = yoke("new", 135, 3.4, tolerance)
    gain = _kgf(original, "groove_stress") / _kgf(new, "groove_stress")
    yield _predicted("Original over new yoke at Ds = 135 mm, groove", 2, gain, unit="")
    gain = _highest(original) / _highest(new)
    yield _predicted("Original over new yoke at Ds = 135 mm, highest peak", 2, gain, unit="")


def _couplings(tolerance: float) -> Iterator[Comparison]:
    first = coupling(1, 95, tolerance)
    share = first.number("hole_stress") / first.number("root_stress")
    yield _fitted("Coupling, experiment 1, L = 95 mm, hole over root", 1, share, unit="")
    for number, (_, _, distances) in enumerate(EXPERIMENTS, 1):
        for distance in distances:
            result = coupling(number, distance, tolerance)
            name = f"Coupling, experiment {number}, L = {distance} mm, the paper's fit"
            yield _predicted(name, _kgf(result, "empirical_stress"), _highest(result))


def comparisons(tolerance: float = 0.01) -> Iterator[Comparison]:
    """Each of the paper's numbers beside ours, which FEM finds to a relative `tolerance`."""
    yield from _original_yoke(tolerance)
    yield from _new_yoke(tolerance)
    yield from _couplings(tolerance)


SUITES = [Suite("mill-spindle", "Inoue et al. (1984)", comparisons, slow=True, remarks=_REMARKS)]
