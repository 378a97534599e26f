"""A page of reference for each kind, from a run of its example, and the gallery of them all."""

import contextlib
import io
import os
import re
import tempfile
import tomllib
from pathlib import Path

from key_tables import key_table
from markup import page, plain, plain_table, table
from PIL import Image

import notchwork
from notchwork.core.kind import Kind
from notchwork.core.results import Result
from notchwork.inputs.units import symbol
from notchwork.kinds.registry import kinds
from notchwork.output.printing import print_result
from notchwork.output.reports.page import Formula
from notchwork.output.reports.result import formulas, main_picture_name
from notchwork.output.tables import Grid

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "docs/reference"
_WIDEST_PICTURE = 1000  # pixels


def write_kind(kind: Kind) -> None:
    """Run the example of a `kind`, and write its page, its main picture and its sketch."""
    example = ROOT / "examples" / f"{kind.name}.toml"
    result = notchwork.run(example)
    (FOLDER / "pictures").mkdir(parents=True, exist_ok=True)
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
        *_checks(result),
        "## Keys",
        "Beside the [keys of every case](../cases.md):",
        sketch,
        key_table(kind),
        "## Results",
        "Those of the example, by their names in JSON and in studies. JSON has SI units.",
        _results(result),
        *_equations(result),
    )
    (FOLDER / f"{kind.name}.md").write_text(text, encoding="utf-8")


def _kept(source: Path, name: str, description: str) -> str:
    """Keep a small copy of a picture, if there is one, and return its Markdown."""
    if not source.is_file():
        return ""
    with Image.open(source) as image:
        small = image.convert("RGB")
    small.thumbnail((_WIDEST_PICTURE, 2 * _WIDEST_PICTURE))
    small.quantize(dither=Image.Dither.NONE).save(FOLDER / f"pictures/{name}.png", optimize=True)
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
    titles = "Verified", "Predicted", "How far to trust it"
    lines = (f"- **{t}.** {plain(text)}" for t, text in zip(titles, kind.trust, strict=True))
    return ["\n".join(lines)]


def _printed(result: Result) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as output:
        print_result(result, "mm", everything=False)
    return output.getvalue().replace(f"{ROOT}{os.sep}", "")


def _checks(result: Result) -> list[str]:
    blocks = ["## Checks"]
    if result.checks:
        rows = [(f"`{name}`", check.label, check.basis) for name, check in result.checks.items()]
        blocks += ["The example's [checks](../verdict.md), and their basis:"]
        blocks += [plain_table(Grid(("Name", "Check", "Basis"), rows))]
    rows = [(name.replace("_", " ").capitalize(), how) for name, how in result.not_checked.items()]
    return [*blocks, plain_table(Grid(("Not checked", "How to check it"), rows))]


def _results(result: Result) -> str:
    rows = {}
    for name, value in result.results.items():
        # A result such as utilisation.coupling stands for one of each named part.
        family = re.sub(r"\..*", ".NAME", name)
        rows.setdefault(family, (f"`{family}`", value.label, symbol(value.unit, "SI")))
    return plain_table(Grid(("Name", "Meaning", "Unit"), list(rows.values())))


def _equations(result: Result) -> list[str]:
    found = formulas(result)
    return ["## Equations", *(block for one in found for block in _equation(one))] if found else []


def _equation(formula: Formula) -> list[str]:
    facts = [f"- {title}: {plain(text)}" for title, text in formula.facts]
    if formula.symbols:
        meanings = (f"`{letter}` {plain(meaning)}" for letter, meaning in formula.symbols)
        facts.insert(0, f"- Symbols: {'; '.join(meanings)}")
    lines = [f"```math\n{line}\n```" for line in formula.lines]
    return [f"### {plain(formula.heading)}", *lines, "\n".join(facts)]


def write_gallery() -> None:
    """Write the page that shows each kind's picture, and lists every example."""
    blocks = [
        "# Gallery",
        "`notchwork examples FOLDER` copies all these files into a folder of yours.",
    ]
    files = sorted((ROOT / "examples").rglob("*.toml"))
    for name, kind in kinds().items():
        blocks += [f"## [`{name}`]({name}.md)", f"{plain(kind.summary)}."]
        if (FOLDER / f"pictures/{name}.png").is_file():
            blocks.append(f'<img src="pictures/{name}.png" alt="{name}" width="460">')
        rows = [_example_row(path) for path in files if _kind_of(path) == name]
        blocks.append(table(Grid(("Example", "Command", "Shows"), rows)))
    (FOLDER / "gallery.md").write_text(page(*blocks), encoding="utf-8")


def _keys(path: Path) -> dict:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def _kind_of(path: Path) -> str:
    keys = _keys(path)
    case = keys.get("case", keys)
    return _kind_of(path.parent / case) if isinstance(case, str) else case["kind"]


def _example_row(path: Path) -> tuple[str, str, str]:
    """An example's link, its command, and the first sentence of its opening comment."""
    keys = _keys(path)
    comment = re.match(r"(#.*\n)*", path.read_text(encoding="utf-8"))[0]
    words = " ".join(comment.replace("#", " ").split()) or keys.get("title", "")
    first_sentence = re.split(r"(?<!Eq|ig|al|gs|qs)\. (?=[A-Z])", words)[0].rstrip(".")
    name = path.relative_to(ROOT / "examples").as_posix()
    command = "sweep" if "case" in keys else "run"
    return f"[{name}](../../examples/{name})", f"`{command}`", plain(first_sentence)
