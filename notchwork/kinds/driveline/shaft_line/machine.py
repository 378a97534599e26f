"""From a case's keys to the models of its line, its engine and its clutch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.arrays import Floats
from models.shaftline import clutch, division, excitation, friction, shafts
from models.shaftline.drive import Clutch, Drive
from models.shaftline.line import Gear, Inertia, Line, Shaft, assemble
from models.shaftline.response import Forcing
from notchwork.inputs.errors import InputError
from notchwork.inputs.tables.series import Series
from notchwork.kinds.driveline.shaft_line import curves
from notchwork.kinds.driveline.shaft_line.engine import engine_of, usual_highest_order
from notchwork.kinds.driveline.shaft_line.keys import LineCase
from notchwork.kinds.driveline.shaft_line.line_keys import MOST_ELEMENTS, ShaftKeys
from notchwork.kinds.driveline.shaft_line.messages import rpm

MOST_STATIONS = 300
MOST_WITH_CLUTCH = 80
MOST_WORK = 1e11  # speeds × orders × stations³, which is about a minute
_QUICK_WORK = 3e9  # more is not spent on making the elements finer than they must be
_FINE, _COARSE = 0.001, 0.01  # the error in frequency that is aimed at, and the most allowed
_ROUND_OFF = 1e-9
_CRAWL = 0.01  # of max_speed; it stands in for a min_speed of 0
_LEAST_SPEED = 1e-3  # rad/s; a slower line is at rest
_ANY_SPEEDS = 1.0, 2.0  # rad/s, for a case in which nothing follows the speed
_LEAST_SLIP = 1e-6  # of max_speed


def _shaft(keys: ShaftKeys, elements: int) -> Shaft:
    stiffness, inertia = keys.stiffness or 0.0, 0.0
    if keys.length and keys.diameter:
        size = keys.length, keys.diameter, keys.bore
        stiffness = shafts.torsional_stiffness(keys.shear_modulus, *size)
        inertia = shafts.own_inertia(keys.density, *size)
    loss = shafts.loss_factor(keys.relative_damping)
    return Shaft(keys.label, keys.start, keys.end, stiffness, keys.damping, loss, inertia, elements)


@dataclass(frozen=True, eq=False)
class Machine:
    """A case's models, each built when it is first needed."""

    case: LineCase

    @cached_property
    def shafts(self) -> tuple[ShaftKeys, ...]:
        """The keys of the shafts and of the elastic meshes, in the order of the line's shafts."""
        return self.case.springs()

    def assembled(self, elements: Sequence[int], *, locked: bool = False) -> Line:
        """The line with so many `elements` in each shaft, and its clutch `locked` or sliding."""
        case = self.case
        gears = [Gear(gear.start, gear.end, gear.ratio) for gear in case.gears]
        ends = (case.clutch.start, case.clutch.end) if case.clutch else None
        springs = [_shaft(*pair) for pair in zip(self.shafts, elements, strict=True)]
        return assemble(
            [Inertia(keys.name, keys.moment, keys.damping) for keys in case.inertias],
            springs[: len(case.shafts)],
            [*gears, Gear(*ends, 1.0)] if ends and locked else gears,
            clutch=None if locked else ends,
            damping_ratio=case.damping_ratio,
            reference=self.reference,
            meshes=springs[len(case.shafts) :],
        )

    @property
    def reference(self) -> str:
        """The inertia whose speed the case's speeds are."""
        return self.case.engine.cylinders[0] if self.case.engine else self.case.inertias[0].name

    @property
    def _most_stations(self) -> int:
        return MOST_WITH_CLUTCH if self.case.clutch else MOST_STATIONS

    @cached_property
    def _rough(self) -> Line:
        """The line with the elements that the case gives, and one where it gives none."""
        case = self.case
        elements = [shaft.elements or 1 for shaft in self.shafts]
        stations = len(case.inertias) + sum(elements) - len(elements)
        if stations > self._most_stations:
            raise InputError(
                f"inertias and the shafts' elements make {stations} stations, and the limit is "
                f"{self._most_stations}{' with a clutch' if case.clutch else ''}; use fewer"
            )
        line = self.assembled(elements)
        cylinders = case.engine.cylinders if case.engine else ()
        for name in cylinders:
            if abs(line.ratios[name] - 1) > _ROUND_OFF:
                raise InputError(
                    f"engine.cylinders names {name!r}, which turns {line.ratios[name]:.4g} times "
                    "as fast as cylinder 1; keep the cylinders on one crankshaft"
                )
        propellers = [case.propeller.inertia] if case.propeller else []
        for name in self.reference, *cylinders, *propellers:
            if not line.sides[0] @ line.angles[name]:
                raise InputError(
                    f"{name!r} lies behind the clutch, but the engine (or the first inertia) and "
                    "the propeller belong to its driving side; check clutch.from and clutch.to, "
                    "and list a driving inertia first"
                )
        for place, torque in enumerate(case.torques, 1):
            follows = torque.order or torque.speed_exponent
            if follows and not line.sides[0] @ line.angles[torque.inertia]:
                raise InputError(
                    f"torques[{place}] follows the speed, but {torque.inertia!r} lies behind the "
                    "clutch, where the speed is held; give its frequency and a constant amplitude"
                )
        return line

    @cached_property
    def line(self) -> Line:
        """The line, with the elements that its shafts need. Its clutch, if it has one, slides."""
        case, line = self.case, self._rough
        is_open = [shaft.elements is None for shaft in self.shafts]
        most = quick = self._most_stations
        if self.is_forced:
            # Each order may meet a few modes, and each such speed is solved too.
            orders = len(self.forcing(line).orders)
            solves = (case.speed_steps + 10 * orders) * orders
            most = min(most, int((MOST_WORK / solves) ** (1 / 3)))
            quick = min(most, int((_QUICK_WORK / solves) ** (1 / 3)))
        is_free = not (self.is_forced or case.clutch)
        excited = max([self.highest_excited_frequency, *(t.frequency for t in case.transients)])
        for _ in range(max(case.modes, 1)):  # more elements can bring more modes to show
            shown = float(line.modes.frequencies[: max(case.modes, 1)].max(initial=0.0))
            aims = [
                division.Aim(
                    {_FINE: max(excited, shown if is_free else 0.0), _COARSE: shown}, quick
                ),
                division.Aim({_COARSE: max(excited, shown)}, quick),
                division.Aim({_COARSE: excited or shown}, most),
            ]
            elements = division.choose(line.shafts, is_open, len(case.inertias), aims)
            elements = [min(count, MOST_ELEMENTS) for count in elements]
            has_all_modes = len(line.modes.frequencies) >= case.modes
            if elements == [shaft.elements for shaft in line.shafts]:
                break
            line = self.assembled(elements)
            if has_all_modes:
                break
        return line

    @cached_property
    def locked(self) -> Line:
        """The line with its clutch stuck."""
        return self.assembled([shaft.elements for shaft in self.line.shafts], locked=True)

    @property
    def lines(self) -> list[Line]:
        """The line; and, if it has a clutch, the line with that stuck."""
        return [self.line, self.locked] if self.case.clutch else [self.line]

    @property
    def has_speeds(self) -> bool:
        """Whether the case has a running range. Torques of a fixed frequency need none."""
        return self.case.max_speed is not None

    @cached_property
    def speed_range(self) -> tuple[float, float]:
        """The lowest and the highest speed that are solved [rad/s].

        Nothing vibrates at rest, so a range from 0 starts at a crawl, below every resonance.
        """
        low, high = self.case.min_speed, self.case.max_speed
        if low is None or high is None:
            return _ANY_SPEEDS
        if low >= _LEAST_SPEED:
            return low, high
        low = _CRAWL * high
        if self.is_forced and (order := self.forcing(self.line).orders.max()):
            lowest = min(line.modes.frequencies.min(initial=np.inf) for line in self.lines)
            low = min(low, float(lowest / order) / 2)
        return low, high

    @property
    def rated_speed(self) -> float:
        """The speed of the maximum continuous rating [rad/s]."""
        return self.case.rated_speed or self.case.max_speed or _ANY_SPEEDS[1]

    @cached_property
    def is_forced(self) -> bool:
        """Whether an engine, a propeller or another torque excites any shaft."""
        return bool(self.shafts and self.forcing(self._rough).sources)

    @cached_property
    def highest_excited_frequency(self) -> float:
        """The highest angular frequency of any steady excitation [rad/s], or 0."""
        if not self.is_forced:
            return 0.0
        forcing = self.forcing(self._rough)
        return float(max(forcing.orders * (self.case.max_speed or 0) + forcing.fixed_frequencies))

    @cached_property
    def frequency_error(self) -> float:
        """The share by which the elements may raise an excited resonance; at most 1 %.

        Coarser elements get a warning in place of a larger allowance.
        """
        highest = self.highest_excited_frequency
        errors = [shafts.frequency_error(shaft, highest) for shaft in self.line.shafts]
        return min(max(errors, default=0.0), _COARSE)

    @property
    def dropped_orders(self) -> Floats:
        """The engine's orders that only its max_order leaves out."""
        keys = self.case.engine
        assert keys
        assert self.engine
        orders = excitation.engine_orders(keys.strokes, usual_highest_order(keys))
        return np.asarray(orders[orders > self.engine.orders[-1]])

    @cached_property
    def pressure_table(self) -> Series | None:
        """What the engine's pressure_curve holds, if the case has one."""
        keys = self.case.engine
        if not (keys and keys.pressure_curve):
            return None
        return curves.read_pressures(keys.pressure_curve, keys, self.case.decimal)

    @cached_property
    def friction_table(self) -> Series | None:
        """What friction.table holds, if the case has one."""
        keys = self.case.friction
        if not (keys and keys.table):
            return None
        return curves.read_friction(keys.table, keys, self.case.decimal)

    @cached_property
    def engine(self) -> excitation.Engine | None:
        """The engine, if the case has one."""
        return engine_of(self.case.engine, self.pressure_table) if self.case.engine else None

    def forcing(self, line: Line) -> Forcing:
        """All steady excitation on a `line`, the sliding or the locked one. The engine is first."""
        sources = [self.engine.source(line)] if self.engine else []
        damping = np.zeros_like(line.mass)
        if keys := self.case.propeller:
            propeller = excitation.Propeller(
                keys.inertia,
                keys.blades,
                keys.power,
                self.rated_speed,
                keys.excitation,
                keys.damping_factor,
            )
            sources += propeller.sources(line)
            damping = propeller.damping(line)
        torques = [
            excitation.HarmonicTorque(
                torque.inertia,
                torque.amplitude,
                torque.order or 0.0,
                math.tau * (torque.frequency or 0.0),
                torque.phase,
                torque.speed_exponent,
            )
            for torque in self.case.torques
        ]
        sources += excitation.harmonic_sources(line, torques, self.rated_speed)
        return Forcing(line, sources, damping)

    @cached_property
    def friction(self) -> friction.Exponential | friction.Measured:
        """The clutch's friction against slip."""
        keys = self.case.friction
        assert keys
        if keys.static and keys.sliding and keys.decay_slip:
            return friction.Exponential(keys.static, keys.sliding, keys.decay_slip, keys.slope)
        assert keys.table
        assert self.friction_table
        slips, coefficients = curves.friction_curve(keys.table, self.friction_table)
        return friction.Measured(slips.tolist(), coefficients.tolist())

    @cached_property
    def drive(self) -> Drive | None:
        """The line with its clutch and the control, if it has a clutch."""
        keys, line = self.case.clutch, self.line
        if not keys:
            return None
        generator = keys.generator or keys.end
        if not line.sides[1] @ line.angles[generator]:
            raise InputError(
                f"clutch.generator is {generator!r}, which lies before the clutch; "
                "name an inertia on its driven side"
            )
        lever = keys.faces * float(clutch.friction_radius(keys.inner_radius, keys.outer_radius))
        control = keys.held_speed, keys.power, keys.gain, keys.integral_time, keys.lag
        part = Clutch(keys.start, keys.end, self.friction, lever, generator, *control)
        drive = Drive(line, part, self.forcing(line).speed_damping, keys.governor_time)
        self._check_slip(drive)
        return drive

    def _check_slip(self, drive: Drive) -> None:
        top, curve = self.speed_range[1], self.friction
        slip = drive.slip(top)
        if drive.locking_speed > top * (1 - _LEAST_SLIP):
            raise InputError(
                f"clutch.held_speed is {rpm(drive.clutch.held_speed)}, so the clutch slides only "
                f"above {rpm(drive.locking_speed)}, but max_speed is {rpm(top)}; "
                "check both, and the gears"
            )
        if isinstance(curve, friction.Measured) and slip > curve.slips[-1] * (1 + _ROUND_OFF):
            raise InputError(
                f"friction.table ends at a slip of {rpm(curve.slips[-1])}, but max_speed makes "
                f"{rpm(slip)}; extend the table, or lower max_speed"
            )
        if min(curve(share * slip) for share in np.linspace(0, 2, 200)) <= 0:
            raise InputError(
                f"friction.slope takes the friction to 0 before a slip of {rpm(2 * slip)}, which "
                "a vibration can reach; give a gentler slope, or a table"
            )
