"""Valid solids that are awkward to mesh, drawn at random from a seed. Lengths are in mm.

The seed's remainder picks the family, so that any run of seeds covers them all evenly.
"""

import math

import numpy as np

import fem
from geometry.cad.session import gmsh_session
from geometry.cad.sketch import Arc, outline
from geometry.cad.step import silenced_kernel
from geometry.meshing.untangle import fullness

# Quadratic arcs of 1.3 rad lose 0.6 % of a circle's area; a lost or filled feature costs more.
VOLUME_TOLERANCE = 0.01


def tiny(random, least=1e-4, most=1e-2):
    """A small share, as likely in one decade as in another."""
    return math.exp(random.uniform(math.log(least), math.log(most)))


def fused(occ, *tags):
    return occ.fuse([(3, tags[0])], [(3, tag) for tag in tags[1:]])[0][0][1]


def cut(occ, *tags):
    return occ.cut([(3, tags[0])], [(3, tag) for tag in tags[1:]])[0][0][1]


def edges(gmsh, wanted=lambda low, high: True):
    """The tags of the edges whose boxes are `wanted`."""
    gmsh.model.occ.synchronize()
    boxes = {tag: gmsh.model.getBoundingBox(1, tag) for _, tag in gmsh.model.getEntities(1)}
    return [tag for tag, box in boxes.items() if wanted(*np.reshape(box, (2, 3)))]


def tangent_boss(gmsh, random):
    """A lever whose arm is as wide as its boss, exactly or very nearly."""
    occ = gmsh.model.occ
    radius, length, thick = random.uniform([6, 30, 3], [14, 80, 10])
    half = radius * (1 + random.choice([0, 0, -1, 1]) * tiny(random))
    below = random.choice([0, random.uniform(1, 6)])
    arm = occ.addBox(0, -half, 0, length, 2 * half, thick)
    height = below + thick + random.uniform(1, 10)
    lever = fused(occ, arm, occ.addCylinder(length, 0, -below, 0, 0, height, radius))
    if random.random() < 0.6:
        cut(occ, lever, occ.addCylinder(length, 0, -9, 0, 0, 50, radius * random.uniform(0.3, 0.8)))


def crowded_bosses(gmsh, random):
    """A plate with a boss tangent to its rim, and another that nearly touches or just cuts it."""
    occ = gmsh.model.occ
    first, second, thick = random.uniform([5, 3, 3], [10, 8, 8])
    apart = (first + second) * (1 + random.choice([-1, 1]) * tiny(random, 1e-3, 3e-2))
    angle = random.uniform(0.3, 1.5)
    x, y = 15 + apart * math.cos(angle), first + apart * math.sin(angle)
    fused(
        occ,
        occ.addBox(0, 0, 0, 55, 42, thick),
        occ.addCylinder(15, first, thick, 0, 0, random.uniform(2, 10), first),
        occ.addCylinder(x, y, thick, 0, 0, random.uniform(2, 10), second),
    )


def touching_rounds(gmsh, random):
    """A block whose rounds leave only a thread of the face between them."""
    occ = gmsh.model.occ
    length, width, thick = random.uniform([30, 15, 6], [60, 30, 14])
    block = occ.addBox(0, 0, 0, length, width, thick)
    chosen = edges(gmsh)
    if random.random() < 0.5:
        chosen = edges(gmsh, lambda low, high: high[0] - low[0] > 1)
    occ.fillet([block], chosen, [thick / 2 * (1 - tiny(random, 3e-4, 3e-2))])


def touching_fillets(gmsh, random):
    """A shaft whose fillet runs into the round on its shoulder, with a flat cut through both."""
    occ = gmsh.model.occ
    small, fillet, rounding = random.uniform([6, 1, 1], [12, 3, 3])
    land = random.choice([0, tiny(random, 1e-3, 1e-1)])
    large = small + fillet + land + rounding
    profile = [
        (0, -20),
        (small, -20),
        (small, -fillet),
        Arc((small + fillet, 0), (small + fillet, -fillet)),
        (large - rounding, 0),
        Arc((large, rounding), (large - rounding, rounding)),
        (large, 15),
        (0, 15),
    ]
    swept = occ.revolve([outline(gmsh, profile)], 0, 0, 0, 0, 1, 0, 2 * math.pi)
    shaft = next(tag for dimension, tag in swept if dimension == 3)
    if random.random() < 0.6:
        level = random.choice([small + fillet, random.uniform(0.8 * small, large)])
        cut(occ, shaft, occ.addBox(-30, -30, level, 60, 60, 30))


def slivers(gmsh, random):
    """Two blocks that were meant to be flush, but are shifted or turned by a hair."""
    occ = gmsh.model.occ
    length, width, thick = random.uniform([20, 10, 5], [40, 25, 15])
    dy, dz = width * tiny(random, 1e-5), random.choice([0, 1]) * thick * tiny(random, 1e-5)
    second = occ.addBox(0.7 * length, dy, dz, length, width, thick)
    if random.random() < 0.5:
        occ.rotate([(3, second)], length, 0, 0, 0, 0, 1, tiny(random, 1e-3, 3e-2))
    fused(occ, occ.addBox(0, 0, 0, length, width, thick), second)


def thin_walls(gmsh, random):
    """A hole that all but breaks out of a block or a bar, or only just does."""
    occ = gmsh.model.occ
    outer, height = random.uniform([10, 5], [20, 20])
    radius = outer * random.uniform(0.2, 0.6)
    wall = radius * random.choice([-1, 1]) * tiny(random, 1e-3, 3e-2)
    if random.random() < 0.5:
        stock = occ.addBox(-outer, -outer, 0, 2 * outer, 2 * outer, height)
    else:
        stock = occ.addCylinder(0, 0, 0, 0, 0, height, outer)
    cut(occ, stock, occ.addCylinder(0, outer - radius - wall, -1, 0, 0, 30, radius))


def tiny_chamfers(gmsh, random):
    """A drilled block with chamfers of 0.02 % to 1 % of its length, on some or all edges."""
    occ = gmsh.model.occ
    length, width, thick = random.uniform([30, 20, 5], [60, 30, 15])
    hole = occ.addCylinder(length / 3, width / 2, -1, 0, 0, 30, random.uniform(3, 8))
    block = cut(occ, occ.addBox(0, 0, 0, length, width, thick), hole)
    share = random.choice([0.5, 1])
    chosen = [
        tag
        for tag in edges(gmsh)
        if len(gmsh.model.getAdjacencies(1, tag)[0]) == 2  # not the hole's seam
        and len(set(gmsh.model.getAdjacencies(1, tag)[0])) == 2
        and random.random() < share
    ]
    faces = [gmsh.model.getAdjacencies(1, tag)[0][0] for tag in chosen]
    occ.chamfer([block], chosen, faces, [length * tiny(random, 2e-4)])


def tiny_fillets(gmsh, random):
    """A boss on a plate, with fillets and rounds of 0.02 % to 1 % of its length."""
    occ = gmsh.model.occ
    length, width, thick, radius = random.uniform([30, 20, 4, 3], [60, 30, 10, 8])
    boss = occ.addCylinder(length / 3, width / 2, thick, 0, 0, 10, radius)
    plate = fused(occ, occ.addBox(0, 0, 0, length, width, thick), boss)
    chosen = edges(gmsh, lambda low, high: abs(low[2] + high[2] - 2 * thick) < 1e-3)
    occ.fillet([plate], chosen, [length * tiny(random, 2e-4)])


def splines(gmsh, random):
    """A loft through ellipses, which a bore grazes or a plane shaves."""
    occ = gmsh.model.occ
    wires = []
    for level in 0, 15, 30:
        x, major, minor = random.uniform([-3, 10, 4], [3, 15, 9])
        wires.append(occ.addWire([occ.addEllipse(x, 0, level, major, minor)]))
    ((_, loft),) = occ.addThruSections(wires)
    occ.remove(occ.getEntities(1), recursive=True)
    grazing = minor * (1 + random.choice([-1, 1]) * tiny(random, 1e-3, 1e-1))
    if random.random() < 0.5:
        cut(occ, loft, occ.addBox(-30, grazing, -1, 60, 30, 40))
    else:
        cut(occ, loft, occ.addCylinder(x, grazing - 2, -1, 0, 0, 40, 2))


def crevices(gmsh, random):
    """A rod that lies in a bore or on a plate, tangent to it or sunk a hair into it."""
    occ = gmsh.model.occ
    bore, wall, height = random.uniform([5, 2, 6], [10, 5, 15])
    rod = bore * random.uniform(0.2, 0.7)
    sunk = rod * tiny(random, 1e-4, 1e-2)
    if random.random() < 0.7:
        outside = occ.addCylinder(0, 0, 0, 0, 0, height, bore + wall)
        host = cut(occ, outside, occ.addCylinder(0, 0, -1, 0, 0, 30, bore))
    else:
        host = occ.addBox(-bore, bore, 0, 2 * bore, wall, height)
    length = height * random.choice([1, random.uniform(0.4, 0.9)])
    fused(occ, host, occ.addCylinder(0, bore - rod + sunk, 0, 0, 0, length, rod))


def crossings(gmsh, random):
    """Bores or bars of equal or nearly equal diameter that cross, and so touch at two points."""
    occ = gmsh.model.occ
    radius, slant = random.uniform([3, -0.5], [8, 0.5])
    other = radius * (1 - random.choice([0, 1]) * tiny(random, 1e-3, 3e-2))
    along = occ.addCylinder(-25, 0, 0, 50, 0, 0, radius)
    reach = 25 * np.array([math.sin(slant), math.cos(slant), 0])
    across = occ.addCylinder(*-reach, *2 * reach, other)
    if random.random() < 0.5:
        fused(occ, along, across)
    else:
        cut(occ, occ.addBox(-18, -15, -11, 36, 30, 22), along, across)


def needles(gmsh, random):
    """A pin with a pointed or a domed end, and a drilled hole with a pointed bottom."""
    occ = gmsh.model.occ
    radius, length = random.uniform([4, 15], [10, 30])
    pin = occ.addCylinder(0, 0, 0, 0, 0, length, radius)
    if random.random() < 0.6:
        end = occ.addCone(0, 0, length, 0, 0, radius * random.uniform(0.3, 5), radius, 0)
    else:
        end = occ.addSphere(0, 0, length, radius, angle1=0)
    drill, depth = random.uniform([0.2 * radius, 2], [0.7 * radius, 10])
    hole = occ.addCylinder(0, 0, 0, 0, 0, depth, drill)
    point = occ.addCone(0, 0, depth, 0, 0, 0.6 * drill, drill, 0)
    cut(occ, fused(occ, pin, end), hole, point)


FAMILIES = [
    tangent_boss,
    crowded_bosses,
    touching_rounds,
    touching_fillets,
    slivers,
    thin_walls,
    tiny_chamfers,
    tiny_fillets,
    splines,
    crevices,
    crossings,
    needles,
]


def family_of(seed):
    return FAMILIES[seed % len(FAMILIES)]


def write_awkward(path, seed):
    """Write the solid of a `seed` as a STEP file, and return its volume [mm³].

    Where the CAD kernel fails to draw one solid, other dimensions are drawn. Half of the solids
    are turned askew, so that no face lies along an axis.
    """
    random = np.random.default_rng(seed)
    with gmsh_session() as gmsh, silenced_kernel():
        occ = gmsh.model.occ
        for _ in range(20):
            gmsh.clear()
            try:
                family_of(seed)(gmsh, random)
            except Exception as error:
                if type(error) is not Exception:  # Gmsh raises the bare class
                    raise
                continue
            if len(solids := occ.getEntities(3)) == 1:
                break
        else:
            raise RuntimeError(f"seed {seed} gives no solid")
        if random.random() < 0.5:
            occ.rotate(solids, 0, 0, 0, *random.normal(size=3), random.uniform(0, math.pi))
        occ.synchronize()
        gmsh.write(str(path))
        return occ.getMass(*occ.getEntities(3)[0])


def meshed_volume(part, spots=()):
    """A part's mesh, which `fem` has accepted, and the volume [mm³] within it."""
    mesh = fem.Mesh.from_meshio(part.mesh(1.0, spots))
    surface = mesh.surface(np.concatenate([mesh.face(n) for n in mesh.regions if n.isdigit()]))
    assert len(surface.facets) == len(mesh.boundary)
    return mesh, 1e9 * np.einsum("fqi,fqi,fq->", surface.points, surface.normals, surface.areas) / 3


def spot_at_the_worst_element(mesh):
    """A spot that asks for an eighth of the size of the most slender element, where that lies."""
    cells = mesh.regions["straightened" if "straightened" in mesh.regions else "body"].cells
    nodes = mesh.points[cells[fullness(mesh.points, cells).argmin()]]
    return nodes, np.ptp(nodes, axis=0).max() / 8
