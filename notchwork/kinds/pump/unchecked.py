"""The failure modes of a film that Notchwork does not check."""

from collections.abc import Iterable

from notchwork.core.sheet import Sheet

_UNMODELLED = {
    "distortion": "The parts are taken as rigid and true. Pressure and heat can distort them by as "
    "much as the film is thick; add that, and errors of form, to roughness.",
    "wear_at_start": "The faces touch until the pressure has built up. Choose materials that bear "
    "that.",
    "misalignment": "The film is taken as parallel. A tilt thins it at one edge; add the tilt "
    "times half the pad's length to roughness.",
    "load_changes": "A greater load thins the film, and a pad with no restrictor or constant flow "
    "has no stiffness to resist that. Give your greatest load as applied_load.",
    "pressure_ripple": "The block's loads are means over a turn. They vary as each piston enters "
    "delivery, which moves the block; leave a margin with required_safety_factor.",
    "suction_stroke": "Only mid-delivery is solved. Check that the retainer holds the slipper on "
    "the swash plate during suction.",
    "piston_film": "No film carries the piston: the model has it rub on its cylinder, so its wear "
    "is checked instead.",
    "piston_wear": "Give permissible_pv, the contact pressure times sliding speed that the "
    "materials of piston and cylinder bear.",
    "seizure": "A piston that runs warmer than its cylinder loses clearance. Check that from the "
    "materials' expansion.",
    "inlet_cavitation": "The cylinders are taken to fill completely. Check the inlet pressure.",
    "strength": "The shaft, its bearings, the block and the casing are not analysed.",
}


def skip_unmodelled(sheet: Sheet, modes: Iterable[str]) -> None:
    """List as not checked what no film's model has, and then the failure `modes` of one kind."""
    for mode in "distortion", "wear_at_start", *modes:
        sheet.checks.skip(mode, _UNMODELLED[mode])
