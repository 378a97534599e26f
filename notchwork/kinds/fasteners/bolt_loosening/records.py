"""A user's loosening tests: from preload against cycles to the critical slip and the law of kw."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fem.arrays import Floats
from models.fasteners import records
from models.fasteners.loosening import Beam, Law
from notchwork.core.notices import Code
from notchwork.core.schema import File, Force, Length, Table, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.columns import Data
from notchwork.inputs.errors import InputError
from notchwork.inputs.spreadsheets import read_table
from notchwork.inputs.units import express, format_quantity
from notchwork.kinds.fasteners.common import KW_UNIT
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Record(Table):
    """One test at one amplitude."""

    file: File = key('a CSV or xlsx file with the columns "cycles" and "preload [kN]"')
    preload: Force = key("to which the bolt was tightened")
    slip: Length = key("of the plates, from peak to peak")
    column: str = key("the preload's column, if it has another name", "preload")


class _Test(NamedTuple):
    record: Record
    cycles: Floats
    preloads: Floats
    rate: float


class _Series(NamedTuple):
    preload: float
    tests: list[_Test]
    knee: records.Knee
    compliance: float


def _read(record: Record) -> _Test:
    table = read_table(record.file, ["cycles", record.column])
    columns = table.column("cycles"), table.column(record.column)
    data = Data(table, columns)
    cycles, preloads = data.numbers(columns[0]), data.in_si(columns[1], "N")
    try:
        rate = records.loosening_rate(cycles, preloads)
    except ValueError as error:
        raise InputError(f"records: {record.file}: {error}; leave it out") from None
    if not 0.5 < preloads.max() / record.preload < 1.5:
        raise InputError(
            f"records: {record.file} reaches {format_quantity(preloads.max(), 'N')}, but its preload is "
            f"{format_quantity(record.preload, 'N')}; check that, and the column's unit"
        )
    return _Test(record, cycles, preloads, rate)


def analyse(
    given: Sequence[Record], beam: Beam, friction: float, share: float, preload: float, sheet: Sheet
) -> Law:
    """Enter each preload's critical slip and kw, and the law through them."""
    tests, found = [_read(record) for record in given], []
    for preload in sorted({record.preload for record in given}):
        own = sorted((t for t in tests if t.record.preload == preload), key=lambda t: t.record.slip)
        try:
            knee = records.knee(*np.array([(t.record.slip, t.rate) for t in own]).T)
        except ValueError as error:
            raise InputError(f"records at {format_quantity(preload, 'N')}: {error}") from None
        compliance = float(beam.head_compliance(knee.slip, preload, friction, share))
        if not compliance > 0:
            raise InputError(
                f"records at {format_quantity(preload, 'N')}: Eq. 1 gives their critical slip of "
                f"{format_quantity(knee.slip, 'm')} with no positive kw; check lengths and head_friction"
            )
        found.append(_Series(preload, own, knee, compliance))
    preloads, compliances = np.array([(s.preload, s.compliance) for s in found]).T
    law = records.fit_law(preloads, compliances)
    sheet.add("test_preloads", "The preloads of the records", preloads, "N")
    sheet.add("test_critical_slips", "The knee at each", [s.knee.slip for s in found], "m")
    sheet.add("test_head_compliances", "The kw that Eq. 1 needs for each", compliances, KW_UNIT)
    sheet.add("fitted_head_compliance", "kw above the transition", law.compliance, KW_UNIT)
    sheet.add("fitted_transition_preload", "Below it, kw falls as 1/F", law.transition, "N")
    if not preloads[0] < law.transition < preloads[-1]:
        sheet.warn(
            Code.MODEL_LIMIT, "the records show only one branch of kw; the other is not known"
        )
    if not preloads[0] <= preload <= preloads[-1]:
        sheet.warn(Code.MODEL_LIMIT, "preload lies outside the preloads of the records")
    sheet.exhibits.add_chart("records", partial(_draw_records, found))
    sheet.exhibits.add_chart("records_fit", partial(_draw_fit, found, law, beam, friction, share))
    return law


def _draw_records(found: list[_Series], figure: "Figure", system: str) -> None:
    for axes, series in zip(panels(figure, len(found)), found, strict=True):
        for test in series.tests:
            axes.plot(
                test.cycles,
                express(test.preloads, "N", system),
                label=format_quantity(test.record.slip, "m", system),
            )
        axes.axvspan(*records.WINDOW, color="0.9", zorder=0)
        axes.set(
            title=format_quantity(series.preload, "N", system),
            xlabel="cycles",
            ylabel=axis_label("preload", "N", system),
        )
        axes.legend(title="slip", fontsize=7)


def _draw_fit(
    found: list[_Series],
    law: Law,
    beam: Beam,
    friction: float,
    share: float,
    figure: "Figure",
    system: str,
) -> None:
    rates, compliance, slip = panels(figure, 3)
    for number, series in enumerate(found):
        slips, colour = np.array([test.record.slip for test in series.tests]), f"C{number}"
        heights = express(np.array([test.rate for test in series.tests]), "N", system)
        rates.plot(
            express(slips, "m", system),
            heights,
            "o",
            color=colour,
            label=format_quantity(series.preload, "N", system),
        )
        corners = np.array([slips[0], series.knee.slip, slips[-1]])
        lines = np.maximum(
            np.polyval(series.knee.low, corners), np.polyval(series.knee.high, corners)
        )
        rates.plot(express(corners, "m", system), express(lines, "N", system), color=colour)
    rates.set(
        xlabel=axis_label("slip", "m", system), ylabel=axis_label("loss per cycle", "N", system)
    )
    tested = np.array([series.preload for series in found])
    forces = np.linspace(0.8 * tested[0], 1.1 * tested[-1], 200)
    constant = beam.critical_slip(forces, friction, share, law.compliance)
    slip.plot(
        express(forces, "N", system), express(constant, "m", system), "C7--", label="constant kw"
    )
    for axes, name, unit, points, line in [
        (compliance, "kw", KW_UNIT, [s.compliance for s in found], law(forces)),
        (
            slip,
            "critical slip",
            "m",
            [s.knee.slip for s in found],
            beam.critical_slip(forces, friction, share, law(forces)),
        ),
    ]:
        axes.plot(express(forces, "N", system), express(line, unit, system), label="two branches")
        axes.plot(
            express(tested, "N", system),
            express(np.array(points), unit, system),
            "o",
            label="tests",
        )
        axes.set(
            xlabel=axis_label("preload", "N", system),
            ylabel=axis_label(name, unit, system),
            ylim=(0, None),
        )
    for axes in rates, compliance, slip:
        axes.legend(fontsize=8)
