"""How much transverse slip or load a bolt and nut take before they work loose."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np

from geometry.parts.bolts import Bolt
from models.fasteners import loosening
from models.fasteners.loosening import Beam, Law
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.schema import ElasticCase, Force, Length, Modulus, Quantity, assumed, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import express, format_quantity
from notchwork.kinds.fasteners.bolt_loosening import records
from notchwork.kinds.fasteners.bolt_loosening.records import Record
from notchwork.kinds.fasteners.common import KW_UNIT, Friction, ThreadCase, diameter_of
from notchwork.plotting.axes import axis_label

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _share_of_d(description: str, share: float) -> Any:
    return assumed(description, f"{share} d", lambda case: share * diameter_of(case))


class LooseningCase(ThreadCase, ElasticCase):
    """The keys of a bolt and nut that clamp two plates."""

    youngs_modulus: Modulus = assumed("Eb, of all parts", "steel", lambda _: 206e9)
    preload: Force = key("F")
    shank_length: Length = key("lg, of the plain shank under the head")
    free_thread_length: Annotated[float, Quantity("m", "3 mm", 0, 10)] = key(
        "lp, from there to the nut"
    )
    head_friction: Friction = assumed("μw, under head and nut", "the paper's", lambda _: 0.2)
    plate_friction: Friction = assumed(
        "between the plates", "as under the head", lambda case: case["head_friction"]
    )
    thread_friction: Friction = assumed(
        "in the FEM model", "as under the head", lambda case: case["head_friction"]
    )
    first_thread_share: Annotated[float, Quantity("", "0.3", 0, 1)] | None = key(
        "CI; by default from the thread-contact model", None
    )
    head_compliance: Annotated[float, Quantity(KW_UNIT, "0.91e-4 / (kN*mm)", 0, 10)] | None = key(
        "kw, in place of the built-in law", None
    )
    records: tuple[Record, ...] = key("your own loosening tests, to fit the law of kw to", ())
    slip: Length | None = key("of the plates in service, from peak to peak", None)
    transverse_load: Force | None = key("on this bolt in service, its amplitude", None)
    measured_slip_load: Force | None = key("at this preload, to find the friction", None)
    measured_critical_slip: Length | None = key("at this preload, to find kw", None)
    bearing_diameter: Length = _share_of_d("of head and nut", 1.5)
    hole_diameter: Length = _share_of_d("in the plates", 1.1)
    outer_diameter: Length = _share_of_d("of the plates", 4)
    head_height: Length = _share_of_d("of the head", 0.625)
    nut_height: Length = _share_of_d("of the nut's full thread", 0.85)
    fillet_radius: Length = _share_of_d("under the head", 0.0375)
    contact_3d: bool = key("also solve the 3D model, whose faces lift and slide", False)
    contact_tolerance: Annotated[float, Quantity("", "0.1", 0.01, 0.5)] = key(
        "the relative error wanted of that model", 0.1
    )


def build(case: LooseningCase) -> Bolt:
    """The parts, for FEM."""
    lengths = case.shank_length, max(case.free_thread_length, 1e-9)
    diameters = case.bearing_diameter, case.hole_diameter, case.outer_diameter
    heights = case.head_height, case.nut_height, case.fillet_radius
    return Bolt(case.screw, case.clearance, case.root_radius, *lengths, *diameters, *heights)


def beam_of(case: LooseningCase) -> Beam:
    """The bolt as a beam."""
    return Beam(case.screw, case.shank_length, case.free_thread_length, case.youngs_modulus)


def _law(case: LooseningCase, sheet: Sheet, beam: Beam, share: float) -> Law:
    if case.head_compliance is not None:
        if case.records:
            raise InputError("head_compliance and records both set kw; remove one")
        return Law(case.head_compliance)
    if case.records:
        return records.analyse(case.records, beam, case.head_friction, share, case.preload, sheet)
    if case.screw.diameter != 0.016:
        scatter = ", ".join(
            f"M{1e3 * d:g} {k / float(loosening.across_sizes(d)):.2g}"
            for d, k in loosening.MEASURED.items()
        )
        outside = (
            "" if 0.010 <= case.screw.diameter <= 0.022 else f", and {case.thread} lies beyond them"
        )
        sheet.warn(
            Code.MODEL_LIMIT,
            f"head_compliance comes from a power law through three measured sizes{outside}. "
            f"They are these multiples of the law: {scatter}. "
            "Test your bolt, or use elastic_critical_slip",
        )
    elif not (15e3 <= case.preload <= 35e3 and 0.012 <= beam.length <= 0.018 + 1e-9):
        sheet.warn(
            Code.MODEL_LIMIT,
            f"head_compliance: preload is {format_quantity(case.preload, 'N')} and the grip "
            f"{format_quantity(beam.length, 'm')}, but the paper measured 15 to 35 kN and 12 to 18 mm",
        )
    return loosening.published_law(case.screw, beam.length)


def _margins(case: LooseningCase, sheet: Sheet, beam: Beam, share: float, law: Law) -> None:
    grip, needs, safety = case.head_friction + case.plate_friction, [], {}
    if case.transverse_load:
        safety["load"] = grip * case.preload / case.transverse_load
        needs.append(case.transverse_load / grip)
    if case.slip:
        safety["slip"] = (
            float(beam.critical_slip(case.preload, case.head_friction, share, law(case.preload)))
            / case.slip
        )
        # Scr is linear in F on both branches, so these points give it exactly.
        forces = np.unique([1e-3, max(law.transition, 1e-3), 1e12])
        slips = np.asarray(beam.critical_slip(forces, case.head_friction, share, law(forces)))
        needs.append(
            float(np.interp(case.slip, slips, forces)) if np.all(np.diff(slips) > 0) else np.nan
        )
        if needs[-1] < 0.7 * law.transition:
            sheet.warn(
                Code.MODEL_LIMIT,
                "required_preload rests on the 1/F branch of kw, below any tested preload",
            )
    for name, factor in safety.items():
        label = f"Below 1, that {name} loosens the bolt"
        sheet.safety_factor(name, label, factor, "the bolt may work loose")
    if needs:
        sheet.add("required_preload", "Brings the lowest safety factor to 1", np.max(needs), "N")
    if case.measured_slip_load:
        friction = loosening.friction_from_slip_load(case.measured_slip_load, case.preload)
        sheet.add("measured_friction", "From measured_slip_load, as in Table 2", friction)
    if case.measured_critical_slip:
        found = beam.head_compliance(
            case.measured_critical_slip, case.preload, case.head_friction, share
        )
        sheet.add(
            "measured_head_compliance", "The kw that gives measured_critical_slip", found, KW_UNIT
        )
        if found < 0:
            sheet.warn(
                Code.MODEL_LIMIT,
                "measured_head_compliance is negative: even a rigid head slips more by Eq. 1",
            )


def _equivalent(
    sheet: Sheet, beam: Beam, compliance: float, moment: float, stiffness: float | None
) -> None:
    """The constants that stand for the bolt in a large structural model."""
    sheet.add(
        "beam_lengths",
        "Equivalent beam: shank, then thread",
        [beam.shank_length, beam.free_thread_length],
        "m",
    )
    sheet.add("beam_areas", "Their sections", beam.areas, "m^2")
    sheet.add("beam_inertias", "Their second moments", beam.inertias, "m^4")
    sheet.add(
        "head_spring", "1/kw, at the head's end", 1 / compliance if compliance else None, "N*m/rad"
    )
    sheet.add("nut_moment", "Resists at the nut's end", moment, "N*m")
    sheet.add("transverse_spring", "Or one spring, between the two slip loads", stiffness, "N/m")


def _draw(curves: dict[str, Any], figure: "Figure", system: str) -> None:
    axes = figure.add_subplot(title="The plates stick, the bolt bends, the bearing face slips")
    end = 1.3 * max(slips[-1] for slips, _ in curves.values())
    for label, (slips, loads) in curves.items():
        points = np.array([[0, *slips, end], [0, *loads, loads[-1]]])
        axes.plot(express(points[0], "m", system), express(points[1], "N", system), label=label)
    axes.set_xlabel(
        axis_label("displacement one way; critical_slip is twice that at the knee", "m", system)
    )
    axes.set_ylabel(axis_label("transverse load", "N", system))
    axes.legend()


def _calculate(case: LooseningCase, sheet: Sheet) -> None:
    beam, screw, force, friction = beam_of(case), case.screw, case.preload, case.head_friction
    given: dict[str, Any] = {
        "diameter": (screw.diameter, "m", "d"),
        "grip_ratio": (beam.length / screw.diameter, "", "ln/d"),
        "fineness": (screw.diameter / screw.pitch, "", "d/P"),
        "teeth": (max(screw.teeth(case.nut_height), 1), "", "Whole teeth in the nut"),
    }
    for name, (value, unit, label) in given.items():
        sheet.add(name, label, value, unit)
    inputs = {name: entry[0] for name, entry in given.items()}
    share = case.first_thread_share
    if share is None:
        label, fit = "CI, fitted to the contact model", loosening.EQUATIONS["nut"]
        share = sheet.equation(
            "calibrated_first_thread_share", label, fit, "fem_first_thread_share", **inputs
        )
    if friction * beam.length < 2 * beam.nut_arm(share):
        sheet.warn(
            Code.MODEL_LIMIT,
            "the nut's moment in Eq. 1 is more than half of μw F ln, which a real nut cannot give: "
            "critical_slip is too low for so short a grip; use fem_critical_slip",
        )
    law = _law(case, sheet, beam, share)
    compliance = float(law(force))
    slip = float(beam.critical_slip(force, friction, share, compliance))
    sheet.add(
        "critical_slip",
        "Scr by Eq. 1, peak to peak",
        slip if slip > 0 else None,
        "m",
        approximates="fem_critical_slip",
    )
    sheet.add(
        "head_compliance",
        "The kw that is used",
        compliance,
        KW_UNIT,
        approximates="fem_head_compliance",
    )
    label, fit = "kw of smooth, closed faces, fitted to FEM", loosening.EQUATIONS["head"]
    elastic = sheet.equation("elastic_head_compliance", label, fit, "fem_head_compliance", **inputs)
    safe = float(beam.critical_slip(force, friction, share, elastic))
    sheet.add(
        "elastic_critical_slip",
        "Eq. 1 with that kw: errs on the safe side",
        max(safe, 0),
        "m",
        approximates="fem_critical_slip",
    )
    first, second = case.plate_friction * force, (case.plate_friction + friction) * force
    sheet.add("plate_slip_load", "The plates begin to slip", first, "N")
    sheet.add("slip_load", "The bearing face slips too, and the bolt can turn", second, "N")
    sheet.add(
        "shear_slip",
        "What the bolt's shear would add to Eq. 1",
        beam.shear_slip(force, friction),
        "m",
    )
    _margins(case, sheet, beam, share, law)
    stiffness = 2 * friction * force / slip if slip > 0 else None
    _equivalent(sheet, beam, compliance, force * float(beam.nut_arm(share)), stiffness)
    curves: dict[str, Any] = {"Eq. 1": ([0, max(slip, 1e-9) / 2], [first, second])}
    sheet.exhibits.add_chart("load_displacement", partial(_draw, curves))
    if sheet.with_fem:
        from notchwork.kinds.fasteners.bolt_loosening import (
            fem_results,  # SciPy's solvers are slow to load
        )

        curves |= fem_results.enter(case, sheet, build(case), beam, share, compliance)


_EXAMPLE = {
    "thread": "M16",
    "preload": "35 kN",
    "shank_length": "15 mm",
    "free_thread_length": "3 mm",
    "head_friction": 0.2,
    "first_thread_share": 0.3,
}
_SUMMARY = "The transverse slip and load at which a bolt works loose"
KIND = Kind(
    __name__,
    _SUMMARY,
    LooseningCase,
    _calculate,
    _EXAMPLE,
    main_results=("critical_slip", "slip_load", "required_preload"),
)
