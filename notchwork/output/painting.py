"""Draws a scene with VTK. Only the modules that it needs are loaded, which is quick."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import vtkmodules.vtkRenderingFreeType  # draws text
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401  # draws all else
from vtkmodules.util import numpy_support
from vtkmodules.vtkCommonCore import VTK_FONT_FILE, vtkLookupTable, vtkPoints
from vtkmodules.vtkCommonDataModel import (
    VTK_QUADRATIC_TETRA,
    vtkCellArray,
    vtkPlane,
    vtkPolyData,
    vtkUnstructuredGrid,
)
from vtkmodules.vtkFiltersCore import vtkCutter
from vtkmodules.vtkRenderingAnnotation import vtkScalarBarActor
from vtkmodules.vtkRenderingCore import vtkActor, vtkLight, vtkPolyDataMapper, vtkTextActor

from fem.arrays import Floats, Indices
from notchwork.output.scenes import INK, PART_HEIGHT, Camera, ColourBar, Label, Scene, Section
from notchwork.output.skins import DARKEST, Skin, renumbered

ARRAYS: Any = numpy_support
"""Converts arrays between NumPy and VTK. It has no type hints."""

# Sizes are in pixels.
_BAR_HEIGHT = 120
_FONT_SIZE = 21
_LINE_HEIGHT = 24
_MARGIN = 20
_OUTLINE_WIDTH = 2
_ELEMENT_OPACITY = 0.58


def panel_heights(legend_lines: int) -> list[int]:
    """The heights in pixels of the panels for so many `legend_lines`, the part and the bar."""
    return [legend_lines * _LINE_HEIGHT + _MARGIN, PART_HEIGHT, _BAR_HEIGHT]


def paint(scene: Scene, panels: Sequence[Any], *, turns: bool = False) -> None:
    """Draw a `scene` in place of whatever the `panels` show.

    Args:
        scene: The scene.
        panels: VTK's renderers for the legend, the part and the colour bar.
        turns: Whether the user can turn the part, so that its silhouette must follow.
    """
    for panel in panels:
        panel.RemoveAllViewProps()
        panel.SetBackground(1, 1, 1)
    top, part, bottom = panels
    part.RemoveAllLights()
    light = vtkLight()
    light.SetLightTypeToHeadlight()
    part.AddLight(light)
    part.SetUseOIT(False)  # that pass is slow, and lines of one colour blend alike in any order

    skin = _cut(scene.surface) if isinstance(scene.surface, Section) else scene.surface
    colours = _lookup_table(scene.bar)
    surface = _surface(skin, colours)
    surface.GetProperty().SetBackfaceCulling(scene.is_closed)
    top.AddViewProp(_legend(scene))
    bottom.AddViewProp(_colour_bar(scene, skin, colours))
    part.AddViewProp(surface)
    if scene.element_edges is not None:
        edges = _lines(skin.points, scene.element_edges, 1)
        edges.GetProperty().SetOpacity(_ELEMENT_OPACITY)
        part.AddViewProp(edges)
    has_fixed_silhouette = scene.camera.depths is None and not turns
    outline = skin.outline(scene.camera.direction if has_fixed_silhouette else None)
    part.AddViewProp(_lines(skin.points, outline, _OUTLINE_WIDTH))
    if turns:
        part.AddViewProp(_moving_silhouette(surface, part.GetActiveCamera()))
    for leader in scene.leaders:
        part.AddViewProp(_lines(leader, np.array([[0, 1]]), 1))
        part.AddViewProp(_dot(leader[0]))
    for label in scene.labels:
        part.AddViewProp(_label(label, scene.font))
    _aim(part, scene.camera)


def _rgb(colour: str) -> list[float]:
    """A `colour` such as "#ff00ff" as red, green and blue, from 0 to 1."""
    return [byte / 255 for byte in bytes.fromhex(colour[1:])]


def _plain(text: str) -> str:
    """The `text` without the characters that make VTK read it as a formula or a table."""
    return text.replace("$", "S").replace("|", "/")


def _cells(cells: Indices) -> Any:
    array = vtkCellArray()
    nodes = np.ascontiguousarray(cells, dtype=np.int64).ravel()
    offsets = np.arange(len(cells) + 1, dtype=np.int64) * cells.shape[1]
    array.SetData(
        ARRAYS.numpy_to_vtkIdTypeArray(offsets, True), ARRAYS.numpy_to_vtkIdTypeArray(nodes, True)
    )
    return array


def _with_points(data: Any, points: Floats, values: Floats | None = None) -> Any:
    """VTK's `data`, which now has these `points` [m] and perhaps `values` at them."""
    positions = vtkPoints()
    positions.SetData(ARRAYS.numpy_to_vtk(points, deep=True))
    data.SetPoints(positions)
    if values is not None:
        data.GetPointData().SetScalars(ARRAYS.numpy_to_vtk(values, deep=True))
    return data


def _cut(section: Section) -> Skin:
    grid = _with_points(vtkUnstructuredGrid(), section.points, section.values)
    grid.SetCells(VTK_QUADRATIC_TETRA, _cells(section.cells))
    plane = vtkPlane()
    plane.SetOrigin(0, 0, section.z)
    plane.SetNormal(0, 0, 1)
    cutter = vtkCutter()
    cutter.SetInputData(grid)
    cutter.SetCutFunction(plane)
    cutter.Update()
    cut = cutter.GetOutput()
    arrays = cut.GetPoints().GetData(), cut.GetPolys().GetConnectivityArray()
    points, corners = (ARRAYS.vtk_to_numpy(array).copy() for array in arrays)
    values = ARRAYS.vtk_to_numpy(cut.GetPointData().GetScalars()).copy()
    return Skin(points, corners.reshape(-1, 3), values)


def _actor(data: Any) -> Any:
    """An actor that draws VTK's `data` in ink."""
    mapper = vtkPolyDataMapper()
    mapper.SetInputData(data)
    actor = vtkActor()
    actor.SetMapper(mapper)
    actor.GetProperty().SetColor(_rgb(INK))
    actor.GetProperty().LightingOff()
    return actor


def _lookup_table(bar: ColourBar) -> Any:
    table = vtkLookupTable()
    table.SetTable(ARRAYS.numpy_to_vtk((255 * bar.colours).round().astype(np.uint8), deep=True))
    table.SetNanColor(0.66, 0.66, 0.66, 1)  # VTK's own red would look like the highest value
    table.SetTableRange(*bar.limits)
    return table


def _surface(skin: Skin, colours: Any) -> Any:
    """An actor that draws a `skin` in the `colours` of a lookup table."""
    data = _with_points(vtkPolyData(), skin.points, skin.values)
    data.SetPolys(_cells(skin.triangles))
    actor = _actor(data)
    mapper = actor.GetMapper()
    mapper.SetLookupTable(colours)
    mapper.UseLookupTableScalarRangeOn()
    mapper.InterpolateScalarsBeforeMappingOn()
    # Lines that lie in the surface are then drawn over it.
    mapper.SetResolveCoincidentTopologyToPolygonOffset()
    mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1.5, 1)
    style = actor.GetProperty()
    style.LightingOn()
    style.SetColor(1, 1, 1)
    style.SetInterpolationToFlat()
    style.SetAmbient(DARKEST)
    style.SetDiffuse(1 - DARKEST)
    return actor


def _lines(points: Floats, pairs: Indices, width: int) -> Any:
    """An actor that draws a line, `width` pixels wide, between each of the `pairs` of `points`."""
    used, ends = renumbered(pairs)
    data = _with_points(vtkPolyData(), points[used])
    data.SetLines(_cells(ends))
    actor = _actor(data)
    actor.GetProperty().SetLineWidth(width)
    return actor


def _moving_silhouette(surface: Any, camera: Any) -> Any:
    """An actor that outlines the actor `surface`, from wherever VTK's `camera` looks at it."""
    from vtkmodules.vtkFiltersHybrid import vtkPolyDataSilhouette  # only a window needs it

    silhouette = vtkPolyDataSilhouette()
    silhouette.SetInputData(surface.GetMapper().GetInput())
    silhouette.SetCamera(camera)
    silhouette.SetDirectionToCameraVector()  # a parallel projection
    silhouette.SetEnableFeatureAngle(False)
    actor = _actor(None)
    actor.GetMapper().SetInputConnection(silhouette.GetOutputPort())
    actor.GetProperty().SetLineWidth(_OUTLINE_WIDTH)
    return actor


def _dot(point: Floats) -> Any:
    data = _with_points(vtkPolyData(), point[None])
    data.SetVerts(_cells(np.array([[0]])))
    actor = _actor(data)
    actor.GetProperty().SetColor(1, 1, 1)
    actor.GetProperty().SetPointSize(7)
    return actor


def _set_font(style: Any, font: str, size: int = _FONT_SIZE) -> None:
    """Make VTK's text `style` plain and black, in the file `font` if one is named."""
    if font:
        style.SetFontFamily(VTK_FONT_FILE)
        style.SetFontFile(font)
    style.SetFontSize(size)
    style.SetColor(0, 0, 0)
    style.BoldOff()
    style.ItalicOff()
    style.ShadowOff()


def _legend(scene: Scene) -> Any:
    actor = vtkTextActor()
    actor.SetInput(_plain("\n".join(scene.legend)))
    actor.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
    actor.SetPosition(0.015, 0.08)
    _set_font(actor.GetTextProperty(), scene.font)
    return actor


def _label(label: Label, font: str) -> Any:
    actor = vtkTextActor()
    actor.SetInput(_plain(label.text))
    actor.GetPositionCoordinate().SetCoordinateSystemToWorld()
    actor.GetPositionCoordinate().SetValue(*label.point)
    style = actor.GetTextProperty()
    _set_font(style, font, label.size or _FONT_SIZE)
    style.SetColor(_rgb(label.colour))
    style.SetBackgroundColor(1, 1, 1)
    style.SetBackgroundOpacity(0.9 if label.on_white else 0.0)
    style.SetVerticalJustificationToCentered()
    if label.align == "right":
        style.SetJustificationToRight()
    else:
        style.SetJustificationToCentered()
    return actor


def _colour_bar(scene: Scene, skin: Skin, colours: Any) -> Any:
    """An actor that explains the `colours` of a lookup table on the `skin` of a `scene`."""
    low, high = scene.bar.limits
    bands = len(scene.bar.colours)
    band = (high - low) / bands
    is_exceeded = skin.values.min() < low - band or skin.values.max() > high + band
    remark = "; values beyond the bar take its end colours" if is_exceeded else ""
    bar = vtkScalarBarActor()
    bar.SetLookupTable(colours)
    bar.SetTitle(_plain(f"{scene.bar.title}{remark}\n"))
    bar.SetOrientationToHorizontal()
    bar.SetPosition(0.15, 0.08)
    bar.SetPosition2(0.7, 0.8)
    bar.SetMaximumNumberOfColors(bands)
    bar.SetNumberOfLabels(7)
    digits = ".0f" if 100 <= high < 1e6 else ".3g"
    takes_printf = bar.GetLabelFormat().startswith("%")  # VTK 9.5 does, and later ones do not
    bar.SetLabelFormat(f"%{digits}" if takes_printf else f"{{:{digits}}}")
    bar.UnconstrainedFontSizeOn()
    for style in bar.GetTitleTextProperty(), bar.GetLabelTextProperty():
        _set_font(style, scene.font)
    return bar


def _aim(panel: Any, view: Camera) -> None:
    camera = panel.GetActiveCamera()
    camera.ParallelProjectionOn()
    camera.SetFocalPoint(*view.centre)
    camera.SetPosition(*(view.centre + view.distance * view.direction))
    camera.SetViewUp(*view.up)
    camera.SetParallelScale(view.half_height)
    if view.depths:
        camera.SetClippingRange(*view.depths)
    else:
        panel.ResetCameraClippingRange()
