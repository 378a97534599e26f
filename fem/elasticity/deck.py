"""A mesh and its problem as an Abaqus-style input deck, which CalculiX solves too."""

import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

import numpy as np
from scipy.linalg import qr

from fem.arrays import Floats, Indices
from fem.elasticity.formulations import Axisymmetric, PlaneStrain, PlaneStress, Solid
from fem.elasticity.materials import Isotropic, Material
from fem.elasticity.problem import Problem
from fem.elasticity.supports import Constraints
from fem.elasticity.zones import Zone
from fem.errors import ModelError
from fem.mesh import Mesh

_ELEMENTS = {Solid: "C3D10", PlaneStress: "CPS6", PlaneStrain: "CPE6", Axisymmetric: "CAX6"}
_TITLE_LENGTH = 100
_NAME_LENGTH = 70  # a set's name may have 80 characters
_NUMBERS_PER_LINE = 10
_LEAST_TERM = 1e-12  # of an equation whose first term is 1


def write_deck(path: str | PathLike[str], mesh: Mesh, problem: Problem, title: str = "") -> None:
    """Write an input deck in m, N and Pa. Loads become nodal forces, and regions node sets.

    A thermal strain becomes a coefficient of expansion, with a temperature that rises by 1.

    Args:
        path: The file to write, usually ending in ".inp".
        mesh: The mesh [m].
        problem: The material, supports and loads.
        title: A comment for the first line.

    Raises:
        ModelError: For axisymmetric torsion or bending, and for an elastic support.
    """
    lines = list(_lines(mesh, problem, title))
    Path(path).write_text("\n".join(lines) + "\n", encoding="ascii")


def _lines(mesh: Mesh, problem: Problem, title: str) -> Iterator[str]:
    formulation = problem.formulation
    axes = mesh.dimension
    constraints, free = Constraints(mesh, formulation, problem.supports), None
    if problem.floating:
        constraints, free = problem.held(mesh)
    if constraints.springs:
        raise ModelError("a deck cannot hold an elastic support; make the support rigid")
    forces = problem.forces(mesh, free)
    has_torsion = forces[:, axes:].any() or constraints.prescribed[:, axes:].any()
    if has_torsion or formulation == Axisymmetric(harmonic=1):
        raise ModelError("a deck cannot hold axisymmetric torsion or bending; mesh a solid")

    # One comment line of plain characters, so that a title can never become a keyword.
    yield f"** {re.sub(r'[^ -~]', '?', title)[:_TITLE_LENGTH]}"
    yield from ("*HEADING", "Notchwork model in m, N and Pa", "*NODE, NSET=ALL")
    for node, point in enumerate(mesh.points.tolist(), 1):
        yield f"{node}, {_numbers(*point)}"
    yield f"*ELEMENT, TYPE={_ELEMENTS[type(formulation)]}, ELSET=BODY"
    for number, cell in enumerate((mesh.cells + 1).tolist(), 1):
        yield f"{number}, {', '.join(map(str, cell))}"
    for name in mesh.regions:
        yield f"*NSET, NSET=N_{re.sub(r'[^A-Za-z0-9]', '_', name).upper()[:_NAME_LENGTH]}"
        yield from _rows(mesh.nodes(name) + 1)
    yield from _sections(problem.zones(mesh))
    if isinstance(formulation, PlaneStrain):
        yield _numbers(formulation.thickness)
    for node, axis in np.argwhere(constraints.followers & ~constraints.fixed):
        leader = constraints.leader[node, axis] // formulation.components
        factor = -constraints.sign[node, axis]
        yield f"*EQUATION\n2\n{node + 1}, {axis + 1}, 1., {leader + 1}, {axis + 1}, {factor}"
    for node, frame in zip(constraints.slanted, constraints.frames, strict=True):
        yield from _slanted_equations(node + 1, frame)
    if problem.expansions:
        yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", "ALL, 0.")
    yield from ("*STEP", "*STATIC", "*BOUNDARY")
    for node, axis in np.argwhere(constraints.fixed[:, :axes]):
        yield f"{node + 1}, {axis + 1}, {axis + 1}, {_numbers(constraints.prescribed[node, axis])}"
    if forces.any():
        yield "*CLOAD"
    for node, axis in np.argwhere(forces):
        yield f"{node + 1}, {axis + 1}, {_numbers(forces[node, axis])}"
    if problem.expansions:
        yield from ("*TEMPERATURE", "ALL, 1.")
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")


def _sections(zones: list[Zone]) -> Iterator[str]:
    """The material of each of the `zones`, and its cells."""
    for number, zone in enumerate(zones, 1):
        cells, material = "BODY", "MATERIAL"
        if len(zones) > 1:
            cells, material = f"ZONE{number}", f"MATERIAL{number}"
            yield from (f"*ELSET, ELSET={cells}", *_rows(np.flatnonzero(zone.cells) + 1))
        yield from (f"*MATERIAL, NAME={material}", *_elastic(zone.material))
        if zone.strain.any():
            yield from ("*EXPANSION, TYPE=ORTHO", _numbers(*zone.strain))
        yield f"*SOLID SECTION, ELSET={cells}, MATERIAL={material}"


def _slanted_equations(node: int, frame: Floats) -> Iterator[str]:
    """Equations that let a `node` move only along the rows of its `frame`.

    The solver eliminates the first term of each, which therefore stands in no other.
    """
    count = np.count_nonzero(~frame.any(axis=1))
    _, triangle, axes = qr(np.eye(3) - frame.T @ frame, pivoting=True)
    factors = np.linalg.solve(triangle[:count, :count], triangle[:count, count:])
    for first, others in zip(axes[:count], factors, strict=True):
        terms = [(first, 1.0), *zip(axes[count:], others, strict=True)]
        kept = [f"{node}, {axis + 1}, {_numbers(x)}" for axis, x in terms if abs(x) > _LEAST_TERM]
        yield from ("*EQUATION", str(len(kept)), ", ".join(kept))


def _numbers(*values: float) -> str:
    return ", ".join(f"{value:.12e}" for value in values)  # CalculiX reads 20 characters of each


def _rows(numbers: Indices) -> Iterator[str]:
    for start in range(0, len(numbers), _NUMBERS_PER_LINE):
        yield ", ".join(map(str, numbers[start : start + _NUMBERS_PER_LINE].tolist()))


def _elastic(material: Material) -> list[str]:
    if isinstance(material, Isotropic):
        return ["*ELASTIC", _numbers(material.youngs_modulus, material.poissons_ratio)]
    m = material
    return [
        "*ELASTIC, TYPE=ENGINEERING CONSTANTS",
        _numbers(m.e_x, m.e_y, m.e_z, m.nu_xy, m.nu_xz, m.nu_yz, m.g_xy, m.g_xz),
        _numbers(m.g_yz),
    ]
