"""Runs the commands of a written page, and quotes their output in it.

The `sh` and `python` blocks are run in order, after saving each `toml` block whose first line names
a file. A comment such as `<!-- output: PASS | Check -->` marks the `text` block after it as a quote
of the last command: of the lines that start with those words. A slow command stands in a `text`
block, or after `$` in the quote's first line.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from markup import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])
BLOCK = re.compile(
    r"^(?:<!-- output: (?P<starts>[^\n]*) -->\n+)?```(?P<language>\w+)\n(?P<text>.*?)^```",
    re.DOTALL | re.MULTILINE,
)
_GAP = "..."


class Quote(NamedTuple):
    """The text that a page should have at a `span`; `is_exact` if no mesh bears on its numbers."""

    span: tuple[int, int]
    text: str
    is_exact: bool


def excerpt(output: str, starts: list[str]) -> str:
    """The lines and wrapped paragraphs of an `output` that have these `starts`, with gaps."""
    # A table's rows have wide spaces in them, and a paragraph's further lines are indented.
    entries = re.findall(r"^(?:.*\S {2}.*|.+(?:\n {2}.*)*|)$", output.rstrip(), re.MULTILINE)
    words = [" ".join(entry.split()) for entry in entries]
    for start in starts:
        if not any(text.startswith(start) for text in words):
            raise ValueError(f"no line starts with {start!r} in:\n{output}")
    lines = [
        entry if not entry or text.startswith(tuple(starts)) else _GAP
        for entry, text in zip(entries, words, strict=True)
    ]
    gap = re.escape(_GAP)
    return re.sub(rf"(?m)^\n*(?:{gap}\n+)+", f"{_GAP}\n", "\n".join(lines) + "\n")


def _output(command: str, language: str, folder: Path) -> str:
    program = [sys.executable, "-c"] if language == "python" else ["sh", "-ec"]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        [*program, command],
        cwd=folder,
        env=os.environ | {"PATH": path, "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    if done.returncode:
        raise RuntimeError(f"{command}\nfailed:\n{done.stdout}{done.stderr}")
    return done.stdout


def run_page(page: str, folder: Path, *, quick: bool = False) -> Iterator[Quote]:
    """Run the text of a `page` in an empty `folder`, and yield what it should quote.

    If `quick`, slow commands are run without FEM, and their quotes are left out.
    """
    for name in "examples", "calibrations", "meshes":
        shutil.copytree(ROOT / name, folder / name)
    output, slow_command, is_exact = "", "", True
    for block in BLOCK.finditer(page):
        language, text = block["language"], block["text"]
        if language == "toml" and (name := re.match(r"# (\S+\.toml)\n", text)):
            (folder / name[1]).write_text(text, encoding="utf-8")
        elif language in ("sh", "python"):
            output, slow_command = _output(text, language, folder), ""
            is_exact = is_exact and "--no-fem" in text
        elif language == "text" and not block["starts"]:
            slow_command = text.strip()
        elif block["starts"]:
            prompt = re.match(r"(?:\$ (.*)\n)?", text)
            slow_command = prompt[1] or slow_command
            if slow_command and quick:
                _output(f"{slow_command} --no-fem", "sh", folder)
                continue
            if slow_command:
                output, is_exact = _output(slow_command, "sh", folder), False
            quoted = excerpt(output, block["starts"].split(" | "))
            yield Quote(block.span("text"), prompt[0] + quoted, is_exact)


def write_quotes() -> None:
    """Bring the quoted output of every page up to date."""
    for path in PAGES:
        page = path.read_text(encoding="utf-8")
        if any(block["starts"] for block in BLOCK.finditer(page)):
            with tempfile.TemporaryDirectory() as scratch:
                quotes = list(run_page(page, Path(scratch)))
            for (start, end), text, _ in reversed(quotes):
                page = page[:start] + text + page[end:]
            path.write_text(page, encoding="utf-8")
