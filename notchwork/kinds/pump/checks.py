"""The check of the least film against the roughness, for a face that finds its own place."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from notchwork.core.checks import Basis, format_factor
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.keys import MachineCase

_OUTCOMES = {
    "floats": "floats",
    "touches": "rubs",
    "lifts off": "lifts off",
    "unstable": "finds no stable place",
}
_DOUBTS = {
    "undetermined": "fewer than three pads leave the film undetermined",
    "given": "the film is prescribed by given_film, and need not be an equilibrium",
}
_WITHOUT_FEM = "only FEM has the pressure that sliding makes"


class Face(NamedTuple):
    """A face that should float.

    Attributes:
        check: The name of its check.
        label: That check's label.
        noun: What it is called in a sentence.
        decisive_keys: Optional keys that bear so much on its film that it passes only with them.
        main_results: The names of the results that matter most.
    """

    check: str
    label: str
    noun: str
    decisive_keys: tuple[str, ...]
    main_results: Sequence[str]


class _Finding(NamedTuple):
    """The least film [m] by one method: zero if the face does not float, None if not known."""

    state: str
    least_film: float | None
    basis: Basis
    doubts: tuple[str, ...]


def check_film(case: MachineCase, sheet: Sheet, face: Face, advice: str) -> None:
    """Check the least film by the best method that is on the sheet so far.

    FEM only adds physics to the closed forms, so it decides. But what it adds depends on speed and
    on flat faces, so a margin that only FEM finds is doubtful.

    Args:
        case: Has the roughness.
        sheet: Has `state` and `least_film`, and perhaps their FEM values.
        face: What is checked.
        advice: The remedy if the check fails.
    """
    best = closed = _finding(sheet, "", "published")
    if "fem_state" in sheet.values and closed.state != "given":
        best = _finding(sheet, "fem_", "fem")
    sheet.add("film_state", "State of the film, by the best method", best.state)
    doubts = []
    if best.least_film != 0:
        doubts = [*_lent_margin(case, face, closed, best), *closed.doubts, *best.doubts]
    if best.least_film:
        if not sheet.with_fem:
            doubts.append(_WITHOUT_FEM)
        if assumed := [key for key in face.decisive_keys if key not in case.model_fields_set]:
            doubts.append(f"you have not given {', '.join(assumed)}")
    outcome = _OUTCOMES[best.state] if best.least_film == 0 else "may rub"
    sheet.checks.add(
        face.check,
        face.label,
        demand=case.roughness,
        capacity=best.least_film,
        unit="m",
        basis=best.basis,
        failure=f"The {face.noun} {outcome}",
        advice=advice,
        doubts=doubts,
    )


def _finding(sheet: Sheet, prefix: str, basis: Basis) -> _Finding:
    state = str(sheet.values[f"{prefix}state"].value)
    if f"{prefix}least_film" not in sheet.values:
        return _Finding(state, 0.0, basis, ())
    evidence = sheet.evidence(f"{prefix}least_film")
    if state not in ("floats", *_DOUBTS):
        return _Finding(state, 0.0, basis, evidence.doubts)
    doubts = (_DOUBTS[state], *evidence.doubts) if state in _DOUBTS else evidence.doubts
    return _Finding(state, None if state == "undetermined" else evidence.low, basis, doubts)


def _lent_margin(case: MachineCase, face: Face, closed: _Finding, best: _Finding) -> list[str]:
    """A doubt if the check holds by FEM, but would fail by the closed forms."""
    if closed.least_film is None or best.least_film is None:
        return []
    factor = closed.least_film / case.roughness
    if not factor < case.required_safety_factor <= best.least_film / case.roughness:
        return []
    if factor:
        return [f"without sliding and taper, the factor is only {format_factor(factor)}"]
    return [f"the {face.noun} floats only through sliding and taper, and may rub at a lower speed"]


def settle_disagreement(sheet: Sheet, face: Face) -> None:
    """If the methods disagree on whether the face floats, show FEM's answer alone, and say why."""
    if "fem_state" not in sheet.values:
        return
    closed, by_fem = (str(sheet.values[name].value) for name in ("state", "fem_state"))
    if closed not in _OUTCOMES or (closed == "floats") == (by_fem == "floats"):
        return
    sheet.warn(
        Code.MODEL_LIMIT,
        f"the {face.noun} {_OUTCOMES[by_fem]}, as FEM finds. By the closed forms it "
        f"{_OUTCOMES[closed]}, because they leave out the pressure that sliding and a tapered film "
        "make; their film and losses do not apply",
        about="state",
    )
    paired = [name for name, value in sheet.values.items() if value.approximates]
    overrule(sheet, paired)
    names = (f"fem_{name}" if name in paired else name for name in face.main_results)
    sheet.exhibits.highlight("fem_state", *names)


def overrule(sheet: Sheet, names: Sequence[str]) -> None:
    """Mark the closed-form results with these `names`, and no longer show them beside FEM's."""
    for name in names:
        value = sheet.values[name]
        sheet.put(name, replace(value, label=f"{value.label} (overruled)", approximates=None))
