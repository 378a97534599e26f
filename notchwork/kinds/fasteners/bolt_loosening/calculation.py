"""Works out a bolt's critical slip and slip loads: by the paper, by fits to FEM, and by FEM."""

from functools import partial

import numpy as np

from models.equation import Scalar
from models.fasteners import loosening, transverse
from models.fasteners.loosening import Law
from models.fasteners.records import fit_law
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.bolt_loosening import plots, records
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase
from notchwork.kinds.fasteners.common import KW_UNIT

_TESTED_DIAMETER = 0.016  # [m]
_LOWEST_TESTED_SHARE = 0.7  # the paper's lowest preload over its transition


def calculate(case: LooseningCase, sheet: Sheet) -> None:
    """Enter all results of the `case` on the `sheet`."""
    beam = case.beam
    preload = case.preload
    friction = case.head_friction
    proportions = _enter_proportions(case, sheet)
    share = _first_thread_share(case, sheet, proportions)
    law = _compliance_law(case, sheet, share)
    compliance = float(law(preload))
    slip = float(beam.critical_slip(preload, friction, share, compliance))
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
    elastic = sheet.equation(
        "elastic_head_compliance", label, fit, "fem_head_compliance", **proportions
    )
    safe = float(beam.critical_slip(preload, friction, share, elastic))
    sheet.add(
        "elastic_critical_slip",
        "Eq. 1 with that kw: errs on the safe side",
        max(safe, 0),
        "m",
        approximates="fem_critical_slip",
    )
    first, second = case.slip_loads
    sheet.add("plate_slip_load", "The plates begin to slip", first, "N")
    sheet.add("slip_load", "The bearing face slips too, and the bolt can turn", second, "N")
    sheet.add(
        "shear_slip",
        "What the bolt's shear would add to Eq. 1",
        beam.shear_slip(preload, friction),
        "m",
    )
    _enter_margins(case, sheet, share, law)
    _enter_measurements(case, sheet, share)
    _enter_equivalent_beam(case, sheet, share, compliance, slip)
    curves = {"Eq. 1": plots.Curve([0, max(slip, 1e-9) / 2], [first, second])}
    sheet.exhibits.add_chart("load_displacement", partial(plots.draw_load_displacement, curves))
    if sheet.with_fem:
        # Imported here for start-up time: SciPy's solvers are slow to load.
        from notchwork.kinds.fasteners.bolt_loosening import fem_results

        curves |= fem_results.enter(case, sheet, share, compliance)


def _enter_proportions(case: LooseningCase, sheet: Sheet) -> dict[str, float]:
    """Enter and return the inputs of the fitted equations that are not keys of the case."""
    screw = case.screw
    entries = {
        "diameter": ("d", screw.diameter, "m"),
        "grip_ratio": ("ln/d", case.beam.length / screw.diameter, ""),
        "fineness": ("d/P", screw.diameter / screw.pitch, ""),
        "teeth": ("Whole teeth in the nut", max(screw.teeth(case.nut_height), 1), ""),
    }
    for name, (label, value, unit) in entries.items():
        sheet.add(name, label, value, unit)
    return {name: value for name, (_, value, _) in entries.items()}


def _first_thread_share(case: LooseningCase, sheet: Sheet, proportions: dict[str, float]) -> float:
    """The share of the preload on the nut's first tooth, as given or else as fitted to FEM."""
    share = case.first_thread_share
    if share is None:
        share = sheet.equation(
            "calibrated_first_thread_share",
            "CI, fitted to the contact model",
            loosening.EQUATIONS["nut"],
            "fem_first_thread_share",
            **proportions,
        )
    if case.head_friction * case.beam.length < 2 * case.beam.nut_arm(share):
        sheet.warn(
            Code.MODEL_LIMIT,
            "the nut's moment in Eq. 1 is more than half of μw F ln, which a real nut cannot give: "
            "critical_slip is too low for so short a grip; use fem_critical_slip",
            about="critical_slip",
        )
    return share


def _compliance_law(case: LooseningCase, sheet: Sheet, share: float) -> Law:
    """The head's compliance against the preload: as given, from the records, or the paper's."""
    if case.head_compliance is not None:
        if case.records:
            raise InputError("head_compliance and records both set kw; remove one")
        return Law(case.head_compliance)
    if case.records:
        return _enter_records(case, sheet, share)
    grip = case.beam.length
    if case.screw.diameter != _TESTED_DIAMETER:
        scatter = ", ".join(
            f"M{1e3 * d:g} {k / float(loosening.across_sizes(d)):.2g}"
            for d, k in loosening.MEASURED.items()
        )
        outside = (
            "" if 0.010 <= case.screw.diameter <= 0.022 else f", and {case.thread} lies beyond them"
        )
        sheet.warn(
            Code.OUT_OF_RANGE,
            f"head_compliance comes from a power law through three measured sizes{outside}. "
            f"They are these multiples of the law: {scatter}. "
            "Test your bolt, or use elastic_critical_slip",
            about="head_compliance",
        )
    elif not (15e3 <= case.preload <= 35e3 and 0.012 <= grip <= 0.018 + 1e-9):
        sheet.warn(
            Code.OUT_OF_RANGE,
            f"head_compliance: preload is {format_quantity(case.preload, 'N')} and the grip "
            f"{format_quantity(grip, 'm')}, but the paper measured 15 to 35 kN and 12 to 18 mm",
            about="head_compliance",
        )
    return loosening.published_law(case.screw, grip)


def _enter_records(case: LooseningCase, sheet: Sheet, share: float) -> Law:
    """Enter each tested preload's critical slip and kw, and return the law through them."""
    tested = records.read_series(case, share)
    preloads = np.array([series.preload for series in tested])
    compliances = np.array([series.compliance for series in tested])
    law = fit_law(preloads, compliances)
    sheet.add("test_preloads", "The preloads of the records", preloads, "N")
    sheet.add("test_critical_slips", "The knee at each", [s.knee.slip for s in tested], "m")
    sheet.add("test_head_compliances", "The kw that Eq. 1 needs for each", compliances, KW_UNIT)
    sheet.add("fitted_head_compliance", "kw above the transition", law.compliance, KW_UNIT)
    sheet.add("fitted_transition_preload", "Below it, kw falls as 1/F", law.transition, "N")
    if not preloads[0] < law.transition < preloads[-1]:
        text = "the records show only one branch of kw; the other is not known"
        sheet.warn(Code.SUSPECT_DATA, text, about="fitted_transition_preload")
    if not preloads[0] <= case.preload <= preloads[-1]:
        text = "preload lies outside the preloads of the records"
        sheet.warn(Code.OUT_OF_RANGE, text, about="critical_slip")

    def critical_slip(preload: Scalar, compliance: Scalar) -> Scalar:
        return case.beam.critical_slip(preload, case.head_friction, share, compliance)

    sheet.exhibits.add_chart("records", partial(plots.draw_records, tested))
    sheet.exhibits.add_chart(
        "records_fit", partial(plots.draw_records_fit, tested, law, critical_slip)
    )
    return law


def _enter_margins(case: LooseningCase, sheet: Sheet, share: float, law: Law) -> None:
    """Enter the safety factors for the load and slip in service, and the preload that they need."""
    friction = case.head_friction
    factors = {}
    needs = []
    if case.transverse_load:
        capacity = transverse.slip_load(case.preload, case.plate_friction, friction)
        factors["load"] = float(capacity / case.transverse_load)
        needs.append(
            transverse.preload_for_load(case.transverse_load, case.plate_friction + friction)
        )
    if case.slip:
        capacity = case.beam.critical_slip(case.preload, friction, share, law(case.preload))
        factors["slip"] = float(capacity / case.slip)
        needs.append(case.beam.preload_for_slip(case.slip, friction, share, law))
        if needs[-1] < _LOWEST_TESTED_SHARE * law.transition:
            text = "required_preload rests on the 1/F branch of kw, below any tested preload"
            sheet.warn(Code.OUT_OF_RANGE, text, about="required_preload")
    for name, factor in factors.items():
        label = f"Below 1, that {name} loosens the bolt"
        sheet.safety_factor(name, label, factor, "the bolt may work loose")
    if needs:
        sheet.add("required_preload", "Brings the lowest safety factor to 1", np.max(needs), "N")


def _enter_measurements(case: LooseningCase, sheet: Sheet, share: float) -> None:
    """Enter the friction and the head's compliance that the user's measurements imply."""
    if case.measured_slip_load:
        friction = loosening.friction_from_slip_load(case.measured_slip_load, case.preload)
        sheet.add("measured_friction", "From measured_slip_load, as in Table 2", friction)
    if case.measured_critical_slip:
        found = case.beam.head_compliance(
            case.measured_critical_slip, case.preload, case.head_friction, share
        )
        sheet.add(
            "measured_head_compliance", "The kw that gives measured_critical_slip", found, KW_UNIT
        )
        if found < 0:
            sheet.warn(
                Code.SUSPECT_DATA,
                "measured_head_compliance is negative: even a rigid head slips more by Eq. 1",
                about="measured_head_compliance",
            )


def _enter_equivalent_beam(
    case: LooseningCase, sheet: Sheet, share: float, compliance: float, slip: float
) -> None:
    """Enter the constants that stand for the bolt in a large structural model."""
    beam = case.beam
    moment = case.preload * float(beam.nut_arm(share))
    stiffness = 2 * case.head_friction * case.preload / slip if slip > 0 else None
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
