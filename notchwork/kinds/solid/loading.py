"""From a case's materials, supports and loads to elastic problems."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

import fem
from fem.arrays import Floats
from fem.elasticity import loads as fem_loads
from fem.elasticity.axes import Vector
from geometry.meshing.survey import Face
from notchwork.inputs.errors import InputError
from notchwork.kinds.solid.entries import ALONG_NORMALS, Load, Support
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.materials import Body
from notchwork.kinds.solid.regions import Regions
from notchwork.kinds.solid.subjects import cells_of

_ALIGNED = 1e-3  # in radians, or as a share of a radius


def elastic_problems(case: SolidCase, regions: Regions) -> dict[str, "fem.Problem"]:
    """The problem of each load case and each range of a `case`, on these `regions`, by name.

    Without load cases, there is one problem, and its name is empty.
    """
    first, *others = case.materials
    supports = [
        held
        for index, support in enumerate(case.supports, 1)
        for held in _supports(f"supports[{index}]", support, regions)
    ]
    main = _material(first)
    materials = {cells_of(b.number): own for b in others if (own := _material(b)) != main}
    unloaded = fem.Problem(main, supports, [], materials=materials, floating=True)

    def under(name: str, but_not: str | None = None) -> fem.Problem:
        """The load case `name`, without the loads that the case `but_not` shares."""
        loads: list[fem_loads.Load] = []
        expansions: list[fem.Expansion] = []
        for index, load in enumerate(case.loads, 1):
            if load.acts_in(name) and not (but_not and load.acts_in(but_not)):
                loads += _local_loads(f"loads[{index}]", load, case, regions)
                for body in case.materials:
                    loads += _body_loads(load, body)
                    expansions += _expansions(load, body)
        return replace(unloaded, loads=loads, expansions=expansions)

    problems = {name: under(name) for name in case.load_cases or [""]}
    for pair in case.ranges:
        start, end = pair.between
        problems[pair.name] = under(start, but_not=end).minus(under(end, but_not=start))
    return problems


def _material(body: Body) -> "fem.Isotropic | fem.Orthotropic":
    if body.orthotropic:
        return body.orthotropic.for_fem
    assert body.youngs_modulus
    assert body.poissons_ratio is not None
    return fem.Isotropic(body.youngs_modulus, body.poissons_ratio)


def _supports(
    region: str, support: Support, regions: Regions
) -> "Sequence[fem.Fixed | fem.Frictionless | fem.Elastic]":
    rigid: list[fem.Fixed | fem.Frictionless] = [fem.Fixed(region, support.hold)]
    if support.hold in ALONG_NORMALS:
        shapes = ["cylinder"] if support.hold == "radial" else ["plane", "cylinder"]
        _require_shapes(f'{region}.hold is "{support.hold}"', regions.faces(region), shapes)
        rigid = [fem.Frictionless(m, axis_of(regions.face(m))) for m in regions.groups[region]]
    return [fem.Elastic(rigid, support.stiffness)] if support.stiffness else rigid


def _require_shapes(subject: str, faces: Sequence[Face], shapes: Sequence[str]) -> None:
    for face in faces:
        if face.shape.kind not in shapes:
            raise InputError(
                f"{subject}, which needs a {' or a '.join(shapes)}, but face {face.number} is a "
                f"{face.shape.kind} face; choose another, by `notchwork faces FILE`"
            )


def axis_of(face: Face) -> "fem.Axis | None":
    """The axis of a `face` that is a cylinder; otherwise None."""
    shape = face.shape
    if shape.kind != "cylinder":
        return None
    return fem.Axis(_vector(shape.origin), _vector(shape.axis))


def _local_loads(
    region: str, load: Load, case: SolidCase, regions: Regions
) -> Iterator[fem_loads.Load]:
    """What a `load` of a `case` exerts on its `region`."""
    force = _vector(load.force)
    if load.edges:
        yield fem.EdgeForce(region, force)
    elif load.points:
        yield fem.PointForce(region, _vector(np.divide(force, len(regions.groups[region]))))
    elif load.force or load.moment:
        at = _vector(load.at) if load.at else None
        yield fem.Resultant(region, force, _vector(load.moment), at)
    if load.pressure:
        yield fem.Pressure(region, load.pressure)
    if load.bearing and any(load.bearing):
        axis = _common_axis(region, regions.faces(region))
        sideways = np.cross(axis.unit, load.bearing)
        is_halved = _has_mirror(case, regions, regions.faces(region)[0], sideways)
        yield fem.Bearing(region, axis, _vector(load.bearing), is_halved)


def _common_axis(region: str, faces: Sequence[Face]) -> "fem.Axis":
    """The axis of the cylinders `faces`, on which the bearing load of a `region` acts."""
    _require_shapes(f"{region} has a bearing load", faces, ["cylinder"])
    axis = axis_of(faces[0])
    assert axis
    for face in faces[1:]:
        assert face.shape.radius
        apart = np.linalg.norm(axis.offsets(np.array(face.shape.origin))) / face.shape.radius
        if max(apart, np.linalg.norm(axis.across(np.array(face.shape.axis)))) > _ALIGNED:
            raise InputError(
                f"{region} has a bearing load on faces {faces[0].number} and {face.number}, "
                "whose axes differ; give each hole an entry with its share of the force"
            )
    return axis


def _has_mirror(case: SolidCase, regions: Regions, cylinder: Face, normal: Floats) -> bool:
    """Whether a mirror plane with this `normal`, of any length, holds a `cylinder`'s axis."""
    assert cylinder.shape.radius
    for index, support in enumerate(case.supports, 1):
        if not support.faces or support.stiffness:
            continue
        for face in regions.faces(f"supports[{index}]"):
            if face.shape.kind != "plane" or face.shape.axis is None:
                continue
            own = face.shape.axis
            is_mirror = support.hold in ("normal", "xyz"[np.abs(own).argmax()])
            is_parallel = np.linalg.norm(np.cross(own, normal)) < _ALIGNED * np.linalg.norm(normal)
            distance = abs((face.centroid - np.array(cylinder.shape.origin)) @ own)
            if is_mirror and is_parallel and distance < _ALIGNED * cylinder.shape.radius:
                return True
    return False


def _body_loads(load: Load, body: Body) -> Iterator[fem_loads.Load]:
    """The weight and the centrifugal force that a `load` gives a `body`."""
    cells, density = cells_of(body.number), body.density or 0.0
    if load.gravity:
        yield fem.Weight(cells, density, _vector(load.gravity))
    if load.speed:
        yield fem.Rotation(
            cells, density, fem.Axis(_vector(load.through), _vector(load.axis)), load.speed
        )


def _expansions(load: Load, body: Body) -> Iterator["fem.Expansion"]:
    """The thermal strain that a `load` gives a `body`."""
    if load.temperature_change and body.thermal_expansion:
        strain = np.broadcast_to(body.thermal_expansion, 3) * load.temperature_change
        yield fem.Expansion(cells_of(body.number), _vector(strain))


def _vector(components: Sequence[float] | Floats | None) -> Vector:
    x, y, z = (0, 0, 0) if components is None else components
    return float(x), float(y), float(z)
