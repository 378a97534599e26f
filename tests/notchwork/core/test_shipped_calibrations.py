from runpy import run_path

import numpy as np
import pytest
from shapes import ROOT

from notchwork.core.calibration import read_calibration
from notchwork.core.calibrations import built_in
from notchwork.inputs.tables.reading import read_table
from notchwork.inputs.tables.usable_rows import Data
from notchwork.kinds.running import run_keys
from notchwork.studies.plan import read_plan

SHIPPED = {
    fit.equation: fit for fit in run_path(str(ROOT / "calibrations/rebuild.py"))["shipped"]()
}
FOLDERS = {fit.folder: fit for fit in SHIPPED.values()}


def test_every_built_in_calibration_has_its_study():
    assert {path.stem for path in built_in("any").parent.glob("*.json")} == set(SHIPPED)


def cases(names, is_long):
    return [pytest.param(name, marks=[pytest.mark.long] * is_long(name)) for name in names]


def has_many_coefficients(name):
    return len(read_calibration(built_in(name)).coefficients) > 10


@pytest.mark.parametrize("name", cases(SHIPPED, has_many_coefficients))
def test_refitting_the_table_gives_the_shipped_equation(name):
    stored, fresh = read_calibration(built_in(name)), SHIPPED[name].refit()
    assert fresh.ranges == stored.ranges
    # The checks count this error. The optimiser's own is far below a hundredth of it.
    assert fresh.cross_validated.largest == pytest.approx(stored.cross_validated.largest, rel=0.01)
    for key, coefficient in stored.coefficients.items():
        slack = 1e-3 * (coefficient.high - coefficient.low)  # the optimiser's, on another machine
        assert fresh.coefficients[key].value == pytest.approx(coefficient.value, abs=slack)


@pytest.mark.parametrize("name", SHIPPED)
def test_error_on_points_that_the_fit_never_saw(name):
    stored = read_calibration(built_in(name))
    promised = 0.02 if "shoulder" in name or "groove" in name else 0.05
    if name == "fitted-load-factor":
        # The manual says that it is rougher. Its cross-validation must then be a fair warning.
        promised = stored.cross_validated.largest
    if name == "fitted-lift-off-slip":
        promised = 0.1  # as the manual says
    assert np.abs(SHIPPED[name].unseen_errors(stored)).max() < promised


# Other folders, or the tests of their kinds, solve the same parts.
REPEATS = (
    "bolt",
    "bolt-lift-off",
    "yoke-new",
    "yoke-original",
    "yoke-original-radius",
    "shaft-keyway",
)


@pytest.mark.parametrize("folder", cases(FOLDERS, REPEATS.__contains__))
def test_recomputing_a_row_gives_the_table(folder):
    plan, target = read_plan(ROOT / "calibrations" / folder / "study.toml"), FOLDERS[folder].target
    table = read_table(ROOT / "calibrations" / folder / "study.csv", [target])
    data = Data(table, [table.column(target)])
    assert len(table.lines) == len(plan.changes)
    fresh = run_keys(plan.base | plan.changes[data.rows[-1]], plan.folder, fem=plan.fem)[target]
    stored = data.in_si(table.column(target), fresh.unit)[-1]
    error = data.numbers(table.column(f"{target}_error"))[-1] if plan.fem else 0
    assert fresh.value == pytest.approx(stored, rel=(fresh.error or 1e-9) + error)
