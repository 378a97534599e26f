"""Writes a result's folder."""

import json
import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Any

import fem
from geometry.errors import MeshError
from notchwork.core.results import Result
from notchwork.inputs.units import display_unit
from notchwork.output import folders
from notchwork.output.charts import charts_of
from notchwork.output.display import Renderer
from notchwork.plotting.figures import save_chart

if TYPE_CHECKING:
    from notchwork.output.reports.views import View

REPORT = "report.html"


def to_json(content: dict[str, Any]) -> str:
    """The `content` as strict JSON, as it is printed and stored."""
    return json.dumps(content, indent=2, allow_nan=False) + "\n"


def save_result(
    result: Result,
    directory: Path,
    units: str,
    *,
    deck: bool,
    step: bool = False,
    renderer: Renderer | None = None,
) -> list[str]:
    """Do the work of `Result.save`, which explains the arguments.

    A `renderer` that was started beforehand saves the wait for a new one. It is used up.
    """
    from notchwork.output.reports.result import report  # Jinja is slow to load; --json needs none

    display_unit("", units)
    fields = result._exhibits.fields
    stored = result.to_dict() | {"fields": {name: each.to_dict() for name, each in fields.items()}}
    missing: list[str] = []
    with (
        folders.writing(directory, "run") as folder,
        renderer or Renderer() as renderer,
        ThreadPoolExecutor(1) as background,  # compressing leaves the interpreter free
    ):
        if fields:
            renderer.start()
        (folder / "result.json").write_text(to_json(stored))
        writes = [background.submit(fields[name].write, folder / f"{name}.vtu") for name in fields]
        views = _picture_fields(result, stored, folder, units, renderer) if fields else []
        for name, draw in charts_of(result).items():
            missing += save_chart(draw, units, folder / f"{name}.png")
        if deck:
            missing += _write_decks(result, folder)
        if step:
            missing += _write_steps(result, folder)
        for write in writes:
            write.result()
        missing += renderer.finish()
        report(result, folder, units, views).write(folder / REPORT)
    return list(dict.fromkeys(missing))


def _picture_fields(
    result: Result, stored: dict[str, Any], folder: Path, units: str, renderer: Renderer
) -> list["View"]:
    """Give the `renderer` each field's pictures to draw, and return its 3D view for the report."""
    # SciPy is slow to load, and a result without fields needs none.
    from notchwork.output.reports.views import field_view
    from notchwork.output.staging import Stage
    from notchwork.output.surfaces import Stored

    stages = []
    for name, field in result._exhibits.fields.items():
        stage = Stage(Stored(field, stored["fields"][name]), stored["results"], units)
        renderer.draw(stage.whole(), folder / f"{name}.png")
        for peak in stage.peaks:
            renderer.draw(stage.close_up(peak), folder / f"{name}-{peak}.png")
        stages.append(stage)
    return [field_view(stage.field, stage.marks, units, stage.view) for stage in stages]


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
