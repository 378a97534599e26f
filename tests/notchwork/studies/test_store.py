import sqlite3

import pytest

import notchwork
from notchwork.studies import store
from notchwork.studies.records import is_lasting

BAR = {"kind": "u-groove", "large_diameter": "60 mm", "small_diameter": "40 mm", "radius": "4 mm"}


def study(*radii):
    return {"case": BAR, "fem": False, "vary": {"radius": list(radii)}}


def test_a_full_disk_asks_for_space_and_an_upgrade_is_announced_before_the_work(
    tmp_path, monkeypatch, figures
):
    notchwork.sweep(study("1 mm"), tmp_path, jobs=1)
    events = []

    def fill_the_disk(self, records):
        self._connection.execute("PRAGMA max_page_count = 1")  # SQLite then reports a full disk
        self._connection.execute("INSERT INTO cases VALUES ('large', zeroblob(1000000))")

    with monkeypatch.context() as patch:
        patch.setattr(store, "code_version", lambda: "later")
        patch.setattr(store.Store, "put", fill_the_disk)
        with pytest.raises(notchwork.InputError, match="free some space") as refusal:
            notchwork.sweep(
                study("1 mm"),
                tmp_path,
                jobs=1,
                announce=events.append,
                progress=lambda *counts: events.append(counts),
            )
    assert "move" not in str(refusal.value).replace(str(tmp_path), "")
    assert "will be computed again" in events[0]
    assert events[1] == (0, 1)
    assert (
        notchwork.sweep(study("1 mm"), tmp_path).computed == 0
    )  # the finished case is still there


@pytest.mark.parametrize("code", [sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_FSYNC])
def test_a_write_that_the_system_refuses_gets_the_same_advice(tmp_path, code):
    error = sqlite3.OperationalError("disk I/O error")
    error.sqlite_errorcode = code
    refused = pytest.raises(notchwork.InputError, match=r"Keep cases\.sqlite and cases\.sqlite-wal")
    with refused, store.open_store(tmp_path / "cases.sqlite"):
        raise error


def test_a_refusal_that_a_missing_file_may_have_caused_is_not_kept():
    record = {"status": "invalid", "message": ""}
    assert is_lasting(record, has_files=False)
    assert not is_lasting(record, has_files=True)


def test_line_ends_do_not_change_the_version(tmp_path):
    source = tmp_path / "module.py"
    source.write_bytes(b"a = 1\r\nb = 2\r\n")
    assert list(store._sources(tmp_path)) == [b"a = 1\nb = 2\n"]
