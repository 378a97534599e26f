"""Solves a user's part, and enters its peaks, its checks and its pictures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

import fem
from fem.arrays import Floats
from fem.errors import Stop
from notchwork.core.notices import Code, Notice
from notchwork.core.sheet import Sheet
from notchwork.kinds.solid import checks, face_picture, loading
from notchwork.kinds.solid.analysis import (
    Analysis,
    Displacement,
    Peak,
    WorstPeak,
    solve_once,
    with_singular,
)
from notchwork.kinds.solid.demands import Demands, buckling_doubts
from notchwork.kinds.solid.features import Features
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.meshes import FixedMesh
from notchwork.kinds.solid.opening import open_part
from notchwork.kinds.solid.solution_checks import SolutionChecks, faults_of_model

_MEASURES = {"principal": "Largest principal stress", "von_mises": "Von Mises stress"}
_WORST = "Checked stress"
_SOLVER_RESIDUAL = 1e-6  # of the applied forces; a smaller reaction is zero
_LEAST_MESHES = 3  # the allowances for unwatched faces hold from this mesh on


def enter_fem_results(case: SolidCase, sheet: Sheet) -> None:
    """Open the file of a `case`, solve it, and enter the results and checks on the `sheet`."""
    part = open_part(case.file, case.length_unit)
    is_faceted = isinstance(part, FixedMesh) and part.faceted
    names = part.names if isinstance(part, FixedMesh) else {}
    groups = loading.face_groups(case, part.faces, names)
    lost_loads = list(loading.loads_on_supports(case, groups))
    sheet.warn_each(Code.IDLE_INPUT, lost_loads)

    problem = loading.elastic_problem(case)
    regions = loading.watched_regions(case)
    peaks = {name: Peak(problem, region, case.measure) for name, region in regions.items()}
    checked = peaks
    if _needs_worst_stress(case):
        checked = {f"{name}_checked": WorstPeak(problem, at) for name, at in regions.items()}
    watches = {**peaks, **checked, "max_displacement": Displacement(problem, "body")}
    if isinstance(part, FixedMesh):
        analysis = solve_once(part.mesh(groups), watches, sheet)
    else:
        analysis = sheet.solver.converge(replace(part, groups=groups), watches)

    solution = analysis.finest["max_displacement"]
    features = Features(case, solution.mesh, faceted=is_faceted)
    review = SolutionChecks(solution, features, checked)
    on_corners = review.peaks_on_corners()
    if checked is not peaks:
        on_corners += SolutionChecks(solution, features, peaks).peaks_on_corners()
    _enter_values(case, with_singular(analysis, on_corners), sheet)
    _enter_balance(solution, sheet)
    sheet.exhibits.highlight(*watches, "reaction_force", "size")

    if is_faceted:
        sheet.note("The elements are quadratic, but their flat facets round no fillet.")
    faults = list(faults_of_model(solution))
    for warning in *_warnings(case, review), *faults:
        sheet.warn(warning.code, warning.text, about=warning.about)
    if case.allowable_stress:
        doubts = [*lost_loads, *(fault.text for fault in faults)]
        doubts += buckling_doubts(case, solution, features)
        _enter_checks(case, analysis, features, review.stress, checked, sheet)
        for doubt in doubts:
            sheet.checks.doubt_all(doubt)

    _add_stress_field(case, solution, review.stress, list(checked), sheet)
    sheet.exhibits.add_chart("sketch", partial(face_picture.draw_case, solution.mesh, groups))


def _needs_worst_stress(case: SolidCase) -> bool:
    """Whether the checks need another stress than the watched one, which is only tension."""
    return bool(case.allowable_stress) and case.measure == "principal"


def _enter_values(case: SolidCase, analysis: Analysis, sheet: Sheet) -> None:
    """Enter the peaks and the displacement."""
    names = list(loading.watched_regions(case))
    for name in names:
        place = loading.place_of(name, case)
        sheet.estimate(name, f"{_MEASURES[case.measure]} {place}", analysis, "Pa")
        if _needs_worst_stress(case):
            sheet.estimate(f"{name}_checked", f"{_WORST} {place}", analysis, "Pa")
    if _needs_worst_stress(case):
        sheet.note(
            "The checked stress is the highest of tension, compression and von Mises stress.",
            main=True,
        )
    sheet.estimate("max_displacement", "Largest displacement", analysis, "m")
    highest = max(names, key=lambda name: (sheet.values[name].value is None, sheet.finest(name)))
    sheet.mark_governing(highest)
    if analysis.stop_reason is Stop.FIXED_MESH:
        sheet.warn(
            Code.NOT_CONVERGED,
            f"the error is unknown, since {case.file.name} is a mesh and was solved as it is; "
            "give a STEP file for converged values, or compare with a finer mesh",
            about=highest,
            stop=Stop.FIXED_MESH,
        )
        sheet.note("Only the file's mesh and named faces are used, not its loads.")


def _warnings(case: SolidCase, review: SolutionChecks) -> list[Notice]:
    warnings = list(review.sharp_corners())
    if not case.allowable_stress:  # otherwise the checks cover both
        warnings += review.unwatched_spots()
        if case.measure == "principal":
            warnings += review.hidden_compression()
    return [*warnings, *review.peaks_at_supports_and_loads()]


def _enter_checks(
    case: SolidCase,
    analysis: Analysis,
    features: Features,
    stress: Floats,
    checked: Mapping[str, Peak],
    sheet: Sheet,
) -> None:
    """Check each of the peaks `checked`, and the nodal `stress` [Pa] in the rest of the part."""
    demands = Demands(case, features, stress)
    found = {}
    unwatched = ~features.mask([])
    for name, (result, peak) in zip(loading.watched_regions(case), checked.items(), strict=True):
        region = features.mask(features.mesh.nodes(peak.region))
        unwatched &= ~region
        found[name] = demands.of_peak(sheet.evidence(result), region)
    if case.watch:
        found[checks.REST] = demands.of_rest(unwatched)

    mesh_doubts = []
    if analysis.stop_reason is Stop.FIXED_MESH:
        mesh_doubts.append("the error of a mesh file is unknown, as it cannot be refined")
    elif len(analysis.unknowns) < _LEAST_MESHES:
        mesh_doubts.append("refinement stopped before the mesh error could be estimated")
    for name, demand in found.items():
        checks.enter(name, demand._replace(doubts=[*mesh_doubts, *demand.doubts]), case, sheet)


def _enter_balance(solution: fem.Solution, sheet: Sheet) -> None:
    """Enter the values by which a user can check the loads and the unit of length."""
    reaction = solution.reactions.sum(axis=0)
    reaction[np.abs(reaction) < _SOLVER_RESIDUAL * np.abs(solution.applied).sum()] = 0
    sheet.add("reaction_force", "Force of the supports on the part along x, y, z", reaction, "N")
    size = np.ptp(solution.mesh.points, axis=0)
    sheet.add("size", "Size of the part along x, y, z", size, "m")


def _add_stress_field(
    case: SolidCase, solution: fem.Solution, stress: Floats, marks: Sequence[str], sheet: Sheet
) -> None:
    """Add the stress field. Pictures show the nodal `stress` [Pa], with the peaks in `marks`."""
    sheet.exhibits.add_stress("solid", case.file.name, solution, marks)
    array, caption = f"{case.measure}_stress", _MEASURES[case.measure]
    if _needs_worst_stress(case):
        array, caption = "checked_stress", _WORST
    field = sheet.exhibits.fields["solid"]
    arrays = {array: stress} | field.arrays  # the first one is pictured
    sheet.exhibits.add_field("solid", replace(field, arrays=arrays, caption=caption))
