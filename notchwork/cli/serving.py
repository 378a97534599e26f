"""The command that opens Notchwork in the browser."""

import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from notchwork.inputs.errors import InputError

_EXTRA = "starlette", "tomlkit", "uvicorn"


def serve(
    case: Path | None = None, /, *, port: int | None = None, no_browser: bool = False
) -> None:
    """Open Notchwork in the browser, for the files in the current folder.

    Parameters
    ----------
    case
        A case, a result's folder or a STEP file to open.
    port
        The port on this machine; by default a free one.
    no_browser
        Only print the address.
    """
    if not all(map(find_spec, _EXTRA)):
        raise InputError(
            "the app needs Notchwork's extra `app`. In the source folder run `make app`; "
            f"or install it with: {sys.executable} -m pip install {' '.join(_EXTRA)}"
        )
    from notchwork.app import launching

    def announce(address: str) -> None:
        sys.stdout.write(f"Notchwork is at {address}\nPress Ctrl-C to stop it.\n")
        sys.stdout.flush()

    with suppress(KeyboardInterrupt):
        launching.serve(case, port, browse=not no_browser, announce=announce)
