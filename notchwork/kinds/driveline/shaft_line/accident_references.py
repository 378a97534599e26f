"""The two ships and the land rig of Hidaka et al. (1989), beside our illustrative examples."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from models.arrays import Floats
from notchwork.core.installation import examples_folder
from notchwork.core.references import Comparison, Suite
from notchwork.core.results import Result
from notchwork.kinds.running import run

_RPM = np.pi / 30
_KGF_PER_CM2 = 98066.5  # Pa
_COUPLING_LIMIT = 5200  # N·m
_CLOSE = 0.05
_FITTED = (
    "The paper prints no inertia, stiffness or friction slope. Ours were chosen to give these "
    "figures, which shows that the mechanism can explain them, and no more."
)


@cache
def example_result(name: str) -> Result:
    """The result of the example with this `name`, with its simulated run."""
    return run(examples_folder() / f"{name}.toml")


def numbers_of(result: Result, name: str) -> Floats:
    """The list that a `result` holds under this `name`, as an array."""
    return np.array(result[name].value, float)


def _fitted(name: str, printed: float, found: float, unit: str = "") -> Comparison:
    return Comparison(name, printed, float(found), _CLOSE, unit, "fitted")


def _first_ship() -> Iterator[Comparison]:
    result = example_result("illustrative-ship")
    yield _fitted("First mode", 6.04, numbers_of(result, "natural_frequencies")[0], "Hz")
    yield _fitted("Vibration ends, going up", 180, result.number("run_up_end") / _RPM, "rpm")
    yield _fitted("Starts, coming down", 180, result.number("run_down_start") / _RPM, "rpm")
    yield _fitted("Highest torque", 10, result.number("cycle_torque.coupling") / 1e3, "kN·m")
    over = numbers_of(result, "run_up_torques") > _COUPLING_LIMIT
    hertz = float(numbers_of(result, "run_frequencies")[over].mean())
    yield Comparison(
        "Mean frequency above the limit (5 to 6)", 5.5, hertz, 0.5 / 5.5, "Hz", "fitted"
    )
    pv = result.number("pv") / _KGF_PER_CM2
    name = "PV: theirs at the input speed, ours at the slip"
    yield Comparison(name, 31.9, pv, 0.15, "kgf/cm²·m/s", "unlike")


def _second_ship() -> Iterator[Comparison]:
    result = example_result("illustrative-second-ship")
    hertz = numbers_of(result, "run_frequencies")[-1]
    yield _fitted("Frequency of the largest vibration", 5.75, hertz, "Hz")
    yield _fitted("Vibration ends, going up", 180, result.number("run_up_end") / _RPM, "rpm")
    start = result.number("run_down_start") / _RPM
    yield _fitted("Starts, coming down (170 to 174)", 172, start, "rpm")
    share = result.number("cycle_torque.coupling") / _COUPLING_LIMIT
    yield _fitted("Torque over the coupling's limit (about 4)", 4, share)


def _land_rig() -> Iterator[Comparison]:
    result = example_result("illustrative-land-rig")
    yield _fitted("Frequency at 5 rpm of slip", 7.8, numbers_of(result, "run_frequencies")[0], "Hz")


SUITES = [
    Suite(
        "illustrative-ship",
        "Hidaka et al. (1989), the first ship",
        _first_ship,
        remarks=f"{_FITTED} The paper's PV follows from the clutch's input speed of 1550 rpm and "
        "the full oil pressure; ours follows from the slip and the force that carries the "
        "generator's torque.",
    ),
    Suite(
        "illustrative-second-ship",
        "Hidaka et al. (1989), the second ship",
        _second_ship,
        remarks=f"{_FITTED} Its coupling's limit is not printed, and is taken to be the first's.",
    ),
    Suite(
        "illustrative-land-rig", "Hidaka et al. (1989), the land rig", _land_rig, remarks=_FITTED
    ),
]
