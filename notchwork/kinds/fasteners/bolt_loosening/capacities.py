"""Chooses the evidence for what a joint bears: the user's tests, then FEM, then the fit to FEM."""

from typing import NamedTuple

import numpy as np

from models.fasteners.transverse import (
    Bearing,
    Computed,
    Resistance,
    closed_face_bearing,
    least_lift_off_gain,
)
from notchwork.core.checks import Basis
from notchwork.core.evidence import Evidence
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.bolt_loosening import slips
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase
from notchwork.kinds.fasteners.bolt_loosening.paper import PaperModel


class Capacity(NamedTuple):
    """What the joint bears against the preload, with its errors counted against it.

    Attributes:
        resistance: The load [N] or slip [m] against the preload.
        basis: The evidence that it rests on.
        doubts: Why it may be wrong at any preload.
        lowest_preload: The preload [N] below which it is extrapolated.
    """

    resistance: Bearing
    basis: Basis
    doubts: tuple[str, ...] = ()
    lowest_preload: float = 0.0


def closed_face_slip(sheet: Sheet) -> Evidence:
    """The critical slip with closed faces: by FEM if the `sheet` has that, else by its fit."""
    has_fem = "fem_critical_slip" in sheet.values
    return sheet.evidence("fem_critical_slip" if has_fem else "calibrated_critical_slip")


def load_capacities(case: LooseningCase) -> tuple[Capacity, Capacity]:
    """The transverse loads at which the plates of the `case` slip, and its bolt can turn."""
    plates, face = case.slip_loads
    if case.measured_slip_load:
        # The test gives the sum of the two frictions. They are taken to keep their ratio.
        measured = case.measured_slip_load
        return (
            Capacity(Resistance([case.preload], [measured * plates / face]), "test"),
            Capacity(Resistance([case.preload], [measured]), "test"),
        )
    return (
        Capacity(Resistance([case.preload], [plates], is_proportional=True), "published"),
        Capacity(Resistance([case.preload], [face], is_proportional=True), "published"),
    )


def slip_capacity(case: LooseningCase, sheet: Sheet, model: PaperModel) -> Capacity:
    """The critical slip of the `case`, from the `sheet` so far and from Eq. 1 as its `model`."""
    tests = []
    if case.measured_critical_slip:
        tests.append(Capacity(Resistance([case.preload], [case.measured_critical_slip]), "test"))
    if model.tested:
        tests.append(_from_records(case, sheet, model))
    if tests:
        least = min(tests, key=lambda capacity: capacity.resistance.at(case.preload))
        return least._replace(doubts=tuple(doubt for test in tests for doubt in test.doubts))

    computed = _computed_slip(case, sheet, model)
    if not case.measured_slip_load:
        return computed
    # The critical slip is proportional to the friction force, and the test caps that force.
    share = case.measured_slip_load / case.slip_loads[1]
    slip = computed.resistance
    cap = min(share * slip.at(case.preload), slip.at(share * case.preload))
    return computed._replace(resistance=Computed(lambda preload: min(slip.at(preload), cap)))


def _from_records(case: LooseningCase, sheet: Sheet, model: PaperModel) -> Capacity:
    """Eq. 1 with the law through the records, lowered until it exceeds none of their knees."""

    def eq_1(preload: float) -> float:
        compliance = model.law(preload)
        return float(
            case.beam.critical_slip(preload, case.head_friction, model.first_share, compliance)
        )

    tested = [series.preload for series in model.tested]
    transition = float(np.clip(model.law.transition, tested[0], tested[-1]))
    preloads = sorted({*tested, transition})
    share = min(series.knee.slip / eq_1(series.preload) for series in model.tested)
    resistance = Resistance(preloads, [share * eq_1(preload) for preload in preloads])
    doubts = sheet.evidence("test_critical_slips").doubts
    return Capacity(resistance, "test", doubts, lowest_preload=tested[0])


def _computed_slip(case: LooseningCase, sheet: Sheet, model: PaperModel) -> Capacity:
    """The critical slip of a joint whose own has not been measured."""
    wanted = (case.slip or 0.0) * case.required_safety_factor
    capacity, highest = _by_fem(case, sheet, wanted)
    if case.head_compliance is None or model.critical_slip <= 0:
        return capacity

    doubts: tuple[str, ...] = ()
    if model.elastic_slip > highest and wanted > capacity.resistance.at(case.preload):
        doubts = (
            "at this grip the beam equation gives more slip than FEM even with an elastic head, so "
            "head_compliance holds only if it was measured on this very joint; "
            "give measured_critical_slip instead",
        )
    resistance = Resistance([case.preload], [model.critical_slip], is_proportional=True)
    return Capacity(resistance, "test", doubts)


def _by_fem(case: LooseningCase, sheet: Sheet, wanted: float) -> tuple[Capacity, float]:
    """The critical slip by the fullest model that may be trusted, and the most [m] that it may be.

    Faces that lift and slide only add to the slip. So closed faces remain a lower bound, unless the
    3D model contradicts them. An unsettled 3D value serves only to reach the `wanted` slip [m].
    """
    closed = closed_face_slip(sheet)
    sizes = case.beam.length, case.screw.diameter
    bearing = closed_face_bearing(closed.low, case.preload, case.head_friction, *sizes)
    least = Capacity(bearing, closed.basis, closed.doubts)
    at_least = least.resistance.at(case.preload)
    if "contact_critical_slip" in sheet.values:
        contact = sheet.evidence("contact_critical_slip")
        solid = Capacity(slips.in_3d(case, contact.low, closed.low), "fem", contact.doubts)
        in_3d = solid.resistance.at(case.preload)
        if not contact.doubts and contact.high < least_lift_off_gain(*sizes) * closed.low:
            return solid, contact.high
        if in_3d > at_least and (not contact.doubts or at_least < wanted <= in_3d):
            return _or_at_least(solid, least), contact.high
        if not contact.doubts:
            return least, closed.high
    fitted = slips.fitted_with_lift_off(case, sheet) if case.lift_off else None
    if fitted and fitted.at(case.preload) > at_least:
        highest = sheet.evidence(slips.FITTED).high
        return _or_at_least(Capacity(fitted, "calibrated", closed.doubts), least), highest
    if fitted:  # it may still add to the slip at another preload
        return _or_at_least(least, Capacity(fitted, "calibrated")), closed.high
    return least, closed.high


def _or_at_least(capacity: Capacity, other: Capacity) -> Capacity:
    """A `capacity`, raised to the `other` at any preload where that is more."""
    own, others = capacity.resistance, other.resistance
    return capacity._replace(
        resistance=Computed(lambda force: max(own.at(force), others.at(force)))
    )
