"""The one Gmsh session. Gmsh keeps global state, so only one owner may use it at a time."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from geometry.errors import MeshError

Gmsh = Any
"""The `gmsh` module, which has no type information."""

_LOCK = threading.RLock()
_PETSC_OPTIONS = "PETSC_OPTIONS"
_DEBIAN_PACKAGES = (
    "libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxext6 libxft2 libxinerama1 "
    "libfontconfig1 libgomp1"
)


def _initialise(gmsh: Gmsh) -> None:
    """Start Gmsh, and keep it from changing how the process takes signals.

    It would replace the Ctrl-C handler, and the PETSc inside it would undo `nohup`, drop a handler
    of SIGTERM, and let a closed pipe kill the process before it has saved its results.
    """
    users_options = os.environ.get(_PETSC_OPTIONS)
    os.environ[_PETSC_OPTIONS] = f"{users_options or ''} -no_signal_handler"
    try:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
    finally:
        if users_options is None:
            del os.environ[_PETSC_OPTIONS]
        else:
            os.environ[_PETSC_OPTIONS] = users_options


def load_gmsh() -> Gmsh:
    """Import Gmsh, or raise a `MeshError` that says what to install."""
    try:
        import gmsh  # slow to load, and closed forms do without it
    except ModuleNotFoundError as error:
        raise MeshError(
            "Gmsh does not load, since it is not installed; it has no wheel for Linux on ARM. Add "
            "--no-fem for the closed forms, or install Gmsh's Python module and PyAMG yourself"
        ) from error
    except (ImportError, OSError) as error:
        raise MeshError(
            f"Gmsh does not load ({error}). On Debian or Ubuntu, run: "
            f"sudo apt-get install {_DEBIAN_PACKAGES}; "
            "elsewhere, install the package of that library"
        ) from error
    return gmsh


@contextmanager
def gmsh_session() -> Iterator[Gmsh]:
    """Open a fresh, silent, single-threaded Gmsh, and close it whatever happens.

    It may be called from any thread: callers take turns.

    Raises:
        MeshError: Gmsh does not load, is in use by other code, or fails inside the block.
    """
    gmsh = load_gmsh()
    with _LOCK:
        if gmsh.isInitialized():
            raise MeshError("Gmsh is already in use in this process; call gmsh.finalize() first")
        _initialise(gmsh)
        try:
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.option.setNumber("General.NumThreads", 1)  # threads make meshes unrepeatable
            yield gmsh
        except Exception as error:
            if type(error) is not Exception:  # Gmsh raises the bare class; the rest are not its own
                raise
            raise MeshError(f"Gmsh failed: {error}") from error
        finally:
            gmsh.finalize()
