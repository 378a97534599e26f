"""Does the stated error of a user's solid cover the true one? Prints the table of docs/method.md.

    python benchmarks/errors.py [tuning] [unseen] [--truths FILE]

It runs each solid of `notched_solids.py` from a STEP file, as a user would: at two tolerances, and
once with too few unknowns to finish. It takes about 10 minutes. FILE keeps the true peaks from one
run to the next. The exit status is 1 if an error is too small.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from notched_solids import TUNING, UNSEEN
from specimens import finer_series

import notchwork

SETS = {"tuning": TUNING, "unseen": UNSEEN}
TOLERANCES = 0.04, 0.01
STARVED = 0.4  # of the unknowns that the finest tolerance took


def results_of(case):
    """The result at each tolerance, and that of a run that its cap stops."""
    results = [notchwork.run(case | {"tolerance": tolerance}) for tolerance in TOLERANCES]
    first, *_, last = results[-1]["notch_stress"].unknowns
    return [
        *results,
        notchwork.run(case | {"max_unknowns": int(max(STARVED * last, 1.05 * first))}),
    ]


def summary(title, shares):
    """Print how the true errors compare with the stated ones, of which they are these `shares`."""
    covered = sum(share <= 1 for share in shares)
    print(
        f"{title}: {covered} of {len(shares)} covered; the true error is {np.median(shares):.2f} "
        f"of the stated one in the median, and at most {max(shares):.2f}"
    )


def main():
    """Print a row for each solid, and a summary of each set."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=list(SETS))
    parser.add_argument("--truths", type=Path)
    arguments = parser.parse_args()
    kept = arguments.truths
    truths = json.loads(kept.read_text()) if kept and kept.exists() else {}
    columns = [*(f"At {100 * tolerance:g} %" for tolerance in TOLERANCES), "Stopped"]
    print("True error / stated error of the peak, in %")
    print("| Solid | Error of the truth |", " | ".join(columns), "| Unknowns at 1 % | Solves |")
    worst = 0.0
    for title in arguments.sets:
        of_peaks, of_movements = [], []
        for name, specimen in SETS[title].items():
            with tempfile.TemporaryDirectory() as folder:
                case = specimen.case(Path(folder, "part.step"))
                if name not in truths:
                    truths[name] = specimen.truth() if specimen.truth else finer_series(case)
                    if kept:
                        kept.write_text(json.dumps(truths))
                results = results_of(case)
            truth, own_error = truths[name]
            row = [name, f"{100 * own_error:.2f}"]
            for peak in (result["notch_stress"] for result in results):
                gap = 1 - truth / peak.value
                of_peaks.append(abs(gap) / peak.error)
                row.append(f"{100 * gap:+.2f} / {100 * peak.error:.2f}")
            if specimen.movement:
                truth = specimen.movement()
                movements = [result["max_displacement"] for result in results]
                of_movements += [abs(1 - truth / own.value) / own.error for own in movements]
            unknowns = results[len(TOLERANCES) - 1]["notch_stress"].unknowns
            print("|", " | ".join([*row, f"{unknowns[-1]:,}", str(len(unknowns))]), "|", flush=True)
        summary(f"Peaks, {title}", of_peaks)
        summary(f"Displacements, {title}", of_movements)
        worst = max(worst, *of_peaks, *of_movements)
    return int(worst > 1)


if __name__ == "__main__":
    sys.exit(main())
