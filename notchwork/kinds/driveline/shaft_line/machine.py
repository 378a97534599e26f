"""From a case's keys to the models of its line, its engine and its clutch."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.arrays import Complexes, Floats
from models.shaftline import clutch, excitation, friction, shafts
from models.shaftline.drive import Clutch, Drive
from models.shaftline.line import Gear, Inertia, Line, Shaft, assemble
from models.shaftline.response import Forcing
from notchwork.inputs.errors import InputError
from notchwork.inputs.tables.series import Series
from notchwork.kinds.driveline.shaft_line import curves
from notchwork.kinds.driveline.shaft_line.keys import LineCase
from notchwork.kinds.driveline.shaft_line.line_keys import ShaftKeys
from notchwork.kinds.driveline.shaft_line.load_keys import EngineKeys, HarmonicKeys
from notchwork.kinds.driveline.shaft_line.messages import rpm

MOST_STATIONS = 300
MOST_WITH_CLUTCH = 80
_DEFAULT_HARMONICS = 24  # of the working cycle
_HIGHEST_ORDER = 48
_LARGEST_FREQUENCY_ERROR = 0.01
_ROUND_OFF = 1e-9
_CRAWL = 0.01  # of max_speed; it stands in for a min_speed of 0
_LEAST_SPEED = 1e-3  # rad/s; a slower line is at rest
_LEAST_SLIP = 1e-6  # of max_speed


def _shaft(keys: ShaftKeys) -> Shaft:
    stiffness, inertia = keys.stiffness or 0.0, 0.0
    if keys.length and keys.diameter:
        size = keys.length, keys.diameter, keys.bore
        stiffness = shafts.torsional_stiffness(keys.shear_modulus, *size)
        inertia = shafts.own_inertia(keys.density, *size)
    loss = shafts.loss_factor(keys.relative_damping)
    return Shaft(
        keys.label, keys.start, keys.end, stiffness, keys.damping, loss, inertia, keys.elements
    )


def _tabulated(
    rows: Sequence[HarmonicKeys], strokes: int, orders: Floats
) -> dict[float, Complexes]:
    tables: dict[float, dict[float, complex]] = {}
    for place, row in enumerate(rows, 1):
        name = f"engine.harmonics[{place}]"
        table = tables.setdefault(row.speed or 0.0, {})
        if row.order * strokes / 2 % 1 or row.order > _HIGHEST_ORDER:
            raise InputError(
                f"{name}.order is {row.order:g}; with {strokes} strokes give a multiple of "
                f"{2 / strokes:g}, up to {_HIGHEST_ORDER}"
            )
        if row.order in table:
            raise InputError(f"{name} repeats order {row.order:g}; keep one of the rows")
        table[row.order] = complex(row.cosine, -row.sine)
    if len(tables) > 1 and (0.0 in tables or len({frozenset(t) for t in tables.values()}) > 1):
        raise InputError(
            "engine.harmonics is for several speeds; give every row its speed, "
            "and every speed the same orders"
        )
    return {
        speed: np.array([table.get(order, 0j) for order in orders])
        for speed, table in sorted(tables.items())
    }


def _usual_highest_order(keys: EngineKeys) -> float:
    if keys.harmonics:
        return min(max(row.order for row in keys.harmonics), _HIGHEST_ORDER)
    return _DEFAULT_HARMONICS * 2 / keys.strokes


def _engine(keys: EngineKeys, pressures: Series | None) -> excitation.Engine:
    highest = keys.max_order or _usual_highest_order(keys)
    orders = excitation.engine_orders(keys.strokes, min(max(highest, 1), _HIGHEST_ORDER))
    if keys.pressure_curve and pressures:
        found = curves.pressure_curves(keys.pressure_curve, pressures, keys.strokes)
        rod_ratio = keys.stroke / 2 / keys.rod_length
        gas = {
            speed: excitation.gas_harmonics(*curve, keys.strokes, rod_ratio, orders)
            for speed, curve in found.items()
        }
    else:
        gas = _tabulated(keys.harmonics or (), keys.strokes, orders)
    count = len(keys.cylinders)
    return excitation.Engine(
        [keys.cylinders[number - 1] for number in keys.firing_order],
        keys.firing_angles or excitation.even_firing_angles(keys.strokes, count),
        keys.bore,
        keys.stroke,
        keys.rod_length,
        keys.reciprocating_mass,
        orders,
        np.array(list(gas)),
        np.array(list(gas.values())),
    )


@dataclass(frozen=True, eq=False)
class Machine:
    """A case's models, each built when it is first needed."""

    case: LineCase

    def _line(self, *, locked: bool) -> Line:
        case = self.case
        stations = len(case.inertias) + sum(shaft.elements - 1 for shaft in case.shafts)
        if stations > (most := MOST_WITH_CLUTCH if case.clutch else MOST_STATIONS):
            raise InputError(
                f"inertias and the shafts' elements make {stations} stations, and the limit is "
                f"{most}{' with a clutch' if case.clutch else ''}; use fewer"
            )
        gears = [Gear(gear.start, gear.end, gear.ratio) for gear in case.gears]
        ends = (case.clutch.start, case.clutch.end) if case.clutch else None
        return assemble(
            [Inertia(keys.name, keys.moment, keys.damping) for keys in case.inertias],
            [_shaft(keys) for keys in case.shafts],
            [*gears, Gear(*ends, 1.0)] if ends and locked else gears,
            clutch=None if locked else ends,
            damping_ratio=case.damping_ratio,
            reference=self.reference,
        )

    @property
    def reference(self) -> str:
        """The inertia whose speed the case's speeds are."""
        return self.case.engine.cylinders[0] if self.case.engine else self.case.inertias[0].name

    @cached_property
    def line(self) -> Line:
        """The line. Its clutch, if it has one, slides."""
        case, line = self.case, self._line(locked=False)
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
        return line

    @cached_property
    def locked(self) -> Line:
        """The line with its clutch stuck."""
        return self._line(locked=True)

    @cached_property
    def speed_range(self) -> tuple[float, float]:
        """The lowest and the highest speed that are solved [rad/s].

        Nothing vibrates at rest, so a range from 0 starts at a crawl, below every resonance.
        """
        low, high = self.case.min_speed, self.case.max_speed
        assert high
        if low and low >= _LEAST_SPEED:
            return low, high
        low = _CRAWL * high
        if self.is_forced:
            lines = [self.line, self.locked] if self.case.clutch else [self.line]
            lowest = min(line.modes.frequencies.min(initial=np.inf) for line in lines)
            low = min(low, float(lowest / self.forcing(self.line).orders.max()) / 2)
        return low, high

    @property
    def rated_speed(self) -> float:
        """The speed of the maximum continuous rating [rad/s]."""
        assert self.case.max_speed
        return self.case.rated_speed or self.case.max_speed

    @cached_property
    def is_forced(self) -> bool:
        """Whether an engine or a propeller excites any shaft."""
        return bool(self.case.shafts and self.forcing(self.line).sources)

    @cached_property
    def highest_excited_frequency(self) -> float:
        """The highest order at max_speed, as an angular frequency [rad/s]; 0 with no excitation."""
        if not self.is_forced:
            return 0.0
        return float(self.forcing(self.line).orders.max()) * self.speed_range[1]

    @cached_property
    def frequency_error(self) -> float:
        """The share by which the elements may raise an excited resonance; at most 1 %.

        Coarser elements get a warning in place of a larger allowance.
        """
        highest = self.highest_excited_frequency
        errors = [shafts.frequency_error(shaft, highest) for shaft in self.line.shafts]
        return min(max(errors, default=0.0), _LARGEST_FREQUENCY_ERROR)

    @property
    def dropped_orders(self) -> Floats:
        """The engine's orders that only its max_order leaves out."""
        keys = self.case.engine
        assert keys
        assert self.engine
        orders = excitation.engine_orders(keys.strokes, _usual_highest_order(keys))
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
        return _engine(self.case.engine, self.pressure_table) if self.case.engine else None

    def forcing(self, line: Line) -> Forcing:
        """The engine and the propeller on a `line`: the sliding or the locked one."""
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
