"""Output folders. Notchwork replaces only the files that it wrote itself and nobody has changed."""

import hashlib
import json
import secrets
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from notchwork.inputs.errors import InputError

_MANIFEST = ".notchwork.json"
Manifest = dict[str, dict[str, list[str]]]
"""For each command, the digests that each of its files may have."""


def digest_of(path: Path) -> str:
    """The SHA-256 of the content of the file at `path`."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _manifest(directory: Path) -> Manifest:
    try:
        stored = json.loads((directory / _MANIFEST).read_text(encoding="utf-8"))["files"]
        return {command: dict(files) for command, files in stored.items()}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def _is_ours(path: Path, manifest: Manifest) -> bool:
    digests = [digest for files in manifest.values() for digest in files.get(path.name, ())]
    return bool(digests) and path.is_file() and not path.is_symlink() and digest_of(path) in digests


def written_by(directory: Path, command: str) -> list[Path]:
    """The unchanged files that a `command` last wrote into `directory`."""
    files = _manifest(directory).get(command, {})
    paths = (directory / name for name in files if Path(name).name == name)
    return [path for path in paths if _is_ours(path, {command: files})]


def prepare(directory: Path, names: Iterable[str]) -> None:
    """Make `directory`. Refuse it if it is read-only, or if others' files have these `names`."""
    try:
        directory.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=directory).close()
    except OSError as error:
        raise InputError(
            f"{directory} cannot be the output folder: {error.strerror}; choose another"
        ) from None
    manifest = _manifest(directory)
    for path in (directory / name for name in names):
        if (path.exists() or path.is_symlink()) and not _is_ours(path, manifest):
            raise InputError(
                f"{path} was not written by Notchwork, or has been changed since; "
                "move it, or choose another output folder"
            )


@contextmanager
def writing(directory: Path, command: str) -> Iterator[Path]:
    """A scratch folder whose files then replace the command's last ones in `directory`."""
    prepare(directory, ())
    # On Windows, files from a TemporaryDirectory would stay closed to all but their owner.
    scratch = directory / f".notchwork-{secrets.token_hex(8)}"
    try:
        scratch.mkdir()
        yield scratch
        _publish(scratch, directory, command)
    except OSError as error:
        raise InputError(
            f"{directory} cannot be written: {error.strerror}; choose another"
        ) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _publish(scratch: Path, directory: Path, command: str) -> None:
    new = {path.name: [digest_of(path)] for path in sorted(scratch.iterdir())}
    prepare(directory, new)
    manifest = _manifest(directory)
    old = manifest.get(command, {})
    stale = [path for path in written_by(directory, command) if path.name not in new]

    def record(files: dict[str, list[str]]) -> None:
        text = json.dumps({"format": 1, "files": manifest | {command: files}})
        (scratch / _MANIFEST).write_text(text, encoding="utf-8")
        (scratch / _MANIFEST).replace(directory / _MANIFEST)

    # Old and new are both on record while the files move, so that a crash leaves none foreign.
    record({name: old.get(name, []) + new.get(name, []) for name in old | new})
    for name in new:
        (scratch / name).replace(directory / name)
    for path in stale:
        path.unlink()
    record(new)
