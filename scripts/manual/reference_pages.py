"""A page of reference for each kind, from runs of its examples."""

import contextlib
import io
import os
import re
import tempfile
from pathlib import Path

from equations import equations
from example_files import examples_of, is_study
from key_tables import key_table
from markup import REFERENCE, ROOT, TRUST_TITLES, page, plain, plain_table
from PIL import Image

import notchwork
from notchwork.core.kind import Kind
from notchwork.core.results import Result
from notchwork.inputs.units import symbol
from notchwork.output.printing import print_result
from notchwork.output.reports.result import main_picture_name
from notchwork.output.tables import Grid

_WIDEST_PICTURE = 1000  # pixels


def write_kind(kind: Kind) -> None:
    """Run the examples of a `kind`, and write its page, its main picture and its sketch."""
    example, *others = (path for path in examples_of(kind.name) if not is_study(path))
    result = notchwork.run(example)
    # The other examples only add names of checks and results, for which they need no FEM.
    results = [result, *(notchwork.run(path, fem=False) for path in others)]
    (REFERENCE / "pictures").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        result.save(scratch)
        main = main_picture_name(result, Path(scratch))
        picture = _kept(Path(scratch, f"{main}.png"), kind.name, "The example's main picture")
        sketch = ""
        if main != "sketch":
            sketch = _kept(Path(scratch, "sketch.png"), f"{kind.name}-sketch", "Sketch")
    text = page(
        f"# `{kind.name}`",
        f"{plain(kind.summary)}. [Method and limits]({_guide(kind)}).",
        *_trust(kind),
        "## Example",
        f"```toml\n{example.read_text(encoding='utf-8')}```",
        f"`notchwork run examples/{example.name}` prints:",
        f"```text\n{_printed(result)}```",
        picture,
        *_checks(results),
        "## Keys",
        "Beside the [keys of every case](../cases.md):",
        sketch,
        key_table(kind),
        "## Results",
        "Those that the examples give, by their names in JSON and in studies. JSON has SI units.\n"
        f"[Method and limits]({_guide(kind)}) names any others.",
        _results(results),
        *equations(kind, results),
    )
    (REFERENCE / f"{kind.name}.md").write_text(text, encoding="utf-8")


def write_keys(kind: Kind) -> None:
    """Replace only the table of keys on the page of a `kind`, which needs no run."""
    path = REFERENCE / f"{kind.name}.md"
    text = path.read_text(encoding="utf-8")
    text = re.sub(r"(?m)^\| Key \| Meaning .*\n(\|.*\n)+", lambda _: key_table(kind), text)
    path.write_text(text, encoding="utf-8")


def _kept(source: Path, name: str, description: str) -> str:
    """Keep a small copy of a picture, if there is one, and return its Markdown."""
    if not source.is_file():
        return ""
    with Image.open(source) as image:
        small = image.convert("RGB")
    small.thumbnail((_WIDEST_PICTURE, 2 * _WIDEST_PICTURE))
    small = small.quantize(dither=Image.Dither.NONE)
    small.save(REFERENCE / f"pictures/{name}.png", optimize=True)
    return f"![{description}](pictures/{name}.png)"


def _guide(kind: Kind) -> str:
    """The written page whose title names the `kind`."""
    for path in sorted((ROOT / "docs/kinds").glob("*.md")):
        if f"`{kind.name}`" in path.read_text(encoding="utf-8").partition("\n")[0]:
            return f"../kinds/{path.name}"
    raise SystemExit(f"no page in docs/kinds has `{kind.name}` in its title")


def _trust(kind: Kind) -> list[str]:
    if not kind.trust:
        return []
    lines = (f"- **{t}.** {plain(text)}" for t, text in zip(TRUST_TITLES, kind.trust, strict=True))
    return ["\n".join(lines)]


def _printed(result: Result) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as output:
        print_result(result, "mm", everything=False)
    return output.getvalue().replace(f"{ROOT}{os.sep}", "")


def _checks(results: list[Result]) -> list[str]:
    checks, unchecked = {}, {}
    for result in results:
        for name, check in result.checks.items():
            checks.setdefault(name, (f"`{name}`", check.label))
    for name, remedy in results[0].not_checked.items():
        unchecked[name] = name.replace("_", " ").capitalize(), remedy
    blocks = ["## Checks"]
    if checks:
        blocks.append("The [checks](../verdict.md) that the [examples](gallery.md) make:")
        blocks.append(plain_table(Grid(("Name", "Check"), [*checks.values()])))
    if unchecked:
        blocks.append("The example above leaves these failure modes unchecked:")
        blocks.append(plain_table(Grid(("Not checked", "How to check it"), [*unchecked.values()])))
    return blocks


def _results(results: list[Result]) -> str:
    rows = {}
    for result in results:
        for name, value in result.results.items():
            # A result such as utilisation.coupling stands for one of each named part.
            family, _, part = name.partition(".")
            family += ".NAME" if part else ""
            label = value.label.replace(part, "NAME") if part else value.label
            rows.setdefault(family, (f"`{family}`", label, symbol(value.unit, "SI")))
    return plain_table(Grid(("Name", "Meaning", "Unit"), list(rows.values())))
