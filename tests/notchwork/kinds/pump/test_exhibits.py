"""The JSON, the plots and the imports of the pad and of the pump's kinds."""

import json
import subprocess
import sys

import pytest
from pumps import PAD, SECTOR, SLIDEWAY, run
from shapes import ROOT

from notchwork.kinds.registry import kind_named
from notchwork.output.charts import charts_of
from notchwork.plotting.figures import save_chart

KINDS = PAD, "valve-plate", "piston", "slipper", "piston-pump"


@pytest.mark.parametrize("example", [*KINDS, SECTOR, SLIDEWAY])
def test_results_are_strict_json_and_charts_draw(example, tmp_path):
    result = run(example)
    json.dumps(result.to_dict(), allow_nan=False)
    assert not set(result.results) & set(kind_named(result.kind).schema.model_fields)
    drawn = charts_of(result)
    assert "sketch" in drawn
    for name, draw in drawn.items():
        save_chart(draw, "US", tmp_path / f"{name}.png")
        assert (tmp_path / f"{name}.png").stat().st_size > 10_000  # a blank one has 4 kB


def test_closed_forms_load_nothing_heavy():
    files = [str(ROOT / f"examples/{name}.toml") for name in (SECTOR, "piston-pump")]
    script = (
        f"import sys, notchwork\nfor f in {files}: notchwork.run(f, fem=False)\n"
        "assert not {'gmsh', 'vtkmodules', 'numba', 'skfem', 'matplotlib'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
