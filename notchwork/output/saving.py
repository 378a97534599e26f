"""Writes a result's folder."""

import json
import re
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import fem
from geometry.errors import MeshError
from notchwork.core.exhibits import Chart
from notchwork.core.results import Result
from notchwork.inputs.units import display_unit
from notchwork.output import folders
from notchwork.output.charts import CONVERGENCE, charts_of
from notchwork.output.descriptions import description_of
from notchwork.output.display import Renderer
from notchwork.output.head_start import HeadStart
from notchwork.output.reports.typesetting import DRAWINGS, typeset
from notchwork.output.scenes import Scene
from notchwork.plotting.figures import save_chart

if TYPE_CHECKING:
    from notchwork.core.fields import Field
    from notchwork.output.reports.views import View

REPORT = "report.html"


def to_json(content: dict[str, Any]) -> str:
    """The `content` as strict JSON, as it is printed and stored."""
    return json.dumps(content, indent=2, allow_nan=False) + "\n"


class Helpers:
    """The child processes that help to save one result. They end with the `with` block."""

    def __init__(self) -> None:
        self.renderer = Renderer()
        self.head_start = HeadStart()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self.head_start, self.renderer:
            pass

    def prepare(self, closed_forms: Result, units: str) -> None:
        """Let them make ready while a case is solved.

        Args:
            closed_forms: The case's result without FEM.
            units: The system of units in which the result will be saved.
        """
        if description_of(closed_forms).has_fem:
            self.renderer.start()
            self.head_start.start(closed_forms, _lines_of_tex(closed_forms), units)


def _lines_of_tex(result: Result) -> list[str]:
    from notchwork.output.reports.result import formulas  # Jinja is slow to load

    return [line for formula in formulas(result) for line in formula.lines]


def save_result(
    result: Result,
    directory: Path,
    units: str,
    *,
    deck: bool,
    step: bool = False,
    helpers: Helpers | None = None,
) -> list[str]:
    """Do the work of `Result.save`, which explains the arguments.

    `helpers` that were prepared during the solve make it quicker. They are used up.
    """
    from notchwork.output.reports.result import report  # Jinja is slow to load; --json needs none

    display_unit("", units)
    fields = result._exhibits.fields
    stored = result.to_dict() | {"fields": {name: each.to_dict() for name, each in fields.items()}}
    missing: list[str] = []
    with (
        folders.writing(directory, "run") as folder,
        helpers or Helpers() as helpers,
        ThreadPoolExecutor(1) as background,  # compressing leaves the interpreter free
    ):
        renderer = helpers.renderer
        if fields:
            renderer.start()
        charts = charts_of(result)
        helpers.head_start.hand_over(charts.get(CONVERGENCE), units)
        (folder / "result.json").write_text(to_json(stored))
        writes = [background.submit(fields[name].write, folder / f"{name}.vtu") for name in fields]
        views = []
        for name, field in fields.items():
            view, messages = _show_field(field, stored, folder / name, units, renderer)
            views.append(view)
            missing += messages
        if deck:
            missing += _write_decks(result, folder)
        if step:
            missing += _write_steps(result, folder)
        DRAWINGS.update(helpers.head_start.formulas())
        for line in _lines_of_tex(result):
            typeset(line)  # it is kept for the report, which must wait for the pictures
        missing += _write_charts(result, charts, folder, units, helpers.head_start)
        for write in writes:
            write.result()
        missing += renderer.finish()
        report(result, folder, units, views).write(folder / REPORT)
    return list(dict.fromkeys(missing))


def _write_charts(
    result: Result, charts: dict[str, Chart], folder: Path, units: str, head_start: HeadStart
) -> list[str]:
    """Write the `charts` of a `result` into `folder`, drawing those that `head_start` has not."""
    missing = []
    for name, draw in charts.items():
        picture = None
        if name == "sketch":
            picture = head_start.sketch_of(result, units)
        elif name == CONVERGENCE:
            picture = head_start.plot()
        if picture:
            (folder / f"{name}.png").write_bytes(picture)
        else:
            missing += save_chart(draw, units, folder / f"{name}.png")
    return missing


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
    from fem.subdivision import subdivided  # FEM is slow to load

    fields = {name: field for name, field in result._exhibits.fields.items() if field.problem}
    missing = [] if fields else ["no deck was written: this run solved no elastic model"]
    for name, field in fields.items():
        assert field.problem
        # A deck's elements are quadratic, and must be smaller to give the same peaks.
        mesh = subdivided(field.mesh) if field.has_higher_orders else field.mesh
        try:
            fem.write_deck(folder / f"{name}.inp", mesh, field.problem, result.inputs["title"])
        except fem.ModelError as error:
            missing.append(f"{name}.inp was not written: {error}")
    return missing
