"""Writes a result's folder."""

import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

import fem
from geometry.errors import MeshError
from notchwork.core.results import Result
from notchwork.inputs.units import display_unit
from notchwork.output import display, folders
from notchwork.output.charts import charts_of
from notchwork.plotting.figures import save_chart

REPORT = "report.html"


def to_json(content: dict[str, Any]) -> str:
    """The `content` as strict JSON, as it is printed and stored."""
    return json.dumps(content, indent=2, allow_nan=False) + "\n"


def save_result(
    result: Result, directory: Path, units: str, *, deck: bool, step: bool = False
) -> list[str]:
    """Do the work of `Result.save`, which explains the arguments."""
    from notchwork.output.reports.result import report  # Jinja is slow to load; --json needs none

    display_unit("", units)
    exhibits = result._exhibits
    missing: list[str] = []
    with folders.writing(directory, "run") as folder:
        fields = {name: field.to_dict() for name, field in exhibits.fields.items()}
        (folder / "result.json").write_text(to_json(result.to_dict() | {"fields": fields}))
        for name, field in exhibits.fields.items():
            field.write(folder / f"{name}.vtu")
        with display.rendering(folder, units, missing, wanted=bool(fields)):
            for name, draw in charts_of(result).items():
                save_chart(draw, units, folder / f"{name}.png")
            if deck:
                missing += _write_decks(result, folder)
            if step:
                missing += _write_steps(result, folder)
        report(result, folder, units).write(folder / REPORT)
    return missing


def _write_steps(result: Result, folder: Path) -> list[str]:
    """Each part under the name of its class, as in grooved-bar.step."""
    parts = result._exhibits.parts
    missing = [] if parts else ["no STEP file was written: this run meshed no solid part"]
    seen: Counter[str] = Counter()
    for part in (part for index, part in enumerate(parts) if part not in parts[:index]):
        stem = re.sub("(?<=.)(?=[A-Z])", "-", type(part).__name__).lower()
        seen[stem] += 1
        name = f"{stem}-{seen[stem]}.step" if seen[stem] > 1 else f"{stem}.step"
        try:
            part.write_step(folder / name)
        except MeshError as error:
            missing.append(f"{name} was not written: {error}")
    return missing


def _write_decks(result: Result, folder: Path) -> list[str]:
    fields = {name: field for name, field in result._exhibits.fields.items() if field.problem}
    missing = [] if fields else ["no deck was written: this run solved no elastic model"]
    for name, field in fields.items():
        assert field.problem
        try:
            fem.write_deck(
                folder / f"{name}.inp", field.mesh, field.problem, result.inputs["title"]
            )
        except fem.ModelError as error:
            missing.append(f"{name}.inp was not written: {error}")
    return missing
