"""Runs jobs on a Dask cluster. Each of its threads keeps a child process, as local runs do.

A job carries its files. The worker lays them out in a scratch folder as they lie on the user's
machine, so that it needs no shared folder and never reads a copy of its own.
"""

import json
import logging
import posixpath
import tempfile
import threading
import warnings
from collections.abc import Generator, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fem.refinement.limits import available_memory
from notchwork.inputs.errors import InputError, quoted
from notchwork.kinds.running import check_case
from notchwork.studies.case_files import absolute, with_files_renamed
from notchwork.studies.records import Record, failure
from notchwork.studies.store import code_version
from notchwork.studies.worker import Job, Worker

if TYPE_CHECKING:
    from distributed import Client

_WORKERS: dict[int, Worker] = {}
_PATIENCE = 10  # seconds to wait for a scheduler


def _place(path: Path) -> str:
    """Where the file or folder at the absolute `path` lies within a worker's scratch folder."""
    drive = "".join(filter(str.isalnum, path.drive))
    return "/".join(filter(None, [drive, *path.parts[1:]]))


def _name_from(folder: Path, path: Path) -> str:
    """The name by which a case in `folder` finds the file at `path`, within a scratch folder."""
    return posixpath.relpath(f"/{_place(absolute(path))}", f"/{_place(folder)}")


def _packed(job: Job) -> tuple[Job, list[Path]]:
    """The job as a worker takes it, and the files that go with it."""
    folder = Path(job.folder)
    case = check_case(job.keys, folder)[1]
    keys = with_files_renamed(job.keys, case, partial(_name_from, folder))
    files = [absolute(path) for path in case.files()]
    return job._replace(keys=keys, folder=_place(folder)), files


def _run_remotely(job: Job, files: Mapping[str, bytes], version: str) -> Record:
    from distributed import get_worker

    if version != code_version():
        return failure("the cluster has another version of Notchwork or Gmsh; install the same")
    host = get_worker()
    thread = threading.get_ident()
    if thread not in _WORKERS:
        memory = host.memory_manager.memory_limit or available_memory()
        _WORKERS[thread] = Worker(1, memory / host.state.nthreads)
    with tempfile.TemporaryDirectory(dir=host.local_directory) as name:
        scratch = Path(name).resolve()
        (scratch / job.folder).mkdir(parents=True, exist_ok=True)
        for place, content in files.items():
            (scratch / place).parent.mkdir(parents=True, exist_ok=True)
            (scratch / place).write_bytes(content)
        (record,) = _WORKERS[thread].run([job._replace(folder=str(scratch / job.folder))])
    # A message must name the user's file, and not its copy.
    return dict(json.loads(json.dumps(record).replace(json.dumps(str(scratch))[1:-1], "")))


@contextmanager
def _connected(address: str) -> Iterator["Client"]:
    """A client of the scheduler at `address`, which neither logs nor warns."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; in Notchwork's folder, run: pip install '.[cluster]'"
        ) from None
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"scheduler is {quoted(address)}, and none answers there ({error}); "
            "start one with `dask scheduler`, and give the address that it prints"
        ) from None
    log = logging.getLogger("distributed.client")
    was_disabled = log.disabled
    log.disabled = True  # it would repeat, with tracebacks, what the rows say
    try:
        with client:
            yield client
    finally:
        log.disabled = was_disabled


def _submit(client: "Client", jobs: Mapping[str, Job]) -> dict[Any, str]:
    """Send the jobs, and each of their files once. Returns the jobs' keys by their futures."""
    packed = []
    contents: dict[Path, Any] = {}
    files = []
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        for job in jobs.values():
            portable, paths = _packed(job)
            # The scheduler keeps a task's argument; scattered data would die with its worker.
            for path in set(paths) - set(contents):
                contents[path] = client.submit(bytes, path.read_bytes(), pure=False)
            packed.append(portable)
            files.append({_place(path): contents[path] for path in paths})
        futures = client.map(_run_remotely, packed, files, version=code_version(), pure=False)
    return dict(zip(futures, jobs, strict=True))


def run_jobs(jobs: Mapping[str, Job], address: str) -> Generator[dict[str, Record]]:
    """Run `jobs` through the Dask scheduler at `address`; yield records by key as they finish.

    The jobs of a lost worker go to the others. If the scheduler is lost, all that are left fail
    with one message.
    """
    with _connected(address) as client:
        from distributed import as_completed

        left = dict(jobs)
        keys = _submit(client, jobs)
        for future in as_completed(keys, loop=client.loop):
            try:
                record = future.result()
            except Exception as error:  # whatever went wrong there, it is this row's story
                if isinstance(error, CancelledError) or future.status != "error":
                    break
                record = failure(f"the cluster lost it ({type(error).__name__}: {error})")
            del left[keys[future]]
            yield {keys[future]: record}
        if left:
            message = (
                f"the scheduler at {address} was lost; start it again, and repeat the command. "
                "The finished cases are kept"
            )
            yield dict.fromkeys(left, failure(message))
