"""The conditions and the ranges that the rows of a fitted table cover."""

from collections.abc import Mapping, Sequence

import numpy as np

from fem.arrays import Floats
from models import Equation
from notchwork.core.calibration import Bounds
from notchwork.core.schema import MeshedCase, quantity_of
from notchwork.inputs.columns import Data
from notchwork.inputs.spreadsheets import Column
from notchwork.kinds.registry import kinds

_INCIDENTAL = {*MeshedCase.model_fields, "youngs_modulus"}  # keys whose range is not recorded


def conditions(
    data: Data, target: Column, names: Sequence[str] | None
) -> tuple[dict[str, tuple[Floats, str]], dict[str, tuple[str, ...]]]:
    """The inputs under which a sweep's table was computed.

    Args:
        data: The table's usable rows.
        target: The fitted column, which is left out.
        names: The keys that are wanted, or None for all.

    Returns:
        Each numeric key's values with their SI unit, and each other key's words.
    """
    named = data.table.find("kind")
    found = {str(named.cells[row]) for row in data.rows} if named else set()
    numbers: dict[str, tuple[Floats, str]] = {}
    words = {"kind": tuple(sorted(found))} if found and found <= set(kinds()) else {}
    for kind in words.get("kind", ()):
        for name, field in kinds()[kind].schema.model_fields.items():
            column, quantity = data.table.find(name), quantity_of(field)
            wanted = name not in _INCIDENTAL and (names is None or name in names)
            if not wanted or not column or column is target:
                continue
            if not quantity:
                words[name] = tuple(sorted({str(column.cells[row]) for row in data.rows}))
            elif np.isfinite(values := data.in_si(column, quantity.unit)).all():
                numbers[name] = values, quantity.unit
    return numbers, words


def covered(
    values: Mapping[str, tuple[Floats, str]], equation: Equation | None
) -> tuple[Bounds, ...]:
    """The range of each input, from its `values` with their SI unit.

    If the `equation` is proportional to a load, that has no bounds. If it is free of size, lengths
    are bounded as ratios.
    """
    scale, load = (equation.scale, equation.load) if equation else (None, None)
    found = []
    for name, (numbers, unit) in values.items():
        if name in (scale, load):
            continue
        per = scale if unit == "m" else None
        shares = numbers / values[per][0] if per else numbers
        found.append(
            Bounds(name, per, float(shares.min()), float(shares.max()), "" if per else unit)
        )
    return tuple(found)
