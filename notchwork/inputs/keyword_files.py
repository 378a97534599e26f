"""The lines of an Abaqus or CalculiX deck, with those of the files that it includes.

A line that starts with * holds a keyword and its parameters, and the lines below hold its data.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from notchwork.inputs.errors import InputError, quoted
from notchwork.inputs.textfiles import decode, read_bytes

DECK_SUFFIX = ".inp"
_MOST_MEGABYTES = 200  # of all files together
_MOST_FILES = 1000
_DEEPEST_INCLUDE = 20
_SHORTEST_KEYWORD = 3
# Each keyword that bears on the mesh or its names, with the parameters that it may have.
_PARAMETERS = {
    "INCLUDE": ("INPUT", "PASSWORD"),
    "NODE": ("NSET", "INPUT", "SYSTEM"),
    "ELEMENT": ("TYPE", "ELSET", "INPUT", "FILE", "OFFSET", "SOLIDELEMENTNUMBERING"),
    "NSET": ("NSET", "ELSET", "GENERATE", "INSTANCE", "INTERNAL", "UNSORTED"),
    "ELSET": ("ELSET", "GENERATE", "INSTANCE", "INTERNAL", "UNSORTED"),
    "SURFACE": ("NAME", "TYPE", "COMBINE", "CROP", "INTERNAL", "TRIM", "PROPERTY"),
    "PART": ("NAME",),
    "ASSEMBLY": ("NAME",),
    "INSTANCE": ("NAME", "PART", "INSTANCE", "LIBRARY"),
    "ENDPART": (),
    "ENDASSEMBLY": (),
    "ENDINSTANCE": (),
}
_ENTRY = re.compile(r'((?:"[^"]*"|[^,"])*)(,|$)')


class Row(NamedTuple):
    """A data line: its `entries` without quotation marks, and its `line` in its `file`."""

    entries: list[str]
    file: str
    line: int

    def error(self, finding: str) -> InputError:
        """An error that names this line. The `finding` ends with a remedy."""
        return InputError(f"{self.file}, line {self.line}: {finding}")


@dataclass
class Card:
    """A keyword line and the data lines below it.

    Attributes:
        keyword: In capitals, without blanks, and spelled out if it bears on the mesh.
        start: Its own line, whose first entry is the keyword as it was typed.
        parameters: Their values by name, which is spelled like the keyword.
        rows: The data lines.
    """

    keyword: str
    start: Row
    parameters: dict[str, str] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)

    def required(self, name: str) -> str:
        """The value of the parameter `name`, which must be given."""
        if not self.parameters.get(name):
            raise self.start.error(f"*{self.keyword} lacks {name}=; add it")
        return self.parameters[name]

    def require_known_parameters(self) -> None:
        """Refuse a parameter that the keyword does not have, as it may change the data's sense."""
        known = _PARAMETERS[self.keyword]
        for name in self.parameters:
            if name not in known:
                remedy = f"use {', '.join(known)}" if known else "remove it"
                raise self.start.error(f"*{self.keyword} has no parameter {quoted(name)}; {remedy}")


def spelled_out(word: str, known: Iterable[str]) -> str:
    """The one of the `known` words that `word` is, or is short for; else `word` in capitals.

    >>> spelled_out("gen", ["GENERATE", "INSTANCE"]), spelled_out("in", ["INSTANCE", "INTERNAL"])
    ('GENERATE', 'IN')
    """
    plain = "".join(word.upper().split())
    longer = [name for name in known if name.startswith(plain)]
    return longer[0] if plain and len(longer) == 1 else plain


class Deck:
    """Reads the deck at `path`, and the files that it names.

    Those must lie in the deck's own folder, or in `folder`, which is the case's.
    """

    def __init__(self, path: Path, folder: Path | None = None) -> None:
        self._path = path
        self._roots = [root.resolve() for root in (path.parent, folder) if root]
        self._bytes = 0
        self.files: list[Path] = []

    def cards(self) -> list[Card]:
        """All keywords with their data, in their order."""
        cards: list[Card] = []
        self._read(self._path, cards, ())
        return cards

    def _read(self, path: Path, cards: list[Card], parents: tuple[Path, ...]) -> None:
        content = read_bytes(path, _MOST_MEGABYTES)
        self._bytes += len(content)
        self.files.append(path)
        if self._bytes > _MOST_MEGABYTES * 10**6 or len(self.files) > _MOST_FILES:
            raise InputError(
                f"{self._path.name} and the files that it includes are above the limit of "
                f"{_MOST_MEGABYTES} MB or {_MOST_FILES} files; export a coarser mesh, as one file"
            )
        for item in _items(decode(content, path), path.name):
            if isinstance(item, Row):
                if not cards:
                    raise item.error("data stand before any keyword; start comments with **")
                cards[-1].rows.append(item)
                continue
            if item.keyword != "INCLUDE":
                cards.append(item)
            if item.keyword == "INCLUDE" or (
                item.keyword in ("NODE", "ELEMENT") and "INPUT" in item.parameters
            ):
                chain = (*parents, path.resolve())
                self._read(self._included(item, path, chain), cards, chain)

    def _included(self, card: Card, parent: Path, chain: tuple[Path, ...]) -> Path:
        """The file that a `card` of the file `parent` names."""
        name = card.required("INPUT").replace("\\", "/")
        # Solvers start from the main deck's folder. People often mean the including file's.
        try:
            choices = [(file.parent / name).resolve() for file in (self._path, parent)]
            inside = [path for path in choices if any(map(path.is_relative_to, self._roots))]
            found = next((path for path in inside if path.is_file()), None)
        except (OSError, ValueError, RuntimeError):
            raise card.start.error(f"{quoted(name)} is no name of a file; correct it") from None
        if not inside:
            raise card.start.error(
                f"{quoted(name)} lies outside the case's folder; copy it beside {self._path.name}, "
                "and name it without a folder"
            )
        if not found:
            raise card.start.error(
                f"{quoted(name)} does not exist; copy it beside {self._path.name}"
            )
        if found in chain or len(chain) > _DEEPEST_INCLUDE:
            raise card.start.error(f"{quoted(name)} includes itself; remove that line")
        return found


def included_files(path: Path, folder: Path | None = None) -> list[Path]:
    """The files that the input file at `path` draws on, beside itself. Only a deck has any.

    They may lie in the case's `folder`. A fault in the deck ends the list, since it is reported
    when the deck is read for its mesh.
    """
    if path.suffix.lower() != DECK_SUFFIX:
        return []
    deck = Deck(path, folder)
    try:
        if re.search(rb"(?i)\*\0? *i\0?n\0?c|,\0? *i\0?n\0?p", read_bytes(path, _MOST_MEGABYTES)):
            deck.cards()
    except InputError:
        pass
    return list(dict.fromkeys(deck.files[1:]))


def _items(text: str, file: str) -> Iterator[Card | Row]:
    """The keyword lines of a file's `text`, joined with their continuations, and its data lines."""
    unfinished: Card | None = None
    is_title = False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith("**") or (is_title and not line.startswith("*")):
            continue
        row = Row(_entries(line, Row([], file, number)), file, number)
        if unfinished and _continues(unfinished, row):
            card = unfinished
            _add_parameters(card, row.entries)
        else:
            if unfinished:
                yield unfinished
                unfinished = None
            if not line.startswith("*"):
                yield row
                continue
            word = row.entries[0][1:]
            is_long_enough = len(word.strip()) >= _SHORTEST_KEYWORD
            card = Card(spelled_out(word, _PARAMETERS if is_long_enough else ()), row)
            _add_parameters(card, row.entries[1:])
            is_title = card.keyword == "HEADING"
        unfinished = card if line.endswith(",") else None
        if not unfinished:
            yield card
    if unfinished:
        yield unfinished


def _entries(line: str, place: Row) -> list[str]:
    """The entries between a line's commas. A comma at its end adds none."""
    if '"' not in line:
        entries = [entry.strip() for entry in line.split(",")]
    elif line.count('"') % 2:
        raise place.error("a quotation mark is not closed; close it")
    else:
        entries = [found[1].strip().replace('"', "") for found in _ENTRY.finditer(line)]
    while len(entries) > 1 and not entries[-1]:
        entries.pop()
    return entries


def _continues(card: Card, row: Row) -> bool:
    """Whether a `row` under a keyword line that ends in a comma holds further parameters.

    By the rules it always does. But some programs end every keyword line in a comma.
    """
    first = row.entries[0]
    if first.startswith("*"):
        return False
    known = _PARAMETERS.get(card.keyword, ())
    return "=" in first or (spelled_out(first, known) in set(known) - set(card.parameters))


def _add_parameters(card: Card, entries: Iterable[str]) -> None:
    for entry in filter(None, entries):
        name, _, value = entry.partition("=")
        card.parameters[spelled_out(name, _PARAMETERS.get(card.keyword, ()))] = value.strip()
