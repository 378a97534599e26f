"""What each shaft may carry."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Floats
from models.notches import fitted
from models.shaftline import iacs, shafts
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.shaft_line.keys import ShaftKeys
from notchwork.kinds.driveline.shaft_line.machine import Machine


def section_modulus(keys: ShaftKeys) -> float | None:
    """Torque over nominal shear stress [m³], if the shaft has a diameter."""
    return shafts.section_modulus(keys.diameter, keys.bore) if keys.diameter else None


@dataclass(frozen=True, eq=False)
class Limits:
    """Permissible vibratory torques, by speed and shaft; infinite where the case gives none."""

    machine: Machine
    kts: list[float]

    def continuous(self, speeds: Floats) -> Floats:
        """For running at a speed."""
        return self._table(speeds, transient=False)

    def transient(self, speeds: Floats) -> Floats:
        """For passing through it. Only IACS UR M68 gives such a limit."""
        return self._table(speeds, transient=True)

    def _table(self, speeds: Floats, *, transient: bool) -> Floats:
        entries, ratios = self.machine.case.shafts, speeds / self.machine.rated_speed
        table = np.full((len(entries), len(speeds)), np.inf)
        for row, keys, kt in zip(table, entries, self.kts, strict=True):
            modulus, factor = section_modulus(keys) or np.inf, keys.design_factor
            if keys.tensile_strength and factor and keys.diameter:
                stress = iacs.continuous_limit(keys.tensile_strength, factor, keys.diameter, ratios)
                row[:] = modulus * (iacs.transient_limit(stress, factor) if transient else stress)
            if not transient:
                by_stress = (keys.permissible_stress or np.inf) * modulus / kt
                row[:] = np.minimum(row, min(keys.permissible_torque or np.inf, by_stress))
        return table.T


def enter_limits(machine: Machine, sheet: Sheet) -> Limits:
    """Enter each shoulder's Kt, and say where a limit is stretched."""
    kts = []
    for keys in machine.case.shafts:
        kt, name = 1.0, keys.label
        if keys.shoulder_diameter:
            kt = sheet.equation(
                f"kt.{name}",
                "Of its shoulder in torsion, fitted to FEM",
                fitted.EQUATIONS["shoulder", "torsion"],
                kind="shoulder-fillet",  # the part that the fit was made for
                large_diameter=keys.shoulder_diameter,
                small_diameter=keys.diameter,
                radius=keys.fillet_radius,
            )
            if not kt < 100:
                raise InputError(
                    f"the shoulder of {name} lies far outside the range of the fitted Kt; "
                    "check shoulder_diameter and fillet_radius"
                )
            if keys.bore:
                sheet.warn(
                    Code.MODEL_LIMIT,
                    f"kt.{name} is that of a solid shaft, but this has a bore",
                    about=f"kt.{name}",
                )
        kts.append(kt)
        if (strength := keys.tensile_strength or 0) > iacs.CARBON_STEEL_STRENGTH:
            sheet.warn(
                Code.OUT_OF_RANGE,
                f"tensile_strength of {name} is {format_quantity(strength, 'Pa')}; IACS UR M68 "
                "counts over 600 MPa only for intermediate shafts of alloy steel",
                about=f"utilisation.{name}",
            )
    case = machine.case
    if case.max_speed and any(keys.tensile_strength for keys in case.shafts):
        sheet.note(
            "The limits after IACS UR M68 were not checked against its own text; "
            "confirm them with your class's rules."
        )
        if (ratio := case.max_speed / machine.rated_speed) > iacs.HIGHEST_SPEED_RATIO + 1e-9:
            sheet.warn(
                Code.OUT_OF_RANGE,
                f"max_speed is {ratio:.3g} times rated_speed, but the limits of IACS UR M68 "
                f"end at {iacs.HIGHEST_SPEED_RATIO}",
                about="utilisation",
            )
    return Limits(machine, kts)
