"""Stress in a user's own part."""

import numpy as np

from notchwork.core.sheet import Sheet
from notchwork.kinds.solid import checks
from notchwork.kinds.solid.keys import SolidCase


def calculate(case: SolidCase, sheet: Sheet) -> None:
    """Enter the results and checks of a `case` on the `sheet`."""
    forces = np.sum([load.force or (0, 0, 0) for load in case.loads], axis=0)
    sheet.add("applied_force", "Applied force along x, y, z, without pressures", forces, "N")
    checks.list_unchecked(case, sheet)
    checks.enter_without_stresses(case, sheet)
    if not sheet.with_fem:
        sheet.note("Without FEM the part's file is not opened, and no stress is known.", main=True)
        return
    from notchwork.kinds.solid.fem_results import enter_fem_results  # FEM is slow to load

    enter_fem_results(case, sheet)
