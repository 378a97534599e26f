import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import geometry
from geometry.cad.session import gmsh_session

BAR = geometry.GroovedBar(0.06, 0.04, 0.004)


def test_the_session_survives_failure_and_threads_and_leaves_ctrl_c_alone():
    handler = signal.getsignal(signal.SIGINT)
    with pytest.raises(geometry.MeshError, match="Gmsh failed"), gmsh_session() as gmsh:
        gmsh.model.occ.addLine(1, 2)
    with ThreadPoolExecutor(3) as pool:
        first, *others = pool.map(lambda _: BAR.mesh().points, range(3))
    assert all(np.array_equal(first, other) for other in others)
    assert signal.getsignal(signal.SIGINT) is handler


def test_a_session_of_the_users_own_is_left_open():
    import gmsh

    gmsh.initialize(interruptible=False)
    try:
        with pytest.raises(geometry.MeshError, match="already in use"):
            BAR.mesh()
        assert gmsh.isInitialized()
    finally:
        gmsh.finalize()
