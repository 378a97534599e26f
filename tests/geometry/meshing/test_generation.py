import numpy as np
import pytest

import geometry
from geometry.cad.session import gmsh_session
from geometry.meshing.generation import series


def test_a_series_draws_each_part_once_and_outlives_a_failure():
    drawn, chores = [], []

    class Counted(geometry.GroovedBar):
        def draw(self, gmsh):
            drawn.append(self.radius)
            return super().draw(gmsh)

    class Broken(geometry.GroovedBar):
        def draw(self, gmsh):
            return gmsh.model.getType(3, 99)

    bar, spot = Counted(0.06, 0.04, 0.004), (np.array([[0.02, 0.0]]), 1e-4)
    with series(lambda: chores.append("done")):
        plain, fine, again = (len(bar.mesh(1, spots).points) for spots in ([], [spot], []))
        assert drawn == [0.004]
        assert chores == ["done"]
        with pytest.raises(geometry.MeshError, match="Gmsh failed"):
            Broken(0.06, 0.04, 0.004).mesh()
        assert len(bar.mesh().points) == plain
    assert again == plain
    assert fine > plain
    with gmsh_session() as gmsh:  # it is free again
        assert not gmsh.model.getEntities()
