"""Time and memory beside the peers: `make benchmarks`. Prints the tables of docs/performance.md.

Names of parts (solvers, job, kinds, sweep, profile) limit the run to those. It needs Linux, 12 GB,
and a machine that does nothing else.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from solvers import model, run_calculix
from tables import heading, row

import fem
import geometry
import notchwork
from fem.elasticity.stress import principal
from fem.elasticity.supports import Constraints
from fem.linear import threads
from geometry.cad.sketch import Grading
from notchwork.kinds.registry import kinds
from notchwork.kinds.running import check_case, read_keys
from notchwork.kinds.spindle.spindle_yoke import calculation as yoke

ROOT = Path(__file__).parents[1]
SHORT_JAW = {"jaw_length": "55 mm"}  # so that the yoke is that of `releases.py`
CASE = check_case(read_keys(ROOT / "examples/spindle-yoke.toml") | SHORT_JAW, ROOT)[1]
ENVIRONMENT = os.environ | {"OMP_NUM_THREADS": str(threads.cores())}
# Each mesh's size at the fillet, in radii, and its scale; then the peers that take it.
MESHES = {
    (0.78, 0.62): ["ngsolve_tuned", "ngsolve_direct", "calculix", "scikit_fem"],
    (0.255, 0.29): ["ngsolve_tuned", "ngsolve_direct", "calculix"],
    (0.17, 0.222): ["ngsolve_tuned"],
}


@dataclass(frozen=True)
class EvenYoke(geometry.Yoke):
    """The yoke with one element size, in radii, all along its fillets."""

    size: float = 1.0

    def draw(self, gmsh):
        drawing = super().draw(gmsh)
        even = Grading(drawing.gradings[0].entities, self.size * self.cad(self.groove_radius))
        return replace(drawing, gradings=[even, *drawing.gradings[1:]])


def even_mesh(size, scale):
    """The example's yoke."""
    return fem.Mesh.from_meshio(EvenYoke(**vars(yoke.build(CASE)), size=size).mesh(scale))


def straight(size, scale):
    """A mesh with straight edges, which NGSolve can then take as it is."""
    mesh = even_mesh(size, scale)
    faces = {name: mesh.region(name).cells for name in ("back", "bore")}
    return {"points": mesh.points[mesh.ends].mean(axis=1), "cells": mesh.cells, **faces}


def solve_by(name, folder):
    """A solver's seconds, its peak memory and its displacements."""
    script, answer = ROOT / "benchmarks/solvers.py", folder / "u.npy"
    command = [sys.executable, script, name, folder / "mesh.npz", answer]
    done = subprocess.run(command, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True, check=True)
    return *json.loads(done.stdout.splitlines()[-1]), np.load(answer)


def solvers(folder):
    """The same mesh and load for all. A peer's time counts only if its answer equals ours."""
    heading("Unknowns", "Solver", "Time", "Times ours", "Peak memory", "Per unknown")
    for sizes, peers in MESHES.items():
        stored = straight(*sizes)
        np.savez(folder / "mesh.npz", **stored)
        unknowns, runs = stored["points"].size, defaultdict(list)
        for name in *["notchwork", peers[0]] * 3, *peers[1:]:  # the close race is run three times
            seconds, memory, answer = solve_by(name, folder)
            if not runs:
                ours = answer
            gap = np.nanmax(np.abs(answer - ours)) / np.abs(ours).max()
            if not gap < 1e-4:  # CalculiX prints six digits
                sys.exit(f"{name} differs from Notchwork by {gap:.1e}")
            runs[name].append((seconds, memory))
        medians = {name: np.median(found, axis=0) for name, found in runs.items()}
        for name, (seconds, memory) in medians.items():
            times = f"{seconds:.1f} s", f"{seconds / medians['notchwork'][0]:.1f}"
            peaks = f"{memory / 1e9:.2f} GB", f"{memory / unknowns / 1e3:.1f} kB"
            row(f"{unknowns:,}", name, *times, *peaks)


def command_time(*arguments, cores=None):
    """The seconds that a command of ours takes, start-up included."""
    pinned = ["taskset", "-c", cores] if cores else []
    start = time.perf_counter()
    subprocess.run(
        [*pinned, sys.executable, "-m", "notchwork", *arguments], capture_output=True, check=True
    )
    return time.perf_counter() - start


@dataclass(frozen=True)
class NodalForces:
    """A load that is already spread over the nodes."""

    values: np.ndarray

    def forces(self, *_):
        return self.values


def whole(half, problem):
    """The mesh and the problem of the whole yoke, from those of its half."""
    turn, forces = np.array([-1, -1, 1]), problem.forces(half)
    held = Constraints(half, problem.formulation, [fem.HalfTurn("cut")])
    count, leaders = len(half.points), held.leader[:, 0] // 3
    image = count + np.arange(count)
    cut = half.nodes("cut")
    image[cut] = leaders[cut]
    image[leaders[cut][leaders[cut] != cut]] = cut[leaders[cut] != cut]
    kept, number = np.unique(np.concatenate([np.arange(count), image]), return_inverse=True)

    def both(cells):
        return number[np.vstack([cells, cells + count])]

    regions = {n: r._replace(cells=both(r.cells)) for n, r in half.regions.items() if n != "cut"}
    mesh = fem.Mesh(np.vstack([half.points, half.points * turn])[kept], both(half.cells), regions)
    load = np.zeros_like(mesh.points)
    np.add.at(load, number, np.vstack([forces, forces * turn]))
    return mesh, replace(problem, supports=[fem.Fixed("back")], loads=[NodalForces(load)])


def job(_):
    """From the case to its groove stress within 1 %, beside Gmsh and CalculiX on one even mesh."""
    heading("Whole job, r = 1 mm", "Unknowns", "Gap to the converged peak", "Time", "Times ours")
    problem, case = yoke.load(CASE), ROOT / "examples/spindle-yoke.toml"
    watch = {"peak": fem.Watch(problem, "groove")}
    truth = fem.converge(yoke.build(CASE).mesh, watch, tolerance=0.004).estimates["peak"].value
    ours = notchwork.run(case, overrides=SHORT_JAW)["groove_stress"]
    command = "run", case, *(f"--set={key}={value}" for key, value in SHORT_JAW.items())
    os.environ.update(ENVIRONMENT)
    times, rows = [command_time(*command)], []

    def peer(name, mesh, problem, meshing):
        seconds, results = run_calculix(mesh, problem)
        times.append(command_time(*command))  # in turn, since the machine's speed drifts
        peak = principal(results["STRESS"][mesh.nodes("groove")])[:, 0].max()
        rows.append((f"Gmsh and CalculiX, {name}", mesh.points.size, peak, meshing + seconds))
        return abs(peak / truth - 1) < 0.01

    # The peer is spared the search: only its first mesh that is within 1 % counts.
    for size in 0.35, 0.25, 0.18:
        start = time.perf_counter()
        mesh = even_mesh(size, 0.5)
        meshing = time.perf_counter() - start
        if peer(f"half, fillets of {size} r", mesh, problem, meshing):
            break
    peer(f"whole, fillets of {size} r", *whole(mesh, problem), meshing)
    own = float(np.median(times))
    for name, unknowns, peak, seconds in ("Notchwork", ours.unknowns[-1], ours.value, own), *rows:
        gap = f"{peak / truth - 1:+.1%}"
        row(name, f"{unknowns:,}", gap, f"{seconds:.1f} s", f"{seconds / own:.1f}")


def kinds_(_):
    """Each kind's example."""
    heading("Kind", "Whole job", "With --no-fem")
    for name in kinds():
        case = ROOT / "examples" / f"{name}.toml"
        times = [[command_time("run", case, *on) for on in ([], ["--no-fem"])] for _ in range(3)]
        row(name, *(f"{seconds:.1f} s" for seconds in np.median(times, axis=0)))


def sweep(folder):
    """3D cases on one core and on two, and many closed-form ones."""
    heading("Sweep", "Time")
    base = f"case = '{ROOT / 'examples/roll-coupling.toml'}'\n"
    vary = '[vary]\nfork_thickness = {{ from = "70 mm", to = "85 mm", steps = {} }}\n'
    (folder / "solid.toml").write_text(base + vary.format(32))
    (folder / "many.toml").write_text(base + "fem = false\n" + vary.format(10_000))
    one = command_time(
        "sweep", folder / "solid.toml", "--out", folder / "one", "--jobs", "1", cores="0"
    )
    two = command_time(
        "sweep", folder / "solid.toml", "--out", folder / "two", "--jobs", "2", cores="0,1"
    )
    row("32 couplings, one worker on one core", f"{one:.1f} s")
    row("The same, two workers", f"{two:.1f} s ({one / two:.2f} times as fast)")
    row(
        "10,000 closed-form cases",
        f"{command_time('sweep', folder / 'many.toml', '--out', folder / 'many'):.1f} s",
    )


def profile(_):
    """Where a solve's time goes, and how near its loops come to the speed of memory."""
    from fem.elasticity.solid_system import SolidSystem

    def best(work, repeats=5):
        times = []
        for _ in range(repeats):
            start = time.perf_counter()
            result = work()
            times.append(time.perf_counter() - start)
        return min(times), result

    mesh, problem = model(straight(*list(MESHES)[1]))
    held = Constraints(mesh, problem.formulation, problem.supports)
    setting_up, system = best(
        lambda: SolidSystem(mesh, problem.formulation, problem.material, held), 2
    )
    iterating, (_, iterations) = best(lambda: system.solve(problem.forces(mesh)), 1)
    matrix, coupling = system.matrix, system.correction.coupling
    vector, coarse = np.ones(3 * coupling.height), np.ones(3 * coupling.width)
    shares = np.array_split(matrix.lower.values.ravel().view(np.int64), threads.count())
    limit = matrix.lower.values.nbytes / best(lambda: threads.each(np.bitwise_or.reduce, shares))[0]
    heading(
        f"Step, at {mesh.points.size:,} unknowns",
        "Time",
        f"Share of memory's {limit / 1e9:.0f} GB/s",
    )
    row("Numbering, assembly and coarse levels", f"{setting_up:.2f} s", "")
    sizes = [blocks.values.nbytes + blocks.columns.nbytes for blocks in (matrix.lower, coupling)]
    share = 2 * iterations * sum(sizes) / iterating / limit
    row(f"{iterations} iterations", f"{iterating:.2f} s", f"{share:.0%}")
    for name, size, work in [
        ("One forward sweep", sizes[0], lambda: matrix.forward(vector.copy())),
        ("One backward sweep", sizes[0], lambda: matrix.backward(vector.copy())),
        ("To the linear elements", sizes[1], lambda: coupling.transposed_times(vector)),
        ("Back from them", sizes[1], lambda: coupling.times(coarse)),
    ]:
        seconds = best(work)[0]
        row(name, f"{1e3 * seconds:.1f} ms", f"{size / seconds / limit:.0%}")


if __name__ == "__main__":
    parts = {"solvers": solvers, "job": job, "kinds": kinds_, "sweep": sweep, "profile": profile}
    for part in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[part](Path(scratch))
