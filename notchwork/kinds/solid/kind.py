"""A user's own part, from a STEP file or a mesh."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

import fem
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.kinds.solid.files import EXAMPLE, open_part
from notchwork.kinds.solid.keys import SolidCase

if TYPE_CHECKING:
    from notchwork.kinds.solid.analysis import Analysis

_MEASURES = {"principal": "largest principal stresses", "von_mises": "von Mises stresses"}


def _numbers(
    face: str, key: str, faces: Sequence[str], names: Mapping[str, Sequence[str]]
) -> Sequence[str]:
    """The faces that a number or a name stands for. A deck's names have no case."""
    if face in faces:
        return [face]
    if found := names.get(face) or names.get(face.lower()):
        return found
    named = f"; {suggestion(face, names)}" if names else " and no named ones"
    raise InputError(
        f"{key} has {quoted(face)}, but the part has faces 1 to {len(faces)}{named}. "
        "`notchwork faces FILE` lists them"
    )


def _groups(
    case: SolidCase, faces: Sequence[str], names: Mapping[str, Sequence[str]]
) -> dict[str, list[str]]:
    """The numbered faces of each support, load and watch, under its place in the case."""
    return {
        f"{key}[{index}]": list(
            dict.fromkeys(
                number
                for face in entry.faces
                for number in _numbers(face, f"{key}[{index}].faces", faces, names)
            )
        )
        for key in ("supports", "loads", "watch")
        for index, entry in enumerate(getattr(case, key), 1)
    }


def _held_loads(case: SolidCase, groups: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """A warning for each load that a support takes in part. One on a clamped face is refused."""
    for (i, load), (j, support) in product(enumerate(case.loads, 1), enumerate(case.supports, 1)):
        shared = [face for face in groups[f"loads[{i}]"] if face in groups[f"supports[{j}]"]]
        pushed = {axis for axis, part in zip("xyz", load.force or (), strict=False) if part}
        if shared and support.hold == "xyz":
            raise InputError(
                f"loads[{i}] acts on face {shared[0]}, which a support holds fast, so that the "
                "part would not feel it; take that face out of one of them"
            )
        if shared and (load.pressure or load.moment or pushed & set(support.hold)):
            yield (
                f"loads[{i}] acts on face {shared[0]}, which supports[{j}] holds along "
                f"{' and '.join(support.hold)}; the part does not feel what acts that way"
            )


def _problem(case: SolidCase, material: "fem.Isotropic") -> "fem.Problem":
    supports = [fem.Fixed(f"supports[{i}]", s.hold) for i, s in enumerate(case.supports, 1)]
    loads: list[fem.Pressure | fem.Resultant] = []
    for index, load in enumerate(case.loads, 1):
        if load.pressure:
            loads.append(fem.Pressure(f"loads[{index}]", load.pressure))
        if load.force or load.moment:
            (x, y, z), (a, b, c) = load.force or (0, 0, 0), load.moment or (0, 0, 0)
            loads.append(fem.Resultant(f"loads[{index}]", (x, y, z), (a, b, c)))
    return fem.Problem(material, supports, loads)


def _calculate(case: SolidCase, sheet: Sheet) -> None:
    forces = np.sum([load.force or (0, 0, 0) for load in case.loads], axis=0)
    sheet.add("applied_force", "Sum of the forces along x, y and z, without pressures", forces, "N")
    if not sheet.with_fem:
        sheet.note("Without FEM the part's file is not opened, and its faces not checked.")
        return
    from notchwork.kinds.solid import analysis, face_picture
    from notchwork.kinds.solid.meshes import FixedMesh

    part = open_part(case.file, case.length_unit)
    groups = _groups(case, part.faces, part.names if isinstance(part, FixedMesh) else {})
    sheet.warn_each(Code.MODEL_LIMIT, _held_loads(case, groups))
    regions = {f"{w.name}_stress": f"watch[{i}]" for i, w in enumerate(case.watch, 1)}
    regions = regions or {"peak_stress": "body"}
    problem = _problem(case, case.isotropic)
    watches = {name: fem.Watch(problem, at, case.measure) for name, at in regions.items()}
    watches["max_displacement"] = analysis.Displacement(problem, "body")
    sheet.note(f"Peaks are {_MEASURES[case.measure]}.")
    if isinstance(part, FixedMesh):
        found = analysis.solve_once(part.mesh(groups), watches, sheet)
        _enter(case, sheet, found, regions, fixed=True, faceted=part.faceted)
    else:
        found = sheet.solver.converge(replace(part, groups=groups), watches)
        _enter(case, sheet, found, regions, fixed=False, faceted=False)
    sheet.exhibits.add_chart(
        "sketch", partial(face_picture.draw_case, sheet.exhibits.fields["solid"].mesh, groups)
    )


def _enter(
    case: SolidCase,
    sheet: Sheet,
    found: "Analysis",
    regions: Mapping[str, str],
    *,
    fixed: bool,
    faceted: bool,
) -> None:
    from notchwork.kinds.solid import analysis
    from notchwork.kinds.solid.solution_checks import Scrutiny

    solution = found.finest["max_displacement"]
    scrutiny = Scrutiny(solution, regions, case.measure, faceted=faceted)
    found = analysis.with_singular(found, filter(scrutiny.on_corner, regions))
    labels = {n: (n.removesuffix("_stress").replace("_", " ").capitalize(), "Pa") for n in regions}
    for name, (label, unit) in (labels | {"max_displacement": ("Largest movement", "m")}).items():
        sheet.estimate(name, label, found, unit)
    top = max(
        regions,
        key=lambda name: (sheet.values[name].value is None, found.estimates[name].history[-1]),
    )
    sheet.mark_governing(top)
    if fixed:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the error is unknown, since {case.file.name} is a mesh and was solved as it is; "
            "give a STEP file for converged values, or compare with a finer mesh",
        )
        sheet.note("Only the file's mesh and named faces are used, not its loads.")
    if faceted:
        sheet.note("The elements are quadratic, but their flat facets round no fillet.")
    sheet.warn_each(Code.MODEL_LIMIT, scrutiny.warnings())

    reaction = solution.reactions.sum(axis=0)
    reaction[np.abs(reaction) < 1e-6 * np.abs(solution.applied).sum()] = 0  # the solver's residual
    sheet.add("reaction_force", "Of the supports on the part, along x, y and z", reaction, "N")
    size = np.ptp(solution.mesh.points, axis=0)
    sheet.add("size", "Of the mesh along x, y and z; check the length unit by it", size, "m")
    sheet.exhibits.add_stress("solid", case.file.name, solution, list(regions))
    if case.measure == "von_mises":
        field = sheet.exhibits.fields["solid"]
        arrays = {"von_mises_stress": field.arrays["von_mises_stress"]} | field.arrays
        sheet.exhibits.add_field("solid", replace(field, arrays=arrays, caption="Von Mises stress"))


_EXAMPLE = {
    "file": EXAMPLE,
    "length_unit": "mm",
    "supports": [{"faces": [1], "hold": "xyz"}],
    "loads": [{"faces": [8], "force": ["0 N", "-2 kN", "0 N"]}],
    "watch": [{"name": "fillet", "faces": [10]}],
}
_SUMMARY = "Stress in your own part, from a STEP file or a mesh"
KIND = Kind(__name__, _SUMMARY, SolidCase, _calculate, _EXAMPLE)
