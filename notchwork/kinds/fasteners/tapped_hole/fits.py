"""The equations that are fitted to FEM, and the joint's proportions that they take."""

from collections.abc import Mapping
from typing import Any

from models import laminate
from models.fasteners import compliance, sharing
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.tapped_hole.keys import TappedHoleCase


def enter(case: TappedHoleCase, sheet: Sheet, constants: laminate.Constants) -> None:
    """Enter the fitted load factor and shares, for a tapped part with these elastic `constants`.

    None warns if it is out of range: a check that rests on one says so itself.
    """
    proportions = _enter_proportions(case, sheet, constants)
    sheet.quiet_equation(
        "calibrated_load_factor",
        "Load factor, fitted to FEM",
        compliance.EQUATIONS["load_factor"],
        "fem_load_factor",
        **proportions,
    )
    if not case.insert:
        _enter_shares(case, sheet, proportions)


def _enter_proportions(
    case: TappedHoleCase, sheet: Sheet, constants: laminate.Constants
) -> dict[str, Any]:
    """Enter and return the fits' inputs. As results, they become columns of a sweep's table."""
    diameter, pitch = case.screw.diameter, case.screw.pitch
    proportions = {
        "teeth": ("Whole teeth in the engagement", case.screw.teeth(case.engagement)),
        "fineness": ("Thread diameter over pitch", diameter / pitch),
        "stiffness_ratio": (
            "Shear modulus of the bolt over that of the tapped part",
            sharing.shear_modulus_ratio(case.bolt_modulus, constants),
        ),
        "hole_ratio": ("Hole diameter over thread diameter", case.hole_diameter / diameter),
        "grip_ratio": ("Grip over thread diameter", case.grip / diameter),
        "bearing_ratio": (
            "Bearing diameter over thread diameter",
            case.bearing_diameter / diameter,
        ),
        "outer_ratio": ("Outer diameter over thread diameter", case.outer_diameter / diameter),
        "clamped_ratio": (
            "Modulus of the bolt over that of the clamped part",
            case.bolt_modulus / case.clamped_modulus,
        ),
        "anisotropy_ratio": (
            "Tapped part's modulus in its plane over that across it",
            constants.e1 / constants.e3,
        ),
        "clearance_ratio": ("Thread clearance over pitch", case.clearance / pitch),
        "tapped_ratio": (
            "Diameter of the tapped thread over that of the bolt",
            case.tapped_thread.diameter / diameter,
        ),
    }
    for name, (label, value) in proportions.items():
        sheet.add(name, label, value)
    return {name: value for name, (_, value) in proportions.items()}


def _enter_shares(case: TappedHoleCase, sheet: Sheet, proportions: Mapping[str, Any]) -> None:
    """Enter the fitted shares of the first two teeth, one of which is the largest of all."""
    shares = {}
    for tooth, approximates in ("first", "first_share"), ("second", None):
        name = f"calibrated_{tooth}_share"
        label = f"Share of the load on the {tooth} tooth, fitted to FEM"
        equation = sharing.EQUATIONS[tooth, case.family]
        shares[name] = sheet.quiet_equation(name, label, equation, approximates, **proportions)
    largest = max(shares, key=lambda name: shares[name])
    sheet.add(
        "calibrated_effective_length",
        "Effective length of engagement, fitted to FEM",
        case.screw.pitch / shares[largest],
        "m",
        approximates="effective_length",
        extrapolated=sheet.values[largest].extrapolated,
    )
