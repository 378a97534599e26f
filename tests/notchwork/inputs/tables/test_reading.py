"""Tables as people save them: every row and cell is understood, or reported."""

import csv
import io
import warnings
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import notchwork
from notchwork import InputError
from notchwork.inputs.tables.options import Options
from notchwork.inputs.tables.reading import read_table
from notchwork.inputs.tables.series import Channel, read_series
from notchwork.studies.plan import read_plan

FILES = Path(__file__).with_name("files")
BAR = {"kind": "u-groove", "large_diameter": "60 mm", "small_diameter": "40 mm", "radius": "4 mm"}
BODY = "name,load [N],size [mm]\na,10,1.5\nb,20,2.5\nc,30,3.5\n"
SEEDED = settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))


def numbers(table, name):
    return [table.number(table.column(name), row) for row in range(len(table.lines))]


@pytest.fixture
def text_file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return tmp_path / "table.csv"

    return write


@pytest.fixture
def workbook(tmp_path):
    def write(rows, change=lambda sheet: None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        change(book.active)
        book.save(tmp_path / "table.xlsx")
        return tmp_path / "table.xlsx"

    return write


def fit(name, **options):
    return notchwork.calibrate(FILES / name, "strain", "load,radius", **options)


def plan(path, **keys):
    return read_plan({"case": BAR, "rows": str(path), **keys})


def test_a_cell_shown_as_20_percent_is_as_20_percent_typed():
    study = read_plan(FILES / "percent.toml")
    found = notchwork.run(study.base | study.changes[0], fem=False)
    assert found.inputs["friction_scatter"] == 0.2


@pytest.mark.parametrize(
    ("heading", "value", "number_format", "expected"),
    [
        ("x [%]", 0.2, "0%", 20),
        ("x [%]", 20, "General", 20),
        ("x [%]", 20, '0"%"', 20),
        ("x", 0.2, "0.0 %", 0.2),
        ("x", 20, r"0\%", 0.2),
        ("x [m]", 4, '0.0" mm"', 0.004),
        ("x [N]", 1250, "#,##0.00;[Red]-#,##0.00", 1250),
        ("x [N]", 1250, '#,##0" €"', 1250),
    ],
)
def test_number_formats(workbook, heading, value, number_format, expected):
    path = workbook(
        [[heading], [value]], lambda s: setattr(s["A2"], "number_format", number_format)
    )
    assert numbers(read_table(path, ["x"]), "x") == [expected]


def test_a_format_that_shows_thousands_is_refused(workbook):
    path = workbook([["x [kN]"], [5000]], lambda s: setattr(s["A2"], "number_format", "0.0,"))
    with pytest.raises(InputError, match=r"line 2: .* in thousands"):
        numbers(read_table(path, ["x"]), "x")


def test_a_merged_cell_counts_in_each_of_its_rows(workbook):
    rows = [["large_diameter [mm]", "radius [mm]"], [50, 1], [None, 2], [None, 3]]
    changes = plan(workbook(rows, lambda sheet: sheet.merge_cells("A2:A3"))).changes
    assert [change.get("large_diameter") for change in changes] == ["50.0 mm", "50.0 mm", None]


def test_hidden_rows_are_pointed_out(workbook):
    path = workbook([["x"], [1], [2]], lambda s: setattr(s.row_dimensions[3], "hidden", True))
    assert "hides were read too (3)" in read_table(path, ["x"]).warnings[0]


def with_stored_values(path, replacements):
    """The workbook as a spreadsheet saves it, with the values of its formulas."""
    with zipfile.ZipFile(path) as source:
        members = {name: source.read(name).decode() for name in source.namelist()}
    with zipfile.ZipFile(path, "w") as target:
        for name, text in members.items():
            text = text.replace("<v />", "<v></v>").replace("<v/>", "<v></v>")
            for old, new in replacements.items():
                text = text.replace(old, new)
            target.writestr(name, text)
    return path


def test_formulas_with_stored_values(workbook):
    rows = [["x", "y"], [1, "=A2*2"], [3, '=""'], ["=SUM(A2:A3)"]]
    stored = {
        "A2*2</f><v>": "A2*2</f><v>2",
        "A3)</f><v>": "A3)</f><v>4",
        '<c r="B3"': '<c r="B3" t="str"',
    }
    table = read_table(with_stored_values(workbook(rows), stored), ["x", "y"])
    assert numbers(table, "y") == [2, None]
    assert [(row.line, row.reason) for row in table.skipped] == [(4, "a summary")]


def test_the_sheet_is_chosen_where_several_suit(workbook):
    def add_sheet(sheet):
        other = sheet.parent.create_sheet("Run 2")
        other.append(["radius [mm]"])
        other.append([2])

    path = workbook([["radius [mm]"], [1]], add_sheet)
    with pytest.raises(InputError, match='sheet = "Sheet"'):
        plan(path)
    assert (
        plan(path, sheet="run 2").changes == plan(path, sheet=2).changes == [{"radius": "2.0 mm"}]
    )
    with pytest.raises(InputError, match="use one of Sheet, Run 2"):
        plan(path, sheet="Run 3")


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ("formula.toml", r"line \d: radius is '=.*no stored value"),
        ("na.toml", r"line \d: radius is '#N/A'"),
        ("rows-footer.toml", "line 3: radius is '#N/A'"),
    ],
)
def test_a_study_refuses_a_cell_whose_value_is_lost(study, message):
    with pytest.raises(InputError, match=message):
        read_plan(FILES / study)


@pytest.mark.parametrize("footer", ["Checked and approved", "Checked and approved,", "By:,A. N."])
def test_a_study_skips_a_footer_and_says_so(text_file, footer):
    found = plan(text_file(f"title,radius [mm]\nShaft one,2\n{footer}\n"))
    assert found.changes == [{"title": "Shaft one", "radius": "2.0 mm"}]
    assert "1 row was skipped: line 3 (a footer" in found.warnings[0]


def test_cases_called_min_and_max_are_data_unless_they_sum_up(text_file):
    cases = "title,radius [mm]\nbase,\nnominal,2\nmin,1\nmax,3\n"
    assert len(plan(text_file(cases)).changes) == 4
    assert len(plan(text_file(cases.replace("base,\n", "") + "Max,3\nMean,2\n")).changes) == 3


def test_a_study_says_where_the_base_value_stands_in_for_a_word(text_file):
    assert "line 3 (radius is 'NaN')" in plan(text_file("radius [mm]\n2\nNaN\n")).warnings[0]


def test_summary_rows_are_left_out_of_a_fit(cli):
    found = fit("cal-footer-stats.csv")
    assert found.coefficients == fit("cal-00ref.csv").coefficients
    assert found.coefficients["radius"].value == pytest.approx(-0.395, abs=5e-4)  # three digits
    assert found.rows_left_out == {"the row is a summary": 4}
    out = cli("calibrate", FILES / "cal-footer-stats.csv", "--target", 5, "--inputs", "3,4").out
    assert "4 where the row is a summary (lines 10, 11, 12, 13)" in out


@pytest.mark.parametrize(
    "label",
    [
        *("Mean", "AVERAGE:", "Mean value", "Std. Dev.", "STDEV", "Standard deviation", "Min."),
        *("Maximum", "Subtotal", "Series A Total", "Total of all", "Median", "Mittelwert"),
        *("Standardabweichung", "Zwischensumme", "Moyenne", "Écart-type", "Promedio", "Media"),
        *("Desviación estándar", "平均値", "標準偏差", "最大", "合计", "Среднее", "Mean (n = 3)"),
    ],
)
def test_a_summary_row(text_file, label):
    table = read_table(text_file(f"{BODY}{label},20,2.5\nd,40,4.5\n"), ["load", "size"])
    assert numbers(table, "load") == [10, 20, 30, 40]
    assert [row.line for row in table.skipped] == [5]


@pytest.mark.parametrize(
    "label", ["# 6", "#6", "#A1", "Mini", "Maxwell", "Summit 2", "Sample 4", "**A 4**"]
)
def test_a_specimen_is_data(text_file, label):
    assert len(read_table(text_file(f"{BODY}{label},40,4.5\n"), ["load", "size"]).lines) == 4


def test_specimens_with_a_hash_are_fitted():
    assert fit("cal-hash-id.csv").coefficients == fit("cal-00ref.csv").coefficients


@pytest.mark.parametrize(
    "row", ["# gauge changed", "// d,40,4.5", "# d,40,4.5", "Series B", BODY[:23]]
)
def test_remarks_between_rows_are_skipped_and_named(text_file, row):
    table = read_table(text_file(f"{BODY}{row}\ne,50,5.5\n"), ["load", "size"])
    assert numbers(table, "load") == [10, 20, 30, 50]
    assert "line 5" in table.remarks[0]


def test_a_second_table_in_other_units_is_refused(text_file):
    table = read_table(text_file(f"{BODY}name,load [kN],size [m]\ne,5,5\n"), ["load", "size"])
    with pytest.raises(InputError, match="line 5"):
        numbers(table, "load")


def test_a_point_that_may_group_thousands_is_named():
    (warning,) = fit("cal-tab-thousands.csv").warnings
    assert "1.250 may hold a decimal point, or mean 1250" in warning
    grouped = fit("cal-tab-thousands.csv", decimal=",")
    assert grouped.ranges[0].low == 1250
    assert not grouped.warnings


def test_hundreds_beside_such_points_are_refused(text_file):
    with pytest.raises(InputError, match='decimal = ","'):
        read_table(text_file("a\tb\n950\t1\n1.250\t2\n"), ["a", "b"])


@pytest.mark.parametrize("unit", ["µε", "microstrain", "mV/V", "V", "cycles"])
def test_any_unit_of_a_fitted_column_is_saved_and_read_back(text_file, tmp_path, unit):
    text = (FILES / "gauge-microstrain.csv").read_text(encoding="utf-8").replace("µε", unit)
    found = notchwork.calibrate(text_file(text), "strain", "radius")
    assert found.save(tmp_path / "fit") == []
    case = BAR | {"calibration": str(tmp_path / "fit/calibration.json")}
    in_table_units = found.coefficients["C"].value * 4 ** found.coefficients["radius"].value
    scale = 1e-6 if unit in ("µε", "microstrain") else 1
    value = notchwork.run(case, fem=False).number("calibrated_strain")
    assert value == pytest.approx(scale * in_table_units)


def test_letters_that_no_font_has_give_one_plain_warning(tmp_path, monkeypatch):
    monkeypatch.setattr("notchwork.plotting.fonts._installed_fonts", list)
    found = notchwork.calibrate(FILES / "cal-japanese.csv", "応力", "荷重")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", DeprecationWarning)  # between libraries; users see none
        (message,) = found.save(tmp_path)
    assert "install a font" in message


@pytest.mark.parametrize(("encoding", "word"), [("cp1252", "Prüfung"), ("cp932", "試験")])
def test_a_guessed_encoding_gets_a_warning(text_file, tmp_path, encoding, word):
    assert word in read_table(text_file(f"{word}\n{BODY}", encoding), ["load"]).warnings[0]
    assert not read_table(text_file(f"{word}\n{BODY}"), ["load"]).warnings
    keys = "".join(f'{name} = "{value}"\n' for name, value in (BAR | {"title": word}).items())
    (tmp_path / "case.toml").write_text(keys, encoding=encoding)
    assert "save it as UTF-8" in notchwork.run(tmp_path / "case.toml", fem=False).warnings[0]


def test_too_many_rows_are_refused_before_they_are_parsed(text_file, monkeypatch):
    monkeypatch.delattr("notchwork.inputs.tables.reading.split_lines")
    with pytest.raises(InputError, match="over 200 rows"):
        read_table(text_file("x\n" + "1\n" * 5000), ["x"], Options(most_rows=200))


def test_an_unclosed_quotation_mark_does_not_swallow_rows(text_file):
    with pytest.raises(InputError, match="line 2 is not CSV"):
        read_table(text_file('x,y,note\n1,2,"six\n3,4,\n5,6,\n7,8,\n'), ["x", "y"])


@SEEDED
@given(
    rows=st.lists(st.tuples(*[st.integers(-(10**7), 10**7)] * 2), min_size=2, max_size=6),
    delimiter=st.sampled_from(",;\t|"),
    comma=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    preamble=st.integers(0, 80),
    units_row=st.booleans(),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    footer=st.sampled_from([[], ["Mean", "1", "2"], ["Checked by nobody"]]),
)
def test_a_table_in_many_forms_reads_back_the_same(
    text_file, rows, delimiter, comma, encoding, newline, preamble, units_row, quoting, footer
):
    values = [[f"{number / 100:.2f}" for number in row] for row in rows]
    header = [["Name", "Load", "Size"], ["", "kN", "µm"]]
    if not units_row:
        header = [["name", "load [kN]", "size (µm)"]]
    body = [["a", *(v.replace(".", ",") if comma else v for v in row)] for row in values]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=newline, quoting=quoting)
    writer.writerows([*[["Setting", "7"]] * preamble, *header, *body, footer])
    table = read_table(text_file(text.getvalue(), encoding), ["load", "size"])
    assert numbers(table, "load") == [float(row[0]) for row in values]
    assert numbers(table, "size") == [float(row[1]) for row in values]
    assert table.column("load").unit == "kN"
    assert len(table.skipped) == bool(footer)


PIECES = [
    *("x", "y", "x [s]", "y [N]", "1", "2.5", "1,500", "-9999", "1e999", "nan", "10:15:00", "mm"),
    *(",", ",", ";", "\t", " ", "\n", "\n", "\n", '"', "#", "#N/A", "Mean", "%", "(", "µ", "\x00"),
]


@settings(SEEDED, max_examples=500)
@given(
    start=st.sampled_from(["", "x,y\n", "x [s];y [N]\n1;2\n2;3\n", "x y\n", "PK\x03\x04"]),
    pieces=st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=30),
    names=st.sampled_from([("x", "y"), ("1 [s]", "2 [N]")]),
)
def test_any_text_gives_numbers_or_an_input_error(tmp_path, start, pieces, names):
    path = tmp_path / "any.csv"
    path.write_bytes((start + "".join(pieces)).encode(errors="replace"))
    channels = {"x": Channel(names[0], "s", -1e9, 1e9), "y": Channel(names[1], "N", -1e9, 1e9)}
    for read in (
        lambda: numbers(read_table(path, names), names[1]),
        lambda: list(read_series(path, channels, Options(), "bridge").values["y"]),
    ):
        try:
            found = read()
        except InputError:
            continue
        assert all(number is None or abs(number) < float("inf") for number in found)
