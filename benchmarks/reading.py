"""Reading a logger's file of a million samples, beside NumPy: `python benchmarks/reading.py`.

Each reader runs in a process of its own, on Linux. Time and memory include its imports.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

SAMPLES = 1_000_000
RUNS = 3
WRITE = """
import numpy as np
times = np.arange(SAMPLES) / 1000
torques = 9 + np.sin(36 * times) + np.random.default_rng(0).normal(0, 0.05, SAMPLES)
table = np.column_stack([times, torques, 600 + torques])
np.savetxt(path, table, "%.4f", ",", header="time [s],torque [kN*m],speed [rpm]", comments="")
"""
READERS = {
    "NumPy's loadtxt": """
import numpy as np
assert len(np.loadtxt(path, delimiter=",", skiprows=1)) == SAMPLES
""",
    "Notchwork, with its checks of the samples": """
from pathlib import Path
from notchwork.inputs.tables.options import Options
from notchwork.inputs.tables.series import Channel, read_series
channels = {
    "time": Channel("time", "s", 0, 1e9, role="axis"),
    "torque": Channel("torque", "N*m", -1e9, 1e9, role="vibration"),
    "speed": Channel("speed", "rad/s", 0, 1e5),
}
assert len(read_series(Path(path), channels, Options(), "bridge").lines) == SAMPLES
""",
}


def measure(code, path):
    """The CPU time [s] and the peak memory [MB] of a process that runs `code`."""
    program = f"path = {str(path)!r}; SAMPLES = {SAMPLES}\n{code}"
    child = subprocess.Popen([sys.executable, "-c", program])
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit("the reader failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def main():
    """Print the table of docs/performance.md."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.csv")
        measure(WRITE, path)
        print("| Reader | CPU time | Peak memory |\n| --- | --- | --- |")
        for name, code in READERS.items():
            seconds, megabytes = zip(*(measure(code, path) for _ in range(RUNS)), strict=True)
            print(f"| {name} | {median(seconds):.2f} s | {median(megabytes):.0f} MB |")


if __name__ == "__main__":
    main()
