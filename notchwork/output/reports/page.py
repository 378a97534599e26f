"""The parts of which every report is made, and their rendering. All text is escaped."""

import base64
import platform
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

import jinja2

from models import Equation
from notchwork.core.installation import installed_versions
from notchwork.inputs.units import symbol
from notchwork.output.reports.typesetting import typeset
from notchwork.output.tables import Grid

if TYPE_CHECKING:
    from notchwork.output.reports.views import View

_LIBRARIES = "notchwork", "gmsh", "scikit-fem", "numpy", "scipy", "pyamg"
# A number with its name and its per cent sign, which no line may break.
_NUMBER = re.compile(r"((?:\b\w+ = |± )?(?<![\w.])[-+]?\d[\d.]*(?:e[-+]\d+)?(?: %)?)")
Tone = Literal["good", "caution", "bad", "neutral"]


class Picture(NamedTuple):
    """A picture as a data URI."""

    source: str
    caption: str


class Formula(NamedTuple):
    """Lines of TeX under a heading, with their particulars and the meaning of each symbol."""

    heading: str
    lines: Sequence[str]
    facts: Sequence[tuple[str, str]]
    symbols: Sequence[tuple[str, str]] = ()


@dataclass(frozen=True)
class Section:
    """A heading with whatever stands under it. One with nothing under it is left out."""

    heading: str
    grids: Sequence[Grid] = ()
    lines: Sequence[str] = ()
    formulas: Sequence[Formula] = ()
    views: Sequence["View"] = ()
    pictures: Sequence[Picture] = ()
    paired: bool = False  # the pictures stand two abreast

    def __bool__(self) -> bool:
        tabled = any(grid.rows for grid in self.grids)
        return any([tabled, self.lines, self.formulas, self.views, self.pictures])


@dataclass(frozen=True)
class Page:
    """A report. The verdict comes first, with its findings and perhaps a `picture` beside it.

    The `leading` sections follow, then the warnings, and then the other sections.
    """

    title: str
    subtitle: str
    tone: Tone
    verdict: str
    findings: Sequence[str]
    warnings: Sequence[str]
    sections: Sequence[Section]
    leading: Sequence[Section] = ()
    picture: Picture | None = None

    def fragment(self) -> str:
        """HTML to stand inside another page, such as a notebook."""
        return _templates().get_template("body.html").render(page=self)

    def write(self, path: Path) -> None:
        """Write the page to `path`, as an HTML file that needs nothing beside it."""
        versions = [f"{name} {number}" for name, number in installed_versions(*_LIBRARIES).items()]
        text = (
            _templates()
            .get_template("page.html")
            .render(
                page=self,
                versions=", ".join([*versions, f"Python {platform.python_version()}"]),
                date=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
            )
        )
        path.write_text(text, encoding="utf-8", errors="replace")


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "filled": Grid.without_empty_columns,
        "typeset": _typeset,
        "numbers": _NUMBER.split,
    }
    return environment


def _uri(content: bytes, form: str) -> str:
    return f"data:image/{form};base64,{base64.b64encode(content).decode()}"


def _typeset(tex: str) -> str | None:
    drawing = typeset(tex)
    return drawing and _uri(drawing.encode(), "svg+xml")


def pictures(folder: Path, captions: Mapping[str, str]) -> list[Picture]:
    """The PNG files in `folder` whose stems have `captions`. A missing one is left out."""
    paths = {folder / f"{name}.png": caption for name, caption in captions.items()}
    return [Picture(_uri(p.read_bytes(), "png"), text) for p, text in paths.items() if p.exists()]


def formula(heading: str, equation: Equation, more: Iterable[tuple[str, str]] = ()) -> Formula:
    """An `equation` under a `heading`, with its source, range, coefficients and `more` facts."""
    ranges = "; ".join(f"{bounds.label}: {bounds.text}" for bounds in equation.validity)
    inputs = (f"{n} [{symbol(u, 'SI')}]" if u else n for n, u in equation.inputs.items())
    facts = [
        ("Source", equation.source),
        ("Range", ranges or "none is stated"),
        ("Inputs", ", ".join(inputs)),
        ("Coefficients", ", ".join(f"{n} = {v:.6g}" for n, v in equation.coefficients.items())),
        *more,
    ]
    stated = [fact for fact in facts if fact[1]]
    lines = equation.formula.split(r",\quad ")
    return Formula(heading, lines, stated, list(equation.symbols.items()))


def read_warnings(count: int) -> str:
    """A sentence that points to a `count` of warnings. Empty if there are none."""
    return {0: "", 1: " Read the warning."}.get(count, f" Read the {count} warnings.")


def counted(count: int, noun: str) -> str:
    """A `count` with its `noun`, in the singular or the plural.

    >>> counted(1, "row"), counted(2, "case")
    ('1 row', '2 cases')
    """
    return f"{count} {noun}{'' if count == 1 else 's'}"
