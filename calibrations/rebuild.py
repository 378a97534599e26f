"""Refit the built-in calibrations to the tables here, and print their errors on unseen points.

`--sweep` first computes the tables again from their studies, which takes about 35 minutes on two
cores. Names of folders limit the work to those.
"""

import argparse
import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

import notchwork
from notchwork.core.calibrations import built_in
from notchwork.inputs.tables.reading import read_table
from notchwork.inputs.tables.usable_rows import Data

HERE = Path(__file__).parent


class Shipped(NamedTuple):
    """A built-in calibration: the folder of its studies and tables, its column and its equation."""

    folder: str
    target: str
    equation: str

    def refit(self) -> notchwork.Calibration:
        """The fit to study.csv."""
        return notchwork.calibrate(
            HERE / self.folder / "study.csv", self.target, equation=self.equation
        )

    def unseen_errors(self, calibration: notchwork.Calibration) -> np.ndarray:
        """Its relative error on each row of unseen.csv."""
        equation = calibration.as_equation()
        table = read_table(HERE / self.folder / "unseen.csv", [self.target])
        data = Data(table, [table.column(self.target)])
        inputs = {
            name: data.in_si(table.column(name), unit) for name, unit in equation.inputs.items()
        }
        return equation(inputs) / data.in_si(table.column(self.target), equation.unit) - 1


def shipped() -> Iterator[Shipped]:
    """Each folder's fits.json gives the target column of each equation that is fitted to it."""
    for path in sorted(HERE.glob("*/fits.json")):
        for equation, target in json.loads(path.read_text()).items():
            yield Shipped(path.parent.name, target, equation)


def main() -> None:
    """Run as a script."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sweep", action="store_true")
    parser.add_argument("folders", nargs="*")
    options = parser.parse_args()
    chosen = [fit for fit in shipped() if not options.folders or fit.folder in options.folders]
    for folder in sorted({fit.folder for fit in chosen}) if options.sweep else ():
        for name in "study", "unseen":
            done = notchwork.sweep(
                HERE / folder / f"{name}.toml", HERE.parent / "out" / folder / name
            )
            shutil.copy(done.table, HERE / folder / f"{name}.csv")
    print("| Equation | Rows | Unseen rows | Largest error | RMS |\n|---|---|---|---|---|")
    for fit in chosen:
        calibration = fit.refit()
        errors = fit.unseen_errors(calibration)
        largest = float(np.abs(errors).max())
        rms = float(np.sqrt(np.mean(errors**2)))
        stored = calibration.to_dict() | {"points": [], "unseen": {"largest": largest, "rms": rms}}
        built_in(fit.equation).write_text(json.dumps(stored, indent=1) + "\n")
        figures = f"{100 * largest:.1f} % | {100 * rms:.1f} %"
        print(f"| `{fit.equation}` | {calibration.rows_used} | {len(errors)} | {figures} |")


if __name__ == "__main__":
    main()
