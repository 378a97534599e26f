"""A pad on a parallel film, fed at a constant flow or pressure, or through a restrictor."""

import math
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


class Lands(NamedTuple):
    """All that counts of a pad's shape on a parallel film.

    Attributes:
        effective_area: The load over the pocket's pressure [m²].
        conductance: The flow times the viscosity, over the pocket's pressure and the film cubed.
        shear: The integral of the squared sliding speed over the lands [m⁴/s²].
    """

    effective_area: float
    conductance: float
    shear: float


class Duty(NamedTuple):
    """What is known of a pad. Two of these fix its state: the film, the pressure and the feed.

    Attributes:
        film: The film's thickness [m].
        pocket_pressure: The pocket's pressure [Pa].
        load: The force on the pad [N], in place of the pocket's pressure.
        flow: The feed [m³/s].
        supply: The pressure ahead of the restrictor [Pa].
        restrictor: With the `supply`, it stands in place of the flow.
    """

    film: float | None = None
    pocket_pressure: float | None = None
    load: float | None = None
    flow: float | None = None
    supply: float | None = None
    restrictor: Restrictor | None = None


class Operation(NamedTuple):
    """The state of a pad. One whose supply cannot lift its load has a film of zero, and no losses.

    Attributes:
        film: The film's thickness [m].
        pocket_pressure: The pocket's pressure [Pa].
        load: The force that the film carries [N].
        flow: The flow through the pad [m³/s].
        friction_power: The power that sliding loses [W].
        pumping_power: The power that the feed takes [W].
    """

    film: float
    pocket_pressure: float
    load: float
    flow: float
    friction_power: float
    pumping_power: float


def operate(lands: Lands, duty: Duty, viscosity: float) -> Operation:
    """The state of a pad with these `lands`, in a `duty`, with a `viscosity` [Pa·s] in its film."""
    film, pocket, load, flow, supply, restrictor = duty
    if load:
        pocket = load / lands.effective_area
    if supply and pocket and pocket >= supply:
        return Operation(0.0, supply, supply * lands.effective_area, 0.0, 0.0, 0.0)
    if restrictor and supply and pocket:
        flow = float(restrictor.flow(supply - pocket))
    if flow and pocket and not film:
        film = math.cbrt(flow * viscosity / (lands.conductance * pocket))
    if not film:
        raise ValueError(f"{duty} does not fix the film; give it, or a pressure and a feed")
    outflow = lands.conductance * film**3 / viscosity
    if restrictor and supply and not pocket:
        pocket = float(restrictor.pocket_pressure(supply, outflow))
    elif flow and not pocket:
        pocket = flow / outflow
    if not pocket:
        raise ValueError(f"{duty} does not fix the pocket's pressure; give it, or a feed")
    flow = pocket * outflow
    friction = viscosity * lands.shear / film
    pumping = flow * (supply or pocket)
    return Operation(film, pocket, pocket * lands.effective_area, flow, friction, pumping)


def stiffness_of(state: Operation, duty: Duty) -> float | None:
    """The rise of the load as the film thins [N/m], at a constant viscosity.

    Args:
        state: The pad's state.
        duty: Its feed. Without a restrictor or a constant flow, there is no stiffness: None.
    """
    if not state.film:
        return 0.0
    if duty.restrictor and duty.supply:
        ratio = state.pocket_pressure / duty.supply
        factor = stiffness_factor(ratio, duty.restrictor.exponent)
        return float(factor * state.load / ratio / state.film)
    return 3 * state.load / state.film if duty.flow else None
