"""Logger exports: their layouts, and the samples that the instrument got wrong."""

import datetime

import numpy as np
import openpyxl
import pytest

from notchwork import InputError
from notchwork.inputs.tables.options import Options
from notchwork.inputs.tables.series import Channel, read_series

STEP = 0.0125
CHANNELS = {
    "time": Channel("time", "s", -1e10, 1e10, role="axis"),
    "torque": Channel("torque", "N*m", -1e12, 1e12, role="vibration"),
}
HEADER = "time [s],torque [kN*m]"


def signal(count):
    times = STEP * np.arange(count)
    noise = np.random.default_rng(0).normal(0, 0.05, count)
    return times, (9 + np.sin(2 * np.pi * 5.75 * times) + noise).round(2)


def lines_of(count=400):
    return [f"{time:.4f},{torque:.2f}" for time, torque in zip(*signal(count), strict=True)]


@pytest.fixture
def read(tmp_path):
    def call(lines, channels=CHANNELS, repair="bridge", end="\n"):
        (tmp_path / "log.csv").write_text("\n".join(lines) + end, encoding="utf-8")
        return read_series(tmp_path / "log.csv", channels, Options(), repair)

    return call


def assert_is_the_signal(series, count):
    times, torques = signal(count)
    np.testing.assert_allclose(series.values["time"], times, atol=1e-9)  # round-off
    np.testing.assert_allclose(series.values["torque"], 1e3 * torques, rtol=1e-12)
    assert series.warnings == ()


# 30,000 rows reach the fast parser; 400 do not.
@pytest.mark.parametrize("count", [400, 30_000])
@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (";", ","), ("\t", "."), ("  ", ".")])
def test_both_parsers_give_the_same_samples(read, count, delimiter, mark):
    lines = [line.replace(",", delimiter).replace(".", mark) for line in [HEADER, *lines_of(count)]]
    series = read(lines)
    assert_is_the_signal(series, count)
    assert series.lines.tolist() == list(range(2, count + 2))


def test_odd_rows_deep_in_a_long_file_are_found(read):
    lines = [f"{line},ok" for line in lines_of(30_000)]
    lines[20_000:20_000] = ["# marker", "", f"{HEADER},state"]
    series = read([f"{HEADER},state", *lines, "Mean,9.00"])
    assert_is_the_signal(series, 30_000)
    assert "3 rows were skipped: line 20002" in series.notes[0]
    lines[25_000] = "312,5,9,43,ok"
    with pytest.raises(InputError, match="line 25002 has 5 cells"):
        read([f"{HEADER},state", *lines])


@pytest.mark.parametrize("count", [400, 5000])
@pytest.mark.parametrize("form", ["%H:%M:%S.%f", "%Y-%m-%d %H:%M:%S.%f", "%m/%d/%Y %I:%M:%S.%f %p"])
def test_clock_time_runs_on_past_midnight(read, form, count):
    start = datetime.datetime(2026, 3, 4, 23, 59, 58)
    rows = [
        f"{start + datetime.timedelta(seconds=time):{form}},{torque}"
        for time, torque in zip(*signal(count), strict=True)
    ]
    assert_is_the_signal(read(["time,torque [kN*m]", *rows]), count)


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [HEADER.split(","), *np.transpose(signal(400)).tolist()]:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    assert_is_the_signal(read_series(tmp_path / "log.xlsx", CHANNELS, Options(), "bridge"), 400)


@pytest.mark.parametrize(
    ("header", "time", "torque"),
    [
        ([], "1 [s]", "2 [kN*m]"),
        (["Rig 7", "Rate,80", "t [s],CH1 [kN*m]"], "1", "2"),
        (["Rig 7", "t,CH1", "s,kNm", "ID a,ID b"], "1", "2"),
        (["Zeit,Moment"], "zeit [s]", "moment [kNm]"),
    ],
)
def test_columns_by_name_or_number(read, header, time, torque):
    channels = {
        "time": CHANNELS["time"]._replace(column=time),
        "torque": CHANNELS["torque"]._replace(column=torque),
    }
    assert_is_the_signal(read([*header, *lines_of()], channels), 400)


@pytest.mark.parametrize(
    "reading",
    ["-9999", "9999.9", "32767", "9.9e37", "-1000000", "", "NaN", "OVER", "#N/A", "0", "57.3"],
)
@pytest.mark.parametrize("row", [200, 3900])
def test_one_bad_reading_is_bridged_and_named(read, reading, row):
    lines = lines_of(4000)
    lines[row] = f"{STEP * row:.4f},{reading}"
    series = read([HEADER, *lines])
    assert f"line {row + 2}: torque" in series.warnings[0]
    assert len(series.lines) == 4000
    assert series.values["torque"][row] == pytest.approx(
        500 * signal(4000)[1][[row - 1, row + 1]].sum()
    )


@pytest.mark.parametrize("reading", ["-9999", "0"])
def test_a_long_dropout_is_left_out(read, reading):
    lines = lines_of()
    lines[100:130] = [f"{STEP * row:.4f},{reading}" for row in range(100, 130)]
    series = read([HEADER, *lines])
    assert len(series.lines) == 370
    assert "lines 102, 103" in series.warnings[0]


def test_a_curve_refuses_a_bad_reading(read):
    with pytest.raises(InputError, match="line 402: torque holds a logger's code"):
        read([HEADER, *lines_of(), "5,-9999"], repair="refuse")


def test_a_curve_may_step_to_a_round_million(read):
    series = read(["time [s],torque [N*m]", "0,0", "0.1,1000000", "0.2,0"], repair="refuse")
    assert series.values["torque"].tolist() == [0, 1e6, 0]


def test_a_true_reading_of_9999_and_a_step_are_kept(read):
    times, torques = signal(400)
    torques = 1e3 * torques + np.where(times > 2, 20_000, 0)
    torques[np.abs(torques - 9999).argmin()] = 9999
    series = read(
        [
            "time [s],torque [N*m]",
            *(f"{t:.4f},{v:.0f}" for t, v in zip(times, torques, strict=True)),
        ]
    )
    assert series.warnings == ()


@pytest.mark.parametrize("last", ["5.00", "5.0000,9", "5.0000,9.4"])
def test_a_last_line_that_is_cut_short(read, last):
    series = read([HEADER, *lines_of(), last], end="")
    assert len(series.lines) == 400
    assert "line 402 is cut short" in series.warnings[0]


def test_a_whole_last_line_needs_no_line_break(read):
    assert_is_the_signal(read([HEADER, *lines_of()], end=""), 400)


def test_a_counter_that_starts_again_is_refused(read):
    channels = CHANNELS | {"time": CHANNELS["time"]._replace(role="counter")}
    with pytest.raises(InputError, match="line 402: time starts again"):
        read([HEADER, *lines_of(), *lines_of()], channels)


def test_a_clipped_vibration_is_pointed_out(read):
    times, torques = signal(400)
    rows = [f"{t:.4f},{min(v, 9.6):.2f}" for t, v in zip(times, torques, strict=True)]
    assert "true peaks may be higher" in read([HEADER, *rows]).warnings[0]
