"""Time, memory and accuracy of contact. It needs Linux, and a machine that does nothing else.

kinds     The bolt's 3D run, the axisymmetric bolt and the tapped hole, beside an older release.
calculix  The bolt on one mesh by both of our methods, and by CalculiX.
growth    Both methods up to 300,000 unknowns.
accuracy  The stated error of the bolt's 3D run, against a much finer run.
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import time
import tomllib
from pathlib import Path

from contact_models import EXAMPLE, ROOT, joint
from tables import heading, row

import fem
import notchwork
from notchwork.kinds.fasteners.bolt_loosening import slipping

# CalculiX has a penalty and integrates over faces; we have none, and hold the law at nodes. On a
# coarse mesh the two differ by about as much as either does from a fine one.
AGREEMENT = 0.03
SAME_RESULT = 1e-3  # between two releases on the same meshes; a tenth of the tolerance
# Of the section, and the sectors round half the joint.
# With under six sectors, CalculiX finds gaps between the curved flanks, and is off by up to 17 %.
BESIDE_CALCULIX, SIZES = (2.5, 6), [(1.0, 5), (0.5, 8), (0.35, 11)]
JOB = """
import json, sys, time, notchwork, gmsh, meshio, skfem, scipy.sparse.linalg
start = time.perf_counter()
result = notchwork.run(sys.argv[1], overrides=json.loads(sys.argv[2]))
value = result[sys.argv[3]]
print(json.dumps([time.perf_counter() - start, value.value, value.error, value.unknowns[-1]]))
"""


def in_process(arguments, checkout=ROOT, cap=None):
    """What Python prints last as JSON, and its seconds; None if it is stopped after `cap` [s]."""
    cores = str(len(os.sched_getaffinity(0)))
    environment = {"OMP_NUM_THREADS": cores, **os.environ, "PYTHONPATH": str(checkout)}
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        cwd=checkout,
        env=environment,
        stdout=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            printed, _ = process.communicate(timeout=cap)
        except BaseException as stop:
            os.killpg(process.pid, signal.SIGKILL)  # its own group, which includes CalculiX
            if isinstance(stop, subprocess.TimeoutExpired):
                return None
            raise
    if process.returncode:
        sys.exit(f"{arguments[1:]} failed in {checkout}")
    return json.loads(printed.splitlines()[-1]), time.perf_counter() - start


def kinds(options):
    """The whole process, and the run once the libraries are loaded. Short jobs: best of three."""
    heading("Job", "Release", "Unknowns", "Result", "Whole process", "After start-up")
    solid = {"contact_3d": True, "contact_tolerance": 0.03}
    for job, example, keys, name in (
        ("Axisymmetric bolt", "bolt-loosening", {}, "fem_critical_slip"),
        ("Tapped hole", "tapped-hole", {}, "kt"),
        ("Bolt in 3D", "bolt-loosening", solid, slipping.RESULT),
    ):
        arguments = ["-c", JOB, f"examples/{example}.toml", json.dumps(keys), name]  # its own
        checkouts = {"this": ROOT} | ({"older": options.released} if options.released else {})
        found = []
        for release, checkout in checkouts.items():
            runs = [in_process(arguments, checkout, options.cap) for _ in range(1 if keys else 3)]
            if None in runs:
                row(job, release, "", "stopped", f"over {options.cap:g} s", "")
                continue
            (_, value, error, unknowns), _ = runs[0]
            found.append((value, error or 0.0))
            allowed = sum(error for _, error in found) if keys else SAME_RESULT
            if abs(value / found[0][0] - 1) > allowed:
                sys.exit(f"{job}: the releases disagree: {found}")
            whole, inner = min(run[1] for run in runs), min(run[0][0] for run in runs)
            result = f"{value:.4g} ± {100 * found[-1][1]:.2g} %"
            row(job, release, f"{unknowns:,}", result, f"{whole:.1f} s", f"{inner:.1f} s")


def on_one_mesh(solvers, size, steps, cap):
    """Print a row for each of the `solvers`, whose forces must agree with those of the first."""
    first = None
    for solver in solvers:
        script = Path(__file__).with_name("contact_models.py")
        done = in_process([script, solver, *size, steps], cap=cap)
        if done is None:
            row(solver, "", f"over {cap:g} s", "", "no answer to compare", "")
            continue
        unknowns, seconds, peak, forces = done[0]
        first = first or forces
        if any(abs(own / other - 1) > AGREEMENT for own, other in zip(forces, first, strict=True)):
            sys.exit(f"{solver} finds the forces {forces} N, but {solvers[0]} finds {first} N")
        cells = f"{unknowns:,}", f"{seconds:.1f} s", f"{peak / 1e9:.2f} GB"
        row(solver, *cells, *(f"{force / 1e3:.2f} kN" for force in forces))


def calculix(options):
    """Tightening and two load steps."""
    heading("Solver", "Unknowns", "Time", "Memory", "Axial force", "Transverse force")
    on_one_mesh(["solid", "harmonics", "calculix"], BESIDE_CALCULIX, 2, options.cap)


def growth(options):
    """Tightening and two load steps."""
    heading("Solver", "Unknowns", "Time", "Memory", "Axial force", "Transverse force")
    for size in SIZES:
        on_one_mesh(["harmonics", "solid"], size, 2, options.cap)


def accuracy(options):
    """The example, and the first joints of the calibration's unseen points."""
    heading("Joint", "Critical slip", "Stated error", "Finer run", "Unknowns", "True error")
    study = tomllib.loads((ROOT / "calibrations/bolt-lift-off/unseen.toml").read_text())
    for keys in [{}, *study["rows"]][: options.joints]:
        value = notchwork.run(EXAMPLE, overrides=keys | {"contact_3d": True})[slipping.RESULT]
        setup = joint(**keys)
        section = fem.Mesh.from_meshio(slipping.section_mesh(setup.part, 0.25))
        resolution = slipping.Resolution(angles=24, steps=160, expected=value.value / 2)
        finer = 2 * slipping.push_until_slip(setup, section, resolution).displacements[-1]
        row(
            keys.get("thread", "The example"),
            f"{1e3 * value.value:.4g} mm",
            f"{100 * value.error:.1f} %",
            f"{1e3 * finer:.4g} mm",
            f"{3 * (resolution.angles + 1) * len(section.points):,}",
            f"{100 * (value.value / finer - 1):+.1f} %",
        )


def main():
    """Run as a script."""
    parts = {part.__name__: part for part in (kinds, calculix, growth, accuracy)}
    formatter = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=formatter)
    parser.add_argument("parts", nargs="+", choices=list(parts))
    parser.add_argument("--released", type=Path, help="a checkout of the older release")
    parser.add_argument("--cap", type=float, default=270, help="seconds for any one timed run")
    parser.add_argument("--joints", type=int, default=4, help="how many to check for accuracy")
    options = parser.parse_args()
    if options.released:
        options.released = options.released.resolve()
        if not (options.released / "notchwork").is_dir():
            parser.error(f"{options.released} is no checkout of Notchwork")
    for name in options.parts:
        parts[name](options)


if __name__ == "__main__":
    main()
