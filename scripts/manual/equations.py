"""The equations of a kind: all its closed forms, and the empirical ones that its examples use."""

from collections.abc import Iterable, Mapping
from typing import Any

from markup import plain

from notchwork.core.kind import Kind, name_of_folder
from notchwork.core.results import Result
from notchwork.core.schema import as_toml, keys_of
from notchwork.output.reports.closed_forms import closed_forms, read_formulas, symbols_in
from notchwork.output.reports.page import Formula
from notchwork.output.reports.result import formulas


def equations(kind: Kind, results: list[Result]) -> list[str]:
    """The equations of a `kind` as blocks of Markdown, given its examples' `results`."""
    path = kind.description.formulas
    file = read_formulas(path) if path else {}
    found = [_closed_form(form, file.get("symbols", {})) for form in file.get("forms", ())]
    empirical: dict[tuple[str, ...], Formula] = {}
    for result in results:
        # A report lists the closed forms first.
        for formula in formulas(result)[len(closed_forms(result)) :]:
            empirical.setdefault((formula.heading, *formula.lines), formula)
    names = {*keys_of(kind.schema), *(name for result in results for name in result.results)}
    blocks = [b for formula in (*found, *empirical.values()) for b in _printed(formula, names)]
    if parts := [name_of_folder((kind.folder / p).parent) for p in file.get("parts", {}).values()]:
        links = ", ".join(f"[`{part}`]({part}.md#equations)" for part in parts)
        blocks.insert(0, f"The equations of these kinds apply too: {links}.")
    return ["## Equations", *blocks] if blocks else []


def _closed_form(form: Mapping[str, Any], symbols: Mapping[str, str]) -> Formula:
    used = symbols_in(" ".join(form["lines"]))
    conditions = (_condition(name, wanted) for name, wanted in form.get("when", {}).items())
    facts = [
        ("Gives", ", ".join(f"`{name}`" for name in form["results"])),
        ("Used if", " and ".join(conditions)),
        ("Source", form["source"]),
        ("Range", form["holds"]),
    ]
    meanings = [(symbol, symbols[symbol]) for symbol in used if symbol in symbols]
    return Formula(form["title"], form["lines"], [fact for fact in facts if fact[1]], meanings)


def _condition(name: str, wanted: bool | str | list[str]) -> str:
    if isinstance(wanted, bool):
        return f"`{name}` has {'a' if wanted else 'no'} value"
    choices = wanted if isinstance(wanted, list) else [wanted]
    return f"`{name}` is " + " or ".join(f"`{as_toml(choice)}`" for choice in choices)


def _printed(formula: Formula, names: set[str]) -> Iterable[str]:
    yield f"### {plain(formula.heading)}"
    yield from (f"```math\n{line}\n```" for line in formula.lines)
    facts = [f"- {title}: {plain(text)}" for title, text in formula.facts]
    if formula.symbols:
        meanings = (
            f"{_symbol(tex)} = {f'`{meaning}`' if meaning in names else plain(meaning)}"
            for tex, meaning in formula.symbols
        )
        facts.insert(0, f"- Symbols: {'; '.join(meanings)}")
    yield "\n".join(facts)


def _symbol(tex: str) -> str:
    """A letter with its subscript, from TeX."""
    letter, _, subscript = tex.partition("_")
    return f"*{letter}*<sub>{subscript.strip('{}')}</sub>" if subscript else f"*{letter}*"
