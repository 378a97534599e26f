"""Modes and forced response of random branched, geared lines, against openTorsion."""

import numpy as np
import opentorsion as ot
import pytest

import notchwork
from models.shaftline.excitation import Source
from models.shaftline.line import Gear, Inertia, Shaft, assemble
from models.shaftline.response import Forcing

ROUND_OFF = 1e-7  # both solve the same equations; openTorsion inverts unscaled matrices


def random_line(seed):
    """A tree in which about every third link is a gear mesh."""
    random = np.random.default_rng(seed)
    count = int(random.integers(5, 16))
    inertias = [Inertia(str(n), *random.uniform([0.1, 0], [5, 3])) for n in range(count)]
    shafts, gears, wheels = [], [], {}
    for node in range(1, count):
        parent = int(random.integers(node))
        if node > 1 and random.random() < 0.35:
            wheels.setdefault(parent, ot.Gear(parent, 0, 1.0))
            ratio = random.uniform(0.4, 3)
            wheels[node] = ot.Gear(node, 0, wheels[parent].R / ratio, parent=wheels[parent])
            gears.append(Gear(str(parent), str(node), ratio))
        else:
            stiffness, damping = 10 ** random.uniform(4, 6), random.uniform(0, 20)
            shafts.append(Shaft(f"s{node}", str(parent), str(node), stiffness, damping))
    peer = ot.Assembly(
        [ot.Shaft(int(s.start), int(s.end), k=s.stiffness, c=s.damping) for s in shafts],
        [ot.Disk(int(i.name), i.inertia, c=i.damping) for i in inertias],
        list(wheels.values()) or None,
    )
    return inertias, shafts, gears, peer, (peer.T(peer.E()) if wheels else np.eye(count))


@pytest.mark.parametrize("seed", range(20))
def test_modes(seed):
    inertias, shafts, gears, peer, to_nodes = random_line(seed)
    result = notchwork.run(
        {
            "kind": "shaft-line",
            "inertias": [{"name": i.name, "inertia": f"{i.inertia} kg*m^2"} for i in inertias],
            "shafts": [
                {"from": s.start, "to": s.end, "stiffness": f"{s.stiffness} N*m/rad"}
                for s in shafts
            ],
            "gears": [{"from": g.start, "to": g.end, "ratio": g.ratio} for g in gears],
        }
    )
    squares, vectors = peer.undamped_modal_analysis()
    rigid, *flexible = np.argsort(squares.real)
    expected = np.sqrt(squares.real[flexible]) / (2 * np.pi)
    assert result["natural_frequencies"].value == pytest.approx(expected, rel=ROUND_OFF)
    for number, mode in enumerate(flexible[:3], 1):
        shape = (to_nodes @ vectors[:, mode] / (to_nodes @ vectors[:, rigid])).real
        shape /= max(shape, key=abs)
        assert result[f"mode_shape_{number}"].value == pytest.approx(shape, abs=ROUND_OFF)


@pytest.mark.parametrize("seed", range(20))
def test_forced_response(seed):
    inertias, shafts, gears, peer, to_nodes = random_line(seed)
    line, random = assemble(inertias, shafts, gears), np.random.default_rng(seed)
    orders, speeds = np.array([1.0, 2.0, 3.0]), np.sort(random.uniform(10, 400, 5))
    loads = random.normal(size=(3, len(inertias))) + 1j * random.normal(size=(3, len(inertias)))
    ours = loads @ np.array(list(line.angles.values()))
    source = Source(orders, lambda at: np.tile(ours, (len(at), 1, 1)))
    response = Forcing(line, [source], 0 * line.mass).at(speeds)

    # openTorsion reverses the sense of rotation at each mesh.
    senses = np.sign(np.linalg.svd(peer.K)[2][-1] @ to_nodes.T)
    turn = np.exp(1j * np.outer(orders, np.linspace(0, 2 * np.pi, 20_000)))
    for place, speed in enumerate(speeds):
        angles, rates = peer.ss_response(to_nodes.T @ (loads * senses).T, orders * speed)
        angles, rates = to_nodes @ angles, to_nodes @ rates
        torques = np.array(
            [
                s.stiffness * (angles[int(s.start)] - angles[int(s.end)])
                + s.damping * (rates[int(s.start)] - rates[int(s.end)])
                for s in shafts
            ]
        )
        assert response.harmonics[place] == pytest.approx(np.abs(torques), rel=ROUND_OFF)
        # 48 samples to a period miss a crest by up to 1 − cos(π/48).
        halves = np.ptp((torques @ turn).real, axis=1) / 2
        assert response.torques[place] == pytest.approx(halves, rel=0.0022)


def random_chain(seed):
    """A chain with an elastic mesh, a damper with no spring, and perhaps a spring to the ground."""
    random = np.random.default_rng(seed)
    count = int(random.integers(6, 10))
    sizes = random.uniform(0.1, 5, count)
    springs = 10 ** random.uniform(4, 6, count - 1)
    dampers = random.uniform(1, 20, count - 1)
    springs[-1] = 0
    mesh, ratio = int(random.integers(1, count - 3)), random.uniform(0.4, 3)
    to_ground = 10 ** random.uniform(4, 6) if seed % 2 else 0
    links = [
        {"from": str(n), "to": str(n + 1), "stiffness": f"{k} N*m/rad", "damping": f"{c} N*m*s/rad"}
        for n, (k, c) in enumerate(zip(springs, dampers, strict=True))
    ]
    grounds = [{"from": "ground", "to": "0", "stiffness": f"{to_ground} N*m/rad"}] * (seed % 2)
    keys = {
        "kind": "shaft-line",
        "damping_ratio": 0,
        "inertias": [{"name": str(n), "inertia": f"{j} kg*m^2"} for n, j in enumerate(sizes)],
        "shafts": links[:mesh] + links[mesh + 1 :] + grounds,
        "gears": [links[mesh] | {"ratio": ratio}],
    }
    wheel = ot.ElasticGear(mesh, 0, 1.0)
    pinion = ot.ElasticGear(mesh + 1, 0, 1 / ratio, springs[mesh], dampers[mesh], parent=wheel)
    peer = ot.Assembly(
        [
            ot.Shaft(n, n + 1, k=springs[n] or 1e-30, c=dampers[n])
            for n in range(count - 1)
            if n != mesh
        ],
        [ot.Disk(n, j, k=0 if n else to_ground) for n, j in enumerate(sizes)],
        elastic_gear_elements=[wheel, pinion],
    )
    # Each link's twist, from the angles. In openTorsion a mesh reverses the sense of rotation.
    twists = np.eye(count - 1, count) - np.eye(count - 1, count, 1)
    twists[mesh, mesh + 1] = 1 / ratio
    return keys, peer, springs[:, None] * twists, dampers[:, None] * twists, random


@pytest.mark.parametrize("seed", range(10))
def test_a_ground_a_damper_and_an_elastic_mesh_under_a_harmonic_torque(seed):
    keys, peer, elastic, viscous, random = random_chain(seed)
    node, hertz = int(random.integers(len(peer.M))), random.uniform(5, 100)
    torque = {"inertia": str(node), "amplitude": "1 N*m", "frequency": f"{hertz} Hz"}
    result = notchwork.run(keys | {"torques": [torque]})
    rigid = 1 if seed % 2 else 2  # the ring turns freely, and so does a line with no ground
    squares = np.sort(peer.undamped_modal_analysis()[0].real)[rigid:]
    expected = np.sqrt(squares) / (2 * np.pi)
    assert result["natural_frequencies"].value == pytest.approx(expected, rel=ROUND_OFF)

    angles, rates = peer.ss_response(np.eye(len(peer.M))[:, [node]], np.array([2 * np.pi * hertz]))
    names = [f"{n}-{n + 1}" for n in range(len(elastic))]
    expected = np.abs(elastic @ angles + viscous @ rates)[:, 0]
    assert [result.number(f"torque.{n}") for n in names] == pytest.approx(expected, rel=ROUND_OFF)
    # All the power that the torque puts in turns into heat.
    heat = sum(result.number(f"power_loss.{name}") for name in names)
    assert heat == pytest.approx(rates[node, 0].real / 2, rel=ROUND_OFF)


@pytest.mark.parametrize("seed", range(6))
def test_a_transient(seed):
    keys, peer, elastic, viscous, random = random_chain(seed)
    node = int(random.integers(len(peer.M) - 1))
    times, torques = np.sort(random.uniform(0, 0.05, 5)), random.normal(0, 100, 5)
    times -= times[0]
    points = [{"time": f"{t} s", "torque": f"{m} N*m"} for t, m in zip(times, torques, strict=True)]
    event = {"inertia": str(node), "points": points, "duration": "0.1 s"}
    result = notchwork.run(keys | {"transients": [event]})

    step = 1e-5
    advance, push = peer.continuous_2_discrete(*peer.state_space()[:2], step)
    states = [np.zeros(len(advance))]
    for torque in np.interp(np.arange(step / 2, 0.1, step), times, torques):
        states.append(advance @ states[-1] + push[:, node] * torque)
    expected = np.abs(np.array(states) @ np.hstack([elastic, viscous]).T).max(axis=0)
    found = [result.number(f"transient_torque.{n}-{n + 1}") for n in range(len(elastic))]
    assert found == pytest.approx(expected, rel=1e-3)  # each may miss a crest by 0.05 %
