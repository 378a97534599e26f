import pytest

import fem


def test_impossible_materials_are_refused():
    with pytest.raises(fem.ModelError, match=r"poissons_ratio is 0\.5"):
        fem.Isotropic(1e9, 0.5)
    with pytest.raises(fem.ModelError, match="negative strain energy"):
        fem.Orthotropic(1e9, 100e9, 1e9, 0.3, 0.3, 0.3, 1e9, 1e9, 1e9)
