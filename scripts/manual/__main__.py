"""Rebuild the generated pages of the manual: `make manual`.

Arguments limit the work to the pages of the kinds that they name, to "validation", or to "quotes":
the output that the README and the walk-throughs quote. The gallery and the README's table of kinds
and times are always written; "overviews" writes only those, and "keys" also each kind's keys.
"""

import sys

from markup import ROOT, page, plain_table
from overviews import write_gallery, write_readme
from quoted_output import write_quotes
from reference_pages import write_keys, write_kind

from notchwork.kinds.registry import kind_named, kinds
from notchwork.verification import runner

_KEY = """# Validation

The [table of kinds](../README.md#kinds) sums up how far each kind is validated, and leads to its
equations. `notchwork verify --all` prints the tables below on your own installation. The
[bibliography](bibliography.md) has their sources.

| Verdict | Meaning |
|---|---|
| pass | A test against an exact solution, a standard or another solver. It must pass |
| hit, miss | A prediction, set beside a paper's number. It may miss |
| fitted | An input was chosen to meet this number, so it proves nothing |
| unlike | The source's number means something other than ours, so it proves nothing |

The tests under `tests/validation/` add what needs another program or many meshes: CalculiX on
exported decks and on thread contact, Hertz, the patch test and the order of convergence.

## The comparisons
"""


def validation() -> None:
    """Write docs/validation.md."""
    blocks = [_KEY]
    for name, suite in runner.suites().items():
        blocks += [f"### {name}\n\n{suite.source}\n", plain_table(runner.grid(suite.run()))]
        if suite.remarks:
            blocks.append(f"{suite.remarks}\n")
    (ROOT / "docs/validation.md").write_text(page(*blocks), encoding="utf-8")


if __name__ == "__main__":
    for part in sys.argv[1:] or (*kinds(), "validation", "quotes"):
        print(part, flush=True)
        if part == "validation":
            validation()
        elif part == "quotes":
            write_quotes()
        elif part == "keys":
            for kind in kinds().values():
                write_keys(kind)
        elif part != "overviews":
            write_kind(kind_named(part))
    write_gallery()
    write_readme()
