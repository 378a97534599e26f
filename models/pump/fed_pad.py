"""A pad that a constant supply pressure feeds through a restrictor."""

from typing import NamedTuple

from models.equation import Scalar
from models.pump.pads import Circle, Sector
from models.pump.restrictors import Restrictor, stiffness_factor


class Support(NamedTuple):
    """What a fed pad gives at one film thickness.

    Attributes:
        pressure_ratio: The pocket's pressure over the supply's.
        load: The force that the film carries [N].
        stiffness: The rise of that force as the film thins [N/m].
    """

    pressure_ratio: Scalar
    load: Scalar
    stiffness: Scalar


def support(pad: Circle | Sector, restrictor: Restrictor, supply: float, film: Scalar) -> Support:
    """The load and the stiffness of a fed pad on a parallel film.

    Args:
        pad: The pad's shape.
        restrictor: Its restrictor, with the fluid.
        supply: The pressure ahead of the restrictor [Pa].
        film: The film's thickness [m].
    """
    ratio = restrictor.pocket_pressure(supply, pad.outflow(film, restrictor.viscosity)) / supply
    full_load = supply * pad.effective_area
    stiffness = stiffness_factor(ratio, restrictor.exponent) * full_load / film
    return Support(ratio, ratio * full_load, stiffness)
