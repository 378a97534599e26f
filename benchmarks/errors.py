"""Does the stated error of a user's solid cover the true one? Prints the table of docs/method.md.

    python benchmarks/errors.py [tuning] [unseen] [--truths FILE]

It runs each solid of `notched_solids.py` from a STEP file, as a user would: at three tolerances, and
once with too few unknowns to finish. It takes about 10 minutes, half of them for the true peaks,
which FILE keeps from one run to the next. The exit status is 1 if an error is too small.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from notched_solids import TUNING, UNSEEN, finer_series

import notchwork

SETS = {"tuning": TUNING, "unseen": UNSEEN}
TOLERANCES = 0.05, 0.02, 0.01
STARVED = 0.6  # of the unknowns that the finest tolerance took


def peaks_of(case):
    """The watched peak at each tolerance, and of a run that its cap stops."""
    peaks = [notchwork.run(case | {"tolerance": t})["notch_stress"] for t in TOLERANCES]
    first, *_, last = peaks[-1].unknowns
    cap = max(STARVED * last, 1.05 * first)
    return [*peaks, notchwork.run(case | {"max_unknowns": cap})["notch_stress"]]


def main():
    """Print a row for each solid, and a summary of each set."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=list(SETS))
    parser.add_argument("--truths", type=Path)
    arguments = parser.parse_args()
    kept = arguments.truths
    truths = json.loads(kept.read_text()) if kept and kept.exists() else {}
    columns = [*(f"At {100 * tolerance:g} %" for tolerance in TOLERANCES), "Stopped"]
    print("True error / stated error, in %")
    print("| Solid | Error of the truth |", " | ".join(columns), "| Unknowns at 1 % | Meshes |")
    worst = 0.0
    for title in arguments.sets:
        shares = []
        for name, specimen in SETS[title].items():
            with tempfile.TemporaryDirectory() as folder:
                case = specimen.case(Path(folder, "part.step"))
                if name not in truths:
                    truths[name] = specimen.truth() if specimen.truth else finer_series(case)
                    if kept:
                        kept.write_text(json.dumps(truths))
                peaks = peaks_of(case)
            truth, own_error = truths[name]
            gaps = [(peak.value - truth) / peak.value for peak in peaks]
            shares += [abs(gap) / peak.error for gap, peak in zip(gaps, peaks, strict=True)]
            cells = [
                f"{100 * gap:+.2f} / {100 * peak.error:.2f}"
                for gap, peak in zip(gaps, peaks, strict=True)
            ]
            unknowns = peaks[len(TOLERANCES) - 1].unknowns
            row = [name, f"{100 * own_error:.2f}", *cells, f"{unknowns[-1]:,}", str(len(unknowns))]
            print("|", " | ".join(row), "|", flush=True)
        covered = sum(share <= 1 for share in shares)
        print(
            f"{title}: {covered} of {len(shares)} covered; the true error is at most "
            f"{max(shares):.2f} of the stated one, and {sorted(shares)[len(shares) // 2]:.2f} "
            "in the median"
        )
        worst = max(worst, *shares)
    return int(worst > 1)


if __name__ == "__main__":
    sys.exit(main())
