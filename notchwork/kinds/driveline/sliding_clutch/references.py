"""The sliding clutch against the test rig of Hidaka et al. (1989)."""

from collections.abc import Iterator

from notchwork.core.references import Comparison, Suite
from notchwork.kinds.driveline.sliding_clutch.keys import EXAMPLE
from notchwork.kinds.running import run

_KGF_PER_CM2 = 98066.5  # Pa


def _rig() -> Iterator[Comparison]:
    for pressure, force in (196.1, 0.9), (294.3, 2.1), (392.3, 3.3), (490.3, 4.5), (588.4, 5.7):
        result = run({"kind": "sliding-clutch", **EXAMPLE, "oil_pressure": f"{pressure} kPa"})
        found = result.number("pressing_force") / 1e3  # printed to 0.01 kN
        yield Comparison(f"Pressing force at {pressure} kPa", force, found, 0.01 / force, "kN")
    pv = result.number("pv") / _KGF_PER_CM2
    yield Comparison("PV of the rig", 5.63, pv, 0.01, "kgf/cm²·m/s", "fitted")


SUITES = [
    Suite(
        "sliding-clutch",
        "Hidaka et al. (1989), the test rig",
        _rig,
        remarks="The paper prints no radii. The width of the faces was chosen to give its PV.",
    )
]
