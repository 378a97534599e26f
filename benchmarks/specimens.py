"""A solid as a user's case, with a peak stress that is known far better than 1 %.

Lengths are in mm. A revolved or an extruded solid takes its true peak from a 2D model, which shares
no element with the 3D one. The others take it from a much finer, evenly refined 3D series.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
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
        movement: Gives the largest displacement [m], if it is known.
    """

    draw: Callable
    faces: dict[str, Callable]
    holds: dict[str, str]
    loads: dict[str, dict]
    measure: str = "principal"
    truth: Callable[[], tuple[float, float]] | None = None
    movement: Callable[[], float] | None = None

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

    def movement(self, problem):
        """The largest displacement [m], on a mesh that is fine all over."""
        moved = fem.solve(self.mesh(0.15), problem).displacement
        if problem.formulation == fem.Axisymmetric(harmonic=1):
            # The hoop component peaks a quarter turn from the others.
            return float(max(np.hypot(*moved[:, :2].T).max(), np.abs(moved[:, 2]).max()))
        return float(np.linalg.norm(moved, axis=1).max())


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
        draw,
        faces,
        holds,
        {face: keys},
        measure,
        lambda: section.peak(problem, measure),
        lambda: section.movement(problem),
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
        lambda: section.movement(problem),
    )


def finer_series(case: dict) -> tuple[float, float]:
    """The peak [Pa] of a pulled `case` and its error, from ever finer quadratic meshes."""
    groups = {
        f"{key}[{index}]": [str(face) for face in entry["faces"]]
        for key in ("supports", "loads", "watch")
        for index, entry in enumerate(case[key], 1)
    }
    supports = [fem.Fixed(f"supports[{i}]", s["hold"]) for i, s in enumerate(case["supports"], 1)]
    problem = fem.Problem(STEEL, supports, [fem.Pressure("loads[1]", PULL)])
    watches = {"peak": fem.Watch(problem, "watch[1]", case["measure"])}
    part = geometry.StepSolid(case["file"], groups)
    limits = fem.Limits(900_000)
    found = fem.converge(part.mesh, watches, tolerance=0.0007, limits=limits).estimates["peak"]
    return found.value, found.error
