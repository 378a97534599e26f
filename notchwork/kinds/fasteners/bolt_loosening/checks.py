"""Checks a joint for slip, loosening and yield, and finds the preloads that pass every check."""

import math
from typing import NamedTuple

from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.bolt_loosening import capacities, strength
from notchwork.kinds.fasteners.bolt_loosening.capacities import Capacity
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase
from notchwork.kinds.fasteners.bolt_loosening.paper import PaperModel

# A limit that rests on FEM keeps this much in hand, since the next run may mesh a little otherwise.
_REMESHING = 1.002
_YIELD_LABEL = "Yield of the bolt"
_LOOSENS = "The bolt works loose"


class _Mode(NamedTuple):
    """A way to fail that more preload prevents.

    Attributes:
        label: The label of its check.
        failure: What happens to the joint.
        key: The key that gives the demand.
        unit: The SI unit of that.
        demand: The load or slip in service.
        capacity: What the joint bears.
        other_remedy: What helps beside less demand and more preload, if anything is known to.
    """

    label: str
    failure: str
    key: str
    unit: str
    demand: float
    capacity: Capacity
    other_remedy: str

    def headroom(self) -> float:
        """The factor by which a limit from this mode is kept on the safe side."""
        return _REMESHING if self.capacity.basis == "fem" else 1.0

    def required_preload(self, factor: float) -> float:
        """The least preload [N] that gives a safety `factor`; infinite if none is known to."""
        preload = self.capacity.resistance.required_preload(self.demand * factor * self.headroom())
        return max(preload, self.capacity.lowest_preload)


class _Window(NamedTuple):
    """The `least` and the `most` preload [N], and the checks that set them, in words."""

    least: float
    most: float
    needed_by: str
    limited_by: str

    @property
    def is_open(self) -> bool:
        """Whether any preload passes every check."""
        return self.least <= self.most


def enter(case: LooseningCase, sheet: Sheet, model: PaperModel, *, is_final: bool) -> None:
    """Enter the checks and limits, on the best evidence that the sheet holds so far.

    Args:
        case: The joint.
        sheet: Takes them, in place of any that an earlier call entered.
        model: Eq. 1 as the case uses it.
        is_final: Whether no better evidence will follow. Only then are warnings entered.
    """
    closed_slip = capacities.closed_face_slip(sheet)
    slip_capacity = capacities.slip_capacity(case, sheet, model)
    safe_slip = slip_capacity.resistance.at(case.preload)
    bending = strength.bending(case, closed_slip)
    label = "Critical slip to design with, peak to peak"
    sheet.add("safe_critical_slip", label, safe_slip, "m", rounding="down")
    sheet.add(
        "elastic_critical_slip",
        "Critical slip, Eq. 1 with an elastic head, capped by FEM",
        max(min(model.elastic_slip, closed_slip.low, safe_slip), 0.0),
        "m",
    )
    label = "Preload at which tightening makes the bolt yield"
    sheet.add("yield_preload", label, strength.yield_preload(case), "N", rounding="down")
    if case.slip:
        sheet.add(
            "bending_stress",
            "Bending stress amplitude in the thread, at most",
            bending.stress,
            "Pa",
        )

    modes = _modes(case, slip_capacity)
    window = _window(case, modes, bending)
    for name, mode in modes.items():
        _check_mode(case, sheet, name, mode, window, bending)
    _check_yield(case, sheet, window, bending, is_asked=bool(modes))
    _list_unchecked(case, sheet, bending)
    if modes:
        _enter_limits(sheet, window)
    if is_final:
        _warn(case, sheet, model, window, slip_capacity)
        if case.slip:
            stress = format_quantity(bending.stress, "Pa", digits=3)
            text = f"The slip bends the thread by up to ±{stress}: check the bolt for fatigue."
            sheet.note(text, main=True)


def _modes(case: LooseningCase, slip_capacity: Capacity) -> dict[str, _Mode]:
    """The failure modes for which the case gives a demand, by the names of their checks."""
    modes = {}
    if load := case.transverse_load:
        plates, face = capacities.load_capacities(case)
        remedy = "" if case.measured_slip_load else "raise plate_friction"
        modes["plate_slip"] = _Mode(
            "Slip of the plates", "The plates slip", "transverse_load", "N", load, plates, remedy
        )
        modes["loosening_by_load"] = _Mode(
            "Loosening by the load", _LOOSENS, "transverse_load", "N", load, face, remedy
        )
    if case.slip:
        remedy = "" if slip_capacity.basis == "test" else "raise shank_length"
        modes["loosening_by_slip"] = _Mode(
            "Loosening by the slip", _LOOSENS, "slip", "m", case.slip, slip_capacity, remedy
        )
    return modes


def _window(case: LooseningCase, modes: dict[str, _Mode], bending: strength.Bending) -> _Window:
    factor = case.required_safety_factor
    needs = {mode.label.lower(): mode.required_preload(factor) for mode in modes.values()}
    limits = {
        _YIELD_LABEL.lower(): strength.yield_preload(case) / factor,
        "yield of the bent bolt": bending.most_preload / _REMESHING,
    }
    needed_by = max(needs, key=needs.__getitem__, default="")
    limited_by = min(limits, key=limits.__getitem__)
    return _Window(needs.get(needed_by, 0.0), limits[limited_by], needed_by, limited_by)


def _free_slip(case: LooseningCase) -> float:
    """The slip from peak to peak [m] at which the bolt touches the walls of its hole."""
    return 2 * (case.hole_diameter - case.screw.diameter)


def _check_mode(
    case: LooseningCase,
    sheet: Sheet,
    name: str,
    mode: _Mode,
    window: _Window,
    bending: strength.Bending,
) -> None:
    capacity = mode.capacity.resistance.at(case.preload)
    doubts = list(mode.capacity.doubts)
    if case.preload < mode.capacity.lowest_preload:
        doubts.append("preload is below the lowest of the records")
    most_demand = capacity / case.required_safety_factor / mode.headroom()
    if mode.key == "slip":
        if mode.demand > _free_slip(case):
            doubts.append("the slip exceeds the play in hole_diameter, so the plates hit the bolt")
        further_limits = bending.most_slip / _REMESHING, _free_slip(case)
        most_demand = min([most_demand, *(limit for limit in further_limits if limit > 0)])
    else:
        # The plates slip before the bolt turns, so their limit serves both checks.
        plates, _ = capacities.load_capacities(case)
        most_demand = plates.resistance.at(case.preload) / case.required_safety_factor

    remedies = [f"lower {mode.key} to {format_quantity(most_demand, mode.unit, rounding='down')}"]
    if window.is_open:
        remedies.insert(0, f"raise preload to {format_quantity(window.least, 'N', rounding='up')}")
    if mode.other_remedy:
        remedies.append(mode.other_remedy)
    check = sheet.checks.add(
        name,
        mode.label,
        demand=mode.demand,
        capacity=capacity,
        unit=mode.unit,
        basis=mode.capacity.basis,
        failure=mode.failure,
        advice=_either(remedies),
        doubts=doubts,
    )
    if name == "loosening_by_load":
        sheet.add_factor("load_safety_factor", "Safety factor against loosening by the load", check)
    elif name == "loosening_by_slip":
        sheet.add_factor("slip_safety_factor", "Safety factor against loosening by the slip", check)


def _either(remedies: list[str]) -> str:
    """The `remedies` as alternatives in one sentence."""
    text = ", or ".join(remedies)
    return text[0].upper() + text[1:]


def _check_yield(
    case: LooseningCase, sheet: Sheet, window: _Window, bending: strength.Bending, *, is_asked: bool
) -> None:
    """Check the bolt's yield. A case that asks for values only gets this check if it fails."""
    capacity = strength.yield_preload(case)
    holds = capacity >= case.preload * case.required_safety_factor
    if holds and not is_asked and "bolt_class" not in case.model_fields_set:
        sheet.checks.skip("bolt_yield", "Give bolt_class to check it.", keys=["bolt_class"])
        return
    doubts = strength.doubts_of_strength(case)
    if holds and case.preload > bending.most_preload:
        stress = format_quantity(bending.stress, "Pa", digits=3)
        doubts.append(
            f"the slip adds a bending stress of up to {stress}, which the bolt may not bear; "
            "lower slip or preload"
        )
    remedies = ["choose a stronger bolt_class or a larger thread"]
    if window.is_open:
        remedies.insert(0, f"lower preload to {format_quantity(window.most, 'N', rounding='down')}")
    sheet.checks.add(
        "bolt_yield",
        _YIELD_LABEL,
        demand=case.preload,
        capacity=capacity,
        unit="N",
        basis="standard",
        failure=f"The bolt of class {case.bolt_class} yields as it is tightened",
        advice=_either(remedies),
        doubts=doubts,
    )


def _list_unchecked(case: LooseningCase, sheet: Sheet, bending: strength.Bending) -> None:
    skip = sheet.checks.skip
    if not case.transverse_load:
        skip("plate_slip", "Give transverse_load to check it.", keys=["transverse_load"])
    if not (case.transverse_load or case.slip):
        skip(
            "loosening",
            "Give transverse_load or slip to check it.",
            keys=["transverse_load", "slip"],
        )
    fatigue = "Notchwork does not check the bolt's fatigue."
    if case.slip:
        stress = format_quantity(bending.stress, "Pa", digits=3)
        fatigue += (
            f" The slip bends its thread by up to ±{stress}: compare that with its endurance."
        )
    skip("bolt_fatigue", fatigue)
    skip(
        "loss_and_scatter_of_preload",
        "The preload is taken as given. Run once with the least that is left after embedding and "
        "changes of temperature, and once with the most that tightening may give.",
    )
    skip("opening", "No axial load is modelled. Take its relief of the plates off the preload.")
    skip("pressure_under_head", "Compare the preload over the bearing area with the plates' limit.")
    skip("thread_stripping", "Use a nut of full height, whose class matches the bolt's.")


def _enter_limits(sheet: Sheet, window: _Window) -> None:
    least, most = (window.least, window.most) if window.is_open else (None, None)
    sheet.add(
        "required_preload", "Least preload that passes every check", least, "N", rounding="up"
    )
    label = "Greatest preload that passes every check"
    sheet.add("permissible_preload", label, most, "N", rounding="down")


def _warn(
    case: LooseningCase, sheet: Sheet, model: PaperModel, window: _Window, slip_capacity: Capacity
) -> None:
    """Say why no preload is given, and what else a reader must know of the checks."""
    if not window.is_open:
        most = format_quantity(window.most, "N", rounding="down")
        if math.isfinite(window.least):
            need = f"needs {format_quantity(window.least, 'N', rounding='up')}"
        else:
            need = "needs more than the evidence supports"
        text = (
            f"no preload passes every check: {window.needed_by} {need}, "
            f"and {window.limited_by} allows {most}"
        )
        sheet.warn(Code.DESIGN, text, about="required_preload")
    elif "required_preload" in sheet.values:
        slip_is_doubtful = case.slip and (slip_capacity.doubts or case.slip > _free_slip(case))
        if slip_is_doubtful or strength.doubts_of_strength(case):
            text = "required_preload and permissible_preload rest on a check that is in doubt"
            sheet.warn(Code.MODEL_LIMIT, text, about="required_preload")
    if not case.slip:
        # Flaws in the records have their own warnings.
        for doubt in () if model.tested else slip_capacity.doubts[:1]:
            text = f"safe_critical_slip is in doubt, since {doubt}"
            sheet.warn(Code.MODEL_LIMIT, text, about="safe_critical_slip")
        return

    check = sheet.checks.made["loosening_by_slip"]
    eq_1_passes = model.critical_slip >= case.slip * case.required_safety_factor
    if check.status == "fail" and check.basis != "test" and eq_1_passes:
        text = (
            "the paper's Eq. 1 (critical_slip) would pass this joint, but FEM gives less slip. "
            "Only your own tests, or contact_3d, can show more margin"
        )
        sheet.warn(Code.UNSAFE_EQUATION, text, about="critical_slip")
