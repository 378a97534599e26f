"""Misfiring, a viscous damper and short circuits, against outside values."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from notchwork.core.references import Comparison, Suite
from notchwork.kinds.running import run

_LIMIT = 0.005  # the references have three or four digits, and the last of three is worth this


def _chain(inertias: Mapping[str, float], stiffnesses: Sequence[float]) -> dict[str, Any]:
    """The keys of a plain chain with no damping, from SI values."""
    links = zip(pairwise(inertias), stiffnesses, strict=True)
    return {
        "kind": "shaft-line",
        "damping_ratio": 0,
        "inertias": [{"name": name, "inertia": f"{j} kg*m^2"} for name, j in inertias.items()],
        "shafts": [{"from": a, "to": b, "stiffness": f"{k} N*m/rad"} for (a, b), k in links],
    }


def _misfire() -> Iterator[Comparison]:
    cylinders = [f"c{number}" for number in range(1, 7)]
    sizes = 0.017, 0.009, 0.0467, 0.0327, 0.0467, 0.0467, 0.0327, 0.0487, 2.075
    springs = 1e6 * np.array([1.106, 1.631, 1.253, 1.253, 1.678, 1.253, 1.253, 1.976])
    names = ["pulley", "gear", *cylinders, "flywheel"]
    line = _chain(dict(zip(names, sizes, strict=True)), springs.tolist())
    for inertia in line["inertias"][2:8]:
        inertia["damping"] = "2 N*m*s/rad"
    hertz = float(np.array(run(line)["natural_frequencies"].value)[0])
    yield Comparison("First mode", 216.58, hertz, 0.005 / 216.58, "Hz")
    engine = {"strokes": 4, "cylinders": cylinders, "firing_order": "1-5-3-6-2-4"}
    engine |= {"bore": "0.1 m", "stroke": "0.2 m", "rod_length": "1 m"}
    engine |= {"reciprocating_mass": "0 kg"}
    pressure = 100 / (math.pi / 4 * 0.1**2 * 0.1)  # for 100 N·m
    table = {
        4.5: (7073, {1: 2707, 6: 7429}),
        5: (926.1, {1: 5246, 6: 1295}),
        5.5: (2898, {1: 2475, 6: 3161}),
        6: (15904, {1: 11535, 6: 15545}),
    }
    for order, (firing, dead) in table.items():
        speed = math.tau * hertz / order
        at = {"min_speed": f"{speed} rad/s", "max_speed": f"{speed * (1 + 1e-9)} rad/s"}
        harmonics = [{"order": order, "sine": f"{pressure} Pa"}]
        for cylinder, torque in dead.items():
            keys = engine | {"harmonics": harmonics, "misfiring_cylinders": [cylinder]}
            result = run(line | at | {"engine": keys, "speed_steps": 2})
            found = result.number("misfire_torque.c6-flywheel")
            yield Comparison(f"Order {order}, no. {cylinder} dead", torque, found, _LIMIT, "N·m")
        found = result.number("torque.c6-flywheel")
        yield Comparison(f"Order {order}, all firing", firing, found, _LIMIT, "N·m")


def _damper() -> Iterator[Comparison]:
    # ζ = 0.288 is printed for a ring as large as the disk, and c = 2 ζ J ω.
    for ring, damping in (1.0, 2 * 0.288 * 100), (0.25, 21.08):
        damper = {"name": "damper", "from": "disk", "to": "ring", "stiffness": "0 N*m/rad"}
        keys = _chain({"disk": 1.0, "ring": ring}, [0.0]) | {
            "min_speed": "20 rad/s",
            "max_speed": "200 rad/s",
            "speed_steps": 30,
            "torques": [{"inertia": "disk", "amplitude": "1 N*m", "order": 1}],
        }
        spring = {"name": "spring", "from": "ground", "to": "disk", "stiffness": "1e4 N*m/rad"}
        result = run(keys | {"shafts": [spring, damper | {"damping": f"{damping} N*m*s/rad"}]})
        name = f"Inertia ratio {ring:g}"
        best = result.number("best_damping.damper")
        yield Comparison(f"{name}, best damping", damping, best, _LIMIT, "N·m·s/rad")
        yield Comparison(f"{name}, peak", 1 + 2 / ring, result.number("torque.spring"), _LIMIT)
        speed = result.number("peak_speed.spring")
        exact = 100 * math.sqrt(2 / (2 + ring))
        yield Comparison(f"{name}, its frequency", exact, speed, _LIMIT, "rad/s")


def _generator() -> Iterator[Comparison]:
    power, speed = 892.4e6, 120 * math.pi
    base = power / speed
    constants = {"HP": 0.092897, "IP": 0.155589, "LPA": 0.858670, "LPB": 0.884215}
    constants |= {"generator": 0.868495, "exciter": 0.0342165}
    line = _chain(
        {name: 2 * seconds * base / speed for name, seconds in constants.items()},
        [base * per_unit for per_unit in (19.303, 34.929, 52.038, 70.858, 2.822)],
    )
    hertz = np.array(run(line)["natural_frequencies"].value)
    for mode, printed in enumerate([15.71, 20.21, 25.55, 32.28, 47.46]):
        yield Comparison(f"Mode {mode + 1}", printed, float(hertz[mode]), 0.01 / printed, "Hz")
    event = {"inertia": "generator", "apparent_power": "892.4 MVA", "reactance": 0.135}
    event |= {"synchronous_speed": "3600 rpm", "grid_frequency": "60 Hz", "duration": "0.1 s"}
    faults = {
        "three-phase": ((0.5903, 0.9022, 1.7559, 2.9478, 0.1864), 11.42),
        "line-to-line": ((0.4650, 0.7030, 1.3917, 2.6045, 0.1503), 11.30),
    }
    for fault, (peaks, time) in faults.items():
        result = run(line | {"transients": [event | {"short_circuit": fault}]})
        for (start, end), peak in zip(pairwise(constants), peaks, strict=True):
            found = result.number(f"transient_torque.{start}-{end}") / base
            yield Comparison(f"{fault.capitalize()}, {start} to {end}", peak, found, _LIMIT, "pu")
        found = 1e3 * result.number("transient_time.LPB-generator")
        yield Comparison(f"{fault.capitalize()}, time of the highest", time, found, _LIMIT, "ms")


SUITES = [
    Suite(
        "misfire",
        "openTorsion's six-cylinder crankshaft, with one cylinder dead",
        _misfire,
        remarks="The torques are not published. They come from a separate direct solution, with "
        "100 N·m for each cylinder and order, and 2 N·m·s/rad at each cylinder.",
    ),
    Suite(
        "viscous-damper",
        "The closed form for an untuned viscous damper",
        _damper,
        remarks="Our best damping is found by a search over the forced response, and not by the "
        "closed form.",
    ),
    Suite(
        "benchmark-generator",
        "The IEEE first benchmark model (1977), from two secondary copies",
        _generator,
        remarks="Modes 1 to 4 are published. Mode 5 and the torques come from a separate solution "
        "for the same idealised air-gap torque, whose form was not checked against a source.",
    ),
]
