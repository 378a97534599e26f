"""Rebuild the manual's validation tables and pictures: `make manual`, or one of them by name."""

import shutil
import sys
import tempfile
from pathlib import Path

import notchwork
from notchwork.kinds.registry import kinds
from notchwork.output.charts import charts_of
from notchwork.plotting.figures import save_chart
from notchwork.verification import runner as verification

ROOT = Path(__file__).parents[1]
_INTRODUCTION = """# Validation

`notchwork verify --all` prints these tables on your own installation, and `make manual` writes this
page from them. A test must **pass**. A prediction sets a model beside a paper's number, and is a
**hit** or a **miss**. A **fitted** number is one that an assumed dimension was chosen to meet.

The tests under `tests/validation/` add what needs another program or many meshes: CalculiX on
exported decks and on thread contact, Hertz, the patch test and the order of convergence.
"""


def validation() -> None:
    """Write docs/validation.md."""
    lines = [_INTRODUCTION]
    for name, suite in verification.suites().items():
        header, rows, *_ = verification.grid(suite.run())
        lines += [f"## {name}\n\n{suite.source}\n"]
        lines += [
            f"| {' | '.join(map(str.strip, row))} |"
            for row in (header, ["---"] * len(header), *rows)
        ]
        lines += [""]
    (ROOT / "docs/validation.md").write_text("\n".join(lines), encoding="utf-8")


def pictures() -> None:
    """Write each kind's sketch, and the README's picture."""
    folder = ROOT / "docs/pictures"
    folder.mkdir(exist_ok=True)
    for name in kinds():
        result = notchwork.run(ROOT / "examples" / f"{name}.toml", fem=False)
        if sketch := charts_of(result).get("sketch"):
            save_chart(sketch, "mm", folder / f"{name}.png")
    with tempfile.TemporaryDirectory() as scratch:
        notchwork.run(ROOT / "examples/spindle-yoke.toml").save(scratch)
        shutil.copy(Path(scratch, "yoke.png"), folder / "yoke-stress.png")


if __name__ == "__main__":
    for part in sys.argv[1:] or ("validation", "pictures"):
        {"validation": validation, "pictures": pictures}[part]()
