"""A compiled loop runs whether or not it can be cached."""

import errno
import runpy

import numba
import pytest

LOOP = """
from fem.linear.compiling import compiled

@compiled
def doubled(number):
    return 2 * number
"""


@pytest.fixture
def source(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (tmp_path / "loop.py").write_text(LOOP)
    return tmp_path / "loop.py"


def loaded(source):
    return runpy.run_path(str(source), run_name="builtins")["doubled"]


def test_a_second_process_takes_the_loop_from_the_cache(source):
    loaded(source)(1)
    again = loaded(source)
    assert again(21) == 42
    assert sum(again.stats.cache_hits.values()) == 1


def test_a_loop_runs_where_no_folder_can_be_written(source, monkeypatch):
    # A file in the place of each folder stops the superuser too, whom permissions do not.
    blocked = source.with_name("__pycache__")
    blocked.touch()
    monkeypatch.setattr("numba.misc.appdirs.user_cache_dir", lambda *_, **__: str(blocked))
    loop = loaded(source)
    assert loop(21) == 42
    assert loop.stats.cache_path is None


def test_a_loop_runs_on_a_full_disk(source, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile.save", full)
    assert loaded(source)(21) == 42
