"""Elements that are long along a slender fillet, and small round it.

Gmsh's elements are as long as they are wide, so that resolving a fillet all along takes very many.
A fillet that is drawn as narrow strips is resolved by long ones. They keep a good shape if their
nodes, and some below them, lie in common planes across the fillet: its *stations*.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Floats, SlenderFillet

_LINE = 1  # Gmsh's code
_FIRST_TAG = 10_000_000  # above those of the points from which sizes are measured
_LEAST_SPACING = 0.9  # radii; where the elements are this small anyway, nothing is added below
# The nodes below a station, in radii from the fillet's centre and in quarter turns round it.
_BELOW = (1.45, 0), (1.45, 1 / 3), (1.45, 2 / 3), (1.45, 1), (2.4, 0.2), (2.4, 0.8)
_LEAST_QUALITY = 0.1  # of a cell that Gmsh leaves alone; with more, it labours over each long one
_SCATTER = 0.05  # radii; nodes in exact rows would give flat cells
_CLEARANCE = 0.5  # radii, from any other face


@contextmanager
def stations(gmsh: Gmsh, fillets: Sequence[SlenderFillet]) -> Iterator[None]:
    """Within this block, the model in `gmsh` has its curves meshed and the `fillets`' nodes set.

    Its algorithms must be chosen before, and its mesh is cleared afterwards.
    """
    if not fillets:
        yield
        return
    model = gmsh.model
    gmsh.option.setNumber("Mesh.OptimizeThreshold", _LEAST_QUALITY)
    model.mesh.generate(1)
    chance = np.random.default_rng(0)
    below = [np.empty((0, 3))]
    leaders = [_along(gmsh, fillet.arcs[len(fillet.arcs) // 2]) for fillet in fillets]
    for fillet, (nodes, spacings) in zip(fillets, leaders, strict=True):
        wide = nodes[spacings > _LEAST_SPACING * fillet.radius]
        for place in _BELOW:
            points = fillet.across(wide, *place)
            points += _SCATTER * fillet.radius * chance.uniform(-1, 1, points.shape)
            below.append(points[fillet.clearance(points) > _CLEARANCE * fillet.radius])

    (volume,) = model.getEntities(3)
    tags = []
    for tag, point in enumerate(np.vstack(below), _FIRST_TAG):
        tags.append(model.addDiscreteEntity(0, tag))
        model.setCoordinates(tag, *point)
    model.mesh.embed(0, tags, *volume)
    model.mesh.generate(1)  # again, which gives those points their nodes
    for fillet, (nodes, spacings) in zip(fillets, leaders, strict=True):
        for number, arc in enumerate(fillet.arcs):
            if number != len(fillet.arcs) // 2 and len(nodes):
                _repeat_on(gmsh, arc, nodes, spacings)
    yield
    model.mesh.clear()
    model.mesh.removeEmbedded([volume], 0)
    model.removeEntities([(0, tag) for tag in tags])


def _along(gmsh: Gmsh, curve: int) -> tuple[Floats, Floats]:
    """The nodes within a meshed `curve`, in order, and the shorter of each one's two edges."""
    _, coordinates, parameters = gmsh.model.mesh.getNodes(1, curve)
    inner = coordinates.reshape(-1, 3)[np.argsort(parameters)]
    bounds = np.ravel(gmsh.model.getParametrizationBounds(1, curve))
    first, last = gmsh.model.getValue(1, curve, bounds).reshape(2, 3)
    lengths = np.linalg.norm(np.diff(np.vstack([first, inner, last]), axis=0), axis=1)
    return inner, np.minimum(lengths[:-1], lengths[1:])


def _repeat_on(gmsh: Gmsh, curve: int, wanted: Floats, spacings: Floats) -> None:
    """Move the nodes of a meshed `curve` to the `wanted` points, where their `spacings` fit in."""
    model, mesh = gmsh.model, gmsh.model.mesh
    (low,), (high,) = model.getParametrizationBounds(1, curve)
    per_length = (high - low) / model.occ.getMass(1, curve)
    parameters = model.getParametrization(1, curve, wanted.ravel())
    parameters = low + (parameters - low) % (2 * np.pi)
    margins = 0.5 * per_length * spacings
    fits = (parameters > low + margins) & (parameters < high - margins)
    if not fits.any():
        return
    own = mesh.getNodes(1, curve)[2]
    first, last = (parameters - margins)[fits].min(), (parameters + margins)[fits].max()
    kept = np.sort(np.concatenate([parameters[fits], own[(own < first) | (own > last)]]))
    ends = [
        mesh.getNodes(0, abs(tag))[0][0] for _, tag in model.getBoundary([(1, curve)], False, True)
    ]
    mesh.clear([(1, curve)])
    tags = mesh.getMaxNodeTag() + 1 + np.arange(len(kept))
    mesh.addNodes(1, curve, tags, model.getValue(1, curve, kept), kept)
    chain = [ends[0], *tags.tolist(), ends[1]]
    mesh.addElementsByType(curve, _LINE, [], np.ravel(list(pairwise(chain))))
