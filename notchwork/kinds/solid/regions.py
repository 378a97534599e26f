"""Finds on a user's part the faces, edges, corners and washer rings that a case names.

Each entry's region is named after its place in the case, such as `loads[2]`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

import fem
import geometry
from fem.mesh import Region
from geometry.cad.bodies import Ring
from geometry.meshing.survey import Face
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.inputs.units import format_quantity
from notchwork.kinds.solid import picking
from notchwork.kinds.solid.entries import Load, Near, Placed, Support, Watch
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.meshes import FixedMesh

_SQUARE = np.cos(np.radians(1))  # a hole within 1° of a face's normal can take a washer


def entries_of(case: SolidCase) -> Iterator[tuple[str, Support | Load | Watch]]:
    """Each support, load and watch of a `case`, with the name of its region."""
    for key in "supports", "loads", "watch":
        for index, entry in enumerate(getattr(case, key), 1):
            yield f"{key}[{index}]", entry


def typed_faces(case: SolidCase) -> list[str]:
    """The numbers and names of faces that a `case` uses."""
    picks: list[str | Near] = []
    for _, entry in entries_of(case):
        picks += [*entry.faces, *(entry.holes if isinstance(entry, Placed) else ())]
    return [pick for pick in picks if isinstance(pick, str)]


class Regions:
    """Where on a `part` the entries of a `case` act.

    Attributes:
        groups: The members of each entry's region: face numbers as text, or the names of edges,
            corners or rings. A load on the whole part has none.
        rings: The washer rings, by name. Each lies on one face.
    """

    def __init__(self, case: SolidCase, part: "geometry.StepSolid | FixedMesh") -> None:
        self._part = part
        self.groups: dict[str, list[str]] = {}
        self.rings: dict[str, Ring] = {}
        for region, entry in entries_of(case):
            if members := self._members(region, entry):
                self.groups[region] = list(dict.fromkeys(members))

    def face(self, member: str) -> Face:
        """The face that a `member` of a group is, or on which that ring lies."""
        number = self.rings[member].faces[0] if member in self.rings else member
        return picking.survey_of(self._part).faces[int(number)]

    def faces(self, region: str) -> list[Face]:
        """`face` for each member of a `region` of faces or rings."""
        return [self.face(member) for member in self.groups[region]]

    def watched_bodies(self, case: SolidCase) -> dict[int, set[int]]:
        """The bodies on which each watch of a `case` lies, by its place from 1, if it names any."""
        places = range(1, len(case.watch) + 1) if case.bodies else ()
        return {place: {face.body for face in self.faces(f"watch[{place}]")} for place in places}

    def step_solid(self) -> "geometry.StepSolid":
        """The part from a STEP file, whose meshes have these regions, and one for each ring."""
        assert isinstance(self._part, geometry.StepSolid)
        groups = self.groups | {name: [name] for name in self.rings}
        watched = [name for name in self.groups if name.startswith("watch")]
        focus = list(dict.fromkeys(face for name in watched for face in self.groups[name]))
        return replace(self._part, groups=groups, rings=self.rings, focus=focus)

    def fixed_mesh(self) -> fem.Mesh:
        """The mesh of a mesh file, with the same regions. A ring is made of whole facets."""
        assert isinstance(self._part, FixedMesh)
        on_rings = {name: group for name, group in self.groups.items() if group[0] in self.rings}
        mesh = self._part.mesh({n: group for n, group in self.groups.items() if n not in on_rings})
        regions = dict(mesh.regions)
        for name, ring in self.rings.items():
            facets = mesh.region(ring.faces[0]).cells
            distances = np.linalg.norm(mesh.points[facets].mean(axis=1) - ring.centre, axis=1)
            if not (distances < ring.radius).any():
                raise InputError(
                    f"a washer on face {ring.faces[0]} covers no facet of the mesh; "
                    "mesh finer there, or give a STEP file"
                )
            regions[name] = Region(2, facets[distances < ring.radius])
        for name, group in on_rings.items():
            regions[name] = Region(2, np.vstack([regions[ring].cells for ring in group]))
        return replace(mesh, regions=regions)

    def _members(self, region: str, entry: Support | Load | Watch) -> list[str]:
        faces = self._faces(entry.faces, f"{region}.faces")
        if not isinstance(entry, Placed):
            return faces
        if entry.washer_diameter:
            holes = self._faces(entry.holes, f"{region}.holes")
            return self._washers(region, faces, holes, entry.washer_diameter)
        members = faces
        for index, edge in enumerate(entry.edges, 1):
            members += picking.edges_near(self._part, edge.near, f"{region}.edges[{index}]")
        for index, point in enumerate(entry.points, 1):
            members += picking.vertex_near(self._part, point.near, f"{region}.points[{index}]")
        return members

    def _faces(self, picks: Sequence[str | Near], key: str) -> list[str]:
        numbers: list[str] = []
        for index, pick in enumerate(picks, 1):
            if isinstance(pick, Near):
                numbers += picking.faces_near(self._part, pick.near, f"{key}[{index}]")
            else:
                numbers += self._typed(pick, key)
        return list(dict.fromkeys(numbers))

    def _typed(self, face: str, key: str) -> Sequence[str]:
        """The faces that a number or a name stands for. A deck's names are in lower case."""
        faces = self._part.faces
        names = self._part.names if isinstance(self._part, FixedMesh) else {}
        if face in faces:
            return [face]
        if found := names.get(face) or names.get(face.lower()):
            return found
        known = f"the part has faces 1 to {len(faces)}"
        if max(map(int, faces)) != len(faces):
            known = "the outside of the chosen bodies has no face of that number"
        named = f"; {suggestion(face, names)}" if names else " and no named ones"
        raise InputError(
            f"{key} has {quoted(face)}, but {known}{named}. `notchwork faces FILE` lists them"
        )

    def _washers(
        self, region: str, faces: Sequence[str], holes: Sequence[str], diameter: float
    ) -> list[str]:
        """The names of the rings of this outer `diameter` [m] on `faces`, round the `holes`."""
        wide = f"{region}.washer_diameter is {format_quantity(diameter, 'm')}"
        found: list[Ring] = []
        for hole in {self.face(number).feature: self.face(number) for number in holes}.values():
            if hole.shape.kind != "cylinder" or not hole.shape.concave:
                raise InputError(
                    f"{region}.holes has face {hole.number}, which is no cylindrical hole; "
                    "`notchwork faces FILE` lists the holes"
                )
            assert hole.shape.radius
            if diameter <= 2 * hole.shape.radius:
                bore = format_quantity(2 * hole.shape.radius, "m")
                raise InputError(f"{wide}, but the hole of face {hole.number} is {bore}; raise it")
            own = [ring for face in faces if (ring := self._ring(face, hole, diameter / 2))]
            if not own:
                raise InputError(
                    f"{wide}, but no face in {region}.faces is a plane that lies square round the "
                    f"hole of face {hole.number} within it; list the face under the washer"
                )
            found += own
        for first, second in combinations(found, 2):
            gap = np.linalg.norm(np.subtract(first.centre, second.centre))
            if first.faces == second.faces and gap < diameter:
                raise InputError(
                    f"{wide}, so that two washers on face {first.faces[0]} overlap; "
                    "lower it, or list each hole by one of its faces only"
                )
        if idle := [face for face in faces if all(face not in ring.faces for ring in found)]:
            raise InputError(
                f"{region}.faces has face {idle[0]}, on which no washer lies; "
                "add its hole to holes, or take the face out"
            )
        return [self._named(ring) for ring in found]

    def _ring(self, number: str, hole: Face, radius: float) -> Ring | None:
        """The ring of a `radius` [m] round a `hole`, if the face of this `number` reaches it."""
        face = self.face(number)
        normal, axis, origin = face.shape.axis, hole.shape.axis, hole.shape.origin
        assert axis is not None
        assert origin is not None
        if face.shape.kind != "plane" or normal is None or abs(normal @ axis) < _SQUARE:
            return None
        centre = origin + axis * ((face.centroid - origin) @ normal) / (axis @ normal)
        surface = picking.survey_of(self._part).surface
        nodes = surface.points[surface.boundary[surface.facets[face.number]]]
        if np.linalg.norm(nodes - centre, axis=-1).min() >= radius:
            return None
        return Ring((number,), tuple(centre.tolist()), tuple(normal.tolist()), radius)

    def _named(self, ring: Ring) -> str:
        """The name of a `ring`. Two entries on the same ring share it."""
        for name, known in self.rings.items():
            if known == ring:
                return name
        name = f"ring {len(self.rings) + 1}"
        self.rings[name] = ring
        return name
