"""Markdown from plain text."""

import re

from notchwork.output.tables import Grid

GENERATED = "<!-- Written by `make manual` from the code. Do not edit it by hand. -->"


def plain(text: str) -> str:
    """A `text` that Markdown shows as it stands, with the names of keys and results as code."""
    pieces = re.split(r"(`[^`]*`|\b[a-z][\w.\[\]]*_\w+)", text)
    escaped = (re.sub(r"([*<|\[$\\])", r"\\\1", piece) for piece in pieces[::2])
    code = (f"`{piece.strip('`')}`".replace("|", r"\|") for piece in pieces[1::2])
    return "".join(f"{words}{name}" for words, name in zip(escaped, [*code, ""], strict=True))


def table(grid: Grid) -> str:
    """A `grid` whose cells are Markdown already."""
    rows = [grid.header, ["---"] * len(grid.header), *grid.rows]
    return "".join(f"| {' | '.join(map(str.strip, row))} |\n" for row in rows)


def plain_table(grid: Grid) -> str:
    """A `grid` of plain text."""
    return table(Grid(grid.header, [tuple(map(plain, row)) for row in grid.rows]))


def page(*blocks: str) -> str:
    """The `blocks` that are not empty, with a blank line between them."""
    return "\n\n".join(block.strip("\n") for block in (GENERATED, *blocks) if block) + "\n"
