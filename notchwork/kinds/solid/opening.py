"""Opens a user's part, of whichever format, in its unit of length."""

import re
from pathlib import Path

import geometry
from notchwork.inputs.errors import InputError
from notchwork.inputs.textfiles import read_bytes
from notchwork.inputs.units import conversion, format_quantity
from notchwork.kinds.solid.files import STEP_SUFFIXES, require_format
from notchwork.kinds.solid.length_units import LengthUnit
from notchwork.kinds.solid.meshes import FixedMesh, read_fixed_mesh

_MOST_MEGABYTES = 200
_SHORTEST_PART = 1e-5  # m
_LONGEST_PART = 1e3  # m
# By an SI prefix or a unit's name in a STEP file, where $ stands for no prefix.
_STEP_UNITS = {"$": "m", "MILLI": "mm", "CENTI": "cm", "MICRO": "um", "INCH": "in", "FOOT": "ft"}


def declared_units(content: bytes) -> set[str]:
    """The units of length that the `content` of a STEP file declares for its shapes.

    >>> declared_units(b"#1=(LENGTH_UNIT() SI_UNIT(.MILLI.,.METRE.));"
    ...                b"#2=(CONVERSION_BASED_UNIT('inch',#3) LENGTH_UNIT());"
    ...                b"#4=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#2,#5)));")
    {'in'}
    """
    text = re.sub(r"\s+", "", content.decode("latin-1")).upper()
    contexts = re.findall(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\(\(([#\d,]*)\)", text)
    assigned = {number for context in contexts for number in context.split(",")}
    found = set()
    for entity in text.split(";"):
        if "LENGTH_UNIT(" in entity and entity.partition("=")[0] in assigned:
            named = re.search(r"BASED_UNIT\('([^']*)'|SI_UNIT\(\.?(\w+|\$)", entity)
            name = (named[1] or named[2] or "") if named else ""
            name = re.sub(r"^MET(RE|ER)S?$", "$", name)
            name = re.sub(r"MET(RE|ER)S?$|(?<=INCH)ES$", "", name)
            found.add(_STEP_UNITS.get(name, name.lower()[:20] or "an unnamed unit"))
    return found


def _open_step(path: Path, content: bytes, unit: LengthUnit | None) -> geometry.StepSolid:
    if b"ISO-10303-21" not in content[:1000] or b"END-ISO-10303-21" not in content:
        raise InputError(f"{path.name} is not a complete STEP file; export it again")
    declared = declared_units(content)
    if not declared:
        if unit is None:
            raise InputError(f'{path.name} declares no length unit; give length_unit = "mm"')
        return geometry.StepSolid(path, factor=1e3 * conversion(unit, "m")[0])  # read as mm
    if unit is not None and unit not in declared:
        raise InputError(
            f"length_unit is {unit!r}, but {path.name} declares {' and '.join(sorted(declared))}; "
            "leave length_unit out to follow the file, or export it again in the right unit"
        )
    return geometry.StepSolid(path)


def open_part(path: Path, unit: LengthUnit | None) -> geometry.StepSolid | FixedMesh:
    """Open a STEP file or a mesh.

    Args:
        path: The file.
        unit: The unit of its lengths. A mesh needs it, and a STEP file must agree with it.

    Raises:
        InputError: The file cannot be used.
    """
    require_format(path, unit)
    content = read_bytes(path, _MOST_MEGABYTES)
    part: geometry.StepSolid | FixedMesh
    if path.suffix.lower() in STEP_SUFFIXES:
        part = _open_step(path, content, unit)
        size = part.main_size
    else:
        part = read_fixed_mesh(path, content, conversion(str(unit), "m")[0])
        size = part.solid.extent
    if not _SHORTEST_PART <= size <= _LONGEST_PART:
        raise InputError(
            f"{path.name} is {format_quantity(size, 'm')} long, "
            "outside the limits of 0.01 mm and 1000 m; check its length unit"
        )
    return part
