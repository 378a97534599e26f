"""A result's verdict and checks as text, for the terminal and for reports."""

from notchwork.core.checks import Check, format_factor
from notchwork.core.results import Result
from notchwork.inputs.units import format_number, scale_for
from notchwork.output.descriptions import description_of
from notchwork.output.tables import Grid

STATUS_WORDS = {"pass": "PASS", "fail": "FAIL", "doubtful": "DOUBTFUL", "none": "NO VERDICT"}
_BASES = {
    "test": "your tests",
    "fem": "FEM",
    "calibrated": "fit to FEM",
    "standard": "standard",
    "published": "published",
}


def sentence(text: str) -> str:
    """The clause `text` as a sentence. A key's name at its start keeps its small letter.

    >>> sentence("the film is thin"), sentence("root_radius is large.")
    ('The film is thin.', 'root_radius is large.')
    """
    first_word = text.partition(" ")[0]
    start = text if "_" in first_word or not first_word.isascii() else text[:1].upper() + text[1:]
    return start if start.endswith((".", "?")) else f"{start}."


def _check_row(check: Check, system: str) -> tuple[str, ...]:
    sizes = [abs(size) for size in (check.demand, check.capacity) if size]
    scale = scale_for(min(sizes, default=0.0), check.unit, system)
    demand, capacity = (
        "unknown" if size is None else f"{format_number(scale.express(size), 3)} {scale.symbol}"
        for size in (check.demand, check.capacity)
    )
    factor = "–" if check.safety_factor is None else format_factor(check.safety_factor)
    status = "FAIL" if check.status == "fail" else check.status
    return check.label, demand.strip(), capacity.strip(), factor, _BASES[check.basis], status


def check_grid(result: Result, system: str) -> Grid:
    """A row for each check of a `result`, in a `system` of units."""
    required = max((check.required for check in result.checks.values()), default=1)
    header = "Check", "Demand", "Capacity", f"Factor (≥ {required:g})", "Basis", "Status"
    return Grid(header, [_check_row(check, system) for check in result.checks.values()])


def remedies(result: Result) -> list[str]:
    """The advice on each failed check of a `result`, and each doubt not printed elsewhere.

    Checks with the same advice or doubt share a line.
    """
    elsewhere = set(warnings_of(result))
    labels: dict[str, list[str]] = {}
    for name, check in result.checks.items():
        doubts = check.doubts
        if name == result.verdict.governing and check.status == "doubtful":
            doubts = doubts[1:]  # the verdict gives the first
        texts = [sentence(check.advice)] if check.advice else []
        texts += [f"In doubt, since {doubt}." for doubt in doubts if doubt not in elsewhere]
        for text in texts:
            labels.setdefault(text, []).append(check.label)
    return [f"{'; '.join(names)}: {text}" for text, names in labels.items()]


def warnings_of(result: Result) -> list[str]:
    """The warnings of a `result`, less those that only repeat the outcome of a check."""
    repeats = {notice.text for notice in result._notices if notice.check}
    return [warning for warning in result.warnings if warning not in repeats]


def unchecked_lines(result: Result, *, in_full: bool) -> list[str]:
    """The failure modes that a `result` did not check.

    Unless they are wanted `in_full`, those that no key would check are only named, in one line.
    """
    lines, only_named = [], []
    for name, text in result.not_checked.items():
        words = name.replace("_", " ")
        if in_full or result._exhibits.unchecked_keys.get(name):
            lines.append(f"{words}. {text}")
        else:
            only_named.append(words)
    return [*lines, f"{', '.join(only_named)}."] if only_named else lines


def fem_remark(result: Result) -> str:
    """A sentence on whether the values of a `result` rest on converged FEM."""
    values = [value for value in result.results.values() if value.status]
    if not result.converged:
        unsettled = sum(value.status != "converged" for value in values)
        if unsettled:
            return f"Not converged: do not rely on {unsettled} of {len(values)} FEM values."
        return "The analysis did not finish."
    if values:
        return "Converged: every FEM value has settled within its stated error."
    return "Equations only, not checked by FEM." if description_of(result).has_fem else ""
