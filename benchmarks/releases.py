"""The whole job beside an earlier release. Prints the first table of docs/performance.md.

    python benchmarks/releases.py CHECKOUT [yoke] [solids] [joints] [--repeats N]

CHECKOUT is a folder with that release's source: `git worktree add CHECKOUT 676de87` makes one of
0.2.0. Both versions run the same case file as a command, in turn and in the same environment. The
solids are the unseen ones of `notched_solids.py`. It takes about five minutes for each repeat, and
needs a machine that does nothing else. The exit status is 1 if two answers disagree.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import tomlkit
from notched_solids import UNSEEN
from tables import heading, row

ROOT = Path(__file__).parents[1]
# Every dimension is given, since the releases assume different ones.
YOKE = {
    "kind": "spindle-yoke",
    "outer_diameter": "250 mm",
    "bore_diameter": "135 mm",
    "groove_radius": "1 mm",
    "groove_width": "70 mm",
    "groove_depth": "15 mm",
    "jaw_opening": "90 mm",
    "torque": "4 tf*m",
}
JAWS = "75 mm", "55 mm"  # of the example today, and in 0.2.0


def timed(source, case, *options):
    """The seconds that the command takes on a `case`, run from a `source` folder; its results."""
    environment = os.environ | {"PYTHONPATH": str(source)}
    for name in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "PYTHONDONTWRITEBYTECODE":
        environment.pop(name, None)
    command = [sys.executable, "-m", "notchwork", "run", case, "--json", *options]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=source, env=environment, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if not done.stdout:
        sys.exit(done.stderr.decode())
    return seconds, json.loads(done.stdout)["results"]


def compare(title, case, name, earlier, repeats):
    """Print the row of a `case`. Returns the ratio of the times, and whether the values agree."""
    runs = [[timed(source, case) for source in (earlier, ROOT)] for _ in range(repeats)]
    before, now = np.median([[seconds for seconds, _ in pair] for pair in runs], axis=0)
    old, new = (results[name] for _, results in runs[0])
    gap = new["value"] / old["value"] - 1
    row(title, f"{before:.1f} s", f"{now:.1f} s", f"{before / now:.1f}", f"{100 * gap:+.1f} %")
    return before / now, abs(gap) <= 0.02  # each is within the tolerance of 1 %


def yoke(folder, earlier, repeats):
    """The yoke with either jaw, and what saving its results adds."""
    agree = True
    case = folder / "yoke.toml"
    for jaw in JAWS:
        case.write_text(tomlkit.dumps(YOKE | {"jaw_length": jaw}))
        agree &= compare(f"Yoke, jaw of {jaw}", case, "groove_stress", earlier, repeats)[1]
    added = [
        [
            timed(source, case, "--out", folder / f"out-{number}-{place}")[0]
            - timed(source, case)[0]
            for place, source in enumerate((earlier, ROOT))
        ]
        for number in range(repeats)
    ]
    before, now = np.median(added, axis=0)
    row("What `--out` adds to that", f"{before:.1f} s", f"{now:.1f} s", f"{before / now:.1f}", "")
    return agree


def solids(folder, earlier, repeats):
    """Each unseen solid, and the geometric mean of the ratios."""
    found = []
    for title, specimen in UNSEEN.items():
        case = folder / "solid.toml"
        case.write_text(tomlkit.dumps(specimen.case(folder / "part.step") | {"file": "part.step"}))
        found.append(compare(title, case, "notch_stress", earlier, repeats))
    ratios, agreements = zip(*found, strict=True)
    spread = f"{np.exp(np.log(ratios).mean()):.2f} ({min(ratios):.1f} to {max(ratios):.1f})"
    row(f"{len(ratios)} solids, geometric mean", "", "", spread, "")
    return all(agreements)


def joints(_, earlier, repeats):
    """The earlier release's examples of axisymmetric contact."""
    names = {"bolt-loosening": "fem_critical_slip", "tapped-hole": "fem_load_factor"}
    found = [
        compare(kind, earlier / f"examples/{kind}.toml", name, earlier, repeats)
        for kind, name in names.items()
    ]
    return all(agrees for _, agrees in found)


def main():
    """Print the table."""
    parts = {"yoke": yoke, "solids": solids, "joints": joints}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    earlier = arguments.checkout.absolute()
    for source in earlier, ROOT:  # so that both have compiled their loops
        timed(source, source / "examples/spindle-yoke.toml")
    heading("Whole job", "Earlier release", "Now", "Times as fast", "Change of the value")
    with tempfile.TemporaryDirectory() as folder:
        agreed = [parts[name](Path(folder), earlier, arguments.repeats) for name in arguments.parts]
    return int(not all(agreed))


if __name__ == "__main__":
    sys.exit(main())
