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
from notchwork.kinds.driveline.shaft_line import curves
from notchwork.kinds.driveline.shaft_line.keys import EngineKeys, HarmonicKeys, LineCase, ShaftKeys
from notchwork.kinds.driveline.shaft_line.messages import rpm

MOST_STATIONS, MOST_WITH_CLUTCH = 300, 80
_DEFAULT_HARMONICS, _HIGHEST_ORDER = 24, 48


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
        name, table = f"engine.harmonics[{place}]", tables.setdefault(row.speed or 0.0, {})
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


def _engine(keys: EngineKeys, decimal: str | None) -> excitation.Engine:
    listed = max(row.order for row in keys.harmonics) if keys.harmonics else None
    highest = keys.max_order or listed or _DEFAULT_HARMONICS * 2 / keys.strokes
    orders = excitation.engine_orders(keys.strokes, min(max(highest, 1), _HIGHEST_ORDER))
    if keys.pressure_curve:
        found = curves.pressure_curves(keys.pressure_curve, keys.strokes, decimal)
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
            [Inertia(keys.name, keys.inertia, keys.damping) for keys in case.inertias],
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
        """With its clutch, if it has one, sliding."""
        case, line = self.case, self._line(locked=False)
        cylinders = case.engine.cylinders if case.engine else ()
        for name in cylinders:
            if abs(line.ratios[name] - 1) > 1e-9:
                raise InputError(
                    f"engine.cylinders names {name!r}, which turns {line.ratios[name]:.4g} times "
                    "as fast as cylinder 1; keep the cylinders on one crankshaft"
                )
        for name in self.reference, *cylinders, *([p.inertia] if (p := case.propeller) else []):
            if not line.sides[0] @ line.angles[name]:
                raise InputError(
                    f"{name!r} lies behind the clutch, but the engine (or the first inertia) and "
                    "the propeller belong to its driving side; check clutch.from and clutch.to, "
                    "and list a driving inertia first"
                )
        return line

    @cached_property
    def locked(self) -> Line:
        """With its clutch stuck."""
        return self._line(locked=True)

    @property
    def speed_range(self) -> tuple[float, float]:
        """The lowest and the highest speed."""
        assert self.case.min_speed
        assert self.case.max_speed
        return self.case.min_speed, self.case.max_speed

    @property
    def rated_speed(self) -> float:
        """The speed of the maximum continuous rating."""
        return self.case.rated_speed or self.speed_range[1]

    @cached_property
    def engine(self) -> excitation.Engine | None:
        """If the case has one."""
        return _engine(self.case.engine, self.case.decimal) if self.case.engine else None

    def forcing(self, line: Line) -> Forcing:
        """The engine and the propeller on the sliding or the locked line."""
        sources, damping = [self.engine.source(line)] if self.engine else [], 0 * line.mass
        if keys := self.case.propeller:
            propeller = excitation.Propeller(
                keys.inertia,
                keys.blades,
                keys.power,
                self.rated_speed,
                keys.excitation,
                keys.damping_factor,
            )
            sources, damping = sources + propeller.sources(line), propeller.damping(line)
        return Forcing(line, sources, damping)

    @cached_property
    def friction(self) -> friction.Exponential | friction.Measured:
        """The clutch's curve."""
        keys = self.case.friction
        assert keys
        if keys.static and keys.sliding and keys.decay_slip:
            return friction.Exponential(keys.static, keys.sliding, keys.decay_slip, keys.slope)
        assert keys.table
        slips, coefficients = curves.friction_table(keys.table, self.case.decimal)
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
        if drive.locking_speed > top * (1 - 1e-6):
            raise InputError(
                f"clutch.held_speed is {rpm(drive.clutch.held_speed)}, so the clutch slides only "
                f"above {rpm(drive.locking_speed)}, but max_speed is {rpm(top)}; "
                "check both, and the gears"
            )
        if isinstance(curve, friction.Measured) and slip > curve.slips[-1] * (1 + 1e-9):
            raise InputError(
                f"friction.table ends at a slip of {rpm(curve.slips[-1])}, but max_speed makes "
                f"{rpm(slip)}; extend the table, or lower max_speed"
            )
        if min(curve(share * slip) for share in np.linspace(0, 2, 200)) <= 0:
            raise InputError(
                f"friction.slope takes the friction to 0 before a slip of {rpm(2 * slip)}, which "
                "a vibration can reach; give a gentler slope, or a table"
            )
