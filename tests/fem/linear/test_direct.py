"""A failed factorisation is named for its cause."""

import re
import subprocess
import sys

import pytest
from scipy import sparse

import fem
from fem.linear.direct import factorise

STARVED = """
import resource, psutil
from scipy import sparse
from fem.linear.direct import factorise

line = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(400, 400))
matrix = sparse.kronsum(line, line, format="csc")
for spare in 0, 1, 2, 4:  # megabytes; each runs out at another step
    used = psutil.Process().memory_info().vms
    resource.setrlimit(resource.RLIMIT_AS, (used + 10**6 * spare, resource.RLIM_INFINITY))
    try:
        factorise(matrix)
    except Exception as error:
        print(f"<{type(error).__name__}>")
"""


def test_a_singular_matrix_is_called_singular():
    with pytest.raises(fem.SolverError, match="singular"):
        factorise(sparse.csc_array([[1.0, 1.0], [1.0, 1.0]]))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
def test_lack_of_memory_is_called_lack_of_memory():
    done = subprocess.run([sys.executable, "-c", STARVED], capture_output=True, text=True)
    assert set(re.findall(r"<(\w+)>", done.stdout)) == {"MemoryError"}
