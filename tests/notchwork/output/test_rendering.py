"""The process that draws: when it starts, that it ends, and that its failure costs no result."""

import pickle
import shutil
import subprocess
import sys

import matplotlib.image
import numpy as np
import psutil
import pytest
from shapes import ROOT

import notchwork
from notchwork.output import display, saving
from notchwork.output.png import write_png
from notchwork.output.staging import Stage

BAR = ROOT / "examples/u-groove.toml"
MORE_THAN_A_PIPE_HOLDS = bytes(2**21)


@pytest.fixture
def children(monkeypatch):
    """The drawing processes that were started. Each stands idle, and never reads its input."""
    idle = [sys.executable, "-S", "-c", "import time; time.sleep(600)"]
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, command, **options):
            super().__init__(command, **options)
            if command is idle:
                started.append(self)

    monkeypatch.setattr(display, "_command", lambda _: idle)
    monkeypatch.setattr(subprocess, "Popen", Recorded)
    return started


@pytest.fixture(scope="module")
def result():
    return notchwork.run(BAR)


@pytest.fixture
def no_plots(monkeypatch):
    monkeypatch.setattr(saving, "charts_of", lambda _: {})


@pytest.mark.parametrize(
    ("case", "flags"), [(BAR, ["--no-fem"]), (ROOT / "examples/sliding-clutch.toml", [])]
)
def test_a_run_without_fields_starts_no_renderer(cli, children, no_plots, tmp_path, case, flags):
    assert cli("run", case, *flags, "--out", tmp_path).status == 0
    assert children == []


def test_a_run_without_a_folder_starts_no_renderer(cli, children):
    assert cli("run", BAR).status == 0
    assert children == []


def test_ctrl_c_in_the_solve_ends_the_renderer(cli, children, tmp_path, monkeypatch):
    run = notchwork.run

    def interrupted(case, *, fem, **options):
        if fem:
            raise KeyboardInterrupt
        return run(case, fem=fem, **options)

    monkeypatch.setattr(notchwork, "run", interrupted)
    with pytest.raises(SystemExit, match="130"):
        cli("run", BAR, "--out", tmp_path)
    (child,) = children
    assert not psutil.pid_exists(child.pid)


def test_ctrl_c_while_saving_leaves_no_process_and_no_file(children, result, tmp_path, monkeypatch):
    def interrupted(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(saving, "charts_of", interrupted)
    with pytest.raises(KeyboardInterrupt):
        result.save(tmp_path)
    (child,) = children
    assert not psutil.pid_exists(child.pid)
    assert list(tmp_path.iterdir()) == []


def test_a_renderer_that_hangs_is_stopped(children, tmp_path, monkeypatch):
    monkeypatch.setattr(display, "_TIMEOUT", 0.1)
    with display.Renderer() as renderer:
        renderer.draw(MORE_THAN_A_PIPE_HOLDS, tmp_path / "part.png")
        (message,) = renderer.finish()
    assert "VTK did not finish" in message
    assert not psutil.pid_exists(children[0].pid)


def test_the_renderer_ends_when_its_parent_breaks_off():
    unfinished = pickle.dumps(MORE_THAN_A_PIPE_HOLDS)[:1000]
    done = subprocess.run(
        display._command("save"), input=unfinished, capture_output=True, timeout=120
    )
    assert b"UnpicklingError" in done.stderr


def test_a_result_is_saved_without_any_picture(result, no_plots, tmp_path, monkeypatch):
    monkeypatch.setattr(display, "_command", lambda _: [str(tmp_path / "no such program")])
    monkeypatch.setattr(Stage, "close_up", lambda *_: 1 / 0)
    messages = result.save(tmp_path)
    assert "tension-kt_tension.png was not made" in messages[0]
    assert "VTK could not be started" in messages[-1]
    for name in "result.json", "tension.vtu", "report.html":
        assert (tmp_path / name).is_file()


def test_view_names_a_damaged_field(cli, children, tmp_path, monkeypatch):
    folder = shutil.copytree(next(ROOT.glob("tests/regression/**/bar-result")), tmp_path / "bar")
    (folder / "tension.vtu").write_text("<VTKFile")
    monkeypatch.setattr(display, "_has_screen", lambda: True)
    status, _, err = cli("view", folder)
    assert status == 2
    assert "tension.vtu is damaged" in err
    assert not psutil.pid_exists(children[0].pid)


def test_another_reader_finds_the_pixels_of_a_png_file(tmp_path):
    pixels = np.random.default_rng(0).integers(256, size=(5, 7, 3), dtype=np.uint8)
    write_png(tmp_path / "noise.png", pixels)
    assert np.array_equal(np.rint(255 * matplotlib.image.imread(tmp_path / "noise.png")), pixels)
