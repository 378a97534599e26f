"""Stress in a user's own part."""

import numpy as np

from notchwork.core.sheet import Sheet
from notchwork.kinds.solid import checks
from notchwork.kinds.solid.files import STEP_SUFFIXES
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.subjects import labelled, prefixed, subjects_of


def calculate(case: SolidCase, sheet: Sheet) -> None:
    """Enter the results and checks of a `case` on the `sheet`."""
    _enter_applied_forces(case, sheet)
    _note_borrowed_keys(case, sheet)
    checks.list_unchecked(case, sheet)
    for subject in subjects_of(case):
        checks.enter_without_stresses(subject, sheet)
    if not sheet.with_fem:
        sheet.note("Without FEM the part's file is not opened, and no stress is known.", main=True)
        return
    from geometry.cad import worker

    if case.file.suffix.lower() in STEP_SUFFIXES:
        worker.start("gmsh", "geometry.meshing.solids", "geometry.meshing.skin")
    from notchwork.kinds.solid.fem_results import enter_fem_results  # FEM is slow to load

    enter_fem_results(case, sheet)


def _enter_applied_forces(case: SolidCase, sheet: Sheet) -> None:
    """Enter the sum of the forces that are typed, for each load case."""
    left_out = "pressures"
    if any(load.needs_density for load in case.loads):
        left_out = "pressures, weight and rotation"
    for load_case in case.load_cases or [""]:
        loads = [load for load in case.loads if load.acts_in(load_case)]
        forces = [force or (0, 0, 0) for load in loads for force in (load.force, load.bearing)]
        name = prefixed(load_case, "applied_force")
        label = labelled(load_case, f"Applied force along x, y, z, without {left_out}")
        sheet.add(name, label, np.sum(forces, axis=0), "N")
        if load_case and not sheet.with_fem:
            sheet.exhibits.highlight(name)


def _note_borrowed_keys(case: SolidCase, sheet: Sheet) -> None:
    """Point out each body of another material that takes further keys from the case."""
    for body in case.bodies if len(case.bodies) > 1 else ():
        borrowed = [
            name
            for name in ("allowable_stress", "density", "thermal_expansion")
            if getattr(case, name) and not getattr(body, name)
        ]
        if borrowed and (body.youngs_modulus or body.orthotropic):
            keys = " and ".join(borrowed)
            sheet.note(
                f"Body {body.number} has its own stiffness, but the case's {keys}.", main=True
            )
