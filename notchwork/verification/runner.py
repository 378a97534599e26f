"""Collects the outside references, and tabulates their outcome."""

from collections.abc import Iterable, Mapping

from notchwork.core.references import Comparison, Suite
from notchwork.kinds.registry import reference_suites
from notchwork.output.tables import Grid
from notchwork.verification import elasticity, films


def suites() -> Mapping[str, Suite]:
    """Every suite by name: the solvers' own, then those of the kinds."""
    found = [*elasticity.SUITES, *films.SUITES, *reference_suites()]
    return {suite.name: suite for suite in found}


def grid(checks: Iterable[Comparison]) -> Grid:
    """The checks as a table."""
    rows = [
        (
            c.name,
            f"{c.reference:.6g} {c.unit}",
            f"{c.result:.6g}",
            f"{100 * c.gap:+.2f} %",
            f"{100 * c.limit:.2g} %",
            c.verdict,
        )
        for c in checks
    ]
    return Grid(("Quantity", "Reference", "Result", "Gap", "Allowed", "Verdict"), rows)
