"""Every example case and study is sound. Their FEM runs are left to the tests of each kind."""

import tomllib

import pytest
from answers import assert_fits_one_screen
from shapes import ROOT

import notchwork
from notchwork.kinds.running import run_keys
from notchwork.studies.plan import read_plan

EXAMPLES = sorted((ROOT / "examples").rglob("*.toml"))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_example(path, capsys):
    if "kind" in tomllib.loads(path.read_text(encoding="utf-8")):
        result = notchwork.run(path, fem=False)
        assert result.converged
        assert_fits_one_screen(result, capsys)
    else:
        plan = read_plan(path)
        for change in plan.changes[:20]:
            assert run_keys(plan.base | change, plan.folder, fem=False).converged
