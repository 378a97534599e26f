"""Cases that the tests of shaft lines and clutches share."""

import copy
import math
import tomllib

import numpy as np
from shapes import ROOT

import notchwork

EXAMPLES, RPM = ROOT / "examples", math.pi / 30


def example(name):
    text = (EXAMPLES / f"{name}.toml").read_text()
    return tomllib.loads(text.replace('"data/', f'"{(EXAMPLES / "data").as_posix()}/'))


def changed(keys, path, value):
    """A copy with one nested key replaced, or removed if the value is None."""
    keys = table = copy.deepcopy(keys)
    *parents, last = (int(part) if part.isdigit() else part for part in path.split("."))
    for part in parents:
        table = table[part]
    if value is None:
        del table[last]
    elif isinstance(table, list) and last == len(table):
        table.append(value)
    else:
        table[last] = value
    return keys


def two_inertias(engine=None, **shaft):
    """Inertias of 2 and 6 kg·m² that resonate at 200 rad/s; 1 MPa of gas gives π/4 kN·m."""
    cylinder = {"strokes": 2, "cylinders": ["a"], "firing_order": [1], "bore": "0.1 m"}
    cylinder |= {"stroke": "0.2 m", "rod_length": "0.4 m", "reciprocating_mass": "0 kg"}
    return {
        "kind": "shaft-line",
        "inertias": [{"name": "a", "inertia": "2 kg*m^2"}, {"name": "b", "inertia": "6 kg*m^2"}],
        "shafts": [{"name": "s", "from": "a", "to": "b", "stiffness": "6e4 N*m/rad", **shaft}],
        "min_speed": "20 rad/s",
        "max_speed": "170 rad/s",
        "speed_steps": 7,
        "damping_ratio": 0.002,
        "engine": cylinder | {"harmonics": [{"order": 2, "sine": "1 MPa"}]} | (engine or {}),
    }


STATIC = 250 * math.pi * 6 / 8  # the shaft's share of the engine's torque


def diagnosis(tmp_path, time, torque, speed, **keys):
    rows = np.transpose(np.broadcast_arrays(time, torque, speed))
    header = "time [s],torque [N*m],speed [rpm]"
    np.savetxt(tmp_path / "r.csv", rows, "%.6f", ",", header=header, comments="")
    measured = {"strokes": 2, "records": [{"file": str(tmp_path / "r.csv")}]} | keys
    return notchwork.run({"kind": "shaft-line", "measured": measured})
