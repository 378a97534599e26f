"""Opens a user's part, of whichever format, in its unit of length."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import geometry
from geometry.cad.contents import contents, declared_unit
from notchwork.inputs.errors import InputError
from notchwork.inputs.textfiles import read_bytes
from notchwork.inputs.units import conversion, format_quantity
from notchwork.kinds.solid.files import STEP_SUFFIXES, require_format
from notchwork.kinds.solid.length_units import LengthUnit
from notchwork.kinds.solid.meshes import FixedMesh, read_fixed_mesh

_MOST_MEGABYTES = 200
_SHORTEST_PART = 1e-5  # m
_LONGEST_PART = 1e3  # m

Bodies = Sequence[int] | Literal["all"] | None
"""The numbers of the bodies to use, all of them, or None if the file must hold only one."""


def _open_step(
    path: Path, content: bytes, unit: LengthUnit | None, bodies: Bodies
) -> geometry.StepSolid:
    if b"ISO-10303-21" not in content[:1000] or b"END-ISO-10303-21" not in content:
        raise InputError(f"{path.name} is not a complete STEP file; export it again")
    found = contents(path)
    factor = 1.0
    if not found.declares_unit:
        if unit is None:
            raise InputError(
                f"{path.name} declares no length unit; "
                'give length_unit = "mm" in a case, or --length-unit mm to `notchwork faces`'
            )
        factor = 1e3 * conversion(unit, "m")[0]  # the kernel reads it as millimetres
    elif unit is not None and unit != (declared := declared_unit(path)):
        raise InputError(
            f"length_unit is {unit!r}, but {path.name} declares {declared or 'another unit'}; "
            "leave length_unit out to follow the file, or export it again in the right unit"
        )
    if bodies == "all":
        bodies = [body.number for body in found.bodies]
    return geometry.StepSolid(path, factor=factor, bodies=tuple(bodies or ()))


def open_part(
    path: Path, unit: LengthUnit | None, bodies: Bodies = None, folder: Path | None = None
) -> geometry.StepSolid | FixedMesh:
    """Open a STEP file or a mesh.

    Args:
        path: The file.
        unit: The unit of its lengths. A mesh needs it, and a STEP file must agree with it.
        bodies: Which bodies of a STEP file to use. Several are bonded where they touch.
        folder: That of the case, within which a deck may include files.

    Raises:
        InputError: The file cannot be used.
    """
    require_format(path, unit)
    content = read_bytes(path, _MOST_MEGABYTES)
    part: geometry.StepSolid | FixedMesh
    if path.suffix.lower() in STEP_SUFFIXES:
        part = _open_step(path, content, unit, bodies)
        size = part.main_size
    else:
        if bodies not in (None, "all") and list(bodies or ()) != [1]:
            raise InputError(f"{path.name} is a mesh, which counts as one body; leave bodies out")
        part = read_fixed_mesh(path, content, conversion(str(unit), "m")[0], folder)
        size = part.solid.extent
    if not _SHORTEST_PART <= size <= _LONGEST_PART:
        raise InputError(
            f"{path.name} is {format_quantity(size, 'm')} long, "
            "outside the limits of 0.01 mm and 1000 m; check its length unit"
        )
    return part
