"""Solves a user's part, and enters its peaks, its checks and its pictures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

import fem
from fem.arrays import Floats
from fem.errors import Stop
from fem.refinement.goals import LEAST_MESHES, Goal
from notchwork.core.listings import Column
from notchwork.core.notices import Code, Notice
from notchwork.core.sheet import Sheet
from notchwork.kinds.solid import checks, face_picture, loading
from notchwork.kinds.solid.analysis import Analysis, solve_once, with_singular
from notchwork.kinds.solid.demands import Demands, buckling_doubts
from notchwork.kinds.solid.features import Features
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.mesh_doubts import straightened_near
from notchwork.kinds.solid.meshes import FixedMesh
from notchwork.kinds.solid.opening import open_part
from notchwork.kinds.solid.peak_search import CHECKED, HOT_SPOTS, PeakSearch, needs_worst_stress
from notchwork.kinds.solid.solution_checks import SolutionChecks, faults_of_model

_MEASURES = {"principal": "Largest principal stress", "von_mises": "Von Mises stress"}
_WORST = "Checked stress"
_MOVEMENT = "max_displacement"
_SOLVER_RESIDUAL = 1e-6  # of the applied forces; a smaller reaction is zero


def enter_fem_results(case: SolidCase, sheet: Sheet) -> None:
    """Open the file of a `case`, solve it, and enter the results and checks on the `sheet`."""
    part = open_part(case.file, case.length_unit)
    is_faceted = isinstance(part, FixedMesh) and part.faceted
    names = part.names if isinstance(part, FixedMesh) else {}
    groups = loading.face_groups(case, part.faces, names)
    lost_loads = list(loading.loads_on_supports(case, groups))
    sheet.warn_each(Code.IDLE_INPUT, lost_loads)

    def goals(solutions: Mapping[str, fem.Solution]) -> Mapping[str, Goal]:
        solution = solutions[_MOVEMENT]
        features = Features(case, solution.mesh, faceted=is_faceted)
        return PeakSearch(case, _MOVEMENT, solution, features).goals

    problems = {_MOVEMENT: loading.elastic_problem(case)}
    if isinstance(part, FixedMesh):
        analysis = solve_once(part.mesh(groups), problems, goals, sheet)
    else:
        watched = [groups[at] for at in loading.watched_regions(case).values() if at in groups]
        focus = [face for faces in watched for face in faces]
        analysis = sheet.solver.adapt(replace(part, groups=groups, focus=focus), problems, goals)

    solution = analysis.finest[_MOVEMENT]
    features = Features(case, solution.mesh, faceted=is_faceted)
    _enter_solution(case, analysis, features, lost_loads, sheet)
    if is_faceted:
        sheet.note("The elements are quadratic, but their flat facets round no fillet.")
    sheet.exhibits.add_chart("sketch", partial(face_picture.draw_case, solution.mesh, groups))


def _enter_solution(
    case: SolidCase, analysis: Analysis, features: Features, doubts: Sequence[str], sheet: Sheet
) -> None:
    """Enter the values, warnings, checks and field of one problem. `doubts` go on all checks."""
    solution = analysis.finest[_MOVEMENT]
    search = PeakSearch(case, _MOVEMENT, solution, features)
    review = SolutionChecks(solution, features, search.checked)
    on_corners = review.peaks_on_corners()
    on_corners += SolutionChecks(solution, features, search.shown).peaks_on_corners()
    peaks = _enter_peaks(case, with_singular(analysis, on_corners), search, sheet)
    _enter_places(peaks, features, sheet)
    _enter_movement(analysis, sheet)
    _enter_balance(solution, sheet)
    sheet.exhibits.highlight(*peaks, _MOVEMENT, "reaction_force", "size")

    faults = list(faults_of_model(solution))
    places = {name: analysis.estimates[name].location for name in search.shown | search.checked}
    for warning in *_warnings(case, review), *straightened_near(features.mesh, places), *faults:
        sheet.warn(warning.code, warning.text, about=warning.about)
    if case.allowable_stress:
        _enter_checks(case, analysis, features, review.stress, search, sheet)
        faulty = [fault.text for fault in faults]
        for doubt in *doubts, *faulty, *buckling_doubts(case, solution, features):
            sheet.checks.doubt_all(doubt)

    marks = [*search.checked, *(name for name in peaks if name in HOT_SPOTS)]
    _add_stress_field(case, solution, review.stress, marks, sheet)


def _enter_peaks(
    case: SolidCase, analysis: Analysis, search: PeakSearch, sheet: Sheet
) -> list[str]:
    """Enter the peaks, and return the names of those that are worth showing."""

    def enter(name: str, label: str) -> None:
        # A hot spot may have appeared on a later mesh.
        meshes = len(analysis.estimates[name].history)
        sheet.estimate(name, label, replace(analysis, unknowns=analysis.unknowns[-meshes:]), "Pa")

    names = list(loading.watched_regions(case))
    for name in names:
        place = loading.place_of(name, case)
        enter(name, f"{_MEASURES[case.measure]} {place}")
        if needs_worst_stress(case):
            enter(name + CHECKED, f"{_WORST} {place}")
    shown = list(search.shown | search.checked) if case.watch else [*names, *search.checked]
    for rank, name in enumerate(HOT_SPOTS, 1):
        if not case.watch and name in search.shown:
            enter(name, f"{_MEASURES[case.measure]} at hot spot {rank}")
            if sheet.values[name].location != sheet.values[names[0]].location:
                shown.append(name)

    if needs_worst_stress(case):
        sheet.note(
            "The checked stress is the highest of tension, compression and von Mises stress.",
            main=True,
        )
    if not case.watch and len(search.shown[names[0]].nodes) < len(search.unchecked):
        sheet.note(
            "The peak of the whole part leaves out those on rigid supports, which depend on the "
            "mesh and on how the part is really held.",
            main=True,
        )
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
    return list(dict.fromkeys(shown))


def _enter_places(names: Sequence[str], features: Features, sheet: Sheet) -> None:
    """List where the peaks with these `names` lie, each place once."""
    label_at: dict[tuple[float, ...], str] = {}
    for name in names:
        label_at.setdefault(sheet.values[name].location or (), sheet.values[name].label)
    points = features.mesh.points
    faces = [features.face_at(int(np.abs(points - at).sum(axis=1).argmin())) for at in label_at]
    # Round-off would print as a tiny number in place of zero.
    places = np.array(list(label_at)).round(9) + 0.0
    columns = [
        Column("Peak", list(label_at.values())),
        Column("Face", [str(face) if face else "inside" for face in faces]),
        *(Column(axis, along.tolist(), "m") for axis, along in zip("xyz", places.T, strict=True)),
    ]
    sheet.exhibits.add_table("Places of the peaks", columns, main=True)


def _enter_movement(analysis: Analysis, sheet: Sheet) -> None:
    """Enter the largest displacement. No check asks for it, so it does not decide convergence."""
    label = "Largest displacement"
    estimate = analysis.estimates[_MOVEMENT]
    if estimate.status == "converged" or estimate.error is None:
        sheet.estimate(_MOVEMENT, label, analysis, "m")
        return
    details = {"error": estimate.error, "history": estimate.history, "unknowns": analysis.unknowns}
    sheet.add(_MOVEMENT, label, estimate.value, "m", **details)
    sheet.note(
        "The mesh is refined for the stress peaks only, so the error of the largest displacement "
        "may exceed the tolerance."
    )


def _warnings(case: SolidCase, review: SolutionChecks) -> list[Notice]:
    warnings = list(review.sharp_corners())
    if not case.allowable_stress:  # otherwise the checks cover both
        if case.watch:
            warnings += review.unwatched_spots()
        if case.measure == "principal":
            warnings += review.hidden_compression()
    return [*warnings, *review.peaks_at_supports_and_loads()]


def _enter_checks(
    case: SolidCase,
    analysis: Analysis,
    features: Features,
    stress: Floats,
    search: PeakSearch,
    sheet: Sheet,
) -> None:
    """Check each peak of the `search`, and the nodal `stress` [Pa] in the rest of the part."""
    demands = Demands(case, features, stress)
    found = {
        name.removesuffix(CHECKED): demands.of_peak(sheet.evidence(name), features.mask(goal.nodes))
        for name, goal in search.checked.items()
    }
    rest = demands.of_rest(search.unchecked, search.rest, analysis.estimates.get(checks.REST))
    if case.watch:
        found[checks.REST] = rest
    elif search.unchecked.any():
        found = {name: checks.worse(demand, rest) for name, demand in found.items()}

    mesh_doubts = []
    if analysis.stop_reason is Stop.FIXED_MESH:
        mesh_doubts.append("the error of a mesh file is unknown, as it cannot be refined")
    elif len(analysis.unknowns) < LEAST_MESHES:
        mesh_doubts.append("refinement stopped before the mesh error could be confirmed")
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
    if needs_worst_stress(case):
        array, caption = "checked_stress", _WORST
    field = sheet.exhibits.fields["solid"]
    arrays = {array: stress} | field.arrays  # the first one is pictured
    sheet.exhibits.add_field("solid", replace(field, arrays=arrays, caption=caption))
