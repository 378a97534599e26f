"""The viscosity of mineral oils of the ISO viscosity grades."""

import numpy as np

from models.equation import Scalar

DENSITY = 870.0  # kg/m³, typical
_CENTISTOKES = 1e-6  # m²/s
_WARM, _HOT = 313.15, 373.15  # K; data sheets give the viscosity at 40 and 100 °C
_WALTHER_OFFSET = 0.7  # mm²/s

# A grade is the viscosity in mm²/s at 40 °C. Beside it stands the viscosity at 100 °C that gives a
# viscosity index of 100, by ASTM D2270's table as the package `chemicals` 1.5.2 has it.
GRADES = {
    10: 2.66,
    15: 3.41,
    22: 4.29,
    32: 5.36,
    46: 6.76,
    68: 8.73,
    100: 11.38,
    150: 15.02,
    220: 19.44,
    320: 24.95,
    460: 31.78,
    680: 41.14,
}


def kinematic_viscosity(grade: int, temperature: Scalar) -> Scalar:
    """Kinematic viscosity of a mineral oil with a viscosity index of 100, at atmospheric pressure.

    By Walther's equation, ln ln(ν + 0.7) is linear in ln T, with ν in mm²/s. It holds down to
    about 2 mm²/s, for an oil that is above its cloud point.

    Args:
        grade: The ISO viscosity grade, one of `GRADES`.
        temperature: T [K].

    Returns:
        The viscosity [m²/s].

    >>> round(1e6 * float(kinematic_viscosity(46, 333.15)), 1)
    20.6
    """
    warm, hot = np.log(np.log(np.array([grade, GRADES[grade]]) + _WALTHER_OFFSET))
    share = np.log(temperature / _WARM) / np.log(_HOT / _WARM)
    viscosity: Scalar = np.exp(np.exp(warm + share * (hot - warm))) - _WALTHER_OFFSET
    return viscosity * _CENTISTOKES
