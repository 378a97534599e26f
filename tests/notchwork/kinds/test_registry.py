"""What every kind must offer, and that a new one needs nothing but its own folder."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from shapes import ROOT

from notchwork.core.schema import keys_of, table_in
from notchwork.kinds.registry import kinds
from notchwork.output.templates import template

ROD = """
from notchwork.core.kind import Kind
from notchwork.core.schema import Case, Force, key

class RodCase(Case):
    load: Force = key("Tension in the rod")

def calculate(case, sheet):
    sheet.add("load", "Tension in the rod", case.load, "N")
    sheet.checks.add("rupture", "Rupture", demand=case.load, capacity=1e3, unit="N",
                     basis="published", failure="The rod breaks", advice="Lower load")

KIND = Kind(__name__, "A rod", RodCase, calculate, {"load": "2 kN"})
"""


def test_a_new_kind_is_one_folder(tmp_path):
    for package in "fem", "geometry", "models", "notchwork":
        shutil.copytree(ROOT / package, tmp_path / package)
    folder = tmp_path / "notchwork/kinds/bars/plain_rod"
    folder.mkdir()
    (folder / "__init__.py").touch()
    (folder / "kind.py").write_text(ROD)

    def run(*arguments):
        command = [sys.executable, "-m", "notchwork", *arguments]
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    (tmp_path / "rod.toml").write_text(run("new", "plain-rod").stdout)
    done = run("run", "rod.toml", "--strict", "--out", "out")
    assert done.returncode == 4
    assert done.stdout.startswith("FAIL: The rod breaks: the safety factor is 0.50")
    assert "Lower load" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def all_keys(schema):
    for name, field in keys_of(schema).items():
        yield name, field
        if nested := table_in(field):
            yield from all_keys(nested)


@pytest.mark.parametrize("kind", kinds().values(), ids=kinds())
def test_every_key_is_described_in_words(kind):
    # A bare symbol such as "F" or "Ds" has no word of three letters.
    riddles = [
        n for n, f in all_keys(kind.schema) if not re.search("[a-z]{3}", f.description or "")
    ]
    assert riddles == []
    assert "None" not in template(kind).split()


@pytest.mark.parametrize("kind", kinds().values(), ids=kinds())
def test_every_kind_says_how_far_it_is_validated(kind):
    assert kind.trust
    assert all(kind.trust)
