"""Notched solids of many shapes, each with a peak stress that is known far better than 1 %.

Lengths are in mm. A revolved or an extruded solid takes its true peak from a 2D model, which shares
no element with the 3D one. The others take it from a much finer, evenly refined 3D series.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

import fem
import geometry
from geometry.cad.session import gmsh_session
from geometry.cad.sketch import Arc, Drawing, Grading, end_of, labelled_outline, outline, sample
from geometry.cad.step import silenced_kernel
from geometry.parts.part import Part

STEEL = fem.Isotropic(200e9, 0.3)
PULL = -10e6  # Pa, as a pressure


@dataclass(frozen=True)
class Specimen:
    """A solid, its loading, and how to find its true peak.

    Attributes:
        draw: Builds it with Gmsh's kernel.
        faces: For each named set of faces, a test that is true of the points x, y, z on them.
            The set "notch" is watched.
        holds: The axes along which each set is held.
        loads: The keys of each set's load.
        measure: The stress whose peak is sought.
        truth: Gives that peak [Pa] and its own relative error; by default a finer 3D series does.
    """

    draw: Callable
    faces: dict[str, Callable]
    holds: dict[str, str]
    loads: dict[str, dict]
    measure: str = "principal"
    truth: Callable[[], tuple[float, float]] | None = field(default=None, repr=False)

    def case(self, path: Path) -> dict:
        """Write the solid as STEP to `path`, and return its case."""
        with gmsh_session() as gmsh, silenced_kernel():
            self.draw(gmsh)
            gmsh.model.occ.synchronize()
            gmsh.write(str(path))
        with gmsh_session() as gmsh, silenced_kernel():
            gmsh.model.occ.importShapes(str(path))
            gmsh.model.occ.synchronize()
            points = {}
            for face in gmsh.model.getEntities(2):
                rim = gmsh.model.getBoundary([face], oriented=False)
                points[face[1]] = np.vstack([sample(gmsh, part) for part in [face, *rim]]).T
        numbers = {
            name: [tag for tag, at in points.items() if np.all(test(*at))]
            for name, test in self.faces.items()
        }
        return {
            "kind": "solid",
            "file": path,
            "youngs_modulus": "200 GPa",
            "poissons_ratio": 0.3,
            "measure": self.measure,
            "supports": [{"faces": numbers[at], "hold": axes} for at, axes in self.holds.items()],
            "loads": [{"faces": numbers[at], **keys} for at, keys in self.loads.items()],
            "watch": [{"name": "notch", "faces": numbers["notch"]}],
        }


def near(value, wanted):
    """Whether a coordinate has the wanted value."""
    return np.abs(value - wanted) < 1e-4


@dataclass(frozen=True)
class Section(Part):
    """The outline of a revolved or an extruded solid, as a 2D part."""

    steps: Sequence
    main_size = 0.1  # so that a CAD unit is a millimetre

    def draw(self, gmsh):
        """Draw the outline, with small elements along the notch."""
        regions = {}
        labelled_outline(gmsh, self.steps, regions)
        size = np.ptp([end_of(step) for step, _ in self.steps], axis=0).min() / 4
        return Drawing(regions, size, [Grading(regions["notch"], size / 8)])

    def test_of(self, name, revolved):
        """A test that is true of points on the faces that the curves called `name` sweep."""

        def test(x, y, z):
            at = np.column_stack([np.hypot(x, z) if revolved else x, y])
            found = np.zeros(len(at), dtype=bool)
            for index, (step, label) in enumerate(self.steps):
                start = np.array(end_of(self.steps[index - 1][0]))
                if label == name and isinstance(step, Arc):
                    radius = math.dist(start, step.centre)
                    found |= near(np.linalg.norm(at - step.centre, axis=1), radius)
                elif label == name:
                    detour = np.linalg.norm(at - start, axis=1) + np.linalg.norm(at - step, axis=1)
                    found |= detour - math.dist(start, step) < 1e-7
            return found

        return test

    def peak(self, problem, measure):
        """The converged peak [Pa] on the notch, and its relative error."""
        watches = {"peak": fem.Watch(problem, "notch", measure)}
        found = fem.converge(self.mesh, watches, tolerance=3e-4).estimates["peak"]
        return found.value, found.error


def revolved(steps, load, measure="principal", *, quarter=False):
    """A solid about the y axis, clamped at "foot".

    The `load` is a "pull", "bending" or "torsion" on "end", or a "pressure" on "wet". A `quarter`
    of it has mirror planes.
    """
    section = Section(steps)
    faces = {name: section.test_of(name, revolved=True) for _, name in steps if name}
    holds = {"foot": "xyz"}
    if quarter:
        faces |= {"x0": lambda x, y, z: near(x, 0), "z0": lambda x, y, z: near(z, 0)}
        holds |= {"x0": "x", "z0": "z"}
    wet = "wet" if "wet" in faces else "notch"
    face, keys, on_section, formulation = {
        "pull": ("end", {"pressure": "-10 MPa"}, fem.Pressure("end", PULL), fem.Axisymmetric()),
        "pressure": (wet, {"pressure": "10 MPa"}, fem.Pressure(wet, -PULL), fem.Axisymmetric()),
        "torsion": (
            "end",
            {"moment": ["0 N*m", "50 N*m", "0 N*m"]},
            fem.Resultant("end", moment=(0, 50, 0)),
            fem.Axisymmetric(),
        ),
        "bending": (
            "end",
            {"moment": ["0 N*m", "0 N*m", "50 N*m"]},
            fem.Resultant("end", moment=(0, 0, 50)),
            fem.Axisymmetric(harmonic=1),
        ),
    }[load]

    def draw(gmsh):
        side = outline(gmsh, [step for step, _ in steps])
        gmsh.model.occ.revolve([side], 0, 0, 0, 0, 1, 0, math.pi / 2 if quarter else 2 * math.pi)
        gmsh.model.occ.remove([side])

    problem = fem.Problem(STEEL, [fem.Fixed("foot")], [on_section], formulation)
    return Specimen(
        draw, faces, holds, {face: keys}, measure, lambda: section.peak(problem, measure)
    )


def extruded(steps, depth, holds, measure="principal"):
    """A solid between two mirror planes, and so in plane strain, which is pulled on "end"."""
    section = Section(steps)
    faces = {name: section.test_of(name, revolved=False) for _, name in steps if name}
    faces["sides"] = lambda x, y, z: near(z, 0) | near(z, depth)
    supports = [fem.Fixed(name, axes.replace("z", "")) for name, axes in holds.items()]
    problem = fem.Problem(STEEL, supports, [fem.Pressure("end", PULL)], fem.PlaneStrain())
    return Specimen(
        lambda gmsh: gmsh.model.occ.extrude([outline(gmsh, [s for s, _ in steps])], 0, 0, depth),
        faces,
        holds | {"sides": "z"},
        {"end": {"pressure": "-10 MPa"}},
        measure,
        lambda: section.peak(problem, measure),
    )


def finer_series(case: dict) -> tuple[float, float]:
    """The peak [Pa] of a `case` and its error, from a series that refines the whole part."""
    from notchwork.kinds.running import check_case
    from notchwork.kinds.solid import loading

    keys = check_case(case, Path())[1]
    groups = {
        f"{key}[{index}]": [str(face) for face in entry["faces"]]
        for key in ("supports", "loads", "watch")
        for index, entry in enumerate(case[key], 1)
    }
    supports = [fem.Fixed(f"supports[{i}]", s["hold"]) for i, s in enumerate(case["supports"], 1)]
    problem = fem.Problem(STEEL, supports, loading.elastic_problem(keys).loads)
    watches = {"peak": fem.Watch(problem, "watch[1]", case["measure"])}
    part = geometry.StepSolid(case["file"], groups)
    limits = fem.Limits(900_000)
    found = fem.converge(part.mesh, watches, tolerance=0.002, limits=limits).estimates["peak"]
    return found.value, found.error


def shoulder(large, small, radius, bore=0):
    """The outline of a stepped shaft, from its radii."""
    step, end = 1.5 * large, 1.5 * large + 2.5 * small
    return [
        ((bore, 0), ""),
        ((large, 0), "foot"),
        ((large, step), ""),
        ((small + radius, step), ""),
        (Arc((small, step + radius), (small + radius, step + radius)), "notch"),
        ((small, end), ""),
        ((bore, end), "end"),
    ]


def groove(outer, root, radius, bore=0):
    """The outline of a shaft with a U-groove, from its radii."""
    middle, centre = 2 * outer, root + radius
    return [
        ((bore, 0), ""),
        ((outer, 0), "foot"),
        ((outer, middle - radius), ""),
        ((centre, middle - radius), ""),
        (Arc((root, middle), (centre, middle)), "notch"),
        (Arc((centre, middle + radius), (centre, middle)), "notch"),
        ((outer, middle + radius), ""),
        ((outer, 2 * middle), ""),
        ((bore, 2 * middle), "end"),
    ]


def cup(bore, wall, floor, radius):
    """The outline of a vessel with a flat head, whose inner fillet is the notch."""
    height = 2 * bore
    return [
        ((bore, 0), ""),
        ((bore + wall, 0), "foot"),
        ((bore + wall, height + floor), ""),
        ((0, height + floor), "end"),
        ((0, height), ""),
        ((bore - radius, height), ""),
        (Arc((bore, height - radius), (bore - radius, height - radius)), "notch"),
    ]


def bracket(arm, thickness, radius):
    """The outline of an angle, clamped at its "foot" and pulled on the top of its arm."""
    corner = thickness + radius
    return [
        ((0, 0), ""),
        ((thickness, 0), "foot"),
        ((thickness, arm - radius), ""),
        (Arc((corner, arm), (corner, arm - radius)), "notch"),
        ((arm, arm), ""),
        ((arm, arm + thickness), ""),
        ((0, arm + thickness), "end"),
    ]


def holed_strip(width, radius):
    """The outline of a quarter of a strip with a hole."""
    return [
        ((width, 0), "y0"),
        ((width, 3 * width), ""),
        ((0, 3 * width), "end"),
        ((0, radius), "x0"),
        (Arc((radius, 0), (0, 0)), "notch"),
    ]


def two_notches(first, second):
    """The outline of a strip with two edge notches of these radii, whose peaks are close rivals."""
    steps = [((0, 0), "x0"), ((20, 0), "y0")]
    for middle, radius in (25, first), (60, second):
        steps += [
            ((20, middle - radius), ""),
            (Arc((20 - radius, middle), (20, middle)), "notch"),
            (Arc((20, middle + radius), (20, middle)), "notch"),
        ]
    return [*steps, ((20, 85), ""), ((0, 85), "end")]


def tube(bore, wall, length):
    """A tube under inner pressure, with open ends. Lamé gives its hoop stress exactly."""
    outer = bore + wall

    def draw(gmsh):
        occ = gmsh.model.occ
        cylinders = [
            occ.addCylinder(0, 0, 0, 0, 0, length, r, angle=math.pi / 2) for r in (outer, bore)
        ]
        occ.cut([(3, cylinders[0])], [(3, cylinders[1])])

    faces = MIRROR_FACES | {"notch": lambda x, y, z: near(np.hypot(x, y), bore)}
    hoop = -PULL * (outer**2 + bore**2) / (outer**2 - bore**2)
    return Specimen(
        draw, faces, MIRRORS, {"notch": {"pressure": "10 MPa"}}, truth=lambda: (hoop, 0)
    )


MIRRORS = {"x0": "x", "y0": "y", "z0": "z"}
MIRROR_FACES = {
    "x0": lambda x, y, z: near(x, 0),
    "y0": lambda x, y, z: near(y, 0),
    "z0": lambda x, y, z: near(z, 0),
}


def pulled_eighth(body, tools, notch, length, measure="principal"):
    """An eighth of a solid that is pulled along y: a `body` less its `tools`, both from `occ`."""

    def draw(gmsh):
        occ = gmsh.model.occ
        occ.cut([(3, body(occ))], [(3, tag) for tag in tools(occ)])

    faces = MIRROR_FACES | {"end": lambda x, y, z: near(y, length), "notch": notch}
    return Specimen(draw, faces, MIRRORS, {"end": {"pressure": "-10 MPa"}}, measure)


def cross_hole(shaft, hole):
    """A shaft with a cross hole, from their radii."""

    def quarter_shaft(occ):
        whole = occ.addCylinder(0, 0, 0, 0, 3 * shaft, 0, shaft)
        box = occ.addBox(0, 0, 0, *[4 * shaft] * 3)
        return occ.intersect([(3, whole)], [(3, box)])[0][0][1]

    return pulled_eighth(
        quarter_shaft,
        lambda occ: [occ.addCylinder(0, 0, -1, 0, 0, 2 * shaft, hole)],
        lambda x, y, z: near(np.hypot(x, y), hole),
        3 * shaft,
    )


def drilled_plate(thickness, radius, idle=(), measure="principal"):
    """A plate with a hole, and further holes of 1.5 mm radius at the `idle` places."""
    holes = [(0, 0, radius), *((x, y, 1.5) for x, y in idle)]
    return pulled_eighth(
        lambda occ: occ.addBox(0, 0, 0, 20, 40, thickness),
        lambda occ: [occ.addCylinder(x, y, -1, 0, 0, thickness + 2, r) for x, y, r in holes],
        lambda x, y, z: near(np.hypot(x, y), radius),
        40,
        measure,
    )


def dimple(radius, depth):
    """A plate with a spherical dimple in each side."""
    centre = 6 + radius - depth
    return pulled_eighth(
        lambda occ: occ.addBox(0, 0, 0, 15, 25, 6),
        lambda occ: [occ.addSphere(0, 0, centre, radius)],
        lambda x, y, z: near(np.sqrt(x**2 + y**2 + (z - centre) ** 2), radius),
        25,
    )


def elliptic_hole(across, along):
    """A plate with an elliptical hole, from its half axes."""

    def tools(occ):
        swept = occ.extrude([(2, occ.addDisk(0, 0, -1, across, along))], 0, 0, 6)
        return [tag for dimension, tag in swept if dimension == 3]

    return pulled_eighth(
        lambda occ: occ.addBox(0, 0, 0, 15, 25, 2),
        tools,
        lambda x, y, z: near(np.hypot(x / across, y / along), 1),
        25,
    )


CLAMPED = {"foot": "xyz"}
ON_MIRRORS = {"x0": "x", "y0": "y"}

TUNING = {
    "shoulder, bent": revolved(shoulder(15, 10, 2), "bending"),
    "sharp shoulder, pulled": revolved(shoulder(14, 10, 0.5), "pull", quarter=True),
    "groove, twisted": revolved(groove(12, 8, 2.5), "torsion", "von_mises"),
    "grooved tube, pulled": revolved(groove(15, 12, 1.5, bore=10), "pull", quarter=True),
    "cup, pulled": revolved(cup(20, 3, 5, 3), "pull", "von_mises", quarter=True),
    "angle": extruded(bracket(40, 8, 3), 12, CLAMPED),
    "strip with a wide hole": extruded(holed_strip(15, 12), 5, ON_MIRRORS),
    "thick tube": tube(10, 8, 20),
    "cross hole": cross_hole(10, 2.5),
    "plate with idle holes": drilled_plate(3, 5, [(10, 4), (6, 14), (15, 22)]),
}
"""The solids on which the factors of the error estimate were set."""

UNSEEN = {
    "shoulder, twisted": revolved(shoulder(13, 9, 1.5), "torsion"),
    "hollow shoulder, bent": revolved(shoulder(18, 14, 2.5, bore=10), "bending", "von_mises"),
    "sharp groove, bent": revolved(groove(10, 7, 0.7), "bending"),
    "deep groove, pulled": revolved(groove(16, 6, 1), "pull", "von_mises", quarter=True),
    "thin cup, pulled": revolved(cup(25, 1.5, 2.5, 2), "pull", quarter=True),
    "thin angle": extruded(bracket(50, 3, 0.6), 8, CLAMPED, "von_mises"),
    "strip with a pinhole": extruded(holed_strip(20, 0.6), 3, ON_MIRRORS),
    "two rival notches": extruded(two_notches(1, 2), 4, ON_MIRRORS),
    "thin tube": tube(22, 2, 60),
    "wide cross hole": cross_hole(10, 6),
    "dimple": dimple(4, 2.5),
    "elliptical hole": elliptic_hole(4, 1),
}
"""The solids that only test those factors."""
