"""What a case fixes of a pad's film, load and feed, and the restrictor that follows."""

from models.pump.fed_pad import Duty, Operation
from models.pump.restrictors import EXPONENTS, stiffest_ratio
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.hydrostatic_pad.keys import PadCase

# One key from each of two groups fixes the pad's state.
_FILM = ("film_thickness",)
_PRESSURE = "pocket_pressure", "applied_load"
_FEED = "supply_flow", "restrictor_diameter"


def duty_of(case: PadCase) -> Duty:
    """The pad's duty, once the case is known to fix neither too little nor too much."""
    pocket, supply, diameter = case.pocket_pressure, case.supply_pressure, case.restrictor_diameter
    if diameter and not supply:
        raise InputError(
            f"restrictor_diameter is {format_quantity(diameter, 'm')}, but nothing feeds it; "
            "give supply_pressure with it"
        )
    groups = [
        [name for name in names if getattr(case, name)] for names in (_FILM, _PRESSURE, _FEED)
    ]
    film, pressure, feed = groups
    if twice := next((names for names in groups if len(names) > 1), None):
        raise InputError(
            f"{' and '.join(twice)} are both given, but each sets the other; remove one"
        )
    if film and pressure and feed:
        raise InputError(
            f"film_thickness, {pressure[0]} and {feed[0]} are all given, but any two of them set "
            "the third; remove one"
        )
    if not (film or feed):
        raise InputError(
            'film_thickness is missing; add it, as in film_thickness = "30 um", or add '
            "supply_flow, or supply_pressure with restrictor_diameter"
        )
    if not (pressure or (film and feed)):
        if not supply or diameter:
            other = "film_thickness" if feed else "supply_pressure or supply_flow"
            raise InputError(
                'pocket_pressure is missing; add it, as in pocket_pressure = "5 MPa", '
                f"or add applied_load or {other}"
            )
        pocket = stiffest_ratio(EXPONENTS[case.restrictor]) * supply
    if pocket and supply and pocket >= supply:
        raise InputError(
            f"pocket_pressure is {format_quantity(pocket, 'Pa')}; "
            f"make it less than supply_pressure, {format_quantity(supply, 'Pa')}"
        )
    restrictor = case.restrictor_of(case.restrictor, diameter) if diameter else None
    return Duty(
        case.film_thickness, pocket, case.applied_load, case.supply_flow, supply, restrictor
    )


def as_built(case: PadCase, duty: Duty, state: Operation) -> Duty:
    """The duty of the pad once its restrictor is sized for a `state`.

    The restrictor then sets the film under a given load, and the pressure on a given film.
    """
    if duty.restrictor or not duty.supply or not state.film:
        return duty
    if state.pocket_pressure >= duty.supply:
        raise InputError(
            f"supply_pressure is {format_quantity(duty.supply, 'Pa')}, but it takes "
            f"{format_quantity(state.pocket_pressure, 'Pa')} to drive supply_flow through "
            "film_thickness; raise supply_pressure, or remove it"
        )
    drop = duty.supply - state.pocket_pressure
    built = duty._replace(
        flow=None, restrictor=case.restrictor_of(case.restrictor).sized(state.flow, drop)
    )
    if duty.load:
        return built._replace(film=None)
    return built._replace(pocket_pressure=None) if duty.film else built
