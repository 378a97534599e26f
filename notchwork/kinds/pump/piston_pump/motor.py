"""What a motor adds to the results: its efficiency at low speed, and its starting torque."""

from models.pump.starting import CREEPING_SPEED, starting_torque
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.piston.keys import build_piston
from notchwork.kinds.pump.piston_pump.keys import PumpCase
from notchwork.kinds.pump.piston_pump.losses import as_built, efficiencies_at, face_losses

MAIN_RESULTS = "starting_torque", "low_speed_efficiency"
_KEYS = "low_speed", "starting_friction"


def enter_motor(case: PumpCase, sheet: Sheet) -> None:
    """Enter a motor's results, by the closed forms and with the restrictors of its own speed."""
    if case.mode != "motor":
        if idle := [name for name in _KEYS if name in case.model_fields_set]:
            text = f'without mode = "motor", there is no effect of {", ".join(idle)}'
            sheet.warn(Code.IDLE_INPUT, text)
        return
    built = as_built(case)
    efficiency = efficiencies_at(built, case.pressure, case.low_speed)[2]
    sheet.add("low_speed_efficiency", "Efficiency at low_speed, upper bound", efficiency)
    torque = _starting_torque(built, sheet)
    sheet.add("starting_torque", "Starting torque, upper bound", torque, "N*m")
    ideal = case.pressure * case.machine().displacement
    share = None if torque is None else torque / ideal
    sheet.add("starting_efficiency", "Starting torque over the ideal torque, upper bound", share)
    sheet.note("The starting torque is that at the worst shaft angle, with no load on the outlet.")


def _starting_torque(case: PumpCase, sheet: Sheet) -> float | None:
    """Every contact has its friction at rest, and the films have only their static pressure."""
    frictions = "piston_friction", "ball_friction", "contact_friction"
    at_rest = case.model_copy(
        update={name: max(case.starting_friction, getattr(case, name)) for name in frictions}
        | {"speed": CREEPING_SPEED, "heating": False, "piston_contact": "two-point"}
    )
    torque = 0.0
    if at_rest.piston_friction < build_piston(case).locking_friction:
        piston = build_piston(at_rest)
        faces = face_losses(at_rest, piston.cycle().friction_force)
        if faces is None:
            sheet.warn(
                Code.DESIGN,
                "at rest, the cylinder block finds no place on the valve plate, so the motor has "
                "no starting torque; raise spring_force, or lower starting_friction",
                about="starting_torque",
            )
            return None
        torque = starting_torque(piston, faces[1] / CREEPING_SPEED)
    if not torque:
        sheet.warn(
            Code.DESIGN,
            "friction holds the motor at rest; lower starting_friction, or raise sealing_length",
            about="starting_torque",
        )
    return torque
