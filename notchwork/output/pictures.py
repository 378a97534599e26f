"""Draws scenes into files, or in a window. `display` runs this module as a child process.

Each scene arrives on standard input, pickled together with the path of its picture.
"""

import os
import pickle
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow

from notchwork.output.painting import ARRAYS, paint, panel_heights
from notchwork.output.png import write_png
from notchwork.output.scenes import INK, WIDTH, Camera, ColourBar, Label, Scene
from notchwork.output.skins import Skin


class _Canvas:
    """One hidden window for all pictures, since each new one must compile its shaders again."""

    def __init__(self) -> None:
        self._window: Any = vtkRenderWindow()
        self._window.SetOffScreenRendering(True)
        self._window.SwapBuffersOff()  # in software, that copy takes as long as the drawing
        self._panels = [vtkRenderer() for _ in panel_heights(0)]
        for panel in self._panels:
            self._window.AddRenderer(panel)

    def picture(self, scene: Scene) -> NDArray[np.uint8]:
        """Draw a `scene`, and return its pixels as (row from the top, column, colour)."""
        heights = panel_heights(len(scene.legend))
        height = sum(heights)
        self._window.SetSize(WIDTH, height)
        top = height
        for panel, own in zip(self._panels, heights, strict=True):
            panel.SetViewport(0, (top - own) / height, 1, top / height)
            top -= own
        paint(scene, self._panels)
        self._window.Render()
        pixels = vtkUnsignedCharArray()
        self._window.GetPixelData(0, 0, WIDTH - 1, height - 1, False, pixels, False)
        return np.array(ARRAYS.vtk_to_numpy(pixels).reshape(height, WIDTH, 3)[::-1])


def _rehearsal() -> Scene:
    """A tiny scene with something of each sort, which makes the renderer load all it needs."""
    x, y, z = axes = np.eye(3)
    return Scene(
        ["a"],
        Skin(axes, np.array([[0, 1, 2]]), x),
        ColourBar("a", (0, 1), np.ones((2, 4))),
        Camera(x, z, 4, y, 10),
        font="",
        labels=[Label(x, "a", INK)],
        element_edges=np.array([[0, 1]]),
    )


def _save(requests: Iterable[tuple[Scene, Path]]) -> None:
    """Write each scene of the `requests` to its path."""
    canvas = _Canvas()
    canvas.picture(_rehearsal())  # while the parent still works on the first scene
    for scene, path in requests:
        write_png(path, canvas.picture(scene))
    sys.stdout.flush()
    os._exit(0)  # the parent is waiting, and taking VTK down is slow


def _show(requests: Iterable[tuple[Scene, Path]]) -> None:
    """Show the scenes of the `requests` in a window, where the key n goes to the next."""
    import pyvista  # slow to load, and files need no window

    queue = [scene for scene, _ in requests]
    heights = panel_heights(max(len(scene.legend) for scene in queue))
    plotter: Any = pyvista.Plotter(
        window_size=[WIDTH, sum(heights)],
        shape=(len(heights), 1),
        row_weights=heights,
        border=False,
        lighting="none",
        title="Notchwork",
    )
    plotter.subplot(1, 0)
    plotter.enable_parallel_projection()
    plotter.camera_set = True  # or PyVista would choose its own view

    def show_next() -> None:
        queue.append(queue.pop(0))
        paint(queue[-1], list(plotter.renderers), turns=True)
        if len(queue) > 1:
            plotter.add_text("n: next field", position="upper_right", font_size=10)

    show_next()
    plotter.add_key_event("n", show_next)
    plotter.show()


def _requests() -> Iterator[tuple[Scene, Path]]:
    """What the parent sends, until it closes the pipe or ends."""
    while True:
        try:
            yield pickle.load(sys.stdin.buffer)
        except EOFError:
            return


if __name__ == "__main__":
    {"save": _save, "show": _show}[sys.argv[1]](_requests())
