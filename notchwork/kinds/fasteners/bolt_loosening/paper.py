"""Enters the values of the paper's Eq. 1, with its own head compliance or with the user's."""

from functools import partial
from typing import NamedTuple

import numpy as np

from models.equation import Scalar
from models.fasteners import loosening
from models.fasteners.loosening import Law
from models.fasteners.records import fit_law
from notchwork.core.listings import Column
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.bolt_loosening import plots, records
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase
from notchwork.kinds.fasteners.common import KW_UNIT

_ROUND_OFF = 1e-9  # of a sum of two lengths [m]


class PaperModel(NamedTuple):
    """Eq. 1 as a case uses it.

    Attributes:
        first_share: The share of the preload on the nut's first tooth.
        law: The head's compliance against the preload.
        tested: The user's tests at each preload, if the law was fitted to them.
        compliance: The head's compliance at the case's preload [1/(N·m)].
        critical_slip: What Eq. 1 gives with that [m]. It is negative for very short grips.
        elastic_slip: What it gives with the compliance of an elastic head [m].
    """

    first_share: float
    law: Law
    tested: list[records.Series]
    compliance: float
    critical_slip: float
    elastic_slip: float


def enter(case: LooseningCase, sheet: Sheet, proportions: dict[str, float]) -> PaperModel:
    """Enter the paper's values for the `case`. `proportions` are inputs of the fitted equations."""
    if case.head_compliance is not None and case.records:
        raise InputError("head_compliance and records both set the head's compliance; remove one")
    share = _first_thread_share(case, sheet, proportions)
    tested = records.read_records(case, sheet, share)
    if tested:
        law = _enter_records(case, sheet, share, tested)
    elif case.head_compliance is not None:
        law = Law(case.head_compliance)
    else:
        law = loosening.published_law(case.screw, case.beam.length)
    compliance = float(law(case.preload))
    eq_1 = partial(case.beam.critical_slip, case.preload, case.head_friction, share)
    slip = float(eq_1(compliance))
    sheet.add(
        "critical_slip",
        f"Critical slip, {name_of_equation(case)}",
        slip if slip > 0 else None,
        "m",
        approximates="fem_critical_slip",
    )
    label = "Head's compliance in the beam equation (kw)"
    sheet.add("head_compliance", label, compliance, KW_UNIT, approximates="fem_head_compliance")
    elastic = sheet.quiet_equation(
        "elastic_head_compliance",
        "Head's compliance, equation fitted to FEM",
        loosening.EQUATIONS["head"],
        "fem_head_compliance",
        **proportions,
    )
    shear_slip = case.beam.shear_slip(case.preload, case.head_friction)
    label = "Slip from the bolt's shear, which the beam equation leaves out"
    sheet.add("shear_slip", label, shear_slip, "m")
    model = PaperModel(share, law, tested, compliance, slip, float(eq_1(elastic)))
    _warn_of_limits(case, sheet, share)
    _enter_measurements(case, sheet, share)
    _enter_equivalent_beam(case, sheet, model)
    return model


def name_of_equation(case: LooseningCase) -> str:
    """What labels call Eq. 1, by where the `case` takes the head's compliance from."""
    if case.records or case.head_compliance is not None:
        return "beam equation fitted to your tests"
    return "beam equation of the paper"


def _first_thread_share(case: LooseningCase, sheet: Sheet, proportions: dict[str, float]) -> float:
    """The share of the preload on the nut's first tooth, as given or else as fitted to FEM."""
    if case.first_thread_share is not None:
        return case.first_thread_share
    return sheet.quiet_equation(
        "calibrated_first_thread_share",
        "First tooth's share of the preload, fitted to FEM",
        loosening.EQUATIONS["nut"],
        "fem_first_thread_share",
        **proportions,
    )


def _warn_of_limits(case: LooseningCase, sheet: Sheet, share: float) -> None:
    """Warn once if Eq. 1 does not suit the joint."""
    grip = case.beam.length
    if case.head_friction * grip < 2 * case.beam.nut_arm(share):
        text = (
            "the beam equation (critical_slip) is too low for so short a grip: "
            "it credits the nut with more moment than a real nut gives"
        )
        sheet.warn(Code.MODEL_LIMIT, text, about="critical_slip")
        return
    if case.records or case.head_compliance is not None:
        return
    lowest, highest = loosening.TESTED_PRELOADS
    shortest, longest = loosening.TESTED_GRIPS
    is_tested_grip = shortest - _ROUND_OFF <= grip <= longest + _ROUND_OFF
    if case.screw.diameter != loosening.TESTED_DIAMETER:
        ratios = [kw / float(loosening.across_sizes(d)) for d, kw in loosening.MEASURED.items()]
        reason = (
            "it rests on a power law through three measured sizes (M10, M16 and M22), "
            f"which lie at {min(ratios):.2g} to {max(ratios):.2g} times that law"
        )
    elif not (lowest <= case.preload <= highest and is_tested_grip):
        reason = (
            f"it was tested at {lowest / 1e3:g} to {highest / 1e3:g} kN "
            f"with grips of {1e3 * shortest:g} and {1e3 * longest:g} mm"
        )
    else:
        return
    text = f"the beam equation (critical_slip) is rough here, and no check uses it: {reason}"
    sheet.warn(Code.OUT_OF_RANGE, text, about="critical_slip")


def _enter_records(
    case: LooseningCase, sheet: Sheet, share: float, tested: list[records.Series]
) -> Law:
    """Enter each tested preload's critical slip and kw, and return the law through them."""
    preloads = [series.preload for series in tested]
    slips = [series.knee.slip for series in tested]
    compliances = [series.compliance for series in tested]
    law = fit_law(np.array(preloads), np.array(compliances))
    sheet.add("test_preloads", "Preloads of your tests", preloads, "N")
    sheet.add("test_critical_slips", "Critical slip at each tested preload", slips, "m")
    label = "Head's compliance at each tested preload"
    sheet.add("test_head_compliances", label, compliances, KW_UNIT)
    sheet.exhibits.add_table(
        "Your loosening tests",
        [
            Column("Preload", preloads, "N"),
            Column("Critical slip", slips, "m"),
            Column("Head's compliance", compliances, KW_UNIT),
        ],
        covers=["test_preloads", "test_critical_slips", "test_head_compliances"],
        main=True,
    )
    label = "Head's compliance at high preload, from your tests"
    sheet.add("fitted_head_compliance", label, law.compliance, KW_UNIT)
    label = "Preload below which the head's compliance rises"
    sheet.add("fitted_transition_preload", label, law.transition, "N")
    if not preloads[0] < law.transition < preloads[-1]:
        sheet.note(
            "The records show the head's compliance either constant or falling with the preload, "
            "but not the transition between the two."
        )
    if not preloads[0] <= case.preload <= preloads[-1]:
        span = " to ".join(dict.fromkeys(format_quantity(preloads[end], "N") for end in (0, -1)))
        text = f"preload is {format_quantity(case.preload, 'N')}, but the records cover only {span}"
        sheet.warn(Code.OUT_OF_RANGE, text, about="critical_slip")

    def critical_slip(preload: Scalar, compliance: Scalar) -> Scalar:
        return case.beam.critical_slip(preload, case.head_friction, share, compliance)

    sheet.exhibits.add_chart("records", partial(plots.draw_records, tested))
    sheet.exhibits.add_chart(
        "records_fit", partial(plots.draw_records_fit, tested, law, critical_slip)
    )
    return law


def _enter_measurements(case: LooseningCase, sheet: Sheet, share: float) -> None:
    """Enter the friction and the head's compliance that the user's measurements imply."""
    if case.measured_slip_load:
        friction = loosening.friction_from_slip_load(case.measured_slip_load, case.preload)
        sheet.add("measured_friction", "Mean friction, from your measured slip load", friction)
    if case.measured_critical_slip:
        compliance = case.beam.head_compliance(
            case.measured_critical_slip, case.preload, case.head_friction, share
        )
        label = "Head's compliance, from your measured critical slip"
        sheet.add("measured_head_compliance", label, compliance, KW_UNIT)
        if compliance < 0:
            text = (
                "measured_head_compliance is negative: even with a rigid head, "
                "the beam equation gives more than measured_critical_slip"
            )
            sheet.warn(Code.MODEL_LIMIT, text, about="measured_head_compliance")


def _enter_equivalent_beam(case: LooseningCase, sheet: Sheet, model: PaperModel) -> None:
    """Enter the constants that stand for the bolt in a large structural model."""
    beam = case.beam
    lengths = [beam.shank_length, beam.free_thread_length]
    sheet.add("beam_lengths", "Equivalent beam: lengths of shank and thread", lengths, "m")
    sheet.add("beam_areas", "Equivalent beam: sections of shank and thread", beam.areas, "m^2")
    sheet.add("beam_inertias", "Equivalent beam: second moments of area", beam.inertias, "m^4")
    sheet.exhibits.add_table(
        "Equivalent beam, for a structural model",
        [
            Column("Segment", ["shank", "free thread"]),
            Column("Length", lengths, "m"),
            Column("Section", beam.areas, "m^2"),
            Column("Second moment of area", beam.inertias, "m^4"),
        ],
        covers=["beam_lengths", "beam_areas", "beam_inertias"],
    )
    spring = 1 / model.compliance if model.compliance else None
    sheet.add("head_spring", "Equivalent beam: rotational spring at the head", spring, "N*m/rad")
    moment = case.preload * beam.nut_arm(model.first_share)
    sheet.add("nut_moment", "Equivalent beam: resisting moment at the nut", moment, "N*m")
    face_force = case.head_friction * case.preload
    stiffness = 2 * face_force / model.critical_slip if model.critical_slip > 0 else None
    label = "Bolt's transverse stiffness by the beam equation"
    sheet.add("transverse_spring", label, stiffness, "N/m")
