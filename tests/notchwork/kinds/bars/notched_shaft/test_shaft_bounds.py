"""What a check takes without FEM is no milder than what FEM found in the calibrations' tables."""

import csv

import pytest
from shapes import ROOT

from models.notches import bounds, calibrated
from models.notches.proportions import Shape
from notchwork.core.calibration import read_calibration
from notchwork.core.calibrations import built_in

SIZES = "bore_diameter", "width", "depth", "length"


@pytest.mark.parametrize("table", ["study", "unseen"])
@pytest.mark.parametrize("notch", calibrated.FORMS)
def test_gradients_and_the_rule_for_adding_loads(notch, table):
    text = (ROOT / f"calibrations/shaft-{notch}/{table}.csv").read_text(encoding="utf-8-sig")
    for row in csv.DictReader(text.splitlines()):
        radius = float(row.get("radius [mm]") or float(row["hole_diameter [mm]"]) / 2) / 1e3
        sizes = (float(row.get(f"{key} [mm]") or 0) / 1e3 for key in SIZES)
        shape = Shape(notch, 0.1, 0.1, radius, *sizes)
        for peak in set(calibrated.peaks_of(notch)) - {"torsion_wall", "torsion_end"}:
            least = bounds.least_gradient(peak.partition("_")[0], shape)
            assert least <= float(row[f"gradient_{peak} [1/m]"]), peak
        rule = bounds.combination(shape)
        assert rule.overlap >= round(float(row["peak_overlap"]), 9)
        assert rule.direction_factor >= float(row.get("direction_factor", 1))


@pytest.mark.parametrize(("notch", "peak"), calibrated.EQUATIONS)
def test_each_fit_meets_its_promise_on_unseen_points(notch, peak):
    stored = read_calibration(built_in(calibrated.EQUATIONS[notch, peak].name))
    assert stored.unseen.largest < (0.03 if notch in ("keyway", "cross-hole") else 0.02)
