"""A bolt in a tapped hole: whether the joint separates or strips, and the highest safe torque."""

import math
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from geometry.parts.joints import Joint
from models import laminate
from models.fasteners import classes, joint, sharing
from models.fasteners.tightening import Tightening
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.schema import Length, Modulus, Quantity, Stress, Torque, assumed, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError, suggestion
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.common import Friction, TappedCase, diameter_of, tapped_constants
from notchwork.kinds.fasteners.tapped_hole import plots

_Scatter = Annotated[float, Quantity("", "0.2", 0, 0.8)]
_MEASURED, _OFFSET = 61.5e6, 48e6  # the paper's shear strengths: at fracture, and at 0.2 % offset


def _bolt_class(given: object) -> str:
    name = str(given).strip().upper().replace(",", ".")
    if name not in classes.CLASSES:
        raise InputError(suggestion(name, classes.CLASSES))
    return name


class TappedHoleCase(TappedCase):
    """The keys of the joint."""

    insert: bool = key("whether the hole has a wire insert", False)
    engagement: Length = key("Leng, the length of the tapped thread or of its insert")
    torque: Torque = key("T, the tightening torque")
    grip: Length = key("Lc, the thickness of the clamped part")
    shear_strength: Stress = assumed(
        "of the tapped part, out of its plane", "the paper's CFRP", lambda _: _MEASURED
    )
    design_shear_strength: Stress = assumed(
        "the stress that design should not exceed",
        "48/61.5 of shear_strength, as in the paper",
        lambda case: case["shear_strength"] * _OFFSET / _MEASURED,
    )
    thread_friction: Friction = assumed("μs", "the paper's best fit", lambda _: 0.19)
    head_friction: Friction = assumed("μw", "the paper's best fit", lambda _: 0.19)
    bearing_diameter: Length = assumed(
        "d0, of the head", "1.6 d", lambda case: 1.6 * diameter_of(case)
    )
    hole_diameter: Length = assumed(
        "dh, in the clamped part", "1.1 d", lambda case: 1.1 * diameter_of(case)
    )
    friction_diameter: Length | None = key("dw; by default that of the ring from dh to d0", None)
    outer_diameter: Length = assumed(
        "of both parts, in the FEM model", "4 d", lambda case: 4 * diameter_of(case)
    )
    external_load: Annotated[float, Quantity("N", "3 kN", 0, 1e9)] = key(
        "Fw, the largest tension on the joint", 0.0
    )
    cyclic: bool = key("whether that load repeats", False)
    bolt_class: Annotated[str, BeforeValidator(_bolt_class)] = assumed(
        'such as "8.8" or "A2-70"', "stainless, as in the paper", lambda _: "A4-70"
    )
    bolt_modulus: Modulus = assumed("EB", "steel", lambda _: 206e9)
    clamped_modulus: Modulus = assumed("Ec", "steel", lambda _: 206e9)
    clamped_model: Literal["cylinder", "cone", "wileman"] = key(
        'of the clamped part\'s stiffness: the paper\'s "cylinder", "cone" or "wileman"', "cylinder"
    )
    friction_scatter: _Scatter = assumed("either way, of both frictions", "20 %", lambda _: 0.2)
    torque_scatter: _Scatter = assumed("either way, of the wrench", "10 %", lambda _: 0.1)
    prevailing_torque: Annotated[float, Quantity("N*m", "1 N*m", 0, 1e9)] = key(
        "that a locking thread takes before there is any preload", 0.0
    )


def build(case: TappedHoleCase) -> Joint:
    """The joint."""
    sizes = (
        case.engagement,
        case.grip,
        case.bearing_diameter,
        case.hole_diameter,
        case.outer_diameter,
    )
    return Joint(case.screw, case.clearance, case.root_radius, *sizes, case.insert)


def _load_factor(case: TappedHoleCase) -> float:
    diameter, ring = case.screw.diameter, (case.bearing_diameter, case.hole_diameter)
    clamped = {
        "cylinder": partial(joint.cylinder_stiffness, *ring),
        "cone": partial(joint.cone_stiffness, *ring),
        "wileman": partial(joint.wileman_stiffness, diameter),
    }[case.clamped_model](case.grip, case.clamped_modulus)
    return float(
        joint.load_factor(joint.bolt_stiffness(diameter, case.grip, case.bolt_modulus), clamped)
    )


def _tightening(case: TappedHoleCase) -> Tightening:
    if case.material != "cfrp-plain-weave" and "shear_strength" not in case.model_fields_set:
        raise InputError(
            f'material is {case.material}, so shear_strength is needed, as in "150 MPa"'
        )
    if case.prevailing_torque >= case.torque:
        raise InputError(
            f"prevailing_torque {format_quantity(case.prevailing_torque, 'N*m')} leaves no preload; cut it"
        )
    ring = float(joint.friction_diameter(case.bearing_diameter, case.hole_diameter))
    frictions = case.thread_friction, case.head_friction, case.friction_diameter or ring
    return Tightening(
        case.screw, *frictions, case.friction_scatter, case.torque_scatter, case.prevailing_torque
    )


def _margins(
    case: TappedHoleCase, sheet: Sheet, tightening: Tightening, factor: float, area: float
) -> None:
    """The safety factors at the worst preload, and the torques between which all are above 1."""
    least, most = tightening.least(case.torque), tightening.most(case.torque)
    sheet.add("min_preload", "At the most friction and the least torque", least, "N")
    sheet.add("max_preload", "At the least friction and the most torque", most, "N")
    load, stress = (
        case.external_load,
        classes.strength(case.bolt_class, case.screw.diameter).yielding,
    )
    force = float(joint.bolt_force(most, factor, load))
    sheet.add("bolt_force", "At max_preload under external_load", force, "N")
    twisted = float(
        joint.yield_preload(case.screw, case.thread_friction * (1 - case.friction_scatter), stress)
    )
    plain, design = stress * case.screw.stress_area, case.design_shear_strength * area
    safety = {
        "stripping": (case.shear_strength * area / force, "the thread may strip"),
        "design_stripping": (design / force, "the thread may exceed design_shear_strength"),
        "yield": (min(twisted / most, plain / force), "the bolt may yield"),
    }
    if load:
        opens = "the joint may open"
        opens += (
            ", and under a cyclic load above separation the paper's joints worked loose"
            * case.cyclic
        )
        safety["separation"] = float(joint.separation_load(least, factor)) / load, opens
    for name, (value, danger) in safety.items():
        sheet.safety_factor(name, f"Below 1, {danger.split(',')[0]}", value, danger)

    holds = min(design, plain)
    highest = (
        tightening.torque_for_most(min(holds - factor * load, twisted)) if load < holds else None
    )
    lowest = tightening.torque_for_least((1 - factor) * load)
    sheet.add(
        "safe_torque",
        "The highest that keeps design strength and yield, with all scatter",
        highest,
        "N*m",
    )
    if load:
        sheet.add(
            "min_torque", "The lowest that keeps the joint closed, with all scatter", lowest, "N*m"
        )
    if highest is None or highest < lowest:
        sheet.warn(
            Code.MODEL_LIMIT,
            "no torque both keeps the joint closed and the thread safe; lengthen engagement",
        )
    limits = {
        "strips": case.shear_strength * area,
        "design strength": design,
        "bolt yields": min(twisted + factor * load, plain),
    }
    sheet.exhibits.add_chart(
        "joint_diagram", partial(plots.joint_diagram, (least, most), factor, load, limits)
    )
    window = (lowest, highest or 0.0)
    sheet.exhibits.add_chart(
        "torque_window",
        partial(plots.torque_window, tightening, case.torque, factor, load, limits, window),
    )


def _sharing(
    case: TappedHoleCase, sheet: Sheet, part: Joint, constants: laminate.Constants
) -> None:
    thread = case.screw
    ratios: dict[str, Any] = {
        "teeth": (part.teeth, "Whole teeth in the engagement"),
        "fineness": (thread.diameter / thread.pitch, "d/P"),
        "stiffness_ratio": (
            case.bolt_modulus / 2.6 / constants.g13,
            "The bolt's shear modulus over the part's",
        ),
        "hole_ratio": (case.hole_diameter / thread.diameter, "dh/d"),
    }
    for name, (value, label) in ratios.items():
        sheet.add(name, label, value)
    # A plate is taken as a nut as wide as the head, whose teeth give by their shear modulus.
    nut = constants.e3 * math.pi / 4 * (case.bearing_diameter**2 - thread.diameter**2)
    shares = sharing.yamamoto_shares(
        thread, part.teeth, case.bolt_modulus, nut, 2.6 * constants.g13
    )
    sheet.add(
        "classical_shares",
        "Each tooth's share, after Yamamoto",
        shares,
        approximates="tooth_shares",
    )
    sheet.exhibits.add_chart("tooth_shares", partial(plots.shares, sheet.values))
    if case.insert:
        return
    given = {name: value for name, (value, _) in ratios.items()}
    fitted = [
        sheet.equation(
            f"calibrated_{tooth}_share",
            f"The {tooth} tooth's share, fitted to FEM",
            sharing.EQUATIONS[tooth, case.family],
            beside,
            **given,
        )
        for tooth, beside in (("first", "first_share"), ("second", None))
    ]
    label = "The length that, evenly loaded, has the worst tooth's shear"
    sheet.add(
        "calibrated_effective_length",
        label,
        thread.pitch / max(fitted),
        "m",
        approximates="effective_length",
    )


def _calculate(case: TappedHoleCase, sheet: Sheet) -> None:
    part, tightening, factor = build(case), _tightening(case), _load_factor(case)
    preload = tightening.nominal(case.torque)
    area = float(
        joint.shear_area(case.screw.for_insert() if case.insert else case.screw, case.engagement)
    )
    strips = case.shear_strength * area
    sheet.add("preload", "F0, by Eq. 1", preload, "N")
    sheet.add("load_factor", "φ, by Eq. 2", factor, approximates="fem_load_factor")
    sheet.add(
        "separation_load",
        "Fsep, by Eq. 5",
        joint.separation_load(preload, factor),
        "N",
        approximates="fem_separation_load",
    )
    sheet.add("shear_area", "AAB, by Eq. 7", area, "m^2")
    sheet.add("shear_load", "Fshear, by Eq. 8", strips, "N")
    sheet.add(
        "max_torque",
        "Strips the thread with no scatter, by Eq. 11",
        tightening.torque_for(strips),
        "N*m",
    )
    _margins(case, sheet, tightening, factor, area)
    constants = tapped_constants(case, sheet)
    _sharing(case, sheet, part, constants)
    if sheet.with_fem:
        from notchwork.kinds.fasteners.tapped_hole import (
            fem_results,  # SciPy's solvers are slow to load
        )

        fem_results.enter(case, sheet, part, constants, preload, factor)


_EXAMPLE = {
    "thread": "M8",
    "material": "cfrp-plain-weave",
    "engagement": "9 mm",
    "torque": "7 N*m",
    "grip": "21 mm",
    "bearing_diameter": "13 mm",
    "hole_diameter": "8.5 mm",
    "external_load": "2 kN",
}
_SUMMARY = "Separation, stripping and safe torque of a bolt in tapped CFRP or metal"
KIND = Kind(
    __name__,
    _SUMMARY,
    TappedHoleCase,
    _calculate,
    _EXAMPLE,
    main_results=("safe_torque", "separation_load"),
)
