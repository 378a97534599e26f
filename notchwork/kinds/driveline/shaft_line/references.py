"""Shaft lines against published values."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.optimize import brentq

from models.arrays import Floats
from models.shaftline.stickslip import Contact, Plant, Simulation
from notchwork.core.references import Comparison, Suite
from notchwork.kinds.driveline.shaft_line import accident_references, service_references
from notchwork.kinds.running import run


def _printed(name: str, printed: str, result: float, unit: str) -> Comparison:
    """A test that allows half a unit of the last printed digit."""
    half = 0.5 * 10.0 ** -len(printed.partition(".")[2])
    return Comparison(name, float(printed), float(result), half / float(printed), unit)


def _modes(
    name: str, keys: Mapping[str, Any], printed: str, unit: str = "Hz"
) -> Iterator[Comparison]:
    result = run({"kind": "shaft-line", **keys})
    found = accident_references.numbers_of(
        result, "natural_frequencies" if unit == "Hz" else "cycles_per_minute"
    )
    for mode, text in enumerate(printed.split()):
        yield _printed(f"{name}, mode {mode + 1}", text, found[mode], unit)


def _inertias(unit: str, **sizes: float) -> list[dict[str, str]]:
    return [{"name": name, "inertia": f"{size} {unit}"} for name, size in sizes.items()]


def _shafts(unit: str, rows: Sequence[tuple[str, str, float]]) -> list[dict[str, str]]:
    return [{"from": a, "to": b, "stiffness": f"{size} {unit}"} for a, b, size in rows]


def _friswell() -> Iterator[Comparison]:
    springs = [
        ("a", "b", 12e3),
        ("b", "c", 12e3),
        ("c", "flywheel", 14e3),
        ("flywheel", "load", 1e4),
    ]
    engine = {
        "inertias": _inertias("kg*m^2", a=0.0035, b=0.0035, c=0.0035, flywheel=0.15, load=0.05),
        "shafts": _shafts("N*m/rad", springs),
    }
    yield from _modes("Engine, 9.7.1", engine, "81.21 141.21 378.95 536.36")
    tube = {"from": "a", "to": "b", "length": "800 m", "diameter": "0.78 m", "bore": "0.65 m"}
    material = {"shear_modulus": "75 GPa", "density": "8000 kg/m^3", "elements": 50}
    string = {"inertias": _inertias("kg*m^2", a=200, b=10), "shafts": [{**tube, **material}]}
    yield from _modes("Tube, 9.9", string, "1.9106 3.8232 5.7394 7.6613")


def _gunter_chen() -> Iterator[Comparison]:
    rotors = {"bull": 0.826e6, "propeller": 2.454e6, "lp_gear": 1.283e4, "lp_turbine": 1.509e4}
    rotors |= {"hp_gear": 2.723e4, "hp_turbine": 261.2, "p1": 0, "p2": 0, "p3": 0, "p4": 0}
    springs = [
        ("bull", "propeller", 826e6),
        ("p1", "lp_gear", 203.94e6),
        ("p2", "lp_turbine", 30.51e6),
        ("p3", "hp_gear", 24.17e6),
        ("p4", "hp_turbine", 14.26e6),
    ]
    meshes = [
        ("bull", "p1", 9.4094),
        ("lp_gear", "p2", 40.0424 / 9.4094),
        ("bull", "p3", 9.4094),
        ("hp_gear", "p4", 78.2365 / 9.4094),
    ]
    keys = {
        "inertias": _inertias("lbf*in*s^2", **rotors),
        "shafts": _shafts("lbf*in/rad", springs),
        "gears": [{"from": a, "to": b, "ratio": ratio} for a, b, ratio in meshes],
    }
    yield from _modes("Steam turbines", keys, "177.7 220.2 1282.6", "cpm")


def coupled_clutches() -> Simulation:
    """Four unit inertias and three clutches, after 1.5 s. The state is their speeds."""

    def inputs(time: Floats) -> tuple[Floats, Floats]:
        torque = np.outer(10 * np.sin(10 * np.pi * time), [1, 0, 0, 0])
        return torque, np.transpose([np.cos(0.4 * np.pi * time), time > 0.4, time > 0.9])

    slips = np.eye(3, 4) - np.eye(3, 4, 1)
    plant = Plant(np.zeros((4, 4)), -slips.T, slips, 0 * slips, [Contact(lambda _: 10, 11)] * 3)
    simulation = Simulation(plant, 1e-4, np.array([10.0, 0, 0, 0]))
    simulation.advance(15_000, inputs)
    return simulation


MODELICA_EVENTS = [
    (0.709621, 2, True),
    (0.791658, 1, True),
    (0.831109, 1, False),
    (0.906849, 1, True),
    (1.000296, 1, False),
    (1.143970, 3, True),
]
"""The time, the clutch, and whether it locks."""


def _modelica() -> Iterator[Comparison]:
    simulation = coupled_clutches()
    for time, clutch, locks in MODELICA_EVENTS:
        alike = [e.time for e in simulation.events if (e.clutch + 1, e.sticks) == (clutch, locks)]
        found = min((abs(t - time), t) for t in [np.inf, *alike])[1]
        yield Comparison(
            f"Clutch {clutch} {'locks' if locks else 'slips'}", time, found, 1e-3 / time, "s"
        )
    # The published speeds add up to 10.63666, but the momentum is 10 + 2/π = 10.63662, so that no
    # correct solver meets their last digit. They are shown, and the closed form is the test.
    for place, printed, exact in zip((0, 3), ("3.24703", "2.46321"), _exact_speeds(), strict=True):
        name = f"Inertia {place + 1} at 1.5 s"
        speed = float(simulation.state[place])
        yield Comparison(f"{name}, closed form", exact, speed, 5e-6 / exact, "rad/s")
        yield _printed(f"{name}, published", printed, speed, "rad/s")._replace(role="prediction")


def _exact_speeds() -> tuple[float, float]:
    """The speeds [rad/s] at 1.5 s of the first inertia and of the others, from their momentum."""

    def excess(time: float) -> float:
        """What clutch 1 carries while three inertias turn as one, less what it can."""
        return float((20 * np.sin(10 * np.pi * time) + 10) / 3 - 11 * np.cos(0.4 * np.pi * time))

    time = float(brentq(excess, 0.99, 1.01))
    wave = np.cos(10 * np.pi * time)
    together = (10 + (1 - wave) / np.pi - 10 * (time - 0.9)) / 3
    first = together + (wave + 1) / np.pi - 25 / np.pi * (1 - np.sin(0.4 * np.pi * time))
    return float(first), float(10 + 2 / np.pi - first) / 3


SUITES = [
    Suite("friswell", "Friswell et al., as quoted by openTorsion", _friswell),
    Suite("gunter-chen", "Gunter and Chen's marine line, as quoted by openTorsion", _gunter_chen),
    Suite(
        "coupled-clutches",
        "CoupledClutches of the Modelica Standard Library",
        _modelica,
        remarks="The published final speeds break the balance of momentum in their last digit, so "
        "no correct solver meets them. The test is the closed form.",
    ),
    *service_references.SUITES,
    *accident_references.SUITES,
]
