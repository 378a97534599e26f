"""A mesh and its problem as an Abaqus-style input deck, which CalculiX solves too."""

import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

import numpy as np

from fem.arrays import Indices
from fem.elasticity.formulations import Axisymmetric, PlaneStrain, PlaneStress, Solid
from fem.elasticity.materials import Isotropic, Material
from fem.elasticity.problem import Problem
from fem.elasticity.supports import Constraints
from fem.errors import ModelError
from fem.mesh import Mesh

_ELEMENTS = {Solid: "C3D10", PlaneStress: "CPS6", PlaneStrain: "CPE6", Axisymmetric: "CAX6"}
_TITLE_LENGTH = 100
_NAME_LENGTH = 70  # a set's name may have 80 characters
_NUMBERS_PER_LINE = 10


def write_deck(path: str | PathLike[str], mesh: Mesh, problem: Problem, title: str = "") -> None:
    """Write an input deck in m, N and Pa. Loads become nodal forces, and regions node sets.

    Args:
        path: The file to write, usually ending in ".inp".
        mesh: The mesh [m].
        problem: The material, supports and loads.
        title: A comment for the first line.

    Raises:
        ModelError: For axisymmetric torsion or bending, which such a deck cannot describe.
    """
    lines = list(_lines(mesh, problem, title))
    Path(path).write_text("\n".join(lines) + "\n", encoding="ascii")


def _lines(mesh: Mesh, problem: Problem, title: str) -> Iterator[str]:
    formulation = problem.formulation
    axes = mesh.dimension
    constraints = Constraints(mesh, formulation, problem.supports)
    forces = problem.forces(mesh)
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
    yield from ("*MATERIAL, NAME=MATERIAL", *_elastic(problem.material))
    yield "*SOLID SECTION, ELSET=BODY, MATERIAL=MATERIAL"
    if isinstance(formulation, PlaneStrain):
        yield _numbers(formulation.thickness)
    for node, axis in np.argwhere(constraints.followers & ~constraints.fixed):
        leader = constraints.leader[node, axis] // formulation.components
        factor = -constraints.sign[node, axis]
        yield f"*EQUATION\n2\n{node + 1}, {axis + 1}, 1., {leader + 1}, {axis + 1}, {factor}"
    yield from ("*STEP", "*STATIC", "*BOUNDARY")
    for node, axis in np.argwhere(constraints.fixed[:, :axes]):
        yield f"{node + 1}, {axis + 1}, {axis + 1}, {_numbers(constraints.prescribed[node, axis])}"
    if forces.any():
        yield "*CLOAD"
    for node, axis in np.argwhere(forces):
        yield f"{node + 1}, {axis + 1}, {_numbers(forces[node, axis])}"
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")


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
