"""A Dask cluster that lives in the test's process, and listens on the loopback interface."""

import shutil

import pytest
from distributed import LocalCluster
from shapes import ROOT

import notchwork
from notchwork.studies import cluster
from notchwork.studies.worker import Job, Worker

BAR = {"kind": "u-groove", "large_diameter": "60 mm", "small_diameter": "40 mm", "radius": "4 mm"}
STORED = ROOT / "tests/regression/format-1"


@pytest.fixture
def local_cluster(tmp_path):
    with LocalCluster(
        n_workers=0,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=str(tmp_path / "dask"),
    ) as started:
        yield started
    while cluster._WORKERS:
        cluster._WORKERS.popitem()[1].close()


def test_a_worker_without_the_studys_folder_gives_the_local_table(
    local_cluster, tmp_path, monkeypatch, figures
):
    folder = tmp_path / "study"
    shutil.copytree(ROOT / "examples/data", folder / "data")
    (folder / "cases").mkdir()
    line = (ROOT / "examples/shaft-line.toml").read_text(encoding="utf-8")
    (folder / "cases/line.toml").write_text(line.replace('"data/', '"../data/'), encoding="utf-8")
    curve = folder / "data/synthetic-pressure.csv"
    (folder / "data/empty.csv").write_text("angle,pressure\n")
    curves = ["../data/synthetic-pressure.csv", str(curve), "../data/empty.csv"]
    study = {
        "case": str(folder / "cases/line.toml"),
        "fem": False,
        "rows": [
            {"engine.pressure_curve": name, "damping_ratio": 0.02 + number / 100}
            for number, name in enumerate(curves)
        ],
    }
    local = notchwork.sweep(study, tmp_path / "local", jobs=1)
    run = Worker.run

    def run_elsewhere(worker, jobs):
        """At the folder's path, the worker has only a stale copy of one file."""
        folder.rename(tmp_path / "unseen")
        curve.parent.mkdir(parents=True)
        curve.write_text("angle [deg],pressure [bar]\n0,1\n360,1\n720,1\n")
        try:
            return list(run(worker, jobs))
        finally:
            shutil.rmtree(folder)
            (tmp_path / "unseen").rename(folder)

    monkeypatch.setattr(Worker, "run", run_elsewhere)
    local_cluster.scale(1)
    remote = notchwork.sweep(study, tmp_path / "remote", scheduler=local_cluster.scheduler_address)
    assert [row.status for row in remote.rows] == ["ok", "ok", "invalid"]
    assert remote.table.read_bytes() == local.table.read_bytes()


def test_a_job_carries_the_files_that_its_deck_includes(tmp_path):
    nodes, _, elements = (STORED / "block.inp").read_text().partition("*ELEMENT")
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/nodes.inp").write_text(nodes)
    (tmp_path / "block.inp").write_text(f"*INCLUDE, INPUT=parts/nodes.inp\n*ELEMENT{elements}")
    keys = {
        "kind": "solid",
        "file": str(tmp_path / "block.inp"),
        "length_unit": "mm",
        "supports": [{"faces": [1]}],
        "loads": [{"faces": [6], "pressure": "1 MPa"}],
    }
    job, files = cluster._packed(Job(keys, str(tmp_path), True, 60))
    assert job.keys["file"] == "block.inp"
    places = [cluster._place(path).removeprefix(job.folder) for path in files]
    assert places == ["/block.inp", "/parts/nodes.inp"]


def test_a_lost_scheduler_is_reported_once(local_cluster, cli, tmp_path, monkeypatch, caplog):
    study = tmp_path / "study.toml"
    radii = '{ from = "1 mm", to = "4 mm", steps = 30 }'
    study.write_text(f"case = '{ROOT / 'examples/u-groove.toml'}'\nvary.radius = {radii}\n")
    submit = cluster._submit

    def submit_and_lose(client, jobs):
        futures = submit(client, jobs)
        local_cluster.close()
        return futures

    monkeypatch.setattr(cluster, "_submit", submit_and_lose)
    monkeypatch.setattr(cluster, "_PATIENCE", 2)
    done = cli("sweep", study, "--out", tmp_path, "--scheduler", local_cluster.scheduler_address)
    assert done.status == 3
    assert "30 failed" in done.out
    assert (done.out + done.err).count("was lost") == 1
    assert "Traceback" not in done.err
