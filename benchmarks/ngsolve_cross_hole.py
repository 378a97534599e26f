"""Compute the Kt of a cross hole with NGSolve, as a reference for `notched-shaft`.

It shares no code with Notchwork, and needs `pip install ngsolve`. It solves an eighth of a tube on
Netgen's mesh, with curved elements of rising order. `notchwork verify notched-shaft` holds the
values of the last order.
"""

import numpy as np
from netgen import occ
from ngsolve import (
    CF,
    BilinearForm,
    GridFunction,
    Id,
    InnerProduct,
    LinearForm,
    Mesh,
    Sym,
    Trace,
    VectorH1,
    ds,
    dx,
    grad,
    x,
    y,
)

RADIUS, BORE, HOLE, LENGTH = 25.0, 12.5, 5.0, 110.0  # mm; the first three are radii
POISSON = 0.3
LAME = POISSON / ((1 + POISSON) * (1 - 2 * POISSON))
SHEAR = 1 / (2 * (1 + POISSON))
ORDERS = 3, 4
# For each load: the traction with a nominal stress of 1, and the faces that hold x, y and z.
LOADS = {
    "tension": (CF((0, 0, 1)), ("x", "y", "z")),
    "bending": (CF((0, 0, y / RADIUS)), ("x|y", "", "y|z")),
    "torsion": (CF((-y / RADIUS, x / RADIUS, 0)), ("y|z", "x|z", "x|y")),
}


def eighth() -> Mesh:
    """The part x, y, z ≥ 0 of the shaft, with small elements on the hole's wall."""
    origin = occ.Pnt(0, 0, 0)
    tube = occ.Cylinder(origin, occ.Z, RADIUS, LENGTH) - occ.Cylinder(origin, occ.Z, BORE, LENGTH)
    drill = occ.Cylinder(occ.Pnt(0, -1, 0), occ.Y, HOLE, 2 * RADIUS)
    shape = (tube * occ.Box(origin, occ.Pnt(2 * RADIUS, 2 * RADIUS, LENGTH))) - drill
    for face in shape.faces:
        for name in "xyz":
            if abs(getattr(face.center, name)) < 1e-6:
                face.name = name
    shape.faces.Max(occ.Z).name = "end"
    wall = occ.Pnt(HOLE / 2**0.5, (RADIUS + BORE) / 2, HOLE / 2**0.5)
    shape.faces.Nearest(wall).maxh = 0.15 * HOLE
    return Mesh(occ.OCCGeometry(shape).GenerateMesh(maxh=0.4 * RADIUS, grading=0.4))


def stress(displacement: CF) -> CF:
    """The stress tensor, for a Young's modulus of 1."""
    strain = Sym(grad(displacement))
    return 2 * SHEAR * strain + LAME * Trace(strain) * Id(3)


def kt(mesh: Mesh, order: int, load: str) -> float:
    """The largest principal stress on the wall of the hole, over the nominal stress."""
    traction, (held_x, held_y, held_z) = LOADS[load]
    space = VectorH1(mesh, order=order, dirichletx=held_x, dirichlety=held_y, dirichletz=held_z)
    trial, test = space.TnT()
    form = InnerProduct(stress(trial), Sym(grad(test))) * dx
    if not held_y:  # a very soft spring stops the part from sliding along y
        form += 1e-12 * trial[1] * test[1] * dx
    stiffness = BilinearForm(form, symmetric=True).Assemble()
    force = LinearForm(traction * test * ds("end")).Assemble()
    solution = GridFunction(space)
    inverse = stiffness.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")
    solution.vec.data = inverse * force.vec

    inside = 1e-3  # mm; keeps the points within the curved elements
    angle, share = np.meshgrid(np.linspace(1e-4, np.pi / 2 - 1e-4, 61), np.linspace(0, 1, 81))
    across = (HOLE + inside) * np.cos(angle.ravel())
    along = (HOLE + inside) * np.sin(angle.ravel())
    low, high = (np.sqrt(radius**2 - across**2) for radius in (BORE + inside, RADIUS - inside))
    points = mesh(across, low + share.ravel() * (high - low), along)
    tensors = stress(solution)(points[points["nr"] >= 0])
    return float(np.abs(np.linalg.eigvalsh(tensors.reshape(-1, 3, 3))).max())


if __name__ == "__main__":
    part = eighth()
    for degree in ORDERS:
        part.Curve(degree)
        values = ", ".join(f"{load} {kt(part, degree, load):.4f}" for load in LOADS)
        print(f"{part.ne} elements of order {degree}: {values}", flush=True)
