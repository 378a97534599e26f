"""Files and cases for the kind `solid`. Gmsh and meshio write the files, as for another program."""

import json
import math

import meshio

from geometry.cad.session import gmsh_session
from geometry.cad.sketch import outline

# A bar of 100 × 20 × 10 on three mirror planes, pulled by 20 kN: 100 MPa everywhere.
BAR = {
    "kind": "solid",
    "length_unit": "mm",
    "youngs_modulus": "200 GPa",
    "supports": [{"faces": 1, "hold": "x"}, {"faces": 3, "hold": "y"}, {"faces": 5, "hold": "z"}],
    "loads": [{"faces": [2], "force": ["20 kN", "0 N", "0 N"]}],
}
MOVEMENT = 5e-4 * math.hypot(0.1, 0.3 * 0.02, 0.3 * 0.01)
NAMES = {"left": 1, "Right": 2, "floor": 3, "back": 5}
BY_NAME = {
    "supports": [
        {"faces": n, "hold": a} for n, a in zip(("left", "floor", "back"), "xyz", strict=True)
    ],
    "loads": [{"faces": "Right", "pressure": "-100 MPa"}],
}
ANGLE = {
    "kind": "solid",
    "supports": [{"faces": [6]}],
    "loads": [{"faces": [2], "force": ["0 N", "-100 N", "0 N"]}],
    "tolerance": 0.05,
}
EXACT = 1e-5  # quadratic elements hold these fields exactly; the iterative solver's error is left


def bar(occ, _):
    occ.addBox(0, 0, 0, 100, 20, 10)


def two_bars(occ, _):
    occ.addBox(0, 0, 0, 10, 10, 10)
    occ.addBox(10, 0, 0, 10, 10, 10)


def angle(occ, gmsh):
    """Faces 3 and 4 meet in a sharp inner corner; 2 is the arm's tip and 6 the back."""
    occ.extrude([outline(gmsh, [(60, 0), (60, 10), (10, 10), (10, 30), (0, 30), (0, 0)])], 0, 0, 8)


def write(path, draw=bar, names=None, size=8, dimension=3, **options):
    with gmsh_session() as gmsh:
        draw(gmsh.model.occ, gmsh)
        gmsh.model.occ.synchronize()
        for name, tag in (names or {}).items():
            gmsh.model.addPhysicalGroup(2, [tag], name=name)
        if names is not None:
            gmsh.model.addPhysicalGroup(3, [tag for _, tag in gmsh.model.getEntities(3)])
        for option, value in {"MeshSizeMax": size, **options}.items():
            gmsh.option.setNumber(f"Mesh.{option}", value)
        if path.suffix != ".step":
            gmsh.model.mesh.generate(dimension)
        gmsh.write(str(path))
    return path


def bare(tmp_path, draw=bar, change=lambda points, cells: (points, cells), **options):
    """A VTU file with tetrahedra and nothing else."""
    source = meshio.gmsh.read(write(tmp_path / "source.msh", draw, **options))
    points, cells = change(source.points, source.cells_dict["tetra"])
    meshio.vtu.write(tmp_path / "bare.vtu", meshio.Mesh(points, [("tetra", cells)]))
    return tmp_path / "bare.vtu"


def listed(cli, *arguments):
    """Each face's facts in `notchwork faces`, by its number."""
    status, out, err = cli("faces", *arguments, "--json")
    assert status == 0, err
    return {face["number"]: face for face in json.loads(out)["faces"]}
