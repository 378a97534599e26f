"""The main job and the tests on any system, with neither make nor a shell.

Each first sets up the virtual environment `.venv`.
"""

import argparse
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TASKS = {
    "demo": [
        "notchwork",
        "run",
        "examples/spindle-yoke.toml",
        "--out",
        "out/demo",
        "--set",
        "allowable_stress=500 MPa",
    ],
    "test": ["pytest", "-n", "2", "--dist", "worksteal"],
}


def run_module(*arguments: str, **variables: str) -> None:
    """Run a module in the environment, and end with its exit status if that is not zero."""
    done = subprocess.run([PYTHON, "-m", *arguments], cwd=ROOT, env=os.environ | variables)
    if done.returncode:
        sys.exit(done.returncode)


def install(*, pinned: bool) -> None:
    """Set up the environment, unless it is newer than the lists of dependencies."""
    stamp = ENVIRONMENT / "installed"
    lists = ROOT / "pyproject.toml", ROOT / "constraints.txt"
    if stamp.exists() and all(path.stat().st_mtime <= stamp.stat().st_mtime for path in lists):
        return
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pins = ["-c", "constraints.txt"] if pinned else []
    run_module("pip", "install", "--quiet", "--disable-pip-version-check", *pins, "-e", ".[dev]")
    stamp.touch()


def main() -> None:
    """Run as a script."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument(
        "--newest", action="store_true", help="install the newest dependencies, not the pinned ones"
    )
    options, others = parser.parse_known_args()
    if sys.version_info < (3, 11):  # noqa: UP036  (this script runs before pip can check)
        sys.exit("Python 3.11 or later is needed")
    install(pinned=not options.newest)
    threads = {"OMP_NUM_THREADS": "1"} if options.task == "test" else {}
    run_module(*TASKS[options.task], *others, **threads)


if __name__ == "__main__":
    main()
