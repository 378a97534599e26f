import csv
import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from collections import Counter
from contextlib import closing
from pathlib import Path

import numpy as np
import psutil
import pytest
from shapes import ROOT

import notchwork
from notchwork.studies.plan import read_plan
from notchwork.studies.worker import Job, Worker

BAR = {"kind": "u-groove", "large_diameter": "60 mm", "small_diameter": "40 mm", "radius": "4 mm"}
SPAN = {"from": "1 mm", "to": "8 mm"}


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def closed_form(tmp_path, **study):
    return notchwork.sweep({"case": BAR, "fem": False, **study}, tmp_path / "out")


def study_file(tmp_path, steps):
    path = tmp_path / "study.toml"
    span = f'{{ from = "1 mm", to = "4 mm", steps = {steps} }}'
    path.write_text(f"case = '{ROOT / 'examples/u-groove.toml'}'\n[vary]\nradius = {span}\n")
    return path


def workers(parent):
    return [
        p
        for p in psutil.Process(parent).children(recursive=True)
        if "notchwork.studies.worker" in p.cmdline()
    ]


def wait_for(condition):
    deadline = time.monotonic() + 120  # only so that a fault cannot hang the suite
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_grid_gives_a_tidy_table_and_plots(cli, tmp_path):
    status, out, err = cli("sweep", study_file(tmp_path, 2), "--out", tmp_path / "out")
    assert (status, "2/2 cases" in err, "2 ok" in out) == (0, True, True)
    row = table(tmp_path / "out/table.csv")[1]
    assert (row["radius [mm]"], row["small_diameter [mm]"], row["status"]) == ("4", "40", "ok")
    # NGSolve's value, as in the validation tests.
    assert float(row["kt_tension"]) == pytest.approx(2.5181, rel=float(row["kt_tension_error"]))
    assert (tmp_path / "out/kt_torsion.png").stat().st_size > 10_000


def test_lists_and_ranges_multiply(tmp_path):
    vary = {"large_diameter": ["50 mm", "2.5 in"], "radius": SPAN | {"steps": 4, "spacing": "log"}}
    rows = closed_form(tmp_path, vary=vary).rows
    found = [(row.inputs["large_diameter"], row.inputs["radius"]) for row in rows]
    assert found == [(d, r) for d in (0.05, 0.0635) for r in (0.001, 0.002, 0.004, 0.008)]


def test_a_latin_hypercube_fills_every_stratum_and_follows_its_seed(tmp_path):
    def radii(seed):
        study = {"method": "latin-hypercube", "samples": 7, "seed": seed, "vary": {"radius": SPAN}}
        return [row.inputs["radius"] for row in closed_form(tmp_path, **study).rows]

    first = radii(1)
    assert sorted(np.floor(1e3 * np.array(first))) == list(range(1, 8))
    assert radii(1) == first != radii(2)


def test_rows_from_a_table_and_text_that_stays_text(tmp_path):
    (tmp_path / "rows.csv").write_text("Title;Radius (in)\n=1+1;0,25\n\nb;\n", encoding="utf-16")
    done = closed_form(tmp_path, rows=str(tmp_path / "rows.csv"))
    assert [row.inputs["radius"] for row in done.rows] == [0.00635, 0.004]
    assert table(done.table)[0]["title"] == "'=1+1"


def test_an_impossible_geometry_costs_its_row_alone(tmp_path):
    rows = closed_form(tmp_path, vary={"large_diameter": ["30 mm", "60 mm"]}).rows
    assert [row.status for row in rows] == ["invalid", "ok"]
    assert "large_diameter 30 mm is below" in rows[0].message


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ({"vary": {"radius": SPAN | {"steps": 10**12}}}, "above the limit of 100,000"),
        ({"vary": {"radus": ["1 mm"]}}, "did you mean 'radius'"),
        ({"vary": {"radius": ["1 mm", 2]}}, "radius is 2: it has no unit"),
        ({"vary": {"radius": []}}, "give a list of values"),
        ({"vary": {"radius": SPAN}}, "has no steps"),
        ({"vary": {"radius": SPAN | {"step": 3}}}, "did you mean 'steps'"),
        ({"vary": {"radius": SPAN}, "samples": 5}, "go together"),
        ({"vary": {"radius": ["1 mm"]}, "rows": [{"radius": "2 mm"}]}, "both in vary and in rows"),
        ({"vray": {}}, "did you mean 'vary'"),
        ({}, "nothing varies"),
    ],
)
def test_a_bad_study_is_refused_before_any_work(tmp_path, study, message):
    with pytest.raises(notchwork.InputError, match=message):
        closed_form(tmp_path, **study)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("limit", "computed_again"), [({"max_unknowns": 2500}, 0), ({"max_memory": "20 MB"}, 1)]
)
def test_a_case_that_did_not_converge_is_kept_unless_memory_was_short(
    tmp_path, limit, computed_again
):
    study = {"case": str(ROOT / "examples/u-groove.toml"), "rows": [limit]}
    (row,) = notchwork.sweep(study, tmp_path).rows
    assert row.status == "not converged"
    assert notchwork.sweep(study, tmp_path).computed == computed_again


def test_cases_are_keyed_by_inputs_and_code_version(tmp_path, monkeypatch):
    assert closed_form(tmp_path, vary={"radius": ["1 mm", "2 mm"]}).computed == 2
    vary = {"radius": ["0.001 m", "2 mm", "3 mm"]}
    assert closed_form(tmp_path, vary=vary).computed == 1
    before = table(tmp_path / "out/table.csv")
    monkeypatch.setattr("notchwork.studies.store.code_version", lambda: "later")
    later = closed_form(tmp_path, vary={"radius": ["1 mm"]})
    assert later.computed == 1
    assert table(later.earlier / "table.csv") == before
    kept = table(later.earlier / "finished-cases.csv")
    assert sorted(kept, key=lambda row: row["radius [mm]"]) == before


def test_a_named_file_counts_by_its_content_and_not_by_its_path(tmp_path, monkeypatch):
    fit = Path(shutil.copy(ROOT / "tests/regression/format-1/power-law/calibration.json", tmp_path))
    monkeypatch.chdir(tmp_path)

    def computed(name):
        return closed_form(tmp_path, set={"calibration": name}, rows=[{"title": "a"}]).computed

    assert (computed(fit), computed(fit.name)) == (1, 0)
    fit.write_text(fit.read_text() + " ")
    assert computed(fit) == 1


def test_a_table_gives_counts_and_truth_values(tmp_path):
    for kind, text, expected in [
        ("piston", "pistons\n7\n", {"pistons": 7}),
        ("tapped-hole", "title,insert\n7,TRUE\n", {"title": "7", "insert": True}),
    ]:
        (tmp_path / "rows.csv").write_text(text)
        study = {"case": str(ROOT / f"examples/{kind}.toml"), "rows": str(tmp_path / "rows.csv")}
        assert read_plan(study).changes == [expected]


def test_a_crash_within_a_batch_costs_one_job():
    jobs = [Job(BAR | {"radius": f"{1 + n / 1000} mm"}, ".", False, 60) for n in range(1000)]
    with closing(Worker(1, 1e9)) as worker:
        running = worker.run(jobs)  # its answers outgrow the pipe, so the child cannot finish them
        records = [next(running)]
        workers(os.getpid())[0].kill()
        records += running
    assert Counter(record["status"] for record in records) == {"ok": 999, "failed": 1}
    last = notchwork.run(jobs[-1].keys, fem=False).to_dict()["results"]
    assert records[-1]["results"] == last


def test_others_files_are_left_alone(tmp_path):
    (tmp_path / "out").mkdir()
    theirs = sqlite3.connect(tmp_path / "out/cases.sqlite")
    theirs.executescript("CREATE TABLE mine (a)")
    theirs.close()
    before = (tmp_path / "out/cases.sqlite").read_bytes()
    with pytest.raises(notchwork.InputError, match="another program"):
        closed_form(tmp_path, vary={"radius": ["1 mm"]})
    assert (tmp_path / "out/cases.sqlite").read_bytes() == before


def test_two_sweeps_cannot_share_a_folder(tmp_path):
    study = {"case": BAR, "fem": False, "vary": {"radius": ["1 mm"]}}
    with pytest.raises(notchwork.InputError, match="another sweep"):
        notchwork.sweep(study, tmp_path, progress=lambda *_: notchwork.sweep(study, tmp_path))


needs_signals = pytest.mark.skipif(os.name == "nt", reason="Windows has none of these signals")


@needs_signals
@pytest.mark.parametrize(
    ("blow", "message"), [("SIGSEGV", "crashed"), ("SIGSTOP", "stopped after 15 s")]
)
def test_a_crash_or_a_hang_costs_one_row_which_is_tried_again(tmp_path, blow, message):
    def progress(done, _):
        if done == 1:
            time.sleep(0.05)  # into the next case
            workers(os.getpid())[0].send_signal(signal.Signals[blow])

    study = {"case": BAR, "timeout": "15 s", "vary": {"radius": SPAN | {"steps": 4}}}
    rows = notchwork.sweep(study, tmp_path, jobs=1, progress=progress).rows
    (lost,) = [row for row in rows if row.status != "ok"]
    assert (lost.status, message in lost.message) == ("failed", True)
    assert notchwork.sweep(study, tmp_path).computed == 1


@needs_signals
@pytest.mark.parametrize("blow", ["SIGINT", "SIGKILL"])
def test_an_interrupted_sweep_goes_on_where_it_was(tmp_path, blow):
    study = study_file(tmp_path, 10)
    command = [sys.executable, "-m", "notchwork", "sweep", study, "--out", tmp_path, "--jobs", "1"]

    def take_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background shell passes it on as ignored

    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, preexec_fn=take_ctrl_c
    ) as process:
        done = next(n for line in process.stderr if (n := int(line.split("/")[0])))
        children = workers(process.pid)
        process.send_signal(signal.Signals[blow])
        assert "Traceback" not in process.stderr.read()
    wait_for(lambda: not any(c.is_running() and c.status() != "zombie" for c in children))
    resumed = notchwork.sweep(study, tmp_path)
    assert 0 < resumed.computed <= 10 - done
    assert {row.status for row in resumed.rows} == {"ok"}


@needs_signals
def test_on_a_cluster_that_loses_a_worker(tmp_path):
    def start(program, *arguments):
        common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *common, *arguments]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

    processes, card = [], tmp_path / "scheduler.json"
    try:
        start("scheduler", "--port", "0", "--scheduler-file", card)
        wait_for(lambda: card.exists() and card.read_text().endswith("}"))
        address = json.loads(card.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        victim = processes[-1]
        killer = threading.Thread(
            target=lambda: (wait_for(lambda: workers(victim.pid)), victim.kill())
        )
        killer.start()
        done = notchwork.sweep(study_file(tmp_path, 10), tmp_path / "out", scheduler=address)
        killer.join()
        assert victim.wait(10) == -signal.SIGKILL
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert [row.status for row in done.rows] == ["ok"] * 10
    assert done.rows[-1].results["kt_tension"].value == pytest.approx(2.5181, rel=0.01)


def test_a_scheduler_address_that_is_none_is_named(cli, tmp_path):
    status, _, err = cli(
        "sweep", study_file(tmp_path, 2), "--out", tmp_path, "--scheduler", "nonsense://"
    )
    assert (status, "scheduler is 'nonsense://'" in err) == (2, True)
