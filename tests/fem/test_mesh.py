import pytest
from shapes import reference_mesh

import fem


def test_an_inverted_element_is_refused():
    mesh = reference_mesh("roll-coupling")
    points, cell = mesh.points.copy(), mesh.cells[0]
    points[cell[4]] = points[cell[2:4]].mean(axis=0)
    with pytest.raises(fem.ModelError, match=r"element near .* mm is inverted"):
        fem.Mesh(points, mesh.cells, mesh.regions)
