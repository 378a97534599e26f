"""One solver on the bolt of examples/bolt-loosening.toml, in a process of its own.

`contact_models.py SOLVER SCALE SECTORS STEPS` meshes half the joint, tightens it by a fixed gap,
and moves its upper plate in equal steps until three quarters of the head's friction are used. The
time runs from the mesh in memory to the last forces; CalculiX's includes reading its deck.
"""

import json
import re
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import meshio
import numpy as np
from scipy.spatial import KDTree

import fem
from fem.contact.model import ContactModel
from geometry.meshing.revolve import revolve
from notchwork.kinds.fasteners.bolt_loosening import slipping
from notchwork.kinds.fasteners.bolt_loosening.fem_results import setup_of
from notchwork.kinds.running import check_case, read_keys

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "examples/bolt-loosening.toml"
GAP, SHIFT = 48e-6, 60e-6  # [m]
# CalculiX's contact is by penalty [MPa/mm]. At 300 MPa, the faces overlap by 0.03 µm.
PRESSURE_SLOPE, STICK_SLOPE = 1e7, 1e6
SIDES = [0, 1, 2], [0, 1, 3], [1, 2, 3], [0, 2, 3]  # the corners of CalculiX's S1 to S4


def joint(**keys):
    """The example's joint, with other `keys`."""
    return setup_of(check_case(read_keys(EXAMPLE) | keys, ROOT)[1])


def solid_mesh(section, sectors):
    """Half the joint. With nodes numbered outwards, faces that touch get the very same facets."""
    order = np.argsort(section.points[:, 0], kind="stable")
    cells = [(block.type, np.argsort(order)[block.data]) for block in section.cells]
    outwards = meshio.Mesh(section.points[order], cells, cell_sets=section.cell_sets)
    return fem.Mesh.from_meshio(revolve(outwards, sectors))


def forces(head):
    """The whole joint's axial and transverse force [N], from the contact under half its head."""
    return [2 * float(head.pressing.sum()), 2 * float(head.forces[:, 0].sum())]


def harmonics(setup, section, sectors, steps):
    """The bolt's own method: the same section, with an angle for each layer of a solid's nodes."""
    start = time.perf_counter()
    mesh = fem.Mesh.from_meshio(section)
    model = slipping.revolved_model(setup, mesh, 2 * sectors)
    step = model.step(gaps={"upper_cut": GAP})
    for shift in np.linspace(0, SHIFT, steps + 1)[1:]:
        step = model.step({"upper_rim": shift}, step.gaps, after=step)
    model.solutions(step)
    return time.perf_counter() - start, forces(step.interfaces["head"])


def solid(setup, section, sectors, steps):
    """The method for any solids, on the revolved mesh."""
    mesh = solid_mesh(section, sectors)
    bodies = setup.bodies(fem.Solid())

    def shifted(shift):
        supports = [fem.Symmetry("mirror"), fem.Fixed("upper_rim", displacement=(shift, 0, 0))]
        return {"upper_rim": replace(bodies["upper_rim"], supports=supports)}

    start = time.perf_counter()
    model = ContactModel(mesh, bodies | shifted(0), setup.contacts(with_backs=True))
    for shift in np.linspace(0, SHIFT, steps + 1):
        solved = model.solve(shifted(shift), {"upper_cut": GAP})
    return time.perf_counter() - start, forces(solved.interfaces["head"])


def calculix(setup, section, sectors, steps):
    """Face-to-face contact and SPOOLES, on the revolved mesh."""
    mesh = solid_mesh(section, sectors)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_text("\n".join([*deck(setup, mesh, steps), ""]))
        start = time.perf_counter()
        done = subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if done.returncode or "*ERROR" in done.stdout:
            sys.exit(done.stdout[-1000:])
        last = Path(folder, "job.dat").read_text().split("total surface force")[-1]
    across, along = map(float, last.split("\n")[2].split()[:2])
    return seconds, [2 * abs(along), 2 * abs(across)]


def deck(setup, mesh, steps):
    """The lines of CalculiX's input, in mm and MPa."""
    puller = len(mesh.points) + 1  # a further node, whose displacement is the gap in the bolt
    yield "*NODE"
    for node, point in enumerate([*(1e3 * mesh.points), np.zeros(3)], 1):
        yield f"{node}, " + ", ".join(f"{x:.10e}" for x in point)
    yield "*ELEMENT, TYPE=C3D10, ELSET=ALL"
    yield from (", ".join(map(str, [e, *cell])) for e, cell in enumerate(mesh.cells + 1, 1))
    yield f"*MATERIAL, NAME=STEEL\n*ELASTIC\n{setup.beam.modulus / 1e6}, {setup.poissons_ratio}"
    yield "*SOLID SECTION, ELSET=ALL, MATERIAL=STEEL"
    for contact in setup.contacts(with_backs=True):
        yield from tie(mesh, contact, puller) if contact.closed else contact_pair(mesh, contact)
    yield "*BOUNDARY"
    yield from (f"{node + 1}, 3, 3" for node in mesh.nodes("mirror"))
    for rim in "lower_rim", "upper_rim":
        yield from (f"{node + 1}, 1, 3" for node in mesh.nodes(rim))
    yield f"*STEP\n*STATIC\n1, 1\n*BOUNDARY\n{puller}, 2, 2, {-1e3 * GAP}"
    yield "*CONTACT PRINT, SLAVE=head, MASTER=seat\nCF\n*END STEP"
    yield f"*STEP\n*STATIC\n{1 / steps:.8f}, 1, 1e-4, {1 / steps:.8f}\n*BOUNDARY"
    yield from (f"{node + 1}, 1, 1, {1e3 * SHIFT}" for node in mesh.nodes("upper_rim"))
    yield "*END STEP"


def tie(mesh, contact, puller):
    """Equations between the matching nodes of a closed contact."""
    is_bonded = contact.friction > 0
    others = mesh.nodes(contact.other)
    nodes = np.setdiff1d(mesh.nodes(contact.face), mesh.nodes("upper_rim"))
    distances, nearest = KDTree(mesh.points[others]).query(mesh.points[nodes])
    if distances.max() > 1e-6 * mesh.extent:
        sys.exit(f"the meshes of {contact.face} and {contact.other} differ; choose another scale")
    on_mirror = np.isin(nodes, mesh.nodes("mirror"))
    yield "*EQUATION"
    for node, other, is_held in zip(nodes + 1, others[nearest] + 1, on_mirror, strict=True):
        if not is_bonded:
            yield f"2\n{node}, 2, 1, {other}, 2, -1"
            continue
        yield f"3\n{node}, 2, 1, {other}, 2, -1, {puller}, 2, -1"
        for axis in (1,) if is_held else (1, 3):
            yield f"2\n{node}, {axis}, 1, {other}, {axis}, -1"


def contact_pair(mesh, contact):
    """Two surfaces, and the law between them."""
    for name in contact.face, contact.other:
        facets = {tuple(corners) for corners in np.sort(mesh.region(name).cells[:, :3]).tolist()}
        yield f"*SURFACE, NAME={name}"
        for side, corners in enumerate(SIDES, 1):
            own = enumerate(np.sort(mesh.cells[:, corners]).tolist(), 1)
            yield from (f"{cell}, S{side}" for cell, facet in own if tuple(facet) in facets)
    yield f"*SURFACE INTERACTION, NAME=at_{contact.face}"
    yield f"*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR\n{PRESSURE_SLOPE}"
    yield f"*FRICTION\n{contact.friction}, {STICK_SLOPE}"
    yield f"*CONTACT PAIR, INTERACTION=at_{contact.face}, TYPE=SURFACE TO SURFACE"
    yield f"{contact.face}, {contact.other}"


def main(name, scale, sectors, steps):
    """Print the unknowns, seconds, peak memory [bytes] and forces [N] as JSON."""
    setup = joint()
    section = slipping.section_mesh(setup.part, float(scale))
    solver = {"harmonics": harmonics, "solid": solid, "calculix": calculix}[name]
    seconds, found = solver(setup, section, int(sectors), int(steps))
    # This process's `ru_maxrss` would include that of its parent.
    own = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss if name == "calculix" else own
    unknowns = 3 * len(section.points) * (2 * int(sectors) + 1)
    print(json.dumps([unknowns, seconds, 1024 * peak, found]))


if __name__ == "__main__":
    main(*sys.argv[1:])
