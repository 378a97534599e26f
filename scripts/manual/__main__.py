"""Rebuild the generated pages of the manual: `make manual`.

Arguments limit the work to "validation", or to the pages of the kinds that they name.
"""

import sys

from markup import page, plain_table
from reference_pages import ROOT, write_gallery, write_kind

from notchwork.kinds.registry import kind_named, kinds
from notchwork.output.tables import Grid
from notchwork.verification import runner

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


def validation() -> None:
    """Write docs/validation.md."""
    overview = Grid(
        ("Kind", "Verified", "Predicted", "How far to trust it"),
        [(f"`{name}`", *kind.trust) for name, kind in kinds().items() if kind.trust],
    )
    blocks = ["# Validation\n", plain_table(overview), _KEY]
    for name, suite in runner.suites().items():
        blocks += [f"### {name}\n\n{suite.source}\n", plain_table(runner.grid(suite.run()))]
        if suite.remarks:
            blocks.append(f"{suite.remarks}\n")
    (ROOT / "docs/validation.md").write_text(page(*blocks), encoding="utf-8")


if __name__ == "__main__":
    for part in sys.argv[1:] or (*kinds(), "validation"):
        print(part, flush=True)
        if part == "validation":
            validation()
        else:
            write_kind(kind_named(part))
    write_gallery()
