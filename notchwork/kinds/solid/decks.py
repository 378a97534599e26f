"""The mesh and the named sets of an Abaqus or CalculiX deck.

meshio's reader knows neither *SURFACE nor the surface elements that Gmsh writes, and it takes an
assembly's instances for one part at the origin.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import meshio
import numpy as np

from notchwork.inputs.errors import InputError, quoted

# The corners of each side of a tetrahedron.
_SIDES = {"S1": [0, 1, 2], "S2": [0, 1, 3], "S3": [1, 2, 3], "S4": [0, 2, 3]}
_TRIANGLES = ("CPS3", "CPS6", "CPE3", "CPE6", "S3", "S6", "STRI", "M3D3", "M3D6", "SFM3D3", "R3D3")
_LINES = ("T3D", "T2D")
# These add or move nodes and elements, which this reader cannot follow.
_PLACING_KEYWORDS = {
    "INCLUDE",
    "NGEN",
    "NCOPY",
    "NFILL",
    "NMAP",
    "ELGEN",
    "ELCOPY",
    "SYSTEM",
    "INSTANCE",
}


class _Card(NamedTuple):
    """A keyword line, with its options, and the data lines that follow it."""

    keyword: str
    options: dict[str, str]
    rows: list[list[str]]


def _cards(text: str) -> Iterator[_Card]:
    card = _Card("", {}, [])
    for line in map(str.strip, text.split("\n")):
        if line.startswith("**") or not line:
            continue
        entries = [entry.strip() for entry in line.rstrip(", ").split(",")]
        if card.keyword != "NODE":  # where a blank stands for zero, and so keeps its place
            entries = [entry for entry in entries if entry]
        if line.startswith("*"):
            yield card
            pairs = (entry.partition("=") for entry in entries[1:])
            options = {name.strip().upper(): value.strip(' "') for name, _, value in pairs}
            card = _Card(entries[0][1:].strip().upper(), options, [])
        elif any(entries):
            card.rows.append(entries)
    yield card


def _coordinates(row: list[str]) -> list[float]:
    """A node's coordinates. Only the three cosines of a normal may follow them."""
    numbers = [float(entry.upper().replace("D", "E") or 0) for entry in row[1:]]
    normal = numbers[3:]
    if any(normal) and (len(normal) != 3 or abs(math.hypot(*normal) - 1) > 0.01):
        raise InputError(
            f"node {row[0]} has {len(numbers)} coordinates; write three, with decimal points"
        )
    return [*numbers, 0, 0, 0][:3]


class _Deck:
    """Nodes, elements and sets by the deck's own numbers. Names are in lower case."""

    def __init__(self) -> None:
        self.nodes: dict[int, list[float]] = {}
        self.solids: dict[int, list[int]] = {}
        self.triangles: dict[int, list[int]] = {}
        self.sets: dict[str, dict[str, list[int]]] = {
            n: defaultdict(list) for n in ("NSET", "ELSET")
        }
        self.surfaces: dict[str, list[list[int]]] = defaultdict(list)
        self.instances = 0

    def read(self, card: _Card) -> None:
        keyword, options, rows = card
        if keyword == "INSTANCE" and not rows and not self.instances:
            self.instances = 1
        elif (keyword in _PLACING_KEYWORDS and (rows or keyword != "SYSTEM")) or (
            keyword in ("NODE", "ELEMENT") and {"INPUT", "SYSTEM"} & set(options)
        ):
            raise InputError(
                f"its *{keyword} adds or moves a part of the mesh; "
                "write one flat deck, without parts and assemblies"
            )
        elif keyword == "NODE":
            for row in rows:
                if int(row[0]) in self.nodes:
                    raise InputError(f"it has two nodes numbered {row[0]}; export a single part")
                self.nodes[int(row[0])] = _coordinates(row)
            self.sets["NSET"][options.get("NSET", "").lower()] += [int(row[0]) for row in rows]
        elif keyword == "ELEMENT":
            self._elements(card)
        elif keyword in self.sets:
            members = [
                m for row in rows for m in self._members(keyword, row, "GENERATE" in options)
            ]
            self.sets[keyword][options[keyword].lower()] += members
        elif keyword == "SURFACE" and options.get("TYPE", "ELEMENT").upper() == "ELEMENT":
            for chosen, side in (row for row in rows if len(row) == 2 and row[1].upper() in _SIDES):
                self.surfaces[options["NAME"].lower()] += [
                    [self.solids[element][corner] for corner in _SIDES[side.upper()]]
                    for element in self._members("ELSET", [chosen], False)
                ]

    def _members(self, kind: str, row: list[str], generate: bool) -> list[int]:
        if generate:
            first, last, step = map(int, [*row, "1"][:3])
            known = self.nodes if kind == "NSET" else [*self.solids, *self.triangles]
            return [number for number in known if number in range(first, last + 1, step)]
        names = (entry.rpartition(".")[2].lower() for entry in row)  # after any instance's name
        return [m for n in names for m in ([int(n)] if n.isdigit() else self.sets[kind].get(n, []))]

    def _elements(self, card: _Card) -> None:
        kind = card.options["TYPE"].upper()
        if kind.startswith(_TRIANGLES):
            found = {int(row[0]): [int(node) for node in row[1:4]] for row in card.rows}
            self.triangles |= found
        elif kind.startswith(("C3D4", "C3D10")):
            numbers = np.array([int(entry) for row in card.rows for entry in row], dtype=np.int64)
            table = numbers.reshape(-1, 5 if kind.startswith("C3D4") else 11).tolist()
            found = {row[0]: row[1:] for row in table}
            for number, *nodes in table:
                if self.solids.setdefault(number, nodes) != nodes:
                    raise InputError(f"it has two elements numbered {number}; export a single part")
        elif kind.startswith(_LINES):
            return
        else:
            raise InputError(
                f"it has elements of type {quoted(kind)}; mesh it with C3D10 or C3D4 tetrahedra"
            )
        self.sets["ELSET"][card.options.get("ELSET", "").lower()] += list(found)


def read_deck(text: str) -> meshio.Mesh:
    """The tetrahedra in a deck's `text`. Named triangles are cell sets, named nodes point sets."""
    deck = _Deck()
    # A surface may name sets that come after it.
    for card in sorted(_cards(text), key=lambda card: card.keyword == "SURFACE"):
        deck.read(card)
    index = {number: place for place, number in enumerate(deck.nodes)}

    def renumbered(cells: list[list[int]], width: int) -> np.typing.NDArray[np.int64]:
        chosen = [[index[node] for node in cell] for cell in cells if len(cell) == width]
        return np.array(chosen, dtype=np.int64).reshape(-1, width)

    for name, members in deck.sets["ELSET"].items():
        if name and (found := [deck.triangles[m] for m in members if m in deck.triangles]):
            deck.surfaces.setdefault(name, found)
    solids = list(deck.solids.values())
    empty = np.arange(0)
    ends = np.cumsum([len(triangles) for triangles in deck.surfaces.values()], dtype=int)
    return meshio.Mesh(
        np.reshape(list(deck.nodes.values()), (-1, 3)),
        [
            ("tetra", renumbered(solids, 4)),
            ("tetra10", renumbered(solids, 10)),
            ("triangle", renumbered([t for named in deck.surfaces.values() for t in named], 3)),
        ],
        point_sets={
            name: np.array([index[node] for node in nodes], dtype=np.int64)
            for name, nodes in deck.sets["NSET"].items()
            if name and name not in deck.surfaces
        },
        cell_sets={
            name: [empty, empty, np.arange(end - len(triangles), end)]
            for (name, triangles), end in zip(deck.surfaces.items(), ends, strict=True)
        },
    )
