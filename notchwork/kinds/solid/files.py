"""The names and formats of the files that hold a user's part."""

from pathlib import Path

from notchwork.inputs.errors import InputError
from notchwork.kinds.solid.length_units import LengthUnit

EXAMPLE_PART = "example-bracket"
"""The name of the part that comes with Notchwork."""

STEP_SUFFIXES = ".step", ".stp"
_MESH_SUFFIXES = ".msh", ".inp", ".vtu"


def located(path: Path) -> Path:
    """The `path` itself, or the example's file if it is that part's name."""
    return Path(__file__).with_name(f"{EXAMPLE_PART}.step") if str(path) == EXAMPLE_PART else path


def require_format(path: Path, unit: LengthUnit | None) -> None:
    """Refuse a `path` of an unknown type, and a mesh without a `unit` of length."""
    known = STEP_SUFFIXES + _MESH_SUFFIXES
    if path.suffix.lower() not in known:
        raise InputError(f"{path.name} is not of a known type; give one of {', '.join(known)}")
    if path.suffix.lower() in _MESH_SUFFIXES and unit is None:
        raise InputError(
            f"{path.name} does not say in which unit its lengths are; "
            'give length_unit = "mm" in a case, or --length-unit mm to `notchwork faces`'
        )
