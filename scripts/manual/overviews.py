"""The pages that list all kinds: the gallery, and the README's table. They need no run."""

import re

from example_files import EXAMPLES, examples_of, is_study, purpose_of
from markup import REFERENCE, ROOT, TRUST_TITLES, page, plain, table

from notchwork.kinds.registry import kinds
from notchwork.output.tables import Grid


def write_gallery() -> None:
    """Write the page that shows each kind's picture, and lists every example."""
    blocks = [
        "# Gallery",
        "`notchwork examples FOLDER` copies all these files into a folder of yours.",
    ]
    for name, kind in kinds().items():
        blocks += [f"## `{name}`", f"{plain(kind.summary)}. [Output and keys]({name}.md)."]
        if (REFERENCE / f"pictures/{name}.png").is_file():
            blocks.append(f'<img src="pictures/{name}.png" alt="{name}" width="460">')
        rows = []
        for path in examples_of(name):
            file = path.relative_to(EXAMPLES).as_posix()
            command = "`sweep`" if is_study(path) else "`run`"
            rows.append((f"[{file}](../../examples/{file})", command, plain(purpose_of(path))))
        blocks.append(table(Grid(("Example", "Command", "Shows"), rows)))
    (REFERENCE / "gallery.md").write_text(page(*blocks), encoding="utf-8")


def kinds_table() -> str:
    """Each kind, with the question that it answers and how far it is validated."""
    rows = [
        (
            f"[`{name}`](docs/reference/{name}.md)",
            plain(kind.summary),
            plain(kind.trust.verified if kind.trust else ""),
            plain(kind.trust.predicted if kind.trust else ""),
        )
        for name, kind in kinds().items()
    ]
    return table(Grid(("Kind", "Answers", *TRUST_TITLES[:2]), rows))


def speed() -> str:
    """The headline times, as the page on performance has measured them."""
    measured = (ROOT / "docs/performance.md").read_text(encoding="utf-8")
    times = dict(re.findall(r"(?m)^\| `?([a-z-]+)`? \| ([\d.]+ s) \|", measured))
    return (
        f"On two cores, the whole job takes {times['spindle-yoke']} for the yoke above, "
        f"{times['bolted-joint']} for a bolted joint and {times['u-groove']} for a round bar.\n"
        "[Performance](docs/performance.md) sets the yoke beside other solvers.\n"
    )


def write_readme() -> None:
    """Replace what stands between the README's markers by the times and the table of kinds."""
    path = ROOT / "README.md"
    text = path.read_text(encoding="utf-8")
    for name, content in ("speed", speed()), ("kinds", kinds_table()):
        start, end = f"<!-- {name}: written by `make manual` -->", f"<!-- end of {name} -->"
        before, _, rest = text.partition(start)
        _, found, after = rest.partition(end)
        if not found:
            raise SystemExit(f"README.md needs the lines {start} and {end}")
        text = f"{before}{start}\n\n{content}\n{end}{after}"
    path.write_text(text, encoding="utf-8")
