"""Stress in a user's own part."""

import numpy as np

from notchwork.core.sheet import Sheet
from notchwork.kinds.solid.keys import SolidCase


def calculate(case: SolidCase, sheet: Sheet) -> None:
    """Enter the results of a `case` on the `sheet`."""
    forces = np.sum([load.force or (0, 0, 0) for load in case.loads], axis=0)
    sheet.add("applied_force", "Sum of the forces along x, y and z, without pressures", forces, "N")
    if not sheet.with_fem:
        sheet.note("Without FEM the part's file is not opened, and its faces not checked.")
        return
    from notchwork.kinds.solid.fem_results import enter_fem_results  # FEM is slow to load

    enter_fem_results(case, sheet)
