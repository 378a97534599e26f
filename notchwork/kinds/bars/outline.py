"""The round bars, with their axis across the page."""

import math

from notchwork.plotting.pen import Pen, arc


def draw_bar(pen: Pen, *, grooved: bool) -> float:
    """Draw with `pen` a bar that has a U-groove if it is `grooved`, and otherwise a shoulder.

    Returns half its length [m].
    """
    outer, inner = pen.inputs["large_diameter"] / 2, pen.inputs["small_diameter"] / 2
    radius = pen.inputs["radius"]
    rise = min(radius, outer - inner)  # the arc of a large radius ends on the large diameter
    angle = math.degrees(math.acos(1 - rise / radius))
    reach = math.sqrt(rise * (2 * radius - rise))
    end, centre = reach + 1.6 * outer, (0.0, inner + radius)
    top = [(-end, outer), (-reach, outer), *arc(centre, radius, 270 - angle, 270)]
    if grooved:
        top += [*arc(centre, radius, 270, 270 + angle), (reach, outer), (end, outer)]
    else:
        top += [(end, inner)]
    pen.body([*top, *((x, -y) for x, y in reversed(top))])
    pen.line([(-1.08 * end, 0), (1.08 * end, 0)])
    pen.dimension("large_diameter", (-end, -outer), (-end, outer), 0.3 * outer)
    pen.dimension("small_diameter", (0, -inner), (0, inner), -end - 0.45 * outer)
    on_arc = arc(centre, radius, 270 - angle / 2, 270)[0]
    pen.leader("radius", on_arc, (0.25 * outer, 1.4 * outer))
    return float(end)
