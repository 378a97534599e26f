"""Solves a user's part, and enters its peaks, its balance and its pictures."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

import fem
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.solid import face_picture, loading
from notchwork.kinds.solid.analysis import Displacement, solve_once, with_singular
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.meshes import FixedMesh
from notchwork.kinds.solid.opening import open_part
from notchwork.kinds.solid.solution_checks import SolutionChecks

_MEASURES = {"principal": "largest principal stresses", "von_mises": "von Mises stresses"}
_SOLVER_RESIDUAL = 1e-6  # of the applied forces; a smaller reaction is zero


def enter_fem_results(case: SolidCase, sheet: Sheet) -> None:
    """Open the file of a `case`, solve it, and enter the results on the `sheet`."""
    part = open_part(case.file, case.length_unit)
    is_fixed = isinstance(part, FixedMesh)
    is_faceted = isinstance(part, FixedMesh) and part.faceted
    groups = loading.face_groups(
        case, part.faces, part.names if isinstance(part, FixedMesh) else {}
    )
    sheet.warn_each(Code.IDLE_INPUT, loading.loads_on_supports(case, groups))

    regions = loading.watched_regions(case)
    problem = loading.elastic_problem(case)
    watches = {name: fem.Watch(problem, region, case.measure) for name, region in regions.items()}
    watches["max_displacement"] = Displacement(problem, "body")
    sheet.note(f"Peaks are {_MEASURES[case.measure]}.")
    if isinstance(part, FixedMesh):
        analysis = solve_once(part.mesh(groups), watches, sheet)
    else:
        analysis = sheet.solver.converge(replace(part, groups=groups), watches)

    solution = analysis.finest["max_displacement"]
    checks = SolutionChecks(solution, regions, case.measure, faceted=is_faceted)
    analysis = with_singular(analysis, filter(checks.is_on_corner, regions))
    for name in regions:
        label = name.removesuffix("_stress").replace("_", " ").capitalize()
        sheet.estimate(name, label, analysis, "Pa")
    sheet.estimate("max_displacement", "Largest movement", analysis, "m")
    highest = max(regions, key=lambda name: (sheet.values[name].value is None, sheet.finest(name)))
    sheet.mark_governing(highest)

    if is_fixed:
        sheet.warn(
            Code.NOT_CONVERGED,
            f"the error is unknown, since {case.file.name} is a mesh and was solved as it is; "
            "give a STEP file for converged values, or compare with a finer mesh",
            about=highest,
            stop=analysis.stop_reason,
        )
        sheet.note("Only the file's mesh and named faces are used, not its loads.")
    if is_faceted:
        sheet.note("The elements are quadratic, but their flat facets round no fillet.")
    for finding in checks.findings():
        sheet.warn(finding.code, finding.text, about=finding.about)

    _enter_balance(solution, sheet)
    _add_stress_field(case, solution, regions, sheet)
    sheet.exhibits.add_chart("sketch", partial(face_picture.draw_case, solution.mesh, groups))


def _enter_balance(solution: fem.Solution, sheet: Sheet) -> None:
    """Enter the values by which a user can check the loads and the unit of length."""
    reaction = solution.reactions.sum(axis=0)
    reaction[np.abs(reaction) < _SOLVER_RESIDUAL * np.abs(solution.applied).sum()] = 0
    sheet.add("reaction_force", "Of the supports on the part, along x, y and z", reaction, "N")
    size = np.ptp(solution.mesh.points, axis=0)
    sheet.add("size", "Of the mesh along x, y and z; check the length unit by it", size, "m")


def _add_stress_field(
    case: SolidCase, solution: fem.Solution, regions: Mapping[str, str], sheet: Sheet
) -> None:
    sheet.exhibits.add_stress("solid", case.file.name, solution, list(regions))
    if case.measure == "von_mises":
        field = sheet.exhibits.fields["solid"]
        arrays = {"von_mises_stress": field.arrays["von_mises_stress"]} | field.arrays
        sheet.exhibits.add_field("solid", replace(field, arrays=arrays, caption="Von Mises stress"))
