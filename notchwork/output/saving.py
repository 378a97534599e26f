"""Writes a result's folder."""

import json
import re
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import fem
from geometry.errors import MeshError
from notchwork.core.results import Result
from notchwork.inputs.units import display_unit
from notchwork.output import folders
from notchwork.output.charts import charts_of
from notchwork.output.display import Renderer
from notchwork.output.reports.typesetting import typeset
from notchwork.output.scenes import Scene
from notchwork.plotting.figures import save_chart

if TYPE_CHECKING:
    from notchwork.core.fields import Field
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
    # Jinja is slow to load, and --json needs none.
    from notchwork.output.reports.result import formulas, report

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
        views = []
        for name, field in fields.items():
            view, messages = _show_field(field, stored, folder / name, units, renderer)
            views.append(view)
            missing += messages
        for name, draw in charts_of(result).items():
            missing += save_chart(draw, units, folder / f"{name}.png")
        if deck:
            missing += _write_decks(result, folder)
        if step:
            missing += _write_steps(result, folder)
        for line in (line for formula in formulas(result) for line in formula.lines):
            typeset(line)  # it is kept for the report, which must wait for the pictures
        for write in writes:
            write.result()
        missing += renderer.finish()
        report(result, folder, units, views).write(folder / REPORT)
    return list(dict.fromkeys(missing))


def _show_field(
    field: "Field", stored: dict[str, Any], stem: Path, units: str, renderer: Renderer
) -> tuple["View", list[str]]:
    """Give the `renderer` a field's pictures to draw, and make its 3D view for the report.

    Args:
        field: The field.
        stored: The content of result.json.
        stem: How the paths of its pictures begin.
        units: The system of units.
        renderer: Draws the pictures.

    Returns:
        The view, and a message for each picture that could not be made.
    """
    # SciPy is slow to load, and a result without fields needs none.
    from notchwork.output.reports.views import field_view
    from notchwork.output.staging import Stage
    from notchwork.output.surfaces import Stored

    stage = Stage(Stored(field, field.to_dict()), stored["results"], units)
    scenes: dict[str, Callable[[], Scene]] = {"": stage.whole}
    scenes |= {f"-{peak}": partial(stage.close_up, peak) for peak in stage.peaks}
    missing = []
    for ending, scene in scenes.items():
        path = stem.with_name(f"{stem.name}{ending}.png")
        try:
            renderer.draw(scene(), path)
        except Exception as error:  # no picture is worth the result
            missing.append(f"{path.name} was not made ({error!r}); open the VTU file in ParaView")
    return field_view(stage.field, stage.marks, units, stage.view), missing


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
