"""Rebuild the manual's validation page and pictures: `make manual`, or one of them by name."""

import shutil
import sys
import tempfile
from pathlib import Path

import notchwork
from notchwork.kinds.registry import kinds
from notchwork.output.charts import charts_of
from notchwork.output.tables import Grid
from notchwork.plotting.figures import save_chart
from notchwork.verification import runner

ROOT = Path(__file__).parents[1]
_KEY = """## The comparisons

`notchwork verify --all` prints the tables below on your own installation, and `make manual` writes
this page from them.

| Verdict | Meaning |
|---|---|
| pass | A test against an exact solution, a standard or another solver. It must pass |
| hit, miss | A prediction, set beside a paper's number. It may miss |
| fitted | An input was chosen to meet this number, so it proves nothing |
| unlike | The source's number means something other than ours, so it proves nothing |

The tests under `tests/validation/` add what needs another program or many meshes: CalculiX on
exported decks and on thread contact, Hertz, the patch test and the order of convergence.
"""


def markdown(grid: Grid) -> str:
    """A table in Markdown."""
    rows = [grid.header, ["---"] * len(grid.header), *grid.rows]
    return "".join(f"| {' | '.join(map(str.strip, row))} |\n" for row in rows)


def validation() -> None:
    """Write docs/validation.md."""
    overview = Grid(
        ("Kind", "Verified", "Predicted", "How far to trust it"),
        [(f"`{name}`", *kind.trust) for name, kind in kinds().items() if kind.trust],
    )
    blocks = ["# Validation\n", markdown(overview), _KEY]
    for name, suite in runner.suites().items():
        blocks += [f"### {name}\n\n{suite.source}\n", markdown(runner.grid(suite.run()))]
        if suite.remarks:
            blocks.append(f"{suite.remarks}\n")
    (ROOT / "docs/validation.md").write_text("\n".join(blocks), encoding="utf-8")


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
