"""The keys of a valve plate, and the model that they describe."""

import math
from dataclasses import replace
from typing import Annotated, Literal

from geometry.parts.checks import mm, require_at_least
from geometry.parts.films import require_rising, require_side_land
from models.arrays import Floats
from models.materials import STEEL
from models.pump.heating import Heat, balance
from models.pump.pads import Sector
from models.pump.restrictors import Style
from models.pump.valve_plate import Pad, ValvePlate, bending_rigidity, position_of, shaft_spring
from notchwork.core.schema import Modulus, Quantity, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.keys import (
    MACHINE_EXAMPLE,
    Angle,
    Bore,
    LoadedCase,
    Size,
    Thickness,
)

_SEAL = "seal_inner_radius", "port_inner_radius", "port_outer_radius", "seal_outer_radius"
_PAD = "pad_inner_radius", "pocket_inner_radius", "pocket_outer_radius", "pad_outer_radius"
_SUPPORT_OFFSET_SHARE = 15.7 / 22.5  # of pitch_radius; both lengths in mm, in the paper's pump
_SHAFT = "shaft_diameter", "shaft_valve_span", "shaft_swash_span"
_NARROWEST_POCKET = math.radians(0.3)
_WIDEST_PAD = math.radians(89)  # so that neighbouring pads are drained between them


class ValvePlateCase(LoadedCase):
    """Pads 1 to 4 lie at 0°, 90°, 180° and 270°, and the pressure acts from 180° to 360°."""

    seal_inner_radius: Size = key("Inner radius of the valve plate's sealing ring (r11)")
    port_inner_radius: Size = key("Inner radius of the ports (r12)")
    port_outer_radius: Size = key("Outer radius of the ports (r21)")
    seal_outer_radius: Size = key("Outer radius of the valve plate's sealing ring (r22)")
    design_film: Thickness = key(
        "Film on the valve plate for which the pads' restrictors are sized (H)"
    )
    pad_inner_radius: Size | None = key("Inner radius of the pads (r1p)", None, sample="30.4 mm")
    pocket_inner_radius: Size | None = key(
        "Inner radius of the pads' pockets (r2p)", None, sample="32.6 mm"
    )
    pocket_outer_radius: Size | None = key(
        "Outer radius of the pads' pockets (r3p)", None, sample="36.5 mm"
    )
    pad_outer_radius: Size | None = key("Outer radius of the pads (r4p)", None, sample="38.7 mm")
    land_angle: Angle | None = key(
        "Angle of the land on either side of each pocket (β′)", None, sample="2.5 deg"
    )
    pocket_angle_1: Angle = key(
        "Pocket angle of pad 1, at 0° where delivery ends; 0 for no pad", 0.0
    )
    pocket_angle_2: Angle = key(
        "Pocket angle of pad 2, at 90° beside the inlet port; 0 for no pad", 0.0
    )
    pocket_angle_3: Angle = key(
        "Pocket angle of pad 3, at 180° where delivery starts; 0 for no pad", 0.0
    )
    pocket_angle_4: Angle = key(
        "Pocket angle of pad 4, at 270° beside the delivery port; 0 for no pad", 0.0
    )
    restrictor: Style = key('Type of the pads\' restrictors: "capillary" or "orifice"', "capillary")
    restrictor_diameter_1: Bore | None = key(
        "Bore of pad 1's restrictor; by default the stiffest at design_film", None
    )
    restrictor_diameter_2: Bore | None = key(
        "Bore of pad 2's restrictor; by default the stiffest at design_film", None
    )
    restrictor_diameter_3: Bore | None = key(
        "Bore of pad 3's restrictor; by default the stiffest at design_film", None
    )
    restrictor_diameter_4: Bore | None = key(
        "Bore of pad 4's restrictor; by default the stiffest at design_film", None
    )
    restrictor_error: Annotated[float, Quantity("m", "10 um", -0.01, 0.01)] = key(
        "Machining error, added to the bore of each pad's restrictor", 0.0
    )
    support_offset: Annotated[float, Quantity("m", "15 mm", -10, 10)] = assumed(
        "Distance from the shaft's support of the block to the ball joints' centre (ls)",
        "0.698 pitch_radius, fitted to the moment about y at the paper's Table 2.1-3",
        lambda case: _SUPPORT_OFFSET_SHARE * case["pitch_radius"],
    )
    spring_force: Annotated[float, Quantity("N", "200 N", 0, 1e7)] = key(
        "Force of the spring that presses the cylinder block on the valve plate", 0.0
    )
    shaft: Literal["force", "force-and-moment"] = key(
        'What the shaft carries of the cylinder block: "force" or "force-and-moment"', "force"
    )
    shaft_diameter: Size | None = key(
        "Diameter of a shaft that carries moment", None, sample="20 mm"
    )
    shaft_valve_span: Size | None = key(
        "Length of the shaft from the block's support to its end at the valve plate (l1)",
        None,
        sample="40 mm",
    )
    shaft_swash_span: Size | None = key(
        "Length of the shaft from the block's support to its end at the swash plate (l2)",
        None,
        sample="60 mm",
    )
    shaft_modulus: Modulus = assumed(
        "Young's modulus of a shaft that carries moment", "steel", lambda _: STEEL.modulus
    )
    given_film: Thickness | None = key(
        "Central film to use in place of the block's equilibrium (h0)", None
    )
    given_tilt: Annotated[float, Quantity("rad", "0.08 mrad", 0, 0.1)] = key(
        "Tilt of the block on given_film (α)", 0.0
    )
    given_direction: Angle = key("Angle at which given_film is thickest (Φ)", 0.0)


def _needed(case: ValvePlateCase, names: tuple[str, ...], reason: str) -> list[float]:
    if missing := [name for name in names if getattr(case, name) is None]:
        raise InputError(f"{reason}, but these keys are missing: {', '.join(missing)}; add them")
    return [getattr(case, name) for name in names]


def _shape(case: ValvePlateCase, number: int, angle: float) -> Sector:
    named = f"pocket_angle_{number} is {format_quantity(angle, 'rad')}"
    r1, r2, r3, r4, land = _needed(case, (*_PAD, "land_angle"), named)
    require_rising(**{name: getattr(case, name) for name in (_SEAL[-1], *_PAD)})
    shape = Sector(r1, r2, r3, r4, angle, land)
    require_side_land(shape)
    if not _NARROWEST_POCKET <= angle <= _WIDEST_PAD - 2 * land:
        raise InputError(f"{named}; make it 0.3° or more, and with twice land_angle 89° or less")
    return shape


def _pads(case: ValvePlateCase, viscosity: float) -> tuple[Pad, ...]:
    """The pads. Bores that are not given are sized for a film of this `viscosity` [Pa·s]."""
    pads = []
    for number in 1, 2, 3, 4:
        angle = getattr(case, f"pocket_angle_{number}")
        given = getattr(case, f"restrictor_diameter_{number}")
        if not angle:
            if given:
                raise InputError(
                    f"restrictor_diameter_{number} is {mm(given)}, but there is no such pad; "
                    f"remove it, or give pocket_angle_{number}"
                )
            continue
        shape, bore = _shape(case, number, angle), case.restrictor_of(case.restrictor, given)
        if not given:
            outflow = float(shape.outflow(case.design_film, viscosity))
            bore = bore.stiffest(case.pressure, outflow)
        pads.append(Pad(number, shape, bore))
    return tuple(pads)


def _as_machined(case: ValvePlateCase, pad: Pad) -> Pad:
    bore, error = pad.restrictor, case.restrictor_error
    closed = f"minus 90 % of the bore of pad {pad.number},"
    require_at_least("restrictor_error", error, closed, -0.9 * bore.diameter)
    return pad._replace(restrictor=replace(bore, diameter=bore.diameter + error))


def build_valve_plate(case: ValvePlateCase) -> ValvePlate:
    """The model, once its dimensions are known to fit together."""
    r11, r12, r21, r22 = (getattr(case, name) for name in _SEAL)
    require_rising(**{name: getattr(case, name) for name in _SEAL})
    require_at_least("design_film", case.design_film, "twice roughness", 2 * case.roughness)
    stiffness = neutral = 0.0
    if case.shaft == "force-and-moment":
        diameter, *spans = _needed(case, _SHAFT, f"shaft is {case.shaft!r}")
        stiffness, neutral = shaft_spring(bending_rigidity(diameter, case.shaft_modulus), *spans)
    lever = case.support_offset - neutral
    machine = case.machine(case.piston_drag)
    bare = ValvePlate(machine, (r11, r12, r21, r22), (), lever, stiffness, case.spring_force)
    parallel = position_of(case.design_film, 0, 0)

    def designed(viscosity: float) -> tuple[tuple[Pad, ...], Heat]:
        warm = replace(bare, pads=_pads(case, viscosity)).with_viscosity(viscosity)
        friction = case.speed * warm.viscous_torque(parallel)
        return warm.pads, warm.heat(warm.leakage(parallel), friction)

    pads = balance(case.liquid(), designed)[0]
    return replace(bare, pads=tuple(_as_machined(case, pad) for pad in pads))


def given_position(case: ValvePlateCase, plate: ValvePlate) -> Floats | None:
    """The film that the case prescribes, if it does."""
    if case.given_film is None:
        if case.given_tilt:
            _needed(
                case, ("given_film",), f"given_tilt is {format_quantity(case.given_tilt, 'rad')}"
            )
        return None
    position = position_of(case.given_film, case.given_tilt, case.given_direction)
    least = case.roughness - (plate.rim @ position[1:]).min()
    require_at_least("given_film", case.given_film, "the film at which given_tilt touches,", least)
    return position


def idle_keys(case: ValvePlateCase) -> list[str]:
    """A warning for keys that are given, but have no effect without another one."""
    warnings = []
    for names, is_used, switch in [
        ((*_SHAFT, "shaft_modulus"), case.shaft != "force", 'shaft = "force-and-moment"'),
        (("given_direction",), case.given_film is not None, "given_film"),
    ]:
        if not is_used and (idle := [name for name in names if name in case.model_fields_set]):
            warnings.append(f"without {switch}, there is no effect of {', '.join(idle)}")
    return warnings


EXAMPLE = MACHINE_EXAMPLE | {
    "seal_inner_radius": "17 mm",
    "port_inner_radius": "20 mm",
    "port_outer_radius": "25 mm",
    "seal_outer_radius": "27.5 mm",
    "design_film": "5 um",
    "pad_inner_radius": "30.4 mm",
    "pocket_inner_radius": "32.6 mm",
    "pocket_outer_radius": "36.5 mm",
    "pad_outer_radius": "38.7 mm",
    "land_angle": "2.5 deg",
    "pocket_angle_3": "43 deg",
    "pocket_angle_4": "14.3 deg",
}
