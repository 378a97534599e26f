"""Kt of round bars as computed with NGSolve, on curved elements of order 5."""

from collections.abc import Iterator

from fem.errors import SolverError
from notchwork.core.references import Comparison, Suite
from notchwork.core.results import Result
from notchwork.kinds.running import run

BARS = {
    ("shoulder-fillet", 60, 40, 4): (2.1143, 1.8002, 1.3799),
    ("shoulder-fillet", 48, 40, 1): (2.9107, 2.6323, 1.8096),
    ("u-groove", 60, 40, 4): (2.5181, 2.0445, 1.5544),
    ("u-groove", 48, 40, 1): (4.0559, 3.4312, 2.2742),
}
"""The values of `NAMES`, by kind, D, d and r [mm]."""

NAMES = "kt_tension", "kt_bending", "kt_torsion"
REFERENCE_ERROR = 1e-4  # by which orders 4 and 5 differ


def run_bar(kind: str, large: float, small: float, radius: float, **keys: float) -> Result:
    """Run a bar of this `kind`, with diameters and `radius` in mm, and any further `keys`."""
    sizes = {"large_diameter": large, "small_diameter": small, "radius": radius}
    return run({"kind": kind, **{name: f"{size} mm" for name, size in sizes.items()}, **keys})


def _comparisons() -> Iterator[Comparison]:
    """Each value may be off by no more than the error that it states, and the reference's."""
    for (kind, large, small, radius), references in BARS.items():
        result = run_bar(kind, large, small, radius)
        if NAMES[0] not in result.results:
            raise SolverError(result.warnings[-1])
        for name, reference in zip(NAMES, references, strict=True):
            stated = (result[name].error or 0) if result.converged else 0
            title = f"{kind}, D = {large}, d = {small}, r = {radius}, {name}"
            yield Comparison(title, reference, result.number(name), stated + REFERENCE_ERROR)


SUITES = [
    Suite(
        "round-bars",
        "Kt of notched round bars by NGSolve, order 5",
        _comparisons,
        remarks="Dimensions are in mm. The gap allowed is the error that Notchwork states for each "
        "value, plus 0.01 % for the reference.",
    )
]
