import pytest

from models.materials import METALS


@pytest.mark.parametrize(
    ("name", "moduli", "shear_moduli"),  # GPa, from Gere's Mechanics of Materials
    [
        ("steel", (190, 210), (75, 80)),
        ("aluminium", (70, 73), (26, 28)),
        ("titanium", (100, 120), (39, 44)),
    ],
)
def test_the_moduli_lie_in_the_textbooks_ranges(name, moduli, shear_moduli):
    assert moduli[0] <= METALS[name].modulus / 1e9 <= moduli[1]
    assert shear_moduli[0] <= METALS[name].shear_modulus / 1e9 <= shear_moduli[1]
