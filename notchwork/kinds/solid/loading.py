"""From a case's supports, loads and watches to regions of the mesh and an elastic problem.

Each entry's region is named after its place in the case, such as `loads[2]`.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import fem
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.kinds.solid.keys import SolidCase

FaceGroups = Mapping[str, Sequence[str]]
"""Face numbers, as text, under the name of their group."""


def face_groups(case: SolidCase, faces: Sequence[str], names: FaceGroups) -> FaceGroups:
    """The faces of each support, load and watch, by the name of its region.

    Args:
        case: The checked keys.
        faces: All of the part's face numbers, as text.
        names: The groups of faces that its file names.
    """
    groups = {}
    for key in "supports", "loads", "watch":
        for index, entry in enumerate(getattr(case, key), 1):
            region = f"{key}[{index}]"
            numbers: list[str] = []
            for face in entry.faces:
                numbers += _face_numbers(face, f"{region}.faces", faces, names)
            groups[region] = list(dict.fromkeys(numbers))
    return groups


def _face_numbers(face: str, key: str, faces: Sequence[str], names: FaceGroups) -> Sequence[str]:
    """The faces that a number or a name stands for. A deck's names are stored in lower case."""
    if face in faces:
        return [face]
    if found := names.get(face) or names.get(face.lower()):
        return found
    named = f"; {suggestion(face, names)}" if names else " and no named ones"
    raise InputError(
        f"{key} has {quoted(face)}, but the part has faces 1 to {len(faces)}{named}. "
        "`notchwork faces FILE` lists them"
    )


def watched_regions(case: SolidCase) -> dict[str, str]:
    """The region of each peak that a `case` watches, by the name of its result."""
    if not case.watch:
        return {"peak_stress": "body"}
    return {f"{watch.name}_stress": f"watch[{i}]" for i, watch in enumerate(case.watch, 1)}


def place_of(name: str, case: SolidCase) -> str:
    """Where the peak `name` of a `case` is sought, in words such as "at left fillet"."""
    if not case.watch:
        return "in the whole part"
    return f"at {name.removesuffix('_stress').replace('_', ' ')}"


def loads_on_supports(case: SolidCase, groups: FaceGroups) -> Iterator[str]:
    """A sentence for each load of a `case` that goes, in part, straight into a support.

    Raises:
        InputError: By their `groups`, a load acts on a face that is held along all three axes.
    """
    for (i, load), (j, support) in product(enumerate(case.loads, 1), enumerate(case.supports, 1)):
        shared = [face for face in groups[f"loads[{i}]"] if face in groups[f"supports[{j}]"]]
        if not shared:
            continue
        if support.hold == "xyz":
            raise InputError(
                f"loads[{i}] acts on face {shared[0]}, which a support holds fast, so that the "
                "part would not feel it; take that face out of one of them"
            )
        pushed_axes = {axis for axis, part in zip("xyz", load.force or (), strict=False) if part}
        if load.pressure or load.moment or pushed_axes & set(support.hold):
            yield (
                f"loads[{i}] acts on face {shared[0]}, which supports[{j}] holds along "
                f"{' and '.join(support.hold)}; the part does not feel what acts that way"
            )


def elastic_problem(case: SolidCase) -> "fem.Problem":
    """The material, supports and loads of a `case`."""
    supports = [
        fem.Fixed(f"supports[{index}]", support.hold)
        for index, support in enumerate(case.supports, 1)
    ]
    loads: list[fem.Pressure | fem.Resultant] = []
    for index, load in enumerate(case.loads, 1):
        if load.pressure:
            loads.append(fem.Pressure(f"loads[{index}]", load.pressure))
        if load.force or load.moment:
            loads.append(
                fem.Resultant(f"loads[{index}]", _vector(load.force), _vector(load.moment))
            )
    return fem.Problem(case.isotropic, supports, loads)


def _vector(components: Sequence[float] | None) -> tuple[float, float, float]:
    x, y, z = components or (0, 0, 0)
    return x, y, z
