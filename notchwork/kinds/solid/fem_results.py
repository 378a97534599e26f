"""Solves a user's part under all its load cases, and enters what they share."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

import fem
from fem.errors import Stop
from fem.refinement.adaptive import load_solver
from fem.refinement.goals import Goal
from fem.refinement.tracks import LEAST_MESHES
from notchwork.core.listings import Column
from notchwork.core.notices import Code, Notice
from notchwork.core.sheet import Sheet
from notchwork.kinds.solid import face_picture, load_checks
from notchwork.kinds.solid.analysis import Analysis, solve_once
from notchwork.kinds.solid.features import Features
from notchwork.kinds.solid.files import STEP_SUFFIXES
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.loading import elastic_problems
from notchwork.kinds.solid.mesh_doubts import picturing_failure
from notchwork.kinds.solid.meshes import FixedMesh
from notchwork.kinds.solid.opening import open_part
from notchwork.kinds.solid.peak_search import PeakSearch
from notchwork.kinds.solid.regions import Regions, typed_faces
from notchwork.kinds.solid.subject_results import SubjectResults
from notchwork.kinds.solid.subjects import Subject, labelled, prefixed, subjects_of

_SOLVER_RESIDUAL = 1e-6  # of the forces on the part; a smaller reaction is zero


def enter_fem_results(case: SolidCase, sheet: Sheet) -> None:
    """Open the file of a `case`, solve it, and enter the results and checks on the `sheet`."""
    with ThreadPoolExecutor(1) as pool:
        if case.file.suffix.lower() in STEP_SUFFIXES:  # a mesh file is solved without `adapt`
            pool.submit(load_solver)  # while the child process reads and meshes the file
        _solve_and_enter(case, sheet)


def _solve_and_enter(case: SolidCase, sheet: Sheet) -> None:
    bodies = [body.number for body in case.bodies] or None
    part = open_part(case.file, case.length_unit, bodies, case.folder)
    is_faceted = isinstance(part, FixedMesh) and part.faceted
    warnings = list(part.warnings_on(typed_faces(case))) if isinstance(part, FixedMesh) else []
    doubts = [warning.text for warning in warnings if warning.code is Code.SUSPECT_DATA]
    regions = Regions(case, part)
    for text in load_checks.loads_on_supports(case, regions):
        warnings.append(Notice(Code.IDLE_INPUT, text))
        doubts.append(text)
    for warning in *warnings, *load_checks.plain_forces_in_holes(case, regions):
        sheet.warn(warning.code, warning.text)

    subjects = subjects_of(case, regions.watched_bodies(case))
    by_load_case = elastic_problems(case, regions)
    problems = {subject.movement: by_load_case[subject.load_case] for subject in subjects}

    def goals(solutions: Mapping[str, fem.Solution]) -> Mapping[str, Goal]:
        features = Features(case, solutions[subjects[0].movement].mesh, faceted=is_faceted)
        searches = (PeakSearch(own, solutions[own.movement], features) for own in subjects)
        return {name: goal for search in searches for name, goal in search.goals.items()}

    if isinstance(part, FixedMesh):
        analysis = solve_once(regions.fixed_mesh(), problems, goals, sheet)
    else:
        solid = replace(regions.step_solid(), time_limit=case.max_meshing_time)
        with picturing_failure(solid, sheet):
            analysis = sheet.solver.adapt(solid, problems, goals)

    mesh = analysis.finest[subjects[0].movement].mesh
    _enter_all(subjects, analysis, Features(case, mesh, faceted=is_faceted), doubts, sheet)
    if is_faceted:
        sheet.note("The elements are quadratic, but their flat facets round no fillet.")
    sheet.exhibits.add_chart("sketch", partial(face_picture.draw_case, mesh, regions.groups))


def _enter_all(
    subjects: Sequence[Subject],
    analysis: Analysis,
    features: Features,
    doubts: Sequence[str],
    sheet: Sheet,
) -> None:
    """Enter the values, warnings, checks and fields of the `subjects`. All get the `doubts`."""
    results = [SubjectResults(subject, analysis, features, sheet) for subject in subjects]
    peaks = [name for own in results for name in own.enter_peaks()]
    _mark_highest(subjects, analysis, sheet)
    _enter_places(peaks, features, sheet)
    sheet.exhibits.highlight(*peaks)
    for subject in {own.load_case: own for own in subjects if not own.is_range}.values():
        _enter_movement(subject, analysis, sheet)
        _enter_reaction(subject.load_case, analysis.finest[subject.movement], sheet)
    size = np.ptp(features.mesh.points, axis=0)
    sheet.add("size", "Size of the part along x, y, z", size, "m")
    sheet.exhibits.highlight("size")

    mesh_doubts = []
    if analysis.stop_reason is Stop.FIXED_MESH:
        mesh_doubts.append("the error of a mesh file is unknown, as it cannot be refined")
    elif len(analysis.unknowns) < LEAST_MESHES:
        mesh_doubts.append("refinement stopped before the mesh error could be confirmed")
    for own in results:
        own.enter_warnings(with_corners=own is results[0])
        own.enter_checks(mesh_doubts, doubts)
    for load_case in dict.fromkeys(subject.load_case for subject in subjects):
        alike = [own for own in results if own.subject.load_case == load_case]
        alike[0].add_stress_field([mark for own in alike for mark in own.marks])


def _mark_highest(subjects: Sequence[Subject], analysis: Analysis, sheet: Sheet) -> None:
    """Mark the highest peak of all load cases. It bears the warning on a fixed mesh."""
    names = [name for subject in subjects if not subject.is_range for name in subject.peaks]
    highest = max(names, key=lambda name: (sheet.values[name].value is None, sheet.finest(name)))
    sheet.mark_governing(highest)
    if analysis.stop_reason is Stop.FIXED_MESH:
        sheet.warn(
            Code.NOT_CONVERGED,
            f"the error is unknown, since {subjects[0].case.file.name} is a mesh and was solved as "
            "it is; give a STEP file for converged values, or compare with a finer mesh",
            about=highest,
            stop=Stop.FIXED_MESH,
        )
        sheet.note("Only the file's mesh and named faces are used, not its loads.")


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


def _enter_movement(subject: Subject, analysis: Analysis, sheet: Sheet) -> None:
    """Enter the largest displacement. No check asks for it, so it does not decide convergence."""
    name, label = subject.movement, labelled(subject.load_case, "Largest displacement")
    sheet.exhibits.highlight(name)
    if any(entry.edges or entry.points for entry in [*subject.case.supports, *subject.case.loads]):
        sheet.note(
            "An edge or a corner that carries a force sinks in further with each finer mesh. "
            "Displacements, and the shares of redundant supports, then have no exact value.",
            main=True,
        )
    estimate = analysis.estimates[name]
    if estimate.status == "converged" or estimate.error is None:
        sheet.estimate(name, label, analysis, "m")
        return
    details = {"error": estimate.error, "history": estimate.history, "unknowns": analysis.unknowns}
    sheet.add(name, label, estimate.value, "m", **details)
    sheet.note(
        "The mesh is refined for the stress peaks only, so the error of the largest displacement "
        "may exceed the tolerance."
    )


def _enter_reaction(load_case: str, solution: fem.Solution, sheet: Sheet) -> None:
    """Enter the sum of the reactions of a `load_case`, by which a user can check its loads."""
    reaction = solution.reactions.sum(axis=0)
    forces = np.abs(solution.applied).sum() + solution.blocked_stress * solution.mesh.extent**2
    reaction[np.abs(reaction) < _SOLVER_RESIDUAL * forces] = 0
    name = prefixed(load_case, "reaction_force")
    label = labelled(load_case, "Force of the supports on the part along x, y, z")
    sheet.add(name, label, reaction, "N")
    sheet.exhibits.highlight(name)
