"""Liquid water at atmospheric pressure."""

from models.equation import Scalar

FREEZING = 273.15  # K


def viscosity(temperature: Scalar) -> Scalar:
    """Dynamic viscosity of water, by the equation of Korson et al. (1969).

    Args:
        temperature: [K]. The equation was fitted from 10 to 70 °C.

    Returns:
        The viscosity [Pa·s].

    >>> round(1e3 * viscosity(303.15), 4)
    0.7975
    """
    above = temperature - FREEZING - 20
    value: Scalar = 1.002e-3 * 10 ** (-(1.1709 * above + 0.001827 * above**2) / (above + 109.93))
    return value


def density(temperature: Scalar) -> Scalar:
    """Density of water, by Thiesen's form.

    Args:
        temperature: [K], from 0 to 100 °C.

    Returns:
        The density [kg/m³].

    >>> round(density(293.15), 1)
    998.2
    """
    t = temperature - FREEZING
    return 1000 * (1 - (t + 288.9414) * (t - 3.9863) ** 2 / (508929.2 * (t + 68.12963)))
