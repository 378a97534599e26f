"""The FEM problems of a notched bar: one for each load, with a nominal stress of 100 MPa."""

from collections.abc import Callable

import numpy as np

import fem
from fem.arrays import Floats
from models.notches import nominal
from models.notches.pilkey import Loading

NOMINAL_STRESS = 100e6  # Pa; Kt does not depend on it, and pictures read as percentages

# The mirrors, by their normals, in which each load on a shaft about z changes its sign.
_REVERSING = {"tension": "", "bending": "y", "bending_across": "x", "torsion": "xyz"}
# The points and directions that stop the rigid motions which the mirrors leave. They bear no force.
_ANCHORS = {
    "xyz": {"bending": {"anchor": "y"}, "bending_across": {"anchor": "x"}},
    "xz": {
        "tension": {"anchor": "y"},
        "bending": {"anchor": "y"},
        "bending_across": {"anchor": "x", "far_anchor": "x"},
        "torsion": {"anchor": "x"},
    },
}


def on_section(
    diameter: float, material: "fem.Isotropic", bore_diameter: float = 0.0
) -> dict[str, "fem.Problem"]:
    """Tension, bending and torsion of the half section of a round bar.

    Args:
        diameter: Of the section that has the nominal stress [m].
        material: The bar's elastic constants.
        bore_diameter: Of a hole along the axis [m].
    """

    def size(loading: Loading) -> float:
        return float(nominal.load_at(loading, diameter, NOMINAL_STRESS, bore_diameter))

    supports = [fem.Fixed("held_end")]

    def problem(load: "fem.Resultant", harmonic: int = 0) -> "fem.Problem":
        return fem.Problem(material, supports, [load], fem.Axisymmetric(harmonic))

    return {
        "tension": problem(fem.Resultant("loaded_end", force=(0, size("tension"), 0))),
        "bending": problem(fem.Resultant("loaded_end", moment=(0, 0, size("bending"))), harmonic=1),
        "torsion": problem(fem.Resultant("loaded_end", moment=(0, size("torsion"), 0))),
    }


def between_mirrors(
    diameter: float, material: "fem.Isotropic", mirrors: str
) -> dict[str, "fem.Problem"]:
    """Tension, bending, `bending_across` and torsion of a shaft about z, whose notch faces +y.

    Args:
        diameter: Of the shaft [m].
        material: Its elastic constants.
        mirrors: The axes that are normal to the planes of symmetry at which its mesh ends.
    """
    slope = 2 * NOMINAL_STRESS / diameter
    shared: dict[str, list[fem.Fixed]] = {}  # problems with the same supports share a stiffness

    def problem(load: str, traction: Callable[[Floats], Floats]) -> "fem.Problem":
        held = {
            f"mirror_{axis}": "xyz".replace(axis, "") if axis in _REVERSING[load] else axis
            for axis in mirrors
        }
        held |= _ANCHORS[mirrors].get(load, {})
        supports = [fem.Fixed(region, axes) for region, axes in held.items()]
        supports = shared.setdefault(str(held), supports)
        return fem.Problem(material, supports, [fem.Traction("loaded_end", traction)])

    along = np.array([0.0, 0.0, 1.0])
    return {
        "tension": problem("tension", lambda _: NOMINAL_STRESS * along),
        "bending": problem("bending", lambda at: slope * at[:, [1]] * along),
        "bending_across": problem("bending_across", lambda at: slope * at[:, [0]] * along),
        "torsion": problem("torsion", lambda at: slope * np.cross(along, at)),
    }
