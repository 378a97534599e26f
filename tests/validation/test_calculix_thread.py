"""The tooth loads of a steel joint, by CalculiX's own contact on the same mesh."""

import subprocess

import numpy as np
import pytest
from programs import program

import fem
from geometry.parts.joints import Joint
from models.fasteners.sharing import yamamoto_shares
from models.fasteners.threads import thread
from notchwork.kinds.fasteners.tapped_hole.contact import Setup, tighten

M8, STEEL, FRICTION = thread("M8"), fem.Isotropic(206e9, 0.3), 0.15


def faces(mesh, region, chosen=lambda y: True):
    """CalculiX's element sides of a region."""
    middles = {node for node in mesh.region(region).cells[:, 2] if chosen(mesh.points[node, 1])}
    return [
        f"{e + 1}, S{side + 1}"
        for e, side in np.argwhere(np.isin(mesh.cells[:, 3:], list(middles)))
    ]


def deck(mesh, teeth):
    """In mm and MPa. The head's underside is pulled up against the clamped part's held seat."""
    lines = [
        "*NODE",
        *(f"{n}, {1e3 * x:.9e}, {1e3 * y:.9e}" for n, (x, y) in enumerate(mesh.points, 1)),
    ]
    lines += ["*ELEMENT, TYPE=CAX6, ELSET=ALL"]
    lines += [", ".join(map(str, [e, *cell])) for e, cell in enumerate(mesh.cells + 1, 1)]
    lines += [
        "*MATERIAL, NAME=STEEL",
        "*ELASTIC",
        "206000, 0.3",
        "*SOLID SECTION, ELSET=ALL, MATERIAL=STEEL",
    ]
    lines += [
        "*SURFACE INTERACTION, NAME=I",
        "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR",
        "5e7",
    ]
    lines += ["*FRICTION", f"{FRICTION}, 5e6"]
    pairs = {"F": (faces(mesh, "face"), faces(mesh, "base"))}
    for tooth in range(teeth):

        def own(y, tooth=tooth):
            return -y // M8.pitch == tooth

        pairs[f"T{tooth}"] = faces(mesh, "hole_flanks", own), faces(mesh, "bolt_flanks", own)
    for name, (first, second) in pairs.items():
        lines += [f"*SURFACE, NAME={name}A", *first, f"*SURFACE, NAME={name}B", *second]
        lines += ["*CONTACT PAIR, INTERACTION=I, TYPE=SURFACE TO SURFACE", f"{name}A, {name}B"]
    lines += [
        "*STEP",
        "*STATIC",
        "*BOUNDARY",
        *(f"{n + 1}, 2, 2, 0.01" for n in mesh.nodes("head")),
    ]
    lines += [f"{n + 1}, 2, 2, 0" for n in mesh.nodes("seat")]
    for tooth in range(teeth):
        lines += [f"*CONTACT PRINT, SLAVE=T{tooth}A, MASTER=T{tooth}B", "CF"]
    return "\n".join([*lines, "*END STEP", ""])


def test_tooth_shares(tmp_path):
    joint = Joint(M8, 0.125e-3, M8.height / 6, 0.00625, 0.008, 0.013, 0.0085, 0.016)
    mesh = fem.Mesh.from_meshio(joint.mesh(1.5))
    ours = tighten(mesh, Setup(joint, STEEL, STEEL, STEEL, FRICTION, FRICTION, 1e4)).shares
    (tmp_path / "job.inp").write_text(deck(mesh, joint.teeth))
    done = subprocess.run([program("ccx"), "job"], cwd=tmp_path, capture_output=True, text=True)
    assert "*ERROR" not in done.stdout, done.stdout[-2000:]
    blocks = (tmp_path / "job.dat").read_text().split("total surface force")[-joint.teeth :]
    forces = np.array([float(block.split("\n")[2].split()[1]) for block in blocks])
    assert ours == pytest.approx(forces / forces.sum(), abs=0.02)  # its contact is a penalty one
    # The classical theory, a bar in a sleeve, is known to be good to a few hundredths.
    sleeve = 206e9 * np.pi / 4 * (0.016**2 - 0.008**2)
    assert ours == pytest.approx(yamamoto_shares(M8, 5, 206e9, sleeve, 206e9), abs=0.04)
