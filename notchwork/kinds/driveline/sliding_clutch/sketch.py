"""The dimensioned sketch of a sliding clutch."""

from notchwork.plotting.pen import Pen, box, circle


def draw(pen: Pen) -> None:
    """Draw a friction face, and the pack from the side. The plates' thickness is not to scale."""
    inner, outer = pen.inputs["inner_radius"], pen.inputs["outer_radius"]
    pen.body(circle((0, 0), outer))
    pen.body(circle((0, 0), inner), "w")
    pen.line([(-1.1 * outer, 0), (1.1 * outer, 0)])
    pen.dimension("inner_radius", (-inner, 0), (0, 0), 1.1 * outer)
    pen.dimension("outer_radius", (0, 0), (outer, 0), -1.25 * outer)

    faces = pen.inputs["faces"]
    pitch = outer * min(0.1, 1.2 / faces)
    start = 1.5 * outer
    lug = 0.06 * outer  # by which the plates reach in turn into the hub and the drum
    for plate in range(faces + 1):
        left = start + (plate - 0.5) * pitch
        low, high = (inner - lug, outer) if plate % 2 else (inner, outer + lug)
        colour = "wheat" if plate % 2 else "0.85"
        pen.body(box(left, left + pitch, low, high), colour)
        pen.body(box(left, left + pitch, -high, -low), colour)
    end = start + (faces + 0.5) * pitch
    middle = (inner + outer) / 2
    pen.line([(start - 0.2 * outer, 0), (end + 0.2 * outer, 0)])
    pen.leader("pressing force", (end, middle), (end + 0.7 * outer, middle))
    pen.leader(f"{faces} faces", (start + pitch / 2, outer), (start, 1.35 * outer))
