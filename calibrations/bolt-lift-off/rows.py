"""Write the studies of the critical slip with faces that lift and slide.

The rows are Latin hypercubes. Those of the study are stretched beyond the ranges and then clipped,
so that many lie on the bounds, where a fit is weakest.
"""

import math
from pathlib import Path

import numpy as np
from scipy.stats import qmc

from models.fasteners.threads import thread

HERE = Path(__file__).parent
THREADS = "1/4-20", "M4", "M6", "M10", "M12", "M16", "M36", "M12x1.25", "M16x1.5", "M20x1.5"
# Of μw grip/d. Above 0.6, the head rocks on its edge, which the equation does not describe.
DRAWN_LEVER, MOST_LEVER = 0.8, 0.6
CASE = """
[case]
kind = "bolt-loosening"
bolt_class = "12.9"
youngs_modulus = "206 GPa"
tolerance = 0.1
contact_3d = true
contact_tolerance = 0.1
"""


def row(shares: np.ndarray) -> dict[str, str | float] | None:
    """The joint at 13 `shares`, from 0 to 1, of the ranges; None if its lever is too long."""
    remaining = iter(shares.tolist())

    def between(low: float, high: float) -> float:
        return low * (high / low) ** next(remaining)

    name = THREADS[min(int(next(remaining) * len(THREADS)), len(THREADS) - 1)]
    screw = thread(name)
    pitch = screw.pitch / screw.diameter
    grip = between(0.6, 6)
    friction = between(0.06, min(0.3, DRAWN_LEVER / grip))
    if friction * grip > MOST_LEVER:
        return None
    most_free_thread = min(grip - 2 * pitch - 0.08, 4, 29 * pitch)  # the rest is the run-out
    free_thread = most_free_thread * next(remaining) ** 1.5
    hole = between(1.04, 1.2)
    lengths = {  # in diameters
        "shank_length": grip - free_thread,
        "free_thread_length": free_thread,
        "hole_diameter": hole,
        "bearing_diameter": between(1.35, 2.2),
        "outer_diameter": between(2.5, 8),
        "head_height": between(0.5, 1),
        "nut_height": between(0.6, 1.1),
        "clearance": between(0.02, 0.2) * pitch,
        "fillet_radius": min(0.0375, 0.45 * (hole - 1)),
    }
    lengths["clearance"] = max(lengths["clearance"], 0.02002 * pitch)  # despite the rounding
    stress = 1e6 * (100 + 900 * math.sqrt(next(remaining)))
    return {
        "thread": name,
        **{key: f"{1e3 * screw.diameter * share:.4g} mm" for key, share in lengths.items()},
        "preload": f"{stress * screw.stress_area / 1e3:.4g} kN",
        "head_friction": round(friction, 4),
        "thread_friction": round(friction * between(0.5, 2), 4),
        "poissons_ratio": round(between(0.27, 0.35), 3),
    }


def samples(count: int, seed: int, stretch: float = 1.0) -> np.ndarray:
    """So many rows of shares. A `stretch` above 1 puts some on their bounds."""
    cube = qmc.LatinHypercube(13, seed=seed).random(count)
    stretched = np.clip(0.5 + stretch * (cube - 0.5), 0, 1)
    return np.column_stack([cube[:, 0], stretched[:, 1:]])


def write(name: str, comment: str, shares: np.ndarray) -> None:
    """Write the study `name`, with a `comment` and a row for each row of `shares`."""
    lines = [
        ", ".join(f"{key} = {value!r}".replace("'", '"') for key, value in joint.items())
        for joint in filter(None, map(row, shares))
    ]
    rows = "".join(f"  {{ {line} }},\n" for line in lines)
    (HERE / f"{name}.toml").write_text(f"# {comment} By rows.py.\nrows = [\n{rows}]\n{CASE}")


if __name__ == "__main__":
    shares = np.vstack([samples(80, seed=1, stretch=1.25), samples(32, seed=2, stretch=3)])
    write("study", "Joints all over the ranges, and then joints near their corners.", shares)
    write("unseen", "Points that the fit never sees, over the same ranges.", samples(24, seed=3))
