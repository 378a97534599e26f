"""Without FEM, a check covers every peak that FEM found in the calibrations' tables."""

import csv

import pytest
from shapes import ROOT

import notchwork

PEAKS = [f"{place}_stress" for place in ("groove", "runout", "edge", "lip", "root", "hole")]
SIZES = [
    "outer_diameter",
    "bore_diameter",
    "groove_radius",
    "fork_thickness",
    "root_radius",
    "fork_length",
    "load_distance",
    "hole_distance",
]


@pytest.mark.parametrize("table", ["study", "unseen"])
@pytest.mark.parametrize("folder", ["yoke-original-radius", "yoke-new-radius", "coupling"])
def test_no_peak_exceeds_the_demand_without_fem(folder, table):
    text = (ROOT / "calibrations" / folder / f"{table}.csv").read_text(encoding="utf-8-sig")
    rows = [row for row in csv.DictReader(text.splitlines()) if row["status"] == "ok"]
    assert rows
    for row in rows:
        keys = {name: f"{row[f'{name} [mm]']} mm" for name in SIZES if f"{name} [mm]" in row}
        keys |= {"kind": row["kind"], "design": row["design"], "allowable_stress": "500 MPa"}
        result = notchwork.run(keys | {"torque": f"{row['torque [N*m]']} N*m"}, fem=False)
        for peak in (name for name in PEAKS if f"{name} [MPa]" in row):
            least = 1e6 * float(row[f"{peak} [MPa]"]) * (1 - float(row[f"{peak}_error"]))
            assert result.checks["strength"].demand >= least, (peak, keys)
