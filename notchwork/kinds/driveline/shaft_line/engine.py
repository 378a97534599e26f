"""From the keys of an engine to its torques, with all cylinders firing or with one that fails."""

from collections.abc import Sequence

import numpy as np

from models.arrays import Complexes, Floats
from models.shaftline import excitation
from models.shaftline.line import Line
from notchwork.inputs.errors import InputError
from notchwork.inputs.tables.series import Series
from notchwork.kinds.driveline.shaft_line import curves
from notchwork.kinds.driveline.shaft_line.load_keys import EngineKeys, HarmonicKeys

_DEFAULT_HARMONICS = 24  # of the working cycle
_HIGHEST_ORDER = 48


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


def usual_highest_order(keys: EngineKeys) -> float:
    """The highest order of the engine with these `keys`, but for its max_order."""
    if keys.harmonics:
        return min(max(row.order for row in keys.harmonics), _HIGHEST_ORDER)
    return _DEFAULT_HARMONICS * 2 / keys.strokes


def engine_of(keys: EngineKeys, pressures: Series | None) -> excitation.Engine:
    """The engine with these `keys`, and the table of `pressures` if they name one."""
    highest = keys.max_order or usual_highest_order(keys)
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


def misfiring_sources(
    keys: EngineKeys, engine: excitation.Engine, line: Line
) -> list[excitation.Source]:
    """An `engine`'s torques on a `line`, for each cylinder that its `keys` let misfire."""
    remaining = None
    if keys.compression_ratio and keys.charge_pressure:
        rod_ratio = keys.stroke / 2 / keys.rod_length
        remaining = excitation.compression_harmonics(
            keys.compression_ratio, keys.charge_pressure, keys.strokes, rod_ratio, engine.orders
        )
        remaining = np.where(engine.gas.any(axis=0), remaining, 0)  # only the orders that are given
    places = [keys.firing_order.index(number) for number in keys.misfiring]
    return [engine.misfiring(line, place, remaining) for place in places]
