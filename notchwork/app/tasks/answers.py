"""Runs the page's case, with or without FEM, and words the result as a report does."""

import base64
import io
import json
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, cast

import notchwork
from notchwork.app.tasks.cases import checked, fingerprint, problems
from notchwork.app.tasks.context import Context, Keys
from notchwork.core.nested_keys import find_key, value_at
from notchwork.core.results import Result
from notchwork.inputs.errors import InputError
from notchwork.kinds.registry import kind_named
from notchwork.output.descriptions import description_of
from notchwork.output.reports.inputs import input_text
from notchwork.output.reports.page import Section
from notchwork.output.reports.result import convergence_grid, summary
from notchwork.plotting.figures import save_chart

_SYSTEMS = "mm", "SI", "kgf", "US"


def _section(section: Section) -> dict[str, Any]:
    grids = [grid.without_empty_columns()._asdict() for grid in section.grids if grid.rows]
    return {"heading": section.heading, "grids": grids, "lines": list(section.lines)}


def _page(result: Result, units: str) -> dict[str, Any]:
    page = summary(result, units)
    convergence = Section("Convergence", [convergence_grid(result, units)])
    return {
        "tone": page.tone,
        "verdict": page.verdict,
        "findings": page.findings,
        "warnings": page.warnings,
        "leading": [_section(section) for section in page.leading if section],
        "sections": [_section(section) for section in (convergence, *page.sections) if section],
    }


@lru_cache(maxsize=1)
def _closed_forms(keys_as_json: str, digest: str, folder: Path) -> Result:
    """The result without FEM. The `digest` and the `folder` only tell the cache when it is old."""
    return notchwork.run(json.loads(keys_as_json), fem=False)


def _without_fem(context: Context, keys: Keys) -> tuple[Result, str]:
    digest = fingerprint(checked(context, keys))
    return _closed_forms(json.dumps(keys), digest, Path.cwd()), digest


def _assumed(result: Result, units: str) -> dict[str, dict[str, str]]:
    schema = description_of(result).schema
    return {
        name: {"text": input_text(value, find_key(schema, name).field, units), "rule": rule}
        for name, rule in result.assumed.items()
        if (value := value_at(result.inputs, name)) is not None
    }


def preview(context: Context, keys: Keys, units: str) -> dict[str, Any]:
    """The answer for `keys` without FEM, in a system of `units`; or what is wrong with them."""
    try:
        result, digest = _without_fem(context, keys)
    except InputError as error:
        return {"problems": problems(keys, error)}
    return {
        "problems": [],
        "fingerprint": digest,
        "page": _page(result, units),
        "assumed": _assumed(result, units),
        "charts": list(result._exhibits.charts),
    }


def chart(context: Context, keys: Keys, units: str, name: str) -> str | None:
    """The plot or sketch `name` for `keys` without FEM, as a data URI. None if there is none."""
    draw = _without_fem(context, keys)[0]._exhibits.charts.get(name)
    if draw is None:
        return None
    content = io.BytesIO()
    save_chart(draw, units, cast(Path, content))  # Matplotlib writes to either
    return f"data:image/png;base64,{base64.b64encode(content.getvalue()).decode()}"


_PICTURES: dict[str, str | None] = {}


def picture(context: Context, kind: str) -> str | None:
    """The sketch of the example of a `kind`, for the gallery."""
    if kind not in _PICTURES:
        keys = {"kind": kind, **kind_named(kind).example}
        _PICTURES[kind] = chart(context, keys, "mm", "sketch")
    return _PICTURES[kind]


def presented(result: Result, digest: str | None) -> dict[str, Any]:
    """A `result` in every system of units, with the `digest` of the case that it belongs to."""
    return {"fingerprint": digest, "pages": {units: _page(result, units) for units in _SYSTEMS}}


def saved_files(context: Context, folder: Path, fields: Mapping[str, Any]) -> dict[str, Any]:
    """What the page can show and download of a result's `folder`, which has these `fields`."""
    names = sorted(path.name for path in folder.iterdir())
    rendered = tuple(f"{name}{end}" for name in fields for end in (".png", "-"))
    downloads = ["report.html", *(f"{name}.vtu" for name in fields), "result.json"]
    return {
        "folder": context.workspace.name_of(folder),
        "plots": sorted(
            (name for name in names if name.endswith(".png")),
            key=lambda name: name.startswith(rendered) or name == "sketch.png",
        ),
        "downloads": [name for name in downloads if name in names],
        "fields": {name: fields[name]["title"] for name in fields if f"{name}.vtu" in names},
    }


def run(context: Context, keys: Keys, units: str, out: str) -> dict[str, Any]:
    """Run `keys` with FEM, and save the result in the folder `out`, in a system of `units`."""
    digest = fingerprint(checked(context, keys))
    result = notchwork.run(keys, progress=context.step)
    answer = presented(result, digest)
    context.tell({"early": answer})
    context.step("drawing the plots and the report")
    messages = result.save(out, units=units)
    fields = {name: field.to_dict() for name, field in result._exhibits.fields.items()}
    return answer | saved_files(context, Path(out), fields) | {"messages": messages}
