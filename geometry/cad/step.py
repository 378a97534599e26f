"""STEP files: loading one into the CAD kernel, and writing a drawing as one."""

import math
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import ClassVar, Literal, Protocol

from geometry.cad.session import Gmsh, gmsh_session
from geometry.cad.sketch import CAD_SIZE, Drawing

_STANDARD_OUTPUT = 1  # its file descriptor


class Drawable(Protocol):
    """What is needed of a part to write it as STEP. `Part` explains the members."""

    revolves: ClassVar[bool]

    @property
    def main_size(self) -> float: ...

    def draw(self, gmsh: Gmsh) -> Drawing: ...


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
