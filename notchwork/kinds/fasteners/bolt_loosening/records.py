"""Reads a user's loosening tests, and finds the critical slip at each tested preload."""

from typing import NamedTuple

import numpy as np

from fem.arrays import Floats
from models.fasteners import records
from notchwork.inputs.errors import InputError
from notchwork.inputs.tables.reading import read_table
from notchwork.inputs.tables.usable_rows import Data
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase, Record

# A record's highest reading must be this near to its stated preload, or a unit is wrong.
_PRELOAD_MISMATCH = 0.5


class LooseningTest(NamedTuple):
    """One test at one `slip` [m]: its `preloads` [N] against `cycles`, and their `rate` of loss."""

    slip: float
    cycles: Floats
    preloads: Floats
    rate: float


class Series(NamedTuple):
    """The tests at one `preload` [N], their knee, and the kw [1/(N·m)] that Eq. 1 needs for it."""

    preload: float
    tests: list[LooseningTest]
    knee: records.Knee
    compliance: float


def read_series(case: LooseningCase, first_share: float) -> list[Series]:
    """The case's records by rising preload. `first_share` is that of the nut's first tooth."""
    by_preload: dict[float, list[LooseningTest]] = {}
    for record in case.records:
        by_preload.setdefault(record.preload, []).append(_read(record))
    return [
        _series(case, first_share, preload, by_preload[preload]) for preload in sorted(by_preload)
    ]


def _read(record: Record) -> LooseningTest:
    table = read_table(record.file, ["cycles", record.column])
    columns = table.column("cycles"), table.column(record.column)
    data = Data(table, columns)
    cycles = data.numbers(columns[0])
    preloads = data.in_si(columns[1], "N")
    try:
        rate = records.loosening_rate(cycles, preloads)
    except ValueError as error:
        raise InputError(f"records: {record.file}: {error}; leave it out") from None
    if not abs(preloads.max() / record.preload - 1) < _PRELOAD_MISMATCH:
        raise InputError(
            f"records: {record.file} reaches {format_quantity(preloads.max(), 'N')}, but its "
            f"preload is {format_quantity(record.preload, 'N')}; check that, and the column's unit"
        )
    return LooseningTest(record.slip, cycles, preloads, rate)


def _series(
    case: LooseningCase, first_share: float, preload: float, tests: list[LooseningTest]
) -> Series:
    tests = sorted(tests, key=lambda test: test.slip)
    where = f"records at {format_quantity(preload, 'N')}"
    slips = np.array([test.slip for test in tests])
    rates = np.array([test.rate for test in tests])
    try:
        knee = records.knee(slips, rates)
    except ValueError as error:
        raise InputError(f"{where}: {error}") from None
    compliance = case.beam.head_compliance(knee.slip, preload, case.head_friction, first_share)
    if not compliance > 0:
        raise InputError(
            f"{where}: Eq. 1 gives their critical slip of {format_quantity(knee.slip, 'm')} "
            "only with a negative head compliance; check shank_length, free_thread_length and "
            "head_friction, or give that slip as measured_critical_slip"
        )
    return Series(preload, tests, knee, float(compliance))
