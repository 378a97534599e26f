"""The names and labels of a notched shaft's stress concentration factors."""

from models.notches.proportions import LOADINGS

KT_LABELS = {f"kt_{load}": f"Kt in {load}" for load in LOADINGS} | {
    "kt_torsion_run": "Kt in torsion, in the fillet along the keyway",
    "kt_torsion_end": "Kt in torsion, in the fillet round the keyway's end",
    "kt_torsion_wall": "Kt in torsion, on the wall round the keyway's end",
    "kt_torsion_end_shear": "Kt in torsion, in the end's fillet, by von Mises' stress over √3",
}

TORSION_IN_KEYWAY = "kt_torsion_run", "kt_torsion_end", "kt_torsion_wall"
"""The peaks of which the highest is a keyway's `kt_torsion`."""
