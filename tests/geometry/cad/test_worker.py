"""The child process in which users' files are read and meshed."""

import math
import os
import subprocess
import sys

import psutil
import pytest

from geometry.cad import worker

# A step, and then a call into C that never looks at signals, as a stuck mesher does not.
STUCK = "from geometry.cad.worker import report; report('meshing'); sum(range(10**15))"


def child():
    return worker.call(os.getpid, time_limit=60)


def test_one_child_answers_many_calls_and_passes_errors_on():
    first = child()
    assert worker.call(print, "the kernel chatters", time_limit=60) is None
    with pytest.raises(ValueError, match=r"math domain error|nonnegative"):
        worker.call(math.sqrt, -1, time_limit=60)
    assert child() == first != os.getpid()


def test_a_stuck_child_is_killed_at_its_time_limit():
    first, steps = child(), []
    with pytest.raises(worker.TimeLimitError, match="still meshing at the time limit"):
        worker.call(exec, STUCK, {}, time_limit=0.2, progress=steps.append)
    assert steps[0] == "meshing"
    assert not psutil.pid_exists(first)


def test_ctrl_c_kills_a_stuck_child():
    def interrupt(_):
        raise KeyboardInterrupt

    first = child()
    with pytest.raises(KeyboardInterrupt):
        worker.call(exec, STUCK, {}, time_limit=60, progress=interrupt)
    assert not psutil.pid_exists(first)


def test_a_crash_is_an_error_and_the_next_call_works():
    with pytest.raises(worker.CrashError):
        worker.call(os._exit, 11, time_limit=60)
    assert worker.call(abs, -2, time_limit=60) == 2


def test_a_busy_child_does_not_outlive_a_parent_that_is_killed():
    program = """if True:
        import os
        from geometry.cad.worker import call
        print(call(os.getpid, time_limit=60), flush=True)
        busy = "from geometry.cad.worker import report; report(''); import time; time.sleep(600)"
        call(exec, busy, {}, time_limit=60, progress=lambda _: os._exit(0))"""
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    orphans = [p for p in psutil.process_iter() if p.pid == int(printed.stdout)]
    for _ in range(120):
        _, orphans = psutil.wait_procs(orphans, timeout=0.5)
        if all(orphan.status() == psutil.STATUS_ZOMBIE for orphan in orphans):
            return
    pytest.fail("the child is still running")
