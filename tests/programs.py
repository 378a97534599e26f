"""The outside programs that some tests need."""

import shutil
import sys

import pytest


def program(*names):
    """The first of these programs that is installed. Outside Linux, the test is skipped."""
    if sys.platform != "linux":
        pytest.skip(f"the tests that use {names[0]} are set up for Linux only")
    found = next(filter(None, map(shutil.which, names)), None)
    assert found, f"this test needs {names[0]}; run: sh scripts/system-packages.sh test"
    return found
