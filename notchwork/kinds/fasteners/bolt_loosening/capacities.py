"""Chooses the evidence for what a joint bears: the user's tests, then FEM, then the fit to FEM."""

from typing import NamedTuple

import numpy as np

from models.fasteners.transverse import Resistance
from notchwork.core.checks import Basis
from notchwork.core.evidence import Evidence
from notchwork.core.sheet import Sheet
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

    resistance: Resistance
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

    slip = _computed_slip(case, sheet, model)
    resistance = Resistance([case.preload], [slip.low], is_proportional=True)
    if case.measured_slip_load:
        # The critical slip is proportional to the friction force, and the test caps that force.
        share = case.measured_slip_load / case.slip_loads[1]
        resistance = Resistance([share * case.preload], [share * slip.low])
    return Capacity(resistance, slip.basis, slip.doubts)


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


def _computed_slip(case: LooseningCase, sheet: Sheet, model: PaperModel) -> Evidence:
    """The critical slip of a joint whose own has not been measured."""
    slip = closed_face_slip(sheet)
    wanted = (case.slip or 0.0) * case.required_safety_factor
    if "contact_critical_slip" in sheet.values:
        contact = sheet.evidence("contact_critical_slip")
        # Faces that lift and slide only add to the slip, so closed faces remain a lower bound,
        # unless the 3D model contradicts them. An unsettled 3D value serves only as a last resort.
        if contact.doubts:
            is_better = slip.low < wanted <= contact.low
        else:
            is_better = contact.low > slip.low or contact.high < slip.low
        if is_better:
            slip = contact
    if case.head_compliance is None or model.critical_slip <= 0:
        return slip

    doubts: tuple[str, ...] = ()
    if model.elastic_slip > slip.high and wanted > slip.low:
        doubts = (
            "at this grip the beam equation gives more slip than FEM even with an elastic head, so "
            "head_compliance holds only if it was measured on this very joint; "
            "give measured_critical_slip instead",
        )
    return Evidence(model.critical_slip, model.critical_slip, "test", doubts)
