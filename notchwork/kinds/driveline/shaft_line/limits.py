"""What each shaft may carry."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline import iacs, shafts
from notchwork.core.checks import Basis
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.shaft_line.line_keys import ShaftKeys
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.notches import Kt, enter_fatigue_limit, enter_kt

_ROUND_OFF = 1e-9


class Stress(NamedTuple):
    """A vibratory stress and its limit [Pa], and what they rest on."""

    demand: float
    capacity: float
    basis: Basis


def section_modulus(shaft: ShaftKeys) -> float | None:
    """Torque over nominal shear stress [m³], if the `shaft` has a diameter."""
    return shafts.section_modulus(shaft.diameter, shaft.bore) if shaft.diameter else None


def has_limit(shaft: ShaftKeys) -> bool:
    """Whether the case limits the vibratory torque or stress of a `shaft`."""
    return bool(shaft.permissible_torque or shaft.permissible_stress or shaft.tensile_strength)


@dataclass(frozen=True, eq=False)
class Limits:
    """Permissible vibratory torques [N·m]; infinite where the case gives no limit.

    The methods take reference `speeds` [rad/s], and give a table by speed and shaft. The
    `fatigue_limits` are nominal stress amplitudes [Pa].
    """

    machine: Machine
    kts: list[Kt]
    fatigue_limits: list[float | None]

    def by_torque(self, speeds: Floats) -> Floats:
        """The shafts' own limits of torque."""
        row = [shaft.permissible_torque or np.inf for shaft in self.machine.shafts]
        return np.tile(row, (len(speeds), 1))

    def by_stress(self, speeds: Floats) -> Floats:
        """The shafts' limits of stress, with the error of each Kt counted against them."""
        own = self._by_own_stress([kt.highest for kt in self.kts])
        return np.asarray(np.minimum(own, self._by_class(speeds)))

    def by_heat(self, speeds: Floats) -> Floats:
        """The permissible power losses [W], and not torques."""
        row = [shaft.permissible_power_loss or np.inf for shaft in self.machine.shafts]
        return np.tile(row, (len(speeds), 1))

    @property
    def allowed_losses(self) -> Floats:
        """Each shaft's power loss [W] that just passes, with the required safety factor."""
        return np.asarray(self.by_heat(np.zeros(1))[0] / self.machine.case.required_safety_factor)

    def allowed(self, speeds: Floats) -> Floats:
        """The torques that just pass every check, with the required safety factor."""
        least = np.minimum(self.by_torque(speeds), self.by_stress(speeds))
        return np.asarray(least / self.machine.case.required_safety_factor)

    def continuous(self, speeds: Floats) -> Floats:
        """The least limit for running at a speed, with no margin."""
        own = self._by_own_stress([kt.value for kt in self.kts])
        return np.asarray(
            np.minimum(self.by_torque(speeds), np.minimum(own, self._by_class(speeds)))
        )

    def transient(self, speeds: Floats) -> Floats:
        """The limit for passing through a speed. Only IACS UR M68 gives one."""
        factors = np.array([shaft.design_factor or 1.0 for shaft in self.machine.shafts])
        return iacs.transient_limit(self._by_class(speeds), factors)  # type: ignore[return-value]

    def stress(self, place: int, speed: float, torque: float) -> Stress:
        """The stress that a `torque` gives in the shaft at a `place`, against its lower limit."""
        shaft = self.machine.shafts[place]
        modulus = section_modulus(shaft)
        assert modulus
        kt = self.kts[place].highest
        by_class = self._by_class(np.array([speed]))[0, place] / modulus
        fatigue = self.fatigue_limits[place] or np.inf
        if shaft.permissible_stress and shaft.permissible_stress / kt <= min(by_class, fatigue):
            basis: Basis = "calibrated" if shaft.shoulder_diameter else "published"
            return Stress(kt * torque / modulus, shaft.permissible_stress, basis)
        if fatigue < by_class:
            return Stress(torque / modulus, fatigue, "standard")
        return Stress(torque / modulus, by_class, "published")

    def _by_own_stress(self, kts: list[float]) -> Floats:
        torques = []
        for shaft, kt, fatigue in zip(self.machine.shafts, kts, self.fatigue_limits, strict=True):
            nominal = min((shaft.permissible_stress or np.inf) / kt, fatigue or np.inf)
            torques.append(nominal * (section_modulus(shaft) or np.inf))
        return np.array(torques)

    def _by_class(self, speeds: Floats) -> Floats:
        case = self.machine.case
        # Records may come with no rated speed; the limit is lowest at that speed.
        ratios = speeds / self.machine.rated_speed if case.max_speed else np.ones(len(speeds))
        table = np.full((len(speeds), len(self.machine.shafts)), np.inf)
        for place, shaft in enumerate(self.machine.shafts):
            if shaft.tensile_strength and shaft.design_factor and shaft.diameter:
                stress = iacs.continuous_limit(
                    shaft.tensile_strength, shaft.design_factor, shaft.diameter, ratios
                )
                table[:, place] = stress * shafts.section_modulus(shaft.diameter, shaft.bore)
        return table


def enter_limits(machine: Machine, sheet: Sheet) -> Limits:
    """Enter a `machine`'s Kts and fatigue limits, and warn where a limit is stretched."""
    kts = [enter_kt(shaft, sheet) for shaft in machine.shafts]
    pairs = zip(machine.shafts, kts, strict=True)
    fatigue_limits = [enter_fatigue_limit(shaft, kt, sheet) for shaft, kt in pairs]
    _warn_of_class_limits(machine, sheet)
    return Limits(machine, kts, fatigue_limits)


def _warn_of_class_limits(machine: Machine, sheet: Sheet) -> None:
    case = machine.case
    classed = [shaft for shaft in case.shafts if shaft.design_factor]
    for shaft in classed:
        if (strength := shaft.tensile_strength or 0) > iacs.CARBON_STEEL_STRENGTH:
            sheet.warn(
                Code.OUT_OF_RANGE,
                f"tensile_strength of {shaft.label} is {format_quantity(strength, 'Pa')}; "
                "IACS UR M68 counts over 600 MPa only for intermediate shafts of alloy steel",
                about=f"utilisation.{shaft.label}",
            )
    if not (classed and case.max_speed):
        return
    sheet.note(
        "The limits after IACS UR M68 were not checked against its text; confirm them with your "
        "class.",
        main=True,
    )
    ratio = case.max_speed / machine.rated_speed
    if ratio > iacs.HIGHEST_SPEED_RATIO + _ROUND_OFF:
        sheet.warn(
            Code.OUT_OF_RANGE,
            f"max_speed is {ratio:.3g} times rated_speed, but the limits of IACS UR M68 "
            f"end at {iacs.HIGHEST_SPEED_RATIO} times",
            about=f"utilisation.{classed[0].label}",
        )


def names_behind_stress_limits(machine: Machine) -> list[str]:
    """The results on which a `machine`'s limits of stress rest, for finding the doubts."""
    entries = machine.shafts
    names = [
        f"kt.{shaft.label}" for shaft in entries if shaft.permissible_stress or shaft.yield_strength
    ]
    return names + [f"utilisation.{shaft.label}" for shaft in entries]
