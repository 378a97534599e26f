"""Resolves a deck's sets and surfaces. A name is local to its instance, or to the assembly."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from notchwork.inputs.errors import quoted
from notchwork.inputs.keyword_files import Card, Row, spelled_out
from notchwork.kinds.solid.mesh_files.deck_scopes import Scope, is_number, whole_number

Member = tuple[str, int]
"""A node or an element: the name of its scope, and its number there."""

Triangle = frozenset[Member]

# The corners of each side of a tetrahedron.
_SIDES = {"S1": (0, 1, 2), "S2": (0, 1, 3), "S3": (1, 2, 3), "S4": (0, 2, 3)}
_SHELL_SIDES = "", "SPOS", "SNEG"
_THINGS = {"NSET": "node", "ELSET": "element"}
_DEEPEST = 100  # sets within sets


class Surface(NamedTuple):
    """A surface as `triangles` and as `nodes`. If it cannot be used, `remark` says why."""

    triangles: frozenset[Triangle] = frozenset()
    nodes: frozenset[Member] = frozenset()
    remark: str = ""


class Sets:
    """The sets and surfaces of some `scopes`, by their names; the assembly's name is empty.

    `assembly` is the name that the deck gives its assembly, with which a name may start.
    """

    def __init__(self, scopes: Mapping[str, Scope], assembly: str) -> None:
        self._scopes = scopes
        self._assembly = assembly
        # Each definition, with its place among the cards of its scope.
        self._cards: dict[tuple[str, str, str], list[tuple[int, Card]]] = {}
        self._members: dict[tuple[str, int], list[Member]] = {}
        self._open: list[tuple[str, int]] = []
        for scope in scopes.values():
            for place, card in enumerate(scope.cards):
                name = card.required("NAME" if card.keyword == "SURFACE" else card.keyword)
                key = scope.name, card.keyword, name.lower()
                self._cards.setdefault(key, []).append((place, card))

    def names(self, keyword: str) -> list[tuple[str, str]]:
        """The scope and the name of all that is defined by a `keyword`, such as "NSET"."""
        return [(scope, name) for scope, own, name in self._cards if own == keyword]

    def members(
        self, keyword: str, scope: str, name: str, before: int | None = None
    ) -> list[Member]:
        """The members of the NSET or ELSET `name` in a `scope`.

        A set takes in another one as that stands `before` its own place, if it is defined by then.
        """
        cards = self._cards[scope, keyword, name]
        earlier = [entry for entry in cards if before is not None and entry[0] < before]
        found = (self._of_card(scope, place, card) for place, card in earlier or cards)
        return list(dict.fromkeys(member for members in found for member in members))

    def surface(self, scope: str, name: str, depth: int = 0) -> Surface:
        """The surface `name` of a `scope`, reached through `depth` other surfaces."""
        parts = [
            self._surface(scope, card, depth) for _, card in self._cards[scope, "SURFACE", name]
        ]
        return _union(parts)

    def _of_card(self, scope: str, place: int, card: Card) -> list[Member]:
        key = scope, place
        if key not in self._members:
            if key in self._open or len(self._open) > _DEEPEST:
                raise card.start.error("this set is defined by itself; list its members")
            self._open.append(key)
            self._members[key] = list(self._listed(scope, place, card))
            self._open.pop()
        return self._members[key]

    def _listed(self, scope: str, place: int, card: Card) -> Iterator[Member]:
        home = card.parameters.get("INSTANCE", scope).lower()
        if home not in self._scopes:
            raise card.start.error(f"there is no instance {quoted(home)}; correct the name")
        before = place if home == scope else None
        if card.keyword == "NSET" and "ELSET" in card.parameters:
            for own, number in self._named("ELSET", card.parameters["ELSET"], home, card.start):
                yield from ((own, node) for node in self._scopes[own].elements[number].nodes)
        for row in card.rows:
            if "GENERATE" in card.parameters:
                yield from self._generated(card.keyword, home, row)
                continue
            for entry in filter(None, row.entries):
                yield from self._named(card.keyword, entry, home, row, before)

    def _numbers(self, keyword: str, scope: str) -> tuple[str, Mapping[int, object]]:
        """The scope whose nodes or elements a bare number means, and those by number."""
        if not scope and not self._scopes[""].nodes and len(self._scopes) == 2:
            scope = max(self._scopes)  # an assembly that has no nodes can only mean its instance's
        own = self._scopes[scope]
        return scope, own.nodes if keyword == "NSET" else own.elements

    def _generated(self, keyword: str, scope: str, row: Row) -> list[Member]:
        given = [whole_number(entry, row) for entry in row.entries if entry]
        if len(given) not in (2, 3) or given[0] > given[1] or given[2:] == [0]:
            raise row.error("GENERATE needs the first number, the last, and perhaps a step")
        wanted = range(given[0], given[1] + 1, *given[2:])
        scope, known = self._numbers(keyword, scope)
        shorter, longer = (wanted, known) if len(wanted) < len(known) else (known, wanted)
        return [(scope, number) for number in shorter if number in longer]

    def _named(
        self, keyword: str, entry: str, scope: str, row: Row, before: int | None = None
    ) -> list[Member]:
        """What an `entry` stands for: a number or a set's name, perhaps after an instance's."""
        home, name = self._located(keyword, entry, scope)
        if is_number(name):
            home, known = self._numbers(keyword, home)
            if int(name) not in known:
                raise row.error(f"{_THINGS[keyword]} {entry} is not defined; define or remove it")
            return [(home, int(name))]
        if (home, keyword, name) not in self._cards:
            raise row.error(
                f"the {_THINGS[keyword]} set {quoted(entry)} is not defined; "
                f"correct its name, or define it with *{keyword}"
            )
        return self.members(keyword, home, name, before if home == scope else None)

    def _located(self, keyword: str, entry: str, scope: str) -> tuple[str, str]:
        """The scope and the local name that an `entry` in a `scope` refers to."""
        name = entry.lower()
        if is_number(name) or (scope, keyword, name) in self._cards:
            return scope, name
        if not scope:
            name = name.removeprefix(f"{self._assembly}.")
            owners = [own for own in self._scopes if own and name.startswith(f"{own}.")]
            if owners:
                scope = max(owners, key=len)
                name = name[len(scope) + 1 :]
        if (scope, keyword, name) not in self._cards:  # blanks count only in quotation marks
            plain = name.replace(" ", "")
            alike = [
                n for s, n in self.names(keyword) if s == scope and n.replace(" ", "") == plain
            ]
            name = alike[0] if len(alike) == 1 else name
        return scope, name

    def _surface(self, scope: str, card: Card, depth: int) -> Surface:
        kind = spelled_out(card.parameters.get("TYPE", "ELEMENT"), ["ELEMENT", "NODE"])
        if kind not in ("ELEMENT", "NODE") or "CROP" in card.parameters:
            return Surface(remark="it is not made of elements' sides or of nodes alone")
        if "COMBINE" in card.parameters:
            return self._combined(scope, card, depth)
        card.require_known_parameters()
        if kind == "NODE":  # a second entry is the node's share of the area
            found = (self._named("NSET", row.entries[0], scope, row) for row in card.rows)
            return Surface(nodes=frozenset(node for nodes in found for node in nodes))
        return Surface(frozenset(side for row in card.rows for side in self._sides(scope, row)))

    def _sides(self, scope: str, row: Row) -> Iterator[Triangle]:
        """The triangles that one line of a surface gives."""
        if len(row.entries) > 2:
            raise row.error("give one element or set and one side on each line")
        entry, side = [*row.entries, ""][:2]
        side = side.upper()
        chosen = self._named("ELSET", entry, scope, row) if entry else self._all_solids(scope)
        free = self._free_sides() if not side else set()
        for home, number in chosen:
            nodes, dimension = self._scopes[home].elements[number]
            if dimension == 2 and side in _SHELL_SIDES:
                yield frozenset((home, node) for node in nodes[:3])
            elif dimension == 3 and side in _SIDES:
                yield _side(home, nodes, side)
            elif dimension == 3 and not side:
                yield from free.intersection(_side(home, nodes, own) for own in _SIDES)
            else:
                raise row.error(
                    f"element {number} has no side {quoted(side)}; a tetrahedron has S1 to S4"
                )

    def _all_solids(self, scope: str) -> list[Member]:
        """The tetrahedra of a `scope`. The assembly holds those of all instances."""
        return [
            (own.name, number)
            for own in self._scopes.values()
            if scope in ("", own.name)
            for number, element in own.elements.items()
            if element.dimension == 3
        ]

    def _free_sides(self) -> set[Triangle]:
        counts = Counter(
            _side(home, self._scopes[home].elements[number].nodes, side)
            for home, number in self._all_solids("")
            for side in _SIDES
        )
        return {side for side, count in counts.items() if count == 1}

    def _combined(self, scope: str, card: Card, depth: int) -> Surface:
        parts = []
        for row in card.rows:
            for entry in filter(None, row.entries):
                home, name = self._located("SURFACE", entry, scope)
                is_own = (home, name) == (scope, card.parameters["NAME"].lower())
                if (home, "SURFACE", name) not in self._cards or is_own or depth > len(self._cards):
                    raise row.error(f"the surface {quoted(entry)} is not defined; define it first")
                parts.append(self.surface(home, name, depth + 1))
        how = spelled_out(card.parameters["COMBINE"], ["UNION", "INTERSECTION", "DIFFERENCE"])
        whole = _union(parts)
        if how == "UNION":
            return whole
        if len(parts) != 2 or how not in ("INTERSECTION", "DIFFERENCE"):
            raise card.start.error(
                "give a UNION, or the INTERSECTION or DIFFERENCE of two surfaces"
            )
        first, second = parts
        if how == "DIFFERENCE":
            triangles, nodes = first.triangles - second.triangles, first.nodes - second.nodes
        else:
            triangles, nodes = first.triangles & second.triangles, first.nodes & second.nodes
        return Surface(triangles, nodes, whole.remark)


def _side(scope: str, nodes: tuple[int, ...], side: str) -> Triangle:
    return frozenset((scope, nodes[corner]) for corner in _SIDES[side])


def _union(parts: Iterable[Surface]) -> Surface:
    whole = Surface()
    for part in parts:
        remark = whole.remark or part.remark
        whole = Surface(whole.triangles | part.triangles, whole.nodes | part.nodes, remark)
    if whole.triangles and whole.nodes:
        return whole._replace(remark="it mixes elements' sides with nodes")
    return whole
