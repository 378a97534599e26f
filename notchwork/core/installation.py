"""What this installation holds: its examples, and the versions of its libraries."""

from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path


def examples_folder() -> Path:
    """The examples. They lie in the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    return (package if (package / "examples").is_dir() else package.parent) / "examples"


def installed_versions(*names: str) -> dict[str, str]:
    """The version of each installed package among these `names`. On ARM, Gmsh may be missing."""
    found = {}
    for name in names:
        with suppress(PackageNotFoundError):
            found[name] = version(name)
    return found
