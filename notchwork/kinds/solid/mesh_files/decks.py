"""The mesh and the named sets of an Abaqus or CalculiX deck.

meshio's reader knows neither *SURFACE nor the surface elements that Gmsh writes, and it takes an
assembly's instances for one part at the origin.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import scipy  # its module `spatial` is slow to load, and so loads on first use

from fem.arrays import Indices
from notchwork.core.notices import Code, Notice
from notchwork.inputs.errors import InputError, quoted
from notchwork.inputs.keyword_files import Card, Deck, spelled_out
from notchwork.kinds.solid.mesh_files.contents import Contents
from notchwork.kinds.solid.mesh_files.deck_scopes import Scope, real_numbers
from notchwork.kinds.solid.mesh_files.deck_sets import Member, Sets, Surface

_MESH_KEYWORDS = "NODE", "ELEMENT", "NSET", "ELSET", "SURFACE"
_SCOPE_KEYWORDS = "PART", "ASSEMBLY", "INSTANCE", "ENDPART", "ENDASSEMBLY", "ENDINSTANCE"
# These add or move nodes and elements, which this reader cannot follow.
_PLACING_KEYWORDS = "NGEN", "NCOPY", "NFILL", "NMAP", "ELGEN", "ELCOPY", "SYSTEM", "IMPERFECTION"
# Titles, a solver's settings and requests for output, by how they start. None changes the part.
_IDLE = "HEADING", "PREPRINT", "STEP", "END", "STATIC", "RESTART", "OUTPUT", "CONTROLS"
_IDLE_ENDINGS = "PRINT", "FILE", "OUTPUT"


def read_deck(path: Path, folder: Path | None = None) -> Contents:
    """Read the deck at `path`. It may include files in its own folder, or in the case's `folder`.

    Raises:
        InputError: It breaks the rules of the format, or places nodes in a way that is not read.
    """
    cards = Deck(path, folder).cards()
    scopes = _scopes(cards)
    assembly = next((c.parameters.get("NAME", "") for c in cards if c.keyword == "ASSEMBLY"), "")
    sets = Sets(scopes, assembly.lower())
    nodes = [(scope.name, number) for scope in scopes.values() for number in scope.nodes]
    index = {node: place for place, node in enumerate(nodes)}

    def places(members: Iterable[Member]) -> Indices:
        try:
            return np.array([index[member] for member in members], dtype=np.int64)
        except KeyError as error:
            raise InputError(
                f"{path.name} has an element on node {error.args[0][1]}, which it does not define; "
                "export the whole mesh"
            ) from None

    solids = {}
    for shape, count in ("tetra", 4), ("tetra10", 10):
        solids[shape] = places(
            (scope.name, node)
            for scope in scopes.values()
            for element in scope.elements.values()
            if element.dimension == 3 and len(element.nodes) == count
            for node in element.nodes
        ).reshape(-1, count)
    named = _named_surfaces(scopes, sets)
    usable = {name: surface for name, surface in named.items() if not surface.remark}
    return Contents(
        np.reshape([point for scope in scopes.values() for point in scope.nodes.values()], (-1, 3)),
        solids,
        surfaces={
            name: places(n for side in surface.triangles if len(side) == 3 for n in side).reshape(
                -1, 3
            )
            for name, surface in usable.items()
            if surface.triangles
        },
        node_sets={name: places(own.nodes) for name, own in usable.items() if not own.triangles},
        remarks={name: surface.remark for name, surface in named.items() if surface.remark},
        warnings=tuple(_unused(cards, path)),
    )


def _scopes(cards: Sequence[Card]) -> dict[str, Scope]:
    """The assembly, under an empty name, and each instance in its place."""
    parts: dict[str, Scope] = {}
    scopes = {"": Scope()}
    current = scopes[""]
    instances: list[tuple[Scope, Card]] = []
    for card in cards:
        is_placing = spelled_out(card.keyword, _PLACING_KEYWORDS) in _PLACING_KEYWORDS
        if is_placing and (card.rows or card.keyword != "SYSTEM"):
            raise card.start.error(
                f"its *{card.keyword} adds or moves a part of the mesh; "
                "export a deck that lists every node and element"
            )
        if card.keyword in (*_MESH_KEYWORDS, *_SCOPE_KEYWORDS) and card.keyword != "SURFACE":
            card.require_known_parameters()
        if card.keyword in _MESH_KEYWORDS:
            current.read(card)
        elif card.keyword == "PART":
            current = _entered(parts, Scope(card.required("NAME").lower()), card)
        elif card.keyword == "INSTANCE":
            part = card.required("PART")
            if part.lower() not in parts:
                raise card.start.error(f"the part {quoted(part)} is not defined; define it above")
            name = card.required("NAME").lower()
            current = _entered(scopes, parts[part.lower()].copy(name), card)
            instances.append((current, card))
        elif card.keyword in _SCOPE_KEYWORDS:
            current = scopes[""]
    for scope, card in instances:
        _place(scope, card)
    return scopes if instances else scopes | parts


def _entered(known: dict[str, Scope], scope: Scope, card: Card) -> Scope:
    if scope.name in known:
        raise card.start.error(f"the name {quoted(scope.name)} is used twice; rename one")
    known[scope.name] = scope
    return scope


def _place(instance: Scope, card: Card) -> None:
    """Move an `instance` as its `card` says: first a shift, then a turn about an axis."""
    rows = [real_numbers(row.entries, row) for row in card.rows]
    if not rows or not instance.nodes:
        return
    if len(rows[0]) > 3 or [len(row) for row in rows[1:]] not in ([], [7]):
        raise card.start.error(
            "give a shift of three numbers, and on a second line two points of an axis and an angle"
        )
    points = np.array(list(instance.nodes.values())) + [*rows[0], 0, 0][:3]
    if len(rows) == 2 and rows[1][6]:
        start, end = np.reshape(rows[1][:6], (2, 3))
        length = np.linalg.norm(end - start)
        if not 0 < length < np.inf:
            raise card.rows[1].error("the axis needs two different points")
        turn = scipy.spatial.transform.Rotation.from_rotvec(
            (end - start) / length * (rows[1][6] % 360), degrees=True
        )
        points = start + turn.apply(points - start)
    instance.nodes = dict(zip(instance.nodes, points.tolist(), strict=True))


def _named_surfaces(scopes: Mapping[str, Scope], sets: Sets) -> dict[str, Surface]:
    """Each set that may stand for faces, by the names that a case may use.

    Of sets with one name, a surface comes first, then triangles, then nodes. A name within an
    instance is INSTANCE.NAME, and also NAME if nothing else is called so.
    """
    found: dict[tuple[str, str], Surface] = {}
    for scope, name in sets.names("NSET"):
        found[scope, name] = Surface(nodes=frozenset(sets.members("NSET", scope, name)))
    for scope, name in sets.names("ELSET"):
        elements = [(s, scopes[s].elements[n]) for s, n in sets.members("ELSET", scope, name)]
        triangles = frozenset(
            frozenset((home, node) for node in element.nodes[:3])
            for home, element in elements
            if element.dimension == 2
        )
        if triangles:
            found[scope, name] = Surface(triangles)
        else:
            remark = "it holds whole elements, and not their sides; define a *SURFACE"
            found.setdefault((scope, name), Surface(remark=remark))
    for scope, name in sets.names("SURFACE"):
        found[scope, name] = sets.surface(scope, name)
    uses = Counter(name for _, name in found)
    named = {name: surface for (_, name), surface in found.items() if uses[name] == 1}
    return named | {f"{s}.{name}" if s else name: surface for (s, name), surface in found.items()}


def _unused(cards: Sequence[Card], path: Path) -> Iterator[Notice]:
    """A warning that names the keywords which would bear on a solver's result."""
    keywords = dict.fromkeys(
        card.start.entries[0].upper()[:40]
        for card in cards
        if card.keyword not in (*_MESH_KEYWORDS, *_SCOPE_KEYWORDS, "SYSTEM")
        and not card.keyword.startswith(_IDLE)
        and not card.keyword.endswith(_IDLE_ENDINGS)
    )
    if keywords:
        yield Notice(
            Code.IDLE_INPUT,
            f"only the mesh and the sets of {path.name} are read, and not its "
            f"{', '.join(keywords)}. Give materials, supports and loads in the case",
        )
