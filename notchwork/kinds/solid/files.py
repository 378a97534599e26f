"""Opens a user's part, of whichever format, in its length unit."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

import geometry
from notchwork.inputs.errors import InputError
from notchwork.inputs.textfiles import read_bytes
from notchwork.inputs.units import conversion, format_quantity
from notchwork.kinds.solid.length_units import LengthUnit

if TYPE_CHECKING:
    from notchwork.kinds.solid.meshes import FixedMesh

EXAMPLE = "example-bracket"
"""The name of the part that comes with Notchwork."""

_STEP, _MESHES = (".step", ".stp"), (".msh", ".inp", ".vtu")
_MEGABYTES = 200
_SIZES = 1e-5, 1e3  # m
_DECLARED = {"$": "m", "MILLI": "mm", "CENTI": "cm", "MICRO": "um", "INCH": "in", "FOOT": "ft"}


def located(path: Path) -> Path:
    """The file that a name stands for."""
    return Path(__file__).with_name(f"{EXAMPLE}.step") if str(path) == EXAMPLE else path


def require_format(path: Path, unit: LengthUnit | None) -> None:
    """Refuse a file of another type, and a mesh without a unit."""
    if path.suffix.lower() not in _STEP + _MESHES:
        raise InputError(
            f"{path.name} is not of a known type; give one of {', '.join(_STEP + _MESHES)}"
        )
    if path.suffix.lower() in _MESHES and unit is None:
        raise InputError(
            f"{path.name} does not say in which unit its lengths are; "
            'give length_unit = "mm" in a case, or --length-unit mm to `notchwork faces`'
        )


def declared_units(content: bytes) -> set[str]:
    """The length units in which a STEP file says that its shapes are given.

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
            found.add(_DECLARED.get(name, name.lower()[:20] or "an unnamed unit"))
    return found


def _step(path: Path, content: bytes, unit: LengthUnit | None) -> "geometry.StepSolid":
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


def open_part(path: Path, unit: LengthUnit | None) -> "geometry.StepSolid | FixedMesh":
    """The part in a STEP or mesh file."""
    from notchwork.kinds.solid.meshes import read_fixed_mesh

    require_format(path, unit)
    content = read_bytes(path, _MEGABYTES)
    part: geometry.StepSolid | FixedMesh
    if path.suffix.lower() in _STEP:
        part = _step(path, content, unit)
        size = part.main_size
    else:
        part = read_fixed_mesh(path, content, conversion(str(unit), "m")[0])
        size = part.solid.extent
    if not _SIZES[0] <= size <= _SIZES[1]:
        raise InputError(
            f"{path.name} is {format_quantity(size, 'm')} long, outside the limits of 0.01 mm and 1000 m; "
            "check its length unit"
        )
    return part
