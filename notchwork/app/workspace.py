"""The folder in which the app was started. Nothing outside it is read or written."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count, islice
from pathlib import Path
from typing import BinaryIO

from notchwork.inputs.errors import InputError, quoted

RUNS = "notchwork-runs"
"""The folder beside a case in which each run gets a folder of its own."""

PART_SUFFIXES = ".step", ".stp", ".msh", ".inp", ".vtu"
MOST_MEGABYTES = {
    ".toml": 1,
    ".json": 50,
    **dict.fromkeys((".csv", ".tsv", ".txt", ".xlsx"), 100),
    **dict.fromkeys(PART_SUFFIXES, 200),
}
"""The types of file that may be uploaded, each with the limit that the command line has."""

_MOST_LISTED = 500
_MOST_FOLDERS = 2000
_DEEPEST = 3


class OutsideError(InputError):
    """A file lies outside the app's folder."""


class ExistsError(InputError):
    """A file would be replaced, and the user has not been asked."""


class TooLargeError(InputError):
    """A request holds more than its limit."""


class Workspace:
    """The files under a folder, the `root`."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def path(self, *names: str | Path) -> Path:
        """The full path of the `names`, joined. One that leads out of the root is refused."""
        typed = quoted(str(names[-1]))
        joined = Path(os.path.normpath(self.root.joinpath(*names)))
        try:
            # The first test keeps Windows from asking another machine about a network path.
            if joined.is_relative_to(self.root):
                path = self.root.joinpath(*names).resolve()
                if path.is_relative_to(self.root):
                    return path
        except (OSError, ValueError, RuntimeError):
            raise InputError(f"{typed} is no name of a file; correct it") from None
        raise OutsideError(
            f"{typed} lies outside {self.root}, where the app was started; "
            "copy it there, or start the app in a folder that holds it"
        )

    def name_of(self, path: Path) -> str:
        """The name by which the page knows a `path` under the root."""
        return path.relative_to(self.root).as_posix()

    def listing(self) -> list[str]:
        """The names of the files that the app can use, down to a few folders deep."""
        return list(islice(self._usable_files(), _MOST_LISTED))

    def _usable_files(self) -> Iterator[str]:
        for top, folders, files in islice(os.walk(self.root), _MOST_FOLDERS):
            parts = Path(top).relative_to(self.root).parts
            visible = sorted(name for name in folders if not name.startswith("."))
            folders[:] = visible if len(parts) < _DEEPEST else []
            for path in (Path(top, name) for name in sorted(files) if not name.startswith(".")):
                suffix = path.suffix.lower()
                if suffix in MOST_MEGABYTES and (RUNS not in parts or suffix == ".json"):
                    yield self.name_of(path)

    def new_run(self, folder: str, sort: str) -> Path:
        """Make an empty folder for a run of some `sort`, beside a case that lies in `folder`."""
        runs = self.path(folder, RUNS)
        try:
            runs.mkdir(exist_ok=True)
            taken = {path.name.partition("-")[0] for path in runs.iterdir()}
            number = next(n for n in count(len(taken) + 1) if f"{n:03}" not in taken)
            (made := runs / f"{number:03}-{sort}").mkdir()
        except OSError as error:
            raise _unwritable(runs, error) from None
        return made

    def target(self, folder: str, name: str) -> Path:
        """The path for a new file `name` in `folder`, if it is of a type that Notchwork reads."""
        path = self.path(folder, name)
        if path.name != name or name.startswith(".") or ":" in name:
            raise InputError(f"{quoted(name)} is no plain name of a file; give one like part.toml")
        if path.suffix.lower() not in MOST_MEGABYTES:
            raise InputError(
                f"{quoted(name)} is not of a known type; give one of {', '.join(MOST_MEGABYTES)}"
            )
        return path


@contextmanager
def writing(path: Path, *, replace: bool) -> Iterator[BinaryIO]:
    """A file that becomes `path` once it is whole. Other content is lost only with `replace`."""
    scratch = path.with_name(f".notchwork-{secrets.token_hex(8)}")
    try:
        with scratch.open("xb") as file:
            yield file
        if replace or not os.path.lexists(path):
            scratch.replace(path)
        elif not _are_alike(path, scratch):
            raise ExistsError(f"{path.name} exists already, with other content")
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        scratch.unlink(missing_ok=True)


def _are_alike(first: Path, second: Path) -> bool:
    is_as_long = first.stat().st_size == second.stat().st_size
    return is_as_long and first.read_bytes() == second.read_bytes()


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        f"{path} cannot be written: {error.strerror}; choose another name, "
        "or start the app in a folder that you may write to"
    )
