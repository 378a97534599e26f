"""Meshes awkward solids: `python benchmarks/awkward_solids.py [COUNT [FIRST_SEED]]`.

Prints the table of docs/faces.md. It fails unless 98 % give a sound mesh, and each of the others a
refusal, within a minute. Times are processor times. By default it draws 200 solids, from seed 1000.
"""

import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

import geometry

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from awkward import (
    FAMILIES,
    VOLUME_TOLERANCE,
    family_of,
    meshed_volume,
    spot_at_the_worst_element,
    write_awkward,
)

LEAST_SHARE = 0.98
LONGEST = 60  # s


class Outcome(NamedTuple):
    """`word` is "sound", "refused" or "wrong". The rest, but for `seconds`, is of a sound mesh."""

    word: str
    seconds: float
    unknowns: int = 0
    volume_error: float = 0.0
    straightened: bool = False


def processor_time() -> float:
    """That of this process and of its children, living or dead [s]."""
    own = psutil.Process()
    return sum(own.cpu_times()[:4]) + sum(sum(child.cpu_times()[:2]) for child in own.children())


def mesh_one(seed: int, folder: Path) -> Outcome:
    """Draw the solid of a `seed` into a `folder`, and mesh it twice: coarsely, and refined."""
    path = folder / f"{seed}.step"
    true_volume = write_awkward(path, seed)
    start = processor_time()
    # In every other round of the families, one face is watched, and so the others start coarse.
    part = geometry.StepSolid(path, focus=["1"] * (seed // len(FAMILIES) % 2))
    try:
        mesh, volume = meshed_volume(part)
        _, refined_volume = meshed_volume(part, [spot_at_the_worst_element(mesh)])
    except (geometry.MeshError, geometry.DimensionError) as error:
        print(f"seed {seed}: {error}", file=sys.stderr)
        return Outcome("refused", processor_time() - start)
    off = max(abs(each / true_volume - 1) for each in (volume, refined_volume))
    word = "sound" if off < VOLUME_TOLERANCE else "wrong"
    if word == "wrong":
        print(f"seed {seed}: the volume is off by {off:.1%}", file=sys.stderr)
    straightened = "straightened" in mesh.regions
    return Outcome(word, processor_time() - start, mesh.points.size, off, straightened)


def row(name: str, outcomes: list[Outcome]) -> str:
    """A line of the table."""
    sound = [outcome for outcome in outcomes if outcome.word == "sound"]
    cells = [
        name,
        f"{len(sound)} of {len(outcomes)}",
        str(sum(outcome.straightened for outcome in sound)),
        f"{100 * max((outcome.volume_error for outcome in sound), default=0):.2f} %",
        f"{np.median([outcome.unknowns for outcome in sound] or 0):,.0f}",
        f"{max(outcome.seconds for outcome in outcomes):.1f} s",
    ]
    return f"| {' | '.join(cells)} |"


def main(count: int = 200, first_seed: int = 1000) -> int:
    """Mesh `count` solids, print the table, and return the exit status."""
    families = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(first_seed, first_seed + count):
            name = family_of(seed).__name__.replace("_", " ").capitalize()
            families[name].append(mesh_one(seed, Path(scratch)))
            print(f"seed {seed}: {name}: {families[name][-1]}", file=sys.stderr, flush=True)
    every = [outcome for outcomes in families.values() for outcome in outcomes]
    print("| Family | Sound | With straightened elements | Worst volume error ", end="")
    print("| Median unknowns | Longest time |\n|---|---|---|---|---|---|")
    for name, outcomes in (families | {"All": every}).items():
        print(row(name, outcomes))
    words = [outcome.word for outcome in every]
    is_quick = all(outcome.seconds < LONGEST for outcome in every)
    is_met = words.count("sound") >= LEAST_SHARE * count and "wrong" not in words and is_quick
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
