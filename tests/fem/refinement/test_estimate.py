import pytest

from fem.refinement.estimate import relative_error


@pytest.mark.parametrize("contraction", [0.1, 0.25, 0.5, 0.7, 0.8, -0.5])
def test_the_estimate_covers_a_geometric_series(contraction):
    values = [100 - 3 * contraction**level for level in range(3)]
    assert relative_error(values) * values[-1] >= abs(values[-1] - 100) * (1 - 1e-9)


def test_two_meshes_that_agree_by_luck_do_not_converge():
    assert relative_error([80, 97, 97]) > 0.03
