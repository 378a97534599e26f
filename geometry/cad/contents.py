"""What a STEP file holds: its bodies, and its unit of length, both as the CAD kernel reads them."""

import math
import re
import tempfile
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from geometry.cad import worker
from geometry.cad.session import Gmsh, gmsh_session, load_gmsh
from geometry.cad.sketch import Floats
from geometry.errors import DimensionError, MeshError

_READING_TIME = 600  # s
_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1e3, "um": 1e-3, "in": 25.4, "ft": 304.8}
_SAME_UNIT = 0.02  # relative; the kernel's boxes include tolerances, which do not scale
_MOST_LINKS_NAMED = 3


class Body(NamedTuple):
    """One solid of a STEP file.

    Attributes:
        number: Its place in the file, from 1.
        name: The name that the CAD program gave it, or "".
        volume: Its volume [mm³].
        box: The lowest and the highest corner [mm] of a box round it, which may be a little large.
        faces: The numbers of its faces.
    """

    number: int
    name: str
    volume: float
    box: Floats
    faces: tuple[int, ...]


class Contents(NamedTuple):
    """The `bodies` of a file. Unless it `declares_unit`, its lengths are taken as millimetres."""

    bodies: tuple[Body, ...]
    declares_unit: bool


def contents(path: Path) -> Contents:
    """Read the STEP file at `path`.

    Raises:
        DimensionError: It cannot be read, or holds no solid.
        MeshError: Gmsh does not load.
    """
    found: Contents = _ask(_read_contents, path.absolute(), version_of(path))
    return found


def declared_unit(path: Path) -> str | None:
    """The symbol of the unit of length of the STEP file at `path`; None if it is rare or mixed."""
    return unit_of(_ask(_millimetres_per_unit, path.absolute(), version_of(path)))


def unit_of(millimetres: float) -> str | None:
    """The symbol of the unit that is so many `millimetres` long, if it is a common one."""
    for symbol, length in _MILLIMETRES.items():
        if math.isclose(millimetres, length, rel_tol=_SAME_UNIT):
            return symbol
    return None


def in_unit(metres: float, symbol: str) -> float:
    """A length in `metres`, in the unit whose `symbol` `declared_unit` gives."""
    return 1e3 * metres / _MILLIMETRES[symbol]


def version_of(path: Path) -> object:
    """Something that changes whenever the file at `path` does, for the key of a cache."""
    status = path.stat()
    return status.st_mtime_ns, status.st_size


@lru_cache(maxsize=32)
def _ask(question: Callable[[Path], object], path: Path, version: object) -> Any:
    """Ask in the child process, since a damaged file can crash the kernel."""
    try:
        return worker.call(question, path, time_limit=_READING_TIME)
    except MeshError:
        load_gmsh()  # if Gmsh does not load, say so, and do not blame the file
        reason = "cannot be read as STEP; export it again, as AP203, AP214 or AP242"
        raise DimensionError(f"{path.name} {reason}", dimensions=["path"]) from None


def _import(gmsh: Gmsh, path: Path, unit: str) -> float:
    """Read a file afresh, converted to the kernel's `unit`, and return the size of its vertices."""
    gmsh.clear()
    gmsh.option.setString("Geometry.OCCTargetUnit", unit)
    gmsh.model.occ.importShapes(str(path), format="step")
    gmsh.model.occ.synchronize()
    vertices = [gmsh.model.getValue(*vertex, []) for vertex in gmsh.model.getEntities(0)]
    return float(np.abs(vertices).max(initial=0))


def _read_contents(path: Path) -> Contents:
    with gmsh_session() as gmsh:
        in_millimetres = _import(gmsh, path, "MM")
        bodies = tuple(
            _body(gmsh, number, tag) for number, (_, tag) in enumerate(gmsh.model.getEntities(3), 1)
        )
        if not bodies:
            reason = _why_no_solid(path, has_faces=bool(gmsh.model.getEntities(2)))
            raise DimensionError(f"{path.name} {reason}", dimensions=["path"])
        # The kernel converts only a file in which it has found a unit.
        return Contents(bodies, declares_unit=_import(gmsh, path, "M") < in_millimetres / 2)


def _body(gmsh: Gmsh, number: int, tag: int) -> Body:
    labels = gmsh.model.getEntityName(3, tag).split("/")[1:]
    names = [label for label in labels if not re.match("SOLID$|COMPOUND$|=>|Open CASCADE", label)]
    return Body(
        number,
        names[-1] if names and not names[-1].isdigit() else "",
        abs(gmsh.model.occ.getMass(3, tag)),
        np.reshape(gmsh.model.getBoundingBox(3, tag), (2, 3)),
        tuple(sorted({int(face) for face in gmsh.model.getAdjacencies(3, tag)[1]})),
    )


def _why_no_solid(path: Path, *, has_faces: bool) -> str:
    if has_faces:
        return "holds no solid; sew its surfaces into one in CAD"
    text = path.read_bytes().decode("latin-1")
    if links := list(dict.fromkeys(re.findall(r"DOCUMENT_FILE\s*\(\s*'([^']{1,80})'", text))):
        named = ", ".join(map(repr, links[:_MOST_LINKS_NAMED]))
        more = ", …" if len(links) > _MOST_LINKS_NAMED else ""
        return (
            f"holds no solid, only links to other files ({named}{more}); give the part's own file, "
            "or export the assembly as a single file, without external references"
        )
    return "holds no solid and no surface; export the part again with its solid geometry"


def _millimetres_per_unit(path: Path) -> float:
    """The factor by which the kernel scales a file, found by hiding its unit in a copy."""
    with tempfile.TemporaryDirectory() as scratch, gmsh_session() as gmsh:
        bare = Path(scratch, "bare.step")
        bare.write_bytes(path.read_bytes().replace(b"LENGTH_UNIT", b"HIDDEN_UNIT"))
        return _import(gmsh, path, "MM") / (_import(gmsh, bare, "MM") or math.inf)
