"""The processes that draw: when they start, that they end, and that a failure costs no result."""

import shutil
import subprocess
import sys
import time

import matplotlib.image
import numpy as np
import psutil
import pytest
from shapes import ROOT

import notchwork
from notchwork.output import display, head_start, saving
from notchwork.output.charts import charts_of
from notchwork.output.png import write_png
from notchwork.output.reports import typesetting
from notchwork.output.staging import Stage
from notchwork.plotting.figures import save_chart

BAR = ROOT / "examples/u-groove.toml"
MORE_THAN_A_PIPE_HOLDS = bytes(2**21)


@pytest.fixture
def children(monkeypatch):
    """The helpers that were started. Each stands idle, and never reads its input."""
    idle = [sys.executable, "-S", "-c", "import time; time.sleep(600)"]
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, command, **options):
            super().__init__(command, **options)
            if command[: len(idle)] == idle:
                started.append(self)

    monkeypatch.setattr(display, "_command", lambda _: idle)
    monkeypatch.setattr(head_start, "_COMMAND", idle)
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
def test_a_run_without_fields_starts_no_helper(cli, children, no_plots, tmp_path, case, flags):
    assert cli("run", case, *flags, "--out", tmp_path).status == 0
    assert children == []


def test_a_run_without_a_folder_starts_no_helper(cli, children):
    assert cli("run", BAR).status == 0
    assert children == []


def test_a_head_start_draws_what_the_parent_would(result, tmp_path):
    plot = charts_of(result)["convergence"]
    save_chart(plot, "US", tmp_path / "plot.png")
    save_chart(result._exhibits.charts["sketch"], "mm", tmp_path / "sketch.png")
    other = notchwork.run(BAR, fem=False, overrides={"radius": "3.3 mm"})
    with head_start.HeadStart() as ahead:
        ahead.start(notchwork.run(BAR, fem=False), ["x^2"], "mm")
        while ahead._child.poll() is None and not (ahead._folder / head_start._READY).exists():
            time.sleep(0.05)
        ahead.hand_over(plot, "US")
        assert ahead._child.wait() == 0
        assert ahead.plot() == (tmp_path / "plot.png").read_bytes()
        assert ahead.sketch_of(result, "mm") == (tmp_path / "sketch.png").read_bytes()
        assert ahead.sketch_of(result, "US") is None
        assert ahead.sketch_of(other, "mm") is None
        assert ahead.formulas() == {"x^2": typesetting.typeset("x^2")}


def test_a_head_start_that_is_late_is_not_waited_for(children, result):
    with head_start.HeadStart() as ahead:
        ahead.start(result, [], "mm")
        ahead.hand_over(charts_of(result)["convergence"], "mm")
        assert ahead.plot() is None
        assert ahead.formulas() == {}
        assert ahead.sketch_of(result, "mm") is None
    assert not psutil.pid_exists(children[0].pid)


def test_ctrl_c_in_the_solve_ends_the_helpers(cli, children, tmp_path, monkeypatch):
    run = notchwork.run

    def interrupted(case, *, fem, **options):
        if fem:
            raise KeyboardInterrupt
        return run(case, fem=fem, **options)

    monkeypatch.setattr(notchwork, "run", interrupted)
    with pytest.raises(SystemExit, match="130"):
        cli("run", BAR, "--out", tmp_path)
    assert [psutil.pid_exists(child.pid) for child in children] == [False, False]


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
