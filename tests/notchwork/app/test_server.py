"""The guards and the child processes. Every request goes to the server that the tests start."""

import json
import time

import psutil
import pytest

from notchwork.app.workspace import MOST_MEGABYTES
from notchwork.inputs import textfiles
from notchwork.inputs.errors import InputError
from notchwork.kinds.registry import kinds

SOLID = {"kind": "solid", **kinds()["solid"].example}
GROOVE = {"kind": "u-groove", **kinds()["u-groove"].example}


@pytest.fixture
def outside(app):
    (path := app.folder.parent / "outside.toml").write_text('kind = "u-groove"\n')
    return path


def test_it_listens_on_loopback_only(app):
    listening = [own for own in app.process.net_connections() if own.status == "LISTEN"]
    assert [tuple(own.laddr) for own in listening] == [("127.0.0.1", app.port)]


@pytest.mark.parametrize("path", ["", "session", "main.js", "job"])
def test_only_its_own_page_with_the_key_is_answered(app, path):
    assert app.request(path)[0] == 200
    assert app.request(path, key="")[0] == 403
    assert app.request(path, key=app.key[:-1])[0] == 403
    assert app.request(path, headers={"Host": f"other.invalid:{app.port}"})[0] == 403
    for origin in "http://other.invalid", "null", "http://127.0.0.1":
        assert app.request(path, headers={"Origin": origin})[0] == 403


def test_no_file_outside_the_folder_is_read(app, outside):
    for name in "../outside.toml", str(outside):
        assert app.task("open", name=name)[0] == 403
        assert app.task("part", keys=SOLID | {"file": name}, units="mm")[0] == 403
        for key, keys in ("file", SOLID), ("calibration", GROOVE):
            [problem] = app.task("preview", keys=keys | {key: name}, units="mm")[1]["problems"]
            assert problem["key"] == key
            assert "lies outside" in problem["text"]
    assert app.request("files/..%2Foutside.toml")[0] == 403
    assert app.task("preview", folder="..", keys=GROOVE, units="mm")[0] == 403


def test_no_link_leads_out_of_the_folder(app, outside):
    try:
        (app.folder / "link.toml").symlink_to(outside)
    except OSError:
        pytest.skip("this user may make no links")
    assert app.request("files/link.toml")[0] == 403
    assert app.request("upload?name=link.toml&replace=true", "x")[0] == 403


def test_no_file_outside_the_folder_is_written(app, outside):
    saving = {"keys": GROOVE, "source": None, "replace": True}
    assert app.task("save", name="../outside.toml", **saving)[0] == 403
    assert app.request("upload?folder=..&name=outside.toml&replace=true", "x")[0] == 403
    assert app.request("jobs/run", {"folder": "..", "keys": GROOVE, "units": "mm"})[0] == 403
    assert outside.read_text() == 'kind = "u-groove"\n'
    assert {path.name for path in outside.parent.iterdir()} == {"outside.toml", "work"}


def test_an_upload_replaces_nothing_unasked(app):
    assert app.request("upload?name=record.csv", "first")[0] == 200
    assert app.request("upload?name=record.csv", "first")[0] == 200
    assert app.request("upload?name=record.csv", "second")[0] == 409
    assert (app.folder / "record.csv").read_text() == "first"
    assert app.request("upload?name=record.csv&replace=true", "second")[0] == 200
    assert (app.folder / "record.csv").read_text() == "second"
    assert app.request("upload?name=program.py", "x")[0] == 400


def test_an_upload_has_the_limit_of_the_command_line(app, tmp_path):
    size = MOST_MEGABYTES[".toml"] * 10**6 + 1
    (tmp_path / "large.toml").write_bytes(b" " * size)
    with pytest.raises(InputError, match="above the limit of 1 MB"):
        textfiles.read_toml(tmp_path / "large.toml")
    status, text = app.request("upload?name=large.toml", "", {"Content-Length": str(size)})
    assert status == 413
    assert "above the limit of 1 MB" in text
    assert not [*app.folder.glob("large.toml"), *app.folder.glob(".notchwork-*")]


def test_a_file_that_changed_since_it_was_opened_is_not_saved_over(app):
    (path := app.folder / "shared.toml").write_text('kind = "u-groove"\n')
    source = app.task("open", name="shared.toml")[1]["source"]
    path.write_text('kind = "u-groove"  # edited elsewhere\n')
    assert app.task("save", keys=GROOVE, source=source, name=path.name, replace=False)[0] == 409
    assert "edited elsewhere" in path.read_text()


def _runs(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_cancelled_run_leaves_no_process_and_no_folder(app):
    before = set(app.process.children(recursive=True))
    folders = set(app.folder.glob("*/*-run"))
    assert app.request("jobs/run", {"keys": SOLID, "units": "mm"})[0] == 200
    app.job_until(lambda job: any("meshing" in step for step in job["steps"]))
    started = set(app.process.children(recursive=True)) - before
    assert len(started) >= 2  # the run, and its mesher

    assert json.loads(app.request("cancel", {})[1])["cancelled"]
    for _ in range(100):  # a killed process takes a moment to go
        time.sleep(0.05 * any(map(_runs, started)))
    assert not list(filter(_runs, started))
    assert set(app.folder.glob("*/*-run")) == folders


def test_a_crash_costs_one_run(app):
    before = set(app.process.children())
    app.request("jobs/run", {"keys": SOLID, "units": "mm"})
    [child] = set(app.process.children()) - before
    child.kill()
    assert "crashed" in app.job_until(lambda job: not job["running"])["error"]
    assert app.task("preview", keys=GROOVE, units="mm")[1]["problems"] == []


def test_the_command_refuses_bad_arguments(app, cli, outside, monkeypatch):
    monkeypatch.chdir(app.folder)
    assert "lies outside" in cli("app", outside, "--no-browser").err
    assert "there is no file" in cli("app", "absent.toml", "--no-browser").err
    assert "from 1024" in cli("app", "--port", 70000, "--no-browser").err
    assert "cannot be used" in cli("app", "--port", app.port, "--no-browser").err


def test_without_the_extra_the_command_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setattr("notchwork.cli.serving.find_spec", lambda _: None)
    outcome = cli("app")
    assert outcome.status == 2
    assert "pip install" in outcome.err
