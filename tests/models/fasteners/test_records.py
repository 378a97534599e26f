import numpy as np
import pytest

from models.fasteners import records
from models.fasteners.loosening import Law


def test_the_knee_of_two_exact_lines():
    slips = np.array([1.0, 2, 3, 4, 5, 6])
    assert records.knee(
        slips, np.maximum(0.1 * slips, 5 * (slips - 3.4) + 0.34)
    ).slip == pytest.approx(3.4)
    with pytest.raises(ValueError, match="no knee"):
        records.knee(slips, 2 * slips)


@pytest.mark.parametrize("transition", [0, 17e3, 20.5e3, 33e3])
def test_the_two_branch_law_is_recovered(transition):
    preloads = np.arange(15e3, 36e3, 5e3)
    assert records.fit_law(preloads, Law(0.91e-4, transition)(preloads)) == pytest.approx(
        (0.91e-4, transition)
    )
