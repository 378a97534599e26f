"""The nodes, elements and sets of one part, instance or assembly of a deck, by its own numbers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from notchwork.inputs.errors import quoted
from notchwork.inputs.keyword_files import Card, Row

_NODE_COUNTS = {
    "C3D10": 10,
    "C3D4": 4,
    **dict.fromkeys(["CPS3", "CPE3", "S3", "STRI3", "M3D3", "SFM3D3", "R3D3"], 3),
    **dict.fromkeys(["CPS6", "CPE6", "S6", "STRI65", "M3D6", "SFM3D6"], 6),
}
_LINES = "T3D", "T2D"  # Gmsh writes the edges of a part as these
_UNIT_NORMAL = 0.01  # how far the length of a node's normal may be from 1


class Element(NamedTuple):
    """An element's `nodes`, and its `dimension`: 3 for a tetrahedron, 2 for a triangle."""

    nodes: tuple[int, ...]
    dimension: int


@dataclass
class Scope:
    """The definitions within which numbers and names are unique.

    Attributes:
        name: That of the part or the instance, in small letters; empty for the assembly.
        nodes: Their coordinates, by number.
        elements: By number.
        cards: Those that define sets and surfaces, in their order.
    """

    name: str = ""
    nodes: dict[int, list[float]] = field(default_factory=dict)
    elements: dict[int, Element] = field(default_factory=dict)
    cards: list[Card] = field(default_factory=list)

    def copy(self, name: str) -> "Scope":
        """This part as the instance `name`."""
        return Scope(name, dict(self.nodes), dict(self.elements), list(self.cards))

    def read(self, card: Card) -> None:
        """Take in a `card` of nodes, of elements, or of a set or a surface."""
        if card.keyword == "NODE":
            self._add_set("NSET", card, list(self._read_nodes(card)))
        elif card.keyword == "ELEMENT":
            self._add_set("ELSET", card, list(self._read_elements(card)))
        else:
            self.cards.append(card)

    def _add_set(self, keyword: str, card: Card, members: list[int]) -> None:
        """Put the `members` that a `card` defines into the set that it may name."""
        if name := card.parameters.get(keyword):
            row = card.start._replace(entries=[str(member) for member in members])
            self.cards.append(Card(keyword, card.start, {keyword: name}, [row]))

    def _read_nodes(self, card: Card) -> Iterator[int]:
        if card.parameters.get("SYSTEM", "R").upper() != "R":
            raise card.start.error("these nodes are not in x, y and z; export them so")
        for row in card.rows:
            number = whole_number(row.entries[0], row)
            if number in self.nodes:
                raise row.error(f"there are two nodes numbered {number}; renumber the mesh")
            self.nodes[number] = _coordinates(row)
            yield number

    def _read_elements(self, card: Card) -> Iterator[int]:
        kind = card.required("TYPE").upper()
        if unused := {"FILE", "OFFSET", "SOLIDELEMENTNUMBERING"} & set(card.parameters):
            raise card.start.error(f"{min(unused)} is not understood; list every node instead")
        if kind.startswith(_LINES):
            records, dimension = [(row, _whole_numbers(row)) for row in card.rows], 1
        else:
            count = next((n for start, n in _NODE_COUNTS.items() if kind.startswith(start)), None)
            if count is None:
                raise card.start.error(
                    f"it has elements of type {quoted(kind)}; mesh it with C3D10 or C3D4 tetrahedra"
                )
            records, dimension = list(_records(card, count)), 3 if kind.startswith("C3D") else 2
        for row, numbers in filter(lambda record: record[1], records):
            element = Element(tuple(numbers[1:]), dimension)
            if self.elements.setdefault(numbers[0], element) != element:
                raise row.error(f"there are two elements numbered {numbers[0]}; renumber the mesh")
            yield numbers[0]


def _records(card: Card, count: int) -> Iterator[tuple[Row, list[int]]]:
    """Each element's number and its `count` nodes, which may run over several lines."""
    numbers: list[int] = []
    for row in card.rows:
        numbers += _whole_numbers(row)
        if len(numbers) > count + 1 or (row is card.rows[-1] and 0 < len(numbers) <= count):
            raise row.error(
                f"element {numbers[0]} does not have the {count} nodes of its type; export it again"
            )
        if len(numbers) == count + 1:
            yield row, numbers
            numbers = []


def _whole_numbers(row: Row) -> list[int]:
    return [whole_number(entry, row) for entry in row.entries if entry]


def is_number(entry: str) -> bool:
    """Whether an `entry` is the number of a node or an element, and not a name."""
    return entry.isascii() and entry.isdigit() and len(entry) < 19


def whole_number(entry: str, row: Row) -> int:
    """The number of a node or an element that an `entry` of a `row` gives."""
    if not is_number(entry):
        raise row.error(f"{quoted(entry)} is no whole number; part the entries by commas")
    return int(entry)


def real_numbers(entries: list[str], row: Row) -> list[float]:
    """The values of these `entries` of a `row`. A blank stands for zero."""
    values = []
    for entry in entries:
        try:
            values.append(float(entry.upper().replace("D", "E") or 0))
        except ValueError:
            values.append(math.nan)
        if not math.isfinite(values[-1]):
            raise row.error(f"{quoted(entry)} is no finite number; write one such as 2.5")
    return values


def _coordinates(row: Row) -> list[float]:
    """A node's coordinates. Only the three cosines of a normal may follow them."""
    numbers = real_numbers(row.entries[1:], row)
    normal = numbers[3:]
    if any(normal) and (len(normal) != 3 or abs(math.hypot(*normal) - 1) > _UNIT_NORMAL):
        raise row.error(
            f"node {row.entries[0]} has {len(numbers)} coordinates; give three, with decimal points"
        )
    return [*numbers, 0, 0, 0][:3]
