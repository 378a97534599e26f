"""Threads, grades, words and loosening records as people type and log them."""

import openpyxl
import pytest
from shapes import ROOT

import notchwork
from notchwork.kinds.running import read_keys

FILES = ROOT / "tests/notchwork/inputs/tables/files"
LOOSENING = ROOT / "examples/bolt-loosening.toml"
TAPPED = ROOT / "examples/tapped-hole.toml"
SERVICE = {"preload": "18 kN", "slip": "0.1 mm"}


def run(path, **keys):
    return notchwork.run(path, fem=False, overrides=keys)


@pytest.mark.parametrize("path", [LOOSENING, TAPPED], ids=["loosening", "tapped"])
@pytest.mark.parametrize(
    ("typed", "meant"),
    [(10.9, "10.9"), ("a2 70", "A2-70"), ("SAE Grade 5", "SAE 5"), ("astm A325", "A325")],
)
def test_a_class_is_read_in_any_form(path, typed, meant):
    assert run(path, bolt_class=typed).inputs["bolt_class"] == meant


@pytest.mark.parametrize("typed", ["A320", "A2-60", "8.9", "8", "grade 8.2", "A4"])
def test_no_other_class_is_suggested(typed):
    with pytest.raises(notchwork.InputError, match=r"bolt_class is .*use one of 4\.6, "):
        run(TAPPED, bolt_class=typed)


def test_a_class_is_doubtful_outside_the_sizes_of_its_standard():
    assert run(LOOSENING, bolt_class="9.8").verdict.status == "pass"
    assert run(LOOSENING, bolt_class="9.8", thread="M20").verdict.status == "doubtful"


def test_words_in_any_case_and_spelling():
    result = run(TAPPED, material="Aluminum", shear_strength="150 MPa", clamped_model="CONE")
    assert result.inputs["material"] == "aluminium"
    assert result.inputs["clamped_model"] == "cone"


def test_a_fully_threaded_screw_bends_more_than_one_with_a_shank():
    threaded = run(LOOSENING, shank_length="0 mm", free_thread_length="18 mm", slip="0.05 mm")
    assert threaded.verdict.status == "pass"
    for name in "critical_slip", "safe_critical_slip":
        assert threaded.number(name) > run(LOOSENING).number(name)
    with pytest.raises(notchwork.InputError, match="both zero"):
        run(LOOSENING, shank_length="0 mm", free_thread_length="0 mm")


def with_record(**changes):
    """The clean case, with changes to the one record that has a file of its own."""
    records = read_keys(FILES / "loos-00ref.toml")["records"]
    changed = [r | changes if r["file"] == "loos-00ref.csv" else r for r in records]
    return run(FILES / "loos-00ref.toml", records=changed, **SERVICE)


@pytest.fixture(scope="module")
def clean():
    result = run(FILES / "loos-00ref.toml", **SERVICE)
    assert result.verdict.status == "pass"
    assert result.warnings == ()
    return result.number("critical_slip")


def test_a_dropout_is_left_out_and_puts_the_check_in_doubt(clean):
    result = run(FILES / "loos-9999.toml", **SERVICE)
    # The lost reading's own noise of 10 N moves the result a little; the dropout would add 21 %.
    assert result.number("critical_slip") == pytest.approx(clean, rel=0.002)
    assert "loos-9999.csv, line" in result.warnings[0]
    assert result.checks["loosening_by_slip"].doubts == (result.warnings[0],)
    assert result.verdict.status == "doubtful"


def test_semicolons_with_decimal_points_are_read_or_name_a_key_that_exists(clean):
    path = FILES / "loos-semicolon-point.toml"
    with pytest.raises(notchwork.InputError, match=r'decimal = "\."'):
        run(path, **SERVICE)
    assert run(path, decimal=".", **SERVICE).number("critical_slip") == clean
    assert (
        with_record(file="loos-semicolon-point.csv", decimal=".").number("critical_slip") == clean
    )


def test_columns_and_sheets_are_chosen_by_name_or_number(tmp_path, clean):
    rows = [line.split(",") for line in (FILES / "loos-00ref.csv").read_text().splitlines()[1:]]
    book = openpyxl.Workbook()
    for sheet, share in (book.active, 0.9), (book.create_sheet("second run"), 1):
        sheet.append(["Force", "Count"])
        for cycle, preload in rows:
            sheet.append([share * float(preload), int(cycle)])
    book.save(tmp_path / "log.xlsx")
    file = str(tmp_path / "log.xlsx")
    for keys in (
        {"sheet": 2, "column": "1 [kN]", "cycles_column": 2},
        {"sheet": "Second run", "column": "force [kN]", "cycles_column": "count"},
    ):
        assert with_record(file=file, **keys).number("critical_slip") == pytest.approx(clean)


def test_a_counter_that_starts_again_is_refused(tmp_path):
    text = (FILES / "loos-00ref.csv").read_text()
    (tmp_path / "twice.csv").write_text(text + text.partition("\n")[2])
    with pytest.raises(notchwork.InputError, match=r"line \d+: cycles starts again"):
        with_record(file=str(tmp_path / "twice.csv"))
