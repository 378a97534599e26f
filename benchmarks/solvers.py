"""One solver on one stored mesh, in a process of its own: `solvers.py NAME MESH.npz ANSWER.npy`.

The yoke is clamped at its shaft and pressed on its bore. The time runs from the mesh in memory to
the displacements; CalculiX's includes reading its deck, which it cannot do without.
"""

import json
import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

MODULUS, POISSON, PRESSURE = 206e9, 0.3, 1e6
SHEAR, LAME = MODULUS / (2 + 2 * POISSON), MODULUS * POISSON / (1 + POISSON) / (1 - 2 * POISSON)


def model(stored):
    """Our mesh and problem."""
    import fem
    from fem.mesh import Region

    regions = {name: Region(2, stored[name]) for name in ("back", "bore")}
    problem = fem.Problem(
        fem.Isotropic(MODULUS, POISSON), [fem.Fixed("back")], [fem.Pressure("bore", PRESSURE)]
    )
    return fem.Mesh(stored["points"], stored["cells"], regions), problem


def notchwork(stored):
    """With its checks of the mesh, the residual and equilibrium."""
    import fem
    import geometry

    small = geometry.read_mesh(Path(__file__).parents[1] / "meshes/spindle-yoke.vtu")
    fem.solve(
        small, fem.Problem(fem.Isotropic(1, 0), [fem.Fixed("back")], [fem.Pressure("bore", 1)])
    )
    start = time.perf_counter()  # the libraries and compiled loops are loaded, as the peers' are
    moved = fem.solve(*model(stored)).displacement
    return time.perf_counter() - start, moved


def scikit_fem(stored):
    """The vector form and `solve`, as its examples have them."""
    import skfem
    from skfem.models.elasticity import linear_elasticity

    mesh, problem = model(stored)
    forces, start = problem.forces(mesh), time.perf_counter()
    corners, cells = np.unique(mesh.cells[:, :4], return_inverse=True)
    linear = skfem.MeshTet(mesh.points[corners].T.copy(), cells.reshape(-1, 4).T.copy())
    basis = skfem.Basis(linear, skfem.ElementVector(skfem.ElementTetP2()))
    places = np.empty((len(mesh.points), 3), dtype=int)
    places[mesh.cells] = basis.element_dofs.T.reshape(-1, 10, 3)
    load = np.zeros(basis.N)
    load[places] = forces
    matrix = linear_elasticity(LAME, SHEAR).assemble(basis)
    moved = skfem.solve(*skfem.condense(matrix, load, D=places[mesh.nodes("back")].ravel()))
    return time.perf_counter() - start, moved[places]


def run_calculix(mesh, problem):
    """The seconds that `ccx` takes on our deck, and its nodal results by name."""
    import fem

    sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
    import calculix as reader

    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "job.inp")
        fem.write_deck(deck, mesh, problem)
        start = time.perf_counter()
        subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, check=True)
        return time.perf_counter() - start, reader.read(deck.with_suffix(".frd"))


def calculix(stored):
    """SPOOLES, as Debian builds it."""
    seconds, results = run_calculix(*model(stored))
    return seconds, results["DISP"]


def _ngsolve(stored, inverse):
    import ngsolve as ng
    from netgen import meshing

    corners, cells = np.unique(stored["cells"][:, :4], return_inverse=True)
    source = meshing.Mesh(dim=3)
    source.AddPoints(np.ascontiguousarray(stored["points"][corners]))
    source.AddElements(3, source.AddRegion("body", 3), cells.reshape(-1, 4).astype(np.int32))
    ours, _ = model(stored)
    for name in "back", "bore":
        facets = np.searchsorted(corners, ours.boundary[ours.face(name), :3]).astype(np.int32)
        source.AddElements(2, source.AddRegion(name, 2), facets)
    del ours
    mesh = ng.Mesh(source)
    start = time.perf_counter()
    with ng.TaskManager():
        space = ng.H1(mesh, order=2, dim=3, dirichlet="back")  # a matrix of 3×3 blocks
        u, v = space.TnT()
        strain, test = ng.Sym(ng.Grad(u)), ng.Sym(ng.Grad(v))
        energy = 2 * SHEAR * ng.InnerProduct(strain, test) + LAME * ng.Trace(strain) * ng.Trace(
            test
        )
        matrix = ng.BilinearForm(energy.Compile() * ng.dx, symmetric=True).Assemble().mat
        load = ng.LinearForm(-PRESSURE * ng.specialcf.normal(3) * v * ng.ds("bore")).Assemble().vec
        solution = ng.GridFunction(space)
        solution.vec.data = inverse(ng, space, matrix) * load
    seconds = time.perf_counter() - start
    moved = np.full_like(stored["points"], np.nan)  # its other unknowns are not nodal values
    moved[corners] = solution.vec.FV().NumPy().reshape(-1, 3)[: len(corners)]
    return seconds, moved


def ngsolve_direct(stored):
    """Its sparse Cholesky."""
    return _ngsolve(
        stored, lambda _, space, matrix: matrix.Inverse(space.FreeDofs(), "sparsecholesky")
    )


def ngsolve_tuned(stored):
    """CG with Gauss-Seidel sweeps round an exact solve on the linear elements, as ours."""

    def inverse(ng, space, matrix):
        linear = ng.BitArray(space.FreeDofs())
        linear[space.mesh.nv :] = False
        coarse, smoother = (
            matrix.Inverse(linear, "sparsecholesky"),
            matrix.CreateSmoother(space.FreeDofs()),
        )
        rest = matrix.CreateColVector()

        class TwoLevel(ng.BaseMatrix):
            def Mult(self, load, solution):  # noqa: N802  (NGSolve's name)
                solution[:] = 0
                smoother.Smooth(solution, load)
                rest.data = load - matrix * solution
                solution.data += coarse * rest
                smoother.SmoothBack(solution, load)

        return ng.krylovspace.CGSolver(matrix, TwoLevel(), tol=1e-8, maxiter=500)

    return _ngsolve(stored, inverse)


if __name__ == "__main__":
    name, source, target = sys.argv[1:]
    seconds, displacement = globals()[name](dict(np.load(source)))
    np.save(target, displacement)
    # This process's `ru_maxrss` would include that of its parent.
    own = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss if name == "calculix" else own
    print(json.dumps([seconds, 1024 * peak]))
