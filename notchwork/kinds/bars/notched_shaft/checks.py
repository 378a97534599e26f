"""The checks of a notched shaft: fatigue and yielding."""

from collections.abc import Iterable, Iterator
from functools import partial

from models.fatigue import din743, shigley
from models.fatigue.duty import Duty
from models.notches.combining import Combination
from models.notches.pilkey import Loading
from notchwork.core.checks import Basis, format_factor
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.bars.notched_shaft.factors import Effects, chosen_effects, our_effects
from notchwork.kinds.bars.notched_shaft.keys import LOAD_KEYS, ShaftCase
from notchwork.kinds.bars.notched_shaft.methods import METHODS, Assessment
from notchwork.kinds.bars.notched_shaft.plots import draw_haigh

_METHOD_NAMES = {"din-743": "DIN 743", "shigley": "Shigley"}
_WEAKEST_BASIS_FIRST: tuple[Basis, ...] = "published", "standard", "calibrated", "fem", "test"
# Both methods take the fatigue strength as a share of the tensile one, which holds for steels only.
_STEEL_STRENGTHS = 300e6, 1400e6  # Pa
_STEEL_MODULI = 180e9, 230e9  # Pa
_NOTABLE_GAP = 0.05  # between the safety factors with chosen notch factors and with ours


def skip_what_is_not_checked(case: ShaftCase, sheet: Sheet) -> None:
    """List on the `sheet` the failure modes that a `case` leaves unchecked."""
    if not case.has_checks:
        keys = [] if case.duty(rotating=False) else ["bending_moment", "torque"]
        wanted = ["a load such as bending_moment or torque"] if keys else []
        if case.tensile_strength is None:
            keys += ["tensile_strength", "yield_strength"]
            wanted.append("tensile_strength and yield_strength")
        text = f"Give {', with '.join(wanted)}."
        sheet.checks.skip("fatigue", text, keys=keys)
        sheet.checks.skip("yield", text, keys=keys)
        return
    skip = sheet.checks.skip
    skip("corrosion_and_heat", "The fatigue strength is that in dry air, near room temperature.")
    skip("brittle_fracture", "The check of yielding holds for a ductile steel with no hard case.")
    skip("buckling_and_deflection", "Only the stress at this one notch is checked.")
    if case.notch == "keyway":
        skip("key_pressure", "Check the pressure on the flanks of key, shaft and hub separately.")
    else:
        skip("fretting", "A hub, a bearing or a pin that presses on the notch makes it worse.")


def _doubts_of_method(case: ShaftCase) -> Iterator[str]:
    low, high = _STEEL_STRENGTHS
    if not low <= case.listed_strength.tensile <= high:
        span = f"{format_quantity(low, 'Pa')} to {format_quantity(high, 'Pa')}"
        yield f"the method is for steels with a tensile_strength of {span}"
    if not _STEEL_MODULI[0] <= case.youngs_modulus <= _STEEL_MODULI[1]:
        yield "the method is for steel, and youngs_modulus is not that of a steel"


def _doubts_of_size(case: ShaftCase) -> Iterator[str]:
    if case.method == "shigley":
        size, largest = case.shape.root_diameter, shigley.LARGEST_DIAMETER
    else:
        size, largest = case.treated_diameter or 0.0, din743.LARGEST_DIAMETER
    if size > largest:
        yield f"the method's size factors end at {format_quantity(largest, 'm')}"


def _loads_that_count(case: ShaftCase, duty: Duty) -> list[Loading]:
    """Those whose notch factor bears on fatigue. DIN 743 takes the mean stress as a nominal one."""
    alternating = [load for load, cycle in duty.items() if cycle.amplitude]
    return alternating if alternating and case.method == "din-743" else list(duty)


def _advice(case: ShaftCase, loads: Iterable[Loading], *, on_notch: bool) -> str:
    """What to change; `on_notch` if the notch's radius bears on the check."""
    thicker = "small_diameter" if case.shape.is_round else "diameter"
    changes = [f"{thicker} larger"]
    if on_notch and case.notch in ("shoulder", "groove"):
        changes.append("radius larger")
    if case.notch == "cross-hole":
        changes.append("hole_diameter smaller")
    if case.bore_diameter:
        changes.append("bore_diameter smaller")
    return (
        f"Lower {' and '.join(LOAD_KEYS[load] for load in loads)}, or make {' or '.join(changes)}"
    )


def _doubt_of_rotation(case: ShaftCase, sheet: Sheet, effects: Effects) -> Iterator[str]:
    """A steady moment on a shaft that turns is the commonest cause of fatigue; ask if it does."""
    moment = case.bending_moment
    if not moment or moment.amplitude or not moment.mean or "rotating" in case.model_fields_set:
        return
    turning = METHODS[case.method](case, case.duty(rotating=True), effects).fatigue
    if turning.safety_factor < sheet.checks.required:
        yield (
            f"if the shaft turns, its safety factor is {format_factor(turning.safety_factor)}; "
            "give rotating = true or false"
        )


def _ours_for_comparison(case: ShaftCase, ours: Effects, chosen: Effects) -> Assessment | None:
    """The assessment with our Kt in place of a chosen Kt. Factors from tests outrank ours."""
    duty = case.duty(rotating=case.rotating)
    replaced = [
        load
        for load in duty
        if chosen.of[load] is not ours.of[load] and not chosen.of[load].tested
        if not ours.of[load].doubts
    ]
    if not replaced:
        return None
    mixed = chosen.of | {load: ours.of[load] for load in replaced}
    return METHODS[case.method](case, duty, Effects(mixed, ours.rule, chosen.floor))


def enter_checks(case: ShaftCase, sheet: Sheet, tensors: Combination | None) -> None:
    """Enter on the `sheet` the checks of a `case`: on FEM's `tensors`, or without on the fits."""
    duty = case.duty(rotating=case.rotating)
    ours = our_effects(case, sheet, tensors)
    effects = chosen_effects(case, sheet, ours)
    found = METHODS[case.method](case, duty, effects)
    counted = [effects.of[load] for load in _loads_that_count(case, duty)]
    basis = min((effect.basis for effect in counted), key=_WEAKEST_BASIS_FIRST.index)
    of_notch = [doubt for effect in counted for doubt in effect.doubts]
    general = [*_doubts_of_method(case), *_doubts_of_size(case)]
    of_fatigue = [*_doubt_of_rotation(case, sheet, effects)]
    with_ours = _ours_for_comparison(case, ours, effects)
    if with_ours and with_ours.fatigue.safety_factor < sheet.checks.required:
        factor = format_factor(with_ours.fatigue.safety_factor)
        of_fatigue.append(f"with our own Kt, the safety factor is {factor}")

    method = _METHOD_NAMES[case.method]
    fatigue = sheet.checks.add(
        "fatigue",
        f"Fatigue ({method})",
        demand=found.fatigue.stress,
        capacity=found.fatigue.capacity,
        unit="Pa",
        basis="standard" if found.floored else basis,
        failure="The shaft cracks by fatigue at its notch",
        advice=_advice(case, duty, on_notch=True),
        doubts=[*of_fatigue, *(of_notch if found.fatigue.stress else ()), *general],
    )
    is_local = case.method == "shigley"  # DIN 743 lets the notch yield, and checks the section
    yielding = sheet.checks.add(
        "yield",
        f"Yielding ({method})",
        demand=found.yielding.stress,
        capacity=found.yielding.capacity,
        unit="Pa",
        basis=basis if is_local else "standard",
        failure="The shaft yields at its notch",
        advice=_advice(case, duty, on_notch=is_local),
        doubts=[*(of_notch if is_local else ()), *general],
    )
    sheet.add_factor("fatigue_safety_factor", "Safety factor on fatigue", fatigue)
    sheet.add_factor("yield_safety_factor", "Safety factor on yielding", yielding)
    for name, label, value, unit in found.values:
        sheet.add(name, label, value, unit)
    heading = f"Haigh diagram ({method})"
    if fatigue.safety_factor is not None:
        heading += f". Safety factor of all loads together: {format_factor(fatigue.safety_factor)}"
    sheet.exhibits.add_chart("haigh", partial(draw_haigh, heading, found.diagrams), main=True)
    if tensors is not None or not sheet.with_fem:
        _comment(case, sheet, found, with_ours)


def _comment(
    case: ShaftCase, sheet: Sheet, found: Assessment, with_ours: Assessment | None
) -> None:
    """The notes and warnings, which must wait for the last assessment."""
    if found.floored:
        tested = "a keyed joint" if case.notch == "keyway" else "a ring groove"
        sheet.note(
            f"In {' and '.join(found.floored)}, the fatigue check takes DIN 743's tested factor "
            f"for {tested}, which is worse than the one from Kt.",
            main=True,
        )
    elif case.notch == "keyway" and case.notch_factors == "fem" and not case.fatigue_notch_factor:
        sheet.note(
            "The empty keyway is no milder than DIN 743's tested factor for a keyed joint, so the "
            "fatigue check rests on its Kt.",
            main=True,
        )
    moment = case.bending_moment
    if moment and moment.mean and "rotating" not in case.model_fields_set:
        sheet.note("If the shaft turns under its mean moment, give rotating = true.", main=True)
    if not found.fatigue.stress:
        sheet.note(
            "No load alternates. If the shaft starts and stops often, give that as an amplitude.",
            main=True,
        )
    least = (1 - _NOTABLE_GAP) * found.fatigue.safety_factor
    if with_ours and sheet.checks.required <= with_ours.fatigue.safety_factor < least:
        sheet.warn(
            Code.UNSAFE_EQUATION,
            "The chosen notch factors are lower than ours, with which the safety factor on "
            f"fatigue is {format_factor(with_ours.fatigue.safety_factor)}",
        )
