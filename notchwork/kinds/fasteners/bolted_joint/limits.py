"""Where a joint leaves its models: the doubts about its checks, and what is not checked."""

from dataclasses import replace

from models.fasteners import eccentricity
from models.fasteners.loaded_joint import Mode
from models.fasteners.stack import Stack
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.bolted_joint.keys import JointCase
from notchwork.kinds.fasteners.bolted_joint.parts import pressed_plates
from notchwork.kinds.fasteners.service.design import Design, Ground

_RATED_TEMPERATURES = 223.15, 423.15  # K; between these, ISO 898-1 expects its strengths to hold
_WIDEST_EDGE = 2 / 1.5  # over half the widest interface; the upper end of the standard's range


def grounds(case: JointCase, stack: Stack) -> dict[Mode, Ground]:
    """The doubts that the shape of the `stack` of a `case` casts on single checks."""
    widest = eccentricity.widest_interface(stack) / 2
    if case.is_tapped:
        widest *= _WIDEST_EDGE
    if not (case.is_eccentric and case.edge_distance and case.edge_distance > widest):
        return {}
    doubt = (
        f"edge_distance exceeds {format_quantity(widest, 'm')}, beyond which the pressure on the "
        "interface is no longer linear; give the section of the part that lies within that"
    )
    return dict.fromkeys((Mode.SEPARATION, Mode.FATIGUE), Ground("standard", (doubt,)))


def doubts_of_temperature(case: JointCase) -> tuple[str, ...]:
    """Why no strength or modulus of the `case` may hold in service, if that is so."""
    lowest, highest = _RATED_TEMPERATURES
    temperatures = (each for each in (case.min_temperature, case.max_temperature) if each)
    if all(lowest - 1e-6 <= each <= highest + 1e-6 for each in temperatures):
        return ()
    span = " to ".join(format_quantity(each, "K") for each in _RATED_TEMPERATURES)
    return (f"the strengths and moduli are those of room temperature, which serve from {span}",)


def doubt_unknown_grades(case: JointCase, sheet: Sheet) -> None:
    """On the `sheet`, fail no plate of a `case` only because a weak grade of its family would."""
    for mode, plate in pressed_plates(case).items():
        check = sheet.checks.made.get(mode)
        if check is None or plate.properties.limit_pressure:
            continue
        sheet.note(f"{check.label} is set against the weakest listed grade of {plate.material}.")
        if check.status == "fail":
            doubt = (
                f"the weakest listed grade of {plate.material} bears only "
                f"{format_quantity(check.capacity or 0, 'Pa')}; give the plate's grade as its "
                "material, or its limit_pressure"
            )
            unknown = replace(check, capacity=None, safety_factor=None, advice="")
            sheet.checks.put(
                mode, replace(unknown, status="doubtful", doubts=(doubt, *check.doubts))
            )


def list_unchecked(case: JointCase, sheet: Sheet, stack: Stack, design: Design) -> None:
    """List on the `sheet` what is not checked of a `case` with this `stack` and `design`."""
    skip = sheet.checks.skip
    text = "Give the {} plate a limit_pressure, or a material that has one, to check it."
    skip("head_pressure", text.format("first"), keys=["plates"])
    if stack.nut_diameter:
        skip("nut_pressure", text.format("last"), keys=["plates"])
    if case.washers != "none":
        text = "Give washer_limit_pressure to check it. Soft washers do not suit classes above 8.8."
        skip("washer_pressure", text, keys=["washer_limit_pressure"])
    text = "Give shear_strength, or a tapped_material that has one, to check it."
    skip("stripping", text, keys=["shear_strength"])
    if case.external_load and not case.is_eccentric:
        text = "The load is taken to act on the bolt's axis. Give eccentricity if it does not."
        skip("prying", text, keys=["eccentricity"])
    if not (case.min_temperature or case.max_temperature):
        text = "Give min_temperature and max_temperature to count their change of preload."
        skip("temperature", text, keys=["min_temperature", "max_temperature"])
    has_laminate = any(plate.properties.is_laminate for plate in case.plates)
    if has_laminate or design.engagement.is_laminate:
        text = "A laminate settles more than the guide value for metal, and creeps. Give embedding."
        if "embedding" in case.model_fields_set:
            text = "A laminate creeps, so embedding must cover its whole life."
        skip("creep", text)
    else:
        skip(
            "creep", "Gaskets, coatings and warm light alloys lose more preload: add to embedding."
        )
    if case.transverse_load or case.slip:
        skip("bolt_shear", "Once the plates slip, the bolt's shear and the hole's bearing count.")
