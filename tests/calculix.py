"""Runs CalculiX on a deck."""

import subprocess

import numpy as np
from programs import program


def solve(deck):
    """The nodal arrays of the last step, by CalculiX's names."""
    done = subprocess.run(
        [program("ccx"), deck.stem], cwd=deck.parent, capture_output=True, text=True
    )
    assert "*ERROR" not in done.stdout, done.stdout
    return read(deck.with_suffix(".frd"))


def read(results):
    blocks, rows = {}, None
    for line in results.read_text().splitlines():
        if line.startswith(" -4"):
            rows = blocks[line.split()[1]] = {}
        elif line.startswith(" -1") and rows is not None:
            rows[int(line[3:13])] = [float(line[i : i + 12]) for i in range(13, len(line), 12)]
    return {name: np.array([rows[node] for node in sorted(rows)]) for name, rows in blocks.items()}
