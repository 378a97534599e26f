"""STEP files: measuring one, loading it into the CAD kernel, and writing a drawing as one."""

import json
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import ClassVar, Literal, NamedTuple, Protocol

from geometry.cad.session import Gmsh, gmsh_session
from geometry.cad.sketch import CAD_SIZE, Drawing
from geometry.errors import DimensionError

_MOST_FACES = 2000
_SURVEY_TIMEOUT = 600  # s
_STANDARD_OUTPUT = 1  # its file descriptor


class Drawable(Protocol):
    """What is needed of a part to write it as STEP. `Part` explains the members."""

    revolves: ClassVar[bool]

    @property
    def main_size(self) -> float: ...

    def draw(self, gmsh: Gmsh) -> Drawing: ...


class Survey(NamedTuple):
    """The `longest_side` [mm] of the box round a file's solid, and its `face_count`."""

    longest_side: float
    face_count: int


@contextmanager
def silenced_kernel() -> Iterator[None]:
    """Drop what the CAD kernel prints, since standard output may be carrying JSON."""
    sys.stdout.flush()
    original = os.dup(_STANDARD_OUTPUT)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        yield
    finally:
        os.dup2(original, _STANDARD_OUTPUT)
        os.close(original)


def load_scaled(gmsh: Gmsh, path: Path, file_format: Literal["step", "brep"], scale: float) -> None:
    """Import a CAD file.

    It is scaled as it is read, since `occ.dilate` would turn planes and cylinders into splines.

    Args:
        gmsh: The open session.
        path: The file.
        file_format: Its format.
        scale: How many units of the session each of the file's millimetres becomes.
    """
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
    gmsh.option.setNumber("Geometry.OCCScaling", scale)
    with silenced_kernel():
        gmsh.model.occ.importShapes(str(path), format=file_format)
    gmsh.model.occ.synchronize()


def survey(path: Path) -> Survey:
    """Measure the STEP file at `path` in a child process, since a damaged one can crash the kernel.

    Raises:
        DimensionError: It cannot be read, is not exactly one solid, or has too many faces.
        MeshError: Gmsh does not load.
    """
    with gmsh_session():  # if Gmsh does not load, say so here, and do not blame the file
        status = path.stat()
    return _cached_survey(path.absolute(), (status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=16)
def _cached_survey(path: Path, version: object) -> Survey:
    """`version` only tells the cache that the file has changed."""

    def refusal(reason: str) -> DimensionError:
        return DimensionError(f"{path.name} {reason}", dimensions=["path"])

    command = [sys.executable, "-P", "-m", "geometry.cad.survey", str(path)]
    try:
        child = subprocess.run(command, capture_output=True, timeout=_SURVEY_TIMEOUT, check=True)
    except subprocess.SubprocessError:
        raise refusal("cannot be read as STEP; export it again, as AP203, AP214 or AP242") from None
    bodies, faces, longest_side = json.loads(child.stderr.splitlines()[-1])
    if not bodies:
        raise refusal("holds no solid; sew its surfaces into one in CAD")
    if bodies > 1:
        raise refusal(f"holds {bodies} separate bodies; export one, or unite them in CAD")
    if faces > _MOST_FACES:
        raise refusal(
            f"has {faces} faces, above the limit of {_MOST_FACES}; "
            "remove threads, lettering and other small features"
        )
    return Survey(longest_side, faces)


def step_content(part: Drawable) -> bytes:
    """The whole `part`, in millimetres, as the content of a STEP file."""
    millimetres_per_cad_unit = 1e3 * part.main_size / CAD_SIZE
    with tempfile.TemporaryDirectory() as scratch:
        drawn = Path(scratch, "part.brep")
        scaled = Path(scratch, "part.step")
        with gmsh_session() as gmsh:
            _draw_whole(gmsh, part)
            gmsh.write(str(drawn))
        with gmsh_session() as gmsh:
            load_scaled(gmsh, drawn, "brep", millimetres_per_cad_unit)
            with silenced_kernel():
                gmsh.write(str(scaled))
        return scaled.read_bytes()


def _draw_whole(gmsh: Gmsh, part: Drawable) -> None:
    """Draw a part, and add what its symmetry leaves out."""
    occ = gmsh.model.occ
    drawing = part.draw(gmsh)
    if drawing.half_turn:
        half = occ.getEntities(3)
        other_half = occ.copy(half)
        occ.rotate(other_half, 0, 0, 0, 0, 0, 1, math.pi)
        occ.fuse(half, other_half)
    elif part.revolves and not occ.getEntities(3):
        occ.revolve(occ.getEntities(2), 0, 0, 0, 0, 1, 0, 2 * math.pi)
    occ.synchronize()
