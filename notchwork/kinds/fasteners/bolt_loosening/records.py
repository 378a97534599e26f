"""Reads a user's loosening tests, and finds the critical slip at each tested preload."""

import math
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats
from models.fasteners import records
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.tables.options import Options
from notchwork.inputs.tables.series import Channel, read_series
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


def read_records(case: LooseningCase, sheet: Sheet, first_share: float) -> list[Series]:
    """The records of the `case` by rising preload.

    Args:
        case: The joint.
        sheet: Gets a warning about `test_critical_slips` for each flaw in a file.
        first_share: The share of the preload on the nut's first tooth.
    """
    by_preload: dict[float, list[LooseningTest]] = {}
    for record in case.records:
        by_preload.setdefault(record.preload, []).append(_read(record, case.decimal, sheet))
    return [
        _series(case, first_share, preload, by_preload[preload]) for preload in sorted(by_preload)
    ]


def _read(record: Record, decimal: str | None, sheet: Sheet) -> LooseningTest:
    channels = {
        "cycles": Channel(record.cycles_column, None, 0, math.inf, role="counter"),
        "preload": Channel(record.column, "N", -math.inf, math.inf),
    }
    options = Options(record.decimal or decimal, record.sheet)
    samples = read_series(record.file, channels, options, "leave out")
    known = {notice.text for notice in sheet.notices}  # several records may share one file
    flaws = [text for text in samples.warnings if text not in known]
    sheet.warn_each(Code.SUSPECT_DATA, flaws, about="test_critical_slips")
    for text in samples.notes:
        sheet.note(text)
    cycles, preloads = samples.values["cycles"], samples.values["preload"]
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
            f"{where}: the beam equation gives their critical slip of "
            f"{format_quantity(knee.slip, 'm')} "
            "only with a negative head compliance; check shank_length, free_thread_length and "
            "head_friction, or give that slip as measured_critical_slip"
        )
    return Series(preload, tests, knee, float(compliance))
