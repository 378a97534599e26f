"""The multifrontal factor and its order, against dense algebra."""

import numpy as np
import pytest
import skfem
from scipy import sparse
from skfem.models import laplace, mass

import fem
from fem.linear import dissection
from fem.linear.cholesky import Cholesky, UpperTriangle


def ordered(mesh, kept=0):
    """A positive definite matrix on a mesh, in order, with its first unknowns `kept` for last."""
    basis = skfem.Basis(mesh, mesh.elem())
    matrix = sparse.csr_array(laplace.assemble(basis) + mass.assemble(basis))
    paths = dissection.cell_paths(mesh.p.T, mesh.t.T)
    moved = sparse.eye_array(basis.N, format="csc")[:, kept:]
    order, bounds = dissection.fronts(paths, mesh.t.T, moved)
    order = np.concatenate([order + kept, np.arange(kept)])
    return matrix[order][:, order], bounds


@pytest.mark.parametrize("mesh", [skfem.MeshTri().refined(4), skfem.MeshTet().refined(3)])
def test_it_solves_and_condenses_as_dense_algebra_does(mesh):
    matrix, bounds = ordered(mesh, kept=20)
    dense = matrix.toarray()
    inner, across = dense[:-20, :-20], dense[:-20, -20:]
    factors = Cholesky(UpperTriangle.of(matrix), bounds)
    load = np.random.default_rng(0).normal(size=len(inner))
    assert factors.solve(load) == pytest.approx(np.linalg.solve(inner, load), abs=1e-9)
    condensed = dense[-20:, -20:] - across.T @ np.linalg.solve(inner, across)
    assert factors.schur_complement == pytest.approx(condensed, abs=1e-12)


def test_a_rough_factor_solves_for_some_unknowns_to_four_digits():
    matrix, bounds = ordered(skfem.MeshTri().refined(4))
    some = np.array([3, 150, 40])
    found = Cholesky(UpperTriangle.of(matrix), bounds, is_rough=True).at(some)(np.arange(3.0))
    exact = np.linalg.inv(matrix.toarray())[np.ix_(some, some)] @ np.arange(3.0)
    assert found == pytest.approx(exact, rel=1e-4)


def test_the_last_front_of_a_square_is_one_line_of_nodes():
    _, bounds = ordered(skfem.MeshTri().refined(5))
    assert np.diff(bounds)[-1] == 33


def test_a_matrix_that_is_not_positive_is_called_singular():
    with pytest.raises(fem.SolverError, match="singular"):
        Cholesky(UpperTriangle.of(sparse.csr_array(np.ones((2, 2)))), np.array([0, 2]))
