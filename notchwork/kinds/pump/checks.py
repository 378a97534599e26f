"""The check of the least film against the roughness, for a face that finds its own place."""

from typing import NamedTuple

from notchwork.core.checks import Basis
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
    """

    check: str
    label: str
    noun: str
    decisive_keys: tuple[str, ...]


class _Finding(NamedTuple):
    """The least film [m] by one method: zero if the face does not float, None if not known."""

    state: str
    least_film: float | None
    basis: Basis
    doubts: tuple[str, ...]


def check_film(case: MachineCase, sheet: Sheet, face: Face, advice: str) -> None:
    """Check the worse of the least films that are on the sheet so far, closed form and FEM.

    Args:
        case: Has the roughness.
        sheet: Has `state` and `least_film`, and perhaps their FEM values.
        face: What is checked.
        advice: The remedy if the check fails.
    """
    findings = [_finding(sheet, "", "published")]
    if "fem_state" in sheet.values and findings[0].state != "given":
        findings.append(_finding(sheet, "fem_", "fem"))
        _explain_disagreement(sheet, face, *findings)
    known = [finding for finding in findings if finding.least_film is not None]
    worst = min(known, key=lambda finding: finding.least_film or 0.0, default=findings[0])
    doubts = [doubt for finding in findings for doubt in finding.doubts]
    if worst.least_film:
        if not sheet.with_fem:
            doubts.append(_WITHOUT_FEM)
        if assumed := [key for key in face.decisive_keys if key not in case.model_fields_set]:
            doubts.append(f"you have not given {', '.join(assumed)}")
    outcome = _OUTCOMES[worst.state] if worst.least_film == 0 else "may rub"
    sheet.checks.add(
        face.check,
        face.label,
        demand=case.roughness,
        capacity=worst.least_film,
        unit="m",
        basis=worst.basis,
        failure=f"The {face.noun} {outcome}",
        advice=advice,
        doubts=doubts,
    )


def _finding(sheet: Sheet, prefix: str, basis: Basis) -> _Finding:
    state = str(sheet.values[f"{prefix}state"].value)
    if state not in ("floats", *_DOUBTS):
        return _Finding(state, 0.0, basis, ())
    evidence = sheet.evidence(f"{prefix}least_film")
    doubts = (_DOUBTS[state], *evidence.doubts) if state in _DOUBTS else evidence.doubts
    return _Finding(state, None if state == "undetermined" else evidence.low, basis, doubts)


def _explain_disagreement(sheet: Sheet, face: Face, closed: _Finding, by_fem: _Finding) -> None:
    if closed.state in _OUTCOMES and (closed.state == "floats") != (by_fem.state == "floats"):
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the {face.noun} {_OUTCOMES[closed.state]} by the closed forms, but "
            f"{_OUTCOMES[by_fem.state]} by FEM, which adds the pressure of sliding and of a "
            "tapered film. The check takes the worse",
            about="state",
        )
