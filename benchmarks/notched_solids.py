"""Notched solids of many shapes, in two halves. Lengths are in mm."""

import math
from dataclasses import replace

import numpy as np
from specimens import PULL, STEEL, Section, Specimen, extruded, near, revolved

import fem
from geometry.cad.sketch import Arc


def shoulder(large, small, radius, bore=0):
    """The outline of a stepped shaft, from its radii."""
    step, end = 1.5 * large, 1.5 * large + 2.5 * small
    return [
        ((bore, 0), ""),
        ((large, 0), "foot"),
        ((large, step), ""),
        ((small + radius, step), ""),
        (Arc((small, step + radius), (small + radius, step + radius)), "notch"),
        ((small, end), ""),
        ((bore, end), "end"),
    ]


def groove(outer, root, radius, bore=0):
    """The outline of a shaft with a U-groove, from its radii."""
    middle, centre = 2 * outer, root + radius
    return [
        ((bore, 0), ""),
        ((outer, 0), "foot"),
        ((outer, middle - radius), ""),
        ((centre, middle - radius), ""),
        (Arc((root, middle), (centre, middle)), "notch"),
        (Arc((centre, middle + radius), (centre, middle)), "notch"),
        ((outer, middle + radius), ""),
        ((outer, 2 * middle), ""),
        ((bore, 2 * middle), "end"),
    ]


def cup(bore, wall, floor, radius):
    """The outline of a vessel with a flat head, whose inner fillet is the notch."""
    height = 2 * bore
    return [
        ((bore, 0), ""),
        ((bore + wall, 0), "foot"),
        ((bore + wall, height + floor), ""),
        ((0, height + floor), "end"),
        ((0, height), ""),
        ((bore - radius, height), "wet"),
        (Arc((bore, height - radius), (bore - radius, height - radius)), "notch"),
    ]


def dome(shank, patch):
    """The outline of a pin with a rounded end, whose flat is the "wet" patch."""
    height = 2 * shank
    return [
        ((0, 0), ""),
        ((shank, 0), "foot"),
        ((shank, height), ""),
        (Arc((patch, height + shank - patch), (patch, height)), "notch"),
        ((0, height + shank - patch), "wet"),
    ]


def pressed_dome(shank, patch):
    """A dome whose peak lies at the step in pressure. The 2D model is read just outside that."""
    section = Section(dome(shank, patch))
    problem = fem.Problem(
        STEEL, [fem.Fixed("foot")], [fem.Pressure("wet", -PULL)], fem.Axisymmetric()
    )

    def truth():
        step = 1e-3 * np.array([section.steps[3][0].end])
        solution = fem.solve(section.mesh(0.4, [(step, 1e-8 * patch)]), problem)
        nodes = solution.mesh.nodes("notch")
        clear = np.linalg.norm(solution.mesh.points[nodes] - step, axis=1) > 2e-7 * patch
        return float(solution.measure("von_mises", nodes[clear]).max()), 1e-3

    return replace(revolved(section.steps, "pressure", "von_mises"), truth=truth)


def bracket(arm, thickness, radius):
    """The outline of an angle, clamped at its "foot" and pulled on the top of its arm."""
    corner = thickness + radius
    return [
        ((0, 0), ""),
        ((thickness, 0), "foot"),
        ((thickness, arm - radius), ""),
        (Arc((corner, arm), (corner, arm - radius)), "notch"),
        ((arm, arm), ""),
        ((arm, arm + thickness), ""),
        ((0, arm + thickness), "end"),
    ]


def holed_strip(width, radius):
    """The outline of a quarter of a strip with a hole."""
    return [
        ((width, 0), "y0"),
        ((width, 3 * width), ""),
        ((0, 3 * width), "end"),
        ((0, radius), "x0"),
        (Arc((radius, 0), (0, 0)), "notch"),
    ]


def two_notches(first, second):
    """The outline of a strip with two edge notches of these radii, whose peaks are close rivals."""
    steps = [((0, 0), "x0"), ((20, 0), "y0")]
    for middle, radius in (25, first), (60, second):
        steps += [
            ((20, middle - radius), ""),
            (Arc((20 - radius, middle), (20, middle)), "notch"),
            (Arc((20, middle + radius), (20, middle)), "notch"),
        ]
    return [*steps, ((20, 85), ""), ((0, 85), "end")]


def tube(bore, wall, length):
    """A tube under inner pressure, with open ends. Lamé gives its hoop stress exactly."""
    outer = bore + wall

    def draw(gmsh):
        occ = gmsh.model.occ
        cylinders = [
            occ.addCylinder(0, 0, 0, 0, 0, length, r, angle=math.pi / 2) for r in (outer, bore)
        ]
        occ.cut([(3, cylinders[0])], [(3, cylinders[1])])

    faces = MIRROR_FACES | {"notch": lambda x, y, z: near(np.hypot(x, y), bore)}
    hoop = -PULL * (outer**2 + bore**2) / (outer**2 - bore**2)
    return Specimen(
        draw, faces, MIRRORS, {"notch": {"pressure": "10 MPa"}}, truth=lambda: (hoop, 0)
    )


MIRRORS = {"x0": "x", "y0": "y", "z0": "z"}
MIRROR_FACES = {
    "x0": lambda x, y, z: near(x, 0),
    "y0": lambda x, y, z: near(y, 0),
    "z0": lambda x, y, z: near(z, 0),
}


def pulled_eighth(body, tools, notch, length, measure="principal"):
    """An eighth of a solid that is pulled along y: a `body` less its `tools`, both from `occ`."""

    def draw(gmsh):
        occ = gmsh.model.occ
        occ.cut([(3, body(occ))], [(3, tag) for tag in tools(occ)])

    faces = MIRROR_FACES | {"end": lambda x, y, z: near(y, length), "notch": notch}
    return Specimen(draw, faces, MIRRORS, {"end": {"pressure": "-10 MPa"}}, measure)


def cross_hole(shaft, hole):
    """A shaft with a cross hole, from their radii."""

    def quarter_shaft(occ):
        whole = occ.addCylinder(0, 0, 0, 0, 3 * shaft, 0, shaft)
        box = occ.addBox(0, 0, 0, *[4 * shaft] * 3)
        return occ.intersect([(3, whole)], [(3, box)])[0][0][1]

    return pulled_eighth(
        quarter_shaft,
        lambda occ: [occ.addCylinder(0, 0, -1, 0, 0, 2 * shaft, hole)],
        lambda x, y, z: near(np.hypot(x, y), hole),
        3 * shaft,
    )


def drilled_plate(thickness, radius, idle=(), measure="principal"):
    """A plate with a hole, and further holes of 1.5 mm radius at the `idle` places."""
    holes = [(0, 0, radius), *((x, y, 1.5) for x, y in idle)]
    return pulled_eighth(
        lambda occ: occ.addBox(0, 0, 0, 20, 40, thickness),
        lambda occ: [occ.addCylinder(x, y, -1, 0, 0, thickness + 2, r) for x, y, r in holes],
        lambda x, y, z: near(np.hypot(x, y), radius),
        40,
        measure,
    )


def dimple(radius, depth):
    """A plate with a spherical dimple in each side."""
    centre = 6 + radius - depth
    return pulled_eighth(
        lambda occ: occ.addBox(0, 0, 0, 15, 25, 6),
        lambda occ: [occ.addSphere(0, 0, centre, radius)],
        lambda x, y, z: near(np.sqrt(x**2 + y**2 + (z - centre) ** 2), radius),
        25,
    )


def elliptic_hole(across, along):
    """A plate with an elliptical hole, from its half axes."""

    def tools(occ):
        swept = occ.extrude([(2, occ.addDisk(0, 0, -1, across, along))], 0, 0, 6)
        return [tag for dimension, tag in swept if dimension == 3]

    return pulled_eighth(
        lambda occ: occ.addBox(0, 0, 0, 15, 25, 2),
        tools,
        lambda x, y, z: near(np.hypot(x / across, y / along), 1),
        25,
    )


def rounded(corners, radii):
    """An outline of (point, name) `corners`, of which some are rounded into the "notch".

    The `radii` are by the corners' places in the list.
    """
    points = np.array([point for point, _ in corners], dtype=float)
    steps = []
    for place, (point, name) in enumerate(corners):
        if place not in radii:
            steps.append((point, name))
            continue
        sides = points[[place - 1, (place + 1) % len(points)]] - point
        sides /= np.linalg.norm(sides, axis=1, keepdims=True)
        half_angle = math.acos(sides[0] @ sides[1]) / 2
        start, end = point + sides * radii[place] / math.tan(half_angle)
        centre = point + sides.sum(axis=0) * radii[place] / math.sin(2 * half_angle)
        steps += [(tuple(start), name), (Arc(tuple(end), tuple(centre)), "notch")]
    return steps


def vee(outer, root, radius, sides=("foot", "end", "")):
    """The outline of a bar with a V-notch of 90°. The `sides` name its two ends and its axis."""
    middle, depth = 1.8 * outer, outer - root
    foot, end, axis = sides
    corners = [
        ((0, 0), axis),
        ((outer, 0), foot),
        ((outer, middle - depth), ""),
        ((root, middle), ""),
        ((outer, middle + depth), ""),
        ((outer, 2 * middle), ""),
        ((0, 2 * middle), end),
    ]
    return rounded(corners, {3: radius})


def ring_groove(outer, bore, depth, radius):
    """The outline of a tube with a flat-bottomed groove in its bore."""
    low, high = outer, outer + 3 * depth
    corners = [((bore, 0), ""), ((outer, 0), "foot"), ((outer, low + high), "")]
    corners += [((bore, low + high), "end"), ((bore, high), ""), ((bore + depth, high), "")]
    return rounded([*corners, ((bore + depth, low), ""), ((bore, low), "")], {5: radius, 6: radius})


def flange(disc, shaft, thickness, radius):
    """The outline of a shaft on a disc, whose rim is the "foot"."""
    corners = [((0, 0), ""), ((disc, 0), ""), ((disc, thickness), "foot"), ((shaft, thickness), "")]
    length = thickness + 3 * shaft
    return rounded([*corners, ((shaft, length), ""), ((0, length), "end")], {3: radius})


def taper(large, small, length, radius, sides=("foot", "end", "")):
    """The outline of a bar that narrows over a `length`. The `sides` are as for `vee`."""
    foot, end, axis = sides
    top = large + length + 2 * small
    corners = [((0, 0), axis), ((large, 0), foot), ((large, large), "")]
    corners += [((small, large + length), ""), ((small, top), ""), ((0, top), end)]
    return rounded(corners, {3: radius})


def hook(gap, thickness, radius):
    """The outline of a C-frame, which the pull on its top opens."""
    reach, top = 3 * thickness, gap + 2 * thickness
    corners = [((0, 0), ""), ((thickness, 0), "foot"), ((reach, 0), ""), ((reach, thickness), "")]
    corners += [((thickness, thickness), ""), ((thickness, top - thickness), "")]
    corners += [((reach, top - thickness), ""), ((reach, top), ""), ((0, top), "end")]
    return rounded(corners, {4: radius, 5: radius})


def flat_on_shaft(shaft, depth, radius):
    """A shaft with a round notch across each of two sides."""
    centre = shaft - depth + radius

    def quarter_shaft(occ):
        whole = occ.addCylinder(0, 0, 0, 0, 3 * shaft, 0, shaft)
        return occ.intersect([(3, whole)], [(3, occ.addBox(0, 0, 0, *[4 * shaft] * 3))])[0][0][1]

    return pulled_eighth(
        quarter_shaft,
        lambda occ: [occ.addCylinder(centre, 0, -1, 0, 0, 2 * shaft, radius)],
        lambda x, y, z: near(np.hypot(x - centre, y), radius),
        3 * shaft,
    )


def blind_hole(radius, depth):
    """A plate with a round-ended hole in each side."""
    centre = 8 - depth + radius

    def tools(occ):
        return [occ.addSphere(0, 0, centre, radius), occ.addCylinder(0, 0, centre, 0, 0, 9, radius)]

    return pulled_eighth(
        lambda occ: occ.addBox(0, 0, 0, 14, 24, 8),
        tools,
        lambda x, y, z: near(np.sqrt(x**2 + y**2 + np.minimum(z - centre, 0) ** 2), radius),
        24,
    )


CLAMPED = {"foot": "xyz"}
ON_MIRRORS = {"x0": "x", "y0": "y"}

STRIP = "y0", "end", "x0"

TUNING = {
    "shoulder, bent": revolved(shoulder(15, 10, 2), "bending"),
    "sharp shoulder, pulled": revolved(shoulder(14, 10, 0.5), "pull", quarter=True),
    "groove, twisted": revolved(groove(12, 8, 2.5), "torsion", "von_mises"),
    "grooved tube, pulled": revolved(groove(15, 12, 1.5, bore=10), "pull", quarter=True),
    "cup, pulled": revolved(cup(20, 3, 5, 3), "pull", "von_mises", quarter=True),
    "angle": extruded(bracket(40, 8, 3), 12, CLAMPED),
    "strip with a wide hole": extruded(holed_strip(15, 12), 5, ON_MIRRORS),
    "thick tube": tube(10, 8, 20),
    "cross hole": cross_hole(10, 2.5),
    "plate with idle holes": drilled_plate(3, 5, [(10, 4), (6, 14), (15, 22)]),
    "shoulder, twisted": revolved(shoulder(13, 9, 1.5), "torsion"),
    "hollow shoulder, bent": revolved(shoulder(18, 14, 2.5, bore=10), "bending", "von_mises"),
    "sharp groove, bent": revolved(groove(10, 7, 0.7), "bending"),
    "deep groove, pulled": revolved(groove(16, 6, 1), "pull", "von_mises", quarter=True),
    "thin cup, pulled": revolved(cup(25, 1.5, 2.5, 2), "pull", quarter=True),
    "thin angle": extruded(bracket(50, 3, 0.6), 8, CLAMPED, "von_mises"),
    "strip with a pinhole": extruded(holed_strip(20, 0.6), 3, ON_MIRRORS),
    "two rival notches": extruded(two_notches(1, 2), 4, ON_MIRRORS),
    "thin tube": tube(22, 2, 60),
    "step in pressure": pressed_dome(9, 5),
    "cup, pressed on its floor": revolved(cup(12, 4, 4, 2), "pressure", quarter=True),
    "wide cross hole": cross_hole(10, 6),
    "dimple": dimple(4, 2.5),
    "elliptical hole": elliptic_hole(4, 1),
}
"""The solids on which the factors of the error estimate were set."""

UNSEEN = {
    "small shoulder, pulled": revolved(shoulder(11, 9, 1.2), "pull", "von_mises", quarter=True),
    "wide shoulder, bent": revolved(shoulder(20, 8, 3.5), "bending"),
    "thin hollow shoulder, twisted": revolved(shoulder(16, 13, 1.4, 11), "torsion", "von_mises"),
    "shallow groove, bent": revolved(groove(11, 9, 1.8), "bending", "von_mises"),
    "grooved tube, twisted": revolved(groove(14, 11, 2, bore=8), "torsion"),
    "V-groove, pulled": revolved(vee(10, 6, 0.9), "pull", quarter=True),
    "V-groove, bent": revolved(vee(12, 8, 1.5), "bending"),
    "ring groove, pulled": revolved(ring_groove(16, 10, 2.5, 1), "pull", quarter=True),
    "flange, pulled": revolved(flange(24, 6, 5, 1.5), "pull", "von_mises", quarter=True),
    "flange, bent": revolved(flange(20, 7, 6, 2), "bending"),
    "taper, twisted": revolved(taper(12, 7, 6, 2.5), "torsion", "von_mises"),
    "thick cup, pulled": revolved(cup(10, 5, 4, 1), "pull", quarter=True),
    "stout angle": extruded(bracket(30, 12, 1.5), 10, CLAMPED),
    "C-frame": extruded(hook(14, 8, 2), 9, CLAMPED, "von_mises"),
    "strip with a hole": extruded(holed_strip(16, 5), 6, ON_MIRRORS, "von_mises"),
    "V-notched strip": extruded(vee(14, 9, 0.5, STRIP), 3, ON_MIRRORS),
    "tapered strip": extruded(taper(15, 6, 4, 1.2, STRIP), 7, ON_MIRRORS),
    "two close notches": extruded(two_notches(2.5, 3), 6, ON_MIRRORS, "von_mises"),
    "very thick tube": tube(4, 14, 12),
    "small cross hole": cross_hole(12, 1.2),
    "thick drilled plate": drilled_plate(9, 3, measure="von_mises"),
    "notched round bar": flat_on_shaft(9, 2, 2.5),
    "blind hole": blind_hole(2.5, 5),
    "oval hole": elliptic_hole(5, 3),
}
"""The solids that test those factors, and have had no part in setting them."""
