"""The commands that tell what there is: kinds, equations, examples, benchmarks, a part's faces."""

import io
import sys
from collections import Counter
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from notchwork.cli.options import ExitStatus, Units
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.kinds.solid.length_units import LengthUnit


def equations() -> None:
    """List the equations that can be calibrated."""
    import models
    from notchwork.output import terminal
    from notchwork.output.tables import Grid

    rows = [
        (
            equation.name,
            ", ".join(equation.inputs),
            ", ".join(equation.coefficients),
            equation.source,
        )
        for equation in models.equations().values()
    ]
    terminal.table(Grid(("Equation", "Inputs", "Coefficients", "Source"), rows))


def verify(*names: str, all: bool = False) -> int:
    """Rerun the outside benchmarks on this installation.

    Parameters
    ----------
    names
        The suites to run; by default the quick ones.
    all
        Run the slow ones too.
    """
    from notchwork.output import terminal
    from notchwork.verification import runner

    known = runner.suites()
    for name in set(names) - set(known):
        raise InputError(f"there is no suite {quoted(name)}; {suggestion(name, known)}")
    chosen = names or [name for name, suite in known.items() if all or not suite.slow]
    verdicts: Counter[str] = Counter()
    for name in chosen:
        terminal.say(f"{name}: {known[name].source}\n", "bold")
        checks = list(known[name].run())
        terminal.table(runner.grid(checks))
        if known[name].remarks:
            terminal.paragraph(known[name].remarks)
            terminal.say("")
        verdicts.update(check.verdict for check in checks)
    terminal.say(", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()))
    if skipped := [name for name in known if name not in chosen and not names]:
        terminal.say(f"Not run, being slow: {', '.join(skipped)}. Name them, or add --all.")
    return ExitStatus.NOT_CONVERGED if verdicts["FAIL"] else ExitStatus.DONE


def new(kind: str, /) -> None:
    """Print a case file to start from.

    Parameters
    ----------
    kind
        One of those that `notchwork kinds` lists.
    """
    from notchwork.kinds.registry import kind_named
    from notchwork.output.templates import template

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # as TOML is; Windows would take its code page
    sys.stdout.write(template(kind_named(kind)))


def kinds() -> None:
    """List the kinds of case."""
    from notchwork.kinds.registry import kinds
    from notchwork.output import terminal
    from notchwork.output.tables import Grid

    rows = [(kind.name, kind.summary) for kind in kinds().values()]
    terminal.table(Grid(("Kind", "Gives"), rows))


def examples(folder: Path, /) -> None:
    """Copy the example cases and studies into a folder.

    Parameters
    ----------
    folder
        Where they go; files of yours are never replaced.
    """
    from notchwork.core.installation import examples_folder
    from notchwork.output import folders, terminal

    source = examples_folder()
    found: dict[Path, list[Path]] = {}
    for path in sorted(source.rglob("*")):
        if path.is_file() and path.parent.name != "__pycache__":
            found.setdefault(folder / path.parent.relative_to(source), []).append(path)
    if not found:
        raise InputError("this installation lacks its examples; install Notchwork again")
    for target, files in found.items():
        folders.prepare(target, [path.name for path in files])
    for target, files in found.items():
        with folders.writing(target, "examples") as scratch:
            for path in files:
                (scratch / path.name).write_bytes(path.read_bytes())
        terminal.say("\n".join(str(target / path.name) for path in files))


def faces(
    file: Path,
    /,
    *,
    length_unit: LengthUnit | None = None,
    bodies: Annotated[tuple[int, ...], Parameter(consume_multiple=True, show_default=False)] = (),
    json: bool = False,
    out: Path | None = None,
    units: Units = "mm",
) -> None:
    """List and picture the faces and bodies of your own part, for a case of the kind solid.

    Parameters
    ----------
    file
        A STEP file or a mesh (.msh, .inp, .vtu).
    length_unit
        The unit of the file's lengths; a mesh needs it.
    bodies
        Only these bodies of a STEP file, bonded as in a case. By default all, each by itself.
    json
        Print one JSON object, in SI units.
    out
        A folder for faces.png, and for faces.html, in which the part can be turned.
    units
        For the table.
    """
    from notchwork.output import saving, terminal
    from notchwork.output.faces import Faces

    found = Faces(file, length_unit, bodies)
    if json:
        sys.stdout.write(saving.to_json(found.to_dict()))
    else:
        terminal.say(f"{found.headline(units)}\n", "bold")
        for grid in found.grids(units):
            terminal.table(grid)
        terminal.remarks(() if out else ["For pictures of them, add --out DIR."], found.warnings())
    if out:
        found.save(out, units)
        terminal.say(f"Saved in {out}; open faces.html", stderr=True)
