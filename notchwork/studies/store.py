"""Finished cases, in an SQLite file, so that neither Ctrl-C nor a kill loses or mangles one."""

import hashlib
import json
import sqlite3
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

from notchwork.core.installation import installed_versions
from notchwork.core.results import FORMAT
from notchwork.core.schema import Case
from notchwork.inputs.errors import InputError
from notchwork.studies.records import Record

STORE = "cases.sqlite"
_OURS = int.from_bytes(b"Ntch")  # SQLite's application id
_DISK_TROUBLES = sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN


@cache
def code_version() -> str:
    """A digest of everything that a result depends on: our files, and the numerical libraries."""
    digest = hashlib.sha256(" ".join(installed_versions("gmsh", "scikit-fem").values()).encode())
    root = Path(__file__).parents[2]
    for package in "fem", "geometry", "models", "notchwork":
        for content in _sources(root / package):
            digest.update(content)
    return digest.hexdigest()[:16]


def _sources(folder: Path) -> Iterator[bytes]:
    """The files in a `folder` that bear on results, in the same order and form on any system."""
    for path in sorted(folder.rglob("*"), key=lambda path: path.parts):
        if path.suffix in (".py", ".json", ".step"):
            yield path.read_bytes().replace(b"\r\n", b"\n")


def key_of(kind: str, case: Case, fem: bool, digest_of: Callable[[Path], str]) -> str:
    """The key under which a case is stored: a digest of all that its result depends on.

    Args:
        kind: The name of its kind.
        case: Its checked keys. A file counts by its name and content, not by the path to it.
        fem: Whether FEM is run.
        digest_of: Gives the digest of a file's content.
    """
    inputs = case.model_dump_json(exclude={"title"})
    for path in case.files():
        quoted = json.dumps(str(path), ensure_ascii=False)
        inputs = f"{inputs.replace(quoted, repr(path.name))} {digest_of(path)}"
    return hashlib.sha256(f"{code_version()} {kind} {fem} {inputs}".encode()).hexdigest()


class Store:
    """Records by key. Those of other versions of the code stay, under other keys."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def get(self, key: str) -> Record | None:
        """The record that is stored under `key`, if there is one."""
        row = self._connection.execute("SELECT record FROM cases WHERE key = ?", [key]).fetchone()
        return dict(json.loads(row[0])) if row else None

    def put(self, records: Mapping[str, Record]) -> None:
        """Store records with the code's version, all or none."""
        mark = {"version": code_version()}
        rows = [(key, json.dumps(record | mark)) for key, record in records.items()]
        with self._connection:
            self._connection.execute("BEGIN")
            self._connection.executemany("REPLACE INTO cases VALUES (?, ?)", rows)

    def left_by_another_version(self) -> dict[str, Record]:
        """The records of the version that stored a case last, in order, unless it is this one."""
        ask = self._connection.execute
        last = ask("SELECT record FROM cases ORDER BY rowid DESC LIMIT 1").fetchone()
        if not last or (theirs := json.loads(last[0]).get("version")) == code_version():
            return {}
        rows = ask("SELECT key, record FROM cases ORDER BY rowid")
        records = ((key, json.loads(text)) for key, text in rows)
        return {key: record for key, record in records if record.get("version") == theirs}


def _code_of(error: Exception) -> int:
    """SQLite's primary code for an error, without the details in its higher bits."""
    return int(getattr(error, "sqlite_errorcode", 0)) & 0xFF


@contextmanager
def open_store(path: Path) -> Iterator[Store]:
    """Open or make the store at `path`, and lock it against other sweeps."""
    try:
        with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as connection:
            ask = connection.execute
            # With this lock the log needs no shared memory, and so works on network drives.
            ask("PRAGMA locking_mode = EXCLUSIVE")
            marks = [ask(f"PRAGMA {n}").fetchone()[0] for n in ("application_id", "user_version")]
            if marks != [_OURS, FORMAT] and ask("SELECT 1 FROM sqlite_master").fetchone():
                raise sqlite3.DatabaseError("another program or a later Notchwork wrote it")
            connection.executescript(
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; BEGIN EXCLUSIVE;"
                f"PRAGMA application_id = {_OURS}; PRAGMA user_version = {FORMAT};"
                "CREATE TABLE IF NOT EXISTS cases (key TEXT PRIMARY KEY, record TEXT); COMMIT"
            )
            yield Store(connection)
    except (sqlite3.Error, json.JSONDecodeError) as error:
        if _code_of(error) in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise InputError(
                f"another sweep or search is using {path.parent}; let it finish first"
            ) from None
        if _code_of(error) in _DISK_TROUBLES:
            raise InputError(
                f"{path} cannot be written ({error}); free some space on its disk, and run the "
                f"same command again. Keep {path.name} and {path.name}-wal together: they hold the "
                "finished cases"
            ) from None
        raise InputError(
            f"{path} cannot be used ({error}); choose another folder, or move it "
            f"together with any {path.name}-wal"
        ) from None
