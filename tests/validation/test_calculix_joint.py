"""The compliances of a bolt and its plates, by CalculiX's own contact on the same mesh."""

import subprocess

import numpy as np
import pytest

import fem
from geometry.parts.stacks import StackedJoint
from models.fasteners.threads import thread
from models.laminate import isotropic
from notchwork.kinds.fasteners.bolted_joint import contact

M8 = thread("M8")
PLATES = (0.007, 0.024), (0.005, 0.024)
MODULI = 206e3, 70e3, 206e3, 206e3  # MPa, of the bolt, the two plates and the nut
THREAD_FRICTION = 0.12
INTERFERENCE = 0.01  # mm
SECTORS = 180  # CalculiX prints the forces and energies of a wedge of 2°


def sides(mesh, region):
    found = np.argwhere(np.isin(mesh.cells[:, 3:], mesh.region(region).cells[:, 2]))
    return [f"{element + 1}, S{side + 1}" for element, side in found]


def deck(mesh, part):
    """In mm and MPa. The plates are too thick by the interference. Only flanks have friction."""
    points = 1e3 * mesh.points
    bodies = [mesh.body(name)[1] for name in contact.body_names(part)]
    for nodes in bodies[1:3]:
        points[nodes, 1] *= 1 + INTERFERENCE / (1e3 * part.grip)
    lines = ["*NODE", *(f"{n}, {x:.9e}, {y:.9e}" for n, (x, y) in enumerate(points, 1))]
    for number, (nodes, modulus) in enumerate(zip(bodies, MODULI, strict=True)):
        lines += [f"*ELEMENT, TYPE=CAX6, ELSET=B{number}"]
        for element in np.flatnonzero(np.isin(mesh.cells[:, 0], nodes)):
            lines += [", ".join(map(str, [element + 1, *(mesh.cells[element] + 1)]))]
        lines += [f"*MATERIAL, NAME=M{number}", "*ELASTIC", f"{modulus}, 0.3"]
        lines += [f"*SOLID SECTION, ELSET=B{number}, MATERIAL=M{number}"]
    penalty = ["*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR", "2e7"]
    lines += ["*SURFACE INTERACTION, NAME=SMOOTH", *penalty]
    lines += ["*SURFACE INTERACTION, NAME=ROUGH", *penalty, "*FRICTION", f"{THREAD_FRICTION}, 2e6"]
    pairs = [(f"above_{number}", f"below_{number}", "SMOOTH") for number in range(3)]
    for face, other, law in [*pairs, ("hole_flanks", "bolt_flanks", "ROUGH")]:
        for region in face, other:
            lines += [f"*SURFACE, NAME={region}", *sides(mesh, region)]
        lines += [f"*CONTACT PAIR, INTERACTION={law}, TYPE=SURFACE TO SURFACE", f"{face}, {other}"]
    lines += ["*STEP", "*STATIC", "*BOUNDARY", f"{mesh.nodes('anchor')[0] + 1}, 2, 2, 0"]
    lines += ["*CONTACT PRINT, SLAVE=above_0, MASTER=below_0", "CF"]
    for plate in "B1", "B2":
        lines += [f"*EL PRINT, ELSET={plate}, TOTALS=ONLY", "ELSE"]
    return "\n".join([*lines, "*END STEP", ""])


def test_both_compliances(tmp_path):
    part = StackedJoint(
        M8, 0.125e-3, M8.height / 6, PLATES, 0.006, 0.009, 0.0116, 0.0052, 0.005, 0.0116
    )
    mesh = fem.Mesh.from_meshio(part.mesh(1.3))
    materials = [isotropic(1e6 * modulus, 0.3) for modulus in MODULI]
    _, ours = contact.analyse(contact.Setup(part, materials, THREAD_FRICTION, 0, 0, 1e4), mesh)

    (tmp_path / "job.inp").write_text(deck(mesh, part))
    done = subprocess.run(["ccx", "job"], cwd=tmp_path, capture_output=True, text=True)
    assert "*ERROR" not in done.stdout, done.stdout[-2000:]
    printed = (tmp_path / "job.dat").read_text()
    force = SECTORS * float(printed.split("total surface force")[-1].split("\n")[2].split()[1])
    energies = [block.split("\n")[2] for block in printed.split("total internal energy")[-2:]]
    plates = 2 * SECTORS * sum(map(float, energies)) / force**2
    bolt = INTERFERENCE / abs(force) - plates
    # The project asks for 2 %. CalculiX's contact is a penalty one, on faces rather than on nodes.
    assert 1e3 * ours["fem_plate_compliance"].value == pytest.approx(plates, rel=0.02)
    assert 1e3 * ours["fem_bolt_compliance"].value == pytest.approx(bolt, rel=0.02)
