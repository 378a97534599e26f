"""Starts VTK in a child process, because a machine that cannot render may make it crash."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from notchwork.core.results import FORMAT
from notchwork.inputs.errors import InputError
from notchwork.inputs.textfiles import decode, read_bytes
from notchwork.inputs.units import display_unit

_TIMEOUT = 600  # seconds for all pictures of a result
_LARGEST_RESULT = 50  # megabytes of result.json
_LONGEST_REASON = 200  # letters of VTK's last line
_REMEDY = (
    "the numbers and the report's 3D view do not need them. To render without a display, install "
    "OSMesa; on Debian or Ubuntu, run: sudo apt-get install libosmesa6"
)


def _command(action: str, folder: Path, system: str) -> list[str]:
    """The child's command for the `action` "save" or "show" on a `folder`, in a `system`."""
    return [sys.executable, "-P", "-m", "notchwork.output.pictures", action, str(folder), system]


def _has_screen() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def _last_line(text: str) -> str:
    """The last line of the child's output `text`, as the reason why it failed."""
    plain = re.sub(r"\x1b\[\d*m", "", text)  # VTK colours its log
    return (plain.strip().splitlines() or ["VTK crashed"])[-1][-_LONGEST_REASON:]


@contextmanager
def rendering(folder: Path, system: str, missing: list[str], *, wanted: bool) -> Iterator[None]:
    """Make the pictures of a result in the background, while the `with` block runs.

    Args:
        folder: Holds result.json and the VTU files, and receives the pictures.
        system: The system of units: "mm", "SI", "kgf" or "US".
        missing: A message is added to this list if the pictures could not be made.
        wanted: Whether to make them at all.
    """
    if not wanted:
        yield
        return
    with subprocess.Popen(
        _command("save", folder, system),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    ) as child:
        try:
            yield
            output = child.communicate(timeout=_TIMEOUT)[0]
        except subprocess.TimeoutExpired:
            output = "VTK did not finish"
        finally:
            child.kill()
    if child.returncode:
        missing.append(f"no pictures were made ({_last_line(output)}); {_REMEDY}")


def view(folder: Path, system: str) -> None:
    """Show a result's fields in a window, until it is closed.

    Args:
        folder: A folder that `run --out` wrote.
        system: The system of units: "mm", "SI", "kgf" or "US".

    Raises:
        InputError: If the folder holds no field, or no window can be opened.
    """
    display_unit("", system)  # refuses an unknown system before the child starts
    path = folder / "result.json"
    if not path.is_file():
        raise InputError(
            f"{folder} holds no result.json; make one with: notchwork run CASE --out {folder}"
        )
    try:
        stored = json.loads(decode(read_bytes(path, _LARGEST_RESULT), path))
        number = stored["format"]
        names = list(stored.get("fields", ()))
    except (ValueError, LookupError, TypeError):
        raise InputError(f"{path} is not a result of Notchwork; run the case again") from None
    if number != FORMAT:
        raise InputError(
            f"{path} has format {number!r}, and this Notchwork reads {FORMAT}; upgrade it"
        )
    if not names or not all((folder / f"{name}.vtu").is_file() for name in names):
        raise InputError(
            f"{folder} holds no FEM field; run the case with --out and without --no-fem"
        )
    if not _has_screen():
        raise InputError(
            f"there is no display to open a window on; open report.html in {folder}, "
            "or its VTU files in ParaView"
        )
    command = _command("show", folder, system)
    done = subprocess.run(command, input="", capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise InputError(
            f"the window failed ({_last_line(done.stderr)}); open the VTU files in ParaView"
        )
